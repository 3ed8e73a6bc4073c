//! The library's advice names the command's flags. On a page it must name the fields that stand for them.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// Each flag, with the label of its field. It is true if each input has a field of its own.
const FIELDS: [(&str, &str, bool); 20] = [
    ("map", "Column", true),
    ("unit", "Its unit", true),
    ("if-blank", "For empty cells", true),
    ("set", "Fixed value", true),
    ("date", "Fixed value", true),
    ("fuel", "Fixed value", true),
    ("purpose", "Fixed value", true),
    ("reading", "Fixed value", true),
    ("alias", "Words that the rules do not know", false),
    ("by", "Columns that name each case", false),
    ("ignore", "Columns to leave out", false),
    ("sheet", "Sheet", false),
    ("header-row", "Row of the columns’ names", false),
    ("encoding", "Encoding", false),
    ("decimal-mark", "Decimal mark", false),
    ("date-order", "Order of dates", false),
    ("under", "Version", false),
    ("as-known-on", "As known on", false),
    ("as", "Its name", false),
    ("proposal", "As a proposal", false),
];

/// A flag with its argument, in plain text or in escaped HTML. It never reaches across a tag.
static FLAG: LazyLock<Regex> = LazyLock::new(|| {
    let quoted = r"(?:'|&#x27;)([^<>]*?)(?:'|&#x27;)";
    let bare = r"(\w+=\w(?:[\w/]|&#x2f;)*|[0-9][0-9-]*|point\b|comma\b|dmy\b|mdy\b|procedure\b|[A-Z]+\b)";
    Regex::new(&format!(r"\B--([a-z]+(?:-[a-z]+)*)(?: (?:{quoted}|{bare}))?")).expect("the pattern is sound")
});

pub fn in_fields(text: &str) -> String {
    let text = text.replace("that `acquis run --format json` wrote", "that was downloaded as “JSON trace”");
    FLAG.replace_all(&text, |found: &Captures<'_>| field(found).unwrap_or_else(|| found[0].to_owned()))
        .into_owned()
}

fn field(found: &Captures<'_>) -> Option<String> {
    let (flag, label, is_per_input) = FIELDS.into_iter().find(|(flag, ..)| *flag == &found[1])?;
    let argument = found.get(2).or(found.get(3)).map_or("", |argument| argument.as_str());
    let (field, value) = match argument.split_once('=') {
        Some((input, value)) if is_per_input => (format!("{input}’s “{label}”"), value),
        _ if ["date", "fuel", "purpose", "reading"].contains(&flag) => {
            (format!("{flag}’s “{label}”"), argument)
        }
        _ => (format!("“{label}”"), argument),
    };
    let is_placeholder = ["", "N", "NAME", "VALUE", "HEADER", "COLUMN", "FUEL"].contains(&value);
    Some(if is_placeholder { field } else { format!("{field} as {value}") })
}

#[cfg(test)]
mod tests {
    use super::in_fields;

    #[test]
    fn flags_become_fields() {
        for (advice, on_a_page) in [
            ("give --map 'hc=HEADER', or --set hc=VALUE", "give hc’s “Column”, or hc’s “Fixed value”"),
            ("give --unit hc=mg&#x2f;km.", "give hc’s “Its unit” as mg&#x2f;km."),
            (
                "give --decimal-mark point or --date for all",
                "give “Decimal mark” as point or date’s “Fixed value” for all",
            ),
            ("a --colour and Mk--by stay", "a --colour and Mk--by stay"),
        ] {
            assert_eq!(in_fields(advice), on_a_page);
        }
    }
}
