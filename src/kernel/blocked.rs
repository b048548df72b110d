//! Cutting a matrix product into packed blocks that stay in the caches, and those into tiles.
//!
//! A block of A is packed into *strips* of rows, and a block of B into *panels* of columns. Each
//! strip meets all the panels in turn, so that it stays in the first cache, and C is read in order.
//!
//! No vector reaches past the end of a row. The last panel overlaps the one before, and is 0 in the
//! columns that they share. Where a word holds two entries, it pairs the first half of the inner
//! dimension with the second half. If those overlap, B has 0 for the entry that comes twice.

use super::lanes::{Lanes, MOST_LANES, Scalar};
use super::tile::{ROWS, STEPS, Strip, Sums};
use std::cell::RefCell;

/// The most rows of A that are packed together, if each takes one plane, and if it takes several.
const BLOCK_ROWS: [usize; 2] = [256 * ROWS, 64 * ROWS];
/// The words in a block of B: half of a second cache of 512 kB.
const BLOCK_WORDS: usize = 1 << 16;
/// The most columns in a block. With few steps, B then stays in the first cache.
const BLOCK_COLUMNS: usize = 1024;
/// The words in a cache line, at which the panels start.
const LINE: usize = 16;
/// The most columns in a panel.
const WIDEST: usize = 2 * MOST_LANES;

/// Which factor some entries are of.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    A,
    B,
}

/// How the entries of some field become words, and the sums of a tile become entries again.
pub trait Scheme: Copy {
    type Entry: Copy + Default;
    type Sums: Sums;
    /// The entries in a word.
    const PER_WORD: usize;

    /// The separate products of words that one product of entries takes.
    #[inline(always)]
    fn planes(self) -> usize {
        1
    }

    /// Gives `put` each plane's words for the first entries of a slice, paired with those of another.
    fn pack<L: Lanes>(
        self,
        lanes: L,
        side: Side,
        entries: [&[Self::Entry]; 2],
        put: impl FnMut(usize, L::Words),
    );

    /// Subtracts from `R` rows of C their strip of each plane times each panel.
    fn update<L: Lanes, const R: usize>(
        self,
        lanes: L,
        c: [&mut [Self::Entry]; R],
        strips: &[Strip],
        panels: Panels,
    );
}

/// A packed block of B.
#[derive(Clone, Copy)]
pub struct Panels<'a> {
    words: &'a [u32],
    pub steps: usize,
    /// The words from one panel to the next. Its planes lie one after another.
    stride: usize,
    /// The columns in a panel.
    width: usize,
    /// The columns of the block, which are at least those of a panel.
    left: usize,
    right: usize,
}

impl<'a> Iterator for Panels<'a> {
    /// The first column of a panel, and its words.
    type Item = (usize, &'a [u32]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (panel, rest) = self.words.split_at_checked(self.stride)?;
        let column = self.left.min(self.right - self.width);
        self.words = rest;
        self.left += self.width;
        Some((column, panel))
    }
}

/// Room for a block of A and one of B.
#[derive(Default)]
struct Packed {
    strips: Vec<Strip>,
    words: Vec<u32>,
}

thread_local! {
    /// Kept between products, so that small ones need not allocate.
    static PACKED: RefCell<Packed> = RefCell::default();
}

/// The size that cuts `total` into equal blocks of at most `most`, so that none is a thin remainder.
/// Both it and `most` are multiples of `unit`.
#[inline(always)]
fn even_size(total: usize, most: usize, unit: usize) -> usize {
    if total <= most { most } else { total.div_ceil(total.div_ceil(most)).next_multiple_of(unit) }
}

