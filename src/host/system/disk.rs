//! The files of the process. One that is written is either replaced whole or left as it was.

use crate::host::Files;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

/// The bytes that are written between two looks at the cancellation.
const PART: usize = 1 << 22;
/// The longest chain of symbolic links that Linux follows.
const MOST_LINKS: usize = 40;

pub struct Disk;

/// A write has failed, and its path stood for standard output or standard error.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct StreamFailure(pub io::Error);

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(path)?))
    }

    /// Replaces the file that `path` leads to, and leaves any symbolic links on the way as they are.
    ///
    /// If that file is standard output or standard error, the bytes join the stream instead. A new
    /// file in its place would lose what was printed before, and all that is printed later.
    fn write(&self, path: &Path, bytes: &[u8], is_cancelled: &dyn Fn() -> bool) -> io::Result<()> {
        let old = match path.metadata() {
            Ok(old) => Some(old),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                None
            }
            Err(error) => return Err(error),
        };
        if let Some(old) = &old {
            if let Some(mut stream) = standard_stream(old) {
                let written = write_parts(&mut stream, bytes, is_cancelled);
                return written.map_err(|error| io::Error::other(StreamFailure(error)));
            }
            if !old.is_file() {
                return Err(io::Error::other("it is not a regular file"));
            }
            if old.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
        }
        let target = follow_links(path)?;
        let directory = directory_of(&target);
        let create = |path: &Path| File::create_new(path);
        let mut draft = tempfile::Builder::new()
            .prefix(".bm-")
            .make_in(directory, create)
            .map_err(|error| {
                if directory.is_dir() {
                    error.kind().into()
                } else {
                    io::Error::other("there is no such directory")
                }
            })?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        write_parts(draft.as_file_mut(), bytes, is_cancelled)?;
        draft.as_file().sync_all()?;
        if is_cancelled() {
            return Err(ErrorKind::Interrupted.into());
        }
        draft.persist(&target).map(drop).map_err(|error| error.error)
    }

    fn length(&self, path: &Path) -> Option<u64> {
        Some(path.metadata().ok()?.len())
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

fn write_parts(file: &mut File, bytes: &[u8], is_cancelled: &dyn Fn() -> bool) -> io::Result<()> {
    for part in bytes.chunks(PART) {
        if is_cancelled() {
            return Err(ErrorKind::Interrupted.into());
        }
        file.write_all(part)?;
    }
    Ok(())
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The end of a chain of symbolic links, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_path_buf();
    for _ in 0..=MOST_LINKS {
        if !target.is_symlink() {
            return Ok(target);
        }
        let directory = directory_of(&target).canonicalize()?;
        // Such as /dev/fd/3. Whoever holds the descriptor would be left with the old file.
        if directory.starts_with("/proc") {
            return Err(io::Error::other("it stands for an open file; give the file's own name"));
        }
        target = directory.join(target.read_link()?);
    }
    Err(io::Error::other("it leads through too many symbolic links"))
}

/// Standard output or standard error, if it goes to this file.
#[cfg(unix)]
fn standard_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    for descriptor in [io::stdout().as_fd(), io::stderr().as_fd()] {
        let Ok(stream) = descriptor.try_clone_to_owned().map(File::from) else { continue };
        if stream.metadata().is_ok_and(|own| own.dev() == file.dev() && own.ino() == file.ino()) {
            return Some(stream);
        }
    }
    None
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}
