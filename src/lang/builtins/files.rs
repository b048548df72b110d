//! Exports, and sessions saved and run.

use super::Parameter::Required;
use super::{Builtin, Call, function};
use crate::fault::{Fault, Outcome};
use crate::io::{read_script, write_atomically};
use crate::render::{FORMAT_VERSION, Format};
use crate::value::Value;
use std::path::{Path, PathBuf};

/// How deep scripts may run one another.
const MAX_NESTING: usize = 16;

pub const ALL: &[Builtin] = &[
    function(
        "format",
        &[Required("v"), Required("name")],
        "A value as a string in the format {formats}.",
        "format(ideal(<(0, 0), (1, 2)>), \"singular\")",
        |call| {
            let format = call.get(1, |name| Format::named(name.text()?))?;
            Ok(call.get(0, |value| (format.write)(value, call.control))?.trim_end().into())
        },
    ),
    function(
        "export",
        &[Required("v"), Required("file")],
        "Writes a value in the format that the extension picks: {extensions}.",
        "export(diagram(Lx(3, 2, 0)), \"staircase.svg\")",
        |call| {
            let path = path(call, 1)?;
            let format = call.get(1, |_| Format::of_file(&path))?;
            let text = call.get(0, |value| (format.write)(value, call.control))?;
            write_atomically(&path, &text, call.control)?;
            Ok(Value::Nothing)
        },
    ),
    function(
        "save",
        &[Required("file")],
        "Writes the session as a script that rebuilds every named value and function.",
        "field F7; pts = random(5); save(\"work.bm\")",
        save,
    ),
    function(
        "run",
        &[Required("file")],
        "Runs a script in this session.",
        "n = 7; save(\"work.bm\"); forget(n); run(\"work.bm\"); n",
        run,
    ),
    function(
        "session_format",
        &[Required("version")],
        "Starts a saved session. It stops if the file is of a later format than this bm knows.",
        "session_format(1)",
        |call| {
            let version = call.get(0, Value::natural)?;
            if !(1..=FORMAT_VERSION).contains(&version) {
                let fault = Fault::invalid(format!(
                    "this session is of format {version}, and this bm reads formats up to {FORMAT_VERSION}"
                ));
                return Err(fault.help("open it with a newer bm"));
            }
            call.evaluator.uncover_builtins();
            Ok(Value::Nothing)
        },
    ),
];

/// A relative path starts at the script's directory, and `~/` at the home directory.
pub fn path(call: &Call, at: usize) -> Outcome<PathBuf> {
    let text = call.get(at, Value::text)?;
    if let Some(rest) = text.strip_prefix("~/")
        && let Some(home) = call.control.host().files().home()
    {
        return Ok(home.join(rest));
    }
    Ok(call.evaluator.script.directory.join(text))
}

fn save(call: &mut Call) -> Outcome<Value> {
    let path = path(call, 0)?;
    if Format::of_file(&path).is_ok()
        || path.extension().is_some_and(|extension| extension == "tsv" || extension == "xlsx")
    {
        let fault = Fault::invalid(format!(
            "`save` writes a script, which does not belong in {}",
            path.display()
        ));
        return Err(fault.help("end the name in .bm, or write a value with `export(v, file)`"));
    }
    write_atomically(&path, &call.evaluator.session.script(call.control)?, call.control)?;
    Ok(Value::Nothing)
}

fn run(call: &mut Call) -> Outcome<Value> {
    let path = path(call, 0)?;
    let source = read_script(&path, call.control)?;
    let files = call.control.host().files();
    // A pipe can be run, but has no canonical path.
    let identity = files.canonical(&path).unwrap_or(path);
    let outer = &mut *call.evaluator;
    let is_this_script =
        files.canonical(Path::new(&outer.script.name)).is_some_and(|own| own == identity);
    if is_this_script || outer.nesting.scripts.contains(&identity) {
        return Err(Fault::invalid(format!("{} runs itself, which would never end", source.name)));
    }
    if outer.nesting.scripts.len() >= MAX_NESTING {
        return Err(Fault::too_large(format!("scripts may run one another {MAX_NESTING} deep")));
    }
    outer.nesting.check_stack()?;
    outer.for_script(source, identity).inner_script()?;
    Ok(Value::Nothing)
}
