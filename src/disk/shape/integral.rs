//! A boundary's moments, by Green's theorem.

use num_complex::Complex64;

use super::Boundary;
use crate::disk::costs;
use crate::disk::transform::{Form, Tracer, sum_boundaries};
use crate::infra::error::Result;
use crate::infra::runtime::Context;

/// Sets `sums`, which start as zeros, to ∬ f·U for the density that a boundary's pieces enclose.
pub(crate) fn integrate_boundary(
    context: Context,
    order: usize,
    boundary: &Boundary,
    sums: &mut [Complex64],
) -> Result<()> {
    // An edge takes up to N/2 nodes, and a job's nodes are held at once.
    let per_job = ((1 << 19) / (order + 1)).min(1024);
    let trace = |_: Context, first: usize, tracer: &mut Tracer| {
        boundary.pieces(first, per_job, |piece, weight| tracer.add(piece, weight))
    };
    let jobs = ((0..boundary.len()).step_by(per_job), costs::edges(per_job.min(boundary.len())));
    let form = if boundary.suits_rises() { Form::Rising } else { Form::Around };
    sum_boundaries(context, (order, form), jobs, trace, sums)
}
