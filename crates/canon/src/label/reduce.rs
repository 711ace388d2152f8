//! Reduction: dropping the facts that no order within the cells can change.
//!
//! Facts have one *shape* if a permutation within the cells takes one to the other. A shape with
//! every instance present equally often is dropped. One with most of them present is replaced by
//! the missing ones. What is left has the same automorphisms as the problem, with the shape as its
//! tag and only the distinct open vertices in its tuples.

use std::ops::Range;

use super::hash::{absorb, pair};
use super::partition::{Partition, is_open, start_of};
use crate::state::Fact;
use crate::{Colour, State};

// In place of the second label of a code. No cell has such a label.
const SINGLE: u32 = u32::MAX;
const REPEATED: u32 = u32::MAX - 1;
const LONG: u32 = u32::MAX - 2;

/// In a key, marks the number of an earlier vertex. No label has this bit.
const REPEAT: u32 = 1 << 30;

const VACANT: u32 = u32::MAX;

struct Shape {
    /// The first fact of this shape.
    example: Fact,
    /// The labels of a tuple of one or two; a hash of the key of a longer one.
    code: u64,
    /// For a longer tuple, its labels and repeats, in `Reducer::keys`.
    key: Range<u32>,
    /// How many different facts of this shape there can be, saturating.
    instances: u64,
    /// How many there are, with repeats.
    count: u32,
    /// Where each instance's count is in `Reducer::tallies`, if over half can be present.
    tally: Option<u32>,
    fate: Fate,
}

impl Shape {
    fn new(example: &Fact, code: u64, key: Range<u32>, instances: u64) -> Self {
        Self {
            example: *example,
            code,
            key,
            instances,
            count: 1,
            tally: None,
            fate: Fate::Dropped,
        }
    }
}

#[derive(Clone, Copy)]
enum Fate {
    Dropped,
    /// Its facts stay, under this tag.
    Kept(u32),
    /// Each instance is listed as often as it falls short of this count.
    Complemented(u32),
}

#[derive(Default)]
pub(super) struct Reducer {
    shapes: Vec<Shape>,
    keys: Vec<u32>,
    /// An open-addressed table of indices into `shapes`.
    slots: Vec<u32>,
    /// For each fact with an open vertex: the fact's index, its shape, and which instance it is.
    members: Vec<[u32; 3]>,
    tallies: Vec<u32>,
    survivors: Vec<u32>,
    /// The distinct open vertices of the tuple in hand.
    open: Vec<Colour>,
    instance: Vec<Colour>,
}

impl Reducer {
    /// Writes to `rest` what is left of the facts.
    pub(super) fn reduce(&mut self, facts: &State, partition: &Partition, rest: &mut State) {
        rest.clear();
        self.classify(facts, partition);
        self.judge();
        if !self.survivors.is_empty() {
            self.write(facts, partition, rest);
        }
    }

