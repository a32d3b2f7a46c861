//! Shapes: densities that are constant between straight edges.

mod boundary;
mod closure;
mod edge;
mod fill;
mod integral;
mod outline;
mod support;
pub(crate) mod trace;

use std::sync::Arc;

use crate::infra::error::{Result, check_finite, check_length, ensure};
use crate::infra::limits::{MAX_EDGES, check_limit};
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease, Memo, Runtime};
use crate::infra::samples::{Raster, mask_runs};
pub(crate) use boundary::Boundary;
pub(crate) use edge::Edge;
use fill::{Hole, fill, refill_stray_holes};
pub(crate) use integral::integrate_boundary;
pub(crate) use outline::Outline;
pub(crate) use support::OutlineSupport;

/// Whether a ring adds its density or takes it away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ring {
    /// The boundary of a part.
    Outer,
    /// The boundary of a hole in one.
    Hole,
}

impl Ring {
    fn signed(self, density: f64) -> f64 {
        if self == Self::Hole { -density } else { density }
    }
}

/// Polygons, meshes and weighted edges, whose densities add up.
///
/// A call that fails leaves the shape as it was.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// Those of a ring, a face or a mask weigh its density, and run backward round a hole.
    edges: Vec<Edge>,
    holes: Vec<Hole>,
    /// The first edge of the last outer ring or face.
    last_shell: Option<usize>,
    /// Those of the outer rings.
    shell_densities: Vec<f64>,
    /// Rings and faces close by construction. Loose edges must be checked.
    has_loose_edges: bool,
    crossed_rings: usize,
    outline: Memo<Outline>,
}

impl Shape {
    /// A shape with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The exact outline, with holes, of the non-zero pixels of a one-channel raster.
    pub fn from_mask(mask: &Raster) -> Result<Self> {
        Runtime::serial().run(|context| {
            let (runs, _lease) = mask_runs(context, mask)?;
            let (mut edges, _lease) = trace::boundary(context, &runs, [0, 0])?;
            edges.iter_mut().for_each(|edge| *edge = edge.with_positive_weight());
            Ok(Self { edges, ..Self::default() })
        })
    }

