//! Rasters to weighted points, and so to moments.
//!
//! A rectangle inside the disk is a `tile`: two matrix products shrink it to weights on Chebyshev
//! nodes, or `by_runs` does for a small object. What the circle may cut goes by `chords`.

pub(crate) mod axis;
mod blocks;
pub(crate) mod by_runs;
pub(crate) mod pixel_edges;
mod pixelwise;
pub(crate) mod side;
pub(crate) mod survey;
mod tile;

use num_complex::Complex64;

use crate::disk::basis::moment_count;
use crate::disk::chords;
use crate::disk::geometry::{Disk, Symmetry};
use crate::disk::planner::{Cover, Recipe, Tile, joins_colors};
use crate::disk::transform::{self, COLOR, sum_clouds};
use crate::infra::error::Result;
use crate::infra::runtime::Context;
use crate::infra::samples::{Field, Rect};

/// Pixels, and the disk to take their moments in.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub field: &'a dyn Field,
    /// Disjoint rectangles, outside which the field is zero.
    pub rects: &'a [Rect],
    pub disk: Disk,
}

impl Region<'_> {
    /// Sets each channel's `sums`, which start as zeros, to ∬ f·U.
    pub fn integrate(
        &self,
        context: Context,
        recipe: &Recipe,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let Recipe { order, sampling, ref cover } = *recipe;
        let [on_tiles, on_rest] = cover.stages(context);
        match &cover.tiles[..] {
            [] => {}
            [tile] => self.integrate_tile(on_tiles, recipe, tile, sums)?,
            _ => {
                let channels = sums.chunks_exact_mut(moment_count(order)).enumerate();
                on_tiles.for_each_in_turn(channels, |context, (channel, sums)| {
                    self.integrate_tiles(context, recipe, cover, channel, sums)
                })?
            }
        }
        if cover.rest.is_empty() {
            return Ok(());
        }
        if cover.is_pixelwise {
            return self.integrate_pixelwise(on_rest, recipe, sums);
        }
        chords::integrate(on_rest, order, self.field, &cover.rest, self.disk, sampling, sums)
    }

    fn integrate_tile(
        &self,
        context: Context,
        &Recipe { order, sampling, .. }: &Recipe,
        tile: &Tile,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let (count, channels) = (moment_count(order), self.field.channels());
        let (axes, share) = (tile.axes(context, sampling)?, tile.product_share(order));
        let (route, symmetry) = tile.own_route(context, order);
        let nodes = tile.nodes(context, [&axes[0].nodes, &axes[1].nodes], symmetry)?;
        let length = symmetry.planes() * nodes.points().len();
        let mut first = 0;
        while first < channels {
            let together = if channels - first >= COLOR && joins_colors(order) { COLOR } else { 1 };
            let context = context
                .part(first as f64 / channels as f64, (first + together) as f64 / channels as f64);
            let mut weights = context.buffer(together * length)?;
            context.part(0.0, share).for_each_in_turn(
                weights.chunks_mut(length).enumerate(),
                |context, (member, weights)| {
                    tile.weigh(context, &axes, self.field, first + member, symmetry, weights)
                },
            )?;
            transform::sum(
                context.part(share, 1.0),
                order,
                (nodes.points(), route),
                &weights,
                &mut sums[first * count..][..together * count],
            )?;
            first += together;
        }
        Ok(())
    }

    fn integrate_tiles(
        &self,
        context: Context,
        &Recipe { order, sampling, .. }: &Recipe,
        cover: &Cover,
        channel: usize,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let job_cost = cover.tile_cost / cover.tiles.len() as f64;
        let add_tile = |context: Context, tile: &Tile, cloud: &mut transform::Cloud| {
            let axes = tile.axes(context, sampling)?;
            let nodes = tile.nodes(context, [&axes[0].nodes, &axes[1].nodes], Symmetry::None)?;
            let mut weights = context.buffer(tile.node_count())?;
            tile.weigh(context, &axes, self.field, channel, Symmetry::None, &mut weights)?;
            cloud.add_all(context, nodes.points(), &weights)
        };
        sum_clouds(context, order, cover.tiles.iter(), job_cost, add_tile, sums)
    }
}
