//! What a table is read for: which part of the file, and which columns.

use super::area::Area;
use crate::fault::{Fault, Outcome};
use crate::field::Field;
use crate::message::Term;
use crate::value::{Value, valid_names};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The file as the caller has written it, for advice that can be pasted.
    pub file: &'a str,
    pub part: Option<&'a Part>,
    pub columns: &'a Wanted,
    /// Needed to read the elements of an extension, such as `a + 1`.
    pub field: &'a Field,
}

impl<'a> Request<'a> {
    #[cfg(test)]
    pub fn all(field: &'a Field) -> Self {
        Self { file: "test", part: None, columns: &Wanted::All, field }
    }

    /// The call that gives a table of the file, or of a part of it.
    pub fn table_call(&self, part: Option<&str>) -> Term {
        let texts = [self.file].into_iter().chain(part);
        Term::Call("table", texts.map(|text| Term::Text(text.into())).collect())
    }
}

/// The argument `sheet`.
#[derive(Debug)]
pub enum Part {
    /// A sheet by its place in the workbook, from 1.
    Number(usize),
    /// The name of a sheet, a range such as `B1:D9`, or both, as in `March!B1:D9`.
    Text(String),
}

impl Part {
    pub fn new(value: &Value) -> Outcome<Self> {
        match value {
            Value::Text(text) => Ok(Self::Text(text.to_string())),
            Value::Number(_) => match value.natural()? {
                0 => Err(Fault::invalid("the sheets of a workbook count from 1")),
                number => Ok(Self::Number(number)),
            },
            _ => Err(value.is_not("a sheet's name or number, or a range such as \"B1:D9\"")),
        }
    }
}

/// The sheet's name, if there is one, and the range in a text such as `March!B1:D9`.
pub fn sheet_and_area(text: &str) -> Option<(Option<&str>, Area)> {
    match text.rsplit_once('!') {
        Some((sheet, area)) => Some((Some(sheet), Area::parse(area)?)),
        None => Some((None, Area::parse(text)?)),
    }
}

/// The columns that will be used.
#[derive(Debug)]
pub enum Wanted {
    All,
    /// `numbers` count from 1.
    Listed {
        names: Vec<String>,
        numbers: Vec<usize>,
    },
    /// They are chosen later, from the table.
    Undecided,
}

impl Wanted {
    /// The columns that some keys name. Keys that can name none are left for the table to refuse.
    pub fn new(keys: &[Value]) -> Self {
        if keys.is_empty() {
            return Self::All;
        }
        Self::Listed {
            names: keys.iter().filter_map(|key| key.text().ok().map(String::from)).collect(),
            numbers: keys.iter().filter_map(|key| key.natural().ok()).collect(),
        }
    }

    pub fn names(&self) -> &[String] {
        match self {
            Self::Listed { names, .. } => names,
            Self::All | Self::Undecided => &[],
        }
    }

    /// Whether some columns are named, and each is among the headers or their valid names, in any
    /// letter case. That tells between two readings of a file.
    pub fn are_named_in(&self, headers: &[String]) -> bool {
        if self.names().is_empty() {
            return false;
        }
        let valid = valid_names(headers);
        let known: Vec<_> = headers.iter().chain(&valid).map(|name| name.to_lowercase()).collect();
        self.names().iter().all(|name| known.contains(&name.to_lowercase()))
    }

    /// The positions of the headers whose columns may be used.
    pub fn positions(&self, headers: &[String]) -> Vec<usize> {
        let Self::Listed { names, numbers } = self else { return (0..headers.len()).collect() };
        let names: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
        let valid = valid_names(headers);
        let is_wanted = |&at: &usize| {
            numbers.contains(&(at + 1))
                || names.contains(&headers[at].to_lowercase())
                || names.contains(&valid[at].to_lowercase())
        };
        (0..headers.len()).filter(is_wanted).collect()
    }
}
