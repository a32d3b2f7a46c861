//! A block of pixels as the lines of its grid, cut at the circle.
//!
//! By Green's theorem a block is the edges between its pixels, each weighted by the step in value.
//! The edges along one line share a single set of Chebyshev nodes, however many they are.
//! Pixel-centre moments put the same nodes along each row instead.

use num_complex::Complex64;

use super::Sampling;
use crate::error::Result;
use crate::geometry::{Coverage, Disk, Piece, Rect};
use crate::memory;
use crate::quadrature::{Cosine, Rules, half_chord};
use crate::runtime::Context;
use crate::runtime::simd::{Simd, Vector, vectorized};
use crate::samples::Field;
use crate::transform::{Cloud, Symmetry, cost_per_point};

/// Estimated nanoseconds for a block.
pub(super) fn cost(
    context: Context,
    rules: &Rules,
    disk: Disk,
    sampling: Sampling,
    rect: Rect,
) -> f64 {
    let per_point = cost_per_point(context.order(), Symmetry::None);
    let family = |disk: Disk, rect: Rect| {
        let (low, high) = disk.unit_corners(rect);
        let middle = (0.5 * (low[1] + high[1])).clamp(-1.0, 1.0);
        let [start, end] =
            [low[0], high[0]].map(|x| [x.clamp(-half_chord(middle), half_chord(middle)), middle]);
        let nodes = rules.chebyshev_count(start, end) as f64;
        let shared = 200.0 + nodes * (per_point + 10.0) + rect.width as f64 * (2.0 + 0.1 * nodes);
        let apart = rect.width as f64
            * per_point
            * if sampling == Sampling::Center { 1.0 } else { 0.5 * nodes };
        (rect.height + sampling as usize) as f64 * shared.min(apart + 50.0)
    };
    500.0
        + family(disk, rect)
        + if sampling == Sampling::Average {
            family(disk.transposed(), rect.transposed())
        } else {
            0.0
        }
}

/// What all blocks of one channel share.
pub(super) struct Block<'a> {
    pub field: &'a dyn Field,
    pub channel: usize,
    pub disk: Disk,
    pub rules: &'a Rules,
    pub sampling: Sampling,
}

/// A horizontal or vertical line, `offset` from the centre.
#[derive(Clone, Copy)]
struct Line {
    offset: f64,
    is_vertical: bool,
}

impl Line {
    #[inline]
    fn point(self, position: f64) -> [f64; 2] {
        if self.is_vertical { [self.offset, position] } else { [position, self.offset] }
    }

    /// Takes a weight on the side of the lower offsets to one on the line's left.
    fn handedness(self) -> f64 {
        if self.is_vertical { 1.0 } else { -1.0 }
    }
}

