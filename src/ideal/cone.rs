//! The cone of the weights that give one reduced basis, by the double description method.
//!
//! Each term of a member of G says that the leading monomial weighs at least as much. The cone starts
//! as the positive orthant, with the unit vectors as its rays, and is cut by one such inequality after
//! another. A cut drops the rays outside, and adds one on each edge that crosses it. All is in integers.
//!
//! For `x - y^2`, the inequality `w_x >= 2 w_y` drops (0, 1) and adds (2, 1).

use super::Ideal;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::Family;
use crate::sorting;
use num_integer::Integer;
use smallvec::SmallVec;

/// A vector of weights, or the normal of an inequality.
pub type Weights = SmallVec<[i64; 8]>;

/// No entry of a ray or a normal passes this, so a dot product of a million terms fits 128 bits.
const LARGEST: i128 = 1 << 50;
/// The scales at which weights are rounded grow by one part in so many.
const SCALE_GROWTH: i64 = 16;

/// A set of inequalities, by their positions.
#[derive(Clone, Default)]
struct Walls(SmallVec<[u64; 2]>);

impl Walls {
    fn insert(&mut self, wall: usize) {
        self.0.resize(self.0.len().max(wall / 64 + 1), 0);
        self.0[wall / 64] |= 1 << (wall % 64);
    }

    fn contains(&self, wall: usize) -> bool {
        self.0.get(wall / 64).is_some_and(|word| word >> (wall % 64) & 1 == 1)
    }

    fn common(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn is_within(&self, other: &Self) -> bool {
        self.common(other).len() == self.len()
    }
}

struct Ray {
    direction: Weights,
    /// The inequalities that it meets with equality.
    walls: Walls,
}

/// A side of a cone that has another cone beyond it.
pub struct Facet {
    /// The sum of its rays. Both cones that have the facet give the same.
    pub centre: Weights,
    /// It points into the cone.
    pub normal: Weights,
}

pub struct Cone {
    dimension: usize,
    /// The inequalities that have cut. The orthant's come before them, and are not listed.
    normals: Vec<Weights>,
    rays: Vec<Ray>,
}

fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

pub fn too_large() -> Error {
    Error::TooLarge("the weights of this fan are too large".into())
}

/// The shortest integer vector in a direction.
fn primitive(direction: impl Iterator<Item = i128>) -> Result<Weights> {
    let direction: SmallVec<[i128; 8]> = direction.collect();
    let divisor = direction.iter().fold(0, |divisor: i128, entry| divisor.gcd(entry));
    let shorten = |entry: i128| {
        Some(entry / divisor).filter(|entry| entry.abs() <= LARGEST).ok_or_else(too_large)
    };
    direction.into_iter().map(|entry| Ok(shorten(entry)? as i64)).collect()
}

impl Cone {
    /// The weights that are not negative and pick the leading monomials of a reduced basis.
    pub fn of(basis: &Family, dimension: usize, control: &Control) -> Result<Self> {
        let mut cone = Self { dimension, normals: Vec::new(), rays: Vec::new() };
        cone.reserve(dimension, control)?;
        for variable in 0..dimension {
            let mut walls = Walls::default();
            for other in (0..dimension).filter(|&other| other != variable) {
                walls.insert(other);
            }
            let direction = (0..dimension).map(|other| i64::from(other == variable)).collect();
            cone.rays.push(Ray { direction, walls });
        }
        let mut normal = Weights::new();
        for row in &basis.rows {
            control.check()?;
            // Large terms tend to cut deepest, which spares the cuts of the others.
            for index in row.coefficients.nonzero().into_iter().rev() {
                normal.clear();
                normal.resize(dimension, 0);
                for (variable, exponent) in row.leading().factors() {
                    normal[variable] += i64::from(exponent);
                }
                for (variable, exponent) in basis.support.monomials[row.position(index)].factors() {
                    normal[variable] -= i64::from(exponent);
                }
                if cone.rays.iter().any(|ray| dot(&ray.direction, &normal) < 0) {
                    cone.cut(&normal, control)?;
                }
            }
        }
        Ok(cone)
    }

    fn reserve(&self, rays: usize, control: &Control) -> Result<()> {
        let bytes = rays as f64 * (size_of::<Ray>() + size_of::<i64>() * self.dimension) as f64;
        control.reserve(bytes, || format!("a cone with {rays} rays"))
    }

