//! Refinement: splitting cells until their vertices occur in facts alike.
//!
//! Each vertex has a sum of hashes of its facts, with cells in place of vertices. Sums commute, so
//! neither the names of the vertices nor the order of the facts reach the result.

use super::hash::{absorb, advance, finish, pair};
use super::partition::{Key, Partition, is_open, start_of};
use crate::state::Fact;
use crate::{Colour, State};

/// How many rounds go over all facts. Most problems are stable by then, and those that are not
/// repay an index of the facts.
const SWEEPS: usize = 5;

/// How far back in a tuple a repeated vertex is noticed.
const REPEAT_WINDOW: usize = 3;

#[derive(Default)]
pub(super) struct Refiner {
    sums: Vec<u64>,
    /// The facts that had two open vertices when last seen. The others have nothing more to tell.
    live: Vec<Fact>,
    keys: Vec<Key>,
    trace: u64,
    worklist: Worklist,
}

#[derive(Default)]
struct Worklist {
    /// The live facts of vertex `v` are `incident[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    incident: Vec<u32>,
    /// The last round in which each live fact was seen.
    fact_rounds: Vec<u32>,
    /// The last round in which each vertex's sum changed.
    vertex_rounds: Vec<u32>,
    /// The vertices whose facts the next round must look at.
    queue: Vec<u32>,
    /// The open vertices whose sums this round changed, by the label of their cell.
    touched: Vec<(u32, Key)>,
}

impl Refiner {
    /// Refines the partition, and returns an invariant of the problem.
    pub(super) fn refine(&mut self, facts: &State, partition: &mut Partition) -> u64 {
        self.trace = 0;
        self.sums.clear();
        self.sums.resize(partition.vertex_count(), 0);
        self.live.clear();
        self.live.extend_from_slice(&facts.facts);
        for _ in 0..SWEEPS {
            sweep(
                &mut self.live,
                &facts.colours,
                partition.labels(),
                &mut self.sums,
            );
            if !self.split_all(partition) || self.live.is_empty() || partition.is_discrete() {
                return self.trace;
            }
        }
        self.propagate(facts, partition);
        self.trace
    }

    /// Splits every cell by the sums, and tells whether any came apart.
    #[inline(always)]
    fn split_all(&mut self, partition: &mut Partition) -> bool {
        let (mut start, mut changed) = (0, false);
        let sums = &self.sums[..];
        let key = |&vertex: &u32| Key::new(sums[vertex as usize], vertex);
        while start < partition.vertex_count() {
            let cell = partition.cell(start);
            start = cell.end;
            let trace = match &partition.order()[cell.clone()] {
                [a, b] if key(a).invariant() != key(b).invariant() => {
                    let (a, b) = (key(a), key(b));
                    partition.split_pair(cell.start, [a.min(b), a.max(b)])
                }
                vertices @ [first, others @ ..]
                    if others
                        .iter()
                        .any(|other| key(other).invariant() != key(first).invariant()) =>
                {
                    self.keys.clear();
                    self.keys.extend(vertices.iter().map(key));
                    self.keys.sort_unstable();
                    partition.split(cell.start, &self.keys)
                }
                _ => continue,
            };
            self.trace = self.trace.wrapping_add(trace);
            changed = true;
        }
        changed
    }

    /// Goes on in rounds that look only at the facts of vertices that have just been split off.
    /// The largest part of a cell is exempt, so a vertex is looked at `log n` times.
    #[inline(never)]
    fn propagate(&mut self, facts: &State, partition: &mut Partition) {
        let Self {
            sums,
            live,
            keys,
            trace,
            worklist,
        } = self;
        worklist.index(facts, live, partition.vertex_count());
        let Worklist {
            starts,
            incident,
            fact_rounds,
            vertex_rounds,
            queue,
            touched,
        } = worklist;
        let mut round = 0;
        while !queue.is_empty() {
            round += 1;
            touched.clear();
            let labels = partition.labels();
            for vertex in queue.drain(..).map(|vertex| vertex as usize) {
                for &index in &incident[starts[vertex] as usize..starts[vertex + 1] as usize] {
                    if std::mem::replace(&mut fact_rounds[index as usize], round) == round {
                        continue;
                    }
                    let fact = &live[index as usize];
                    spread(fact.tag, facts.tuple(fact), labels, sums);
                    for other in facts.tuple(fact) {
                        let label = labels[other.index()];
                        if is_open(label)
                            && std::mem::replace(&mut vertex_rounds[other.index()], round) != round
                        {
                            touched.push((label, Key::new(0, other.0)));
                        }
                    }
                }
            }
            for (_, key) in touched.iter_mut() {
                *key = Key::new(sums[key.vertex() as usize], key.vertex());
            }
            touched.sort_unstable();
            for in_cell in touched.chunk_by(|a, b| a.0 == b.0) {
                let cell = partition.cell(start_of(in_cell[0].0));
                keys.clear();
                keys.extend(in_cell.iter().map(|&(_, key)| key));
                *trace = trace.wrapping_add(partition.split(cell.start, keys));
                let largest = partition
                    .cells_in(cell.clone())
                    .max_by_key(|part| part.len());
                for part in partition
                    .cells_in(cell)
                    .filter(|part| Some(part) != largest.as_ref())
                {
                    queue.extend(&partition.order()[part]);
                }
            }
        }
    }
}

