//! Gauss-Jordan elimination over F2 on rows of bits, a batch at a time.
//!
//! A row has two parts, each starting at a word: its *values*, and the *combination* of the
//! independent vectors so far that has been added to them. A vector v starts as `[v | 0]`. If it
//! reduces to `[0 | c]`, then c is its relation. Otherwise it gets its own entry in the combination,
//! and is kept. For the vectors 110, 011 and 101:
//!
//! ```text
//! [110 | 000]  is kept as  [110 | 100], with its pivot in column 0
//! [011 | 000]  is kept as  [011 | 010], with its pivot in column 1; the first becomes [101 | 110]
//! [101 | 000]  reduces to  [000 | 110]: it is the sum of the other two
//! ```
//!
//! Each kept row is 0 at the pivots of all the others. So a vector's own entries at the pivots tell
//! which rows reduce it, and those of a monomial of degree d are 1 at only one point in 2^d.
//!
//! Columns are never moved. The first words of the values are dropped once they are all pivots, and
//! the combination grows as they go, so a row stays about as long as a vector.

use super::{Matrix, Observer, Outcome, view};
use crate::control::Control;
use crate::error::Result;
use crate::kernel::bits::{self, Selection, WORD};
use crate::parallel;
use crate::sorting;

/// The most additions of words between two checks for interruption.
const LONGEST_PIECE: u64 = 1 << 34;
/// The most rows in one product.
const MOST_ROWS: usize = 4096;
/// A product is cut at multiples of so many words, so that the pieces fill the kernel's strips.
const ALIGNMENT: usize = 32;
/// Copying a word costs about so many additions of words in a product.
const COPY_COST: usize = 64;

/// The rows that are kept from the vectors offered so far.
pub struct PackedEchelon {
    width: usize,
    /// For each independent vector, the first column where its reduced values are 1.
    pivots: Vec<usize>,
    /// For each of them, the combination with which it was first kept.
    combinations: Matrix<u64>,
    /// The words that have been dropped from the start of each row.
    dropped: usize,
    kept: Vec<Kept>,
}

/// A row that is 0 before its pivot. In a list, the pivots increase.
struct Kept {
    pivot: usize,
    words: Vec<u64>,
}

