//! Each m's column of spectra to its moments, and back.
//!
//! A column of even m is even about ψ = π/2 and one of odd m is odd. So they go in pairs, as the
//! two parts of one function on [0, π].

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::resample::{in_twos, places};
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
/// The rows that stay in the first-level cache while each pair takes its part.
const BAND: usize = 16;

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

/// The rows outside [0, π/2].
fn margins(quarter: usize) -> impl Iterator<Item = usize> {
    (0..MARGIN).chain(MARGIN + quarter..quarter + 2 * MARGIN)
}

/// Asks for a pair's share of the next band. Rows are too far apart for the processor to see them coming.
#[inline(always)]
fn ask_ahead(band: &[f64], pair: usize, row_length: usize) {
    for row in (0..BAND / PAIRS).map(|at| BAND + PAIRS * at + pair) {
        prefetch(band, row * row_length);
        prefetch(band, row * row_length + GROUP);
    }
}

/// From a row's values for an even m and the next, to those of its cell and of that cell's image.
#[inline(always)]
fn joined(row: &[f64]) -> [Complex64; 2] {
    let [even, odd] = [Complex64::new(row[0], row[1]), Complex64::new(row[2], row[3])];
    [even + odd, even - odd]
}

/// The transpose.
#[inline(always)]
fn parted(near: Complex64, far: Complex64) -> [f64; 4] {
    [near.re + far.re, near.im + far.im, near.re - far.re, near.im - far.im]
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
        for top in (0..quarter).step_by(BAND) {
            let band = &grid[(MARGIN + top) * row_length..];
            for (pair, line) in self.cells.chunks_exact_mut(length + Fourier::SKEW).enumerate() {
                ask_ahead(band, pair, row_length);
                let twos = in_twos(&mut line[..length], top / 2..quarter.min(top + BAND) / 2);
                for (at, cells) in twos.enumerate() {
                    let rows = &band[2 * at * row_length + 4 * pair..][..row_length + 4];
                    let [[a, b], [c, d]] = cells;
                    [[*a, *b], [*c, *d]] = [joined(&rows[..4]), joined(&rows[row_length..])];
                }
            }
        }
        let channels = self.values.len() / PAIRS;
        let values = self.values[channel..].iter_mut().step_by(channels);
        let lines = self.cells.chunks_exact_mut(length + Fourier::SKEW).enumerate();
        for ((pair, line), values) in lines.zip(values) {
            for row in margins(quarter) {
                let ([near, far], [own, image]) =
                    (places(cell_of(row), length), joined(&grid[row * row_length + 4 * pair..]));
                line[near] += own;
                line[far] += image;
            }
            self.tables.resampling.down(&mut line[..length], &mut self.rings, &mut self.scratch);
            let rings = in_twos(&mut self.rings, 0..quarter / 4)
                .zip(self.tables.rings.radius.as_chunks::<2>().0);
            for (([[a, b], [c, d]], &radii), values) in rings.zip(values.in_twos()) {
                let ([outer, inner], factors) =
                    ([parted(*a, *b), parted(*c, *d)], if is_shared { radii } else { [1.0; 2] });
                for part in 0..2 {
                    *values[part] = [outer[part], inner[part]];
                    *values[2 + part] =
                        [outer[2 + part] * factors[0], inner[2 + part] * factors[1]];
                }
            }
        }
    }

    /// The transpose, as far as the lines of cells.
    #[inline(always)]
    fn up(&mut self, is_shared: bool) {
        let (quarter, length) = (self.tables.quarter, 2 * self.tables.quarter);
        for (line, values) in
            self.cells.chunks_exact_mut(length + Fourier::SKEW).zip(&mut self.values)
        {
            let rings = in_twos(&mut self.rings, 0..quarter / 4)
                .zip(self.tables.rings.radius.as_chunks::<2>().0);
            for ((rings, &radii), [a, b, c, d]) in rings.zip(values.in_twos()) {
                let factors = if is_shared { radii } else { [1.0; 2] };
                let ring =
                    |at: usize| joined(&[a[at], b[at], c[at] * factors[at], d[at] * factors[at]]);
                let [[a, b], [c, d]] = rings;
                [[*a, *b], [*c, *d]] = [ring(0), ring(1)];
            }
            self.tables.resampling.up(&mut self.rings, &mut line[..length], &mut self.scratch);
        }
    }

    #[inline(always)]
    fn store_columns(&mut self, grid: &mut [f64], row_length: usize) {
        let (quarter, length) = (self.tables.quarter, 2 * self.tables.quarter);
        for top in (0..quarter).step_by(BAND) {
            let band = &mut grid[(MARGIN + top) * row_length..];
            for (pair, line) in self.cells.chunks_exact_mut(length + Fourier::SKEW).enumerate() {
                ask_ahead(band, pair, row_length);
                let twos = in_twos(&mut line[..length], top / 2..quarter.min(top + BAND) / 2);
                for (at, [[a, b], [c, d]]) in twos.enumerate() {
                    let rows = &mut band[2 * at * row_length + 4 * pair..][..row_length + 4];
                    rows[..4].copy_from_slice(&parted(*a, *b));
                    rows[row_length..].copy_from_slice(&parted(*c, *d));
                }
            }
        }
        for row in margins(quarter) {
            let [near, far] = places(cell_of(row), length);
            let pairs = grid[row * row_length..].as_chunks_mut().0.iter_mut();
            for (slots, line) in pairs.zip(self.cells.chunks_exact(length + Fourier::SKEW)) {
                *slots = parted(line[near], line[far]);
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
