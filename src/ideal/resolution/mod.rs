//! How the ideal of projective points is generated and resolved, and the forms that separate them.

mod betti;
mod koszul;
mod reduction;
mod ring;

use super::Ideal;
use super::methods::projective::standard_monomials;
use crate::arith::{Arith, Entry, Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::with_arith;
use crate::linalg::{Context, Matrix, unit, view, zeros};
use crate::matrix::Dependence;
use crate::poly::{Family, Monomial, Polynomial, PolynomialList, Row};
use crate::sorting;
use ring::CoordinateRing;
use rustc_hash::FxHashMap;

impl Ideal {
    fn require_projective(&self, what: &str) -> Result<()> {
        if self.points.projective { Ok(()) } else { Err(Error::NotProjective(what.into())) }
    }

    /// The Betti table of the coordinate ring of projective points. The entry in row j and column i
    /// counts the i-th syzygies of degree i + j.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[1, 0, 0], [0, 1, 0], [0, 0, 1]])?.projective()?;
    /// let table = ideal(&points, &TermOrder::TDINLEX)?.betti(&Control::default())?;
    /// assert_eq!(table, [[1, 0, 0], [0, 3, 2]]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn betti(&self, control: &Control) -> Result<Vec<Vec<usize>>> {
        self.require_projective("a Betti table")?;
        self.require_proof(control)?;
        betti::table(self, control)
    }

    /// Minimal generators of the ideal of projective points, by increasing degree. They are those
    /// members of G that the members before them, in that order, do not generate.
    ///
    /// ```
    /// # use bm::*;
    /// let points = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 2, 3]];
    /// let ideal = ideal(&PointSet::new(&Field::rationals(), points)?.projective()?, &TermOrder::TDINLEX)?;
    /// assert_eq!((ideal.basis_list().len(), ideal.minimal_generators(&Control::default())?.len()), (3, 2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn minimal_generators(&self, control: &Control) -> Result<PolynomialList> {
        self.require_projective("a minimal set of generators")?;
        self.require_proof(control)?;
        let standard = standard_monomials(&self.basis, self.points.conditions(), control)?;
        let degree = |member: &usize| self.basis.rows[*member].leading().degree() as usize;
        // No generator's degree is more than one above that in which the Hilbert function settles.
        let mut members: Vec<_> =
            (0..self.basis.rows.len()).filter(|member| degree(member) <= standard.len()).collect();
        sorting::sort_by_key(&mut members, degree);
        let mut rows: Vec<Row> = Vec::new();
        for members in members.chunk_by(|a, b| degree(a) == degree(b)) {
            let mut chosen = members.to_vec();
            if !rows.is_empty() {
                let polynomials: Vec<_> =
                    members.iter().map(|&member| self.basis.polynomial(member)).collect();
                let needed =
                    self.needed(&polynomials, &standard[degree(&members[0]) - 2], control)?;
                chosen = needed.into_iter().map(|index| members[index]).collect();
            }
            rows.extend(chosen.into_iter().map(|member| self.basis.rows[member].clone()));
        }
        Ok(Family { ring: self.basis.ring.clone(), support: self.basis.support.clone(), rows }
            .into())
    }

    /// The positions of those `members` of one degree that the ideal's lower degrees and the members
    /// before them do not generate. `below` are the standard monomials of two degrees less.
    ///
    /// Write a form as the sum of each variable times a cofactor, and take the cofactors' conditions.
    /// The lower degrees generate it just if that vector is in the image of the second Koszul map.
    fn needed(
        &self,
        members: &[Polynomial],
        below: &[Monomial],
        control: &Control,
    ) -> Result<Vec<usize>> {
        let (vectors, width): (Vec<Vector>, _) =
            with_arith!(&self.points.field, control, |arith| {
                let cx = Context::new(arith, control);
                let ring = CoordinateRing::new(cx, &self.points);
                let (mut rows, width) = ring.action(below)?.map(cx, 2)?;
                rows.extend(cofactors(&ring, members)?);
                (rows.into_iter().map(Vector::from).collect(), width)
            });
        let trivial = vectors.len() - members.len();
        let dependence = Dependence::of(&self.points.field, &vectors, trivial, width, control)?;
        Ok(dependence
            .independent
            .into_iter()
            .filter_map(|position| position.checked_sub(trivial))
            .collect())
    }

    /// For each condition of projective points, a form of least degree that is 1 there and 0 at the
    /// others. It is spanned by standard monomials.
    pub(super) fn separating_forms(&self, control: &Control) -> Result<Family> {
        self.require_proof(control)?;
        let ring = &self.basis.ring;
        let count = self.points.conditions();
        control.reserve(size_of::<(Monomial, Scalar)>() as f64 * (count as f64).powi(2), || {
            format!("the separators of {count} points")
        })?;
        let quiet = control.quiet();
        let mut forms = vec![ring.sum(Vec::new()); count];
        // A multiple of a separator by a variable that is 1 at its point is one too, and so each
        // condition is asked for in lower and lower degrees until it has none.
        let mut open: Vec<_> = (0..count).collect();
        for monomials in
            standard_monomials(&self.basis, self.points.conditions(), control)?.iter().rev()
        {
            if open.is_empty() {
                break;
            }
            control.report("separating", count - open.len(), count)?;
            let mut vectors = self.points.conditions_of_monomials(monomials, &quiet)?;
            vectors
                .extend(open.iter().map(|&condition| Vector::from(unit::<u32>(count, condition))));
            let dependence = Dependence::of(&ring.field, &vectors, monomials.len(), count, &quiet)?;
            let mut separated = Vec::new();
            for (position, combination) in dependence.dependent {
                if combination.iter().skip(monomials.len()).all(|coefficient| coefficient.is_zero())
                {
                    let condition = open[position - monomials.len()];
                    forms[condition] =
                        ring.sum(monomials.iter().cloned().zip(combination.iter()).collect());
                    separated.push(condition);
                }
            }
            open = separated;
        }
        Ok(Family::of(ring, &forms))
    }
}

/// For each form, the conditions of its cofactor of each variable, one after another. A term goes
/// to its first variable.
fn cofactors<A: Arith>(ring: &CoordinateRing<A>, forms: &[Polynomial]) -> Result<Matrix<A::Elem>> {
    let count = ring.conditions.len();
    let mut rows = vec![Vec::new(); forms.len()];
    for variable in 0..ring.conditions.coordinates.len() {
        let mut places = FxHashMap::default();
        let mut quotients = Vec::new();
        let mut terms = Vec::new();
        for (form, polynomial) in forms.iter().enumerate() {
            for (monomial, coefficient) in polynomial.each_term() {
                let (first, quotient) =
                    monomial.parents().next().expect("the form is not constant");
                if first == variable {
                    let place = *places.entry(monomial).or_insert_with(|| {
                        quotients.push(quotient);
                        quotients.len() - 1
                    });
                    terms.push((form, place, coefficient));
                }
            }
        }
        let mut coefficients: Matrix<A::Elem> = zeros(forms.len(), quotients.len());
        for (form, place, coefficient) in terms {
            coefficients[form][place] = A::Elem::from_scalar(coefficient);
        }
        let vectors = ring.vectors(&quotients)?;
        let values = ring.cx.product(
            &view(&coefficients, 0..quotients.len()),
            &view(&vectors, 0..count),
            count,
        )?;
        for (row, mut values) in rows.iter_mut().zip(values) {
            row.append(&mut values);
        }
    }
    Ok(rows)
}
