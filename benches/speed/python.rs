//! The Python package beside the Rust library, from an array of integers to the result.
//!
//! The two take turns, so that a change in the machine's speed meets both.

use crate::process::{Bench, Outcome, duration, heading, interpreter, median_of, middle};
use bm::lang::Workers;
use bm::{Algorithm, Control, Field, Ideal, PointSet, TermOrder};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Instant;

const DRIVER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/drivers/python_ideal.py");
const ROUTES: &str = include_str!("drivers/python_routes.py");
const IMPORT: &str =
    "import time; start = time.perf_counter(); import bm; print(time.perf_counter() - start)";

struct Workload {
    prime: i64,
    count: usize,
    order: TermOrder,
    turns: usize,
}

const WORKLOADS: [Workload; 3] = [
    Workload { prime: 32_003, count: 2000, order: TermOrder::TDINLEX, turns: 101 },
    Workload { prime: 32_003, count: 2000, order: TermOrder::LEX, turns: 101 },
    Workload { prime: (1 << 31) - 1, count: 1_000_000, order: TermOrder::LEX, turns: 7 },
];

pub fn python(bench: &mut Bench) -> Outcome<()> {
    let python = interpreter();
    if bench.once(&[&python], "import bm, numpy, sympy").is_err() {
        println!("{python} lacks bm-algebra, numpy or sympy.");
        return Ok(());
    }
    heading(&["`ideal` in the plane", "Rust", "Python", "ratio"]);
    for workload in &WORKLOADS {
        let Workload { prime, count, order, .. } = workload;
        let [own, bound] = compare(bench, &python, workload)?;
        let times = format!("{} | {} | {:.2}", duration(own), duration(bound), bound / own);
        println!("| F{prime}, {count} points, {order} | {times} |");
    }
    let import = median_of(|| {
        bench.once(&[&python], IMPORT)?;
        Ok(bench.read("out")?.trim().parse()?)
    })?;
    println!("\n`import bm`: {}.\n", duration(import));
    routes(bench, &python)
}

/// The general way to floats and to SymPy, beside the quick one.
fn routes(bench: &Bench, python: &str) -> Outcome<()> {
    heading(&["job", "general", "quick", "ratio"]);
    bench.once(&[python], ROUTES)?;
    for line in bench.read("out")?.lines() {
        let [job, general, quick] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("the driver has printed something else than its times".into());
        };
        let (general, quick): (f64, f64) = (general.parse()?, quick.parse()?);
        println!(
            "| {job} | {} | {} | {:.0} |",
            duration(general),
            duration(quick),
            general / quick
        );
    }
    Ok(())
}

/// The median seconds of the library and of the package.
fn compare(bench: &Bench, python: &str, workload: &Workload) -> Outcome<[f64; 2]> {
    let field = Field::finite(workload.prime)?;
    let points = PointSet::random(&field, workload.count, 2, 1, &Control::default())?;
    let coordinates = points.points().flatten().map(|coordinate| coordinate.to_number()?.to_i64());
    let array: Arc<[i64]> = coordinates.collect::<Option<_>>().ok_or("a residue is large")?;
    let bytes: Vec<u8> = array.iter().flat_map(|integer| integer.to_ne_bytes()).collect();
    std::fs::write(bench.path("array"), bytes)?;

    let mut workers = Workers::default();
    let mut compute = || {
        let (field, array, order) = (field.clone(), array.clone(), workload.order.clone());
        workers.run(&Control::default(), || Ok(()), move || Ok(ideal(&field, &array, &order)?))
    };
    let expected = compute()?.basis_list().get(0).ok_or("G is empty")?.to_string();

    let mut driver = Command::new(python);
    driver.arg(DRIVER).arg(bench.path("array"));
    driver.args([workload.prime.to_string(), workload.order.to_string()]);
    let mut driver = driver.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut requests = driver.stdin.take().ok_or("the driver has no input")?;
    let mut answers =
        BufReader::new(driver.stdout.take().ok_or("the driver has no output")?).lines();
    let mut answer = || Outcome::Ok(answers.next().ok_or("the driver has stopped")??);
    if answer()? != expected {
        return Err("the package and the library differ".into());
    }

    let mut own = Vec::new();
    let mut bound = Vec::new();
    for _ in 0..workload.turns {
        let start = Instant::now();
        let result = compute()?;
        own.push(start.elapsed().as_secs_f64());
        drop(result);
        writeln!(requests)?;
        bound.push(answer()?.parse::<f64>()?);
    }
    drop(requests);
    driver.wait()?;
    Ok([own, bound].map(middle))
}

/// The library's fastest way from the rows of an array.
fn ideal(field: &Field, array: &[i64], order: &TermOrder) -> bm::Result<Ideal> {
    let columns = [0, 1].map(|first| array[first..].iter().step_by(2));
    let points = PointSet::from_coordinates(field, columns)?;
    Algorithm::Fastest.run(&points, order, &Control::default())
}
