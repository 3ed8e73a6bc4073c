//! Where the values of each input and setting come from: a column, or the batch's options.

use std::sync::Arc;

use super::Job;
use super::settings::Setting;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::folded;
use crate::compile::input::{InputSpec, Style, Styles};
use crate::compile::program::{Program, ROOT};
use crate::evaluate::request::Request;
use crate::read::numbers::is_blank;
use crate::read::table::{Cell, Drift, Layout, Row, Syntax, Wanted};
use crate::schema::provision::InputType;

#[derive(Clone)]
pub struct Feed {
    pub name: String,
    pub title: String,
    /// None for an input.
    pub setting: Option<Setting>,
    pub share: Share,
    /// None if a value is set for all rows.
    pub column: Option<usize>,
    pub styles: Styles,
    /// Values for all rows, or for those of one fuel. They go before the column.
    pub fixed: Vec<(Option<String>, String)>,
    pub if_blank: Option<String>,
}

/// How much of a case's input one row gives.
#[derive(Clone, PartialEq, Eq)]
pub enum Share {
    Whole,
    /// In a batch of groups: one value of a list.
    List,
    /// In a batch of groups: one cell of a table's column.
    Column,
    /// None of its own. It is the table that these feeds are the columns of.
    Table(Vec<usize>),
}

impl Feed {
    fn new(name: &str, title: &str, setting: Option<Setting>) -> Self {
        Self {
            name: name.to_owned(),
            title: title.to_owned(),
            setting,
            share: Share::Whole,
            column: None,
            styles: Styles::default(),
            fixed: Vec::new(),
            if_blank: None,
        }
    }

    #[inline(always)]
    pub fn fixed_for(&self, fuel: Option<&str>) -> Option<&str> {
        if self.fixed.is_empty() {
            return None;
        }
        let of = |wanted: Option<&str>| self.fixed.iter().rev().find(|(own, _)| own.as_deref() == wanted);
        of(fuel).or_else(|| of(None)).map(|(_, value)| value.as_str())
    }

    /// Whether it gives the procedure one of its own inputs. `feeds` are all of them.
    pub fn is_offered(&self, fuel: Option<&str>, feeds: &[Self]) -> bool {
        match &self.share {
            Share::Whole | Share::List => self.setting.is_none() && self.is_fed(fuel),
            Share::Column => false,
            Share::Table(columns) => columns.iter().any(|column| feeds[*column].column.is_some()),
        }
    }

    pub fn plain_column(&self, layout: &Layout) -> Option<(usize, u8)> {
        let mark = self.styles.text.plain_mark();
        let mark = match layout.syntax {
            Syntax::Delimited(_) => mark,
            // Elsewhere a cell may be stored as a number, which has a point.
            _ => mark.filter(|mark| *mark == b'.'),
        };
        self.column.zip(mark).filter(|_| self.fixed.is_empty())
    }

    pub fn is_fed(&self, fuel: Option<&str>) -> bool {
        self.column.is_some() || self.fixed_for(fuel).is_some()
    }

    /// A row's cell, unless it is blank.
    #[inline(always)]
    pub fn cell<'c>(&self, row: &Row<'c>) -> Option<Cell<'c>> {
        Some(row.cell(self.column?)).filter(|cell| !is_blank(cell.text))
    }

    /// A row's value, wherever it comes from.
    #[inline(always)]
    pub fn text<'c>(&'c self, row: &Row<'c>, fuel: Option<&str>) -> Option<&'c str> {
        self.fixed_for(fuel).or_else(|| self.cell(row).map(|cell| cell.text)).or(self.if_blank.as_deref())
    }

    /// The same, with the style of its cell if it comes from one.
    #[inline(always)]
    pub fn styled<'c>(
        &'c self,
        row: &Row<'c>,
        fuel: Option<&str>,
        drift: &Drift,
    ) -> Option<(&'c str, Option<&'c Style>)> {
        match self.cell(row) {
            Some(cell) if self.fixed_for(fuel).is_none() => {
                Some((cell.text, Some(self.styles.of(cell, drift))))
            }
            _ => Some((self.text(row, fuel)?, None)),
        }
    }
}

