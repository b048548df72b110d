//! What a whole row looks like.

use crate::field::Field;
use crate::io::table::kinds::{Kind, is_level};
use crate::io::table::sheet::{Form, Sheet};

/// So many rows at each end of a sheet tell which columns hold levels.
const SAMPLE_ROWS: usize = 100;

pub struct Survey<'a> {
    pub sheet: &'a Sheet,
    field: &'a Field,
    /// For each column, how often a level was seen in it.
    levels_seen: Vec<usize>,
}

impl<'a> Survey<'a> {
    pub fn new(sheet: &'a Sheet, field: &'a Field) -> Self {
        let top = sheet.height().min(SAMPLE_ROWS);
        let bottom = sheet.height().saturating_sub(SAMPLE_ROWS).max(top);
        let mut levels_seen = Vec::new();
        for row in (0..top).chain(bottom..sheet.height()) {
            levels_seen.resize(levels_seen.len().max(sheet.width(row)), 0);
            for column in sheet.filled(row) {
                let (text, form) = sheet.entry(row, column);
                if form != Form::Literal && is_level(text) {
                    levels_seen[column] += 1;
                }
            }
        }
        Self { sheet, field, levels_seen }
    }

    /// A level is one only among others of its column. Alone, `High` or `No` is a name.
    pub fn kind(&self, row: usize, column: usize) -> Kind {
        let among_levels = self.levels_seen.get(column).is_some_and(|&seen| seen > 1);
        match Kind::of_cell(self.sheet, row, column, self.field) {
            Kind::Level if !among_levels => Kind::Word,
            kind => kind,
        }
    }

    /// The kinds of a row's filled cells.
    pub fn kinds(&self, row: usize) -> impl Iterator<Item = Kind> {
        self.sheet.filled(row).map(move |column| self.kind(row, column))
    }

    pub fn has(&self, row: usize, kind: Kind) -> bool {
        self.kinds(row).any(|own| own == kind)
    }

    pub fn has_datum(&self, row: usize) -> bool {
        self.kinds(row).any(Kind::is_datum)
    }

    pub fn count_filled(&self, row: usize) -> usize {
        self.sheet.filled(row).count()
    }

    /// The number of a row's cells that can be data.
    pub fn count_values(&self, row: usize) -> usize {
        self.kinds(row).filter(|kind| !matches!(kind, Kind::Word | Kind::Faulty)).count()
    }

    /// Whether the row has a word, and nothing that is surely data.
    pub fn is_words(&self, row: usize) -> bool {
        !self.kinds(row).any(|kind| kind.is_value() || kind == Kind::Level)
            && self.has(row, Kind::Word)
    }

    /// Whether some cell of the row holds several words.
    pub fn is_prose(&self, row: usize) -> bool {
        self.sheet.row(row).any(|cell| cell.contains(' '))
    }

    /// Whether the filled cells are 0, 1, 2 and so on, as pandas heads columns without names.
    pub fn is_numbering(&self, row: usize) -> bool {
        let mut cells = self.sheet.filled(row).enumerate();
        cells.all(|(count, column)| {
            let (text, form) = self.sheet.entry(row, column);
            form != Form::Literal && text == count.to_string()
        })
    }
}

#[test]
fn a_level_is_a_name_above_numbers() {
    let field = Field::rationals();
    let prices = Sheet::of("High,Low\n3,2\n4,1");
    assert!(Survey::new(&prices, &field).is_words(0));
    let design = Sheet::of("High,Low\nLow,High\n0,0");
    assert!(!Survey::new(&design, &field).is_words(0));
}
