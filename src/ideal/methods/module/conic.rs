//! Points on a conic whose leading monomial is x*y, under a graded order.
//!
//! Their escalier is two long arms, the powers of x and of y, so it has no few positions. But after a
//! shift to X and Y the conic is `X*Y = a*Y^2 + c`, and the polynomials modulo it are a module with
//! the two positions 1 and Y over K[t]. Here t is X, or `X + Y` if a is 0.
//!
//! Modulo the conic, `t^k` has the leading monomial `X^k`, and `t^k * Y` has `Y^(k + 1)`. These compare
//! as `x^k` and `x^k * y` do. So a basis of the module gives the other two members of G, and Horner's
//! rule writes them on the arms: multiplying by t is a shift and a sum.

use super::{Leads, Wanted, stepwise};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Echelon, Outcome};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::{Family, Monomial, Row, Support, TermOrder};
use crate::random::Random;
use crate::sorting;
use crate::univariate::with_root;

/// A conic through most points is looked for in so many samples, of one point more than fix it.
const SAMPLES: usize = 16;
const SAMPLE_SIZE: usize = 5;

/// A polynomial on the two arms. The constant term is with the powers of Y.
#[derive(Clone)]
struct Arms<E> {
    x: Vec<E>,
    y: Vec<E>,
}

/// `X*Y = a*Y^2 + c`, where X and Y are x and y less the `centre`.
struct Conic<E> {
    /// Its coefficients of 1, y, x and y^2 when it is solved for x*y.
    relation: Vec<E>,
    centre: [E; 2],
    a: E,
    c: E,
}

impl<E: Entry> Conic<E> {
    fn through<A: Arith<Elem = E>>(
        cx: Context<A>,
        conditions: &Conditions<E>,
    ) -> Result<Option<Self>> {
        let arith = cx.arith;
        let mut powers = Powers::new(arith, conditions);
        let cells = [(0, 0), (0, 1), (1, 0), (0, 2), (1, 1)];
        let vectors =
            cells.iter().map(|&(i, j)| powers.of(&Monomial::planar(i, j)).to_vec()).collect();
        let mut echelon = Echelon::new(conditions.len());
        let mut relations = Vec::new();
        echelon.absorb(cx, vectors, &mut |row: usize, outcome| {
            if let Outcome::Dependent(relation) = outcome
                && cells[row] == (1, 1)
            {
                relations.push(relation);
            }
        })?;
        echelon.over_originals(cx, &mut relations)?;
        let Some(relation) = relations.pop() else { return Ok(None) };
        let [constant, of_y, of_x, a] = &relation[..] else { return Ok(None) };
        // (x - u) * (y - v) = a * (y - v)^2 + c has v for x, and u - 2av for y.
        let v = of_x.clone();
        let av = arith.mul(a, &v);
        let u = arith.add(of_y, &arith.add(&av, &av));
        let c = arith.add(constant, &arith.mul(&v, &arith.add(of_y, &av)));
        Ok(Some(Self { centre: [u, v], a: a.clone(), c, relation }))
    }

