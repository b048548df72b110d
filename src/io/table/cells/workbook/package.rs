//! A look inside the zip archive that a workbook is, for what the workbook reader does not tell.

use crate::control::Control;
use std::io::{BufRead, BufReader, Cursor, Read};
use zip::ZipArchive;
use zip::result::ZipResult;

/// The memory for a byte of shared strings, which are all held at once: a short one takes 17 bytes
/// as XML and 80 in a list that is half full.
const STRINGS_EXPANSION: f64 = 5.0;
/// The memory for a byte of the styles and the other parts that are read on opening.
const SETTINGS_EXPANSION: f64 = 16.0;
/// A sheet is streamed, but each text in it passes through so many buffers, counting spare room.
const STREAM_COPIES: f64 = 5.0;

pub struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> ZipResult<Self> {
        ZipArchive::new(Cursor::new(bytes)).map(Self)
    }

    /// The memory that the workbook reader needs, apart from the cells that it hands out.
    pub fn working_memory(&mut self, control: &Control) -> ZipResult<f64> {
        let mut held = 0.0;
        let mut longest_text = 0.0;
        for index in 0..self.0.len() {
            let (name, size) = self.describe(index)?;
            if name.ends_with("sharedstrings.xml") {
                held += STRINGS_EXPANSION * size;
            } else if ["styles.xml", "workbook.xml", "theme1.xml", ".rels"]
                .iter()
                .any(|ending| name.ends_with(ending))
            {
                held += SETTINGS_EXPANSION * size;
            } else if name.contains("worksheets") && !control.allows(2.0 * STREAM_COPIES * size) {
                // Only in so large a sheet can one text take half of the memory.
                let longest = longest_run_of_text(self.0.by_index(index)?)?;
                longest_text = f64::max(longest_text, longest as f64);
            }
        }
        Ok(held + STREAM_COPIES * longest_text)
    }

    /// Whether the workbook says that its formulas are still to be worked out. XlsxWriter does, and
    /// stores 0 for each.
    pub fn awaits_calculation(&mut self) -> ZipResult<bool> {
        for index in 0..self.0.len() {
            if self.describe(index)?.0.ends_with("workbook.xml") {
                let mut xml = Vec::new();
                self.0.by_index(index)?.read_to_end(&mut xml)?;
                return Ok(asks_for_calculation(&String::from_utf8_lossy(&xml)));
            }
        }
        Ok(false)
    }

    /// A part's name in lower case, and its size when unpacked.
    fn describe(&mut self, index: usize) -> ZipResult<(String, f64)> {
        let part = self.0.by_index_raw(index)?;
        Ok((String::from_utf8_lossy(part.name_raw()).to_lowercase(), part.size() as f64))
    }
}

fn asks_for_calculation(xml: &str) -> bool {
    let is_settings =
        |tag: &&str| tag.split_whitespace().next().is_some_and(|name| name.ends_with("calcPr"));
    let Some(settings) = xml.split('<').find(is_settings) else { return false };
    let settings = settings.replace(['"', '\'', ' '], "");
    ["fullCalcOnLoad=1", "fullCalcOnLoad=true", "calcOnSave=0", "calcOnSave=false"]
        .iter()
        .any(|setting| settings.contains(setting))
}

/// The most bytes between one tag's start and the next.
fn longest_run_of_text(xml: impl Read) -> std::io::Result<usize> {
    let mut xml = BufReader::new(xml);
    let mut longest = 0;
    loop {
        match xml.skip_until(b'<')? {
            0 => return Ok(longest),
            run => longest = longest.max(run),
        }
    }
}

#[test]
fn the_calculation_settings_are_read() {
    assert!(asks_for_calculation(r#"<a/><calcPr calcId="124519" fullCalcOnLoad="1"/>"#));
    assert!(asks_for_calculation(r#"<x:calcPr calcMode='manual' calcOnSave='0'/>"#));
    assert!(!asks_for_calculation(r#"<sheet name="fullCalcOnLoad=1"/><calcPr calcId="191029"/>"#));
}