impl PackedEchelon {
    pub fn new(width: usize) -> Self {
        Self { width, pivots: Vec::new(), combinations: Vec::new(), dropped: 0, kept: Vec::new() }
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

    /// The words in each of the two parts of a whole row.
    fn part(&self) -> usize {
        self.width.div_ceil(WORD)
    }

    /// Where the combination starts in a row.
    fn middle(&self) -> usize {
        self.part() - self.dropped
    }

    /// The memory that an independent vector takes on average: a row as it is now, and half a
    /// combination.
    pub fn row_bytes(&self) -> f64 {
        let words = self.middle() + self.rank().div_ceil(WORD) + self.part() / 2;
        (words * size_of::<u64>() + size_of::<Kept>()) as f64
    }

    /// Reduces each vector, in turn, and keeps what is left of it unless that is zero. A relation
    /// has an entry for each independent vector before it.
    pub fn absorb(
        &mut self,
        control: &Control,
        vectors: Matrix<u64>,
        observer: &mut impl Observer<u64>,
    ) -> Result<()> {
        let length = self.middle() + self.width.min(self.rank() + vectors.len()).div_ceil(WORD);
        each_row(control, &mut self.kept, &|words| {
            words.reserve_exact(length.saturating_sub(words.len()));
            words.resize(length, 0);
        });
        let mut batch = self.reduced(control, &vectors, length)?;
        drop(vectors);
        let new = self.eliminate(control, &mut batch, 0, observer)?;
        let old = std::mem::take(&mut self.kept);
        self.kept = self.merged(control, old, new)?;

        let is_leading = |(column, row): &(usize, &Kept)| row.pivot == *column;
        let leading = self.kept.iter().enumerate().take_while(is_leading).count();
        let dropped = if leading == self.width { self.part() } else { leading / WORD };
        if dropped > self.dropped {
            let count = dropped - self.dropped;
            each_row(control, &mut self.kept, &|words| drop(words.drain(..count)));
            self.dropped = dropped;
        }
        Ok(())
    }

    /// The rows of `length` words that start from `vectors`, reduced against the kept ones.
    fn reduced(
        &self,
        control: &Control,
        vectors: &[Vec<u64>],
        length: usize,
    ) -> Result<Matrix<u64>> {
        let start = |vector: &Vec<u64>| {
            assert_eq!(vector.len(), self.part(), "a vector has an entry for each column");
            let mut row = vec![0; length];
            row[..self.middle()].copy_from_slice(&vector[self.dropped..]);
            row
        };
        let least = least_share(control, length);
        let mut rows = parallel::map(vectors.len(), least, &|index| start(&vectors[index]));
        let multipliers = at_pivots(control, vectors, &self.kept, 0);
        self.add_kept(control, rows.iter_mut().collect(), &multipliers, &self.kept)?;
        Ok(rows)
    }

    /// Decides some reduced rows, of which the first has the number `first`. Returns those that are
    /// kept, each 0 at the pivots of the others.
    fn eliminate(
        &mut self,
        control: &Control,
        rows: &mut [Vec<u64>],
        first: usize,
        observer: &mut impl Observer<u64>,
    ) -> Result<Vec<Kept>> {
        let mut kept = Vec::new();
        if rows.len() <= 1 || self.rank() == self.width {
            for (index, row) in (first..).zip(rows) {
                control.check()?;
                let outcome = if observer.wanted(index) {
                    self.decide(std::mem::take(row), &mut kept)
                } else {
                    Outcome::Skipped
                };
                observer.decided(index, outcome);
            }
            return Ok(kept);
        }
        let (early, late) = rows.split_at_mut(rows.len().next_power_of_two() / 2);
        kept = self.eliminate(control, early, first, observer)?;
        self.clear_pivots(control, late.iter_mut().collect(), &kept)?;
        let new = self.eliminate(control, late, first + early.len(), observer)?;
        self.merged(control, kept, new)
    }

    fn decide(&mut self, mut words: Vec<u64>, kept: &mut Vec<Kept>) -> Outcome<u64> {
        let (values, combination) = words.split_at_mut(self.middle());
        let Some(place) = bits::ones(values).next() else {
            words.drain(..self.middle());
            words.truncate(self.rank().div_ceil(WORD));
            words.shrink_to_fit();
            return Outcome::Dependent(words);
        };
        bits::flip(combination, self.rank());
        self.combinations.push(combination[..=self.rank() / WORD].to_vec());
        let pivot = self.dropped * WORD + place;
        self.pivots.push(pivot);
        kept.push(Kept { pivot, words });
        Outcome::Independent
    }

    /// Both lists as one. The `new` rows are 0 at the pivots of the `old`.
    fn merged(
        &self,
        control: &Control,
        mut old: Vec<Kept>,
        mut new: Vec<Kept>,
    ) -> Result<Vec<Kept>> {
        if new.is_empty() {
            return Ok(old);
        }
        self.clear_pivots(control, old.iter_mut().map(|row| &mut row.words).collect(), &new)?;
        old.append(&mut new);
        sorting::sort_by_key(&mut old, |row| row.pivot);
        Ok(old)
    }

    /// Adds to each of `rows` the `kept` ones that make it 0 at their pivots.
    fn clear_pivots(
        &self,
        control: &Control,
        rows: Vec<&mut Vec<u64>>,
        kept: &[Kept],
    ) -> Result<()> {
        let multipliers = at_pivots(control, &rows, kept, self.dropped);
        self.add_kept(control, rows, &multipliers, kept)
    }

    /// Adds to each of `rows` the `kept` ones that its share of `multipliers` selects.
    fn add_kept(
        &self,
        control: &Control,
        mut rows: Vec<&mut Vec<u64>>,
        multipliers: &[u64],
        kept: &[Kept],
    ) -> Result<()> {
        if kept.is_empty() || rows.is_empty() {
            return Ok(());
        }
        let start = (kept[0].pivot / WORD).saturating_sub(self.dropped);
        let end = self.middle() + self.rank().div_ceil(WORD);
        let a: Vec<_> = multipliers.chunks(kept.len().div_ceil(WORD)).collect();
        let b: Vec<_> = kept.iter().map(|row| &row.words[start..end]).collect();
        let height = rows.len().div_ceil(rows.len().div_ceil(MOST_ROWS));
        let work = (height * (end - start)) as u64 * kept.len() as u64;
        let threads = if work < control.tuning.parallel as u64 { 1 } else { parallel::threads() };
        // Pieces of other columns share no tables, so they repeat little work.
        let count = ((work / LONGEST_PIECE) as usize + 1).next_multiple_of(threads);
        let size = (end - start).div_ceil(count).next_multiple_of(ALIGNMENT);
        let mut pieces = Vec::new();
        for (rows, a) in rows.chunks_mut(height).zip(a.chunks(height)) {
            let first = pieces.len();
            pieces.extend((0..end - start).step_by(size).map(|left| (left, a, Vec::new())));
            for row in rows {
                for (part, (_, _, c)) in row[start..end].chunks_mut(size).zip(&mut pieces[first..])
                {
                    c.push(part);
                }
            }
        }
        parallel::try_each_on(threads, &mut pieces.into_iter(), &|(left, a, mut c)| {
            let b = view(&b, left..left + c[0].len());
            bits::add_product(control.tuning.isa, &mut c, a, &b);
            control.check()
        })
    }

    /// Writes each vector as a combination of the independent ones, which must span everything.
    pub fn express(&self, control: &Control, vectors: Matrix<u64>) -> Result<Matrix<u64>> {
        assert_eq!(self.rank(), self.width, "the independent vectors span everything");
        self.reduced(control, &vectors, self.part())
    }

    /// Each independent vector less the combination of the earlier ones that makes it 0 at their
    /// pivots, as a combination of the independent vectors.
    pub fn combinations(&self) -> impl Iterator<Item = &[u64]> {
        self.combinations.iter().map(Vec::as_slice)
    }
}

/// The fewest rows of so many words whose copying repays a thread.
fn least_share(control: &Control, words: usize) -> usize {
    (control.tuning.parallel / (COPY_COST * words).max(1)).max(1)
}

fn each_row(control: &Control, rows: &mut [Kept], change: &(dyn Fn(&mut Vec<u64>) + Sync)) {
    let least = least_share(control, rows.first().map_or(0, |row| row.words.len()));
    let shares = rows.chunks_mut(parallel::part_length(rows.len(), least));
    parallel::each(shares, |share| share.iter_mut().for_each(|row| change(&mut row.words)));
}

/// The entries at the pivots of `kept`, in rows that lack their first `dropped` words.
fn at_pivots(
    control: &Control,
    rows: &[impl AsRef<[u64]> + Sync],
    kept: &[Kept],
    dropped: usize,
) -> Vec<u64> {
    let columns: Vec<_> = kept.iter().map(|row| row.pivot - dropped * WORD).collect();
    let selection = Selection::new(&columns);
    let least = least_share(control, selection.words());
    if rows.len() / 2 < least {
        return selection.gather(rows);
    }
    let shares: Vec<_> = rows.chunks(parallel::part_length(rows.len(), least)).collect();
    parallel::map(shares.len(), 1, &|at| selection.gather(shares[at])).concat()
}
