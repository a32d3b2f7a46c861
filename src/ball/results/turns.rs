//! Turned, mirrored and aligned results.

use super::Moments3d;
use crate::ball::basis::moment_count_3d;
use crate::ball::turning::{Turner, best_turn, mirror, series_norm};
use crate::disk::results::check_reaches;
use crate::infra::error::{Result, ensure};
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::runtime::simd::InstructionSet;
use crate::infra::scaling::gain_for;
use crate::math::rotation::Rotation;

/// The best turn from one set of 3D moments to another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alignment3d {
    /// By rows, as [`Moments3d::rotated`] takes it.
    pub rotation: [[f64; 3]; 3],
    /// Whether the moments are [`mirrored`](Moments3d::mirrored) before they are turned.
    pub mirrored: bool,
    /// The L2 distance on the unit ball that remains between the two reconstructions.
    pub distance: f64,
}

impl Moments3d {
    /// The moments of the source whose points p went to `matrix`·p, about the ball's centre. The
    /// matrix is given by rows, and must be a rotation to within 10⁻⁵.
    pub fn rotated(&self, matrix: [[f64; 3]; 3]) -> Result<Self> {
        let (rotation, gain) = (Rotation::from_matrix(matrix)?, gain_for(self.peak()));
        // No plan does this here, and the table makes small allocations.
        memory::note_address_space_limit();
        let turner = Turner::new(self.order)?;
        self.changed(|values| {
            values.iter_mut().for_each(|value| *value *= gain);
            turner.turn(InstructionSet::best(), rotation, values)?;
            values.iter_mut().for_each(|value| *value /= gain);
            Ok(())
        })
    }

    /// The moments of the source mirrored from x to −x, about the ball's centre.
    pub fn mirrored(&self) -> Result<Self> {
        self.changed(|values| {
            mirror(self.order, values);
            Ok(())
        })
    }

    pub(crate) fn align(
        &self,
        context: Context,
        target: &Self,
        order: usize,
        may_mirror: bool,
    ) -> Result<Alignment3d> {
        check_reaches(self.order, order).and(check_reaches(target.order, order))?;
        let [ours, theirs] =
            [self, target].map(|moments| &moments.values[..moment_count_3d(order)]);
        let (rotation, mirrored) = best_turn(context, order, [ours, theirs], may_mirror)?;
        let (mut rest, gain) = (memory::copied(ours)?, gain_for(self.peak().max(target.peak())));
        rest.iter_mut().for_each(|value| *value *= gain);
        if mirrored {
            mirror(order, &mut rest);
        }
        context.table::<Turner>(order)?.turn(context.instructions(), rotation, &mut rest)?;
        rest.iter_mut().zip(theirs).for_each(|(value, other)| *value -= other * gain);
        let distance = series_norm(order, &rest) / gain;
        ensure!(distance.is_finite(), Overflow, "the distance overflows a double");
        Ok(Alignment3d { rotation: rotation.matrix(), mirrored, distance })
    }
}
