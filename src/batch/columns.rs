//! Matches a table's columns to inputs, and works out how each column is written.

use std::io::Read;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::{Job, scale};
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::words::{folded, nearest, quoted, series};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::{Program, ROOT};
use crate::evaluate::request::Request;
use crate::read::layout::{header_matches, name_and_unit};
use crate::read::numbers::{Convention, Evidence, is_blank};
use crate::read::stream::{self, Chunks, Layout, Vocabulary};
use crate::schema::provision::InputType;

/// What a row can give besides inputs, with the headers that each is known by.
pub const SETTINGS: [(&str, &[&str]); 3] =
    [("date", &["date", "testdate"]), ("fuel", &["fuel", "fueltype"]), ("purpose", &["purpose"])];

/// An input, or the date, fuel or purpose, with the column that it would be taken from.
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
    /// Otherwise a column whose header comes near.
    pub guess: Option<usize>,
}

/// Where one input's values come from.
#[derive(Default)]
pub struct Feed {
    pub column: Option<usize>,
    pub style: Style,
    /// Values for all rows, or for those of one fuel. They go before the column.
    pub fixed: Vec<(Option<String>, String)>,
    pub if_blank: Option<String>,
}

impl Feed {
    pub fn fixed_for(&self, fuel: Option<&str>) -> Option<&str> {
        let of = |wanted: Option<&str>| self.fixed.iter().rev().find(|(own, _)| own.as_deref() == wanted);
        of(fuel).or_else(|| of(None)).map(|(_, value)| value.as_str())
    }

    pub fn is_fed(&self, fuel: Option<&str>) -> bool {
        self.column.is_some() || self.fixed_for(fuel).is_some()
    }
}

/// The procedure's programs, under every version of the rules and of the draft.
pub fn programs(job: Job<'_>, request: &Request<'_>) -> Vec<Arc<Program>> {
    let books = [job.book].into_iter().chain(job.against);
    books
        .filter_map(|book| {
            Some(book.all_programs(book.law.procedure(request.procedure).ok()?.0, request.procedure))
        })
        .flatten()
        .collect()
}

/// What can be fed, by name: the settings, and each input as the newest version has it.
struct Wanted<'p>(IndexMap<&'p str, (Vec<String>, Option<&'p InputSpec>)>);

impl<'p> Wanted<'p> {
    fn of(programs: &'p [Arc<Program>], request: &Request<'_>) -> Self {
        let settings = SETTINGS.iter().filter(|(name, _)| *name != "fuel" || !request.act.fuels.is_empty());
        let mut wanted: IndexMap<_, _> = settings
            .map(|(name, headers)| {
                (*name, (headers.iter().map(|header| (*header).to_owned()).collect(), None))
            })
            .collect();
        for (_, spec) in programs
            .iter()
            .rev()
            .flat_map(|program| program.inputs(ROOT))
            .filter(|(_, spec)| spec.kind != InputType::Table)
        {
            wanted.entry(spec.name()).or_insert_with(|| (spec.headers.clone(), Some(spec)));
        }
        Self(wanted)
    }
}

pub fn open<'r>(
    job: Job<'_>,
    request: &Request<'_>,
    input: impl Read + Send + 'r,
) -> Result<(Layout, Chunks<'r>), Diagnostic> {
    let programs = programs(job, request);
    let mapped = job.batch.map.iter().map(|(_, header)| folded(header));
    let known: Vec<String> = Wanted::of(&programs, request)
        .0
        .into_values()
        .flat_map(|(headers, _)| headers)
        .chain(mapped)
        .filter(|header| !header.is_empty())
        .collect();
    let is_unit = |text: &str| job.book.law.units.knows(text);
    stream::open(
        job.name,
        input,
        job.batch.sheet.as_deref(),
        &Vocabulary { is_known: &|cell| header_matches(cell, &known, is_unit).is_some(), is_unit: &is_unit },
    )
}

fn columns_named(job: Job<'_>, layout: &Layout, names: &[String]) -> Vec<usize> {
    (0..layout.header.len())
        .filter(|at| {
            header_matches(&layout.header[*at], names, |text| job.book.law.units.knows(text)).is_some()
        })
        .collect()
}

/// The column that someone probably means for an input: one that has its name as a word.
pub fn guess(layout: &Layout, names: &[String]) -> Option<usize> {
    let words = |at: &usize| -> Vec<String> {
        layout.header[*at].split(|c: char| !c.is_alphanumeric() && c != '+').map(folded).collect()
    };
    let has_name =
        |at: &usize| words(at).iter().any(|word| names.contains(word)) && !layout.header[*at].contains('+');
    (0..layout.header.len()).filter(has_name).min_by_key(|at| layout.header[*at].len())
}

