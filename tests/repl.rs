//! The REPL, through a pseudo-terminal.
#![cfg(unix)]

mod common;

use common::{BM, Scratch};
use rexpect::session::{PtySession, spawn_command};
use std::process::{Command, Stdio};

/// Sent by the line editor each time it starts to read.
const READY: &str = "\x1b[?2004h";

struct Repl(PtySession);

/// The process group of a shell that a test has started. It is ended if the test fails.
struct Group(u32);

impl Drop for Group {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _ = Command::new("sh").args(["-c", &format!("kill -KILL -{}", self.0)]).output();
        }
    }
}

impl Repl {
    fn spawn(mut command: Command) -> Self {
        common::allow_interruptions();
        command.stdin(Stdio::inherit());
        Self(spawn_command(command, Some(60_000)).unwrap())
    }

    fn open(scratch: &Scratch, arguments: &[&str]) -> Self {
        let mut command =
            scratch.command("sh", &["-c", "stty cols 100 rows 30; exec \"$0\" \"$@\"", BM]);
        command.args(arguments).env("TERM", "xterm");
        let mut repl = Self::spawn(command);
        repl.until(READY);
        repl
    }

    fn keys(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// What an entry shows before the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> String {
        self.keys(keys).keys("\r").until("\x1b[?2004l");
        self.until(READY).trim().into()
    }
}

#[test]
fn errors_and_interruptions_keep_the_session() {
    let scratch = Scratch::new();
    let mut repl = Repl::open(&scratch, &["--color=never"]);
    assert!(
        repl.enter("field F7; pts = <(0,0), (0,1), (1,0)>; gpbm(pts, tdinlex)")
            .contains("y^2 + 6*y")
    );
    assert!(repl.enter("kept = 41; gpbm(ptz)").contains("did you mean `pts`?"));
    repl.keys("field F32003; big = ideal(random(100000))\r").until("halving the points");
    repl.keys("\x03").until("interrupted");
    repl.until(READY);
    repl.keys("half a line\x03").until(READY);
    assert_eq!(repl.enter("kept + len(pts)"), "44");
    assert!(repl.enter("names").contains("3 points in F7^2"));
    assert!(repl.enter(":reset; kept").contains("unknown name"));
    repl.keys("quit\r").0.exp_eof().unwrap();
}

#[test]
fn typing_is_assisted() {
    let scratch = Scratch::new();
    scratch.write("start.bm", "result = gpbm(<(0, 0), (1, 2)>)");
    let mut repl = Repl::open(&scratch, &["-i", "start.bm"]);
    assert_eq!(repl.enter("print(resu\t.sta\t.meth\t)"), "gpbm");
    repl.keys("is_car\t").until("# is_cartesian(pts)");
    assert_eq!(repl.enter("<(0, 0),\r(1, 0)>)"), "true");
    assert_eq!(repl.enter("\x1b[200~n = 6\nprint(n * 7)\x1b[201~"), "42");
    repl.enter("perimeter(w, h) = 2w + 2h");
    repl.keys("print(perim\t").until("# perimeter(w, h)");
    assert_eq!(repl.enter("3, 4))"), "14");
    assert!(repl.enter("2x").contains("\x1b[36m2"));
    repl.keys("\x04").0.exp_eof().unwrap();
}

#[test]
fn two_repls_at_once_keep_each_others_history() {
    let scratch = Scratch::new();
    let mut repls = [0, 1].map(|_| Repl::open(&scratch, &["--color=never"]));
    for n in 0..4 {
        repls[n % 2].enter(&format!("print([{n},\r0][1])"));
    }
    drop(repls);
    let mut later = Repl::open(&scratch, &["--color=never"]);
    assert_eq!(scratch.read("history").lines().count(), 1 + 4);
    assert_eq!(later.enter("\x1b[A"), "3");
}

#[test]
fn an_interruption_stops_a_shell_loop() {
    let scratch = Scratch::new();
    let script = "echo $$ leads; for n in 1 2; do \"$0\" -e \"$1\"; echo went on; done";
    let work = "print(6 * 7); for i in 1..10^6 { for j in 1..10^6 {} }";
    let mut shell = Repl::spawn(scratch.command("bash", &["-c", script, BM, work]));
    let _group = Group(shell.until(" leads").trim().parse().unwrap());
    shell.until("42");
    shell.keys("\x03").until("interrupted");
    assert!(!shell.0.exp_eof().unwrap().contains("went on"));
}

#[test]
fn on_a_dumb_terminal_an_interruption_drops_only_what_came_before_it() {
    let scratch = Scratch::new();
    let mut command = scratch.command(BM, &[]);
    command.env("TERM", "dumb");
    let mut repl = Repl::spawn(command);
    repl.until("bm> ");
    repl.keys("kept = [40,\n2]\n").until("bm> ");
    for dropped in ["", "half a line", "open = [1,\n"] {
        repl.keys(dropped);
        // A signal may overtake a line that is sent in the same instant, and no prompt tells when
        // an unfinished entry has been read.
        std::thread::sleep(std::time::Duration::from_millis(300));
        repl.keys("\x03").until("bm> ");
        let shown = repl.keys("kept[1] + kept[2]\n").until("bm> ");
        assert_eq!(shown.trim(), "42", "after {dropped:?}");
    }
    repl.keys("\x04").0.exp_eof().unwrap();
}

#[test]
fn redirected_output_holds_only_results_and_the_prompt_stays_on_the_terminal() {
    for term in ["xterm", "dumb"] {
        let scratch = Scratch::new();
        let mut command = scratch.command("sh", &["-c", "exec \"$0\" > out.txt", BM]);
        command.env("TERM", term);
        let mut repl = Repl::spawn(command);
        repl.until("`quit` leaves");
        repl.until("bm> ");
        repl.keys("6 * 7; x^2; quit\n").0.exp_eof().unwrap();
        assert_eq!(scratch.read("out.txt"), "42\nx^2\n", "{term}");
    }
}

#[test]
fn input_that_ends_inside_an_entry_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("input", "print(41 + 1)\nprint(2,\n");
    let input = std::fs::File::open(scratch.path("input")).unwrap();
    let output = scratch.command(BM, &["-i"]).stdin(input).output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().ends_with("42\n"));
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(error.starts_with("error") && error.contains("print(2,"), "{error}");
}

#[test]
fn a_relative_state_directory_is_ignored() {
    let scratch = Scratch::new();
    let open_with = |state: &std::path::Path| {
        let mut command = scratch.command(BM, &["-i"]);
        command.env_remove("BM_HISTORY").env("HOME", scratch.path("home"));
        assert!(command.env("XDG_STATE_HOME", state).output().unwrap().status.success());
    };
    open_with("state".as_ref());
    assert!(scratch.path("home/.local/state/bm/history").exists());
    assert!(!scratch.path("state").exists());
    open_with(&scratch.path("state"));
    assert!(scratch.path("state/bm/history").exists());
}
