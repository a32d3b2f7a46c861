//! Disks, the rules that choose them, and cutting at their rim.

mod clip;
mod disk;
mod enclosing;
mod lattice;
mod mirror;
mod pixels;
mod rule;
mod window;

pub(crate) use clip::{Piece, cut};
pub use disk::{Disk, Frame};
pub(crate) use disk::{RIM, is_inside};
pub(crate) use lattice::{Lattice, Places};
pub(crate) use mirror::{MIRRORS, Symmetry, mix_mirrors, planes_of};
pub(crate) use pixels::Coverage;
pub use pixels::Sampling;
pub use rule::DiskRule;
pub(crate) use rule::{Support, check_centroid_is_near, farthest};
pub(crate) use window::Window;
