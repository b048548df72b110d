//! Vectors and matrices over F2 with 64 entries to a word. Entry j is bit `j % 64` of word `j / 64`.
//!
//! Products use the method of the Four Russians. The 16 sums of four rows of B are tabulated once,
//! and four entries of a row of A then select one of them, in place of up to four additions.
//! Many rows of A repay tables of six rows. A sparse A selects the rows of B one by one.

use super::isa::{Isa, keep_lanes};
use std::ops::Range;

/// Entries in a word.
pub const WORD: usize = u64::BITS as usize;
const HALF: usize = WORD / 2;

/// Words in a strip of columns: four AVX2 registers, or one for the last few columns.
const WIDE: usize = 16;
const NARROW: usize = 4;
/// With fewer rows of C than this, making the tables costs more than they save.
const FEW_ROWS: usize = 16;
/// From so many, they repay larger tables.
const MANY_ROWS: usize = 400;
/// The most rows of C that share tables. Their strips stay in the second cache.
const MOST_ROWS: usize = 1536;
/// A matrix is sparse if at most one entry in so many is 1, in about so many of its rows.
const SPARSE_PARTS: usize = 10;
const SAMPLED_ROWS: usize = 16;
/// The words in a strip of a sparse product, and the rows of B whose strips fill half of a second
/// cache of 512 kB.
const SPARSE_WIDE: usize = 32;
const SPARSE_DEPTH: usize = 1024;

/// Unpacked columns are packed in groups that fill the 32-bit lanes of one AVX2 register.
const LANES: usize = 8;
const GROUP: usize = LANES * HALF;
const GROUP_WORDS: usize = GROUP / WORD;

#[inline]
pub fn get(words: &[u64], index: usize) -> bool {
    words[index / WORD] >> (index % WORD) & 1 == 1
}

#[inline]
pub fn flip(words: &mut [u64], index: usize) {
    words[index / WORD] ^= 1 << (index % WORD);
}

/// The positions of the entries that are 1, increasing.
#[inline]
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            if rest == 0 {
                return None;
            }
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(index * WORD + lowest)
        })
    })
}

/// `y += x`, as far as both reach.
#[inline(always)]
fn add_words(y: &mut [u64], x: &[u64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y ^= x;
    }
}

/// `y *= x`, entry by entry.
#[inline]
pub fn mul_each(isa: Isa, y: &mut [u64], x: &[u64]) {
    isa.run(
        #[inline(always)]
        || {
            for (y, x) in y.iter_mut().zip(x) {
                *y &= x;
            }
        },
    );
}

/// Some columns of a matrix. Consecutive ones are copied together.
pub struct Selection {
    runs: Vec<Run>,
    /// So many first runs are the first words of a row.
    whole: usize,
    count: usize,
}

/// Consecutive columns that lie within one word, both where they are and where they go.
struct Run {
    from: usize,
    to: usize,
    /// A 1 for each of the columns, from bit 0.
    mask: u64,
}

impl Selection {
    pub fn new(columns: &[usize]) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (to, &from) in columns.iter().enumerate() {
            let starts_word = from % WORD == 0 || to % WORD == 0;
            match runs.last_mut() {
                Some(run) if !starts_word && from == columns[to - 1] + 1 => {
                    run.mask = run.mask << 1 | 1;
                }
                _ => runs.push(Run { from, to, mask: 1 }),
            }
        }
        let whole = runs.iter().take_while(|run| run.from == run.to && run.mask == !0).count();
        Self { runs, whole, count: columns.len() }
    }

    /// The words that the selected entries of one row take.
    pub fn words(&self) -> usize {
        self.count.div_ceil(WORD)
    }

    /// The selected entries of each row in turn, [`Self::words`] for each.
    pub fn gather(&self, rows: &[impl AsRef<[u64]>]) -> Vec<u64> {
        let mut gathered = vec![0; rows.len() * self.words()];
        for (index, row) in rows.iter().enumerate() {
            let row = row.as_ref();
            let selected = &mut gathered[index * self.words()..];
            selected[..self.whole].copy_from_slice(&row[..self.whole]);
            for run in &self.runs[self.whole..] {
                let entries = row[run.from / WORD] >> (run.from % WORD) & run.mask;
                selected[run.to / WORD] |= entries << (run.to % WORD);
            }
        }
        gathered
    }
}

