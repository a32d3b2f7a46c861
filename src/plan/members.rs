//! Filling a batch: sharing its members among the threads, and settling those that fail.

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::Plan;
use crate::infra::costs;
use crate::infra::error::{Error, OnError, Result};
use crate::infra::limits::{MAX_OBJECTS, check_limit};
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease, lock};

/// What the members are called, in the batch and in messages.
#[derive(Clone, Copy)]
pub(super) enum Names<'a> {
    Labels(&'a (dyn Fn(usize) -> i128 + Sync)),
    /// By their places from 0, after this noun.
    Places(&'static str),
}

/// Where a member came from, as the batches of one basis record it.
pub(super) trait Record: Sized {
    type Object: Copy + Send;
    type Batch;

    fn moment_count(order: usize) -> usize;
    /// Without a source, the object has no result.
    fn object(label: i128, source: Option<Self>) -> Self::Object;
    fn batch(
        members: Members,
        objects: Vec<Self::Object>,
        values: Vec<Complex64>,
        failures: Vec<(usize, Error)>,
    ) -> Self::Batch;
}

/// The inputs of one batch.
#[derive(Clone, Copy)]
pub(super) struct Members<'a> {
    pub names: Names<'a>,
    pub count: usize,
    pub order: usize,
    pub channels: usize,
    pub on_error: OnError,
}

/// The members that one task measures.
pub(super) struct Share<'a, 'c, R: Record> {
    members: Members<'a>,
    pub places: Range<usize>,
    objects: &'a mut [R::Object],
    /// Member after member. They start as zeros.
    values: &'a mut [Complex64],
    length: usize,
    failures: &'a Mutex<(Vec<(usize, Error)>, Lease<'c>)>,
}

impl Plan {
    pub(super) fn members<'a>(
        &self,
        names: Names<'a>,
        count: usize,
        channels: usize,
    ) -> Members<'a> {
        Members { names, count, order: self.order(), channels, on_error: self.on_error }
    }
}

impl Members<'_> {
    /// Measures each member, which takes about `input_cost` nanoseconds besides its transform.
    pub fn measure_each<R: Record>(
        self,
        context: Context,
        input_cost: f64,
        measure: impl Fn(Context, usize, &mut [Complex64]) -> Result<R> + Sync,
    ) -> Result<R::Batch> {
        self.measure_each_with(context, input_cost, |context, at, values, ()| {
            measure(context, at, values)
        })
    }

    /// The same, with something that neighbouring members use in turn.
    pub fn measure_each_with<R: Record, T: Default>(
        self,
        context: Context,
        input_cost: f64,
        measure: impl Fn(Context, usize, &mut [Complex64], &mut T) -> Result<R> + Sync,
    ) -> Result<R::Batch> {
        let each_cost = input_cost + costs::member(self.length::<R>());
        let per_task = (costs::TASK / each_cost) as usize + 1;
        self.measure_shares(context, each_cost, per_task, |context, mut share: Share<R>| {
            let mut reused = T::default();
            context.for_each_in_turn(share.places.clone(), |context, at| {
                share.settle(at, |values| measure(context, at, values, &mut reused))
            })
        })
    }

    fn length<R: Record>(self) -> usize {
        self.channels.saturating_mul(R::moment_count(self.order))
    }

    /// Hands out shares of `per_task` members. `measure` must settle each member of its share.
    pub fn measure_shares<R: Record>(
        self,
        context: Context,
        each_cost: f64,
        per_task: usize,
        measure: impl Fn(Context, Share<R>) -> Result<()> + Sync,
    ) -> Result<R::Batch> {
        let count = self.count;
        check_limit("the number of inputs", count, MAX_OBJECTS)?;
        let length = self.length::<R>();
        let (mut values, _lease) =
            context.silent().filled(count.saturating_mul(length), Complex64::ZERO)?;
        let (mut objects, _lease) = context.silent().filled(count, R::object(0, None))?;
        let failures = Mutex::new((Vec::new(), context.empty_lease()));

        let results = objects.chunks_mut(per_task).zip(values.chunks_mut(per_task * length));
        let shares = (0..count).step_by(per_task).zip(results).map(|(first, (objects, values))| {
            let places = first..first + objects.len();
            Share { members: self, places, objects, values, length, failures: &failures }
        });
        // With fewer tasks than threads, the threads do better inside each one.
        let shared = context.costing(each_cost * count as f64);
        if shares.len() > 1 && shares.len() >= shared.threads() {
            shared.for_each(shares, measure)?
        } else {
            context.for_each_in_turn(shares, measure)?
        }
        let mut failures = std::mem::take(&mut lock(&failures).0);
        failures.sort_unstable_by_key(|(at, _)| *at);

        Ok(R::batch(self, objects, values, failures))
    }
}

impl<R: Record> Share<'_, '_, R> {
    /// The moments of the member at this place in the batch.
    #[inline]
    pub fn values_of(&mut self, at: usize) -> &mut [Complex64] {
        &mut self.values[(at - self.places.start) * self.length..][..self.length]
    }

    /// Records what `measure` makes of the member at this place in the batch.
    #[inline]
    pub fn settle(
        &mut self,
        at: usize,
        measure: impl FnOnce(&mut [Complex64]) -> Result<R>,
    ) -> Result<()> {
        let label = match self.members.names {
            Names::Labels(label) => label(at),
            Names::Places(_) => at as i128,
        };
        let source = match measure(self.values_of(at)) {
            Ok(source) => Some(source),
            Err(error) => {
                self.tolerate(at, label, error)?;
                self.values_of(at).fill(Complex64::new(f64::NAN, f64::NAN));
                None
            }
        };
        self.objects[at - self.places.start] = R::object(label, source);
        Ok(())
    }

    #[cold]
    fn tolerate(&self, at: usize, label: i128, error: Error) -> Result<()> {
        let error =
            self.members.on_error.tolerate(error).map_err(|error| match self.members.names {
                Names::Labels(_) => error.with_subject(format_args!("label {label}")),
                Names::Places(noun) => error.with_subject(format_args!("{noun} {at} (from 0)")),
            })?;
        let (failures, lease) = &mut *lock(self.failures);
        // The messages are small allocations, which abort if they fail, but there may be millions.
        if failures.len() % 1024 == 1023 {
            memory::check_available(memory::LARGE)?;
        }
        lease.add(error.heap_bytes())?;
        lease.push(failures, (at, error))
    }
}
