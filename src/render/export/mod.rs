//! The formats of `format` and `export`, and their short forms for notebooks.

mod capacity;
pub mod csv;
pub mod fan_svg;
mod figure;
mod formula;
pub mod json;
pub mod latex;
mod latex_text;
mod memory;
mod names;
pub mod preview;
pub mod preview_formulas;
mod programs;
pub mod svg;
mod system;

use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::value::Value;
use programs::program;
use std::path::Path;
use system::System;

pub struct Format {
    pub name: &'static str,
    pub extension: &'static str,
    /// Gives the whole text, or an error for a value that the format cannot hold.
    pub write: fn(&Value, &Control) -> Outcome<String>,
}

/// The one list of the formats. Errors, `help` and the reference are made from it.
pub static FORMATS: &[Format] = &[
    Format { name: "latex", extension: "tex", write: latex::export },
    Format { name: "json", extension: "json", write: json::export },
    Format { name: "csv", extension: "csv", write: csv::export },
    Format { name: "svg", extension: "svg", write: svg::export },
    Format { name: "singular", extension: "sing", write: |v, c| program(System::Singular, v, c) },
    Format { name: "macaulay2", extension: "m2", write: |v, c| program(System::Macaulay2, v, c) },
    Format { name: "cocoa", extension: "cocoa5", write: |v, c| program(System::Cocoa, v, c) },
    Format { name: "sympy", extension: "py", write: |v, c| program(System::Sympy, v, c) },
];

impl Format {
    /// The format with this name or extension.
    pub fn named(name: &str) -> Outcome<&'static Self> {
        let is_it = |own: &&Self| {
            [own.name, own.extension].iter().any(|own| name.eq_ignore_ascii_case(own))
        };
        FORMATS.iter().find(is_it).ok_or_else(|| {
            let names: Vec<_> = FORMATS.iter().map(|format| format.name).collect();
            let help = format!("the formats are {}", names.join(", "));
            Fault::unknown("format", name, names).help(help)
        })
    }

    pub fn of_file(path: &Path) -> Outcome<&'static Self> {
        let is_it = |format: &&Self| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(format.extension))
        };
        FORMATS.iter().find(is_it).ok_or_else(|| {
            let extensions: Vec<_> = FORMATS.iter().map(|format| format.extension).collect();
            let fault = Fault::invalid(format!("the name {} picks no format", path.display()));
            fault.help(format!("end it in .{}", extensions.join(", .")))
        })
    }

    /// Something of each format, as in `a, b or c`.
    pub fn each(text: impl Fn(&Self) -> String) -> String {
        let (last, others) = FORMATS.split_last().expect("there are formats");
        let others: Vec<_> = others.iter().map(&text).collect();
        format!("{} or {}", others.join(", "), text(last))
    }
}
