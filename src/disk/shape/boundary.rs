//! The boundary of what a disk holds of a shape: the edges' parts inside it, and arcs of its rim.
//!
//! Each stretch of edge outside stands for an arc, but those arcs overlap and mostly cancel. Summed
//! one by one, a bright part far outside would leave its rounding in the moments. So the density
//! along the rim is worked out first, and only it is integrated.

use std::f64::consts::TAU;

use super::Edge;
use super::edge::{Slope, compare};
use crate::disk::geometry::{Disk, Piece, cut, is_inside};
use crate::disk::transform::Form;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease};

/// A point of the rim where the density changes, going anticlockwise.
#[derive(Clone, Copy)]
struct Step {
    point: [f64; 2],
    angle: f64,
    rise: f64,
}

pub(crate) struct Boundary<'a> {
    edges: &'a [Edge],
    disk: Disk,
    /// A density all over the disk, which the pieces leave out.
    pub uniform: f64,
    arcs: Vec<(Piece, f64)>,
    _lease: Lease<'a>,
}

impl<'a> Boundary<'a> {
    /// The edges must close.
    pub fn new(context: Context<'a>, edges: &'a [Edge], disk: Disk) -> Result<Self> {
        let (mut rim, mut lease) = (Rim::default(), context.empty_lease());
        for edges in edges.chunks(4096) {
            context.checkpoint()?;
            edges.iter().try_for_each(|edge| rim.add(disk, edge))?;
            lease.extend_to(rim.steps.len() * size_of::<(Step, Piece, f64)>())?;
        }
        let start = rim.density_at_start(context)?;
        let uniform = if rim.steps.is_empty() { start } else { 0.0 };
        Ok(Self { edges, disk, uniform, arcs: rim.arcs(context, start)?, _lease: lease })
    }

    /// The number of edges and arcs.
    pub fn len(&self) -> usize {
        self.edges.len() + self.arcs.len()
    }

    /// Whether ∮ U·dy saves work, as a third of many edges are level, and rounds about as little.
    pub fn suits_rises(&self) -> bool {
        let level = || self.edges.iter().filter(|edge| edge.slope() == Slope::Horizontal).count();
        let excess = |edge: &Edge| {
            let [from, to] = edge.points().map(|point| self.disk.to_unit(point));
            edge.weight.abs()
                * (Piece::Segment { from, to }.twice_swept_area().abs()
                    - Form::CENTRAL * (to[1] - from[1]).abs())
        };
        let is_within =
            |edge: &Edge| edge.points().iter().all(|&point| is_inside(self.disk.to_unit(point)));
        self.edges.len() >= 64
            && 3 * level() >= self.edges.len()
            && self.arcs.is_empty()
            && self.edges.iter().filter(|edge| is_within(edge)).map(excess).sum::<f64>() > 0.0
    }

    /// Hands on the pieces, with their weights, of at most `count` edges and arcs from `first` on.
    #[inline]
    pub fn pieces(
        &self,
        first: usize,
        count: usize,
        mut emit: impl FnMut(Piece, f64) -> Result<()>,
    ) -> Result<()> {
        (first..self.len().min(first + count)).try_for_each(|at| match self.edges.get(at) {
            Some(edge) => cut(self.disk, edge.ends, |piece| match piece {
                Piece::Segment { .. } => emit(piece, edge.weight),
                Piece::Arc { .. } => Ok(()),
            }),
            None => {
                let (arc, density) = self.arcs[at - self.edges.len()];
                emit(arc, density)
            }
        })
    }
}

/// In (−π, π], and the same for either zero.
fn angle_of([x, y]: [f64; 2]) -> f64 {
    (y + 0.0).atan2(x)
}

/// The density just inside the rim, from angle −π round to π.
#[derive(Default)]
struct Rim {
    steps: Vec<Step>,
    /// The signed weights of the stretches that pass angle π.
    passes: Vec<f64>,
}

impl Rim {
    fn add(&mut self, disk: Disk, edge: &Edge) -> Result<()> {
        let [from, to] = edge.points().map(|point| disk.to_unit(point));
        if is_inside(from) && is_inside(to) {
            return Ok(());
        }
        let (mut inner, mut sweeps) = (None, [0.0; 2]);
        cut(disk, edge.ends, |piece| {
            match piece {
                Piece::Segment { from, to } => inner = Some([from, to]),
                Piece::Arc { sweep, .. } => sweeps[usize::from(inner.is_some())] = sweep,
            }
            Ok(())
        })?;
        // At a vertex outside, the steps of the edges that meet there would cancel.
        let [from, to] = [from, to].map(|vertex| (vertex, is_inside(vertex)));
        match inner {
            None => self.add_stretch([from, to], sweeps[0], edge.weight),
            Some([entry, exit]) => {
                self.add_stretch([from, (entry, true)], sweeps[0], edge.weight)?;
                self.add_stretch([(exit, true), to], sweeps[1], edge.weight)
            }
        }
    }

    /// Adds a stretch outside the disk, given its ends and whether each makes a step.
    fn add_stretch(&mut self, ends: [([f64; 2], bool); 2], sweep: f64, weight: f64) -> Result<()> {
        if ends[0] == ends[1] {
            return Ok(());
        }
        let angles = ends.map(|(point, _)| angle_of(point));
        let turns = ((angles[0] + sweep - angles[1]) / TAU).round();
        if turns != 0.0 {
            memory::push(&mut self.passes, turns * weight)?;
        }
        for (((point, steps), angle), rise) in ends.into_iter().zip(angles).zip([weight, -weight]) {
            if steps {
                memory::push(&mut self.steps, Step { point, angle, rise })?;
            }
        }
        Ok(())
    }

    fn density_at_start(&mut self, context: Context) -> Result<f64> {
        context.sort(&mut self.passes, &|a, b| compare(a.abs(), b.abs()))?;
        // A ring that lies beside the disk passes both ways, and drops out before any rounding.
        let (density, size) = (self.passes.chunk_by(|a, b| a.abs() == b.abs()))
            .map(|same| same[0].abs() * same.iter().map(|pass| pass.signum()).sum::<f64>())
            .fold((0.0, 0.0), |(density, size), net| (density + net, size + net.abs()));
        // Invariants would divide by a speck that the weights' own rounding left.
        Ok(if density.abs() > 4.0 * f64::EPSILON * size { density } else { 0.0 })
    }

    /// The arcs between the steps on which the density is not zero.
    fn arcs(mut self, context: Context, start: f64) -> Result<Vec<(Piece, f64)>> {
        context.sort(&mut self.steps, &|a, b| compare(a.angle, b.angle))?;
        let (mut arcs, mut density) = (memory::with_capacity(self.steps.len())?, start);
        for (at, step) in self.steps.iter().enumerate() {
            context.tick(at)?;
            let (next, turn);
            (next, turn, density) = match self.steps.get(at + 1) {
                Some(next) => (next, 0.0, density + step.rise),
                None => (&self.steps[0], TAU, start),
            };
            if density != 0.0 {
                let rough_sweep = next.angle + turn - step.angle;
                arcs.push((Piece::arc_between(step.point, next.point, rough_sweep), density));
            }
        }
        Ok(arcs)
    }
}
