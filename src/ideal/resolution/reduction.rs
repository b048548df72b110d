//! The coordinate ring R modulo a linear form that vanishes at no point.
//!
//! Such a form is no zero divisor. So the quotient has the Betti numbers of R over one variable less,
//! and its dimensions add up to n. It is the ring of the top degrees in the chart where the form is 1,
//! and the N of that chart is a basis.

use super::koszul::Action;
use crate::arith::{Arith, Scalar};
use crate::error::Result;
use crate::ideal::Stats;
use crate::ideal::methods::Method;
use crate::ideal::methods::top_forms::{Chart, Tops};
use crate::linalg::{Context, unit};
use crate::points::PointSet;
use crate::poly::{Monomial, TermOrder};
use crate::random::Random;

/// The linear forms that are tried before it is assumed that none avoids the points.
const FORMS_TRIED: usize = 64;

/// For all variables but one, the coordinates of the points in such a chart, if a form is found.
fn coordinates(points: &PointSet) -> Option<Vec<Vec<Scalar>>> {
    let field = &points.field;
    let size = field.size()?;
    let mut random = Random(1);
    (0..FORMS_TRIED).find_map(|_| {
        let form: Vec<_> =
            points.axes.iter().map(|_| Scalar::from_code(random.below(&size))).collect();
        let scale = |point: usize| {
            let terms =
                form.iter().zip(points.axes.iter()).map(|(c, axis)| field.mul(c, axis.at(point)));
            field.inv(&terms.fold(Scalar::ZERO, |sum, term| field.add(&sum, &term))).ok()
        };
        let scales: Vec<_> = (0..points.len()).map(scale).collect::<Option<_>>()?;
        let dropped = form.iter().position(|c| !c.is_zero()).expect("the form is not 0");
        let column = |variable: usize| {
            let scaled = |(point, scale)| field.mul(points.axes[variable].at(point), scale);
            scales.iter().enumerate().map(scaled).collect()
        };
        Some((0..form.len()).filter(|&variable| variable != dropped).map(column).collect())
    })
}

/// The action in each degree on the quotient, if the field is finite and a form is found.
pub fn actions<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
) -> Result<Option<Vec<Action<A::Elem>>>> {
    let Some(columns) = coordinates(points) else { return Ok(None) };
    let affine = PointSet::from_columns(&points.field, &columns)?;
    let affine = affine.with_multiplicities(&points.multiplicities(), cx.control)?;
    let order = &TermOrder::TDINLEX;
    let method = Method::choose(&affine, order, cx.control);
    let basis = method.run(cx, &affine, order, &mut Stats::start())?.basis;
    let chart = Chart::new(&basis.support.monomials, basis.rows);
    let mut tops = Tops::new(&chart, 1);
    let highest = chart.escalier.last().expect("there is a point").degree() as usize;
    let mut actions = Vec::new();
    for degree in 0..=highest {
        cx.control.report("reducing the coordinate ring", degree, highest)?;
        tops.advance(cx, degree + 1, &[], columns.len())?;
        let next = chart.top(degree + 1, 1);
        let class = |product: Monomial| match chart.places.get(&product) {
            Some(place) => unit(next.len(), place - next.start),
            None => tops.on(&product, &next),
        };
        let own = &chart.escalier[chart.top(degree, 1)];
        let times = |variable| own.iter().map(|monomial| class(monomial.times(variable))).collect();
        actions
            .push(Action { products: (0..columns.len()).map(times).collect(), width: next.len() });
    }
    Ok(Some(actions))
}
