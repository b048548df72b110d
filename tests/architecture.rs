//! The source keeps to the layers of `docs/architecture.md`.

/// The command, compiled here as a crate of its own would compile it: on the public API alone.
#[cfg(feature = "cli")]
#[expect(dead_code, reason = "it only has to compile")]
#[path = "../src/cli/mod.rs"]
mod cli;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// A file or a directory directly in `src/`.
struct Layer {
    name: String,
    /// Each file with its code, without comments.
    files: Vec<(PathBuf, String)>,
}

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read_code(path: PathBuf, files: &mut Vec<(PathBuf, String)>) {
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            read_code(entry.unwrap().path(), files);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let text = fs::read_to_string(&path).unwrap();
        let lines: Vec<_> =
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        files.push((path, lines.join("\n")));
    }
}

/// The layers, in the order of the table.
fn layers() -> Vec<Layer> {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| in `src/`"));
    let mut layers = Vec::new();
    for row in table.take_while(|line| line.starts_with('|')).skip(2) {
        let entry = row.split('`').nth(1).unwrap();
        let mut files = Vec::new();
        read_code(project("src").join(entry), &mut files);
        assert!(!files.is_empty(), "there is no src/{entry}");
        layers.push(Layer { name: entry.trim_end_matches(".rs").into(), files });
    }
    layers
}

/// The name that a text starts with, after any spaces.
fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// The parts of a list that opens with a bracket, and the text after it closes.
fn bracketed(text: &str, [open, close]: [char; 2]) -> (Vec<&str>, &str) {
    let mut parts = Vec::new();
    let mut depth = 0;
    let mut start = 1;
    for (at, c) in text.char_indices() {
        let closes = c == close && !text[..at].ends_with('-');
        if depth == 1 && (c == ',' || closes) {
            parts.push(&text[start..at]);
            start = at + 1;
        }
        depth += i32::from(c == open) - i32::from(closes);
        if depth == 0 {
            return (parts, &text[at + 1..]);
        }
    }
    panic!("a bracket is not closed");
}

/// The names at the crate's root that some code reaches, from so many modules down.
fn roots_used(code: &str, depth: usize) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for prefix in ["crate::".to_owned(), "super::".repeat(depth)] {
        for path in code.split(&prefix).skip(1) {
            let paths =
                if path.starts_with('{') { bracketed(path, ['{', '}']).0 } else { vec![path] };
            names.extend(paths.into_iter().map(first_word).filter(|name| !name.is_empty()));
        }
    }
    names
}

/// The types that some code gives inherent methods.
fn inherent_impls(code: &str) -> Vec<&str> {
    let mut types = Vec::new();
    for item in code.split("\nimpl").skip(1) {
        let rest = if item.starts_with('<') { bracketed(item, ['<', '>']).1 } else { item };
        let header = rest.split('{').next().unwrap();
        if !header.split_whitespace().any(|word| word == "for") {
            let path = header.split('<').next().unwrap();
            types.push(first_word(path.rsplit("::").next().unwrap()));
        }
    }
    types
}

fn defines(code: &str, name: &str) -> bool {
    let follows = |keyword| code.split(keyword).skip(1).any(|rest| first_word(rest) == name);
    follows("struct ") || follows("enum ")
}

/// The module that the crate's root takes a name from, or the name itself if it is a module.
fn home<'a>(root: &'a str, name: &'a str) -> &'a str {
    for export in root.split("\npub use ").skip(1) {
        let (module, items) = export.split(';').next().unwrap().split_once("::").unwrap();
        if items.split(['{', ',']).any(|item| first_word(item) == name) {
            return module;
        }
    }
    name
}

/// How many modules lie between the crate's root and the code of a file.
fn depth(path: &Path) -> usize {
    let components = path.strip_prefix(project("src")).unwrap().components().count();
    components - usize::from(path.ends_with("mod.rs"))
}

#[test]
fn the_table_lists_every_module() {
    let listed: BTreeSet<_> = layers().into_iter().map(|layer| layer.name).collect();
    for entry in fs::read_dir(project("src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(listed.contains(name) || matches!(name, "lib" | "main"), "{name} is not listed");
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    let layers = layers();
    let root = fs::read_to_string(project("src/lib.rs")).unwrap();
    let mut faults = Vec::new();
    for (level, layer) in layers.iter().enumerate() {
        // Unit tests may check a layer against any other.
        for (path, code) in layer.files.iter().filter(|(path, _)| !path.ends_with("tests.rs")) {
            // An inline module of tests comes last, and its `super` is the file.
            let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for name in roots_used(code, depth(path)) {
                let module = home(&root, name);
                if !layers[..=level].iter().any(|layer| layer.name == module) {
                    faults.push(format!("{} uses {name}", path.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn methods_are_in_the_layer_of_their_type() {
    let mut faults = Vec::new();
    for layer in layers() {
        for (path, code) in &layer.files {
            for name in inherent_impls(code) {
                if !layer.files.iter().any(|(_, code)| defines(code, name)) {
                    faults.push(format!("{} has methods of {name}", path.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The names through which code reaches the clock, files, threads, the process or its randomness.
const SYSTEM: &str = "Instant SystemTime UNIX_EPOCH fs:: File:: OpenOptions tempfile sysinfo env:: \
    process:: thread:: net:: os:: ThreadPool ThreadPoolBuilder rayon_core::spawn stdin( stdout( stderr( \
    print! println! eprint! eprintln! dbg! RandomState DefaultHasher getrandom HashMap HashSet \
    .canonicalize( .exists( .try_exists( .is_file( .is_dir( .is_symlink( .metadata( \
    .symlink_metadata( .read_dir( .read_link( path::absolute";

/// The names of [`SYSTEM`] that stand in some code, other than as a part of a longer name.
fn system_names(code: &str) -> Vec<&'static str> {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let stands = |name: &&str| {
        code.match_indices(name).any(|(at, _)| {
            let has_more_before = name.starts_with(in_name) && code[..at].ends_with(in_name);
            let has_more_after =
                name.ends_with(in_name) && code[at + name.len()..].starts_with(in_name);
            !has_more_before && !has_more_after
        })
    };
    SYSTEM.split_whitespace().filter(stands).collect()
}

#[test]
fn only_the_default_host_and_the_command_call_the_system() {
    let exempt = ["src/host/system", "src/cli", "src/lang/fuzz", "src/lang/fuzz.rs"].map(project);
    let mut faults = Vec::new();
    for (path, code) in layers().iter().flat_map(|layer| &layer.files) {
        let is_test = path.iter().any(|part| part == "tests")
            || path.file_name().unwrap().to_str().unwrap().ends_with("tests.rs");
        if is_test || exempt.iter().any(|exempt| path.starts_with(exempt)) {
            continue;
        }
        for name in system_names(code.split("#[cfg(test)]\nmod tests {").next().unwrap()) {
            faults.push(format!("{} uses {name}", path.display()));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_source_is_read_as_it_is_written() {
    let code = "use crate::{poly::{Ring, Family}, lang};\nuse super::super::io;\nuse super::own;\n\
                impl<F: Fn() -> Vec<u8>> crate::poly::Ring<F> {}\nimpl<T> From<T> for Own {}\nimpl Own {}";
    assert_eq!(roots_used(code, 2), BTreeSet::from(["io", "lang", "poly"]));
    assert_eq!(inherent_impls(code), ["Ring", "Own"]);
    let code =
        "use std::{fs::read, time::Instant}; FxHashMap::new(); ThreadPoolBuildError; a.exists()";
    assert_eq!(system_names(code), ["Instant", "fs::", ".exists("]);
}
