//! Families of point sets over a prime field, for the property tests and for `cargo bench`.
//!
//! It uses nothing of the crate, so that the benchmark can include it.

use std::collections::HashSet;

/// A set may be drawn so many times for each of its points, since a small field may not have enough.
const DRAWS: usize = 20;

/// How a curve lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
    General,
    /// It has an asymptote along each axis, as far as its degree allows.
    Asymptotes,
    /// The coordinates are powers of the parameter, falling or rising to the degree.
    FallingPowers,
    RisingPowers,
}

/// Where points are drawn from.
#[derive(Clone, Debug, PartialEq)]
pub enum Locus {
    Space,
    /// A rational curve of some degree.
    Curve(usize, Position),
    /// A line parallel to an axis.
    Parallel(usize),
    /// One coordinate is a general polynomial of some degree in the others: constant for degree 0.
    Graph {
        variable: usize,
        degree: usize,
    },
    /// The product of the coordinates is 1.
    Torus,
    /// Its image under a general affine map.
    Moved(Box<Locus>),
    /// A locus of the first two coordinates, with the others free, or else 0.
    Cylinder(Box<Locus>),
    Flat(Box<Locus>),
    Union(Vec<Locus>),
    /// So many of each hundred points are on a locus, and the others are general.
    Scattered(u64, Box<Locus>),
    /// A grid that lacks so many of each hundred points, at random.
    Grid(usize),
    /// The points of a grid in a ball.
    Ball,
}

/// A family has a set for each field, size and seed.
#[derive(Clone, Debug)]
pub struct Family {
    /// The row of the benchmark that it counts for.
    pub kind: &'static str,
    /// That of the affine chart, for projective points.
    pub dimension: usize,
    pub locus: Locus,
    /// General points beside the locus.
    pub outliers: usize,
    /// Those of the points in turn, over and over.
    pub multiplicities: Vec<u32>,
    /// For projective points, the number of those at infinity.
    pub at_infinity: Option<usize>,
}

/// Distinct points, each with its multiplicity.
pub struct Set {
    pub points: Vec<Vec<u64>>,
    pub multiplicities: Vec<u32>,
    pub conditions: usize,
}

/// Seeded arithmetic modulo a prime below 2^32.
struct Dice {
    p: u64,
    state: u64,
}

impl Dice {
    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.state >> 32) * bound) >> 32
    }

    fn elements(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.below(self.p)).collect()
    }

    fn power(&self, base: u64, exponent: u64) -> u64 {
        if exponent == 0 {
            return 1;
        }
        let root = self.power(base, exponent / 2);
        root * root % self.p * if exponent % 2 == 1 { base } else { 1 } % self.p
    }

    fn inverse(&self, element: u64) -> u64 {
        self.power(element, self.p - 2)
    }

    /// A general affine function of some values.
    fn mixture(&mut self, values: &[u64]) -> u64 {
        let constant = self.below(self.p);
        values.iter().fold(constant, |sum, value| (sum + self.below(self.p) * value) % self.p)
    }
}

