//! A stable sort whose code is shared by every type.
//!
//! The standard library's is compiled anew for each type and each key, which came to a twentieth of
//! the WebAssembly module. `clippy.toml` therefore sends every use here.

use std::cmp::Ordering;

/// Up to this many items are sorted by insertion, with no allocation.
const FEW: usize = 24;

pub(crate) trait Sort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > FEW {
            let sources = sources(self.len(), &|i, j| compare(&self[i], &self[j]));
            return permute(sources, &mut |i, j| self.swap(i, j));
        }
        for mut at in 1..self.len() {
            while at > 0 && compare(&self[at - 1], &self[at]).is_gt() {
                self.swap(at - 1, at);
                at -= 1;
            }
        }
    }
}

/// For each place in sorted order, the index of the item that belongs there.
#[expect(clippy::disallowed_methods)]
fn sources(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    sources
}

/// Brings each item from its source to its place, cycle by cycle.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[expect(clippy::disallowed_methods)]
    fn it_agrees_with_the_standard_stable_sort() {
        for len in 0..100 {
            let mut ours: Vec<(usize, usize)> = (0..len).map(|i| ((i * i * 31 + len) % 17, i)).collect();
            let mut standard = ours.clone();
            ours.order_by_key(|pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(ours, standard);
        }
    }
}
