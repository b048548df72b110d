//! A chart laid out on paper, in points, with y upward from the axes' crossing.

use crate::control::Control;
use crate::fault::{Outcome, clipped};
use crate::render::chart::{Chart, Mark};
use crate::value::Value;
use std::collections::BTreeMap;

/// The longest axis.
const SIDE: f64 = 300.0;
/// The space between an axis and the first mark, and after the last.
pub const PAD: f64 = 14.0;

pub struct Figure {
    pub names: [String; 2],
    pub size: [f64; 2],
    pub ticks: [Vec<(f64, String)>; 2],
    pub marks: Vec<([f64; 2], Mark)>,
    pub radius: f64,
    pub legend: Vec<(Mark, String)>,
    /// The room that the labels of the upward axis take.
    pub margin: f64,
}

impl Figure {
    pub fn of(value: &Value, control: &Control) -> Outcome<Self> {
        let Chart { axes, marks, legend, .. } = Chart::of(value, control)?;
        let steps = axes.each_ref().map(|axis| (axis.levels.len() - 1) as f64);
        let pitch = (SIDE / steps[0].max(steps[1])).min(22.0);
        // An axis that would shrink to nothing beside the other gets a scale of its own.
        let spans = steps.map(|steps| (steps * pitch).max((steps * 22.0).min(SIDE / 3.0)));
        let position = |v: usize, level| PAD + spans[v] * axes[v].share(level);
        let places: [Vec<f64>; 2] =
            [0, 1].map(|v| axes[v].levels.iter().map(|level| position(v, level)).collect());
        let (values, mut ticks) = ([axes[0].ticks()?, axes[1].ticks()?], [Vec::new(), Vec::new()]);
        for v in 0..2 {
            let mut free = f64::MIN;
            for value in &values[v] {
                let (at, label) = (position(v, value), clipped(&axes[v].label(value), 16));
                let half = if v == 0 { 2.0 + 3.2 * label.len() as f64 } else { 6.0 };
                if at - half >= free {
                    free = at + half;
                    ticks[v].push((at, label));
                }
            }
        }
        // Marks that fall on one spot are drawn once.
        let mut spots = BTreeMap::new();
        for (place, mark) in marks {
            let at = [0, 1].map(|v| places[v][place[v]]);
            spots.insert((mark, at.map(|length| length as u32)), (at, mark));
        }
        let margin =
            14.0 + 6.4 * ticks[1].iter().map(|(_, label)| label.len()).max().unwrap_or(1) as f64;
        let (names, size) = (axes.map(|axis| axis.name), spans.map(|span| span + 2.0 * PAD));
        Ok(Self {
            names,
            size,
            ticks,
            marks: spots.into_values().collect(),
            radius: (pitch * 0.3).clamp(1.0, 4.0),
            legend,
            margin,
        })
    }
}
