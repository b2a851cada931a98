//! A list that shares its unchanged pages with its previous version.
//!
//! Each version of a file has a few lists with one element for each declaration. Copying them would
//! touch every declaration's reference counts on every keystroke.

use std::sync::Arc;

const PAGE: usize = 64;

pub struct Paged<T> {
    /// While the list is written, the last page may be an old one that is longer than its part of the list.
    pages: Vec<Arc<Vec<T>>>,
    old: Vec<Arc<Vec<T>>>,
    len: usize,
}

impl<T> Paged<T> {
    pub const fn new() -> Self {
        Paged { pages: Vec::new(), old: Vec::new(), len: 0 }
    }

    /// An empty list, to be written as the next version of `previous`.
    pub fn following(previous: &Paged<T>) -> Self {
        Paged { pages: Vec::with_capacity(previous.pages.len()), old: previous.pages.clone(), len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, at: usize) -> Option<&T> {
        (at < self.len).then(|| &self.pages[at / PAGE][at % PAGE])
    }

    /// What the previous version has at a position, until [`Paged::finish`].
    #[inline]
    pub fn old(&self, at: usize) -> Option<&T> {
        self.old.get(at / PAGE)?.get(at % PAGE)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator + Clone {
        (0..self.len).map(|at| &self[at])
    }
}

impl<T: Clone> Paged<T> {
    /// Appends what the previous version has in this position.
    #[inline]
    pub fn keep(&mut self) {
        let (page, within) = (self.len / PAGE, self.len % PAGE);
        if within == 0 {
            self.pages.push(self.old[page].clone());
        } else if !Arc::ptr_eq(&self.pages[page], &self.old[page]) {
            return self.push(self.old[page][within].clone());
        }
        self.len += 1;
    }

    pub fn push(&mut self, value: T) {
        if self.len.is_multiple_of(PAGE) {
            self.pages.push(Arc::new(Vec::with_capacity(PAGE)));
        }
        self.own_last_page().push(value);
        self.len += 1;
    }

    fn own_last_page(&mut self) -> &mut Vec<T> {
        let page = &mut self.pages[self.len / PAGE];
        if Arc::strong_count(page) > 1 {
            let mut own = Vec::with_capacity(PAGE);
            own.extend_from_slice(&page[..self.len % PAGE]);
            *page = Arc::new(own);
        }
        Arc::make_mut(page)
    }

    /// Lets go of the previous version.
    pub fn finish(&mut self) {
        if self.pages.get(self.len / PAGE).is_some_and(|page| page.len() > self.len % PAGE) {
            self.own_last_page();
        }
        self.old = Vec::new();
    }
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Paged::new()
    }
}

impl<T> std::ops::Index<usize> for Paged<T> {
    type Output = T;
    #[inline]
    fn index(&self, at: usize) -> &T {
        self.get(at).expect("the position is in the list")
    }
}
