//! Many short lists or strings in one allocation. `ends` never decreases.

use std::ops::{Index, Range};

fn span(ends: &[usize], row: usize) -> Range<usize> {
    let start = if row == 0 { 0 } else { ends[row - 1] };
    start..ends[row]
}

/// A list of lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    items: Vec<T>,
    ends: Vec<usize>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            ends: Vec::new(),
        }
    }
}

impl<T: Copy> Rows<T> {
    /// Sorts `(row, item)` pairs into `row_count` rows, keeping the order within each.
    pub(crate) fn grouped(
        row_count: usize,
        pairs: impl Iterator<Item = (usize, T)> + Clone,
    ) -> Self {
        let mut ends = vec![0; row_count];
        pairs.clone().for_each(|(row, _)| ends[row] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut items = pairs
            .clone()
            .next()
            .map_or_else(Vec::new, |(_, any)| vec![any; total]);
        pairs.for_each(|(row, item)| {
            items[ends[row]] = item;
            ends[row] += 1;
        });
        Self { items, ends }
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.ends.push(self.items.len());
    }

    /// Adds a row that `write` appends to the end of the vector.
    #[inline]
    pub(crate) fn push_with(&mut self, write: impl FnOnce(&mut Vec<T>)) {
        write(&mut self.items);
        self.ends.push(self.items.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.ends[..])
    }

    pub(crate) fn item_count(&self) -> usize {
        self.items.len()
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[span(&self.ends, row)]
    }
}

/// A list of strings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub(crate) fn push(&mut self, string: &str) {
        self.text.push_str(string);
        self.ends.push(self.text.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }
}

impl Index<usize> for Strings {
    type Output = str;

    fn index(&self, row: usize) -> &str {
        &self.text[span(&self.ends, row)]
    }
}
