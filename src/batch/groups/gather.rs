//! Sorts rows into groups. A group keeps the cells of its table, and one value for each other column.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::key_words;
use super::keys::Keys;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{folded, quoted};
use crate::batch::feeds::Share;
use crate::batch::order::Task;
use crate::batch::plan::Plan;
use crate::batch::reading;
use crate::read::numbers::{self, Reading, Typed, is_blank, trimmed};
use crate::read::table::{Cell, CellKind, Chunk, Drift, Oddity, Packed, Row};

/// What becomes of each column.
pub struct Sorting {
    /// The feeds that take a value from each row, each with its column.
    pub gathered: Vec<(usize, usize)>,
    /// The other columns but the keys. Each should hold one value for a group.
    pub shared: Vec<usize>,
    /// For each of those: whether it feeds something, and so must.
    must_agree: Vec<bool>,
    /// A column that feeds nothing, and seems to number the rows of each group.
    numbering: Option<usize>,
}

impl Sorting {
    pub fn new(plan: &Plan<'_>) -> Self {
        let feeds =
            plan.feeds.iter().enumerate().filter_map(|(index, feed)| Some((index, feed, feed.column?)));
        let gathered: Vec<(usize, usize)> = feeds
            .clone()
            .filter(|(_, feed, _)| feed.share != Share::Whole)
            .map(|(index, _, column)| (index, column))
            .collect();
        let must_agree =
            |column: &usize| feeds.clone().any(|(_, feed, own)| own == *column && feed.share == Share::Whole);
        let is_shared = |column: &usize| {
            !plan.by.contains(column) && (must_agree(column) || gathered.iter().all(|(_, own)| own != column))
        };
        let shared: Vec<usize> = (0..plan.layout.headings.len()).filter(is_shared).collect();
        const NUMBERINGS: [&str; 11] = [
            "test",
            "testno",
            "testnumber",
            "run",
            "runno",
            "no",
            "nr",
            "number",
            "order",
            "sequence",
            "step",
        ];
        let is_numbering = |column: &usize| {
            !must_agree(column) && NUMBERINGS.contains(&folded(&plan.layout.headings[*column].title).as_str())
        };
        Self {
            numbering: shared.iter().copied().find(is_numbering),
            must_agree: shared.iter().map(must_agree).collect(),
            gathered,
            shared,
        }
    }
}

/// A cell, with the line that it stands in.
#[derive(Clone)]
pub struct Sighting {
    pub text: String,
    pub kind: CellKind,
    pub line: usize,
}

impl Sighting {
    fn of(cell: Cell<'_>, line: usize) -> Self {
        Self { text: trimmed(cell.text).to_owned(), kind: cell.kind, line }
    }

    /// Whether a text says the same, though it may be `90.0` for `90`, or `Diesel` for `diesel`.
    #[inline]
    fn agrees_with(&self, text: &str) -> bool {
        self.text == text || is_blank(text) || self.means(trimmed(text))
    }

    /// What it has in common with texts that are spelt a little otherwise.
    fn spelling(&self) -> String {
        match numbers::read(&self.text) {
            Ok(Typed { reading: Reading::One(number), unit: "", .. }) => number.to_string(),
            _ => folded(&self.text),
        }
    }

    fn means(&self, text: &str) -> bool {
        match (numbers::read(&self.text), numbers::read(text)) {
            (Ok(one), Ok(other)) => match (one.reading, other.reading) {
                (Reading::One(first), Reading::One(second)) => first == second && one.unit == other.unit,
                _ => self.text == text,
            },
            _ => self.text.to_lowercase() == text.to_lowercase(),
        }
    }
}

/// What a group's rows hold in one column. An empty cell agrees with any.
#[derive(Clone)]
pub enum Agreement {
    Blank,
    One(Sighting),
    Differs(Box<[Sighting; 2]>),
}

impl Agreement {
    #[inline]
    fn add(&mut self, cell: Cell<'_>, line: usize) {
        match self {
            Self::Blank if !is_blank(cell.text) => *self = Self::One(Sighting::of(cell, line)),
            Self::One(first) if !first.agrees_with(cell.text) => {
                *self = Self::Differs(Box::new([first.clone(), Sighting::of(cell, line)]));
            }
            _ => {}
        }
    }

    fn absorb(&mut self, later: &Self) {
        let sightings = match later {
            Self::Blank => &[][..],
            Self::One(only) => std::slice::from_ref(only),
            Self::Differs(both) => &both[..],
        };
        sightings.iter().for_each(|seen| self.add(Cell { text: &seen.text, kind: seen.kind }, seen.line));
    }
}