/// `C += A * B`. A row of A has an entry for each row of B, and is 0 beyond them. A row of B is as
/// long as one of C.
pub fn add_product(isa: Isa, c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
    isa.run(
        #[inline(always)]
        || {
            if c.len() < FEW_ROWS {
                product_by_rows(c, a, b);
            } else if c[0].len() >= SPARSE_WIDE && is_sparse(a, b.len()) {
                sparse_product(c, a, b);
            } else {
                let height = c.len().div_ceil(c.len().div_ceil(MOST_ROWS));
                for (c, a) in c.chunks_mut(height).zip(a.chunks(height)) {
                    product_by_tables(c, a, b);
                }
            }
        },
    );
}

/// `C += A * B`, for matrices that spend a `u32` on each entry.
pub fn add_unpacked_product(isa: Isa, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
    let width = c.first().map_or(0, |row| row.len());
    if width == 0 || b.is_empty() {
        return;
    }
    let a_words = b.len().div_ceil(WORD);
    let b_words = width.div_ceil(GROUP) * GROUP_WORDS;
    let mut packed_a = Vec::with_capacity(a.len() * a_words);
    let mut packed_b = Vec::with_capacity(b.len() * b_words);
    isa.run(
        #[inline(always)]
        || {
            for row in a {
                pack_in_order(row, &mut packed_a);
            }
            for row in b {
                for group in row.chunks(GROUP) {
                    packed_b.extend(pack_group(group));
                }
            }
        },
    );
    let mut product = vec![0; c.len() * b_words];
    add_product(
        isa,
        &mut product.chunks_mut(b_words).collect::<Vec<_>>(),
        &packed_a.chunks(a_words).collect::<Vec<_>>(),
        &packed_b.chunks(b_words).collect::<Vec<_>>(),
    );
    isa.run(
        #[inline(always)]
        || {
            for (row, words) in c.iter_mut().zip(product.chunks(b_words)) {
                for (group, words) in row.chunks_mut(GROUP).zip(words.as_chunks().0) {
                    add_group(group, words);
                }
            }
        },
    );
}

#[inline(always)]
fn pack_in_order(row: &[u32], words: &mut Vec<u64>) {
    // Whole halves have constant shifts, and so are packed by vector instructions.
    let (whole, rest) = row.as_chunks::<WORD>();
    for entries in whole {
        let (low, high) = entries.split_at(HALF);
        words.push(pack_half(low) | pack_half(high) << HALF);
    }
    if !rest.is_empty() {
        let (low, high) = rest.split_at(rest.len().min(HALF));
        words.push(pack_half(low) | pack_half(high) << HALF);
    }
}

#[inline(always)]
fn pack_half(entries: &[u32]) -> u64 {
    let mut half = 0;
    for (place, entry) in entries.iter().enumerate() {
        half |= entry << place;
    }
    half.into()
}

/// Packs up to [`GROUP`] entries. The order of the columns of B and C does not matter, so entry j
/// becomes bit `j / LANES` of lane `j % LANES`, and nothing moves between lanes.
#[inline(always)]
fn pack_group(entries: &[u32]) -> [u64; GROUP_WORDS] {
    let mut lanes = [0; LANES];
    let (planes, rest) = entries.as_chunks::<LANES>();
    for (bit, plane) in planes.iter().enumerate() {
        for lane in 0..LANES {
            lanes[lane] |= plane[lane] << bit;
        }
        keep_lanes();
    }
    let mut last = [0; LANES];
    for (lane, entry) in last.iter_mut().zip(rest) {
        *lane = entry << planes.len();
    }
    let half = |lane: usize| u64::from(lanes[lane] | last[lane]);
    std::array::from_fn(|word| half(2 * word) | half(2 * word + 1) << HALF)
}

