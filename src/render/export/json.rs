//! JSON. Every number that could be rounded is a string.

use super::memory::reserve;
use crate::control::Control;
use crate::fault::Outcome;
use crate::points::PointSet;
use crate::value::{Object, Value, members};
use serde_json::{Map, Value as Json};

/// Roughly the memory that a term of a basis takes while its text is made.
const BYTES_PER_TERM: f64 = 60.0;

pub fn export(value: &Value, control: &Control) -> Outcome<String> {
    reserve(value, BYTES_PER_TERM, control)?;
    // One member a line, and one entry a line below that.
    let block = |json: &Json, indent: &str| match json {
        Json::Array(entries) if entries.len() > 1 => {
            let lines: Vec<_> = entries.iter().map(|entry| format!("{indent}  {entry}")).collect();
            format!("[\n{}\n{indent}]", lines.join(",\n"))
        }
        _ => json.to_string(),
    };
    Ok(match convert(value, control)? {
        Json::Object(members) => {
            let lines: Vec<_> = members
                .iter()
                .map(|(name, json)| {
                    format!("  {}: {}", Json::from(name.as_str()), block(json, "  "))
                })
                .collect();
            format!("{{\n{}\n}}\n", lines.join(",\n"))
        }
        json => block(&json, "") + "\n",
    })
}

fn array(value: &Value, control: &Control) -> Outcome<Json> {
    value.entries()?.map(|entry| convert(&entry, control)).collect()
}

pub fn point_set(points: &PointSet, control: &Control) -> Outcome<Map<String, Json>> {
    let mut object = Map::new();
    object.insert("field".into(), points.field.full_name().into());
    object.insert("variables".into(), points.variables.iter().collect());
    object.insert("points".into(), array(&points.clone().into(), control)?);
    if points.derivatives.is_some() {
        object.insert(
            "multiplicities".into(),
            (0..points.len()).map(|point| points.multiplicity(point)).collect(),
        );
    }
    if points.projective {
        object.insert("projective".into(), true.into());
    }
    Ok(object)
}

pub fn convert(value: &Value, control: &Control) -> Outcome<Json> {
    control.check()?;
    Ok(match value {
        Value::Bool(truth) => (*truth).into(),
        Value::Text(text) => (**text).into(),
        Value::Number(_) | Value::Element(..) | Value::Polynomial(_) | Value::Order(_) => {
            value.inline(control)?.into()
        }
        Value::Tuple(_) | Value::List(_) | Value::Lower(_) | Value::Matrix(_) => {
            array(value, control)?
        }
        Value::Points(points) => point_set(points, control)?.into(),
        Value::Object(object) if let Some(json) = object.json(control)? => json,
        Value::Object(_) | Value::Nothing => return Err(value.is_not("a value that JSON can hold")),
    })
}

/// An object with each member under its name.
pub fn of_members(object: &dyn Object, control: &Control) -> Outcome<Json> {
    let mut json = Map::new();
    for (name, member) in members(object, control)? {
        json.insert(name.into(), convert(&member, control)?);
    }
    Ok(json.into())
}
