//! Gaussian elimination over F2 on rows of bits, a batch at a time.
//!
//! A row has two parts, each starting at a word: its *values*, and the *combination* of the
//! independent vectors so far that has been added to them. A vector v starts as `[v | 0]`. If it
//! reduces to `[0 | c]`, then c is its relation. Otherwise it gets its own entry in the combination,
//! and is kept. For the vectors 110, 011 and 101:
//!
//! ```text
//! [110 | 000]  is kept as  [110 | 100], with its pivot in column 0
//! [011 | 000]  is kept as  [011 | 010], with its pivot in column 1
//! [101 | 000]  reduces to  [000 | 110]: it is the sum of the other two
//! ```
//!
//! A kept row is 0 at the pivots of the earlier ones, before its own pivot, and after its own entry
//! in the combination. So what matters of it is one stretch, about as long as a vector, and columns
//! are never moved. Kept rows form blocks, and clearing the pivots of a block in a whole batch is a
//! matrix product.

use super::{Matrix, Observer, Outcome, view, view_mut};
use crate::control::Control;
use crate::error::Result;
use crate::kernel::Isa;
use crate::kernel::bits::{self, Selection, WORD};
use crate::parallel;
use crate::sorting;
use std::ops::Range;

/// The rows that are kept from the vectors offered so far.
pub struct PackedEchelon {
    width: usize,
    /// For each kept row, the first column where its values are 1.
    pivots: Vec<usize>,
    blocks: Vec<Block>,
}

/// Consecutive kept rows.
struct Block {
    /// The words outside which the rows are 0.
    span: Range<usize>,
    /// Those words of each row.
    rows: Matrix<u64>,
    /// The columns of the pivots, increasing.
    columns: Selection,
    /// For each of those, the rows whose sum is 1 there and 0 at the others.
    inverse: Matrix<u64>,
}

impl Block {
    /// `rows` are whole, and 0 from word `end` on.
    fn new(isa: Isa, rows: Matrix<u64>, pivots: &[usize], end: usize) -> Self {
        let count = rows.len();
        // The rows are unit triangular at their pivots, so the inverse follows from the last one up.
        let mut inverse = vec![vec![0; count.div_ceil(WORD)]; count];
        for index in (0..count).rev() {
            let (sum, later) = inverse[index..].split_first_mut().expect("the row exists");
            bits::flip(sum, index);
            for (other, &pivot) in later.iter().zip(&pivots[index + 1..]) {
                if bits::get(&rows[index], pivot) {
                    bits::add(isa, sum, other);
                }
            }
        }
        let mut by_column: Vec<_> = pivots.iter().copied().zip(inverse).collect();
        sorting::sort_by_key(&mut by_column, |&(column, _)| column);
        let (columns, inverse): (Vec<_>, Vec<_>) = by_column.into_iter().unzip();
        let span = columns[0] / WORD..end;
        let rows = rows.into_iter().map(|row| row[span.clone()].to_vec()).collect();
        Self { span, rows, columns: Selection::new(&columns), inverse }
    }

    /// Adds to each of `rows` the rows of the block that make it 0 at the block's pivots.
    fn clear_pivots(&self, isa: Isa, rows: &mut [Vec<u64>]) {
        let words = self.columns.words();
        let at_pivots = self.columns.gather(rows);
        let mut multipliers = vec![0; at_pivots.len()];
        bits::add_product(
            isa,
            &mut multipliers.chunks_mut(words).collect::<Vec<_>>(),
            &at_pivots.chunks(words).collect::<Vec<_>>(),
            &view(&self.inverse, 0..words),
        );
        bits::add_product(
            isa,
            &mut view_mut(rows, self.span.clone()),
            &multipliers.chunks(words).collect::<Vec<_>>(),
            &view(&self.rows, 0..self.span.len()),
        );
    }
}

