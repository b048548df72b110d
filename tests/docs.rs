//! The documentation is true.

mod common;

use common::{BM, Scratch, project};
use std::fs::read_to_string;

/// The `console` blocks of a page are one session.
#[test]
fn every_transcript_is_what_bm_prints() {
    let pages = project("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    let mut checked = 0;
    for page in pages.filter(|path| path.extension().unwrap() == "md") {
        let text = read_to_string(&page).unwrap();
        let shown: String = text
            .split("```console\n")
            .skip(1)
            .map(|block| block.split("```").next().unwrap())
            .collect();
        let typed = shown
            .lines()
            .filter_map(|line| line.strip_prefix("bm> ").or(line.strip_prefix("... ")));
        let (transcript, _) = Scratch::new().transcript(&typed.collect::<Vec<_>>().join("\n"));
        assert_eq!(transcript, shown, "{}", page.display());
        checked += shown.matches("bm> ").count();
    }
    assert!(checked > 30);
}

#[test]
fn the_reference_is_current_and_every_example_in_it_runs() {
    let reference = Scratch::new().program(BM, &["--reference"]).out;
    assert!(
        reference == read_to_string(project("docs/functions.md")).unwrap(),
        "run: bm --reference > docs/functions.md"
    );
    for row in reference.lines().filter_map(|line| line.strip_prefix("| `")) {
        let (name, example) =
            (row.split(['(', '`']).next().unwrap(), row.rsplit('`').nth(1).unwrap());
        let output = Scratch::new().ok(&format!("help({name})\n{example}"));
        assert!(example.contains(name) && output.contains(example), "{name}");
    }
}

#[test]
fn every_export_format_is_described() {
    let page = read_to_string(project("docs/files.md")).unwrap();
    let error = bm::Session::new().run("format(1, \"?\")", &bm::Control::default()).unwrap_err();
    for name in error.help().unwrap().strip_prefix("the formats are ").unwrap().split(", ") {
        assert!(page.contains(&format!("\n| `{name}` | .")), "docs/files.md lacks {name}");
    }
}
