//! The summary of a batch.

use crate::base::words::counted;
use crate::batch::summary::Summary;
use crate::present::document::{Document, NO_HEADER, Span, Tone, signed};
use crate::present::figures;

pub fn document(summary: &Summary) -> Document {
    let tally = format!(
        "{}: {} computed, {} refused",
        counted(summary.rows, "row"),
        summary.computed,
        summary.refused
    );
    let mut page = Document::new(format!("{} on {}", summary.procedure, summary.file), tally);
    summary.remarks.iter().for_each(|remark| page.say(Tone::Warn.of(remark)));
    let labels: Vec<&str> = summary.versions.keys().map(String::as_str).collect();
    let impact = summary.impact.iter().map(|line| {
        let figures = [&line.mean, &line.least, &line.greatest]
            .map(|figure| Span::from(figure.as_deref().map(signed).unwrap_or_default()));
        let (result, changed) = (
            Tone::Name.of(if line.fuel.is_none() { &line.result } else { "" }),
            if line.changed > 0 { Tone::Strong } else { Tone::Plain },
        );
        [
            result,
            line.fuel.as_deref().unwrap_or("all").into(),
            line.rows.to_string().into(),
            changed.of(line.changed.to_string()),
        ]
        .into_iter()
        .chain(figures)
        .collect()
    });
    page.section(
        &format!("Impact, from {}", labels.join(" to ")),
        &["Result", "Fuel", "Rows", "Changed or flipped", "Mean change", "Least", "Greatest"],
        impact,
    );
    if let Some(histogram) = &summary.histogram {
        const BAR: u64 = 40;
        let most = histogram.bins.iter().map(|(.., rows)| *rows).max().unwrap_or(1);
        let middle = |low: f64, high: f64| {
            signed(
                &format!("{:.2e}", (low + high) / 2.0)
                    .parse::<f64>()
                    .map(|middle| middle + 0.0)
                    .unwrap_or_default()
                    .to_string(),
            )
        };
        let bars = histogram.bins.iter().map(|(low, high, rows)| {
            vec![
                middle(*low, *high).into(),
                rows.to_string().into(),
                Tone::Muted.of("▇".repeat((rows * BAR).div_ceil(most) as usize)),
            ]
        });
        page.section(&format!("Rows by change of {}", histogram.result), &["Around", "Rows", ""], bars);
        page.blocks
            .push(figures::histogram(&histogram.bins, format!("Rows by change of {}.", histogram.result)));
    }
    let versions = summary
        .versions
        .iter()
        .flat_map(|(side, counts)| counts.iter().map(move |(version, rows)| (side, version, rows)));
    let side = |side: &String, version: &String| {
        if labels.len() > 1 && side != version { format!("{version} ({side})") } else { version.clone() }
    };
    page.section(
        "Rows by version",
        NO_HEADER,
        versions.map(|(label, version, rows)| vec![side(label, version).into(), rows.to_string().into()]),
    );
    let errors = summary.errors.iter().map(|kind| {
        let help =
            kind.help.as_ref().map(|help| format!(" ({})", help.replace('\n', "; "))).unwrap_or_default();
        vec![
            Tone::Bad.of(kind.code),
            kind.rows.to_string().into(),
            format!("row {}: {}{help}", kind.first_row, kind.message).into(),
        ]
    });
    page.section("Rows refused", &["Kind", "Rows", "The first"], errors);
    page.section(
        "Rows with notices",
        NO_HEADER,
        summary.notices.iter().map(|(code, rows)| vec![Tone::Warn.of(code), rows.to_string().into()]),
    );
    page.section(
        "Columns",
        NO_HEADER,
        summary.columns.iter().map(|(name, header)| vec![Tone::Name.of(name), header.into()]),
    );
    page
}
