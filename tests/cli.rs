//! The command line: sources, exit statuses, colour, threads and signals.

mod common;

use common::{BM, Scratch};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn a_script_comes_from_a_file_an_argument_or_standard_input() {
    let scratch = Scratch::new();
    assert_eq!(scratch.program(BM, &["-e", "-1", "-e", "print(2)"]).out, "-1\n2\n");
    assert_eq!(scratch.program(BM, &["--echo", "-e", "n = 1; n"]).out, "bm> n = 1\nbm> n\n1\n");
    for arguments in [&[][..], &["-"]] {
        let mut child = scratch
            .command(BM, arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(b"print([1,\n 2])\nquit\nprint(3)").unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, b"1\n2\n");
    }
}

#[test]
fn the_status_tells_errors_from_wrong_usage() {
    let scratch = Scratch::new();
    let run = scratch.run("print(1)\n1/0\nprint(2)");
    assert_eq!((run.status, run.out.as_str()), (Some(1), "1\n"));
    assert!(run.err.contains("test.bm:2:1"));
    assert_eq!(scratch.program(BM, &["missing.bm"]).status, Some(1));
    for arguments in
        [&["--nonsense"][..], &["--threads", "0"], &["--max-memory", "lots"], &["a.bm", "-e", "1"]]
    {
        assert_eq!(scratch.program(BM, arguments).status, Some(2));
    }
}

#[test]
fn colour_and_unicode_can_be_turned_on_and_off() {
    let (scratch, code) = (
        Scratch::new(),
        "r = gpbm(random(9, 2, 1)); r; r.B; plot(r.points); print(diagram(r)); 1/0",
    );
    let shown = |option: &str| scratch.program(BM, &[option, "-e", code]);
    let (colored, ascii) = (shown("--color=always"), shown("--ascii"));
    assert!(
        colored.out.contains('\x1b')
            && colored.err.contains('\x1b')
            && !shown("--color=auto").out.contains('\x1b')
    );
    assert!(ascii.out.is_ascii() && ascii.err.is_ascii());
    assert_eq!(scratch.program(BM, &["--color=always", "-e", "print(2x)"]).out, "2*x\n");
}

#[test]
fn output_depends_on_neither_threads_nor_instruction_set() {
    let code = "field F32003; print(ideal(random(900, 2, 1)).G); print(bm(random(300, 3, 1)).Q); field Q; print(gpbm(random(30, 2, 1)).G)";
    let scratch = Scratch::new();
    let one = scratch.program(BM, &["--threads", "1", "-e", code]).out;
    assert_eq!(one.lines().count(), 42 + 300 + 8);
    assert!(one == scratch.program(BM, &["--threads", "3", "-e", code]).out);
    assert!(
        one.as_bytes()
            == scratch.command(BM, &["-e", code]).env("BM_PORTABLE", "1").output().unwrap().stdout
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    let mut child = scratch
        .command(BM, &["-e", "print(1..1000000)"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(unix)]
fn an_interruption_ends_bm_by_its_signal() {
    use signal_hook::consts::SIGINT;
    use std::os::unix::process::ExitStatusExt;

    common::allow_interruptions();
    let scratch = Scratch::new();
    for work in [
        "field F32003; ideal(random(100000))",
        "for i in 1..10^6 { for j in 1..10^6 {} }",
        "print(7^20000000 / 3^30000000)",
    ] {
        let mut child = scratch
            .command(BM, &["-e", "print(0)", "-e", work])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut out = BufReader::new(child.stdout.take().unwrap());
        out.read_line(&mut String::new()).unwrap();
        scratch.program("sh", &["-c", &format!("sleep 0.2; kill -INT {}", child.id())]);
        assert_eq!(child.wait().unwrap().signal(), Some(SIGINT), "{work}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_ignored_interruption_stays_ignored() {
    let scratch = Scratch::new();
    let work = "print(0); for i in 1..2*10^6 {}; print(1)";
    let mut child = scratch
        .command("sh", &["-c", "trap '' INT; exec \"$0\" -e \"$1\"", BM, work])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "0");
    scratch.program("sh", &["-c", &format!("kill -INT {}", child.id())]);
    assert_eq!(lines.next().unwrap().unwrap(), "1");
    assert!(child.wait().unwrap().success());
}

#[test]
fn memory_that_grows_step_by_step_is_stopped() {
    let code = "field F32003; sets = [random(20000) for k in 1..100000]";
    let run = Scratch::new().program(BM, &["--max-memory", "20M", "-e", code]);
    assert!(run.status == Some(1) && run.err.contains("the memory limit is 20 MB"), "{}", run.err);
}

#[test]
#[cfg(target_os = "linux")]
fn watching_the_memory_leaves_the_limit_on_open_files_alone() {
    let scratch = Scratch::new();
    let mut child = scratch
        .command("sh", &["-c", "ulimit -Sn 200; exec \"$0\" -i", BM])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // The range asks for the machine's memory, and the loop lasts until the process has been watched.
    let work = "len(1..10^7); for i in 1..10^6 {}; print(\"done\")\n";
    child.stdin.as_mut().unwrap().write_all(work.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap() == "done"));
    let limits = std::fs::read_to_string(format!("/proc/{}/limits", child.id())).unwrap();
    child.wait().unwrap();
    let files = limits.lines().find_map(|line| line.strip_prefix("Max open files")).unwrap();
    assert_eq!(files.split_whitespace().next(), Some("200"));
}

#[test]
fn approximate_warns_once_if_rounding_decides() {
    let run = Scratch::new().run("print(len(approximate([0, 1, 2, 10^8], 0.01).N))");
    assert_eq!((run.status, run.out.as_str()), (Some(0), "3\n"));
    assert_eq!(run.err.matches("warning").count(), 1);
    assert!(run.err.contains("has kept x^3 out of N"), "{}", run.err);
    assert_eq!(Scratch::new().run("approximate([(t, t^2) for t in 1..9], 0)").err, "");
}

#[test]
fn it_documents_itself() {
    let scratch = Scratch::new();
    for arguments in [
        &["--help"][..],
        &["--man"],
        &["--completions", "bash"],
        &["--completions", "zsh"],
        &["--completions", "fish"],
    ] {
        assert!(
            scratch.program(BM, arguments).out.replace('\\', "").contains("max-memory"),
            "{arguments:?}"
        );
    }
}
