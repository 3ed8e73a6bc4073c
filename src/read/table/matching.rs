//! Finds the column of each input.

use std::sync::Arc;

use super::TableOptions;
use super::cell::KeptRow;
use super::conventions::{self, Marks};
use super::heading::{self, Heading, is_minimum};
use super::layout::Layout;
use super::sizes;
use super::units::UnitSearch;
use super::wanted::{Role, Vocabulary, Wanted};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::units::Unit;
use crate::base::words::{folded, nearest, quoted, series};
use crate::read::marks::{Convention, Mark};

/// A fault in a table's columns. Its remedy is worded by the caller, who knows what the user can give.
#[derive(Debug)]
pub struct Puzzle {
    pub fault: Diagnostic,
    pub remedy: Option<Remedy>,
}

#[derive(Debug)]
pub enum Remedy {
    /// Take one of these columns for the input.
    Choose { input: String, columns: Vec<usize> },
    /// Say what unit the input's column has: perhaps this one.
    StateUnit { input: String, unit: String },
}

impl From<Diagnostic> for Puzzle {
    fn from(fault: Diagnostic) -> Self {
        Self { fault, remedy: None }
    }
}

/// The column that feeds an input, and how it is written.
#[derive(Clone, Debug)]
pub struct Column {
    pub index: usize,
    /// Its unit, if that is not the input's own.
    pub unit: Option<Arc<Unit>>,
    /// The unit that the table or the user gives it, even if that is the input's own.
    pub named_unit: Option<Arc<Unit>>,
    /// Whether its input has a unit, and the table gives it none.
    pub is_bare: bool,
    pub convention: Convention,
}

pub struct Matching {
    /// By input.
    pub columns: Vec<Option<Column>>,
    pub ignored: Vec<usize>,
    pub marks: Marks,
    /// The mark that the table's writer uses, for results to be written with.
    pub writers_mark: Option<Mark>,
    unit_remarks: Vec<String>,
}

impl Matching {
    pub fn new(
        layout: &Layout,
        options: &TableOptions,
        vocabulary: Vocabulary<'_>,
    ) -> Result<Self, Vec<Puzzle>> {
        let stated = options
            .decimal_mark
            .as_deref()
            .map(Mark::parse)
            .transpose()
            .map_err(|fault| vec![fault.into()])?;
        let search = Search::new(layout, options, vocabulary).map_err(|fault| vec![fault.into()])?;
        let (mut found, mut puzzles) = (Vec::new(), Vec::new());
        for (position, wanted) in vocabulary.wanted.iter().enumerate() {
            match search.column_of(wanted) {
                Ok(Some(index)) => found.push((position, index)),
                Ok(None) => {}
                Err(_) if wanted.is_set && wanted.mapped.is_none() => {}
                Err(puzzle) => puzzles.push(puzzle),
            }
        }
        let read = |(position, _): &&(usize, usize)| !vocabulary.wanted[*position].is_set;
        let used: Vec<(usize, Role)> = found
            .iter()
            .filter(read)
            .map(|(position, index)| (*index, vocabulary.wanted[*position].role))
            .collect();
        let (marks, conventions) = conventions::settle_marks(layout, &used, stated);
        let spare = search
            .headings()
            .map(|(index, _)| index)
            .filter(|index| used.iter().all(|(column, _)| column != index));
        let units = UnitSearch::new(layout, vocabulary, spare.collect());
        let mut columns = vec![None; vocabulary.wanted.len()];
        for (position, index) in found {
            let wanted = &vocabulary.wanted[position];
            let convention = used
                .iter()
                .position(|own| *own == (index, wanted.role))
                .map_or(Convention::OPEN, |at| conventions[at]);
            match units.unit_of(wanted, index, convention) {
                Ok(given) => {
                    let own = wanted.measure.as_ref().map(|measure| &measure.unit);
                    let is_bare =
                        given.is_none() && !wanted.is_set && own.is_some_and(|own| own.label().is_some());
                    let unit = given.clone().filter(|unit| own.is_some_and(|own| own.name != unit.name));
                    columns[position] = Some(Column { index, unit, named_unit: given, is_bare, convention });
                }
                Err(puzzle) => puzzles.push(puzzle),
            }
        }
        if !puzzles.is_empty() {
            return Err(puzzles);
        }
        let writers_mark = match marks {
            Marks::Stated(mark) | Marks::Shown(mark) => Some(mark),
            _ => conventions::evidence_elsewhere(layout, &used).mark(),
        };
        let unit_remarks =
            if columns.iter().flatten().any(|column| column.is_bare) { units.remarks() } else { Vec::new() };
        Ok(Self { columns, ignored: search.ignored, marks, writers_mark, unit_remarks })
    }

