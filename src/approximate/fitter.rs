//! The steps of NBM in floating point, on coordinates between -1 and 1.
//!
//! Here the monomial x^a*y^b stands for the product T_a(x) T_b(y) of Chebyshev polynomials. Such
//! products are far better conditioned than powers, and no value exceeds 1.

use super::span::Span;
use super::witness::Witnesses;
use super::zeros::ExactSpan;
use crate::control::Control;
use crate::error::Result;
use crate::points::PointSet;
use crate::poly::Monomial;
use rustc_hash::FxHashMap;

/// The rounding level of a residual, as a share of the sum of the sizes of g's coefficients. It
/// leaves room for some hundred roundings.
const ROUNDING: f64 = 1e-13;
/// A residual that passes its bound by less than this share is put down to a tie.
const TIE: f64 = 1e-3;
/// N fits any value at a point whose leverage is this close to 1, so that it is no witness.
const ISOLATED: f64 = 1e-6;

pub enum Verdict {
    /// The candidate has joined N.
    Independent,
    /// The coefficients of its fit over N.
    Dependent(Vec<f64>),
}

pub struct Fitter<'a> {
    /// For each variable, its value at each point.
    coordinates: Vec<Vec<f64>>,
    tolerances: Vec<f64>,
    escalier: Vec<Monomial>,
    positions: FxHashMap<Monomial, usize>,
    /// Of the values of N.
    span: Span,
    witnesses: Witnesses,
    points: &'a PointSet,
    exact: Option<ExactSpan>,
    /// The first candidate that went to G because of rounding, and not within the tolerance.
    pub lost: Option<Monomial>,
    control: &'a Control,
}

impl<'a> Fitter<'a> {
    pub fn new(
        points: &'a PointSet,
        coordinates: Vec<Vec<f64>>,
        tolerances: Vec<f64>,
        control: &'a Control,
    ) -> Self {
        Self {
            span: Span::new(coordinates[0].len(), control.tuning.isa),
            witnesses: Witnesses::new(coordinates[0].len(), control),
            points,
            exact: None,
            lost: None,
            coordinates,
            tolerances,
            escalier: Vec::new(),
            positions: FxHashMap::default(),
            control,
        }
    }

    pub fn escalier(&self) -> &[Monomial] {
        &self.escalier
    }

    /// Decides on a monomial whose proper divisors are all in N.
    pub fn offer(&mut self, candidate: &Monomial) -> Result<Verdict> {
        let count = self.coordinates[0].len();
        let size = self.escalier.len();
        // Q and R, and the points with a derivative for each variable.
        let numbers = size * (count + size / 2) + 2 * count * self.coordinates.len();
        self.control.reserve((numbers * size_of::<f64>()) as f64, || {
            format!("fitting more than {size} monomials to {count} points")
        })?;
        let split = self.span.split(self.values(candidate));
        let fit = self.span.coefficients_of(&split.parts);
        if size == count {
            return Ok(Verdict::Dependent(fit));
        }
        let noise = ROUNDING * (1.0 + fit.iter().map(|c| c.abs()).sum::<f64>());
        let drift = self.drift(candidate, &fit);
        if !self.witnesses.exist(&self.span, &split.residual, &drift, noise, self.control)? {
            if self.lost.is_none()
                && self.hides_witness(candidate, &split.residual, &drift, noise)?
            {
                self.lost = Some(candidate.clone());
            }
            return Ok(Verdict::Dependent(fit));
        }
        self.span.push(split);
        self.positions.insert(candidate.clone(), size);
        self.escalier.push(candidate.clone());
        Ok(Verdict::Independent)
    }

    /// Whether a candidate without a witness could have one but for the `noise`. An entry of the
    /// residual that is below the noise may be as large as it, unless it is exactly 0.
    fn hides_witness(
        &mut self,
        candidate: &Monomial,
        residual: &[f64],
        drift: &[f64],
        noise: f64,
    ) -> Result<bool> {
        let possible = |(entry, leverage): (&f64, &f64)| match entry.abs() {
            // The test has decided this entry, unless it is a tie.
            size if size * TIE > noise => 0.0,
            size if size > noise => size * (1.0 - TIE),
            _ if 1.0 - leverage < ISOLATED => 0.0,
            _ => noise,
        };
        let mut sizes: Vec<_> = residual.iter().zip(&self.span.leverages).map(possible).collect();
        if !self.witnesses.exist(&self.span, &sizes, drift, 0.0, self.control)? {
            return Ok(false);
        }
        if self.exact.is_none() {
            self.exact = ExactSpan::new(self.points, self.control);
        }
        if let Some(exact) = &mut self.exact
            && let Some(zeros) = exact.zeros(&self.escalier, candidate, self.control)?
        {
            for (size, _) in sizes.iter_mut().zip(zeros).filter(|(_, is_zero)| *is_zero) {
                *size = 0.0;
            }
        }
        self.witnesses.exist(&self.span, &sizes, drift, 0.0, self.control)
    }

    fn values(&self, monomial: &Monomial) -> Vec<f64> {
        let mut values = vec![1.0; self.coordinates[0].len()];
        for (variable, degree) in monomial.factors() {
            for (value, &x) in values.iter_mut().zip(&self.coordinates[variable]) {
                *value *= chebyshev(degree, x);
            }
        }
        values
    }

    /// D for the candidate less its fit. The derivatives are spanned by N, which is a lower set.
    fn drift(&self, candidate: &Monomial, fit: &[f64]) -> Vec<f64> {
        let mut derivatives = vec![Vec::new(); self.coordinates.len()];
        let tail = self.escalier.iter().zip(fit.iter().map(|coefficient| -coefficient));
        for (monomial, coefficient) in tail.chain([(candidate, 1.0)]) {
            for (variable, degree) in monomial.factors() {
                let derivative = &mut derivatives[variable];
                derivative.resize(fit.len(), 0.0);
                // T_a' = 2a (T_(a-1) + T_(a-3) + ...), where T_0 counts half.
                let weight = self.tolerances[variable] * coefficient * f64::from(degree);
                for lower in (0..degree).rev().step_by(2) {
                    let position = self.positions[&monomial.with(variable, lower)];
                    derivative[position] += if lower == 0 { weight } else { 2.0 * weight };
                }
            }
        }
        derivatives.retain(|derivative| !derivative.is_empty());
        let parts: Vec<_> =
            derivatives.iter().map(|derivative| self.span.parts_of(derivative)).collect();
        let mut drift = vec![0.0; self.coordinates[0].len()];
        for values in self.span.combine(&parts) {
            for (sum, value) in drift.iter_mut().zip(values) {
                *sum += value.abs();
            }
        }
        drift
    }
}

fn chebyshev(degree: u32, x: f64) -> f64 {
    // T_(-1) equals T_1.
    let mut previous = x;
    let mut current = 1.0;
    for _ in 0..degree {
        (previous, current) = (current, 2.0 * x * current - previous);
    }
    current
}
