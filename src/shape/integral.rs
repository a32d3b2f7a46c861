//! A boundary's moments, by Green's theorem.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Edge;
use crate::basis::green;
use crate::error::Result;
use crate::geometry::{Disk, Piece, cut};
use crate::quadrature::Rules;
use crate::runtime::Context;
use crate::transform::{Cloud, sum_clouds};

/// The density all over the disk, if no edge enters it. Summing arcs would leave rounding where
/// there is nothing, and invariants would divide by that.
pub(crate) fn uniform_density(context: Context, edges: &[Edge], disk: Disk) -> Result<Option<f64>> {
    let (mut turns, mut size, mut enters) = (0.0, 0.0, false);
    for (turn, edge) in edges.iter().enumerate() {
        cut(disk, edge.ends, |piece| {
            let share = edge.weight * piece.twice_swept_area() / TAU;
            (turns, size) = (turns + share, size + share.abs());
            enters |= matches!(piece, Piece::Segment { .. });
            Ok(())
        })?;
        if enters {
            return Ok(None);
        }
        context.tick(turn)?;
    }
    Ok(Some(if f64::abs(turns) > 1e-14 * size { turns } else { 0.0 }))
}

/// Sets `sums`, which start as zeros, to ∬ f·U for the density that closed edges bound.
pub(crate) fn integrate_edges(
    context: Context,
    edges: &[Edge],
    disk: Disk,
    sums: &mut [Complex64],
) -> Result<()> {
    let rules = Rules::of(context)?;
    // An edge takes up to N/2 nodes, and a job's nodes are held at once.
    let per_job = ((1 << 19) / (context.order() + 1)).min(1024);
    let add = |_: Context, edges: &[Edge], cloud: &mut Cloud| {
        edges.iter().try_for_each(|edge| {
            cut(disk, edge.ends, |piece| cloud.add_boundary(&rules, piece, edge.weight))
        })
    };
    sum_clouds(context, edges.chunks(per_job), 60.0 * per_job.min(edges.len()) as f64, add, sums)?;
    green::unwind(context.order(), sums);
    Ok(())
}
