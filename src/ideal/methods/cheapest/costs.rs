//! What each method would cost, if N is as it is guessed.
//!
//! Time is in multiply-adds of a large matrix product, and memory in field elements. The constants
//! are fitted to the benchmarks. No result depends on them.

use crate::ideal::methods::module::{COPIES, Outline, Pace, is_compact, is_narrow, rounds};

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub time: f64,
    pub memory: f64,
}

/// What the costs depend on beside N.
#[derive(Clone, Copy)]
pub struct Job {
    /// The number of conditions.
    pub count: usize,
    pub dimension: usize,
    /// The number of interpolants.
    pub passengers: usize,
    /// The size of the field, as far as it matters.
    pub room: usize,
    /// The time of a multiply-add in a row operation.
    pub row_cost: f64,
    /// The time of a multiply-add, in those modulo a prime below 2^15.
    pub product_cost: f64,
}

impl Job {
    /// What halving spends on lists and short rows, beside its products.
    pub fn overhead(self) -> f64 {
        10000.0 * self.row_cost * self.count as f64 / self.product_cost
    }

    /// `widths` are those of N by degree. The largest tells about how many members G has.
    pub fn elimination(self, widths: &[usize]) -> Cost {
        let n = self.count as f64;
        let widest = widths.iter().copied().fold(0, usize::max);
        let members = widest * self.dimension.clamp(3, 9) / 3;
        let rows = (members + self.passengers) as f64;
        // Its products are larger than those of the other methods, and so run faster.
        Cost { time: 0.7 * n * n * (n / 3.0 + rows + 40.0 * self.row_cost), memory: n * (n + rows) }
    }

    /// The largest variable moves a monomial by `reach` of the `widths`.
    pub fn bands(self, widths: &[usize], reach: usize) -> Cost {
        let n = self.count as f64;
        let mut time = 0.0;
        let mut widest: f64 = 0.0;
        let mut done = 0.0;
        for &size in widths {
            let size = size as f64;
            let band = (size * reach as f64).min(n);
            // One entry of a product by a band: by its diagonals, or by blocks.
            let entry = (self.row_cost * (0.5 * band + 1.0)).min(1.5 * band + 12.0 * self.row_cost);
            let of_bands =
                band * (2.0 * band + 200.0 * self.row_cost) * self.dimension.min(4) as f64;
            let local = of_bands + 5000.0 * self.row_cost;
            time += size * (entry * (n + done) + local);
            widest = widest.max(band);
            done += size;
        }
        let passengers = self.passengers as f64;
        time += n * n * (widest / reach as f64 + passengers * (1.0 + self.row_cost / widest)) / 2.0;
        let memory = n * (widest * (4 + 2 * self.dimension.min(4)) as f64 + passengers + n.sqrt());
        Cost { time, memory }
    }

    /// `None` if the basis would outgrow its memory.
    pub fn module(self, outline: &Outline, pace: Pace) -> Option<Cost> {
        let n = self.count as f64;
        let rounds = rounds(&outline.cells[..self.count.min(outline.cells.len())]);
        let positions = outline.positions.len();
        // The edge has a position for each variable, and grows as the positions do.
        let edge = (self.dimension - 1) * positions.div_ceil(rounds.len());
        let rows = (positions + edge + self.passengers) as f64;
        // A row has a coefficient for each position that has entered, in every round.
        let mut entered = 0;
        let mut size = 0;
        let mut squares = 0.0;
        // A row is worked on until its position has reached its height.
        let mut row_steps = 0.0;
        for round in &rounds {
            entered = round.iter().map(|&(position, _)| position + 1).fold(entered, usize::max);
            size = entered.saturating_add(size);
            squares += (round.len() as f64).powi(2);
            row_steps += round.len() as f64 * (rows - (entered - round.len()) as f64);
        }
        let last = rounds[rounds.len() - 1].len();
        let outside = size.saturating_sub(self.count + entered - last);
        let is_twice = outside > pace.most_outside(self.count, positions);
        let halving = |height: usize| {
            let levels = (height as f64 + 1.0).log2();
            let in_levels = (2.0 * squares + 20.0 * self.row_cost * n) * levels;
            // In a small field, long polynomials are multiplied power by power.
            let transforms = if height > self.room { n } else { 5.0 * height as f64 };
            let of_nodes = 2000.0 * height as f64 * (height as f64 + n / 8.0);
            let time = rows * (in_levels + squares + transforms * n) + of_nodes + self.overhead();
            (!is_narrow(height, self.count, rows as usize)).then_some(time)
        };
        let tallest = outline.cells.iter().map(|&(_, power)| power + 1).fold(0, usize::max);
        let time = match pace {
            _ if is_twice
                && outline.is_likely
                && let Some(once) = halving(tallest) =>
            {
                once
            }
            Pace::Stepwise => {
                let once = self.row_cost * row_steps * (n + 100.0 * (positions as f64 + 2.0));
                let again = match pace.again(tallest, self.count, rows as usize) {
                    Pace::Halving => halving(tallest)?,
                    Pace::Stepwise => once,
                };
                // A first run soon drops its rows, which are half of its work.
                if is_twice { 0.6 * once + again } else { once }
            }
            Pace::Halving if is_compact(size, self.count, positions) => {
                let waste = (size as f64 / n).max(1.0);
                waste * halving(rounds.len())? + if is_twice { halving(tallest)? } else { 0.0 }
            }
            Pace::Halving => return None,
        };
        Some(Cost { time, memory: COPIES * rows * n })
    }
}
