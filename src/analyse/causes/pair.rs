//! Two answers to one case, and what differs between the rules behind them.

use indexmap::{IndexMap, IndexSet};

use crate::amend::Edition;
use crate::analyse::changes::{CellChange, Change, Kind, Quotation};
use crate::analyse::sides::Side;
use crate::base::diagnostic::Diagnostics;
use crate::compile::program::NodeId;
use crate::evaluate::request::Request;
use crate::evaluate::run::Computation;
use crate::evaluate::trace::Step;

/// One side of the comparison, with its answer.
pub struct Computed<'a> {
    pub request: Request<'a>,
    pub edition: Edition<'a>,
    pub computed: &'a Computation,
}

impl<'a> Computed<'a> {
    pub fn of((side, computed): (&Side<'a>, &'a Computation)) -> Result<Self, Diagnostics> {
        Ok(Self { request: Request::of(side.book, &side.case)?, edition: computed.edition(), computed })
    }

    /// The keys of the provisions that a result was computed from, or that decided it does not arise.
    pub fn path(&self, result: &str) -> IndexSet<&'a str> {
        let program = &self.computed.program;
        let outputs = program.results.iter().filter(|output| output.name == result);
        let mut path = self.closure(outputs.flat_map(|output| output.expr.named_nodes()).collect());
        path.extend(program.procedure.iter().map(|wording| wording.key.as_str()));
        path
    }

    /// The provisions that were applied for these nodes, and those that they ask about but that do not arise.
    pub fn closure(&self, roots: Vec<NodeId>) -> IndexSet<&'a str> {
        let program = &self.computed.program;
        let is_on_path = |id: &NodeId| {
            let node = &program.nodes[*id];
            roots.contains(id)
                || node.when.is_some()
                || node.input().is_some()
                || self.computed.reached.contains(&node.wording, None)
        };
        let nodes = program.closure(roots.clone()).into_iter().filter(is_on_path);
        nodes
            .map(|id| &program.nodes[id].wording)
            .filter(|wording| !wording.is_column)
            .map(|wording| wording.key.as_str())
            .collect()
    }

    pub fn method(&self) -> Option<String> {
        Some(self.computed.program.procedure.as_ref()?.procedure()?.method.as_ref()?.to_string())
    }

    pub fn steps(&self, key: &str) -> impl Iterator<Item = &'a Step> {
        let name = key.rsplit('/').next().unwrap_or(key);
        self.computed.trace.steps.iter().filter(move |step| step.name == name)
    }

    /// The names, such as `table.column`, that were read for one result, or for any.
    pub fn names_read(&self, result: Option<&str>) -> IndexSet<&'a str> {
        let path = result.map(|result| self.path(result));
        let is_on_path = |step: &&Step| {
            path.as_ref().is_none_or(|path| path.iter().any(|key| key.rsplit('/').next() == Some(&step.name)))
        };
        let steps = self.computed.trace.steps.iter().filter(is_on_path);
        let names = steps.flat_map(|step| step.values.keys().chain(step.with.values()));
        let procedure = self.computed.program.procedure.iter().filter_map(|wording| wording.procedure());
        let results = procedure
            .flat_map(|spec| &spec.results)
            .filter(|(name, _)| result.is_none_or(|own| own == *name));
        names.chain(results.map(|(_, term)| &term.text)).map(String::as_str).collect()
    }

    pub fn asks_for(&self, key: &str) -> bool {
        self.computed.program.out_of_force.iter().any(|own| own.as_str() == key)
    }
}

pub struct Pair<'a> {
    pub old: Computed<'a>,
    pub new: Computed<'a>,
}

impl<'a> Pair<'a> {
    pub fn sides(&self) -> [&Computed<'a>; 2] {
        [&self.old, &self.new]
    }

    pub fn change(&self, key: &str) -> Option<Change> {
        let [old, new] = self.sides().map(|side| side.edition.wording(key, side.request.fuel));
        let editions = self.sides().map(|side| side.edition);
        let mut change = match Change::between(old, new, editions) {
            Some(change) if change.change != Kind::Restated && self.is_edited(key) => change.into_edit(),
            Some(change) if change.change != Kind::Restated => change.traced(editions, self.new.request.fuel),
            same => self.rereading(key).or_else(|| self.redating(key)).or(same)?,
        };
        // A provision that only comes to arise for this fuel, or ceases to, was worded anew by the later side.
        let entries = self.sides().map(|side| side.edition.period.provisions.get(key));
        if let ([Some(_), Some(entry)], None) = (entries, new)
            && let Some(wording) = entry.wordings().next().filter(|_| {
                !change.is_edit && !self.old.edition.version.is_later_than(self.new.edition.version)
            })
        {
            (change.act, change.clause) =
                (wording.version.clone(), wording.amended_by.as_ref().unwrap_or(&wording.cite).clone());
        }
        change.is_of_scope = entries.iter().all(Option::is_some) && (old.is_none() || new.is_none());
        if old.zip(new).is_some_and(|(old, new)| old.table().is_some() && new.table().is_some())
            && change.change == Kind::Replaced
        {
            let edits = self.edits_beside(key, &change.cells);
            change.cells = self.cells_read(key).into_iter().chain(edits).collect();
        }
        Some(change)
    }

