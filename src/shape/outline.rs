//! A shape's net boundary, and its moments by Green's theorem.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::closure::close;
use crate::basis::green;
use crate::error::{Result, ensure};
use crate::geometry::{Disk, Frame, Piece, Support, cut, farthest, is_inside};
use crate::quadrature::Rules;
use crate::runtime::Context;
use crate::scaling::{gain_for, peak};
use crate::transform::sum_clouds;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    /// x0, y0, x1, y1
    pub ends: [f64; 4],
    pub weight: f64,
}

impl Edge {
    pub fn points(&self) -> [[f64; 2]; 2] {
        let [x0, y0, x1, y1] = self.ends;
        [[x0, y0], [x1, y1]]
    }

    fn reversed(self) -> Self {
        let [x0, y0, x1, y1] = self.ends;
        Self { ends: [x1, y1, x0, y0], weight: -self.weight }
    }

    pub(super) fn with_positive_weight(self) -> Self {
        if self.weight < 0.0 { self.reversed() } else { self }
    }

    /// Sorts the pieces of each horizontal or vertical line together, in their order along it.
    fn key(&self) -> [f64; 5] {
        let [x0, y0, x1, y1] = self.ends;
        if y0 == y1 {
            [0.0, y0, x0, x1, 0.0]
        } else {
            [if x0 == x1 { 1.0 } else { 2.0 }, x0, y0, x1, y1]
        }
    }

    fn continues(&self, before: &Self) -> bool {
        let ([start, joint], [next, end]) = (before.points(), self.points());
        joint == next
            && self.weight == before.weight
            && (start[0] == end[0] && start[0] == joint[0]
                || start[1] == end[1] && start[1] == joint[1])
    }
}

/// Orders numbers that are known not to be NaN.
pub(super) fn compare<T: PartialOrd>(a: T, b: T) -> Ordering {
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
}

/// The edges that remain when coinciding ones are added up and straight runs are joined.
#[derive(Debug)]
pub(crate) struct Outline {
    pub edges: Vec<Edge>,
    /// The power of two that the weights have been multiplied by.
    pub gain: f64,
    bounds: Frame,
}

impl Outline {
    pub fn new(context: Context, given: &[Edge], must_check: bool) -> Result<Self> {
        let gain = gain_for(peak(given.iter().map(|edge| edge.weight)));
        let (mut edges, _lease) = context.filled(given.len(), Edge::default())?;
        for (turn, (slot, edge)) in edges.iter_mut().zip(given).enumerate() {
            context.tick(turn)?;
            let ([from, to], edge) = (edge.points(), Edge { weight: gain * edge.weight, ..*edge });
            *slot = if from > to { edge.reversed() } else { edge };
        }
        edges.retain(|edge| edge.points()[0] != edge.points()[1]);
        if must_check {
            close(context.part(0.0, 0.6), &mut edges)?;
        }
        context.part(0.6, 1.0).sort(&mut edges, &|a, b| compare(a.key(), b.key()))?;

        let mut kept = 0;
        let mut first = 0;
        while first < edges.len() {
            context.tick(first)?;
            let same = edges[first..].iter().take_while(|edge| edge.ends == edges[first].ends);
            let (count, weight, size) = same.fold((0, 0.0, 0.0), |(count, sum, size), edge| {
                (count + 1, sum + edge.weight, size + edge.weight.abs())
            });
            let edge = Edge { weight, ..edges[first] };
            first += count;
            // Two weights cancel exactly or not at all; more can leave a speck of rounding.
            if f64::abs(weight) <= count.saturating_sub(2) as f64 * f64::EPSILON * size {
                continue;
            }
            match edges[..kept].last_mut() {
                Some(last) if edge.continues(last) => {
                    last.ends[2..].copy_from_slice(&edge.ends[2..])
                }
                _ => (edges[kept], kept) = (edge, kept + 1),
            }
        }
        edges.truncate(kept);
        edges.shrink_to_fit();
        context.checkpoint()?;
        let [(x, width), (y, height)] = [0, 1].map(|axis| {
            let values = edges.iter().flat_map(Edge::points).map(|point| point[axis]);
            let (low, high) = values
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
                    (low.min(value), high.max(value))
                });
            if edges.is_empty() { (0.0, 0.0) } else { (low, high - low) }
        });
        ensure!(
            width.is_finite() && height.is_finite(),
            Overflow,
            "the shape's coordinates span more than a double can hold"
        );
        Ok(Self { edges, gain, bounds: Frame { x, y, width, height } })
    }

    fn length_gain(&self) -> f64 {
        gain_for(self.bounds.width.max(self.bounds.height))
    }
}

