//! The members of G that are left once N is complete, in less time than reducing their vectors.
//!
//! Let the *head* be the first k monomials of N, all of whose multiples by a variable are in N. For a
//! later t in N, let r(t) be t less its interpolant over the head on the first k pivots. A corner is
//! x * t for such a t. Then x * r(t) vanishes on those pivots too, so it is a combination of the
//! r(s) that the other n - k pivots decide, and all its terms but the corner are in N. That takes
//! n * (n - k) multiply-adds in place of n^2. For general points in many variables k is about n/2.

use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Echelon, Matrix, view, view_mut};
use crate::parallel;
use crate::poly::Monomial;
use rustc_hash::FxHashMap;

/// The corners go in groups of at most so many batches.
const GROUP_BATCHES: usize = 4;
/// What is saved must be so many times the work that it takes to find the r(t).
const LEAST_GAIN: f64 = 1.5;

/// How the corners come from N.
pub struct Corners {
    /// The number k.
    head: usize,
    /// For each corner, x and the place of t in N.
    factors: Vec<(usize, usize)>,
    /// For each of those variables, the places in N of its multiples of the head.
    multiples: FxHashMap<usize, Vec<usize>>,
}

impl Corners {
    /// `None` if the head is too short, or the corners too few, to repay finding the r(t). The
    /// `earlier` corners are those that have their members of G already.
    pub fn plan(escalier: &[Monomial], earlier: &[Monomial], corners: &[Monomial]) -> Option<Self> {
        let places: FxHashMap<_, _> = escalier.iter().zip(0..).collect();
        // A multiple of the head that is outside N would have a corner with a parent in the head.
        let parents = earlier.iter().chain(corners).flat_map(Monomial::parents);
        let head = parents.map(|(_, parent)| places[&parent]).min()?;
        let [n, k, m] = [escalier.len(), head, corners.len()].map(|count| count as f64);
        let preparation = (n - k) * (k * k / 2.0 + (n - k) * (n - k) / 3.0);
        if m * n * k < LEAST_GAIN * preparation {
            return None;
        }
        let mut factors = Vec::with_capacity(corners.len());
        let mut multiples = FxHashMap::default();
        for corner in corners {
            // The earliest parent has the cheapest r(t), and is shared most.
            let parents = corner.parents().map(|(variable, parent)| (places[&parent], variable));
            let (parent, variable) = parents.min().expect("1 is no corner");
            factors.push((variable, parent));
            multiples.entry(variable).or_insert_with(|| {
                escalier[..head].iter().map(|member| places[&member.times(variable)]).collect()
            });
        }
        Some(Self { head, factors, multiples })
    }

    /// The rows of n entries that [`Self::relations`] holds beside its result.
    pub fn spare_rows(&self, count: usize) -> usize {
        count - self.head
    }

    /// Each corner as a combination of N. `coordinates` has a row for each variable.
    pub fn relations<A: Arith>(
        &self,
        cx: Context<A>,
        echelon: &Echelon<A::Elem>,
        coordinates: &[Vec<A::Elem>],
    ) -> Result<Matrix<A::Elem>> {
        let (head, count) = (self.head, echelon.rank());
        let interpolants = echelon.projections(cx, head)?;
        let mut is_parent = vec![false; count];
        self.factors.iter().for_each(|&(_, parent)| is_parent[parent] = true);
        let parents: Vec<_> = (head..count).filter(|&place| is_parent[place]).collect();
        let values = echelon.complement(cx, head, &parents)?;
        let mut at_pivots = vec![Vec::new(); coordinates.len()];
        for &variable in self.multiples.keys() {
            let pivots = echelon.columns()[head..].iter();
            at_pivots[variable] = pivots.map(|&at| coordinates[variable][at].clone()).collect();
        }
        let total = self.factors.len();
        let groups = total.div_ceil(GROUP_BATCHES * cx.control.tuning.batch);
        let mut relations = Vec::with_capacity(total);
        for group in self.factors.chunks(total.div_ceil(groups)) {
            cx.control.report("back substitution", relations.len(), total)?;
            let mut rows = parallel::map(group.len(), 1, &|index| {
                let (variable, parent) = group[index];
                let mut row = Vec::with_capacity(count);
                row.resize(head, A::Elem::ZERO);
                row.extend_from_slice(&values[parents.partition_point(|&at| at < parent)]);
                cx.arith.mul_each(&mut row[head..], &at_pivots[variable]);
                row
            });
            // The combination of the r(s), first by their leading terms and then by their others.
            echelon.express_in_complement(cx, head, &mut view_mut(&mut rows, head..count))?;
            let (mut lower, upper): (Vec<_>, Vec<_>) =
                rows.iter_mut().map(|row| row.split_at_mut(head)).unzip();
            let upper = view(&upper, 0..count - head);
            cx.sub_product(&mut lower, &upper, &view(&interpolants, 0..head))?;
            // The corner is x * r(t), plus x times the interpolant of t.
            parallel::try_each(rows.iter_mut().zip(group), |(row, (variable, parent))| {
                for (&at, term) in self.multiples[variable].iter().zip(&interpolants[parent - head])
                {
                    row[at] = cx.arith.add(&row[at], term);
                }
                cx.control.check()
            })?;
            relations.append(&mut rows);
        }
        Ok(relations)
    }
}

#[test]
fn corners_get_the_relations_that_reducing_their_vectors_gives() {
    use crate::kernel::narrow::Narrow;
    use crate::points::{Conditions, Powers};
    use crate::{Control, Field, PointSet, TermOrder};
    // Over small fields the pivots are not the first points, and N has gaps.
    for (p, count, dimension) in [(32003, 30, 4), (32003, 36, 4), (5, 36, 4), (3, 24, 5)] {
        let mut control = Control::default();
        (control.tuning.batch, control.tuning.triangle) = (7, 3);
        let field = Field::finite(i64::from(p)).unwrap();
        let points = PointSet::random(&field, count, dimension, 1, &control).unwrap();
        let result = crate::bm(&points, &TermOrder::TDINLEX).unwrap();
        let basis = &result.basis;
        let corners: Vec<_> = basis.leads().cloned().collect();
        let escalier = &basis.support.monomials;

        let arith = Narrow::new(p, control.tuning.isa);
        let cx = Context::new(&arith, &control);
        let conditions = Conditions::of(&points);
        let mut powers = Powers::new(&arith, &conditions);
        let mut echelon = Echelon::new(count);
        let vectors = escalier.iter().map(|member| powers.of(member).to_vec()).collect();
        echelon.absorb(cx, vectors, &mut |_, _| {}).unwrap();
        let mut expected: Matrix<_> = corners.iter().map(|t| powers.of(t).to_vec()).collect();
        echelon.express(cx, &mut expected).unwrap();
        let plan = Corners::plan(escalier, &[], &corners).expect("the head is long enough");
        let found = plan.relations(cx, &echelon, &conditions.coordinates).unwrap();
        assert_eq!(found, expected, "{count} points over F{p}");
    }
}
