//! Projective points under `tdinlex`, from the affine methods.
//!
//! Let z be the last variable. The points where z is not 0 are an affine set, the *chart*. If they
//! are all the points, G is that of the chart, homogenised. The others are *at infinity*.
//!
//! A monomial outside the chart's N, less its normal form, vanishes on the chart. In each degree, an
//! elimination on the points at infinity finds the combinations of these that vanish there too. The
//! monomials that it leaves independent are standard: the *extras* of that degree. With multiplicities
//! up to m at infinity, z^m vanishes there, so only the top m degrees of a normal form matter.
//! Beyond the degrees of N, those are 0, and the members are those of the points at infinity alone.
//! Simple ones lie in a space of one dimension less.
//!
//! Throughout, a form of a known degree is written as its value at z = 1.

use super::top_forms::{Chart, Tops};
use super::{Method, Run, projective};
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::ideal::stats::Stats;
use crate::linalg::{Context, Matrix, view, view_mut, zeros};
use crate::points::{Axis, Conditions, PointSet, Powers, evaluate};
use crate::poly::{Family, Monomial, Placement, Ring, Row, Support, TermOrder, Variables};
use rustc_hash::FxHashSet;

const ORDER: &TermOrder = &TermOrder::TDINLEX;

/// The same points in the chart, if they all lie in it and the order is tdinlex.
pub fn affine_chart(points: &PointSet, order: &TermOrder, control: &Control) -> Option<PointSet> {
    if !points.projective || order != ORDER {
        return None;
    }
    let (last, others) = points.axes.split_last()?;
    let inverses: Vec<_> =
        last.values.iter().map(|value| points.field.inv(value).ok()).collect::<Option<_>>()?;
    let scaled = |axis: &Axis| {
        (0..points.len())
            .map(|point| points.field.mul(axis.at(point), &inverses[last.levels[point] as usize]))
            .collect()
    };
    let chart =
        PointSet::from_columns(&points.field, &others.iter().map(scaled).collect::<Vec<_>>())
            .ok()?;
    chart.with_multiplicities(&points.multiplicities(), control).ok()
}

/// Homogenises a tdinlex basis, whose escalier is increasing, by a new last variable.
pub fn homogenise(affine: Family, variables: &Variables) -> Family {
    let last = affine.ring.dimension();
    let mut support = Vec::new();
    let mut rows = affine.rows;
    let degree = |row: &Row| row.leading().degree();
    for members in rows.chunk_by_mut(|a, b| degree(a) == degree(b)) {
        let total = degree(&members[0]);
        let start = support.len();
        let lower =
            affine.support.monomials.iter().take_while(|monomial| monomial.degree() <= total);
        support
            .extend(lower.map(|monomial| monomial.with(last, (total - monomial.degree()) as u32)));
        for member in members {
            match &mut member.placement {
                Placement::From(first) => *first += start,
                Placement::At(positions) => {
                    for position in positions {
                        *position += start as u32;
                    }
                }
            }
        }
    }
    let ring = Ring { variables: variables.clone(), ..affine.ring };
    Family { support: Support::new(support, &ring.order), ring, rows }
}

/// The members of G in one degree, before they are made to vanish on the chart.
struct Members<E> {
    degree: usize,
    /// Increasing.
    extras: Vec<Monomial>,
    /// Increasing.
    leads: Vec<Monomial>,
    /// For each lead, the coefficient of each extra.
    tails: Matrix<E>,
}

