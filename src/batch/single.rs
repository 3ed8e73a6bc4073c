//! One row, or one group, as a case that stands alone: what its column settled is written into each value.

use super::groups::GroupCase;
use super::plan::Plan;
use super::settings::{Asked, Setting, SettingsReader};
use super::worker::Cells;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{counted, with_unit};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::ROOT;
use crate::evaluate::case::Case;
use crate::evaluate::prepared::Query;
use crate::read::formula::Comparison;
use crate::read::numbers::{self, trimmed};
use crate::read::table::{Chunks, Drift};
use crate::schema::provision::InputType;

/// The case of the row with this number, counted from 1 below the header.
pub fn case(plan: &Plan<'_>, mut chunks: Chunks<'_>, number: usize) -> Result<Case, Diagnostic> {
    let (mut reader, mut drift) = (SettingsReader::new(plan), Drift::default());
    let (mut seen, mut found) = (0, None);
    while found.is_none()
        && let Some(chunk) = chunks.next()?
    {
        plan.layout.each_row(&chunk, |row| {
            // The rows above it are read too, for what they show of the table.
            let asked = reader.read(row, &mut drift);
            seen += 1;
            if seen == number {
                found = Some(asked.and_then(|asked| {
                    let cells = Cells {
                        plan,
                        row,
                        fuel: plan.fuels[asked.fuel],
                        drift: &drift,
                        days: &reader.days,
                        gathered: &[],
                    };
                    with_inputs(with_settings(plan, asked, &format!("Row {number}")), &cells, asked)
                }));
            }
        })?;
    }
    found.unwrap_or_else(|| {
        let message = format!("there is no row {number}: {} has {}", plan.layout.name, counted(seen, "row"));
        Err(Diagnostic::new(Code::Usage, message).help("rows are counted from 1, below the header"))
    })
}

/// `name` is that of the group.
pub fn of_group(plan: &Plan<'_>, group: &GroupCase, name: &str, drift: Drift) -> Result<Case, Diagnostic> {
    let GroupCase { shared, asked, days, gathered } = group;
    shared.lend(|row| {
        let cells = Cells { plan, row, fuel: plan.fuels[asked.fuel], drift: &drift, days, gathered };
        with_inputs(with_settings(plan, *asked, &format!("The rows with {name}")), &cells, *asked)
    })
}

fn with_settings(plan: &Plan<'_>, asked: Asked, rows: &str) -> Case {
    let under = plan.sides[0].pinned.or(asked.under).map(|at| plan.request.line.versions[at].name.as_str());
    let mut case = plan.job.case.clone().with("title", Some(&format!("{rows} of {}", plan.file_name())));
    case = case.with("date", asked.circumstances.date.map(|date| date.to_string()).as_deref());
    case = case.with("fuel", plan.fuels[asked.fuel]).with("under", under);
    for (setting, value) in [
        (Setting::Purpose, asked.circumstances.purpose.name()),
        (Setting::Reading, asked.circumstances.reading.name()),
    ] {
        if plan.fed(setting).is_some() {
            case = case.with(setting.name(), Some(value));
        }
    }
    case
}

fn with_inputs(mut case: Case, cells: &Cells<'_>, asked: Asked) -> Result<Case, Diagnostic> {
    let Cells { plan, row, fuel, drift, days, gathered } = *cells;
    // The input as the row's own version has it, or else as any has.
    let side = &plan.sides[0];
    let own = side
        .prepared
        .route(
            &Query { fuel: asked.fuel, pinned: side.pin(asked.under)?, circumstances: asked.circumstances },
            cells,
        )
        .ok();
    let routes = own.into_iter().chain(plan.sides.iter().flat_map(|side| side.prepared.routes()));
    let specs: Vec<&InputSpec> =
        routes.flat_map(|route| route.program.inputs(ROOT)).map(|(_, spec)| spec).collect();
    for feed in plan.feeds.iter().filter(|feed| feed.is_offered(fuel, &plan.feeds)) {
        let Some((text, style)) = feed.styled(row, fuel, drift) else { continue };
        let text = match specs.iter().find(|spec| spec.name() == feed.name && spec.unit.is_some()) {
            Some(spec) => standing_alone(spec, text, style.unwrap_or(&plan.plain))
                .map_err(|fault| fault.field(&feed.name))?,
            None => trimmed(plan.unaliased(text)).to_owned(),
        };
        case = case.with_input(&feed.name, &text);
    }
    for (feed, day) in days.iter().filter(|(feed, _)| plan.feeds[*feed].fixed_for(fuel).is_none()) {
        case = case.with_input(&plan.feeds[*feed].name, &day.to_string());
    }
    Ok(gathered.iter().fold(case, |case, (feed, tree)| case.with_tree(&plan.feeds[*feed].name, tree.clone())))
}

/// A number or a list of them, written so that it means the same away from its column.
pub fn standing_alone(spec: &InputSpec, text: &str, style: &Style) -> Result<String, Diagnostic> {
    if spec.kind == InputType::List {
        Ok(items_alone(spec, text, style, false)?.join("; "))
    } else {
        number_alone(spec, text, style)
    }
}

fn number_alone(spec: &InputSpec, text: &str, style: &Style) -> Result<String, Diagnostic> {
    let figure = Comparison::opening(text).map_or(text, |(_, figure)| figure);
    let is_bare = numbers::read(figure).is_ok_and(|typed| typed.unit.is_empty());
    let unit = if is_bare { style.unit.as_ref().and_then(|unit| unit.label()) } else { None };
    Ok(with_unit(spec.beyond_doubt(text, style)?, unit))
}

/// The same for each value of a list. `is_part` says that others will join them.
pub fn items_alone(
    spec: &InputSpec,
    text: &str,
    style: &Style,
    is_part: bool,
) -> Result<Vec<String>, Diagnostic> {
    // A cell that holds one number, such as `150,5`, is no list of two.
    let items =
        if is_part && spec.read(text, style).is_ok() { vec![text] } else { spec.list_items(text, style)? };
    let style = spec.list_style(&items, style)?;
    // Each value names its unit, so that the last one's is not taken for that of all.
    let has_units = items.iter().any(|item| numbers::read(item).is_ok_and(|typed| !typed.unit.is_empty()));
    let style = if has_units || is_part {
        Style { unit: style.unit.or_else(|| spec.unit.clone()), ..style }
    } else {
        style
    };
    items.iter().map(|item| number_alone(spec, item, &style)).collect()
}
