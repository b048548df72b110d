//! A band matrix, stored to multiply rows from the right.
//!
//! Its columns are cut into segments. Where the band is wide, a segment is a dense block, and the
//! product is one of matrices. Where it is thin, a segment is stored by its diagonals.

use super::Few;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, view_mut, zeros};
use std::ops::Range;

/// A block has one column for so many of the band's width, in multiples of [`BLOCK_UNIT`].
const BLOCK_PARTS: usize = 3;
const BLOCK_UNIT: usize = 32;
/// The most columns in a segment of diagonals.
const LONGEST_DIAGONAL: usize = 2048;

/// The part of a row from its first entry that is not 0 to its last.
#[derive(Clone)]
pub struct BandRow<E> {
    start: usize,
    entries: Vec<E>,
}

impl<E: Entry> BandRow<E> {
    /// From the entries of the columns from `start` on.
    pub fn new(start: usize, entries: Vec<E>) -> Self {
        let end = entries.iter().rposition(|entry| !entry.is_zero()).map_or(0, |last| last + 1);
        let zeros = entries[..end].iter().take_while(|entry| entry.is_zero()).count();
        Self { start: start + zeros, entries: entries[zeros..end].to_vec() }
    }

    fn columns(&self) -> Range<usize> {
        self.start..self.start + self.entries.len()
    }
}

struct Segment<E> {
    columns: Range<usize>,
    /// The rows that meet its first column. Those of a block meet all its columns, and otherwise
    /// each column has them one further down.
    rows: Range<usize>,
    is_block: bool,
    /// For each of those rows, that row of the block, negated, or the diagonal that starts in it, as
    /// factors of a sum of products.
    entries: Matrix<E>,
}

impl<E> Segment<E> {
    /// The rows that meet some of its columns.
    fn rows_of(&self, columns: &Range<usize>) -> Range<usize> {
        if self.is_block {
            return self.rows.clone();
        }
        let [first, last] = [columns.start, columns.end - 1].map(|at| at - self.columns.start);
        self.rows.start + first..self.rows.end + last
    }
}

pub struct Band<E> {
    segments: Vec<Segment<E>>,
}

/// For each column, a range that has the rows whose entries reach it. It is never empty.
fn rows_by_column<E: Entry>(rows: &[BandRow<E>]) -> Vec<Range<usize>> {
    let filled =
        || rows.iter().map(BandRow::columns).enumerate().filter(|(_, own)| !own.is_empty());
    let mut by_column: Vec<Range<usize>> = Vec::new();
    for (row, own) in filled() {
        by_column.resize(by_column.len().max(own.end), row..row + 1);
    }
    let mut covered = by_column.len();
    for (row, own) in filled().rev() {
        for range in &mut by_column[own.start.min(covered)..covered] {
            range.end = range.end.max(row + 1);
        }
        covered = covered.min(own.start);
    }
    by_column
}

impl<E: Entry> Band<E> {
    /// Blocks pay only if the band mostly multiplies `many_rows` at a time.
    pub fn new<A: Arith<Elem = E>>(
        cx: Context<A>,
        rows: Vec<BandRow<E>>,
        many_rows: bool,
    ) -> Result<Self> {
        let by_column = rows_by_column(&rows);
        let thin = cx.control.tuning.thin_band;
        let entry = |row: usize, column: usize| {
            let own = rows.get(row).filter(|own| own.columns().contains(&column));
            own.map_or(E::ZERO, |own| own.entries[column - own.start].clone())
        };
        let mut segments = Vec::new();
        let mut start = 0;
        while let Some(first) = by_column.get(start) {
            cx.control.check()?;
            let is_block = many_rows && first.len() > thin;
            let mut own = first.clone();
            let mut end = start + 1;
            if is_block {
                let width =
                    (first.len() / BLOCK_PARTS).max(1).next_multiple_of(BLOCK_UNIT.min(thin + 1));
                end = by_column.len().min(start + width);
                own.end = by_column[start..end].iter().map(|rows| rows.end).fold(0, usize::max);
            } else {
                // Further columns join while they add few diagonals, and need most of them.
                while let Some(next) = by_column.get(end).filter(|_| end - start < LONGEST_DIAGONAL)
                    && let Some(top) = next.start.checked_sub(end - start)
                {
                    let wider = own.start.min(top)..own.end.max(next.end - (end - start));
                    if wider.len() > 5 * first.len().min(next.len()) / 4 + 3 {
                        break;
                    }
                    own = wider;
                    end += 1;
                }
            }
            let mut entries = zeros(own.len(), end - start);
            for (row, line) in own.clone().zip(&mut entries) {
                for (offset, slot) in line.iter_mut().enumerate() {
                    *slot = entry(if is_block { row } else { row + offset }, start + offset);
                }
                if is_block { cx.arith.negate(line) } else { cx.arith.prepare(line) }
            }
            segments.push(Segment { columns: start..end, rows: own, is_block, entries });
            start = end;
        }
        Ok(Self { segments })
    }

    /// The segments that have some of these columns, each with those.
    fn meeting(&self, columns: Range<usize>) -> impl Iterator<Item = (&Segment<E>, Range<usize>)> {
        let first = self.segments.partition_point(|segment| segment.columns.end <= columns.start);
        let shared = move |segment: &Segment<E>| {
            segment.columns.start.max(columns.start)..segment.columns.end.min(columns.end)
        };
        let all = self.segments[first..].iter().map(move |segment| (segment, shared(segment)));
        all.take_while(|(_, shared)| !shared.is_empty())
    }

    /// A range that has these columns, and the entries of a row that their products read.
    pub fn sources(&self, columns: Range<usize>) -> Range<usize> {
        let mut sources = columns.clone();
        for (segment, shared) in self.meeting(columns) {
            let rows = segment.rows_of(&shared);
            sources = sources.start.min(rows.start)..sources.end.max(rows.end);
        }
        sources
    }

    /// Sets some columns of each of `products` to those of one of `rows` times the band. All are
    /// given from column `offset` on.
    pub fn multiply<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        products: &mut [&mut [E]],
        rows: &[&[E]],
        columns: Range<usize>,
        offset: usize,
    ) -> Result<()> {
        let local = |range: &Range<usize>, start: usize| range.start - start..range.end - start;
        let mut rest = columns.clone();
        for (segment, shared) in self.meeting(columns) {
            rest.start = shared.end;
            let within = local(&shared, segment.columns.start);
            let sources = local(&segment.rows_of(&shared), offset);
            let targets = local(&shared, offset);
            if segment.is_block {
                let mut sums = view_mut(products, targets);
                sums.iter_mut().for_each(|sum| sum.fill(E::ZERO));
                cx.sub_product(&mut sums, &view(rows, sources), &view(&segment.entries, within))?;
                continue;
            }
            for (product, row) in products.iter_mut().zip(rows) {
                let diagonals = segment.entries.iter().map(|diagonal| &diagonal[within.clone()]);
                let shifted = row[sources.clone()].windows(shared.len());
                let terms: Few<_> = diagonals.zip(shifted).collect();
                cx.arith.set_products(&mut product[targets.clone()], &terms);
            }
        }
        if !rest.is_empty() {
            products.iter_mut().for_each(|product| product[local(&rest, offset)].fill(E::ZERO));
        }
        Ok(())
    }
}
