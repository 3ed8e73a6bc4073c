//! Settles all that does not vary from row to row: programs, columns and their sources.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::Job;
use super::columns::{self, Feed, SETTINGS};
use crate::amend::{Act, Version};
use crate::base::date::Date;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{folded, quoted, series, suggest, with_unit};
use crate::compile::Rulebook;
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Program, ROOT};
use crate::evaluate::case::Case;
use crate::evaluate::prepared::{Prepared, Source};
use crate::evaluate::request::{Request, version_of};
use crate::read::dates::{self, DateOrder};
use crate::read::numbers::{self, Evidence, Mark, Reading, is_blank};
use crate::read::stream::{Layout, Row};
use crate::schema::provision::InputType;

pub struct Plan<'a> {
    pub job: Job<'a>,
    pub request: Request<'a>,
    pub layout: &'a Layout,
    pub feeds: IndexMap<String, Feed>,
    /// The style of a value that an option gives.
    pub plain: Style,
    pub date_order: Option<DateOrder>,
    /// Every fuel that a row can have; or the one case of none.
    pub fuels: Vec<Option<&'a str>>,
    /// One, or two that are set against each other.
    pub sides: Vec<Side<'a>>,
    pub results: Vec<Output>,
    pub decimal_comma: bool,
    pub remarks: Vec<String>,
}

pub struct Output {
    pub name: String,
    pub is_number: bool,
    /// Whether a column of units follows it: its unit varies, and otherwise than the next result's.
    pub has_units: bool,
}

/// One set of rules, pinned to a version or not.
pub struct Side<'a> {
    pub label: String,
    pub act: &'a Act,
    pub pinned: Option<usize>,
    /// By fuel, then by version.
    pub lanes: Vec<Vec<Result<Lane, Diagnostics>>>,
    /// By fuel: the versions that cover it from the newest, each with its first day.
    pub starts: Vec<Vec<(Date, usize)>>,
    /// The first day on which some amendment is not encoded.
    pub incomplete_from: Option<Date>,
}

/// The way of one fuel's rows through one version.
pub struct Lane {
    pub program: Arc<Program>,
    /// By node: the feed of an input, and the value that is set for this fuel.
    pub sources: Vec<Option<(usize, Option<String>)>>,
    /// By result of the plan: its position among the program's.
    pub results: Vec<Option<usize>>,
    /// Feeds that this version or fuel makes no use of.
    pub unused: Vec<usize>,
    pub prepared: Option<Prepared>,
}

/// The rules and the pinned version of each side.
type Sides<'a> = Vec<(&'a Rulebook, Option<&'a Arc<Version>>)>;

fn sides<'a>(job: Job<'a>, request: &Request<'a>) -> Result<Sides<'a>, Diagnostic> {
    let pin = |book: &'a Rulebook, typed: &str| {
        version_of(book, book.law.procedure(request.procedure)?.0, request.procedure, typed)
    };
    let under: Vec<&str> = job
        .batch
        .under
        .iter()
        .map(String::as_str)
        .chain(job.case.file.under.as_deref().filter(|_| job.batch.under.is_empty()))
        .collect();
    Ok(match (&under[..], job.against) {
        ([], None) => vec![(job.book, None)],
        ([], Some(draft)) => vec![(job.book, None), (draft, None)],
        ([one], None) => vec![(job.book, Some(pin(job.book, one)?))],
        ([one], Some(draft)) => {
            let (own, (act, _)) = (pin(job.book, one)?, draft.law.procedure(request.procedure)?);
            let successors = act
                .versions
                .iter()
                .skip_while(|version| version.name != own.name)
                .skip(1)
                .take_while(|version| request.act.position(&version.name).is_none());
            vec![(job.book, Some(own)), (draft, Some(successors.last().map_or_else(|| pin(draft, one), Ok)?))]
        }
        ([one, two], draft) => vec![
            (job.book, Some(pin(job.book, one)?)),
            (draft.unwrap_or(job.book), Some(pin(draft.unwrap_or(job.book), two)?)),
        ],
        _ => {
            return Err(Diagnostic::new(Code::Usage, "a batch sets at most two versions against each other")
                .help("give `--under` once or twice"));
        }
    })
}

