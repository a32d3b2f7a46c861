//! The rotations that are nearer to one place than to any of its images. Every rotation has an image among them.

use super::scan::Sample;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::math::rotation::Rotation;

/// So many of the nearest images make walls, and as many of the others.
const IMAGES: usize = 64;

type Quaternion = [f64; 4];

#[inline]
pub(super) fn dot([w, x, y, z]: Quaternion, [s, a, b, c]: Quaternion) -> f64 {
    w * s + x * a + (y * b + z * c)
}

pub(super) struct Cell {
    center: Quaternion,
    /// The way from there to each image, and its length. A wall lies across its middle.
    walls: Vec<(Quaternion, f64)>,
}

impl Cell {
    /// Under the symmetries that come before a rotation, and after it.
    pub fn new(before: &[Rotation], after: &[Rotation]) -> Result<Self> {
        // Any place will do, but one that few pairs of symmetries leave where it is has the smallest cell.
        let center = Rotation::IDENTITY.nudged([1.3, -0.7, 0.4]);
        let mut images = memory::with_capacity(before.len() * after.len())?;
        let firsts = before.iter().map(|a| a.then(center));
        images.extend(firsts.flat_map(|first| after.iter().map(move |&b| first.then(b))));
        let is_nearer =
            |a: &Rotation, b: &Rotation| b.likeness(center).total_cmp(&a.likeness(center));
        if images.len() > 2 * IMAGES {
            images.select_nth_unstable_by(IMAGES, is_nearer);
            let step = images.len() / IMAGES - 1;
            (0..IMAGES).for_each(|at| images[IMAGES + at] = images[IMAGES + at * step]);
            images.truncate(2 * IMAGES);
        }
        images.sort_unstable_by(is_nearer);
        // A quaternion and its negative are one rotation.
        let wall = |image: Rotation, sign: f64| {
            let way = [0, 1, 2, 3].map(|at| sign * image.parts()[at] - center.parts()[at]);
            (way, dot(way, way).sqrt())
        };
        let walls = images.iter().flat_map(|&image| [wall(image, 1.0), wall(image, -1.0)]);
        // The centre is its own image, to within rounding or a symmetry's flaw.
        let walls = walls.filter(|&(_, length)| length > 0.01).collect();
        Ok(Self { center: center.parts(), walls })
    }

    /// Those within an angle of it.
    pub fn samples_near(
        mut self,
        context: Context,
        samples: &[Sample],
        angle: f64,
    ) -> Result<Vec<Sample>> {
        let (reach, mut kept) = (0.5 * angle, Vec::new());
        for (at, &sample) in samples.iter().enumerate() {
            context.tick(at)?;
            let own = dot(sample.rotation.parts(), self.center);
            let place = sample.rotation.parts().map(|part| part * own.signum());
            // A half turn from the centre, a neighbour may take the other sign.
            let allowed = |length: f64| reach * if own.abs() > reach { length } else { 3.0 };
            match self.walls.iter().position(|&(way, length)| dot(place, way) > allowed(length)) {
                // Walls that shut out much come to be asked first.
                Some(found) => self.walls.swap(found, found / 2),
                None => memory::push(&mut kept, sample)?,
            }
        }
        Ok(kept)
    }
}
