//! Noticing, during a run, a curve that has far more than its share of the points.
//!
//! Once enough of its points have been taken, most rows of the basis vanish on the whole curve. So
//! their residuals are 0 at its further points. Each of those then makes one of the few other rows
//! longer, and the basis soon outgrows that of as many general points. The same goes for a surface.

use crate::arith::Entry;
use crate::control::Control;

/// Of the rows that have a height, at most one part in so many has a residual at a witness.
const ACTIVE_PARTS: usize = 3;
/// It takes so many witnesses to tell the curve, and so many more for each row with a residual.
const LEAST_WITNESSES: usize = 16;
const WITNESSES_PER_ROW: usize = 8;
/// The last nodes, one in so many, are not watched. By then the run may as well go on, and on a grid
/// most rows are done.
const LATE_PARTS: usize = 8;

pub struct Watch {
    /// The places of the nodes at which most rows vanish.
    pub witnesses: Vec<usize>,
    /// Whether they are enough to stop the run.
    pub has_stopped: bool,
    /// The number of them that is enough.
    enough: usize,
    /// The number of nodes that are watched.
    watched: usize,
    /// Fewer rows than this could vanish by chance.
    least_rows: usize,
}

impl Watch {
    pub fn new(nodes: usize, control: &Control) -> Self {
        Self {
            witnesses: Vec::new(),
            has_stopped: false,
            enough: LEAST_WITNESSES,
            watched: nodes - nodes / LATE_PARTS,
            least_rows: control.tuning.thin_band,
        }
    }

    /// Looks at the `residuals` of the nodes from `start` on, under a basis with these `heights`.
    pub fn look<E: Entry>(&mut self, start: usize, residuals: &[Vec<E>], heights: &[usize]) {
        let rows: Vec<_> = (0..heights.len()).filter(|&row| heights[row] > 0).collect();
        if rows.len() < self.least_rows {
            return;
        }
        let most = rows.len() / ACTIVE_PARTS;
        for (place, own) in (start..self.watched).zip(residuals) {
            let active = rows.iter().filter(|&&row| !own[row].is_zero()).take(most + 1).count();
            if active <= most {
                self.witnesses.push(place);
                self.enough = self.enough.max(LEAST_WITNESSES + WITNESSES_PER_ROW * active);
            }
        }
        self.has_stopped = self.witnesses.len() >= self.enough;
    }
}
