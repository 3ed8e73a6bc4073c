//! Settles all that does not vary from row to row: programs, columns and results.

use indexmap::IndexSet;

use super::feeds::{Feed, Share};
use super::settings::Setting;
use super::sides::{self, Side};
use super::source::Source;
use super::{Job, advice};
use crate::base::date::Days;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{folded, quoted, series, suggest};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{NodeId, ROOT};
use crate::compile::types::Kind;
use crate::evaluate::prepared::Route;
use crate::evaluate::request::Request;
use crate::read::table::{DateColumn, Inspector, Layout, Matching, Role};
use crate::schema::provision::InputType;

pub struct Plan<'a> {
    pub source: &'a Source<'a>,
    pub job: Job<'a>,
    pub request: Request<'a>,
    pub layout: &'a Layout,
    pub feeds: Vec<Feed>,
    /// By feed: its column and decimal mark, if every cell there has that mark and nothing goes before it.
    pub plain_columns: Vec<Option<(usize, u8)>>,
    pub matching: Matching,
    pub inspector: Inspector<'a>,
    /// None if no column gives the date.
    pub dates: Option<DateColumn>,
    /// The feeds of the inputs that are dates, each with its column.
    pub date_inputs: Vec<(usize, DateColumn)>,
    /// The same for the columns of a table.
    pub column_dates: Vec<(usize, DateColumn)>,
    /// The columns that tell groups apart. With none, each row is a case.
    pub by: Vec<usize>,
    /// How many of them the user named. The rules ask for the others.
    pub named_keys: usize,
    /// The style of a value that an option gives.
    pub plain: Style,
    /// Every fuel that a row can have, after the case of none if that is allowed.
    pub fuels: Vec<Option<&'a str>>,
    /// One, or two that are set against each other.
    pub sides: Vec<Side>,
    pub results: Vec<ResultColumn>,
}

pub struct ResultColumn {
    pub name: String,
    pub is_number: bool,
    pub is_boolean: bool,
    /// Whether a column of units follows it: its unit varies, and otherwise than the next result's.
    pub has_units: bool,
}

impl<'a> Plan<'a> {
    pub fn new(source: &'a Source<'a>) -> Result<Self, Diagnostics> {
        let (job, request, layout) = (source.job, source.request, &source.layout);
        let (feeds, matching) = source.feeds()?;
        let requests = sides::requests(job, &request)?;
        let mut fuels: Vec<Option<&str>> = requests
            .iter()
            .flat_map(|side| side.line.fuel_cases())
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect();
        fuels.sort_by_key(Option::is_some);
        // Sides are called by their versions, if those tell them apart.
        let pins: Vec<Option<&str>> =
            requests.iter().map(|side| side.pinned.map(|version| version.name.as_str())).collect();
        let are_apart = pins.first() != pins.get(1);
        let mut sides = Vec::new();
        for ((side, pin), role) in requests.iter().zip(&pins).zip(["current", "draft"]) {
            let unpinned = if job.against.is_none() && requests.len() > 1 { "by date" } else { role };
            let label = if are_apart { pin.unwrap_or(unpinned) } else { role };
            sides.push(Side::new(label, *side, request.line, &fuels, &feeds)?);
        }
        let date_column =
            feeds.iter().find(|feed| feed.setting == Some(Setting::Date)).and_then(|feed| feed.column);
        let stated_order = request.circumstances.date_order;
        let mut date_inputs = Vec::new();
        for (index, (feed, wanted)) in feeds.iter().zip(&source.needs.wanted).enumerate() {
            if let (None, Role::Date, Some(column)) = (feed.setting, wanted.role, feed.column) {
                date_inputs.push((index, DateColumn::new(layout, column, stated_order)));
            }
        }
        let (column_dates, date_inputs) =
            date_inputs.into_iter().partition(|(index, _)| feeds[*index].share == Share::Column);
        let by = source.key_columns(&matching)?;
        let mut plan = Self {
            column_dates,
            source,
            job,
            request,
            layout,
            inspector: Inspector::new(layout, &matching, source.vocabulary(), &by),
            named_keys: by.len(),
            by,
            dates: date_column.map(|column| DateColumn::new(layout, column, stated_order)),
            date_inputs,
            plain_columns: feeds.iter().map(|feed| feed.plain_column(layout)).collect(),
            feeds,
            matching,
            plain: Style { date_order: stated_order, ..Style::default() },
            fuels,
            sides,
            results: Vec::new(),
        };
        plan.add_keys_of_the_rules();
        plan.choose_results()?;
        plan.check_aliases()?;
        plan.check_columns()?;
        Ok(plan)
    }

