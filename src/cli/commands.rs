//! Each command, as calls to the library.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use acquis::{Batch, Case, Comparison, Report, RuleFolder, Rules, TableOptions};
use clap::CommandFactory;

use crate::cli::arguments::{
    Arguments, CaseArguments, ColumnArguments, Command, Day, Known, Output, ReportFormat, TableArguments,
};
use crate::cli::output::{self, is_standard};
use crate::cli::{Failure, Outcome, batch, memo};

pub fn set(case: Case, value: Option<&String>, setter: fn(Case, &str) -> Case) -> Case {
    match value {
        Some(value) => setter(case, value),
        None => case,
    }
}

fn with_inputs(case: Case, inputs: &[(String, String)]) -> Case {
    inputs.iter().fold(case, |case, (name, value)| case.input(name, value))
}

impl Day {
    pub fn onto(&self, case: Case) -> Case {
        let case = set(set(case, self.date.as_ref(), Case::date), self.date_order.as_ref(), Case::date_order);
        let case = set(case, self.known.as_known_on.as_ref(), Case::as_known_on);
        set(set(case, self.fuel.as_ref(), Case::fuel), self.purpose.as_ref(), Case::purpose)
    }
}

impl Known {
    fn of(&self, rules: Rules) -> Result<Rules, acquis::Error> {
        self.as_known_on.as_ref().map_or(Ok(rules.clone()), |day| rules.as_known_on(day))
    }
}

/// What `--against` names: a proposal of these rules, or a folder.
pub fn draft(rules: &Rules, named: &Path) -> Result<Rules, Failure> {
    let name = named.to_string_lossy();
    match (rules.proposals().iter().any(|proposal| *proposal == name), named.exists()) {
        (true, true) if named.join("units.yaml").exists() => Err(Failure::Usage(format!(
            "`{name}` is both a proposal and a folder of rules; write ./{name} for the folder, or move it away"
        ))),
        (true, _) => Ok(rules.adopting(&name)?),
        (false, false) if !rules.proposals().is_empty() => Ok(rules.adopting(&name)?),
        (false, _) => Ok(Rules::from_folder(named)?),
    }
}

impl TableArguments {
    pub fn onto(&self, case: Case) -> Case {
        case.table_options(TableOptions {
            sheet: self.sheet.clone(),
            header_row: self.header_row,
            encoding: self.encoding.clone(),
            decimal_mark: self.decimal_mark.clone(),
            ignore: self.ignore.clone(),
        })
    }
}

impl ColumnArguments {
    pub fn onto(&self, mut batch: Batch) -> Batch {
        (batch.by, batch.map, batch.unit) = (self.by.clone(), self.map.clone(), self.unit.clone());
        (batch.set, batch.if_blank, batch.alias) =
            (self.set.clone(), self.if_blank.clone(), self.alias.clone());
        batch
    }
}

impl CaseArguments {
    fn read(&self, output: &Output) -> Result<Case, Failure> {
        output.apart_from(self.file.as_deref())?;
        let case = match self.file.as_deref() {
            Some(path) if is_standard(path) => Case::from_reader("standard input", io::stdin())?.folder(""),
            Some(path) => Case::from_file(path)?,
            None => Case::new().folder(""),
        };
        let case = set(
            set(self.table.onto(self.day.onto(case)), self.procedure.as_ref(), Case::procedure),
            self.reading.as_ref(),
            Case::reading,
        );
        // A file that a flag names is where the shell would find it, and not beside the case.
        let here = |value: &String| {
            std::path::absolute(value).ok().filter(|path| {
                path.is_file()
                    && path
                        .extension()
                        .is_some_and(|ending| ending.to_string_lossy().contains(char::is_alphabetic))
            })
        };
        let inputs = self.set.iter().map(|(name, value)| {
            (
                name.clone(),
                here(value)
                    .filter(|_| self.file.is_some())
                    .map_or_else(|| value.clone(), |path| path.display().to_string()),
            )
        });
        let case = with_inputs(case, &inputs.collect::<Vec<_>>());
        case.files().iter().try_for_each(|table| output.apart_from(Some(table)))?;
        Ok(case)
    }
}

/// A file or standard input, with the name that messages call it by.
pub fn open(path: &Path) -> Result<(String, Box<dyn Read + Send>), Failure> {
    if is_standard(path) {
        return Ok(("standard input".to_owned(), Box::new(io::stdin())));
    }
    Ok((
        path.display().to_string(),
        Box::new(File::open(path).map_err(|error| output::failed("read", path, &error))?),
    ))
}

/// Findings stay findings, even if whoever reads the output stops early.
pub fn report(report: &Report, output: &Output) -> Outcome {
    match output.write(ReportFormat::Text, |format| report.render(format)) {
        Ok(()) | Err(Failure::Closed) => Ok(report.passed()),
        Err(failure) => Err(failure),
    }
}

