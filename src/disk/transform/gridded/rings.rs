//! The radial recurrence on the rings r = cos(π(p + ½)/(2·count)), from the rim inward.
//!
//! R(n, m) is exponentially small for r below m/n. So a block of rings joins the sums only from the
//! n at which it matters, and the first block that never matters ends that m.
//!
//! One recurrence serves an even m and the next, since with n = m + 2k
//!
//! (n + 1)·r·R(n, m) = (m + k + 1)·R(n + 1, m + 1) + k·R(n − 1, m + 1).
//!
//! Solved for m + 1, that carries rounding on for about n/m terms. So the lowest m each have their own.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::hint::black_box;
use std::ops::Range;

use num_complex::Complex64;

use super::columns::PAIRS;
use crate::disk::basis::recurrence::{BOOST_BITS, SHED_AT, Step, UNBOOST, Variable, steps};
use crate::disk::transform::radial::{Block, Recurrence, load_block};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{MAX_LANES, Simd, Vector};

const NEGLIGIBLE: f64 = 1e-19;
/// Vectors in a block.
const CHAINS: usize = 4;
/// The terms whose sums stay in the first-level cache while all the blocks add to them.
const RUN: usize = 96;

pub(super) struct Rings {
    pub radius: Vec<f64>,
    log2_radius: Vec<f64>,
    /// t, for each [`Variable`].
    variables: [Vec<f64>; 2],
}

/// Whether the pairs of a group of columns share their recurrences.
pub(super) fn shares_recurrences(order: usize, group: &Range<usize>) -> bool {
    10 * group.start > order
}

/// The moments of one n in a group of columns, counted from the group's first m.
pub(super) type Terms = [Complex64; PAIRS];

/// For an even m and the next, the real and the imaginary part of a number on each ring. Where they share
/// a recurrence, the odd m's goes with r·R(n, m) of the even one.
pub(super) struct PairValues([Parts; 2]);

type Parts = [Vec<f64>; 2];

impl PairValues {
    #[inline(always)]
    pub fn at(&self, ring: usize) -> [Complex64; 2] {
        let [even, odd] = &self.0;
        [Complex64::new(even[0][ring], even[1][ring]), Complex64::new(odd[0][ring], odd[1][ring])]
    }

    #[inline(always)]
    pub fn set(&mut self, ring: usize, values: [Complex64; 2]) {
        for ([real, imaginary], value) in self.0.iter_mut().zip(values) {
            (real[ring], imaginary[ring]) = (value.re, value.im);
        }
    }
}

impl Rings {
    pub fn new(count: usize) -> Self {
        let sine = |ring: usize| (FRAC_PI_2 * (ring as f64 + 0.5) / count as f64).sin();
        let radius: Vec<f64> = (0..count).rev().map(sine).collect();
        let from_rim: Vec<f64> = (0..count).map(|ring| -sine(ring).powi(2)).collect();
        let log2 = |(r, t): (&f64, &f64)| {
            if *r > FRAC_1_SQRT_2 { 0.5 * t.ln_1p() * std::f64::consts::LOG2_E } else { r.log2() }
        };
        let log2_radius = radius.iter().zip(&from_rim).map(log2).collect();
        Self { log2_radius, variables: [radius.iter().map(|r| r * r).collect(), from_rim], radius }
    }

    /// Zeros, which also fill up the last block.
    pub fn values(&self) -> Result<PairValues> {
        let zeros = || memory::filled(self.radius.len().next_multiple_of(CHAINS * MAX_LANES), 0.0);
        Ok(PairValues([[zeros()?, zeros()?], [zeros()?, zeros()?]]))
    }
}

/// A block of rings, whose recurrence has reached the term `k`.
struct Start<V> {
    ring: usize,
    k: usize,
    recurrence: Recurrence<V, CHAINS>,
}

/// The state of the recurrence's start, as m rises through a group.
struct Column<'a> {
    rings: &'a Rings,
    m: usize,
    order: usize,
    /// r^m on each ring.
    powers: Vec<f64>,
    steps: Vec<Step>,
}

impl<'a> Column<'a> {
    fn new(rings: &'a Rings, order: usize, m: usize) -> Result<Self> {
        let powers = rings.log2_radius.iter().map(|log| (m as f64 * log).exp2()).collect();
        Ok(Self { rings, m, order, powers, steps: memory::with_capacity((order - m) / 2 + 1)? })
    }

    #[inline(always)]
    fn move_to(&mut self, m: usize) {
        for _ in self.m..m {
            self.powers
                .iter_mut()
                .zip(&self.rings.radius)
                .for_each(|(power, radius)| *power *= radius);
        }
        self.m = m;
        self.steps.clear();
        self.steps.extend(steps(m, self.order));
    }

    /// The blocks that matter, each run up to the first term that does.
    #[inline(always)]
    fn starts<S: Simd, V: Vector<S>>(&self, simd: S) -> Result<Vec<Start<V>>> {
        let mut starts = memory::with_capacity(self.rings.radius.len().div_ceil(CHAINS * V::LEN))?;
        for ring in (0..self.rings.radius.len()).step_by(CHAINS * V::LEN) {
            let Some((recurrence, k)) = self.warm_up::<S, V>(simd, ring) else { break };
            starts.push(Start { ring, k, recurrence });
        }
        Ok(starts)
    }

