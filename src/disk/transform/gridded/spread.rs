//! Points that have no symmetry onto the grid, which can take them in batches.
//!
//! Stores limit the speed of spreading. So points are sorted into bins of 4 × 4 cells, and a bin's
//! points add up in registers before their patch of the grid is stored once.

use std::ops::Range;

use fearless_simd::f64x4;

use super::Grid;
use super::polar::{Place, locate_all};
use crate::disk::costs;
use crate::disk::transform::{COLOR, Points};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{Simd, SimdBase, SimdFloat, Vector, prefetch, vectorized};
use crate::math::kernel::{Kernel, WIDTH};

const BIN: usize = 4;
/// The side of the patch that a bin's points reach.
const PATCH: usize = WIDTH + BIN;
const QUADS: usize = PATCH / 4;
/// A band holds the points whose kernels start in `WIDTH` rows. It writes twice as many rows, so
/// alternate bands never meet.
const BAND: usize = WIDTH;
/// Kernels are evaluated this many points ahead, so that their stores have landed when they are read.
const RUN: usize = 32;

/// What every band needs.
struct Spreading<'a> {
    kernel: &'a Kernel,
    places: &'a [Place],
    weights: &'a [f64],
    channel_length: usize,
    row_length: usize,
}

/// A point's kernel, placed within its bin's patch.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Footprint {
    down: [f64; PATCH],
    across: [f64; PATCH],
    weights: [f64; COLOR],
    /// The patch's first cell in the band.
    corner: usize,
    /// The first row of the patch that this point reaches.
    top: usize,
}

impl Grid<'_> {
    pub fn spread(&mut self, context: Context, points: Points, weights: &[f64]) -> Result<()> {
        let context = context.costing(points.len() as f64 * costs::gridded_point(self.symmetry));

        let (channel_length, row_length) = (self.channel_length, self.row_length());
        let (places, _lease) = locate_all(context.part(0.0, 0.1), self.tables.quarter, points)?;
        let (mut by_band, _lease) = context.filled(points.len(), 0)?;
        let band_of = |point: u32| places[point as usize].row as usize / BAND;
        let ends = context.sort_by_key(
            0..points.len() as u32,
            self.cells.len() / row_length / BAND,
            band_of,
            &mut by_band,
        )?;
        let members = |band: usize| &by_band[ends.range(band)];

        let spreading = Spreading {
            kernel: &self.tables.kernel,
            places: &places,
            weights,
            channel_length,
            row_length,
        };
        for parity in 0..2 {
            let must_clear = !std::mem::replace(&mut self.is_cleared, true);
            let bands = self.cells[parity * BAND * row_length..].chunks_mut(2 * BAND * row_length);
            let context = context.part(0.1, 1.0).step(parity, 2);
            context.for_each(bands.enumerate(), |context, (turn, cells)| {
                if must_clear {
                    cells.fill(0.0);
                }
                spreading.add_band(context, members(2 * turn + parity), cells)
            })?;
        }
        Ok(())
    }
}

impl Spreading<'_> {
    fn add_band(&self, context: Context, members: &[u32], cells: &mut [f64]) -> Result<()> {
        if members.is_empty() {
            return Ok(());
        }
        // Column by column, so that the cells in use stay in the first-level cache.
        let bin_of = |point: u32| {
            let place = &self.places[point as usize];
            place.column as usize / BIN * (BAND / BIN) + place.row as usize % BAND / BIN
        };
        let mut by_bin = memory::filled(members.len(), 0)?;
        context.sort_by_key(
            members.iter().copied(),
            self.channel_length / BIN * (BAND / BIN),
            bin_of,
            &mut by_bin,
        )?;
        by_bin.chunks(1 << 15).try_for_each(|points| {
            vectorized!(context.instructions(), add_points(self, points, cells));
            context.checkpoint()
        })
    }
}

