//! Weighted points that arrive in pieces, summed in bounded memory.

use num_complex::Complex64;

use super::gridded::Grid;
use super::{Points, direct};
use crate::disk::geometry::{Piece, Symmetry};
use crate::disk::planner::Route;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease};
use crate::math::{Gauss, Rules};

const LARGEST_BATCH: usize = 1 << 21;
/// Enough for a small shape at low order, which would otherwise spend its time in the allocator.
const FIRST_ROOM: usize = 128;

/// Points of the unit disk, each with one weight.
pub(crate) struct Cloud<'a> {
    x: Vec<f64>,
    y: Vec<f64>,
    weights: Vec<f64>,
    lease: Lease<'a>,
}

impl<'a> Cloud<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { x: Vec::new(), y: Vec::new(), weights: Vec::new(), lease: context.empty_lease() }
    }

    pub fn len(&self) -> usize {
        self.x.len()
    }

    pub fn points(&self) -> Points<'_> {
        Points { x: &self.x, y: &self.y, symmetry: Symmetry::None }
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn columns(&mut self) -> [&mut Vec<f64>; 3] {
        [&mut self.x, &mut self.y, &mut self.weights]
    }

    #[inline]
    fn reserve(&mut self, count: usize) -> Result<()> {
        // The weights grow last, so they have the least room after a failure.
        if self.weights.capacity() - self.len() < count {
            let room = count.max(FIRST_ROOM);
            self.columns().into_iter().try_for_each(|column| memory::reserve(column, room))?;
            self.lease.extend_to(3 * size_of::<f64>() * self.weights.capacity())?;
        }
        Ok(())
    }

    /// Adds points, each given as its position and its weight.
    #[inline]
    pub fn extend(&mut self, points: impl ExactSizeIterator<Item = ([f64; 2], f64)>) -> Result<()> {
        let (start, count) = (self.len(), points.len());
        self.reserve(count)?;
        for column in self.columns() {
            column.resize(start + count, 0.0);
        }
        let slots =
            self.x[start..].iter_mut().zip(&mut self.y[start..]).zip(&mut self.weights[start..]);
        for (((x, y), weight), point) in slots.zip(points) {
            ([*x, *y], *weight) = point;
        }
        Ok(())
    }

    /// Adds the nodes that give `weight`·∫ U·(x dy − y dx) along a piece of boundary.
    #[inline]
    pub fn add_boundary(&mut self, rules: &Rules, piece: Piece, weight: f64) -> Result<()> {
        match piece {
            Piece::Segment { from, to } => {
                self.add_segment(rules, [from, to], weight * piece.twice_swept_area())
            }
            Piece::Arc { from, sweep } => {
                self.add_arc(rules.for_arc(sweep), from, sweep, |_| weight)
            }
        }
    }

    /// The same for `weight`·∫ U·dy, to which a level edge adds nothing.
    #[inline]
    pub fn add_rise(&mut self, rules: &Rules, piece: Piece, weight: f64) -> Result<()> {
        match piece {
            Piece::Segment { from, to } if from[1] == to[1] => Ok(()),
            Piece::Segment { from, to } => {
                self.add_segment(rules, [from, to], weight * (to[1] - from[1]))
            }
            // There dy is x·dθ, which raises the degree by one.
            Piece::Arc { from, sweep } => {
                self.add_arc(rules.for_raised_arc(sweep), from, sweep, |x| weight * x)
            }
        }
    }

    /// Adds the nodes that give `total` times the mean of U along a segment.
    #[inline]
    fn add_segment(&mut self, rules: &Rules, [from, to]: [[f64; 2]; 2], total: f64) -> Result<()> {
        let half = [0.5 * (to[0] - from[0]), 0.5 * (to[1] - from[1])];
        let middle = [from[0] + half[0], from[1] + half[1]];
        let rule = rules.gauss(rules.gauss_count_between(from, to));
        let nodes = rule.nodes.iter().zip(&rule.weights);
        self.extend(
            nodes.map(|(t, share)| {
                ([middle[0] + t * half[0], middle[1] + t * half[1]], total * share)
            }),
        )
    }

    /// Adds the nodes that give ∫ U·density(x)·dθ along an arc, in equal pieces.
    fn add_arc(
        &mut self,
        (pieces, rule): (usize, &Gauss),
        from: [f64; 2],
        sweep: f64,
        density: impl Fn(f64) -> f64,
    ) -> Result<()> {
        let step = sweep / pieces as f64;
        (0..pieces).try_for_each(|piece| {
            self.extend(rule.nodes.iter().zip(&rule.weights).map(|(t, share)| {
                let (sin, cos) = (step * (piece as f64 + 0.5 * (1.0 + t))).sin_cos();
                let [x, y] = [from[0] * cos - from[1] * sin, from[0] * sin + from[1] * cos];
                ([x, y], density(x) * step * share)
            }))
        })
    }

    /// Adds points that have no symmetry.
    pub fn add_all(&mut self, context: Context, points: Points, weights: &[f64]) -> Result<()> {
        self.reserve(points.len())?;
        for (column, more) in self.columns().into_iter().zip([points.x, points.y, weights]) {
            for piece in more.chunks(LARGEST_BATCH) {
                context.checkpoint()?;
                column.extend_from_slice(piece);
            }
        }
        Ok(())
    }

    pub fn clear(&mut self) {
        self.columns().into_iter().for_each(Vec::clear);
    }
}

