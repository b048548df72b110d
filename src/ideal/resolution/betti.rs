//! Betti numbers, as the dimensions of the homology of a Koszul complex.
//!
//! The entry in row j and column i is the dimension of `wedge^i V (x) R_j`, less the ranks of the maps
//! that leave it and that reach it.
//!
//! Over an infinite field, the table is first found modulo a prime that keeps the Hilbert function. A
//! rank can only be higher than that of its image, and each rank that is higher takes one off the
//! entries at both ends of its map. So only a map between two entries that are not 0 needs its exact
//! rank, and most tables have none. If no such prime is among the first few, all ranks are exact.

use super::koszul::{Action, wedges};
use super::reduction;
use super::ring::CoordinateRing;
use crate::arith::{Arith, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::with_arith;
use crate::ideal::methods::projective::standard_monomials;
use crate::ideal::{Algorithm, Ideal, lift};
use crate::linalg::Context;
use crate::matrix::Matrix;
use crate::points::PointSet;
use crate::poly::{Monomial, Variables};

/// A row for each degree less the index, and a column for each index.
pub type Table = Vec<Vec<usize>>;

pub fn table(ideal: &Ideal, control: &Control) -> Result<Table> {
    let points = &ideal.points;
    if points.is_empty() {
        return Ok(vec![vec![0; points.dimension()]]);
    }
    let standard = standard_monomials(&ideal.basis, points.conditions(), control)?;
    // The standard variables are coordinates on the linear span of the points.
    let Some(linear) = standard.get(1) else {
        return with_linear_forms(vec![vec![1]], points.dimension() - 1);
    };
    if linear.len() == 2 {
        // On a line the ideal is principal, and its generator has degree n.
        let mut table = vec![vec![0; 2]; points.conditions()];
        table[0][0] = 1;
        table[points.conditions() - 1][1] = 1;
        return with_linear_forms(table, points.dimension() - 2);
    }
    let mut variables: Vec<_> = linear.iter().map(|variable| variable.reach() - 1).collect();
    variables.sort_unstable();
    let in_span = |points: &PointSet| PointSet {
        axes: variables.iter().map(|&variable| points.axes[variable].clone()).collect(),
        variables: Variables::standard(variables.len()),
        ..points.clone()
    };
    let renumbered = |monomial: &Monomial| {
        monomial
            .renumber(|variable| variables.binary_search(&variable).ok())
            .expect("its divisors are standard")
    };
    let standard: Vec<Vec<_>> =
        standard.iter().map(|degree| degree.iter().map(renumbered).collect()).collect();
    let image = image_with_leads(ideal, control)?;
    let first = in_span(image.as_ref().unwrap_or(points));
    let mut table = with_arith!(&first.field, control, |arith| {
        by_elimination(Context::new(arith, control), &first, &standard)?
    });
    if image.is_some() {
        correct(&mut table, &in_span(points), &first, &standard, control)?;
    }
    with_linear_forms(table, points.dimension() - variables.len())
}

/// The table in a larger space, where so many more linear forms vanish. Each form adds to the
/// resolution a copy of it, one column to the right.
fn with_linear_forms(mut table: Table, forms: usize) -> Result<Table> {
    let too_large = || {
        Error::TooLarge(format!(
            "a Betti number of these points has more than {} bits",
            usize::BITS - 1
        ))
    };
    for row in &mut table {
        for _ in 0..forms {
            row.push(0);
            for column in (1..row.len()).rev() {
                let sum = row[column] + row[column - 1];
                row[column] =
                    Some(sum).filter(|&sum| sum <= usize::MAX / 2).ok_or_else(too_large)?;
            }
        }
    }
    Ok(table)
}

/// Turns the table of an image of the points into their own.
fn correct(
    table: &mut Table,
    points: &PointSet,
    image: &PointSet,
    standard: &[Vec<Monomial>],
    control: &Control,
) -> Result<()> {
    for row in 1..table.len() {
        for column in 1..points.dimension() {
            if table[row - 1][column] > 0 && table[row][column - 1] > 0 {
                let monomials = &standard[row - 1];
                let gain = rank(points, monomials, column, control)?
                    - rank(image, monomials, column, control)?;
                table[row - 1][column] -= gain;
                table[row][column - 1] -= gain;
            }
        }
    }
    Ok(())
}

/// In characteristic 0, the first [image](lift::images) that keeps the leading monomials, if one does.
fn image_with_leads(ideal: &Ideal, control: &Control) -> Result<Option<PointSet>> {
    if !ideal.points.field.works_through_primes() {
        return Ok(None);
    }
    for image in lift::images(&ideal.points) {
        if Algorithm::Fastest
            .run(&image, ideal.order(), control)?
            .basis
            .leads()
            .eq(ideal.basis.leads())
        {
            return Ok(Some(image));
        }
    }
    Ok(None)
}

/// The exact rank of the map from an exterior `power` times the span of some monomials.
fn rank(
    points: &PointSet,
    monomials: &[Monomial],
    power: usize,
    control: &Control,
) -> Result<usize> {
    let (rows, width): (Vec<_>, _) = with_arith!(&points.field, control, |arith| {
        let cx = Context::new(arith, control);
        let (rows, width) = CoordinateRing::new(cx, points).action(monomials)?.map(cx, power)?;
        (rows.into_iter().map(Vector::from).collect(), width)
    });
    Matrix::from_rows(&points.field, rows, width).rank(control)
}

/// The table from ranks in the field of the points.
fn by_elimination<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    standard: &[Vec<Monomial>],
) -> Result<Table> {
    let ring = CoordinateRing::new(cx, points);
    let actions: Vec<Action<A::Elem>> = match reduction::actions(cx, points)? {
        Some(actions) => actions,
        None => standard.iter().map(|monomials| ring.action(monomials)).collect::<Result<_>>()?,
    };
    let columns = points.dimension();
    let quiet = cx.control.quiet();
    let mut table = Vec::new();
    // The ranks of the maps from the row before, by their exterior power.
    let mut arriving = vec![0; columns + 1];
    for (degree, action) in actions.iter().enumerate() {
        let variables = action.products.len();
        let size = action.products.first().map_or(1, Vec::len);
        let mut leaving = vec![0; columns + 1];
        for (power, rank) in leaving.iter_mut().enumerate().skip(1).take(variables) {
            cx.control.report(
                "ranks in the Koszul complex",
                degree * columns + power,
                actions.len() * columns,
            )?;
            let (rows, width) = action.map(cx, power)?;
            *rank = cx.with_control(&quiet).echelon(rows, width)?.rank();
        }
        let entry = |column: usize| {
            Ok(wedges(variables, column)? * size - leaving[column] - arriving[column + 1])
        };
        table.push((0..columns).map(entry).collect::<Result<_>>()?);
        arriving = leaving;
    }
    Ok(table)
}
