//! Each m's column of spectra to its moments, and back.
//!
//! A column of even m is even about ψ = π/2 and one of odd m is odd. So they go in pairs, as the
//! two parts of one function on [0, π].

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::resample::places;
use super::rings::{PairValues, Terms, evaluate_rings, sum_rings};
use super::starts::{Columns, start_columns};
use super::{Grid, MARGIN, Tables};
use crate::disk::basis::{index, moment_count};
use crate::disk::transform::COLOR;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{autovectorized, prefetch, vectorized};
use crate::infra::runtime::{Context, Lease, Memo, Table, lock};
use crate::math::Fourier;

/// Columns in a task: two cache lines of each row.
pub(super) const GROUP: usize = 8;
pub(super) const PAIRS: usize = GROUP / 2;
const AHEAD: usize = 12;

/// Room for one group at a time.
struct Bench<'a> {
    tables: &'a Tables,
    /// A line of cells for each pair.
    cells: Vec<Complex64>,
    rings: Vec<Complex64>,
    scratch: Vec<Complex64>,
    /// By pair, then by channel.
    values: Vec<PairValues>,
    /// By channel.
    terms: Vec<Terms>,
    _lease: Lease<'a>,
}

/// The cell of [0, π] that a row stands for. Rows before ψ = 0 reflect back.
#[inline(always)]
fn cell_of(row: usize) -> usize {
    if row < MARGIN { MARGIN - 1 - row } else { row - MARGIN }
}

/// Rows are too far apart for the processor to see them coming.
#[inline(always)]
fn ask_ahead(columns: &[f64], row: usize, row_length: usize) {
    prefetch(columns, (row + AHEAD) * row_length);
    prefetch(columns, (row + AHEAD) * row_length + GROUP);
}

impl<'a> Bench<'a> {
    fn new(context: Context<'a>, tables: &'a Tables, channels: usize) -> Result<Self> {
        let zeros = |length| memory::filled(length, Complex64::ZERO);
        let complex_numbers = tables.quarter * (3 * PAIRS + 2 * PAIRS * channels);
        Ok(Self {
            _lease: context.lease(complex_numbers * size_of::<Complex64>())?,
            tables,
            cells: zeros(PAIRS * (2 * tables.quarter + Fourier::SKEW))?,
            rings: zeros(tables.quarter)?,
            scratch: zeros(tables.resampling.scratch_length())?,
            values: (0..PAIRS * channels).map(|_| tables.rings.values()).collect::<Result<_>>()?,
            terms: memory::filled(channels * (tables.order + 2), Terms::default())?,
        })
    }

    /// From one channel's columns, which start each row of `grid`, to the rings' weights.
    #[inline(always)]
    fn down(&mut self, grid: &[f64], row_length: usize, channel: usize, is_shared: bool) {
        let (quarter, length) = (self.tables.quarter, 2 * self.tables.quarter);
        let parts = |row: usize| {
            let pairs: &[[f64; 4]] = grid[row * row_length..][..2 * GROUP].as_chunks().0;
            pairs
                .iter()
                .map(|&[a, b, c, d]| [Complex64::new(a + c, b + d), Complex64::new(a - c, b - d)])
        };
        for cell in 0..quarter {
            let [near, far] = places(cell, length);
            ask_ahead(grid, MARGIN + cell, row_length);
            for (pair, parts) in parts(MARGIN + cell).enumerate() {
                let first = pair * (length + Fourier::SKEW);
                [self.cells[first + near], self.cells[first + far]] = parts;
            }
        }
        for row in (0..MARGIN).chain(MARGIN + quarter..self.tables.rows()) {
            for (line, parts) in self.cells.chunks_exact_mut(length + Fourier::SKEW).zip(parts(row))
            {
                (0..2).for_each(|at| line[places(cell_of(row), length)[at]] += parts[at]);
            }
        }
        let channels = self.values.len() / PAIRS;
        let values = self.values[channel..].iter_mut().step_by(channels);
        for (line, values) in self.cells.chunks_exact_mut(length + Fourier::SKEW).zip(values) {
            self.tables.resampling.down(&mut line[..length], &mut self.rings, &mut self.scratch);
            for (ring, &radius) in self.tables.rings.radius.iter().enumerate() {
                let factor = if is_shared { radius } else { 1.0 };
                let [plus, minus] = places(ring, quarter).map(|at| self.rings[at]);
                values.set(ring, [plus + minus, (plus - minus) * factor]);
            }
        }
    }

    /// The transpose, as far as the lines of cells.
    #[inline(always)]
    fn up(&mut self, is_shared: bool) {
        let (quarter, length) = (self.tables.quarter, 2 * self.tables.quarter);
        for (line, values) in self.cells.chunks_exact_mut(length + Fourier::SKEW).zip(&self.values)
        {
            for (ring, &radius) in self.tables.rings.radius.iter().enumerate() {
                let factor = if is_shared { radius } else { 1.0 };
                let ([even, odd], [plus, minus]) = (values.at(ring), places(ring, quarter));
                (self.rings[plus], self.rings[minus]) = (even + odd * factor, even - odd * factor);
            }
            self.tables.resampling.up(&mut self.rings, &mut line[..length], &mut self.scratch);
        }
    }

