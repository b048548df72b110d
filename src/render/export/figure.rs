//! A chart laid out on paper, in points, with y upward from the axes' crossing.

use crate::fault::{Outcome, clipped};
use crate::number::Number;
use crate::render::chart::{Chart, Mark};
use std::collections::{BTreeMap, BTreeSet};

/// The longest axis.
const SIDE: f64 = 300.0;
/// The space between an axis and the first mark, and after the last.
pub const PAD: f64 = 14.0;
/// The widest space between two places.
const PITCH: f64 = 22.0;
/// The most characters in a label.
const LONGEST_LABEL: usize = 16;
/// The room that a label needs: the width of a character, the space beside it, and its height.
const CHARACTER_WIDTH: f64 = 6.4;
const LABEL_SPACE: f64 = 2.0;
const LABEL_HEIGHT: f64 = 12.0;
/// A mark's radius as a share of the space between places, and its bounds.
const RADIUS_SHARE: f64 = 0.3;
const LEAST_RADIUS: f64 = 1.0;
const LARGEST_RADIUS: f64 = 4.0;
/// The distance between the rows of the legend, and the radius of its marks.
pub const LEGEND_ROW: f64 = 14.0;
pub const LEGEND_RADIUS: f64 = 3.5;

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
    /// Draws marks that are close as one, until there are at most so many.
    pub fn thin(&mut self, most: usize) {
        let mut spacing = LEAST_RADIUS;
        while self.marks.len() > most {
            spacing *= 2.0;
            let mut taken = BTreeSet::new();
            self.marks.retain(|(at, mark)| {
                taken.insert((*mark, at.map(|length| (length / spacing) as u32)))
            });
            self.radius = self.radius.max(spacing * RADIUS_SHARE).min(LARGEST_RADIUS);
        }
        if spacing > LEAST_RADIUS {
            self.legend[0].1 += " (close ones share a mark)";
        }
    }

    pub fn of(Chart { axes, marks, legend, .. }: Chart) -> Outcome<Self> {
        let steps = axes.each_ref().map(|axis| (axis.levels.len() - 1) as f64);
        let pitch = (SIDE / steps[0].max(steps[1])).min(PITCH);
        // An axis that would shrink to nothing beside the other gets a scale of its own.
        let spans = steps.map(|steps| (steps * pitch).max((steps * PITCH).min(SIDE / 3.0)));
        let position = |v: usize, level: &Number| PAD + spans[v] * axes[v].share(level);
        let places: [Vec<f64>; 2] =
            [0, 1].map(|v| axes[v].levels.iter().map(|level| position(v, level)).collect());
        let mut ticks = [Vec::new(), Vec::new()];
        for v in 0..2 {
            // Where the last label ends. One that would overlap it is left out.
            let mut free = f64::MIN;
            for value in &axes[v].ticks()? {
                let at = position(v, value);
                let label = clipped(&axes[v].label(value), LONGEST_LABEL);
                let half_width = LABEL_SPACE + CHARACTER_WIDTH / 2.0 * label.len() as f64;
                let half = if v == 0 { half_width } else { LABEL_HEIGHT / 2.0 };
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
        let longest = ticks[1].iter().map(|(_, label)| label.len()).max();
        let margin = PAD + CHARACTER_WIDTH * longest.expect("an axis has a label") as f64;
        Ok(Self {
            names: axes.map(|axis| axis.name),
            size: spans.map(|span| span + 2.0 * PAD),
            ticks,
            marks: spots.into_values().collect(),
            radius: (pitch * RADIUS_SHARE).clamp(LEAST_RADIUS, LARGEST_RADIUS),
            legend,
            margin,
        })
    }
}
