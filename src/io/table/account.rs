//! The account that the reader gives of a file.
//!
//! Each row that holds anything is the header, data, a comment or a rule, or else a remark names its
//! line. [`Account::pass_over`] is the only way to drop a row, and [`Account::close`] asserts that no
//! stage has found another.

use super::sheet::Sheet;
use crate::fault::{Fault, Remarks, at_lines};
use rustc_hash::FxHashSet;

/// How sure the reader is that what it passes over is no data.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// A note is enough.
    Plain,
    /// It takes a warning.
    Doubtful,
}

#[derive(Default)]
pub struct Account {
    remarks: Remarks,
    reported: FxHashSet<usize>,
}

impl Account {
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Fault>) {
        self.remarks.warnings.extend(warnings);
    }

    /// Reports some increasing lines with a remark that has no place yet. One line is named with
    /// the `column` where its content starts.
    pub fn pass_over(
        &mut self,
        sheet: &Sheet,
        lines: &[usize],
        column: usize,
        certainty: Certainty,
        remark: Fault,
    ) {
        let place = match lines {
            [] => return,
            [line] => sheet.place_at(*line, column),
            _ => at_lines(&sheet.name, lines),
        };
        self.reported.extend(lines);
        let remark = remark.in_data(place);
        match certainty {
            Certainty::Plain => self.remarks.notes.push(remark.message()),
            Certainty::Doubtful => self.remarks.warnings.push(remark),
        }
    }

    /// The remarks. `is_read` tells whether a cell, by its row and column, has become a part of the
    /// table or is a stroke of a rule.
    pub fn close(self, sheet: &Sheet, is_read: impl Fn(usize, usize) -> bool) -> Remarks {
        for row in 0..sheet.height() {
            let is_whole = sheet.filled(row).all(|column| is_read(row, column));
            let line = sheet.line(row);
            assert!(is_whole || self.reported.contains(&line), "line {line} is not accounted for");
        }
        self.remarks
    }
}
