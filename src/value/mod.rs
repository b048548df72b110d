//! The values of the language. They are immutable, and clones are cheap.

mod arithmetic;
mod compare;
mod convert;
mod coordinates;
mod levels;
mod list;
mod members;
mod names;
mod notations;
mod reshape;
mod setting;
pub mod stored;
mod table;
mod text;

pub use arithmetic::{Arithmetic, sum};
pub use convert::{common_ring, is_word, polynomials_in, truth_of};
pub use list::{Builder, List};
pub use members::member_names;
pub use names::{KEYWORDS, continues_name, is_name, starts_name, valid_names};
pub use notations::{Notation, Notations};
pub use reshape::{Recoding, cell};
pub use setting::Setting;
pub use table::{Column, Details, Flaw, Table};
pub use text::{decimal, quoted};

use crate::arith::Scalar;
use crate::fault::{Cause, Fault, Outcome};
use crate::field::{Element, Field};
use crate::ideal::{Approximation, Ideal};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::{PointSet, Transitions};
use crate::poly::{LowerSet, Polynomial, PolynomialList, TermOrder, Variables};
use std::sync::Arc;

/// The most characters of a literal that an error shows.
const SHOWN_DIGITS: usize = 40;

#[derive(Clone, Debug)]
pub enum Value {
    /// What `print` and the like give.
    Nothing,
    Bool(bool),
    /// A rational number, which has not entered a finite field.
    Number(Number),
    /// An element of a finite field, or an irrational one of a number field.
    Element(Field, Scalar),
    Text(Arc<str>),
    Polynomial(Arc<Polynomial>),
    Tuple(List),
    List(List),
    Points(Arc<PointSet>),
    Lower(Arc<LowerSet>),
    Matrix(Arc<Matrix>),
    /// A matrix that is the Betti table of a result, and is shown as one.
    Betti(Arc<Matrix>, Arc<Ideal>),
    Table(Arc<Table>),
    Transitions(Arc<Transitions>),
    Order(TermOrder),
    Result(Arc<Ideal>),
    Approximation(Arc<Approximation>),
    View(View, Arc<Ideal>),
    /// The staircase of a result or of a lower set, or the map of a list of cones.
    Diagram(Arc<Value>),
    /// Points, and the subset to mark.
    Plot(Arc<PointSet>, Option<Arc<PointSet>>),
}

/// A side of a result that is worked out when it is looked at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    Seed,
    Stats,
    Explanation,
}

impl Value {
    /// An element of `field`. The rational ones of characteristic 0 are plain numbers.
    pub fn element(field: &Field, element: Scalar) -> Self {
        match element.as_code() {
            Some(number) if field.elements_grow() => Self::Number(number.clone()),
            _ => Self::Element(field.clone(), element),
        }
    }

    /// What `0x63` or `0b0110` stands for: an integer, or over GF(2^k) the element with its bits.
    pub fn bits(field: &Field, integer: Number) -> Outcome<Self> {
        if field.named_generator().is_none() || field.characteristic() != Number::from(2) {
            return Ok(Self::Number(integer));
        }
        let Ok(element) = field.element_at(integer.clone()) else {
            let written = format!("{:#x}", integer.magnitude());
            let written = crate::fault::clipped(&written, SHOWN_DIGITS);
            return Err(Fault::invalid(format!("{written} has too many bits for {field}")));
        };
        Ok(element.into())
    }

    pub fn count(count: usize) -> Self {
        Self::Number(Number::from(count as i64))
    }