/// G, over the standard monomials of the degrees that have members.
pub fn basis<A: Arith>(cx: Context<A>, points: &PointSet) -> Result<Family> {
    let last = points.dimension() - 1;
    let (far, near): (Vec<_>, Vec<_>) =
        (0..points.len()).partition(|&point| points.axes[last].at(point).is_zero());
    let Some(affine) = affine_chart(&points.select(&near), ORDER, cx.control) else {
        return projective::basis(cx, points, ORDER);
    };
    let mut run =
        Method::choose(&affine, ORDER, cx.control).run(cx, &affine, ORDER, &mut Stats::start())?;
    cx.control.reserve(
        cx.bytes(3.0 * run.basis.rows.len() as f64 * affine.conditions() as f64),
        || "this homogeneous basis".into(),
    )?;
    let chart = Chart::new(&run.basis.support.monomials, std::mem::take(&mut run.basis.rows));
    let far = points.select(&far);
    let depth = far.multiplicities().into_iter().fold(0, u32::max) as usize;
    let highest = chart.escalier.last().map_or(0, Monomial::degree) as usize + depth + 1;
    let mut degrees = by_elimination(cx, &chart, &far, depth, highest)?;
    if !far.is_empty() {
        degrees.extend(of_infinity(cx, &far, highest)?);
    }
    let remainders = remainders(cx, &affine, &run, &chart, &degrees)?;

    let mut support = Vec::new();
    let mut rows = Vec::new();
    for (members, remainders) in degrees.into_iter().zip(remainders) {
        let Members { degree, extras, leads, tails } = members;
        let homogeneous =
            |monomial: &Monomial| monomial.with(last, (degree as u64 - monomial.degree()) as u32);
        let within = chart.top(degree, 0).end;
        let standard = [&chart.escalier[..within], &extras].concat();
        let increasing = ORDER.increasing(&standard);
        for ((lead, tail), mut remainder) in leads.iter().zip(tails).zip(remainders) {
            cx.control.check()?;
            remainder.truncate(within);
            remainder.extend(tail);
            let count = increasing
                .partition_point(|&at| ORDER.compare(&standard[at as usize], lead).is_lt());
            let coefficients: Vec<_> =
                increasing[..count].iter().map(|&at| remainder[at as usize].clone()).collect();
            let placement = Placement::From(support.len());
            rows.push(Row { placement, ..Row::dense(Some(homogeneous(lead)), coefficients) });
        }
        support.extend(increasing.iter().map(|&at| homogeneous(&standard[at as usize])));
    }
    Ok(Family { ring: points.ring(ORDER), support: Support::new(support, ORDER), rows })
}

/// The members up to the degree `highest`. The points `far` have multiplicities up to `depth`.
fn by_elimination<A: Arith>(
    cx: Context<A>,
    chart: &Chart<A::Elem>,
    far: &PointSet,
    depth: usize,
    highest: usize,
) -> Result<Vec<Members<A::Elem>>> {
    let last = far.dimension() - 1;
    let conditions = Conditions::of(far);
    let mut powers = Powers::new(cx.arith, &conditions);
    let quiet = cx.control.quiet();
    let mut tops = Tops::new(chart, depth);
    let mut all = Vec::new();
    let mut extras: Vec<Monomial> = Vec::new();
    let mut corners = &chart.corners[..];
    for degree in corners[0].degree() as usize..=highest {
        cx.control.report("adding the points at infinity", degree, highest)?;
        let own = corners.partition_point(|corner| corner.degree() as usize == degree);
        let own = corners.split_off(..own).expect("it is a part");
        let mut candidates = multiples(chart, &extras, degree, last);
        candidates.extend(own.iter().cloned());
        ORDER.sort(&mut candidates);
        candidates.dedup();
        tops.advance(cx, degree, &candidates, last)?;

        let mut at_infinity = |monomial: &Monomial| {
            powers.of(&monomial.with(last, (degree as u64 - monomial.degree()) as u32)).to_vec()
        };
        let top = chart.top(degree, depth);
        let of_top: Matrix<_> = chart.escalier[top.clone()].iter().map(&mut at_infinity).collect();
        let mut vectors: Matrix<_> = candidates.iter().map(at_infinity).collect();
        let forms: Matrix<_> =
            candidates.iter().map(|candidate| tops.on(candidate, &top)).collect();
        let width = conditions.len();
        cx.sub_product(
            &mut view_mut(&mut vectors, 0..width),
            &view(&forms, 0..top.len()),
            &view(&of_top, 0..width),
        )?;
        let relations = cx.with_control(&quiet).relations(vectors, width)?;

        extras = relations.independent.iter().map(|&at| candidates[at].clone()).collect();
        let mut members =
            Members { degree, extras: extras.clone(), leads: Vec::new(), tails: Vec::new() };
        for mut relation in relations.dependent {
            cx.arith.negate(&mut relation.combination);
            relation.combination.resize(extras.len(), A::Elem::ZERO);
            members.leads.push(candidates[relation.vector].clone());
            members.tails.push(relation.combination);
        }
        if !members.leads.is_empty() {
            all.push(members);
        }
    }
    Ok(all)
}

/// The multiples of the extras of the degree before, by z or another variable, whose other parents
/// are standard too.
fn multiples<E>(
    chart: &Chart<E>,
    extras: &[Monomial],
    degree: usize,
    variables: usize,
) -> Vec<Monomial> {
    let set: FxHashSet<_> = extras.iter().collect();
    let stands = |monomial: &Monomial| {
        let is_standard =
            |parent: &Monomial| set.contains(parent) || chart.places.contains_key(parent);
        let has_z = (monomial.degree() as usize) < degree;
        (!has_z || set.contains(monomial))
            && monomial.parents().all(|(_, parent)| is_standard(&parent))
    };
    let by_others =
        extras.iter().flat_map(|extra| (0..variables).map(|variable| extra.times(variable)));
    extras.iter().cloned().chain(by_others).filter(stands).collect()
}