    /// The polynomial with these coefficients of `t^k` and of `t^k * Y`.
    fn on_arms<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        [of_one, of_y]: [&[E]; 2],
    ) -> Result<Arms<E>> {
        let arith = cx.arith;
        let minus_c = arith.neg(&self.c);
        let mut sum = Arms { x: vec![E::ZERO; 2], y: vec![E::ZERO; 2] };
        for power in (0..of_one.len().max(of_y.len())).rev() {
            cx.control.check()?;
            // X * X^i = X^(i + 1), and X * Y^j = a * Y^(j + 1) + c * Y^(j - 1) from j = 1 on.
            let mut next = Arms {
                x: [&[E::ZERO, sum.y[0].clone()], &sum.x[1..]].concat(),
                y: [&[E::ZERO], &sum.y[..]].concat(),
            };
            if self.a.is_zero() {
                // Y adds Y * Y^j = Y^(j + 1), and Y * X^i = c * X^(i - 1) from i = 1 on.
                arith.sub_scaled(&mut next.x[1..], &minus_c, &sum.x[2..]);
                arith.sub_scaled(&mut next.y, &minus_c, &sum.x[1..2]);
            } else {
                next.y[1] = E::ZERO;
                arith.scale(&mut next.y, &self.a);
            }
            arith.sub_scaled(&mut next.y, &minus_c, &sum.y[1..]);
            for (entry, coefficients) in next.y.iter_mut().zip([of_one, of_y]) {
                if let Some(coefficient) = coefficients.get(power) {
                    *entry = arith.add(entry, coefficient);
                }
            }
            sum = next;
        }
        Ok(sum)
    }

    /// The same polynomial in x and y.
    fn shifted_back<A: Arith<Elem = E>>(&self, cx: Context<A>, arms: &Arms<E>) -> Result<Arms<E>> {
        let shifted = |arm: &[E], by: &E| {
            if by.is_zero() {
                return Ok(arm.to_vec());
            }
            let mut sum = Vec::new();
            for coefficient in arm.iter().rev() {
                cx.control.check()?;
                sum = with_root(cx.arith, &sum, by);
                sum[0] = cx.arith.add(&sum[0], coefficient);
            }
            Ok::<_, crate::Error>(sum)
        };
        let x = shifted(&arms.x, &self.centre[0])?;
        let mut y = shifted(&arms.y, &self.centre[1])?;
        y[0] = cx.arith.add(&y[0], &x[0]);
        Ok(Arms { x, y })
    }
}

/// The points on a conic of this kind and those off it, if samples show one through half of them or more.
pub fn split_by_conic<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
) -> Result<Option<[Vec<usize>; 2]>> {
    let arith = cx.arith;
    let mut random = Random(1);
    for _ in 0..SAMPLES {
        let sample = [(); SAMPLE_SIZE].map(|()| (random.word() % points.len() as u64) as usize);
        let Some(conic) = Conic::through(cx, &Conditions::at(points, sample.into_iter()))? else {
            continue;
        };
        let [constant, of_y, of_x, a] = &conic.relation[..] else { unreachable!("it has four") };
        let is_on = |&point: &usize| {
            let [x, y] =
                [0, 1].map(|variable| A::Elem::from_scalar(points.axes[variable].at(point)));
            let in_y = arith.add(constant, &arith.mul(&y, &arith.add(of_y, &arith.mul(a, &y))));
            arith.mul(&x, &arith.sub(&y, of_x)) == in_y
        };
        let (on, off): (Vec<_>, Vec<_>) = (0..points.len()).partition(is_on);
        if off.len() <= on.len() {
            return Ok(Some([on, off]));
        }
    }
    Ok(None)
}

/// Whether the terms from some powers of X and Y on are all 0.
fn ends_before<E: Entry>(arms: &Arms<E>, [x, y]: [usize; 2]) -> bool {
    arms.x.iter().skip(x).chain(arms.y.iter().skip(y)).all(Entry::is_zero)
}

