//! What bm asks of the world around it. `system` has the default answers, and is the only part of
//! the library that calls the operating system.

pub mod system;
