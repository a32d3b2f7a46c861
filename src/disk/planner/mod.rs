//! Every choice between paths, by the estimates in `costs`. It computes nothing itself.
//!
//! A choice depends on the call's own arguments and options alone, never on what the plan has kept
//! or on its threads. That keeps a result's bits the same.

mod cover;
mod maps;
mod objects;
mod recipe;
mod tile;

use std::sync::Arc;

use crate::disk::basis::quaternion_count;
use crate::disk::costs;
use crate::disk::geometry::{Disk, Lattice, Sampling, Symmetry, Window};
use crate::infra::error::Result;
use crate::infra::runtime::{Context, TransformPath};
use crate::infra::samples::Rect;
use crate::math::Rules;
use cover::Rest;
pub(crate) use maps::{MapJob, MapRecipe, SLIDING_CHUNK, SLIDING_RUN, TierCosts};
pub(crate) use recipe::{Cover, Recipe};
use tile::LONGEST_SIDE;
pub(crate) use tile::Tile;

/// Around a pixel that is tiny beside the disk, the integrals along its sides nearly cancel. Past
/// this radius, in pixels, a reconstruction's means therefore come from tiles wherever one fits.
const LARGEST_RADIUS_FOR_MEANS: f64 = 32.0;
/// The points of pixels that go one by one are all held at once.
const MOST_POINTS: usize = 1 << 20;
/// A larger table of pixels' moments leaves the second-level cache, and takes long to build.
const LARGEST_STENCIL: usize = 1 << 18;
/// The matrix of small disks grows with the order's fourth power.
const HIGHEST_SMALL_ORDER: usize = 30;
/// Beyond this order the direct recurrence overflows.
const HIGHEST_DIRECT_ORDER: usize = 1000;
/// Three grids at once take too much memory beyond this order.
const HIGHEST_COLOR_ORDER: usize = 1000;

/// The transform that some points go by.
#[derive(Clone, Copy)]
pub(crate) enum Route {
    Direct,
    Gridded,
    Separable(Lattice),
}

impl Route {
    /// For this many points that lie anyhow.
    pub fn of(context: Context, order: usize, points: usize, symmetry: Symmetry) -> Self {
        let is_direct = match context.path() {
            TransformPath::Direct => order <= HIGHEST_DIRECT_ORDER,
            TransformPath::Gridded => false,
            _ => costs::transform(order, points, symmetry).is_direct,
        };
        if is_direct { Self::Direct } else { Self::Gridded }
    }

    pub fn of_lattice(
        context: Context,
        order: usize,
        lattice: Lattice,
        symmetry: Symmetry,
    ) -> Self {
        let counts @ [chords, along] = lattice.counts();
        let is_separable = match context.path() {
            TransformPath::Cheapest => {
                costs::separable(order, counts, symmetry)
                    < costs::transform(order, chords * along, symmetry).cost
            }
            path => path == TransformPath::Separable && order <= costs::HIGHEST_SEPARABLE_ORDER,
        };
        if is_separable {
            Self::Separable(lattice)
        } else {
            Self::of(context, order, chords * along, symmetry)
        }
    }
}

/// Whether three channels go through the transform together.
pub(crate) fn joins_colors(order: usize) -> bool {
    order <= HIGHEST_COLOR_ORDER
}

/// Plans for pixels under one disk.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub context: Context<'a>,
    pub order: usize,
    pub disk: Disk,
    pub sampling: Sampling,
}

impl<'a> Planner<'a> {
    /// How to integrate some disjoint rectangles.
    pub fn for_region(self, rects: &[Rect]) -> Result<Recipe<'a>> {
        Ok(Recipe {
            order: self.order,
            sampling: self.sampling,
            cover: self.cover(rects, Rest::Cheap)?,
        })
    }

    /// How to paint a rectangle.
    pub fn for_reconstruction(self, rect: Rect) -> Result<Recipe<'a>> {
        let Self { order, disk, sampling, .. } = self;
        let rest = match sampling {
            Sampling::Center => Rest::Cheap,
            _ if disk.radius > LARGEST_RADIUS_FOR_MEANS => Rest::Thin,
            _ => Rest::Means,
        };
        Ok(Recipe { order, sampling, cover: self.cover(&[rect], rest)? })
    }

    /// What one of `count` equal windows costs by a stencil, if that repays its making.
    pub fn stencil_cost(self, size: Rect, count: usize) -> Result<Option<f64>> {
        let functions = quaternion_count(self.order);
        let entries = Window { size, disk: self.disk }.area().saturating_mul(functions);
        let most = LARGEST_STENCIL.min(self.context.memory_limit() / (8 * size_of::<f64>()));
        if count == 0 || entries == 0 || entries > most {
            return Ok(None);
        }
        let alone = self.cover(&[size], Rest::Cheap)?.cost();
        let each = costs::stencil(size.area(), entries);
        let making = functions as f64 * self.by_chords(&[size]);
        Ok((count as f64 * (alone - each) > making).then_some(each))
    }

    /// Whether this many small disks repay their matrix, each of whose rows takes about what one of them saves.
    pub fn repays_small_disks(self, count: usize) -> bool {
        self.order <= HIGHEST_SMALL_ORDER
            && self.disk.radius >= 1.0
            && count >= (self.order + 2).pow(2)
    }

    /// What some pixels cost one by one, if they are so few that it is less than `other_cost`.
    fn by_pixels(self, rects: &[Rect], rest: Rest, other_cost: f64) -> Result<Option<f64>> {
        // A mean takes all four sides. Moments share the upright ones, and seldom need the level ones.
        let most = (self.disk.area() + 4.0 * self.disk.radius + 4.0) as usize;
        let pieces_of = |rect: Rect| match (self.sampling, rest) {
            (Sampling::Center, _) => rect.area(),
            (_, Rest::Means) => 4 * rect.area(),
            _ => rect.area().min(most) + rect.width + rect.height,
        };
        let pieces: usize = rects.iter().map(|&rect| pieces_of(self.disk.trim(rect))).sum();
        let has_areas = self.sampling == Sampling::Average;
        let placing = if has_areas { costs::edges(pieces) } else { costs::centers(pieces) };
        if placing > other_cost || rest == Rest::Thin {
            return Ok(None);
        }
        let points = if has_areas { pieces * self.nodes_on_edge(1.0)? } else { pieces };
        let cost = placing + costs::transform(self.order, points, Symmetry::None).cost;
        Ok((points <= MOST_POINTS && cost < other_cost).then_some(cost))
    }

    /// About the nodes on an edge of this many pixels. Lifted onto the hemisphere, it is half as long again.
    fn nodes_on_edge(self, length: f64) -> Result<usize> {
        Ok(self.rules()?.gauss_count((1.5 * length / self.disk.radius).min(2.0)))
    }

    fn rules(self) -> Result<Arc<Rules>> {
        self.context.table(self.order)
    }
}
