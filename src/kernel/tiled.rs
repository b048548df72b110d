//! Cache-blocked matrix products modulo a prime below 2^31, with delayed reduction.
//!
//! Entries are packed as centred residues into 32-bit lanes: two to a lane below 2^15, else one.
//! A tile of sums stays in registers. Before a sum can overflow it is *folded*: its upper half is
//! multiplied by 2^16 or 2^32 modulo p and added to its lower half.

use super::narrow::Narrow;
use super::tile::{DEPTH, Folding, ROWS, Strip};
use std::cell::RefCell;

/// The rows of A and the columns of B that are packed together, to stay in the second cache.
const BLOCK_ROWS: usize = 16 * ROWS;
const BLOCK_COLUMNS: usize = 768;

/// Primes below this have residues that fit half a lane.
const SHORT_PRIMES: u32 = 1 << 15;
/// The bytes of a cache line, at which the panels start, and the lanes in one.
const LINE: usize = 64;
const LINE_LANES: usize = LINE / size_of::<i32>();
/// Blocks are as deep as a multiple of this, so that a row of A is packed by whole vectors.
const DEPTH_UNIT: usize = 16;

/// What a fold of short sums takes off, by reading the lower half as signed.
const FOLD_LOSS: i32 = 1 << 15;
const TWO_TO_31: f64 = (1u64 << 31) as f64;
const TWO_TO_32: f64 = (1u64 << 32) as f64;

/// A way to multiply a strip of A by a panel of B that is `W` columns wide.
trait Tile<const W: usize>: Copy {
    /// Entries in a lane.
    const PER_LANE: usize;
    /// The product of the strip and the panel, as residues.
    fn product(self, a: &Strip, b: &[[i32; W]]) -> [[u32; W]; ROWS];
}

/// Primes below 2^15: 16-bit products in 32-bit sums.
#[derive(Clone, Copy)]
struct Short(Narrow, Folding);

impl Tile<16> for Short {
    const PER_LANE: usize = 2;

    #[inline(always)]
    fn product(self, a: &Strip, b: &[[i32; 16]]) -> [[u32; 16]; ROWS] {
        let Self(field, folding) = self;
        #[cfg_attr(not(target_arch = "x86_64"), expect(unused_labels))]
        let sums = 'sums: {
            #[cfg(target_arch = "x86_64")]
            if field.isa.avx2 {
                // SAFETY: an `Isa` says AVX2 only where the processor has it.
                break 'sums unsafe { super::avx2::short_tile(a, b, folding) };
            }
            let low = |x: i32| i32::from(x as i16);
            portable_tile(
                a,
                b,
                folding,
                |sum: i32, a, b| sum + low(a) * low(b) + (a >> 16) * (b >> 16),
                |sum| (sum >> 16) * folding.radix + (sum & 0xffff) - FOLD_LOSS,
            )
        };
        let folds = (b.len() - 1) / folding.steps;
        let lost = folds as u32 * FOLD_LOSS as u32;
        let mut residues = [[0; 16]; ROWS];
        for (residue, &sum) in residues.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            *residue =
                field.reduce((sum as u32).wrapping_add(lost), f64::from(sum) + f64::from(lost));
        }
        residues
    }
}

/// Primes from 2^15 to 2^31: 32-bit products in 64-bit sums.
#[derive(Clone, Copy)]
struct Long(Narrow, Folding);

impl Tile<8> for Long {
    const PER_LANE: usize = 1;

