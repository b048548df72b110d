//! A stable sort that is compiled once.
//!
//! The standard sort is compiled anew for each type and each comparison, and is large. These sort
//! positions instead, through a call for each comparison. Where sorting itself is the work, use the
//! standard sort.

use std::cmp::Ordering;

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let exchanges = exchanges(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (position, other) in exchanges.into_iter().enumerate() {
        items.swap(position, other);
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// For each position in turn, the one to exchange it with so that the items end up sorted.
#[inline(never)]
fn exchanges(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<_> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Where each item is at present, and which item is at each position.
    let mut places: Vec<_> = (0..count).collect();
    let mut holders = places.clone();
    for (position, source) in sources.iter_mut().enumerate() {
        let (place, displaced) = (places[*source], holders[position]);
        places[displaced] = place;
        holders[place] = displaced;
        *source = place;
    }
    sources
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut random = crate::random::Random(1);
    for length in 0..60 {
        let mut items: Vec<_> = (0..length).map(|index| (random.word() % 9, index)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
