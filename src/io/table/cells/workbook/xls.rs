//! The memory that an xls workbook takes once it is open.
//!
//! Its reader lays out every sheet as a full rectangle, and gives each cell a copy of its shared
//! string or formula. The records are those of Microsoft's specification [MS-XLS].

use crate::control::Control;
use std::io::{Cursor, Error, Read, Result};

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const CONTINUE: u16 = 0x003c;
const SHEET: u16 = 0x0085;
const NUMBERS: u16 = 0x00bd;
const STRINGS: u16 = 0x00fc;
const SHARED_STRING: u16 = 0x00fd;
const ARRAY_FORMULA: u16 = 0x0221;
const SHARED_FORMULA: u16 = 0x04bc;
const START: u16 = 0x0809;
/// The other records of a cell. Each starts with its row and its column.
const OTHER_CELLS: [u16; 5] = [0x00d6, 0x0203, 0x0204, 0x0205, 0x027e];

/// A value and a formula take 56 bytes, and a sheet is copied when it is visited.
const CELL_BYTES: f64 = 112.0;
/// The memory for a byte of records: six of them may be a cell in a list that is half full.
const RECORD_EXPANSION: f64 = 16.0;
/// A character takes up to three bytes, in the sheet and in its copy.
const CHARACTER_BYTES: f64 = 6.0;

/// The type and the content of each record.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0)?;
        let (content, rest) = stream[2..].get(2..)?.split_at_checked(word(stream, 2)?.into())?;
        stream = rest;
        Some((kind, content))
    })
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn double_word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

pub fn working_memory(bytes: &[u8], control: &Control) -> Result<f64> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        let has_password = file.is_stream("EncryptedPackage");
        return Err(Error::other(if has_password {
            "it has a password"
        } else {
            "it has no sheets"
        }));
    };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;

    let globals: Vec<_> = records(&stream).take_while(|(kind, _)| *kind != END).collect();
    let lengths = string_lengths(&globals);
    let mut memory = RECORD_EXPANSION * stream.len() as f64;
    for (_, sheet) in globals.iter().filter(|(kind, _)| *kind == SHEET) {
        if let Some(own) = double_word(sheet, 0).and_then(|start| stream.get(start..)) {
            memory += sheet_memory(own, &lengths);
        }
        if !control.allows(memory) || control.check().is_err() {
            break;
        }
    }
    Ok(memory)
}

/// `stream` starts at the sheet, and `lengths` are those of the shared strings.
fn sheet_memory(stream: &[u8], lengths: &[u16]) -> f64 {
    let (mut height, mut width) = (0.0, 0.0);
    let mut characters = 0.0;
    let mut formulas = 0.0;
    let mut longest_shared = 0.0;
    // A chart inside the sheet has a start and an end of its own.
    let mut depth = 0;
    for (kind, content) in records(stream) {
        characters += content.len() as f64;
        match kind {
            START => depth += 1,
            END if depth <= 1 => break,
            END => depth -= 1,
            FORMULA => formulas += 1.0,
            SHARED_FORMULA | ARRAY_FORMULA => {
                longest_shared = f64::max(longest_shared, content.len() as f64);
            }
            SHARED_STRING => {
                if let Some(&length) = double_word(content, 6).and_then(|at| lengths.get(at)) {
                    characters += f64::from(length);
                }
            }
            _ => {}
        }
        let is_cell =
            matches!(kind, FORMULA | NUMBERS | SHARED_STRING) || OTHER_CELLS.contains(&kind);
        if is_cell && let (Some(row), Some(column)) = (word(content, 0), word(content, 2)) {
            // A run of numbers takes six bytes for each.
            let run = if kind == NUMBERS { content.len() / 6 } else { 1 };
            height = f64::max(height, f64::from(row) + 1.0);
            width = f64::max(width, f64::from(column) + run as f64);
        }
    }
    CELL_BYTES * height * width + CHARACTER_BYTES * (characters + formulas * longest_shared)
}

/// The characters in each shared string, as far as their table is sound.
fn string_lengths(globals: &[(u16, &[u8])]) -> Vec<u16> {
    /// The table starts with two counts.
    const COUNTS_BYTES: usize = 8;
    let Some(first) = globals.iter().rposition(|(kind, _)| *kind == STRINGS) else {
        return Vec::new();
    };
    let later = globals[first + 1..].iter().take_while(|(kind, _)| *kind == CONTINUE);
    let mut table = Pieces { open: globals[first].1, later: later.map(|(_, content)| *content) };
    if table.skip(COUNTS_BYTES).is_none() {
        return Vec::new();
    }
    std::iter::from_fn(|| table.string()).collect()
}

/// The content of a record that goes on in others.
struct Pieces<'a, I> {
    open: &'a [u8],
    later: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Pieces<'a, I> {
    fn byte(&mut self) -> Option<u8> {
        while self.open.is_empty() {
            self.open = self.later.next()?;
        }
        self.open.split_off_first().copied()
    }

    fn word(&mut self) -> Option<u16> {
        Some(u16::from_le_bytes([self.byte()?, self.byte()?]))
    }

    fn skip(&mut self, bytes: usize) -> Option<()> {
        (0..bytes).try_for_each(|_| self.byte().map(drop))
    }

    /// Passes over a string, and gives its length.
    fn string(&mut self) -> Option<u16> {
        const IS_WIDE: u8 = 1;
        const HAS_PHONETICS: u8 = 4;
        const HAS_STYLES: u8 = 8;
        const STYLE_BYTES: usize = 4;
        let length = self.word()?;
        let mut flags = self.byte()?;
        let styles = if flags & HAS_STYLES == 0 { 0 } else { usize::from(self.word()?) };
        let mut phonetics = 0;
        if flags & HAS_PHONETICS != 0 {
            phonetics = usize::from(self.word()?) | usize::from(self.word()?) << 16;
        }
        for _ in 0..length {
            // Each piece says again how wide its characters are.
            if self.open.is_empty() {
                flags = self.byte()?;
            }
            self.skip(if flags & IS_WIDE == 0 { 1 } else { 2 })?;
        }
        self.skip(STYLE_BYTES * styles)?;
        self.skip(phonetics)?;
        Some(length)
    }
}

#[test]
fn a_string_may_go_on_in_the_next_record() {
    let first = [&[0; 8][..], &[2, 0, 0], b"ab", &[3, 0, 0], b"c"].concat();
    let second = [&[1][..], b"d\0e\0", &[1, 0, 8, 1, 0], b"f", &[0; 4]].concat();
    assert_eq!(string_lengths(&[(STRINGS, &first), (CONTINUE, &second)]), [2, 3, 1]);
}
