//! BM over F2, with one bit for each entry from the values of a monomial to the members of G.

use super::bm_loop::{self, BatchSizes, Eliminator};
use super::frontier::Frontier;
use crate::arith::{Bits, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::kernel::narrow::Narrow;
use crate::linalg::{Context, Matrix, Observer, PackedEchelon};
use crate::points::{Conditions, PackedPoints, PointSet, Powers};
use crate::poly::{Family, Monomial, Row, Support, TermOrder};

/// The blocks in a full batch.
const BLOCKS_IN_BATCH: usize = 4;

impl Eliminator<Narrow> for PackedEchelon {
    type Word = u64;

    fn width(&self) -> usize {
        PackedEchelon::width(self)
    }

    fn rank(&self) -> usize {
        PackedEchelon::rank(self)
    }

    fn row_bytes(&self, _: Context<Narrow>) -> f64 {
        PackedEchelon::row_bytes(self)
    }

    fn batch_sizes(&self, cx: Context<Narrow>) -> BatchSizes {
        let block = cx.control.tuning.packed_block;
        // Within a batch the multipliers are dense, so larger ones would not pay.
        let largest = BLOCKS_IN_BATCH * block;
        BatchSizes { least: block.div_ceil(2), largest, grown: largest }
    }

    fn absorb(
        &mut self,
        cx: Context<Narrow>,
        vectors: Matrix<u64>,
        observer: &mut impl Observer<u64>,
    ) -> Result<()> {
        PackedEchelon::absorb(self, cx.control, vectors, observer)
    }

    /// The rows carry their combinations along, as in the paper, so there is nothing to do.
    fn over_vectors(&self, _: Context<Narrow>, _: &mut [Vec<u64>]) -> Result<()> {
        Ok(())
    }
}

/// A finished elimination over F2, which holds Q and gives interpolants.
pub struct PackedElimination {
    echelon: PackedEchelon,
}

impl PackedElimination {
    /// Returns G over N.
    pub fn run(points: &PointSet, order: &TermOrder, control: &Control) -> Result<(Family, Self)> {
        let count = points.conditions();
        let mut echelon = PackedEchelon::new(count);
        control.reserve((count + points.dimension()) as f64 * echelon.row_bytes(), || {
            format!("elimination on a matrix of {count} by {count}")
        })?;
        let mut frontier = Frontier::new(order, bm_loop::exponent_caps(points), &[]);
        frontier.open([Monomial::ONE]);

        let field = Narrow::new(2, control.tuning.isa);
        let cx = Context::new(&field, control);
        let found = if points.derivatives.is_none() {
            let packed = PackedPoints::new(field.isa, points, 0..count);
            bm_loop::run(cx, &mut frontier, &mut echelon, |monomial| packed.values(monomial))?
        } else {
            control.reserve(cx.bytes(count as f64 * points.dimension() as f64), || {
                format!("the coordinates of {count} conditions")
            })?;
            let conditions = Conditions::of(points);
            let mut powers = Powers::new(&field, &conditions);
            let vector = |monomial: &Monomial| Bits::pack(powers.of(monomial)).into_words();
            bm_loop::run(cx, &mut frontier, &mut echelon, vector)?
        };
        assert_eq!(found.added.len(), count, "the monomials span all conditions");
        let members = found.leads.into_iter().zip(found.relations);
        let rows = members.map(|(lead, tail)| Row::dense(Some(lead), Bits::trimmed(tail)));
        let basis = Family {
            ring: points.ring(order),
            support: Support::new(found.added, order),
            rows: rows.collect(),
        };
        Ok((basis, Self { echelon }))
    }

    /// The conditions in Newton order.
    pub fn pivots(&self) -> &[usize] {
        self.echelon.pivots()
    }

    /// Q over N: the polynomials whose values are the rows of B.
    pub fn newton_basis(&self, control: &Control) -> Result<Vec<Bits>> {
        let count = self.echelon.rank();
        // A copy of the combinations is smaller than the rows, which are still held.
        control.reserve(2.0 * count as f64 * self.echelon.row_bytes(), || {
            format!("a Newton basis for {count} points")
        })?;
        Ok(self.echelon.combinations().map(|words| Bits::trimmed(words.to_vec())).collect())
    }

    /// The coefficients over N of the polynomial with each list of conditions.
    pub fn interpolate(&self, values: &[Vector], control: &Control) -> Result<Vec<Bits>> {
        let count = self.echelon.rank();
        control.reserve((count + values.len()) as f64 * self.echelon.row_bytes(), || {
            format!("{} interpolants", values.len())
        })?;
        let mut interpolants = Vec::with_capacity(values.len());
        for batch in values.chunks(BLOCKS_IN_BATCH * control.tuning.packed_block) {
            control.report("interpolating", interpolants.len(), values.len())?;
            let vectors = batch.iter().map(|row| row.bits().words().to_vec()).collect();
            let combinations = self.echelon.express(control, vectors)?;
            interpolants.extend(combinations.into_iter().map(|words| Bits::new(words, count)));
        }
        Ok(interpolants)
    }
}
