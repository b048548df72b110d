//! Reading tables, in four stages. Each has a folder, and sees only what the ones before it have made.
//!
//! | stage | makes |
//! | --- | --- |
//! | `cells` | A sheet of texts, from a text file, JSON or a workbook |
//! | `roles` | Title, header, data or other, for each row |
//! | `header` | The columns that count, with their names |
//! | `values` | A [`Table`] of exact numbers and texts |

mod cells;
mod header;
mod kinds;
pub mod marks;
mod roles;
mod sheet;
mod values;
mod wanted;

pub use header::comments::Gap;

use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::field::Field;
use crate::value::Table;
use cells::ZIP_SIGNATURE;
use header::comments;
use roles::survey::Survey;
use std::path::Path;

pub struct Loaded {
    pub table: Table,
    /// Whether the file named its columns.
    pub headed: bool,
    /// The places where blank lines or comments stand between two rows of data.
    pub gaps: Vec<Gap>,
    /// The labels of the rows, if the file has them in a column that is no part of the table.
    pub row_names: Option<Vec<String>>,
    /// For each column, its cells as they are written, if they may be code words: runs of digits of
    /// which one has a leading zero, or words of 0 and 1 that have one length of 2 or more.
    pub digits: Vec<Option<Vec<String>>>,
    pub warnings: Vec<Fault>,
}

/// What a table is read for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The sheet of a workbook, if one is named.
    pub sheet: Option<&'a str>,
    /// The columns that are asked for by name.
    pub columns: &'a [String],
    /// Needed to read the elements of an extension, such as `a + 1`.
    pub field: &'a Field,
}

pub fn read_table(path: &Path, request: Request, control: &Control) -> Outcome<Loaded> {
    parse_table(&super::read_file(path, control)?, &path.display().to_string(), request, control)
}

pub fn parse_table(
    bytes: &[u8],
    name: &str,
    request: Request,
    control: &Control,
) -> Outcome<Loaded> {
    let mut warnings = Vec::new();
    let sheet = cells::read(bytes, name, request, &mut warnings, control)?;
    let survey = Survey::new(&sheet, request.field);
    let roles = roles::assign(&survey, &mut warnings)?;
    warnings.extend(comments::lost_rows_warning(&survey, &roles));
    let header = header::read(&survey, &roles)?;
    let table = values::table(&sheet, &roles.data, &header, request.field, control)?;
    if bytes.starts_with(ZIP_SIGNATURE) {
        warnings.extend(values::round_number_warning(&sheet, &roles.data, &header));
    }

    let cells_of = |column: usize| {
        let sheet = &sheet;
        roles.data.iter().map(move |&row| sheet.cell(row, column))
    };
    let row_names = match header.labels {
        Some(column) => Some(cells_of(column).map(String::from).collect()),
        None => roles.data.iter().map(|&row| sheet.row_name(row).map(String::from)).collect(),
    };
    Ok(Loaded {
        table,
        headed: header.names.is_some(),
        gaps: comments::gaps(&sheet, &roles),
        row_names,
        digits: header.columns.iter().map(|&at| values::code_words(cells_of(at))).collect(),
        warnings,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(bytes: impl AsRef<[u8]>) -> Loaded {
        let request = Request { sheet: None, columns: &[], field: &Field::rationals() };
        parse_table(bytes.as_ref(), "test", request, &Control::default()).unwrap()
    }

    #[test]
    fn gaps_lie_between_rows_of_data() {
        let gap = |next_row, comment| Gap { next_row, comment };
        let series = load("#first\n0 0\n0 1\n\n#second\n# again\n1 1\n\n1 0\n\n# end\n");
        assert!(!series.headed && series.warnings.is_empty());
        assert_eq!(series.gaps, [gap(2, Some(5)), gap(3, None)]);
        assert_eq!(load("x,y\n\n1,2\n,\n3,4\n").gaps, [gap(1, None)]);
        assert_eq!(load("x,note\n1,\"a\n\n# b\"\n2,c\n").gaps, []);
        assert_eq!(load("x  y\n-- --\n1  2\n-- --\n3  4\n").gaps, []);
        assert_eq!(load("[[1, 2],\n\n[3, 4]]").gaps, []);

        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        for row in [1, 2, 5] {
            sheet.write_row(row, 0, [7, row]).unwrap();
        }
        assert_eq!(load(workbook.save_to_buffer().unwrap()).gaps, [gap(2, None)]);
    }

    #[test]
    fn dropped_labels_are_handed_on() {
        for text in [
            ",u\ng1,1\ng2,2\nTotal,3\n",
            "\"u\"\n\"g1\" 1\n\"g2\" 2\n",
            r#"{"u": {"g1": 1, "g2": 2, "Total": 3}}"#,
            r#"{"columns": ["u"], "index": ["g1", "g2"], "data": [[1], [2]]}"#,
        ] {
            assert_eq!(load(text).row_names.unwrap(), ["g1", "g2"], "{text}");
        }
        assert_eq!(load("gene,u\ng1,1\n").row_names, None);
    }
}
