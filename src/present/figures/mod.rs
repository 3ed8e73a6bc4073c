//! Inline SVG. Each picture is chosen by the kind of a step, and knows nothing of any act.

mod charts;
mod timeline;

pub use charts::{bridge, curve};
pub use timeline::timeline;

use super::document::Block;
use super::html::escape;
use crate::base::number::Number;
use crate::evaluate::trace::{Requirement, Rounds, Step};
use crate::read::formula::Comparison;

const WIDTH: f64 = 640.0;
const INK: &str = "#1c2430";
const ACCENT: &str = "#1f4e8c";
const PALE: &str = "#b9cbe4";
const GRID: &str = "#d8dde5";
const GOOD: &str = "#1b6e3c";
const BAD: &str = "#b3261e";
const WARN: &str = "#8a5300";

/// Maps values to pixels.
#[derive(Clone, Copy)]
struct Scale {
    low: f64,
    high: f64,
    from: f64,
    to: f64,
}

impl Scale {
    fn over(values: impl IntoIterator<Item = f64>, margin: f64, from: f64, to: f64) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) =
            finite.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if low > high { (0.0, 1.0) } else { (low, high) };
        let pad = if high > low { (high - low) * margin } else { low.abs().max(1.0) * 0.1 };
        Self { low: low - pad, high: high + pad, from, to }
    }

    fn at(self, value: f64) -> f64 {
        self.from + ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0) * (self.to - self.from)
    }

    /// Round values to mark, at least so far apart, each with its label.
    fn ticks(self, least: f64) -> Vec<(f64, String)> {
        let rough = ((self.high - self.low) / 6.0).max(least);
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|times| times * power)
            .into_iter()
            .find(|step| *step >= rough)
            .unwrap_or(rough);
        let places = (-step.log10().floor()).clamp(0.0, 12.0) as usize;
        let values = (0..12).map(|index| ((self.low / step).ceil() + f64::from(index)) * step + 0.0);
        values
            .take_while(|value| *value <= self.high)
            .map(|value| (value, format!("{value:.places$}")))
            .collect()
    }
}

struct Canvas {
    svg: String,
    height: f64,
}

impl Canvas {
    fn new(height: f64) -> Self {
        Self { svg: String::new(), height }
    }

    fn line(&mut self, points: &[(f64, f64)], colour: &str, dashed: bool) {
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        let (dashes, width) =
            (if dashed { " stroke-dasharray=\"5 4\"" } else { "" }, if colour == GRID { 1.0 } else { 1.6 });
        self.svg += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>",
            points.join(" ")
        );
    }

    fn bar(&mut self, (left, right): (f64, f64), top: f64, height: f64, colour: &str) {
        self.svg += &format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>",
            (right - left).max(0.0)
        );
    }

    fn dot(&mut self, (x, y): (f64, f64), radius: f64, colour: &str) {
        self.svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>");
    }

    fn label(&mut self, (x, y): (f64, f64), anchor: &str, colour: &str, text: &str) {
        self.svg += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{}</text>",
            y + 4.0,
            escape(text)
        );
    }

    fn across(&mut self, x: Scale, least: f64, (top, bottom): (f64, f64)) {
        for (value, label) in x.ticks(least) {
            self.line(&[(x.at(value), top), (x.at(value), bottom)], GRID, false);
            self.label((x.at(value), bottom + 10.0), "middle", INK, &label);
        }
    }

    fn up(&mut self, y: Scale, least: f64, x: Scale) {
        for (value, label) in y.ticks(least) {
            self.line(&[(x.from, y.at(value)), (x.to, y.at(value))], GRID, false);
            self.label((x.from - 6.0, y.at(value)), "end", INK, &label);
        }
    }

    fn finish(self, caption: String) -> Block {
        let (height, label) = (self.height, escape(&caption));
        Block::Figure {
            svg: format!(
                "<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{label}\" font-size=\"11\">{}</svg>",
                self.svg
            ),
            caption,
        }
    }
}

fn float(text: &str) -> Option<f64> {
    text.parse().ok()
}

