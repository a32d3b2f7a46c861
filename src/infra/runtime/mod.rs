//! What a computation runs on: vectors, threads, memory, cached tables and progress.

mod context;
mod memo;
mod parallel;
mod per_process;
mod progress;
mod resources;
pub(crate) mod simd;
mod sort;
mod threads;
#[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
pub(crate) mod x87;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use context::{Buffer, Context, Lease, Runtime};
pub use context::{MapPath, TransformPath};
pub(crate) use memo::Memo;
pub(crate) use resources::Table;
pub(crate) use sort::Ends;

/// Locks past poisoning: no lock here guards data that a panic could leave half changed and in use.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