/// Four lanes at any vector width: a wider patch would hold more zeros than it saves stores.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn add_points<S: Simd, V: Vector<S>>(
    simd: S,
    spreading: &Spreading,
    points: &[u32],
    cells: &mut [f64],
) {
    let Spreading { kernel, places, weights, channel_length, row_length } = *spreading;
    let channels = row_length / channel_length;
    let mut footprints = [Footprint::default(); RUN];
    let mut weighted = [[f64x4::splat(simd, 0.0); QUADS]; RUN];
    for (turn, run) in points.chunks(RUN).enumerate() {
        let mut next_run = points.iter().skip((turn + 1) * RUN);
        for (&point, footprint) in run.iter().zip(&mut footprints) {
            let later = *next_run.next().unwrap_or(&point) as usize;
            prefetch(places, later);
            for (channel, weight) in footprint.weights[..channels].iter_mut().enumerate() {
                *weight = weights[channel * places.len() + point as usize];
                prefetch(weights, channel * places.len() + later);
            }
            let place = places[point as usize];
            let (row, column) = (place.row as usize, place.column as usize);
            let [down, across] = kernel.weights(simd, [place.row_offset, place.column_offset]);
            place_kernel(simd, down, row % BIN, &mut footprint.down);
            place_kernel(simd, across, column % BIN, &mut footprint.across);
            footprint.corner = row % BAND / BIN * BIN * row_length + column / BIN * BIN;
            footprint.top = row % BIN;
        }
        for bin in footprints[..run.len()].chunk_by(|a, b| a.corner == b.corner) {
            let (first, last) = bin
                .iter()
                .fold((BIN, 0), |(first, last), point| (first.min(point.top), last.max(point.top)));
            for channel in 0..channels {
                for (point, weighted) in bin.iter().zip(&mut weighted) {
                    for (weighted, across) in
                        weighted.iter_mut().zip(point.across.as_chunks::<4>().0)
                    {
                        *weighted = f64x4::load_array_ref(simd, across) * point.weights[channel];
                    }
                }
                let patch = &mut cells[bin[0].corner + channel * channel_length..];
                add_bin(
                    simd,
                    bin,
                    &weighted[..bin.len()],
                    first / 2..(last + WIDTH).div_ceil(2),
                    patch,
                    row_length,
                );
            }
        }
    }
}

#[inline(always)]
fn place_kernel<S: Simd>(
    simd: S,
    weights: [f64x4<S>; WIDTH / 4],
    shift: usize,
    line: &mut [f64; PATCH],
) {
    f64x4::splat(simd, 0.0).store_slice(&mut line[..4]);
    f64x4::splat(simd, 0.0).store_slice(&mut line[WIDTH..]);
    for (quad, weights) in weights.iter().enumerate() {
        weights.store_slice(&mut line[shift + 4 * quad..][..4]);
    }
}

/// Adds a bin's points to some pairs of its patch's rows. `weighted` is each one's kernel across,
/// times its weight.
#[inline(always)]
fn add_bin<S: Simd>(
    simd: S,
    bin: &[Footprint],
    weighted: &[[f64x4<S>; QUADS]],
    pairs: Range<usize>,
    patch: &mut [f64],
    row_length: usize,
) {
    for pair in pairs.start..pairs.end.min(PATCH / 2) {
        let (upper, lower) = patch[2 * pair * row_length..].split_at_mut(row_length);
        let mut rows = [&mut upper[..PATCH], &mut lower[..PATCH]];
        let mut sums = [[f64x4::splat(simd, 0.0); QUADS]; 2];
        for (sums, row) in sums.iter_mut().zip(&rows) {
            for (quad, sum) in sums.iter_mut().enumerate() {
                *sum = f64x4::from_slice(simd, &row[4 * quad..][..4]);
            }
        }
        for (point, across) in bin.iter().zip(weighted) {
            let down = [
                f64x4::splat(simd, point.down[2 * pair]),
                f64x4::splat(simd, point.down[2 * pair + 1]),
            ];
            for (quad, across) in across.iter().enumerate() {
                for (sums, down) in sums.iter_mut().zip(down) {
                    sums[quad] = across.mul_add(down, sums[quad]);
                }
            }
        }
        for (sums, row) in sums.iter().zip(&mut rows) {
            for (quad, sum) in sums.iter().enumerate() {
                sum.store_slice(&mut row[4 * quad..][..4]);
            }
        }
    }
}
