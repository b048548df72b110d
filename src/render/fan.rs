//! A fan as shapes in the plane, for the terminal, SVG and LaTeX alike.
//!
//! The weights of two variables fill a quarter of a disc. Those of three, scaled to the sum 1, fill a
//! triangle. Either fits the unit square, with y upward.

use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::ideal::Ideal;
use crate::poly::{Monomial, OrderKind, Ring};
use crate::sorting;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// The height of a triangle whose sides are 1.
const TRIANGLE_HEIGHT: f64 = 0.866;
/// The straight pieces that stand for the whole arc.
const ARC_PIECES: f64 = 24.0;
/// How far from the origin the number of a sector stands.
const SECTOR_LABEL: f64 = 0.82;

pub type Place = [f64; 2];

pub struct Cone {
    pub result: Arc<Ideal>,
    /// The vertices of its polygon, in turn.
    pub outline: Vec<Place>,
    /// Where its number stands, and how far that is from the nearest side.
    pub centre: Place,
    pub room: f64,
    /// The staircase: for each power of y and then of x, the monomials of N that have both.
    pub heights: Vec<Vec<usize>>,
}

pub struct FanMap {
    pub cones: Vec<Cone>,
    /// Each variable, and the place where it has all the weight.
    pub poles: Vec<(String, Place)>,
    pub height: f64,
}

/// Refuses a fan that cannot be drawn.
pub fn require_drawable(cones: &[Arc<Ideal>]) -> Outcome<()> {
    match cones[0].ring().dimension() {
        2 | 3 => Ok(()),
        dimension => Err(Fault::invalid(format!(
            "a fan is drawn in two or three variables, not in {dimension}"
        ))
        .help("the list itself shows each cone's weights and leading monomials")),
    }
}

/// The leading monomials of a result, as a list without its brackets.
pub fn leads(result: &Ideal) -> String {
    listed(result.basis.leads(), result.ring())
}

/// The weights of a result's order, or else its name.
pub fn weights(result: &Ideal) -> String {
    match &result.order().0 {
        OrderKind::Weights(weights) => format!("{weights:?}"),
        _ => result.order().to_string(),
    }
}

/// Monomials as a list without its brackets.
pub fn listed<'a>(monomials: impl IntoIterator<Item = &'a Monomial>, ring: &Ring) -> String {
    let text = |monomial: &Monomial| monomial.text(&ring.variables);
    monomials.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

impl FanMap {
    pub fn of(results: &[Arc<Ideal>], control: &Control) -> Outcome<Self> {
        require_drawable(results)?;
        let ring = results[0].ring();
        let is_planar = ring.dimension() == 2;
        let mut cones = Vec::new();
        for result in results {
            control.check()?;
            let rays = result.cone_rays(control)?;
            let (outline, centre) = if is_planar { sector(&rays) } else { polygon(&rays) };
            let room = sides(&outline).map(|side| distance(centre, side)).fold(1.0, f64::min);
            let heights = heights(result.listed_escalier()?);
            cones.push(Cone { result: result.clone(), outline, centre, room, heights });
        }
        let (places, height) = if is_planar {
            (vec![[1.0, 0.0], [0.0, 1.0]], 1.0)
        } else {
            (vec![[0.0, 0.0], [1.0, 0.0], [0.5, TRIANGLE_HEIGHT]], TRIANGLE_HEIGHT)
        };
        Ok(Self { cones, poles: ring.names().into_iter().zip(places).collect(), height })
    }

    /// The sides of all the cones, each once.
    pub fn walls(&self) -> Vec<[Place; 2]> {
        let mut walls: Vec<_> = self.cones.iter().flat_map(|cone| sides(&cone.outline)).collect();
        for wall in &mut walls {
            sorting::sort_by_key(wall, |place| place.map(f64::to_bits));
        }
        sorting::sort_by_key(&mut walls, |wall| wall.map(|place| place.map(f64::to_bits)));
        walls.dedup();
        walls
    }
}

fn sides(outline: &[Place]) -> impl Iterator<Item = [Place; 2]> {
    (0..outline.len()).map(|at| [outline[at], outline[(at + 1) % outline.len()]])
}

/// From a place to the line of a side.
fn distance([x, y]: Place, [[x0, y0], [x1, y1]]: [Place; 2]) -> f64 {
    ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)).abs() / (x1 - x0).hypot(y1 - y0)
}

fn sector(rays: &[Vec<i64>]) -> (Vec<Place>, Place) {
    let [from, to] = [0, 1].map(|at| (rays[at][1] as f64).atan2(rays[at][0] as f64));
    let at = |angle: f64, radius: f64| [radius * angle.cos(), radius * angle.sin()];
    let pieces = ((to - from).abs() / FRAC_PI_2 * ARC_PIECES).ceil();
    let mut outline = vec![[0.0, 0.0]];
    for piece in 0..pieces as usize {
        outline.push(at(from + (to - from) * piece as f64 / pieces, 1.0));
    }
    outline.push(at(to, 1.0));
    (outline, at((from + to) / 2.0, SECTOR_LABEL))
}

fn polygon(rays: &[Vec<i64>]) -> (Vec<Place>, Place) {
    let place = |ray: &Vec<i64>| {
        let [x, y, z] = [0, 1, 2].map(|variable| ray[variable] as f64);
        [(y + z / 2.0) / (x + y + z), TRIANGLE_HEIGHT * z / (x + y + z)]
    };
    let mut outline: Vec<_> = rays.iter().map(place).collect();
    let mean = |axis: usize| outline.iter().map(|at| at[axis]).sum::<f64>() / rays.len() as f64;
    let centre = [mean(0), mean(1)];
    let angle = |[x, y]: &Place| (y - centre[1]).atan2(x - centre[0]);
    sorting::sort_by(&mut outline, |a, b| angle(a).total_cmp(&angle(b)));
    (outline, centre)
}

fn heights(escalier: &[Monomial]) -> Vec<Vec<usize>> {
    let mut rows: Vec<Vec<usize>> = Vec::new();
    for (i, j) in escalier.iter().map(Monomial::cell) {
        rows.resize(rows.len().max(j + 1), Vec::new());
        let row = &mut rows[j];
        row.resize(row.len().max(i + 1), 0);
        row[i] += 1;
    }
    rows
}
