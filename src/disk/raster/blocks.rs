//! The matrix of an axis in blocks, most of which are thin products.
//!
//! The polynomial that is 1 at node p is T_K(t)/(t − t_p), up to a factor. So between some pixels and the nodes
//! that lie apart from them, the matrix has a rank of about 16, to within its own rounding.

use std::ops::Range;

use super::axis::Direction;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::{InstructionSet, autovectorized};
use crate::math::low_rank::LowRank;
use crate::math::product::{Panels, QUAD, Strided, multiply};

/// No thin block crosses a multiple of this many pairs of pixels.
pub(super) const STRETCH: usize = 128;
/// A thin block may take in near nodes too, each of which adds to its rank, up to this.
const HIGHEST_RANK: usize = 96;
/// What is left out of an entry, in units of a pixel's width.
const TOLERANCE: f64 = 5e-16;
/// Far nodes begin this many from a block's pixels.
const GAP: usize = 3;
/// A block of fewer pairs of pixels is not halved.
const FEWEST_HALVED: usize = 64;
/// A product's start and end take as long as this much more depth.
const OVERHEAD: usize = 3;

/// The even or the odd part, row after row: a row for each pair of pixels, and a column for each pair of nodes.
pub(super) struct Dense<'a> {
    pub values: &'a [f64],
    /// The positive ones, falling.
    pub nodes: &'a [f64],
    pub pixel_width: f64,
}

/// Pairs of pixels and of nodes.
#[derive(Clone)]
struct Area {
    pixels: Range<usize>,
    nodes: Range<usize>,
}

impl Area {
    fn dense_cost(&self) -> usize {
        (self.pixels.len() + OVERHEAD) * self.nodes.len()
    }

    fn thin_cost(&self, rank: usize) -> usize {
        (self.pixels.len() + OVERHEAD) * rank + (rank + OVERHEAD) * self.nodes.len()
    }
}

/// Areas, each with whether it should be thin, and their cost.
type Layout = (Vec<(Area, bool)>, usize);

impl Dense<'_> {
    fn all(&self) -> Area {
        Area { pixels: 0..self.values.len() / self.nodes.len(), nodes: 0..self.nodes.len() }
    }

    /// Those of an area's nodes that lie among its pixels, or just beside them.
    fn near(&self, Area { pixels, nodes }: &Area) -> Range<usize> {
        let passed = |pair: usize| {
            self.nodes.partition_point(|&node| node > 1.0 - pair as f64 * self.pixel_width)
        };
        let start = passed(pixels.start).saturating_sub(GAP) / QUAD * QUAD;
        let end = (passed(pixels.end) + GAP).next_multiple_of(QUAD);
        start.clamp(nodes.start, nodes.end)..end.clamp(nodes.start, nodes.end)
    }

    /// The cheapest of: one dense block, one thin block, or thin ones for the far nodes and the best for the rest.
    fn layout(&self, area: Area) -> Layout {
        let (mut near, pixels) = (self.near(&area), area.pixels.clone());
        let of_nodes = |nodes: Range<usize>| Area { pixels: pixels.clone(), nodes };
        let far_rank = if self.nodes.len() <= 64 { 12 } else { 16 };
        let whole_rank = near.len() + far_rank;
        let (mut parts, mut cost) = (Vec::new(), 0);
        for far in [area.nodes.start..near.start, near.end..area.nodes.end].map(of_nodes) {
            if far.thin_cost(far_rank) < far.dense_cost() {
                cost += far.thin_cost(far_rank);
                parts.push((far, true));
            } else {
                near = near.start.min(far.nodes.start)..near.end.max(far.nodes.end);
            }
        }
        let rest = of_nodes(near.clone());
        let mut best = (vec![(rest.clone(), false)], rest.dense_cost());
        if pixels.len() >= FEWEST_HALVED {
            let middle = pixels.start + (pixels.len() / 2).next_multiple_of(QUAD);
            let [first, second] = [pixels.start..middle, middle..pixels.end]
                .map(|pixels| self.layout(Area { pixels, nodes: near.clone() }));
            if first.1 + second.1 < best.1 {
                best = ([first.0, second.0].concat(), first.1 + second.1);
            }
        }
        parts.extend(best.0.into_iter().filter(|(area, _)| !area.nodes.is_empty()));
        let whole_cost = area.thin_cost(whole_rank);
        if whole_cost < cost + best.1 && whole_rank + far_rank <= HIGHEST_RANK {
            return (vec![(area, true)], whole_cost);
        }
        (parts, cost + best.1)
    }

    fn row(&self, pair: usize, nodes: &Range<usize>) -> &[f64] {
        &self.values[pair * self.nodes.len()..][nodes.clone()]
    }

    /// None if that would not pay.
    fn factors(&self, set: InstructionSet, area: &Area) -> Result<Option<LowRank>> {
        let mut matrix = memory::with_capacity(area.pixels.len() * area.nodes.len())?;
        area.pixels.clone().for_each(|pair| matrix.extend_from_slice(self.row(pair, &area.nodes)));
        let most = (0..HIGHEST_RANK + 1)
            .step_by(QUAD)
            .rfind(|&rank| area.thin_cost(rank) < area.dense_cost());
        let (tolerance, ranks) = (TOLERANCE * self.pixel_width, [QUAD, most.unwrap_or(0)]);
        autovectorized(
            set,
            #[inline(always)]
            || LowRank::of(&mut matrix, area.nodes.len(), tolerance, ranks),
        )
    }
}

