//! `zernex add`

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::formats::moments_file::{self, Origin};
use crate::inputs::open_moments;
use crate::options::{Checksums, Destination, Quaternions};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Arguments {
    /// Moments files of one order, disk and number of channels
    #[arg(value_name = "MOMENTS", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    quaternions: Quaternions,
    #[command(flatten)]
    checksums: Checksums,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    // The output may be an input, to keep a running total.
    let output = Output::new(arguments.destination.output.as_deref(), [])?;
    let mut total = open_moments(&arguments.inputs[0], &arguments.checksums)?;
    for input in &arguments.inputs[1..] {
        let part = open_moments(input, &arguments.checksums)?;
        let sum = total.moments.sum(&part.moments);
        total.moments = sum.with_context(|| format!("cannot add {}", input.display()))?;
        let maxima = total.origin.sample_max.zip(part.origin.sample_max);
        total.origin = Origin {
            outline: total.origin.outline && part.origin.outline,
            sample_max: maxima.map(|(ours, theirs)| ours.max(theirs)),
        };
    }
    let writer = moments_file::Writer::new(&total, arguments.quaternions.algebra())?;
    output.write(|out| writer.write(out))
}
