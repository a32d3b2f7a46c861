//! From a series to pixels.

use std::ops::Range;

use num_complex::Complex64;

use super::nodes::Nodes;
use super::rim::{evaluate_arcs, for_each_arc};
use super::strip::{Chords, Lanes, Terms, waves_of_parity};
use super::sweep::{Block, Fragment, Sweep};
use crate::disk::basis::{green, index, moment_count, normalization};
use crate::disk::costs;
use crate::disk::geometry::{Disk, Sampling, mix_mirrors};
use crate::disk::transform::Series;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector, vectorized};
use crate::infra::runtime::{Buffer, Context, lock};
use crate::infra::samples::Rect;
use crate::math::product::{Panels, Strided, multiply};

/// Rows that run through the recurrence together, to hide its latency.
const ROWS: usize = 2;

/// Takes a rectangle's values, in rows that are a stride apart. No pixel comes twice.
pub(crate) type TakePixels<'a> = dyn Fn(Rect, &[f64], usize) -> Result<()> + Sync + 'a;

/// Hands on the values of a [`Series`] in those pixels of some rectangles that are near the disk.
pub(crate) fn paint(
    context: Context,
    order: usize,
    coefficients: &[Complex64],
    rects: &[Rect],
    disk: Disk,
    sampling: Sampling,
    sink: &TakePixels,
) -> Result<()> {
    let sweep = Sweep::new(context.silent(), disk, sampling, rects, 0)?;
    let strips = sweep.strips()?;
    if strips.is_empty() {
        return Ok(());
    }
    let sweeping = sweep.area() as f64 * costs::chord_pixel(order, sweep.is_folded);
    let share = costs::chord_nodes(order) / (sweeping + costs::chord_nodes(order));

    let nodes = Nodes::new(context, order, sampling)?;
    let mut on_rim = Vec::new();
    let spectrum = if sampling == Sampling::Average {
        let (mut on_chords, _lease) =
            context.silent().filled(moment_count(order + 1), Complex64::ZERO)?;
        on_rim = memory::filled(order + 1, Complex64::ZERO)?;
        green::potential(order, coefficients, &mut on_chords, &mut on_rim);
        spectrum_of(context.part(0.0, share), &on_chords, &nodes)?
    } else {
        spectrum_of(context.part(0.0, share), coefficients, &nodes)?
    };
    context.part(share, 1.0).costing(sweeping).for_each(strips.into_iter(), |context, strip| {
        paint_strip(context, strip, &nodes, &spectrum, &on_rim, sink)
    })
}

/// Z(n, m) of each pixel of an image of this size, row after row: the real and the imaginary parts.
pub(crate) fn pixel_moments(
    context: Context,
    size: Rect,
    disk: Disk,
    sampling: Sampling,
    (n, m): (usize, usize),
) -> Result<[Vec<f64>; 2]> {
    let (mut series, _lease) = context.filled(moment_count(n), Complex64::ZERO)?;
    let _lease = context.lease(size.area().saturating_mul(2 * size_of::<f64>()))?;
    let mut parts = [memory::filled(size.area(), 0.0)?, memory::filled(size.area(), 0.0)?];
    for (part, unit) in
        parts.iter_mut().zip([Complex64::ONE, Complex64::I]).take(if m == 0 { 1 } else { 2 })
    {
        series[index(n, m)] = unit * normalization(n) / disk.radius.powi(2);
        let part = std::sync::Mutex::new(part);
        paint(context, n, &series, &[size], disk, sampling, &|rect, values, stride| {
            let mut part = lock(&part);
            for (y, row) in rect.rows().zip(values.chunks(stride)) {
                part[y * size.width..][rect.columns()].copy_from_slice(&row[..rect.width]);
            }
            Ok(())
        })?;
    }
    Ok(parts)
}

fn spectrum_of<'a>(
    context: Context<'a>,
    coefficients: &[Complex64],
    nodes: &Nodes<'a>,
) -> Result<Buffer<'a>> {
    let points = nodes.points();
    let mut parities = context.buffer(4 * points.len())?;
    Series::by(
        context.part(0.0, 0.5),
        nodes.degree,
        coefficients,
        (nodes.route(context), points.symmetry),
    )?
    .evaluate(context.part(0.5, 0.9), points, &mut parities)?;
    nodes.spectrum(context.part(0.9, 1.0), &mut parities)
}

