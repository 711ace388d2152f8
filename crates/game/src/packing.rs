//! Nodes as bytes: an engine keeps millions, and works on one at a time.
//!
//! Numbers take seven bits a byte. A list is written as its length and its items, and places in
//! ascending order as their gaps.

use petrisynth_net::PlaceId;

pub(crate) struct Writer<'a>(pub(crate) &'a mut Vec<u8>);

impl Writer<'_> {
    #[inline]
    pub(crate) fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    #[inline]
    pub(crate) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let items = items.into_iter();
        self.number(items.len());
        items.for_each(|item| write(self, item));
    }

    /// One of some places in ascending order. `last` is the index of the one before, and at first 0.
    #[inline]
    pub(crate) fn place(&mut self, place: PlaceId, last: &mut usize) {
        self.number(place.index() - std::mem::replace(last, place.index()));
    }

    /// Places in ascending order.
    #[inline]
    pub(crate) fn places(&mut self, places: &[PlaceId]) {
        let mut last = 0;
        self.list(places, |writer, &place| writer.place(place, &mut last));
    }
}

/// The unread bytes. Each method reads what that of [`Writer`] has written.
pub(crate) struct Reader<'a>(pub(crate) std::slice::Iter<'a, u8>);

impl Reader<'_> {
    #[inline]
    pub(crate) fn number(&mut self) -> usize {
        let (mut number, mut shift) = (0, 0);
        for &byte in &mut self.0 {
            number |= usize::from(byte & 0x7f) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        number
    }

    #[inline]
    pub(crate) fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| read(self)).collect()
    }

    #[inline]
    pub(crate) fn place(&mut self, last: &mut usize) -> PlaceId {
        *last += self.number();
        PlaceId::new(*last)
    }

    #[inline]
    pub(crate) fn places(&mut self) -> Vec<PlaceId> {
        let mut last = 0;
        self.list(|reader| reader.place(&mut last))
    }
}