    /// Finds the shape of each fact, and numbers it among that shape's instances.
    #[inline(never)]
    fn classify(&mut self, facts: &State, partition: &Partition) {
        let Self {
            shapes,
            keys,
            slots,
            members,
            open,
            ..
        } = self;
        shapes.clear();
        keys.clear();
        slots.clear();
        slots.resize((2 * facts.fact_count()).next_power_of_two(), VACANT);
        members.resize(facts.fact_count(), [0; 3]);
        let (slots, rows, colours) = (&mut slots[..], &mut members[..], &facts.colours[..]);
        let labels = partition.labels();
        let positions = &partition.positions()[..labels.len()];
        let size = |label: u32| partition.cell(start_of(label)).len() as u64;
        let offset = |v: Colour, label: u32| positions[v.index()] - start_of(label) as u32;

        let mut count = 0;
        for (index, fact) in facts.facts.iter().enumerate() {
            let (shape, instance) = match colours[fact.range()] {
                [] => continue,
                [a, b] if a != b => {
                    let (first, second) = (labels[a.index()], labels[b.index()]);
                    if !is_open(first | second) {
                        continue;
                    }
                    let (i, j) = (offset(a, first), offset(b, second));
                    let choices = size(second) - u64::from(first == second);
                    let j = j - u32::from(first == second && i < j);
                    let new = || Shape::new(fact, pair(first, second), 0..0, size(first) * choices);
                    let shape = intern(shapes, slots, fact.tag, pair(first, second), |_| true, new);
                    (shape, i.wrapping_mul(choices as u32).wrapping_add(j))
                }
                ref tuple @ ([a] | [a, _]) => {
                    let label = labels[a.index()];
                    if !is_open(label) {
                        continue;
                    }
                    let code = pair(label, if tuple.len() == 1 { SINGLE } else { REPEATED });
                    let new = || Shape::new(fact, code, 0..0, size(label));
                    (
                        intern(shapes, slots, fact.tag, code, |_| true, new),
                        offset(a, label),
                    )
                }
                ref tuple if tuple.iter().any(|vertex| is_open(labels[vertex.index()])) => {
                    let (start, known) = (keys.len(), shapes.len());
                    let (code, instances, instance) = classify_long(tuple, partition, keys, open);
                    let same = |shape: &Shape| key(keys, shape).iter().eq(&keys[start..]);
                    let new = || Shape::new(fact, code, start as u32..keys.len() as u32, instances);
                    let shape = intern(shapes, slots, fact.tag, code, same, new);
                    if shapes.len() == known {
                        keys.truncate(start);
                    }
                    (shape, instance)
                }
                _ => continue,
            };
            rows[count] = [index as u32, shape, instance];
            count += 1;
        }
        members.truncate(count);
    }

    /// Decides the fate of each shape, and lists those that are not dropped.
    fn judge(&mut self) {
        let mut total = 0;
        for shape in &mut self.shapes {
            if shape.instances < 2 * u64::from(shape.count) {
                shape.tally = Some(total);
                total += shape.instances as u32;
            }
        }
        self.tallies.clear();
        self.tallies.resize(total as usize, 0);
        let (shapes, counts, mut distinct) = (&self.shapes[..], &mut self.tallies[..], 0);
        for &[_, shape, instance] in &self.members {
            if let Some(tally) = shapes[shape as usize].tally {
                let count = &mut counts[(tally + instance) as usize];
                distinct += usize::from(*count == 0);
                *count += 1;
            }
        }
        self.survivors.clear();
        // The usual case: each instance of each shape is there once.
        if distinct == self.members.len() && distinct == total as usize {
            return;
        }
        for (index, shape) in (0..).zip(&mut self.shapes) {
            shape.fate = Fate::Kept(0);
            if let Some(&most) = tallies(&self.tallies, shape).iter().max() {
                let missing = u64::from(most) * shape.instances - u64::from(shape.count);
                if missing == 0 {
                    shape.fate = Fate::Dropped;
                    continue;
                } else if missing < shape.count.into() {
                    shape.fate = Fate::Complemented(most);
                }
            }
            self.survivors.push(index);
        }
    }

    #[inline(never)]
    fn write(&mut self, facts: &State, partition: &Partition, rest: &mut State) {
        let Self {
            shapes,
            keys,
            survivors,
            open,
            instance,
            ..
        } = self;
        survivors.sort_unstable_by_key(|&index| {
            let shape = &shapes[index as usize];
            (shape.example.tag, shape.code, key(keys, shape))
        });
        for (tag, &index) in (0..).zip(survivors.iter()) {
            let shape = &mut shapes[index as usize];
            let Fate::Complemented(most) = shape.fate else {
                shape.fate = Fate::Kept(tag);
                continue;
            };
            open_vertices(facts.tuple(&shape.example), partition, open);
            for (number, &count) in (0..).zip(tallies(&self.tallies, shape)) {
                if count < most {
                    nth_instance(open, number, shape.instances, partition, instance);
                    (count..most).for_each(|_| rest.insert(tag.into(), instance));
                }
            }
        }
        for &[fact, shape, _] in &self.members {
            if let Fate::Kept(tag) = shapes[shape as usize].fate {
                open_vertices(facts.tuple(&facts.facts[fact as usize]), partition, open);
                rest.insert(tag.into(), open);
            }
        }
    }
}

