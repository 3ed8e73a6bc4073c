//! A provision: one named, cited piece of law.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Text;
use crate::base::number::RoundingMode;

/// `official`: read in the act's text. `secondary`: read in a parallel standard or a legal database.
/// `unconfirmed`: checked against no text; a result that rests on it carries a notice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    Official,
    Secondary,
    Unconfirmed,
}

impl Standing {
    pub fn name(self) -> &'static str {
        match self {
            Self::Official => "official",
            Self::Secondary => "secondary",
            Self::Unconfirmed => "unconfirmed",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Official => "read in the text of the act",
            Self::Secondary => "read in another act, a parallel standard or a legal database",
            Self::Unconfirmed => "checked against no text",
        }
    }
}

/// One named, cited piece of law. It has a title, a citation, and one of: value, formula, cases,
/// input, table, scale, require, all_of, first_n, regression, apply, refuse, notice, procedure, form, by_fuel, by_date.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Provision {
    /// What it is, in a few words.
    pub title: Option<Text>,
    /// The clause that it encodes, such as "Annex I, 7.2(b)".
    pub cite: Option<Text>,
    /// The clause of the amending act that gave it this wording, such as "Annex, point 8".
    pub amended_by: Option<Text>,
    /// How well it is attested, if otherwise than its version says.
    pub standing: Option<Standing>,
    /// A remark shown with the step, such as damage in the source text; for an input, its help.
    pub note: Option<Text>,
    /// A choice made where the text can be read in two ways. It is shown with the step.
    pub interpretation: Option<Text>,
    /// The unit of its value, from `units.yaml`; `none` for a pure number. It may be left out
    /// where the formula only passes on, adds or rounds values that have a unit.
    pub unit: Option<Text>,
    /// Says that it is an empirical factor whose own unit the act does not give. A formula that it
    /// multiplies is then taken as right for the units that its names have.
    #[serde(default)]
    pub hides_units: bool,
    /// Makes it a formula for several uses, such as one for each pollutant: each parameter's name, with
    /// its unit or `any`. Other formulas then call it, as in `emitted_mass(co, co_density)`.
    #[serde(default)]
    pub parameters: IndexMap<String, Text>,
    /// The fuels for which it arises. If left out, all.
    pub fuels: Option<Vec<Text>>,
    /// The condition on which it arises. Otherwise it has no value, and an input is not asked for.
    pub when: Option<Text>,
    /// Different wording for different fuels. A key may name several, as in `petrol, diesel`.
    /// Each branch takes what it does not state from the provision around it.
    #[serde(default)]
    pub by_fuel: IndexMap<String, Provision>,
    /// The first day of this wording, as year-month-day. Before it, the earlier wording holds.
    pub from: Option<Text>,
    /// Its last day. After it, the earlier wording holds again.
    pub until: Option<Text>,
    /// Different wording from different days, in their order. Each holds until the next, and takes
    /// what it does not state from the provision around it.
    #[serde(default)]
    pub by_date: IndexMap<String, Provision>,
    /// A constant, with a decimal point.
    pub value: Option<Text>,
    /// A second reading of the constant.
    pub erratum: Option<Erratum>,
    /// A formula over inputs and other provisions.
    pub formula: Option<Text>,
    /// Works out the formula, or applies the procedure, with other values in place of these inputs or provisions.
    #[serde(default)]
    pub with: IndexMap<String, Text>,
    /// Rounds the formula's value.
    pub round: Option<Rounding>,
    /// Branches, of which the first that fits counts.
    pub cases: Option<Vec<Branch>>,
    /// A value that the case supplies.
    pub input: Option<Input>,
    /// A table of the act. Formulas take a cell of the row that fits as `table_name.column`.
    pub table: Option<Table>,
    /// A marginal scale: each rate applies to the part of the amount that lies in its band.
    pub scale: Option<Scale>,
    /// A requirement, such as `3000 <= mileage < 15000`. It shows its limits and margin.
    pub require: Option<Text>,
    /// The condition on which a requirement can be judged, such as `given(gradient)`. Otherwise it
    /// still binds, and is listed as not judged.
    pub judged_when: Option<Text>,
    /// What a requirement is called in `not_met` and `not_judged`, if not by the name that it measures.
    pub listed_as: Option<Text>,
    /// Holds when none of these requirements fails. Formulas take the lists `name.not_met` and `name.not_judged`.
    pub all_of: Option<Vec<Text>>,
    /// A sequential test. Formulas take a value at the deciding n as `test_name.provision`.
    pub first_n: Option<Sequence>,
    /// A least-squares line. Formulas take `line_name.slope`, `.intercept`, `.r2` and `.se`.
    pub regression: Option<Regression>,
    /// Another procedure, with its checks. Formulas take `name.result`.
    pub apply: Option<Application>,
    /// Refuses the case in these words, on the condition `when`. `{name}` stands for a value.
    pub refuse: Option<Text>,
    /// Raises a notice, on the condition `when`.
    pub notice: Option<Notice>,
    /// Something that a case can ask for. Its inputs are those that its results use.
    pub procedure: Option<Procedure>,
    /// The lines of a printed form. The form named `certificate` is the one that is filled in.
    pub form: Option<Vec<FormLine>>,
}