/// Adds what [`pack_group`] gave to up to [`GROUP`] entries.
#[inline(always)]
fn add_group(entries: &mut [u32], words: &[u64; GROUP_WORDS]) {
    let mut lanes: [u32; LANES] =
        std::array::from_fn(|lane| (words[lane / 2] >> (lane % 2 * HALF)) as u32);
    let (planes, rest) = entries.as_chunks_mut::<LANES>();
    for plane in planes {
        for lane in 0..LANES {
            plane[lane] ^= lanes[lane] & 1;
            lanes[lane] >>= 1;
        }
        keep_lanes();
    }
    for (entry, lane) in rest.iter_mut().zip(lanes) {
        *entry ^= lane & 1;
    }
}

#[inline(always)]
fn product_by_rows(c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
    for (c, a) in c.iter_mut().zip(a) {
        for index in ones(a) {
            add_words(c, b[index]);
        }
    }
}

#[inline(always)]
fn is_sparse(a: &[&[u64]], depth: usize) -> bool {
    let sample = a.iter().step_by(a.len().div_ceil(SAMPLED_ROWS));
    let entries = sample.len() * depth;
    let count = |row: &&[u64]| row.iter().map(|word| word.count_ones() as usize).sum::<usize>();
    sample.map(count).sum::<usize>() <= entries / SPARSE_PARTS
}

/// Writes what [`ones`] gives, and returns their number. The first few of a word cost no branch.
#[inline(always)]
fn list_ones(words: &[u64], list: &mut [u16; SPARSE_DEPTH + 1]) -> usize {
    let mut count = 0;
    for (index, &word) in words.iter().enumerate() {
        let mut rest = word;
        loop {
            for _ in 0..4 {
                list[count] = (index * WORD) as u16 | rest.trailing_zeros() as u16;
                count += usize::from(rest != 0);
                rest &= rest.wrapping_sub(1);
            }
            if rest == 0 {
                break;
            }
        }
    }
    count
}

/// Adds the rows of B that each row of A selects, a strip at a time.
#[inline(always)]
fn sparse_product(c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
    // For each slice of B and each row of A in turn, the rows that are selected, and where they end.
    let (mut selected, mut ends) = (Vec::new(), Vec::new());
    let mut listed = [0; SPARSE_DEPTH + 1];
    for top in (0..b.len()).step_by(SPARSE_DEPTH) {
        let words = top / WORD..b.len().min(top + SPARSE_DEPTH).div_ceil(WORD);
        for row in a {
            let count = list_ones(&row[words.clone()], &mut listed);
            selected.extend_from_slice(&listed[..count]);
            ends.push(selected.len());
        }
    }
    let mut strips = vec![Strip::<SPARSE_WIDE>::ZERO; SPARSE_DEPTH];
    let strips = &mut strips[..SPARSE_DEPTH];
    let mut sums = vec![Strip::ZERO; c.len()];
    for left in (0..c[0].len()).step_by(SPARSE_WIDE) {
        let columns = left..c[0].len().min(left + SPARSE_WIDE);
        read_strips(&mut sums, c, columns.clone());
        let mut start = 0;
        for (b, ends) in b.chunks(SPARSE_DEPTH).zip(ends.chunks(c.len())) {
            read_strips(strips, b, columns.clone());
            for (sum, &end) in sums.iter_mut().zip(ends) {
                let mut total = *sum;
                for &at in &selected[start..end] {
                    total = total.plus(&strips[usize::from(at) % SPARSE_DEPTH]);
                    keep_lanes();
                }
                *sum = total;
                start = end;
            }
        }
        write_strips(&sums, c, columns);
    }
}

#[inline(always)]
fn read_strips<const W: usize>(
    strips: &mut [Strip<W>],
    rows: &[impl AsRef<[u64]>],
    words: Range<usize>,
) {
    for (strip, row) in strips.iter_mut().zip(rows) {
        *strip = Strip::of(&row.as_ref()[words.clone()]);
    }
}

