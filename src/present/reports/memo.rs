//! A proposal for a colleague to read: what it changes, what that does, and which rules were used.

use serde::Serialize;
use serde_json::Value as Tree;

use super::{diff, examples};
use crate::amend::Law;
use crate::analyse::diff::Diff;
use crate::analyse::impacts::Impacts;
use crate::present::document::{Block, Document, NO_HEADER, Tone};

#[derive(Serialize)]
pub struct Memo<'m> {
    pub format: u32,
    pub proposal: &'m str,
    pub title: &'m str,
    pub redline: Diff,
    pub examples: Impacts,
    /// The summary of each batch.
    pub fleets: Vec<&'m Tree>,
    /// The version that it amends, and then itself, each with the SHA-256 of its consolidated rules.
    pub rules: indexmap::IndexMap<&'m str, String>,
    pub engine: &'static str,
}

pub fn document(law: &Law, memo: &Memo<'_>, fleets: &[&Document]) -> Document {
    let redline = diff::document(law, &memo.redline);
    let subject = format!("Memo on the proposal {}, which amends {}", memo.proposal, memo.redline.from);
    let mut page = Document::new(memo.title, subject);
    page.blocks.push(Block::Banner("A proposal, with no legal force".to_owned()));
    if let Some(rival) = law.version(memo.proposal).ok().and_then(|proposal| law.rival_of(proposal)) {
        let (rival, base) = (&rival.name, &memo.redline.from);
        page.say(Tone::Warn.of(format!(
            "{rival} amends {base} already. Cases that fall under {rival} do not have this change."
        )));
    }
    page.append("What it changes", &redline);
    page.append("Its effect on the worked examples", &examples::impacts(&memo.examples));
    for fleet in fleets {
        page.append(format!("Its effect on a fleet: {}", fleet.title), fleet);
    }
    if fleets.is_empty() {
        page.heading("Its effect on a fleet");
        page.say("No fleet was tried.");
    }
    let digests = memo.rules.iter().map(|(version, digest)| {
        vec![format!("Rules under {version}").into(), Tone::Name.of(format!("sha256:{digest}"))]
    });
    page.section(
        "The rules that were used",
        NO_HEADER,
        digests.chain([vec!["Engine".into(), memo.engine.into()]]),
    );
    page
}
