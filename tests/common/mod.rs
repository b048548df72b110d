//! Running the `bm` binary in a scratch directory.
#![allow(dead_code)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const BM: &str = env!("CARGO_BIN_EXE_bm");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The characters beyond ASCII that the LaTeX export promises to spell.
pub fn latin_1_and_greek() -> String {
    let greek = ('Ά'..='ώ').filter(|c| c.is_alphabetic());
    ('\u{a0}'..='ÿ').chain(greek).chain("ϑϕϖϰϱϵ".chars()).collect()
}

pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command
            .env("BM_HISTORY", self.path("history"))
            .env_remove("NO_COLOR")
            .env_remove("RUST_BACKTRACE");
        command
    }

    pub fn program(&self, program: &str, arguments: &[&str]) -> Run {
        let output = self
            .command(program, arguments)
            .output()
            .unwrap_or_else(|error| panic!("{program}: {error}"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn run(&self, code: &str) -> Run {
        self.write("test.bm", code);
        self.program(BM, &["test.bm"])
    }

    /// The output of a script that must succeed.
    #[track_caller]
    pub fn ok(&self, code: &str) -> String {
        let run = self.run(code);
        assert_eq!(
            run.status,
            Some(0),
            "{}\n{}",
            code.chars().take(2000).collect::<String>(),
            run.err
        );
        run.out
    }

    /// The error of a script that must fail.
    #[track_caller]
    pub fn error(&self, code: &str) -> String {
        let run = self.run(code);
        assert_eq!(
            run.status,
            Some(1),
            "{}\n{}",
            code.chars().take(2000).collect::<String>(),
            run.out
        );
        assert!(!run.err.contains("internal error"), "{}", run.err);
        run.err
    }

    /// Statements, output and warnings as a terminal would show them, and whether the script succeeded.
    pub fn transcript(&self, code: &str) -> (String, bool) {
        self.write("test.bm", code);
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut child = self
            .command(BM, &["--echo", "test.bm"])
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        (text, child.wait().unwrap().success())
    }
}

/// Lets the programs that a test starts hear Ctrl-C. Tests that run in the background ignore it,
/// and would pass that on. A handler is not passed on, and this one does what the default does.
#[cfg(all(unix, feature = "cli"))]
pub fn allow_interruptions() {
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
}
