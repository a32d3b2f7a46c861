//! Any rotation of moments, as three turns about z with a quarter turn about y between each two.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::ball::basis::{degrees, row, shell};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::simd::{InstructionSet, MAX_LANES, Simd, Vector, vectorized};
use crate::infra::runtime::{Context, Table};
use crate::math::Wigner;
use crate::math::rotation::Rotation;

/// The terms that a quarter turn makes at a time.
const BLOCK: usize = 4;

pub(in crate::ball) struct Turner {
    pub order: usize,
    /// For each l, block of m′, and m: d(m′, m) of a quarter turn, twice over if m stands for −m too. Zeros
    /// fill up the blocks, and the m to an even number.
    quarters: Vec<Vec<[f64; BLOCK]>>,
    /// For each l and m, half of √((l − m)(l + m + 1)).
    ladder: Vec<f64>,
}

impl Table for Turner {
    /// The order.
    type Key = usize;

    fn build(_: Context, order: usize) -> Result<Self> {
        Self::new(order)
    }

    fn bytes(&self) -> usize {
        self.quarters.iter().map(|matrix| size_of_val(&**matrix)).sum()
    }
}

impl Turner {
    pub fn new(order: usize) -> Result<Self> {
        let (mut wigner, mut quarters) = (Wigner::new(order, [FRAC_1_SQRT_2; 2])?, Vec::new());
        let mut ladder = memory::with_capacity(shell(order).end)?;
        for l in 0..=order {
            let depth = (l + 1).next_multiple_of(2);
            let mut matrix = memory::filled((l / BLOCK + 1) * depth, [0.0; BLOCK])?;
            for m in 0..=l {
                for to in 0..=l {
                    matrix[to / BLOCK * depth + m][to % BLOCK] = wigner.row(to)[l - m] * weight(m);
                }
                ladder.push(0.5 * (((l - m) * (l + m + 1)) as f64).sqrt());
            }
            quarters.push(matrix);
            if l < order {
                wigner.advance();
            }
        }
        Ok(Self { order, quarters, ladder })
    }

    /// Turns moments of its order.
    pub fn turn(
        &self,
        set: InstructionSet,
        rotation: Rotation,
        values: &mut [Complex64],
    ) -> Result<()> {
        vectorized!(set, turn_all(self, rotation, values))
    }

    /// How one moment of a row changes, for each radian of a turn about x, y and z.
    #[inline]
    pub fn rates(&self, row: &[Complex64], m: usize) -> [Complex64; 3] {
        let ladder = &self.ladder[shell(row.len() - 1)];
        let down = row.get(m + 1).map_or(Complex64::ZERO, |above| above * ladder[m]);
        let up = if m == 0 { -down.conj() } else { row[m - 1] * ladder[m - 1] };
        let times_minus_i = |value: Complex64| Complex64::new(value.im, -value.re);
        [times_minus_i(up + down), down - up, times_minus_i(row[m] * m as f64)]
    }
}

/// Each m > 0 stands for −m too.
pub(super) fn weight(m: usize) -> f64 {
    if m == 0 { 1.0 } else { 2.0 }
}

#[inline(always)]
fn turn_all<S: Simd, V: Vector<S>>(
    simd: S,
    turner: &Turner,
    rotation: Rotation,
    values: &mut [Complex64],
) -> Result<()> {
    let mut turns = Turns::<V>::new(simd, turner, &[rotation])?;
    for (n, l) in degrees(turner.order).filter(|&(_, l)| l > 0) {
        let row = &mut values[row(n, l)];
        let turned = turns.of_row(simd, row);
        for (value, [re, im]) in row.iter_mut().zip(turned) {
            *value = Complex64::new(re[0], im[0]);
        }
        row[0].im = 0.0;
    }
    Ok(())
}

/// A rotation in each lane of a vector. Complex numbers are a real and an imaginary vector.
pub(super) struct Turns<'a, V> {
    turner: &'a Turner,
    /// For each m, the turns about z in their order.
    phases: Vec<[[V; 2]; 3]>,
    rows: [Vec<[V; 2]>; 2],
}

impl<'a, V: Copy> Turns<'a, V> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, turner: &'a Turner, rotations: &[Rotation]) -> Result<Self>
    where
        V: Vector<S>,
    {
        let zero = V::splat(simd, 0.0);
        let mut steps = [[[1.0; MAX_LANES], [0.0; MAX_LANES]]; 3];
        for (lane, rotation) in rotations.iter().enumerate() {
            // The quarter turns about z, which set up those about y, are exact.
            let [alpha, beta, gamma] = rotation.euler_phases();
            for (step, phase) in
                steps.iter_mut().zip([Complex64::I * gamma, -beta, Complex64::I * alpha])
            {
                (step[0][lane], step[1][lane]) = (phase.re, -phase.im);
            }
        }
        let mut phases = memory::filled(turner.order + 1, [[V::splat(simd, 1.0), zero]; 3])?;
        for m in 1..=turner.order {
            for (turn, [re, im]) in steps.iter().enumerate() {
                let step = [V::load(simd, re, 0), V::load(simd, im, 0)];
                phases[m][turn] = times(phases[m - 1][turn], step);
            }
        }
        let row = memory::filled(turner.order + BLOCK, [zero; 2])?;
        Ok(Self { turner, phases, rows: [memory::copied(&row)?, row] })
    }

    /// The terms of one n and l, turned.
    #[inline(always)]
    pub fn of_row<S: Simd>(&mut self, simd: S, row: &[Complex64]) -> &[[V; 2]]
    where
        V: Vector<S>,
    {
        let (l, [phased, tilted]) = (row.len() - 1, &mut self.rows);
        for ((term, value), phases) in phased.iter_mut().zip(row).zip(&self.phases) {
            *term = times([V::splat(simd, value.re), V::splat(simd, value.im)], phases[0]);
        }
        for turn in 1..3 {
            quarter_turn(simd, &self.turner.quarters[l], l, phased, tilted);
            for ((term, &value), phases) in phased.iter_mut().zip(&tilted[..=l]).zip(&self.phases) {
                *term = times(value, phases[turn]);
            }
        }
        &phased[..=l]
    }
}

#[inline(always)]
fn times<S: Simd, V: Vector<S>>([a, b]: [V; 2], [c, d]: [V; 2]) -> [V; 2] {
    [a.mul_sub(c, b * d), a.mul_add(d, b * c)]
}

/// About y. With −m folded in, real parts go to real parts where l + m + m′ is even, and imaginary ones to
/// imaginary ones where it is odd.
#[inline(always)]
#[allow(clippy::needless_range_loop)]
fn quarter_turn<S: Simd, V: Vector<S>>(
    simd: S,
    matrix: &[[f64; BLOCK]],
    l: usize,
    row: &[[V; 2]],
    out: &mut [[V; 2]],
) {
    let (blocks, parts) = (matrix.as_chunks::<2>().0.chunks_exact(l / 2 + 1), [l % 2, 1 - l % 2]);
    for (block, out) in blocks.zip(out.as_chunks_mut::<BLOCK>().0) {
        let mut sums = [[V::splat(simd, 0.0); BLOCK]; 2];
        for (entries, values) in block.iter().zip(row.as_chunks::<2>().0) {
            for m in 0..2 {
                for to in 0..BLOCK {
                    sums[m][to] = values[m][parts[(m + to) % 2]]
                        .mul_add(V::splat(simd, entries[m][to]), sums[m][to]);
                }
            }
        }
        for m in 0..2 {
            for to in 0..BLOCK {
                out[to][parts[(m + to) % 2]] = sums[m][to];
            }
        }
    }
}
