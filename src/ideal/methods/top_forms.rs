//! The top degrees of normal forms, from G alone. They are what is left of a form of projective space
//! modulo a power of the variable that is 1 in the chart.

use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::Context;
use crate::poly::{Monomial, Row, TermOrder};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// An affine G under tdinlex, as dense rows over its N.
pub struct Chart<'a, E> {
    pub escalier: &'a [Monomial],
    pub places: FxHashMap<&'a Monomial, usize>,
    pub corners: Vec<Monomial>,
    /// For each corner, minus its normal form.
    pub tails: FxHashMap<Monomial, Vec<E>>,
}

impl<'a, E: Entry> Chart<'a, E> {
    pub fn new(escalier: &'a [Monomial], rows: Vec<Row>) -> Self {
        let with_lead = |row: Row| (row.leading().clone(), row.padded(escalier.len()));
        Self {
            escalier,
            places: escalier.iter().zip(0..).collect(),
            corners: rows.iter().map(|row| row.leading().clone()).collect(),
            tails: rows.into_iter().map(with_lead).collect(),
        }
    }

    /// The places in N of the monomials of `count` degrees, up to `degree`.
    pub fn top(&self, degree: usize, count: usize) -> Range<usize> {
        let below = |bound: usize| self.escalier.partition_point(|m| (m.degree() as usize) < bound);
        below((degree + 1).saturating_sub(count))..below(degree + 1)
    }
}

/// The top degrees of the normal forms of the monomials just outside N, and of the candidates.
pub struct Tops<'a, E> {
    chart: &'a Chart<'a, E>,
    /// The number of degrees that are kept of each, from its own down.
    depth: usize,
    /// Each with the place in N of its first coefficient.
    known: FxHashMap<Monomial, (usize, Vec<E>)>,
}

impl<'a, E: Entry> Tops<'a, E> {
    pub fn new(chart: &'a Chart<'a, E>, depth: usize) -> Self {
        Self { chart, depth, known: FxHashMap::default() }
    }

    /// The coefficients of a normal form at some places, none of which is below those that are kept.
    pub fn on(&self, monomial: &Monomial, places: &Range<usize>) -> Vec<E> {
        let mut part = Vec::new();
        if !places.is_empty() {
            let (start, top) = &self.known[monomial];
            part.extend(top.iter().skip(places.start - start).cloned());
        }
        part.resize(places.len(), E::ZERO);
        part
    }

    /// Adds those of one more degree. Each is a corner, or a variable times one of the degree before.
    pub fn advance<A: Arith<Elem = E>>(
        &mut self,
        cx: Context<A>,
        degree: usize,
        candidates: &[Monomial],
        variables: usize,
    ) -> Result<()> {
        let chart = self.chart;
        let top = chart.top(degree, self.depth);
        if top.is_empty() {
            return Ok(());
        }
        self.known.retain(|monomial, _| monomial.degree() as usize + self.depth >= degree);
        let below =
            &chart.escalier[degree.checked_sub(1).map_or(0..0, |lower| chart.top(lower, 1))];
        let border =
            below.iter().flat_map(|inside| (0..variables).map(|variable| inside.times(variable)));
        let mut outside: Vec<_> = border.chain(candidates.iter().cloned()).collect();
        outside.retain(|monomial| {
            monomial.degree() as usize == degree && !chart.places.contains_key(monomial)
        });
        TermOrder::TDINLEX.sort(&mut outside);
        outside.dedup();
        for monomial in outside {
            cx.control.check()?;
            let mut sum = vec![E::ZERO; top.len()];
            if let Some(tail) = chart.tails.get(&monomial) {
                cx.arith.sub_scaled(&mut sum, &E::ONE, &tail[top.clone()]);
            } else {
                let known = |(variable, parent)| Some((variable, self.known.get(&parent)?));
                let (variable, (start, form)) =
                    monomial.parents().find_map(known).expect("a parent is outside");
                for (inside, coefficient) in chart.escalier[*start..].iter().zip(form) {
                    if coefficient.is_zero() {
                        continue;
                    }
                    let product = inside.times(variable);
                    if let Some(place) = chart.places.get(&product) {
                        let entry = &mut sum[place - top.start];
                        *entry = cx.arith.add(entry, coefficient);
                    } else {
                        let (start, form) = &self.known[&product];
                        cx.arith.sub_scaled(
                            &mut sum,
                            &cx.arith.neg(coefficient),
                            &form[top.start - start..],
                        );
                    }
                }
            }
            self.known.insert(monomial, (top.start, sum));
        }
        Ok(())
    }
}