impl<'a> Plan<'a> {
    pub fn new(job: Job<'a>, request: Request<'a>, layout: &'a Layout) -> Result<Self, Diagnostics> {
        let mut remarks = layout.remarks.clone();
        let feeds = columns::feeds(job, &request, layout, &mut remarks)?;
        let chosen = sides(job, &request)?;
        let acts: Vec<&Arc<Act>> = chosen
            .iter()
            .map(|(book, _)| Ok(book.law.procedure(request.procedure)?.0))
            .collect::<Result<_, Diagnostic>>()?;
        let fuels: IndexSet<&str> =
            acts.iter().flat_map(|act| act.fuels.keys()).map(String::as_str).collect();
        let fuels = if fuels.is_empty() { vec![None] } else { fuels.into_iter().map(Some).collect() };
        let cells =
            |column: usize| layout.sample.iter().filter_map(move |row| row.get(column)).map(String::as_str);
        let date_order = job.case.date_order()?.or_else(|| DateOrder::shown_by(cells(feeds["date"].column?)));
        let own =
            feeds.values().map(|feed| feed.style.convention.file).fold(Evidence::default(), Evidence::and);
        let others =
            (0..layout.header.len()).filter(|at| feeds.values().all(|feed| feed.column != Some(*at)));
        let mark = own.mark().or_else(|| Evidence::of(others.flat_map(cells)).mark());
        let mut plan = Self {
            job,
            request,
            layout,
            feeds,
            plain: Style::default(),
            date_order,
            fuels,
            sides: Vec::new(),
            results: Vec::new(),
            decimal_comma: mark == Some(Mark::Comma),
            remarks,
        };
        let names: Vec<Option<&str>> =
            chosen.iter().map(|(_, pinned)| pinned.map(|version| version.name.as_str())).collect();
        for (index, ((book, pinned), act)) in chosen.iter().zip(acts).enumerate() {
            let label =
                names[index].filter(|_| names.first() != names.get(1)).unwrap_or(["current", "draft"][index]);
            plan.sides.push(plan.side(label, Request { book, act, pinned: *pinned, ..request }));
        }
        plan.choose_results()?;
        plan.check_aliases()?;
        plan.check_columns()?;
        Ok(plan)
    }

