//! Parts of files: ranges and sheets, several tables, unused columns, and the other workbooks.

mod common;

use common::{BM, Scratch, project};
use rust_xlsxwriter::Workbook;
use std::io::Write;

const POINTS: &str = "<(1, 2), (3, 4)>";

/// Checks what an expression gives on a file `d`, and what standard error holds.
#[track_caller]
fn gives(content: impl AsRef<[u8]>, expression: &str, value: &str, remark: &str) {
    let scratch = Scratch::new();
    scratch.write("d", content);
    let run = scratch.run(&format!("print(string({}))", expression.replace("FILE", "\"d\"")));
    assert_eq!(run.out.trim_end(), value, "{}", run.err);
    assert!(run.err.contains(remark) && run.err.is_empty() == remark.is_empty(), "{}", run.err);
}

#[track_caller]
fn fails(content: impl AsRef<[u8]>, code: &str, message: &str) {
    let scratch = Scratch::new();
    scratch.write("d", content);
    let error = scratch.error(&code.replace("FILE", "\"d\""));
    assert!(error.contains(message), "{error}");
}

#[test]
fn several_tables_are_refused_with_their_ranges() {
    for (content, ranges) in [
        ("u,v\n1,2\nu,v\n3,4\n", "A1:B2 and A3:B4"),
        ("u,v,w\n1,2,3\np,q\n3,4\n", "A1:C2 and A3:B4"),
        ("1,2,3\n4,5,6\n\n7,8\n9,1\n", "A1:C2 and A4:B5"),
        ("plot,mass\nnorth,1\n\nu,v\n1,2\n", "A1:B2 and A4:B5"),
        ("u\n1\n2\n\nv\n3\n", "A1:A3 and A5:A6"),
        ("plot,mass\nnorth,1\nsouth,2\n\nu,v,w\n1,2,3\n", "A1:B3 and A5:C6"),
        ("a;b\n1;2\n\nu,v\n1,2\n3,4\n5,6\n", "A1:B2 and A4:B7"),
        ("gene,0,10\ng1,1,0\n\ngene,0,20\ng2,1,1\n", "A1:C2 and A4:C5"),
        ("A,B\nlow,high\nhigh,low\n\nC,D\nlow,low\n", "A1:B3 and A5:B6"),
        (",1,2\nA,5,3\n\n,1,2\nA,6,4\n", "A1:C2 and A4:C5"),
        ("u|v\n--|--\n1|2\n\n10|20\n--|--\n5|6\n", "A1:B3 and A5:B7"),
        ("# t,c\n1,1\n\n# u,v\n5,3\n", "A1:B2 and A4:B5"),
        ("x,y\n1,2\n3,4\n\nu;v\n5;6\n7;8\n", "A1:B3 and A5:B7"),
        ("u,v,,u,v\n1,2,,3,4\n", "A1:B2 and D1:E2"),
        ("u,v,,p\n1,2,,3\n4,5,,\n", "A1:B3 and D1:D2"),
    ] {
        fails(content, "load(FILE)", &format!("there are 2 tables, at {ranges}"));
    }
    gives("u,,v\n1,,2\n3,,4\n", "load(FILE)", POINTS, "A1:A3 and C1:C3 are read as one table");
    gives("u,v,,p\n1,2,,3\n3,4,,\n", "load(FILE, [\"u\", \"v\"])", POINTS, "");
}

#[test]
fn what_is_skipped_is_named_by_its_lines() {
    for (content, remark) in [
        ("Trial\nu,v\n1,2\n3,4\n", "note: d, line 1, column 1: this line is taken for a title"),
        ("Run,12\nOperator,Bob\n\nu,v\n1,2\n3,4\n", "warning: d, lines 1-2: these lines are taken"),
        ("Gain:,2\nRun:,12\n\nu,v\n1,2\n3,4\n", "warning: d, lines 1-2: these lines are taken"),
        ("u,v\n(s),(m)\n1,2\n3,4\n", "note: d, line 2, column 1: this row is taken for units"),
        ("u,v\n1,2\n3,4\n\nSource: lab\n\nChecked\n", "warning: d, lines 5 and 7: these lines"),
    ] {
        gives(content, "load(FILE)", POINTS, remark);
    }
}

