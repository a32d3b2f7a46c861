//! A module per subcommand, with its arguments.

pub mod add;
pub mod compare;
mod features;
pub mod moments;
pub mod reconstruct;
mod rewriting;
pub mod rotate;
