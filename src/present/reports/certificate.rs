//! A certificate form, filled in.

use super::run;
use crate::amend::Law;
use crate::analyse::certificate::{Certificate, Line};
use crate::evaluate::run::ENGINE;
use crate::present::document::{Block, Document, NO_HEADER, Span, Tone};

const DRAFT: &str = "Draft. This document has no legal force.";

pub fn document(law: &Law, certificate: &Certificate) -> Document {
    let mut page = Document::new(
        &certificate.title,
        format!("{}, in the version of {}", certificate.act, certificate.version),
    );
    page.blocks.push(Block::Banner(DRAFT.to_owned()));
    page.blocks.extend(
        certificate
            .flags
            .iter()
            .map(|flag| Block::Banner(format!("Do not rely on this form: {}.", flag.message))),
    );
    page.blocks.push(Block::Paragraph(vec![
        "The form follows ".into(),
        Span::citation(law, &certificate.version, &certificate.cite),
        ", in other words than the official ones.".into(),
    ]));
    let row = |line: &Line| match line.value.as_deref() {
        None => vec![Tone::Strong.of(&line.item), Tone::Strong.of(&line.label), Span::default()],
        Some("") => vec![line.item.clone().into(), line.label.clone().into(), Tone::Muted.of("…")],
        Some(value) => vec![
            line.item.clone().into(),
            line.label.clone().into(),
            if line.computed { Tone::Strong.of(value) } else { value.into() },
        ],
    };
    page.section("", NO_HEADER, certificate.lines.iter().map(row));
    page.section("Notices", NO_HEADER, certificate.notices.iter().map(run::notice));
    page.section("Not checked", NO_HEADER, certificate.not_checked.iter().map(|what| vec![what.into()]));
    let cases = certificate
        .cases
        .iter()
        .map(|[case, digest]| vec![case.into(), Tone::Name.of(format!("sha256:{digest}"))]);
    page.section("Provenance", NO_HEADER, cases.chain([vec!["Engine".into(), ENGINE.into()]]));
    page.blocks.push(Block::Banner(DRAFT.to_owned()));
    page
}