/// `C -= A * B`
pub fn sub_product<L: Lanes, S: Scheme>(
    lanes: L,
    scheme: S,
    c: &mut [&mut [S::Entry]],
    a: &[&[S::Entry]],
    b: &[&[S::Entry]],
) {
    let width = c.first().map_or(0, |row| row.len());
    let panel = S::Sums::VECTORS * L::COUNT;
    if width == 0 || b.is_empty() {
        return;
    }
    if width < panel {
        return widened(c, b, panel, &|c, b| sub_product(lanes, scheme, c, a, b));
    }
    let depth = even_size(b.len(), STEPS * S::PER_WORD, WIDEST);
    let height = even_size(c.len(), BLOCK_ROWS[usize::from(scheme.planes() > 1)], ROWS);
    let mut packed = PACKED.take();
    for top in (0..b.len()).step_by(depth) {
        let b = &b[top..b.len().min(top + depth)];
        let steps = b.len().div_ceil(S::PER_WORD);
        let most = BLOCK_COLUMNS.min(BLOCK_WORDS / (steps * scheme.planes()));
        let columns = even_size(width, most.next_multiple_of(WIDEST), WIDEST);
        if width <= columns {
            // A strip meets just one block of B, so it is packed when it is needed.
            let panels = pack_panels(lanes, scheme, &mut packed.words, b, 0..width);
            for (c, a) in c.chunks_mut(ROWS).zip(a.chunks(ROWS)) {
                pack_strips(lanes, scheme, &mut packed.strips, a, top..top + b.len());
                update(lanes, scheme, c, &packed.strips[..scheme.planes()], panels);
            }
            continue;
        }
        for (c, a) in c.chunks_mut(height).zip(a.chunks(height)) {
            pack_strips(lanes, scheme, &mut packed.strips, a, top..top + b.len());
            for left in (0..width).step_by(columns) {
                let right = width.min(left + columns);
                let panels = pack_panels(lanes, scheme, &mut packed.words, b, left..right);
                for (c, strips) in c.chunks_mut(ROWS).zip(packed.strips.chunks(scheme.planes())) {
                    update(lanes, scheme, c, strips, panels);
                }
            }
        }
    }
    PACKED.set(packed);
}

/// A product for C and B.
type Product<'a, E> = dyn Fn(&mut [&mut [E]], &[&[E]]) + 'a;

/// Takes a product on copies of C and B that are filled up to `wider` columns.
#[inline(never)]
fn widened<E: Copy + Default>(c: &mut [&mut [E]], b: &[&[E]], wider: usize, product: &Product<E>) {
    let width = c[0].len();
    let mut entries = vec![E::default(); (c.len() + b.len()) * wider];
    let mut copies: Vec<_> = entries.chunks_mut(wider).collect();
    let (wide_c, wide_b) = copies.split_at_mut(c.len());
    for (copy, row) in wide_c.iter_mut().zip(c.iter()) {
        copy[..width].copy_from_slice(row);
    }
    for (copy, row) in wide_b.iter_mut().zip(b) {
        copy[..width].copy_from_slice(&row[..width]);
    }
    product(wide_c, &wide_b.iter().map(|row| &**row).collect::<Vec<_>>());
    for (copy, row) in wide_c.iter().zip(c) {
        row.copy_from_slice(&copy[..width]);
    }
}

/// Updates the rows of one strip, by a tile of the next even height.
#[inline(always)]
fn update<L: Lanes, S: Scheme>(
    lanes: L,
    scheme: S,
    c: &mut [&mut [S::Entry]],
    strips: &[Strip],
    panels: Panels,
) {
    /// The missing row is empty, so that its sums are dropped.
    #[inline(always)]
    fn rows<'a, E, const R: usize>(c: &'a mut [&mut [E]]) -> [&'a mut [E]; R] {
        let mut rows = c.iter_mut();
        std::array::from_fn(|_| rows.next().map_or(&mut [][..], |row| &mut **row))
    }
    match c.len() {
        ..=2 => scheme.update::<L, 2>(lanes, rows(c), strips, panels),
        3..=4 => scheme.update::<L, 4>(lanes, rows(c), strips, panels),
        _ => scheme.update::<L, ROWS>(lanes, rows(c), strips, panels),
    }
}

/// Packs some columns of A. Each `ROWS` rows give a strip for each plane.
#[inline(always)]
fn pack_strips<L: Lanes, S: Scheme>(
    lanes: L,
    scheme: S,
    strips: &mut Vec<Strip>,
    a: &[&[S::Entry]],
    columns: std::ops::Range<usize>,
) {
    #[inline(always)]
    fn pack_row<L: Lanes, S: Scheme>(
        lanes: L,
        scheme: S,
        strips: &mut [Strip],
        index: usize,
        row: &[S::Entry],
    ) {
        let steps = row.len().div_ceil(S::PER_WORD);
        let (first, second) = (&row[..steps], &row[row.len() - steps..]);
        for vector in 0..steps.div_ceil(L::COUNT) {
            let at = (vector * L::COUNT).min(steps - L::COUNT);
            scheme.pack(
                lanes,
                Side::A,
                [&first[at..], &second[at..]],
                #[inline(always)]
                |plane, words| lanes.store(&mut strips[plane][index][at..], words),
            );
        }
    }
    let count = a.len().div_ceil(ROWS) * scheme.planes();
    if strips.len() < count {
        strips.resize(count, [[0; STEPS]; ROWS]);
    }
    lanes.run(
        #[inline(always)]
        move || {
            for (index, row) in a.iter().enumerate() {
                let strips = &mut strips[index / ROWS * scheme.planes()..];
                let row = &row[columns.clone()];
                if row.len() >= L::COUNT * S::PER_WORD {
                    pack_row(lanes, scheme, strips, index % ROWS, row);
                } else {
                    pack_row(Scalar, scheme, strips, index % ROWS, row);
                }
            }
        },
    );
}

