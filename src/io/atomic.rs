//! Writing a file so that it is either replaced whole or left as it was.

use crate::control::Control;
use crate::fault::{Cause, Fault, Outcome};
use std::io::{self, Write};
use std::path::Path;

pub fn write_atomically(path: &Path, text: &str, control: &Control) -> Outcome<()> {
    let fail = |reason| {
        Fault::from(Cause::File { action: "write", path: path.display().to_string(), reason })
    };
    // Through a symbolic link, the file that it points to is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let old = target.metadata().ok();
    match &old {
        Some(old) if !old.is_file() => {
            return Err(fail(io::Error::other("it is not a regular file")));
        }
        Some(old) if old.permissions().readonly() => {
            return Err(fail(io::Error::other("it is read-only")));
        }
        _ => {}
    }
    let directory =
        target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut draft =
        tempfile::Builder::new().prefix(".bm-").make_in(directory, create).map_err(|error| {
            fail(if directory.is_dir() {
                error.kind().into()
            } else {
                io::Error::other("there is no such directory")
            })
        })?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions()).map_err(fail)?;
    }
    for part in text.as_bytes().chunks(1 << 22) {
        control.check()?;
        draft.as_file_mut().write_all(part).map_err(fail)?;
    }
    draft.as_file().sync_all().map_err(fail)?;
    control.check()?;
    draft.persist(&target).map(drop).map_err(|error| fail(error.error))
}
