//! The examples, and the cases whose results come from the paper or from Singular.

mod common;

use common::{BM, Scratch, project};
use std::fs::read_to_string;

#[test]
fn transcripts() {
    let timings = vec![(r"\d+\.\d+ ms", "[time]"), (r"gain \d+\.\d+", "gain [ratio]")];
    insta::with_settings!({ filters => timings, omit_expression => true }, {
        insta::glob!("../examples", "*.bm", |path| {
            let scratch = Scratch::new();
            for file in project("examples/data").read_dir().unwrap().map(Result::unwrap) {
                let name = format!("data/{}", file.file_name().display());
                scratch.write(&name, std::fs::read(file.path()).unwrap());
            }
            let (transcript, succeeded) = scratch.transcript(&read_to_string(path).unwrap());
            assert!(succeeded, "{transcript}");
            insta::assert_snapshot!(transcript);
        });
    });
}

#[test]
fn cases() {
    let paths = project("tests/cases").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> = paths.filter(|path| path.extension().unwrap() == "bm").collect();
    assert!(scripts.len() >= 20);
    for script in scripts {
        let expected = read_to_string(script.with_extension("out")).unwrap_or_default();
        assert_eq!(
            Scratch::new().ok(&read_to_string(&script).unwrap()),
            expected,
            "{}",
            script.display()
        );
    }
}

/// Each script reads the files beside it, and asserts what they hold. Its first line may say that it
/// fails or warns.
#[test]
fn inputs() {
    let paths = project("tests/inputs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> = paths.filter(|path| path.extension().unwrap() == "bm").collect();
    assert!(scripts.len() >= 14);
    for script in scripts {
        let run = Scratch::new().program(BM, &[script.to_str().unwrap()]);
        let text = read_to_string(&script).unwrap();
        let is_right = if text.starts_with("# fails") {
            run.status == Some(1) && !run.err.contains("internal error")
        } else {
            run.status == Some(0) && (run.err.contains("warning") || !text.starts_with("# warns"))
        };
        assert!(is_right, "{}\n{}", script.display(), run.err);
    }
}
