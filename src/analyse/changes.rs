//! How one provision differs between two versions. `compare`, `diff` and `show` all tell it so.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::yaml_text;
use crate::amend::content::Content;
use crate::amend::wording::Wording;
use crate::amend::{Consolidation, Edition, Version};
use crate::base::date::{Date, Days};
use crate::base::names::{Key, VersionName};
use crate::base::number::Number;
use crate::base::words::with_unit;
use crate::schema::Text;
use crate::schema::provision::{Standing, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Added,
    Replaced,
    /// Enacted again or described anew, prescribing the same.
    Restated,
    Repealed,
    /// The same provision, in its other reading.
    Reread,
    /// The same provision, which gives another value on another day.
    Redated,
    /// The earlier version had it too, but the rules do not hold that wording.
    NowEncoded,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Replaced => "replaced",
            Self::Restated => "restated",
            Self::Repealed => "repealed",
            Self::Reread => "read otherwise",
            Self::Redated => "turns on the date",
            Self::NowEncoded => "worded anew",
        }
    }
}

/// A wording, as a reader sees it.
#[derive(Clone, Debug, Serialize)]
pub struct Quotation {
    pub act: VersionName,
    pub cite: String,
    pub standing: Standing,
    pub title: String,
    pub text: String,
    /// The days that its act gives it.
    #[serde(flatten)]
    pub days: Days,
    /// Whether the text is a formula alone.
    #[serde(skip)]
    pub is_formula: bool,
    /// None if it is of something else than a provision, or is not all of one.
    #[serde(skip)]
    pub wording: Option<Arc<Wording>>,
}

/// A change that no formula shows.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Unseen {
    pub act: VersionName,
    pub clause: String,
    pub says: String,
    pub changes_test_of: Vec<String>,
    pub redefines: Vec<String>,
}

impl Unseen {
    pub fn of(version: &Version) -> impl Iterator<Item = Self> {
        let names = |texts: &[Text]| texts.iter().map(ToString::to_string).collect();
        version.in_words.iter().map(move |(clause, own)| Self {
            act: version.name.clone(),
            clause: clause.clone(),
            says: own.says.to_string(),
            changes_test_of: names(&own.changes_test_of),
            redefines: names(&own.redefines),
        })
    }
}

impl Quotation {
    pub fn of(wording: &Arc<Wording>) -> Self {
        let substance = wording.substance();
        let unit = wording.unit.as_deref().filter(|unit| *unit != crate::base::units::NONE);
        let only = |key: &str| {
            substance.as_object().is_some_and(|keys| keys.keys().all(|own| own == key || own == "unit"))
        };
        let (text, is_formula) = match &wording.content {
            Content::Value { figure, .. } if only("value") => (with_unit(figure, unit), false),
            Content::Formula(calculation) if only("formula") => (calculation.formula.text.clone(), true),
            _ => (yaml_text::block(&substance, 0).trim_end().to_owned(), false),
        };
        let (act, cite, title) = (wording.version.clone(), wording.cite.clone(), wording.title.clone());
        Self {
            act,
            cite,
            standing: wording.standing,
            title,
            text,
            days: wording.days,
            is_formula,
            wording: Some(Arc::clone(wording)),
        }
    }
}

/// A cell that differs between two wordings of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CellChange {
    pub row: String,
    /// The row that `old` was read in, where a case falls in another on each side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old_row: Option<String>,
    pub column: String,
    pub old: Option<String>,
    pub new: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Change {
    pub name: Key,
    pub title: String,
    pub change: Kind,
    /// The act that made the change, and its clause that did.
    pub act: VersionName,
    pub clause: String,
    pub old: Option<Quotation>,
    pub new: Option<Quotation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<CellChange>,
    #[serde(skip)]
    pub is_input: bool,
    /// No act made the change: a draft edits the act's own file.
    #[serde(skip)]
    pub is_edit: bool,
    /// The earlier of the two wordings is back, since the other was only for a time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub lapsed: bool,
    /// It is seen from the later side: the act did the opposite.
    #[serde(skip)]
    pub is_backwards: bool,
    /// It exists on both sides, but arises for the fuel on only one.
    #[serde(skip)]
    pub is_of_scope: bool,
    /// How its meaning changed, where its wording does not show that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meaning: Option<String>,
}

