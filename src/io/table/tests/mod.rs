//! The reader as a whole.

mod generated;

use super::*;
use crate::field::Field;

fn load(bytes: impl AsRef<[u8]>) -> Loaded {
    let field = Field::rationals();
    let request = Request::all(&field);
    parse_table(bytes.as_ref(), "test", request, &Control::default()).unwrap()
}

#[test]
fn gaps_lie_between_rows_of_data() {
    let gap = |next_row, comment| Gap { next_row, comment };
    let series = load("#first\n0 0\n0 1\n\n#second\n# again\n1 1\n\n1 0\n\n# end\n");
    assert!(!series.headed && series.remarks.warnings.is_empty());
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
