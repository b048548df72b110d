//! The invariants of a point set, for one that nobody has vouched for.

use super::{PointSet, Step};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::modular::are_in_lowest_terms;
use rustc_hash::FxHashSet;

impl PointSet {
    /// Checks that the points are distinct, over their field, and scaled if they are projective.
    pub(crate) fn check(&self, control: &Control) -> Result<()> {
        ensure(self.variables.count() == Some(self.dimension()), || {
            "the points do not have one variable for each coordinate".into()
        })?;
        for axis in self.axes.iter() {
            control.check()?;
            let are_elements = self.field.holds(&axis.values.clone().into())
                && are_in_lowest_terms(axis.values.iter().flat_map(Scalar::rationals), control)?;
            ensure(are_elements, || format!("a coordinate is no element of {}", self.field))?;
            let distinct: FxHashSet<_> = axis.values.iter().collect();
            let is_sound = distinct.len() == axis.values.len()
                && axis.levels.len() == self.len()
                && axis.levels.iter().all(|&level| (level as usize) < axis.values.len());
            ensure(is_sound, || "the points do not have one value for each coordinate".into())?;
        }
        if self.projective {
            for point in 0..self.len() {
                let first = self.axes.iter().map(|axis| axis.at(point)).find(|c| !c.is_zero());
                ensure(first.is_some_and(Scalar::is_one), || {
                    format!("the projective point {} is not scaled", self.text(point))
                })?;
            }
        }
        ensure(self.clone().merged().len() == self.len(), || "a point is listed twice".into())?;
        ensure(self.is_written_soundly(), || "the repeats do not match the points".into())
    }

    /// Points are numbered as they first appear, some point repeats, and each has one step.
    fn is_written_soundly(&self) -> bool {
        let written = self.as_written();
        let mut seen = 0;
        for &point in &written {
            if point > seen {
                return false;
            }
            seen = seen.max(point + 1);
        }
        let has_steps = |steps: &[Step]| {
            steps.len() == written.len() && steps.iter().all(|step| step.within < steps.len())
        };
        seen == self.len()
            && (self.written.is_none() || written.len() > seen)
            && self.steps.as_deref().is_none_or(has_steps)
    }
}
