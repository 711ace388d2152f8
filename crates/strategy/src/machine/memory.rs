//! What tells the states of one place apart, in the words of the process's own actions.
//!
//! Take a shortest way to a state. If its last few actions lead to no other state of that place,
//! wherever they begin, they are what the state remembers. If not, as in a counter, the whole way
//! serves as an example.

use std::collections::{BTreeMap, BTreeSet};

use super::table::Table;

/// The most actions that a description names.
const MOST_LISTED: usize = 4;

#[derive(Clone, Default)]
pub(crate) struct Memory {
    /// The actions that the text names.
    pub(crate) actions: Vec<usize>,
    pub(crate) text: String,
}

/// A way from the start.
#[derive(Clone, Default)]
struct Way {
    length: usize,
    /// Its last actions.
    end: Vec<usize>,
    /// How often it has each action, until there are too many of them.
    counts: Vec<(usize, usize)>,
}

/// The memory of each state. The start has none, nor has the only state of a place.
pub(crate) fn memories(table: &Table, start: usize, name: impl Fn(usize) -> String) -> Vec<Memory> {
    let mut copies = BTreeMap::<_, usize>::new();
    for row in &table.rows {
        *copies.entry(row.place).or_default() += 1;
    }
    let mut arrivals = BTreeMap::new();
    let memory = |(way, place): (Option<Way>, _)| {
        let Some(way) = way.filter(|way| way.length > 0 && copies[&place] > 1) else {
            return Memory::default();
        };
        let mut ends = (0..way.end.len()).rev().map(|first| &way.end[first..]);
        let is_telling = |end: &&[usize]| {
            let counts = arrivals.entry(end.to_vec());
            counts.or_insert_with(|| arrivals_after(table, end))[&place] == 1
        };
        match ends.find(is_telling) {
            Some(end) => in_order(end, &name),
            None => way.as_example(&name),
        }
    };
    let places = table.rows.iter().map(|row| row.place);
    let ways = shortest_ways(table, start).into_iter();
    ways.zip(places).map(memory).collect()
}

fn shortest_ways(table: &Table, start: usize) -> Vec<Option<Way>> {
    let mut ways = vec![None; table.rows.len()];
    let mut queue = std::collections::VecDeque::from([(start, Way::default())]);
    while let Some((state, way)) = queue.pop_front() {
        if ways[state].is_none() {
            let steps = table.rows[state].steps.iter();
            queue.extend(steps.map(|&(action, next)| (next, way.then(action))));
            ways[state] = Some(way);
        }
    }
    ways
}

/// For each place, the number of its states in which these actions can end.
fn arrivals_after(table: &Table, actions: &[usize]) -> BTreeMap<Option<usize>, usize> {
    let mut states = BTreeSet::from_iter(0..table.rows.len());
    for &action in actions {
        let steps = states.iter().flat_map(|&state| &table.rows[state].steps);
        states = (steps.filter(|step| step.0 == action).map(|step| step.1)).collect();
    }
    let mut counts = BTreeMap::new();
    for state in states {
        *counts.entry(table.rows[state].place).or_default() += 1;
    }
    counts
}

fn in_order(actions: &[usize], name: impl Fn(usize) -> String) -> Memory {
    Memory {
        actions: actions.to_vec(),
        text: Vec::from_iter(actions.iter().copied().map(name)).join(" then "),
    }
}

impl Way {
    fn then(&self, action: usize) -> Self {
        let mut way = self.clone();
        way.length += 1;
        way.end.push(action);
        way.end.drain(..way.end.len().saturating_sub(MOST_LISTED));
        match way.counts.iter().position(|count| count.0 == action) {
            Some(at) => way.counts[at].1 += 1,
            None if way.counts.len() <= MOST_LISTED => way.counts.push((action, 1)),
            None => {}
        }
        way
    }

    fn as_example(&self, name: impl Fn(usize) -> String) -> Memory {
        let mut memory = in_order(&self.end, &name);
        if self.length == self.end.len() {
            memory.text += " since the start";
        } else if self.counts.len() <= MOST_LISTED {
            let counted = |&(action, count): &_| match count {
                1 => name(action),
                _ => format!("{count} times {}", name(action)),
            };
            let counts = Vec::from_iter(self.counts.iter().map(counted));
            memory.text = format!("{} since the start", counts.join(" and "));
            memory.actions = self.counts.iter().map(|count| count.0).collect();
        } else {
            memory.text = format!("{} actions that end in {}", self.length, memory.text);
        }
        memory
    }
}