    fn add_keys_of_the_rules(&mut self) {
        let columns = self.feeds.iter().filter_map(|feed| feed.column);
        let parting: IndexSet<usize> =
            columns.filter(|column| self.parted_by(*column).is_some() && !self.by.contains(column)).collect();
        self.by.extend(parting);
    }

    /// The input that a column feeds, if its values belong to different cases.
    pub fn parted_by(&self, column: usize) -> Option<&InputSpec> {
        let feeds =
            self.feeds.iter().filter(|feed| feed.share == Share::Column && feed.column == Some(column));
        feeds.filter_map(|feed| self.spec_named(&feed.name)).find(|spec| spec.parts_cases)
    }

    pub fn threads(&self) -> usize {
        const MOST: usize = 64;
        match self.job.batch.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
        .min(MOST)
    }

    /// The table's name, without its folders.
    pub fn file_name(&self) -> &str {
        self.layout.name.rsplit(['/', '\\']).next().unwrap_or(&self.layout.name)
    }

    /// A list or a table's column, as the newest version that has it describes it.
    pub fn spec_named(&self, name: &str) -> Option<&InputSpec> {
        let programs: Vec<_> =
            self.sides.iter().flat_map(|side| side.prepared.routes()).map(|route| &route.program).collect();
        let mut inputs = programs
            .into_iter()
            .rev()
            .flat_map(|program| program.nodes.iter().filter_map(|node| node.input()));
        inputs.find(|spec| spec.name() == name)
    }

    /// A setting's feed, if it has a column or a value.
    pub fn fed(&self, setting: Setting) -> Option<&Feed> {
        self.feeds.iter().find(|feed| feed.setting == Some(setting) && feed.is_fed(None))
    }

    fn rows_may_pin(&self) -> bool {
        self.sides[0].pinned.is_none() && self.fed(Setting::Under).is_some()
    }

    /// The routes that rows can take, each with its fuel, from the newest version.
    fn open_routes(&self) -> Vec<(Option<&'a str>, &Route)> {
        let mut open = Vec::new();
        for side in &self.sides {
            let line = &side.prepared.line;
            for (index, (fuel, own)) in self.fuels.iter().zip(&side.prepared.fuels).enumerate() {
                if self.request.fuel.is_some() && *fuel != self.request.fuel {
                    continue;
                }
                let date = self.request.circumstances.date;
                let mut versions = match (side.pinned, date) {
                    (Some(pinned), _) => vec![pinned],
                    (None, _) if self.rows_may_pin() => (0..line.versions.len()).collect(),
                    (None, Some(date)) => side.prepared.selectable_on(date, index),
                    (None, None) => (0..line.selectable().len()).collect(),
                };
                versions.sort_by_key(|at| (*at >= line.selectable().len(), std::cmp::Reverse(*at)));
                versions.dedup();
                for at in versions {
                    let version = &line.versions[at];
                    let days = date.map_or(version.days(), |date| Days { from: date, until: date });
                    let periods = version.text.position(days.from)..=version.text.position(days.until);
                    open.extend(own.routes[at][periods].iter().rev().flatten().map(|route| (*fuel, route)));
                }
            }
        }
        open
    }