/// A second reading of a printed figure. The printed one is used unless a case asks otherwise.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    /// In a table, the row's key or band.
    pub row: Option<Text>,
    /// In a table, the column.
    pub column: Option<Text>,
    /// The figure that was probably meant.
    pub corrected: Text,
    /// Why.
    pub reason: Text,
}

/// A rounding that the act prescribes.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Rounding {
    /// Decimal places: 0 for a whole number, -1 for tens, -2 for hundreds.
    pub places: Text,
    /// What happens to the rest.
    pub mode: RoundingMode,
}

/// One branch of `cases`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Branch {
    /// The condition. The last branch may leave it out, to take all other cases.
    pub when: Option<Text>,
    /// The value, as a formula.
    pub then: Option<Text>,
    /// The value, as a word such as `pass`.
    pub outcome: Option<Text>,
    /// Refuses the case in these words.
    pub refuse: Option<Text>,
    /// The clause of this branch, if more exact than the provision's.
    pub cite: Option<Text>,
}

/// A `list` holds numbers, or choices if `choices` is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum InputType {
    Number,
    WholeNumber,
    Boolean,
    Choice,
    Date,
    Text,
    List,
    Table,
}

/// A value that the case supplies.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Input {
    /// What kind of value it is.
    #[serde(rename = "type")]
    pub kind: InputType,
    /// Whether a case may leave it out. Formulas then ask `given(name)`.
    #[serde(default)]
    pub optional: bool,
    /// The value if a case leaves it out. The trace says that it was used.
    pub default: Option<Text>,
    /// The range outside which a value is refused, such as `0.5 <= x <= 1.2`.
    pub possible: Option<Text>,
    /// The range outside which a value gives the notice `implausible_input`.
    pub usual: Option<Text>,
    /// A value of the size that most cases have. A batch uses it to spot a column in the wrong unit.
    pub typical: Option<Text>,
    /// The words that it may be.
    #[serde(default)]
    pub choices: Vec<Text>,
    /// Other words for a choice or a number, each with what it means.
    #[serde(default)]
    pub synonyms: IndexMap<String, Text>,
    /// Other names for it in the header of a table.
    #[serde(default)]
    pub aliases: Vec<Text>,
    /// Inputs that this one stands in for. Giving both is refused.
    #[serde(default)]
    pub instead_of: Vec<Text>,
    /// Says of a table's column that its values belong to different cases. A batch then groups by it too.
    #[serde(default)]
    pub parts_cases: bool,
    /// How many values a list, or rows a table, may have, such as `3 <= n <= 32`.
    pub count: Option<Text>,
    /// A table's own columns: inputs that take the table's citation unless they state their own.
    #[serde(default)]
    pub columns: IndexMap<String, Provision>,
    /// Inputs that are columns of this table too. `table_name.provision` then works out that
    /// provision once for each row.
    #[serde(default)]
    pub reuses: Vec<Text>,
}

/// A table of the act, with either `rows` or `bands`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Table {
    /// The formula whose value chooses the row.
    pub by: Text,
    /// Each column's name, with its unit.
    pub columns: IndexMap<String, Text>,
    /// Rows by key: a number or a choice.
    #[serde(default)]
    pub rows: IndexMap<String, Vec<Text>>,
    /// Rows by band, such as `480 < RW <= 540`, in rising order.
    #[serde(default)]
    pub bands: IndexMap<String, Vec<Text>>,
    /// Second readings of cells.
    #[serde(default)]
    pub errata: Vec<Erratum>,
}

