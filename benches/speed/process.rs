//! Running and timing programs.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub const BM: &str = env!("CARGO_BIN_EXE_bm");

/// A measurement is repeated until it has been made so often, or has taken so long.
const MOST_RUNS: usize = 15;
const ENOUGH_SECONDS: f64 = 3.0;

pub struct Bench {
    directory: tempfile::TempDir,
    /// Singular's seconds for 2,000 points of the plane, once they are measured.
    pub yardstick: Option<f64>,
}

pub fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("--version").stdin(Stdio::null()).output().is_ok();
    if !found {
        println!("{program} is not installed.");
    }
    found
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", seconds * 1000.0),
        ..1.0 => format!("{:.0} ms", seconds * 1000.0),
        _ => format!("{seconds:.2} s"),
    }
}

/// The median of the seconds that some runs give.
pub fn median_of(mut run: impl FnMut() -> Outcome<f64>) -> Outcome<f64> {
    let mut times = Vec::new();
    while times.len() < MOST_RUNS && times.iter().sum::<f64>() < ENOUGH_SECONDS {
        times.push(run()?);
    }
    Ok(middle(times))
}

pub fn middle(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The Python that has the peers and the package.
pub fn interpreter() -> String {
    std::env::var("PYTHON").unwrap_or_else(|_| "python3".into())
}

pub fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

impl Bench {
    pub fn new() -> Outcome<Self> {
        Ok(Self { directory: tempfile::tempdir()?, yardstick: None })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// The seconds that a command takes on a script. What it prints goes to a file.
    pub fn once(&self, command: &[&str], script: &str) -> Outcome<f64> {
        std::fs::write(self.path("script"), script)?;
        let mut process = Command::new(command[0]);
        process.args(&command[1..]).arg(self.path("script")).stdin(Stdio::null());
        process.stdout(File::create(self.path("out"))?).stderr(File::create(self.path("err"))?);
        let start = Instant::now();
        let status = process.status()?;
        let seconds = start.elapsed().as_secs_f64();
        if status.success() {
            Ok(seconds)
        } else {
            Err(format!("{command:?}: {status}: {}", self.read("err")?).into())
        }
    }

    pub fn median(&self, command: &[&str], script: &str) -> Outcome<f64> {
        median_of(|| self.once(command, script))
    }

    /// The peak memory of bm on a script, if GNU time is there to tell it.
    pub fn memory(&self, script: &str) -> Outcome<String> {
        Ok(self.timed_memory(script)?.1)
    }

    /// The seconds of one run of bm under GNU time, if that is there, and its peak in kilobytes.
    pub fn peak(&self, script: &str) -> Outcome<(Option<f64>, Option<u64>)> {
        let seconds = self.once(&["/usr/bin/time", "-f", "%M", BM], script).ok();
        Ok((seconds, self.read("err")?.lines().last().and_then(|line| line.parse().ok())))
    }

    fn timed_memory(&self, script: &str) -> Outcome<(Option<f64>, String)> {
        let (seconds, kilobytes) = self.peak(script)?;
        let memory = kilobytes
            .map_or("not measured".into(), |kilobytes| format!("{} MB", kilobytes.div_ceil(1024)));
        Ok((seconds, memory))
    }

    /// The median time of bm, and its peak memory.
    pub fn with_memory(&self, script: &str) -> Outcome<(f64, String)> {
        match self.timed_memory(script)? {
            (Some(seconds), memory) if seconds > ENOUGH_SECONDS => Ok((seconds, memory)),
            (_, memory) => Ok((self.median(&[BM], script)?, memory)),
        }
    }

    /// What the last command printed: `out` or `err`.
    pub fn read(&self, stream: &str) -> Outcome<String> {
        Ok(std::fs::read_to_string(self.path(stream))?)
    }

    pub fn output(&self, script: &str) -> Outcome<String> {
        self.once(&[BM], script).and_then(|_| self.read("out"))
    }
}
