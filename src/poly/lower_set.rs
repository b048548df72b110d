//! Lower sets that own their monomials and know their ring.

use super::{LowerView, Monomial, Polynomial, Ring, Support, TermOrder};
use crate::control::Control;
use crate::error::{Error, Result, counted};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A finite set of monomials that holds every divisor of its members. It keeps the order in which
/// it was listed, but `==` compares sets, by the names of the variables. Clones are cheap.
#[derive(Clone, Debug)]
pub struct LowerSet {
    /// Its variables are not open.
    pub(crate) ring: Ring,
    pub(crate) support: Arc<Support>,
}

impl LowerSet {
    /// The set of some monomials, unless one is repeated or lacks a divisor.
    ///
    /// ```
    /// # use bm::*;
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let x = Monomial::new([1, 0])?;
    /// assert_eq!(LowerSet::new(&ring, [Monomial::ONE, x.clone()])?.len(), 2);
    /// assert!(LowerSet::new(&ring, [x]).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(ring: &Ring, monomials: impl IntoIterator<Item = Monomial>) -> Result<Self> {
        let monomials: Vec<_> = monomials.into_iter().collect();
        if let Err(monomial) = LowerView::checked(&monomials, ring.dimension()) {
            ring.check_reach(monomial.reach())?;
            return Err(Error::NotLowerSet(format!(
                "this is no lower set: {} is repeated or lacks a divisor",
                monomial.text(&ring.variables)
            )));
        }
        Ok(Self::known(ring.clone(), monomials))
    }

    /// Monomials that the caller knows to be a lower set.
    pub(crate) fn known(ring: Ring, monomials: Vec<Monomial>) -> Self {
        Self { support: Support::new(monomials, &ring.order), ring }
    }

    /// The paper's L_x: the set in the plane whose row j runs from x^0 to x to the power `tops[j]`.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// assert_eq!(LowerSet::from_rows(&ring, &[3, 2, 0], &control)?.len(), 8);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_rows(ring: &Ring, tops: &[u32], control: &Control) -> Result<Self> {
        Self::from_lines(ring, tops, 0, control)
    }

    /// The paper's L_y: the same by columns.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let lower = LowerSet::from_columns(&ring, &[2, 1, 1, 0], &control)?;
    /// assert_eq!(lower, LowerSet::from_rows(&ring, &[3, 2, 0], &control)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_columns(ring: &Ring, tops: &[u32], control: &Control) -> Result<Self> {
        Self::from_lines(ring, tops, 1, control)
    }

    fn from_lines(ring: &Ring, tops: &[u32], along: usize, control: &Control) -> Result<Self> {
        if ring.dimension() != 2 {
            let variables = counted(ring.dimension(), "variable");
            let message =
                format!("rows and columns lie in the plane, but the ring has {variables}");
            return Err(Error::BadVariables(message));
        }
        if !tops.is_sorted_by(|a, b| a >= b) {
            return Err(Error::IncreasingLines);
        }
        if let Some(&highest) = tops.first() {
            Monomial::new([highest])?;
        }
        let lengths = tops.iter().map(|&top| top as usize + 1);
        let cells: u64 = lengths.clone().map(|length| length as u64).sum();
        control.reserve(Monomial::BYTES * cells as f64, || {
            format!("a lower set of {cells} monomials")
        })?;
        Ok(Self::known(ring.clone(), LowerView::cells(lengths, along)))
    }

    pub(crate) fn set(&self) -> LowerView<'_> {
        LowerView { monomials: self.monomials(), dimension: self.ring.dimension() }
    }

    /// The ring that names its variables.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert_eq!(lower.ring().names(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The members, as they were listed.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert_eq!(lower.monomials()[2], Monomial::new([0, 1])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn monomials(&self) -> &[Monomial] {
        &self.support.monomials
    }

    /// The number of members.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert_eq!(lower.len(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.monomials().len()
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert!(!lower.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a monomial is a member.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert!(!lower.contains(&Monomial::new([1, 1])?));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn contains(&self, monomial: &Monomial) -> bool {
        self.monomials().contains(monomial)
    }

    /// The multiples of members by one variable that lie outside, increasing.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let square = LowerSet::from_rows(&ring, &[1, 1], &control)?;
    /// assert_eq!(square.border(&TermOrder::LEX, &control)?.len(), 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn border(&self, order: &TermOrder, control: &Control) -> Result<Vec<Monomial>> {
        order.check_dimension(self.ring.dimension())?;
        self.set().border(order, control)
    }

    /// The least monomials outside, increasing.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert_eq!(lower.corners(&TermOrder::LEX, &control)?[0], Monomial::new([0, 2])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn corners(&self, order: &TermOrder, control: &Control) -> Result<Vec<Monomial>> {
        order.check_dimension(self.ring.dimension())?;
        self.set().corners(order, control)
    }

    /// The members as polynomials of a ring, over any field. Variables are found by name, but
    /// standard ones stand for the ring's in turn, if it has as many and none of their names.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 1, x, y
    /// let lower = LowerSet::from_rows(&ring, &[1, 0], &control)?;
    /// assert_eq!(lower.polynomials(&Ring::named(&Field::finite(7)?, ["u", "v"])?)?[2].to_string(), "v");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn polynomials(&self, ring: &Ring) -> Result<Vec<Polynomial>> {
        let own = &self.ring.variables;
        let by_position = own.count() == ring.variables.count() && own.defer_to(&ring.variables);
        let source = Ring::new(&ring.field, if by_position { &ring.variables } else { own });
        let member = |monomial: &Monomial| source.monomial(monomial.clone()).in_ring(ring);
        self.monomials().iter().map(member).collect()
    }
}

impl PartialEq for LowerSet {
    fn eq(&self, other: &Self) -> bool {
        let members: FxHashSet<_> = self.monomials().iter().collect();
        let number = |variable| self.ring.variables.position(&other.ring.variables.name(variable));
        let is_member = |monomial: &Monomial| {
            monomial.renumber(number).is_ok_and(|monomial| members.contains(&monomial))
        };
        self.len() == other.len() && other.monomials().iter().all(is_member)
    }
}

impl Eq for LowerSet {}