    #[inline(always)]
    fn product(self, a: &Strip, b: &[[i32; 8]]) -> [[u32; 8]; ROWS] {
        let Self(field, folding) = self;
        #[cfg_attr(not(target_arch = "x86_64"), expect(unused_labels))]
        let (low, high) = 'halves: {
            #[cfg(target_arch = "x86_64")]
            if field.isa.avx2 {
                // SAFETY: an `Isa` says AVX2 only where the processor has it.
                break 'halves unsafe { super::avx2::long_tile(a, b, folding) };
            }
            let sums = portable_tile(
                a,
                b,
                folding,
                |sum: i64, a, b| sum + i64::from(a) * i64::from(b),
                |sum| (sum >> 32) * i64::from(folding.radix) + (sum & 0xffff_ffff),
            );
            (
                sums.map(|row| row.map(|sum| sum as i32)),
                sums.map(|row| row.map(|sum| (sum >> 32) as i32)),
            )
        };
        let mut residues = [[0; 8]; ROWS];
        let halves = low.as_flattened().iter().zip(high.as_flattened());
        for (residue, (&low, &high)) in residues.as_flattened_mut().iter_mut().zip(halves) {
            // AVX2 converts only signed integers, so the lower half is shifted by 2^31 and back.
            let unsigned_low = f64::from(low ^ i32::MIN) + TWO_TO_31;
            *residue = field.reduce(low as u32, f64::from(high) * TWO_TO_32 + unsigned_low);
        }
        residues
    }
}

#[inline(always)]
fn portable_tile<S: Copy + Default, const W: usize>(
    a: &Strip,
    b: &[[i32; W]],
    folding: Folding,
    add: impl Fn(S, i32, i32) -> S,
    fold: impl Fn(S) -> S,
) -> [[S; W]; ROWS] {
    a.each_ref().map(|a| {
        let mut sums = [S::default(); W];
        for (run, (a, b)) in a.chunks(folding.steps).zip(b.chunks(folding.steps)).enumerate() {
            if run > 0 {
                sums = sums.map(&fold);
            }
            for (&a, b) in a.iter().zip(b) {
                for (sum, &b) in sums.iter_mut().zip(b) {
                    *sum = add(*sum, a, b);
                }
            }
        }
        sums
    })
}

/// Room for a block of A and one of B.
#[derive(Default)]
struct Packed {
    strips: Vec<Strip>,
    lanes: Vec<i32>,
}

thread_local! {
    /// Kept between products, so that small ones need not allocate.
    static PACKED: RefCell<Packed> = RefCell::default();
}

/// `C -= A * B`
pub fn sub_product(field: Narrow, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
    PACKED.with_borrow_mut(|packed| {
        if field.p < SHORT_PRIMES {
            let tile = Short(field, Folding::new(field, 16, 2));
            field.isa.run(
                #[inline(always)]
                || blocked(field, tile, packed, c, a, b),
            );
        } else {
            let tile = Long(field, Folding::new(field, 32, 1));
            field.isa.run(
                #[inline(always)]
                || blocked(field, tile, packed, c, a, b),
            );
        }
    });
}

/// The size that cuts `total` into equal blocks of at most about `most`, so that none is a thin
/// remainder. It is a multiple of `unit`.
#[inline(always)]
fn even_size(total: usize, most: usize, unit: usize) -> usize {
    let blocks = total.div_ceil(most).max(1);
    total.div_ceil(blocks).max(1).next_multiple_of(unit)
}

/// Packs each block of B once, and multiplies it by each block of A that meets it.
#[inline(always)]
fn blocked<T: Tile<W>, const W: usize>(
    field: Narrow,
    tile: T,
    Packed { strips, lanes }: &mut Packed,
    c: &mut [&mut [u32]],
    a: &[&[u32]],
    b: &[&[u32]],
) {
    let width = c.first().map_or(0, |row| row.len());
    let block_columns = even_size(width, BLOCK_COLUMNS, W);
    let block_depth = even_size(b.len(), DEPTH * T::PER_LANE, DEPTH_UNIT);
    let strip_count = c.len().min(BLOCK_ROWS).div_ceil(ROWS);
    if strips.len() < strip_count {
        strips.resize(strip_count, [[0; DEPTH]; ROWS]);
    }
    for left in (0..width).step_by(block_columns) {
        let right = width.min(left + block_columns);
        for (b, top) in b.chunks(block_depth).zip((0..).step_by(block_depth)) {
            let depth = b.len().div_ceil(T::PER_LANE);
            // An odd distance between panels keeps them out of each other's cache sets.
            let stride = depth | 1;
            let panels = aligned::<W>(lanes, (right - left).div_ceil(W) * stride);
            for (lane, rows) in b.chunks(T::PER_LANE).enumerate() {
                let first = &rows[0][left..right];
                let second = &rows[rows.len() - 1][left..right];
                let in_each_panel = panels[lane..].iter_mut().step_by(stride);
                pack_columns(field, in_each_panel, first, second, rows.len() == 2);
            }
            for (c, a) in c.chunks_mut(BLOCK_ROWS).zip(a.chunks(BLOCK_ROWS)) {
                let packed_rows = strips.as_flattened_mut();
                for (packed, row) in packed_rows.iter_mut().zip(a) {
                    pack_row(field, packed, &row[top..top + b.len()], T::PER_LANE);
                }
                // Spare rows of the last strip may hold entries for a larger prime.
                for spare in &mut packed_rows[a.len()..a.len().next_multiple_of(ROWS)] {
                    spare[..depth].fill(0);
                }
                for (panel, column) in panels.chunks(stride).zip((left..).step_by(W)) {
                    for (c, strip) in c.chunks_mut(ROWS).zip(strips.iter()) {
                        let product = tile.product(strip, &panel[..depth]);
                        for (c, product) in c.iter_mut().zip(&product) {
                            subtract(field, &mut c[column..right], product);
                        }
                    }
                }
            }
        }
    }
}

