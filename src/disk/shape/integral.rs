//! A boundary's moments, by Green's theorem.

use num_complex::Complex64;

use super::Boundary;
use crate::disk::basis::{green, moment_count};
use crate::disk::costs;
use crate::disk::geometry::Piece;
use crate::disk::transform::{Cloud, sum_clouds};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::Rules;

/// Sets `sums`, which start as zeros, to ∬ f·U for the density that a boundary's pieces enclose.
pub(crate) fn integrate_boundary(
    context: Context,
    order: usize,
    boundary: &Boundary,
    sums: &mut [Complex64],
) -> Result<()> {
    let weigh =
        |rules: &Rules, piece, weight, cloud: &mut Cloud| cloud.add_boundary(rules, piece, weight);
    if !boundary.is_often_level() {
        sum_nodes(context, order, boundary, &weigh, sums)?;
        green::unwind(order, sums);
        return Ok(());
    }
    // Level edges add nothing to ∮ U·dy, so the outline of a mask needs half as many nodes.
    let (mut rising, _lease) = context.filled(moment_count(order + 1), Complex64::ZERO)?;
    let weigh = |rules: &Rules, piece, weight: f64, cloud: &mut Cloud| match piece {
        Piece::Segment { from, to } if from[1] != to[1] => {
            cloud.add_segment(rules, [from, to], weight * (to[1] - from[1]))
        }
        _ => Ok(()),
    };
    sum_nodes(context, order + 1, boundary, &weigh, &mut rising)?;
    green::add_from_chords(order, &rising, &memory::filled(order + 1, Complex64::ZERO)?, sums);
    Ok(())
}

type AddPiece = dyn Fn(&Rules, Piece, f64, &mut Cloud) -> Result<()> + Sync;

fn sum_nodes(
    context: Context,
    order: usize,
    boundary: &Boundary,
    add_piece: &AddPiece,
    sums: &mut [Complex64],
) -> Result<()> {
    let rules = context.table::<Rules>(order)?;
    // An edge takes up to N/2 nodes, and a job's nodes are held at once.
    let per_job = ((1 << 19) / (order + 1)).min(1024);
    let add = |_: Context, first: usize, cloud: &mut Cloud| {
        boundary.pieces(first, per_job, |piece, weight| add_piece(&rules, piece, weight, cloud))
    };
    let job_cost = costs::edges(per_job.min(boundary.len()));
    sum_clouds(context, order, (0..boundary.len()).step_by(per_job), job_cost, add, sums)
}
