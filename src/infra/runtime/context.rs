//! The context that every stage of a call is handed.

use std::any::TypeId;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::per_process::PerProcess;
use super::progress::{Callback, Monitor};
use super::resources::{Kept, Resources, Table};
use super::simd::InstructionSet;
use crate::infra::error::{Result, ensure};
use crate::infra::memory::{self, Aligned, LARGE};

/// How weighted points become moments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "internals"), allow(dead_code))]
pub enum TransformPath {
    /// Whichever costs less.
    Cheapest,
    /// The recurrence at every point.
    Direct,
    /// The non-uniform FFT.
    Gridded,
    /// Three recurrences, wherever the points lie on chords.
    Separable,
}

/// How a map's windows are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapPath {
    /// Each pixel's moments are slid along the rows.
    Sliding,
    /// They are a kernel, and blocks of the image are convolved with it by FFT.
    Fourier,
    /// Each window is measured as an image of its own.
    Singly,
}

/// The part of a plan that says how to run, as opposed to what to compute.
pub(crate) struct Runtime {
    pub instructions: InstructionSet,
    pub path: TransformPath,
    /// Set only to force a path.
    pub map_path: Option<MapPath>,
    pub progress: Option<Box<Callback>>,
    /// Zero means one for each core.
    pub(super) threads: usize,
    memory_limit: usize,
    has_run: AtomicBool,
    resources: PerProcess<Resources>,
}

impl Runtime {
    pub fn new() -> Self {
        Self {
            instructions: InstructionSet::best(),
            path: TransformPath::Cheapest,
            map_path: None,
            progress: None,
            threads: 0,
            memory_limit: usize::MAX,
            has_run: AtomicBool::new(false),
            resources: PerProcess::default(),
        }
    }

    /// On the caller's thread alone, where no work is repeated.
    pub fn serial() -> Self {
        Self { threads: 1, ..Self::new() }
    }

    pub fn set_threads(&mut self, threads: usize) {
        if threads != self.threads {
            self.resources.get().stop_helpers();
            self.threads = threads;
        }
    }

    pub fn set_memory_limit(&mut self, bytes: usize) {
        if bytes < self.memory_limit {
            self.release_memory();
        }
        self.memory_limit = bytes;
    }

    pub fn release_memory(&mut self) {
        self.resources.get().release_memory();
    }

    /// Runs one call of the public API. Each thread needs memory of its own, so work that runs out of it on
    /// several starts again on one. So it must be safe to repeat.
    pub fn run<T>(&self, mut work: impl FnMut(Context) -> Result<T>) -> Result<T> {
        let mut value = None;
        self.run_plain(&mut |context| work(context).map(|done| value = Some(done)))?;
        Ok(value.expect("the work has run"))
    }

    /// Not generic, so that every call shares one copy.
    fn run_plain(&self, work: &mut dyn FnMut(Context) -> Result<()>) -> Result<()> {
        #[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
        let _mode = super::x87::DefaultMode::enter();
        if !self.has_run.load(Relaxed) {
            memory::note_address_space_limit();
            self.has_run.store(true, Relaxed);
        }
        memory::check_available(0)?;
        let call = Call {
            runtime: self,
            resources: self.resources.get(),
            cancelled: AtomicBool::new(false),
            leased: AtomicUsize::new(0),
            was_shared: AtomicBool::new(false),
        };
        let monitor = self.progress.as_deref().map(Monitor::new);
        let mut attempt = |parallel: bool| {
            let context =
                Context { call: &call, monitor: monitor.as_ref(), parallel, span: [0.0, 1.0] };
            context.checkpoint().and_then(|()| work(context))
        };
        let ran_out = |result: &Result<()>| {
            result.as_ref().is_err_and(|error| error.kind() == crate::ErrorKind::OutOfMemory)
        };
        let mut result = attempt(self.threads != 1);
        if ran_out(&result) && call.was_shared.load(Relaxed) {
            call.resources.release_memory();
            result = attempt(false);
        }
        if ran_out(&result) {
            call.resources.release_memory();
        }
        if let (Ok(()), Some(monitor)) = (&result, &monitor) {
            monitor.finish();
        }
        result
    }
}

/// What the threads of one call share.
pub(super) struct Call<'a> {
    pub runtime: &'a Runtime,
    pub resources: &'a Resources,
    cancelled: AtomicBool,
    leased: AtomicUsize,
    pub was_shared: AtomicBool,
}

/// One thread's view of a call.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(super) call: &'a Call<'a>,
    pub(super) monitor: Option<&'a Monitor<'a>>,
    pub(super) parallel: bool,
    /// The fractions of the whole call at which this stage starts and ends.
    pub(super) span: [f64; 2],
}

impl<'a> Context<'a> {
    pub fn memory_limit(self) -> usize {
        self.call.runtime.memory_limit
    }

    pub fn map_path(self) -> Option<MapPath> {
        self.call.runtime.map_path
    }

    pub fn instructions(self) -> InstructionSet {
        self.call.runtime.instructions
    }

    pub fn path(self) -> TransformPath {
        self.call.runtime.path
    }

    /// The context of the stage between two fractions of this one.
    pub fn part(self, from: f64, to: f64) -> Self {
        let [start, end] = self.span;
        Self { span: [from, to].map(|fraction| start + fraction * (end - start)), ..self }
    }

    /// The context of a step that reports no progress of its own. It can still be cancelled.
    pub fn silent(self) -> Self {
        self.part(0.0, 0.0)
    }

