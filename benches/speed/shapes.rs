//! bm beside itself: on large sets, other fields and structured points.

use crate::peers::yardstick;
use crate::plot;
use crate::process::{BM, Bench, Outcome, duration, heading};

/// Computes all of G and prints one member.
pub fn script(field: &str, points: &str, order: &str) -> String {
    format!("field {field}\nr = ideal({points}, {order})\nprint(r.G[1])\n")
}

pub fn random(field: &str, count: usize, dimension: usize, order: &str) -> String {
    script(field, &format!("random({count}, {dimension}, 1)"), order)
}

/// The seconds that bm reports for each of some expressions, after a script.
fn phases(bench: &Bench, script: &str, expressions: &[&str]) -> Outcome<Vec<f64>> {
    let timed: String = expressions
        .iter()
        .map(|expression| format!("print(decimal(seconds({expression}), 6))\n"))
        .collect();
    let output = bench.output(&format!("{script}\n{timed}"))?;
    let lines: Vec<_> = output.lines().collect();
    lines[lines.len() - expressions.len()..].iter().map(|line| Ok(line.parse()?)).collect()
}

pub fn scale(bench: &mut Bench) -> Outcome<()> {
    let yardstick = yardstick(bench)?;
    heading(&["workload", "time", "share of T", "memory"]);
    for (field, count, dimension, order) in [
        ("F32003", 100_000, 2, "tdinlex"),
        ("GF(2^31 - 1)", 1_000_000, 2, "lex"),
        ("F3", 50, 10_000, "tdinlex"),
    ] {
        let script = random(field, count, dimension, order);
        let (time, memory) = bench.with_memory(&script)?;
        let share = yardstick.map_or(String::new(), |yardstick| format!("{:.3}", time / yardstick));
        println!(
            "| {field}, {dimension} variables, {count} points, {order} | {} | {share} | {memory} |",
            duration(time)
        );
    }
    let setup =
        "field F32003; pts = random(20000, 2, 1); values = [t^3 for t in 1..20000]; r = ideal(pts)";
    let times = phases(
        bench,
        setup,
        &["ideal(pts)", "interpolate(pts, values)", "interpolate(r, values)", "assert(verify(r))"],
    )?;
    let [ideal, fresh, reused, verify] =
        [0, 1, 2, 3].map(|at| format!("{} ({:.2})", duration(times[at]), times[at] / times[0]));
    println!(
        "\n20,000 points: ideal {ideal}, interpolate(pts) {fresh}, interpolate(r) {reused}, verify {verify}."
    );
    println!("Start-up: {}.", duration(bench.median(&[BM], "print(1)")?));
    Ok(())
}

pub fn paper(bench: &mut Bench) -> Outcome<()> {
    print!("{}", bench.output(include_str!("../../examples/timing-tables.bm"))?);
    Ok(())
}

pub fn fields(bench: &mut Bench) -> Outcome<()> {
    heading(&["field", "2 variables", "3 variables"]);
    for field in
        ["F251", "GF(2^8)", "F32003", "GF(2^16)", "GF(3^5)", "GF(2^31 - 1)", "GF(2^62 - 57)"]
    {
        let time = |dimension| {
            bench
                .median(&[BM], &(random(field, 2000, dimension, "tdinlex") + "print(r.G)"))
                .map(duration)
        };
        println!("| {field} | {} | {} |", time(2)?, time(3)?);
    }
    Ok(())
}

pub fn structured(bench: &mut Bench) -> Outcome<()> {
    heading(&["10,000 points", "order", "method", "time"]);
    for (name, field, points, order) in [
        ("random", "F32003", "random(10000, 2, 1)", "tdinlex"),
        ("random", "F32003", "random(10000, 2, 1)", "weights([2, 5])"),
        ("a grid", "F32003", "grid(1..100, 1..100)", "tdinlex"),
        ("a grid in 4 variables", "F32003", "grid(1..10, 1..10, 1..10, 1..10)", "tdinlex"),
        ("nearly all of the plane over F101", "F101", "random(10000, 2, 1)", "tdinlex"),
        ("on 50 columns", "F32003", "[(t % 50, t^3) for t in 1..10000]", "tdinlex"),
        ("on two lines", "F32003", "[(t, c*t + c) for t in 1..5000 for c in [2, 3]]", "tdinlex"),
        ("on y^2 = x^3", "F32003", "[(t^2, t^3) for t in 1..10000]", "tdinlex"),
        ("on x*y = 1", "F32003", "[(t, 1/t) for t in 1..10000]", "tdinlex"),
        ("on y*(x + y) = 1", "F32003", "[(1/t - t, t) for t in 1..10000]", "tdinlex"),
    ] {
        let time =
            bench.median(&[BM], &(script(field, points, order) + "print(r.stats.method)"))?;
        println!(
            "| {name} | {order} | {} | {} |",
            bench.read("out")?.lines().last().unwrap_or_default(),
            duration(time)
        );
    }
    Ok(())
}

/// The field, the points for a size n, the order, and the smaller size, of a workload for each method.
const GROWTH: [(&str, &str, &str, usize); 10] = [
    ("F32003", "grid(1..100, 1..n/100)", "tdinlex", 100_000),
    ("GF(2^31 - 1)", "random(n, 2, 1)", "lex", 100_000),
    ("F32003", "random(n, 3, 1)", "lex", 10_000),
    ("F32003", "[(1/t - t, t) for t in 1..n]", "tdinlex", 3000),
    ("F32003", "random(n, 2, 1)", "tdinlex", 1000),
    ("GF(2^31 - 1)", "random(n, 2, 1)", "tdinlex", 3000),
    ("F32003", "random(n, 3, 1)", "tdinlex", 2000),
    ("F32003", "random(n, 8, 1)", "tdinlex", 500),
    ("F2", "random(n, 20, 1)", "tdinlex", 2000),
    // Some of these lie at infinity.
    ("F251", "projective(random(n, 4, 1))", "tdinlex", 500),
];

pub fn growth(bench: &mut Bench) -> Outcome<()> {
    heading(&[
        "field",
        "points",
        "order",
        "method at 10n",
        "n",
        "time",
        "memory",
        "time at 10n",
        "memory at 10n",
    ]);
    for (field, points, order, count) in GROWTH {
        let run = |count: usize| {
            let script =
                format!("n = {count}\n{}print(r.stats.method)", script(field, points, order));
            let (time, memory) = bench.with_memory(&script)?;
            Outcome::Ok(format!("{} | {memory}", duration(time)))
        };
        let small = run(count)?;
        let large = run(10 * count)?;
        let output = bench.read("out")?;
        let method = output.lines().last().ok_or("no method is named")?;
        println!("| {field} | `{points}` | {order} | {method} | {count} | {small} | {large} |");
    }
    let mut curves = Vec::new();
    for (field, dimension, order, largest) in [
        ("F32003", 3, "tdinlex", 10_000),
        ("F32003", 2, "tdinlex", 30_000),
        ("GF(2^31 - 1)", 2, "lex", 300_000),
    ] {
        let mut times = Vec::new();
        for count in [300, 1000, 3000, 10_000, 30_000, 100_000, 300_000] {
            if count <= largest {
                times.push((
                    count as f64,
                    bench.median(&[BM], &random(field, count, dimension, order))?,
                ));
            }
        }
        curves.push((format!("{field}, {dimension} variables, {order}"), times));
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/growth.svg");
    Ok(std::fs::write(path, plot::log_log(&curves))?)
}
