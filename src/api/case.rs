use std::io::Read;
use std::path::{Path, PathBuf};

use super::error::Error;
use crate::analyse::yaml_text;
use crate::base::limits;
use crate::evaluate::case;
use crate::read::datum::Datum;
use crate::read::table::TableOptions;
use crate::read::text;
use crate::schema::Text;

/// A question for the rules: a procedure, a date or a version, a fuel, and inputs.
///
/// Every value is text, read as people type it: `"50 mg/km"`, `"0,75"`, `"27 March 2003"`. Nothing
/// is checked until the case is run. A setting replaces whatever the case's file said.
#[derive(Clone, Debug, Default)]
pub struct Case(pub(super) case::Case);

macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(self, value: &str) -> Self {
            Self(self.0.with(stringify!($name), Some(value)))
        }
    )*};
}

impl Case {
    /// An empty case.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a case file, YAML or JSON. The tables' files that it names are looked for beside it.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = text::read_file(path, &path.display().to_string(), limits::DATA_FILE_BYTES)?;
        Ok(Self(case::Case::read(&source, path.parent())?))
    }

    /// Reads a case from a stream, which messages call by `name`. Such a case can name no file,
    /// unless [`Case::folder`] allows it.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Ok(Self(case::Case::read(&text::read(name, reader, limits::DATA_FILE_BYTES)?, None)?))
    }

    /// Lets table inputs be paths of files, relative to this folder.
    #[must_use]
    pub fn folder(mut self, folder: impl AsRef<Path>) -> Self {
        self.0.folder = Some(folder.as_ref().to_owned());
        self
    }

    /// Says how its tables are read: those that it names or holds, or that of a batch which shares it.
    #[must_use]
    pub fn table_options(mut self, options: TableOptions) -> Self {
        self.0.table_options = options;
        self
    }

    settings! {
        /// Sets the title of the report.
        title,
        /// Sets what to compute.
        procedure,
        /// Sets the day that selects the version.
        date,
        /// Says how to read a date such as `01/06/2000`: `dmy` or `mdy`.
        date_order,
        /// Sets the fuel.
        fuel,
        /// Pins a version, whatever the date.
        under,
        /// Leaves out the versions and corrigenda that were published after this day.
        as_known_on,
        /// Sets the purpose: `type-approval`, which is the default, or `registration`; or one that the act declares.
        purpose,
        /// Chooses the reading of suspected misprints: `printed`, which is the default, or `corrected`.
        reading,
    }

    /// Sets an input. A list's values are parted by semicolons, spaces or line ends. A table is its
    /// text with a header, or the path of its file.
    #[must_use]
    pub fn input(self, name: &str, value: &str) -> Self {
        Self(self.0.with_input(name, value))
    }

    /// Sets an input to a value that a program holds.
    #[must_use]
    pub fn datum(self, name: &str, value: &Datum<'_>) -> Self {
        Self(self.0.with_tree(name, value.tree()))
    }

    /// Sets an input to the text of a stream in any encoding, such as an uploaded CSV file.
    /// [`Rules::read_table`](crate::Rules::read_table) takes workbooks too.
    pub fn input_from(self, name: &str, reader: impl Read) -> Result<Self, Error> {
        let source =
            text::read("the file", reader, limits::DATA_FILE_BYTES).map_err(|fault| fault.field(name))?;
        Ok(self.input(name, &source.text))
    }

    /// The files in its folder that the case's inputs name.
    pub fn files(&self) -> Vec<PathBuf> {
        self.0.files()
    }

    /// The case as the JSON of a case file.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.tree())
    }

    /// The case as the YAML of a case file.
    pub fn to_yaml(&self) -> String {
        yaml_text::block(&self.tree(), 0)
    }

    fn tree(&self) -> serde_json::Value {
        let mut tree = serde_json::json!(crate::schema::case::CaseFile {
            format: Some(Text(limits::FORMAT.to_string())),
            ..self.0.file.clone()
        });
        if let Some(keys) = tree.as_object_mut() {
            keys.retain(|_, value| value.as_object().is_none_or(|inputs| !inputs.is_empty()));
        }
        tree
    }
}
