//! The separable transform, for points that lie on vertical chords.
//!
//! At x a chord has the half length h. With Legendre's P and Gegenbauer's C, the products
//!
//! K(n, k) = P(k)(y/h) · h^k·C(n − k, k + 1)(x), for k = 0, …, n,
//!
//! are another orthonormal basis of degree n. A turn of the disk mixes only neighbouring k, by the recurrence of
//! Gram's polynomials g on the points −n, 2 − n, …, n. So U(n, m) is Σ (−i)^k·g(k)(m)·K(n, k), up to its norm.
//! That leaves three stages, each one `recurrence`: along the `chords`, `across` them, and `turning`.

mod across;
mod chords;
mod families;
mod recurrence;
mod turning;

use std::sync::{Arc, Mutex};

use num_complex::Complex64;

use super::Points;
use crate::disk::basis::{index, moment_count};
use crate::disk::costs;
use crate::disk::geometry::{Lattice, Symmetry};
use crate::infra::error::Result;
use crate::infra::runtime::simd::vectorized;
use crate::infra::runtime::{Buffer, Context, lock};
use crate::math::product::padded;
use across::{evaluate_across, sum_across};
use chords::{Chords, evaluate_along, sum_along};
use families::Families;
use turning::{evaluate_degrees, sum_degrees};

/// The values of k, or of n, in one task.
const ROWS_PER_TASK: usize = 16;

/// Numbers in rows of one length.
#[derive(Clone, Copy)]
struct Rows<'a> {
    values: &'a [f64],
    length: usize,
}

/// Of the sums against each K: for each k, or each n, they go by n − k.
fn row_length(order: usize) -> usize {
    padded(order + 2)
}

/// The parts that are even and odd in x, or just one.
fn parts(points: Points) -> usize {
    if points.symmetry == Symmetry::None { 1 } else { 2 }
}

fn costed<'a>(context: Context<'a>, order: usize, points: Points, lattice: Lattice) -> Context<'a> {
    context.costing(costs::separable(order, lattice.counts(), points.symmetry) / 3.0)
}

/// Adds Σ weight·U(n, m) to each channel's `sums`.
pub(super) fn sum(
    context: Context,
    order: usize,
    (points, lattice): (Points, Lattice),
    weights: &[f64],
    sums: &mut [Complex64],
) -> Result<()> {
    let (families, set) = (&*context.silent().table::<Families>(order)?, context.instructions());
    let chords = &Chords::new(context, order, points, lattice)?;
    let length = padded(families.along.len() * 2 * parts(points) * set.lanes());
    let mut slots = context.buffer(chords.reach.len() * length)?;
    let mut terms = context.buffer((order + 1) * row_length(order))?;
    let channels = (weights.chunks_exact(points.symmetry.planes() * points.len()))
        .zip(sums.chunks_exact_mut(moment_count(order)));
    costed(context, order, points, lattice).for_each_in_turn(
        channels,
        |context, (weights, sums)| {
            context.part(0.0, 0.4).for_each(
                slots.chunks_mut(length).enumerate(),
                |_, (at, slots)| {
                    vectorized!(set, sum_along(chords, families, weights, at, slots));
                    Ok(())
                },
            )?;
            let tasks = terms.chunks_mut(ROWS_PER_TASK * row_length(order)).enumerate();
            context.part(0.4, 0.7).for_each(tasks, |_, (task, terms)| {
                let (slots, first) = (Rows { values: &slots, length }, task * ROWS_PER_TASK);
                vectorized!(set, sum_across(families, chords, slots, first, terms))
            })?;
            let mut rest = sums;
            let tasks = (0..order + 1).step_by(ROWS_PER_TASK).map(|first| {
                let degrees = first..(first + ROWS_PER_TASK).min(order + 1);
                let own = rest.split_off_mut(..index(degrees.end, 0) - index(first, 0));
                (degrees, own.expect("all are counted"))
            });
            context.part(0.7, 1.0).for_each(tasks, |_, (degrees, sums)| {
                vectorized!(set, sum_degrees(families, &terms, degrees, sums))
            })
        },
    )
}

/// A series as its coefficients of each K.
pub(super) struct Separated<'a> {
    families: Arc<Families>,
    terms: Buffer<'a>,
    lattice: Lattice,
}

impl<'a> Separated<'a> {
    pub fn new(
        context: Context<'a>,
        order: usize,
        coefficients: &[Complex64],
        lattice: Lattice,
    ) -> Result<Self> {
        let families = context.silent().table::<Families>(order)?;
        let mut terms = context.buffer((order + 1) * row_length(order))?;
        let tasks = terms.chunks_mut(ROWS_PER_TASK * row_length(order)).enumerate();
        context.costing(costs::turning(order)).for_each(tasks, |context, (task, terms)| {
            let first = task * ROWS_PER_TASK;
            vectorized!(
                context.instructions(),
                evaluate_degrees(&families, coefficients, first, terms)
            )
        })?;
        Ok(Self { families, terms, lattice })
    }

    /// At the points of its lattice.
    pub fn evaluate(&self, context: Context, points: Points, values: &mut [f64]) -> Result<()> {
        let (families, set) = (&*self.families, context.instructions());
        let chords = &Chords::new(context, families.order, points, self.lattice)?;
        let (context, lanes) = (costed(context, families.order, points, self.lattice), set.lanes());
        // For each k, and each vector of chords, its parts.
        let length = padded(chords.reach.len() * parts(points) * lanes);
        let mut on_chords = context.buffer((families.order + 1) * length)?;
        let tasks = on_chords.chunks_mut(ROWS_PER_TASK * length).enumerate();
        context.part(0.0, 0.4).for_each(tasks, |_, (task, rows)| {
            let first = task * ROWS_PER_TASK;
            vectorized!(set, evaluate_across(families, chords, &self.terms, first, (rows, length)))
        })?;
        let (on_chords, values) = (Rows { values: &on_chords, length }, Mutex::new(values));
        let slot_count = families.along.len() * 2 * parts(points) * lanes;
        let count = self.lattice.along.count() * points.symmetry.planes() * lanes;
        context.part(0.4, 1.0).for_each(0..chords.reach.len(), |context, at| {
            let mut scratch = context.buffer(slot_count + count)?;
            let (slots, own) = scratch.split_at_mut(slot_count);
            vectorized!(set, evaluate_along(chords, families, on_chords, at, [slots, own]));
            match parts(points) {
                1 => chords.scatter::<1>((at, lanes), own, &mut lock(&values)),
                _ => chords.scatter::<4>((at, lanes), own, &mut lock(&values)),
            }
            Ok(())
        })
    }
}
