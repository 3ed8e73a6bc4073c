//! The summary of a batch.

use crate::base::words::{counted, quoted, series, with_unit};
use crate::batch::impact::{GROUPS_LISTED, GroupImpact, Moved};
use crate::batch::reading::{Finding, HowRead, UnfedInput};
use crate::batch::summary::Summary;
use crate::present::document::{Document, NO_HEADER, Span, Tone, brief, signed};
use crate::present::figures;

pub fn document(summary: &Summary) -> Document {
    let cases = match &summary.groups {
        Some(groups) => format!("{} in {}", counted(groups.rows, "row"), counted(summary.rows, "group")),
        None => counted(summary.rows, "row"),
    };
    let tally = format!("{cases}: {} computed, {} refused", summary.computed, summary.refused);
    let mut page = Document::new(format!("{} on {}", summary.procedure, summary.file), tally);
    summary.remarks.iter().for_each(|remark| page.say(Tone::Warn.of(remark)));
    impact(&mut page, summary);
    rows(&mut page, summary);
    page.section(
        "How the file was read",
        NO_HEADER,
        how_read(&summary.read).into_iter().map(|(what, how)| vec![what.into(), how.into()]),
    );
    columns(&mut page, summary);
    let has_sides = summary.rules.len() > 1;
    let digests = summary.rules.iter().map(|(side, digest)| {
        vec![
            if has_sides { format!("Rules, {side}").into() } else { "Rules".into() },
            Tone::Name.of(format!("sha256:{digest}")),
        ]
    });
    page.section("Provenance", NO_HEADER, digests.chain([vec!["Engine".into(), summary.engine.into()]]));
    page
}

fn impact(page: &mut Document, summary: &Summary) {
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
        .chain([Tone::Muted.of(line.unit.as_deref().unwrap_or_default())])
        .collect()
    });
    page.section(
        &format!("Impact, from {}", labels.join(" to ")),
        &["Result", "Fuel", "Rows", "Changed or flipped", "Mean change", "Least", "Greatest", "Unit"],
        impact,
    );
    groups_that_moved(page, &summary.impact_by_group);
    let rows = summary.impact_by_row.iter().map(|own| {
        [own.row.to_string().into(), own.name.as_str().into()].into_iter().chain(moved(&own.moved)).collect()
    });
    page.section("Rows that move most", &["Row", "", "Result", "Before", "After", "Change"], rows);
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
        let unit = histogram.unit.as_ref().map(|unit| format!(", of those in {unit}")).unwrap_or_default();
        let title = format!("Rows by change of {}{unit}", histogram.result);
        page.section(&title, &["Around", "Rows", ""], bars);
        page.blocks.push(figures::histogram(&histogram.bins, format!("{title}.")));
    }
}

fn moved(moved: &Moved) -> [Span; 4] {
    let [before, after] =
        [&moved.before, &moved.after].map(|value| value.as_ref().map_or_else(|| "none".to_owned(), brief));
    let change = moved.change.as_deref().map(|change| with_unit(signed(change), moved.unit.as_deref()));
    [Tone::Name.of(&moved.result), before.into(), after.into(), Tone::Strong.of(change.unwrap_or_default())]
}

fn groups_that_moved(page: &mut Document, groups: &[GroupImpact]) {
    let lines = groups.iter().flat_map(|group| {
        group.moved.iter().enumerate().map(|(index, own)| {
            let name = if index == 0 { group.group.as_str() } else { "" };
            [name.into()].into_iter().chain(moved(own)).collect()
        })
    });
    page.section("Groups that moved", &["Group", "Result", "Before", "After", "Change"], lines);
    if groups.len() == GROUPS_LISTED {
        page.say(Tone::Muted.of(format!("These are the first {GROUPS_LISTED}. The output has every group.")));
    }
}

