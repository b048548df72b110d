//! The values of the language. They are immutable, and clones are cheap.

mod arithmetic;
mod compare;
mod convert;
mod coordinates;
mod kind;
mod levels;
mod list;
mod members;
mod names;
mod notations;
mod object;
mod reshape;
mod setting;
pub mod stored;
mod table;
mod text;

pub use crate::message::quoted;
pub use arithmetic::{Arithmetic, sum};
pub use convert::{common_ring, is_word, polynomials_in, truth_of};
pub use kind::{Kind, Tag};
pub use list::{Builder, List};
pub use members::{member_names, members};
pub use names::{KEYWORDS, continues_name, is_name, starts_name, valid_names};
pub use notations::{Notation, Notations};
pub use object::{Listing, Look, MatrixValue, Object, Sink, incomparable};
pub use reshape::{Recoding, cell};
pub use setting::Setting;
pub use table::{Column, Details, Flaw, Table};
pub use text::{TextWriter, decimal};

use crate::arith::Scalar;
use crate::fault::{Cause, Fault, Outcome};
use crate::field::{Element, Field};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::{LowerSet, Polynomial, PolynomialList, TermOrder, Variables};
use std::any::Any;
use std::sync::Arc;

/// The most characters of a literal that an error shows.
const SHOWN_DIGITS: usize = 40;

/// The plain values, which operators look into, and objects, which are all the others.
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
    Matrix(MatrixValue),
    Order(TermOrder),
    Object(Arc<dyn Object>),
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

    pub fn object(object: impl Object) -> Self {
        Self::Object(Arc::new(object))
    }

    /// The look of an object, and of a list or a matrix that has one of its own.
    pub fn look(&self) -> Option<&dyn Look> {
        match self {
            Self::Object(object) => Some(&**object),
            Self::List(List::Shown(listing)) => Some(&**listing),
            Self::Matrix(matrix) => matrix.look.as_deref(),
            _ => None,
        }
    }

    /// The object or the look, if it is of this type.
    pub fn get<T: Any>(&self) -> Option<&T> {
        let look: &dyn Any = self.look()?;
        look.downcast_ref()
    }

    pub fn kind(&self) -> Kind {
        self.look().map_or_else(|| self.plain_kind(), Look::kind)
    }

    /// The kind, but for the look of a list or a matrix.
    fn plain_kind(&self) -> Kind {
        match self {
            Self::Nothing => Kind::Nothing,
            Self::Bool(_) => Kind::Bool,
            Self::Number(_) => Kind::Number,
            Self::Element(..) => Kind::Element,
            Self::Text(_) => Kind::Text,
            Self::Polynomial(_) => Kind::Polynomial,
            Self::Tuple(_) => Kind::Tuple,
            Self::List(_) => Kind::List,
            Self::Points(_) => Kind::Points,
            Self::Lower(_) => Kind::LowerSet,
            Self::Matrix(_) => Kind::Matrix,
            Self::Order(_) => Kind::Order,
            Self::Object(object) => object.kind(),
        }
    }

    /// What the value is, for a message.
    pub fn noun(&self) -> &'static str {
        self.plain_kind().noun()
    }

    /// The error for a value of the wrong kind.
    pub fn is_not(&self, wanted: &'static str) -> Fault {
        let fault = Fault::from(Cause::Expected { wanted, found: self.noun() });
        match self {
            Self::Object(object) if let Some(advice) = object.advice() => fault.help(advice),
            _ => fault,
        }
    }

    /// The number of entries of a value that has them: items, points, monomials or rows.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Tuple(list) | Self::List(list) => Some(list.len()),
            Self::Points(points) => Some(points.len()),
            Self::Lower(lower) => Some(lower.len()),
            Self::Matrix(matrix) => Some(matrix.height()),
            _ => None,
        }
    }

    /// The entry at a position below [`Self::length`].
    pub fn entry(&self, index: usize) -> Self {
        match self {
            Self::Tuple(list) | Self::List(list) => list.get(index),
            Self::Points(points) => Self::Tuple(List::Point(points.clone(), index)),
            Self::Lower(lower) => lower.ring.monomial(lower.monomials()[index].clone()).into(),
            Self::Matrix(matrix) => Self::list(
                matrix.rows[index].iter().map(|entry| Self::element(&matrix.field, entry)),
            ),
            _ => unreachable!("{} has no entries", self.noun()),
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
        Self::Matrix(MatrixValue { matrix: Arc::new(matrix), look: None })
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}