/// Room in `lanes` for `count` rows of panels, from the start of a cache line.
#[inline(always)]
fn aligned<const W: usize>(lanes: &mut Vec<i32>, count: usize) -> &mut [[i32; W]] {
    let needed = count * W + LINE_LANES;
    if lanes.len() < needed {
        lanes.resize(needed, 0);
    }
    let start = lanes.as_ptr().align_offset(LINE).min(LINE_LANES);
    let (rows, _) = lanes[start..].as_chunks_mut::<W>();
    &mut rows[..count]
}

#[inline(always)]
fn subtract<const W: usize>(field: Narrow, c: &mut [u32], product: &[u32; W]) {
    match c.first_chunk_mut::<W>() {
        Some(whole) => {
            let mut difference = *whole;
            for i in 0..W {
                difference[i] = field.sub(difference[i], product[i]);
            }
            *whole = difference;
        }
        None => {
            for (c, &x) in c.iter_mut().zip(product) {
                *c = field.sub(*c, x);
            }
        }
    }
}

#[inline(always)]
fn pair(field: Narrow, low: u32, high: u32) -> i32 {
    field.centre(low) & 0xffff | field.centre(high) << 16
}

#[inline(always)]
fn pack_row(field: Narrow, packed: &mut [i32; DEPTH], row: &[u32], per_lane: usize) {
    if per_lane == 1 {
        for (lane, &x) in packed.iter_mut().zip(row) {
            *lane = field.centre(x);
        }
        return;
    }
    let (pairs, rest) = row.as_chunks::<2>();
    for (lane, &[low, high]) in packed.iter_mut().zip(pairs) {
        *lane = pair(field, low, high);
    }
    if let [last] = *rest {
        packed[pairs.len()] = pair(field, last, 0);
    }
}

/// Packs one lane of every panel. An unpaired row of short entries leaves its sign in the upper
/// half, where it meets the zero that [`pack_row`] puts there.
#[inline(always)]
fn pack_columns<'a, const W: usize>(
    field: Narrow,
    mut lanes: impl Iterator<Item = &'a mut [i32; W]>,
    first: &[u32],
    second: &[u32],
    paired: bool,
) {
    let (first, first_rest) = first.as_chunks::<W>();
    let (second, second_rest) = second.as_chunks::<W>();
    for ((first, second), lane) in first.iter().zip(second).zip(&mut lanes) {
        *lane = pack_lane(field, *first, *second, paired);
    }
    if let Some(lane) = lanes.next() {
        let mut first = [0; W];
        let mut second = [0; W];
        first[..first_rest.len()].copy_from_slice(first_rest);
        second[..second_rest.len()].copy_from_slice(second_rest);
        *lane = pack_lane(field, first, second, paired);
    }
}

#[inline(always)]
fn pack_lane<const W: usize>(
    field: Narrow,
    first: [u32; W],
    second: [u32; W],
    paired: bool,
) -> [i32; W] {
    let mut lane = [0; W];
    for i in 0..W {
        lane[i] = if paired { pair(field, first[i], second[i]) } else { field.centre(first[i]) };
    }
    lane
}
