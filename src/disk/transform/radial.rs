//! The innermost loop of the direct and gridded transforms: the radial recurrence on a block of radii.

#![allow(clippy::needless_range_loop, reason = "the tests' profile does not inline `zip`")]

use crate::disk::basis::recurrence::{Step, Variable};
use crate::infra::runtime::simd::{Simd, Vector};

/// Vectors in a block: enough independent chains to hide a multiply-add's latency.
pub(super) const CHAINS: usize = 3;

pub(super) type Block<V, const N: usize = CHAINS> = [V; N];

#[inline(always)]
pub(super) fn load_block<S: Simd, V: Vector<S>, const N: usize>(
    simd: S,
    values: &[f64],
    start: usize,
) -> Block<V, N> {
    let mut block = [V::splat(simd, 0.0); N];
    for (chain, vector) in block.iter_mut().enumerate() {
        *vector = V::load_padded(simd, values, start + chain * V::LEN);
    }
    block
}

/// P(k − 1) and P(k) at a block of radii.
#[derive(Clone, Copy)]
pub(super) struct Recurrence<V, const N: usize = CHAINS> {
    pub variable: Variable,
    pub t: Block<V, N>,
    pub previous: Block<V, N>,
    pub current: Block<V, N>,
}

impl<V, const N: usize> Recurrence<V, N> {
    #[inline(always)]
    pub fn start<S: Simd>(simd: S, variable: Variable, t: Block<V, N>, first: Block<V, N>) -> Self
    where
        V: Vector<S>,
    {
        Self { variable, t, previous: [V::splat(simd, 0.0); N], current: first }
    }

    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, step: &Step)
    where
        V: Vector<S>,
    {
        let (slope, offset) =
            (V::splat(simd, step.slope), V::splat(simd, step.offset[self.variable as usize]));
        for chain in 0..N {
            let next = self.t[chain]
                .mul_add(slope, offset)
                .mul_sub(self.current[chain], self.previous[chain]);
            (self.previous[chain], self.current[chain]) = (self.current[chain], next);
        }
    }

    /// Adds weight·P(k) to `sums[k]`, for each channel's real and imaginary weights.
    #[inline(always)]
    pub fn accumulate<S: Simd, const CHANNELS: usize>(
        mut self,
        simd: S,
        steps: &[Step],
        weights: &[[Block<V, N>; 2]; CHANNELS],
        sums: &mut [[[V; 2]; CHANNELS]],
    ) where
        V: Vector<S>,
    {
        let Some((last, sums)) = sums.split_last_mut() else { return };
        for (sums, step) in sums.iter_mut().zip(steps) {
            self.add_to(weights, sums);
            self.advance(simd, step);
        }
        self.add_to(weights, last);
    }

    /// The same for all of `steps`, after which it can go on.
    #[inline(always)]
    pub fn accumulate_all<S: Simd, const CHANNELS: usize>(
        mut self,
        simd: S,
        steps: &[Step],
        weights: &[[Block<V, N>; 2]; CHANNELS],
        sums: &mut [[[V; 2]; CHANNELS]],
    ) -> Self
    where
        V: Vector<S>,
    {
        // Two terms at a time share each weight's load, and leave P(k − 1) and P(k) in their registers.
        let count = sums.len().min(steps.len());
        let ((pairs, last), steps) = (sums[..count].as_chunks_mut::<2>(), &steps[..count]);
        for ([first, second], steps) in pairs.iter_mut().zip(steps.as_chunks::<2>().0) {
            self.advance(simd, &steps[0]);
            let (first, second, weights) =
                (first.as_flattened_mut(), second.as_flattened_mut(), weights.as_flattened());
            for part in 0..2 * CHANNELS {
                let mut totals = [first[part], second[part]];
                for chain in 0..N {
                    let weight = weights[part][chain];
                    totals = [
                        weight.mul_add(self.previous[chain], totals[0]),
                        weight.mul_add(self.current[chain], totals[1]),
                    ];
                }
                [first[part], second[part]] = totals;
            }
            self.advance(simd, &steps[1]);
        }
        if let [sums] = last {
            self.add_to(weights, sums);
            self.advance(simd, &steps[count - 1]);
        }
        self
    }

    #[inline(always)]
    fn add_to<S: Simd, const CHANNELS: usize>(
        &self,
        weights: &[[Block<V, N>; 2]; CHANNELS],
        sums: &mut [[V; 2]; CHANNELS],
    ) where
        V: Vector<S>,
    {
        let (sums, weights) = (sums.as_flattened_mut(), weights.as_flattened());
        for part in 0..2 * CHANNELS {
            let mut total = sums[part];
            for chain in 0..N {
                total = weights[part][chain].mul_add(self.current[chain], total);
            }
            sums[part] = total;
        }
    }

    /// Each part of Σ `terms[k]`·P(k).
    #[inline(always)]
    pub fn combine<S: Simd, const PARTS: usize>(
        mut self,
        simd: S,
        steps: &[Step],
        terms: &[[f64; PARTS]],
    ) -> [Block<V, N>; PARTS]
    where
        V: Vector<S>,
    {
        let mut totals = [[V::splat(simd, 0.0); N]; PARTS];
        for (term, step) in terms.iter().zip(steps) {
            // The step comes first, since all that follows waits for it.
            self.advance(simd, step);
            for part in 0..PARTS {
                for chain in 0..N {
                    totals[part][chain] = self.previous[chain]
                        .mul_add(V::splat(simd, term[part]), totals[part][chain]);
                }
            }
        }
        totals
    }
}

impl<V: Copy> Recurrence<V, 4> {
    #[inline(always)]
    pub fn halves(self) -> [Recurrence<V, 2>; 2] {
        let Self { variable, t, previous, current } = self;
        let half = |at: usize| Recurrence {
            variable,
            t: [t[at], t[at + 1]],
            previous: [previous[at], previous[at + 1]],
            current: [current[at], current[at + 1]],
        };
        [half(0), half(2)]
    }
}