pub fn run(Arguments { rules: folder, command }: Arguments) -> Outcome {
    let rules = || folder.as_ref().map_or_else(Rules::built_in, Rules::from_folder);
    let files = || folder.as_ref().map_or_else(|| Ok(RuleFolder::built_in()), RuleFolder::open);
    match command {
        Command::Run { case, under, brief, output } => {
            let trace = rules()?.run(&set(case.read(&output)?, under.as_ref(), Case::under))?;
            output.write_trace(&trace, brief)?;
        }
        Command::Compare { case, under, readings, on, against, output } => {
            let (rules, mut comparison) = (rules()?, Comparison::default());
            (comparison.under, comparison.on, comparison.readings) = (under, on, readings);
            comparison.against = against.map(|named| draft(&rules, &named)).transpose()?;
            return report(&rules.compare(&case.read(&output)?, &comparison)?, &output);
        }
        Command::Diff { from, to, against, known, output } => {
            let rules = known.of(rules()?)?;
            let changes = match (from, to, against) {
                (Some(from), Some(to), _) => rules.diff(&from, &to)?,
                (Some(name), None, _) => rules.diff_of(&name)?,
                (None, _, Some(named)) => rules.diff_against(&known.of(draft(&rules, &named)?)?),
                (None, _, None) => unreachable!("the parser asks for one of them"),
            };
            return report(&changes, &output);
        }
        Command::Versions { act, day, set, output } => {
            return report(
                &rules()?.versions(act.as_deref(), &with_inputs(day.onto(Case::new()), &set))?,
                &output,
            );
        }
        Command::Show { version, name, known, output } => {
            return report(&known.of(rules()?)?.show(&version, name.as_deref())?, &output);
        }
        Command::Search { text, output } => return report(&rules()?.search(&text.join(" ")), &output),
        Command::Clauses { output } => return report(&rules()?.clauses(), &output),
        Command::Template { procedure, under, day, output } => {
            let text = rules()?.template(&set(
                day.onto(Case::new().procedure(&procedure)),
                under.as_ref(),
                Case::under,
            ))?;
            match output.filter(|path| !is_standard(path)) {
                Some(path) if path.is_file() => {
                    return Err(Failure::File(format!(
                        "{} exists already, and is left as it is",
                        path.display()
                    )));
                }
                Some(path) => output::write_text(&path, &text)?,
                None => output::print(&text)?,
            }
        }
        Command::Batch(arguments) => return batch::run(&rules()?, &arguments),
        Command::Verify { trace, tables, output } => {
            [&trace].into_iter().chain(&tables).try_for_each(|input| output.apart_from(Some(input)))?;
            let (name, reader) = open(&trace)?;
            let folder = trace.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
            let places: Vec<&Path> = tables.iter().map(AsRef::as_ref).chain([folder]).collect();
            return report(&rules()?.verify_with_tables(&name, reader, &places)?, &output);
        }
        Command::Certificate { file, output } => {
            output.apart_from(Some(&file))?;
            let (name, reader) = open(&file)?;
            let filled = rules()?.certificate(&name, reader, file.parent().unwrap_or(Path::new("")))?;
            output.write(ReportFormat::Html, |format| filled.render(format))?;
            if !filled.passed() {
                output::tell(
                    "The form is flagged: its cases contradict each other, or a test's conditions were not met.",
                );
            }
            return Ok(filled.passed());
        }
        Command::Init { folder } => {
            let (count, folder) = (RuleFolder::init(&folder)?.files().count(), folder.display());
            output::tell(&format!(
                "Wrote {count} rule files and their schemas to {folder}.\nNext: acquis amend VERSION PROVISION --rules {folder}"
            ));
        }
        Command::Amend { version, provisions, name, from, proposal } => {
            let write = if proposal { RuleFolder::propose } else { RuleFolder::amend };
            output::print(&format!(
                "{}\n",
                write(&files()?, &version, &name, from.as_deref(), &provisions)?.display()
            ))?;
            output::tell(&format!(
                "Edit this draft, then: acquis check --rules {}",
                folder.unwrap_or_default().display()
            ));
        }
        Command::Memo(arguments) => return memo::run(&rules()?, &arguments),
        Command::Check { output } => return report(&files()?.check(), &output),
        Command::Proofread { version, text, output } => {
            output.apart_from(Some(&text))?;
            let (name, reader) = open(&text)?;
            return report(&rules()?.proofread(&version, &name, reader)?, &output);
        }
        Command::Test { version, example, against, output } => {
            let found = match (version.zip(example), against) {
                (Some((version, example)), _) => rules()?.test_one(&version, &example)?,
                (None, Some(named)) => {
                    let rules = rules()?;
                    rules.test_against(&draft(&rules, &named)?)
                }
                (None, None) => rules()?.test(),
            };
            return report(&found, &output);
        }
        Command::Eval { formula } => {
            let (value, notices) = acquis::eval_with_notices(formula_text(formula)?.trim())?;
            output::print(&format!("{value}\n"))?;
            notices.iter().for_each(|notice| output::tell(&format!("notice: {notice}")));
        }
        #[cfg(feature = "serve")]
        Command::Serve { port, bind, host, texts } => {
            crate::cli::serve::start(folder, texts, (bind, port).into(), host)?
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "acquis", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(true)
}

fn formula_text(argument: String) -> Result<String, Failure> {
    /// Well past the longest formula, which the library refuses in its own words.
    const ENOUGH: u64 = 1 << 16;
    if argument == "-" {
        io::read_to_string(io::stdin().take(ENOUGH))
            .map_err(|error| output::failed("read", Path::new("standard input"), &error))
    } else {
        Ok(argument)
    }
}