/// The members above the degree `highest`, which are those of the points at infinity.
fn of_infinity<A: Arith>(
    cx: Context<A>,
    far: &PointSet,
    highest: usize,
) -> Result<Vec<Members<A::Elem>>> {
    let last = far.dimension() - 1;
    let own = if far.derivatives.is_some() {
        projective::basis(cx, far, ORDER)?
    } else {
        let axes = far.axes[..last].into();
        basis(cx, &PointSet { axes, variables: Variables::standard(last), ..far.clone() })?
    };
    let affine = |monomial: &Monomial| monomial.with(last, 0);
    let mut all = Vec::new();
    for rows in own.rows.chunk_by(|a, b| a.leading().degree() == b.leading().degree()) {
        let degree = rows[0].leading().degree() as usize;
        if degree <= highest {
            continue;
        }
        let count = rows.iter().map(|row| row.coefficients.len()).fold(0, usize::max);
        let extras =
            (0..count).map(|index| affine(&own.support.monomials[rows[0].position(index)]));
        let padded = |row: &Row| {
            let mut tail = row.coefficients.typed::<A::Elem>().into_owned();
            tail.resize(count, A::Elem::ZERO);
            tail
        };
        all.push(Members {
            degree,
            extras: extras.collect(),
            leads: rows.iter().map(|row| affine(row.leading())).collect(),
            tails: rows.iter().map(padded).collect(),
        });
    }
    Ok(all)
}

/// For each member, minus its normal form on the chart. That of a corner is in G, and the other terms
/// are evaluated and interpolated.
fn remainders<A: Arith>(
    cx: Context<A>,
    affine: &PointSet,
    run: &Run,
    chart: &Chart<A::Elem>,
    degrees: &[Members<A::Elem>],
) -> Result<Vec<Matrix<A::Elem>>> {
    let count = chart.escalier.len();
    let mut all = Vec::new();
    // The members that have other terms than corners, and the values of those terms.
    let mut open = Vec::new();
    let mut values = Vec::new();
    for Members { extras, leads, tails, .. } in degrees {
        let (corners, others): (Vec<_>, Vec<_>) =
            (0..extras.len()).partition(|&at| chart.tails.contains_key(&extras[at]));
        let of_lead =
            |lead| chart.tails.get(lead).cloned().unwrap_or_else(|| vec![A::Elem::ZERO; count]);
        let mut sums: Matrix<_> = leads.iter().map(of_lead).collect();
        let negated =
            |tail: &Vec<A::Elem>| corners.iter().map(|&at| cx.arith.neg(&tail[at])).collect();
        let factors: Matrix<_> = tails.iter().map(negated).collect();
        let forms: Vec<_> = corners.iter().map(|&at| &chart.tails[&extras[at]][..]).collect();
        cx.sub_product(
            &mut view_mut(&mut sums, 0..count),
            &view(&factors, 0..forms.len()),
            &forms,
        )?;

        let has_own = |member: usize| !chart.tails.contains_key(&leads[member]);
        let has_others = |&member: &usize| {
            has_own(member) || others.iter().any(|&at| !tails[member][at].is_zero())
        };
        let members: Vec<_> = (0..leads.len()).filter(has_others).collect();
        if !members.is_empty() && count > 0 {
            let mut monomials: Vec<_> = others.iter().map(|&at| extras[at].clone()).collect();
            monomials.extend(members.iter().map(|&member| leads[member].clone()));
            let mut rows = zeros(members.len(), monomials.len());
            for (index, (row, &member)) in rows.iter_mut().zip(&members).enumerate() {
                for (entry, &at) in row.iter_mut().zip(&others) {
                    *entry = tails[member][at].clone();
                }
                if has_own(member) {
                    row[others.len() + index] = A::Elem::ONE;
                }
            }
            values.append(&mut evaluate(cx, affine, &monomials, &rows)?);
            open.extend(members.into_iter().map(|member| (all.len(), member)));
        }
        all.push(sums);
    }
    if !open.is_empty() {
        let forms = run.method.interpolate(
            cx,
            run.solved.as_ref(),
            affine,
            ORDER,
            Some(&run.basis.support),
            values,
        )?;
        for ((degree, member), form) in open.into_iter().zip(&forms.rows) {
            cx.arith.sub_scaled(&mut all[degree][member], &A::Elem::ONE, &form.padded(count));
        }
    }
    Ok(all)
}
