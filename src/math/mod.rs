//! The mathematics that any basis needs: quadrature, Fourier transforms, rotations, and matrix products and factors.

pub(crate) mod angle;
mod cholesky;
mod cosine;
mod gauss;
pub(crate) mod kernel;
pub(crate) mod low_rank;
mod node_count;
pub(crate) mod product;
pub(crate) mod rotation;
mod wigner;

pub(crate) use cholesky::{Cholesky, Square, dots};
pub(crate) use cosine::{Cosine, Fourier, cosine_sum, fast_length, times_i, twiddle};
pub(crate) use gauss::Gauss;
pub(crate) use node_count::Rules;
pub(crate) use wigner::Wigner;
