//! Generated files that mix titles, tables, notes, separators and gaps. Whatever the reader makes of
//! one, no line is lost in silence, no row is changed, and each table can be had by its range.

use crate::control::Control;
use crate::fault::Outcome;
use crate::field::Field;
use crate::io::table::area::Area;
use crate::io::table::{Loaded, Part, Request, Wanted, parse_table};
use crate::random::Random;
use std::collections::BTreeSet;

struct Dice(Random);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        (self.0.word() % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

enum Line {
    /// A blank line, a comment or a rule.
    Filler(&'static str),
    Prose(&'static str),
    Header(Vec<String>),
    Data(Vec<String>),
    /// Units, or a summary.
    Other(Vec<String>),
}

struct File {
    /// Each with its separator.
    lines: Vec<(Line, &'static str)>,
    /// The area of each table, and the lines of its data.
    tables: Vec<(Area, Vec<usize>)>,
}

impl File {
    fn new(dice: &mut Dice, is_workbook: bool) -> Self {
        let mut file = Self { lines: Vec::new(), tables: Vec::new() };
        let separators = [",", ";", "\t", " "];
        let mut separator = dice.pick(&separators);
        for table in 0..dice.pick(&[1, 1, 2, 2, 3]) {
            if dice.below(8) == 0 {
                separator = dice.pick(&separators);
            }
            let gaps = if is_workbook { &[""][..] } else { &["", "", "# next"] };
            for _ in 0..dice.below(3) * usize::from(table > 0) {
                file.lines.push((Line::Filler(dice.pick(gaps)), separator));
            }
            file.prose(dice, &["Field trial", "Results", "Soil samples of the north"], separator);
            file.table(dice, separator);
        }
        if dice.below(3) == 0 {
            file.lines.push((Line::Filler(""), separator));
            file.prose(dice, &["Source: the second lab book", "Checked"], separator);
        }
        file
    }

    fn prose(&mut self, dice: &mut Dice, texts: &[&'static str], separator: &'static str) {
        for _ in 0..dice.pick(&[0, 0, 1, 2]) {
            self.lines.push((Line::Prose(dice.pick(texts)), separator));
            if dice.below(3) == 0 {
                self.lines.push((Line::Filler(""), separator));
            }
        }
    }

    fn table(&mut self, dice: &mut Dice, separator: &'static str) {
        let has_labels = dice.below(2) == 0;
        let numbers = 2 + dice.below(3);
        let row = |label: String, cells: Vec<String>| -> Vec<String> {
            has_labels.then_some(label).into_iter().chain(cells).collect()
        };
        let names = dice.pick(&[["u", "v", "w", "q"], ["mass", "ph", "dose", "age"]]);
        let header = row("plot".into(), names[..numbers].iter().map(|&name| name.into()).collect());
        let width = header.len();
        self.lines.push((Line::Header(header), separator));
        let top = self.lines.len();
        if dice.below(6) == 0 {
            let units = vec![dice.pick(&["(mg)", "-"]).into(); numbers];
            self.lines.push((Line::Other(row("-".into(), units)), separator));
        }
        let mut data = Vec::new();
        for run in 0..2 + dice.below(4) {
            if run > 0 && dice.below(10) == 0 {
                self.lines.push((Line::Filler(""), separator));
            }
            let cells = (0..numbers).map(|_| (10 + dice.below(900)).to_string()).collect();
            self.lines.push((Line::Data(row(format!("run{run}"), cells)), separator));
            data.push(self.lines.len());
        }
        if has_labels && dice.below(6) == 0 {
            self.lines
                .push((Line::Other(row("Total".into(), vec!["7".into(); numbers])), separator));
        }
        self.tables.push((Area { lines: top..=self.lines.len(), columns: 0..=width - 1 }, data));
    }

    fn text(&self) -> String {
        let line = |(line, separator): &(Line, &str)| match line {
            Line::Filler(text) | Line::Prose(text) => format!("{text}\n"),
            Line::Header(cells) | Line::Data(cells) | Line::Other(cells) => {
                cells.join(separator) + "\n"
            }
        };
        self.lines.iter().map(line).collect()
    }

    fn workbook(&self) -> Vec<u8> {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        for (row, (line, _)) in (0..).zip(&self.lines) {
            match line {
                Line::Filler(_) => continue,
                Line::Prose(text) => sheet.write(row, 0, *text),
                Line::Header(cells) | Line::Data(cells) | Line::Other(cells) => {
                    sheet.write_row(row, 0, cells)
                }
            }
            .unwrap();
        }
        workbook.save_to_buffer().unwrap()
    }

    /// The lines that were read as rows of numbers, if each is as it was written.
    fn faithful_rows(&self, loaded: &Loaded) -> Option<Vec<usize>> {
        let table = &loaded.table;
        for (row, &line) in table.lines.iter().enumerate() {
            let Line::Data(cells) = &self.lines[line - 1].0 else { return None };
            let read = table.columns.iter().map(|column| column.cells.get(row).to_string());
            if !read.map(|cell| cell.replace('"', "")).eq(cells.iter().cloned()) {
                return None;
            }
        }
        Some(table.lines.clone())
    }
}

fn read(bytes: &[u8], range: Option<String>) -> Outcome<Loaded> {
    let part = range.map(Part::Text);
    let field = Field::rationals();
    let request =
        Request { file: "test", part: part.as_ref(), columns: &Wanted::All, field: &field };
    parse_table(bytes, "test", request, &Control::default())
}

/// The lines that the user is told of, read back from the messages.
fn lines_named(loaded: &Loaded) -> BTreeSet<usize> {
    let warnings = loaded.remarks.warnings.iter().map(|warning| warning.cause().to_string());
    let mut lines = BTreeSet::new();
    for message in warnings.chain(loaded.remarks.notes.iter().map(ToString::to_string)) {
        let place = message.split(':').next().unwrap().split(", column").next().unwrap();
        for run in place.split([' ', ',']) {
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            if let (Ok(first), Ok(last)) = (first.parse::<usize>(), last.parse()) {
                lines.extend(first..=last);
            }
        }
    }
    lines
}

fn check(file: &File, bytes: &[u8]) {
    let text = file.text();
    let has_one_separator = file.lines.iter().all(|(_, own)| *own == file.lines[0].1);
    for (area, data) in &file.tables {
        let part = read(bytes, Some(area.to_string())).unwrap();
        assert_eq!(file.faithful_rows(&part).as_ref(), Some(data), "{area} of\n{text}");
    }
    match read(bytes, None) {
        Ok(loaded) => {
            let columns = &loaded.table.columns;
            let has_flaws =
                columns.iter().any(|column| column.flaw.is_some() && column.header != "plot");
            // Then a cell is an error wherever its column is used.
            if has_flaws && !has_one_separator {
                return;
            }
            assert!(file.tables.len() == 1 || !has_one_separator, "one table of several:\n{text}");
            let rows = file.faithful_rows(&loaded).unwrap_or_else(|| panic!("misread:\n{text}"));
            let named = lines_named(&loaded);
            let headers: Vec<_> = loaded.table.columns.iter().map(|c| c.header.clone()).collect();
            for (number, (line, _)) in (1..).zip(&file.lines) {
                let is_read = match line {
                    Line::Filler(_) => true,
                    Line::Header(cells) => *cells == headers,
                    _ => rows.contains(&number),
                };
                assert!(is_read || named.contains(&number), "line {number} is lost:\n{text}");
            }
            assert!(file.tables.len() > 1 || rows == file.tables[0].1, "{text}");
        }
        Err(fault) if has_one_separator => {
            let message = fault.cause().to_string();
            assert!(file.tables.len() > 1, "{message}:\n{text}");
            let ranges = message.split([' ', ',']).filter_map(Area::parse);
            let parts = ranges.map(|area| read(bytes, Some(area.to_string())).unwrap());
            let found: Vec<_> = parts.map(|part| file.faithful_rows(&part)).collect();
            let expected: Vec<_> = file.tables.iter().map(|(_, data)| Some(data.clone())).collect();
            assert_eq!(found, expected, "{message}:\n{text}");
        }
        Err(_) => {}
    }
}

#[test]
fn every_line_of_a_text_is_accounted_for() {
    for seed in 0..3000 {
        let file = File::new(&mut Dice(Random(seed)), false);
        check(&file, file.text().as_bytes());
    }
}

#[test]
fn every_row_of_a_workbook_is_accounted_for() {
    for seed in 0..100 {
        let file = File::new(&mut Dice(Random(seed)), true);
        check(&file, &file.workbook());
    }
}
