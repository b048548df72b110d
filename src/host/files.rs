//! The files that a host offers to scripts.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// What `load`, `run`, `export` and `save` work on. A [`Host`](super::Host) hands it in.
///
/// A path is as the script wrote it, after the script's own directory if it has one.
///
/// ```
/// use bm::{Control, Host, Session, lang::Files};
/// use std::collections::HashMap;
/// use std::io::{self, Cursor, Read};
/// use std::path::{Path, PathBuf};
/// use std::sync::{Arc, Mutex};
///
/// #[derive(Default)]
/// struct Folder(Mutex<HashMap<PathBuf, Vec<u8>>>);
///
/// impl Files for Folder {
///     fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
///         let bytes = self.0.lock().unwrap().get(path).cloned();
///         Ok(Box::new(Cursor::new(bytes.ok_or(io::ErrorKind::NotFound)?)))
///     }
///
///     fn write(&self, path: &Path, bytes: &[u8], _: &dyn Fn() -> bool) -> io::Result<()> {
///         self.0.lock().unwrap().insert(path.into(), bytes.into());
///         Ok(())
///     }
/// }
///
/// impl Host for Folder {
///     fn files(&self) -> &dyn Files {
///         self
///     }
/// }
///
/// let folder = Arc::new(Folder::default());
/// let code = r#"export(<(1, 2)>, "a.csv"); assert(load("a.csv") == <(1, 2)>)"#;
/// Session::new().run(code, &Control::default().with_host(folder.clone()))?;
/// assert!(folder.0.lock().unwrap().contains_key(Path::new("a.csv")));
/// # Ok::<(), bm::lang::Diagnostic>(())
/// ```
pub trait Files: Send + Sync {
    /// The bytes of a file, as a stream.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// Replaces a file whole, or leaves it as it was. A long write should ask `is_cancelled` now and
    /// then, and give up with any error.
    fn write(&self, path: &Path, bytes: &[u8], is_cancelled: &dyn Fn() -> bool) -> io::Result<()>;

    /// The bytes in a file, if that is known. Then one that is too large is refused unread.
    fn length(&self, path: &Path) -> Option<u64> {
        let _ = path;
        None
    }

    /// The one name of a file that several paths lead to. It shows that a script runs itself.
    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        Some(path.into())
    }

    /// The directory that `~/` stands for. Without one, such a path is taken as it is.
    fn home(&self) -> Option<PathBuf> {
        None
    }
}