#[inline(always)]
fn write_strips<const W: usize>(strips: &[Strip<W>], rows: &mut [&mut [u64]], words: Range<usize>) {
    for (strip, row) in strips.iter().zip(rows) {
        match row[words.clone()].first_chunk_mut() {
            Some(whole) => *whole = strip.0,
            None => row[words.clone()].copy_from_slice(&strip.0[..words.len()]),
        }
    }
}

#[inline(always)]
fn product_by_tables(c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
    let width = c[0].len();
    if c.len() >= MANY_ROWS && width >= WIDE {
        return add_strips::<{ WIDE / 2 }, 64, 5>(c, a, b, 0..width);
    }
    let last_columns = width % WIDE;
    let wide_end = if last_columns > 2 * NARROW { width } else { width - last_columns };
    add_strips::<WIDE, 16, 8>(c, a, b, 0..wide_end);
    add_strips::<NARROW, 16, 8>(c, a, b, wide_end..width);
}

/// `W` words of a row, aligned so that no register's worth of them straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Strip<const W: usize>([u64; W]);

impl<const W: usize> Strip<W> {
    const ZERO: Self = Self([0; W]);

    /// Up to `W` words, followed by zeros.
    #[inline(always)]
    fn of(words: &[u64]) -> Self {
        if let Some(whole) = words.first_chunk() {
            return Self(*whole);
        }
        let mut strip = Self::ZERO;
        strip.0[..words.len()].copy_from_slice(words);
        strip
    }

    #[inline(always)]
    fn plus(mut self, other: &Self) -> Self {
        for i in 0..W {
            self.0[i] ^= other.0[i];
        }
        self
    }
}

