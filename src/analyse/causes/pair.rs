//! Two answers to one case, and what differs between the rules behind them.

use indexmap::{IndexMap, IndexSet};

use crate::amend::Edition;
use crate::analyse::changes::{CellChange, Change, Kind, Quotation};
use crate::analyse::sides::Side;
use crate::base::date::Days;
use crate::base::diagnostic::Diagnostics;
use crate::base::names::{Key, VersionName};
use crate::compile::program::NodeId;
use crate::evaluate::digest;
use crate::evaluate::request::Request;
use crate::evaluate::run::Computation;
use crate::evaluate::trace::Step;
use crate::schema::provision::Standing;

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

    /// The columns of a table that some step took a value from.
    fn columns_read(&self, table: &str) -> impl Iterator<Item = &'a str> {
        let names =
            self.computed.trace.steps.iter().flat_map(|step| step.values.keys().chain(step.with.values()));
        let results = self
            .computed
            .program
            .procedure
            .iter()
            .filter_map(|wording| wording.procedure())
            .flat_map(|spec| spec.results.values());
        names
            .chain(results.map(|term| &term.text))
            .filter_map(move |name| name.strip_prefix(table)?.strip_prefix('.'))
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
        let mut change = match Change::between(old, new, [self.old.edition, self.new.edition]) {
            Some(change) if change.change != Kind::Restated => change,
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
            change.cells = self.cells_read(key);
        }
        Some(change)
    }

    /// Of the cells that were read in a table, those that differ.
    fn cells_read(&self, key: &str) -> Vec<CellChange> {
        let mut cells: Vec<CellChange> = Vec::new();
        for (old, new) in self.old.steps(key).zip(self.new.steps(key)) {
            let read: IndexSet<&str> =
                self.sides().into_iter().flat_map(|side| side.columns_read(&new.name)).collect();
            for column in read {
                let [before, after] =
                    [old, new].map(|step| step.members.get(column).map(|cell| cell.value.to_string()));
                let row = new.row.clone().expect("a table's step has its row");
                if before != after && cells.iter().all(|known| known.row != row || known.column != column) {
                    cells.push(CellChange { row, column: column.to_owned(), old: before, new: after });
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
        let (name, title, act, clause) =
            (wording.key.clone(), wording.title.clone(), wording.version.clone(), wording.cite.clone());
        (!errata.is_empty()).then_some(Change {
            name,
            title,
            change: Kind::Reread,
            act,
            clause,
            old,
            new,
            cells: Vec::new(),
            is_input: false,
            is_edit: false,
            lapsed: false,
            is_of_scope: false,
            meaning: None,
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

    /// The units that the case used, and that a draft defines otherwise.
    pub fn units(&self) -> Vec<Change> {
        let used = self.sides().into_iter().flat_map(|side| side.computed.trace.rules.provisions.keys());
        let names: IndexSet<&str> = used.filter_map(|name| name.strip_prefix(digest::UNIT)).collect();
        let size = |side: &Computed<'_>, name: &str| {
            side.request
                .book
                .law
                .units
                .named(name)
                .map_or_else(|| "none".to_owned(), |unit| unit.definition())
        };
        let edit = |name: &str| {
            let [old, new] = self.sides().map(|side| size(side, name));
            (old != new).then(|| {
                edited(
                    &format!("{}{name}", digest::UNIT),
                    &format!("the unit {name}"),
                    ("units.yaml", name),
                    [old, new],
                )
            })
        };
        names.into_iter().filter_map(edit).collect()
    }

    /// The dates that a draft moves, if they are why it gives the case another of the versions that both sides have.
    pub fn dates(&self) -> Vec<Change> {
        let [old, new] = self.sides().map(|side| side.edition.version);
        let is_by_date = self.sides().iter().all(|side| side.request.pinned.is_none());
        if !is_by_date || old.name == new.name || !self.old.request.line.is_law(&new.name) {
            return Vec::new();
        }
        let mut changes = Vec::new();
        let lines = self.sides().map(|side| side.request.line);
        for version in
            lines[0].selectable().iter().filter(|version| [&old.name, &new.name].contains(&&version.name))
        {
            let Some(twin) = lines[1].position(&version.name).map(|position| &lines[1].versions[position])
            else {
                continue;
            };
            let [before, after] = [version, twin].map(|version| {
                let mut terms = version.terms();
                terms.extend(
                    version
                        .act
                        .repealed
                        .as_ref()
                        .map(|repeal| ("Repealed from".to_owned(), repeal.date.to_string())),
                );
                terms
            });
            let differing = |own: &IndexMap<String, String>, other: &IndexMap<String, String>| {
                let terms = own.iter().filter(|(term, value)| other.get(*term) != Some(value));
                terms
                    .map(|(term, value)| format!("{} {value}", term.to_lowercase()))
                    .collect::<Vec<_>>()
                    .join("; ")
            };
            if before != after {
                let name = format!("dates of {}", version.name);
                let texts = [differing(&before, &after), differing(&after, &before)];
                changes.push(edited(
                    &name,
                    &format!("the {name}"),
                    (&version.name, &twin.accepted.cite),
                    texts,
                ));
            }
        }
        changes
    }
}

/// A draft's change to something that is no provision.
fn edited(name: &str, title: &str, (act, clause): (&str, &str), texts: [String; 2]) -> Change {
    let (act, title, clause) = (VersionName::new(act), title.to_owned(), clause.to_owned());
    let [old, new] = texts.map(|text| {
        let (act, cite, title) = (act.clone(), clause.clone(), title.clone());
        Some(Quotation {
            act,
            cite,
            standing: Standing::Official,
            title,
            text,
            days: Days::ALL,
            is_formula: false,
            wording: None,
        })
    });
    Change {
        name: Key::new(name),
        title,
        change: Kind::Replaced,
        act,
        clause,
        old,
        new,
        cells: Vec::new(),
        is_input: false,
        is_edit: true,
        lapsed: false,
        is_of_scope: false,
        meaning: None,
    }
}
