//! The matrix between the pixels of one side of a tile and its Chebyshev nodes.
//!
//! A[i, p] is the integral over pixel i of the polynomial that is 1 at node p and 0 at the others.
//! Pixels and nodes are both symmetric about the middle, so A splits into an even and an odd part
//! of half the size, and a product with it costs half as much.

use super::blocks::{Blocks, Dense, STRETCH};
use super::side::{PairWeights, Side};
use crate::disk::costs;
use crate::infra::error::Result;
use crate::infra::runtime::simd::{InstructionSet, autovectorized};
use crate::infra::runtime::{Buffer, Context, Table};
use crate::infra::samples::{Field, Rect};
use crate::math::Cosine;
use crate::math::product::{QUAD, Strided, padded};

/// In each part of a product.
const FEW_NODES: usize = 32;

/// Which way a matrix is used, and so how it is stored.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    ToNodes,
    ToPixels,
}

pub(crate) struct Axis {
    pub pixels: usize,
    /// The positive nodes, falling.
    pub nodes: Vec<f64>,
    /// The length of each half of a product's row: the even part, then the odd part.
    pub part_length: usize,
    parts: [Blocks; 2],
}

impl Table for Axis {
    /// With whether it will serve enough lines to repay a split into thin blocks.
    type Key = (Side, Direction, bool);

    fn build(context: Context, (side, direction, has_many_lines): Self::Key) -> Result<Self> {
        const PAIRS_PER_TASK: usize = 16;
        let (pairs, half) = (side.pairs(), side.nodes / 2);
        let cosine = context.table::<Cosine>(side.nodes)?;
        let _lease = context.lease(2 * pairs * half * size_of::<f64>())?;
        let mut values = context.buffer(2 * pairs * half)?;
        let (even, odd) = values.split_at_mut(pairs * half);
        let tasks =
            even.chunks_mut(PAIRS_PER_TASK * half).zip(odd.chunks_mut(PAIRS_PER_TASK * half));
        let context = context.silent().costing(costs::line_transforms(pairs, side.nodes));
        context.for_each(tasks.enumerate(), |_, (task, (even, odd))| {
            let mut pair_weights = PairWeights::new(side, cosine.clone())?;
            for (pair, (even, odd)) in
                (task * PAIRS_PER_TASK..).zip(even.chunks_mut(half).zip(odd.chunks_mut(half)))
            {
                let share = if direction == Direction::ToNodes { side.share(pair) } else { 1.0 };
                for ((even, odd), weight) in even.iter_mut().zip(odd).zip(pair_weights.of(pair)) {
                    (*even, *odd) = (share * weight.re, share * weight.im);
                }
            }
            Ok(())
        })?;
        let (nodes, pixel_width) = (&cosine.nodes[..half], 2.0 / side.pixels as f64);
        let may_split = has_many_lines && half > FEW_NODES;
        let blocks = |values| {
            Blocks::new(context, &Dense { values, nodes, pixel_width }, direction, may_split)
        };
        let outputs = if direction == Direction::ToNodes { half } else { pairs };
        let (part_length, parts) = (outputs.next_multiple_of(QUAD), [blocks(even)?, blocks(odd)?]);
        Ok(Self { pixels: side.pixels, nodes: nodes.to_vec(), part_length, parts })
    }

    fn bytes(&self) -> usize {
        self.parts.iter().map(Blocks::bytes).sum()
    }
}

