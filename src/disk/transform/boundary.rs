//! Pieces of closed boundaries to the integrals over what they enclose, by either form of Green's theorem.

use num_complex::Complex64;

use super::{Cloud, sum_clouds};
use crate::disk::basis::{green, moment_count};
use crate::disk::geometry::Piece;
use crate::infra::error::Result;
use crate::infra::runtime::Context;
use crate::math::Rules;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// ∮ U·(x dy − y dx), whose rounding shrinks with the distance from the centre.
    Around,
    /// ∮ U·dy, for which the edges of pixels need half as many nodes.
    Rising,
}

impl Form {
    /// Within this many radii of the centre, `Around` rounds so much less that it is worth its nodes.
    pub const CENTRAL: f64 = 0.25;
}

/// Takes the pieces of one job.
pub(crate) struct Tracer<'a, 'c> {
    form: Form,
    rules: &'a Rules,
    cloud: &'a mut Cloud<'c>,
}

impl Tracer<'_, '_> {
    #[inline]
    pub fn add(&mut self, piece: Piece, weight: f64) -> Result<()> {
        match self.form {
            Form::Around => self.cloud.add_boundary(self.rules, piece, weight),
            Form::Rising => self.cloud.add_rise(self.rules, piece, weight),
        }
    }
}

/// Sets `sums`, which start as zeros, to ∬ f·U. The jobs come with what each takes, as for [`sum_clouds`].
pub(crate) fn sum_boundaries<J: Send>(
    context: Context,
    (order, form): (usize, Form),
    (jobs, job_cost): (impl ExactSizeIterator<Item = J>, f64),
    trace: impl Fn(Context, J, &mut Tracer) -> Result<()> + Sync,
    sums: &mut [Complex64],
) -> Result<()> {
    let degree = order + usize::from(form == Form::Rising);
    let rules = &*context.table::<Rules>(degree)?;
    let add = |context: Context, job, cloud: &mut Cloud| {
        trace(context, job, &mut Tracer { form, rules, cloud })
    };
    if form == Form::Around {
        sum_clouds(context, order, jobs, job_cost, add, sums)?;
        green::unwind(order, sums);
    } else {
        let (mut rises, _lease) = context.silent().filled(moment_count(degree), Complex64::ZERO)?;
        sum_clouds(context, degree, jobs, job_cost, add, &mut rises)?;
        green::add_from_chords(order, &rises, &[], sums);
    }
    Ok(())
}
