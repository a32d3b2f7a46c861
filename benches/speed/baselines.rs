//! What the library is measured against: the classical sum, and the machine's arithmetic peak.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use zernex::{Complex64, moment_count};

const UNROLL: usize = 4;

/// Σ weight·R·exp(−imθ) over points (x, y, weight), by the paper's recurrence, vectorised across
/// points. Their number is a multiple of 32.
pub fn pixel_sum(points: &[[f64; 3]], order: usize) -> Vec<Complex64> {
    dispatch!(Level::new(), simd => sum(simd, points, order))
}

#[inline(always)]
fn sum<S: Simd>(simd: S, points: &[[f64; 3]], order: usize) -> Vec<Complex64> {
    let zero = S::f64s::splat(simd, 0.0);
    let mut sums = vec![[zero; 2]; moment_count(order)];
    let (mut radial, mut waves) =
        (vec![[zero; UNROLL]; order + 2], vec![[[zero; UNROLL]; 2]; order + 1]);
    for block in points.chunks_exact(UNROLL * S::f64s::LEN) {
        let mut radius = [zero; UNROLL];
        radial.fill([zero; UNROLL]);
        let mut turn = [[zero; UNROLL]; 2];
        for (u, points) in block.chunks_exact(S::f64s::LEN).enumerate() {
            let (mut x, mut y) = (zero, zero);
            for (lane, point) in points.iter().enumerate() {
                [x[lane], y[lane], waves[0][0][u][lane]] = *point;
            }
            radius[u] = (x * x + y * y).sqrt();
            (turn[0][u], turn[1][u], radial[0][u]) = (x / radius[u], -y / radius[u], zero + 1.0);
            sums[0][0] += waves[0][0][u];
        }
        for m in 1..order + 1 {
            let [re, im] = waves[m - 1];
            for u in 0..UNROLL {
                waves[m][0][u] = re[u].mul_sub(turn[0][u], im[u] * turn[1][u]);
                waves[m][1][u] = re[u].mul_add(turn[1][u], im[u] * turn[0][u]);
            }
        }
        let mut slots = sums[1..].iter_mut();
        for n in 1..order + 1 {
            // Each m's upper neighbour is the next one's lower neighbour.
            let mut lower = radial[1 - n % 2];
            for ((pair, wave), slot) in radial[n % 2..n + 2]
                .chunks_exact_mut(2)
                .zip(waves[n % 2..].iter().step_by(2))
                .zip(&mut slots)
            {
                let ([mut re, mut im], upper) = (*slot, pair[1]);
                for u in 0..UNROLL {
                    let value = radius[u].mul_sub(lower[u] + upper[u], pair[0][u]);
                    (pair[0][u], re, im) =
                        (value, value.mul_add(wave[0][u], re), value.mul_add(wave[1][u], im));
                }
                (*slot, lower) = ([re, im], upper);
            }
        }
    }
    sums.iter().map(|[re, im]| Complex64::new(re.reduce_sum(), im.reduce_sum())).collect()
}

/// Does this many independent multiply-adds, all in registers.
pub fn multiply_adds(count: usize) -> f64 {
    dispatch!(Level::new(), simd => spin(simd, count))
}

#[inline(always)]
fn spin<S: Simd>(simd: S, count: usize) -> f64 {
    const CHAINS: usize = 12;
    let (factor, mut chains) =
        (S::f64s::splat(simd, black_box(0.5)), black_box([S::f64s::splat(simd, 2.0); CHAINS]));
    for _ in 0..count / (CHAINS * S::f64s::LEN) {
        for chain in &mut chains {
            *chain = chain.mul_add(factor, factor);
        }
    }
    black_box(chains)[0][0]
}
