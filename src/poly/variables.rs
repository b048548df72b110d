//! The names of variables.

use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

const LETTERS: [&str; 3] = ["x", "y", "z"];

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
        Self { names: if count <= 3 { Names::Letters } else { Names::Indexed }, count: Some(count) }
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
    pub fn open(indexed: bool) -> Self {
        Self { names: if indexed { Names::Indexed } else { Names::Letters }, count: None }
    }

    /// The open list that a standard name belongs to, and its place there.
    pub fn undeclared(name: &str) -> Option<(Self, usize)> {
        [false, true]
            .map(Self::open)
            .into_iter()
            .find_map(|list| list.position(name).map(|at| (list, at)))
    }

    /// The number of variables, unless the list is open.
    pub fn count(&self) -> Option<usize> {
        self.count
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
            Names::Letters if variable < 3 => LETTERS[variable].into(),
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

    /// The names of a list that is not open.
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
            Some(count) if count > 8 => {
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
