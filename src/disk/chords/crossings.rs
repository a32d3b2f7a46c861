//! The rim of a small disk, by the jumps in f where the grid's lines cross it.
//!
//! ∮ f·exp(−imθ)·dθ is Σ jump·exp(−imθ)/(im), so the crossings need no order. A corner of the grid is inside if
//! its vertical chord passes it. With that one test for the lines of both axes, the jumps close around the rim.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

use num_complex::Complex64;

use super::small::STRIDE;
use super::strip::{Chords, fill_waves, half_chord};
use super::sweep::STRIP;
use crate::infra::runtime::simd::{Select, Simd, Vector};
use crate::math::angle::first_quadrant_angle;

/// The lines of one axis that cross a disk. Line i lies between cells i and i + 1.
pub(super) struct Lines {
    pub chords: Chords,
    pub count: usize,
    /// The pixel of cell 0.
    first: isize,
}

impl Lines {
    /// Lines that do not exist lie beyond the disk.
    pub fn beyond(radius: f64) -> Self {
        let chords = Chords { offsets: [2.0 * radius; STRIDE], halves: [0.0; STRIDE], radius };
        Self { chords, count: 0, first: 0 }
    }

    #[inline(always)]
    pub fn place(&mut self, center: f64) {
        let Chords { offsets, halves, radius } = &mut self.chords;
        let (first, radius) = ((center - *radius).floor(), *radius);
        self.count = (((center + radius).ceil() - first - 1.0) as usize).min(STRIP);
        self.first = first as isize;
        for (line, (offset, half)) in offsets[..self.count].iter_mut().zip(halves).enumerate() {
            *offset = first + f64::from(line as i32 + 1) - center;
            *half = half_chord(radius, *offset);
        }
    }

    /// The first cell that is one of `length` pixels, and those pixels.
    pub fn within(&self, length: usize) -> (usize, Range<usize>) {
        let pixel = |cell: usize| cell.saturating_add_signed(self.first).min(length);
        ((-self.first).max(0) as usize, pixel(0)..pixel(self.count + 1))
    }

    /// A cell's ends. The outer cells reach past the rim.
    #[inline(always)]
    pub fn sides(&self, cell: usize) -> [f64; 2] {
        let Chords { offsets, radius, .. } = &self.chords;
        [cell.checked_sub(1).map_or(-2.0 * radius, |line| offsets[line]), offsets[cell]]
    }

    /// The first line that `is_past`, which is next to `offset`.
    #[inline(always)]
    fn first_past(&self, offset: f64, is_past: impl Fn(usize) -> bool) -> usize {
        let mut line =
            (((offset - self.chords.offsets[0] + 1.0) as i32).max(0) as usize).min(self.count);
        while line < self.count && !is_past(line) {
            line += 1;
        }
        while line > 0 && is_past(line - 1) {
            line -= 1;
        }
        line
    }

    /// The cells in which a chord ends.
    #[inline(always)]
    pub fn cells_at(&self, half: f64) -> [usize; 2] {
        let offsets = &self.chords.offsets;
        [
            self.first_past(-half, |line| offsets[line] > -half),
            self.first_past(half, |line| offsets[line] >= half),
        ]
    }

    /// The cells in which a line of the other axis crosses the rim, by the chords of this one.
    #[inline(always)]
    fn cells_crossed(&self, level: f64, half: f64) -> [usize; 2] {
        let (Chords { offsets, halves, .. }, level) = (&self.chords, level.abs());
        [
            self.first_past(-half, |line| (offsets[line] > 0.0) | (halves[line] > level)),
            self.first_past(half, |line| (offsets[line] > 0.0) & (halves[line] <= level)),
        ]
    }
}

