//! The parameters of a function, and how many arguments they take.

use crate::fault::{Fault, Outcome, counted};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter {
    Required(&'static str),
    /// It follows those that are required, and shows as `name?`.
    Optional(&'static str),
    /// Any number of further arguments. It comes last, and shows as `...`.
    Rest,
}

impl Parameter {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Required(name) | Self::Optional(name) => name,
            Self::Rest => "...",
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Required(name) => write!(f, "{name}"),
            Self::Optional(name) => write!(f, "{name}?"),
            Self::Rest => write!(f, "..."),
        }
    }
}

/// How many arguments a call may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arity {
    least: usize,
    /// `None` if there is no bound.
    most: Option<usize>,
}

impl Arity {
    pub fn of(parameters: &[Parameter]) -> Self {
        let is_required = |parameter: &&Parameter| matches!(parameter, Parameter::Required(_));
        let least = parameters.iter().filter(is_required).count();
        let is_bounded = parameters.last() != Some(&Parameter::Rest);
        Self { least, most: is_bounded.then_some(parameters.len()) }
    }

    pub fn exactly(count: usize) -> Self {
        Self { least: count, most: Some(count) }
    }

    /// An error unless the function `name` may be called with `count` arguments.
    pub fn check(self, name: &str, count: usize) -> Outcome<()> {
        let (bound, limit) = match self.most {
            _ if count < self.least => ("at least ", self.least),
            Some(most) if count > most => ("at most ", most),
            _ => return Ok(()),
        };
        let bound = if self.most == Some(self.least) { "" } else { bound };
        let limit = counted(limit, "argument");
        Err(Fault::invalid(format!("`{name}` takes {bound}{limit}, not {count}")))
    }
}
