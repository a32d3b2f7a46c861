//! The gridded transform, whose cost per point does not grow with the order.
//!
//! With r = cos ψ, U(n, m) is a trigonometric polynomial in both ψ and θ. So:
//!
//! 1. `spread`, or `strips` for mirrored points, smears each point over a grid in (ψ, θ), with a smooth `kernel`;
//! 2. `angular` takes the FFT of each row, which separates the m;
//! 3. `columns` takes a few m at a time, and `resample` undoes the smearing and moves their weights onto rings;
//! 4. `rings` runs the radial recurrence on those rings alone, from its `starts`.

mod angular;
mod columns;
mod footprints;
mod interpolate;
mod polar;
mod resample;
mod rings;
mod spread;
mod starts;
mod strips;

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use num_complex::Complex64;

use super::{Points, Symmetry};
use crate::disk::basis::moment_count;
use crate::disk::costs;
use crate::infra::error::Result;
use crate::infra::runtime::{Buffer, Context, Memo, Table};
use crate::math::kernel::{self, Kernel, WIDTH};
use crate::math::product::padded;
use crate::math::{Fourier, fast_length};
use columns::GROUP;
use resample::Resampling;
use starts::{Columns, Rings};

/// Cells before angle 0, in both directions, for the kernel to hang over.
const MARGIN: usize = WIDTH / 2;

const MOST_COLUMN_BYTES: usize = 8 << 20;

/// About what the steps and starts of all the recurrences take.
fn column_bytes(order: usize) -> usize {
    11 * order * order
}

/// All that depends on the order alone.
struct Tables {
    order: usize,
    /// Cells in a right angle. With more than the order, the grid is twice oversampled.
    quarter: usize,
    kernel: Kernel,
    around: Fourier,
    resampling: Resampling,
    /// For each m: undoes the kernel, and the half cell by which centres are offset.
    angular_factors: Vec<Complex64>,
    rings: Rings,
    /// For each group of m, once it has been used. Empty if they would take too much room.
    columns: Vec<Memo<Columns>>,
}

impl Table for Tables {
    /// The order.
    type Key = usize;

    fn build(_: Context, order: usize) -> Result<Self> {
        let quarter = fast_length((order + 1).max(WIDTH), 4, &[2, 3, 5]);
        let cell = FRAC_PI_2 / quarter as f64;
        let keeps_columns = column_bytes(order) <= MOST_COLUMN_BYTES;
        let around = Fourier::new(4 * quarter)?;
        let gains = kernel::spectrum((0..=order).map(|frequency| frequency as f64 * cell));
        let angular =
            |(m, gain): (usize, &f64)| Complex64::from_polar(1.0 / gain, -0.5 * cell * m as f64);
        Ok(Self {
            order,
            quarter,
            kernel: Kernel::new(),
            around,
            resampling: Resampling::new(quarter, &gains)?,
            angular_factors: gains.iter().enumerate().map(angular).collect(),
            rings: Rings::new(quarter / 2),
            columns: (0..=order)
                .step_by(GROUP)
                .filter(|_| keeps_columns)
                .map(|_| Memo::default())
                .collect(),
        })
    }

    fn bytes(&self) -> usize {
        512 * self.quarter + if self.columns.is_empty() { 0 } else { column_bytes(self.order) }
    }
}

impl Tables {
    /// The rows that a kernel can reach.
    fn rows(&self) -> usize {
        self.quarter + WIDTH
    }
}

/// Cells with ψ in [0, π/2] down the rows and θ along them, each with its margin. A row holds its
/// channels one after another, and a cell its mirror images, or *planes*. Or the rows hold their spectra.
pub(crate) struct Grid<'a> {
    tables: Arc<Tables>,
    symmetry: Symmetry,
    channels: usize,
    channel_length: usize,
    cells: Buffer<'a>,
    /// The first spreading clears each band as it comes to it, which leaves it in the cache.
    is_cleared: bool,
}

impl<'a> Grid<'a> {
    pub fn new(
        context: Context<'a>,
        order: usize,
        symmetry: Symmetry,
        channels: usize,
    ) -> Result<Self> {
        let tables = context.table::<Tables>(order)?;
        let channel_length = 4 * tables.quarter + symmetry.planes() * WIDTH + MARGIN;
        Self::of_rows(context, tables, symmetry, [channels, channel_length])
    }

    fn of_rows(
        context: Context<'a>,
        tables: Arc<Tables>,
        symmetry: Symmetry,
        [channels, channel_length]: [usize; 2],
    ) -> Result<Self> {
        let rows = tables.quarter.next_multiple_of(WIDTH) + 2 * WIDTH;
        let cells = context.buffer(rows * channels * channel_length)?;
        Ok(Self { tables, symmetry, channels, channel_length, cells, is_cleared: false })
    }

    /// Adds Σ weight·U(n, m) to `sums`, over mirrored points.
    pub fn sum_mirrored(
        context: Context<'a>,
        order: usize,
        points: Points,
        weights: &[f64],
        sums: &mut [Complex64],
    ) -> Result<()> {
        let shape =
            [sums.len() / moment_count(order), padded(2 * (order + 1).next_multiple_of(GROUP))];
        let mut grid =
            Self::of_rows(context, context.silent().table(order)?, points.symmetry, shape)?;
        grid.points_to_spectra(context.part(0.0, 0.6), points, weights)?;
        grid.spectra_to_sums(context.part(0.6, 1.0).costing(0.4 * costs::grid(order)), sums)
    }

    fn row_length(&self) -> usize {
        self.channels * self.channel_length
    }

    /// Adds Σ weight·U(n, m), over all the points spread so far, to `sums`.
    pub fn sum(mut self, context: Context, sums: &mut [Complex64]) -> Result<()> {
        let context = context.costing(0.5 * costs::grid(self.tables.order));
        self.rows_to_spectra(context.part(0.0, 0.3))?;
        self.spectra_to_sums(context.part(0.3, 1.0), sums)
    }

    /// The grid from which the kernel interpolates a series.
    pub fn of_series(
        context: Context<'a>,
        order: usize,
        coefficients: &[Complex64],
        symmetry: Symmetry,
    ) -> Result<Self> {
        let mut grid = Self::new(context, order, symmetry, 1)?;
        let context = context.costing(0.5 * costs::grid(order));
        grid.series_to_spectra(context.part(0.0, 0.7), coefficients)?;
        grid.spectra_to_rows(context.part(0.7, 1.0))?;
        Ok(grid)
    }
}
