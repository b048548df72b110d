//! The examples, and the cases whose results come from the paper or from Singular.

mod common;

use common::{Scratch, project};
use std::fs::read_to_string;

#[test]
fn transcripts() {
    let timings = vec![(r"\d+\.\d+ ms", "[time]"), (r"gain \d+\.\d+", "gain [ratio]")];
    insta::with_settings!({ filters => timings, omit_expression => true }, {
        insta::glob!("../examples", "*.bm", |path| {
            let (transcript, succeeded) = Scratch::new().transcript(&read_to_string(path).unwrap());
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
