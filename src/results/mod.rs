//! Moments once they are computed, and all that follows from them alone.

mod batch;
mod features;
mod moments;
mod quaternion;
mod rotation;

pub use batch::{Batch, Object};
pub use features::Feature;
pub(crate) use features::distance_matrix;
pub use moments::Moments;
pub(crate) use moments::Source;
pub use rotation::Alignment;