    fn side(&self, label: &str, request: Request<'a>) -> Side<'a> {
        let act: &Act = request.act;
        let lane = |fuel: Option<&'a str>, version: &Version| {
            let program = Request { fuel, ..request }.program(version)?;
            let mut sources: Vec<Option<(usize, Option<String>)>> = vec![None; program.nodes.len()];
            for (id, spec) in program.inputs(ROOT) {
                sources[id] = self
                    .feeds
                    .get_full(spec.name())
                    .filter(|(.., feed)| feed.is_fed(fuel))
                    .map(|(index, _, feed)| (index, feed.fixed_for(fuel).map(str::to_owned)));
            }
            let is_unused = |(index, (name, feed)): &(usize, (&String, &Feed))| {
                feed.is_fed(fuel)
                    && !SETTINGS.iter().any(|(setting, _)| setting == name)
                    && !sources.iter().flatten().any(|(used, _)| used == index)
            };
            let unused = self.feeds.iter().enumerate().filter(is_unused).map(|(index, _)| index).collect();
            let prepared = Prepared::new(&program, |id| match &sources[id] {
                Some((_, Some(text))) => Source::Fixed(text),
                Some((feed, None)) => self.feeds[*feed]
                    .column
                    .map_or(Source::Nowhere, |column| Source::Column(column, &self.feeds[*feed].style)),
                None => Source::Nowhere,
            });
            Ok(Lane { program, sources, results: Vec::new(), unused, prepared })
        };
        let starts = |fuel: Option<&str>| {
            act.versions
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, version)| version.covers(fuel))
                .map(|(at, version)| (version.accepted.date, at))
                .collect()
        };
        Side {
            label: label.to_owned(),
            act,
            pinned: request.pinned.and_then(|version| act.position(&version.name)),
            lanes: self
                .fuels
                .iter()
                .map(|fuel| act.versions.iter().map(|version| lane(*fuel, version)).collect())
                .collect(),
            starts: self.fuels.iter().map(|fuel| starts(*fuel)).collect(),
            incomplete_from: act.missing_amendments(Date::MAX).map(|(_, day)| day.date).min(),
        }
    }

    /// The lanes that rows can take, each with its fuel.
    fn open_lanes(&self) -> impl Iterator<Item = (Option<&str>, &Lane)> {
        let (fixed_fuel, fixed_date) = (self.request.fuel, self.request.circumstances.date);
        self.sides.iter().flat_map(move |side| {
            let by_fuel = self
                .fuels
                .iter()
                .zip(&side.lanes)
                .filter(move |(fuel, _)| fixed_fuel.is_none() || **fuel == fixed_fuel);
            by_fuel.flat_map(move |(fuel, lanes)| {
                let is_open = move |at: usize| {
                    side.pinned.map_or_else(
                        || fixed_date.is_none_or(|date| side.act.selected(date, *fuel) == Some(at)),
                        |pinned| pinned == at,
                    )
                };
                lanes
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(move |(at, _)| is_open(*at))
                    .filter_map(|(_, lane)| Some((*fuel, lane.as_ref().ok()?)))
            })
        })
    }

    fn choose_results(&mut self) -> Result<(), Diagnostics> {
        let outputs = || self.open_lanes().flat_map(|(_, lane)| &lane.program.results);
        let all: IndexSet<&str> = outputs().map(|output| output.name.as_str()).collect();
        if all.is_empty() {
            let request = Request {
                fuel: self.request.fuel.or(self.fuels[0]),
                pinned: self.sides[0].pinned.map(|at| &self.request.act.versions[at]),
                ..self.request
            };
            return Err(request
                .version()
                .map_err(Diagnostics::from)
                .and_then(|version| request.program(version))
                .err()
                .unwrap_or_default());
        }
        let asked = &self.job.batch.results;
        if let Some(name) = asked.iter().find(|name| !all.contains(name.as_str())) {
            return Err(Diagnostic::new(
                Code::UnknownName,
                format!("`{}` has no result {}", self.request.procedure, quoted(name)),
            )
            .help(suggest(name, all))
            .into());
        }
        let names: IndexSet<&str> =
            if asked.is_empty() { all } else { asked.iter().map(String::as_str).collect() };
        let units = |name: &str| -> Vec<Option<&str>> {
            outputs().filter(|output| output.name == name).map(|output| output.ty.unit_label()).collect()
        };
        let output = |(index, name): (usize, &&str)| {
            let own = units(name);
            let has_units = own.iter().any(|unit| *unit != own[0])
                && names.get_index(index + 1).is_none_or(|next| units(next) != own);
            let is_number = outputs()
                .filter(|output| output.name == *name)
                .all(|output| output.ty.unit.is_some() && !output.ty.list);
            Output { name: (*name).to_owned(), is_number, has_units }
        };
        self.results = names.iter().enumerate().map(output).collect();
        for lane in self.sides.iter_mut().flat_map(|side| &mut side.lanes).flatten().flatten() {
            lane.results = self
                .results
                .iter()
                .map(|wanted| lane.program.results.iter().position(|output| output.name == wanted.name))
                .collect();
        }
        Ok(())
    }

    fn check_aliases(&self) -> Result<(), Diagnostic> {
        let specs = || {
            self.open_lanes()
                .flat_map(|(_, lane)| lane.program.inputs(ROOT))
                .map(|(_, spec)| spec)
                .filter(|spec| spec.unit.is_none())
        };
        let is_known = |word: &str| {
            self.fuel_named(word).is_ok() || specs().any(|spec| spec.read(word, &self.plain).is_ok())
        };
        self.job.batch.alias.iter().find(|(_, meant)| !is_known(meant)).map_or(Ok(()), |(_, meant)| {
            let words = self
                .fuels
                .iter()
                .flatten()
                .copied()
                .chain(specs().flat_map(|spec| &spec.choices).map(|choice| &**choice));
            Err(Diagnostic::new(
                Code::BadValue,
                format!("an alias cannot mean {}, which the rules do not know either", quoted(meant)),
            )
            .help(suggest(meant, words.collect::<IndexSet<_>>())))
        })
    }

    /// The inputs that a lane needs in every row and has no source for.
    pub fn lacking<'l>(&self, lane: &'l Lane) -> Vec<&'l InputSpec> {
        let program = &lane.program;
        let has_alternative = |id: &usize| {
            program.scopes[ROOT]
                .alternatives
                .iter()
                .any(|group| group.usual.contains(id) || group.instead.contains(id))
        };
        let always = program.inputs(ROOT).into_iter().filter(|(id, spec)| {
            !spec.optional
                && spec.default.is_none()
                && !has_alternative(id)
                && (program.nodes[*id].when.is_none() || spec.kind == InputType::Table)
        });
        always.filter(|(id, _)| lane.sources[*id].is_none()).map(|(_, spec)| spec).collect()
    }

    /// Refuses the batch if, for want of columns, no row of the sample could be computed.
    fn check_columns(&self) -> Result<(), Diagnostic> {
        let in_sample: IndexSet<Option<&str>> = self
            .layout
            .sample
            .iter()
            .filter_map(|row| {
                let cells: Vec<&str> = row.iter().map(String::as_str).collect();
                Some(self.fuels[self.fuel_named(self.setting("fuel", &cells)?).ok()?])
            })
            .collect();
        let lanes = self.open_lanes().filter(|(fuel, _)| in_sample.is_empty() || in_sample.contains(fuel));
        let lacking: Vec<Vec<&InputSpec>> = lanes.map(|(_, lane)| self.lacking(lane)).collect();
        let lacking = lacking
            .first()
            .filter(|_| lacking.iter().all(|specs| !specs.is_empty()))
            .cloned()
            .unwrap_or_default();
        if let Some(table) = lacking.iter().find(|spec| spec.kind == InputType::Table) {
            let message = format!(
                "`{}` needs the table `{}`, which does not fit in a row",
                self.request.procedure,
                table.name()
            );
            return Err(Diagnostic::new(Code::Usage, message).help("run each case with `acquis run`"));
        }
        let is_needed = |name: &str| {
            name == "fuel" || (name == "date" && self.sides.iter().any(|side| side.pinned.is_none()))
        };
        let settings = SETTINGS.iter().filter(|(name, _)| {
            is_needed(name) && self.feeds.get(*name).is_some_and(|feed| !feed.is_fed(None))
        });
        let settings: Vec<(&str, Vec<String>)> =
            settings.map(|(name, _)| (*name, vec![(*name).to_owned()])).collect();
        let names: Vec<(&str, &[String])> = settings
            .iter()
            .map(|(name, headers)| (*name, &headers[..]))
            .chain(lacking.iter().map(|spec| (spec.name(), &spec.headers[..])))
            .collect();
        if names.is_empty() { Ok(()) } else { Err(columns::unmatched(self.layout, &names)) }
    }

    pub fn setting<'c>(&'c self, name: &str, cells: &[&'c str]) -> Option<&'c str> {
        let feed = self.feeds.get(name)?;
        feed.fixed_for(None).or_else(|| feed.text(cells).map(|(text, _)| text))
    }

    pub fn unaliased<'w>(&'w self, word: &'w str) -> &'w str {
        let aliases = &self.job.batch.alias;
        aliases.iter().rev().find(|(alias, _)| folded(alias) == folded(word)).map_or(word, |(_, meant)| meant)
    }

    /// A fuel's position in `fuels`.
    pub fn fuel_named(&self, typed: &str) -> Result<usize, Diagnostic> {
        let found = self.sides.iter().find_map(|side| side.act.fuel(self.unaliased(typed)).ok());
        self.fuels.iter().position(|fuel| fuel.is_some() && *fuel == found).ok_or_else(|| {
            let help = format!(
                "if it is one of {}, say which: --alias '{}=FUEL'",
                series(self.fuels.iter().flatten(), "and"),
                typed.trim()
            );
            Diagnostic::new(
                Code::UnknownFuel,
                format!("{} knows no fuel {}", self.request.act.name, quoted(typed.trim())),
            )
            .help(help)
        })
    }

    /// What is wrong with a row as a row.
    #[inline]
    pub fn row_fault(&self, row: &Row<'_>) -> Option<Diagnostic> {
        let surplus = row
            .cells
            .get(self.layout.header.len()..)
            .filter(|surplus| row.fault.is_none() && surplus.iter().any(|cell| !cell.trim().is_empty()));
        let fault = |surplus: &[&str]| {
            Diagnostic::new(
                Code::BadInput,
                format!(
                    "this row has more cells than the header; those left over are: {}",
                    surplus.join(" | ")
                ),
            )
            .help("a cell that holds the separator, as a decimal comma may, needs quotes around it")
        };
        surplus.map(fault).or_else(|| row.fault.clone())
    }

    /// A row as a case that stands alone: what its column settled is written into each value.
    pub fn case_of(&self, row: &Row<'_>, number: usize) -> Result<Case, Diagnostic> {
        if let Some(fault) = self.row_fault(row) {
            return Err(fault);
        }
        let fuel = self
            .setting("fuel", row.cells)
            .map(|typed| self.fuel_named(typed))
            .transpose()?
            .and_then(|at| self.fuels[at]);
        let date = self
            .setting("date", row.cells)
            .map(|typed| dates::read(typed, self.date_order))
            .transpose()?
            .map(|date| date.to_string());
        let under = self.sides[0].pinned.map(|at| self.sides[0].act.versions[at].name.as_str());
        let title =
            format!("Row {number} of {}", self.layout.name.rsplit(['/', '\\']).next().unwrap_or_default());
        let settings = [
            ("title", Some(title.as_str())),
            ("date", date.as_deref()),
            ("fuel", fuel),
            ("under", under),
            ("purpose", self.setting("purpose", row.cells)),
        ];
        let mut case =
            settings.into_iter().fold(self.job.case.clone(), |case, (key, value)| case.with(key, value));
        let has_commas = self.feeds.values().any(|feed| feed.style.convention.file.commas);
        for (name, feed) in
            self.feeds.iter().filter(|(name, _)| !SETTINGS.iter().any(|(setting, _)| setting == name))
        {
            let Some((text, is_cell)) =
                feed.fixed_for(fuel).map(|text| (text, false)).or_else(|| feed.text(row.cells))
            else {
                continue;
            };
            case = case.with_input(
                name,
                &standing_alone(
                    self.unaliased(text),
                    if is_cell { &feed.style } else { &self.plain },
                    has_commas,
                ),
            );
        }
        Ok(case)
    }
}

