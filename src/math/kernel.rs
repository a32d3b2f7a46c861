//! The spreading kernel exp(β·(sqrt(1 − t²) − 1)) of Barnett, Magland and af Klinteberg.

use std::f64::consts::PI;

use fearless_simd::f64x4;

use crate::infra::runtime::simd::{Simd, SimdBase, SimdFloat};

/// The kernel's width in cells. On a twice oversampled grid, it aliases at rounding level.
pub(crate) const WIDTH: usize = 16;
const BETA: f64 = 2.30 * WIDTH as f64;
/// Coefficients in the polynomial that stands for the kernel over one cell.
const TERMS: usize = 14;

/// The kernel at a distance in cells.
fn value(distance: f64) -> f64 {
    let t = distance / (WIDTH / 2) as f64;
    (-BETA * t * t / (1.0 + ((1.0 - t) * (1.0 + t)).sqrt())).exp()
}

/// The kernel's Fourier transform, at frequencies in radians per cell. It is so nearly band-limited
/// that the trapezoid rule on half cells is exact.
pub(crate) fn spectrum(frequencies: impl Iterator<Item = f64>) -> Vec<f64> {
    let samples: Vec<(f64, f64)> =
        (0..WIDTH).rev().map(|i| 0.5 * i as f64 + 0.25).map(|at| (at, value(at))).collect();
    frequencies
        .map(|frequency| samples.iter().map(|(at, value)| value * (frequency * at).cos()).sum())
        .collect()
}

/// Polynomials for the first half of the cells, by power and then by cell. The rest mirror them.
pub(crate) struct Kernel([[f64; WIDTH / 2]; TERMS]);

impl Kernel {
    pub fn new() -> Self {
        // The cosine of a multiple of the nodes' half step, reduced first to keep its digits.
        let cosine =
            |multiple: usize| (PI * (multiple % (4 * TERMS)) as f64 / (2 * TERMS) as f64).cos();
        let mut powers = [[0.0; WIDTH / 2]; TERMS];
        // The powers in T(k − 1) and T(k).
        let (mut previous, mut current) = ([0.0; TERMS], [0.0; TERMS]);
        (previous[1], current[0]) = (1.0, 1.0);
        for k in 0..TERMS {
            for cell in 0..WIDTH / 2 {
                let middle = cell as f64 - 0.5 * (WIDTH - 1) as f64;
                // Less the value at the middle, which leaves less for rounding to spoil.
                let sample = |p: usize| {
                    (value(middle - 0.5 * cosine(2 * p + 1)) - value(middle))
                        * cosine(k * (2 * p + 1))
                };
                let mean = (0..TERMS).map(sample).sum::<f64>() / TERMS as f64;
                let coefficient = if k == 0 { value(middle) + mean } else { 2.0 * mean };
                powers
                    .iter_mut()
                    .zip(current)
                    .for_each(|(power, share)| power[cell] += coefficient * share);
            }
            let next = std::array::from_fn(
                |j| if j == 0 { 0.0 } else { 2.0 * current[j - 1] } - previous[j],
            );
            (previous, current) = (current, next);
        }
        Self(powers)
    }

    /// The kernel on all its cells along each axis, for a point some `offsets` in half cells past their middle.
    /// The axes go in step, which hides the latency.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)]
    pub fn weights<S: Simd, const AXES: usize>(
        &self,
        simd: S,
        offsets: [f64; AXES],
    ) -> [[f64x4<S>; WIDTH / 4]; AXES] {
        let zero = f64x4::splat(simd, 0.0);
        // For each axis, the even and the odd powers' sums on each half of the first cells.
        let (mut sums, mut squares) = ([[zero; 4]; AXES], [zero; AXES]);
        for axis in 0..AXES {
            squares[axis] = f64x4::splat(simd, offsets[axis] * offsets[axis]);
        }
        for pair in (0..TERMS / 2).rev() {
            for part in 0..4 {
                let term =
                    f64x4::from_slice(simd, &self.0[2 * pair + part / 2][part % 2 * 4..][..4]);
                for axis in 0..AXES {
                    let is_first = pair == TERMS / 2 - 1;
                    sums[axis][part] =
                        if is_first { term } else { sums[axis][part].mul_add(squares[axis], term) };
                }
            }
        }
        let mut weights = [[zero; WIDTH / 4]; AXES];
        for axis in 0..AXES {
            let offset = f64x4::splat(simd, offsets[axis]);
            for half in 0..2 {
                let (even, odd) = (sums[axis][half], sums[axis][2 + half]);
                weights[axis][half] = odd.mul_add(offset, even);
                weights[axis][3 - half] = odd.mul_add(-offset, even).reverse();
            }
        }
        weights
    }
}
