//! The two pictures that a procedure can ask for.

use super::{ACCENT, BAD, Canvas, GOOD, INK, PALE, Scale, WIDTH};
use crate::evaluate::trace::Curve;
use crate::present::document::Block;

pub fn curve(curve: &Curve) -> Block {
    let all = || curve.line.iter().chain(&curve.points).chain([&curve.at]);
    let x = Scale::over(all().map(|(x, _)| *x), 0.02, 54.0, WIDTH - 16.0);
    let y = Scale::over(all().map(|(_, y)| *y), 0.08, 230.0, 8.0);
    let placed = |point: &(f64, f64)| (x.at(point.0), y.at(point.1));
    let mut canvas = Canvas::new(268.0);
    canvas.across(x, 0.0, (y.to, y.from));
    canvas.up(y, 0.0, x);
    canvas.label((x.from.midpoint(x.to), y.from + 26.0), "middle", INK, &curve.over);
    curve.points.iter().for_each(|point| canvas.dot(placed(point), 2.0, PALE));
    canvas.line(&Vec::from_iter(curve.line.iter().map(placed)), BAD, false);
    canvas.dot(placed(&curve.at), 5.5, ACCENT);
    let rows = if curve.points.is_empty() {
        String::new()
    } else {
        format!(" The small dots are {} of its rows.", curve.points.len())
    };
    canvas.finish(format!("The line: {}. The large dot: {}.{rows}", curve.of, curve.mark))
}

/// Each figure's title and value. The first and the last are totals, and the others are taken off in turn.
pub fn bridge(figures: &[(&str, f64)], caption: String) -> Block {
    const ROW: f64 = 22.0;
    const LABEL: usize = 46;
    let mut spans = Vec::new();
    for (index, (_, value)) in figures.iter().enumerate() {
        let before = spans.last().map(|(_, after)| *after).filter(|_| index + 1 < figures.len());
        spans.push(before.map_or((None, *value), |before: f64| (Some(before), before - value)));
    }
    let x = Scale::over(spans.iter().map(|(_, after)| *after), 0.25, 280.0, WIDTH - 16.0);
    let bottom = ROW * figures.len() as f64 + 4.0;
    let mut canvas = Canvas::new(bottom + 22.0);
    canvas.across(x, 0.0, (2.0, bottom));
    for (index, ((title, _), (before, after))) in figures.iter().zip(spans).enumerate() {
        let middle = ROW * (index as f64 + 0.5) + 2.0;
        canvas.label((x.from - 8.0, middle), "end", INK, &title.chars().take(LABEL).collect::<String>());
        match before {
            Some(before) => {
                let colour = if after > before { BAD } else { GOOD };
                canvas.bar(
                    (x.at(before.min(after)), x.at(before.max(after)) + 1.0),
                    middle - 6.0,
                    12.0,
                    colour,
                );
            }
            None => canvas.dot((x.at(after), middle), 5.0, ACCENT),
        }
    }
    canvas.finish(caption)
}
