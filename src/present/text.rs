//! Writes a document as text, 100 columns wide.

use textwrap::core::display_width;
use textwrap::{Options, WordSeparator, WordSplitter, WrapAlgorithm};

use super::document::{Block, Document, Math, Span, Tone};
use crate::base::words::printable;

const WIDTH: usize = 100;
const GAP: usize = 2;

struct Page {
    out: String,
    colour: bool,
}

pub fn render(document: &Document, colour: bool) -> String {
    let mut page = Page { out: String::new(), colour };
    page.wrapped(&document.title, Tone::Strong, 0, 0);
    page.wrapped(&document.subtitle, Tone::Muted, 0, 0);
    let mut after_heading = false;
    for block in
        document.blocks.iter().filter(|block| !matches!(block, Block::Figure { .. } | Block::Typeset { .. }))
    {
        if !after_heading {
            page.out.push('\n');
        }
        after_heading = matches!(block, Block::Heading(_));
        page.block(block, if after_heading { 0 } else { GAP });
    }
    page.out
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let options = Options::new(width.max(1))
        .word_separator(WordSeparator::AsciiSpace)
        .word_splitter(WordSplitter::NoHyphenation)
        .wrap_algorithm(WrapAlgorithm::FirstFit);
    textwrap::wrap(&printable(text), options).into_iter().map(Into::into).collect()
}

fn joined(spans: &[Span]) -> String {
    spans.iter().map(|span| marked(span).text).collect()
}

/// Text has no line to strike with, so it takes the brackets of a word diff.
fn marked(span: &Span) -> Span {
    let text = match span.tone {
        Tone::Struck if !span.text.is_empty() => format!("[-{}-]", span.text),
        Tone::Inserted if !span.text.is_empty() => format!("{{+{}+}}", span.text),
        _ => span.text.clone(),
    };
    Span { text, ..span.clone() }
}

impl Page {
    fn paint(&self, text: &str, tone: Tone) -> String {
        let code = match tone {
            Tone::Strong | Tone::Marked => "1",
            Tone::Good | Tone::Inserted => "32",
            Tone::Bad => "1;31",
            Tone::Struck => "31",
            Tone::Warn => "33",
            Tone::Muted => "2",
            Tone::Name => "36",
            Tone::Plain => "",
        };
        if self.colour && !code.is_empty() && !text.is_empty() {
            format!("\u{1b}[{code}m{text}\u{1b}[0m")
        } else {
            text.to_owned()
        }
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.out.push_str(format!("{:indent$}{text}", "").trim_end());
        self.out.push('\n');
    }

    fn wrapped(&mut self, text: &str, tone: Tone, indent: usize, hang: usize) {
        for (index, line) in wrap(text, WIDTH - indent - hang).iter().enumerate().filter(|_| !text.is_empty())
        {
            self.line(indent + if index > 0 { hang } else { 0 }, &self.paint(line, tone));
        }
    }

    fn block(&mut self, block: &Block, indent: usize) {
        match block {
            Block::Heading(text) => self.wrapped(text, Tone::Strong, indent, 0),
            Block::Paragraph(spans) => self.wrapped(
                &joined(spans),
                if let [only] = &spans[..] { only.tone } else { Tone::Plain },
                indent,
                0,
            ),
            Block::Banner(text) => self.wrapped(&text.to_uppercase(), Tone::Bad, indent, 0),
            Block::Table { header, rows } => {
                let rows: Vec<Vec<Span>> = rows.iter().map(|row| row.iter().map(marked).collect()).collect();
                self.table(header, &rows, indent);
            }
            Block::Item { number, title, source, body, .. } => {
                let mark = number.map(|number| format!("{number:>2}. ")).unwrap_or_default();
                let (title, start, inner) = (
                    printable(&format!("{mark}{}", joined(title))),
                    if number.is_some() { indent - 1 } else { indent },
                    indent + 3,
                );
                match (WIDTH - start)
                    .checked_sub(display_width(&title) + display_width(&source.text))
                    .filter(|room| *room >= GAP)
                {
                    Some(room) => self.line(
                        start,
                        &format!(
                            "{}{:room$}{}",
                            self.paint(&title, Tone::Strong),
                            "",
                            self.paint(&printable(&source.text), source.tone)
                        ),
                    ),
                    None => {
                        self.wrapped(&title, Tone::Strong, start, inner - start);
                        self.wrapped(&source.text, source.tone, inner, 0);
                    }
                }
                body.iter().for_each(|block| self.block(block, inner));
            }
            Block::Working { lead, lines } => self.working(lead, lines, indent),
            Block::Code(text) => {
                for line in text.lines() {
                    let own = (line.len() - line.trim_start().len()).min(WIDTH / 2);
                    self.wrapped(line.trim_start(), Tone::Plain, indent + GAP + own, 4);
                }
            }
            Block::Figure { .. } | Block::Typeset { .. } => {}
        }
    }

