//! `zernex compare`

use anyhow::{Context, Result, ensure};
use zernex::{Feature, Moments, Plan};

use crate::console;
use crate::formats::table;
use crate::inputs;
use crate::options::{Computation, Destination, Sources};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    computation: Computation,
    #[command(flatten)]
    destination: Destination,
    /// What the distance is taken between
    #[arg(long, value_enum, default_value_t = Measure::Invariant)]
    feature: Measure,
    /// Short for --feature quaternion-invariant
    #[arg(long, conflicts_with = "feature")]
    quaternions: bool,
    /// Give, for each pair, the angle that turns the first onto the second and the distance left
    #[arg(long, conflicts_with_all = ["feature", "quaternions"])]
    align: bool,
    #[command(flatten)]
    sources: Sources,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Measure {
    Invariant,
    Magnitude,
    QuaternionInvariant,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = Output::new(arguments.destination.output.as_deref(), arguments.sources.paths())?;
    let plan = arguments.computation.plan()?;
    let (mut names, mut moments) = (Vec::new(), Vec::new());
    inputs::for_each(&arguments.sources, &arguments.computation, &mut |subject, place| {
        for object in subject.measure(&plan, place)? {
            names.push(match object.label.as_str() {
                "" => place.to_string(),
                label => format!("{place} label {label}"),
            });
            moments.push(object.moments);
        }
        Ok(())
    })?;
    ensure!(
        names.len() >= 2,
        "a comparison needs two inputs or objects, and there is {}",
        names.len()
    );
    for (name, other) in names.iter().zip(&moments) {
        let (ours, theirs) = (moments[0].channels(), other.channels());
        ensure!(
            ours == theirs,
            "{} and {name} differ in their channels: {ours} and {theirs}",
            names[0]
        );
    }
    if arguments.align {
        return align(&names, &moments, &plan, &output);
    }
    let feature = match arguments.feature {
        _ if arguments.quaternions => Feature::QuaternionInvariant,
        Measure::Invariant => Feature::Invariant,
        Measure::Magnitude => Feature::Magnitude,
        Measure::QuaternionInvariant => Feature::QuaternionInvariant,
    };
    distances(&names, &moments, feature, &plan, &output)
}

fn distances(
    names: &[String],
    moments: &[Moments],
    feature: Feature,
    plan: &Plan,
    output: &Output,
) -> Result<()> {
    // The matrix would report a blank input by its number, not its name.
    for (name, moments) in names.iter().zip(moments) {
        moments.features(feature).with_context(|| name.clone())?;
    }
    let mut matrix = Vec::new();
    let size = names.len().saturating_pow(2);
    matrix.try_reserve_exact(size).context("out of memory for the distance matrix")?;
    matrix.resize(size, 0.0);
    plan.distance_matrix(&moments.iter().collect::<Vec<_>>(), feature, &mut matrix)?;

    output.write(|out| {
        let mut table = table::Writer::new(out);
        table.text("name")?;
        table.texts(names)?;
        table.end_row()?;
        for (name, row) in names.iter().zip(matrix.chunks(names.len())) {
            table.text(name)?;
            table.numbers(row)?;
            table.end_row()?;
        }
        table.finish()
    })
}

fn align(names: &[String], moments: &[Moments], plan: &Plan, output: &Output) -> Result<()> {
    let mut rows = Vec::new();
    for first in 0..names.len() {
        console::set_stage(format!("aligning {}/{}", first + 1, names.len()));
        rows.try_reserve(names.len() - first).context("out of memory for the pairs")?;
        for second in first + 1..names.len() {
            let pair = [&names[first], &names[second]];
            let alignment = moments[first].align(&moments[second], plan.order());
            let alignment = alignment.with_context(|| format!("{} and {}", pair[0], pair[1]))?;
            rows.push((pair, [alignment.angle.to_degrees(), alignment.distance]));
        }
    }
    output.write(|out| {
        let mut table = table::Writer::new(out);
        table.texts(["first", "second", "degrees", "distance"])?;
        table.end_row()?;
        for (pair, numbers) in rows {
            table.texts(pair)?;
            table.numbers(&numbers)?;
            table.end_row()?;
        }
        table.finish()
    })
}
