//! What a second thread gains, and what the 128-bit kernels cost.

use crate::process::{BM, Bench, Outcome, duration, heading, middle};
use crate::shapes::script;
use std::process::{Command, Stdio};

/// The three ways of running take turns so many times, since the load of the host drifts.
const TURNS: usize = 3;

/// The field, the points and the order. Each method has a row.
const THREADED: [(&str, &str, &str); 9] = [
    ("F32003", "random(40000, 2, 1)", "tdinlex"),
    ("F32003", "random(12000, 3, 1)", "tdinlex"),
    ("F32003", "random(5000, 8, 1)", "tdinlex"),
    ("F2", "random(20000, 20, 1)", "tdinlex"),
    ("F32003", "[(1/t - t, t) for t in 1..30000]", "tdinlex"),
    ("F32003", "[(s, t, 1/(s*t)) for (s, t) in random(8000, 2, 1) if s*t != 0]", "tdinlex"),
    ("F32003", "[(t, t^2) for t in 1..30000]", "tdinlex"),
    ("GF(2^31 - 1)", "random(300000, 2, 1)", "lex"),
    ("Q", "random(200, 2, 1)", "tdinlex"),
];

struct Run {
    /// Those of `ideal`, as the mean over the processes.
    seconds: f64,
    method: String,
    /// With two threads, the share of the work during which the other one was idle.
    serial_share: f64,
}

/// So many processes side by side, each with so many threads.
fn side_by_side(bench: &Bench, processes: usize, threads: &str) -> Outcome<Run> {
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%e %U %S", BM, "--threads", threads]).arg(bench.path("script"));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let children = (0..processes).map(|_| command.spawn()).collect::<Result<Vec<_>, _>>()?;
    let mut run = Run { seconds: 0.0, method: String::new(), serial_share: 0.0 };
    for child in children {
        let output = child.wait_with_output()?;
        let printed = String::from_utf8(output.stdout)?;
        let (name, seconds) = printed.trim().split_once(' ').ok_or("the script has failed")?;
        let seconds: f64 = seconds.parse()?;
        run.seconds += seconds / processes as f64;
        run.method = name.into();
        let times = String::from_utf8(output.stderr)?;
        let times = times.lines().last().ok_or("GNU time has printed nothing")?.split(' ');
        let [elapsed, user, system] = times.map(str::parse).collect::<Result<Vec<f64>, _>>()?[..]
        else {
            return Err("GNU time has printed something else".into());
        };
        // All outside `ideal` is taken to be serial. Inside, two threads work at once for `busy - seconds`.
        let busy = user + system - (elapsed - seconds);
        run.serial_share = ((2.0 * seconds - busy) / busy).clamp(0.0, 1.0);
    }
    Ok(run)
}

pub fn threads(bench: &mut Bench) -> Outcome<()> {
    heading(&[
        "field",
        "points",
        "method",
        "1 thread",
        "2 processes",
        "2 threads",
        "efficiency",
        "serial share",
    ]);
    for (field, points, order) in THREADED {
        let report = "print(r.stats.method, decimal(r.stats.seconds, 6))";
        std::fs::write(
            bench.path("script"),
            format!("field {field}\nr = ideal({points}, {order})\n{report}"),
        )?;
        let mut times = [const { Vec::new() }; 3];
        let mut method = String::new();
        let mut shares = Vec::new();
        for _ in 0..TURNS {
            for (times, (processes, threads)) in
                times.iter_mut().zip([(1, "1"), (2, "1"), (1, "2")])
            {
                let run = side_by_side(bench, processes, threads)?;
                times.push(run.seconds);
                shares.extend((threads == "2").then_some(run.serial_share));
                method = run.method;
            }
        }
        let [one, apart, two] = times.map(middle);
        println!(
            "| {field} | `{points}` | {method} | {} | {:.0}% | {:.0}% |",
            [one, apart, two].map(duration).join(" | "),
            100.0 * apart / (2.0 * two),
            100.0 * middle(shares)
        );
    }
    Ok(())
}

/// With `BM_BASELINE`, that build's time with its best kernels stands beside them.
pub fn portable(bench: &mut Bench) -> Outcome<()> {
    let baseline = std::env::var("BM_BASELINE").ok();
    let columns =
        ["10,000 points in the plane", "best kernels", "`BM_PORTABLE=1`", "ratio", "baseline"];
    heading(&columns[..4 + usize::from(baseline.is_some())]);
    for field in ["F32003", "GF(2^31 - 1)", "GF(2^61 - 1)"] {
        let script = script(field, "random(10000, 2, 1)", "tdinlex");
        let best = bench.median(&[BM], &script)?;
        let portable = bench.median(&["env", "BM_PORTABLE=1", BM], &script)?;
        print!(
            "| {field} | {} | {} | {:.1} |",
            duration(best),
            duration(portable),
            portable / best
        );
        if let Some(baseline) = &baseline {
            print!(" {} |", duration(bench.median(&[baseline], &script)?));
        }
        println!();
    }
    Ok(())
}