    /// Whether the later side is a draft, whose version words a provision otherwise than its namesake does.
    fn is_edited(&self, key: &str) -> bool {
        let (law, Computed { edition, request, .. }) = (&self.old.request.book.law, &self.new);
        let Some(own) = edition.wording(key, request.fuel) else { return false };
        let twin = law.versions.iter().find(|version| version.name == edition.version.name);
        twin.and_then(|twin| twin.on(request.circumstances.date).wording(key, request.fuel))
            .is_some_and(|theirs| theirs.version == own.version && !theirs.prescribes_as(own))
    }

    /// Where the case falls in another row on each side: those of a table's edits that lie in the cells read.
    fn edits_beside(&self, key: &str, edits: &[CellChange]) -> Vec<CellChange> {
        let rows = self.old.steps(key).zip(self.new.steps(key)).filter(|(old, new)| old.row != new.row);
        let rows: Vec<&String> = rows.flat_map(|(old, new)| old.row.iter().chain(&new.row)).collect();
        let read = self.columns_read(key);
        let is_read = |edit: &&CellChange| {
            edit.old.is_some()
                && edit.new.is_some()
                && rows.contains(&&edit.row)
                && read.contains(&*edit.column)
        };
        edits.iter().filter(is_read).cloned().collect()
    }

    fn columns_read(&self, key: &str) -> IndexSet<&'a str> {
        let table = key.rsplit('/').next().unwrap_or(key);
        let names = self.sides().into_iter().flat_map(|side| side.names_read(None));
        names.filter_map(|name| name.strip_prefix(table)?.strip_prefix('.')).collect()
    }

    /// Of the cells that were read in a table, those that differ.
    fn cells_read(&self, key: &str) -> Vec<CellChange> {
        let mut cells: Vec<CellChange> = Vec::new();
        let read = self.columns_read(key);
        for (old, new) in self.old.steps(key).zip(self.new.steps(key)) {
            for &column in &read {
                let [before, after] =
                    [old, new].map(|step| step.members.get(column).map(|cell| cell.value.to_string()));
                let row = new.row.clone().expect("a table's step has its row");
                let old_row = old.row.clone().filter(|own| *own != row);
                let cell = CellChange { row, old_row, column: column.to_owned(), old: before, new: after };
                if cell.old != cell.new && !cells.contains(&cell) {
                    cells.push(cell);
                }
            }
        }
        cells
    }

    /// Whether a provision gave the same on both sides, as far as the traces show it.
    pub fn gives_the_same(&self, key: &str) -> bool {
        let [old, new] = self
            .sides()
            .map(|side| side.steps(key).map(|step| (&step.exact, &step.unit)).collect::<Vec<_>>());
        let has_members = self.new.steps(key).any(|step| step.value.is_none());
        let is_table = self.sides().iter().all(|side| side.steps(key).all(|step| step.row.is_some()));
        !old.is_empty() && old == new && (!has_members || (is_table && self.cells_read(key).is_empty()))
    }

    fn rereading(&self, key: &str) -> Option<Change> {
        let readings = [&self.old, &self.new].map(|side| side.request.circumstances.reading);
        let wording =
            self.new.edition.wording(key, self.new.request.fuel).filter(|_| readings[0] != readings[1])?;
        let errata = [&self.old, &self.new]
            .into_iter()
            .flat_map(|side| &side.computed.errata)
            .filter(|(own, _)| own.as_str() == key);
        let errata: IndexMap<&String, _> = errata.map(|(_, erratum)| (&erratum.printed, erratum)).collect();
        let [old, new] = readings.map(|reading| {
            let figures = errata.values().map(|erratum| {
                if reading == Default::default() {
                    erratum.printed.as_str()
                } else {
                    erratum.corrected.as_str()
                }
            });
            Some(Quotation {
                text: format!("{} ({})", figures.collect::<Vec<_>>().join(", "), reading.name()),
                is_formula: false,
                wording: None,
                ..Quotation::of(wording)
            })
        });
        let source = (wording.version.clone(), wording.cite.clone());
        (!errata.is_empty()).then(|| {
            Change::quoting(Kind::Reread, wording.key.clone(), wording.title.clone(), source, [old, new])
        })
    }

    /// A provision whose formula asks for the date, and gives something else on the other day.
    fn redating(&self, key: &str) -> Option<Change> {
        let wording = self.new.edition.wording(key, self.new.request.fuel)?;
        let is_same_day = self.old.request.circumstances.date == self.new.request.circumstances.date;
        if is_same_day || !wording.mentioned().contains("date") || self.gives_the_same(key) {
            return None;
        }
        let change = Change::between(None, Some(wording), [self.new.edition; 2])?;
        Some(Change {
            change: Kind::Redated,
            old: change.new.clone(),
            clause: wording.cite.clone(),
            ..change
        })
    }
}