    /// Each input that is read from a column, with that column.
    pub fn used<'m>(
        &'m self,
        wanted: &'m [Wanted],
    ) -> impl Iterator<Item = (&'m Wanted, &'m Column)> + Clone {
        wanted
            .iter()
            .zip(&self.columns)
            .filter_map(|(wanted, column)| Some((wanted, column.as_ref()?)))
            .filter(|(wanted, _)| !wanted.is_set)
    }

    /// The columns that are neither an input's nor ignored.
    pub fn spare(&self, layout: &Layout) -> Vec<usize> {
        let is_taken = |index: &usize| {
            self.ignored.contains(index) || self.columns.iter().flatten().any(|column| column.index == *index)
        };
        (0..layout.headings.len()).filter(|index| !is_taken(index)).collect()
    }

    /// What the user should know of how the file was read.
    pub fn remarks(&self, layout: &Layout, vocabulary: Vocabulary<'_>) -> Vec<String> {
        let hidden =
            self.used(vocabulary.wanted).filter(|(_, column)| layout.hidden_columns.contains(&column.index));
        let hidden = hidden.map(|(_, column)| {
            format!(
                "The column {} is read, though the sheet hides it.",
                quoted(layout.headings[column.index].label())
            )
        });
        layout.remarks.iter().chain(&self.unit_remarks).cloned().chain(hidden).collect()
    }

    /// How many rows above the header have a figure in every column of numbers, as a case has.
    pub fn figures_above(&self, layout: &Layout, vocabulary: Vocabulary<'_>) -> usize {
        let numeric = self.used(vocabulary.wanted).filter(|(wanted, _)| wanted.role == Role::Number);
        let columns: Vec<usize> = numeric.map(|(_, column)| column.index).collect();
        let has_figures = |row: &&KeptRow| {
            !columns.is_empty() && columns.iter().all(|column| row.cell(*column).is_figure(vocabulary.units))
        };
        layout.preamble.iter().filter(has_figures).count()
    }

    /// For each column that looks a thousand times too large or too small: a sentence, the input,
    /// and the unit that would mend it.
    pub fn wrong_sizes<'w>(
        &'w self,
        layout: &Layout,
        vocabulary: Vocabulary<'w>,
    ) -> Vec<(String, &'w str, Arc<Unit>)> {
        let judged = self.used(vocabulary.wanted).filter_map(|(wanted, column)| {
            let (sentence, better) =
                sizes::misfit(layout, wanted.measure.as_ref()?, column, vocabulary.units)?;
            Some((sentence, wanted.name.as_str(), better))
        });
        judged.collect()
    }
}

/// Looks for columns by their headings.
pub struct Search<'a> {
    layout: &'a Layout,
    vocabulary: Vocabulary<'a>,
    ignored: Vec<usize>,
}

impl<'a> Search<'a> {
    pub fn new(
        layout: &'a Layout,
        options: &TableOptions,
        vocabulary: Vocabulary<'a>,
    ) -> Result<Self, Diagnostic> {
        let mut search = Self { layout, vocabulary, ignored: Vec::new() };
        for header in &options.ignore {
            // A header may hold commas. If none is this one, they part several.
            let several = |fault| {
                let each: Result<Vec<_>, _> = header.split(',').map(|one| search.called(one)).collect();
                each.map(|each| each.concat()).map_err(|_| fault)
            };
            let columns = search.called(header).or_else(several)?;
            search.ignored.extend(columns);
        }
        Ok(search)
    }

    pub fn is_ignored(&self, column: usize) -> bool {
        self.ignored.contains(&column)
    }

    fn headings(&self) -> impl Iterator<Item = (usize, &'a Heading)> {
        self.layout.headings.iter().enumerate().filter(|(index, _)| !self.ignored.contains(index))
    }

