//! Mirrored points straight to the rows' spectra, a strip of a few rows at a time.
//!
//! Such points come all at once, and densely. So each few cells of a strip sum all the points that reach them, in
//! registers, where a vector holds two mirror images of two rows. The strip then goes through its FFTs while it is in the cache.

use std::ops::Range;

use fearless_simd::f64x4;

use super::angular::Line;
use super::polar::{Place, locate_all};
use super::{Grid, Tables};
use crate::disk::costs;
use crate::disk::geometry::mix_mirrors;
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, SimdBase, SimdFloat, Vector, prefetch, vectorized};
use crate::infra::runtime::{Context, Ends, sort_by_key};
use crate::math::kernel::WIDTH;

/// Each task evaluates the kernels of all the points that reach it, so it should have many rows.
const ROWS_PER_TASK: usize = 64;
/// The registers hold a *patch*: this many columns, each of this many vectors.
const COLUMNS: usize = 3;
const QUADS: usize = 4;
/// The patches along a strip that a point reaches.
const REACH: usize = WIDTH / COLUMNS + 1;

/// A point's *footprint* has its kernel across, between zeros to whole patches; its kernel down, between
/// zeros for the tallest strip; and its weights. These are where the last two start.
const DOWN: usize = REACH * COLUMNS + 3;
const WEIGHTS: usize = DOWN + WIDTH + 3;

const SPARE_SHARES: usize = 5;
/// Points are asked for this far ahead.
const AHEAD: usize = 16;

/// The points, sorted by the first row that they reach.
struct Source<'a> {
    tables: &'a Tables,
    points: Points<'a>,
    weights: &'a [f64],
    places: &'a [Place],
    by_row: &'a [u32],
    ends: Ends,
}

impl Source<'_> {
    /// Where in `by_row` the points are that reach some rows.
    fn reaching(&self, rows: Range<usize>) -> Range<usize> {
        self.ends.range(rows.start.saturating_sub(WIDTH - 1)).start
            ..self.ends.range(rows.end - 1).end
    }

    fn footprint_length(&self) -> usize {
        WEIGHTS + self.weights.len() / self.places.len()
    }
}

impl Grid<'_> {
    pub(super) fn points_to_spectra(
        &mut self,
        context: Context,
        points: Points,
        weights: &[f64],
    ) -> Result<()> {
        let (tables, row_length) = (&*self.tables, self.row_length());
        let context = context.costing(points.len() as f64 * costs::gridded_point(points.symmetry));
        let (places, _lease) = locate_all(context.part(0.0, 0.1), tables.quarter, points)?;
        let (mut by_row, _lease) = context.filled(points.len(), 0)?;
        let row_of = |point: u32| places[point as usize].row as usize;
        let ends = sort_by_key(0..points.len() as u32, tables.rows(), row_of, &mut by_row)?;
        let source = &Source { tables, points, weights, places: &places, by_row: &by_row, ends };
        let tasks = self.cells[..tables.rows() * row_length].chunks_mut(ROWS_PER_TASK * row_length);
        context.part(0.1, 1.0).for_each(tasks.enumerate(), |context, (task, spectra)| {
            source.write_rows(context, task * ROWS_PER_TASK, spectra, row_length)
        })
    }
}

/// What a strip needs to know of a point.
#[derive(Clone, Copy, Default)]
struct Member {
    /// Where its footprint starts.
    footprint: u32,
    /// The first row and the first patch that it reaches.
    row: u16,
    patch: u16,
}

/// The points that reach a task, by patch and then by row.
struct Members {
    sorted: Vec<Member>,
    ends: Ends,
    /// Those in which they start.
    rows: Range<usize>,
}

impl Members {
    /// Those that start in a patch, and reach some rows.
    #[inline(always)]
    fn joining(&self, patch: usize, rows: Range<usize>) -> &[Member] {
        let key = |row: usize| patch * self.rows.len() + row - self.rows.start;
        let first = self.ends.range(key(rows.start.saturating_sub(WIDTH - 1))).start;
        &self.sorted[first..self.ends.range(key(rows.end - 1)).end]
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
    members: &'a Members,
    footprints: &'a [f64],
}

impl Source<'_> {
    /// Their footprints go round in some `room`, in the order of `by_row`.
    fn members(&self, rows: Range<usize>, patches: usize, room: usize) -> Result<Members> {
        let (all, length) = (self.reaching(rows.clone()), self.footprint_length());
        let mut listed = memory::with_capacity(all.len())?;
        let mut next = all.start % room;
        listed.extend(self.by_row[all].iter().map(|&point| {
            let slot = next;
            next = if slot + 1 == room { 0 } else { slot + 1 };

            let Place { row, column, .. } = self.places[point as usize];
            Member {
                footprint: (slot * length) as u32,
                row: row as u16,
                patch: (column as usize / COLUMNS) as u16,
            }
        }));
        let rows = rows.start.saturating_sub(WIDTH - 1)..rows.end;
        let key = |member: Member| {
            usize::from(member.patch) * rows.len() + usize::from(member.row) - rows.start
        };
        let mut sorted = memory::copied(&listed)?;
        let ends = sort_by_key(listed.iter().copied(), patches * rows.len(), key, &mut sorted)?;
        Ok(Members { sorted, ends, rows })
    }