impl Support for Outline {
    fn bounds(&self) -> Frame {
        self.bounds
    }

    fn centroid(&self) -> Result<[f64; 2]> {
        let (origin, gain) = (self.bounds.center(), self.length_gain());
        // Twice the mass, its moments, and the size of their terms. Partial sums keep rounding small.
        let mut totals = [0.0; 4];
        for edges in self.edges.chunks(256) {
            let mut sums = [0.0; 4];
            for edge in edges {
                let [a, b] =
                    edge.points().map(|[x, y]| [gain * (x - origin[0]), gain * (y - origin[1])]);
                let terms = [a[0] * (b[1] - a[1]), a[1] * (b[0] - a[0])];
                let mass = edge.weight * (terms[0] - terms[1]);
                let parts = [
                    mass,
                    mass * (a[0] + b[0]),
                    mass * (a[1] + b[1]),
                    edge.weight.abs() * (terms[0].abs() + terms[1].abs()),
                ];
                sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
            }
            totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        let [mass, x, y, size] = totals;
        ensure!(
            mass.abs() > 1e-13 * size,
            Degenerate,
            "the shape has no area, or its densities sum to zero, so it has no centroid to put the disk on"
        );
        Ok([origin[0] + x / (3.0 * mass) / gain, origin[1] + y / (3.0 * mass) / gain])
    }

    fn farthest_from(&self, center: [f64; 2]) -> Result<[f64; 2]> {
        Ok(farthest(self.edges.iter().flat_map(Edge::points), center, self.length_gain()))
    }
}

impl Outline {
    pub fn reaches_outside(&self, disk: Disk) -> bool {
        self.edges.iter().flat_map(Edge::points).any(|point| !is_inside(disk.to_unit(point)))
    }
}

/// The density all over the disk, if no edge enters it. Summing arcs would leave rounding where
/// there is nothing, and invariants would divide by that.
pub(crate) fn uniform_density(context: Context, edges: &[Edge], disk: Disk) -> Result<Option<f64>> {
    let (mut turns, mut size, mut enters) = (0.0, 0.0, false);
    for (turn, edge) in edges.iter().enumerate() {
        cut(disk, edge.ends, |piece| {
            let share = edge.weight * piece.twice_swept_area() / TAU;
            (turns, size) = (turns + share, size + share.abs());
            enters |= matches!(piece, Piece::Segment { .. });
            Ok(())
        })?;
        if enters {
            return Ok(None);
        }
        context.tick(turn)?;
    }
    Ok(Some(if f64::abs(turns) > 1e-14 * size { turns } else { 0.0 }))
}

/// Sets `sums`, which start as zeros, to ∬ f·U for the density that closed edges bound.
pub(crate) fn integrate_edges(
    context: Context,
    edges: &[Edge],
    disk: Disk,
    sums: &mut [Complex64],
) -> Result<()> {
    let rules = Rules::of(context)?;
    // An edge takes up to N/2 nodes, and a job's nodes are held at once.
    let per_job = ((1 << 19) / (context.order() + 1)).min(1024);
    let add = |_: Context, edges: &[Edge], cloud: &mut crate::transform::Cloud| {
        edges.iter().try_for_each(|edge| {
            cut(disk, edge.ends, |piece| cloud.add_boundary(&rules, piece, edge.weight))
        })
    };
    sum_clouds(context, edges.chunks(per_job), 60.0 * per_job.min(edges.len()) as f64, add, sums)?;
    green::unwind(context.order(), sums);
    Ok(())
}
