//! `zernex rotate`

use std::path::PathBuf;

use anyhow::Result;

use super::rewriting::Rewriting;

#[derive(clap::Args)]
pub struct Arguments {
    /// A moments file; - is standard input
    #[arg(value_name = "MOMENTS")]
    input: PathBuf,
    /// The angle about the disk's centre, from +x toward +y: clockwise on screen
    #[arg(long, allow_negative_numbers = true)]
    degrees: f64,
    #[command(flatten)]
    files: Rewriting,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = arguments.files.output()?;
    let mut record = arguments.files.read(&arguments.input)?;
    record.moments = record.moments.rotated(arguments.degrees.to_radians())?;
    arguments.files.write(&record, &output)
}
