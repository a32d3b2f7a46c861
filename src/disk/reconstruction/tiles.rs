//! Reconstruction on rectangles inside the disk: the series at the nodes, then two matrix products.

use num_complex::Complex64;

use crate::disk::chords::TakePixels;
use crate::disk::costs;
use crate::disk::geometry::{Sampling, Symmetry, mix_mirrors};
use crate::disk::planner::{Route, Tile};
use crate::disk::raster::axis::Direction;
use crate::disk::transform::Series;
use crate::infra::error::Result;
use crate::infra::runtime::{Buffer, Context};
use crate::infra::samples::Rect;
use crate::math::product::{Strided, padded};

const ROWS_PER_TASK: usize = 32;

pub(super) fn paint(
    context: Context,
    order: usize,
    coefficients: &[Complex64],
    tiles: &[Tile],
    sampling: Sampling,
    sink: &TakePixels,
) -> Result<()> {
    let (route, symmetry) = match tiles {
        [] => return Ok(()),
        [only] => only.own_route(context, order),
        _ => {
            let count = tiles.iter().map(Tile::node_count).sum();
            (Route::of(context, order, count, Symmetry::None), Symmetry::None)
        }
    };
    let series = Series::by(context.part(0.0, 0.3), order, coefficients, (route, symmetry))?;
    context.part(0.3, 1.0).for_each_in_turn(tiles.iter(), |context, tile| {
        paint_tile(context, &series, symmetry, tile, sampling, sink)
    })
}

/// The four parity planes of the first quadrant's nodes, each row by row.
fn parities<'a>(
    context: Context<'a>,
    series: &Series,
    symmetry: Symmetry,
    tile: &Tile,
    sides: [&[f64]; 2],
) -> Result<Buffer<'a>> {
    let nodes = tile.nodes(context, sides, symmetry)?;
    let mut values = context.buffer(symmetry.planes() * nodes.points().len())?;
    series.evaluate(context, nodes.points(), &mut values)?;
    drop(nodes);
    // The products give integrals over pixels of [−1, 1]², and means are wanted.
    let scale = 0.25 * tile.rect.area() as f64;
    let mut parities = context.buffer(tile.node_count())?;
    let (half, quadrant) = (sides[0].len(), tile.node_count() / 4);
    let mut planes = parities.chunks_exact_mut(quadrant);
    let [a, b, c, d] = std::array::from_fn(|_| planes.next().expect("there are four"));
    let mut put = |node: usize, parts: [f64; 4]| {
        [a[node], b[node], c[node], d[node]] =
            [scale * parts[0], scale * parts[1], scale * parts[2], scale * parts[3]]
    };
    let points: &[[f64; 4]] = values.as_chunks().0;
    match symmetry {
        Symmetry::None => (0..quadrant).for_each(|node| {
            put(node, mix_mirrors([0, 1, 2, 3].map(|image| 0.25 * values[image * quadrant + node])))
        }),
        Symmetry::Mirrored => (0..).zip(points).for_each(|(node, &parts)| put(node, parts)),
        Symmetry::Square => {
            for y in 0..half {
                for (x, &[own, swapped]) in
                    points[y * (y + 1)..].as_chunks().0[..=y].iter().enumerate()
                {
                    put(x * half + y, swapped);
                    put(y * half + x, own);
                }
            }
        }
    }
    Ok(parities)
}

fn paint_tile(
    context: Context,
    series: &Series,
    symmetry: Symmetry,
    tile: &Tile,
    sampling: Sampling,
    sink: &TakePixels,
) -> Result<()> {
    let (rect, axes) = (tile.rect, tile.axes_for(context, sampling, Direction::ToPixels)?);
    let [across, down] = &axes;
    let parities =
        parities(context.part(0.0, 0.4), series, symmetry, tile, [&across.nodes, &down.nodes])?;

    // First down: for each parity in x and each node along x, a column of pixels.
    let (half_across, half_down) = (across.nodes.len(), down.nodes.len());
    let context = context.costing(costs::product(rect.area() * half_across));
    let stride = padded(rect.height);
    let mut columns = context.buffer(2 * half_across * stride)?;
    for (odd_in_x, columns) in columns.chunks_exact_mut(half_across * stride).enumerate() {
        let tasks = columns.chunks_mut(ROWS_PER_TASK * stride).enumerate();
        context.part(0.4, 0.6).step(odd_in_x, 2).for_each(tasks, |context, (task, columns)| {
            let part = |odd_in_y: usize| Strided {
                values: &parities
                    [(odd_in_x + 2 * odd_in_y) * half_across * half_down + task * ROWS_PER_TASK..],
                rows: columns.len() / stride,
                depth: half_down,
                row_stride: 1,
                depth_stride: half_across,
            };
            down.expand(context, [part(0), part(1)], columns, stride)
        })?;
    }
    context.part(0.6, 1.0).for_each(
        rect.blocks(rect.width, ROWS_PER_TASK),
        |context, band: Rect| {
            let part = |odd_in_x: usize| Strided {
                values: &columns[odd_in_x * half_across * stride + band.y - rect.y..],
                rows: band.height,
                depth: half_across,
                row_stride: 1,
                depth_stride: stride,
            };
            let mut pixels = context.buffer(band.area())?;
            across.expand(context, [part(0), part(1)], &mut pixels, band.width)?;
            sink(band, &pixels, band.width)
        },
    )
}
