//! A tile's nodes, and their weights.

use std::sync::Arc;

use super::axis::{Axis, Direction};
use super::side::Side;
use crate::disk::costs;
use crate::disk::geometry::{MIRRORS, Sampling, Symmetry, mix_mirrors};
use crate::disk::planner::Tile;
use crate::disk::transform::Points;
use crate::infra::error::Result;
use crate::infra::runtime::{Buffer, Context};
use crate::infra::samples::{Field, Matrix, Rect};

/// Thin blocks take about as long to find as they save on this many lines of pixels.
const MANY_LINES: usize = 256;

/// A tile's nodes in the unit disk. Those of its first quadrant come row by row, and without
/// symmetry each mirror image follows in the same order. In a square, each row ends at the diagonal.
pub(crate) struct Nodes<'a> {
    coordinates: Buffer<'a>,
    symmetry: Symmetry,
}

impl Nodes<'_> {
    pub fn points(&self) -> Points<'_> {
        let (x, y) = self.coordinates.split_at(self.coordinates.len() / 2);
        Points { x, y, symmetry: self.symmetry }
    }
}

impl Tile {
    pub fn axes(&self, context: Context, sampling: Sampling) -> Result<[Arc<Axis>; 2]> {
        self.axes_for(context, sampling, Direction::ToNodes)
    }

    pub fn axes_for(
        &self,
        context: Context,
        sampling: Sampling,
        direction: Direction,
    ) -> Result<[Arc<Axis>; 2]> {
        let [across, down] = self.sides(sampling);
        let axis = |side| {
            context.table((side, direction, self.rect.width.min(self.rect.height) >= MANY_LINES))
        };
        Ok([axis(across)?, axis(down)?])
    }

    pub(super) fn sides(&self, sampling: Sampling) -> [Side; 2] {
        let side = |pixels, nodes| Side { pixels, nodes, sampling };
        [side(self.rect.width, self.counts[0]), side(self.rect.height, self.counts[1])]
    }

    /// Places the nodes, given the positive ones of each side.
    pub fn nodes<'a>(
        &self,
        context: Context<'a>,
        [across, down]: [&[f64]; 2],
        symmetry: Symmetry,
    ) -> Result<Nodes<'a>> {
        let count = self.point_count(symmetry);
        let mut coordinates = context.buffer(2 * count)?;
        let (mut x, mut y) = coordinates.split_at_mut(count);
        for sign in &MIRRORS[..if symmetry == Symmetry::None { 4 } else { 1 }] {
            let place = |axis: usize, node: f64| {
                self.center[axis] + sign[axis] * self.half_size[axis] * node
            };
            for (row, &node) in down.iter().enumerate() {
                let length = if symmetry == Symmetry::Square { row + 1 } else { across.len() };
                let [x, y] = [&mut x, &mut y]
                    .map(|rest| rest.split_off_mut(..length).expect("all are counted"));
                x.iter_mut().zip(across).for_each(|(x, &node)| *x = place(0, node));
                y.fill(place(1, node));
            }
        }
        Ok(Nodes { coordinates, symmetry })
    }

    /// The weights of [`Self::nodes`] that integrate as one channel's pixels do.
    pub fn weigh(
        &self,
        context: Context,
        [across, down]: &[Arc<Axis>; 2],
        field: &dyn Field,
        channel: usize,
        symmetry: Symmetry,
        weights: &mut [f64],
    ) -> Result<()> {
        let (half_width, half_height) = (across.part_length, down.part_length);
        let mut columns = context.buffer(self.rect.width * 2 * half_height)?;
        down.contract(context.part(0.0, 0.7), field, channel, self.rect, &mut columns)?;
        let mut parts = context.buffer(4 * half_width * half_height)?;
        let by_column = Rect::sized(2 * half_height, self.rect.width);
        across.contract(
            context.part(0.7, 1.0),
            &Matrix { values: &columns, stride: by_column.width },
            0,
            by_column,
            &mut parts,
        )?;

        // `parts` is [parity in y][node down][parity in x][node across], with each run of nodes padded.
        let is_square = symmetry == Symmetry::Square;
        let count = self.point_count(if is_square { symmetry } else { Symmetry::Mirrored });
        let planes = weights.chunks_exact_mut(count).enumerate();
        context.silent().costing(costs::copying(self.node_count())).for_each(
            planes,
            |_, (plane, weights)| {
                let sums =
                    &parts[plane % 4 / 2 * half_height * 2 * half_width + plane % 2 * half_width..];
                if is_square {
                    self.set_octant(sums, 2 * half_width, plane >= 4, weights);
                } else {
                    self.set_plane(sums, [1, 2 * half_width], weights);
                }
                Ok(())
            },
        )?;
        self.unfold(symmetry, weights);
        Ok(())
    }

    /// Sets one parity's weights from sums over [−1, 1]², which have these strides across and down.
    #[inline]
    pub(super) fn set_plane(&self, sums: &[f64], strides: [usize; 2], weights: &mut [f64]) {
        let area = self.half_size[0] * self.half_size[1];
        for (y, weights) in weights.chunks_exact_mut(self.counts[0] / 2).enumerate() {
            let row = &sums[y * strides[1]..];
            if strides[0] == 1 {
                weights.iter_mut().zip(row).for_each(|(weight, sum)| *weight = area * sum);
            } else {
                (0..).zip(weights).for_each(|(x, weight)| *weight = area * row[x * strides[0]]);
            }
        }
    }

    /// The same for a square's nodes on one side of the diagonal. Those on it count among the unswapped.
    fn set_octant(&self, sums: &[f64], stride: usize, is_swapped: bool, weights: &mut [f64]) {
        let area = self.half_size[0] * self.half_size[1];
        for y in 0..self.counts[0] / 2 {
            let row = &mut weights[y * (y + 1) / 2..][..=y];
            if is_swapped {
                (0..).zip(&mut *row).for_each(|(x, weight)| *weight = area * sums[x * stride + y]);
                row[y] = 0.0;
            } else {
                row.iter_mut()
                    .zip(&sums[y * stride..])
                    .for_each(|(weight, sum)| *weight = area * sum);
            }
        }
    }

    /// Without symmetry, turns the four parity planes into the weights of the four mirror images.
    pub(super) fn unfold(&self, symmetry: Symmetry, weights: &mut [f64]) {
        if symmetry == Symmetry::None {
            let (even_in_y, odd_in_y) = weights.split_at_mut(self.node_count() / 2);
            let [(a, b), (c, d)] =
                [even_in_y, odd_in_y].map(|half| half.split_at_mut(self.node_count() / 4));
            for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
                [*a, *b, *c, *d] = mix_mirrors([*a, *b, *c, *d]).map(|weight| 0.25 * weight);
            }
        }
    }
}
