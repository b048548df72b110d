//! Many polynomials as rows of coefficients over one list of monomials.

use super::{Monomial, Polynomial, Ring, TermOrder};
use crate::arith::{Entry, Scalar, Vector};
use std::sync::Arc;

/// Distinct monomials in the order in which a result lists them.
#[derive(Debug)]
pub struct Support {
    pub monomials: Vec<Monomial>,
    /// The positions by increasing monomial, unless the list is increasing itself.
    increasing: Option<Vec<u32>>,
}

impl Support {
    pub fn new(monomials: Vec<Monomial>, order: &TermOrder) -> Arc<Self> {
        let is_increasing = monomials.is_sorted_by(|a, b| order.compare(a, b).is_le());
        let increasing = (!is_increasing).then(|| order.increasing(&monomials));
        Arc::new(Self { monomials, increasing })
    }

    /// The positions by increasing monomial.
    pub fn increasing(&self) -> Vec<u32> {
        self.increasing.clone().unwrap_or_else(|| (0..self.monomials.len() as u32).collect())
    }
}

/// Which monomials of the support a row's coefficients belong to.
#[derive(Clone, Debug, PartialEq)]
pub enum Placement {
    /// Consecutive ones, from this position.
    From(usize),
    /// These, which are listed by increasing monomial.
    At(Vec<u32>),
}

/// One polynomial: a leading monomial outside the support, if any, plus the rest.
#[derive(Clone, Debug)]
pub struct Row {
    pub lead: Option<Monomial>,
    pub coefficients: Vector,
    pub placement: Placement,
}

impl Row {
    /// A row over the first monomials of the support.
    pub fn dense(lead: Option<Monomial>, coefficients: impl Into<Vector>) -> Self {
        Self { lead, coefficients: coefficients.into(), placement: Placement::From(0) }
    }

    /// The leading monomial of a member of G.
    pub fn leading(&self) -> &Monomial {
        self.lead.as_ref().expect("a member of G has a leading monomial")
    }

    /// The position in the support that a coefficient belongs to.
    #[inline]
    pub fn position(&self, index: usize) -> usize {
        match &self.placement {
            Placement::From(start) => start + index,
            Placement::At(positions) => positions[index] as usize,
        }
    }

    /// A coefficient for each of `length` monomials of the support.
    pub fn padded<E: Entry>(&self, length: usize) -> Vec<E> {
        let mut padded = vec![E::ZERO; length];
        for (index, coefficient) in self.coefficients.typed::<E>().iter().enumerate() {
            padded[self.position(index)] = coefficient.clone();
        }
        padded
    }
}

/// Polynomials that share a ring and a support, such as G or Q.
#[derive(Clone, Debug)]
pub struct Family {
    pub ring: Ring,
    pub support: Arc<Support>,
    pub rows: Vec<Row>,
}

impl Family {
    /// Polynomials of `ring` as a family.
    pub fn of(ring: &Ring, polynomials: &[Polynomial]) -> Self {
        let mut monomials: Vec<_> =
            polynomials.iter().flat_map(Polynomial::monomials).cloned().collect();
        ring.order.sort(&mut monomials);
        monomials.dedup();
        let rows = polynomials.iter().map(|polynomial| {
            let position = |m: &Monomial| {
                monomials.partition_point(|other| ring.order.compare(other, m).is_lt())
            };
            let (positions, coefficients): (_, Vec<_>) =
                polynomial.terms.iter().rev().map(|(m, c)| (position(m) as u32, c.clone())).unzip();
            Row {
                lead: None,
                coefficients: Vector::from(coefficients),
                placement: Placement::At(positions),
            }
        });
        Self {
            ring: ring.clone(),
            rows: rows.collect(),
            support: Support::new(monomials, &ring.order),
        }
    }

    /// Dense rows over the same support.
    pub fn sibling(&self, rows: Vec<impl Into<Vector>>) -> Self {
        let rows = rows.into_iter().map(|row| Row::dense(None, row)).collect();
        Self { ring: self.ring.clone(), support: self.support.clone(), rows }
    }

    pub fn leads(&self) -> impl Iterator<Item = &Monomial> + Clone {
        self.rows.iter().filter_map(|row| row.lead.as_ref())
    }

    /// Visits the terms of a row after its lead, from the largest down, by their positions.
    #[inline]
    pub fn for_each_term(&self, row: &Row, mut visit: impl FnMut(usize, Scalar)) {
        let length = row.coefficients.len();
        let indices = match (&row.placement, &self.support.increasing) {
            (Placement::From(start), Some(increasing)) => {
                let indices = increasing
                    .iter()
                    .filter_map(|&position| (position as usize).checked_sub(*start));
                row.coefficients.nonzero_among(indices.filter(|&index| index < length))
            }
            _ => row.coefficients.nonzero(),
        };
        for index in indices.into_iter().rev() {
            visit(row.position(index), row.coefficients.get(index));
        }
    }

    pub fn polynomial(&self, index: usize) -> Polynomial {
        let row = &self.rows[index];
        let mut terms = Vec::new();
        if let Some(lead) = &row.lead {
            terms.push((lead.clone(), Scalar::ONE));
        }
        self.for_each_term(row, |position, c| {
            terms.push((self.support.monomials[position].clone(), c))
        });
        Polynomial { ring: self.ring.clone(), terms }
    }
}