#[test]
fn columns_that_are_not_used_may_hold_anything() {
    let load = "load(FILE, [\"u\", \"v\"])";
    for (content, remark) in [
        ("u,v,w\n1,2,a\n3,4,\n,,b\n,,c\n", "note: d, lines 4-5: the columns that are used end"),
        ("u,v,w\n1,2,5\n3,4,6\n,,7\n", "warning: d, line 4: the columns that are used end"),
        ("u,v,2024\n1,2,5\n3,4,6\n", ""),
        ("u,v\n1,2,see below\n3,4\n", "line 2, column 3: the text beyond the last column"),
        (r#"[{"u": 1, "v": 2}, {"w": [], "u": 3, "v": 4}]"#, ""),
        (r#"{"about": {"by": 7}, "u": [1, 3], "w": [5], "v": [2, 4]}"#, ""),
        (r#"{"u": {"a": 1, "b": 3}, "v": {"b": 4, "a": 2}, "w": {"b": 0}}"#, ""),
        (r#"{"data": [[7, 8]], "u": [1, 3], "v": [2, 4]}"#, ""),
    ] {
        gives(content, load, POINTS, remark);
    }
    gives("u;v;w\n1,0;2;1.5\n3;4;2\n", load, POINTS, "");
    let longer = "u,v,w\n1,low,a\n3,high,\n,,b\n";
    gives(longer, "table(FILE).u", "[1, 3]", "line 4: \"u\" ends above this row");
    gives(longer, "points(table(FILE), [1, 2])", "<(1, -1), (3, 1)>", "line 4: the columns");
    gives(
        "u,w\n011,a\n100,b\n,c\n",
        "within(F2, [], lex, load(FILE, 1))",
        "<(0, 1, 1), (1, 0, 0)>",
        "",
    );
    fails("u,v,w\n1,2,a\n,,b\n3,4,c\n", load, "line 3, column 1 (u): the cell is empty");
    fails("u,v\n1,2,5\n3,4\n", load, "this row has 3 cells");
}

#[test]
fn rows_that_may_be_no_data_draw_a_warning() {
    for (content, remark) in [
        ("sample,1,2\ns1,3,4\n", "line 1, column 1: this row is read as data, but it may be a"),
        ("k,u,v,w\n7,1,2,5\n\nDilution,3,4\n", "line 4, column 1: this row is read as data"),
        ("k,u,v,w\n7,1,2,a\n8,3,4,Total\n", "line 3, column 4: the row \"Total\" is read as data"),
        ("k,u,v\nMean,1,2\nCV%,3,4\n", "is read as data, like the 1 row under it"),
    ] {
        gives(content, "load(FILE, [2, 3])", POINTS, remark);
    }
}

#[test]
fn json_with_two_readings() {
    gives(r#"{"0": 5, "1": 6}"#, "load(FILE)", "<(5, 6)>", "as pandas writes a series");
    gives(r#"{"u": 5, "v": 6}"#, "load(FILE, [\"v\"])", "<(6)>", "");
    gives(r#"{"u": 5, "data": [[1, 2], [3, 4]]}"#, "load(FILE)", POINTS, "is read, and not \"u\"");
    fails(r#"{"points": [[1]], "data": [[2]]}"#, "load(FILE)", "there are 2 tables");
    for content in
        [r#"{"u": [1], "u": [2]}"#, r#"{"a": {"u": 1, "u": 2}}"#, r#"[{"u": 1, "\u0075": 2}]"#]
    {
        fails(content, "load(FILE)", "the key \"u\" comes twice");
    }
}

#[test]
fn ranges_of_a_text_are_its_lines() {
    let content = "sep=;\n# c\n\nk;u;v\na;1;2\nb;3;4\nc;5;x\n";
    gives(content, "load(FILE, [], \"b4:$C$6\")", POINTS, "");
    gives(content, "load(FILE, [2], \"B5:Z6\")", "<(2), (4)>", "");
    fails(content, "load(FILE, [], \"B4:C99\")", "d, line 7, column 3 (v)");
    fails(content, "load(FILE, [], \"F1:G9\")", "there are no rows");
    fails(content, "load(FILE, [], 1)", "only a workbook has sheets");
    fails("[[1]]", "load(FILE, [], \"A1:A1\")", "JSON has no ranges");
}

#[test]
fn sheets_by_number_name_and_range() {
    let mut workbook = Workbook::new();
    for (number, name) in (1..).zip(["2", "hidden", "A1-B2", "it's"]) {
        let sheet = workbook.add_worksheet().set_name(name).unwrap().set_hidden(number == 2);
        sheet.write_row(0, 0, [number, 10 * number]).unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();
    for (sheet, value, remark) in [
        ("1", "<(1, 10)>", ""),
        ("\"2\"", "<(1, 10)>", ""),
        ("3", "<(3, 30)>", "the hidden sheet \"hidden\" counts"),
        ("\"B1:B1\"", "<(10)>", "only the sheet \"2\" is read"),
        ("\"A1-B2!B1:C5\"", "<(30)>", ""),
        ("\"'it''s'!A1:A1\"", "<(4)>", ""),
    ] {
        gives(&bytes, &format!("load(FILE, [], {sheet})"), value, remark);
    }
    fails(&bytes, "table(FILE, 5)", "there is no sheet 5: it has 4 sheets");
    fails(&bytes, "table(FILE, 0)", "count from 1");
    fails(&bytes, "table(FILE, \"May!A1:B2\")", "unknown sheet `May`");
}

#[test]
fn the_totals_of_a_table_are_no_data() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet();
    let sheet = workbook.add_worksheet();
    sheet.add_table(1, 1, 4, 2, &rust_xlsxwriter::Table::new().set_total_row(true)).unwrap();
    sheet.write_row_matrix(2, 1, [[1, 2], [3, 4], [4, 6]]).unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    gives(
        &bytes,
        "load(FILE)",
        POINTS,
        "line 5, column 1: the workbook marks cells here as a table's totals",
    );
    gives(&bytes, "load(FILE, [], \"B5:C5\")", "<(4, 6)>", "");
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(r#"<a><table:table table:name="s">{rows}</table:table></a>"#);
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<a/>"),
        ("content.xml", &content),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn ods_row(rows: usize, columns: usize, cell: &str) -> String {
    format!(
        r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}" {cell}</table:table-cell></table:table-row>"#
    )
}

#[test]
fn older_workbooks_that_expand_are_refused_before_they_are_opened() {
    let number = r#"office:value="7">"#;
    let spaces = r#"office:value-type="string"><text:p><text:s text:c="30000"/></text:p>"#;
    // One cell of the sample moves to the far corner of its sheet.
    let mut xls = std::fs::read(project("tests/inputs/runs.xls")).unwrap();
    let is_cell = |bytes: &[u8]| matches!(bytes, [0xfd, 0, 10, 0]);
    let cell = xls.windows(4).position(is_cell).unwrap();
    xls[cell + 4..cell + 8].copy_from_slice(&[0xff, 0xff, 0xff, 0]);
    for bytes in [ods(&ods_row(9000, 9000, number)), ods(&ods_row(200, 200, spaces)), xls] {
        let scratch = Scratch::new();
        scratch.write("d", bytes);
        let run = scratch.program(BM, &["--max-memory", "100M", "-e", "table(\"d\")"]);
        assert!(run.status == Some(1) && run.err.contains("reading d needs"), "{}", run.err);
    }
    // A spreadsheet fills the rest of a sheet with empty cells, which cost nothing.
    let padded = ods(&(ods_row(1, 2, number) + &ods_row(1_000_000, 16_000, ">")));
    gives(padded, "load(FILE)", "<(7, 7)>", "");
    fails(ods(&ods_row(1, 1, r#"table:formula="of:=1+1">"#)), "load(FILE)", "#FORMULA WITHOUT");
}

/// How many warnings a script draws beside a file `d`, apart from those of repeats.
fn warnings(content: &str, code: &str) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("d", content);
    let run = scratch.run(&code.replace("FILE", "\"d\""));
    assert_eq!(run.status, Some(0), "{}", run.err);
    let is_warning = |line: &&str| line.starts_with("warning") && !line.contains("merged");
    run.err.lines().filter(is_warning).map(String::from).collect()
}

#[test]
fn decimals_that_enter_a_finite_field_draw_one_warning() {
    let content = "u,v,w\n1,0.5,1/2\n2.0,0.25,3\n";
    for code in [
        "field F7; load(FILE)",
        "field GF(9); load(FILE, [2])",
        "field F7; transitions(FILE)",
        "t = table(FILE); field F7; points(t)",
        "field F7; points(transpose(table(FILE)))",
        "field F7; t = table(FILE); interpolate(points(t, [\"u\"]), t.v)",
        "t = table(FILE); field F7; points([(1, c) for c in t.v])",
        "field F7; points(table([(\"v\", table(FILE).v)]))",
        "field F7; rank([table(FILE).v])",
    ] {
        let found = warnings(content, code);
        let expected = "warning: d, line 2, column 2 (v): the decimal 0.5 becomes";
        assert!(found.len() == 1 && found[0].starts_with(expected), "{code}: {found:?}");
    }
    for code in
        ["load(FILE)", "field F7; load(FILE, [1, 3])", "field F7; t = table(FILE); <0.5, 1/4>"]
    {
        assert_eq!(warnings(content, code), [""; 0], "{code}");
    }
}

#[test]
fn bits_that_f2_drops_draw_one_warning() {
    for (code, count) in [
        ("field F2; interpolate(<0, 1>, [0x2, 0x3])", 1),
        ("box = [0b10, 0b11]; field F2; interpolate(<0, 1>, box)", 1),
        ("field F2; load(FILE)", 1),
        ("field F2; interpolate(<0, 1>, table(FILE).v)", 1),
        ("field F2; interpolate(<0, 1>, [v % 2 for v in [0x2, 0x3]])", 0),
        ("field F2; interpolate(<0, 1>, [2, 0x1])", 0),
        ("field F3; interpolate(<0, 1>, [0x2, 0x3])", 0),
    ] {
        let found = warnings("u,v\n0,0x63\n1,0x7c\n", code);
        assert!(
            found.len() == count && found.iter().all(|w| w.contains("lowest bit")),
            "{code}: {found:?}"
        );
    }
}

#[test]
fn a_fit_shows_the_relation_that_rounding_hides() {
    let content = "u,v,w\n1,0,0\n0,1,0\n0,0,1\n0.333,0.333,0.333\n";
    for (terms, relation) in [(", [1, u, v, w]", "w = -u - v + 1"), ("", "u = -v - w + 1")] {
        let found = warnings(content, &format!("fit(load(FILE), [1, 2, 3, 5]{terms})"));
        assert!(found.len() == 1 && found[0].ends_with(relation), "{found:?}");
    }
    assert_eq!(warnings(content, "fit(load(FILE), [1, 2, 3, 5], [u, v, w])"), [""; 0]);
    for (runs, terms, count) in [
        ("[0.1, 0.2, 10]", "[1, x, x^2]", 0),
        ("[k/20 for k in 0..20]", "[x^k for k in 0..20]", 0),
        (
            "[(0.6, 0.2, 0.2), (0.2, 0.6, 0.2), (0.2, 0.2, 0.6), (0.33, 0.33, 0.33)]",
            "[1, x, y, z]",
            1,
        ),
        ("[(1, 1), (1, -1), (-1, 1), (1.4, 0), (-1.4, 0), (0, 1.4)]", "[1, x^2, y^2]", 1),
    ] {
        let code = format!("p = {runs}; fit(p, 1..len(p), {terms})");
        assert_eq!(warnings("", &code).len(), count, "{code}");
    }
}

#[test]
fn at_the_prompt_load_says_what_it_has_read() {
    let scratch = Scratch::new();
    scratch.write("d", "# trial\nu,v\n1,2\n3,4\n");
    scratch.write("quiet.bm", "q = load(\"d\")");
    scratch.write("typed", "p = load(\"d\")\nrun(\"quiet.bm\")\n");
    let typed = std::fs::File::open(scratch.path("typed")).unwrap();
    let output = scratch.command(BM, &["-i", "quiet.bm"]).stdin(typed).output().unwrap();
    let remarks = String::from_utf8(output.stderr).unwrap();
    assert_eq!(remarks, "note: read 2 rows of u, v from d, lines 3-4\n");
}
