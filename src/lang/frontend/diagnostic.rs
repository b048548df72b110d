//! Errors and warnings, as a front end sees them.

use crate::error::Error;
use crate::fault::{Cause, DiagnosticKind, Fault};
use crate::field::Field;
use crate::lang::{expressions, literals};
use crate::message::Message;
use crate::number::Number;
use crate::page::Screen;
use crate::points::PointSet;
use crate::render::{self, Severity};
use std::fmt;
use std::ops::Range;

/// An error or a warning of the language. It displays as its message.
///
/// ```
/// let error = bm::Session::new().run("1/0", &bm::Control::default()).unwrap_err();
/// assert_eq!(error.to_string(), "division by zero");
/// ```
pub struct Diagnostic {
    severity: Severity,
    fault: Fault,
}

/// The place in a script that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The script's name.
    pub name: &'a str,
    /// The script's whole text.
    pub text: &'a str,
    /// The bytes of `text` that are meant.
    pub span: Range<usize>,
    /// The line where they start, from 1.
    pub line: usize,
}

impl Diagnostic {
    pub(crate) fn error(fault: Fault) -> Self {
        Self { severity: Severity::Error, fault }
    }

    pub(crate) fn warning(fault: Fault) -> Self {
        Self { severity: Severity::Warning, fault }
    }

    pub(crate) fn fault(&self) -> &Fault {
        &self.fault
    }

    pub(crate) fn into_fault(self) -> Fault {
        self.fault
    }

    /// The warning that a script gets for making this set, if it was written with repeats.
    ///
    /// ```
    /// let points = bm::PointSet::new(&bm::Field::finite(7)?, [[1], [8]])?;
    /// let warning = bm::lang::Diagnostic::of_repeats(&points).unwrap();
    /// assert_eq!(warning.kind(), bm::lang::DiagnosticKind::Repeats);
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn of_repeats(points: &PointSet) -> Option<Self> {
        expressions::repeats(points).map(Self::warning)
    }

    /// The warning that a script gets when this number enters the field, if it is an integer that
    /// may be meant as an element, as 99 may in GF(2^8).
    ///
    /// ```
    /// let field = bm::Field::finite(256)?;
    /// assert!(bm::lang::Diagnostic::of_entering(&99.into(), &field).is_some());
    /// assert!(bm::lang::Diagnostic::of_entering(&1.into(), &field).is_none());
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn of_entering(number: &Number, field: &Field) -> Option<Self> {
        literals::reduced_integer(number, field).map(Self::warning)
    }

    /// What it is about.
    ///
    /// ```
    /// let error = bm::Session::new().run("speed + 1", &bm::Control::default()).unwrap_err();
    /// assert_eq!(error.kind(), bm::lang::DiagnosticKind::UnknownName);
    /// ```
    pub fn kind(&self) -> DiagnosticKind {
        self.fault.0.kind
    }

    /// What it displays as, with the positions as data.
    ///
    /// ```
    /// let error = bm::Session::new().run("[5, 7][3]", &bm::Control::default()).unwrap_err();
    /// assert!(error.message().parts().contains(&(bm::lang::Part::Position(2), "3")));
    /// ```
    pub fn message(&self) -> Message {
        self.fault.message()
    }

    /// The [`Self::help`], with its calls and its fields as data.
    ///
    /// ```
    /// let error = bm::Session::new().run("elements()", &bm::Control::default()).unwrap_err();
    /// assert!(error.advice().unwrap().parts().contains(&(bm::lang::Part::Field("F7"), "`field F7`")));
    /// ```
    pub fn advice(&self) -> Option<&Message> {
        self.fault.0.help.as_ref()
    }

    /// What to do about it.
    ///
    /// ```
    /// let error = bm::Session::new().run("gbpm(<1>)", &bm::Control::default()).unwrap_err();
    /// assert_eq!(error.help(), Some("did you mean `gpbm`?"));
    /// ```
    pub fn help(&self) -> Option<&str> {
        self.fault.0.help.as_deref()
    }

    /// Where it arose. That may be in another script, which this one runs.
    ///
    /// ```
    /// let error = bm::Session::new().run("n = 0\n2 + 1/n", &bm::Control::default()).unwrap_err();
    /// let place = error.location().unwrap();
    /// assert_eq!((place.line, &place.text[place.span]), (2, "1/n"));
    /// ```
    pub fn location(&self) -> Option<Location<'_>> {
        let (source, span) = self.fault.0.location.as_ref()?;
        let line = 1 + source.text[..span.start].matches('\n').count();
        Some(Location { name: &source.name, text: &source.text, span: span.clone(), line })
    }

    /// The library's error, if it is one. That tells an interruption and the memory limit from a
    /// mistake in the script.
    ///
    /// ```
    /// let control = bm::Control::default().with_max_memory(1 << 20);
    /// let error = bm::Session::new().run("1..10^9", &control).unwrap_err();
    /// assert!(matches!(error.cause(), Some(bm::Error::OutOfMemory { .. })));
    /// ```
    pub fn cause(&self) -> Option<&Error> {
        match self.fault.cause() {
            Cause::Math(error) => Some(error),
            _ => None,
        }
    }

    /// The message, the source line with a mark under it, and the help.
    ///
    /// ```
    /// let error = bm::Session::new().run("1/0", &bm::Control::default()).unwrap_err();
    /// let text = error.render(bm::lang::Screen::PAPER);
    /// assert!(text.starts_with("error: division by zero\n") && text.ends_with("^^^\n"));
    /// ```
    pub fn render(&self, screen: Screen) -> String {
        render::diagnostic(self.severity, &self.fault, screen.usable())
    }

    /// The same without the word `error` or `warning`, for a host that says so in its own way.
    ///
    /// ```
    /// let error = bm::Session::new().run("1/0", &bm::Control::default()).unwrap_err();
    /// assert!(error.render_bare(bm::lang::Screen::PAPER).starts_with("division by zero\n"));
    /// ```
    pub fn render_bare(&self, screen: Screen) -> String {
        render::bare_diagnostic(self.severity, &self.fault, screen.usable())
    }

    /// The same with a front end's own advice, unless it has some already.
    ///
    /// ```
    /// let error = bm::lang::Diagnostic::from(bm::Error::Interrupted).with_help("run it again");
    /// assert_eq!(error.help(), Some("run it again"));
    /// ```
    #[must_use]
    pub fn with_help(self, help: &str) -> Self {
        Self { fault: self.fault.help(help), ..self }
    }

    /// The failure to write the output, if it is that.
    ///
    /// ```
    /// let closed = std::io::ErrorKind::BrokenPipe;
    /// let error = bm::lang::Diagnostic::from(std::io::Error::from(closed));
    /// assert_eq!(error.output_error().unwrap().kind(), closed);
    /// ```
    pub fn output_error(&self) -> Option<&std::io::Error> {
        if let Cause::Output(error) = self.fault.cause() { Some(error) } else { None }
    }

    /// Whether threads could not be started.
    ///
    /// ```
    /// assert!(!bm::lang::Diagnostic::from(bm::Error::Interrupted).lacks_threads());
    /// ```
    pub fn lacks_threads(&self) -> bool {
        matches!(self.fault.cause(), Cause::Threads(_))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fault.cause().fmt(f)
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Screen::PAPER).trim_end())
    }
}

impl std::error::Error for Diagnostic {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        Self::error(error.into())
    }
}

/// A front end's failure to write the output.
impl From<std::io::Error> for Diagnostic {
    fn from(error: std::io::Error) -> Self {
        Self::error(Cause::Output(error).into())
    }
}