impl Locus {
    /// A point, for a set of about `count`. The `constants` are the same for each point.
    fn draw(
        &self,
        dimension: usize,
        count: usize,
        dice: &mut Dice,
        constants: &mut Dice,
    ) -> Vec<u64> {
        let p = dice.p;
        let mut point = dice.elements(dimension);
        let t = point[0];
        let side = |share: f64| (count as f64 / share).powf(1.0 / dimension as f64).ceil() as u64;
        match self {
            Self::Space => {}
            Self::Curve(degree, position) => {
                let poles = constants.elements(*degree);
                let fractions: Vec<_> =
                    poles.iter().map(|pole| dice.inverse((t + pole) % p)).collect();
                for (variable, coordinate) in point.iter_mut().enumerate() {
                    let power =
                        |below: usize| dice.power(t, degree.saturating_sub(below).max(1) as u64);
                    *coordinate = match position {
                        Position::General => constants.mixture(&fractions),
                        Position::Asymptotes => {
                            let is_own = |&pole: &usize| pole == variable || pole >= dimension;
                            let own = (0..*degree).filter(is_own).map(|pole| fractions[pole]);
                            constants.mixture(&own.collect::<Vec<_>>())
                        }
                        Position::FallingPowers => power(variable),
                        Position::RisingPowers => power(dimension - 1 - variable),
                    };
                }
            }
            Self::Parallel(variable) => {
                point = constants.elements(dimension);
                point[*variable] = t;
            }
            Self::Graph { variable, degree } => {
                point.pop();
                let products = (0..3).map(|_| {
                    (0..*degree).fold(1, |product, _| product * constants.mixture(&point) % p)
                });
                let products: Vec<_> = products.collect();
                point.insert(*variable, constants.mixture(&products));
            }
            Self::Torus => point[0] = dice.inverse(point[1..].iter().fold(1, |a, b| a * b % p)),
            Self::Moved(locus) => {
                let old = locus.draw(dimension, count, dice, constants);
                point.fill_with(|| constants.mixture(&old));
            }
            Self::Cylinder(locus) | Self::Flat(locus) => {
                if let Self::Flat(_) = self {
                    point.fill(0);
                }
                point[..2].copy_from_slice(&locus.draw(2, count, dice, constants));
            }
            Self::Union(parts) => {
                let part = dice.below(parts.len() as u64);
                constants.state =
                    constants.state.wrapping_add(part.wrapping_mul(0x9e3779b97f4a7c15));
                point = parts[part as usize].draw(dimension, count, dice, constants);
            }
            Self::Scattered(share, locus) => {
                if dice.below(100) < *share {
                    point = locus.draw(dimension, count * *share as usize / 100, dice, constants);
                }
            }
            Self::Grid(holes) => {
                let side = side(1.0 - *holes as f64 / 100.0);
                point.fill_with(|| dice.below(side) % p);
            }
            Self::Ball => {
                let side = side([0.75, 0.5, 0.28][dimension - 2]) + 1;
                let square = |coordinate: &u64| (2 * coordinate + 1).abs_diff(side).pow(2);
                point.fill(side);
                while point.iter().map(square).sum::<u64>() > side * side {
                    point.fill_with(|| dice.below(side));
                }
                point.iter_mut().for_each(|coordinate| *coordinate %= p);
            }
        }
        point
    }
}

impl Family {
    pub fn new(kind: &'static str, dimension: usize, locus: Locus) -> Self {
        Self { kind, dimension, locus, outliers: 0, multiplicities: vec![1], at_infinity: None }
    }

    /// A set of `count` conditions or a few more, unless the field is too small for that.
    pub fn set(&self, p: u64, count: usize, seed: u64) -> Set {
        let mut dice = Dice { p, state: seed };
        let constants = dice.below(1 << 32);
        let conditions_of = |multiplicity: u32| {
            (1..=self.dimension).fold(1, |product, i| product * (multiplicity as usize - 1 + i) / i)
        };
        let cycle: usize = self.multiplicities.iter().map(|&each| conditions_of(each)).sum();
        let size = (count * self.multiplicities.len()).div_ceil(cycle);
        let far = self.at_infinity.unwrap_or(0).min(size / 2);
        let outliers = self.outliers.min(size / 4);
        let mut set = Set { points: Vec::new(), multiplicities: Vec::new(), conditions: 0 };
        let mut seen = HashSet::new();
        for draw in 0..DRAWS * size {
            if set.conditions >= count {
                break;
            }
            let locus = if draw < far + outliers { &Locus::Space } else { &self.locus };
            let mut point =
                locus.draw(self.dimension, size, &mut dice, &mut Dice { p, state: constants });
            if draw < far {
                point[0] = 1;
            }
            point.extend(self.at_infinity.map(|_| u64::from(draw >= far)));
            if seen.insert(point.clone()) {
                let multiplicity =
                    self.multiplicities[set.points.len() % self.multiplicities.len()];
                set.points.push(point);
                set.multiplicities.push(multiplicity);
                set.conditions += conditions_of(multiplicity);
            }
        }
        // The outliers may stand anywhere.
        for index in 1..set.points.len() {
            let other = dice.below(index as u64 + 1) as usize;
            set.points.swap(index, other);
            set.multiplicities.swap(index, other);
        }
        set
    }
}

fn curves(dimension: usize) -> Vec<Locus> {
    let positions =
        [Position::General, Position::Asymptotes, Position::FallingPowers, Position::RisingPowers];
    let degrees = [dimension, dimension + 1, dimension + 3];
    degrees.into_iter().flat_map(|degree| positions.map(|at| Locus::Curve(degree, at))).collect()
}

fn surfaces(dimension: usize) -> Vec<Locus> {
    let last = dimension - 1;
    vec![
        Locus::Graph { variable: 0, degree: 2 },
        Locus::Graph { variable: last, degree: 3 },
        Locus::Torus,
        Locus::Moved(Locus::Torus.into()),
        Locus::Cylinder(Locus::Curve(3, Position::Asymptotes).into()),
    ]
}

