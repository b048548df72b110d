//! Tables and scripts in, and files out.

mod decode;
mod table;

pub use decode::decode;
#[cfg(test)]
pub use table::parse_table;
pub use table::{Loaded, Part, Request, Wanted, marks, read_table};

use crate::control::Control;
use crate::fault::{Cause, Outcome, Source};
use crate::host::system::StreamFailure;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

/// Memory per byte of a file while it is parsed.
const EXPANSION: f64 = 16.0;

/// All of a stream, unless it is too long to work with, as an endless one is.
pub fn read_all(mut stream: impl Read, name: &str, control: &Control) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        control.check()?;
        control.reserve(EXPANSION * bytes.len() as f64, || format!("reading {name}"))?;
        let read = stream.by_ref().take(1 << 22).read_to_end(&mut bytes);
        if read.map_err(|reason| Cause::File { action: "read", path: name.into(), reason })? == 0 {
            return Ok(bytes);
        }
    }
}

fn read_file(path: &Path, control: &Control) -> Outcome<Vec<u8>> {
    let name = path.display().to_string();
    let files = control.host().files();
    let file = files.open(path);
    let file = file.map_err(|reason| Cause::File { action: "read", path: name.clone(), reason })?;
    if let Some(length) = files.length(path) {
        control.reserve(EXPANSION * length as f64, || format!("reading {name}"))?;
    }
    read_all(file, &name, control)
}

/// Replaces a file whole, or leaves it as it was.
pub fn write_atomically(path: &Path, text: &str, control: &Control) -> Outcome<()> {
    control.check()?;
    let is_cancelled = || control.check().is_err();
    let Err(error) = control.host().files().write(path, text.as_bytes(), &is_cancelled) else {
        return Ok(());
    };
    control.check()?;
    let cause = match error.downcast() {
        Ok(StreamFailure(error)) => Cause::Output(error),
        Err(reason) => Cause::File { action: "write", path: path.display().to_string(), reason },
    };
    Err(cause.into())
}

pub fn read_script(path: &Path, control: &Control) -> Outcome<Arc<Source>> {
    let name = path.display().to_string();
    let directory = path.parent().unwrap_or(path).into();
    Ok(Arc::new(Source { text: decode(&read_file(path, control)?, &name)?, name, directory }))
}