pub fn proposal(job: Job<'_>, request: &Request<'_>, layout: &Layout) -> Vec<Match> {
    let programs = programs(job, request);
    let matches = Wanted::of(&programs, request).0.into_iter().map(|(name, (headers, spec))| {
        let column = columns_named(job, layout, &headers).first().map(|at| at + 1);
        let title =
            spec.map_or_else(|| format!("The {name} of the case"), |spec| spec.wording.title().to_owned());
        let guess = guess(layout, &headers).filter(|_| column.is_none()).map(|at| at + 1);
        Match {
            name: name.to_owned(),
            title,
            unit: spec.and_then(InputSpec::unit_label).map(str::to_owned),
            column,
            guess,
        }
    });
    matches.collect()
}

pub fn listing(layout: &Layout) -> String {
    const LISTED: usize = 80;
    let named = layout.header.iter().filter(|header| !header.trim().is_empty()).take(LISTED);
    format!(
        "the headers of {} are {}",
        layout.name,
        series(named.map(|header| quoted(header.split_whitespace().collect::<Vec<_>>().join(" "))), "and")
    )
}

fn mapped_column(
    job: Job<'_>,
    layout: &Layout,
    name: &str,
    header: &str,
) -> Result<Option<usize>, Diagnostic> {
    let by_number = header
        .strip_prefix('#')
        .and_then(|number| number.parse::<usize>().ok())
        .filter(|number| (1..=layout.header.len()).contains(number));
    let exact: Vec<usize> =
        (0..layout.header.len()).filter(|at| folded(&layout.header[*at]) == folded(header)).collect();
    let found = if exact.is_empty() { columns_named(job, layout, &[folded(header)]) } else { exact };
    match by_number {
        _ if header.is_empty() => Ok(None),
        Some(number) => Ok(Some(number - 1)),
        None if found.is_empty() => {
            let near = nearest(header, &layout.header)
                .map(|near| format!("did you mean {}?\n", quoted(near)))
                .unwrap_or_default();
            Err(Diagnostic::new(
                Code::UnknownInput,
                format!("{} has no column {}", layout.name, quoted(header)),
            )
            .help(near + &listing(layout))
            .field(name))
        }
        None => only(layout, name, &found),
    }
}

fn only(layout: &Layout, name: &str, found: &[usize]) -> Result<Option<usize>, Diagnostic> {
    let [first, _, ..] = found else { return Ok(found.first().copied()) };
    let columns = series(found.iter().map(|at| format!("{} ({})", at + 1, layout.header[*at].trim())), "and");
    Err(Diagnostic::new(Code::Ambiguous, format!("columns {columns} could each be `{name}`"))
        .help(format!("choose one by its number: --map '{name}=#{}'", first + 1))
        .field(name))
}

/// The feed of each setting and input. What the summary should say of them goes to `remarks`.
pub fn feeds(
    job: Job<'_>,
    request: &Request<'_>,
    layout: &Layout,
    remarks: &mut Vec<String>,
) -> Result<IndexMap<String, Feed>, Diagnostics> {
    let programs = programs(job, request);
    let wanted = Wanted::of(&programs, request).0;
    let mut feeds = flags(job, request, &wanted.keys().copied().collect::<Vec<_>>())?;
    let (mut problems, batch) = (Vec::new(), job.batch);
    let last = |pairs: &'_ [(String, String)], name: &str| {
        pairs.iter().rev().find(|(own, _)| own == name).map(|(_, value)| value.clone())
    };
    for (name, feed) in &mut feeds {
        let found = last(&batch.map, name).map_or_else(
            || only(layout, name, &columns_named(job, layout, &wanted[name.as_str()].0)),
            |header| mapped_column(job, layout, name, header.trim()),
        );
        feed.column = found.map_err(|fault| problems.push(fault)).unwrap_or_default();
        if let Some(column) = feed.column.filter(|_| !feed.fixed.is_empty()) {
            remarks.push(format!(
                "The value that is set for `{name}` goes before the column {}.",
                quoted(&layout.header[column])
            ));
        }
    }
    let cells = |column: usize| {
        layout
            .sample
            .iter()
            .filter_map(move |row| row.get(column))
            .map(String::as_str)
            .filter(|cell| !is_blank(cell))
    };
    let numeric =
        feeds.iter().filter(|(name, _)| wanted[name.as_str()].1.is_some_and(|spec| spec.unit.is_some()));
    // In a list with no semicolon, a comma may part two values, and so proves nothing.
    let telling = numeric.flat_map(|(name, feed)| {
        let is_list = wanted[name.as_str()].1.is_some_and(|spec| spec.kind == InputType::List);
        feed.column.into_iter().flat_map(cells).filter(move |cell| !is_list || cell.contains(';'))
    });
    let file = Evidence::of(telling);
    let mut lacks_column = false;
    for (name, feed) in &mut feeds {
        let (spec, unit) = (wanted[name.as_str()].1, last(&batch.unit, name));
        let values = feed.fixed.iter().map(|(_, value)| value).chain(&feed.if_blank);
        let is_alias = |value: &String| batch.alias.iter().any(|(word, _)| folded(word) == folded(value));
        let specs = || {
            programs
                .iter()
                .flat_map(|program| program.inputs(ROOT))
                .map(|(_, spec)| spec)
                .filter(|spec| spec.name() == name && spec.kind != InputType::List)
        };
        for value in values.filter(|value| {
            !is_alias(value) && specs().all(|spec| spec.read(value, &Style::default()).is_err())
        }) {
            problems.extend(
                specs()
                    .next()
                    .and_then(|spec| spec.read(value, &Style::default()).err())
                    .map(|fault| fault.field(name)),
            );
        }
        match (feed.column, spec) {
            (Some(column), Some(spec)) => {
                let in_header = || name_and_unit(&layout.header[column], |text| spec.units.knows(text)).1;
                match unit.as_deref().or_else(in_header).map(|unit| spec.other_unit(unit)).transpose() {
                    Ok(unit) => {
                        feed.style = Style::new(
                            unit.flatten(),
                            Convention { column: Evidence::of(cells(column)), file },
                        )
                    }
                    Err(fault) => {
                        let help = format!(
                            "{}: --unit '{name}={}'",
                            fault.help.as_deref().unwrap_or_default(),
                            spec.unit_label().unwrap_or("none")
                        );
                        problems.push(
                            fault
                                .prefixed(&format!("column {}", quoted(&layout.header[column])))
                                .help(help)
                                .field(name),
                        );
                    }
                }
                remarks.extend(scale::remark(spec, &feed.style, &layout.header[column], cells(column)));
            }
            (None, _) => lacks_column |= unit.is_some() || feed.if_blank.is_some(),
            _ => {}
        }
    }
    if lacks_column && problems.is_empty() {
        // The others that have a likely column are named too, so that one run gives all the advice.
        let names = wanted.iter().filter(|(name, (headers, spec))| {
            let feed = &feeds[**name];
            let is_likely = feed.fixed.is_empty()
                && spec.is_some_and(|spec| !spec.optional)
                && guess(layout, headers).is_some();
            feed.column.is_none()
                && (is_likely || feed.if_blank.is_some() || last(&batch.unit, name).is_some())
        });
        problems.push(unmatched(
            layout,
            &names.map(|(name, (headers, _))| (*name, &headers[..])).collect::<Vec<_>>(),
        ));
    }
    if problems.is_empty() { Ok(feeds) } else { Err(problems) }
}

