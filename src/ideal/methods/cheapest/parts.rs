//! A set in two parts: its [core](super::sample) X, and the other points Y.
//!
//! The wide bulk of N would slow `bands`, and the long tail `module`. Each part alone suits one of
//! them. N holds N(X), and as many further monomials as Y has conditions: the *extras*.
//!
//! Choose a monomial of N(X), the *cut*, above the multiples of the extras by each variable. Take
//! *anchors* in X, on which the monomials of N(X) below the cut are independent. A polynomial below
//! the cut that vanishes on the anchors then vanishes on all of X. Let S be Y with the anchors.
//!
//! - N(X) and N(S) lie in N. So if N(S) has enough extras, their union is N.
//! - Below the cut, N is N(S), and the members of G are those of S.
//! - A corner above the cut has no extra as a parent, so it leads a member for X. The interpolant of
//!   that member on S lies below the cut and vanishes on X. Their difference is the member of G.
//! - Likewise, an interpolant is that on X, plus the interpolant on S of what it misses there.
//!
//! The extras are guessed, to place the cut. N(S) shows whether that was high enough.

use super::Task;
use super::sample::{Sampled, Trust};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::ideal::methods::Wanted;
use crate::linalg::{Context, Matrix, zeros};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::{Family, Monomial, Row, Support, corners};
use rustc_hash::FxHashSet;

/// The most times that the cut is placed.
const CUTS: usize = 2;

/// What is wanted, given the increasing places of the `core` and an increasing guess at N. `None` if
/// no cut is found whose anchors cost at most so many multiply-adds.
pub fn run<A: Arith>(
    task: Task<A>,
    core: &[usize],
    guess: &[Monomial],
    most_work: f64,
) -> Result<Option<Family>> {
    let Task { cx, points, order, wanted, .. } = task;
    let core_points = points.select(core);
    let passengers = points.select_conditions(wanted.passengers, core);
    let on_core = Wanted { passengers: &passengers, ..wanted };
    let of_core = Task { points: &core_points, wanted: on_core, ..task }.solve()?;
    let standard = &of_core.support.monomials;
    let in_core: FxHashSet<_> = standard.iter().collect();
    let others: Vec<_> = (0..points.len()).filter(|at| core.binary_search(at).is_err()).collect();
    let extra_count = points.conditions() - standard.len();
    let extras_of = |escalier: &[Monomial]| -> Vec<Monomial> {
        escalier.iter().filter(|&own| !in_core.contains(own)).take(extra_count).cloned().collect()
    };
    let variables = order.variables(points.dimension());
    let [least, largest] = [variables[0], variables[variables.len() - 1]];

    let mut extras = extras_of(guess);
    let Some(mut top) = extras.last().cloned() else { return Ok(None) };
    for _ in 0..CUTS {
        // One more degree allows for monomials that depend on others by chance.
        let bound = top.times(largest).times(least);
        let below = standard.partition_point(|monomial| order.compare(monomial, &bound).is_le());
        let Some(cut) = standard.get(below) else { break };
        let entries = below as f64 * standard.len() as f64;
        if entries * below as f64 / 2.0 > most_work || !cx.control.allows(cx.bytes(entries)) {
            break;
        }
        let anchors = anchors(cx, &core_points, &standard[..below])?;
        let mut rest = others.clone();
        rest.extend(anchors.iter().map(|&anchor| core[anchor]));
        let is_below =
            |row: &Row| row.lead.as_ref().is_some_and(|lead| order.compare(lead, cut).is_lt());
        let carried = &of_core.rows[of_core.rows.partition_point(is_below)..];
        // An anchor with a multiplicity brings all its conditions.
        let anchored: usize = anchors.iter().map(|&anchor| core_points.conditions_at(anchor)).sum();
        let expected = [&standard[..anchored], &extras].concat();
        let mut of_rest = solve_rest(task, &rest, &expected, (&of_core, carried))?;

        let found = &of_rest.support.monomials;
        extras = extras_of(found);
        let is_clear = |extra: &Monomial| order.compare(&extra.times(largest), cut).is_lt();
        if extras.len() < extra_count || !is_clear(&extras[extra_count - 1]) {
            top = found[found.len() - 1].clone();
            continue;
        }
        let head = &found[..below + extra_count];
        let escalier = [head, &standard[below..]].concat();
        let places: Vec<_> =
            (0..escalier.len()).filter(|&at| in_core.contains(&escalier[at])).collect();
        let corrections = of_rest.rows.split_off(of_rest.rows.len() - carried.len());
        of_rest.rows.retain(is_below);
        for (row, correction) in carried.iter().zip(corrections) {
            of_rest.rows.push(corrected(cx.arith, row, &places, &correction, head.len()));
        }
        return Ok(Some(Family { support: Support::new(escalier, order), ..of_rest }));
    }
    Ok(None)
}