impl Table {
    pub fn lines(&self) -> impl Iterator<Item = (&String, &Vec<Text>)> {
        self.rows.iter().chain(&self.bands)
    }
}

/// A marginal scale, as of an income tax.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Scale {
    /// The formula for the amount.
    pub of: Text,
    /// Each band, such as `1 < x <= 2`, with its rate for each unit of the amount, in rising order.
    pub rates: IndexMap<String, Text>,
}

/// Finds the first n at which a condition holds, or else stops at the last value. The provisions
/// that it uses see `n`, and the first n values as `sample`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sequence {
    /// The list of values.
    pub of: Text,
    /// The first n to try.
    pub from: Text,
    /// The condition that ends the test.
    pub until: Text,
    /// The columns of the trace's table, each a heading with a formula. Numeric ones are drawn.
    #[serde(default)]
    pub show: IndexMap<String, Text>,
}

/// A least-squares line.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Regression {
    /// The measured series, y.
    pub of: Text,
    /// The reference series, x.
    pub on: Text,
}

/// Another procedure, applied once or to each group of a table's rows.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(extend("dependentRequired" = {"to": ["by"], "by": ["to"]}))]
pub struct Application {
    /// The procedure.
    pub procedure: Text,
    /// A table input. The procedure takes each group of its rows as its own table of that name.
    pub to: Option<Text>,
    /// The column that tells the groups apart.
    pub by: Option<Text>,
}

/// Something that the reader of a result should know.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Notice {
    /// A short code, such as `long_soak`.
    pub code: Text,
    /// The words. `{name}` stands for a value.
    pub message: Text,
}

/// Something that a case can ask for.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Procedure {
    /// How it comes by its results, in a few words. A comparison says when this changes.
    pub method: Option<Text>,
    /// Each result's name, with the provision that gives it. One that does not arise is left out.
    #[serde(default)]
    pub results: IndexMap<String, Text>,
    /// The refusals and notices to try. `table_name.check` tries one on each row.
    #[serde(default)]
    pub checks: Vec<Text>,
    /// Says why the rules lack the wording of a procedure that the law does have.
    pub not_encoded: Option<Text>,
    /// For the report: a figure, the provisions that are taken off it in turn, and the one that they leave.
    #[serde(default)]
    pub bridge: Vec<Text>,
    /// For the report: a picture of how one provision follows from another.
    pub curve: Option<Curve>,
}

/// A picture of what one provision gives over a range of another, with the case on it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Curve {
    /// The provision that is drawn as a line.
    pub of: Text,
    /// The one that is varied.
    pub over: Text,
    /// The one that is marked, at the case's own value of that.
    pub mark: Text,
    /// Two lists, to be drawn as dots: across, and up.
    #[serde(default)]
    #[schemars(length(equal = 2))]
    pub points: Vec<Text>,
}

/// One line of a form: a heading, a field, a result, or another provision's lines.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FormLine {
    /// The line's number on the form.
    pub item: Option<Text>,
    /// Its words. With no field and no result, the line is a heading.
    pub label: Option<Text>,
    /// The name under which a certificate file fills it in.
    pub field: Option<Text>,
    /// The words that the field may be.
    #[serde(default)]
    pub choices: Vec<Text>,
    /// The procedure whose case fills it in.
    pub procedure: Option<Text>,
    /// Other procedures whose case may fill it in instead, by a result of the same name.
    #[serde(default)]
    pub or_from: Vec<Text>,
    /// The result of that case.
    pub result: Option<Text>,
    /// Makes the line a check, which is not printed: if there is such a case, its result must be this.
    /// Otherwise the form is flagged, in the words of `label`.
    pub must_be: Option<Text>,
    /// Makes it a check that the result is among the values of another case's input, such as `approval-value/measurements`.
    pub among: Option<Text>,
    /// Inputs by which the right case is told from others of its procedure.
    #[serde(default)]
    pub inputs: IndexMap<String, Text>,
    /// Results, each with the value at which this line does not apply.
    #[serde(default)]
    pub unless: IndexMap<String, Text>,
    /// Another form provision, whose lines come here.
    pub part: Option<Text>,
}

impl FormLine {
    /// The procedures whose case it can take.
    pub fn procedures(&self) -> impl Iterator<Item = &str> {
        self.procedure.iter().chain(&self.or_from).map(|name| &**name)
    }

    pub fn is_check(&self) -> bool {
        self.must_be.is_some() || self.among.is_some()
    }
}
