//! Inner loops on plain slices. This is the only module that may use `unsafe`.
//!
//! A matrix is a slice of rows. Every product kernel computes `C -= A * B`.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod binary;
pub mod bits;
mod blocked;
pub mod carryless;
pub mod dot;
pub mod hamming;
mod isa;
mod lanes;
pub mod montgomery;
pub mod narrow;
pub mod ntt;
mod panels;
#[cfg(target_arch = "x86_64")]
mod pclmul;
pub mod real;
pub mod residues;
pub mod summands;
pub mod sums;
mod tile;
pub mod tiled;
pub mod wide;
pub mod wide_product;

pub use isa::Isa;
pub use tile::SHORT_PRIMES;