impl Change {
    /// One that is told by its two quotations alone, with the act and the clause that made it.
    pub fn quoting(
        kind: Kind,
        name: Key,
        title: String,
        (act, clause): (VersionName, String),
        [old, new]: [Option<Quotation>; 2],
    ) -> Self {
        Self {
            name,
            title,
            change: kind,
            act,
            clause,
            old,
            new,
            cells: Vec::new(),
            is_input: false,
            is_edit: false,
            lapsed: false,
            is_backwards: false,
            is_of_scope: false,
            meaning: None,
        }
    }

    fn wordings(&self) -> [Option<*const Wording>; 2] {
        [&self.old, &self.new].map(|side| side.as_ref()?.wording.as_ref().map(Arc::as_ptr))
    }

    pub fn word(&self) -> &'static str {
        match self.change {
            _ if self.lapsed => "lapsed",
            Kind::Added if self.is_backwards => "not yet repealed",
            Kind::Repealed if self.is_backwards => "not yet added",
            Kind::Replaced if self.is_backwards => "not yet replaced",
            kind => kind.word(),
        }
    }

    /// The same, as a draft's own edit of an act's file.
    pub fn into_edit(self) -> Self {
        let shown = self.new.as_ref().or(self.old.as_ref()).expect("a change has a side");
        let (act, clause) = (shown.act.clone(), shown.cite.clone());
        Self { act, clause, is_edit: true, is_backwards: false, lapsed: false, ..self }
    }

    /// Where the later side only restates what an act before it changed, that act is the author.
    pub fn traced(mut self, sides: [Edition<'_>; 2], fuel: Option<&str>) -> Self {
        let (later, quoted) = if self.is_backwards { (sides[0], &self.old) } else { (sides[1], &self.new) };
        let wording = quoted.as_ref().and_then(|quoted| quoted.wording.as_ref());
        let Some(wording) =
            wording.filter(|_| !self.is_edit && !self.lapsed && self.change != Kind::Restated)
        else {
            return self;
        };
        let day = later.period.days.from.max(later.version.accepted.date);
        let steps = Version::between(sides[0].version, sides[1].version);
        let same = steps.iter().rev().map_while(|version| {
            let edition = version.on(Some(day));
            Some((edition.wording(&self.name, fuel).filter(|own| own.prescribes_as(wording))?, edition))
        });
        if let Some(found) = same.last().and_then(|(first, edition)| author(&self.name, Some(first), edition))
        {
            (self.act, self.clause) = found;
        }
        self
    }

    /// The change from one wording to another, if there is any. `sides` are the texts that they stand in.
    pub fn between(
        old: Option<&Arc<Wording>>,
        new: Option<&Arc<Wording>>,
        sides: [Edition<'_>; 2],
    ) -> Option<Self> {
        let shown = new.or(old)?;
        let change = match (old, new) {
            (Some(old), Some(new)) if !old.prescribes_as(new) => Kind::Replaced,
            (Some(old), Some(new)) if old.tree == new.tree && old.version == new.version => return None,
            (Some(_), Some(_)) => Kind::Restated,
            (None, _) => Kind::Added,
            (_, None) => Kind::Repealed,
        };
        let [from, to] = sides.map(|side| side.version);
        let share_a_day = sides[0].period.days.shared_with(sides[1].period.days).is_some();
        let is_twin = from.name == to.name && !std::ptr::eq(from, to) && share_a_day;
        let is_edit = is_twin
            || old.zip(new).is_some_and(|(old, new)| old.version == new.version && old.days == new.days);
        let is_backwards = if from.name == to.name {
            sides[0].period.days.from > sides[1].period.days.from
        } else {
            from.is_later_than(to)
        };
        let (earlier, (later, text)) =
            if is_backwards { (new, (old, sides[0])) } else { (old, (new, sides[1])) };
        // What follows a wording that has run out is no act of the one that worded it.
        let has_run_out = |earlier: &&Arc<Wording>| {
            let has_ended = earlier.days.until < text.period.days.from;
            has_ended
                && later.is_none_or(|later| {
                    later.days.from <= earlier.days.until && !is_newer(later, earlier, text.version)
                })
        };
        let lapsed =
            earlier.filter(has_run_out).filter(|_| !is_edit && !text.period.removed.contains_key(&shown.key));
        let (act, clause) = match (lapsed, author(&shown.key, later, text)) {
            _ if is_edit => (shown.version.clone(), shown.cite.clone()),
            (Some(ended), _) => {
                (ended.version.clone(), ended.amended_by.as_ref().unwrap_or(&ended.cite).clone())
            }
            (None, found) => found.unwrap_or_else(|| (to.name.clone(), shown.cite.clone())),
        };
        fn table(wording: Option<&Arc<Wording>>) -> Option<&Table> {
            wording?.table()
        }
        Some(Self {
            name: shown.key.clone(),
            title: shown.title.clone(),
            change,
            act,
            clause,
            old: old.map(Quotation::of),
            new: new.map(Quotation::of),
            cells: table(old).zip(table(new)).map(|(old, new)| cells(old, new)).unwrap_or_default(),
            is_input: shown.input().is_some(),
            is_edit,
            lapsed: lapsed.is_some(),
            is_backwards: is_backwards && !is_edit,
            is_of_scope: false,
            meaning: None,
        })
    }
}

/// Whether a wording comes from a later version than another, in the history of this one.
fn is_newer(wording: &Wording, other: &Wording, version: &Version) -> bool {
    let age = |wording: &Wording| version.ancestry().position(|version| version.is_named(&wording.version));
    age(wording).zip(age(other)).is_some_and(|(own, theirs)| {
        own < theirs || (own == theirs && version.corrigendum(&wording.version).is_some())
    })
}

/// The act and clause behind a change: those of the later side, whichever way it is looked at.
fn author(key: &Key, wording: Option<&Arc<Wording>>, text: Edition<'_>) -> Option<(VersionName, String)> {
    let Some(wording) = wording else {
        let removal =
            text.period.removed.get(key).map(|removal| (removal.version.clone(), removal.cite.clone()));
        return removal.or_else(|| text.version.wholesale.clone());
    };
    // A clause that replaces everything gives each wording; one that makes a successor does not.
    let is_replacement = |act: &VersionName| {
        text.version.ancestry().any(|version| version.name == *act && version.amended().is_some())
    };
    let wholesale =
        text.version.wholesale.as_ref().filter(|(act, _)| *act == wording.version && is_replacement(act));
    let wholesale = wholesale.map(|(_, cite)| cite.as_str());
    Some((
        wording.version.clone(),
        wording.amended_by.as_deref().or(wholesale).unwrap_or(wording.cite.as_str()).to_owned(),
    ))
}

fn cells(old: &Table, new: &Table) -> Vec<CellChange> {
    let cell = |table: &Table, row: &str, column: &str| {
        let (_, cells) = table.lines().find(|(label, _)| *label == row)?;
        cells.get(table.columns.get_index_of(column)?).map(ToString::to_string)
    };
    let value = |text: &Option<String>| text.as_ref().map(|text| text.parse::<Number>().ok());
    let rows: indexmap::IndexSet<&String> = old.lines().chain(new.lines()).map(|(label, _)| label).collect();
    let columns: indexmap::IndexSet<&String> = old.columns.keys().chain(new.columns.keys()).collect();
    let all = rows.iter().flat_map(|row| columns.iter().map(move |column| (*row, *column)));
    all.map(|(row, column)| CellChange {
        row: row.clone(),
        old_row: None,
        column: column.clone(),
        old: cell(old, row, column),
        new: cell(new, row, column),
    })
    .filter(|change| value(&change.old) != value(&change.new))
    .collect()
}

#[derive(Serialize)]
pub struct ProvisionChange {
    /// The fuels that the change is for, if not all.
    pub fuels: Vec<String>,
    /// The days that it is for, if not all.
    #[serde(flatten)]
    pub days: Days,
    #[serde(flatten)]
    pub change: Change,
}

/// A provision's changes between two texts, day by day from the first of the later version.
pub fn over_time(key: &str, sides: [(&Version, &Consolidation); 2]) -> Vec<ProvisionChange> {
    let first = sides[0].0.accepted.date.max(sides[1].0.accepted.date);
    let periods = sides.iter().flat_map(|(_, text)| text.during(Days::since(first)));
    let starts: Vec<Date> =
        periods.map(|period| period.days.from.max(first)).collect::<BTreeSet<_>>().into_iter().collect();
    let mut found: Vec<ProvisionChange> = Vec::new();
    for (index, start) in starts.iter().enumerate() {
        let days = Days::before(if index == 0 { Date::MIN } else { *start }, starts.get(index + 1).copied());
        for (fuels, change) in
            by_fuel(key, sides.map(|(version, text)| Edition { version, period: text.on(*start) }))
        {
            let goes_on = |known: &&mut ProvisionChange| {
                known.days.end() == Some(days.from)
                    && known.fuels == fuels
                    && known.change.wordings() == change.wordings()
            };
            match found.iter_mut().find(goes_on) {
                Some(known) => known.days.until = days.until,
                None => found.push(ProvisionChange { fuels, days, change }),
            }
        }
    }
    found
}

/// A provision's changes between two editions: one for each group of fuels that it changes for alike.
fn by_fuel(key: &str, sides: [Edition<'_>; 2]) -> Vec<(Vec<String>, Change)> {
    let [from, to] = sides.map(|side| side.version);
    let fuels: indexmap::IndexSet<Option<&str>> =
        from.fuel_cases().into_iter().chain(to.fuel_cases()).collect();
    let mut groups: Vec<(Vec<String>, _)> = Vec::new();
    for fuel in &fuels {
        // A fuel that one side does not cover falls under its general wording, if the other side's is general too.
        let general = sides.map(|side| {
            side.period
                .provisions
                .get(key)
                .and_then(|entry| entry.general.as_ref().filter(|_| entry.arises_for(*fuel)))
        });
        let own = sides.map(|side| side.wording(key, *fuel));
        let is_general = |side: usize| {
            own[side].zip(general[side]).is_some_and(|(own, general)| Arc::ptr_eq(own, general))
        };
        let pair = [0, 1].map(|side| own[side].or(general[side].filter(|_| is_general(1 - side))).cloned());
        let address = |pair: &[Option<Arc<Wording>>; 2]| {
            pair.each_ref().map(|wording| wording.as_ref().map(Arc::as_ptr))
        };
        match groups.iter_mut().find(|(_, known)| address(known) == address(&pair)) {
            Some((names, _)) => names.extend(fuel.map(str::to_owned)),
            None => groups.push((fuel.map(str::to_owned).into_iter().collect(), pair)),
        }
    }
    let is_whole = groups.len() == 1;
    let changes = groups.into_iter().filter_map(|(fuels, [old, new])| {
        let change = Change::between(old.as_ref(), new.as_ref(), sides)?;
        let change = change.traced(sides, fuels.first().map(String::as_str));
        Some((if is_whole { Vec::new() } else { fuels }, change))
    });
    changes.collect()
}