    fn write_rows(
        &self,
        context: Context,
        first: usize,
        spectra: &mut [f64],
        row_length: usize,
    ) -> Result<()> {
        let (set, symmetry) = (context.instructions(), self.points.symmetry);
        let (planes, height) = (symmetry.planes(), 4 * QUADS / symmetry.planes());
        let channel_length = row_length * planes / (self.footprint_length() - WEIGHTS);
        let patches = 4 * self.tables.quarter / planes / COLUMNS + REACH;
        let rows = first..first + spectra.len() / row_length;
        let strips = rows.clone().step_by(height).map(|top| top..top + height);
        let room = strips.clone().map(|rows| self.reaching(rows).len()).fold(1, usize::max);
        let members = &self.members(rows, patches, room)?;
        let mut footprints = context.buffer(room * self.footprint_length())?;
        let (mut shares, _lease) = context.filled(room, Share::default())?;
        let mut lines = (0..height / 2)
            .map(|_| Line::new(self.tables, symmetry))
            .collect::<Result<Vec<_>>>()?;
        let mut made = 0;
        for (rows, spectra) in strips.zip(spectra.chunks_exact_mut(height * row_length)) {
            context.checkpoint()?;
            let window = self.reaching(rows.clone());
            vectorized!(
                set,
                make_footprints(self, made.max(window.start)..window.end, &mut footprints)
            );
            made = window.end;
            let strip = &Strip { rows, patches, members, footprints: &footprints };
            for channel in 0..row_length / channel_length {
                if planes == 4 {
                    vectorized!(set, sum_strip::<2>(strip, channel, &mut shares, &mut lines));
                } else {
                    vectorized!(set, sum_strip::<4>(strip, channel, &mut shares, &mut lines));
                }
                for (line, spectra) in
                    lines.iter_mut().zip(spectra.chunks_exact_mut(2 * row_length))
                {
                    line.drain(
                        set,
                        spectra[channel * channel_length..].split_at_mut(row_length).into(),
                    );
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn make_footprints<S: Simd, V: Vector<S>>(
    simd: S,
    source: &Source,
    fresh: Range<usize>,
    footprints: &mut [f64],
) {
    let &Source { tables, weights, places, by_row, .. } = source;
    let (length, zero) = (source.footprint_length(), f64x4::splat(simd, 0.0));
    let room = footprints.len() / length;
    let mut slot = fresh.start % room;
    for at in fresh {
        let (point, later) = (by_row[at] as usize, *by_row.get(at + AHEAD).unwrap_or(&0) as usize);
        let Place { column, row_offset, column_offset, .. } = places[point];
        prefetch(places, later);
        let footprint = &mut footprints[slot * length..][..length];
        for start in [0, WIDTH, DOWN - 4, WEIGHTS - 4] {
            zero.store_slice(&mut footprint[start..][..4]);
        }
        let [across, down] = tables.kernel.weights(simd, [column_offset, row_offset]);
        let shift = column as usize % COLUMNS;
        for quad in 0..WIDTH / 4 {
            across[quad].store_slice(&mut footprint[shift + 4 * quad..][..4]);
            down[quad].store_slice(&mut footprint[DOWN + 4 * quad..][..4]);
        }
        for (first, images) in (0..).step_by(4).zip(footprint[WEIGHTS..].as_chunks_mut().0) {
            let part = |plane: usize| {
                prefetch(weights, (first + plane) * places.len() + later);
                0.25 * weights[(first + plane) * places.len() + point]
            };
            *images = mix_mirrors([part(0), part(1), part(2), part(3)]);
        }
        slot = if slot + 1 == room { 0 } else { slot + 1 };
    }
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
        if oldest > SPARE_SHARES * (end - oldest) {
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
