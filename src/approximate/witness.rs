//! The test of NBM: is there a *witness*, a point i with |rho_i| > (|I - H| D)_i?
//!
//! For n points and m columns, one row of the projection H costs n m, so the whole test would cost
//! n^2 m. With h = H_ii, the right side is (1 - h) D_i + S_i, where S_i is the sum of |H_ij| D_j over
//! j other than i. Most candidates that join N need no row at all, since
//!
//! 0 <= S_i <= sqrt(h (1 - h)) |D|,
//!
//! by Cauchy and Schwarz: the squares in row i of H add up to h. The points that these bounds leave
//! open are *suspects*. Their rows are made cheap in one of two ways:
//!
//! - If H fits in memory, rows are kept, and only the columns that are new since are added to them.
//!   All the tests together then cost n^2 m, and n^2 for each.
//! - Otherwise one row clears many suspects, since S_i >= |(H v)_i - h v_i| for any v with
//!   |v_j| = D_j. Take for v the signs of that row: the rows of nearby points have much the same
//!   signs, so the bound is close for them. A test then takes a few times m rows.

use super::span::{ProjectionRow, Span};
use crate::control::Control;
use crate::error::Result;
use crate::kernel::real::{dot, dot_of_sizes};
use crate::sorting;
use rustc_hash::FxHashMap;

/// The most rows that are computed in one pass over the span.
const TOGETHER: usize = 12;
/// The most memory in which H is kept. It is enough for 5,700 points.
const KEPT_BYTES: f64 = 260e6;

/// A point that may still be a witness.
struct Suspect {
    point: usize,
    /// It is one if S_i is less than this.
    excess: f64,
    /// What S_i is known to reach.
    lower: f64,
}

/// The tests on one span, as it grows.
pub struct Witnesses {
    /// The rows of H by their points, if it is kept.
    kept: Option<FxHashMap<usize, ProjectionRow>>,
}

impl Witnesses {
    pub fn new(count: usize, control: &Control) -> Self {
        let bytes = (count as f64).powi(2) * size_of::<f64>() as f64;
        // Q and R may grow to as much as H and a half.
        let fits = bytes <= KEPT_BYTES && control.allows(2.5 * bytes);
        Self { kept: fits.then(FxHashMap::default) }
    }

    /// `drift` is D. So much of each entry of the residual as is within `noise` does not count.
    pub fn exist(
        &mut self,
        span: &Span,
        residual: &[f64],
        drift: &[f64],
        noise: f64,
        control: &Control,
    ) -> Result<bool> {
        let length = dot(drift, drift).sqrt();
        let mut suspects = Vec::new();
        for (point, &leverage) in span.leverages.iter().enumerate() {
            // Rounding may take a leverage just past 1.
            let rest = (1.0 - leverage).abs();
            let excess = residual[point].abs() - noise - rest * drift[point];
            if excess > (leverage * rest).sqrt() * length {
                return Ok(true);
            }
            if excess > 0.0 {
                suspects.push(Suspect { point, excess, lower: 0.0 });
            }
        }
        rank(&mut suspects, drift);
        // The likeliest suspect is often a witness, so it goes alone.
        let mut batch = 1;
        while !suspects.is_empty() {
            control.check()?;
            let tried = suspects.split_off(suspects.len().saturating_sub(batch));
            let mut rows: Vec<_> = tried.iter().map(|suspect| self.take(suspect.point)).collect();
            span.update(&mut rows);
            let is_found = tried.iter().zip(&rows).any(|(suspect, row)| {
                let own = row.entries[suspect.point] * drift[suspect.point];
                dot_of_sizes(control.tuning.isa, &row.entries, drift) - own < suspect.excess
            });
            match &mut self.kept {
                Some(kept) => kept.extend(rows.into_iter().map(|row| (row.point, row))),
                None if is_found => {}
                None => {
                    let signed: Vec<_> =
                        rows.iter().map(|row| with_signs(drift, &row.entries)).collect();
                    clear(&mut suspects, &signed, span);
                    rank(&mut suspects, drift);
                }
            }
            if is_found {
                return Ok(true);
            }
            batch = TOGETHER.min(2 * batch);
        }
        Ok(false)
    }

    fn take(&mut self, point: usize) -> ProjectionRow {
        let kept = self.kept.as_mut().and_then(|kept| kept.remove(&point));
        kept.unwrap_or_else(|| ProjectionRow::new(point))
    }
}

fn with_signs(sizes: &[f64], signs: &[f64]) -> Vec<f64> {
    sizes.iter().zip(signs).map(|(size, sign)| size.copysign(*sign)).collect()
}

/// Puts the likeliest suspects last.
fn rank(suspects: &mut [Suspect], drift: &[f64]) {
    let promise = |suspect: &Suspect| suspect.excess / (suspect.lower + drift[suspect.point]);
    sorting::sort_by(suspects, |a, b| promise(a).total_cmp(&promise(b)));
}

/// Drops the suspects for which one of the vectors v shows that S_i is large enough.
fn clear(suspects: &mut Vec<Suspect>, signed: &[Vec<f64>], span: &Span) {
    for (v, projected) in signed.iter().zip(span.project(signed)) {
        for Suspect { point, lower, .. } in suspects.iter_mut() {
            *lower = lower.max((projected[*point] - span.leverages[*point] * v[*point]).abs());
        }
    }
    suspects.retain(|suspect| suspect.lower < suspect.excess);
}