    #[inline(always)]
    fn store_columns(&self, grid: &mut [f64], row_length: usize) {
        let length = 2 * self.tables.quarter;
        for row in 0..self.tables.rows() {
            ask_ahead(grid, row, row_length);
            let pairs: &mut [[f64; 4]] = grid[row * row_length..][..2 * GROUP].as_chunks_mut().0;
            for (pair, slots) in pairs.iter_mut().enumerate() {
                let [near, far] = places(cell_of(row), length)
                    .map(|at| self.cells[pair * (length + Fourier::SKEW) + at]);
                *slots = [near.re + far.re, near.im + far.im, near.re - far.re, near.im - far.im];
            }
        }
    }
}

type GroupTask<'a> = dyn Fn(Range<usize>, &Columns, &mut Bench) -> Result<()> + Sync + 'a;

impl Tables {
    /// Runs each group's task, with a bench that no other has meanwhile.
    fn for_each_group(&self, context: Context, channels: usize, run: &GroupTask) -> Result<()> {
        let (end, spare) = (self.order + 1, Mutex::new(Vec::new()));
        let has_room = self.bytes() <= context.memory_limit() / 16;
        context.for_each((0..end).step_by(GROUP), |context, first| {
            let idle = lock(&spare).pop();
            let mut bench = idle.map_or_else(|| Bench::new(context, self, channels), Ok)?;
            let group = first..end.min(first + GROUP);
            let start = || {
                vectorized!(
                    context.instructions(),
                    start_columns(&self.rings, self.order, group.clone())
                )
            };
            let kept = self.columns.get(first / GROUP).filter(|_| has_room);
            let columns = kept.unwrap_or(&Memo::default()).get_or_try(start)?;
            run(group, &columns, &mut bench)?;
            memory::push(&mut lock(&spare), bench)
        })
    }

    /// For each n from a group's first m on: where its moments in the group are, where a later n's end, and their factors.
    #[inline(always)]
    fn rows_of(
        &self,
        group: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, usize, [Complex64; PAIRS])> {
        let factor = |m: usize| self.angular_factors.get(m).copied().unwrap_or_default();
        let factors =
            [0, 1].map(|odd| std::array::from_fn(|pair| factor(group.start + 2 * pair + odd)));
        (group.start..=self.order).map(move |n| {
            let (first, count) = (index(n, group.start + n % 2), (n - group.start) / 2 + 1);
            (
                first..first + count.min(PAIRS),
                index(n + AHEAD, group.start + n % 2) + PAIRS - 1,
                factors[n % 2],
            )
        })
    }
}

impl Grid<'_> {
    pub(super) fn spectra_to_sums(&self, context: Context, sums: &mut [Complex64]) -> Result<()> {
        let (tables, sums) = (&*self.tables, Mutex::new(sums));
        let (rings, order, set) = (&tables.rings, tables.order, context.instructions());
        tables.for_each_group(context, self.channels, &|group, columns, bench| {
            for channel in 0..self.channels {
                let cells = &self.cells[channel * self.channel_length + 2 * group.start..];
                autovectorized(
                    set,
                    #[inline(always)]
                    || bench.down(cells, self.row_length(), channel, columns.are_shared),
                );
            }
            let Bench { values, terms, .. } = bench;
            if self.channels == 1 {
                vectorized!(set, sum_rings::<1, 2>(rings, order, columns, values, terms))?;
            } else {
                vectorized!(
                    set,
                    sum_rings::<COLOR, { 2 * COLOR }>(rings, order, columns, values, terms)
                )?;
            }
            for (sums, terms) in
                lock(&sums).chunks_exact_mut(moment_count(order)).zip(terms.chunks(order + 2))
            {
                for ((places, later, factors), terms) in tables.rows_of(group.clone()).zip(terms) {
                    prefetch(sums, later);
                    for (sum, (term, factor)) in
                        sums[places].iter_mut().zip(terms.iter().zip(factors))
                    {
                        *sum += term * factor;
                    }
                }
            }
            Ok(())
        })
    }

    pub(super) fn series_to_spectra(
        &mut self,
        context: Context,
        coefficients: &[Complex64],
    ) -> Result<()> {
        let (row_length, set) = (self.row_length(), context.instructions());
        let (tables, cells) = (&*self.tables, Mutex::new(&mut *self.cells));
        tables.for_each_group(context, 1, &|group, columns, bench| {
            let Bench { values, terms, .. } = bench;
            for ((places, later, factors), terms) in tables.rows_of(group.clone()).zip(&mut *terms)
            {
                prefetch(coefficients, later);
                for (term, (given, factor)) in
                    terms.iter_mut().zip(coefficients[places].iter().zip(factors))
                {
                    *term = given.conj() * factor;
                }
            }
            vectorized!(set, evaluate_rings(&tables.rings, tables.order, columns, terms, values))?;
            autovectorized(
                set,
                #[inline(always)]
                || {
                    bench.up(columns.are_shared);
                    bench.store_columns(&mut lock(&cells)[2 * group.start..], row_length)
                },
            );
            Ok(())
        })
    }
}
