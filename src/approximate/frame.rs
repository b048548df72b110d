//! The way from the points to coordinates between -1 and 1, and from a fit back to a polynomial.
//!
//! Both are exact but for one last rounding, so points far from the origin lose no accuracy.

use crate::control::Control;
use crate::error::Result;
use crate::number::Number;
use crate::points::{Axis, PointSet};
use crate::poly::{Monomial, Polynomial, Ring};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use std::f64::consts::LOG10_2;

/// An interval is about 10 to this power of its units wide. It then fits the points closely.
const WIDTH_DIGITS: i64 = 4;
/// The binary places to which floating-point numbers are taken and given.
const PLACES: usize = 64;
/// Rounding a coefficient changes a value by less than 10 to minus this power, on the scale where
/// the candidate's values reach 1.
const KEPT_DIGITS: f64 = 12.0;
/// Scaled tolerances are cut off here, so that none is infinite. Any from 1 up rejects its variable.
const LARGEST_LENGTH: f64 = 1e6;

/// An interval that holds one coordinate of all the points, in whole units of `10^unit`.
struct Interval {
    unit: i64,
    centre: IBig,
    radius: IBig,
}

pub struct Frame(Vec<Interval>);

fn ten_to(exponent: i64) -> Number {
    let power = IBig::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 { Number::from_coprime(IBig::ONE, power) } else { Number::integer(power) }
}

/// The logarithm of the size of an integer other than 0, however large.
fn log10(integer: &IBig) -> f64 {
    let size = integer.unsigned_abs();
    let dropped = size.bit_len().saturating_sub(PLACES);
    (size >> dropped).to_f64().value().log10() + dropped as f64 * LOG10_2
}

/// The quotient by a positive integer, rounded.
fn nearest(above: IBig, below: &IBig) -> IBig {
    (above * IBig::from(2) + below).div_floor(&(below * IBig::from(2)))
}

impl Interval {
    fn around(axis: &Axis) -> Self {
        let values = || axis.values.iter().map(|value| value.code().clone());
        let least = values().min().unwrap_or(Number::ZERO);
        let most = values().max().unwrap_or(Number::ZERO);
        let mut width = &most - &least;
        if width.is_zero() {
            // A coordinate that never changes keeps all its digits in an interval this narrow.
            width = Number::from_coprime(IBig::ONE, most.denominator().into_owned());
        }
        let digits = log10(&width.numerator()) - log10(&width.denominator());
        let unit = digits.round() as i64 - WIDTH_DIGITS;
        let whole_units =
            |value: &Number| (value * &ten_to(-unit)).floor().numerator().into_owned();
        let radius = whole_units(&width) / IBig::from(2) + IBig::from(2);
        Self { unit, centre: whole_units(&least) + &radius - IBig::ONE, radius }
    }

    /// How many radii a value is from `origin`, which is in units.
    fn radii(&self, value: &Number, origin: &IBig) -> f64 {
        let units = value * &ten_to(-self.unit);
        let above = &*units.numerator() - origin * &*units.denominator();
        let fixed = nearest(above << PLACES, &(&self.radius * &*units.denominator()));
        fixed.to_f64().value() / (1u128 << PLACES) as f64
    }

    /// For each a up to `top`, the integer coefficients of radius^top T_a((X - centre) / radius).
    fn chebyshev(&self, top: u32, control: &Control) -> Result<Vec<Vec<IBig>>> {
        let bits = f64::from(top) * (self.bound_digits() / LOG10_2 + 2.0);
        let bytes = f64::from(top).powi(2) * bits / f64::from(u8::BITS);
        control.reserve(bytes, || format!("a polynomial of degree {top}"))?;
        let mut rows = vec![vec![self.radius.pow(top as usize)]];
        for degree in 1..=top as usize {
            control.check()?;
            // T_1 = x T_0, and T_a = 2x T_(a-1) - T_(a-2).
            let mut row = vec![IBig::ZERO; degree + 1];
            for (power, coefficient) in rows[degree - 1].iter().enumerate() {
                let share = (coefficient / &self.radius) << usize::from(degree > 1);
                row[power] -= &share * &self.centre;
                row[power + 1] += share;
            }
            if degree > 1 {
                for (coefficient, earlier) in row.iter_mut().zip(&rows[degree - 2]) {
                    *coefficient -= earlier;
                }
            }
            rows.push(row);
        }
        Ok(rows)
    }

