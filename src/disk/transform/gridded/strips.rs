//! Mirrored points straight to the rows' spectra, a strip of a few rows at a time.
//!
//! Such points come all at once, and densely. So each few cells of a strip sum all the points that reach them, in
//! registers, where a vector holds two mirror images of two rows. The strip then goes through its FFTs while it is
//! in the cache.

use std::ops::Range;

use fearless_simd::f64x4;

use super::Grid;
use super::angular::Line;
use super::footprints::{COLUMNS, DOWN, Members, REACH, Source, WEIGHTS, make_footprints};
use crate::disk::costs;
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{Simd, SimdBase, SimdFloat, Vector, prefetch, vectorized};
use crate::math::kernel::WIDTH;

/// Each task evaluates the kernels of all the points that reach it, so it should have many rows.
const ROWS_PER_TASK: usize = 64;
/// The vectors in each column of a patch.
const QUADS: usize = 4;
/// Spent shares are dropped once they outnumber the others this many times.
const SPENT_SHARES: usize = 5;

impl Grid<'_> {
    pub(super) fn points_to_spectra(
        &mut self,
        context: Context,
        points: Points,
        weights: &[f64],
    ) -> Result<()> {
        let (tables, row_length) = (&*self.tables, self.row_length());
        let context = context.costing(points.len() as f64 * costs::gridded_point(points.symmetry));
        let source = &Source::new(context.part(0.0, 0.1), tables, points, weights)?;
        let tasks = self.cells[..tables.rows() * row_length].chunks_mut(ROWS_PER_TASK * row_length);
        context.part(0.1, 1.0).for_each(tasks.enumerate(), |context, (task, spectra)| {
            write_rows(context, source, task * ROWS_PER_TASK, spectra, row_length)
        })
    }
}

/// A point in one strip.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Share {
    /// Its kernel down the strip, times its weights.
    weighted: [[f64; 4]; QUADS],
    /// Where its kernel across would start, were that counted from the strip's first column. It wraps.
    origin: u32,
}

struct Strip<'a> {
    rows: Range<usize>,
    patches: usize,
    members: &'a Members<'a>,
    footprints: &'a [f64],
}

fn write_rows(
    context: Context,
    source: &Source,
    first: usize,
    spectra: &mut [f64],
    row_length: usize,
) -> Result<()> {
    let (set, symmetry) = (context.instructions(), source.symmetry);
    let (planes, height) = (symmetry.planes(), 4 * QUADS / symmetry.planes());
    let channel_length = row_length * planes / source.weights_of_point();
    let patches = 4 * source.tables.quarter / planes / COLUMNS + REACH;
    let rows = first..first + spectra.len() / row_length;
    let strips = rows.clone().step_by(height).map(|top| top..top + height);
    let room = strips.clone().map(|rows| source.reaching(rows).len()).fold(1, usize::max);
    let members = &source.members(context, rows, patches, room)?;
    let mut footprints = context.buffer(room * source.footprint_length())?;
    let (mut shares, _lease) = context.filled(room, Share::default())?;
    let mut lines =
        (0..height / 2).map(|_| Line::new(source.tables, symmetry)).collect::<Result<Vec<_>>>()?;
    let mut made = 0;
    for (rows, spectra) in strips.zip(spectra.chunks_exact_mut(height * row_length)) {
        context.checkpoint()?;
        let window = source.reaching(rows.clone());
        vectorized!(
            set,
            make_footprints(source, made.max(window.start)..window.end, &mut footprints)
        );
        made = window.end;
        let strip = &Strip { rows, patches, members, footprints: &footprints };
        for channel in 0..row_length / channel_length {
            if planes == 4 {
                vectorized!(set, sum_strip::<2>(strip, channel, &mut shares, &mut lines));
            } else {
                vectorized!(set, sum_strip::<4>(strip, channel, &mut shares, &mut lines));
            }
            for (line, spectra) in lines.iter_mut().zip(spectra.chunks_exact_mut(2 * row_length)) {
                line.drain(
                    set,
                    spectra[channel * channel_length..].split_at_mut(row_length).into(),
                );
            }
        }
    }
    Ok(())
}

/// Adds a strip to its lines, each of which is a pair of rows. A cell's mirror images go in `PAIRS`.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters, clippy::needless_range_loop)]
fn sum_strip<S: Simd, V: Vector<S>, const PAIRS: usize>(
    simd: S,
    strip: &Strip,
    channel: usize,
    shares: &mut [Share],
    lines: &mut [Line],
) {
    let Strip { ref rows, patches, members, footprints } = *strip;
    // Where the shares of the last few patches start.
    let (mut starts, mut end) = ([0; REACH], 0);
    for patch in 0..patches {
        let joining = members.joining(patch, rows.clone());
        // Those that still reach move to the front now and then, which keeps them all in the cache.
        let oldest = starts[(patch + 1) % REACH];
        if oldest > SPENT_SHARES * (end - oldest) {
            shares.copy_within(oldest..end, 0);
            starts.iter_mut().for_each(|start| *start = start.saturating_sub(oldest));
            end -= oldest;
        }
        for (member, share) in joining.iter().zip(&mut shares[end..]) {
            let start = member.footprint as usize;
            [0, 8, WIDTH].into_iter().for_each(|at| prefetch(footprints, start + at));
            let down = &footprints[start + DOWN + rows.start - usize::from(member.row)..]
                [..2 * QUADS / PAIRS];
            let weights = &footprints[start + WEIGHTS + 2 * PAIRS * channel..][..2 * PAIRS];
            for quad in 0..QUADS {
                let ([upper, lower], [first, second]) =
                    (down.as_chunks().0[quad / PAIRS], weights.as_chunks().0[quad % PAIRS]);
                let weighted = f64x4::load_array(simd, [upper, lower, upper, lower])
                    * f64x4::load_array(simd, [first, first, second, second]);
                weighted.store_array(&mut share.weighted[quad]);
            }
            share.origin = member.footprint.wrapping_sub((COLUMNS * patch) as u32);
        }
        (starts[patch % REACH], end) = (end, end + joining.len());
        let reaching = &shares[starts[(patch + 1) % REACH]..end];
        if reaching.is_empty() {
            continue;
        }
        let mut sums = [[f64x4::splat(simd, 0.0); QUADS]; COLUMNS];
        for share in reaching {
            let start = share.origin.wrapping_add((COLUMNS * patch) as u32) as usize;
            let across = &footprints[start..start + COLUMNS];
            for quad in 0..QUADS {
                let value = f64x4::load_array_ref(simd, &share.weighted[quad]);
                for column in 0..COLUMNS {
                    sums[column][quad] =
                        value.mul_add(f64x4::splat(simd, across[column]), sums[column][quad]);
                }
            }
        }
        // Spelled out, so that each plane's direction is known when this is compiled.
        let ([a, b, c], first) = (sums, COLUMNS * patch);
        lines[0].add(0, first, [a[0], b[0], c[0]]);
        lines[0].add(1, first, [a[1], b[1], c[1]]);
        lines[2 / PAIRS].add(2 % PAIRS, first, [a[2], b[2], c[2]]);
        lines[3 / PAIRS].add(3 % PAIRS, first, [a[3], b[3], c[3]]);
    }
}