/// Scratch space for one line at a time.
struct Sweep<'a> {
    context: Context<'a>,
    rules: &'a Rules,
    /// Where along the line the weight changes, and what it is from there on.
    positions: Vec<f64>,
    levels: Vec<f64>,
    sums: Vec<f64>,
    weights: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl Block<'_> {
    pub fn add(&self, context: Context, rect: Rect, cloud: &mut Cloud) -> Result<()> {
        // A border of zeros all round gives the outer lines their steps.
        let stride = rect.width + 2;
        let mut values = context.buffer(stride * (rect.height + 2))?;
        values.fill(0.0);
        for (y, row) in rect.rows().zip(values.chunks_exact_mut(stride).skip(1)) {
            let columns = self.disk.row_span(self.sampling.coverage(), y, rect.columns());
            if !columns.is_empty() {
                let out = &mut row[1 + columns.start - rect.x..];
                self.field.read(
                    context.instructions(),
                    Rect::spanning(columns, y..y + 1),
                    self.channel,
                    out,
                    stride,
                );
            }
        }
        let room = || memory::filled(rect.width.max(rect.height) + 2, 0.0);
        let mut sweep = Sweep {
            context,
            rules: self.rules,
            positions: room()?,
            levels: room()?,
            sums: Vec::new(),
            weights: Vec::new(),
            scratch: Vec::new(),
        };
        match self.sampling {
            Sampling::Average => self.add_grid(rect, &values, &mut sweep, cloud),
            Sampling::Center => self.add_centers(rect, &values, &mut sweep, cloud),
        }
    }

    fn add_grid(
        &self,
        rect: Rect,
        values: &[f64],
        sweep: &mut Sweep,
        cloud: &mut Cloud,
    ) -> Result<()> {
        let stride = rect.width + 2;
        let grid = |axis: usize, start: usize, length: usize| {
            let mut lines = memory::with_capacity(length + 1)?;
            lines
                .extend((start..=start + length).map(|at| self.disk.to_unit([at as f64; 2])[axis]));
            Ok(lines)
        };
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            (grid(0, rect.x, rect.width)?, grid(1, rect.y, rect.height)?);
        for (row, &offset) in ys.iter().enumerate() {
            let (above, below) = values[row * stride + 1..].split_at(stride);
            let steps = above.iter().zip(below).map(|(above, below)| above - below);
            sweep.add_steps(Line { offset, is_vertical: false }, &xs, steps, cloud)?;
        }
        for (column, &offset) in xs.iter().enumerate() {
            let steps =
                values[stride..].chunks_exact(stride).map(|row| row[column] - row[column + 1]);
            sweep.add_steps(Line { offset, is_vertical: true }, &ys, steps, cloud)?;
        }
        Ok(())
    }

    fn add_centers(
        &self,
        rect: Rect,
        values: &[f64],
        sweep: &mut Sweep,
        cloud: &mut Cloud,
    ) -> Result<()> {
        let area = self.disk.radius.powi(-2);
        for (y, row) in rect.rows().zip(values.chunks_exact(rect.width + 2).skip(1)) {
            let mut count = 0;
            for x in self.disk.row_span(Coverage::Centers, y, rect.columns()) {
                let value = row[1 + x - rect.x];
                (sweep.positions[count], sweep.levels[count]) =
                    (self.disk.to_unit([x as f64 + 0.5; 2])[0], area * value);
                count += usize::from(value != 0.0);
            }
            sweep.add_masses(
                Line { offset: self.disk.to_unit([y as f64 + 0.5; 2])[1], is_vertical: false },
                count,
                cloud,
            )?;
        }
        Ok(())
    }
}