/// Sets `on_rim[k − 1]` to ∮ f·exp(−ikθ)·dy, and leaves the vertical chords' waves in `waves`. Returns the jumps' squared norm.
#[inline(always)]
pub(super) fn sum_rim<S: Simd, V: Vector<S>>(
    simd: S,
    [across, down]: &[Lines; 2],
    pixels: &[f64],
    waves: &mut [f64],
    on_rim: &mut [Complex64],
) -> f64 {
    let pixel = |column: usize, row: usize| pixels[row * STRIDE + column];
    // For each axis: the jumps at the angles a and −a from its positive end.
    let mut jumps = [[[0.0; STRIDE]; 2]; 2];
    for (line, &half) in
        across.chords.halves[..across.count].iter().enumerate().filter(|(_, half)| **half > 0.0)
    {
        let [low, high] = down.cells_at(half);
        jumps[0][0][line] = pixel(line, high) - pixel(line + 1, high);
        jumps[0][1][line] = pixel(line + 1, low) - pixel(line, low);
    }
    // From θ = π on, angles count from −π.
    let (mut wrapped, middle_row) = (0.0, down.cells_at(f64::MIN_POSITIVE)[0]);
    for (line, &half) in
        down.chords.halves[..down.count].iter().enumerate().filter(|(_, half)| **half > 0.0)
    {
        let [left, right] = across.cells_crossed(down.chords.offsets[line], half);
        jumps[1][0][line] = pixel(left, line) - pixel(left, line + 1);
        jumps[1][1][line] = pixel(right, line + 1) - pixel(right, line);
        wrapped += if line < middle_row { jumps[1][0][line] } else { 0.0 };
    }
    let after_half_turn = pixel(across.cells_crossed(0.0, across.chords.radius)[0], middle_row);

    let (mut series, mut squares) = (vec![Complex64::ZERO; on_rim.len() + 2], V::splat(simd, 0.0));
    series[0].re = TAU * (after_half_turn + wrapped);
    for (lines, [ahead, behind], turn) in
        [(down, &jumps[1], -Complex64::I), (across, &jumps[0], Complex64::ONE)]
    {
        let length = lines.count.next_multiple_of(V::LEN).max(V::LEN);
        let waves = &mut waves[..2 * series.len() * length];
        fill_waves::<S, V>(simd, &lines.chords, length, waves);
        let (mut angles, mut phase) = (V::splat(simd, 0.0), Complex64::ONE);
        for line in (0..length).step_by(V::LEN) {
            let (ahead, behind) = (V::load(simd, ahead, line), V::load(simd, behind, line));
            let (cos, sin) =
                (V::load(simd, waves, 2 * length + line), V::load(simd, waves, 3 * length + line));
            let (whole, rest) = first_quadrant_angle(simd, cos.abs(), sin, FRAC_PI_2);
            let angle = cos.simd_lt(V::splat(simd, 0.0)).select(-(whole + rest) + PI, whole + rest);
            angles += (ahead - behind).mul_add(angle, (ahead + behind) * (-turn.im * FRAC_PI_2));
            squares = ahead.mul_add(ahead, behind.mul_add(behind, squares));
        }
        series[0].re -= angles.reduce_sum();
        for (m, (term, waves)) in
            (0..).zip(series.iter_mut().zip(waves.chunks_exact(2 * length))).skip(1)
        {
            let mut sums = [V::splat(simd, 0.0); 2];
            for line in (0..length).step_by(V::LEN) {
                let (ahead, behind) = (V::load(simd, ahead, line), V::load(simd, behind, line));
                sums[0] = (ahead + behind).mul_add(V::load(simd, waves, line), sums[0]);
                sums[1] = (behind - ahead).mul_add(V::load(simd, waves, length + line), sums[1]);
            }
            phase *= turn;
            *term +=
                Complex64::new(sums[1].reduce_sum(), -sums[0].reduce_sum()) * phase / f64::from(m);
        }
    }
    // dy is cos θ·dθ.
    on_rim
        .iter_mut()
        .zip(series.windows(3))
        .for_each(|(sum, terms)| *sum = 0.5 * (terms[0] + terms[2]));
    squares.reduce_sum()
}
