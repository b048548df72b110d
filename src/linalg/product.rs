//! Matrix products, shared between threads and cut into pieces that can be interrupted.

use super::{Context, Matrix, view, view_mut, zeros};
use crate::arith::Arith;
use crate::error::Result;
use crate::parallel;

/// The most work between two checks for interruption, in multiply-adds modulo a word prime.
const LONGEST_PIECE: usize = 1 << 29;
/// Each thread gets several pieces, so that none waits long for the last.
const PIECES_PER_THREAD: usize = 4;
/// Pieces wider than [`NARROW`] are cut at multiples of this, so that they fill the kernels' tiles.
const ALIGNMENT: usize = 16;
const NARROW: usize = 64;
/// The inner dimension is cut at multiples of this.
const SLICE: usize = 256;

impl<A: Arith> Context<'_, A> {
    /// `C -= A * B`
    pub fn sub_product(
        self,
        c: &mut [&mut [A::Elem]],
        a: &[&[A::Elem]],
        b: &[&[A::Elem]],
    ) -> Result<()> {
        let height = c.len();
        let width = c.first().map_or(0, |row| row.len());
        let work = (height * width).saturating_mul(b.len());
        if work == 0 {
            return Ok(());
        }
        let longest = LONGEST_PIECE / self.arith.product_cost();
        let threads = self.threads(work);
        let pieces = (work / longest + 1).next_multiple_of(threads);
        if pieces == 1 || height * width == 1 {
            self.arith.sub_product(c, a, b);
            return self.control.check();
        }
        // The word kernels cut the inner dimension anyway, so that costs nothing.
        if threads == 1 && self.arith.product_cost() == 1 && b.len() >= 2 * SLICE {
            let size = b.len().div_ceil(pieces).next_multiple_of(SLICE);
            for (part, top) in b.chunks(size).zip((0..).step_by(size)) {
                self.serial().sub_product(c, &view(a, top..top + part.len()), part)?;
            }
            return Ok(());
        }
        // Cutting the longer side repeats the packing of the smaller operand only.
        let inner = self.serial();
        let count = if threads > 1 { pieces.min(PIECES_PER_THREAD * threads) } else { 2 };
        if height >= width {
            let size = height.div_ceil(count);
            let pieces = c.chunks_mut(size).zip(a.chunks(size)).collect();
            return self.for_each(threads, pieces, |(c, a)| inner.sub_product(c, a, b));
        }
        let size = width.div_ceil(count);
        let size = if size > NARROW { size.next_multiple_of(ALIGNMENT) } else { size };
        let mut pieces: Vec<_> =
            (0..width).step_by(size).map(|left| (left, Vec::with_capacity(height))).collect();
        for row in c {
            for (part, (_, piece)) in row.chunks_mut(size).zip(&mut pieces) {
                piece.push(part);
            }
        }
        self.for_each(threads, pieces, |(left, mut c)| {
            inner.sub_product(&mut c, a, &view(b, left..width.min(left + size)))
        })
    }

    /// `A * B`, where B has `width` columns.
    pub fn product(
        self,
        a: &[&[A::Elem]],
        b: &[&[A::Elem]],
        width: usize,
    ) -> Result<Matrix<A::Elem>> {
        let mut c = zeros(a.len(), width);
        self.sub_product(&mut view_mut(&mut c, 0..width), a, b)?;
        for row in &mut c {
            self.arith.negate(row);
        }
        Ok(c)
    }

    /// Does each job, side by side if there is more than one thread.
    pub fn for_each<T: Send>(
        self,
        threads: usize,
        jobs: Vec<T>,
        work: impl Fn(T) -> Result<()> + Sync + Send,
    ) -> Result<()> {
        parallel::try_each_on(
            if threads > 1 { parallel::threads() } else { 1 },
            &mut jobs.into_iter(),
            &work,
        )
    }
}
