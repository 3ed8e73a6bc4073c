//! Follows an act's headings from line to line: annexes, appendices, articles, points and captions.

use std::sync::LazyLock;

use regex::Regex;

use super::numerals::pattern;

/// Where a line stands.
#[derive(Clone, Default)]
pub struct Position {
    pub annex: Option<String>,
    pub appendix: Option<String>,
    pub article: Option<String>,
    /// Its point; and, in an amending act, those that are being amended.
    pub points: Vec<String>,
    /// Its part of the point, such as (a).
    pub letter: Option<char>,
    pub table: Option<String>,
}

pub struct Outline {
    pub position: Position,
    decimal_mark: char,
}

// The words are those of English, Spanish, French, German, Italian, Portuguese and Dutch.
static ANNEX: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\b(?i:annexe?|anexo|anhang|allegato|bijlage)\s+([IVXL]+[AB]?)\b"));
static APPENDIX: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"\b(?i:appendix|ap[ée]ndice|appendice|anlage|apêndice|aanhangsel)\s+([0-9]+)\b")
});
static ARTICLE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(?i:article|art[íi]culo|artikel|articolo|artigo)\s+([0-9]+[a-z]?)[\s*.º°]*$")
});
static CAPTION: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(?:T(?i:able|abla|ableau|abelle|abella|abel)|C(?i:uadro)|Q(?i:uadro))\s+(\S*[0-9])")
});
static POINT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^([1-9][0-9]?(?:\.[0-9]{1,2})*)( ?[.)])?(?:[\s*]+|$)"));
static LETTER: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\(?([a-z]) ?\)\s"));
static DOTTED: LazyLock<Regex> = LazyLock::new(|| pattern(r"[0-9]+(?:\.[0-9]+)+"));

impl Outline {
    pub fn new(decimal_mark: char) -> Self {
        Self { position: Position::default(), decimal_mark }
    }

    /// Moves on to a line, and gives the byte at which its own number ends.
    pub fn advance(&mut self, line: &str) -> usize {
        let bare = line.trim_start_matches(|c: char| c.is_whitespace() || "#*-—–«“‘\"'".contains(c));
        let (margin, bare) = (line.len() - bare.len(), bare.trim_end());
        if let Some(found) = ARTICLE.captures(bare) {
            self.position = Position { article: Some(found[1].to_owned()), ..Position::default() };
            line.len()
        } else if let Some(found) = CAPTION.captures(bare) {
            self.caption(&found[1]);
            margin + found[0].len()
        } else if let Some(length) = self.point(bare) {
            margin + length
        } else {
            self.letter(bare);
            self.division(bare);
            0
        }
    }

    /// `Table I/-/9.2.5` belongs to point 9.2.5, wherever the printer put it.
    fn caption(&mut self, label: &str) {
        if let Some(point) = DOTTED.find(label) {
            self.position.points = vec![point.as_str().to_owned()];
        }
        self.position.table = Some(label.to_owned());
    }

    fn point(&mut self, line: &str) -> Option<usize> {
        let found = POINT.captures(line)?;
        let (number, rest) = (&found[1], &line[found[0].len()..]);
        let (depth, closing) = (number.split('.').count(), found.get(2).map(|mark| mark.as_str().trim()));
        // `7) Point 6.4.1.3 is amended as follows:`
        let amended: Vec<&str> = DOTTED.find_iter(rest).map(|point| point.as_str()).collect();
        let is_instruction = depth == 1 && closing.is_some() && rest.ends_with(':') && !amended.is_empty();
        let can_be_a_figure = depth == 1 || (depth == 2 && self.decimal_mark == '.');
        let is_heading =
            closing == Some(".") || !can_be_a_figure || (depth == 2 && rest.starts_with(char::is_uppercase));
        if !is_heading && !is_instruction {
            return None;
        }
        // The paragraphs of an article are numbered like points, and are none.
        if self.position.article.is_none() || depth > 1 {
            let others = amended.into_iter().filter(|_| is_instruction);
            self.position.points = [number].into_iter().chain(others).map(str::to_owned).collect();
            (self.position.article, self.position.letter, self.position.table) = (None, None, None);
        }
        Some(if is_instruction { line.len() } else { found[0].len() })
    }

    /// The letters of a point must come in their order, so that an inner `(i)` is none of them.
    fn letter(&mut self, line: &str) {
        let next = self.position.letter.map_or(Some('a'), |last| (last..='z').nth(1));
        if LETTER.captures(line).is_some_and(|found| found[1].chars().next() == next) {
            self.position.letter = next;
        }
    }

    /// An annex or an appendix begins, or its amendments do. A sentence that only mentions one does not count.
    fn division(&mut self, line: &str) {
        const SHORT: usize = 70;
        const HEADING: usize = 45;
        let is_title = !line.contains(char::is_lowercase);
        let named = |pattern: &Regex| {
            let found = pattern.captures(line)?;
            let span = found.get(0)?.range();
            let stands_alone = span.start == 0 && line[span.end..].trim_matches(['*', ' ']).is_empty();
            let opens_amendments = line[..span.start].split_whitespace().count() <= 1
                && line.starts_with(char::is_uppercase)
                && line.len() < SHORT
                && line.ends_with(':');
            (is_title || stands_alone || opens_amendments).then(|| found[1].to_owned())
        };
        // `In Appendix 1 to Annex III` heads a part of an annex that adapts another, and stays in the first.
        let is_heading = line.len() < HEADING
            && line.starts_with(char::is_uppercase)
            && line.ends_with(char::is_alphanumeric);
        let in_heading = || APPENDIX.captures(line).filter(|_| is_heading).map(|found| found[1].to_owned());
        let (annex, appendix) = (named(&ANNEX), named(&APPENDIX).or_else(in_heading));
        let is_the_only_annex =
            ANNEX.is_match(&format!("{} I", line.trim_end_matches('*'))) && !line.contains(' ');
        if annex.is_some() || is_the_only_annex {
            self.position = Position { annex, appendix, ..Position::default() };
        } else if appendix.is_some() {
            self.position = Position { annex: self.position.annex.take(), appendix, ..Position::default() };
        }
    }
}
