//! A look inside the zip archive that a workbook is, for what the workbook reader does not tell.

use crate::control::Control;
use crate::io::table::area::Area;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufRead, BufReader, Cursor, Error, Read, Result};
use zip::ZipArchive;

/// The memory for a byte of shared strings, which are all held at once: a short one takes 17 bytes
/// as XML and 80 in a list that is half full.
const STRINGS_EXPANSION: f64 = 5.0;
/// The memory for a byte of the styles and the other parts that are read on opening.
const SETTINGS_EXPANSION: f64 = 16.0;
/// A sheet is streamed, but each text in it passes through so many buffers, counting spare room.
const STREAM_COPIES: f64 = 5.0;

pub struct Package<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        Ok(Self(ZipArchive::new(Cursor::new(bytes))?))
    }

    /// The position of a part, whose name may be in another letter case.
    fn find(&self, name: &str) -> Option<usize> {
        self.0.index_for_name(name).or_else(|| {
            let is_it = |&index: &usize| {
                let own = self.0.name_for_index(index);
                matches!(own, Some(Ok(own)) if own.replace('\\', "/").eq_ignore_ascii_case(name))
            };
            (0..self.0.len()).find(is_it)
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The content of a part, no longer than the archive states.
    pub fn part(&mut self, name: &str) -> Result<impl Read> {
        let index = self.find(name).ok_or_else(|| Error::other(format!("{name} is missing")))?;
        let part = self.0.by_index(index)?;
        let size = part.size();
        Ok(part.take(size))
    }

    /// The bytes, when unpacked, of the parts whose names end in one of these.
    pub fn size_of(&mut self, endings: &[&str]) -> Result<f64> {
        let mut total = 0.0;
        for index in 0..self.0.len() {
            let (name, size) = self.describe(index)?;
            if endings.iter().any(|ending| name.ends_with(ending)) {
                total += size;
            }
        }
        Ok(total)
    }

    /// Two attributes of each element of a kind that has both. A part that is missing has none.
    fn pairs(&mut self, name: &str, element: &str, keys: [&str; 2]) -> Result<Vec<[String; 2]>> {
        let mut pairs = Vec::new();
        if !self.has(name) {
            return Ok(pairs);
        }
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(self.part(name)?));
        reader.config_mut().check_end_names = false;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(Error::other)? {
                Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == element => {
                    if let (Some(a), Some(b)) =
                        (attribute(&tag, keys[0])?, attribute(&tag, keys[1])?)
                    {
                        pairs.push([a, b]);
                    }
                }
                Event::Eof => return Ok(pairs),
                _ => {}
            }
        }
    }

    /// The parts that `source` refers to, by those links whose attribute `key` is the one meant.
    fn linked(
        &mut self,
        source: &str,
        key: &str,
        is_meant: impl Fn(&str) -> bool,
    ) -> Result<Vec<String>> {
        let (folder, file) = source.rsplit_once('/').unwrap_or(("", source));
        let links = resolved(folder, &format!("_rels/{file}.rels"));
        let links = self.pairs(&links, "Relationship", [key, "Target"])?;
        let meant = links.iter().filter(|[value, _]| is_meant(value));
        Ok(meant.map(|[_, target]| resolved(folder, target)).collect())
    }

    /// The cells that the tables of a sheet declare to be their totals.
    pub fn totals(&mut self, page: &str) -> Result<Vec<Area>> {
        let mut sheets = Vec::new();
        for workbook in self.linked("", "Type", |kind| kind.ends_with("/officeDocument"))? {
            for [name, id] in self.pairs(&workbook, "sheet", ["name", "id"])? {
                if name == page {
                    sheets.extend(self.linked(&workbook, "Id", |own| own == id)?);
                }
            }
        }
        let mut totals = Vec::new();
        for sheet in sheets {
            for table in self.linked(&sheet, "Type", |kind| kind.ends_with("/table"))? {
                for [range, count] in self.pairs(&table, "table", ["ref", "totalsRowCount"])? {
                    if let (Some(area), Ok(count @ 1..)) =
                        (Area::parse(&range), count.parse::<usize>())
                    {
                        let last = *area.lines.end();
                        totals.push(Area { lines: last.saturating_sub(count) + 1..=last, ..area });
                    }
                }
            }
        }
        Ok(totals)
    }

    /// The memory that the workbook reader needs, apart from the cells that it hands out.
    pub fn working_memory(&mut self, control: &Control) -> Result<f64> {
        let mut held = 0.0;
        let mut longest_text = 0.0;
        for index in 0..self.0.len() {
            let (name, size) = self.describe(index)?;
            if name.ends_with("sharedstrings.xml") {
                held += STRINGS_EXPANSION * size;
            } else if ["styles.xml", "workbook.xml", "theme1.xml", ".rels"]
                .iter()
                .any(|ending| name.ends_with(ending))
                || name.contains("tables/")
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
    pub fn awaits_calculation(&mut self) -> Result<bool> {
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
    fn describe(&mut self, index: usize) -> Result<(String, f64)> {
        let part = self.0.by_index_raw(index)?;
        Ok((String::from_utf8_lossy(part.name_raw()).to_lowercase(), part.size() as f64))
    }
}

/// The value of an attribute, by its name without a prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(Error::other)?;
        if attribute.key.local_name().as_ref() == name {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            return Ok(Some(value.map_err(Error::other)?.into_owned()));
        }
    }
    Ok(None)
}

/// The name of the part that a link leads to from a folder.
fn resolved(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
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
fn longest_run_of_text(xml: impl Read) -> Result<usize> {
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
