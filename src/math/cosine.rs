//! Fourier and cosine transforms, over rustfft.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Table};

/// The first multiple of `step`, from `least` on, with no prime factor but the given ones.
pub(crate) fn fast_length(least: usize, step: usize, primes: &[usize]) -> usize {
    let is_fast = |length: usize| {
        let strip = |mut rest: usize, prime: &usize| {
            while rest.is_multiple_of(*prime) {
                rest /= prime;
            }
            rest
        };
        primes.iter().fold(length, strip) == 1
    };
    let mut length = least.max(1).next_multiple_of(step);
    while !is_fast(length) {
        length += step;
    }
    length
}

/// The unnormalised forward FFT of one length.
pub(crate) struct Fourier(Arc<dyn Fft<f64>>);

impl Fourier {
    /// Added to their length, it keeps lines of a power of two off each other's cache sets.
    pub const SKEW: usize = 4;

    pub fn new(length: usize) -> Result<Self> {
        // rustfft aborts if it cannot allocate.
        memory::check_available(64 * length)?;
        Ok(Self(FftPlanner::new().plan_fft_forward(length)))
    }

    pub fn scratch_length(&self) -> usize {
        self.0.get_inplace_scratch_len()
    }

    pub fn apply(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        self.0.process_with_scratch(values, &mut scratch[..self.scratch_length()]);
    }
}

/// exp(−iπk / (2·length)) / 2
pub(crate) fn twiddle(k: usize, length: usize) -> Complex64 {
    Complex64::from_polar(0.5, -PI / (2 * length) as f64 * k as f64)
}

#[inline(always)]
pub(crate) fn times_i(value: Complex64) -> Complex64 {
    Complex64::new(-value.im, value.re)
}

/// A cosine sum, from an FFT's values at k and −k.
#[inline(always)]
pub(crate) fn cosine_sum(twiddle: Complex64, plus: Complex64, minus: Complex64) -> Complex64 {
    (plus + minus) * twiddle.re + times_i(plus - minus) * twiddle.im
}

/// The matrix T_k(t_p) on Chebyshev nodes t_p = cos(π(p + ½)/length), and its transpose.
///
/// This is Makhoul's reordering. It works on complex values, so that one FFT serves two real vectors.
pub(crate) struct Cosine {
    fourier: Fourier,
    twiddles: Vec<Complex64>,
    pub nodes: Vec<f64>,
}

impl Table for Cosine {
    /// The length.
    type Key = usize;

    fn build(_: Context, length: usize) -> Result<Self> {
        Self::new(length)
    }

    fn bytes(&self) -> usize {
        64 * self.nodes.len()
    }
}

impl Cosine {
    /// A size, from `least` on, that is even and has a quick FFT.
    pub fn good_size(least: usize) -> usize {
        fast_length(least, 2, &[2, 3, 5, 7, 11, 13])
    }

    pub fn new(length: usize) -> Result<Self> {
        let (fourier, unit) = (Fourier::new(length)?, PI / (2 * length) as f64);
        Ok(Self {
            fourier,
            twiddles: (0..length).map(|k| twiddle(k, length)).collect(),
            // As a sine, a node near 0 keeps its relative precision.
            nodes: (0..length)
                .map(|p| (unit * (length as f64 - 1.0 - 2.0 * p as f64)).sin())
                .collect(),
        })
    }

    pub fn scratch_length(&self) -> usize {
        self.nodes.len() + self.fourier.scratch_length()
    }

    /// `sums[k]` = Σ `values[p]`·T_k(t_p), for as many k as `sums` holds.
    #[inline(always)]
    pub fn analyze(&self, values: &[Complex64], sums: &mut [Complex64], scratch: &mut [Complex64]) {
        let (line, scratch) = scratch.split_at_mut(self.nodes.len());
        let (rising, falling) = line.split_at_mut(values.len() / 2);
        for ((pair, even), odd) in
            values.as_chunks::<2>().0.iter().zip(rising).zip(falling.iter_mut().rev())
        {
            [*even, *odd] = *pair;
        }
        self.fourier.apply(line, scratch);
        sums[0] = line[0];
        let mirrored = line[1..].iter().zip(line.iter().rev());
        for ((sum, twiddle), (low, high)) in
            sums[1..].iter_mut().zip(&self.twiddles[1..]).zip(mirrored)
        {
            *sum = cosine_sum(*twiddle, *low, *high);
        }
    }

    /// Replaces coefficients c by the values Σ c[k]·T_k(t_p).
    #[inline(always)]
    pub fn synthesize(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let (line, scratch) = scratch.split_at_mut(self.nodes.len());
        line[0] = values[0];
        let mirrored = values[1..].iter().zip(values.iter().rev());
        for ((slot, twiddle), (low, high)) in
            line[1..].iter_mut().zip(&self.twiddles[1..]).zip(mirrored)
        {
            *slot = twiddle * (low + times_i(*high));
        }
        self.fourier.apply(line, scratch);
        let (rising, falling) = line.split_at(values.len() / 2);
        for ((pair, even), odd) in
            values.as_chunks_mut::<2>().0.iter_mut().zip(rising).zip(falling.iter().rev())
        {
            *pair = [*even, *odd];
        }
    }

    /// Replaces the integrals of T_k against some density by weights on the nodes that give the same.
    pub fn moments_to_weights(&self, values: &mut [Complex64], scratch: &mut [Complex64]) {
        let factor = 2.0 / values.len() as f64;
        values.iter_mut().for_each(|value| *value *= factor);
        values[0] *= 0.5;
        self.synthesize(values, scratch);
    }
}
