//! The models that a design of experiments identifies: those of term orders, and all the others.

mod border;
mod fan;
mod models;

pub use border::{border_basis, interpolate_by_model};
pub use fan::fan;
pub use models::models;
