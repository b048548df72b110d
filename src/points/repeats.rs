//! Data that follow the points as they were written, repeats included.

use super::PointSet;
use crate::arith::{Scalar, Vector};
use crate::error::{Error, Placed, Result, clipped, counted};
use crate::message::Message;

/// The most characters of a point that an error shows.
const SHOWN: usize = 60;

/// What is given for each point.
#[derive(Clone, Copy, PartialEq)]
pub enum Data {
    Values,
    Multiplicities,
    Derivatives,
}

impl Data {
    fn plural(self) -> &'static str {
        match self {
            Self::Values => "values",
            Self::Multiplicities => "multiplicities",
            Self::Derivatives => "lists of derivatives",
        }
    }
}

/// One of the entries that were given for a point.
struct Mention {
    /// Its position as written.
    place: usize,
    text: String,
}

impl PointSet {
    /// The number of conditions of the points as they were written, repeats included.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0], [5], [0]])?;
    /// assert_eq!((points.conditions(), points.written_conditions()), (2, 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn written_conditions(&self) -> usize {
        match &self.written {
            Some(written) => written.iter().map(|&point| self.conditions_at(point as usize)).sum(),
            None => self.conditions(),
        }
    }

    /// One entry for each distinct point, from one for each point as it was written.
    pub(crate) fn by_point<T: PartialEq>(
        &self,
        given: Vec<T>,
        data: Data,
        show: impl Fn(&T) -> String,
    ) -> Result<Vec<T>, Placed> {
        if given.len() == self.len() {
            return Ok(given);
        }
        let written = self.as_written();
        if given.len() != written.len() {
            return Err(Error::WrongSize(format!(
                "the number of {} is {}, for {}",
                data.plural(),
                given.len(),
                counted(written.len(), "point")
            ))
            .into());
        }
        // Points are numbered as they first appear, so a new one is always the next to be kept.
        let mut kept: Vec<(usize, T)> = Vec::new();
        for (place, (entry, point)) in given.into_iter().zip(written).enumerate() {
            match kept.get(point) {
                None => kept.push((place, entry)),
                Some((first, earlier)) if *earlier != entry => {
                    let first = Mention { place: *first, text: show(earlier) };
                    let second = Mention { place, text: show(&entry) };
                    return Err(self.conflict(point, data, first, second));
                }
                Some(_) => {}
            }
        }
        Ok(kept.into_iter().map(|(_, entry)| entry).collect())
    }

    fn conflict(&self, point: usize, data: Data, first: Mention, second: Mention) -> Placed {
        let point = clipped(&self.text(point), SHOWN);
        if data == Data::Values
            && let Some(steps) = &self.steps
        {
            let start = format!("the state {point} has two successors: a variable becomes");
            let message = Message::from(format!("{start} {} in ", first.text))
                .then(steps[first.place].message())
                .words(format!(", and {} in ", second.text))
                .then(steps[second.place].message());
            return Placed::new(Error::TwoSuccessors, message);
        }
        let both = format!("{}: {} and {}", data.plural(), first.text, second.text);
        let message = Message::from(format!("the point {point} has two {both}, at positions "))
            .position(first.place)
            .words(" and ")
            .position(second.place);
        let can_fit = data == Data::Values && self.field.is_rationals() && self.is_plain();
        Placed::new(if can_fit { Error::RepeatedRun } else { Error::Conflict }, message)
    }

    /// A value for each condition, from those or from one for each condition as it was written.
    pub(crate) fn by_condition(&self, values: Vec<Scalar>) -> Result<Vector, Placed> {
        if values.len() == self.conditions() {
            return Ok(values.into());
        }
        let wanted = self.written_conditions();
        if values.len() != wanted {
            let wanted = counted(wanted, "value");
            return Err(Error::WrongSize(format!(
                "these points need {wanted}, not {}",
                values.len()
            ))
            .into());
        }
        let mut groups = Vec::new();
        let mut rest = &values[..];
        for point in self.as_written() {
            let group;
            (group, rest) = rest.split_at(self.conditions_at(point));
            groups.push(group);
        }
        let show = |group: &&[Scalar]| {
            group.iter().map(|value| self.field.text(value)).collect::<Vec<_>>().join(", ")
        };
        Ok(self.by_point(groups, Data::Values, show)?.concat().into())
    }
}
