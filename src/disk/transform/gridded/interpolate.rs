//! The grid back to points: the transpose of spreading.
//!
//! Nothing is stored here, so a mirrored grid keeps each cell's planes together, four to a vector.

use std::hint::black_box;

use fearless_simd::f64x4;

use super::Grid;
use super::polar::{Place, locate};
use crate::disk::geometry::{Symmetry, mix_mirrors};
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{Simd, SimdBase, SimdFloat, Vector, prefetch, vectorized};
use crate::math::kernel::WIDTH;

/// The points by which the rows that are new to the cache are asked for ahead.
const AHEAD: usize = 6;
const BAND: usize = 4;

impl Grid<'_> {
    pub fn interpolate(&self, context: Context, points: Points, values: &mut [f64]) -> Result<()> {
        let mut places = memory::filled(points.len(), Place::default())?;
        vectorized!(context.instructions(), locate(self.tables.quarter, points, &mut places));
        // Along a few rows at a time, so that neighbours find their cells in the first-level cache.
        let (quarter, place) = (self.tables.quarter, |point: u32| places[point as usize]);
        let [mut by_column, mut in_order] =
            [memory::filled(points.len(), 0)?, memory::filled(points.len(), 0)?];
        let columns = 4 * quarter / self.symmetry.planes() + 1;
        context.sort_by_key(
            0..points.len() as u32,
            columns,
            |point| place(point).column as usize,
            &mut by_column,
        )?;
        context.sort_by_key(
            by_column.iter().copied(),
            quarter / BAND + 1,
            |point| place(point).row as usize / BAND,
            &mut in_order,
        )?;
        vectorized!(context.instructions(), gather(self, &places, &in_order, values));
        Ok(())
    }
}

#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn gather<S: Simd, V: Vector<S>>(
    simd: S,
    grid: &Grid,
    places: &[Place],
    points: &[u32],
    values: &mut [f64],
) {
    let (kernel, cells) = (&grid.tables.kernel, &*grid.cells);
    let (planes, row_length) = (grid.symmetry.planes(), grid.row_length());
    let corner = |place: Place| place.row as usize * row_length + place.column as usize * planes;
    for (turn, &point) in points.iter().enumerate() {
        let later = corner(places[*points.get(turn + AHEAD).unwrap_or(&point) as usize]);
        for row in WIDTH - BAND..WIDTH {
            prefetch(cells, later + row * row_length + (WIDTH - 1) * planes);
        }
        let place = places[point as usize];
        let mut weights = [[0.0; WIDTH]; 2];
        let [down, across] = kernel.weights(simd, [place.row_offset, place.column_offset]);
        for quad in 0..WIDTH / 4 {
            down[quad].store_slice(&mut weights[0][4 * quad..][..4]);
            across[quad].store_slice(&mut weights[1][4 * quad..][..4]);
        }
        // Kept in memory, or they would crowd the sums out of sixteen registers.
        let [down, across] = black_box(&weights);

        let patch = &cells[corner(place)..];
        if grid.symmetry == Symmetry::None {
            let mut total = f64x4::splat(simd, 0.0);
            for (sum, across) in
                column_sums::<S, 4>(simd, patch, row_length, down).iter().zip(across.as_chunks().0)
            {
                total = sum.mul_add(f64x4::load_array_ref(simd, across), total);
            }
            values[point as usize] = total.reduce_sum();
        } else if grid.symmetry == Symmetry::Mirrored {
            let out = &mut values[4 * point as usize..];
            mirrored_values::<S, 1>(simd, patch, row_length, [down, across], out);
        } else {
            let out = &mut values[8 * point as usize..];
            mirrored_values::<S, 2>(simd, patch, row_length, [down, across], out);
        }
    }
}

/// The parity planes of a point, whose cells are each `QUADS` vectors of mirror images.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn mirrored_values<S: Simd, const QUADS: usize>(
    simd: S,
    patch: &[f64],
    row_length: usize,
    [down, across]: [&[f64; WIDTH]; 2],
    out: &mut [f64],
) {
    let mut halves = [f64x4::splat(simd, 0.0); 2];
    for (part, across) in across.chunks_exact(8 / QUADS).enumerate() {
        let sums = column_sums::<S, 8>(simd, &patch[32 * part..], row_length, down);
        for at in 0..8 {
            halves[at % 2] =
                sums[at].mul_add(f64x4::splat(simd, across[at / QUADS]), halves[at % 2]);
        }
    }
    for quad in 0..QUADS {
        let images = if QUADS == 1 { halves[0] + halves[1] } else { halves[quad] } * 0.25;
        out[4 * quad..][..4]
            .copy_from_slice(&mix_mirrors([images[0], images[1], images[2], images[3]]));
    }
}

/// The weighted sums down the first `QUADS` vectors of a patch's rows.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn column_sums<S: Simd, const QUADS: usize>(
    simd: S,
    patch: &[f64],
    row_length: usize,
    down: &[f64; WIDTH],
) -> [f64x4<S>; QUADS] {
    let mut sums = [f64x4::splat(simd, 0.0); QUADS];

    // Indexed, since the compiler keeps the sums in memory if iterators move them.
    let (patch, mut start) = (&patch[..(WIDTH - 1) * row_length + 4 * QUADS], 0);
    for &weight in down {
        let cells = patch[start..start + 4 * QUADS].as_chunks::<4>().0;
        for at in 0..QUADS {
            sums[at] = f64x4::load_array_ref(simd, &cells[at])
                .mul_add(f64x4::splat(simd, weight), sums[at]);
        }
        start += row_length;
    }
    sums
}