    /// Why no row can be computed, when no route is open.
    fn why_no_route(&self) -> Diagnostics {
        let pinned = self.sides[0].pinned.map(|at| &self.request.line.versions[at]);
        let request = Request { fuel: self.request.fuel.or(self.fuels[0]), pinned, ..self.request };
        match request
            .footing(self.job.case)
            .map_err(Diagnostics::from)
            .and_then(|footing| request.program(footing.edition()))
        {
            Err(faults) => faults,
            Ok(_) => Diagnostic::new(Code::Usage, format!("`{}` has no results", request.procedure)).into(),
        }
    }

    fn choose_results(&mut self) -> Result<(), Diagnostics> {
        let outputs: Vec<_> =
            self.open_routes().into_iter().flat_map(|(_, route)| &route.program.results).collect();
        let all: IndexSet<&str> = outputs.iter().map(|output| output.name.as_str()).collect();
        if all.is_empty() {
            return Err(self.why_no_route());
        }
        let asked = &self.job.batch.results;
        if let Some(name) = asked.iter().find(|name| !all.contains(name.as_str())) {
            let message = format!("`{}` has no result {}", self.request.procedure, quoted(name));
            return Err(Diagnostic::new(Code::UnknownName, message).help(suggest(name, all)).into());
        }
        let names: IndexSet<&str> =
            if asked.is_empty() { all } else { asked.iter().map(String::as_str).collect() };
        let types = |name: &str| -> Vec<_> {
            outputs.iter().filter(|output| output.name == name).map(|output| &output.ty).collect()
        };
        let units =
            |name: &str| -> Vec<Option<&str>> { types(name).into_iter().map(|ty| ty.unit_label()).collect() };
        let mut results = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let own = units(name);
            let shares_next = names.get_index(index + 1).is_some_and(|next| units(next) == own);
            results.push(ResultColumn {
                name: (*name).to_owned(),
                is_number: types(name).iter().all(|ty| ty.unit.is_some() && !ty.list),
                is_boolean: types(name).iter().all(|ty| matches!(ty.kind, Kind::Boolean) && !ty.list),
                has_units: own.iter().any(|unit| *unit != own[0]) && !shares_next,
            });
        }
        for side in &mut self.sides {
            side.prepared.keep_results(results.iter().map(|result| result.name.clone()).collect());
        }
        self.results = results;
        Ok(())
    }

    fn check_aliases(&self) -> Result<(), Diagnostic> {
        let inputs = self.open_routes().into_iter().flat_map(|(_, route)| &route.program.nodes);
        let specs: Vec<&InputSpec> =
            inputs.filter_map(|node| node.input()).filter(|spec| spec.unit.is_none()).collect();
        let is_known = |word: &str| {
            self.fuel_named(word).is_ok() || specs.iter().any(|spec| spec.read(word, &self.plain).is_ok())
        };
        let Some((_, meant)) = self.job.batch.alias.iter().find(|(_, meant)| !is_known(meant)) else {
            return Ok(());
        };
        let choices = specs.iter().flat_map(|spec| &spec.choices).map(|choice| &**choice);
        let words: IndexSet<&str> = self.fuels.iter().flatten().copied().chain(choices).collect();
        let message = format!("an alias cannot mean {}, which the rules do not know either", quoted(meant));
        Err(Diagnostic::new(Code::BadValue, message).help(suggest(meant, words)))
    }

    /// The routes of the fuels that the sample has; or all that are open, if it has none that is known.
    pub fn likely_routes(&self) -> Vec<&Route> {
        let mut typed = IndexSet::new();
        if let Some(feed) = self.fed(Setting::Fuel) {
            typed.extend(
                self.layout
                    .sample
                    .iter()
                    .filter_map(|row| row.lend(|row| feed.text(row, None).map(str::to_owned))),
            );
        }
        let fuels: Vec<Option<&str>> =
            typed.iter().filter_map(|typed| Some(self.fuels[self.fuel_named(typed).ok()?])).collect();
        let routes =
            self.open_routes().into_iter().filter(|(fuel, _)| fuels.is_empty() || fuels.contains(fuel));
        routes.map(|(_, route)| route).collect()
    }

    /// Refuses the batch if, for want of columns, no row of the sample could be computed.
    fn check_columns(&self) -> Result<(), Diagnostic> {
        let by_route: Vec<Vec<&InputSpec>> =
            self.likely_routes().into_iter().map(|route| self.lacking(route)).collect();
        let lacking = match by_route.first() {
            Some(newest) if by_route.iter().all(|specs| !specs.is_empty()) => &newest[..],
            _ => &[],
        };
        if let Some(table) = lacking.iter().find(|spec| spec.kind == InputType::Table) {
            let message = format!(
                "`{}` needs the table `{}`, which does not fit in a row",
                self.request.procedure,
                table.name()
            );
            return Err(Diagnostic::new(Code::Usage, message)
                .help("give --by COLUMN, with the column that tells which rows belong to one case"));
        }
        let needs_date = self.sides[0].pinned.is_none() && !self.rows_may_pin();
        let needs_fuel = self.fuels[0].is_some();
        let settings = [(Setting::Date, needs_date), (Setting::Fuel, needs_fuel)].into_iter();
        let settings = settings.filter(|(setting, is_needed)| *is_needed && self.fed(*setting).is_none());
        let names: Vec<&str> = settings
            .map(|(setting, _)| setting.name())
            .chain(lacking.iter().map(|spec| spec.name()))
            .collect();
        if names.is_empty() { Ok(()) } else { Err(advice::unmatched(self.source, &self.matching, &names)) }
    }

    pub fn unaliased<'w>(&'w self, word: &'w str) -> &'w str {
        let aliases = &self.job.batch.alias;
        aliases.iter().rev().find(|(alias, _)| folded(alias) == folded(word)).map_or(word, |(_, meant)| meant)
    }

    /// A fuel's position in `fuels`.
    pub fn fuel_named(&self, typed: &str) -> Result<usize, Diagnostic> {
        let found = self.sides.iter().find_map(|side| side.prepared.line.fuel(self.unaliased(typed)).ok());
        self.fuels.iter().position(|fuel| fuel.is_some() && *fuel == found).ok_or_else(|| {
            let (known, typed) = (series(self.fuels.iter().flatten(), "and"), typed.trim());
            Diagnostic::new(
                Code::UnknownFuel,
                format!("{} knows no fuel {}", self.request.line.name(), quoted(typed)),
            )
            .help(format!("if it is one of {known}, say which: --alias '{typed}=FUEL'"))
        })
    }

    /// The inputs that every case of a route needs, and that nothing feeds. For groups, a table's columns stand for it.
    fn lacking<'r>(&self, route: &'r Route) -> Vec<&'r InputSpec> {
        let program = &route.program;
        let is_needed = |(id, spec): &(NodeId, &InputSpec)| {
            let node = &program.nodes[*id];
            let groups = &program.scopes[node.scope].alternatives;
            let has_alternative =
                groups.iter().any(|group| group.usual.contains(id) || group.instead.contains(id));
            let always_applies = node.when.is_none() || spec.kind == InputType::Table;
            !spec.optional && spec.default.is_none() && !has_alternative && always_applies
        };
        let mut lacking: Vec<_> = route.unfed().filter(is_needed).collect();
        if !self.by.is_empty() {
            lacking.retain(|(_, spec)| spec.rows.is_none());
            let tables = program.inputs(ROOT).into_iter().filter(is_needed).filter_map(|(_, spec)| spec.rows);
            let is_fed = |spec: &InputSpec| {
                self.feeds
                    .iter()
                    .any(|feed| feed.name == spec.name() && (feed.column.is_some() || !feed.fixed.is_empty()))
            };
            lacking.extend(
                tables
                    .flat_map(|rows| program.inputs(rows))
                    .filter(is_needed)
                    .filter(|(_, spec)| !is_fed(spec)),
            );
        }
        lacking.into_iter().map(|(_, spec)| spec).collect()
    }
}