/// The first numeric column of a sequential test is its path; the others are its thresholds.
pub fn rounds(rounds: &Rounds) -> Option<Block> {
    let column = |at: usize| -> Vec<(f64, f64)> {
        rounds
            .rows
            .iter()
            .filter_map(|row| Some((float(&row.first()?.to_string())?, float(&row.get(at)?.to_string())?)))
            .collect()
    };
    let (path, thresholds) =
        (column(1), (2..rounds.columns.len()).map(|at| (&rounds.columns[at], column(at))));
    let thresholds: Vec<_> = thresholds.filter(|(_, points)| !points.is_empty()).collect();
    if path.len() < 2 {
        return None;
    }
    let x = Scale::over(path.iter().map(|(n, _)| *n), 0.02, 54.0, WIDTH - 110.0);
    let ends = thresholds.iter().flat_map(|(_, points)| points.iter().skip(points.len() / 4));
    let y = Scale::over(path.iter().chain(ends).map(|(_, value)| *value), 0.12, 190.0, 8.0);
    let mut canvas = Canvas::new(212.0);
    canvas.across(x, 1.0, (y.to, y.from));
    canvas.up(y, 0.0, x);
    let mut labelled: Vec<f64> = Vec::new();
    let series = thresholds
        .iter()
        .zip([GOOD, BAD, WARN].into_iter().cycle())
        .map(|((name, points), colour)| (*name, points, colour));
    for (name, points, colour) in series.chain([(&rounds.columns[1], &path, ACCENT)]) {
        let shown: Vec<(f64, f64)> = points
            .iter()
            .filter(|(_, value)| (y.low..=y.high).contains(value))
            .map(|(n, value)| (x.at(*n), y.at(*value)))
            .collect();
        canvas.line(&shown, colour, colour != ACCENT);
        shown.iter().filter(|_| colour == ACCENT).for_each(|point| canvas.dot(*point, 2.8, colour));
        let mut height = shown.last().map_or(y.to, |(_, height)| *height);
        while labelled.iter().any(|taken| (taken - height).abs() < 12.0) {
            height -= 3.0;
        }
        labelled.push(height);
        canvas.label((x.to + 6.0, height), "start", colour, name);
    }
    Some(canvas.finish("The test's path by n, against its thresholds.".to_owned()))
}

pub fn scatter(step: &Step) -> Option<Block> {
    let member = |name: &str| float(&step.members.get(name)?.value.to_string());
    let (slope, intercept) = (member("slope")?, member("intercept")?);
    let x = Scale::over(step.points.iter().map(|(x, _)| *x), 0.03, 54.0, WIDTH - 16.0);
    let fitted = [x.low, x.high].map(|at| (at, slope * at + intercept));
    let y = Scale::over(step.points.iter().chain(&fitted).map(|(_, y)| *y), 0.03, 170.0, 8.0);
    let mut canvas = Canvas::new(192.0);
    canvas.across(x, 0.0, (y.to, y.from));
    canvas.up(y, 0.0, x);
    step.points.iter().for_each(|point| canvas.dot((x.at(point.0), y.at(point.1)), 1.7, ACCENT));
    canvas.line(&fitted.map(|point| (x.at(point.0), y.at(point.1))), BAD, false);
    Some(canvas.finish(format!(
        "Measured against reference values, {} points drawn, with the fitted line.",
        step.points.len()
    )))
}

/// Each requirement's value on a track of its own, on which what is allowed is shaded.
pub fn margins(requirements: &[Requirement]) -> Option<Block> {
    const ROW: f64 = 19.0;
    const LABEL: usize = 46;
    let value = |requirement: &Requirement| requirement.exact.value.number().map(Number::to_f64);
    let drawn: Vec<(&Requirement, f64)> =
        requirements.iter().filter_map(|requirement| Some((requirement, value(requirement)?))).collect();
    let mut canvas = Canvas::new(ROW * drawn.len() as f64 + 4.0);
    for (index, (requirement, value)) in drawn.iter().enumerate() {
        let limit = |wanted: [Comparison; 2]| {
            let found = requirement.exact.limits.iter().find(|(comparison, _)| wanted.contains(comparison));
            found.map(|(_, limit)| limit.to_f64())
        };
        let low = limit([Comparison::AtLeast, Comparison::Above]);
        let high = limit([Comparison::AtMost, Comparison::Below]);
        let zero = (low.is_none() || high.is_none()).then_some(0.0);
        let x = Scale::over([Some(*value), low, high, zero].into_iter().flatten(), 0.15, 280.0, WIDTH - 8.0);
        let middle = ROW * (index as f64 + 0.5) + 2.0;
        canvas.bar((x.from, x.to), middle - 4.0, 8.0, "#eceff3");
        canvas.bar(
            (low.map_or(x.from, |low| x.at(low)), high.map_or(x.to, |high| x.at(high))),
            middle - 4.0,
            8.0,
            "#b5dcc2",
        );
        canvas.dot((x.at(*value), middle), 4.5, if requirement.met { GOOD } else { BAD });
        canvas.label(
            (x.from - 8.0, middle),
            "end",
            INK,
            &requirement.title.chars().take(LABEL).collect::<String>(),
        );
    }
    (!drawn.is_empty()).then(|| {
        canvas.finish(
            "Margins to the limits. What is allowed is shaded green; each track has its own scale."
                .to_owned(),
        )
    })
}

/// Bars, each with its lower and upper edge and its count.
pub fn histogram(bins: &[(f64, f64, u64)], caption: String) -> Block {
    let x = Scale::over(bins.iter().flat_map(|(low, high, _)| [*low, *high]), 0.04, 64.0, WIDTH - 16.0);
    let y = Scale::over(bins.iter().map(|(.., count)| *count as f64 * 1.05).chain([0.0]), 0.0, 180.0, 8.0);
    let mut canvas = Canvas::new(202.0);
    canvas.across(x, 0.0, (y.to, y.from));
    canvas.up(y, 1.0, x);
    for (low, high, count) in bins {
        let top = y.at(*count as f64).min(y.from - 1.0);
        canvas.bar((x.at(*low) + 0.5, (x.at(*high) - 0.5).max(x.at(*low) + 2.0)), top, y.from - top, ACCENT);
    }
    canvas.finish(caption)
}
