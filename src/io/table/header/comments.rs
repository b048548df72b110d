//! What blank lines and comments mean for a table: a header, a lost row, or a gap in the data.

use crate::fault::{Fault, counted};
use crate::io::table::kinds::Kind;
use crate::io::table::roles::survey::Survey;
use crate::io::table::roles::{Role, Roles};
use crate::io::table::sheet::{Comment, SPACES, Sheet};
use crate::value::is_name;

/// Lines without data between two rows of a table.
#[derive(Debug, PartialEq)]
pub struct Gap {
    /// The position of the row that follows.
    pub next_row: usize,
    /// The line of the first comment among them, if there is one.
    pub comment: Option<usize>,
}

pub fn gaps(sheet: &Sheet, roles: &Roles) -> Vec<Gap> {
    let mut breaks = sheet.breaks().iter().peekable();
    let mut gaps = Vec::new();
    for (next_row, pair) in (1..).zip(roles.data.windows(2)) {
        let (above, below) = (pair[0], pair[1]);
        let mut is_gap = roles.of_row[above + 1..below].contains(&Role::Blank);
        let mut comment = None;
        while let Some(lines) = breaks.next_if(|lines| lines.next_row <= below) {
            if lines.next_row > above {
                is_gap = true;
                comment = comment.or(lines.comments.first().map(|first| first.line));
            }
        }
        if is_gap {
            gaps.push(Gap { next_row, comment });
        }
    }
    gaps
}

/// The comment right above the data, if it names their columns, as NumPy's `# temp,ph` does.
/// Between spaces, any remark of the right length would pass for one.
pub fn header<'a>(sheet: &'a Sheet, roles: &Roles) -> Option<&'a Comment> {
    if roles.header.is_some() {
        return None;
    }
    let first = roles.data[0];
    let top = if first > 0 && roles.of_row[first - 1] == Role::Rule { first - 1 } else { first };
    names_above(sheet, top, first)
}

/// The comment right above the row `top`, if it has a name for each cell of the row `first`.
pub fn names_above(sheet: &Sheet, top: usize, first: usize) -> Option<&Comment> {
    if sheet.separator == Some(SPACES) {
        return None;
    }
    let comment = sheet.break_before(top)?.comments.last()?;
    if comment.line + 1 != sheet.line(top) || comment.cells.len() != sheet.width(first) {
        return None;
    }
    let is_word = |cell: &String| matches!(Kind::of_text(cell), Kind::Word | Kind::Level);
    // `# made today, by hand` is a sentence, and `# Temp (C), Dose (mg)` is none.
    let is_sentence = sheet.separator == Some(',')
        && comment.text.contains(", ")
        && !comment.cells.iter().all(|cell| is_name(cell) || cell.ends_with([')', ']']));
    (comment.cells.iter().all(is_word) && !is_sentence).then_some(comment)
}

/// A warning about comments that may be rows whose first cell starts with `#`.
pub fn lost_rows_warning(survey: &Survey, roles: &Roles) -> Option<Fault> {
    let sheet = survey.sheet;
    let first = roles.data[0];
    let widths = sheet.reach(first)..=sheet.width(first);
    let has_labels = matches!(survey.kind(first, 0), Kind::Word | Kind::Faulty);
    let header_line = header(sheet, roles).map(|comment| comment.line);
    let is_value = |cell: &String| {
        matches!(Kind::of_text(cell), Kind::Number | Kind::Truth | Kind::Level) || cell == "-"
    };
    let may_be_row = |comment: &&Comment| {
        // Where the first column holds numbers, `# 5,5` is a row that was put aside on purpose.
        let is_put_aside = comment.text.starts_with(' ') && !has_labels;
        // Between spaces, the `#` may be a cell by itself.
        let with_lone_mark = sheet.separator == Some(SPACES)
            && comment.text.starts_with(' ')
            && widths.contains(&(comment.cells.len() + 1));
        (widths.contains(&comment.cells.len()) || with_lone_mark)
            && comment.cells.iter().skip(usize::from(!with_lone_mark)).any(is_value)
            && !is_put_aside
            && Some(comment.line) != header_line
    };
    let mut lost = sheet.breaks().iter().flat_map(|lines| &lines.comments).filter(may_be_row);
    let line = lost.next()?.line;
    let mut reason = String::from("this row starts with `#`, so it is skipped as a comment");
    if let more @ 1.. = lost.count() {
        reason += &format!(", like {} below", counted(more, "other"));
    }
    Some(sheet.fault_at(line, 0, reason).help("if it is data, put its first cell in quotes"))
}