struct Block {
    /// What it takes of a row, and where in the product's row it starts.
    inputs: Range<usize>,
    output: usize,
    /// A thin block has a first factor.
    first: Option<Panels>,
    last: Panels,
}

/// By their first input, so that those which overwrite come before those which add.
pub(super) struct Blocks(Vec<Block>);

impl Blocks {
    pub fn new(
        context: Context,
        dense: &Dense,
        direction: Direction,
        may_split: bool,
    ) -> Result<Self> {
        let (set, all) = (context.instructions(), dense.all());
        let mut areas = vec![(all.clone(), false)];
        if may_split {
            let stretches = all.pixels.clone().step_by(STRETCH).map(|first| Area {
                pixels: first..all.pixels.end.min(first + STRETCH),
                nodes: all.nodes.clone(),
            });
            areas = stretches.flat_map(|stretch| dense.layout(stretch).0).collect();
        }
        let mut blocks = memory::with_capacity(areas.len())?;
        for (area, is_thin) in areas {
            context.checkpoint()?;
            let factors = if is_thin { dense.factors(set, &area)? } else { None };
            blocks.push(Block::new(set, dense, area, factors, direction)?);
        }
        blocks.sort_by_key(|block: &Block| block.inputs.start);
        Ok(Self(blocks))
    }

    /// The highest of a thin block.
    pub fn rank(&self) -> usize {
        self.0.iter().flat_map(|block| &block.first).fold(0, |rank, first| first.columns.max(rank))
    }

    pub fn bytes(&self) -> usize {
        self.0
            .iter()
            .flat_map(|block| block.first.iter().chain([&block.last]))
            .map(Panels::bytes)
            .sum()
    }

    /// Multiplies `left` by the matrix's rows from `first` on. A product from row 0 overwrites `out`, and a later one adds
    /// to it. `between` has room for `rank` values in each row.
    pub fn multiply(
        &self,
        set: InstructionSet,
        (left, first): (Strided, usize),
        between: &mut [f64],
        (out, stride): (&mut [f64], usize),
    ) {
        for block in &self.0 {
            let start = block.inputs.start.max(first);
            let depth = block.inputs.end.min(first + left.depth).saturating_sub(start);
            if depth == 0 {
                continue;
            }
            let values = &left.values[(start - first) * left.depth_stride..];
            let (left, skipped) = (Strided { values, depth, ..left }, start - block.inputs.start);
            let out = &mut out[block.output..];
            let Some(factor) = &block.first else {
                multiply(set, left, &block.last, skipped, start > 0, out, stride);
                continue;
            };
            let rank = factor.columns;
            multiply(set, left, factor, skipped, false, between, rank);
            let thin =
                Strided { values: between, depth: rank, row_stride: rank, depth_stride: 1, ..left };
            multiply(set, thin, &block.last, 0, start > 0, out, stride);
        }
    }
}

impl Block {
    fn new(
        set: InstructionSet,
        dense: &Dense,
        Area { pixels, nodes }: Area,
        factors: Option<LowRank>,
        direction: Direction,
    ) -> Result<Self> {
        let is_to_nodes = direction == Direction::ToNodes;
        let (inputs, outputs) = if is_to_nodes { (&pixels, &nodes) } else { (&nodes, &pixels) };
        let Some(LowRank { columns, rows }) = factors else {
            let mut last = Panels::zeroed(set, inputs.len(), outputs.len())?;
            for (at, pair) in pixels.clone().enumerate() {
                let values = dense.row(pair, &nodes).iter().copied();
                if is_to_nodes { last.set_row(at, values) } else { last.set_column(at, values) }
            }
            return Ok(Self { inputs: inputs.clone(), output: outputs.start, first: None, last });
        };
        let mut first = Panels::zeroed(set, inputs.len(), rows.len())?;
        let mut last = Panels::zeroed(set, rows.len(), outputs.len())?;
        for (at, (column, row)) in columns.into_iter().zip(rows).enumerate() {
            let (before, after) = if is_to_nodes { (column, row) } else { (row, column) };
            first.set_column(at, before.into_iter());
            last.set_row(at, after.into_iter());
        }
        Ok(Self { inputs: inputs.clone(), output: outputs.start, first: Some(first), last })
    }
}
