//! A tile of sums that stays in registers, and the rule that keeps them from overflowing.
//!
//! A *step* adds a word of each row of A times two vectors' worth of a row of B. Before a sum can
//! overflow it is *folded*: its upper half is multiplied by 2^16 or 2^32 modulo p, and added to its
//! lower half.

use super::isa::keep_lanes;
use super::lanes::Lanes;

/// The most rows in a tile. Its twelve vectors leave four registers of sixteen for the factors.
pub const ROWS: usize = 6;
/// The most steps of a tile.
pub const STEPS: usize = 128;
/// The steps that are taken together. No prime needs a fold between them.
pub const GROUP: usize = 4;
/// Primes below this have residues that fit half a word.
pub const SHORT_PRIMES: u32 = 1 << 15;

/// `ROWS` packed rows of A.
pub type Strip = [[u32; STEPS]; ROWS];

/// The sums of one row of a tile, and how they grow.
pub trait Sums: Copy {
    /// The vectors in a step of B.
    const VECTORS: usize;
    type Row<L: Lanes>: Copy;

    /// The groups of steps that a folded sum has room for.
    fn groups(self) -> usize;
    /// What sums of so many steps start from.
    fn start<L: Lanes>(self, lanes: L, steps: usize) -> Self::Row<L>;
    fn add<L: Lanes>(lanes: L, row: Self::Row<L>, a: u32, b: [L::Words; 2]) -> Self::Row<L>;
    fn fold<L: Lanes>(self, lanes: L, row: Self::Row<L>) -> Self::Row<L>;
}

/// A loop over the rows of a tile, written out. A build for size, as that of the web page, may not
/// unroll it, and the sums would then stay in memory.
macro_rules! for_rows {
    ($row:ident in $count:ident, $body:expr) => {
        const { assert!($count <= 6) };
        for_rows!($row in $count, $body, 0 1 2 3 4 5)
    };
    ($row:ident in $count:ident, $body:expr, $($each:literal)*) => {
        {$(
            let $row = $each;
            if $row < $count {
                $body
            }
        )*}
    };
}

/// Adds to a tile the first `R` rows of a strip times a panel of B, which has at least one step. The
/// sums are right modulo p, but not reduced.
#[inline(always)]
pub fn product<L: Lanes, S: Sums, const R: usize>(
    lanes: L,
    sums: S,
    start: &[S::Row<L>; R],
    a: &Strip,
    b: &[u32],
) -> [S::Row<L>; R] {
    // No variable may index this copy, or it would not stay in registers.
    let mut tile = *start;
    let mut room = sums.groups();
    for group in 0..STEPS / GROUP {
        let at = group * GROUP;
        // The compiler does not always unroll a loop of this size. The exits between the steps keep
        // it from reordering their sums, for which there are no registers.
        if !(step::<L, S, R>(lanes, &mut tile, a, at, b)
            && step::<L, S, R>(lanes, &mut tile, a, at + 1, b)
            && step::<L, S, R>(lanes, &mut tile, a, at + 2, b)
            && step::<L, S, R>(lanes, &mut tile, a, at + 3, b))
        {
            break;
        }
        room -= 1;
        if room == 0 {
            room = sums.groups();
            for_rows!(row in R, tile[row] = sums.fold(lanes, tile[row]));
        }
    }
    tile
}

/// Takes a step, and tells whether there is another.
#[inline(always)]
fn step<L: Lanes, S: Sums, const R: usize>(
    lanes: L,
    tile: &mut [S::Row<L>; R],
    a: &Strip,
    at: usize,
    b: &[u32],
) -> bool {
    let width = S::VECTORS * L::COUNT;
    let words = &b[at * width..(at + 1) * width];
    let words = [lanes.load(words), lanes.load(&words[width - L::COUNT..])];
    for_rows!(row in R, {
        tile[row] = S::add(lanes, tile[row], a[row][at], words);
        keep_lanes();
    });
    (at + 2) * width <= b.len()
}

/// Signed 32-bit sums of 16-bit products, modulo a number below 2^15. A word holds two entries.
#[derive(Clone, Copy)]
pub struct ShortSums {
    pub p: u32,
    reciprocal: f32,
    /// 1 in the lower half, and the centred residue of 2^16 in the upper.
    weights: u32,
    groups: usize,
}

/// What a fold takes off a sum, since it flips this bit to read the lower half as signed.
const FOLD_LOSS: u32 = 1 << 15;