    #[inline(always)]
    fn warm_up<S: Simd, V: Vector<S>>(
        &self,
        simd: S,
        start: usize,
    ) -> Option<(Recurrence<V, CHAINS>, usize)> {
        let rings = self.rings;
        let variable = if rings.radius[start] > FRAC_1_SQRT_2 {
            Variable::FromRim
        } else {
            Variable::FromCenter
        };
        // The block's first ring is its outermost, and its largest for as long as it is negligible.
        // The others are close enough to share its boosts.
        let mut boosts = (-(self.m as f64) * rings.log2_radius[start] / BOOST_BITS) as u32;
        let mut first: Block<V, CHAINS> = load_block(simd, &self.powers, start);
        if boosts > 0 {
            for (ring, log) in rings.log2_radius[start..].iter().take(CHAINS * V::LEN).enumerate() {
                first[ring / V::LEN][ring % V::LEN] =
                    (self.m as f64 * log + BOOST_BITS * f64::from(boosts)).exp2();
            }
        }
        let mut recurrence = Recurrence::start(
            simd,
            variable,
            load_block(simd, &rings.variables[variable as usize], start),
            first,
        );
        for (k, step) in self.steps.iter().enumerate() {
            let size = recurrence.current[0][0].abs();
            if boosts == 0 && size > NEGLIGIBLE {
                return Some((recurrence, k));
            }
            if size > SHED_AT {
                for chain in 0..CHAINS {
                    recurrence.previous[chain] *= UNBOOST;
                    recurrence.current[chain] *= UNBOOST;
                }
                boosts -= 1;
            }
            recurrence.advance(simd, step);
        }
        None
    }
}

/// Hands on each k with Σ weight·R(m + 2k, m) over the rings, for each of some sets of weights.
#[inline(always)]
fn sum_column<S: Simd, V: Vector<S>, const SETS: usize>(
    simd: S,
    column: &Column,
    weights: [&Parts; SETS],
    mut take: impl FnMut(usize, [Complex64; SETS]),
) -> Result<()> {
    let (zero, mut starts) = (V::splat(simd, 0.0), column.starts::<S, V>(simd)?);
    let mut lanes = memory::filled(RUN.min(column.steps.len()), [[zero; 2]; SETS])?;
    for (first, steps) in (0..).step_by(RUN).zip(column.steps.chunks(RUN)) {
        for Start { ring, k, recurrence } in &mut starts {
            let skipped = k.saturating_sub(first);
            if skipped >= steps.len() {
                continue;
            }
            let mut block = [[[zero; CHAINS]; 2]; SETS];
            for (block, [real, imaginary]) in block.iter_mut().zip(weights) {
                *block = [load_block(simd, real, *ring), load_block(simd, imaginary, *ring)];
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
    group: Range<usize>,
    weights: &[PairValues],
    found: &mut [Terms],
) -> Result<()> {
    let (mut column, is_shared) =
        (Column::new(rings, order, group.start)?, shares_recurrences(order, &group));
    for (at, m) in group.enumerate().step_by(1 + usize::from(is_shared)) {
        let (pair, weights) = (at / 2, &weights[at / 2 * CHANNELS..]);
        let place = |channel: usize, k: usize| channel * (order + 2) + at + 2 * k;
        column.move_to(m);
        if !is_shared {
            let weights = std::array::from_fn(|channel| &weights[channel].0[at % 2]);
            sum_column::<S, V, CHANNELS>(
                simd,
                &column,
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
            &column,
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
    column: &Column,
    terms: &[[f64; PARTS]],
    parts: &mut [Vec<f64>],
) -> Result<()> {
    for Start { ring, k, recurrence } in column.starts::<S, V>(simd)? {
        // The totals of a whole block would not fit the registers.
        for (half, recurrence) in recurrence.halves().into_iter().enumerate() {
            let totals = recurrence.combine(simd, &column.steps[k..], &terms[k..]);
            for (part, [outer, inner]) in parts.iter_mut().zip(totals) {
                outer.store(part, ring + 2 * half * V::LEN);
                inner.store(part, ring + (2 * half + 1) * V::LEN);
            }
        }
    }
    Ok(())
}

/// The transpose: Σ c(n, m)·R(n, m) over n on each ring, for each m of a group.
#[inline(always)]
pub(super) fn evaluate_rings<S: Simd, V: Vector<S>>(
    simd: S,
    rings: &Rings,
    order: usize,
    group: Range<usize>,
    coefficients: &[Terms],
    values: &mut [PairValues],
) -> Result<()> {
    let (mut column, is_shared) =
        (Column::new(rings, order, group.start)?, shares_recurrences(order, &group));
    let mut terms = memory::filled(column.steps.capacity(), [0.0; 4])?;
    values
        .iter_mut()
        .flat_map(|values| values.0.as_flattened_mut())
        .for_each(|part| part.fill(0.0));
    for (at, m) in group.enumerate().step_by(1 + usize::from(is_shared)) {
        let (pair, PairValues(parts)) = (at / 2, &mut values[at / 2]);
        column.move_to(m);
        if !is_shared {
            let terms = terms.as_flattened_mut().as_chunks_mut().0;
            for (k, (term, step)) in terms.iter_mut().zip(&column.steps).enumerate() {
                let value = coefficients[at + 2 * k][pair] * step.scale;
                *term = [value.re, value.im];
            }
            evaluate_column::<S, V, 2>(simd, &column, terms, &mut parts[at % 2])?;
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
        evaluate_column::<S, V, 4>(simd, &column, &terms, parts.as_flattened_mut())?;
    }
    Ok(())
}
