//! The memory that an ods workbook takes once it is open.
//!
//! Its reader lays out every sheet as a full rectangle, and writes out repeated rows, cells and
//! spaces. So a file of a few hundred bytes may ask for gigabytes.

use super::package::{Package, attribute};
use crate::control::Control;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Result};

/// The part that holds the sheets.
pub const CONTENT: &str = "content.xml";

/// A value and a formula take 56 bytes. They are held as rows and as a rectangle, in lists that may
/// be half full.
const CELL_BYTES: f64 = 200.0;
/// A text is copied as often as its cell.
const TEXT_COPIES: f64 = 3.0;
/// The memory for a byte of the parts, of which the longest text may be held in several buffers.
const PART_EXPANSION: f64 = 3.0;

/// What the sheets so far come to.
#[derive(Default)]
struct Tally {
    cells: f64,
    text: f64,
    /// Of the open sheet: its rows so far, and the corner of the rectangle around its content.
    rows: f64,
    height: f64,
    width: f64,
    /// Of the open row: how often it stands there, and its columns so far.
    row_repeats: f64,
    columns: f64,
    /// How often the open cell stands in its row.
    cell_repeats: f64,
}

impl Tally {
    fn open(&mut self, tag: &BytesStart) -> Result<()> {
        let count = |name| -> Result<f64> {
            Ok(attribute(tag, name)?.and_then(|count| count.parse::<u64>().ok()).unwrap_or(1)
                as f64)
        };
        match tag.local_name().as_ref() {
            "table" => self.end_sheet(),
            "table-row" => {
                self.row_repeats = count("number-rows-repeated")?;
                self.rows += self.row_repeats;
                self.columns = 0.0;
            }
            "table-cell" | "covered-table-cell" => {
                self.cell_repeats = count("number-columns-repeated")?;
                self.columns += self.cell_repeats;
                if tag.contains("value") || tag.contains("formula") {
                    self.height = self.rows;
                    self.width = self.width.max(self.columns);
                    for name in ["string-value", "date-value", "time-value", "formula"] {
                        self.add_text(attribute(tag, name)?.map_or(0, |text| text.len()) as f64);
                    }
                }
            }
            "s" => self.add_text(count("c")?),
            _ => self.add_text(1.0),
        }
        Ok(())
    }

    fn add_text(&mut self, bytes: f64) {
        // The styles of an empty row may stand a million times, but hold no text.
        if self.height == self.rows && self.columns <= self.width {
            self.text += bytes * self.row_repeats.max(1.0) * self.cell_repeats;
        }
    }

    fn end_sheet(&mut self) {
        let cells = self.cells + self.height * self.width;
        *self = Self { cells, text: self.text, ..Self::default() };
    }
}

pub fn working_memory(package: &mut Package, control: &Control) -> Result<f64> {
    let parts = PART_EXPANSION * package.size_of(&[CONTENT, "meta.xml", "manifest.xml"])?;
    if !control.allows(parts) {
        return Ok(parts);
    }
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(package.part(CONTENT)?));
    reader.config_mut().check_end_names = false;
    let mut tally = Tally::default();
    let mut buffer = Vec::new();
    while control.check().is_ok() {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(std::io::Error::other)? {
            Event::Start(tag) | Event::Empty(tag) => tally.open(&tag)?,
            Event::Text(text) => tally.add_text(text.len() as f64),
            Event::GeneralRef(_) => tally.add_text(char::MAX.len_utf8() as f64),
            Event::Eof => break,
            _ => {}
        }
    }
    tally.end_sheet();
    Ok(parts + CELL_BYTES * tally.cells + TEXT_COPIES * tally.text)
}
