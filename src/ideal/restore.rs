//! Results that an earlier run has found.
//!
//! To prove one costs about as much as to compute it, so only its form is checked. Its coefficients
//! may then be wrong, and so may N. Work that relies on N finds that out, and gives an error.

use super::{Algorithm, Ideal, Stats, wrong_escalier};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::points::{Lines, PointSet};
use crate::poly::Family;
use std::sync::OnceLock;

impl Ideal {
    /// The points must have been checked. Like a lifted result, this has nothing that the run left.
    pub(crate) fn restored(
        points: PointSet,
        algorithm: Algorithm,
        basis: Family,
        stats: Stats,
        control: &Control,
    ) -> Result<Self> {
        basis.ring.order.check_dimension(points.dimension())?;
        let method = algorithm.method(&points, &basis.ring.order, control)?;
        let is_counted = match algorithm {
            Algorithm::Fastest => stats.preprocessed <= points.len(),
            _ => stats.preprocessed == method.preprocessed(&points),
        };
        ensure(is_counted, || "the number of preprocessed points is wrong".into())?;
        let ideal =
            Self { proved: OnceLock::new(), ..Self::new(points, algorithm, basis, stats, method) };
        ideal.check_form(control)?;
        if !ideal.points.projective {
            ideal.check_listing()?;
        }
        Ok(ideal)
    }

    /// N lists the cells of the seed, and then increases. If it is evident from the points, it is that.
    fn check_listing(&self) -> Result<()> {
        let escalier = self.listed_escalier()?;
        let order = self.order();
        let seed = self.seed_lines().map_or(Vec::new(), Lines::cells);
        let added = escalier.strip_prefix(&seed[..]).ok_or_else(wrong_escalier)?;
        let evident = self.method.evident_escalier(&self.points, order);
        let is_sound = added.is_sorted_by(|a, b| order.compare(a, b).is_lt())
            && evident.is_none_or(|evident| evident == escalier);
        if is_sound { Ok(()) } else { Err(wrong_escalier()) }
    }
}
