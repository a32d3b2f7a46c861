//! A ring's fill by the even-odd rule, as weighted edges.
//!
//! Every sign is decided exactly, from the given vertices. The edges are the true boundary of the
//! fill, but for the rounding of the points where the ring crosses itself.

mod column;
mod exact;
mod holes;
mod stops;
mod sweep;
mod trail;

use super::edge::Edge;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Runtime};
use exact::{Lattice, Point, side, snap};
pub(super) use holes::{Hole, refill_stray_holes};
use sweep::sweep;

/// What is swept, and how it is filled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    /// The vertices go round one ring.
    EvenOdd,
    /// They come in pairs, as edges that wind once round each shell and backward round each hole.
    /// Shells add up. Where the holes take more than there is, the fill is even-odd.
    Holes,
}

impl Rule {
    /// How many times a place with this winding number is filled.
    #[inline]
    fn layers(self, winding: i32) -> i32 {
        if self == Self::Holes && winding >= 0 { winding } else { winding & 1 }
    }
}

/// Adds the edges that give `density` to the inside of a ring of finite vertices, and says whether
/// the ring crosses itself. After a failure some may have been added. Within a plan's call,
/// `context` is that call's.
pub(super) fn fill(
    context: Option<Context>,
    vertices: &[Point],
    density: f64,
    edges: &mut Vec<Edge>,
) -> Result<bool> {
    if vertices.len() < 3 {
        return Ok(false);
    }
    let lattice = Lattice::holding(vertices);
    if let Some(winding) = star_winding(context, vertices, lattice)? {
        memory::reserve(edges, vertices.len())?;
        let mut from = vertices[vertices.len() - 1];
        for (at, &to) in vertices.iter().enumerate() {
            tick(context, at)?;
            edges.push(Edge::between(from, to, winding * density));
            from = to;
        }
        return Ok(false);
    }
    let mut run =
        |context: Context| sweep(context, vertices, lattice, Rule::EvenOdd, density, edges);
    match context {
        Some(context) => run(context),
        None => Runtime::serial().run(run),
    }
}

/// A runtime costs more to make than a small ring does to fill, so there may be no context.
#[inline(always)]
fn tick(context: Option<Context>, turn: usize) -> Result<()> {
    match context {
        Some(context) => context.tick(turn),
        None => Ok(()),
    }
}

/// ±1, if the ring goes once round the mean of its vertices and never turns back. Such a ring is
/// simple, and most small ones are such.
fn star_winding(
    context: Option<Context>,
    vertices: &[Point],
    lattice: Lattice,
) -> Result<Option<f64>> {
    let points = vertices.iter().map(|&vertex| lattice.place(vertex)).enumerate();
    let sum = points.clone().try_fold([0.0; 2], |sum, (at, [x, y])| {
        tick(context, at).map(|()| [sum[0] + x, sum[1] + y])
    })?;
    let center = sum.map(|sum| snap(sum / vertices.len() as f64));
    let (mut from, mut winding, mut laps) = (lattice.place(vertices[vertices.len() - 1]), 0.0, 0);
    for (at, to) in points {
        tick(context, at)?;
        if from != to {
            let turn = side([from, to], center);
            if winding == 0.0 {
                winding = turn.signum();
            }
            if turn * winding <= 0.0 {
                return Ok(None);
            }
            laps += usize::from((from[1] <= center[1]) & (center[1] < to[1]));
        }
        from = to;
    }
    Ok((laps == 1).then_some(winding))
}
