//! Why a script stops: a cause, where in the source it arose, and what to do about it.

use crate::error::Error;
pub(crate) use crate::error::{clipped, counted};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

/// The result of anything that a script asks for.
pub type Outcome<T> = Result<T, Fault>;

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// The text of a script or of an entry at the prompt.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Where its relative paths start.
    pub directory: PathBuf,
}

impl Source {
    /// Text that comes from no file.
    pub fn new(name: &str, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), directory: PathBuf::new() })
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    /// Text that is no program.
    #[error("{0}")]
    Syntax(String),
    #[error("unknown {what} `{name}`")]
    Unknown { what: &'static str, name: String },
    #[error("expected {wanted}, found {found}")]
    Expected { wanted: &'static str, found: &'static str },
    /// Values of the right kinds that do not fit the operation.
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Math(Error),
    #[error("cannot {action} {path}: {}", plain_reason(.reason))]
    File { action: &'static str, path: String, reason: std::io::Error },
    /// A fault in a data file, at a place such as `runs.csv, line 3, column 2`.
    #[error("{place}: {reason}")]
    Data { place: String, reason: String },
    #[error("cannot write the output: {}", plain_reason(.0))]
    Output(std::io::Error),
    #[error("cannot start threads: {0}")]
    Threads(rayon_core::ThreadPoolBuildError),
    /// A panic, with its message.
    #[error("internal error: {0}")]
    Internal(String),
    /// No error: `quit` unwinds the script as one does.
    #[error("quit")]
    Quit,
}

fn plain_reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((reason, _)) => reason.to_lowercase(),
        None => text.to_lowercase(),
    }
}

/// An error or a warning.
#[derive(Debug)]
pub struct Fault(pub Box<Report>);

#[derive(Debug)]
pub struct Report {
    pub cause: Cause,
    pub help: Option<String>,
    pub location: Option<(Arc<Source>, Span)>,
}

/// What there is to say of input that was read.
#[derive(Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<Fault>,
    pub notes: Vec<String>,
}

impl Fault {
    pub fn invalid(message: impl Into<String>) -> Self {
        Cause::Invalid(message.into()).into()
    }

    pub fn too_large(message: impl Into<String>) -> Self {
        Error::TooLarge(message.into()).into()
    }

    /// A name that is none of `known`, with the nearest of those as a suggestion.
    pub fn unknown<'a>(
        what: &'static str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let fault = Self::from(Cause::Unknown { what, name: name.into() });
        match nearest(name, known) {
            Some(nearest) => fault.help(format!("did you mean `{nearest}`?")),
            None => fault,
        }
    }

    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// Says what to do, unless that is said already. A second line is a call that can be pasted,
    /// and is never wrapped.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.get_or_insert_with(|| help.into());
        self
    }

    /// Makes this a fault of the data at a place in a file.
    #[must_use]
    pub fn in_data(mut self, place: String) -> Self {
        self.0.cause = Cause::Data { place, reason: self.0.cause.to_string() };
        self
    }

    /// Points at the source, unless an inner part is pointed at already.
    #[must_use]
    pub fn at(mut self, source: &Arc<Source>, span: &Span) -> Self {
        self.0.location.get_or_insert_with(|| (source.clone(), span.clone()));
        self
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self(Box::new(Report { cause, help: None, location: None }))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let help = match &error {
            Error::NotAField(_) => {
                Some("use a prime, as in `field F7`, or a power of one, as in `field GF(2^8)`")
            }
            Error::NotInField { .. } => Some("use a field of another characteristic, or `field Q`"),
            Error::MixedFields(..) => {
                Some("a value keeps the field that it was made in; make it again after `field`")
            }
            Error::RaggedPoint { .. } => Some("give every point the same number of coordinates"),
            Error::NotPlanar { .. } => Some("`ideal` and `bm` work in any dimension"),
            Error::NotLexicographic(_) => Some("`gpbm` and `ideal` take any order"),
            Error::Aliased { .. } => Some("leave out one of these terms, or add runs"),
            Error::HiddenGenerator { .. } => {
                Some("name the variables with `vars`, or write the modulus in another letter")
            }
            Error::IncreasingLines => Some("list them from the largest down, as in Lx(3, 2, 0)"),
            Error::InfiniteField(_) => Some("choose a finite field, as in `field F7`"),
            Error::InfiniteEscalier(_) => Some("`hilbert(r)` counts its monomials in each degree"),
            Error::NotProjective(_) => Some("take the ideal of `projective(pts)`"),
            Error::ZeroVector(_) => Some("leave it out, with `difference` if need be"),
            Error::FatBeforeProjective => Some("write `fat(projective(pts), m)`"),
            Error::NoDistance(_) => Some("`ideal` gives the exact relations of these points"),
            Error::Conflict(_) => Some("keep one of them"),
            Error::RepeatedRun(_) => {
                Some("for repeated runs, `fit(pts, values)` gives the least-squares polynomial")
            }
            Error::TwoSuccessors(_) => Some("no function fits both; leave out one of these steps"),
            Error::VanishingDerivative { .. } => {
                Some("prescribe Hasse derivatives with `interpolate(fat(pts, m), values)`")
            }
            Error::NotDivisible => Some("`reduce(f, r)` gives the remainder by a basis"),
            Error::Singular { .. } => {
                Some("`kernel(M)` shows how its columns depend on each other")
            }
            _ => None,
        };
        Self(Box::new(Report {
            cause: Cause::Math(error),
            help: help.map(String::from),
            location: None,
        }))
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Some lines of a file, as in `runs.csv, lines 1-3 and 7`.
pub fn at_lines(file: &str, lines: &[usize]) -> String {
    /// The runs of lines after so many are given as one.
    const MOST_RUNS: usize = 20;
    let mut lines = lines.to_vec();
    lines.sort_unstable();
    lines.dedup();
    let mut runs = lines.chunk_by(|line, next| line + 1 == *next);
    let text = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let mut texts: Vec<_> = runs.by_ref().take(MOST_RUNS).map(text).collect();
    if let (Some(next), Some(last)) = (runs.next(), lines.last()) {
        texts.push(format!("others in {}-{last}", next[0]));
    }
    format!("{file}, line{} {}", if lines.len() == 1 { "" } else { "s" }, listed(&texts))
}

/// The known name that a name is likely a slip for.
fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Comparing two names takes the product of their lengths.
    const TOO_LONG: usize = 100;
    const LETTERS_PER_SLIP: usize = 3;
    const MOST_SLIPS: usize = 3;
    let length = name.chars().count();
    if length >= TOO_LONG {
        return None;
    }
    let name = name.to_lowercase();
    let measure =
        |other: &'a str| (strsim::damerau_levenshtein(&name, &other.to_lowercase()), other);
    let (slips, nearest) = known.into_iter().map(measure).min_by_key(|(slips, _)| *slips)?;
    (slips <= (length / LETTERS_PER_SLIP).min(MOST_SLIPS)).then_some(nearest)
}
