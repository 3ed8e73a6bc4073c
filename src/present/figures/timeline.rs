//! A line's versions over the years.

use super::{ACCENT, BAD, Canvas, GRID, INK, PALE, Scale, WARN, WIDTH};
use crate::amend::{DateLine, Line, Version};
use crate::base::date::Date;
use crate::base::names::Purpose;
use crate::present::document::Block;

const ROW: f64 = 22.0;

fn year(date: Date) -> f64 {
    f64::from(date.year()) + f64::from(date.day_of_year() - 1) / 365.25
}

/// The years of one version, for the cases for which they are longest.
struct Bar {
    accepted: f64,
    selected: f64,
    /// When a later version is selected in its place, and when one shuts it out.
    overtaken: f64,
    shut_out: f64,
}

struct Years<'l> {
    line: &'l Line,
    purpose: Purpose,
    /// Where the picture ends.
    end: f64,
}

impl Years<'_> {
    /// When the day of a table has come for every case.
    fn latest(&self, lines: &[DateLine]) -> f64 {
        let own = lines.iter().filter(|line| line.purpose.is_none_or(|own| own == self.purpose));
        own.map(|line| line.from.map_or(self.end, year)).reduce(f64::max).unwrap_or(self.end)
    }

    fn repeal(&self, version: &Version) -> f64 {
        version.act.repealed.as_ref().map_or(self.end, |repeal| year(repeal.date))
    }

    /// When a date first selects a version, or would if no later one came first.
    fn selected(&self, position: usize) -> f64 {
        let version = &self.line.versions[position];
        let mut first = year(version.accepted.date);
        if position > 0 && version.acceptance.iter().all(|line| line.on_request) {
            first = self.latest(&version.compulsory);
        }
        let act = self.line.acts.iter().position(|(_, own)| own.contains(&position));
        if let Some([(_, before), (_, own)]) =
            act.and_then(|act| self.line.acts[act.checked_sub(1)?..].first_chunk())
        {
            let compulsory =
                self.line.versions[own.clone()].iter().map(|version| self.latest(&version.compulsory));
            let repeal =
                before.clone().last().map_or(f64::MIN, |last| self.repeal(&self.line.versions[last]));
            first = first.max(compulsory.fold(repeal, f64::min));
        }
        first
    }

    fn bar(&self, position: usize) -> Bar {
        let (version, later) = (&self.line.versions[position], position + 1..self.line.selectable().len());
        let end = self.repeal(version);
        let shut_out =
            later.clone().map(|later| self.latest(&self.line.versions[later].compulsory)).fold(end, f64::min);
        let overtaken = later.map(|later| self.selected(later)).fold(end, f64::min);
        Bar {
            accepted: year(version.accepted.date),
            selected: self.selected(position).min(overtaken),
            overtaken,
            shut_out,
        }
    }
}

/// The days on which a version's own provisions begin or end, and those on which it was corrected.
fn marks(version: &Version) -> Vec<Date> {
    let corrected = version.corrigenda.iter().filter_map(|corrigendum| corrigendum.publication.day);
    version.own_dates().chain(corrected).filter(|day| *day > version.accepted.date).collect()
}

/// Each version's time as the selected one, and the times in which it is only permitted.
pub fn timeline(line: &Line, day: Option<Date>, purpose: Purpose) -> Block {
    let marks: Vec<Vec<Date>> = line.versions.iter().map(|version| marks(version)).collect();
    let starts = line.versions.iter().map(|version| version.accepted.date);
    let years: Vec<f64> = starts.chain(day).chain(marks.iter().flatten().copied()).map(year).collect();
    let repeal = line.acts.last().and_then(|(act, _)| act.repealed.as_ref());
    let end = repeal
        .map_or_else(|| years.iter().copied().fold(f64::MIN, f64::max) + 3.0, |repeal| year(repeal.date));
    let x = Scale::over(years.into_iter().chain([end]), 0.03, 84.0, WIDTH - 16.0);
    let bottom = 18.0 + ROW * line.versions.len() as f64;
    let mut canvas = Canvas::new(bottom + 20.0);
    canvas.across(x, 1.0, (16.0, bottom));
    for (position, version) in line.versions.iter().enumerate() {
        let top = 20.0 + ROW * position as f64;
        let mut bar =
            |from: f64, to: f64, colour: &str| canvas.bar((x.at(from), x.at(to)), top, ROW - 8.0, colour);
        if version.is_selectable() {
            let Bar { accepted, selected, overtaken, shut_out } = Years { line, purpose, end }.bar(position);
            bar(accepted, shut_out, PALE);
            bar(selected, overtaken, ACCENT);
        } else {
            bar(year(version.accepted.date), end, GRID);
        }
        marks[position].iter().for_each(|day| canvas.dot((x.at(year(*day)), top + 7.0), 3.5, WARN));
        canvas.label((x.from - 6.0, top + 7.0), "end", INK, &version.name);
    }
    if let Some(day) = day {
        let at = x.at(year(day));
        canvas.line(&[(at, 14.0), (at, bottom)], BAD, false);
        canvas.label((at.min(WIDTH - 34.0), 6.0), "middle", BAD, &day.to_string());
    }
    canvas.finish(caption(line, purpose, marks.iter().any(|days| !days.is_empty())))
}

fn caption(line: &Line, purpose: Purpose, has_marks: bool) -> String {
    let acts: Vec<&str> = line.acts.iter().map(|(act, _)| act.name.as_str()).collect();
    let purpose =
        if line.has_dates_by_purpose() { format!(" for {}", purpose.name()) } else { String::new() };
    let mut caption = format!(
        "Versions of {}. Dark: selected. Light: the longest transition{purpose}.",
        acts.join(", then ")
    );
    if line.versions.len() > line.selectable().len() {
        caption += " Grey: a proposal.";
    }
    if has_marks {
        caption += " A dot: a provision's own date, or a corrigendum.";
    }
    caption
}