    /// The first line follows the lead. The rest line up under its equals sign if they fit there.
    fn working(&mut self, lead: &str, lines: &[Math], indent: usize) {
        let texts: Vec<String> = lines.iter().map(Math::text).collect();
        let aligned = display_width(lead).saturating_sub(1);
        let fits = lead.ends_with('=')
            && texts.iter().all(|text| indent + aligned + 2 + display_width(text) <= WIDTH);
        for (index, text) in texts.iter().enumerate() {
            match index {
                0 if fits => self.line(indent, &printable(&format!("{lead} {text}"))),
                0 => self.wrapped(format!("{lead} {text}").trim_start(), Tone::Plain, indent, 4),
                _ if fits => self.line(indent + aligned, &printable(&format!("= {text}"))),
                _ => self.wrapped(
                    &format!("{} {text}", if lead.ends_with('=') { "=" } else { "that is," }),
                    Tone::Plain,
                    indent + GAP,
                    GAP,
                ),
            }
        }
    }

    fn table(&mut self, header: &[String], rows: &[Vec<Span>], indent: usize) {
        let header: Vec<Span> = header.iter().map(|text| Tone::Muted.of(text)).collect();
        let rows: Vec<&Vec<Span>> =
            Some(&header).filter(|header| !header.is_empty()).into_iter().chain(rows).collect();
        let count = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let measure = |width: fn(&str) -> usize| -> Vec<usize> {
            (0..count)
                .map(|at| {
                    rows.iter()
                        .filter_map(|row| row.get(at))
                        .map(|cell| width(&printable(&cell.text)))
                        .max()
                        .unwrap_or(0)
                })
                .collect()
        };
        let (mut widths, words) = (
            measure(|text| display_width(text).min(WIDTH)),
            measure(|text| text.split(' ').map(display_width).max().unwrap_or(0)),
        );
        // The widest column gives way first, and a word is broken only when nothing else is left.
        let fits = |widths: &[usize], gap: usize| {
            widths.iter().sum::<usize>() + gap * count.saturating_sub(1) <= WIDTH - indent
        };
        let gap = if fits(&words, GAP) { GAP } else { 1 };
        while !fits(&widths, gap) {
            let Some(widest) = (0..count)
                .filter(|at| widths[*at] > 1)
                .max_by_key(|at| (widths[*at] > words[*at], widths[*at]))
            else {
                break;
            };
            widths[widest] -= 1;
        }
        for row in rows {
            let cells: Vec<Vec<String>> =
                row.iter().zip(&widths).map(|(cell, width)| wrap(&cell.text, *width)).collect();
            for depth in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let parts = cells.iter().zip(row).zip(&widths).filter(|(_, width)| **width > 0).map(
                    |((lines, cell), width)| {
                        let text = lines.get(depth).map_or("", String::as_str);
                        format!(
                            "{}{:room$}",
                            self.paint(text, cell.tone),
                            "",
                            room = width.saturating_sub(display_width(text)) + gap
                        )
                    },
                );
                let line: String = parts.collect();
                self.line(indent, &line);
            }
        }
    }
}
