//! What a value that is not plain must be able to do. The layer `kinds` has one file for each.
//!
//! | a value that is | implements | and is made by |
//! | --- | --- | --- |
//! | of a kind of its own, with members | [`Look`] and [`Object`] | [`Value::object`] |
//! | a list with a look of its own | [`Look`] and [`Listing`] | [`List::Shown`](super::List::Shown) |
//! | a matrix with a look of its own | [`Look`] | [`MatrixValue`] |
//!
//! A method has a default only where leaving it out gives a plain error or a plainer look.

use super::{Kind, TextWriter, Value, stored};
use crate::control::Control;
use crate::error::Result;
use crate::fault::{Fault, Outcome};
use crate::field::Field;
use crate::matrix::Matrix;
use crate::page::{Line, Page, Preview, Screen};
use crate::poly::{Family, LowerSet, Ring};
use std::any::Any;
use std::fmt::Debug;
use std::ops::Deref;
use std::sync::Arc;

/// Takes the output of `print`, part by part.
pub type Sink<'a> = &'a mut dyn FnMut(&str) -> Outcome<()>;

/// How a value is written, stored and shown.
pub trait Look: Any + Debug + Send + Sync {
    fn kind(&self) -> Kind;

    /// The ring that its expression must be read in, if it has one.
    fn home_ring(&self) -> Option<Ring>;

    /// Writes an expression that gives it back. A list or a matrix is asked only in a saved session.
    fn write(&self, out: &mut TextWriter) -> Result<()>;

    /// The earliest format of saved sessions that can read that expression, over Q.
    fn session_format(&self) -> usize;

    /// Writes its tag and its parts, which `kinds::restore` reads.
    fn store(&self, out: &mut stored::Writer) -> Outcome<()>;

    /// What a person sees, shortened to fit the screen. Entries are numbered from `first_number`.
    fn display(&self, screen: Screen, first_number: usize, control: &Control) -> Outcome<Page>;

    /// The first line of that, for a front end that lays out the parts itself.
    fn heading(&self) -> Option<Line> {
        None
    }

    /// What a notebook shows in place of that.
    fn preview(&self, _first_number: usize, _control: &Control) -> Outcome<Option<Preview>> {
        Ok(None)
    }

    /// The export to LaTeX. Without it, a list or a matrix is exported as any other.
    fn latex(&self, _control: &Control) -> Outcome<Option<String>> {
        Ok(None)
    }

    fn svg(&self, _control: &Control) -> Outcome<Option<String>> {
        Ok(None)
    }
}

/// What scripts can do with a value of a kind of its own.
pub trait Object: Look {
    /// `other` may be of any kind. [`incomparable`] is the answer of a kind that has no equality.
    fn equals(&self, other: &Value, control: &Control) -> Outcome<bool>;

    /// What may follow a dot.
    fn member_names(&self) -> Vec<&str> {
        Vec::new()
    }

    /// `None` for a name that is no member.
    fn member(&self, _name: &str, _control: &Control) -> Outcome<Option<Value>> {
        Ok(None)
    }

    /// The help in the error where another kind of value was expected.
    fn advice(&self) -> Option<&'static str> {
        None
    }

    /// What `print` writes for it alone: by default its expression.
    fn print(&self, _ascii: bool, control: &Control, sink: Sink) -> Outcome<()> {
        let mut text = String::new();
        self.write(&mut TextWriter::plain(&mut text, control))?;
        sink(&(text + "\n"))
    }

    /// The members to print in order to see all of it, if printing the value itself does not do.
    fn whole_members(&self) -> &'static [&'static str] {
        &[]
    }

    fn json(&self, _control: &Control) -> Outcome<Option<serde_json::Value>> {
        Ok(None)
    }

    fn csv(&self, _control: &Control) -> Outcome<Option<String>> {
        Ok(None)
    }

    /// The polynomials that a program for another system defines.
    fn basis(&self) -> Option<&Arc<Family>> {
        None
    }

    /// What it stands for where a lower set is wanted.
    fn escalier(&self) -> Outcome<Option<LowerSet>> {
        Ok(None)
    }

    /// The look of a list that starts with this value, if it has one.
    fn listing(&self, _items: &Arc<[Value]>) -> Option<Arc<dyn Listing>> {
        None
    }
}

/// The entries of a list with a look of its own.
pub trait Listing: Look {
    fn len(&self) -> usize;

    fn get(&self, index: usize) -> Value;

    /// The entries, if they are stored and not made on demand.
    fn items(&self) -> Option<&[Value]>;

    /// The field that its entries bring to an operation.
    fn field(&self) -> Option<Field>;
}

/// A matrix, which may have a look of its own. No operation passes that on.
#[derive(Clone, Debug)]
pub struct MatrixValue {
    pub matrix: Arc<Matrix>,
    pub look: Option<Arc<dyn Look>>,
}

impl Deref for MatrixValue {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        &self.matrix
    }
}

pub fn incomparable(kind: Kind) -> Outcome<bool> {
    Err(Fault::invalid(format!("cannot compare {}", kind.noun())))
}