impl PackedEchelon {
    pub fn new(width: usize) -> Self {
        Self { width, pivots: Vec::new(), blocks: Vec::new() }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The words in each of the two parts of a row.
    fn part(&self) -> usize {
        self.width.div_ceil(WORD)
    }

    /// The words of a row up to the end of any combination so far.
    fn used_words(&self) -> usize {
        self.part() + self.rank().div_ceil(WORD)
    }

    /// The most memory that a kept row takes on average: all its values and half a combination.
    pub fn row_bytes(&self) -> f64 {
        1.5 * (self.part() * size_of::<u64>()) as f64 + size_of::<Vec<u64>>() as f64
    }

    /// Reduces each vector, in turn, and keeps what is left of it unless that is zero. A relation
    /// has an entry for each independent vector before it.
    pub fn absorb(
        &mut self,
        control: &Control,
        vectors: Matrix<u64>,
        observer: &mut impl Observer<u64>,
    ) -> Result<()> {
        let isa = control.tuning.isa;
        let mut batch = self.reduced(control, vectors)?;
        // The kept rows that are in no block yet.
        let mut open = Matrix::new();
        for index in 0..batch.len() {
            control.check()?;
            let row = std::mem::take(&mut batch[index]);
            let outcome = if observer.wanted(index) {
                self.decide(isa, row, &mut open)
            } else {
                Outcome::Skipped
            };
            observer.decided(index, outcome);

            let rest = &mut batch[index + 1..];
            let is_full = open.len() == control.tuning.packed_block || self.rank() == self.width;
            if !open.is_empty() && (is_full || rest.is_empty()) {
                let pivots = &self.pivots[self.rank() - open.len()..];
                let block = Block::new(isa, std::mem::take(&mut open), pivots, self.used_words());
                reduce(control, rest, std::slice::from_ref(&block))?;
                self.blocks.push(block);
            }
        }
        Ok(())
    }

    /// The rows that start from `vectors`, reduced against all the blocks.
    fn reduced(&self, control: &Control, mut vectors: Matrix<u64>) -> Result<Matrix<u64>> {
        for vector in &mut vectors {
            assert_eq!(vector.len(), self.part(), "a vector has an entry for each column");
            vector.resize(2 * self.part(), 0);
        }
        reduce(control, &mut vectors, &self.blocks)?;
        Ok(vectors)
    }

    /// Reduces a row against the `open` ones, which it joins if it is independent.
    fn decide(&mut self, isa: Isa, mut row: Vec<u64>, open: &mut Matrix<u64>) -> Outcome<u64> {
        let end = self.used_words();
        for (kept, &pivot) in open.iter().zip(&self.pivots[self.rank() - open.len()..]) {
            if bits::get(&row, pivot) {
                let start = pivot / WORD;
                bits::add(isa, &mut row[start..end], &kept[start..end]);
            }
        }
        let (values, combination) = row[..].split_at_mut(self.part());
        let Some(pivot) = bits::ones(values).next() else {
            return Outcome::Dependent(row[self.part()..end].to_vec());
        };
        bits::flip(combination, self.rank());
        self.pivots.push(pivot);
        open.push(row);
        Outcome::Independent
    }

    /// Writes each vector as a combination of the independent ones, which must span everything.
    pub fn express(&self, control: &Control, vectors: Matrix<u64>) -> Result<Matrix<u64>> {
        assert_eq!(self.rank(), self.width, "the independent vectors span everything");
        let rows = self.reduced(control, vectors)?;
        Ok(rows.into_iter().map(|row| row[self.part()..].to_vec()).collect())
    }

    /// Each kept row as a combination of the independent vectors.
    pub fn combinations(&self) -> impl Iterator<Item = &[u64]> {
        self.blocks.iter().flat_map(|block| {
            let start = self.part() - block.span.start;
            block.rows.iter().map(move |row| &row[start..])
        })
    }
}

/// Clears the pivots of the blocks in each row. Each thread takes its rows through all the blocks.
fn reduce(control: &Control, rows: &mut [Vec<u64>], blocks: &[Block]) -> Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let reduce_share = |share: &mut [Vec<u64>]| {
        for block in blocks {
            control.check()?;
            block.clear_pivots(control.tuning.isa, share);
        }
        Ok(())
    };
    let words: usize = blocks.iter().map(|block| block.rows.len() * block.span.len()).sum();
    if words.saturating_mul(rows.len()) < control.tuning.parallel {
        return reduce_share(rows);
    }
    let share = rows.len().div_ceil(parallel::threads());
    parallel::try_each(rows.chunks_mut(share), reduce_share)
}
