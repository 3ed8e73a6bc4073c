//! A provision's `cite`, as the lines of an act that it points to.

use super::Line;
use super::outline::Position;

/// Such as `Annex I, 4.1.2 and 4.1.3, and Annex VIII`, which has two parts.
pub struct Citation(Vec<Part>);

#[derive(Default)]
struct Part {
    annex: Option<String>,
    appendix: Option<String>,
    articles: Vec<String>,
    /// From a point to a point, each with those below it.
    points: Vec<[Vec<u32>; 2]>,
    /// The lettered parts that are cited, each with its point.
    letters: Vec<(Vec<u32>, char)>,
    tables: Vec<String>,
}

fn levels(point: &str) -> Option<Vec<u32>> {
    point.split('.').map(|level| level.parse().ok()).collect()
}

impl Citation {
    pub fn read(cite: &str) -> Self {
        let words = cite.split([' ', ',', ';']).filter(|word| !word.is_empty());
        let (mut parts, mut part, mut previous) = (Vec::new(), Part::default(), "");
        for word in words {
            let (word, bracketed) = word.split_once('(').unwrap_or((word, ""));
            let word = word.trim_end_matches('.');
            let is_numeral = word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains('/');
            match (previous, word) {
                (_, "Annex" | "Article" | "Articles") => parts.push(std::mem::take(&mut part)),
                ("Annex", _) if word.starts_with(['I', 'V', 'X', 'L']) => part.annex = Some(word.to_owned()),
                ("Appendix", _) if !word.contains('.') => part.appendix = Some(word.to_owned()),
                ("Table" | "Tables", _) => part.tables.push(word.to_owned()),
                ("Article" | "Articles", _) => part.articles.push(word.to_owned()),
                _ if is_numeral && !part.articles.is_empty() => part.articles.push(word.to_owned()),
                _ if is_numeral && !part.tables.is_empty() && !word.contains('.') => {
                    part.tables.push(word.to_owned());
                }
                _ => part.add_point(word, previous == "to"),
            }
            let letter = bracketed
                .chars()
                .next()
                .filter(|letter| letter.is_ascii_lowercase() && bracketed[1..].starts_with(')'));
            part.letters.extend(part.points.last().map(|[_, point]| point.clone()).zip(letter));
            previous = word;
        }
        parts.push(part);
        Self(parts.into_iter().filter(|part| part.annex.is_some() || part.is_narrowed()).collect())
    }

    pub fn holds(&self, line: &Line<'_>) -> bool {
        self.0.iter().any(|part| part.holds(&line.position))
    }
}

impl Part {
    fn add_point(&mut self, word: &str, ends_a_range: bool) {
        match (levels(word), self.points.last_mut()) {
            (Some(point), Some([_, last])) if ends_a_range => *last = point,
            (Some(point), _) => self.points.push([point.clone(), point]),
            (None, _) => {}
        }
    }

    fn is_narrowed(&self) -> bool {
        !(self.articles.is_empty() && self.points.is_empty() && self.tables.is_empty())
    }

    fn holds(&self, at: &Position) -> bool {
        if !self.articles.is_empty() {
            return at.article.as_ref().is_some_and(|article| self.articles.contains(article));
        }
        if !self.is_narrowed() {
            return self.annex == at.annex && (self.appendix.is_none() || self.appendix == at.appendix);
        }
        // An excerpt may lack the headings of its annex and its appendix.
        let is_elsewhere = at.annex.is_some() && self.annex.is_some() && at.annex != self.annex
            || (at.annex.is_some() || at.appendix.is_some()) && at.appendix != self.appendix;
        let is_cited = |point: Vec<u32>| {
            self.points
                .iter()
                .any(|[first, last]| *first <= point && (point <= *last || point.starts_with(last)))
        };
        let is_in_part = |point: &Vec<u32>| {
            let cited: Vec<char> =
                self.letters.iter().filter(|(own, _)| own == point).map(|(_, letter)| *letter).collect();
            cited.is_empty() || at.letter.is_none_or(|letter| cited.contains(&letter))
        };
        let is_in_table = at.table.as_ref().is_some_and(|table| self.tables.contains(table));
        let is_in_another_table = !self.tables.is_empty()
            && at.table.as_ref().is_some_and(|table| table.parse::<u32>().is_ok())
            && !is_in_table;
        let is_in_point = at.points.iter().filter_map(|point| levels(point)).filter(is_in_part).any(is_cited);
        !is_elsewhere && !is_in_another_table && (is_in_table || is_in_point)
    }
}

#[cfg(test)]
mod tests {
    use super::super::lines;
    use super::Citation;

    const ACT: &str = "Article 2
1. It applies from a day.
ANNEX I
4.1. Rates are 0,5
4.1.1 . More
4.10. Other
Table 1
row
Table 2
row
7) Point 6.4 is amended as follows:
formula
TABLE I/-/9.2.5
row
ANNEX III
4.1. Again
Appendix 2
4.1. Once more
(a) first
(i) inner
b) second
ANNEX VIII
In Appendix 1 to Annex III
4.1. Adapted";

    #[test]
    fn a_citation_finds_its_lines() {
        for (cite, expected) in [
            ("Article 2(1) and 2(3)", &[1, 2][..]),
            ("Annex I, 4.1(a)", &[4, 5]),
            ("Annex I, 4.1.1 to 4.9", &[5]),
            ("Annex I, 4.10, Table 2", &[6, 9, 10]),
            ("Annex I, 6.4", &[11, 12]),
            ("Annex I, 9.2.5", &[13, 14]),
            ("Annex III, 4.1", &[16]),
            ("Annex III, Appendix 2, 4.1(a)", &[18, 19, 20]),
            ("Annex III, Appendix 2, 4.1(b)", &[18, 21]),
            ("Annex I, 4.1.1, and Annex III", &[5, 15, 16, 17, 18, 19, 20, 21]),
            ("Annex VIII, on Appendix 1, 4.1", &[24]),
            ("Directive 70/220/EEC", &[]),
        ] {
            let (citation, lines) = (Citation::read(cite), lines(ACT));
            let found: Vec<usize> =
                lines.iter().filter(|line| citation.holds(line)).map(|line| line.number).collect();
            assert_eq!(found, expected, "{cite}");
        }
    }
}
