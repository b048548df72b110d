//! Values as text: for people, for programs, and for other systems.

mod chart;
mod columns;
mod decimals;
mod diagnostic;
mod display;
mod embedding;
mod explain;
mod export;
mod fan;
mod fan_grid;
mod grid;
mod listings;
mod numbered;
mod phrases;
mod plain;
mod script;
mod wrap;

pub use diagnostic::{Severity, diagnostic};
pub use display::display;
pub use export::{Format, Preview, preview};
pub use fan::require_drawable;
pub use phrases::{describe, duration};
pub use plain::print;
pub use script::{FORMAT_VERSION, session_script};
pub use wrap::prose;
