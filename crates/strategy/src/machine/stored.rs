//! Machines as serde data. Reading tests all that their methods rely on.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::all::Machines;
use super::one::{Legend, Machine};
use super::table::Table;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Machine", deny_unknown_fields)]
struct StoredMachine<'a> {
    legend: Cow<'a, Legend>,
    table: Cow<'a, Table>,
    state: usize,
}

/// Each table is stored once, and each machine has the position of its own.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Machines", deny_unknown_fields)]
struct StoredMachines<'a> {
    tables: Vec<Cow<'a, Table>>,
    machines: Vec<(Cow<'a, Legend>, usize)>,
}

impl Serialize for Machine {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredMachine {
            legend: Cow::Borrowed(&self.legend),
            table: Cow::Borrowed(&self.table),
            state: self.state,
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Machine {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredMachine::deserialize(deserializer)?;
        let table = Arc::new(stored.table.into_owned());
        validated(stored.legend.into_owned(), table, stored.state).map_err(D::Error::custom)
    }
}

impl Serialize for Machines {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut tables, mut machines) = (Vec::<&Table>::new(), Vec::new());
        for Machine { legend, table, .. } in &self.machines {
            let known = (tables.iter()).position(|&known| std::ptr::eq(known, &**table));
            machines.push((Cow::Borrowed(&**legend), known.unwrap_or(tables.len())));
            tables.extend(known.is_none().then_some(&**table));
        }
        let tables = tables.into_iter().map(Cow::Borrowed).collect();
        StoredMachines { tables, machines }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Machines {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredMachines { tables, machines } = StoredMachines::deserialize(deserializer)?;
        if !machines.is_sorted_by(|a, b| a.0.owner < b.0.owner) {
            return Err(D::Error::custom("the machines are out of order"));
        }
        let tables = Vec::from_iter(tables.into_iter().map(Cow::into_owned).map(Arc::new));
        let machine = |(legend, table): (Cow<'_, Legend>, usize)| {
            let (table, start) = (tables.get(table), legend.start);
            let table = table.ok_or("a machine lacks its table")?;
            validated(legend.into_owned(), Arc::clone(table), start)
        };
        let machines: Result<_, _> = machines.into_iter().map(machine).collect();
        let machines = machines.map_err(D::Error::custom)?;
        Ok(Self { machines })
    }
}

fn validated(legend: Legend, table: Arc<Table>, state: usize) -> Result<Machine, &'static str> {
    let rows = &table.rows;
    let steps = || rows.iter().flat_map(|row| &row.steps);
    let mut states = steps().map(|step| step.1).chain([legend.start, state]);
    let mut places = rows.iter().filter_map(|row| row.place);
    let actions = BTreeSet::from_iter(legend.actions.iter().map(|entry| entry.0));
    let known_places = BTreeSet::from_iter(legend.places.iter().map(|entry| entry.0));
    let key = |&(action, next): &(usize, usize)| (action, rows[next].place);
    if states.any(|state| state >= rows.len()) {
        Err("a machine names a state that it does not have")
    } else if steps().any(|step| step.0 >= legend.actions.len()) {
        Err("a machine names an action that it does not have")
    } else if places.any(|place| place >= legend.places.len()) {
        Err("a machine names a place that it does not have")
    } else if actions.len() < legend.actions.len() || known_places.len() < legend.places.len() {
        Err("a machine has an action or a place twice")
    } else if !(rows.iter()).all(|row| row.steps.is_sorted_by(|a, b| key(a) < key(b))) {
        Err("a machine's steps are out of order, or not deterministic")
    } else {
        let legend = Arc::new(legend);
        Ok(Machine {
            legend,
            table,
            state,
        })
    }
}
