//! An error or a warning with its source line and a caret.

use super::Screen;
use crate::error::Error;
use crate::fault::{Cause, Fault, Report, clipped};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Severity {
    Error,
    Warning,
}

/// The most bytes of a line that are marked, and the most that follow.
const REACH: usize = 300;

pub fn diagnostic(severity: Severity, fault: &Fault, screen: Screen) -> String {
    let Report { cause, help, location } = &*fault.0;
    let level = if severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(clipped(&cause.to_string(), 1000)));
    if let Some((source, span)) = location {
        let text = &source.text;
        let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let line = text[start..].split('\n').next().unwrap_or_default();
        let first = span.start - start;
        let marked = first..line.floor_char_boundary((span.end - start).min(first + REACH));
        let snippet = Snippet::source(&line[..line.floor_char_boundary(marked.end + REACH)])
            .line_start(text[..start].matches('\n').count() + 1)
            .path(&source.name)
            .fold(false);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
    }
    let over_limit = matches!(cause, Cause::Math(Error::OutOfMemory { .. }))
        .then_some("try a smaller case, or raise the limit with --max-memory");
    if let Some(help) = help.as_deref().or(over_limit) {
        group = group.element(
            Level::HELP.message(
                super::prose(&clipped(help, 1000), screen.width.saturating_sub(12))
                    .text(false)
                    .trim_end()
                    .to_owned(),
            ),
        );
    }
    let renderer = if screen.color { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(screen.width.max(60)).render(&[group]) + "\n"
}