/// Adds Σ weight·U(n, m) to `sums`, over the points that each job adds to a cloud. A job takes about
/// `job_cost` nanoseconds.
pub(crate) fn sum_clouds<J: Send>(
    context: Context,
    order: usize,
    jobs: impl ExactSizeIterator<Item = J>,
    job_cost: f64,
    add: impl Fn(Context, J, &mut Cloud) -> Result<()> + Sync,
    sums: &mut [Complex64],
) -> Result<()> {
    // Each batch walks over the whole grid, so it must be large beside it.
    let batch_size = (order.pow(2) / 8).clamp(1 << 14, LARGEST_BATCH / 2);
    let (mut batch, mut grid) = (Cloud::new(context), None);
    let (gathering, finishing) = (context.part(0.0, 0.8), context.part(0.8, 1.0));

    let mut flush = |batch: &mut Cloud, is_last: bool| {
        if batch.len() == 0 || (batch.len() < batch_size && !is_last) {
            return Ok(());
        }
        let context = context.silent();
        if grid.is_none()
            && matches!(Route::of(context, order, batch.len(), Symmetry::None), Route::Gridded)
        {
            grid = Some(Grid::new(context, order, Symmetry::None, 1)?);
        }
        if let Some(grid) = &mut grid {
            // One tile can bring ten million points at once.
            let pieces = batch.x.chunks(LARGEST_BATCH).zip(batch.y.chunks(LARGEST_BATCH));
            for ((x, y), weights) in pieces.zip(batch.weights.chunks(LARGEST_BATCH)) {
                grid.spread(context, Points { x, y, symmetry: Symmetry::None }, weights)?;
            }
        } else {
            direct::sum(context, order, batch.points(), &batch.weights, sums)?;
        }
        batch.clear();
        Ok(())
    };
    if jobs.len() > 1 && gathering.costing(4.0 * job_cost).threads() > 1 {
        gathering.map_in_order(
            jobs.map(|job| (job, Cloud::new(context))),
            |context, (job, mut cloud)| add(context, job, &mut cloud).map(|()| cloud),
            |context, cloud| {
                batch.add_all(context, cloud.points(), &cloud.weights)?;
                flush(&mut batch, false)
            },
        )?;
    } else {
        gathering.for_each_in_turn(jobs, |context, job| {
            add(context, job, &mut batch).and_then(|()| flush(&mut batch, false))
        })?;
    }
    flush(&mut batch, true)?;
    grid.map_or(Ok(()), |grid| grid.sum(finishing, sums))
}