/// A feed for each name, with the values that the options give it.
fn flags(job: Job<'_>, request: &Request<'_>, names: &[&str]) -> Result<IndexMap<String, Feed>, Diagnostic> {
    let mut feeds: IndexMap<String, Feed> =
        names.iter().map(|name| ((*name).to_owned(), Feed::default())).collect();
    let (file, batch) = (&job.case.file, job.batch);
    let settings = [("date", &file.date), ("fuel", &file.fuel), ("purpose", &file.purpose)]
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.as_deref()?)));
    let shared = file.inputs.iter().filter_map(|(name, value)| Some((name.as_str(), value.as_str()?)));
    for (key, value) in
        settings.chain(shared).chain(batch.set.iter().map(|(key, value)| (key.as_str(), value.as_str())))
    {
        let (fuel, name) = key.split_once(':').map_or((None, key), |(fuel, name)| (Some(fuel), name));
        if fuel.is_some() && SETTINGS.iter().any(|(setting, _)| *setting == name) {
            return Err(Diagnostic::new(Code::Usage, format!("`{name}` cannot be set for one fuel"))
                .help("set it for all rows, or give it a column"));
        }
        let fuel = fuel.map(|fuel| request.act.fuel(fuel)).transpose()?.map(str::to_owned);
        feeds.get_mut(name).ok_or_else(|| request.unknown_input(name))?.fixed.push((fuel, value.to_owned()));
    }
    for (name, value) in &batch.if_blank {
        feeds.get_mut(name).ok_or_else(|| request.unknown_input(name))?.if_blank = Some(value.clone());
    }
    batch
        .map
        .iter()
        .chain(&batch.unit)
        .find(|(name, _)| !feeds.contains_key(name))
        .map_or(Ok(feeds), |(name, _)| Err(request.unknown_input(name)))
}

/// Says that no column is found for these names, each with the headers that it is known by.
pub fn unmatched(layout: &Layout, names: &[(&str, &[String])]) -> Diagnostic {
    let advice = names.iter().map(|(name, headers)| match guess(layout, headers) {
        Some(column) => format!(
            "try --map '{name}={}'",
            layout.header[column].split_whitespace().collect::<Vec<_>>().join(" ")
        ),
        None if SETTINGS.iter().any(|(setting, _)| setting == name) => {
            format!("give --map '{name}=HEADER', or --{name} for all rows")
        }
        None => format!("give --map '{name}=HEADER', or --set {name}=VALUE for all rows"),
    });
    let message = format!(
        "no column of {} is found for {}",
        layout.name,
        series(names.iter().map(|(name, _)| quoted(name)), "and")
    );
    let fault = Diagnostic::new(Code::MissingInput, message)
        .help([listing(layout)].into_iter().chain(advice).collect::<Vec<_>>().join("\n"));
    names.iter().fold(fault, |fault, (name, _)| fault.field(*name))
}