impl Worklist {
    /// Lists the live facts of each vertex, and queues all vertices.
    fn index(&mut self, facts: &State, live: &[Fact], vertex_count: usize) {
        for (table, size) in [
            (&mut self.starts, vertex_count + 1),
            (&mut self.vertex_rounds, vertex_count),
            (&mut self.fact_rounds, live.len()),
        ] {
            table.clear();
            table.resize(size, 0);
        }
        for vertex in live.iter().flat_map(|fact| facts.tuple(fact)) {
            self.starts[vertex.index()] += 1;
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.incident.resize(total as usize, 0);
        for (index, fact) in (0..).zip(live) {
            for vertex in facts.tuple(fact) {
                self.starts[vertex.index()] -= 1;
                self.incident[self.starts[vertex.index()] as usize] = index;
            }
        }
        self.queue.clear();
        self.queue.extend(0..vertex_count as u32);
    }
}

/// Spreads all live facts, and keeps those that stay live.
#[inline(never)]
fn sweep(live: &mut Vec<Fact>, colours: &[Colour], labels: &[u32], sums: &mut [u64]) {
    // With equal lengths, one check of an index serves both tables.
    let sums = &mut sums[..labels.len()];
    let (facts, mut kept) = (&mut live[..], 0);
    for index in 0..facts.len() {
        let fact = facts[index];
        if spread(fact.tag, &colours[fact.range()], labels, sums) {
            facts[kept] = fact;
            kept += 1;
        }
    }
    live.truncate(kept);
}

/// Adds the hash of a fact to the sums of its vertices, and tells whether it is live.
#[inline(always)]
fn spread(tag: u64, tuple: &[Colour], labels: &[u32], sums: &mut [u64]) -> bool {
    let mut add = |vertex: Colour, hash: u64| {
        sums[vertex.index()] = sums[vertex.index()].wrapping_add(hash);
    };
    match *tuple {
        [] => false,
        [a] => {
            add(a, finish(absorb(tag, 0)));
            false
        }
        [a, b] => {
            let (first, second) = (labels[a.index()], labels[b.index()]);
            let hash = finish(absorb(
                tag,
                pair(first + 1, if a == b { u32::MAX } else { second }),
            ));
            add(a, hash);
            add(b, advance(hash));
            a != b && is_open(first & second)
        }
        [a, b, c] => {
            let [first, second, third] = [a, b, c].map(|vertex| labels[vertex.index()]);
            let repeats = u32::from(a == b) | u32::from(a == c) << 1 | u32::from(b == c) << 2;
            let hash = finish(absorb(
                absorb(tag, pair(first, second)),
                pair(third, repeats),
            ));
            add(a, hash);
            add(b, advance(hash));
            add(c, advance(advance(hash)));
            is_open(first & second | third & (first | second))
        }
        _ => spread_long(tag, tuple, labels, sums),
    }
}

#[inline(never)]
fn spread_long(tag: u64, tuple: &[Colour], labels: &[u32], sums: &mut [u64]) -> bool {
    let (mut hash, mut open) = (tag, 0);
    let mut recent = [u32::MAX; REPEAT_WINDOW];
    for vertex in tuple {
        let repeats = recent
            .iter()
            .fold(0, |bits, &other| bits << 1 | u32::from(other == vertex.0));
        recent = [vertex.0, recent[0], recent[1]];
        let label = labels[vertex.index()];
        hash = absorb(hash, pair(label, repeats));
        open += usize::from(is_open(label));
    }
    hash = finish(hash);
    for vertex in tuple {
        sums[vertex.index()] = sums[vertex.index()].wrapping_add(hash);
        hash = advance(hash);
    }
    open > 1
}
