//! The names of variables.

use crate::error::{Error, Result};
use crate::field::{Field, check_name};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::Arc;

const LETTERS: [&str; 3] = ["x", "y", "z"];
/// The most names that a message lists in full.
const MOST_LISTED: usize = 8;

/// An ordered list of names.
#[derive(Clone, Debug)]
pub struct Variables {
    names: Names,
    /// `None` for a variable that was typed without a declaration: `y` serves in the plane and in
    /// space, and `x5` in any dimension from 5.
    count: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
enum Names {
    Letters,
    Indexed,
    Given(Arc<(Vec<String>, FxHashMap<String, usize>)>),
}

impl Variables {
    /// The most variables, and so the largest dimension.
    pub const MAX: usize = 1_000_000;

    /// `x, y, z` as far as they reach, and `x1, x2, ...` above.
    pub fn standard(count: usize) -> Self {
        let names = if count <= LETTERS.len() { Names::Letters } else { Names::Indexed };
        Self { names, count: Some(count) }
    }

    /// Refuses a number that is no dimension.
    pub fn check_count(count: usize) -> Result<()> {
        if (1..=Self::MAX).contains(&count) {
            return Ok(());
        }
        Err(Error::WrongSize(format!("a dimension is from 1 to {}", Self::MAX)))
    }

    /// The given names, if they are names and are distinct.
    pub fn checked(names: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        Self::check_count(names.len())?;
        let mut seen = FxHashSet::default();
        for name in &names {
            check_name(name)?;
            if !seen.insert(name) {
                return Err(Error::BadVariables(format!("the variable `{name}` is named twice")));
            }
        }
        Ok(Self::named(names))
    }

    /// Refuses variables that hide the generator of a field.
    pub fn check_generator(&self, field: &Field) -> Result<()> {
        match field.named_generator() {
            Some((name, _)) if self.position(name).is_some() => {
                Err(Error::HiddenGenerator { name: name.into(), field: field.to_string() })
            }
            _ => Ok(()),
        }
    }

    /// The error for a name that is not in the list.
    pub fn lacks(&self, name: &str) -> Error {
        Error::BadVariables(format!("{name} is not one of the variables {}", self.brief()))
    }

    /// Whether these are standard names and the other list has none of them, so that they can
    /// stand for its variables by position.
    pub fn defer_to(&self, other: &Self) -> bool {
        self.is_standard() && other.iter().all(|name| self.position(&name).is_none())
    }

    /// The given names, which are distinct.
    pub fn named(names: Vec<String>) -> Self {
        let standard = Self::standard(names.len());
        if standard.iter().eq(names.iter().map(String::as_str)) {
            return standard;
        }
        let index = names.iter().cloned().zip(0..).collect();
        Self { count: Some(names.len()), names: Names::Given(Arc::new((names, index))) }
    }

    /// The standard names, open to any dimension.
    #[cfg(feature = "lang")]
    pub fn open(indexed: bool) -> Self {
        Self { names: if indexed { Names::Indexed } else { Names::Letters }, count: None }
    }

    /// The open list that a standard name belongs to, and its place there.
    #[cfg(feature = "lang")]
    pub fn undeclared(name: &str) -> Option<(Self, usize)> {
        for list in [Self::open(false), Self::open(true)] {
            if let Some(position) = list.position(name) {
                return Some((list, position));
            }
        }
        None
    }

    /// The number of variables, unless the list is open.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// The number of variables that have a name.
    pub fn room(&self) -> usize {
        match (self.count, &self.names) {
            (Some(count), _) => count,
            (None, Names::Letters) => LETTERS.len(),
            (None, _) => Self::MAX,
        }
    }

    /// The first `count` names of an open list; any other list stays as it is.
    pub fn closed(&self, count: usize) -> Self {
        match self.names {
            _ if self.count.is_some() => self.clone(),
            Names::Indexed => Self::named((1..=count).map(|i| format!("x{i}")).collect()),
            _ => Self::standard(count),
        }
    }

    pub fn is_standard(&self) -> bool {
        !matches!(self.names, Names::Given(_))
    }

    pub fn name(&self, variable: usize) -> Cow<'_, str> {
        match &self.names {
            Names::Letters if variable < LETTERS.len() => LETTERS[variable].into(),
            Names::Given(names) if variable < names.0.len() => names.0[variable].as_str().into(),
            _ => format!("x{}", variable + 1).into(),
        }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        let position = match &self.names {
            Names::Letters => LETTERS.iter().position(|&letter| letter == name),
            Names::Indexed => {
                let digits =
                    name.strip_prefix('x').filter(|digits| !digits.starts_with(['0', '+']))?;
                Some(digits.parse::<usize>().ok()? - 1)
            }
            Names::Given(names) => names.1.get(name).copied(),
        };
        position.filter(|&position| position < self.count.unwrap_or(Self::MAX))
    }

    /// The names. An open list has none.
    pub fn iter(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.count.unwrap_or(0)).map(|variable| self.name(variable))
    }

    /// Whether a variable has the same number in both lists whenever it is in both.
    pub fn numbered_like(&self, other: &Self) -> bool {
        match (&self.names, &other.names) {
            (Names::Given(a), Names::Given(b)) => Arc::ptr_eq(a, b) || a.0 == b.0,
            (a, b) => a == b,
        }
    }

    /// Whether a name of this list, which is not open, has another place in the other.
    pub fn clashes(&self, other: &Self) -> bool {
        !self.numbered_like(other)
            && self
                .iter()
                .enumerate()
                .any(|(at, name)| other.position(&name).is_some_and(|own| own != at))
    }

    /// The names for a message, shortened if they are many.
    pub fn brief(&self) -> String {
        match self.count {
            Some(count) if count > MOST_LISTED => {
                format!("{}, {}, ..., {}", self.name(0), self.name(1), self.name(count - 1))
            }
            _ => self.iter().collect::<Vec<_>>().join(", "),
        }
    }
}

impl PartialEq for Variables {
    fn eq(&self, other: &Self) -> bool {
        self.count == other.count && self.numbered_like(other)
    }
}