    /// The columns that the user means by a header, or by `#` and a number. There is at least one.
    pub fn called(&self, typed: &str) -> Result<Vec<usize>, Diagnostic> {
        let (typed, headings) = (typed.trim(), &self.layout.headings);
        let number = typed.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
        if let Some(number) = number.filter(|number| (1..=headings.len()).contains(number)) {
            return Ok(vec![number - 1]);
        }
        let wanted = folded(typed);
        let is_title = |heading: &Heading| folded(&heading.title) == wanted;
        let is_name = |heading: &Heading| {
            heading.names.iter().any(|name| {
                folded(name) == wanted || folded(heading::without_unit(name, self.vocabulary.units)) == wanted
            }) || folded(heading::without_unit(&heading.title, self.vocabulary.units)) == wanted
        };
        let tests: [&dyn Fn(&Heading) -> bool; 2] = [&is_title, &is_name];
        let mut found = tests
            .iter()
            .map(|test| (0..headings.len()).filter(|at| test(&headings[*at])).collect::<Vec<_>>());
        found.find(|columns| !columns.is_empty()).ok_or_else(|| {
            let near = nearest(typed, headings.iter().map(Heading::label))
                .map(|near| format!("did you mean {}?\n", quoted(near)));
            Diagnostic::new(
                Code::UnknownInput,
                format!("{} has no column {}", self.layout.name, quoted(typed)),
            )
            .help(near.unwrap_or_default() + &self.layout.listing())
        })
    }

    pub fn column_of(&self, wanted: &Wanted) -> Result<Option<usize>, Puzzle> {
        let columns = match wanted.mapped.as_deref().map(str::trim) {
            Some("") => Vec::new(),
            Some(header) => self.mapped(wanted, header).map_err(|fault| fault.field(&wanted.name))?,
            None => self.candidates(wanted),
        };
        if columns.len() < 2 {
            return Ok(columns.first().copied());
        }
        let listed = columns.iter().map(|at| format!("{} ({})", at + 1, self.layout.headings[*at].label()));
        let message = format!("columns {} could each be `{}`", series(listed, "and"), wanted.name);
        Err(Puzzle {
            fault: Diagnostic::new(Code::Ambiguous, message).field(&wanted.name),
            remedy: Some(Remedy::Choose { input: wanted.name.clone(), columns }),
        })
    }

    fn mapped(&self, wanted: &Wanted, header: &str) -> Result<Vec<usize>, Diagnostic> {
        let mut columns = self.called(header)?;
        columns.retain(|column| !self.ignored.contains(column));
        let Some(&column) = columns.first() else {
            return Err(Diagnostic::new(
                Code::Usage,
                format!("the column {} is both mapped and ignored", quoted(header)),
            )
            .help("choose one of the two"));
        };
        // A file with no header would lose its first case to it.
        let units = self.vocabulary.units;
        if let [first] = &self.layout.header[..]
            && header.starts_with('#')
            && wanted.role == Role::Number
            && first.cell(column).is_figure(units)
            && first
                .cells()
                .filter(|cell| cell.is_words(units))
                .all(|cell| self.vocabulary.input_named(cell.text).is_none())
            && !self.layout.is_header_stated
        {
            let (word, name) = (self.layout.line_word(), &self.layout.name);
            return Err(Diagnostic::new(
                Code::Ambiguous,
                format!("{word} {} of {name} holds figures, and may be a case and no header", first.line),
            )
            .help(format!(
                "give --header-row 0 if there is no header, or --header-row {} if this is it",
                first.line
            )));
        }
        Ok(columns)
    }

