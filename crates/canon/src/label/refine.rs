//! Refinement: splitting cells until their vertices occur in facts alike.

use super::partition::{Key, Partition, is_open, start_of};
use super::sweep::{SWEEPS, first_sweep, spread, sweep};
use crate::State;
use crate::state::Fact;

#[derive(Default)]
pub(super) struct Refiner {
    sums: Vec<u64>,
    /// The facts that were live when last seen.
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
        first_sweep(facts, &mut self.live, partition.labels(), &mut self.sums);
        for round in 0..SWEEPS {
            if round > 0 {
                sweep(
                    &mut self.live,
                    &facts.colours,
                    partition.labels(),
                    &mut self.sums,
                );
            }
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
