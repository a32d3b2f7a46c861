//! Many polygons that share flat arrays.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::disk::costs;
use crate::disk::results::Batch;
use crate::disk::shape::{Ring, Shape};
use crate::infra::error::{Result, check_length, ensure, refuse};
use crate::plan::Plan;
use crate::plan::members::Names;

/// Polygons as flat coordinates with offsets, as GeoArrow stores them.
#[derive(Clone, Copy, Debug)]
pub struct Polygons<'a> {
    /// Each an x and a y, ring after ring.
    pub vertices: &'a [[f64; 2]],
    /// Where each ring starts among the vertices, from 0, and lastly the number of vertices.
    pub ring_offsets: &'a [usize],
    /// Each ring's kind. By default an object's first ring is its outer one, and the rest are holes.
    pub rings: Option<&'a [Ring]>,
    /// Where each object starts among the rings, from 0, and lastly the number of rings. By default
    /// each ring is an object.
    pub object_offsets: Option<&'a [usize]>,
}

/// The number of parts that `offsets` cut `total` items into.
fn count_parts(name: &str, offsets: &[usize], items: &str, total: usize) -> Result<usize> {
    let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
        refuse!(InvalidArgument, "{name} is empty, but must start with 0")
    };
    ensure!(first == 0, InvalidArgument, "{name} starts with {first}, but must start with 0");
    for (at, (before, offset)) in (1_usize..).zip(offsets.iter().zip(&offsets[1..])) {
        ensure!(
            before <= offset,
            InvalidArgument,
            "{name}[{at}] is {offset}, which is less than the {before} before it"
        );
    }
    ensure!(
        last == total,
        InvalidArgument,
        "{name} ends with {last}, but must end with the number of {items}, {total}"
    );
    Ok(offsets.len() - 1)
}

fn part(offsets: &[usize], at: usize) -> Range<usize> {
    offsets[at]..offsets[at + 1]
}

impl Polygons<'_> {
    /// The number of objects, if the arrays agree.
    fn checked_count(&self) -> Result<usize> {
        let rings =
            count_parts("ring_offsets", self.ring_offsets, "vertices", self.vertices.len())?;
        if let Some(kinds) = self.rings {
            check_length("rings", kinds.len(), rings)?;
        }
        self.object_offsets
            .map_or(Ok(rings), |offsets| count_parts("object_offsets", offsets, "rings", rings))
    }

    fn rings_of(&self, object: usize) -> impl Iterator<Item = (&[[f64; 2]], Ring)> {
        let own = self.object_offsets.map_or(object..object + 1, |offsets| part(offsets, object));
        own.clone().map(move |at| {
            let usual = if at == own.start { Ring::Outer } else { Ring::Hole };
            let kind = self.rings.map_or(usual, |kinds| kinds[at]);
            (&self.vertices[part(self.ring_offsets, at)], kind)
        })
    }
}

impl Plan {
    /// The moments of each of many polygons. Each is the [`Shape`] of its rings with density 1, but
    /// that a ring may have under 3 vertices, and then adds nothing.
    pub fn polygons_moments(&self, polygons: &Polygons) -> Result<Batch> {
        let count = polygons.checked_count()?;
        let typical_cost = costs::polygon(polygons.vertices.len() / count.max(1));
        let members = self.members(Names::Places("polygon"), count, 1);
        self.runtime.run(|context| {
            let crossed_rings = AtomicUsize::new(0);
            let batch = members.measure_each(context, typical_cost, |context, at, values| {
                let (shape, _lease) = Shape::from_rings(context.silent(), polygons.rings_of(at))?;
                let source = self.measure.shape(context, &shape, values);
                if let crossed @ 1.. = shape.crossed_rings_so_far() {
                    crossed_rings.fetch_add(crossed, Relaxed);
                }
                source
            })?;
            Ok(Batch { crossed_rings: crossed_rings.into_inner(), ..batch })
        })
    }
}