    /// The context of one of `count` equal stages.
    pub fn step(self, index: usize, count: usize) -> Self {
        self.part(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// Reports progress, and fails once the call is cancelled. No stage runs for more than a few
    /// tens of milliseconds between two of these.
    #[inline]
    pub fn checkpoint(self) -> Result<()> {
        let cancelled = &self.call.cancelled;
        if self.monitor.is_some_and(|monitor| {
            !cancelled.load(Relaxed) && monitor.report(self.span[0]).is_break()
        }) {
            cancelled.store(true, Relaxed);
        }
        ensure!(!cancelled.load(Relaxed), Cancelled, "cancelled by the progress callback");
        Ok(())
    }

    /// A checkpoint for loops whose turns take well under a microsecond.
    #[inline]
    pub fn tick(self, turn: usize) -> Result<()> {
        if turn % 4096 == 4095 { self.checkpoint() } else { Ok(()) }
    }

    /// The plan's table of this type and key, built if it is not there.
    pub fn table<T: Table>(self, key: T::Key) -> Result<Arc<T>> {
        let resources = self.call.resources;
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let slot = (hasher.finish(), TypeId::of::<T>());
        let kept = resources.table(slot, &|other| other.downcast_ref() == Some(&key));
        if let Some(table) = kept.and_then(|table| table.downcast().ok()) {
            return Ok(table);
        }
        memory::check_available(0)?;
        let table = Arc::new(T::build(self, key)?);
        let kept = Kept { key: Box::new(key), table: table.clone() };
        resources.keep_table(slot, kept, table.bytes(), self.memory_limit());
        Ok(table)
    }

    /// A lease to be extended as its memory grows.
    pub fn empty_lease(self) -> Lease<'a> {
        Lease { call: self.call, bytes: 0, added: 0 }
    }

    /// Counts `bytes` against the plan's memory limit while the lease lives.
    pub fn lease(self, bytes: usize) -> Result<Lease<'a>> {
        let mut lease = self.empty_lease();
        lease.extend_to(bytes)?;
        Ok(lease)
    }

    /// A vector that counts against the memory limit.
    #[inline]
    pub fn filled<T: Clone + 'a>(self, length: usize, value: T) -> Result<(Vec<T>, Lease<'a>)> {
        let lease = self.lease(length.saturating_mul(size_of::<T>()))?;
        Ok((self.fill(length, value)?, lease))
    }

    /// In pieces, since touching gigabytes takes longer than a cancellation may.
    #[inline(always)]
    fn fill<T: Clone>(self, length: usize, value: T) -> Result<Vec<T>> {
        let mut items = memory::with_capacity(length)?;
        loop {
            items.resize(length.min(items.len() + (1 << 18)), value.clone());
            if items.len() == length {
                return Ok(items);
            }
            self.checkpoint()?;
        }
    }

    /// Scratch space, which holds whatever its last user left.
    pub fn buffer(self, length: usize) -> Result<Buffer<'a>> {
        self.scratch(length, false)
    }

    /// Scratch space that starts as zeros.
    pub fn zeros(self, length: usize) -> Result<Buffer<'a>> {
        self.scratch(length, true)
    }

    fn scratch(self, length: usize, must_clear: bool) -> Result<Buffer<'a>> {
        let lease = self.lease(length.saturating_mul(size_of::<f64>()))?;
        let idle = if lease.bytes > 0 { self.call.resources.take_idle(length) } else { None };
        let storage = match idle {
            Some(mut storage) => {
                if must_clear {
                    storage[..length].fill(0.0);
                }
                storage
            }
            // A little longer, so that it also serves later calls that need a little more.
            None => {
                let spare = Aligned::LINE + lease.bytes / 128;
                Aligned::within(self.fill(length.saturating_add(spare), 0.0)?)
            }
        };
        Ok(Buffer { storage, length, lease })
    }
}

/// A share of the plan's memory limit.
pub(crate) struct Lease<'a> {
    call: &'a Call<'a>,
    bytes: usize,
    /// The sum of what `add` was given, which counts once it is large.
    added: usize,
}

impl Lease<'_> {
    /// Counts more bytes, for memory that grows in many small steps.
    #[inline]
    pub fn add(&mut self, bytes: usize) -> Result<()> {
        self.added = self.added.saturating_add(bytes);
        // In steps, since all the threads share the call's total.
        if self.added >= self.bytes.saturating_add(LARGE) {
            self.extend_to(self.added)
        } else {
            Ok(())
        }
    }

    /// Adds an item to a list that this lease counts.
    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.add(size_of::<T>())?;
        memory::push(items, item)
    }

    pub fn extend_to(&mut self, bytes: usize) -> Result<()> {
        if bytes >= LARGE && bytes > self.bytes {
            // No machine has this much, and the cap keeps the running total from wrapping.
            let bytes = bytes.min(usize::MAX >> 2);
            let more = bytes - std::mem::replace(&mut self.bytes, bytes);
            let total = self.call.leased.fetch_add(more, Relaxed).saturating_add(more);
            let limit = self.call.runtime.memory_limit;
            ensure!(
                total <= limit,
                OutOfMemory,
                "the job needs {total} bytes or more, past the plan's memory limit of {limit}"
            );
        }
        Ok(())
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        if self.bytes > 0 {
            self.call.leased.fetch_sub(self.bytes, Relaxed);
        }
    }
}

/// Aligned scratch space that goes back to the plan.
pub(crate) struct Buffer<'a> {
    storage: Aligned,
    length: usize,
    lease: Lease<'a>,
}

impl Deref for Buffer<'_> {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.storage[..self.length]
    }
}

impl DerefMut for Buffer<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.storage[..self.length]
    }
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        let Lease { call, bytes, .. } = self.lease;
        if bytes > 0 {
            call.resources.keep_idle(std::mem::take(&mut self.storage), call.runtime.memory_limit);
        }
    }
}
