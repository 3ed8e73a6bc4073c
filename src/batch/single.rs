//! One row as a case that stands alone: what its column settled is written into each value.

use super::plan::Plan;
use super::settings::{Asked, Setting, SettingsReader};
use super::worker::Cells;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::{counted, with_unit};
use crate::compile::input::{InputSpec, Style};
use crate::compile::program::ROOT;
use crate::evaluate::case::Case;
use crate::evaluate::prepared::Query;
use crate::read::numbers::{self, trimmed};
use crate::read::table::{Chunks, Drift, Row};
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
                    let case = with_inputs(plan, with_settings(plan, asked, number), row, asked, &drift)?;
                    let days = reader
                        .days
                        .iter()
                        .filter(|(feed, _)| plan.feeds[*feed].fixed_for(plan.fuels[asked.fuel]).is_none());
                    Ok(days.fold(case, |case, (feed, day)| {
                        case.with_input(&plan.feeds[*feed].name, &day.to_string())
                    }))
                }));
            }
        })?;
    }
    found.unwrap_or_else(|| {
        let message = format!("there is no row {number}: {} has {}", plan.layout.name, counted(seen, "row"));
        Err(Diagnostic::new(Code::Usage, message).help("rows are counted from 1, below the header"))
    })
}

fn with_settings(plan: &Plan<'_>, asked: Asked, number: usize) -> Case {
    let file = plan.layout.name.rsplit(['/', '\\']).next().unwrap_or(&plan.layout.name);
    let under = plan.sides[0].pinned.or(asked.under).map(|at| plan.request.line.versions[at].name.as_str());
    let mut case = plan.job.case.clone().with("title", Some(&format!("Row {number} of {file}")));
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

fn with_inputs(
    plan: &Plan<'_>,
    mut case: Case,
    row: &Row<'_>,
    asked: Asked,
    drift: &Drift,
) -> Result<Case, Diagnostic> {
    // The input as the row's own version has it, or else as any has.
    let side = &plan.sides[0];
    let own = side
        .prepared
        .route(
            &Query { fuel: asked.fuel, pinned: side.pin(asked.under)?, circumstances: asked.circumstances },
            &Cells { plan, row, fuel: plan.fuels[asked.fuel], drift, days: &[] },
        )
        .ok();
    let routes = own.into_iter().chain(plan.sides.iter().flat_map(|side| side.prepared.routes()));
    let specs: Vec<&InputSpec> =
        routes.flat_map(|route| route.program.inputs(ROOT)).map(|(_, spec)| spec).collect();
    for feed in plan.feeds.iter().filter(|feed| feed.setting.is_none()) {
        let Some((text, style)) = feed.styled(row, plan.fuels[asked.fuel], drift) else { continue };
        let text = match specs.iter().find(|spec| spec.name() == feed.name && spec.unit.is_some()) {
            Some(spec) => standing_alone(spec, text, style.unwrap_or(&plan.plain))
                .map_err(|fault| fault.field(&feed.name))?,
            None => trimmed(plan.unaliased(text)).to_owned(),
        };
        case = case.with_input(&feed.name, &text);
    }
    Ok(case)
}

fn standing_alone(spec: &InputSpec, text: &str, style: &Style) -> Result<String, Diagnostic> {
    let one = |text: &str, style: &Style| {
        let is_bare = numbers::read(text).is_ok_and(|typed| typed.unit.is_empty());
        let unit = if is_bare { style.unit.as_ref().and_then(|unit| unit.label()) } else { None };
        Ok(with_unit(spec.beyond_doubt(text, style)?, unit))
    };
    if spec.kind != InputType::List {
        return one(text, style);
    }
    let items = spec.list_items(text, style)?;
    let style = spec.list_style(&items, style)?;
    // Each value names its unit, so that the last one's is not taken for that of all.
    let has_units = items.iter().any(|item| numbers::read(item).is_ok_and(|typed| !typed.unit.is_empty()));
    let style =
        if has_units { Style { unit: style.unit.or_else(|| spec.unit.clone()), ..style } } else { style };
    Ok(items.iter().map(|item| one(item, &style)).collect::<Result<Vec<_>, Diagnostic>>()?.join("; "))
}
