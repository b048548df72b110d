//! LaTeX to `\input` into a document that uses `amsmath`.

pub use super::formula::math;
pub use super::latex_text::escaped;

use super::figure::{Figure, LEGEND_RADIUS, LEGEND_ROW};
use super::memory::reserve;
use crate::control::Control;
use crate::fault::Outcome;
use crate::render::chart::{Chart, Mark};
use crate::render::fan::FanMap;
use crate::value::Value;

/// Roughly the memory that a term of a basis takes while its text is made.
const BYTES_PER_TERM: f64 = 100.0;
/// About how many characters fill a line of a formula.
const LINE: usize = 58;
/// In points, the room above a picture's axes, to their right, and below them without the legend.
const ABOVE: f64 = 16.0;
const BESIDE: f64 = 20.0;
const BELOW: f64 = 26.0;
/// The height of the legend's first row.
const LEGEND_TOP: f64 = -28.0;
/// The side of the map of a fan, and the room that a digit of a cone's number needs around its middle.
const MAP_SIDE: f64 = 280.0;
const DIGIT_ROOM: f64 = 2.0;

pub fn export(value: &Value, control: &Control) -> Outcome<String> {
    reserve(value, BYTES_PER_TERM, control)?;
    if let Some(look) = value.look()
        && let Some(text) = look.latex(control)?
    {
        return Ok(text);
    }
    let is_long = |entry: Value| matches!(entry, Value::Polynomial(p) if p.terms.len() > 1);
    Ok(match value {
        Value::List(_) if value.entries()?.any(is_long) => align(&members(value, 'f', control)?),
        Value::Points(_) | Value::Lower(_) => align(&[format!("&{}", set(value, control)?)]),
        Value::Matrix(matrix) => {
            let rows = cells(value.entries()?.map(|row| row.one_or_many()), control, |cell| cell)?;
            format!(
                "\\[\n\\left(\\begin{{array}}{{*{{{}}}{{r}}}}\n{rows}\\end{{array}}\\right)\n\\]\n",
                matrix.width().max(1)
            )
        }
        Value::Text(text) => escaped(text) + "\n",
        Value::Number(_)
        | Value::Element(..)
        | Value::Polynomial(_)
        | Value::Tuple(_)
        | Value::List(_) => align(&[format!("&{}", broken(&value.inline(control)?))]),
        Value::Nothing | Value::Bool(_) | Value::Order(_) | Value::Object(_) => {
            return Err(value.is_not("a value that LaTeX can show"));
        }
    })
}

pub fn align(rows: &[String]) -> String {
    let rows = rows.join(" \\\\\n");
    format!("{{\\allowdisplaybreaks\n\\begin{{align*}}\n{rows}\n\\end{{align*}}}}\n")
}

/// A row for each entry of a list, which gets the letter and its number.
pub fn members(list: &Value, letter: char, control: &Control) -> Outcome<Vec<String>> {
    let row = |(number, member): (usize, Value)| {
        Ok(format!("{letter}_{{{number}}} &= {}", broken(&member.inline(control)?)))
    };
    (1..).zip(list.entries()?).map(row).collect()
}

/// The entries of a value between braces.
pub fn set(set: &Value, control: &Control) -> Outcome<String> {
    let entries: Result<Vec<_>, _> = set.entries()?.map(|entry| entry.inline(control)).collect();
    Ok(format!("\\{{{}\\}}", broken(&entries?.join(", "))))
}

pub fn of_chart(chart: Chart) -> Outcome<String> {
    Figure::of(chart).map(picture)
}

