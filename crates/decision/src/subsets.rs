//! The subsets of some items, one at a time.

/// A binary counter whose digits say which items are chosen. The first item is the lowest digit.
#[derive(Clone, Debug)]
pub(crate) struct Subsets<T>(Vec<(T, bool)>);

impl<T> Subsets<T> {
    /// Starts at the empty set.
    pub(crate) fn new(items: impl IntoIterator<Item = T>) -> Self {
        Self(items.into_iter().map(|item| (item, false)).collect())
    }

    pub(crate) fn chosen(&self) -> impl Iterator<Item = &T> {
        (self.0.iter()).filter_map(|(item, is_chosen)| is_chosen.then_some(item))
    }

    /// Moves to the next subset. After the last it returns to the empty one, and says `false`.
    pub(crate) fn advance(&mut self) -> bool {
        self.0.iter_mut().any(|(_, is_chosen)| {
            *is_chosen = !*is_chosen;
            *is_chosen
        })
    }
}
