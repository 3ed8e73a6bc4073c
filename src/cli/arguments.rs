//! The commands and their flags. The doc comments are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const CLOSING: &str = "\
Examples:
  acquis run --procedure fuel-consumption --date 2000-06-01 --fuel lpg \\
      --set 'hc=50 mg/km' --set co=0.42 --set co2=172.4
  acquis template fuel-consumption > case.yaml
  acquis compare case.yaml

Exit status: 0 computed, whatever the verdict; 1 findings (check, test, proofread or verify failed,
or some rows of a batch were refused); 2 bad usage, bad input, or no applicable version.";

/// Computes what a regulation says, under the version that applied, and shows its work.
#[derive(Parser)]
#[command(name = "acquis", version, after_help = CLOSING, max_term_width = 100)]
pub struct Arguments {
    /// Read the rules from this folder, in place of the built-in ones
    #[arg(long, global = true, env = "ACQUIS_RULES", value_name = "DIR", hide_env_values = true)]
    pub rules: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute a case, and show each step with its clause
    Run {
        #[command(flatten)]
        case: CaseArguments,
        /// Apply this version, whatever the date
        #[arg(long, value_name = "VERSION")]
        under: Option<String>,
        /// Give only the results, the version and the notices
        #[arg(long)]
        brief: bool,
        #[command(flatten)]
        output: Output,
    },
    /// Compute a case under several versions, and say why each result moved
    Compare {
        #[command(flatten)]
        case: CaseArguments,
        /// A version to compare; give it several times [default: all versions of the act]
        #[arg(long, value_name = "VERSION")]
        under: Vec<String>,
        /// Compare the printed reading of suspected misprints with the corrected one
        #[arg(long, conflicts_with = "reading")]
        readings: bool,
        /// A day on which to set the case, in place of its own; give it several times
        #[arg(long, value_name = "DAY", conflicts_with = "date")]
        on: Vec<String>,
        /// Compare the rules with a proposal as if it were adopted, or with the draft in a folder
        #[arg(long, value_name = "PROPOSAL|DIR")]
        against: Option<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Show what the law changed, as a redline
    Diff {
        /// The earlier version; or, alone, a version to set against the one before it, or an act
        #[arg(required_unless_present = "against", conflicts_with = "against")]
        from: Option<String>,
        /// The later version
        to: Option<String>,
        /// Show what a proposal, or the draft in a folder, changes in the rules
        #[arg(long, value_name = "PROPOSAL|DIR")]
        against: Option<PathBuf>,
        #[command(flatten)]
        known: Known,
        #[command(flatten)]
        output: Output,
    },
    /// Show the timeline of versions, and what applies on a day
    Versions {
        /// One act [default: all]
        act: Option<String>,
        #[command(flatten)]
        day: Day,
        /// A fact that a date turns on, such as max_mass=2600
        #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
        set: Vec<(String, String)>,
        #[command(flatten)]
        output: Output,
    },
    /// Show a version's consolidated rules, or one procedure or provision with its history
    Show {
        /// The version, such as 1999/100
        version: String,
        /// A procedure or provision
        name: Option<String>,
        #[command(flatten)]
        known: Known,
        #[command(flatten)]
        output: Output,
    },
    /// Find provisions by name, title, clause, fuel or figure
    Search {
        /// What to look for, such as LPG density, 9.3.5 or 0.538
        #[arg(required = true)]
        text: Vec<String>,
        #[command(flatten)]
        output: Output,
    },
    /// Map each clause to its provisions, and list errata and interpretations
    Clauses {
        #[command(flatten)]
        output: Output,
    },
    /// Print a commented case file to fill in
    Template {
        /// The procedure, or `certificate`
        procedure: String,
        /// List the inputs of this version [default: the newest that has the procedure]
        #[arg(long, value_name = "VERSION")]
        under: Option<String>,
        #[command(flatten)]
        day: Day,
        /// Write to this file, which must not exist yet
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Compute a table of cases, one to a row
    Batch(Box<BatchArguments>),
    /// Recompute a stored JSON trace, and check every value in it
    Verify {
        /// The trace, or - for standard input
        trace: PathBuf,
        /// The file of each long table that it rests on, unless that lies beside it
        tables: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Fill in the certificate form, as a draft in printable HTML
    Certificate {
        /// The certificate file, or - for standard input; see `acquis template certificate`
        file: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Copy the built-in rules and their schemas into a folder, to edit them
    Init {
        /// The folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write a commented draft amendment into the folder that --rules names
    Amend {
        /// The version to amend: the newest of its act
        version: String,
        /// The provisions to change; `acquis show VERSION` lists them
        provisions: Vec<String>,
        /// The draft's name
        #[arg(long = "as", value_name = "NAME", default_value = "draft")]
        name: String,
        /// The day from which it applies [default: that of the amended version]
        #[arg(long, value_name = "DATE")]
        from: Option<String>,
        /// Write a proposal: it is not law, and may amend any version beside other proposals
        #[arg(long)]
        proposal: bool,
    },
    /// Write a proposal's redline, impact and digests as one printable file
    Memo(Box<MemoArguments>),
    /// Report every problem in the rule files
    Check {
        #[command(flatten)]
        output: Output,
    },
    /// Look for each figure of a version in the text of its act
    Proofread {
        /// The version, such as 93/116
        version: String,
        /// The act as plain text, or - for standard input
        #[arg(long, value_name = "FILE")]
        text: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Run the worked examples in the rule files
    Test {
        /// The version of one example to show in full
        #[arg(requires = "example", conflicts_with = "against")]
        version: Option<String>,
        /// That example's name
        example: Option<String>,
        /// List the examples whose results a proposal, or the draft in a folder, changes
        #[arg(long, value_name = "PROPOSAL|DIR")]
        against: Option<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Print the exact value of one formula
    Eval {
        /// The formula, such as 'round(2/3, 2)'; or - for standard input
        #[arg(allow_hyphen_values = true)]
        formula: String,
    },
    /// Start the workbench, to calculate, compare, browse and amend in a browser
    #[cfg(feature = "serve")]
    Serve {
        /// The port; 0 takes any that is free
        #[arg(long, default_value_t = 8268)]
        port: u16,
        /// The address to listen on. There are no accounts: on any other, editing is off
        #[arg(long, default_value = "127.0.0.1", value_name = "ADDRESS")]
        bind: std::net::IpAddr,
        /// Another name by which browsers may reach it; give it several times
        #[arg(long, value_name = "NAME")]
        host: Vec<String>,
        /// A folder with the acts as plain text, named by CELEX number, to show beside the rules
        #[arg(long, value_name = "DIR")]
        texts: Option<PathBuf>,
    },
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Day {
    /// The day that selects the version, such as 2000-06-01
    #[arg(long)]
    pub date: Option<String>,
    /// How to read a date such as 01/06/2000: dmy or mdy
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<String>,
    /// The fuel
    #[arg(long)]
    pub fuel: Option<String>,
    /// type-approval or registration, or one that the act declares [default: the first]
    #[arg(long)]
    pub purpose: Option<String>,
    #[command(flatten)]
    pub known: Known,
}

#[derive(Args)]
pub struct Known {
    /// Leave out the versions and corrigenda that were published after this day
    #[arg(long, value_name = "DAY")]
    pub as_known_on: Option<String>,
}

#[derive(Args)]
pub struct TableArguments {
    /// The sheet of a workbook, by name or number
    #[arg(long, help_heading = "Reading a table")]
    pub sheet: Option<String>,
    /// The line or row that holds the columns' names, from 1; or 0 if there is none
    #[arg(long, value_name = "N", help_heading = "Reading a table")]
    pub header_row: Option<usize>,
    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Reading a table")]
    pub encoding: Option<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", help_heading = "Reading a table")]
    pub decimal_mark: Option<String>,
    /// A column that feeds no input: its header, or # and its number; give it several times
    #[arg(long, value_name = "HEADER", help_heading = "Reading a table")]
    pub ignore: Vec<String>,
}

#[derive(Args)]
pub struct CaseArguments {
    /// The case file, YAML or JSON, or - for standard input. Flags override it
    #[arg(value_name = "CASE")]
    pub file: Option<PathBuf>,
    /// What to compute, such as fuel-consumption
    #[arg(long)]
    pub procedure: Option<String>,
    #[command(flatten)]
    pub day: Day,
    /// An input, such as 'hc=50 mg/km'; part a list's values with semicolons
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    pub set: Vec<(String, String)>,
    /// The reading of suspected misprints: printed or corrected [default: printed]
    #[arg(long)]
    pub reading: Option<String>,
    #[command(flatten)]
    pub table: TableArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    Html,
}

#[derive(Args, Default)]
pub struct Output {
    /// The format [default: by the ending of -o; else text, or html for a certificate or a memo]
    #[arg(long, value_enum)]
    pub format: Option<ReportFormat>,
    /// Write to this file, in place of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct BatchArguments {
    /// The table: CSV, TSV, JSON Lines, xlsx, xls or ods; or - for standard input
    pub file: PathBuf,
    /// What to compute for each row
    #[arg(long)]
    pub procedure: String,
    #[command(flatten)]
    pub day: Day,
    /// The reading of suspected misprints: printed or corrected [default: printed]
    #[arg(long)]
    pub reading: Option<String>,
    /// Pin a version; or give it twice, for the impact of one against the other
    #[arg(long, value_name = "VERSION")]
    pub under: Vec<String>,
    /// Give the impact of a proposal, or of the draft in a folder
    #[arg(long, value_name = "PROPOSAL|DIR")]
    pub against: Option<PathBuf>,
    #[command(flatten)]
    pub columns: ColumnArguments,
    #[command(flatten)]
    pub table: TableArguments,
    /// Write to this file: .csv, .tsv, .xlsx or .jsonl [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// csv, tsv, xlsx or jsonl; with --row, text, json, markdown or html [default: by the ending of -o]
    #[arg(long, help_heading = "Output")]
    pub format: Option<String>,
    /// Keep only these results
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', help_heading = "Output")]
    pub results: Vec<String>,
    /// Write the summary to this file too: .html, .md, .json or .txt
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub summary: Option<PathBuf>,
    /// Add a histogram of the changes to the summary of an impact
    #[arg(long, help_heading = "Output")]
    pub histogram: bool,
    /// Show the full trace of one row, counted from 1 below the header, or with --by of one group, in place of the table
    #[arg(long, value_name = "N", conflicts_with_all = ["summary", "histogram"], help_heading = "Output")]
    pub row: Option<usize>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    pub threads: Option<u8>,
}

#[derive(Args)]
pub struct ColumnArguments {
    /// Take the rows that agree in this column as one case: its table, or its list. It may be repeated
    #[arg(long, value_name = "COLUMN", help_heading = "Columns")]
    pub by: Vec<String>,
    /// The column of an input, or of a key such as date: its header, or # and its number
    #[arg(long, value_name = "NAME=HEADER", value_parser = pair, help_heading = "Columns")]
    pub map: Vec<(String, String)>,
    /// The unit of a column, whatever its header says
    #[arg(long, value_name = "NAME=UNIT", value_parser = pair, help_heading = "Columns")]
    pub unit: Vec<(String, String)>,
    /// A value for every row, or for one fuel's rows: petrol:density=0.755
    #[arg(long, value_name = "[FUEL:]NAME=VALUE", value_parser = pair, help_heading = "Columns")]
    pub set: Vec<(String, String)>,
    /// A value for cells that are empty, *, - or N/A. An error such as #N/A is not empty
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair, help_heading = "Columns")]
    pub if_blank: Vec<(String, String)>,
    /// A word that the rules do not know: 'Petrol Hybrid=petrol'
    #[arg(long, value_name = "WORD=MEANING", value_parser = pair, help_heading = "Columns")]
    pub alias: Vec<(String, String)>,
}

#[derive(Args)]
pub struct MemoArguments {
    /// The proposal
    pub proposal: String,
    /// A table of cases to show its impact on, as `batch` takes; or several
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub fleet: Vec<PathBuf>,
    /// What to compute for each row [default: the one that the proposal affects, and that fits the table]
    #[arg(long, requires = "fleet")]
    pub procedure: Option<String>,
    /// Pin a version for the rows
    #[arg(long, value_name = "VERSION", requires = "fleet")]
    pub under: Option<String>,
    #[command(flatten)]
    pub day: Day,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub columns: ColumnArguments,
    #[command(flatten)]
    pub table: TableArguments,
}

fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}
