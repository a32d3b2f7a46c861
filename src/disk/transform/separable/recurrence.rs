//! Polynomials of alternating parity, p(j + 1) = p(j − 1) + c(j)·x·p(j), at a few vectors of x.
//!
//! The odd ones are kept divided by x, so that two terms take three operations.

#![allow(clippy::needless_range_loop, reason = "the tests' profile does not inline `zip`")]

use std::hint::black_box;
use std::ops::Range;

use crate::infra::runtime::simd::{Simd, Vector};

/// The c(j) of an even j and of the next.
pub(super) type Step = [f64; 2];

/// Vectors that run together, to hide the latency: as many as leave room in sixteen registers.
pub(super) const ADDING: usize = 4;
const COMBINING: usize = 3;

/// What must follow a list of x, for its last block to be whole.
pub(super) const fn padding(lanes: usize) -> usize {
    ADDING * lanes
}

#[derive(Clone, Copy)]
pub(super) struct Recurrence<V, const N: usize> {
    squares: [V; N],
    even: [V; N],
    odd: [V; N],
}

impl<V: Copy, const N: usize> Recurrence<V, N> {
    /// From x² and p(0).
    #[inline(always)]
    pub fn start<S: Simd>(simd: S, squares: [V; N], first: [V; N]) -> Self
    where
        V: Vector<S>,
    {
        Self { squares, even: first, odd: [V::splat(simd, 0.0); N] }
    }

    #[inline(always)]
    fn advance_odd<S: Simd>(&mut self, simd: S, step: &Step)
    where
        V: Vector<S>,
    {
        for chain in 0..N {
            self.odd[chain] = self.even[chain].mul_add(V::splat(simd, step[0]), self.odd[chain]);
        }
    }

    #[inline(always)]
    fn advance_even<S: Simd>(&mut self, simd: S, step: &Step)
    where
        V: Vector<S>,
    {
        for chain in 0..N {
            let factor = self.squares[chain] * V::splat(simd, step[1]);
            self.even[chain] = self.odd[chain].mul_add(factor, self.even[chain]);
        }
    }

    /// Adds weight·p(j) to a vector of `sums` for each step and each slot. The first half of the slots
    /// take the even j, and the others the odd, whose weights must hold the x.
    #[inline(always)]
    pub fn accumulate<S: Simd, const SLOTS: usize>(
        mut self,
        simd: S,
        steps: &[Step],
        weights: &[[V; N]; SLOTS],
        sums: &mut [f64],
    ) where
        V: Vector<S>,
    {
        // The weights stay in memory, or they would crowd the rest out of sixteen registers.
        let weights = black_box(weights);
        for (step, sums) in steps.iter().zip(sums.chunks_exact_mut(SLOTS * V::LEN)) {
            self.advance_odd(simd, step);
            for slot in 0..SLOTS {
                let values = if 2 * slot < SLOTS { self.even } else { self.odd };
                let mut sum = V::load(simd, sums, slot * V::LEN);
                for chain in 0..N {
                    sum = values[chain].mul_add(weights[slot][chain], sum);
                }
                sum.store(sums, slot * V::LEN);
            }
            self.advance_even(simd, step);
        }
    }

    /// The transpose: each slot's Σ term·p(j), in which the odd j still lack their x.
    #[inline(always)]
    pub fn combine<S: Simd, const SLOTS: usize>(
        mut self,
        simd: S,
        steps: &[Step],
        terms: impl Iterator<Item = [V; SLOTS]>,
    ) -> [[V; N]; SLOTS]
    where
        V: Vector<S>,
    {
        let mut totals = [[V::splat(simd, 0.0); N]; SLOTS];
        for (step, terms) in steps.iter().zip(terms) {
            self.advance_odd(simd, step);
            for slot in 0..SLOTS {
                // As early as can be, since the next step waits for it.
                if 2 * slot == SLOTS {
                    self.advance_even(simd, step);
                }
                let values = if 2 * slot < SLOTS { self.even } else { self.odd };
                for chain in 0..N {
                    totals[slot][chain] = values[chain].mul_add(terms[slot], totals[slot][chain]);
                }
            }
        }
        totals
    }
}

/// One family of polynomials at a list of x, of which some `vectors` matter. Its padding follows them.
pub(super) struct Family<'a> {
    pub steps: &'a [Step],
    pub x: &'a [f64],
    /// p(0) at each, and 0 in the padding.
    pub first: &'a [f64],
    pub vectors: Range<usize>,
}

impl Family<'_> {
    #[inline(always)]
    fn block<S: Simd, V: Vector<S>, const N: usize>(
        &self,
        simd: S,
        vector: usize,
    ) -> ([V; N], Recurrence<V, N>) {
        let [mut x, mut squares, mut first] = [[V::splat(simd, 0.0); N]; 3];
        for chain in 0..N {
            x[chain] = V::load(simd, self.x, (vector + chain) * V::LEN);
            first[chain] = V::load(simd, self.first, (vector + chain) * V::LEN);
            squares[chain] = x[chain] * x[chain];
        }
        (x, Recurrence::start(simd, squares, first))
    }

    /// Sets each step's two `terms` to Σ weight·p(j), given each vector's weights for even and odd j.
    /// `lanes` has room for two vectors a step. It holds zeros, before and after.
    #[inline(always)]
    pub fn project<S: Simd, V: Vector<S>>(
        &self,
        simd: S,
        weights_of: impl Fn(usize) -> [V; 2],
        lanes: &mut [f64],
        terms: &mut [f64],
    ) {
        let zero = V::splat(simd, 0.0);
        for vector in self.vectors.clone().step_by(ADDING) {
            let (x, recurrence) = self.block::<S, V, ADDING>(simd, vector);
            let mut weights = [[zero; ADDING]; 2];
            for chain in 0..ADDING {
                if vector + chain < self.vectors.end {
                    let [even, odd] = weights_of(vector + chain);
                    (weights[0][chain], weights[1][chain]) = (even, odd * x[chain]);
                }
            }
            recurrence.accumulate(simd, self.steps, &weights, lanes);
        }
        for (term, lanes) in
            terms[..2 * self.steps.len()].iter_mut().zip(lanes.chunks_exact_mut(V::LEN))
        {
            *term = V::load(simd, lanes, 0).reduce_sum();
            zero.store(lanes, 0);
        }
    }

    /// The transpose: hands on each vector's Σ term·p(j), over the even j and over the odd.
    #[inline(always)]
    pub fn expand<S: Simd, V: Vector<S>>(
        &self,
        simd: S,
        terms: &[f64],
        mut take: impl FnMut(usize, [V; 2]),
    ) {
        for vector in self.vectors.clone().step_by(COMBINING) {
            let (x, recurrence) = self.block::<S, V, COMBINING>(simd, vector);
            let terms = terms.as_chunks().0.iter().map(
                #[inline(always)]
                |&[even, odd]| [V::splat(simd, even), V::splat(simd, odd)],
            );
            let [even, odd] = recurrence.combine(simd, self.steps, terms);
            for chain in 0..COMBINING {
                if vector + chain < self.vectors.end {
                    take(vector + chain, [even[chain], odd[chain] * x[chain]]);
                }
            }
        }
    }
}
