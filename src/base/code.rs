//! The stable codes of diagnostics. A test keeps `docs/diagnostics.md` in step with this list.

macro_rules! codes {
    ($($variant:ident $name:literal $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            #[cfg(test)]
            pub const ALL: &[(&str, &str)] = &[$(($name, $meaning),)*];
        }
    };
}

codes! {
    File "file" "A file or folder cannot be read or written, or is in the way.",
    Encoding "encoding" "A file is not text in any encoding that is read.",
    Limit "limit" "A size is past one of the stated limits.",
    Syntax "syntax" "A file is not well-formed YAML, JSON or CSV.",
    Tab "tab" "A line is indented with a tab or a no-break space.",
    SmartQuote "smart-quote" "A value or formula has a word processor's curly quotes.",
    DecimalComma "decimal-comma" "A comma in a number would be read as a separator.",
    DuplicateKey "duplicate-key" "A key, name or column is given twice.",
    UnknownKey "unknown-key" "A key does not exist in this kind of file.",
    MisplacedKey "misplaced-key" "A key exists, but not at this place or with its neighbours.",
    MissingKey "missing-key" "A key that is needed is not there.",
    BadValue "bad-value" "A value is not of the form that its key takes.",
    Format "format" "A file's `format` number is not one that this release reads.",
    BadDate "bad-date" "A date does not exist, or cannot be read.",
    DateOrder "date-order" "The dates of a provision, of a version or of two versions are out of order.",
    DateOverlap "date-overlap" "Two wordings of a provision claim the same day.",
    MissingCitation "missing-citation" "A provision cites no clause.",
    UnknownVersion "unknown-version" "No version or act has this name.",
    ForkedVersion "forked-version" "Two versions amend the same one, or an act has two beginnings.",
    Succession "succession" "An act succeeds one that does not exist, or acts succeed each other in a circle.",
    NothingToAmend "nothing-to-amend" "An amendment replaces, extends or repeals what does not exist.",
    AlreadyExists "already-exists" "An amendment adds what exists already.",
    RepealedInUse "repealed-in-use" "A provision is repealed while another still uses it.",
    OutOfForce "out-of-force" "A provision in force uses one that is not in force on that day.",
    Formula "formula" "A formula is malformed.",
    UnknownName "unknown-name" "A formula or a list names something that does not exist.",
    Cycle "cycle" "Provisions depend on each other in a circle.",
    TypeClash "type-clash" "A value of one type stands where another is needed.",
    UnitClash "unit-clash" "Two units differ where they must be the same.",
    UnknownUnit "unknown-unit" "A unit is not in `units.yaml`, or is not of the kind needed.",
    MissingUnit "missing-unit" "A numeric provision declares no unit.",
    Rounding "rounding" "A rounding names no mode, or hides inside a formula without its own citation.",
    BandGap "band-gap" "A band table leaves out an interval.",
    BandOverlap "band-overlap" "Two bands of a table share an interval.",
    BandOrder "band-order" "The bounds of a band, or the bands of a table, are out of order.",
    FuelNotHandled "fuel-not-handled" "A version covers a fuel for which a provision says nothing.",
    Unused "unused" "Warning: no procedure uses a provision.",
    Unreached "unreached" "Warning: no worked example reaches a provision or one of its branches.",
    UnitMismatch "unit-mismatch" "Warning: the unit of a product or quotient is not the one that it is added to, compared with or declared as.",
    NoEffect "no-effect" "Warning: a key, a substitution or a branch can never take effect.",
    Questionable "questionable" "Warning: a formula probably does not mean what it seems to.",
    StoppedCorrection "stopped-correction" "Warning: a later version replaces a provision that a corrigendum corrects.",
    InheritedFigure "inherited-figure" "Warning: a new fuel takes a figure that differs among the old ones.",
    ExampleFails "example-fails" "Warning: a worked example does not give what it expects.",
    IncompleteCase "incomplete-case" "A case lacks its procedure, its fuel, or both a date and a version.",
    UnknownProcedure "unknown-procedure" "No version has this procedure.",
    UnknownFuel "unknown-fuel" "The act does not know this fuel.",
    NoVersion "no-version" "No version applies on this date to this fuel.",
    NotInForce "not-in-force" "The version does not have this procedure, or not for this fuel.",
    NotEncoded "not-encoded" "The law has this procedure, but the rules do not hold its wording.",
    UnknownInput "unknown-input" "No version of the procedure has this input or column.",
    MissingInput "missing-input" "An input that is needed is not given.",
    BothAlternatives "both-alternatives" "Two inputs are given of which only one may be.",
    BadInput "bad-input" "An input is not a number, choice, list or table as needed.",
    Ambiguous "ambiguous" "A number, date or column can be read in two ways.",
    NotACase "not-a-case" "A row of a table is a total, a note or a repeated header.",
    SecondTable "second-table" "A table with other columns begins below the first.",
    OutOfRange "out-of-range" "An input lies outside its possible range.",
    Refused "refused" "A rule refuses the case, in its own words.",
    Arithmetic "arithmetic" "A formula has no value for this case, as on division by zero.",
    NoRow "no-row" "No row of a table, or no branch of `cases`, fits the value.",
    Usage "usage" "Options are given that do not make sense, or not together.",
}

#[test]
fn the_manual_has_every_code_and_function() {
    let read =
        |page: &str| std::fs::read_to_string(format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (codes, format) = (read("diagnostics.md"), read("rule-format.md"));
    let rows: Vec<String> =
        Code::ALL.iter().map(|(name, meaning)| format!("| `{name}` | {meaning} |")).collect();
    assert_eq!(codes.lines().filter(|line| line.starts_with("| `")).collect::<Vec<_>>(), rows);
    for usage in crate::compile::functions::USAGE {
        assert!(format.contains(&format!("`{usage}`")), "{usage}");
    }
}