    /// The columns that name an input, and any other that could as well be meant.
    fn candidates(&self, wanted: &Wanted) -> Vec<usize> {
        let units = self.vocabulary.units;
        let naming =
            |heading: &'a Heading| heading.names.iter().find_map(|name| wanted.named_by(name, units));
        // A column that the user gives to another input is that one's.
        let is_mapped = |index: usize| {
            let mut mapped = self
                .vocabulary
                .wanted
                .iter()
                .filter_map(|other| other.mapped.as_deref())
                .filter(|header| !header.is_empty());
            mapped.any(|header| self.called(header).is_ok_and(|columns| columns == [index]))
        };
        let mut named: Vec<_> =
            self.headings().filter_map(|(index, heading)| Some((index, naming(heading)?))).collect();
        // `time_min` is in minutes, unless it stands beside `time` or `time_max`.
        let has_maximum = self
            .headings()
            .any(|(_, heading)| heading.words_around(&wanted.spellings).is_some_and(|rest| rest == ["max"]));
        if has_maximum || named.len() > 1 {
            named.retain(|(index, naming)| {
                !naming.unit.is_some_and(is_minimum)
                    || self.layout.headings[*index].title.contains(['(', '['])
            });
        }
        let mut columns: Vec<usize> = named.iter().map(|(index, _)| *index).collect();
        if let [(index, naming)] = named[..] {
            let heading = &self.layout.headings[index];
            let has_unit = naming.unit.is_some() || !heading.units.is_empty() || heading.group_unit.is_some();
            let others = self.headings().map(|(other, _)| other).filter(|other| *other != index);
            columns.extend(
                others.filter(|other| self.is_rival(wanted, index, has_unit, *other) && !is_mapped(*other)),
            );
            columns.sort_unstable();
        }
        columns
    }

    /// Whether a column that has the input's name among its words could be meant, in place of the one
    /// that has just that name: `CO2 Emissions (g/km)` beside a `CO2` that is a rating.
    fn is_rival(&self, wanted: &Wanted, named: usize, named_has_unit: bool, other: usize) -> bool {
        /// Words that make a column something else than the quantity that it names.
        const QUALIFIERS: [&str; 14] = [
            "min",
            "max",
            "minimum",
            "maximum",
            "limit",
            "target",
            "rating",
            "error",
            "tolerance",
            "deviation",
            "sd",
            "difference",
            "change",
            "unrounded",
        ];
        let (heading, units) = (&self.layout.headings[other], self.vocabulary.units);
        let Some(rest) = heading.words_around(&wanted.spellings) else { return false };
        if heading.names.iter().any(|name| self.vocabulary.input_named(name).is_some()) {
            return false;
        }
        // A program that meets a header twice numbers the second: `co2.1`, `co2_2`.
        if matches!(&rest[..], [number] if number.parse::<u8>().is_ok()) {
            return true;
        }
        let Some(measure) =
            wanted.measure.as_ref().filter(|_| !named_has_unit && wanted.stated_unit.is_none())
        else {
            return false;
        };
        if rest.iter().any(|word| QUALIFIERS.contains(&word.as_str())) {
            return false;
        }
        let is_plausible = |column: usize| {
            sizes::median(self.layout, column, Convention::OPEN)
                .map(|median| measure.is_plausible(&median, &measure.unit))
        };
        match heading::unit_in(&heading.title, &measure.unit, units) {
            Some(unit) => units.typed(unit, &measure.unit).is_some() && is_plausible(other).is_some(),
            None => is_plausible(named) == Some(false) && is_plausible(other) == Some(true),
        }
    }

    /// The column, among these, that someone probably means for an input: one that has its name as
    /// a word, or nearly has its name. One with a fitting unit comes first, and then the shortest.
    pub fn guess(
        layout: &Layout,
        wanted: &Wanted,
        among: &[usize],
        vocabulary: Vocabulary<'_>,
    ) -> Option<usize> {
        let is_near = |index: &usize| {
            let heading = &layout.headings[*index];
            let name = folded(heading::without_unit(&heading.title, vocabulary.units));
            let is_like = |spelling: &String| {
                let (shorter, longer) =
                    if name.len() < spelling.len() { (&name, spelling) } else { (spelling, &name) };
                shorter.len() > 3
                    && (nearest(&name, [spelling]).is_some()
                        || (name.len() < spelling.len()
                            && (longer.starts_with(shorter) || longer.ends_with(shorter))))
            };
            heading.words_around(&wanted.spellings).is_some() || wanted.spellings.iter().any(is_like)
        };
        let lacks_unit = |index: &usize| {
            let Some(measure) = &wanted.measure else { return false };
            let unit = heading::unit_in(&layout.headings[*index].title, &measure.unit, vocabulary.units);
            unit.and_then(|unit| vocabulary.units.typed(unit, &measure.unit)).is_none()
        };
        among
            .iter()
            .copied()
            .filter(is_near)
            .min_by_key(|index| (lacks_unit(index), layout.headings[*index].title.len()))
    }
}
