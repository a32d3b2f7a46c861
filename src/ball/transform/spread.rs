//! Points onto the grid.
//!
//! They are sorted by cell, and those of one cell add up in registers before their 16³ cells are stored.

use super::Cloud;
use super::gridded::Grid;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{Simd, SimdBase, Vector, prefetch, vectorized};
use crate::math::angle::place_on_grid;
use crate::math::kernel::{Kernel, WIDTH};

/// The points that are sorted together.
const BATCH: usize = 1 << 18;
/// The points of a cell whose kernels stay in the first-level cache.
const RUN: usize = 48;

/// A point's first cell and its kernel's offset, in θ, ψ and φ.
#[derive(Clone, Copy, Default)]
struct Place {
    cell: [u16; 3],
    offsets: [f64; 3],
    weight: f64,
}

/// Its kernels, the first times its weight.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Footprint([[f64; WIDTH]; 3]);

impl Grid<'_> {
    pub fn spread(&mut self, context: Context, cloud: &Cloud) -> Result<()> {
        let (quarter, mut batch) = (self.tables.quarter as f64, Vec::new());
        let _lease =
            context.lease(BATCH.min(cloud.points) * (size_of::<Place>() + 2 * size_of::<u32>()))?;
        context.map_in_order(
            0..cloud.jobs,
            |context, job| {
                let mut places = memory::with_capacity(Cloud::JOB)?;
                (cloud.list)(job, &mut |offsets, weight| {
                    memory::push(&mut places, Place { cell: [0; 3], offsets, weight })
                })?;
                vectorized!(context.instructions(), locate(quarter, &mut places));
                Ok(places)
            },
            |context, mut places| {
                if batch.len() + places.len() > BATCH {
                    self.add_batch(context.silent(), &batch)?;
                    batch.clear();
                }
                memory::reserve(&mut batch, places.len()).map(|()| batch.append(&mut places))
            },
        )?;
        self.add_batch(context.part(1.0, 1.0), &batch)
    }

    fn add_batch(&mut self, context: Context, places: &[Place]) -> Result<()> {
        let (quarter, cell) =
            (self.tables.quarter, |point: u32| places[point as usize].cell.map(usize::from));
        let (mut by_column, mut sorted) =
            (memory::filled(places.len(), 0)?, memory::filled(places.len(), 0)?);
        context.sort_by_key(
            0..places.len() as u32,
            4 * quarter + 1,
            |point| cell(point)[2],
            &mut by_column,
        )?;
        let row = |point: u32| cell(point)[0] * (quarter + 1) + cell(point)[1];
        context.sort_by_key(
            by_column.iter().copied(),
            (2 * quarter + 1) * (quarter + 1),
            row,
            &mut sorted,
        )?;
        let before = |sheet: usize| sorted.partition_point(|&point| cell(point)[0] < sheet);
        let (kernel, strides) = (&self.tables.kernel, [self.sheet_length, self.row_length]);
        // A band's kernels start in `WIDTH` sheets and reach twice as many, so alternate bands never meet.
        for parity in 0..2 {
            let bands =
                self.cells[parity * WIDTH * strides[0]..].chunks_mut(2 * WIDTH * strides[0]);
            context.for_each(bands.enumerate(), |context, (turn, cells)| {
                let first = (2 * turn + parity) * WIDTH;
                sorted[before(first)..before(first + WIDTH)].chunks(1 << 13).try_for_each(
                    |points| {
                        vectorized!(
                            context.instructions(),
                            add_points(kernel, places, points, strides, cells)
                        );
                        context.checkpoint()
                    },
                )
            })?;
        }
        Ok(())
    }
}

/// Finds the places of points whose offsets so far hold x, y and z.
#[inline(always)]
fn locate<S: Simd, V: Vector<S>>(simd: S, quarter: f64, places: &mut [Place]) {
    let zero = V::splat(simd, 0.0);
    for places in places.chunks_mut(V::LEN) {
        let [mut x, mut y, mut z] = [zero; 3];
        for (lane, place) in places.iter().enumerate() {
            [x[lane], y[lane], z[lane]] = place.offsets;
        }
        let level = x.mul_add(x, y * y);
        let square = z.mul_add(z, level);
        let height = (-square + 1.0).max(zero).sqrt();
        for (axis, (along, across)) in
            [(z, level.sqrt()), (square.sqrt(), height), (x, y)].into_iter().enumerate()
        {
            let (cell, offset) = place_on_grid(simd, along, across, quarter);
            for (lane, place) in places.iter_mut().enumerate() {
                (place.cell[axis], place.offsets[axis]) = (cell[lane] as u16, offset[lane]);
            }
        }
    }
}

/// Adds sorted points to the cells of their band.
#[inline(always)]
fn add_points<S: Simd, V: Vector<S>>(
    simd: S,
    kernel: &Kernel,
    places: &[Place],
    mut points: &[u32],
    strides: [usize; 2],
    cells: &mut [f64],
) {
    let mut footprints = [Footprint::default(); RUN];
    while let Some(&first) = points.first() {
        let (cell, mut count) = (places[first as usize].cell, 0);
        for (&point, Footprint(kernels)) in points.iter().zip(&mut footprints) {
            let place = &places[point as usize];
            if place.cell != cell {
                break;
            }
            prefetch(places, *points.get(count + 8).unwrap_or(&point) as usize);
            for (axis, kernels) in kernels.iter_mut().enumerate() {
                let weight = if axis == 0 { place.weight } else { 1.0 };
                for (quad, slots) in kernel.weights(simd, [place.offsets[axis]])[0]
                    .iter()
                    .zip(kernels.as_chunks_mut().0)
                {
                    (*quad * weight).store_array(slots);
                }
            }
            count += 1;
        }
        let [sheet, row, column] = cell.map(usize::from);
        let patch = &mut cells[sheet % WIDTH * strides[0] + row * strides[1] + column..];
        if const { V::LEN == 8 } {
            add_cell::<S, V, 8>(simd, &footprints[..count], strides, patch)
        } else {
            add_cell::<S, V, 4>(simd, &footprints[..count], strides, patch)
        }
        points = &points[count..];
    }
}

/// Adds the points of one cell to their patch, `ROWS` rows of two vectors at a time.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn add_cell<S: Simd, V: Vector<S>, const ROWS: usize>(
    simd: S,
    footprints: &[Footprint],
    strides: [usize; 2],
    patch: &mut [f64],
) {
    for sheet in 0..WIDTH {
        for top in (0..WIDTH / ROWS).map(|part| part * ROWS) {
            for left in (0..WIDTH / (2 * V::LEN)).map(|part| part * 2 * V::LEN) {
                let mut sums = [[V::splat(simd, 0.0); 2]; ROWS];
                for Footprint([by_sheet, by_row, by_column]) in footprints {
                    let first = V::load(simd, by_column, left) * by_sheet[sheet];
                    let second = V::load(simd, by_column, left + V::LEN) * by_sheet[sheet];
                    for row in 0..ROWS {
                        let weight = V::splat(simd, by_row[top + row]);
                        sums[row] = [
                            first.mul_add(weight, sums[row][0]),
                            second.mul_add(weight, sums[row][1]),
                        ];
                    }
                }
                // Indexed, since the compiler keeps the sums in memory if iterators move them.
                for row in 0..ROWS {
                    let cells = &mut patch[sheet * strides[0] + (top + row) * strides[1] + left..]
                        [..2 * V::LEN];
                    (V::load(simd, cells, 0) + sums[row][0]).store(cells, 0);
                    (V::load(simd, cells, V::LEN) + sums[row][1]).store(cells, V::LEN);
                }
            }
        }
    }
}