fn unions(dimension: usize) -> Vec<Locus> {
    let line = Locus::Curve(1, Position::General);
    let mut unions = vec![
        vec![line.clone(); 2],
        (0..dimension).map(Locus::Parallel).chain([line]).collect(),
        vec![
            Locus::Parallel(0),
            Locus::Curve(2, Position::General),
            Locus::Curve(3, Position::Asymptotes),
        ],
    ];
    if dimension > 2 {
        unions.push((0..dimension).map(|variable| Locus::Graph { variable, degree: 0 }).collect());
        unions.push(vec![
            Locus::Graph { variable: 0, degree: 1 },
            Locus::Curve(3, Position::Asymptotes),
        ]);
        unions.push(vec![
            Locus::Graph { variable: 1, degree: 2 },
            Locus::Parallel(0),
            Locus::Curve(4, Position::General),
        ]);
        unions
            .push(vec![Locus::Graph { variable: 0, degree: 0 }, Locus::Moved(Locus::Torus.into())]);
    }
    unions.into_iter().map(Locus::Union).collect()
}

fn dependent(dimension: usize) -> Vec<Locus> {
    let graph = |variable, degree| Locus::Graph { variable, degree };
    let mut loci = vec![graph(0, 0), graph(0, 1), graph(dimension - 1, 0), graph(dimension - 1, 1)];
    if dimension > 2 {
        let hyperbola = Locus::Flat(Locus::Torus.into());
        loci.extend([Locus::Moved(hyperbola.clone().into()), hyperbola]);
    }
    loci
}

/// Every family, in two to four variables.
pub fn all() -> Vec<Family> {
    let mut all = Vec::new();
    for dimension in 2..=4 {
        let surfaces = if dimension > 2 { surfaces(dimension) } else { Vec::new() };
        for (kinds, loci) in [
            (["curves", "curves with outliers"], curves(dimension)),
            (["surfaces", "surfaces with outliers"], surfaces),
            (["unions", "unions with outliers"], unions(dimension)),
            (["dependent coordinates"; 2], dependent(dimension)),
            (
                ["grids with holes"; 2],
                vec![Locus::Grid(1), Locus::Grid(10), Locus::Grid(50), Locus::Ball],
            ),
        ] {
            for (locus, outliers) in loci.into_iter().zip([1, 8, 40].into_iter().cycle()) {
                all.push(Family::new(kinds[0], dimension, locus.clone()));
                all.push(Family { outliers, ..Family::new(kinds[1], dimension, locus) });
            }
        }
        let curve = Locus::Curve(dimension, Position::Asymptotes);
        for position in [Position::RisingPowers, Position::Asymptotes] {
            for share in [4, 15, 50, 85] {
                let locus = Locus::Scattered(share, Locus::Curve(dimension, position).into());
                all.push(Family::new("partly scattered", dimension, locus));
            }
        }
        for locus in [Locus::Parallel(0), Locus::Graph { variable: 0, degree: 2 }, Locus::Grid(10)]
        {
            let locus = Locus::Scattered(50, locus.into());
            all.push(Family::new("partly scattered", dimension, locus));
        }
        let high = [0, 0, 25, 9, 6][dimension];
        for (locus, multiplicities) in [
            (Locus::Space, vec![2]),
            (Locus::Space, vec![3]),
            (Locus::Space, vec![1, 2, 1, 4]),
            (Locus::Space, vec![high]),
            (curve.clone(), vec![2]),
            (curve.clone(), vec![1, 2]),
            (Locus::Curve(dimension, Position::RisingPowers), [vec![3], vec![1; 99]].concat()),
            (Locus::Curve(1, Position::General), vec![1, 3, 1, 2]),
            (Locus::Parallel(0), vec![3]),
            (Locus::Grid(10), vec![2]),
        ] {
            all.push(Family { multiplicities, ..Family::new("multiplicities", dimension, locus) });
        }
        for (locus, far, multiplicity) in [
            (Locus::Space, 1, 1),
            (Locus::Space, 30, 1),
            (Locus::Space, 300, 1),
            (Locus::Space, 3, 2),
            (curve, 4, 1),
            (Locus::Grid(10), 10, 1),
        ] {
            let family = Family::new("points at infinity", dimension, locus);
            all.push(Family {
                at_infinity: Some(far),
                multiplicities: vec![multiplicity],
                ..family
            });
        }
    }
    all
}

impl std::fmt::Display for Family {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} in {} variables", self.locus, self.dimension)?;
        if self.outliers > 0 {
            write!(f, ", outliers: {}", self.outliers)?;
        }
        if self.multiplicities != [1] {
            let mut distinct = self.multiplicities.clone();
            distinct.dedup();
            write!(f, ", multiplicities: {distinct:?}")?;
        }
        match self.at_infinity {
            Some(far) => write!(f, ", at infinity: {far}"),
            None => Ok(()),
        }
    }
}
