//! An error or a warning with its source line and a caret.

use super::wrap::prose;
use crate::fault::{Fault, Report, clipped};
use crate::page::Screen;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Severity {
    Error,
    Warning,
}

/// The most bytes of a line that are marked, and the most that follow.
const REACH: usize = 300;
/// The most characters of a message or its help. They may quote input of any length.
const LONGEST_MESSAGE: usize = 1000;
/// The columns that the line numbers and `= help: ` take.
const HELP_MARGIN: usize = 12;
/// Below this, too little of a source line would be left beside the margin.
const LEAST_SOURCE_WIDTH: usize = 60;

impl Severity {
    fn level(self) -> Level<'static> {
        if self == Self::Error { Level::ERROR } else { Level::WARNING }
    }
}

pub fn diagnostic(severity: Severity, fault: &Fault, screen: Screen) -> String {
    report(severity.level(), fault, screen)
}

/// The same without the name of the severity.
pub fn bare_diagnostic(severity: Severity, fault: &Fault, screen: Screen) -> String {
    report(severity.level().no_name(), fault, screen)
}

fn report(level: Level, fault: &Fault, screen: Screen) -> String {
    let Report { cause, help, location, .. } = &*fault.0;
    let mut group =
        Group::with_title(level.primary_title(clipped(&cause.to_string(), LONGEST_MESSAGE)));
    if let Some((source, span)) = location {
        let text = &source.text;
        let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let line = text[start..].split_once('\n').map_or(&text[start..], |(line, _)| line);
        let first = span.start - start;
        let marked = first..line.floor_char_boundary((span.end - start).min(first + REACH));
        let snippet = Snippet::source(&line[..line.floor_char_boundary(marked.end + REACH)])
            .line_start(text[..start].matches('\n').count() + 1)
            .path(&source.name)
            .fold(false);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    }
    if let Some(help) = help {
        // A call on a line of its own is to be pasted, so it is neither wrapped nor clipped.
        let (words, call) = help.split_at_call();
        let lines =
            prose(&clipped(words, LONGEST_MESSAGE), screen.width.saturating_sub(HELP_MARGIN));
        let text = lines.text(false) + call;
        group = group.element(Level::HELP.message(text.trim_end().to_owned()));
    }
    let renderer = if screen.color { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(screen.width.max(LEAST_SOURCE_WIDTH)).render(&[group]) + "\n"
}
