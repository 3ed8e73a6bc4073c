//! The report of what the law changed between two versions.

use crate::amend::Law;
use crate::analyse::changes::{Change, Kind, ProvisionChange, Quotation};
use crate::analyse::diff::Diff;
use crate::base::date::Days;
use crate::base::words::counted;
use crate::present::document::{Block, Document, Math, NO_HEADER, Span, Tone, paragraph, table};
use crate::schema::provision::Standing;

pub fn document(law: &Law, diff: &Diff) -> Document {
    let kinds = [
        ("Replaced", Kind::Replaced),
        ("Added", Kind::Added),
        ("Repealed", Kind::Repealed),
        ("Restated, prescribing the same", Kind::Restated),
    ];
    let of_kind = |kind: Kind| diff.provisions.iter().filter(move |entry| entry.change.change == kind);
    let counts: Vec<String> =
        kinds.iter().map(|(_, kind)| format!("{} {}", of_kind(*kind).count(), kind.word())).collect();
    let mut page = Document::new(
        format!("From {} to {}", diff.from, diff.to),
        format!("wordings of {}: {}", diff.act, counts.join(", ")),
    );
    if let Some(succession) = &diff.succession {
        page.say(format!(
            "{succession}. Provisions are matched here by name, for the procedures that it has."
        ));
    }
    if let Some(clause) = &diff.replaces_everything {
        page.say(format!("Everything was replaced ({clause}). Provisions are matched here by name."));
    }
    let dates = diff.dates.iter().map(|term| [&term.term, &term.from, &term.to].map(Span::from).to_vec());
    page.section("Dates and fuels", &["", &diff.from, &diff.to], dates);
    let procedures = diff.procedures.iter().map(|procedure| {
        let through = if procedure.change == "amended" {
            procedure.provisions.join(", ")
        } else {
            counted(procedure.provisions.len(), "provision")
        };
        vec![
            Span::provision(
                if procedure.change == "repealed" { &diff.from } else { &diff.to },
                &procedure.name,
            ),
            procedure.change.into(),
            Tone::Muted.of(through),
        ]
    });
    page.section("Procedures affected", NO_HEADER, procedures);
    for (heading, kind) in kinds.into_iter().filter(|(_, kind)| of_kind(*kind).next().is_some()) {
        page.heading(heading);
        page.blocks.extend(of_kind(kind).map(|entry| dated_item(law, entry)));
    }
    page
}

pub fn wording(lead: &str, quotation: &Quotation) -> Vec<Block> {
    let line = |math: Math| vec![Block::Working { lead: lead.to_owned(), lines: vec![math] }];
    match (quotation.is_formula, quotation.text.contains(": ")) {
        (true, _) => line(Math::formula(&quotation.text)),
        (false, false) => line(Math::Result(quotation.text.clone())),
        (false, true) => Some(lead)
            .filter(|lead| !lead.is_empty())
            .map(|lead| paragraph(Tone::Muted.of(lead)))
            .into_iter()
            .chain([Block::Code(quotation.text.clone())])
            .collect(),
    }
}

/// A change, with the fuels and the days that it is for.
pub fn dated_item(law: &Law, entry: &ProvisionChange) -> Block {
    item(law, &entry.change, &scope(&entry.fuels, entry.days))
}

/// ` for lpg, from 2013-01-01`; or nothing, for all fuels and days.
pub fn scope(fuels: &[impl AsRef<str>], days: Days) -> String {
    let fuels: Vec<&str> = fuels.iter().map(AsRef::as_ref).collect();
    let fuels = if fuels.is_empty() { String::new() } else { format!(" for {}", fuels.join(", ")) };
    if days == Days::ALL { fuels } else { format!("{fuels}, {days}") }
}

/// One change: what it is, the act and clause that made it, and the old and new wording.
pub fn item(law: &Law, change: &Change, scope: &str) -> Block {
    let title =
        vec![Tone::Name.of(&change.name), Tone::Muted.of(format!("{scope}: ")), change.title.clone().into()];
    let mut source = Span::citation(law, &change.act, &change.clause);
    source.text = format!(
        "{} {} {}",
        change.word(),
        match change.change {
            Kind::Reread | Kind::Redated => "in",
            _ if change.lapsed => "under",
            _ if change.is_edit => "in the draft, at",
            _ => "by",
        },
        source.text
    );
    let lead = |word: &str, Quotation { act, cite, standing, days, .. }: &Quotation| {
        let standing =
            if *standing == Standing::Official { String::new() } else { format!("; {}", standing.name()) };
        let days = if *days == Days::ALL { String::new() } else { format!("; {days}") };
        format!("{word} ({act}, {cite}{standing}{days}):")
    };
    let mut body = Vec::new();
    if change.cells.is_empty() {
        let old = change.old.iter().filter(|_| ![Kind::Restated, Kind::Redated].contains(&change.change));
        body.extend(
            old.flat_map(|old| wording(&lead("was", old), old))
                .chain(change.new.iter().flat_map(|new| wording(&lead("now", new), new))),
        );
    } else {
        let cell = |value: &Option<String>| Span::from(value.as_deref().unwrap_or("none"));
        body.push(table(
            &["Row", "Column", "Was", "Now"],
            change.cells.iter().map(|one| {
                vec![one.row.clone().into(), one.column.clone().into(), cell(&one.old), cell(&one.new)]
            }),
        ));
        // Cells are not all of a table: its key, units or errata may have changed too.
        let rest = |quotation: &Option<Quotation>| {
            quotation
                .iter()
                .flat_map(|quotation| quotation.text.lines())
                .filter(|line| !line.ends_with(']'))
                .collect::<Vec<_>>()
                .join("\n")
        };
        if rest(&change.old) != rest(&change.new) {
            body.extend([
                paragraph(Tone::Muted.of("was:")),
                Block::Code(rest(&change.old)),
                paragraph(Tone::Muted.of("now:")),
                Block::Code(rest(&change.new)),
            ]);
        }
    }
    Block::Item { number: None, title, source, body }
}