/// Appends the key of a tuple. Returns its code, the number of instances, and its own number.
#[inline(never)]
fn classify_long(
    tuple: &[Colour],
    partition: &Partition,
    keys: &mut Vec<u32>,
    open: &mut Vec<Colour>,
) -> (u64, u64, u32) {
    let (labels, positions) = (partition.labels(), partition.positions());
    let (mut hash, mut instances, mut instance) = (0, 1u64, 0u32);
    open.clear();
    for &vertex in tuple {
        let label = labels[vertex.index()];
        let word = if !is_open(label) {
            label
        } else if let Some(earlier) = open.iter().position(|&other| other == vertex) {
            REPEAT | earlier as u32
        } else {
            let (cell, position) = (partition.cell(start_of(label)), positions[vertex.index()]);
            let (mut choices, mut choice) = (cell.len() as u32, position - cell.start as u32);
            for other in open.iter().filter(|other| labels[other.index()] == label) {
                choices -= 1;
                choice -= u32::from(positions[other.index()] < position);
            }
            instances = instances.saturating_mul(choices.into());
            instance = instance.wrapping_mul(choices).wrapping_add(choice);
            open.push(vertex);
            label
        };
        keys.push(word);
        hash = absorb(hash, word.into());
    }
    (pair(hash as u32, LONG), instances, instance)
}

/// Counts a fact towards its shape, and returns the shape's index.
#[inline(always)]
fn intern(
    shapes: &mut Vec<Shape>,
    slots: &mut [u32],
    tag: u64,
    code: u64,
    has_key: impl Fn(&Shape) -> bool,
    new: impl FnOnce() -> Shape,
) -> u32 {
    let mask = slots.len() - 1;
    let mut slot = (absorb(tag, code) >> 16) as usize & mask;
    while let Some(shape) = shapes.get_mut(slots[slot] as usize) {
        if shape.code == code && shape.example.tag == tag && has_key(shape) {
            shape.count += 1;
            return slots[slot];
        }
        slot = (slot + 1) & mask;
    }
    slots[slot] = shapes.len() as u32;
    shapes.push(new());
    slots[slot]
}

fn key<'a>(keys: &'a [u32], shape: &Shape) -> &'a [u32] {
    &keys[shape.key.start as usize..shape.key.end as usize]
}

fn tallies<'a>(tallies: &'a [u32], shape: &Shape) -> &'a [u32] {
    shape.tally.map_or(&[], |start| {
        &tallies[start as usize..][..shape.instances as usize]
    })
}

fn open_vertices(tuple: &[Colour], partition: &Partition, open: &mut Vec<Colour>) {
    open.clear();
    for vertex in tuple {
        if is_open(partition.labels()[vertex.index()]) && !open.contains(vertex) {
            open.push(*vertex);
        }
    }
}

/// The open vertices of the instance with this number, of a shape given by those of an example.
fn nth_instance(
    example: &[Colour],
    mut number: u64,
    mut instances: u64,
    partition: &Partition,
    instance: &mut Vec<Colour>,
) {
    instance.clear();
    for vertex in example {
        let cell = partition.cell(start_of(partition.labels()[vertex.index()]));
        let taken = instance
            .iter()
            .map(|other| partition.positions()[other.index()] as usize);
        let taken = taken.filter(|position| cell.contains(position));
        instances /= (cell.len() - taken.clone().count()) as u64;
        let choice = cell.start + (number / instances) as usize;
        number %= instances;
        // The choice counts untaken positions only, so step over the taken ones.
        let mut position = choice;
        loop {
            let next = choice + taken.clone().filter(|&other| other <= position).count();
            if next == position {
                break;
            }
            position = next;
        }
        instance.push(Colour(partition.order()[position]));
    }
}
