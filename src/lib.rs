//! x
mod arith;
mod control;
mod error;
mod field;
mod ideal;
mod kernel;
mod linalg;
mod points;
mod poly;
pub use {
    control::Control,
    error::{Error, Result},
    field::{Field, Number},
};
pub use {
    ideal::{Algorithm, Ideal, bm, gpbm, ideal, spbm},
    points::PointSet,
    poly::{Monomial, Polynomial, TermOrder},
};
