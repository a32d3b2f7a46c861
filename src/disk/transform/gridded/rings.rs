//! Between weights on the rings and moments, by the recurrences that `starts` has ready.
//!
//! One recurrence serves an even m and the next, since with n = m + 2k
//!
//! (n + 1)·r·R(n, m) = (m + k + 1)·R(n + 1, m + 1) + k·R(n − 1, m + 1).
//!
//! Solved for m + 1, that carries rounding on for about n/m terms. So the lowest m each have their own.

use std::hint::black_box;

use num_complex::Complex64;

use super::columns::PAIRS;
use super::starts::{CHAINS, Column, Columns, Rings};
use crate::disk::transform::radial::load_block;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector};

/// The terms whose sums stay in the first-level cache while all the blocks add to them.
const RUN: usize = 96;

/// The moments of one n in a group of columns, counted from the group's first m.
pub(super) type Terms = [Complex64; PAIRS];

/// For an even m and the next, the real and the imaginary part of a number on each ring. Where they share
/// a recurrence, the odd m's goes with r·R(n, m) of the even one.
pub(super) struct PairValues([Parts; 2]);

type Parts = [Vec<f64>; 2];

impl PairValues {
    /// The four parts, for two rings at a time.
    #[inline(always)]
    pub fn in_twos(&mut self) -> impl Iterator<Item = [&mut [f64; 2]; 4]> {
        let [[a, b], [c, d]] = &mut self.0;
        let [a, b, c, d] =
            [a.as_chunks_mut().0, b.as_chunks_mut().0, c.as_chunks_mut().0, d.as_chunks_mut().0];
        a.iter_mut().zip(b).zip(c.iter_mut().zip(d)).map(|((a, b), (c, d))| [a, b, c, d])
    }
}

impl Rings {
    /// Zeros, which also fill up the last block.
    pub fn values(&self) -> Result<PairValues> {
        let zeros = || memory::filled(self.radius.len().next_multiple_of(CHAINS * MAX_LANES), 0.0);
        Ok(PairValues([[zeros()?, zeros()?], [zeros()?, zeros()?]]))
    }
}

/// Hands on each k with Σ weight·R(m + 2k, m) over the rings, for each of some sets of weights.
#[inline(always)]
fn sum_column<S: Simd, V: Vector<S>, const SETS: usize>(
    simd: S,
    (rings, column): (&Rings, &Column),
    weights: [&Parts; SETS],
    mut take: impl FnMut(usize, [Complex64; SETS]),
) -> Result<()> {
    let (zero, mut starts) = (V::splat(simd, 0.0), memory::with_capacity(column.starts.len())?);
    for start in &column.starts {
        starts.push((start, column.recurrence::<S, V>(simd, rings, start)));
    }
    let mut lanes = memory::filled(RUN.min(column.steps.len()), [[zero; 2]; SETS])?;
    for (first, steps) in (0..).step_by(RUN).zip(column.steps.chunks(RUN)) {
        for (start, recurrence) in &mut starts {
            let skipped = start.k.saturating_sub(first);
            if skipped >= steps.len() {
                continue;
            }
            let mut block = [[[zero; CHAINS]; 2]; SETS];
            for (block, [real, imaginary]) in block.iter_mut().zip(weights) {
                *block =
                    [load_block(simd, real, start.ring), load_block(simd, imaginary, start.ring)];
            }
            // The weights stay in memory, or they would crowd the rest out of sixteen registers.
            *recurrence = recurrence.accumulate_all(
                simd,
                &steps[skipped..],
                black_box(&block),
                &mut lanes[skipped..],
            );
        }
        for (k, (lanes, step)) in (first..).zip(lanes.iter_mut().zip(steps)) {
            let mut sums = [Complex64::ZERO; SETS];
            for (sum, [real, imaginary]) in sums.iter_mut().zip(&*lanes) {
                *sum = Complex64::new(real.reduce_sum(), imaginary.reduce_sum()) * step.scale;
            }
            *lanes = [[zero; 2]; SETS];
            take(k, sums);
        }
    }
    Ok(())
}