/// All that can be fed, before the table is looked at. The two lists are in one order.
pub struct Needs {
    pub feeds: Vec<Feed>,
    pub wanted: Vec<Wanted>,
}

impl Needs {
    pub fn new(job: Job<'_>, request: &Request<'_>) -> Result<Self, Diagnostics> {
        let programs = programs(job, request);
        let mut specs: Vec<&InputSpec> =
            programs.iter().rev().flat_map(|program| program.inputs(ROOT)).map(|(_, spec)| spec).collect();
        let mut needs = Self { feeds: Vec::new(), wanted: Vec::new() };
        let is_grouped = !job.batch.by.is_empty();
        // A table of several years keeps its column.
        let mut inputs = programs.iter().flat_map(|program| &program.nodes).filter_map(|node| node.input());
        let has_years = is_grouped && inputs.any(|spec| spec.name() == "year");
        for setting in Setting::ALL {
            // An input of the rules keeps its name.
            let is_taken = specs.iter().any(|spec| spec.name() == setting.name());
            if !is_taken && (setting != Setting::Fuel || !request.line.fuels.is_empty()) {
                needs.feeds.push(Feed::new(setting.name(), setting.title(), Some(setting)));
                needs.wanted.push(setting.wanted(request.line.by_calendar_year() && !has_years));
            }
        }
        if is_grouped {
            needs.add_tables(&programs, &mut specs);
        }
        for spec in specs.iter().filter(|spec| spec.kind != InputType::Table) {
            needs.add(
                spec,
                if is_grouped && spec.kind == InputType::List { Share::List } else { Share::Whole },
            );
        }
        if is_grouped && needs.feeds.iter().all(|feed| feed.share == Share::Whole) {
            let message = format!(
                "`{}` takes no table and no list, so each row is a case of its own",
                request.procedure
            );
            return Err(Diagnostic::new(Code::Usage, message).help("leave out --by").into());
        }
        needs.take_settings(job);
        needs.take_options(job, request)?;
        let faults: Diagnostics =
            needs.feeds.iter().flat_map(|feed| check_values(job, feed, &specs)).collect();
        if faults.is_empty() { Ok(needs) } else { Err(faults) }
    }

    /// Gives the position of an input's feed. It is described as the first version that is added has it, which is the newest.
    fn add(&mut self, spec: &InputSpec, share: Share) -> usize {
        self.feeds.iter().position(|feed| feed.name == spec.name() && feed.setting.is_none()).unwrap_or_else(
            || {
                // No column holds a whole table.
                let mapped = matches!(share, Share::Table(_)).then(String::new);
                self.wanted.push(Wanted { mapped, ..spec.wanted() });
                self.feeds.push(Feed { share, ..Feed::new(spec.name(), spec.wording.title.as_str(), None) });
                self.feeds.len() - 1
            },
        )
    }

