//! The rows in which a result moves most from one side to the other.

use serde::Serialize;

use super::impact::Moved;
use crate::base::number::Number;

/// So many are named for each result and unit.
const LISTED: usize = 10;

#[derive(Serialize)]
pub struct MovedRow {
    /// Counted from 1 below the header, as `--row` counts.
    pub row: u64,
    /// Its first cells that feed no input, such as a model's name.
    pub name: String,
    #[serde(flatten)]
    pub moved: Moved,
    /// The size of the change. A verdict has none, so its first rows are kept.
    #[serde(skip)]
    pub size: Option<Number>,
}

/// Changes in different units cannot be ranked together.
struct Ranking {
    result: usize,
    unit: Option<String>,
    /// From the greatest change. Among equal ones, the earlier row is first.
    rows: Vec<MovedRow>,
}

#[derive(Default)]
pub struct Movers(Vec<Ranking>);

impl Movers {
    /// Offers a row that comes after all the others. It is only made if it is kept.
    pub fn offer(
        &mut self,
        result: usize,
        unit: Option<&str>,
        size: Option<&Number>,
        row: impl FnOnce() -> MovedRow,
    ) {
        let known = self.0.iter().position(|own| own.result == result && own.unit.as_deref() == unit);
        let at = known.unwrap_or_else(|| {
            self.0.push(Ranking { result, unit: unit.map(str::to_owned), rows: Vec::new() });
            self.0.len() - 1
        });
        let rows = &mut self.0[at].rows;
        let place = rows.partition_point(|kept| kept.size.as_ref() >= size);
        if place < LISTED {
            rows.insert(place, row());
            rows.truncate(LISTED);
        }
    }

    /// Adds those of the next chunk, before which there are so many rows.
    pub fn absorb(&mut self, next: Self, rows_before: u64) {
        for Ranking { result, unit, rows } in next.0 {
            for row in rows {
                let size = row.size.clone();
                self.offer(result, unit.as_deref(), size.as_ref(), || MovedRow {
                    row: rows_before + row.row,
                    ..row
                });
            }
        }
    }

    pub fn into_rows(mut self) -> Vec<MovedRow> {
        self.0.sort_by_key(|ranking| ranking.result);
        self.0.into_iter().flat_map(|ranking| ranking.rows).collect()
    }
}