    /// A list of values that hold no lists.
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(List::flat(items))
    }

    /// What the value is, for a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nothing => "no value",
            Self::Bool(_) => "a truth value",
            Self::Number(_) => "a number",
            Self::Element(..) => "a field element",
            Self::Text(_) => "a string",
            Self::Polynomial(_) => "a polynomial",
            Self::Tuple(_) => "a tuple",
            Self::List(_) => "a list",
            Self::Points(_) => "a point set",
            Self::Lower(_) => "a lower set",
            Self::Matrix(_) | Self::Betti(..) => "a matrix",
            Self::Table(_) => "a table",
            Self::Transitions(_) => "a set of transitions",
            Self::Order(_) => "a term order",
            Self::Result(_) => "a result",
            Self::Approximation(_) => "an approximation",
            Self::View(View::Seed, _) => "a seed",
            Self::View(View::Stats, _) => "statistics",
            Self::View(View::Explanation, _) => "an explanation",
            Self::Diagram(_) => "a diagram",
            Self::Plot(..) => "a plot",
        }
    }

    /// The error for a value of the wrong kind.
    pub fn is_not(&self, wanted: &'static str) -> Fault {
        let fault = Fault::from(Cause::Expected { wanted, found: self.kind() });
        match self {
            Self::Result(_) => fault.help("its parts are `.G`, `.N`, `.Q`, `.B` and `.points`"),
            Self::Approximation(_) => {
                fault.help("it is no exact ideal; its parts are `.G` and `.N`")
            }
            Self::Transitions(_) => fault.help("its parts are `.before` and `.after`"),
            Self::Table(_) => {
                fault.help("`points(t)` gives its rows as points, and `t.name` a column")
            }
            _ => fault,
        }
    }

    /// The number of entries of a value that has them: items, points, monomials or rows.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Tuple(list) | Self::List(list) => Some(list.len()),
            Self::Points(points) => Some(points.len()),
            Self::Lower(lower) => Some(lower.len()),
            Self::Matrix(matrix) | Self::Betti(matrix, _) => Some(matrix.height()),
            _ => None,
        }
    }

    /// The entry at a position below [`Self::length`].
    pub fn entry(&self, index: usize) -> Self {
        match self {
            Self::Tuple(list) | Self::List(list) => list.get(index),
            Self::Points(points) => Self::Tuple(List::Point(points.clone(), index)),
            Self::Lower(lower) => lower.ring.monomial(lower.monomials()[index].clone()).into(),
            Self::Matrix(matrix) | Self::Betti(matrix, _) => Self::list(
                matrix.rows[index].iter().map(|entry| Self::element(&matrix.field, entry)),
            ),
            _ => unreachable!("{} has no entries", self.kind()),
        }
    }

    pub fn entries(&self) -> Outcome<impl ExactSizeIterator<Item = Self> + '_> {
        let length = self.length().ok_or_else(|| self.is_not("a list"))?;
        Ok((0..length).map(|index| self.entry(index)))
    }

    /// The variables of a set, of a point of one, or of a list of points that all have the same.
    pub fn variables(&self) -> Option<&Variables> {
        match self {
            Self::Points(set) | Self::Tuple(List::Point(set, _)) => Some(&set.variables),
            Self::List(List::Items { items, .. })
                if matches!(items.first(), Some(Self::Tuple(_))) =>
            {
                items[0].variables().filter(|&first| {
                    items.iter().all(|item| item.variables().is_none_or(|own| own == first))
                })
            }
            _ => None,
        }
    }

    /// The entries of a value that has them, or else the value alone.
    pub fn one_or_many(&self) -> Vec<Self> {
        self.entries().map_or_else(|_| vec![self.clone()], Iterator::collect)
    }
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Self {
        Self::Polynomial(Arc::new(polynomial))
    }
}

impl From<PolynomialList> for Value {
    fn from(list: PolynomialList) -> Self {
        Self::List(List::Family(list.0))
    }
}

impl From<Element> for Value {
    fn from(element: Element) -> Self {
        Self::element(&element.field().clone(), element.into_scalar())
    }
}

impl From<Vec<Element>> for Value {
    fn from(elements: Vec<Element>) -> Self {
        Self::list(elements.into_iter().map(Self::from))
    }
}

impl From<LowerSet> for Value {
    fn from(lower: LowerSet) -> Self {
        Self::Lower(Arc::new(lower))
    }
}

impl From<PointSet> for Value {
    fn from(points: PointSet) -> Self {
        Self::Points(Arc::new(points))
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Arc::new(matrix))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}
