//! The connected components of a reduced problem, each a problem of its own.
//!
//! No fact joins two components, so each can be labelled alone. Sorting them by their forms then
//! labels the whole, and components with equal forms are interchangeable.

use std::ops::Range;

use super::automorphisms::Automorphisms;
use super::partition::{Partition, start_of};
use super::union_find::UnionFind;
use crate::form::Encoder;
use crate::{Colour, State};

struct Component {
    members: Range<usize>,
    facts: Range<usize>,
    form: Range<usize>,
}

#[derive(Default)]
pub(super) struct Components {
    components: Vec<Component>,
    /// The vertices, component by component: first in the order of the partition, and once a
    /// component is solved, in its canonical order.
    members: Vec<u32>,
    /// The facts' indices, each after the name of its component, sorted.
    facts: Vec<(u32, u32)>,
    forms: Vec<u8>,
    /// The vertices of open cells that are in no fact, in the order of the partition.
    free: Vec<u32>,
    /// The number of each vertex within its component.
    numbers: Vec<u32>,
    sets: UnionFind,
    /// The position of each member, after the name of its component.
    sorting: Vec<(u32, u32)>,
    scratch: Vec<u32>,
}

impl Components {
    const FREE: u32 = u32::MAX;

    /// Finds the components of reduced facts, and records the free vertices as interchangeable.
    pub(super) fn find(&mut self, facts: &State, partition: &Partition, found: &mut Automorphisms) {
        self.sets.reset(partition.vertex_count());
        self.numbers.clear();
        self.numbers.resize(partition.vertex_count(), Self::FREE);
        for (_, tuple) in facts.facts() {
            for vertex in tuple {
                self.numbers[vertex.index()] = 0;
                self.sets.union(tuple[0].0, vertex.0);
            }
        }
        self.facts.clear();
        let named =
            |(index, (_, tuple)): (u32, (u64, &[Colour]))| (self.sets.find(tuple[0].0), index);
        self.facts.extend((0..).zip(facts.facts()).map(named));
        self.facts.sort_unstable();

        self.free.clear();
        self.sorting.clear();
        for cell in partition.open_cells() {
            let first_free = self.free.len();
            for (position, &vertex) in (cell.start as u32..).zip(&partition.order()[cell]) {
                match self.numbers[vertex as usize] {
                    Self::FREE => self.free.push(vertex),
                    _ => self.sorting.push((self.sets.find(vertex), position)),
                }
            }
            if self.free.len() - first_free > 1 {
                found.add_interchangeable(1, self.free[first_free..].iter().copied());
            }
        }
        self.sorting.sort_unstable();

        self.components.clear();
        self.members.clear();
        self.forms.clear();
        let mut first_fact = 0;
        let fact_runs = self.facts.chunk_by(|a, b| a.0 == b.0);
        for (members, facts) in self.sorting.chunk_by(|a, b| a.0 == b.0).zip(fact_runs) {
            let first_member = self.members.len();
            for (number, &(_, position)) in (0..).zip(members) {
                let vertex = partition.order()[position as usize];
                self.numbers[vertex as usize] = number;
                self.members.push(vertex);
            }
            self.components.push(Component {
                members: first_member..self.members.len(),
                facts: first_fact..first_fact + facts.len(),
                form: 0..0,
            });
            first_fact += facts.len();
        }
    }

    pub(super) fn count(&self) -> usize {
        self.components.len()
    }

    /// The vertices of a component, by their numbers within it.
    pub(super) fn members(&self, index: usize) -> &[u32] {
        &self.members[self.components[index].members.clone()]
    }

    /// Writes the facts of a component, over its own vertices.
    pub(super) fn write_facts(&self, index: usize, facts: &State, own: &mut State) {
        own.clear();
        for &(_, fact) in &self.facts[self.components[index].facts.clone()] {
            let fact = &facts.facts[fact as usize];
            let number = |vertex: &Colour| Colour(self.numbers[vertex.index()]);
            own.insert_from(fact.tag, facts.tuple(fact).iter().map(number));
        }
    }

    /// Writes the partition of a component, over its own vertices.
    pub(super) fn write_partition(&self, index: usize, partition: &Partition, own: &mut Partition) {
        let (members, labels) = (self.members(index), partition.labels());
        own.reset(members.len());
        let mut start = 0;
        for cell in members.chunk_by(|&a, &b| labels[a as usize] == labels[b as usize]) {
            own.set_cell(start, start as u32..(start + cell.len()) as u32);
            start += cell.len();
        }
    }

    /// Takes the canonical order of a component's own vertices.
    pub(super) fn set_order(&mut self, index: usize, order: &[u32]) {
        let members = &mut self.members[self.components[index].members.clone()];
        self.scratch.clear();
        self.scratch
            .extend(order.iter().map(|&number| members[number as usize]));
        members.copy_from_slice(&self.scratch);
    }

    /// Takes the form of a component. Its tags stand for shapes, so it fixes the cells too.
    pub(super) fn set_form(
        &mut self,
        index: usize,
        own: &State,
        answer: &Partition,
        encoder: &mut Encoder,
    ) {
        let start = self.forms.len();
        answer.write_form(own, encoder, &mut self.forms);
        self.components[index].form = start..self.forms.len();
    }

    /// Orders each cell: its free vertices, and then those of the components by their forms.
    pub(super) fn assemble(&mut self, partition: &mut Partition, found: &mut Automorphisms) {
        let form = |component: &Component| &self.forms[component.form.clone()];
        let members =
            |component: &Component| self.members[component.members.clone()].iter().copied();
        self.components
            .sort_unstable_by_key(|component| (form(component), component.members.start));
        for alike in self.components.chunk_by(|a, b| form(a) == form(b)) {
            if alike.len() > 1 {
                found.add_interchangeable(alike[0].members.len(), alike.iter().flat_map(members));
            }
        }
        let filled = &mut self.scratch;
        filled.clear();
        filled.resize(partition.vertex_count(), 0);
        for vertex in self
            .free
            .iter()
            .copied()
            .chain(self.components.iter().flat_map(members))
        {
            let start = start_of(partition.labels()[vertex as usize]);
            partition.put(vertex, start + filled[start] as usize);
            filled[start] += 1;
        }
    }
}
