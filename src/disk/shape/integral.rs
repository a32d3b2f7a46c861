//! A boundary's moments, by Green's theorem.

use num_complex::Complex64;

use super::Boundary;
use crate::disk::basis::{green, moment_count};
use crate::disk::costs;
use crate::disk::geometry::Piece;
use crate::disk::transform::{Cloud, sum_clouds};
use crate::infra::error::Result;
use crate::infra::runtime::Context;
use crate::math::Rules;

/// Sets `sums`, which start as zeros, to ∬ f·U for the density that a boundary's pieces enclose.
pub(crate) fn integrate_boundary(
    context: Context,
    order: usize,
    boundary: &Boundary,
    sums: &mut [Complex64],
) -> Result<()> {
    if !boundary.is_often_level() {
        sum_nodes(
            context,
            order,
            boundary,
            |cloud, rules, piece, weight| cloud.add_boundary(rules, piece, weight),
            sums,
        )?;
        green::unwind(order, sums);
        return Ok(());
    }
    // The outline of a mask needs half as many nodes for ∮ U·dy.
    let (mut rises, _lease) = context.filled(moment_count(order + 1), Complex64::ZERO)?;
    sum_nodes(
        context,
        order + 1,
        boundary,
        |cloud, rules, piece, weight| cloud.add_rise(rules, piece, weight),
        &mut rises,
    )?;
    green::add_from_chords(order, &rises, &[], sums);
    Ok(())
}

type AddPiece = fn(&mut Cloud, &Rules, Piece, f64) -> Result<()>;

fn sum_nodes(
    context: Context,
    order: usize,
    boundary: &Boundary,
    add_piece: AddPiece,
    sums: &mut [Complex64],
) -> Result<()> {
    let rules = context.table::<Rules>(order)?;
    // An edge takes up to N/2 nodes, and a job's nodes are held at once.
    let per_job = ((1 << 19) / (order + 1)).min(1024);
    let add = |_: Context, first: usize, cloud: &mut Cloud| {
        boundary.pieces(first, per_job, |piece, weight| add_piece(cloud, &rules, piece, weight))
    };
    let job_cost = costs::edges(per_job.min(boundary.len()));
    sum_clouds(context, order, (0..boundary.len()).step_by(per_job), job_cost, add, sums)
}
