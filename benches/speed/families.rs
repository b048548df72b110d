//! Generated families of sets beside as many random points: no shape should be a cliff.
//!
//! `BM_ROWS` keeps the families whose descriptions contain it, and prints each.

#[path = "../../src/ideal/tests/families.rs"]
mod generator;

use crate::process::{BM, Bench, Outcome, duration, heading};
use generator::{Family, Locus, Set};
use std::fmt::Write;

/// The number of variables, a prime, the conditions, and one family of how many is taken. The least
/// sizes lie on both sides of that from which methods are chosen by their cost, and the others on
/// both sides of that at which the sample is full.
const SIZES: [(usize, u64, usize, usize); 14] = [
    (2, 32003, 250, 1),
    (2, 32003, 260, 1),
    (2, 32003, 1000, 1),
    (2, 32003, 5000, 1),
    (2, 1000003, 50_000, 14),
    (3, 32003, 500, 1),
    (3, 32003, 520, 1),
    (3, 32003, 2000, 1),
    (3, 32003, 5000, 1),
    (3, 32003, 20_000, 14),
    (4, 32003, 760, 1),
    (4, 32003, 780, 1),
    (4, 32003, 2000, 1),
    (4, 32003, 10_000, 14),
];
/// A process calls `ideal` until it has met so many conditions, and the best time counts.
const CONDITIONS_IN_A_RUN: usize = 6000;

struct Measured {
    seconds: f64,
    kilobytes: f64,
}

/// Writes the set to a file, and gives the script that reads it as `pts`.
fn setup(bench: &Bench, p: u64, set: &Set, is_projective: bool) -> Outcome<String> {
    let mut table = String::new();
    for point in &set.points {
        let cells: Vec<_> = point.iter().map(u64::to_string).collect();
        writeln!(table, "{}", cells.join(","))?;
    }
    let path = bench.path("set.csv");
    std::fs::write(&path, table)?;
    let mut script = format!("field F{p}\npts = load({:?})\n", path.display().to_string());
    if is_projective {
        script += "pts = projective(pts)\n";
    }
    if set.conditions > set.points.len() {
        writeln!(script, "pts = fat(pts, {:?})", set.multiplicities)?;
    }
    Ok(script)
}

fn measure(bench: &Bench, setup: &str, count: usize) -> Outcome<Measured> {
    let calls = CONDITIONS_IN_A_RUN.div_ceil(count);
    let timed = format!("print(decimal(min([seconds(ideal(pts)) for k in 1..{calls}]), 6))");
    let kilobytes = bench.peak(&format!("{setup}{timed}"))?.1.ok_or("GNU time is not installed")?;
    Ok(Measured { seconds: bench.read("out")?.trim().parse()?, kilobytes: kilobytes as f64 })
}

/// The points of a projective set that are not at infinity, as affine points.
fn chart(set: &Set) -> Set {
    let mut chart = Set { points: Vec::new(), multiplicities: Vec::new(), conditions: 0 };
    for (point, &multiplicity) in set.points.iter().zip(&set.multiplicities) {
        if let [affine @ .., 1] = &point[..] {
            chart.points.push(affine.to_vec());
            chart.multiplicities.push(multiplicity);
            chart.conditions += multiplicity as usize;
        }
    }
    chart
}

pub fn families(bench: &mut Bench) -> Outcome<()> {
    let wanted = std::env::var("BM_ROWS").ok();
    let all = generator::all();
    let mut kinds = Vec::new();
    for family in &all {
        if !kinds.contains(&family.kind) {
            kinds.push(family.kind);
        }
    }
    heading(
        &[&["variables", "field", "conditions", "sets", "random"], &kinds[..], &["memory"]]
            .concat(),
    );
    for (dimension, p, count, one_in) in SIZES {
        let random = Family::new("random", dimension, Locus::Space).set(p, count, 1);
        let random = measure(bench, &setup(bench, p, &random, false)?, count)?;
        let is_wanted = |family: &&Family| {
            let description = format!("{}: {family}, {count} conditions", family.kind);
            family.dimension == dimension
                && wanted.as_ref().is_none_or(|part| description.contains(part))
        };
        let mut worst = vec![None::<f64>; kinds.len()];
        let mut worst_memory: f64 = 0.0;
        let mut sets = 0;
        for family in
            all.iter().filter(is_wanted).step_by(if wanted.is_some() { 1 } else { one_in })
        {
            let set = family.set(p, count, 1);
            // A point of high multiplicity may have far more conditions than were asked for.
            if set.conditions > count + count / 8 {
                continue;
            }
            let mut usual = Measured { ..random };
            if family.at_infinity.is_some() {
                let chart = measure(bench, &setup(bench, p, &chart(&set), false)?, count)?;
                usual.seconds = usual.seconds.max(chart.seconds);
            }
            let setup = setup(bench, p, &set, family.at_infinity.is_some())?;
            let own = measure(bench, &setup, count)?;
            bench.once(&[BM], &format!("{setup}assert(verify(ideal(pts)))"))?;
            let (time, memory) = (own.seconds / usual.seconds, own.kilobytes / usual.kilobytes);
            if wanted.is_some() {
                println!("{time:.2} in time, {memory:.2} in memory: {family}, {count} conditions");
            }
            let kind = kinds.iter().position(|&kind| kind == family.kind).expect("it is listed");
            worst[kind] = Some(worst[kind].map_or(time, |before| before.max(time)));
            worst_memory = worst_memory.max(memory);
            sets += 1;
        }
        let cell = |ratio: &Option<f64>| ratio.map_or(String::new(), |ratio| format!("{ratio:.1}"));
        let cells = worst.iter().map(cell).collect::<Vec<_>>().join(" | ");
        let random = duration(random.seconds);
        println!(
            "| {dimension} | F{p} | {count} | {sets} | {random} | {cells} | {worst_memory:.1} |"
        );
    }
    Ok(())
}
