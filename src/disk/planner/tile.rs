//! A rectangle of pixels, and how many Chebyshev nodes interpolate the basis there.

use super::prefers_direct;
use crate::disk::costs;
use crate::disk::geometry::{Disk, Symmetry};
use crate::infra::runtime::Context;
use crate::infra::samples::Rect;
use crate::math::{Cosine, Rules};

/// Larger rectangles are cut up, so that memory does not grow with the image.
pub(super) const LONGEST_SIDE: usize = 4096;

#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub rect: Rect,
    /// Mirrored if the tile is centred on the disk.
    pub symmetry: Symmetry,
    /// Along x and y. Both are even.
    pub counts: [usize; 2],
    /// In the unit disk.
    pub center: [f64; 2],
    pub half_size: [f64; 2],
}

impl Tile {
    /// A tile inside the disk. The side that is farther from the centre decides each count.
    pub(super) fn new(rules: &Rules, disk: Disk, rect: Rect) -> Self {
        let ((low, high), [far_x, far_y]) = (disk.unit_corners(rect), disk.far_corner(rect));
        let across = rules.chebyshev_count([low[0], far_y], [high[0], far_y]);
        Self::with_nodes(
            disk,
            rect,
            [across, rules.chebyshev_count([far_x, low[1]], [far_x, high[1]])],
        )
    }

    /// A tile anywhere, with at least this many nodes across and down.
    pub(super) fn with_nodes(disk: Disk, rect: Rect, least: [usize; 2]) -> Self {
        let center = disk.to_unit(rect.frame().center());
        Self {
            rect,
            symmetry: if center == [0.0; 2] { Symmetry::Mirrored } else { Symmetry::None },
            counts: least.map(Cosine::good_size),
            center,
            half_size: [rect.width, rect.height].map(|side| 0.5 * side as f64 / disk.radius),
        }
    }

    pub fn node_count(&self) -> usize {
        self.counts[0] * self.counts[1]
    }

    /// Of its nodes in a transform of their own. Only the gridded one gains from a square's.
    pub fn own_symmetry(&self, context: Context, order: usize) -> Symmetry {
        let is_square = self.rect.width == self.rect.height && self.counts[0] == self.counts[1];
        let points = self.point_count(self.symmetry);
        if self.symmetry == Symmetry::Mirrored
            && is_square
            && !prefers_direct(context, order, points, self.symmetry)
        {
            Symmetry::Square
        } else {
            self.symmetry
        }
    }

    /// The nodes that stand for all.
    pub fn point_count(&self, symmetry: Symmetry) -> usize {
        let half = self.counts[0] / 2;
        if symmetry == Symmetry::Square {
            half * (half + 1) / 2
        } else {
            self.node_count() / symmetry.planes()
        }
    }

    pub fn product_cost(&self) -> f64 {
        costs::tile([self.rect.width, self.rect.height], self.counts)
    }

    /// The matrix products' share of the time.
    pub fn product_share(&self, order: usize) -> f64 {
        let points = self.point_count(self.symmetry) as f64;
        let transform = points * costs::point(order, self.symmetry);
        self.product_cost() / (self.product_cost() + transform)
    }
}
