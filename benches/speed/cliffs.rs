//! Workloads just off the best-trodden path: other dimensions, shapes and fields.
//!
//! If `BM_BASELINE` names another build of bm, that runs each workload too, and must print the
//! same. `BM_ROWS` keeps the workloads whose names contain it.

use crate::process::{BM, Bench, Outcome, duration, heading, middle};
use crate::shapes::{random, script};

/// A baseline runs at least so often, and until the turns have taken so long.
const LEAST_TURNS: usize = 3;
const TURN_SECONDS: f64 = 5.0;

struct Workload {
    name: String,
    script: String,
    /// Whether a baseline can be expected to finish it.
    is_compared: bool,
}

impl Workload {
    fn new(name: &str, script: String) -> Self {
        Self { name: name.into(), script, is_compared: true }
    }

    /// A large basis of random points, of which one member is printed.
    fn large(field: &str, count: usize, dimension: usize, order: &str) -> Self {
        let name = format!("{field}, {dimension} variables, {count} points, {order}");
        Self::new(&name, random(field, count, dimension, order))
    }

    /// A basis of random points in the plane, all of which is printed.
    fn plane(field: &str, count: usize) -> Self {
        let name = format!("{field}, 2 variables, {count} points, tdinlex");
        Self::new(&name, format!("field {field}\nprint(ideal(random({count}, 2, 1), tdinlex).G)\n"))
    }

    /// The interpolant of a list of values, which is printed.
    fn interpolant(name: &str, field: &str, points: &str, values: &str) -> Self {
        Self::new(name, format!("field {field}\nprint(interpolate({points}, {values}))\n"))
    }

    fn without_baseline(self) -> Self {
        Self { is_compared: false, ..self }
    }
}

fn workloads() -> Vec<Workload> {
    let cube = format!("grid({})", ["0..1"; 20].join(", "));
    vec![
        Workload::large("F32003", 50_000, 2, "tdinlex"),
        Workload::large("F32003", 6000, 8, "tdinlex"),
        Workload::large("F2", 20_000, 20, "tdinlex"),
        Workload::large("GF(2^61 - 1)", 5000, 2, "tdinlex"),
        Workload::large("Q", 300, 2, "tdinlex"),
        Workload::large("GF(3^11)", 150, 3, "tdinlex"),
        Workload::large("F32003", 10_000, 3, "lex"),
        Workload::large("F31", 10_000, 3, "lex"),
        Workload::large("F32003", 20_000, 3, "tdinlex"),
        Workload::new(
            "F32003, 10000 points on y*(x + y) = 1, tdinlex",
            script("F32003", "[(1/t - t, t) for t in 1..10000]", "tdinlex"),
        ),
        Workload::interpolant(
            "`interpolate` on all of F2^20",
            "F2",
            &cube,
            "[t^2 % 1000003 % 2 for t in 1..2^20]",
        ),
        Workload::new(
            "F32003, `verify` of 1500 projective points in the plane",
            "field F32003\nr = ideal(projective(random(1500, 3, 1)))\nprint(verify(r))\nprint(r.G[1])\n"
                .into(),
        ),
        Workload::plane("GF(2^64 - 2^32 + 1)", 2000),
        Workload::plane("GF(2^255 - 19)", 2000),
        Workload::interpolant(
            "GF(2^255 - 19), `interpolate` on 10000 points of a line",
            "GF(2^255 - 19)",
            "random(10000, 1, 1)",
            "[t^3 for t in 1..10000]",
        ),
        Workload::plane("GF(2^32)", 1000),
        Workload::plane("GF(2^128)", 500),
        Workload::large("F32003", 1_000_000, 3, "lex").without_baseline(),
        Workload::large("F2", 1 << 15, 16, "tdinlex").without_baseline(),
    ]
}

pub fn cliffs(bench: &mut Bench) -> Outcome<()> {
    let baseline = std::env::var("BM_BASELINE").ok();
    let wanted = std::env::var("BM_ROWS").unwrap_or_default();
    let mut columns = vec!["workload", "time", "memory"];
    if baseline.is_some() {
        columns.push("gain");
    }
    heading(&columns);
    for Workload { name, script, is_compared } in workloads() {
        if !name.contains(&wanted) {
            continue;
        }
        let (time, memory) = bench.with_memory(&script)?;
        let mut cells = vec![name.clone(), duration(time), memory];
        if let Some(baseline) = &baseline
            && is_compared
        {
            let output = bench.read("out")?;
            // The speed of a host drifts, so the two builds take turns.
            let mut gains = Vec::new();
            let mut spent = 0.0;
            while gains.len() < LEAST_TURNS || spent < TURN_SECONDS {
                let own = bench.once(&[BM], &script)?;
                let before = bench.once(&[baseline], &script)?;
                gains.push(before / own);
                spent += own + before;
            }
            if bench.read("out")? != output {
                return Err(format!("{name}: {baseline} prints something else").into());
            }
            cells.push(format!("{:.2}", middle(gains)));
        }
        cells.resize(columns.len(), String::new());
        println!("| {} |", cells.join(" | "));
    }
    Ok(())
}
