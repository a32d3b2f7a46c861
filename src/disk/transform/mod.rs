//! Weighted points to moments, and a series to its values at points. Each is the other's transpose.
//!
//! Both work with U(n, m) = R(n, m)(r)·exp(−imθ), which carries no normalisation.

mod boundary;
mod cloud;
mod direct;
mod gridded;
mod radial;
mod separable;

use num_complex::Complex64;

pub(crate) use boundary::{Form, Tracer, sum_boundaries};
pub(crate) use cloud::{Cloud, sum_clouds};

use crate::disk::basis::moment_count;
use crate::disk::costs;
use crate::disk::geometry::Symmetry;
use crate::disk::planner::Route;
use crate::infra::error::Result;
use crate::infra::runtime::Context;

/// Points in the unit disk. Their weights or values go beside them, plane after plane and then
/// channel after channel.
#[derive(Clone, Copy)]
pub(crate) struct Points<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub symmetry: Symmetry,
}

impl Points<'_> {
    pub fn len(&self) -> usize {
        self.x.len()
    }
}

/// Colour channels go through together, sharing all that depends on the points alone.
pub(crate) const COLOR: usize = 3;

/// Adds Σ weight·U(n, m) to `sums`, for one channel or [`COLOR`].
pub(crate) fn sum(
    context: Context,
    order: usize,
    (points, route): (Points, Route),
    weights: &[f64],
    sums: &mut [Complex64],
) -> Result<()> {
    match route {
        Route::Direct => direct::sum(context, order, points, weights, sums),
        Route::Separable(lattice) => {
            separable::sum(context, order, (points, lattice), weights, sums)
        }
        Route::Gridded if points.symmetry != Symmetry::None => {
            gridded::Grid::sum_mirrored(context, order, points, weights, sums)
        }
        Route::Gridded => {
            let channels = sums.len() / moment_count(order);
            let mut grid = gridded::Grid::new(context.silent(), order, points.symmetry, channels)?;
            grid.spread(context.part(0.0, 0.4), points, weights)?;
            grid.sum(context.part(0.4, 1.0), sums)
        }
    }
}

/// The same, for points that may lie outside the disk, where the basis is still a polynomial.
pub(crate) use direct::sum as sum_anywhere;

/// The function Re Σ c(n, m)·conj U(n, m), ready to be evaluated.
pub(crate) struct Series<'a> {
    order: usize,
    coefficients: &'a [Complex64],
    form: Prepared<'a>,
}

enum Prepared<'a> {
    Direct,
    Gridded(gridded::Grid<'a>),
    Separable(separable::Separated<'a>),
}

impl<'a> Series<'a> {
    /// Prepares to evaluate at about `count` points that lie anyhow.
    pub fn new(
        context: Context<'a>,
        order: usize,
        coefficients: &'a [Complex64],
        count: usize,
    ) -> Result<Self> {
        let route = Route::of(context, order, count, Symmetry::None);
        Self::by(context, order, coefficients, (route, Symmetry::None))
    }

    pub fn by(
        context: Context<'a>,
        order: usize,
        coefficients: &'a [Complex64],
        (route, symmetry): (Route, Symmetry),
    ) -> Result<Self> {
        let form = match route {
            Route::Direct => Prepared::Direct,
            Route::Gridded => {
                Prepared::Gridded(gridded::Grid::of_series(context, order, coefficients, symmetry)?)
            }
            Route::Separable(lattice) => Prepared::Separable(separable::Separated::new(
                context,
                order,
                coefficients,
                lattice,
            )?),
        };
        Ok(Self { order, coefficients, form })
    }

    /// For points that may lie outside the disk.
    pub fn anywhere(order: usize, coefficients: &'a [Complex64]) -> Self {
        Self { order, coefficients, form: Prepared::Direct }
    }

    /// Writes the values point after point, with a mirrored point's planes together.
    pub fn evaluate(&self, context: Context, points: Points, values: &mut [f64]) -> Result<()> {
        const CHUNK: usize = 3840;
        if let Prepared::Separable(series) = &self.form {
            return series.evaluate(context, points, values);
        }
        let chunks = points
            .x
            .chunks(CHUNK)
            .zip(points.y.chunks(CHUNK))
            .zip(values.chunks_mut(CHUNK * points.symmetry.planes()));
        let cost = points.len() as f64 * costs::point(self.order, points.symmetry);
        context.costing(cost).for_each(chunks, |context, ((x, y), values)| {
            let points = Points { x, y, ..points };
            match &self.form {
                Prepared::Gridded(grid) => grid.interpolate(context, points, values),
                Prepared::Direct => {
                    direct::evaluate(context, self.order, self.coefficients, points, values)
                }
                Prepared::Separable(_) => unreachable!("it takes all its points at once"),
            }
        })
    }
}
