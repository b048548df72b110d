//! The invariants of polynomials and families, for those that nobody has vouched for.

use super::{Family, Monomial, Placement, Ring, Row};
use crate::control::Control;
use crate::error::{Result, ensure};

impl Ring {
    /// Checks that each variable of a monomial has a name here.
    fn check_monomial(&self, monomial: &Monomial) -> Result<()> {
        ensure(monomial.reach() <= self.variables.room(), || {
            "a monomial has a variable that its ring lacks".into()
        })
    }
}

#[cfg(feature = "lang")]
impl super::Polynomial {
    /// Checks that the terms are in the ring's variables, that they decrease, and that none is 0.
    pub(crate) fn check(&self) -> Result<()> {
        self.monomials().try_for_each(|monomial| self.ring.check_monomial(monomial))?;
        let is_sound = self.monomials().is_sorted_by(|a, b| self.ring.order.compare(a, b).is_gt())
            && self.each_term().all(|(_, coefficient)| !coefficient.is_zero());
        ensure(is_sound, || "the terms of a polynomial are not in order".into())
    }
}

impl Family {
    /// Checks that the support has distinct monomials of the ring, and that each row has its terms
    /// at distinct places in it, below its lead. `name` is what the errors call the family.
    pub(crate) fn check(&self, name: &str, control: &Control) -> Result<()> {
        let monomials = &self.support.monomials;
        let order = &self.ring.order;
        for monomial in monomials.iter().chain(self.leads()) {
            self.ring.check_monomial(monomial)?;
        }
        let listed = self.support.increasing();
        let increasing: Vec<_> = listed.iter().map(|&at| &monomials[at as usize]).collect();
        ensure(increasing.is_sorted_by(|a, b| order.compare(a, b).is_lt()), || {
            format!("the monomials of {name} are not distinct")
        })?;
        // For each position, the number of smaller monomials.
        let mut ranks = vec![0; monomials.len()];
        for (rank, &position) in listed.iter().enumerate() {
            ranks[position as usize] = rank;
        }
        let is_increasing = ranks.is_sorted();

        for (number, row) in (1..).zip(&self.rows) {
            control.check()?;
            ensure(is_placed(row, &ranks), || {
                format!("{name}[{number}] has a term twice, out of order, or at no monomial")
            })?;
            let Some(lead) = &row.lead else { continue };
            let below = increasing.partition_point(|other| order.compare(other, lead).is_lt());
            let is_led = match row.placement {
                // Only the end of such a row can reach its lead.
                Placement::From(start) if is_increasing => {
                    let mut end = below.saturating_sub(start)..row.coefficients.len();
                    end.all(|index| row.coefficients.get(index).is_zero())
                }
                _ => row.coefficients.nonzero().iter().all(|&at| ranks[row.position(at)] < below),
            };
            ensure(is_led, || {
                format!("{name}[{number}] has a term that is not below its leading monomial")
            })?;
        }
        Ok(())
    }
}

/// Whether a row's coefficients have the places that [`Placement`] promises.
fn is_placed(row: &Row, ranks: &[usize]) -> bool {
    let length = row.coefficients.len();
    match &row.placement {
        Placement::From(start) => start.saturating_add(length) <= ranks.len(),
        Placement::At(positions) => {
            positions.len() == length
                && positions.iter().all(|&position| (position as usize) < ranks.len())
                && positions.is_sorted_by(|&a, &b| ranks[a as usize] < ranks[b as usize])
        }
    }
}