#[derive(Default)]
pub struct Group {
    pub key: Vec<Sighting>,
    /// Its rows, sound or not.
    pub size: usize,
    /// By shared column.
    pub shared: Vec<Agreement>,
    /// The line of each sound row, and by gathered feed its cells.
    pub lines: Vec<u32>,
    pub cells: Vec<Packed>,
    /// Why it cannot be computed.
    pub fault: Option<Diagnostic>,
    /// It is a single row that is no case, such as a total.
    is_aside: bool,
    /// A key that the user named is blank.
    lacks_key: bool,
    notices: Vec<&'static str>,
    /// The first and the last number that its rows have in the column that numbers them.
    numbers: Option<(u64, u64)>,
}

impl Group {
    pub fn notices(&self) -> &[&'static str] {
        &self.notices
    }

    fn note(&mut self, code: &'static str) {
        if !self.notices.contains(&code) {
            self.notices.push(code);
        }
    }

    /// Rows count in the order of the file, which their own numbers may belie.
    fn follow(&mut self, (first, last): (u64, u64)) {
        if self.numbers.is_some_and(|(_, before)| first <= before) {
            self.note("rows_out_of_order");
        }
        self.numbers = Some((self.numbers.map_or(first, |(own, _)| own), last));
    }

    fn absorb(&mut self, later: Self) {
        self.size += later.size;
        later.numbers.into_iter().for_each(|numbers| self.follow(numbers));
        self.shared.iter_mut().zip(&later.shared).for_each(|(own, more)| own.absorb(more));
        self.lines.extend(later.lines);
        self.cells.iter_mut().zip(later.cells).for_each(|(own, more)| own.append(more));
        self.fault = self.fault.take().or(later.fault);
        later.notices.into_iter().for_each(|code| self.note(code));
    }
}

type ByKey = IndexMap<String, Group, foldhash::fast::RandomState>;

/// The groups of one chunk, or of all so far.
pub struct Gathered {
    pub groups: ByKey,
    /// By shared column: whether it feeds nothing and differs within a group, so that the output leaves it out.
    pub is_dropped: Vec<bool>,
}

impl Gathered {
    pub fn new(sorting: &Sorting) -> Self {
        Self { groups: ByKey::default(), is_dropped: vec![false; sorting.shared.len()] }
    }

    pub fn absorb(&mut self, later: Self, sorting: &Sorting) {
        self.is_dropped.iter_mut().zip(later.is_dropped).for_each(|(own, more)| *own |= more);
        for (key, more) in later.groups {
            let Some(group) = self.groups.get_mut(&key) else {
                self.groups.insert(key, more);
                continue;
            };
            group.absorb(more);
            for (at, agreement) in group.shared.iter().enumerate() {
                self.is_dropped[at] |= matches!(agreement, Agreement::Differs(_)) && !sorting.must_agree[at];
            }
        }
    }