/// Adds the product to some `words` of each row of C, `W` of them at a time. A *pass* over the rows
/// of C uses `TABLES` tables, each with all `SIZE` sums of some rows of B.
#[inline(always)]
fn add_strips<const W: usize, const SIZE: usize, const TABLES: usize>(
    c: &mut [&mut [u64]],
    a: &[&[u64]],
    b: &[&[u64]],
    words: Range<usize>,
) {
    if words.is_empty() {
        return;
    }
    let bits = SIZE.ilog2() as usize;
    let pass = bits * TABLES;
    // For each pass, the entries that it reads from each row of A.
    let mut selectors = vec![0; b.len().div_ceil(pass) * a.len()];
    for (a, top) in a.chunks(FEW_ROWS).zip((0..).step_by(FEW_ROWS)) {
        for (selectors, first) in selectors.chunks_mut(c.len()).zip((0..).step_by(pass)) {
            for (selector, row) in selectors[top..].iter_mut().zip(a) {
                let next = u128::from(row.get(first / WORD + 1).map_or(0, |&word| word));
                *selector =
                    ((next << WORD | u128::from(row[first / WORD])) >> (first % WORD)) as u32;
            }
        }
    }
    let mut tables = [[Strip::<W>::ZERO; SIZE]; TABLES];
    let mut sums = vec![Strip::<W>::ZERO; c.len()];
    for left in words.clone().step_by(W) {
        let right = words.end.min(left + W);
        read_strips(&mut sums, c, left..right);
        for (rows, selectors) in b.chunks(pass).zip(selectors.chunks(c.len())) {
            // Read together, the rows do not wait for memory one after another.
            for (rows, table) in rows.chunks(bits).zip(&mut tables) {
                for (index, row) in rows.iter().enumerate() {
                    table[1 << index] = Strip::of(&row[left..right]);
                }
            }
            // Each row doubles its table: the new sums are the known ones plus that row.
            for table in &mut tables[..rows.len().div_ceil(bits)] {
                for index in 1..bits {
                    let strip = table[1 << index];
                    for known in 1..1 << index {
                        table[(1 << index) + known] = strip.plus(&table[known]);
                        keep_lanes();
                    }
                }
            }
            for (sum, &selector) in sums.iter_mut().zip(selectors) {
                let mut total = *sum;
                for (index, table) in tables.iter().enumerate() {
                    total = total.plus(&table[(selector >> (bits * index)) as usize % SIZE]);
                }
                *sum = total;
                keep_lanes();
            }
        }
        write_strips(&sums, c, left..right);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn random_matrix(random: &mut Random, height: usize, width: usize) -> Vec<Vec<u32>> {
        (0..height).map(|_| (0..width).map(|_| (random.word() % 2) as u32).collect()).collect()
    }

    fn slices<T>(rows: &[Vec<T>]) -> Vec<&[T]> {
        rows.iter().map(Vec::as_slice).collect()
    }

    #[test]
    fn products_agree_with_the_definition_on_every_instruction_set() {
        let random = &mut Random(1);
        // Too few rows for tables, partial passes, and every kind of last strip.
        let shapes =
            [(1, 1, 1), (15, 70, 130), (16, 3, 64), (17, 65, 500), (20, 33, 600), (16, 32, 1100)];
        for (height, depth, width) in shapes {
            let a = random_matrix(random, height, depth);
            let b = random_matrix(random, depth, width);
            let c = random_matrix(random, height, width);
            let mut expected = c.clone();
            for (i, row) in expected.iter_mut().enumerate() {
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry = (*entry + (0..depth).map(|k| a[i][k] * b[k][j]).sum::<u32>()) % 2;
                }
            }
            for isa in [Isa::PORTABLE, Isa::detect()] {
                let mut found = c.clone();
                let mut rows: Vec<_> = found.iter_mut().map(Vec::as_mut_slice).collect();
                add_unpacked_product(isa, &mut rows, &slices(&a), &slices(&b));
                assert_eq!(found, expected, "{height} by {depth} by {width}");
            }
        }
    }

    #[test]
    fn tall_and_sparse_products_agree_with_sums_of_rows() {
        let random = &mut Random(3);
        // Each entry of A is the product of so many random bits.
        for (height, depth, words, factors) in [
            (MANY_ROWS, 131, WIDE + 3, 1),
            (MOST_ROWS + 1, 60, WIDE, 1),
            (FEW_ROWS, SPARSE_DEPTH + 70, SPARSE_WIDE + 5, 5),
        ] {
            let mut matrix = |height: usize, width: usize, factors: usize| -> Vec<Vec<u64>> {
                let mut word = |first: usize| {
                    let mask = !0 >> WORD.saturating_sub(width - first);
                    (0..factors).fold(mask, |word, _| word & random.word())
                };
                (0..height).map(|_| (0..width).step_by(WORD).map(&mut word).collect()).collect()
            };
            let a = matrix(height, depth, factors);
            let b = matrix(depth, words * WORD, 1);
            let c = matrix(height, words * WORD, 1);
            assert_eq!(is_sparse(&slices(&a), depth), factors > 1);
            for isa in [Isa::PORTABLE, Isa::detect()] {
                let mut found = c.clone();
                let mut rows: Vec<_> = found.iter_mut().map(Vec::as_mut_slice).collect();
                add_product(isa, &mut rows, &slices(&a), &slices(&b));
                product_by_rows(&mut rows, &slices(&a), &slices(&b));
                assert_eq!(found, c, "{height} by {depth}");
            }
        }
    }

    #[test]
    fn a_selection_gathers_its_columns() {
        let random = &mut Random(2);
        let row: Vec<_> = (0..5).map(|_| random.word()).collect();
        for (first, one_left_out_in) in [(3, 2), (3, 10), (3, 1000), (0, 200), (0, 1000)] {
            let columns: Vec<_> = (first..5 * WORD)
                .filter(|_| !random.word().is_multiple_of(one_left_out_in))
                .collect();
            let gathered = Selection::new(&columns).gather(&[&row]);
            let expected = (0..columns.len()).filter(|&at| get(&row, columns[at]));
            assert!(ones(&gathered).eq(expected));
        }
    }
}
