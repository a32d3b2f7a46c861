//! What the subcommands share that make one moments file from others.

use std::path::Path;

use anyhow::Result;

use crate::formats::moments_file::{Record, Writer};
use crate::inputs::open_moments;
use crate::options::{Checksums, Destination, Quaternions};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Rewriting {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    quaternions: Quaternions,
    #[command(flatten)]
    checksums: Checksums,
}

impl Rewriting {
    /// The output may be an input, as for a running total.
    pub fn output(&self) -> Result<Output> {
        Output::new(self.destination.output.as_deref(), [])
    }

    pub fn read(&self, input: &Path) -> Result<Record> {
        open_moments(input, &self.checksums)
    }

    pub fn write(&self, record: &Record, output: &Output) -> Result<()> {
        let writer = Writer::new(record, self.quaternions.algebra())?;
        output.write(|out| writer.write(out))
    }
}