    /// The logarithm of the largest size in the interval, in units.
    fn bound_digits(&self) -> f64 {
        log10(&(IBig::from((&self.centre).unsigned_abs()) + &self.radius))
    }
}

impl Frame {
    pub fn around(points: &PointSet, control: &Control) -> Result<Self> {
        let interval = |axis| control.check().map(|()| Interval::around(axis));
        Ok(Self(points.axes.iter().map(interval).collect::<Result<_>>()?))
    }

    /// For each variable, its scaled value at each point.
    pub fn coordinates(&self, points: &PointSet, control: &Control) -> Result<Vec<Vec<f64>>> {
        let mut columns = Vec::new();
        for (interval, axis) in self.0.iter().zip(points.axes.iter()) {
            let mut values = Vec::new();
            for value in &axis.values {
                control.check()?;
                values.push(interval.radii(value.code(), &interval.centre));
            }
            columns.push(axis.levels.iter().map(|&level| values[level as usize]).collect());
        }
        Ok(columns)
    }

    /// A length along each variable, scaled as its values are.
    pub fn lengths(&self, lengths: &[Number]) -> Vec<f64> {
        let scaled = |(interval, length): (&Interval, _)| interval.radii(length, &IBig::ZERO);
        self.0.iter().zip(lengths).map(|pair| scaled(pair).min(LARGEST_LENGTH)).collect()
    }

    /// The monic polynomial for `lead` less a fit over the escalier, where each monomial stands for
    /// a product of Chebyshev polynomials.
    pub fn polynomial(
        &self,
        ring: &Ring,
        lead: &Monomial,
        escalier: &[Monomial],
        fit: &[f64],
        control: &Control,
    ) -> Result<Polynomial> {
        let fixed = |real: f64| {
            let whole = (real * (1u128 << PLACES) as f64).round();
            IBig::try_from(whole).expect("a fit is finite")
        };
        let mut terms = vec![(lead.clone(), fixed(1.0))];
        terms.extend(escalier.iter().cloned().zip(fit.iter().map(|&c| fixed(-c))));
        for (variable, interval) in self.0.iter().enumerate() {
            terms = in_powers(terms, variable, interval, control)?;
        }
        let (_, leading) = terms.iter().find(|(own, _)| own == lead).expect("the lead stays");

        // The logarithms of the lead's scale, on which T_a has the leading coefficient 2^(a-1), and of its unit.
        let mut scale_digits = 0.0;
        let mut lead_unit = 0;
        for (variable, degree) in lead.factors() {
            let interval = &self.0[variable];
            scale_digits += f64::from(degree) * (log10(&interval.radius) - LOG10_2) + LOG10_2;
            lead_unit += i64::from(degree) * interval.unit;
        }
        let mut rounded = vec![(lead.clone(), ring.field.embed(&Number::ONE)?)];
        for (monomial, coefficient) in terms.iter().filter(|(own, _)| own != lead) {
            control.check()?;
            let mut digits = KEPT_DIGITS - scale_digits;
            let mut unit = lead_unit;
            for (variable, degree) in monomial.factors() {
                digits += f64::from(degree) * self.0[variable].bound_digits();
                unit -= i64::from(degree) * self.0[variable].unit;
            }
            let places = digits.ceil() as i64;
            let shift = ten_to(places);
            let whole =
                nearest(coefficient * &*shift.numerator(), &(leading * &*shift.denominator()));
            let decimal = &Number::integer(whole) * &ten_to(unit - places);
            rounded.push((monomial.clone(), ring.field.embed(&decimal)?));
        }
        Ok(ring.sum(rounded))
    }
}

/// Rewrites the Chebyshev polynomials of one variable in its powers, up to a common positive factor.
fn in_powers(
    terms: Vec<(Monomial, IBig)>,
    variable: usize,
    interval: &Interval,
    control: &Control,
) -> Result<Vec<(Monomial, IBig)>> {
    let top = terms.iter().map(|(monomial, _)| monomial.exponent(variable)).fold(0, u32::max);
    if top == 0 {
        return Ok(terms);
    }
    let chebyshev = interval.chebyshev(top, control)?;
    let mut sums: FxHashMap<Monomial, IBig> = FxHashMap::default();
    for (monomial, coefficient) in terms {
        control.check()?;
        for (power, factor) in (0..).zip(&chebyshev[monomial.exponent(variable) as usize]) {
            *sums.entry(monomial.with(variable, power)).or_default() += &coefficient * factor;
        }
    }
    Ok(sums.into_iter().collect())
}