impl Axis {
    /// Room for what lies between the factors of a thin block.
    fn between<'a>(&self, context: Context<'a>, rows: usize) -> Result<Buffer<'a>> {
        context.buffer(rows * self.parts[0].rank().max(self.parts[1].rank()))
    }

    /// Shrinks each column of a rectangle to weights on the nodes, as one row of `out`.
    pub fn contract(
        &self,
        context: Context,
        field: &dyn Field,
        channel: usize,
        rect: Rect,
        out: &mut [f64],
    ) -> Result<()> {
        let (row_length, pairs, transposed) =
            (2 * self.part_length, self.pixels.div_ceil(2), field.transposed());
        // Few nodes leave the reading of pixels as the larger cost, so then blocks run along memory.
        let (width, depth) = match (self.part_length <= FEW_NODES, &transposed) {
            (true, None) => (512, 32),
            (true, Some(_)) => (16, 256),
            (false, _) => (64, STRETCH),
        };
        let (width, depth) = (rect.width.min(width), pairs.min(depth));
        let task_width = if width < 32 { 4 * width } else { width };
        let tasks =
            (0..rect.width).step_by(task_width).zip(out.chunks_mut(task_width * row_length));
        let cost = costs::contraction(rect.area(), row_length);
        context.costing(cost).for_each(tasks, |context, (left, out)| {
            let mut block =
                context.buffer(2 * (padded(width) * depth).max(width * padded(depth)))?;
            let mut between = self.between(context, width)?;
            for (x, out) in (rect.x + left..).step_by(width).zip(out.chunks_mut(width * row_length))
            {
                for first in (0..pairs).step_by(depth) {
                    let low = Rect {
                        x,
                        y: rect.y + first,
                        width: out.len() / row_length,
                        height: depth.min(pairs - first),
                    };
                    let high = Rect { y: rect.y + self.pixels - first - low.height, ..low };
                    let folded = match &transposed {
                        None => fold_rows(
                            context.instructions(),
                            field,
                            channel,
                            [low, high],
                            &mut block,
                        ),
                        Some(field) => fold_columns(
                            context.instructions(),
                            &**field,
                            channel,
                            [low, high],
                            &mut block,
                        ),
                    };
                    for (part, (folded, blocks)) in folded.into_iter().zip(&self.parts).enumerate()
                    {
                        let out = (&mut out[part * self.part_length..], row_length);
                        blocks.multiply(context.instructions(), (folded, first), &mut between, out);
                    }
                }
            }
            Ok(())
        })
    }

    /// From the even and odd parts of rows of values at the nodes, to rows of pixels `stride`
    /// apart in `out`. Each pixel holds its integral over the side's [−1, 1].
    pub fn expand(
        &self,
        context: Context,
        parts: [Strided; 2],
        out: &mut [f64],
        stride: usize,
    ) -> Result<()> {
        let (length, pairs) = (self.part_length, self.pixels.div_ceil(2));
        let mut halves = context.buffer(2 * length * parts[0].rows)?;
        let mut between = self.between(context, parts[0].rows)?;
        for (part, (values, blocks)) in parts.into_iter().zip(&self.parts).enumerate() {
            let out = (&mut halves[part * length..], 2 * length);
            blocks.multiply(context.instructions(), (values, 0), &mut between, out);
        }
        autovectorized(
            context.instructions(),
            #[inline(always)]
            || {
                for (halves, row) in
                    halves.chunks_exact(2 * length).zip(out.chunks_exact_mut(stride))
                {
                    let row = &mut row[..self.pixels];
                    let both = || halves[..pairs].iter().zip(&halves[length..]);
                    row.iter_mut().zip(both()).for_each(|(pixel, (even, odd))| *pixel = even - odd);
                    row.iter_mut()
                        .rev()
                        .zip(both())
                        .for_each(|(pixel, (even, odd))| *pixel = even + odd);
                }
            },
        );
        Ok(())
    }
}

/// Reads two mirrored rectangles, and leaves their sum and their difference in `block`.
fn fold_rows<'a>(
    set: InstructionSet,
    field: &dyn Field,
    channel: usize,
    [low, high]: [Rect; 2],
    block: &'a mut [f64],
) -> [Strided<'a>; 2] {
    let stride = padded(low.width);
    let (even, odd) = block[..2 * low.height * stride].split_at_mut(low.height * stride);
    field.read(set, low, channel, even, stride);
    field.read(set, high, channel, odd, stride);
    autovectorized(
        set,
        #[inline(always)]
        || {
            for row in 0..low.height.div_ceil(2) {
                let mirror = low.height - 1 - row;
                if row == mirror {
                    let pixels =
                        even[row * stride..][..low.width].iter_mut().zip(&mut odd[row * stride..]);
                    pixels.for_each(|(low, high)| (*low, *high) = (*high + *low, *high - *low));
                    continue;
                }
                let ((even_first, even_last), (odd_first, odd_last)) =
                    (even.split_at_mut(mirror * stride), odd.split_at_mut(mirror * stride));
                let firsts = even_first[row * stride..][..low.width]
                    .iter_mut()
                    .zip(&mut odd_first[row * stride..]);
                for ((even_first, odd_first), (even_last, odd_last)) in
                    firsts.zip(even_last.iter_mut().zip(odd_last))
                {
                    (*even_first, *odd_first, *even_last, *odd_last) = (
                        *odd_last + *even_first,
                        *odd_last - *even_first,
                        *odd_first + *even_last,
                        *odd_first - *even_last,
                    );
                }
            }
        },
    );
    [&*even, &*odd].map(|values| Strided {
        values,
        rows: low.width,
        depth: low.height,
        row_stride: 1,
        depth_stride: stride,
    })
}

/// The same from a transposed field, with the same roundings.
fn fold_columns<'a>(
    set: InstructionSet,
    field: &dyn Field,
    channel: usize,
    [low, high]: [Rect; 2],
    block: &'a mut [f64],
) -> [Strided<'a>; 2] {
    let (depth, stride) = (low.height, padded(low.height));
    let (even, odd) = block[..2 * low.width * stride].split_at_mut(low.width * stride);
    field.read(set, low.transposed(), channel, even, stride);
    field.read(set, high.transposed(), channel, odd, stride);
    autovectorized(
        set,
        #[inline(always)]
        || {
            for (even, odd) in even.chunks_exact_mut(stride).zip(odd.chunks_exact_mut(stride)) {
                odd[..depth].reverse();
                even[..depth]
                    .iter_mut()
                    .zip(odd)
                    .for_each(|(low, high)| (*low, *high) = (*high + *low, *high - *low));
            }
        },
    );
    [&*even, &*odd].map(|values| Strided {
        values,
        rows: low.width,
        depth,
        row_stride: stride,
        depth_stride: 1,
    })
}