/// Solves the task on S, whose points have the places `rest`. `expected` is a guess at its N. Its
/// passengers are what the `carried` rows from X miss there: members of G, and then the interpolants.
fn solve_rest<A: Arith>(
    task: Task<A>,
    rest: &[usize],
    expected: &[Monomial],
    (of_core, carried): (&Family, &[Row]),
) -> Result<Family> {
    let Task { cx, points, order, wanted, .. } = task;
    let rest_points = points.select(rest);
    let mut misses = zeros(carried.len() - wanted.passengers.len(), rest_points.conditions());
    misses.append(&mut points.select_conditions(wanted.passengers, rest));
    let values = rest_points.conditions_of(of_core, carried, cx.control)?;
    for (miss, values) in misses.iter_mut().zip(values) {
        cx.arith.sub_scaled(miss, &A::Elem::ONE, &values.typed());
    }
    let leads = corners(expected, points.dimension(), order, cx.control)?;
    let sampled = Sampled { leads, trust: Trust::Likely, witnesses: Vec::new() };
    let on_rest = Wanted { passengers: &misses, ..wanted };
    Task { points: &rest_points, wanted: on_rest, ..task }.solve_from(sampled)
}

/// The places of some points on which the monomials are independent, as they are on all.
fn anchors<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    monomials: &[Monomial],
) -> Result<Vec<usize>> {
    let conditions = Conditions::of(points);
    let mut powers = Powers::new(cx.arith, &conditions);
    let mut vectors = Matrix::new();
    for monomial in monomials {
        cx.control.check()?;
        vectors.push(powers.of(monomial).to_vec());
    }
    let echelon = cx.echelon(vectors, conditions.len())?;
    assert_eq!(echelon.rank(), monomials.len(), "they are in the escalier");
    let owners: Vec<_> = points.owners().collect();
    let mut is_anchor = vec![false; points.len()];
    for &pivot in &echelon.columns()[..monomials.len()] {
        is_anchor[owners[pivot]] = true;
    }
    Ok((0..points.len()).filter(|&point| is_anchor[point]).collect())
}

/// The sum over N of a row over N(X), whose monomials have these `places` in N, and a `correction`
/// over N(S). The cut has the place `cut` in N.
fn corrected<A: Arith>(
    arith: &A,
    row: &Row,
    places: &[usize],
    correction: &Row,
    cut: usize,
) -> Row {
    let own = row.coefficients.typed::<A::Elem>();
    let mut sum = correction.coefficients.typed::<A::Elem>().into_owned();
    assert!(sum.iter().skip(cut).all(Entry::is_zero), "the correction is below the cut");
    let end = places[..own.len()].last().map_or(0, |last| last + 1);
    sum.resize(cut.max(end), A::Elem::ZERO);
    for (&place, coefficient) in places.iter().zip(own.iter()) {
        sum[place] = arith.add(&sum[place], coefficient);
    }
    Row::dense(row.lead.clone(), sum)
}

/// Any subset may stand for the core, and any list for the guess: only the time depends on them.
#[test]
fn parts_give_the_result_of_elimination_or_none() {
    use crate::field::with_arith;
    use crate::ideal::tests::{Dice, families, points_of};
    use crate::random::Random;
    use families::{Family, Locus};

    let loci: Vec<_> =
        families::all().into_iter().filter(|own| own.at_infinity.is_none()).collect();
    let mut joined = 0;
    for (seed, family) in (0..).zip(loci.iter().cycle()).take(350) {
        let dice = &mut Dice(Random(seed));
        let p = [7, 101, 32003, 2147483647][dice.below(4)];
        let lowered = family.multiplicities.iter().map(|&each| each.min(3)).collect();
        let family = Family { multiplicities: lowered, ..family.clone() };
        let own = family.set(p, 60 + dice.below(80), seed);
        let multiplicities = vec![1, 1, 1, 1 + dice.below(2) as u32];
        let scattered =
            Family { multiplicities, ..Family::new("", family.dimension, Locus::Space) };
        let mut all = scattered.set(p, 1 + dice.below(25), seed + 1);
        let mut core = Vec::new();
        for (point, multiplicity) in own.points.into_iter().zip(own.multiplicities) {
            if !all.points.contains(&point) {
                core.push(all.points.len());
                all.points.push(point);
                all.multiplicities.push(multiplicity);
            }
        }
        let points = points_of(&all, p, false);
        let order = dice.order(family.dimension);
        let control = dice.control();
        let values: Vec<Vec<_>> = (0..dice.below(3))
            .map(|_| (0..points.conditions()).map(|_| dice.element(&points.field)).collect())
            .collect();
        with_arith!(&points.field, control, |arith| {
            let typed = |row: &Vec<_>| row.iter().map(Entry::from_scalar).collect();
            let passengers: Matrix<_> = values.iter().map(typed).collect();
            let wanted =
                Wanted { basis: values.is_empty() || seed % 2 == 0, passengers: &passengers };
            let task = Task {
                cx: Context::new(arith, &control),
                points: &points,
                order: &order,
                wanted,
                splits: 1,
            };
            let expected = task.eliminate().unwrap();
            let escalier = &expected.support.monomials;
            let guess =
                &escalier[..[escalier.len(), 1 + dice.below(escalier.len())][dice.below(2)]];
            if let Some(found) = run(task, &core, guess, f64::INFINITY).unwrap() {
                assert_eq!(&found.support.monomials, escalier, "seed {seed}: {family}");
                assert_eq!(found.rows.len(), expected.rows.len(), "seed {seed}: {family}");
                for index in 0..found.rows.len() {
                    assert_eq!(found.polynomial(index), expected.polynomial(index), "seed {seed}");
                    // A result over Q is lifted from rows that different methods may have given.
                    let [own, other] =
                        [&found, &expected].map(|all| all.rows[index].coefficients.len());
                    assert_eq!(own, other, "seed {seed}");
                }
                joined += 1;
            }
        });
    }
    assert!(joined > 100, "only {joined} sets had a cut");
}
