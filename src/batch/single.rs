//! One row, or one group, as a case that stands alone: what its column settled is written into each value.

use super::groups::GroupCase;
use super::plan::Plan;
use super::settings::{Asked, Setting, SettingsReader};
use super::worker::Cells;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::words::counted;
use crate::compile::input::InputSpec;
use crate::compile::program::ROOT;
use crate::evaluate::case::Case;
use crate::evaluate::prepared::Query;
use crate::read::numbers::trimmed;
use crate::read::table::{Chunks, Drift};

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
                    let cells = Cells::new(plan, row, asked.fuel, &drift).with(&reader.days, &[]);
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

/// Its tables and lists are left to the caller. `name` is that of the group.
pub fn of_group(plan: &Plan<'_>, group: &GroupCase, name: &str, drift: Drift) -> Result<Case, Diagnostic> {
    let GroupCase { shared, asked, days, gathered } = group;
    shared.lend(|row| {
        let cells = Cells::new(plan, row, asked.fuel, &drift).with(days, gathered);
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
    let Cells { plan, row, fuel, drift, days, .. } = *cells;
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
            Some(spec) => spec
                .standing_alone(text, style.unwrap_or(&plan.plain))
                .map_err(|fault| fault.field(&feed.name))?,
            None => trimmed(plan.unaliased(text)).to_owned(),
        };
        case = case.with_input(&feed.name, &text);
    }
    for (feed, day) in days.iter().filter(|(feed, _)| plan.feeds[*feed].fixed_for(fuel).is_none()) {
        case = case.with_input(&plan.feeds[*feed].name, &day.to_string());
    }
    Ok(case)
}
