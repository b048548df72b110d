//! The geometry of a set under a lexicographic order: lines, and the lines of their projections.

use crate::points::PointSet;
use crate::poly::Monomial;
use std::ops::Range;

/// The most variables that may tell points apart. The recursion is as deep as their number.
const MAX_DEPTH: usize = 256;

/// A point in a list that is sorted with the least variable first. In a list of projections it
/// stands for all the points that have its lesser coordinates.
#[derive(Clone, Copy)]
pub struct Node {
    pub point: u32,
    /// The number of least variables in which it agrees with the node before it; 0 for the first.
    pub shared: u32,
}

/// The nodes that differ in the `depth` least variables, and for each node the position of its own.
pub fn project(nodes: &[Node], depth: u32) -> (Vec<Node>, Vec<u32>) {
    let mut projections = Vec::with_capacity(nodes.len());
    let mut positions = Vec::with_capacity(nodes.len());
    for node in nodes {
        if node.shared < depth || projections.is_empty() {
            projections.push(*node);
        }
        positions.push(projections.len() as u32 - 1);
    }
    (projections, positions)
}

/// The nodes at some increasing positions.
pub fn sublist(nodes: &[Node], positions: impl IntoIterator<Item = usize>) -> Vec<Node> {
    let mut chosen = Vec::new();
    let mut next = 0;
    for position in positions {
        // Two nodes agree as far as all the neighbours between them do.
        let between = nodes[next..=position].iter().map(|node| node.shared);
        let shared = between.min().expect("the positions increase");
        chosen.push(Node { point: nodes[position].point, shared });
        next = position + 1;
    }
    chosen
}

/// How to interpolate on some nodes. It is the shape of their escalier too.
pub struct Plan {
    pub nodes: Vec<Node>,
    /// The largest variable that tells the nodes apart, which changes along each line.
    pub variable: usize,
    /// The number of variables up to that one. It is 0 for a single node, whose escalier is 1.
    pub depth: u32,
    /// The positions of the nodes of each line.
    pub lines: Vec<Range<u32>>,
    /// One for each length of a line, the longest first.
    pub classes: Vec<Class>,
    /// A rough count of the values that an interpolation visits, by which its progress is shown.
    pub work: f64,
}

/// The powers of the variable whose coefficients are fixed by the same lines.
pub struct Class {
    /// They end at the length of the shortest of these lines.
    pub powers: Range<usize>,
    /// For the projections of the lines.
    pub inner: Plan,
    /// Where its monomials start in the escalier. They come power by power.
    pub start: usize,
}

impl Class {
    /// Its part of the work of a plan: a pass over so many `nodes`, and an interpolation for each power.
    pub fn work(&self, nodes: usize) -> f64 {
        nodes as f64 + self.powers.len() as f64 * self.inner.work
    }
}

impl Plan {
    /// The plan of a set that is not empty, given the variables from the least up.
    pub fn of(points: &PointSet, variables: &[usize]) -> Option<Self> {
        let (nodes, depth) = sorted(points, variables);
        (depth <= MAX_DEPTH).then(|| Self::new(nodes, variables))
    }

    fn new(nodes: Vec<Node>, variables: &[usize]) -> Self {
        let Some(top) = nodes[1..].iter().map(|node| node.shared).max() else {
            return Self {
                nodes,
                variable: 0,
                depth: 0,
                lines: Vec::new(),
                classes: Vec::new(),
                work: 0.0,
            };
        };
        let mut lines: Vec<Range<u32>> = Vec::new();
        for (position, node) in (0..).zip(&nodes) {
            match lines.last_mut() {
                Some(line) if node.shared == top => line.end += 1,
                _ => lines.push(position..position + 1),
            }
        }
        let mut lengths: Vec<_> = lines.iter().map(|line| line.len()).collect();
        lengths.sort_unstable();
        lengths.dedup();
        let mut classes = Vec::with_capacity(lengths.len());
        let mut first_power = 0;
        let mut start = 0;
        for length in lengths {
            let long_enough = lines.iter().filter(|line| line.len() >= length);
            let inner =
                Self::new(sublist(&nodes, long_enough.map(|line| line.start as usize)), variables);
            let size = (length - first_power) * inner.nodes.len();
            classes.push(Class { powers: first_power..length, inner, start });
            first_power = length;
            start += size;
        }
        classes.reverse();
        let work = classes.iter().map(|class| class.work(nodes.len())).sum();
        Self { nodes, variable: variables[top as usize], depth: top + 1, lines, classes, work }
    }

    /// N in increasing order.
    pub fn escalier(&self) -> Vec<Monomial> {
        let mut monomials = Vec::with_capacity(self.nodes.len());
        self.push_monomials(&mut Vec::new(), &mut monomials);
        monomials
    }

    /// Appends each monomial of the escalier times some `factors` of larger variables.
    fn push_monomials(&self, factors: &mut Vec<(usize, u32)>, monomials: &mut Vec<Monomial>) {
        if self.classes.is_empty() {
            monomials.push(Monomial::from_distinct(factors));
        }
        for class in self.classes.iter().rev() {
            for power in class.powers.clone() {
                let outer = factors.len();
                if power > 0 {
                    factors.push((self.variable, power as u32));
                }
                class.inner.push_monomials(factors, monomials);
                factors.truncate(outer);
            }
        }
    }
}

/// All points as a sorted list, and the number of variables that tell some of them apart.
fn sorted(points: &PointSet, variables: &[usize]) -> (Vec<Node>, usize) {
    let count = points.len();
    // Each point with its level on the current axis.
    let mut keyed: Vec<(u32, u32)> = (0..count as u32).map(|point| (0, point)).collect();
    let mut shared = vec![0; count];
    // The stretches of points that agree in all variables so far.
    let mut ties = vec![Range { start: 0, end: count }];
    let mut depth = 0;
    for (rank, &variable) in (0..).zip(variables) {
        let levels = &points.axes[variable].levels;
        let mut has_split = false;
        for tie in std::mem::take(&mut ties) {
            let stretch = &mut keyed[tie.clone()];
            for (level, point) in stretch.iter_mut() {
                *level = levels[*point as usize];
            }
            stretch.sort_unstable_by_key(|(level, _)| *level);
            let mut start = tie.start;
            for equal in stretch.chunk_by(|a, b| a.0 == b.0) {
                if start > tie.start {
                    shared[start] = rank;
                    has_split = true;
                }
                if equal.len() > 1 {
                    ties.push(start..start + equal.len());
                }
                start += equal.len();
            }
        }
        depth += usize::from(has_split);
    }
    assert!(ties.is_empty(), "the points are distinct");
    (keyed.iter().zip(shared).map(|(&(_, point), shared)| Node { point, shared }).collect(), depth)
}
