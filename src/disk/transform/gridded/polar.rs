//! Where points fall on the grid.

use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::runtime::simd::{Simd, Vector, vectorized};
use crate::infra::runtime::{Context, Lease};
use crate::math::angle::{first_quadrant_angle, place_on_grid, split};

/// The first cell that a point's kernel covers, and its offset for the kernel, in ψ and in θ.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub row: u32,
    pub column: u32,
    pub row_offset: f64,
    pub column_offset: f64,
}

pub(super) fn locate_all<'a>(
    context: Context<'a>,
    quarter: usize,
    points: Points,
) -> Result<(Vec<Place>, Lease<'a>)> {
    const CHUNK: usize = 4096;
    let (mut places, lease) = context.filled(points.len(), Place::default())?;
    let chunks = points.x.chunks(CHUNK).zip(points.y.chunks(CHUNK)).zip(places.chunks_mut(CHUNK));
    context.for_each(chunks, |context, ((x, y), places)| {
        vectorized!(context.instructions(), locate(quarter, Points { x, y, ..points }, places));
        Ok(())
    })?;
    Ok((places, lease))
}

#[inline(always)]
pub(super) fn locate<S: Simd, V: Vector<S>>(
    simd: S,
    quarter: usize,
    points: Points,
    places: &mut [Place],
) {
    let (quarter, zero) = (quarter as f64, V::splat(simd, 0.0));
    for (number, places) in places.chunks_mut(V::LEN).enumerate() {
        let (x, y) = (
            V::load_padded(simd, points.x, number * V::LEN),
            V::load_padded(simd, points.y, number * V::LEN),
        );
        // 1 − r², with the larger square taken first and unrounded where there is a fused multiply-add.
        let (large, small) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
        let height =
            (-small).mul_add(small, (-large).mul_add(large, V::splat(simd, 1.0))).max(zero).sqrt();
        let radius = large.mul_add(large, small * small).sqrt();
        let (whole, rest) = first_quadrant_angle(simd, radius, height, quarter);
        let (row, row_offset) = split(whole, rest);

        let (column, column_offset) = place_on_grid(simd, x, y, quarter);
        for (lane, place) in places.iter_mut().enumerate() {
            *place = Place {
                row: row[lane] as u32,
                column: column[lane] as u32,
                row_offset: row_offset[lane],
                column_offset: column_offset[lane],
            };
        }
    }
}
