//! `zernex rotate`

use std::path::PathBuf;

use anyhow::Result;

use crate::formats::moments_file;
use crate::inputs::open_moments;
use crate::options::{Checksums, Destination, Quaternions};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Arguments {
    /// A moments file; - is standard input
    #[arg(value_name = "MOMENTS")]
    input: PathBuf,
    /// The angle about the disk's centre, from +x toward +y: clockwise on screen
    #[arg(long, allow_negative_numbers = true)]
    degrees: f64,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    quaternions: Quaternions,
    #[command(flatten)]
    checksums: Checksums,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = Output::new(arguments.destination.output.as_deref(), [])?;
    let mut record = open_moments(&arguments.input, &arguments.checksums)?;
    record.moments = record.moments.rotated(arguments.degrees.to_radians())?;
    let writer = moments_file::Writer::new(&record, arguments.quaternions.algebra())?;
    output.write(|out| writer.write(out))
}
