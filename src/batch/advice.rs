//! Words the option that mends a fault in a table's columns.

use super::feeds::Share;
use super::plan::Plan;
use super::source::Source;
use super::summary::ErrorKind;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{quoted, series};
use crate::read::table::{Layout, Marks, Matching, Puzzle, Remedy, Role};

pub fn with_remedy(puzzle: Puzzle) -> Diagnostic {
    match puzzle.remedy {
        Some(Remedy::Choose { input, columns }) => {
            let flags = columns.iter().map(|column| format!("--map '{input}=#{}'", column + 1));
            puzzle.fault.help(format!("choose one by its number: {}", series(flags, "or")))
        }
        Some(Remedy::StateUnit { input, unit }) => {
            puzzle.fault.help(format!("say which unit it has, such as --unit '{input}={unit}'"))
        }
        None => puzzle.fault,
    }
}

/// A column as `--map` and `--ignore` take it: by its header, if that is its alone and fits in quotes.
pub fn column_name(layout: &Layout, column: usize) -> String {
    let label = layout.headings[column].label();
    let is_unique = layout.headings.iter().filter(|heading| heading.label() == label).count() == 1;
    if is_unique && !label.is_empty() && !label.contains('\'') { label } else { format!("#{}", column + 1) }
}

fn how_to_feed(source: &Source<'_>, matching: &Matching, name: &str) -> String {
    let needs = &source.needs;
    let need = needs.feeds.iter().zip(&needs.wanted).find(|(feed, _)| feed.name == name);
    if let Some(column) = need.and_then(|(_, wanted)| source.guess(matching, wanted)) {
        format!("try --map '{name}={}'", column_name(&source.layout, column))
    } else if need.is_some_and(|(feed, _)| feed.setting.is_some()) {
        format!("give --map '{name}=HEADER', or --{} for all rows", name.replace('_', "-"))
    } else {
        format!("give --map '{name}=HEADER', or --set {name}=VALUE for all rows")
    }
}

/// Says that no column is found for these inputs and settings.
pub fn unmatched(source: &Source<'_>, matching: &Matching, names: &[&str]) -> Diagnostic {
    let layout = &source.layout;
    let message =
        format!("no column of {} is found for {}", layout.name, series(names.iter().map(quoted), "and"));
    let mut help = vec![layout.listing()];
    if matching.columns.iter().all(Option::is_none) && !layout.header.is_empty() && !layout.is_header_stated {
        help.push(format!("if the names stand in another {}, give --header-row N", layout.line_word()));
    }
    if layout.headings.len() == 1 && names.len() > 1 {
        help.push("it has only one column: part its cells by commas, semicolons, tabs or bars".to_owned());
    } else {
        help.extend(names.iter().map(|name| how_to_feed(source, matching, name)));
    }
    names.iter().fold(Diagnostic::new(Code::MissingInput, message).help(help.join("\n")), |fault, name| {
        fault.field(*name)
    })
}

/// What would mend all the rows that were refused in one way, if a batch has an option for that.
pub fn for_rows(kind: &ErrorKind, plan: &Plan<'_>) -> Option<String> {
    let mut advice = Vec::new();
    let needs = plan.feeds.iter().zip(&plan.source.needs.wanted);
    for (feed, wanted) in needs.filter(|(feed, _)| kind.fields.contains(&feed.name)) {
        let name = &feed.name;
        match (kind.cause, feed.column) {
            (Code::MissingInput | Code::IncompleteCase, Some(_)) => {
                advice.push(format!("--if-blank {name}=VALUE fills its empty cells"))
            }
            (Code::MissingInput, None) => advice.push(how_to_feed(plan.source, &plan.matching, name)),
            (Code::Ambiguous, Some(_)) if !plan.by.is_empty() && feed.share == Share::Whole => {
                advice.extend(kind.help.clone())
            }
            (Code::Ambiguous, Some(_))
                if wanted.role == Role::Number && !matches!(plan.matching.marks, Marks::Stated(_)) =>
            {
                advice.push("give --decimal-mark point or --decimal-mark comma".to_owned());
            }
            (Code::BadInput, Some(column)) if wanted.role == Role::Word && wanted.is_optional => {
                advice.extend(kind.help.clone());
                advice.push(format!(
                    "if the column means something else, give --ignore '{}'",
                    column_name(&plan.source.layout, column)
                ));
            }
            _ => {}
        }
    }
    (!advice.is_empty()).then(|| advice.join("; "))
}