/// What became of the rows.
fn rows(page: &mut Document, summary: &Summary) {
    let (one, many) = if summary.groups.is_some() { ("group", "Groups") } else { ("row", "Rows") };
    let versions = summary
        .versions
        .iter()
        .flat_map(|(side, counts)| counts.iter().map(move |(version, rows)| (side, version, rows)));
    let side = |side: &String, version: &String| {
        if summary.versions.len() > 1 && side != version {
            format!("{version} ({side})")
        } else {
            version.clone()
        }
    };
    page.section(
        &format!("{many} by version"),
        NO_HEADER,
        versions.map(|(label, version, rows)| vec![side(label, version).into(), rows.to_string().into()]),
    );
    let place = match &summary.read {
        read if read.sheet.is_some() => "the sheet's row",
        read if read.is_frame() => "the frame's row",
        _ => "line",
    };
    let errors = summary.errors.iter().map(|kind| {
        let help =
            kind.help.as_ref().map(|help| format!(" ({})", help.replace('\n', "; "))).unwrap_or_default();
        vec![
            Tone::Bad.of(kind.code),
            kind.rows.to_string().into(),
            format!(
                "{one} {}, {} {place} {}: {}{help}",
                kind.first_row,
                if summary.groups.is_some() { "from" } else { "in" },
                kind.first_line,
                kind.message
            )
            .into(),
        ]
    });
    page.section(&format!("{many} refused"), &["Kind", many, "The first"], errors);
    page.section(
        &format!("{many} with notices"),
        NO_HEADER,
        summary.notices.iter().map(|(code, rows)| vec![Tone::Warn.of(code), rows.to_string().into()]),
    );
}

fn how_read(read: &HowRead) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    let format = match (&read.sheet, read.separator) {
        (Some(sheet), _) => format!("{}, the sheet {}", read.format, quoted(sheet)),
        (None, Some('\t')) => "text, parted by tabs".to_owned(),
        (None, Some(separator)) => format!("text, parted by {}", quoted(separator)),
        (None, None) if read.is_frame() => "a data frame".to_owned(),
        (None, None) => "JSON Lines".to_owned(),
    };
    facts.push(("Format", format));
    facts.extend(read.encoding.map(|encoding| ("Encoding", encoding.to_owned())));
    let word = if read.sheet.is_some() { "row" } else { "line" };
    if !read.header_rows.is_empty() {
        let plural = if read.header_rows.len() > 1 { "s" } else { "" };
        let mut header = format!("{word}{plural} {}", series(&read.header_rows, "and"));
        if read.preamble_rows > 0 {
            header += &format!("; left out above it: {}", counted(read.preamble_rows, word));
        }
        facts.push(("Header", header));
    }
    facts.extend(
        read.decimal_mark.as_ref().map(|mark| ("Decimal mark", finding(mark, "a figure such as 1.234"))),
    );
    facts
        .extend(read.date_order.as_ref().map(|order| ("Dates", finding(order, "a date such as 01/06/2000"))));
    facts
}

/// `doubtful` is what cannot be read without knowing it.
fn finding(finding: &Finding<impl std::fmt::Display>, doubtful: &str) -> String {
    match finding {
        Finding::Given(value) => format!("{value}, as given"),
        Finding::Shown(value) => format!("{value}, as the first rows show"),
        Finding::Likely(value) => format!("{value}, as is usual in such a file; no row proves it"),
        Finding::Mixed => {
            format!("the first rows have both ways, so {doubtful} is refused where it is in doubt")
        }
        Finding::ByColumn => {
            format!("its columns do not show the same, so each is read by itself; check {doubtful}")
        }
        Finding::Unknown => format!("no row shows it, so {doubtful} is refused where it is in doubt"),
    }
}

fn columns(page: &mut Document, summary: &Summary) {
    let used = summary.columns.iter().map(|(name, header)| vec![Tone::Name.of(name), header.into()]);
    page.section("Columns", NO_HEADER, used);
    let of_groups = summary.groups.iter().flat_map(|groups| {
        [("Grouped by", &groups.by), ("Differ within a group, so left out", &groups.columns_left_out)]
    });
    let others =
        of_groups.chain([("Not used", &summary.unused_columns), ("Ignored", &summary.ignored_columns)]);
    let others = others.filter(|(_, headers)| !headers.is_empty());
    page.section(
        "Other columns",
        NO_HEADER,
        others.map(|(fate, headers)| vec![fate.into(), series(headers.iter().map(quoted), "and").into()]),
    );
    page.section("Optional inputs that nothing feeds", NO_HEADER, summary.unfed_inputs.iter().map(unfed));
}

fn unfed(unfed: &UnfedInput) -> Vec<Span> {
    let taken = unfed
        .default
        .as_ref()
        .map_or_else(|| "not given".to_owned(), |default| format!("taken as {default}"));
    let words = match &unfed.near_miss {
        Some(column) => Tone::Warn.of(format!(
            "{taken}. If the column {} is meant, give --map '{}={column}'",
            quoted(column),
            unfed.input
        )),
        None => taken.into(),
    };
    vec![Tone::Name.of(&unfed.input), words]
}
