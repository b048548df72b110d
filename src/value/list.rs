//! Lists. Ranges, points and the polynomials of a result are made one entry at a time.

use super::{Listing, Value};
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::Family;
use std::sync::Arc;

/// How deep lists may nest, so that walking one cannot overflow the stack.
const MAX_DEPTH: u8 = 64;
/// Roughly the memory of a polynomial without terms, and of the counts of a shared list.
const POLYNOMIAL_BYTES: usize = 100;
const LIST_BYTES: f64 = 16.0;

#[derive(Clone, Debug)]
pub enum List {
    /// `bytes` is the size with nothing shared, which is what printing or comparing costs.
    Items {
        items: Arc<[Value]>,
        depth: u8,
        bytes: f32,
    },
    Range {
        first: Number,
        length: usize,
    },
    Family(Arc<Family>),
    /// A list with a look of its own.
    Shown(Arc<dyn Listing>),
    /// The coordinates of one point of a set, whose variables name them.
    Point(Arc<PointSet>, usize),
}

impl Value {
    /// Roughly the memory that the value takes, and how deep its lists nest.
    fn extent(&self) -> (f64, u8) {
        let (bytes, depth) = match self {
            Self::Number(number) => (number.bytes() - size_of::<Number>(), 0),
            Self::Element(_, element) => (element.bytes() - size_of::<Number>(), 0),
            Self::Text(text) => (text.len(), 0),
            Self::Polynomial(polynomial) => {
                let terms = polynomial.each_term().map(|(m, c)| size_of_val(m) + c.bytes());
                (POLYNOMIAL_BYTES + terms.sum::<usize>(), 0)
            }
            Self::Tuple(List::Items { depth, bytes, .. })
            | Self::List(List::Items { depth, bytes, .. }) => (*bytes as usize, *depth),
            Self::Tuple(list) | Self::List(list) if let Some(objects) = list.items() => {
                (size_of_val(objects), 1)
            }
            _ => (0, 0),
        };
        (bytes as f64 + size_of::<Self>() as f64, depth)
    }
}

impl List {
    /// A list whose depth and size the caller knows to be modest.
    pub fn flat(items: impl IntoIterator<Item = Value>) -> Self {
        let items: Arc<[Value]> = items.into_iter().collect();
        let mut bytes = LIST_BYTES;
        let mut depth = 0;
        for (own_bytes, own_depth) in items.iter().map(Value::extent) {
            bytes += own_bytes;
            depth = depth.max(own_depth);
        }
        Self::of_items(items, depth, bytes)
    }

    /// `depth` and `bytes` are those of the items. A list of objects may get a look from them.
    fn of_items(items: Arc<[Value]>, depth: u8, bytes: f64) -> Self {
        if let Some(Value::Object(first)) = items.first()
            && let Some(listing) = first.listing(&items)
        {
            return Self::Shown(listing);
        }
        Self::Items { items, depth: depth + 1, bytes: bytes as f32 }
    }

    /// Gathers values, and stops at the first error or when they outgrow a limit.
    pub fn collect(
        items: impl IntoIterator<Item = Outcome<Value>>,
        control: &Control,
    ) -> Outcome<Self> {
        let mut builder = Builder::default();
        for item in items {
            builder.push(item?, control)?;
        }
        Ok(builder.finish())
    }

    /// The integers from `first` to `last`. They count as stored, since most uses store them.
    pub fn range(first: &Number, last: &Number, control: &Control) -> Outcome<Self> {
        let length = (&(last - first) + &Number::ONE).max(Number::ZERO);
        let Some(length) = length.to_i64() else {
            return Err(Fault::too_large("this range has more than 10^18 entries"));
        };
        let bytes = length as f64 * Value::Number(last.clone()).extent().0;
        let noun = if length == 1 { "number" } else { "numbers" };
        control.reserve(bytes, || format!("a range of {length} {noun}"))?;
        let length = usize::try_from(length).expect("what has been reserved can be counted");
        Ok(Self::Range { first: first.clone(), length })
    }

    /// The entries, if they are stored and not made on demand.
    pub fn items(&self) -> Option<&[Value]> {
        match self {
            Self::Items { items, .. } => Some(items),
            Self::Shown(listing) => listing.items(),
            Self::Range { .. } | Self::Family(_) | Self::Point(..) => None,
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Items { items, .. } => items.len(),
            Self::Range { length, .. } => *length,
            Self::Family(family) => family.rows.len(),
            Self::Shown(listing) => listing.len(),
            Self::Point(set, _) => set.dimension(),
        }
    }

    pub fn get(&self, index: usize) -> Value {
        match self {
            Self::Items { items, .. } => items[index].clone(),
            Self::Range { first, .. } => Value::Number(first + &Number::from(index as i64)),
            Self::Family(family) => family.polynomial(index).into(),
            Self::Shown(listing) => listing.get(index),
            Self::Point(set, point) => {
                Value::element(&set.field, set.axes[index].at(*point).clone())
            }
        }
    }
}

/// A list that is being filled.
#[derive(Default)]
pub struct Builder {
    items: Vec<Value>,
    bytes: f64,
    /// How deep the lists among the items nest.
    depth: u8,
}

impl Builder {
    pub fn push(&mut self, item: Value, control: &Control) -> Outcome<()> {
        let (bytes, depth) = item.extent();
        if depth >= MAX_DEPTH {
            return Err(Fault::too_large(format!("lists may nest {MAX_DEPTH} deep")));
        }
        if let Value::Nothing = item {
            return Err(item.is_not("a value"));
        }
        self.bytes += bytes;
        self.depth = self.depth.max(depth);
        self.items.push(item);
        control.reserve(self.bytes, || "this list".into())?;
        Ok(control.check()?)
    }

    pub fn finish(self) -> List {
        List::of_items(self.items.into(), self.depth, LIST_BYTES + self.bytes)
    }
}