    fn cut(&mut self, normal: &[i64], control: &Control) -> Result<()> {
        let wall = self.dimension + self.normals.len();
        let sides: Vec<_> = self.rays.iter().map(|ray| dot(&ray.direction, normal)).collect();
        let positions = 0..self.rays.len();
        let mut added = Vec::new();
        for outside in positions.clone().filter(|&ray| sides[ray] < 0) {
            control.check()?;
            self.reserve(self.rays.len() + added.len(), control)?;
            for inside in positions.clone().filter(|&ray| sides[ray] > 0) {
                // Two rays span an edge if no third one is on all their common walls.
                let mut walls = self.rays[inside].walls.common(&self.rays[outside].walls);
                let is_third = |ray: usize| {
                    ray != inside && ray != outside && walls.is_within(&self.rays[ray].walls)
                };
                if walls.len() + 2 < self.dimension || positions.clone().any(is_third) {
                    continue;
                }
                if sides[inside].max(-sides[outside]) > LARGEST {
                    return Err(too_large());
                }
                let pairs = self.rays[inside].direction.iter().zip(&self.rays[outside].direction);
                let crossing = pairs
                    .map(|(&a, &b)| sides[inside] * i128::from(b) - sides[outside] * i128::from(a));
                walls.insert(wall);
                added.push(Ray { direction: primitive(crossing)?, walls });
            }
        }
        for (mut ray, side) in std::mem::take(&mut self.rays).into_iter().zip(sides) {
            if side == 0 {
                ray.walls.insert(wall);
            }
            if side >= 0 {
                self.rays.push(ray);
            }
        }
        self.rays.append(&mut added);
        self.normals.push(normal.into());
        Ok(())
    }

    /// The shortest integer vector on each ray, sorted.
    pub fn rays(&self) -> Vec<Vec<i64>> {
        let mut rays: Vec<_> = self.rays.iter().map(|ray| ray.direction.to_vec()).collect();
        sorting::sort(&mut rays);
        rays
    }

    fn sum<'a>(&self, rays: impl Iterator<Item = &'a Ray> + Clone) -> Result<Weights> {
        primitive(
            (0..self.dimension)
                .map(|variable| rays.clone().map(|ray| i128::from(ray.direction[variable])).sum()),
        )
    }

    /// The facets that are not on the boundary of the orthant.
    pub fn inner_facets(&self) -> Result<Vec<Facet>> {
        let mut facets = Vec::new();
        for (wall, normal) in (self.dimension..).zip(&self.normals) {
            // A smaller face than a facet lies on a second wall too. No two walls are the same,
            // since each has cut the cone that the earlier ones left.
            let rays = self.rays.iter().filter(|ray| ray.walls.contains(wall));
            let common = rays.clone().map(|ray| ray.walls.clone()).reduce(|a, b| a.common(&b));
            if common.is_some_and(|common| common.len() == 1) {
                facets.push(Facet { centre: self.sum(rays)?, normal: normal.clone() });
            }
        }
        Ok(facets)
    }

    /// Small positive weights inside: the sum of the rays, rounded at the first scale that stays there.
    pub fn inner_weights(&self) -> Result<Vec<i32>> {
        let centre = self.sum(self.rays.iter())?;
        let largest = *centre.iter().max().expect("there is a variable");
        let mut scale = 1;
        loop {
            let round = |&entry: &i64| {
                let nearest = (2 * i128::from(entry) * i128::from(scale) + i128::from(largest))
                    / i128::from(2 * largest);
                nearest.max(1) as i64
            };
            let weights: Weights = centre.iter().map(round).collect();
            if self.normals.iter().all(|normal| dot(normal, &weights) > 0) {
                return weights
                    .into_iter()
                    .map(|weight| weight.try_into().map_err(|_| too_large()))
                    .collect();
            }
            assert!(scale < largest, "the sum of the rays is inside");
            scale = (scale + 1 + scale / SCALE_GROWTH).min(largest);
        }
    }
}

impl Ideal {
    /// The extreme rays of the cone of weights, none negative, that give this basis. Each is the
    /// shortest integer vector on its ray, and the list is sorted.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 1]])?;
    /// let rays = ideal(&points, &TermOrder::LEX)?.cone_rays(&Control::default())?;
    /// assert_eq!(rays, [[1, 0], [1, 1]]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cone_rays(&self, control: &Control) -> Result<Vec<Vec<i64>>> {
        Ok(Cone::of(&self.basis, self.points.dimension(), control)?.rays())
    }
}
