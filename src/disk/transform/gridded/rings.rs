//! The radial recurrence on the rings r = cos(π(p + ½)/(2·count)), from the rim inward.
//!
//! R(n, m) is exponentially small for r below m/n. So a block of rings joins the sums only from the
//! n at which it matters, and the first block that never matters ends that m.
//!
//! One recurrence serves an even m and the next, since with n = m + 2k
//!
//! (n + 1)·r·R(n, m) = (m + k + 1)·R(n + 1, m + 1) + k·R(n − 1, m + 1).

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

/// The moments of one n in a group of columns, counted from the group's first m.
pub(super) type Terms = [Complex64; PAIRS];

/// For an even m and the next, the real and the imaginary part of a number on each ring. The odd m's
/// goes with r·R(n, m) of the even one.
pub(super) struct PairValues([[Vec<f64>; 2]; 2]);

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

    /// Lists the blocks that matter, each run up to the first term that does.
    #[inline(always)]
    fn find_starts<S: Simd, V: Vector<S>>(&self, simd: S, starts: &mut Vec<Start<V>>) {
        starts.clear();
        for ring in (0..self.rings.radius.len()).step_by(CHAINS * V::LEN) {
            let Some((recurrence, k)) = self.warm_up::<S, V>(simd, ring) else { break };
            starts.push(Start { ring, k, recurrence });
        }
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

/// Σ weight·R(n, m) over the rings, for each m of a group. There are two `SETS` of weights for each channel.
#[inline(always)]
pub(super) fn sum_rings<S: Simd, V: Vector<S>, const SETS: usize>(
    simd: S,
    rings: &Rings,
    order: usize,
    group: Range<usize>,
    weights: &[PairValues],
    found: &mut [Terms],
) -> Result<()> {
    let (zero, mut column) = (V::splat(simd, 0.0), Column::new(rings, order, group.start)?);
    let mut lanes = memory::filled(RUN.min(column.steps.capacity()), [[zero; 2]; SETS])?;
    let mut starts = memory::with_capacity(rings.radius.len().div_ceil(V::LEN))?;
    for (pair, (m, weights)) in group.step_by(2).zip(weights.chunks(SETS / 2)).enumerate() {
        column.move_to(m);
        column.find_starts(simd, &mut starts);
        let mut below = [Complex64::ZERO; SETS];
        for (first, steps) in (0..).step_by(RUN).zip(column.steps.chunks(RUN)) {
            for Start { ring, k, recurrence } in &mut starts {
                let skipped = k.saturating_sub(first);
                if skipped >= steps.len() {
                    continue;
                }
                let mut block = [[[zero; CHAINS]; 2]; SETS];
                for (set, block) in block.iter_mut().enumerate() {
                    let [real, imaginary] = &weights[set / 2].0[set % 2];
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
                let sums = std::mem::replace(lanes, [[zero; 2]; SETS]);
                let sum = |set: usize| {
                    Complex64::new(sums[set][0].reduce_sum(), sums[set][1].reduce_sum())
                };
                let share = 1.0 / (m + k + 1) as f64;
                let (own, lower) = (step.scale * (m + 2 * k + 1) as f64 * share, k as f64 * share);
                for (channel, below) in below[..SETS / 2].iter_mut().enumerate() {
                    let at = channel * (order + 2) + 2 * (pair + k);
                    *below = sum(2 * channel + 1) * own - *below * lower;
                    (found[at][pair], found[at + 1][pair]) =
                        (sum(2 * channel) * step.scale, *below);
                }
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
    let mut column = Column::new(rings, order, group.start)?;
    let mut terms = memory::filled(column.steps.capacity(), [0.0; 4])?;
    let mut starts = memory::with_capacity(rings.radius.len().div_ceil(V::LEN))?;
    values
        .iter_mut()
        .flat_map(|values| values.0.as_flattened_mut())
        .for_each(|part| part.fill(0.0));
    for (pair, (m, PairValues(parts))) in group.step_by(2).zip(values).enumerate() {
        column.move_to(m);
        let mut above = Complex64::ZERO;
        for (k, (term, step)) in terms.iter_mut().zip(&column.steps).enumerate().rev() {
            let (at, share) = (2 * (pair + k), 1.0 / (m + k + 1) as f64);
            if m + 2 * k < order {
                above = coefficients[at + 1][pair] * share - above * ((k + 1) as f64 * share);
            }
            let (even, odd) = (coefficients[at][pair], above * (m + 2 * k + 1) as f64);
            *term = [even.re, even.im, odd.re, odd.im].map(|part| part * step.scale);
        }
        column.find_starts::<S, V>(simd, &mut starts);
        for &Start { ring, k, recurrence } in &starts {
            // The totals of a whole block would not fit the registers.
            for (half, recurrence) in recurrence.halves().into_iter().enumerate() {
                let totals = recurrence.combine(simd, &column.steps[k..], &terms[k..]);
                for (part, [outer, inner]) in parts.as_flattened_mut().iter_mut().zip(totals) {
                    outer.store(part, ring + 2 * half * V::LEN);
                    inner.store(part, ring + (2 * half + 1) * V::LEN);
                }
            }
        }
    }
    Ok(())
}