impl ShortSums {
    /// For entries that are at most `largest` in size.
    pub const fn new(p: u32, largest: u32) -> Self {
        let radix = ((1 << 16) + p / 2) % p;
        let radix = radix as i32 - (p / 2) as i32;
        // This leaves room to take a sum from a residue.
        let folded = (radix.unsigned_abs() + 2) << 15;
        let groups = (i32::MAX as u32 - folded) / (2 * GROUP as u32 * largest * largest);
        assert!(groups > 0);
        // More steps would fit a word for a small prime, but not the quotient in `remainder`.
        let groups = if groups as usize > STEPS / GROUP { STEPS / GROUP } else { groups as usize };
        let weights = (radix << 16 | 1) as u32;
        Self { p, reciprocal: 1.0 / p as f32, weights, groups }
    }

    /// In the lower half, a signed word less the multiple of p that seems nearest. Three roundings
    /// put the quotient off by at most 3/2^24 of itself: under 1/8 for the sums of a tile.
    #[inline(always)]
    pub fn remainder<L: Lanes>(self, lanes: L, x: L::Words) -> L::Words {
        lanes.sub(x, lanes.mul_lower(lanes.round_product(x, self.reciprocal), self.p as u16))
    }

    /// What the folds will lose from sums of so many steps.
    #[inline(always)]
    pub fn loss(self, steps: usize) -> u32 {
        let folds = ((steps - 1) / GROUP) as u32 / self.groups as u32;
        folds % self.p * FOLD_LOSS % self.p
    }

    #[inline(always)]
    pub fn fold_words<L: Lanes>(self, lanes: L, sums: L::Words) -> L::Words {
        let flipped = lanes.xor(sums, lanes.splat(FOLD_LOSS));
        lanes.add_pair_products(lanes.splat(0), flipped, self.weights)
    }

    /// The residue of a signed word, which is a sum of at most `STEPS` steps since it was folded.
    #[inline(always)]
    pub fn residue<L: Lanes>(self, lanes: L, x: L::Words) -> L::Words {
        let signed = lanes.add_pair_products(lanes.splat(0), self.remainder(lanes, x), 1);
        lanes.lift(signed, self.p)
    }
}

impl Sums for ShortSums {
    const VECTORS: usize = 2;
    type Row<L: Lanes> = [L::Words; 2];

    #[inline(always)]
    fn groups(self) -> usize {
        self.groups
    }

    #[inline(always)]
    fn start<L: Lanes>(self, lanes: L, steps: usize) -> [L::Words; 2] {
        [lanes.splat(self.loss(steps)); 2]
    }

    #[inline(always)]
    fn add<L: Lanes>(lanes: L, row: [L::Words; 2], a: u32, b: [L::Words; 2]) -> [L::Words; 2] {
        [lanes.add_pair_products(row[0], b[0], a), lanes.add_pair_products(row[1], b[1], a)]
    }

    #[inline(always)]
    fn fold<L: Lanes>(self, lanes: L, row: [L::Words; 2]) -> [L::Words; 2] {
        [self.fold_words(lanes, row[0]), self.fold_words(lanes, row[1])]
    }
}

/// Unsigned 64-bit sums of 32-bit products, modulo a number below 2^31.
#[derive(Clone, Copy)]
pub struct LongSums {
    /// The largest multiple of p that fits a word.
    multiple: u32,
    groups: usize,
}

impl LongSums {
    /// Sums that are never folded.
    pub const EXACT: Self = Self { multiple: 0, groups: STEPS };

    /// A folded sum is below 2^32 times p.
    pub fn new(p: u32) -> Self {
        let multiple = u32::MAX / p * p;
        let folded = (u64::from(multiple.wrapping_neg()) + 1) << 32;
        let groups = (u64::MAX - folded) / (GROUP as u64 * u64::from(p - 1).pow(2));
        assert!(groups > 0);
        Self { multiple, groups: groups.min(STEPS as u64) as usize }
    }
}

impl Sums for LongSums {
    const VECTORS: usize = 1;
    type Row<L: Lanes> = L::Doubles;

    #[inline(always)]
    fn groups(self) -> usize {
        self.groups
    }

    #[inline(always)]
    fn start<L: Lanes>(self, lanes: L, _: usize) -> L::Doubles {
        lanes.zero_doubles()
    }

    #[inline(always)]
    fn add<L: Lanes>(lanes: L, row: L::Doubles, a: u32, b: [L::Words; 2]) -> L::Doubles {
        lanes.add_multiple(row, b[0], a)
    }

    #[inline(always)]
    fn fold<L: Lanes>(self, lanes: L, row: L::Doubles) -> L::Doubles {
        lanes.fold(row, self.multiple)
    }
}
