//! The report of a verification.

use crate::analyse::collation::Mismatch;
use crate::analyse::impacts::Moved;
use crate::analyse::verify::{Verdict, Verification};
use crate::base::words::quoted;
use crate::present::document::{Document, NO_HEADER, Span, Tone};

pub fn document(verification: &Verification) -> Document {
    let mut page = match verification.verdict {
        Verdict::Confirmed => Document::new("Confirmed", "recomputing the case gives every recorded value"),
        Verdict::Altered => Document::new("The trace was altered", "it is not what the engine wrote"),
        Verdict::RulesChanged => Document::new(
            "The rules have changed",
            "the seal holds, but only the rules that the trace names can confirm it",
        ),
    };
    if let Some(today) = &verification.today {
        let under = today.version.as_ref().map_or_else(String::new, |version| format!(", under {version}"));
        page.say(
            Tone::Warn
                .of(format!("The rules have grown since, and now give this case another answer{under}.")),
        );
        let row = |moved: &Moved| {
            vec![Tone::Name.of(&moved.name), moved.before.as_str().into(), Tone::Strong.of(&moved.after)]
        };
        page.section("", &["", "In the trace", "Now"], today.results.iter().map(row));
    }
    page.section(
        "Provisions that differ",
        NO_HEADER,
        verification.provisions.iter().map(|name| vec![Tone::Name.of(name)]),
    );
    let value = |tree: &serde_json::Value| {
        Span::from(if tree.is_null() {
            "nothing".to_owned()
        } else {
            quoted(tree.as_str().map_or_else(|| tree.to_string(), str::to_owned))
        })
    };
    let row =
        |found: &Mismatch| vec![Tone::Name.of(&found.path), value(&found.stored), value(&found.recomputed)];
    let header = ["Place", "In the trace", "Recomputed"];
    page.section("First value that differs", &header, verification.difference.iter().map(row));
    let whole = |tree: &serde_json::Value| Span::from(tree.as_str().unwrap_or(""));
    let words = verification
        .wording
        .iter()
        .map(|found| vec![Tone::Name.of(&found.path), whole(&found.stored), whole(&found.recomputed)]);
    page.section("Another release wrote it, in other words than this one", &header, words);
    verification.remarks.iter().for_each(|remark| page.say(remark));
    page
}
