//! A batch's table, opened: its layout, and the column of each input.

use std::io::Read;
use std::sync::Arc;

use serde::Serialize;

use super::feeds::{Feed, Needs, Share};
use super::settings::Setting;
use super::{Job, advice};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{nearest, quoted, series};
use crate::compile::input::Styles;
use crate::evaluate::circumstances::Reading;
use crate::evaluate::request::Request;
use crate::read::datum::{Rows, UNREADABLE};
use crate::read::numbers::is_blank;
use crate::read::table::{
    self, Chunks, Layout, Matching, Puzzle, Remedy, Search, TableOptions, Vocabulary, Wanted,
};

/// An input, or a key of a case such as its date, with the column that it would be taken from.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// Its name.
    pub name: String,
    /// What it is.
    pub title: String,
    /// Its own unit.
    pub unit: Option<String>,
    /// The column whose header names it, from 1.
    pub column: Option<usize>,
    /// Otherwise a column whose header comes near, or the first of several that name it.
    pub guess: Option<usize>,
}

pub struct Source<'a> {
    pub job: Job<'a>,
    pub request: Request<'a>,
    pub needs: Needs,
    pub layout: Layout,
    pub options: TableOptions,
}

impl<'a> Source<'a> {
    pub fn open<'r>(job: Job<'a>, input: impl Read + Send + 'r) -> Result<(Self, Chunks<'r>), Diagnostics> {
        Self::opened_by(job, |options, vocabulary| table::open(job.name, input, options, vocabulary))
    }

    pub fn of_held(job: Job<'a>, rows: Arc<dyn Rows>) -> Result<(Self, Chunks<'static>), Diagnostics> {
        Self::opened_by(job, |options, _| table::open_held(job.name, rows, options, job.batch.by.is_empty()))
    }

    fn opened_by<'r>(
        job: Job<'a>,
        open: impl FnOnce(&TableOptions, Vocabulary<'_>) -> Result<(Layout, Chunks<'r>), Diagnostic>,
    ) -> Result<(Self, Chunks<'r>), Diagnostics> {
        let request = Request::partial(job.book, job.case)?;
        let needs = Needs::new(job, &request)?;
        let mut options = job.case.table_options.clone();
        options.sheet = job.batch.sheet.clone().or(options.sheet);
        let vocabulary = Vocabulary { wanted: &needs.wanted, units: &job.book.law.units };
        let (layout, chunks) = open(&options, vocabulary)?;
        let mut source = Self { job, request, needs, layout, options };
        for position in source.false_friends()? {
            source.needs.wanted[position].mapped = Some(String::new());
        }
        Ok((source, chunks))
    }

    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { wanted: &self.needs.wanted, units: &self.job.book.law.units }
    }

    /// The settings whose name heads a column of something else: a meter's `Reading`, a test's `Procedure`.
    fn false_friends(&self) -> Result<Vec<usize>, Diagnostic> {
        let search = Search::new(&self.layout, &self.options, self.vocabulary())?;
        let mut found = Vec::new();
        for (position, (feed, wanted)) in self.needs.feeds.iter().zip(&self.needs.wanted).enumerate() {
            let is_own_word: &dyn Fn(&str) -> bool = match feed.setting {
                Some(Setting::Reading) => &|text| nearest(text, Reading::ALL.map(Reading::name)).is_some(),
                Some(Setting::Procedure) => &|text| self.job.book.law.procedure(text).is_ok(),
                _ => continue,
            };
            let columns = match search.column_of(wanted) {
                Ok(column) => Vec::from_iter(column),
                Err(Puzzle { remedy: Some(Remedy::Choose { columns, .. }), .. }) => columns,
                Err(_) => continue,
            };
            let cells =
                columns.iter().flat_map(|column| self.layout.sample.iter().map(|row| row.cell(*column).text));
            let texts: indexmap::IndexSet<&str> = cells.filter(|text| !is_blank(text)).collect();
            if wanted.mapped.is_none()
                && !texts.is_empty()
                && texts.iter().all(|text| !is_own_word(text.trim()))
            {
                found.push(position);
            }
        }
        Ok(found)
    }

    /// Each feed with its column, and the matching that found them.
    pub fn feeds(&self) -> Result<(Vec<Feed>, Matching), Diagnostics> {
        let matching = Matching::new(&self.layout, &self.options, self.vocabulary())
            .map_err(|puzzles| puzzles.into_iter().map(advice::with_remedy).collect::<Diagnostics>())?;
        let mut feeds = self.needs.feeds.clone();
        for ((feed, wanted), column) in feeds.iter_mut().zip(&self.needs.wanted).zip(&matching.columns) {
            if let Some(column) = column.as_ref().filter(|_| !wanted.is_set) {
                (feed.column, feed.styles) = (Some(column.index), Styles::new(column));
            }
        }
        self.check_options_have_columns(&matching)?;
        Ok((feeds, matching))
    }

    /// The columns that a user means by a header.
    pub fn columns_called(&self, typed: &str) -> Result<Vec<usize>, Diagnostic> {
        Search::new(&self.layout, &self.options, self.vocabulary())?.called(typed)
    }

    /// The columns that tell the groups apart. Each is named by its header, or by the input that it feeds.
    pub fn key_columns(&self, matching: &Matching) -> Result<Vec<usize>, Diagnostic> {
        let mut keys = Vec::new();
        for typed in &self.job.batch.by {
            let fed =
                self.needs.feeds.iter().zip(&matching.columns).find(|(feed, _)| feed.name == typed.trim());
            let fed = fed.and_then(|(_, column)| Some(vec![column.as_ref()?.index]));
            match self.columns_called(typed).or_else(|fault| fed.ok_or(fault))?[..] {
                [column] if keys.contains(&column) => {}
                [column] if let Some(cell) = self.unreadable_in(column) => {
                    let message =
                        format!("the column {} has {cell}, which cannot tell groups apart", quoted(typed));
                    return Err(Diagnostic::new(Code::BadInput, message).help("turn it into text"));
                }
                [column] => keys.push(column),
                ref several => {
                    let flags = series(several.iter().map(|column| format!("--by '#{}'", column + 1)), "or");
                    let fault = Diagnostic::new(
                        Code::Ambiguous,
                        format!("several columns are called {}", quoted(typed)),
                    );
                    return Err(fault.help(format!("choose one by its number: {flags}")));
                }
            }
        }
        Ok(keys)
    }

    fn unreadable_in(&self, column: usize) -> Option<&str> {
        self.layout.sample.iter().map(|row| row.cell(column).text).find(|text| text.starts_with(UNREADABLE))
    }

    /// A unit, or a value for empty cells, is no use without a column.
    fn check_options_have_columns(&self, matching: &Matching) -> Result<(), Diagnostic> {
        let all = self.needs.feeds.iter().zip(&self.needs.wanted).zip(&matching.columns);
        let unmatched: Vec<(&Feed, &Wanted)> =
            all.filter(|(_, column)| column.is_none()).map(|(need, _)| need).collect();
        let expects_column =
            |(feed, wanted): &(&Feed, &Wanted)| feed.if_blank.is_some() || wanted.stated_unit.is_some();
        if !unmatched.iter().any(expects_column) {
            return Ok(());
        }
        if let Some((feed, _)) = unmatched.iter().find(|need| expects_column(need) && need.1.is_set) {
            let message =
                format!("`{}` is set for all rows, so it has no column to give a unit or to fill", feed.name);
            return Err(
                Diagnostic::new(Code::Usage, message).help("put any unit after the value that is set")
            );
        }
        // The others that have a likely column are named too, so that one run gives all the advice.
        let is_likely = |(feed, wanted): &(&Feed, &Wanted)| {
            feed.setting.is_none()
                && feed.fixed.is_empty()
                && !wanted.is_optional
                && self.guess(matching, wanted).is_some()
        };
        let named = unmatched.iter().filter(|need| expects_column(need) || is_likely(need));
        Err(advice::unmatched(self, matching, &named.map(|(feed, _)| feed.name.as_str()).collect::<Vec<_>>()))
    }

    /// The spare column that is probably meant for an input.
    pub fn guess(&self, matching: &Matching, wanted: &Wanted) -> Option<usize> {
        Search::guess(&self.layout, wanted, &matching.spare(&self.layout), self.vocabulary())
    }

    /// What the headers alone say, for a user to confirm.
    pub fn proposal(&self) -> Result<Vec<Match>, Diagnostic> {
        let search = Search::new(&self.layout, &self.options, self.vocabulary())?;
        let mut matches = Vec::new();
        for (feed, wanted) in self.needs.feeds.iter().zip(&self.needs.wanted) {
            if matches!(feed.share, Share::Table(_)) {
                continue;
            }
            let mapped = wanted
                .mapped
                .clone()
                .filter(|_| self.job.batch.map.iter().all(|(name, _)| *name != feed.name));
            let (column, guess) = match search.column_of(&Wanted { mapped, ..wanted.clone() }) {
                Ok(column) => (column, None),
                Err(Puzzle { remedy: Some(Remedy::Choose { columns, .. }), .. }) => {
                    (None, columns.first().copied())
                }
                Err(puzzle) => return Err(puzzle.fault),
            };
            let is_rare = matches!(
                feed.setting,
                Some(Setting::Under | Setting::Reading | Setting::DateOrder | Setting::Procedure)
            );
            if !is_rare || column.or(guess).is_some() {
                let unit =
                    wanted.measure.as_ref().and_then(|measure| measure.unit.label()).map(str::to_owned);
                let [column, guess] = [column, guess].map(|index| index.map(|index| index + 1));
                matches.push((
                    wanted,
                    Match { name: feed.name.clone(), title: feed.title.clone(), unit, column, guess },
                ));
            }
        }
        let is_spare = |index: &usize| {
            !search.is_ignored(*index) && matches.iter().all(|(_, found)| found.column != Some(index + 1))
        };
        let spare: Vec<usize> = (0..self.layout.headings.len()).filter(is_spare).collect();
        for (wanted, found) in matches.iter_mut().filter(|(_, found)| found.column.or(found.guess).is_none())
        {
            found.guess =
                Search::guess(&self.layout, wanted, &spare, self.vocabulary()).map(|index| index + 1);
        }
        Ok(matches.into_iter().map(|(_, found)| found).collect())
    }
}
