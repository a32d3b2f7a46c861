//! Loops that use the plan's threads, and that can be cancelled.
//!
//! Work is cut into tasks by its size alone, and sums over tasks are taken in the tasks' order.
//! That is why results have the same bits for any number of threads.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::{Duration, Instant};

use super::{Context, lock};
use crate::infra::costs::WORTH_SHARING;
use crate::infra::error::{Error, Result};

/// How long to stay awake for the helpers' last tasks.
const SPIN: Duration = Duration::from_millis(1);
/// How long a helper stays awake for a call's next stage, since waking it takes about as long.
const LINGER: Duration = Duration::from_micros(400);

fn linger() {
    let start = Instant::now();
    while start.elapsed() < LINGER && rayon::yield_now() == Some(rayon::Yield::Idle) {
        thread::yield_now();
    }
}

/// Takes the next task, asks for the context that goes with its number, and runs it.
type RunNext<'r, 'a> = dyn Fn(&dyn Fn(usize) -> Result<Context<'a>>) -> Result<()> + Sync + 'r;

/// Counts a helper out, even if it panics.
struct Working<'a>(&'a AtomicUsize);

impl Drop for Working<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}

impl<'a> Context<'a> {
    /// Keeps to one thread if about `nanoseconds` of work is not worth sharing.
    pub fn costing(self, nanoseconds: f64) -> Self {
        Self { parallel: self.parallel && nanoseconds >= WORTH_SHARING, ..self }
    }

    pub fn threads(self) -> usize {
        match self.call.runtime.threads {
            _ if !self.parallel => 1,
            0 => self.call.resources.cores(),
            threads => threads,
        }
    }

    /// Runs the tasks one after another. Each may use the threads by itself.
    pub fn for_each_in_turn<T>(
        self,
        tasks: impl ExactSizeIterator<Item = T>,
        mut run: impl FnMut(Self, T) -> Result<()>,
    ) -> Result<()> {
        let count = tasks.len();
        for (index, task) in tasks.enumerate() {
            run(self.turn(index, count)?, task)?;
        }
        Ok(())
    }

    /// The context of one of `count` tasks, unless the call is cancelled.
    #[inline]
    fn turn(self, index: usize, count: usize) -> Result<Self> {
        let context = if self.monitor.is_some() { self.step(index, count) } else { self };
        context.checkpoint().map(|()| context)
    }

    /// Shares the tasks between the calling thread and its helpers.
    pub fn for_each<T>(
        self,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        run: impl Fn(Self, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let (count, tasks) = (tasks.len(), Mutex::new(tasks.enumerate()));
        self.run_tasks(count, &|start| {
            let next = lock(&tasks).next();
            next.map_or(Ok(()), |(index, task)| run(start(index)?, task))
        })
    }

    /// Not generic, so that every loop shares one copy.
    fn run_tasks(self, count: usize, run_next: &RunNext<'_, 'a>) -> Result<()> {
        let threads = if count > 1 { self.threads() } else { 1 };
        let helpers = if threads > 1 { self.call.resources.helpers(threads - 1) } else { None };
        let Some(helpers) = helpers else {
            return (0..count).try_for_each(|_| run_next(&|index| self.turn(index, count)));
        };
        // Tasks start in order and run to their end, so the earliest failure is the same on every run.
        let (claimed, earliest_failure) = (AtomicUsize::new(0), Mutex::new(None::<(usize, Error)>));
        let work = |context: Self| {
            let (context, taken) = (Context { parallel: false, ..context }, Cell::new(0));
            while claimed.fetch_add(1, SeqCst) < count {
                let start = |index| {
                    taken.set(index);
                    context.turn(index, count)
                };
                if let Err(error) = run_next(&start) {
                    claimed.store(count, SeqCst);
                    let mut earliest = lock(&earliest_failure);
                    if earliest.as_ref().is_none_or(|(other, _)| taken.get() < *other) {
                        *earliest = Some((taken.get(), error));
                    }
                }
            }
        };
        self.share(helpers.pool(), threads.min(count) - 1, &work);
        match lock(&earliest_failure).take() {
            Some((_, error)) => Err(error),
            None => self.checkpoint(),
        }
    }

    fn share(self, pool: &rayon::ThreadPool, helpers: usize, work: &(dyn Fn(Self) + Sync)) {
        let (Self { call, span, .. }, working) = (self, &AtomicUsize::new(helpers));
        call.was_shared.store(true, SeqCst);
        pool.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(move |_| {
                    let _working = Working(working);
                    work(Context { call, monitor: None, parallel: false, span });
                });
            }
            work(self);
            // Only this thread may ask the callback, so with one it cannot block on the helpers.
            let idle_since = Instant::now();
            while working.load(SeqCst) > 0 && self.checkpoint().is_ok() {
                match self.monitor {
                    _ if idle_since.elapsed() < SPIN => thread::yield_now(),
                    Some(_) => thread::sleep(SPIN),
                    None => break,
                }
            }
        });
        (0..helpers).for_each(|_| pool.spawn(linger));
    }

    /// Makes a value for each task, a few at a time in parallel, and consumes them in order.
    pub fn map_in_order<T: Send, R: Send>(
        self,
        mut tasks: impl ExactSizeIterator<Item = T>,
        make: impl Fn(Self, T) -> Result<R> + Sync,
        mut consume: impl FnMut(Self, R) -> Result<()>,
    ) -> Result<()> {
        let threads = if tasks.len() > 1 { self.threads() } else { 1 };
        if threads == 1 {
            return self
                .for_each_in_turn(tasks, |context, task| consume(context, make(context, task)?));
        }
        let wave = 2 * threads;
        self.for_each_in_turn(0..tasks.len().div_ceil(wave), |context, _| {
            let current: Vec<T> = tasks.by_ref().take(wave).collect();
            let mut made: Vec<Option<R>> = current.iter().map(|_| None).collect();
            context.for_each(current.into_iter().zip(&mut made), |context, (task, slot)| {
                *slot = Some(make(context, task)?);
                Ok(())
            })?;
            made.into_iter().flatten().try_for_each(|value| consume(context, value))
        })
    }
}