/// Packs some columns of B. If they are fewer than a panel has, there are more to their left.
#[inline(always)]
fn pack_panels<'a, L: Lanes, S: Scheme>(
    lanes: L,
    scheme: S,
    words: &'a mut Vec<u32>,
    b: &[&[S::Entry]],
    std::ops::Range { start: left, end: right }: std::ops::Range<usize>,
) -> Panels<'a> {
    let width = S::Sums::VECTORS * L::COUNT;
    let steps = b.len().div_ceil(S::PER_WORD);
    // An odd distance between panels keeps them out of each other's cache sets.
    let stride = ((steps * scheme.planes()) | 1) * width;
    let count = (right - left).div_ceil(width);
    if words.len() < count * stride + LINE {
        words.resize(count * stride + LINE, 0);
    }
    let start = words.as_ptr().align_offset(LINE * size_of::<u32>()).min(LINE);
    let words = &mut words[start..start + count * stride];
    let mut unshared = [!0; WIDEST];
    unshared[..count * width - (right - left)].fill(0);
    let packed = &mut *words;
    lanes.run(
        #[inline(always)]
        move || {
            let width = S::Sums::VECTORS * L::COUNT;
            for step in 0..steps {
                let (first, second) = (&b[step][..right], &b[b.len() - steps + step][..right]);
                let is_repeated = step == 0 && b.len() < steps * S::PER_WORD;
                let kept = lanes.splat(if is_repeated { 0xffff } else { !0 });
                let mut masks = [kept; 2];
                for panel in 0..count {
                    let mut column = left + panel * width;
                    if panel == count - 1 {
                        column = right - width;
                        masks[0] = lanes.and(kept, lanes.load(&unshared));
                        masks[1] = lanes.and(kept, lanes.load(&unshared[L::COUNT..]));
                    }
                    let (first, second) = (&first[column..][..width], &second[column..][..width]);
                    let packed = &mut packed[panel * stride + step * width..];
                    for (vector, &mask) in masks[..S::Sums::VECTORS].iter().enumerate() {
                        let at = vector * L::COUNT;
                        scheme.pack(
                            lanes,
                            Side::B,
                            [&first[at..], &second[at..]],
                            #[inline(always)]
                            |plane, words| {
                                let place = &mut packed[plane * steps * width + at..];
                                lanes.store(place, lanes.and(words, mask));
                            },
                        );
                    }
                }
            }
        },
    );
    Panels { words, steps, stride, width, left, right }
}

#[cfg(test)]
type Kernel<'a, E> = dyn Fn(&mut [&mut [E]], &[&[E]], &[&[E]]) + 'a;

/// Checks a product modulo p on every kind of edge, with the entries that overflow a sum first.
#[cfg(test)]
pub fn check_products<E: Copy + Into<u64> + TryFrom<u64>>(p: u64, kernel: &Kernel<E>) {
    let mut random = crate::random::Random(p);
    let small = (1..20).map(|size| (size % 8, size, 1 + 7 * size % 19));
    let large = [
        (5, 256, 17),
        (1, 515, 16),
        (BLOCK_ROWS[0] + 1, 3, 2),
        (BLOCK_ROWS[0] + 1, 1, BLOCK_COLUMNS + 1),
        (2, 3, BLOCK_COLUMNS + 1),
    ];
    let (half, top) = (p / 2, p - 1);
    for (height, depth, width) in small.chain(large) {
        for fixed in [None, Some([half, half, 0]), Some([half, p - half, top]), Some([top; 3])] {
            let mut matrix = |rows: usize, columns: usize, which: usize| -> Vec<Vec<E>> {
                let mut entry = || fixed.map_or(random.word() % p, |fixed| fixed[which]);
                let mut entry = || E::try_from(entry()).ok().expect("a residue fits an entry");
                (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
            };
            let [a, b, c] =
                [matrix(height, depth, 0), matrix(depth, width, 1), matrix(height, width, 2)];
            let mut found = c.clone();
            kernel(
                &mut found.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
                &a.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                &b.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            );
            let long = |entry: E| u128::from(entry.into());
            for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
                let terms = (0..depth).map(|k| long(a[i][k]) * long(b[k][j]) % u128::from(p));
                let sum = (long(found[i][j]) + terms.sum::<u128>()) % u128::from(p);
                let is_right = sum == long(c[i][j]) && found[i][j].into() < p;
                assert!(is_right, "modulo {p}, {height} by {depth} by {width}, {fixed:?}");
            }
        }
    }
}
