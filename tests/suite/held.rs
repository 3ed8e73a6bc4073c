//! Values and tables that a program holds. The Python package's tests go further.

use std::sync::Arc;

use acquis::{Batch, Case, ColumnKind, Datum, Rows};

use crate::support::{case_of_p, made_up};

struct Lengths(Vec<Datum<'static>>);

impl Rows for Lengths {
    fn headers(&self) -> Vec<String> {
        vec!["x".to_owned()]
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn cell(&self, row: usize, _: usize) -> Datum<'_> {
        self.0[row].clone()
    }
}

#[test]
fn each_row_gets_its_cells_with_their_kinds() {
    let rules = made_up(
        "p: {procedure: {results: {twice: twice, fits: fits}}}
        x: {unit: none, input: {type: number}}
        twice: {unit: none, formula: 2 * x}
        fits: {require: x <= 124.8}",
        "",
    );
    let cells =
        vec![Datum::Float(120.0 * 1.04), Datum::Blank, Datum::Text("1\0".into()), Datum::Integer(125)];
    let (rules, case, batch) = (rules.rules().unwrap(), case_of_p(&[]), Batch::default());
    let (added, summary) = rules.table("t", &case, &batch).run_rows(Arc::new(Lengths(cells))).unwrap();
    let column = |name: &str| {
        let column = added.columns.iter().find(|column| column.name() == name).unwrap();
        (column.kind(), Vec::from_iter(column.cells()))
    };
    assert_eq!((&added.rows[..], summary.passed()), (&[0, 1, 2, 3][..], false));
    assert_eq!(column("twice"), (ColumnKind::Number, vec![Some("249.6"), None, None, Some("250")]));
    assert_eq!(column("fits"), (ColumnKind::Boolean, vec![Some("true"), None, None, Some("false")]));
}

#[test]
fn a_number_keeps_its_meaning_among_decimal_commas() {
    let rules = made_up(
        "p: {procedure: {results: {y: y}}}
        a: {unit: none, input: {type: number}}
        b: {unit: none, input: {type: number}}
        y: {unit: none, formula: a + b}",
        "",
    );
    for (value, sum) in [(Datum::Float(1.234), "1.734"), (Datum::Decimal("1.2e1".into()), "12.5")] {
        let case: Case = case_of_p(&[("a", "0,5")]).datum("b", &value);
        assert_eq!(rules.rules().unwrap().run(&case).unwrap().result("y").unwrap(), sum);
    }
}
