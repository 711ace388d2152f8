//! The values of a class whose colours are numbers.

/// The number that each colour of a class spells, with the way back. No two are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Numbering {
    /// By position in the class.
    values: Vec<i64>,
    /// The positions, sorted by their values.
    ascending: Vec<u32>,
    is_range: bool,
}

impl Numbering {
    /// The numbering, if each name is another whole number in its usual spelling: `-1`, not `+01`.
    pub(super) fn of<'a>(names: impl Iterator<Item = &'a str>) -> Option<Self> {
        let parse = |name: &str| name.parse().ok().filter(|n: &i64| n.to_string() == name);
        let values: Vec<i64> = names.map(parse).collect::<Option<_>>()?;
        let mut ascending = Vec::from_iter(0..values.len() as u32);
        ascending.sort_by_key(|&position| values[position as usize]);
        let distinct = ascending.is_sorted_by(|&a, &b| values[a as usize] < values[b as usize]);
        distinct.then(|| Self {
            is_range: values.is_sorted_by(|a, b| a.checked_add(1) == Some(*b)),
            values,
            ascending,
        })
    }

    /// Whether each colour is one more than the one before it, as in `0..5`.
    pub(crate) fn is_range(&self) -> bool {
        self.is_range
    }

    pub(crate) fn value(&self, position: usize) -> i64 {
        self.values[position]
    }

    /// The position of the colour that has this value.
    pub(crate) fn position(&self, value: i128) -> Option<usize> {
        let value_at = |&position: &u32| i128::from(self.values[position as usize]);
        let at = self.ascending.binary_search_by_key(&value, value_at).ok()?;
        Some(self.ascending[at] as usize)
    }
}