/// The walls of a fan, and the number of each cone that has room for it.
pub fn map(fan: &FanMap) -> String {
    let place = |[x, y]: [f64; 2]| format!("({:.1},{:.1})", MAP_SIDE * x, MAP_SIDE * y);
    let mut out = format!(
        "{{\\setlength{{\\unitlength}}{{1pt}}\\small\n\\begin{{picture}}({:.0},{:.0})(-{BESIDE:.0},-{ABOVE:.0})\n",
        MAP_SIDE + 2.0 * BESIDE,
        MAP_SIDE * fan.height + 2.0 * ABOVE
    );
    for [from, to] in fan.walls() {
        let middle = [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0);
        out += &format!("\\qbezier{}{}{}\n", place(from), place(middle), place(to));
    }
    for (name, pole) in &fan.poles {
        let shift = if pole[1] > 0.0 { ABOVE } else { -ABOVE } / 2.0 / MAP_SIDE;
        let at = place([pole[0], pole[1] + shift]);
        out += &format!("\\put{at}{{\\makebox(0,0){{${}$}}}}\n", math(name));
    }
    for (number, cone) in (1..).zip(&fan.cones) {
        let label = format!("{number}");
        if MAP_SIDE * cone.room >= DIGIT_ROOM * label.len() as f64 {
            out += &format!("\\put{}{{\\makebox(0,0){{\\tiny {label}}}}}\n", place(cone.centre));
        }
    }
    out + "\\end{picture}}\n"
}

pub fn cells(
    rows: impl Iterator<Item = Vec<Value>>,
    control: &Control,
    wrap: impl Fn(String) -> String,
) -> Outcome<String> {
    let cell = |value: &Value| {
        Ok(if let Value::Text(text) = value {
            format!("{{{}}}", escaped(text))
        } else {
            wrap(math(&value.inline(control)?))
        })
    };
    rows.map(|row| Ok(row.iter().map(cell).collect::<Outcome<Vec<_>>>()?.join(" & ") + " \\\\\n"))
        .collect()
}

/// A formula over as many lines of `align` as it needs.
pub fn broken(plain: &str) -> String {
    let length = |text: &str| text.chars().filter(|c| !"*^/".contains(*c)).count();
    let mut lines = Vec::new();
    let mut line = String::new();
    for piece in crate::render::wrap::pieces(plain, 2 * LINE) {
        if !line.is_empty() && length(&line) + length(piece) > LINE {
            lines.push(std::mem::take(&mut line));
        }
        line.push_str(piece);
    }
    lines.push(line);
    lines.iter().map(|line| math(line.trim_end())).collect::<Vec<_>>().join(" \\\\\n  &\\quad ")
}

fn picture(
    Figure { names, size: [width, height], ticks, marks, radius, legend, margin }: Figure,
) -> String {
    let put = |[x, y]: [f64; 2], anchor: &str, what: &str| {
        format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){anchor}{{{what}}}}}\n")
    };
    let mark = |at: [f64; 2], mark: Mark, radius: f64| match mark {
        Mark::Corner => put(at, "", "$\\times$"),
        _ => format!(
            "\\put({:.1},{:.1}){{\\circle{}{{{:.1}}}}}\n",
            at[0],
            at[1],
            if mark == Mark::Solid { "*" } else { "" },
            1.6 * radius
        ),
    };
    let below = BELOW + LEGEND_ROW * legend.len() as f64;
    let mut out = format!(
        "{{\\setlength{{\\unitlength}}{{1pt}}\\small\n\\begin{{picture}}({:.0},{:.0})(-{margin:.0},-{below:.0})\n",
        width + margin + BESIDE,
        height + below + ABOVE
    );
    out += &format!(
        "\\put(0,0){{\\vector(1,0){{{width:.1}}}}}\n\\put(0,0){{\\vector(0,1){{{height:.1}}}}}\n"
    );
    let formula = |plain: &str| format!("${{}}{}$", math(plain)).replace("${}-", "$-");
    out += &(put([width + 4.0, 0.0], "[l]", &formula(&names[0]))
        + &put([0.0, height + 4.0], "[b]", &formula(&names[1])));
    out.extend(ticks[0].iter().map(|(x, label)| put([*x, -9.0], "", &formula(label))));
    out.extend(ticks[1].iter().map(|(y, label)| put([-4.0, *y], "[r]", &formula(label))));
    out.extend(marks.into_iter().map(|(at, kind)| mark(at, kind, radius)));
    for (row, (kind, meaning)) in legend.iter().enumerate() {
        let y = LEGEND_TOP - LEGEND_ROW * row as f64;
        out += &(mark([4.0, y], *kind, LEGEND_RADIUS) + &put([14.0, y], "[l]", meaning));
    }
    out + "\\end{picture}}\n"
}