    /// Adds each table and its columns, whose inputs join `specs`.
    fn add_tables<'p>(&mut self, programs: &'p [Arc<Program>], specs: &mut Vec<&'p InputSpec>) {
        for program in programs.iter().rev() {
            for (spec, rows) in
                program.inputs(ROOT).into_iter().filter_map(|(_, spec)| Some((spec, spec.rows?)))
            {
                let table = self.add(spec, Share::Table(Vec::new()));
                for (_, column) in
                    program.inputs(rows).into_iter().filter(|(_, column)| column.rows.is_none())
                {
                    let feed = self.add(column, Share::Column);
                    specs.push(column);
                    if let Share::Table(columns) = &mut self.feeds[table].share
                        && !columns.contains(&feed)
                    {
                        columns.push(feed);
                    }
                }
            }
        }
    }

    /// The settings that the shared case gives. A column may contradict its procedure and its day of knowledge, so they are left out.
    fn take_settings(&mut self, job: Job<'_>) {
        let file = &job.case.file;
        for feed in &mut self.feeds {
            let value = match feed.setting {
                Some(Setting::Date) => file.date.as_deref(),
                Some(Setting::Fuel) => file.fuel.as_deref(),
                Some(Setting::Purpose) => file.purpose.as_deref(),
                Some(Setting::Under) => job.batch.pin(0).or(file.under.as_deref()),
                Some(Setting::Reading) => file.reading.as_deref(),
                Some(Setting::DateOrder) => file.date_order.as_deref(),
                Some(Setting::Procedure | Setting::AsKnownOn) | None => None,
            };
            feed.fixed.extend(value.map(|value| (None, value.to_owned())));
        }
    }

    fn take_options(&mut self, job: Job<'_>, request: &Request<'_>) -> Result<(), Diagnostic> {
        let names: Vec<String> = self.feeds.iter().map(|feed| feed.name.clone()).collect();
        let tables: Vec<bool> = self.feeds.iter().map(|feed| matches!(feed.share, Share::Table(_))).collect();
        let position = |name: &str| match names.iter().position(|own| own == name) {
            Some(at) if tables[at] => Err(Diagnostic::new(
                Code::Usage,
                format!("`{name}` is the table that each group's rows make"),
            )
            .help("name one of its columns")),
            Some(at) => Ok(at),
            None => Err(crate::evaluate::input_names::unknown_input(request.procedure, name, &names)),
        };
        let shared =
            job.case.file.inputs.iter().filter_map(|(name, value)| Some((name.as_str(), value.as_str()?)));
        for (key, value) in
            shared.chain(job.batch.set.iter().map(|(key, value)| (key.as_str(), value.as_str())))
        {
            let (fuel, name) = key.split_once(':').map_or((None, key), |(fuel, name)| (Some(fuel), name));
            let feed = &mut self.feeds[position(name)?];
            if fuel.is_some() && feed.setting.is_some() {
                return Err(Diagnostic::new(Code::Usage, format!("`{name}` cannot be set for one fuel"))
                    .help("set it for all rows, or give it a column"));
            }
            let fuel = fuel.map(|fuel| request.line.fuel(fuel)).transpose()?;
            feed.fixed.push((fuel.map(str::to_owned), value.to_owned()));
        }
        for (name, value) in &job.batch.if_blank {
            self.feeds[position(name)?].if_blank = Some(value.clone());
        }
        for (name, header) in &job.batch.map {
            self.wanted[position(name)?].mapped = Some(header.clone());
        }
        for (name, unit) in &job.batch.unit {
            self.wanted[position(name)?].stated_unit = Some(unit.clone());
        }
        for (feed, wanted) in self.feeds.iter().zip(&mut self.wanted) {
            wanted.is_set = feed.fixed_for(None).is_some();
        }
        Ok(())
    }
}

/// The procedure's programs, under every version of the rules and of the draft.
fn programs(job: Job<'_>, request: &Request<'_>) -> Vec<Arc<Program>> {
    let mut programs = Vec::new();
    for book in [job.book].into_iter().chain(job.against) {
        let book = book.as_known_on(request.known_on);
        let named = job.batch.under.iter().filter_map(|typed| book.law.version(typed).ok());
        let pinned: Vec<&str> = named.chain(request.pinned).map(|version| version.name.as_str()).collect();
        if let Ok((line, _)) = book.law.procedure(request.procedure) {
            programs.extend(book.all_programs(line, request.procedure, &pinned));
        }
    }
    programs
}

/// Refuses each value of the options that no version would take.
fn check_values(job: Job<'_>, feed: &Feed, specs: &[&InputSpec]) -> Diagnostics {
    let own: Vec<_> =
        specs.iter().filter(|spec| spec.name() == feed.name && spec.kind != InputType::List).collect();
    let is_alias = |value: &str| job.batch.alias.iter().any(|(word, _)| folded(word) == folded(value));
    let mut faults = Vec::new();
    for value in
        feed.fixed.iter().map(|(_, value)| value).chain(&feed.if_blank).filter(|value| !is_alias(value))
    {
        let refusals: Option<Diagnostics> =
            own.iter().map(|spec| spec.read(value, &Style::default()).err()).collect();
        faults.extend(refusals.into_iter().flatten().take(1).map(|fault| fault.field(&feed.name)));
    }
    faults
}
