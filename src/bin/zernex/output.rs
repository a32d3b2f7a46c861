//! Writes a result whole or not at all.
//!
//! Until the result is ready, nothing is on disk, so Ctrl-C keeps its default effect and stops the
//! process at once. The result then goes to a temporary file, which is renamed over the output.
//! Only during that is a signal held back, long enough to remove the temporary file.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::NamedTempFile;

use crate::console;

const BUFFER_SIZE: usize = 1 << 16;

pub enum Output {
    Standard,
    /// A device or a named pipe, which must not be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Output {
    /// Fails now, before the work, if the path cannot be written or is one of `sources`.
    pub fn new<'a>(
        path: Option<&Path>,
        sources: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self> {
        match path.filter(|path| *path != "-") {
            Some(path) => Self::at(path, sources).with_context(|| cannot_write(path)),
            None => Ok(Self::Standard),
        }
    }

    fn at<'a>(path: &Path, sources: impl IntoIterator<Item = &'a PathBuf>) -> Result<Self> {
        let mut target = path.to_owned();
        if let Ok(existing) = fs::metadata(path) {
            ensure!(!existing.is_dir(), "it is a folder");
            if !existing.is_file() {
                return Ok(Self::Stream(target));
            }
            // A rename would get around the file's protection, and would replace a link to it.
            ensure!(!existing.permissions().readonly(), "it is read-only");
            target = fs::canonicalize(path)?;
            let mut sources = sources.into_iter().flat_map(fs::canonicalize);
            ensure!(!sources.any(|source| source == target), "it is also an input");
        }
        temporary_for(&target)?;
        Ok(Self::File(target))
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        console::end_progress();
        let (result, name) = match self {
            Self::Standard => {
                (buffered(io::stdout().lock(), content), Path::new("standard output"))
            }
            Self::Stream(path) => {
                let stream = fs::File::create(path).with_context(|| cannot_write(path))?;
                (buffered(stream, content), path.as_path())
            }
            Self::File(path) => (replace(path, content), path.as_path()),
        };
        match result {
            // The reader has seen enough, as with `| head`.
            Err(error) if is_broken_pipe(&error) => Ok(()),
            _ => result.with_context(|| cannot_write(name)),
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref::<csv::Error>().map(csv::Error::kind) {
        Some(csv::ErrorKind::Io(cause)) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}

fn buffered(out: impl Write, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_SIZE, out);
    content(&mut out)?;
    Ok(out.flush()?)
}

/// In the same folder, since a rename cannot leave its file system.
fn temporary_for(path: &Path) -> Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    // Unlike the builder's own files, this one gets the permissions of any new file.
    let create = |path: &Path| fs::File::create_new(path);
    Ok(tempfile::Builder::new().prefix(".zernex-").make_in(folder, create)?)
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)?;
    }
    let result = (|| {
        let temporary = temporary_for(path)?;
        if let Ok(existing) = fs::metadata(path) {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        let mut out = Interruptible { file: temporary.as_file(), signal: &signal };
        buffered(&mut out, content)?;
        out.file.sync_all()?;
        out.check()?;
        temporary.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    })();
    if let number @ 1.. = signal.load(Ordering::Relaxed) {
        // Dying by the signal, and not with an exit code, also stops a shell's loop.
        signal_hook::low_level::emulate_default_handler(number as i32)?;
    }
    result
}

struct Interruptible<'a> {
    file: &'a fs::File,
    signal: &'a AtomicUsize,
}

impl Interruptible<'_> {
    fn check(&self) -> io::Result<()> {
        match self.signal.load(Ordering::Relaxed) {
            0 => Ok(()),
            _ => Err(io::Error::other("interrupted")),
        }
    }
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.check()?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