/// G or the interpolants over the increasing N, for simple points of the plane. `None` if they are
/// on no such conic, or their arms are too uneven.
pub fn on_conic<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    wanted: Wanted<A::Elem>,
) -> Result<Option<Family>> {
    let arith = cx.arith;
    let conditions = Conditions::of(points);
    let Some(conic) = Conic::through(cx, &conditions)? else { return Ok(None) };
    let [mut nodes, ys] = [0, 1].map(|variable| {
        let centred = |value| arith.sub(value, &conic.centre[variable]);
        conditions.coordinates[variable].iter().map(centred).collect::<Vec<_>>()
    });
    if conic.a.is_zero() {
        arith.add_each(&mut nodes, &ys);
    }
    let positions = [Monomial::ONE, Monomial::planar(0, 1)];
    let mut leads = Leads::new(order, 0, &positions);
    let residuals = [&[conditions.one, ys], wanted.passengers()].concat();
    let Some(rows) = stepwise::solve(cx, &mut leads, &nodes, residuals)? else { return Ok(None) };

    // The corners are x^width, y^height and x*y.
    let width = leads.heights[0];
    let height = leads.heights[1] + 1;
    assert_eq!(width + height - 1, points.len(), "1 and Y tell the points apart");
    let mut cells: Vec<_> = leads.cells().collect();
    sorting::sort_by_key(&mut cells, |&(position, power)| (power + position, position == 0));
    let chosen: Vec<_> = (0..rows.len()).collect();
    let Some(tails) = rows.reduced(cx, &leads, &cells, &chosen)? else { return Ok(None) };
    let mut polynomials = Vec::new();
    for (row, tail) in tails.into_iter().enumerate() {
        let mut parts = [Vec::new(), Vec::new()];
        for (&(position, _), coefficient) in cells.iter().zip(tail) {
            parts[position].push(coefficient);
        }
        if let Some(part) = parts.get_mut(row) {
            part.push(A::Elem::ONE);
        }
        let mut arms = conic.on_arms(cx, [&parts[0], &parts[1]])?;
        arms.x.resize(arms.x.len().max(width + 1), A::Elem::ZERO);
        arms.y.resize(arms.y.len().max(height + 1), A::Elem::ZERO);
        polynomials.push(arms);
    }

    // A power of t may have brought in y^height. Any other term outside N is left to another method.
    let mut of_y = polynomials.remove(1);
    if !ends_before(&of_y, [width, height + 1]) {
        return Ok(None);
    }
    let scale = arith.inv(&of_y.y[height]);
    arith.scale(&mut of_y.x, &scale);
    arith.scale(&mut of_y.y, &scale);
    for (index, arms) in polynomials.iter_mut().enumerate() {
        let factor = arms.y[height].clone();
        arith.sub_scaled(&mut arms.x, &factor, &of_y.x);
        arith.sub_scaled(&mut arms.y, &factor, &of_y.y);
        if !ends_before(arms, [width + usize::from(index == 0), height]) {
            return Ok(None);
        }
    }

    let arm_cell = |&(position, power): &(usize, usize)| {
        if position == 0 { (power, 0) } else { (0, power + 1) }
    };
    let cells: Vec<_> = cells.iter().map(arm_cell).collect();
    let escalier: Vec<_> = cells.iter().map(|&(i, j)| Monomial::planar(i, j)).collect();
    let over_escalier = |arms: &Arms<A::Elem>| -> Result<Vec<A::Elem>> {
        let Arms { x, y } = conic.shifted_back(cx, arms)?;
        Ok(cells.iter().map(|&(i, j)| if i > 0 { x[i].clone() } else { y[j].clone() }).collect())
    };
    let mut rows = Vec::new();
    if let Wanted::Basis = wanted {
        let mut own = conic.relation.clone();
        arith.negate(&mut own);
        for (lead, mut tail) in [
            ((1, 1), own),
            ((width, 0), over_escalier(&polynomials[0])?),
            ((0, height), over_escalier(&of_y)?),
        ] {
            let lead = Monomial::planar(lead.0, lead.1);
            tail.truncate(escalier.partition_point(|other| order.compare(other, &lead).is_lt()));
            rows.push(Row::dense(Some(lead), tail));
        }
        sorting::sort_by(&mut rows, |a, b| order.compare(a.leading(), b.leading()));
    } else {
        for arms in &polynomials[1..] {
            let mut coefficients = over_escalier(arms)?;
            arith.negate(&mut coefficients);
            rows.push(Row::dense(None, coefficients));
        }
    }
    Ok(Some(Family { ring: points.ring(order), support: Support::new(escalier, order), rows }))
}
