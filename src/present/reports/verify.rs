//! The report of a verification.

use crate::analyse::verify::{Verdict, Verification};
use crate::base::words::quoted;
use crate::present::document::{Document, NO_HEADER, Span, Tone};

pub fn document(verification: &Verification) -> Document {
    let mut page = match verification.verdict {
        Verdict::Confirmed => Document::new("Confirmed", "recomputing the case gives every recorded value"),
        Verdict::Altered => Document::new("The trace was altered", "it is not what the engine wrote"),
        Verdict::RulesChanged => Document::new(
            "The rules have changed",
            "the trace is intact, but was computed under other provisions",
        ),
    };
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
    let difference = verification
        .difference
        .iter()
        .map(|first| vec![Tone::Name.of(&first.path), value(&first.stored), value(&first.recomputed)]);
    page.section("First value that differs", &["Place", "In the trace", "Recomputed"], difference);
    verification.remarks.iter().for_each(|remark| page.say(remark));
    page
}