impl Feed {
    /// A row's text for this input, and whether it is the cell's own.
    #[inline(always)]
    pub fn text<'c>(&'c self, cells: &[&'c str]) -> Option<(&'c str, bool)> {
        match cells.get(self.column?) {
            Some(cell) if !is_blank(cell) => Some((cell, true)),
            _ => self.if_blank.as_deref().map(|value| (value, false)),
        }
    }
}

fn standing_alone(text: &str, style: &Style, has_commas: bool) -> String {
    let one = |text: &str| {
        let Ok(typed) = numbers::read(text) else { return text.to_owned() };
        let unit = Some(typed.unit).filter(|unit| !unit.is_empty()).or_else(|| style.unit.as_ref()?.label());
        match typed.reading {
            Reading::Either { mark, grouped, .. } if style.convention.is_decimal(mark) == Some(false) => {
                with_unit(grouped, unit)
            }
            Reading::Either { mark, decimal, .. }
                if style.convention.is_decimal(mark) == Some(true) && (has_commas || mark == Mark::Comma) =>
            {
                with_unit(decimal.fixed(4), unit)
            }
            _ => with_unit(text.trim().strip_suffix(typed.unit).unwrap_or(text).trim_end(), unit),
        }
    };
    text.split(';').map(one).collect::<Vec<_>>().join("; ")
}
