//! bm beside libraries that do one thing, computation against computation.
//!
//! bm prints a problem and its answer, in sections that end with an empty line. A driver from
//! `drivers/` reads them, builds the peer's input, and times the peer's one call. It fails unless
//! the answers are equal, and otherwise prints its seconds.

use crate::process::{BM, Bench, Outcome, duration, heading, interpreter, median_of};
use std::process::Command;

const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/drivers");

pub struct Peer {
    /// The library and its call.
    pub name: &'static str,
    pub driver: &'static str,
    pub language: Language,
}

pub enum Language {
    Cpp { header: &'static str, libraries: &'static [&'static str] },
    Python { module: &'static str },
}

const BRIAL: Peer = Peer {
    name: "BRiAl `interpolate_smallest_lex`",
    driver: "brial.cc",
    language: Language::Cpp {
        header: "polybori/groebner/interpolate.h",
        libraries: &["-lbrial_groebner", "-lbrial", "-lm4ri"],
    },
};

const M4RI: Peer = Peer {
    name: "M4RI `mzd_echelonize`",
    driver: "m4ri.cc",
    language: Language::Cpp { header: "m4ri/m4ri.h", libraries: &["-lm4ri"] },
};

const FLINT: Peer = Peer {
    name: "FLINT `fmpz_mat.solve`",
    driver: "flint_solve.py",
    language: Language::Python { module: "flint" },
};

#[derive(Clone, Copy)]
enum Task {
    Ideal,
    Interpolate,
}

struct Workload {
    task: Task,
    field: &'static str,
    dimension: usize,
    count: usize,
    order: &'static str,
    peer: Peer,
}

const BOOLEAN: Workload = Workload {
    task: Task::Interpolate,
    field: "F2",
    dimension: 100,
    count: 10_000,
    order: "lex",
    peer: BRIAL,
};

const WORKLOADS: [Workload; 4] = [
    BOOLEAN,
    Workload { count: 100_000, ..BOOLEAN },
    Workload {
        task: Task::Ideal,
        field: "F2",
        dimension: 20,
        count: 10_000,
        order: "tdinlex",
        peer: M4RI,
    },
    Workload {
        task: Task::Interpolate,
        field: "Q",
        dimension: 3,
        count: 500,
        order: "tdinlex",
        peer: FLINT,
    },
];

fn succeeds(command: &[&str]) -> bool {
    Command::new(command[0]).args(&command[1..]).output().is_ok_and(|run| run.status.success())
}

impl Peer {
    /// The command that runs the driver, or `None` if the library is not installed.
    fn command(&self, bench: &Bench) -> Outcome<Option<Vec<String>>> {
        let source = format!("{DRIVERS}/{}", self.driver);
        match self.language {
            Language::Python { module } => {
                let python = interpreter();
                if !succeeds(&[&python, "-c", &format!("import {module}")]) {
                    return Ok(None);
                }
                Ok(Some(vec![python, source]))
            }
            Language::Cpp { header, libraries } => {
                if !succeeds(&["c++", "-E", "-x", "c++", "-include", header, "-"]) {
                    return Ok(None);
                }
                let program = bench.path("driver").display().to_string();
                let mut compiler = Command::new("c++");
                compiler.args(["-O2", "-std=c++17", "-w", "-o", &program, &source]).args(libraries);
                if !compiler.status()?.success() {
                    return Err(format!("{source} does not compile").into());
                }
                Ok(Some(vec![program]))
            }
        }
    }
}

impl Workload {
    fn label(&self) -> String {
        let Self { field, dimension, count, order, .. } = self;
        let call = match self.task {
            Task::Ideal => "ideal",
            Task::Interpolate => "interpolate",
        };
        format!("`{call}` | {field}, {dimension} variables, {count} points, {order}")
    }

    /// The script that makes the input.
    fn input(&self) -> String {
        let Self { field, dimension, count, .. } = self;
        let points = format!("field {field}\npts = random({count}, {dimension}, 1)\n");
        match self.task {
            Task::Ideal => points,
            Task::Interpolate => {
                points + &format!("values = [p[1] for p in random({count}, {dimension}, 2)]\n")
            }
        }
    }

    fn call(&self) -> String {
        match self.task {
            Task::Ideal => format!("ideal(pts, {})", self.order),
            Task::Interpolate => format!("interpolate(pts, values, {})", self.order),
        }
    }

    fn row(&self) -> Row<'_> {
        let sections = match self.task {
            Task::Ideal => ["pts.variables", "pts", "answer.N", "answer.G"],
            Task::Interpolate => ["pts.variables", "pts", "values", "answer"],
        };
        let sections = sections.map(String::from).into();
        Row {
            label: self.label(),
            input: self.input(),
            call: self.call(),
            sections,
            peer: &self.peer,
        }
    }
}

/// One comparison.
pub struct Row<'a> {
    /// The first two cells.
    pub label: String,
    /// The script that makes the input.
    pub input: String,
    pub call: String,
    /// What is printed for the driver. The result of the call is named `answer`.
    pub sections: Vec<String>,
    pub peer: &'a Peer,
}

impl Row<'_> {
    /// The median of the seconds that bm reports in a few fresh processes, and its peak memory.
    fn measure(&self, bench: &Bench) -> Outcome<(f64, String)> {
        let script = format!("{}print(decimal(seconds({}), 6))\n", self.input, self.call);
        let memory = bench.memory(&script)?;
        let seconds = median_of(|| Ok(bench.output(&script)?.trim().parse()?))?;
        Ok((seconds, memory))
    }

    /// The median of the seconds that the driver reports.
    fn measure_peer(&self, bench: &Bench, command: &[String]) -> Outcome<f64> {
        let mut script = format!("{}answer = {}\n", self.input, self.call);
        for section in &self.sections {
            script += &format!("print({section})\nprint(\"\")\n");
        }
        bench.once(&[BM], &script)?;
        let problem = bench.path("problem");
        std::fs::rename(bench.path("out"), &problem)?;
        median_of(|| {
            let run = Command::new(&command[0]).args(&command[1..]).arg(&problem).output()?;
            if !run.status.success() {
                let message = String::from_utf8_lossy(&run.stderr);
                return Err(format!("{}: {}: {message}", self.peer.driver, run.status).into());
            }
            Ok(String::from_utf8(run.stdout)?.trim().parse()?)
        })
    }

    pub fn print(&self, bench: &Bench) -> Outcome<()> {
        let (label, peer) = (&self.label, self.peer.name);
        let Some(command) = self.peer.command(bench)? else {
            println!("| {label} | | | {peer} | not installed | |");
            return Ok(());
        };
        let (ours, memory) = self.measure(bench)?;
        let theirs = self.measure_peer(bench, &command)?;
        let ratio = theirs / ours;
        let [ours, theirs] = [ours, theirs].map(duration);
        println!("| {label} | {ours} | {memory} | {peer} | {theirs} | {ratio:.1} |");
        Ok(())
    }
}

pub fn specialists(bench: &mut Bench) -> Outcome<()> {
    heading(&["call", "workload", "bm", "memory", "peer", "its time", "ratio"]);
    for workload in &WORKLOADS {
        workload.row().print(bench)?;
    }
    crate::arithmetic::rows(bench)
}
