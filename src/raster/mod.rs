//! Rasters to weighted points, and so to moments.
//!
//! A rectangle inside the disk is a `tile`: two matrix products shrink it to weights on Chebyshev
//! nodes. `cover` finds such rectangles, and what is left along the rim goes by `lines`.

pub(crate) mod axis;
pub(crate) mod cover;
mod lines;
pub(crate) mod product;
pub(crate) mod survey;
pub(crate) mod tile;

use num_complex::Complex64;

use crate::basis::{green, moment_count};
use crate::error::Result;
use crate::geometry::{Coverage, Disk, Rect};
use crate::quadrature::Rules;
use crate::runtime::{Context, TransformPath};
use crate::samples::Field;
use crate::transform::{self, COLOR, Symmetry, sum_clouds};
use cover::Cover;
use tile::Tile;

/// What a pixel stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The value at its centre.
    #[default]
    Center,
    /// The exact mean over its square.
    Average,
}

impl Sampling {
    /// The pixels that have a say in the moments.
    pub(crate) fn coverage(self) -> Coverage {
        match self {
            Self::Center => Coverage::Centers,
            Self::Average => Coverage::Touched,
        }
    }

    /// The pixels that the disk takes nothing from.
    pub(crate) fn intact(self) -> Coverage {
        match self {
            Self::Center => Coverage::Centers,
            Self::Average => Coverage::Whole,
        }
    }
}

/// Pixels, and the disk to take their moments in.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub field: &'a dyn Field,
    /// Disjoint rectangles, outside which the field is zero.
    pub rects: &'a [Rect],
    pub disk: Disk,
    /// Whether the field is known to be zero wherever the disk would cut it.
    pub is_within_disk: bool,
}

/// Three grids at once take too much memory beyond this order.
const HIGHEST_COLOR_ORDER: usize = 1000;

/// Outside the disk the basis grows like exp(N·acosh r), and rounding errors with it. Up to this
/// exponent they stay below 5e-14, and a tile may hang over the rim where its pixels are zero.
const MOST_GROWTH: f64 = 8.0;
/// A tile that hangs over needs every node, which pays only while they are few.
const HIGHEST_OVERHANG_ORDER: usize = 40;

impl Region<'_> {
    /// The region as one tile that reaches past the rim, if that is accurate.
    pub fn overhanging_tile(&self, context: Context) -> Option<Tile> {
        let (&[rect], order) = (self.rects, context.order()) else { return None };
        let growth = order as f64 * self.disk.corner_reach(rect).sqrt().max(1.0).acosh();
        let fits = order <= HIGHEST_OVERHANG_ORDER
            && growth <= MOST_GROWTH
            && rect.width.max(rect.height) <= tile::LONGEST_SIDE;
        (self.is_within_disk && fits && context.path() != TransformPath::Gridded)
            .then(|| Tile::with_nodes(self.disk, rect, [order + 1; 2]))
    }

    /// Sets each channel's `sums`, which start as zeros, to ∬ f·U.
    pub fn integrate(
        &self,
        context: Context,
        sampling: Sampling,
        sums: &mut [Complex64],
    ) -> Result<()> {
        if let Some(tile) = self.overhanging_tile(context) {
            return self.integrate_tile(context, &tile, sampling, transform::sum_anywhere, sums);
        }
        let rules = Rules::of(context)?;
        let cover = Cover::new(context, &rules, self.disk, self.rects, &|rect| {
            lines::cost(context, &rules, self.disk, sampling, rect)
        })?;
        if let ([tile], []) = (&cover.tiles[..], &cover.rest[..]) {
            return self.integrate_tile(context, tile, sampling, transform::sum, sums);
        }
        let channels = sums.chunks_exact_mut(moment_count(context.order())).enumerate();
        context.for_each_in_turn(channels, |context, (channel, sums)| {
            self.integrate_cover(context, &rules, &cover, sampling, channel, sums)
        })
    }

    fn integrate_tile(
        &self,
        context: Context,
        tile: &Tile,
        sampling: Sampling,
        sum: fn(Context, transform::Points, &[f64], &mut [Complex64]) -> Result<()>,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let (count, channels) = (moment_count(context.order()), self.field.channels());
        let (axes, share) = (tile.axes(context, sampling)?, tile.product_share(context.order()));
        let nodes = tile.nodes(context, &axes, tile.symmetry)?;
        let mut first = 0;
        while first < channels {
            let together = if channels - first >= COLOR && context.order() <= HIGHEST_COLOR_ORDER {
                COLOR
            } else {
                1
            };
            let context = context
                .part(first as f64 / channels as f64, (first + together) as f64 / channels as f64);
            let mut weights = context.buffer(together * tile.node_count())?;
            context.part(0.0, share).for_each_in_turn(
                weights.chunks_mut(tile.node_count()).enumerate(),
                |context, (member, weights)| {
                    tile.weigh(context, &axes, self.field, first + member, tile.symmetry, weights)
                },
            )?;
            sum(
                context.part(share, 1.0),
                nodes.points(),
                &weights,
                &mut sums[first * count..][..together * count],
            )?;
            first += together;
        }
        Ok(())
    }

    fn integrate_cover(
        &self,
        context: Context,
        rules: &Rules,
        cover: &Cover,
        sampling: Sampling,
        channel: usize,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let share = cover.rest_cost / (cover.rest_cost + cover.tile_cost + 1.0);
        if !cover.rest.is_empty() {
            let block =
                lines::Block { field: self.field, channel, disk: self.disk, rules, sampling };
            let job_cost = cover.rest_cost / cover.rest.len() as f64;
            sum_clouds(
                context.part(0.0, share),
                cover.rest.iter(),
                job_cost,
                |context, &rect, cloud| block.add(context, rect, cloud),
                sums,
            )?;
            if sampling == Sampling::Average {
                green::unwind(context.order(), sums);
            }
        }
        let job_cost = cover.tile_cost / cover.tiles.len().max(1) as f64;
        let add_tile = |context: Context, tile: &Tile, cloud: &mut transform::Cloud| {
            let axes = tile.axes(context, sampling)?;
            let nodes = tile.nodes(context, &axes, Symmetry::None)?;
            let mut weights = context.buffer(tile.node_count())?;
            tile.weigh(context, &axes, self.field, channel, Symmetry::None, &mut weights)?;
            cloud.add_all(context, nodes.points(), &weights)
        };
        sum_clouds(context.part(share, 1.0), cover.tiles.iter(), job_cost, add_tile, sums)
    }
}