fn paint_strip(
    context: Context,
    strip: Block,
    nodes: &Nodes,
    spectrum: &[f64],
    on_rim: &[Complex64],
    sink: &TakePixels,
) -> Result<()> {
    let (sweep, chords, set) = (strip.sweep, Chords::of(strip), context.instructions());
    let (planes, stride, has_areas) =
        (sweep.planes(), sweep.stride(), sweep.sampling == Sampling::Average);
    // The last column's area also needs the line after it.
    let lines = sweep.size[0] + if has_areas { MAX_LANES } else { 0 };
    let waves = chords.waves(context, lines, nodes.degree)?;
    // For each k, a row over the chords. If the sweep is folded there are two: even and odd in x.
    let mut along = context.buffer(2 * nodes.pairs() * planes * stride)?;
    for parity in 0..4 {
        context.checkpoint()?;
        let mut panels = Panels::zeroed(set, nodes.pairs(), lines)?;
        for (row, wave) in waves_of_parity(&waves, lines, [parity % 2, parity / 2]).enumerate() {
            panels.set_row(row, wave.iter().copied());
        }
        let coefficients = Strided {
            values: &spectrum[parity * nodes.columns()..],
            rows: nodes.pairs(),
            depth: nodes.pairs(),
            row_stride: 4 * nodes.columns(),
            depth_stride: 1,
        };
        let out = &mut along[(parity / 2 * planes + parity % 2 % planes) * stride..];
        multiply(set, coefficients, &panels, 0, parity % 2 >= planes, out, 2 * planes * stride);
    }

    let mut pixels = context.buffer(sweep.images() * sweep.size[1] * stride)?;
    for block in strip.blocks() {
        context.checkpoint()?;
        pixels.fill(0.0);
        match (sweep.is_folded, has_areas) {
            (true, true) => vectorized!(
                set,
                evaluate_block::<2, true>(block, &chords, lines, &along, &mut pixels)
            ),
            (true, false) => vectorized!(
                set,
                evaluate_block::<2, false>(block, &chords, lines, &along, &mut pixels)
            ),
            (false, true) => vectorized!(
                set,
                evaluate_block::<1, true>(block, &chords, lines, &along, &mut pixels)
            ),
            (false, false) => vectorized!(
                set,
                evaluate_block::<1, false>(block, &chords, lines, &along, &mut pixels)
            ),
        }
        if has_areas {
            close_boundaries(context, block, &chords, on_rim, &mut pixels)?;
        }
        // The chords run a little past the pixels that count.
        for (row, span) in block.spans().iter().flatten().take(sweep.size[1]).enumerate() {
            for image in 0..sweep.images() {
                let row = &mut pixels[block.row_start(image, row)..][..sweep.size[0]];
                row[..span.start.saturating_sub(1)].fill(0.0);
                row[span.end.saturating_sub(1)..].fill(0.0);
            }
        }
        for fragment @ &Fragment { image, rect, cells, .. } in block.fragments {
            let values = &mut pixels[block.first_row_start(fragment) + cells.x - 1..];
            if image % 2 == 1 {
                values
                    .chunks_mut(stride)
                    .take(rect.height)
                    .for_each(|row| row[..rect.width].reverse());
            }
            // A middle column or row is also in the image before, and goes only with that.
            let once = |axis: usize, side: Range<usize>, center: f64| {
                side.start
                    ..side.end
                        - usize::from(image >> axis & 1 == 1 && side.end as f64 - 0.5 == center)
            };
            let rect = Rect::spanning(
                once(0, rect.columns(), sweep.disk.center_x),
                once(1, rect.rows(), sweep.disk.center_y),
            );
            if rect.area() > 0 {
                sink(rect, values, stride)?;
            }
        }
    }
    Ok(())
}

/// Turns the integrals along each pixel's first side into those around the whole pixel.
fn close_boundaries(
    context: Context,
    block: Block,
    chords: &Chords,
    on_rim: &[Complex64],
    pixels: &mut [f64],
) -> Result<()> {
    let (sweep, radius) = (block.sweep, block.sweep.disk.radius);
    for (image, pixels) in pixels.chunks_exact_mut(sweep.size[1] * sweep.stride()).enumerate() {
        let sign = if image % 2 == 0 { 1.0 } else { -1.0 };
        for row in pixels.chunks_exact_mut(sweep.stride()) {
            let row = &mut row[..=sweep.size[0]];
            (1..row.len()).for_each(|line| row[line - 1] = sign * (row[line] - row[line - 1]));
        }
    }
    let mut arcs = Vec::new();
    for_each_arc(block, chords, |arc| memory::push(&mut arcs, arc))?;
    let mut planes = memory::filled(arcs.len(), [0.0; 4])?;
    vectorized!(context.instructions(), evaluate_arcs(radius, &arcs, on_rim, &mut planes));
    for (arc, values) in arcs.iter().zip(planes.into_iter().map(mix_mirrors)) {
        for image in 0..sweep.images() {
            pixels[block.row_start(image, arc.cell[1]) + arc.cell[0]] +=
                radius * radius * values[image ^ arc.quadrant];
        }
    }
    Ok(())
}

/// Writes each image's value on each chord and row: at the centre, or integrated along the row's
/// height and divided by a pixel's area.
#[inline(always)]
fn evaluate_block<S: Simd, V: Vector<S>, const PLANES: usize, const AREAS: bool>(
    simd: S,
    block: Block,
    chords: &Chords,
    lines: usize,
    along: &[f64],
    pixels: &mut [f64],
) {
    let (stride, zero) = (block.sweep.stride(), V::splat(simd, 0.0));
    let scale = V::splat(simd, if AREAS { block.sweep.disk.radius } else { 1.0 });
    for line in (0..lines).step_by(V::LEN) {
        let (rows, lanes) =
            (chords.rows(block, line..line + V::LEN), Lanes::<V>::load(simd, chords, line));
        for first in rows.clone().step_by(ROWS) {
            let mut terms: [Terms<V, AREAS>; ROWS] =
                [lanes.terms(simd, block.sides(first), scale); ROWS];
            for (at, terms) in terms.iter_mut().enumerate().skip(1) {
                *terms = lanes.terms(simd, block.sides(first + at), scale);
            }
            // By the parity of k, and then in x.
            let mut totals = [[zero; 4]; ROWS];
            for pair in along.chunks_exact(2 * PLANES * stride) {
                for parity in 0..2 {
                    for plane in 0..PLANES {
                        let coefficient =
                            V::load(simd, pair, (parity * PLANES + plane) * stride + line);
                        for at in 0..ROWS {
                            let total = &mut totals[at][2 * parity + plane];
                            *total = terms[at].current.mul_add(coefficient, *total);
                        }
                    }
                    for terms in &mut terms {
                        terms.advance();
                    }
                }
            }
            for (at, totals) in totals.iter().enumerate() {
                for (image, value) in mix_mirrors(*totals)[..PLANES * PLANES].iter().enumerate() {
                    if first + at < rows.end {
                        value.store(pixels, block.row_start(image, first + at) + line);
                    }
                }
            }
        }
    }
}