impl Sweep<'_> {
    /// Adds the line whose weight is `steps[i]` from `grid[i]` on. The last step is zero.
    fn add_steps(
        &mut self,
        line: Line,
        grid: &[f64],
        steps: impl Iterator<Item = f64>,
        cloud: &mut Cloud,
    ) -> Result<()> {
        let (mut count, mut level) = (0, 0.0);
        for (&position, step) in grid.iter().zip(steps) {
            (self.positions[count], self.levels[count]) = (position, step);
            count += usize::from(step != level);
            level = step;
        }
        if count == 0 {
            return Ok(());
        }
        self.context.checkpoint()?;
        let (positions, levels, half) =
            (&mut self.positions[..count], &mut self.levels[..count], half_chord(line.offset));
        let mut add_arc = |from: f64, to: f64, level: f64| {
            let arc = || {
                Piece::shadow(
                    line.point(from),
                    line.point(to),
                    line.handedness() * line.offset * (to - from),
                )
            };
            if level == 0.0 {
                Ok(())
            } else {
                cloud.add_boundary(self.rules, arc(), line.handedness() * level)
            }
        };
        for at in (0..count - 1).take_while(|&at| positions[at] < -half) {
            add_arc(positions[at], positions[at + 1].min(-half), levels[at])?;
        }
        for at in (0..count - 1).rev().take_while(|&at| positions[at + 1] > half) {
            add_arc(positions[at].max(half), positions[at + 1], levels[at])?;
        }
        positions.iter_mut().for_each(|position| *position = position.clamp(-half, half));

        let (start, end) = (positions[0], positions[count - 1]);
        if start == end {
            return Ok(());
        }
        let nodes = self.rules.chebyshev_count(line.point(start), line.point(end));
        let typical = self.rules.gauss_count((end - start) / (count - 1) as f64);
        if (count - 1) * typical <= nodes {
            for (ends, &level) in positions
                .windows(2)
                .zip(&*levels)
                .filter(|(ends, level)| **level != 0.0 && ends[0] < ends[1])
            {
                cloud.add_boundary(
                    self.rules,
                    Piece::Segment { from: line.point(ends[0]), to: line.point(ends[1]) },
                    line.handedness() * level,
                )?;
            }
            return Ok(());
        }
        // By parts, the integral of T_k against the levels is a sum of its antiderivative over the jumps.
        levels.iter_mut().fold(0.0, |before, level| std::mem::replace(level, before - *level));
        let (nodes, length) = (Cosine::good_size(nodes), 0.5 * (end - start) * line.offset);
        self.sum_polynomials(count, nodes + 1);
        let sums = &self.sums;
        let antiderivative = |k: usize| match k {
            0 => sums[1],
            1 => 0.25 * sums[2],
            _ => 0.5 * (sums[k + 1] / (k + 1) as f64 - sums[k - 1] / (k - 1) as f64),
        };
        self.weights.clear();
        self.weights.extend((0..nodes).map(|k| Complex64::from(length * antiderivative(k))));
        self.add_nodes(line, [start, end], cloud)
    }

    /// Adds the first `count` positions as point masses, with the levels as their weights.
    fn add_masses(&mut self, line: Line, count: usize, cloud: &mut Cloud) -> Result<()> {
        let [start, end] = [self.positions[0], self.positions[count.saturating_sub(1)]];
        let nodes =
            Cosine::good_size(self.rules.chebyshev_count(line.point(start), line.point(end)));
        if count <= nodes || start == end {
            return cloud.extend(
                self.positions[..count]
                    .iter()
                    .zip(&self.levels)
                    .map(|(&position, &mass)| (line.point(position), mass)),
            );
        }
        self.sum_polynomials(count, nodes);
        self.weights.clear();
        self.weights.extend(self.sums.iter().map(Complex64::from));
        self.add_nodes(line, [start, end], cloud)
    }

    /// Sets `sums[k]` to Σ level·T_k, with the first and last position mapped to ∓1.
    fn sum_polynomials(&mut self, count: usize, terms: usize) {
        let (start, half) =
            (self.positions[0], 0.5 * (self.positions[count - 1] - self.positions[0]));
        self.positions[..count]
            .iter_mut()
            .for_each(|position| *position = (*position - start) / half - 1.0);
        self.sums.resize(terms, 0.0);
        vectorized!(
            self.context.instructions(),
            chebyshev_sums(&self.positions[..count], &self.levels[..count], &mut self.sums)
        );
    }

    /// Adds the nodes whose weights integrate each T_k to what `weights` holds.
    fn add_nodes(&mut self, line: Line, [start, end]: [f64; 2], cloud: &mut Cloud) -> Result<()> {
        let (cosine, half) = (Cosine::of(self.context, self.weights.len())?, 0.5 * (end - start));
        self.scratch.clear();
        memory::reserve(&mut self.scratch, cosine.scratch_length())?;
        self.scratch.resize(cosine.scratch_length(), Complex64::ZERO);
        cosine.moments_to_weights(&mut self.weights, &mut self.scratch);
        cloud.extend(
            cosine
                .nodes
                .iter()
                .zip(&self.weights)
                .map(|(node, weight)| (line.point(start + half * (1.0 + node)), weight.re)),
        )
    }
}

#[inline(always)]
fn chebyshev_sums<S: Simd, V: Vector<S>>(
    simd: S,
    points: &[f64],
    weights: &[f64],
    sums: &mut [f64],
) {
    const CHAINS: usize = 4;
    let zero = V::splat(simd, 0.0);
    let mut lanes = vec![zero; sums.len()];
    for start in (0..points.len()).step_by(CHAINS * V::LEN) {
        // The recurrence is linear, so it carries the weights along. T(−1) is T(1).
        let (mut doubled, mut previous, mut current) =
            ([zero; CHAINS], [zero; CHAINS], [zero; CHAINS]);
        for chain in 0..CHAINS {
            let point = V::load_padded(simd, points, start + chain * V::LEN);
            current[chain] = V::load_padded(simd, weights, start + chain * V::LEN);
            (doubled[chain], previous[chain]) = (point + point, point * current[chain]);
        }
        for lanes in &mut lanes {
            *lanes += (current[0] + current[1]) + (current[2] + current[3]);
            for chain in 0..CHAINS {
                (previous[chain], current[chain]) =
                    (current[chain], doubled[chain].mul_sub(current[chain], previous[chain]));
            }
        }
    }
    for (sum, lanes) in sums.iter_mut().zip(lanes) {
        *sum = lanes.reduce_sum();
    }
}
