//! What the disk's own kinds of work take, in the nanoseconds of `infra::costs`.

use super::basis::moment_count;
use super::geometry::Symmetry;
pub(crate) use crate::infra::costs::*;

/// Looking up tables and allocating, for one tile.
const TILE_SETUP: f64 = 700.0;
/// The same for one sweep of chords, and for each of its chords and arcs.
const SWEEP_SETUP: f64 = 2500.0;
const CHORD_SETUP: f64 = 45.0;
/// Spreading one point over the grid: with one weight, and with the four of its mirror images.
const SPREAD: f64 = 42.0;
const SPREAD_MIRRORED: f64 = 110.0;
/// Tables and buffers, for the separable transform.
const SEPARABLE_SETUP: f64 = 2000.0;
/// Beyond this order, the first values of its recurrences underflow where they still matter.
pub(crate) const HIGHEST_SEPARABLE_ORDER: usize = 900;
/// Making a point of one pixel's centre.
const CENTER: f64 = 5.0;
/// Cutting one edge, and placing its nodes.
const EDGE: f64 = 60.0;
/// Pixels that take less than this on chords are not worth splitting into tiles.
pub(crate) const WORTH_TILING: f64 = 100e3;
/// The same for a thin rectangle, nearly all of which makes one tile.
pub(crate) const WORTH_TILING_THIN: f64 = 20e3;
/// A shape of a few dozen edges.
pub(crate) const TYPICAL_SHAPE: f64 = 10e3;

/// Filling a polygon's rings, and making its outline and nodes.
pub(crate) fn polygon(vertices: usize) -> f64 {
    1e3 + 150.0 * vertices as f64
}

pub(crate) fn centers(count: usize) -> f64 {
    CENTER * count as f64
}

pub(crate) fn edges(count: usize) -> f64 {
    EDGE * count as f64
}

/// The direct transform at one point: four multiply-adds for each moment.
pub(crate) fn direct_point(order: usize) -> f64 {
    1.5 + product(4 * moment_count(order))
}

pub(crate) fn gridded_point(symmetry: Symmetry) -> f64 {
    match symmetry {
        Symmetry::None => SPREAD,
        Symmetry::Mirrored => SPREAD_MIRRORED,
        Symmetry::Square => 1.6 * SPREAD_MIRRORED,
    }
}

/// The gridded transform's FFTs, which grow with the order's square, and its rings, with the cube.
pub(crate) fn grid(order: usize) -> f64 {
    const CELL: f64 = 16.0;
    let side = order as f64 + 16.0;
    side * side * (CELL + MULTIPLY_ADD * side / 3.0)
}

/// The direct transform at one point, where it may be used.
fn usable_direct_point(order: usize) -> f64 {
    // Beyond this order it meets subnormal numbers, which are slow.
    if order <= 160 { direct_point(order) } else { f64::MAX }
}

/// One more point in the cheaper transform.
pub(crate) fn point(order: usize, symmetry: Symmetry) -> f64 {
    usable_direct_point(order).min(gridded_point(symmetry))
}

/// The cheaper transform of some points.
pub(crate) struct Transform {
    pub cost: f64,
    pub is_direct: bool,
}

pub(crate) fn transform(order: usize, points: usize, symmetry: Symmetry) -> Transform {
    let direct = points as f64 * usable_direct_point(order);
    let gridded = grid(order) + points as f64 * gridded_point(symmetry);
    Transform { cost: direct.min(gridded), is_direct: direct <= gridded }
}

/// From the other basis of each degree to the moments: five operations for every second k and each m.
pub(crate) fn turning(order: usize) -> f64 {
    product(5 * (order + 10).pow(3) / 12)
}

/// The separable transform of some chords with some points on each.
pub(crate) fn separable(order: usize, [chords, along]: [usize; 2], symmetry: Symmetry) -> f64 {
    if order > HIGHEST_SEPARABLE_ORDER {
        return f64::MAX;
    }
    let operations = if symmetry == Symmetry::None { 5 } else { 7 };
    let on_chords =
        chords.next_multiple_of(4) * along.next_multiple_of(4) * (order / 2 + 4) * operations;
    let across = 5 * moment_count(order) * (chords.next_multiple_of(16) + 8);
    // Its kernels run at the core's peak, and short chords end early.
    SEPARABLE_SETUP + 0.8 * (product(on_chords + across) + turning(order))
}

/// The cheapest transform of such points.
pub(crate) fn lattice(order: usize, counts: [usize; 2], symmetry: Symmetry) -> f64 {
    separable(order, counts, symmetry).min(transform(order, counts[0] * counts[1], symmetry).cost)
}

/// A tile's two products, from its pixels to its nodes across and down.
pub(crate) fn tile([width, height]: [usize; 2], [across, down]: [usize; 2]) -> f64 {
    TILE_SETUP + contraction(width * height, down) + contraction(width * down, across)
}

/// One pixel on its chord. A term takes three multiply-adds, or four for all four mirror images.
pub(crate) fn chord_pixel(order: usize, is_folded: bool) -> f64 {
    READ + product((order + 2) * if is_folded { 1 } else { 3 })
}

/// Reading one row of such pixels, and the spare lanes at its end.
pub(crate) fn chord_row(order: usize, is_folded: bool) -> f64 {
    15.0 + 3.0 * chord_pixel(order, is_folded)
}

/// Summing one chord against the waves across it, and its arcs.
pub(crate) fn chord(order: usize, is_folded: bool) -> f64 {
    (CHORD_SETUP + product((order + 2) * (order + 100))) * if is_folded { 0.5 } else { 1.0 }
}

/// From the chords' sums to the moments.
pub(crate) fn chord_nodes(order: usize) -> f64 {
    let nodes = lattice(order + 1, [(order + 3) / 2; 2], Symmetry::Mirrored);
    SWEEP_SETUP + line_transforms(order + 2, order + 2) + nodes
}

/// One window against a stored table of each pixel's moments.
pub(crate) fn stencil(pixels: usize, entries: usize) -> f64 {
    MEMBER + reading(pixels) + product(entries)
}

/// One window of a sliding table, whose pixels are folded for each few `entries`.
pub(crate) fn sliding_window(entries: usize) -> f64 {
    1.2 * product(entries)
}

/// The passes of a fit over its pixels, once their weights are factorised.
pub(crate) fn fit(pixels: usize) -> f64 {
    4.0 * SWEEP_SETUP + reading(16 * pixels)
}
