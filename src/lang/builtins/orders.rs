//! Term orders.

use super::Parameter::Required;
use super::{Builtin, Run, function};
use crate::poly::TermOrder;
use crate::value::Value;

const fn order(
    name: &'static str,
    about: &'static str,
    example: &'static str,
    order: TermOrder,
) -> Builtin {
    Builtin { name, parameters: &[], about, example, run: Run::Order(order) }
}

pub static ALL: [Builtin; 10] = [
    order("lex", "Lexicographic with x > y > z.", "sort([x, y^2, z^3], lex)", TermOrder::LEX),
    order("inlex", "Lexicographic with z > y > x.", "sort([x^3, y^2, z], inlex)", TermOrder::INLEX),
    order(
        "tdinlex",
        "The default: degree reverse lexicographic with x > y > z.",
        "sort([x*z, y^2, x], tdinlex)",
        TermOrder::TDINLEX,
    ),
    order("grevlex", "Another name for `tdinlex`.", "grevlex == tdinlex", TermOrder::TDINLEX),
    order("degrevlex", "Another name for `tdinlex`.", "degrevlex == tdinlex", TermOrder::TDINLEX),
    order("tdlex", "Degree, then `lex`.", "sort([x*z, y^2, x], tdlex)", TermOrder::TDLEX),
    order("grlex", "Another name for `tdlex`.", "grlex == tdlex", TermOrder::TDLEX),
    order("deglex", "Another name for `tdlex`.", "deglex == tdlex", TermOrder::TDLEX),
    function(
        "weights",
        &[Required("list")],
        "Weighted degree, then `tdinlex`. No weight may be negative.",
        "sort([x^2, y, x], weights([2, 3]))",
        |call| Ok(Value::Order(TermOrder::weights(&call.each(0, Value::small)?)?)),
    ),
    function(
        "matrix_order",
        &[Required("rows")],
        "Compares by the weights in each row in turn. The matrix is refused unless that is a term order.",
        "sort([y, x, x^2], matrix_order([[1, 1], [0, 1]]))",
        |call| {
            Ok(Value::Order(TermOrder::checked_matrix(
                &call.each(0, |row| row.entries()?.map(|entry| entry.small()).collect())?,
            )?))
        },
    ),
];