/// Σ weight·R(n, m) over the rings, for each m of a group. `SETS` is twice the channels.
#[inline(always)]
pub(super) fn sum_rings<S: Simd, V: Vector<S>, const CHANNELS: usize, const SETS: usize>(
    simd: S,
    rings: &Rings,
    order: usize,
    columns: &Columns,
    weights: &[PairValues],
    found: &mut [Terms],
) -> Result<()> {
    for column in &columns.all {
        let (m, at) = (column.m, column.m - columns.all[0].m);
        let (pair, weights) = (at / 2, &weights[at / 2 * CHANNELS..]);
        let place = |channel: usize, k: usize| channel * (order + 2) + at + 2 * k;

        if !columns.are_shared {
            let weights = std::array::from_fn(|channel| &weights[channel].0[at % 2]);
            sum_column::<S, V, CHANNELS>(
                simd,
                (rings, column),
                weights,
                #[inline(always)]
                |k, sums| {
                    (0..CHANNELS).for_each(|channel| found[place(channel, k)][pair] = sums[channel])
                },
            )?;
            continue;
        }
        let mut odd = [Complex64::ZERO; CHANNELS];
        let weights = std::array::from_fn(|set| &weights[set / 2].0[set % 2]);
        sum_column::<S, V, SETS>(
            simd,
            (rings, column),
            weights,
            #[inline(always)]
            |k, sums| {
                let share = 1.0 / (m + k + 1) as f64;
                let (own, lower) = ((m + 2 * k + 1) as f64 * share, k as f64 * share);
                for (channel, odd) in odd.iter_mut().enumerate() {
                    *odd = sums[2 * channel + 1] * own - *odd * lower;
                    (found[place(channel, k)][pair], found[place(channel, k) + 1][pair]) =
                        (sums[2 * channel], *odd);
                }
            },
        )?;
    }
    Ok(())
}

/// Sets each part's Σ `terms[k]`·P(k) on the rings that matter.
#[inline(always)]
fn evaluate_column<S: Simd, V: Vector<S>, const PARTS: usize>(
    simd: S,
    (rings, column): (&Rings, &Column),
    terms: &[[f64; PARTS]],
    parts: &mut [Vec<f64>],
) {
    for start in &column.starts {
        let (ring, k, recurrence) =
            (start.ring, start.k, column.recurrence::<S, V>(simd, rings, start));
        // The totals of a whole block would not fit the registers.
        for (half, recurrence) in recurrence.halves().into_iter().enumerate() {
            let totals = recurrence.combine(simd, &column.steps[k..], &terms[k..]);
            for (part, [outer, inner]) in parts.iter_mut().zip(totals) {
                outer.store(part, ring + 2 * half * V::LEN);
                inner.store(part, ring + (2 * half + 1) * V::LEN);
            }
        }
    }
}

/// The transpose: Σ c(n, m)·R(n, m) over n on each ring, for each m of a group.
#[inline(always)]
pub(super) fn evaluate_rings<S: Simd, V: Vector<S>>(
    simd: S,
    rings: &Rings,
    order: usize,
    columns: &Columns,
    coefficients: &[Terms],
    values: &mut [PairValues],
) -> Result<()> {
    let mut terms = memory::filled(columns.all[0].steps.len(), [0.0; 4])?;
    values
        .iter_mut()
        .flat_map(|values| values.0.as_flattened_mut())
        .for_each(|part| part.fill(0.0));
    for column in &columns.all {
        let (m, at) = (column.m, column.m - columns.all[0].m);
        let (pair, PairValues(parts)) = (at / 2, &mut values[at / 2]);

        if !columns.are_shared {
            let terms = terms.as_flattened_mut().as_chunks_mut().0;
            for (k, (term, step)) in terms.iter_mut().zip(&column.steps).enumerate() {
                let value = coefficients[at + 2 * k][pair] * step.scale;
                *term = [value.re, value.im];
            }
            evaluate_column::<S, V, 2>(simd, (rings, column), terms, &mut parts[at % 2]);
            continue;
        }
        let mut above = Complex64::ZERO;
        for (k, (term, step)) in terms.iter_mut().zip(&column.steps).enumerate().rev() {
            let share = 1.0 / (m + k + 1) as f64;
            if m + 2 * k < order {
                above =
                    coefficients[at + 2 * k + 1][pair] * share - above * ((k + 1) as f64 * share);
            }
            let (even, odd) = (coefficients[at + 2 * k][pair], above * (m + 2 * k + 1) as f64);
            *term = [even.re, even.im, odd.re, odd.im].map(|part| part * step.scale);
        }
        evaluate_column::<S, V, 4>(simd, (rings, column), &terms, parts.as_flattened_mut());
    }
    Ok(())
}