    /// Refuses a file that names each group only in its first row.
    pub fn check_keys(&self, plan: &Plan<'_>) -> Result<(), Diagnostic> {
        let mut named = self.groups.values().filter(|group| !group.is_aside && !group.lacks_key);
        match self.groups.values().find(|group| group.lacks_key) {
            Some(unnamed) if named.all(|group| group.size == 1) => {
                let (layout, line) = (plan.layout, unnamed.key[0].line);
                let message = format!(
                    "{} has no {} in {} {line}, and no group has a second row",
                    layout.name,
                    key_words(plan),
                    layout.line_word()
                );
                Err(Diagnostic::new(Code::MissingInput, message).help("name the group in each of its rows"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses the groups that are blank in a column by which the rules group, if other rows fill it.
    pub fn refuse_unparted(&mut self, plan: &Plan<'_>) {
        for at in plan.named_keys..plan.by.len() {
            let is_filled = |group: &Group| !group.is_aside && !is_blank(&group.key[at].text);
            if !self.groups.values().any(is_filled) {
                continue;
            }
            for group in self.groups.values_mut().filter(|group| !group.is_aside && !is_filled(group)) {
                let (column, line) = (quoted(reading::label(plan.layout, plan.by[at])), group.key[at].line);
                let message =
                    format!("{} {line}: a row with no {column} belongs to no group", plan.layout.line_word());
                group.lacks_key = true;
                group.fault.get_or_insert(
                    Diagnostic::new(Code::MissingInput, message).help("fill it in, or give --if-blank"),
                );
            }
        }
    }

    /// Marks the groups that may have lost rows: to no group, to one that is spelt a little otherwise, or as a note.
    pub fn note_doubts(&mut self) {
        let is_stray = |group: &Group| !group.is_aside && (group.lacks_key || group.lines.is_empty());
        let has_strays = self.groups.values().any(is_stray);
        let mut spellings: HashMap<String, usize> = HashMap::new();
        let mut of_asides = Vec::new();
        let spelling = |group: &Group| Vec::from_iter(group.key.iter().map(|key| key.spelling())).join(" ");
        for group in self.groups.values() {
            if group.is_aside {
                of_asides.push(Keys::joined(group.key.iter().map(|key| key.text.as_str())));
            } else {
                *spellings.entry(spelling(group)).or_default() += 1;
            }
        }
        for key in of_asides {
            self.groups.entry(key).and_modify(|group| group.note("row_left_out"));
        }
        for group in self.groups.values_mut().filter(|group| !group.is_aside) {
            if has_strays && group.fault.is_none() {
                group.note("unassigned_rows");
            }
            if spellings[&spelling(group)] > 1 {
                group.note("similar_group");
            }
        }
    }
}

pub struct Gatherer<'p> {
    plan: &'p Plan<'p>,
    sorting: &'p Sorting,
    keys: Keys<'p>,
    /// The positions of the shared columns that are still worth comparing.
    watched: Vec<usize>,
}

impl Task for Gatherer<'_> {
    type Done = Gathered;

    fn compute(&mut self, chunk: &Chunk, drift: &mut Drift) -> Result<Gathered, Diagnostic> {
        let mut gathered = Gathered::new(self.sorting);
        self.watched = (0..self.sorting.shared.len()).collect();
        self.plan.layout.each_row(chunk, |row| self.row(row, drift, &mut gathered))?;
        Ok(gathered)
    }
}

impl<'p> Gatherer<'p> {
    pub fn new(plan: &'p Plan<'p>, sorting: &'p Sorting) -> Self {
        Self { plan, sorting, keys: Keys::new(plan), watched: Vec::new() }
    }

    #[inline]
    fn row(&mut self, row: &Row<'_>, drift: &mut Drift, gathered: &mut Gathered) {
        let (inspector, known) = (&self.plan.inspector, gathered.groups.get_index_of(self.keys.of(row)));
        let oddity = if known.is_some() {
            inspector.inspect_in_group(row, drift)
        } else {
            inspector.inspect(row, drift)
        };
        let is_aside = match &oddity {
            Some(Oddity::Aside(_)) => true,
            Some(Oddity::Unsound(fault)) => fault.code == Code::NotACase,
            Some(Oddity::PerhapsTotal(_)) | None => false,
        };
        let index = known
            .filter(|_| !is_aside)
            .unwrap_or_else(|| self.add_group(row, is_aside, &mut gathered.groups));
        let group = &mut gathered.groups[index];
        group.size += 1;
        if row.is_hidden {
            group.note("hidden_row");
        }
        match oddity {
            Some(Oddity::Unsound(fault) | Oddity::Aside(fault)) => {
                group.fault.get_or_insert_with(|| self.located(fault, row));
                return;
            }
            Some(Oddity::PerhapsTotal(_)) => group.note("possible_total"),
            None => {}
        }
        if let Some(number) =
            self.sorting.numbering.and_then(|column| trimmed(row.cell(column).text).parse().ok())
        {
            group.follow((number, number));
        }
        let mut has_dropped = false;
        for &at in &self.watched {
            group.shared[at].add(row.cell(self.sorting.shared[at]), row.line);
            if matches!(group.shared[at], Agreement::Differs(_)) && !self.sorting.must_agree[at] {
                (gathered.is_dropped[at], has_dropped) = (true, true);
            }
        }
        if has_dropped {
            self.watched.retain(|at| !gathered.is_dropped[*at]);
        }
        group.lines.push(row.line.try_into().unwrap_or(u32::MAX));
        for (cells, (_, column)) in group.cells.iter_mut().zip(&self.sorting.gathered) {
            cells.push(row.cell(*column));
        }
    }

    /// A row that is no case stands alone, whatever it has for a key.
    #[cold]
    fn add_group(&mut self, row: &Row<'_>, is_aside: bool, groups: &mut ByKey) -> usize {
        let key = if is_aside { row.line.to_string() } else { self.keys.of(row).to_owned() };
        groups.insert_full(key, self.open(row, is_aside)).0
    }

    fn open(&mut self, row: &Row<'_>, is_aside: bool) -> Group {
        let sighting = |(at, column): (usize, &usize)| {
            let cell = row.cell(*column);
            Sighting::of(Cell { text: self.keys.meaning(at, trimmed(cell.text)), ..cell }, row.line)
        };
        let key: Vec<Sighting> = self.plan.by.iter().enumerate().map(sighting).collect();
        let mut group = Group {
            lacks_key: !is_aside && key[..self.plan.named_keys].iter().any(|key| is_blank(&key.text)),
            key,
            shared: vec![Agreement::Blank; self.sorting.shared.len()],
            cells: vec![Packed::default(); self.sorting.gathered.len()],
            is_aside,
            ..Group::default()
        };
        if group.lacks_key {
            let fault = Diagnostic::new(
                Code::MissingInput,
                format!("a row with no {} belongs to no group", key_words(self.plan)),
            );
            group.fault = Some(self.located(fault.help("name the group in each of its rows"), row));
        }
        group
    }

    #[cold]
    fn located(&self, fault: Diagnostic, row: &Row<'_>) -> Diagnostic {
        fault.prefixed(&format!("{} {}", self.plan.layout.line_word(), row.line))
    }
}