    /// The rings of one object of a batch, with density 1. One of under 3 vertices has no area.
    pub(crate) fn from_rings<'a, 'call>(
        context: Context<'call>,
        rings: impl Iterator<Item = (&'a [[f64; 2]], Ring)>,
    ) -> Result<(Self, Lease<'call>)> {
        let (mut shape, mut lease) = (Self::new(), context.empty_lease());
        let mut has_shell = false;
        for (at, (vertices, ring)) in rings.enumerate() {
            has_shell |= ring == Ring::Outer;
            context.checkpoint()?;
            // With their net outline.
            lease.extend_to(
                (shape.edges.len() + vertices.len()).saturating_mul(2 * size_of::<Edge>()),
            )?;
            (shape.make_room(vertices.len()))
                .and_then(|()| check_finite(vertices.as_flattened(), 2, "vertex"))
                .and_then(|()| shape.push_ring(Some(context), vertices, ring, 1.0))
                .map_err(|error| error.about(format_args!("ring {at}")))?;
        }
        if has_shell && !shape.holes.is_empty() {
            memory::push(&mut shape.shell_densities, 1.0)?;
        }
        Ok((shape, lease))
    }

    /// Adds edges (x0, y0, x1, y1). Each adds its weight, 1 by default, to the density on its left:
    /// a ring with Σ (x0·y1 − x1·y0) > 0 has that density inside.
    ///
    /// By the time the shape is used, its edges must close. Ends that differ by rounding do.
    pub fn add_edges(&mut self, edges: &[[f64; 4]], weights: Option<&[f64]>) -> Result<()> {
        self.make_room(edges.len())?;
        check_finite(edges.as_flattened(), 4, "edge")?;
        if let Some(weights) = weights {
            check_length("weights", weights.len(), edges.len())?;
            check_finite(weights, 1, "weight")?;
        }
        self.edges.extend(
            edges.iter().enumerate().map(|(at, &ends)| Edge {
                ends,
                weight: weights.map_or(1.0, |weights| weights[at]),
            }),
        );
        self.has_loose_edges |= !edges.is_empty();
        Ok(())
    }

    /// Adds a ring of vertices (x, y), wound either way, with or without the first repeated at the
    /// end. A hole takes `density` away. The ring is filled by the even-odd rule, and may cross
    /// itself up to [`MAX_CROSSINGS`](crate::MAX_CROSSINGS) times.
    ///
    /// Where holes stray from all the outer rings, or overlap, they are filled even-odd too, unless
    /// the outer ring before them has another density, or the shape also has loose edges.
    pub fn add_ring(&mut self, vertices: &[[f64; 2]], ring: Ring, density: f64) -> Result<()> {
        self.make_room(vertices.len())?;
        ensure!(
            vertices.len() >= 3,
            InvalidArgument,
            "a ring needs at least 3 vertices, but has {}",
            vertices.len()
        );
        check_finite(vertices.as_flattened(), 2, "vertex")?;
        ensure!(density.is_finite(), NotFinite, "the density is {density}, which is not finite");
        memory::reserve(&mut self.shell_densities, 1)?;
        self.all_or_nothing(|shape| shape.push_ring(None, vertices, ring, density))?;
        if ring == Ring::Outer && self.shell_densities.last() != Some(&density) {
            self.shell_densities.push(density);
        }
        Ok(())
    }

    /// Adds faces, each wound either way. `corners` holds their indices into `vertices`, from 0 and
    /// face after face, and `face_sizes` how many each has. A face's density is its value, or 1.
    /// Each is filled as a ring is.
    pub fn add_mesh(
        &mut self,
        vertices: &[[f64; 2]],
        corners: &[usize],
        face_sizes: &[usize],
        values: Option<&[f64]>,
    ) -> Result<()> {
        self.make_room(corners.len())?;
        check_finite(vertices.as_flattened(), 2, "vertex")?;
        for (face, &size) in face_sizes.iter().enumerate() {
            ensure!(
                size >= 3,
                InvalidArgument,
                "face {face} needs at least 3 corners, but has {size}"
            );
        }
        check_length(
            "corners",
            corners.len(),
            face_sizes.iter().fold(0, |sum: usize, &size| sum.saturating_add(size)),
        )?;
        for (at, &corner) in corners.iter().enumerate() {
            ensure!(
                corner < vertices.len(),
                InvalidArgument,
                "corner {at} is vertex {corner} (from 0), but there are {} vertices",
                vertices.len()
            );
        }
        if let Some(values) = values {
            check_length("values", values.len(), face_sizes.len())?;
            check_finite(values, 1, "value")?;
        }
        let (mut rest, mut points) = (corners, Vec::new());
        self.all_or_nothing(|shape| {
            face_sizes.iter().enumerate().try_for_each(|(face, &size)| {
                let own;
                (own, rest) = rest.split_at(size);
                points.clear();
                memory::reserve(&mut points, size)?;
                points.extend(own.iter().map(|&corner| vertices[corner]));
                shape
                    .push_ring(
                        None,
                        &points,
                        Ring::Outer,
                        values.map_or(1.0, |values| values[face]),
                    )
                    .map_err(|error| error.about(format_args!("face {face}")))
            })
        })
    }

    /// The number of rings and faces that cross themselves. One that only touches itself, or
    /// goes back the way it came, is not counted. Holes that stray add 1 between them.
    pub fn crossed_rings(&self) -> usize {
        if self.holes.is_empty() {
            return self.crossed_rings;
        }
        let find = || Runtime::new().run(|context| self.net_outline(context)).ok();
        let outline = self.outline.peek().or_else(find);
        self.crossed_rings + usize::from(outline.is_some_and(|outline| outline.has_stray_holes))
    }

    /// The same for a shape that only this call uses, and has just tried to measure.
    pub(crate) fn crossed_rings_so_far(&self) -> usize {
        let has_strays = !self.holes.is_empty()
            && self.outline.peek().is_some_and(|outline| outline.has_stray_holes);
        self.crossed_rings + usize::from(has_strays)
    }

    /// The edges (x0, y0, x1, y1) and weights that remain when shared edges have cancelled.
    pub fn outline(&self) -> Result<Vec<([f64; 4], f64)>> {
        let outline = Runtime::new().run(|context| self.net_outline(context))?;
        let mut edges = memory::with_capacity(outline.edges.len())?;
        edges.extend(
            outline
                .edges
                .iter()
                .map(|edge| edge.with_positive_weight())
                .map(|edge| (edge.ends, edge.weight / outline.gain)),
        );
        ensure!(
            edges.iter().all(|edge| edge.1.is_finite()),
            Overflow,
            "the weights of coinciding edges overflow when they are added"
        );
        Ok(edges)
    }

    pub(crate) fn net_outline(&self, context: Context) -> Result<Arc<Outline>> {
        self.outline.get_or_try(|| {
            // A hole may lie in what loose edges bound, and those say nothing of shells.
            let refilled = match self.holes.is_empty() || self.has_loose_edges {
                true => None,
                false => refill_stray_holes(
                    context.silent(),
                    &self.edges,
                    &self.holes,
                    &self.shell_densities,
                )?,
            };
            let edges = refilled.as_deref().unwrap_or(&self.edges);
            let outline = Outline::new(context, edges, self.has_loose_edges)?;
            Ok(Outline { has_stray_holes: refilled.is_some(), ..outline })
        })
    }

    fn make_room(&mut self, more: usize) -> Result<()> {
        check_limit("the number of edges", self.edges.len().saturating_add(more), MAX_EDGES)?;
        self.outline = Memo::default();
        memory::reserve(&mut self.edges, more)
    }

    /// Adds a ring of finite vertices. After a failure the shape may hold part of it.
    fn push_ring(
        &mut self,
        context: Option<Context>,
        vertices: &[[f64; 2]],
        ring: Ring,
        density: f64,
    ) -> Result<()> {
        let first = self.edges.len();
        self.crossed_rings +=
            usize::from(fill(context, vertices, ring.signed(density), &mut self.edges)?);
        check_limit("the number of edges", self.edges.len(), MAX_EDGES)?;
        if density == 0.0 {
            self.edges.truncate(first);
        }
        for edge in self.edges[first..].iter_mut().filter(|edge| edge.weight != density) {
            *edge = edge.reversed();
        }
        match ring {
            _ if self.edges.len() == first => {}
            Ring::Outer => self.last_shell = Some(first),
            Ring::Hole => memory::push(
                &mut self.holes,
                Hole { edges: first..self.edges.len(), shell: self.last_shell },
            )?,
        }
        Ok(())
    }

    /// Takes back what `add` has added, if it fails.
    fn all_or_nothing(&mut self, add: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (edges, before) = (self.edges.len(), (self.crossed_rings, self.last_shell));
        add(self).inspect_err(|_| {
            self.edges.truncate(edges);
            (self.crossed_rings, self.last_shell) = before;
        })
    }
}
