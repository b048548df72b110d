//! Point sets and times in a few words.

use crate::fault::counted;
use crate::points::PointSet;
use std::time::Duration;

/// `20 points in F7^2`
pub fn describe(points: &PointSet) -> String {
    let field = &points.field;
    let mut text = counted(points.len(), "point");
    if points.projective {
        text += &format!(" in P^{} over {field}", points.dimension() - 1);
    } else {
        text += &format!(" in {field}^{}", points.dimension());
    }
    if points.derivatives.is_some() {
        text += &format!(" with multiplicities ({} conditions)", points.conditions());
    }
    if !points.variables.is_standard() {
        text += &format!(", variables {}", points.variables.brief());
    }
    text
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 1.0 => format!("{:.2} ms", seconds * 1000.0),
        seconds => format!("{seconds:.2} s"),
    }
}
