//! Every choice between the ball's paths, by the estimates in `costs`.

use super::costs;
use super::geometry::{Ball, dot, span};
use super::voxels::Voxels;
use crate::disk::geometry::RIM;
use crate::infra::error::{Result, ensure};
use crate::infra::runtime::{Context, TransformPath};
use crate::math::{Cosine, Rules};

/// Outside the ball the basis grows like exp(N·acosh r). Up to this exponent a tile may hang over the
/// sphere where its voxels are zero: more than on the disk, since its corners weigh less, but the fewer
/// nodes it has the more each does weigh.
fn most_growth(order: usize) -> f64 {
    (order + 1).clamp(6, 12) as f64
}

const HIGHEST_OVERHANG_ORDER: usize = 16;
/// The most weights in the table of a tile's side.
const LARGEST_TABLE: usize = 1 << 21;
/// Around a box that is small beside the ball, the integrals over its planes nearly cancel. Below this
/// many radii along a side, it is a tile if it can be.
const SMALLEST_STACK: f64 = 1.0 / 16.0;
/// Only so many cut voxels can go apart as slivers. More of a smaller size would drown in their arcs' rounding.
const SMALLEST_VOXEL: f64 = 1e-5;

/// The transform of some points.
pub(super) struct Transform {
    pub cost: f64,
    pub is_direct: bool,
}

pub(super) fn transform(context: Context, order: usize, points: usize) -> Transform {
    let direct = points as f64 * costs::direct_point(order);
    let gridded = costs::grid(order) + points as f64 * costs::SPREAD;

    let is_direct = match context.path() {
        TransformPath::Cheapest | TransformPath::Separable => direct <= gridded,
        path => path == TransformPath::Direct,
    };
    Transform { cost: if is_direct { direct } else { gridded }, is_direct }
}

/// The nodes along each side, if some voxels should go as one tile and not as a stack of planes.
/// They may hang over the sphere if it `cuts_nothing`.
pub(super) fn tile(
    context: Context,
    order: usize,
    voxels: &dyn Voxels,
    ball: Ball,
    cuts_nothing: bool,
) -> Result<Option<[usize; 3]>> {
    let (size, bounds) = (voxels.size(), voxels.bounds());
    let far = bounds.reach_from(ball.center).map(|reach| reach / ball.radius);
    let growth = order as f64 * dot(far, far).sqrt().max(1.0).acosh();
    let counts = if size.iter().any(|&side| side > LARGEST_TABLE / (order + 1)) {
        None
    } else if dot(far, far) <= RIM {
        // The edge that is farthest from the centre decides each count.
        let rules = context.table::<Rules>(order)?;
        Some([0, 1, 2].map(|axis| {
            let mut near = far;
            near[axis] -= bounds.size[axis] / ball.radius;
            rules.chebyshev_count_along(span(near, far))
        }))
    } else {
        (cuts_nothing && order <= HIGHEST_OVERHANG_ORDER && growth <= most_growth(order))
            .then_some([order + 1; 3])
    };
    let smallest = |lengths: [f64; 3]| lengths[0].min(lengths[1]).min(lengths[2]) / ball.radius;
    let voxel = smallest(voxels.spacing());
    let Some(counts) = counts.map(|counts| counts.map(Cosine::good_size)) else {
        ensure!(
            voxel >= SMALLEST_VOXEL || bounds.distance_from(ball.center) >= ball.radius,
            Overflow,
            "the voxels are out of scale with the ball of radius {:e}: each side must be at least {SMALLEST_VOXEL:e} radii",
            ball.radius
        );
        return Ok(None);
    };
    let products = size[2] as f64 * costs::contraction(size[0] * size[1], 2 * counts[0]);
    let as_tile = products + transform(context, order, counts.iter().product()).cost;
    let as_stack = (size[2] + 1) as f64 * costs::plane(order, [size[0], size[1]]);
    Ok((as_tile <= as_stack || smallest(bounds.size) < SMALLEST_STACK || voxel < SMALLEST_VOXEL)
        .then_some(counts))
}
