//! Many inputs in one call, with the threads working across them.

use num_complex::Complex64;

use super::Plan;
use crate::basis::moment_count;
use crate::error::Result;
use crate::labels::{Labelled, group};
use crate::limits::{MAX_OBJECTS, check_limit};
use crate::results::{Batch, Object, Source};
use crate::runtime::Context;
use crate::samples::{Raster, label_of, label_runs};
use crate::shape::Shape;

impl Plan {
    /// The moments of each object in a one-channel label image: one for each label but 0, in
    /// ascending order. They are those of its shape, or with `intensities` of its pixels' values.
    pub fn label_moments(&self, labels: &Raster, intensities: Option<&Raster>) -> Result<Batch> {
        self.each_label(labels, intensities, |context, label, object, values| {
            Ok(Object::new(label, self.measure.object(context, object, values)?))
        })
    }

    /// The moments of each of many rasters, which have the same number of channels.
    pub fn stack_moments(&self, rasters: &[Raster]) -> Result<Batch> {
        let channels = rasters.first().map_or(1, |raster| raster.layout().channels);
        let pixels = rasters.first().map_or(0, |raster| raster.rect().area());
        self.runtime.run(|context| {
            batch(context, rasters, channels, pixels as f64, |context, at, raster, values| {
                let source = raster
                    .layout()
                    .check_channels("it", channels)
                    .and_then(|()| self.measure.raster(context, raster, values));
                Ok(Object::new(
                    at as i128,
                    source.map_err(|error| error.about(format_args!("raster {at} (from 0)")))?,
                ))
            })
        })
    }

    /// The moments of each of many shapes.
    pub fn shapes_moments(&self, shapes: &[&Shape]) -> Result<Batch> {
        self.runtime.run(|context| {
            batch(context, shapes, 1, 1e4, |context, at, shape, values| {
                let source = self.measure.shape(context, shape, values);
                Ok(Object::new(
                    at as i128,
                    source.map_err(|error| error.about(format_args!("shape {at} (from 0)")))?,
                ))
            })
        })
    }

    pub(super) fn each_label(
        &self,
        labels: &Raster,
        intensities: Option<&Raster>,
        measure: impl Fn(Context, i128, &Labelled, &mut [Complex64]) -> Result<Object> + Sync,
    ) -> Result<Batch> {
        if let Some(intensities) = intensities {
            intensities.layout().check_same_size("the pixels", &labels.layout(), "the labels")?;
        }
        let channels = intensities.map_or(1, |raster| raster.layout().channels);
        self.runtime.run(|context| {
            let (runs, _lease) = label_runs(context.part(0.0, 0.2), labels)?;
            let objects = group(&runs)?;
            let typical_cost = 100.0 * runs.len() as f64 / objects.len().max(1) as f64;
            batch(
                context.part(0.2, 1.0),
                &objects,
                channels,
                typical_cost,
                |context, _, runs, values| {
                    let label = label_of(runs[0].key, labels.layout().sample_type);
                    measure(context, label, &Labelled::new(runs, intensities), values)
                        .map_err(|error| error.about(format_args!("label {label}")))
                },
            )
        })
    }
}

type Results<'a> = (&'a mut [Object], &'a mut [Complex64]);

/// Measures each input, which takes about `input_cost` nanoseconds besides its transform.
fn batch<T: Sync>(
    context: Context,
    inputs: &[T],
    channels: usize,
    input_cost: f64,
    measure: impl Fn(Context, usize, &T, &mut [Complex64]) -> Result<Object> + Sync,
) -> Result<Batch> {
    check_limit("the number of inputs", inputs.len(), MAX_OBJECTS)?;
    let (length, before) =
        (channels.saturating_mul(moment_count(context.order())), context.part(0.0, 0.0));
    let (mut values, _lease) =
        before.filled(inputs.len().saturating_mul(length), Complex64::ZERO)?;
    let (mut objects, _lease) = before.filled(inputs.len(), Object::new(0, Source::UNIT))?;

    let each_cost = input_cost + 100.0 * length as f64;
    let per_task = (50e3 / each_cost) as usize + 1;
    let results = objects.chunks_mut(per_task).zip(values.chunks_mut(per_task * length));
    let tasks = (0..inputs.len()).step_by(per_task).zip(results);
    let run = |context: Context, (first, (objects, values)): (usize, Results)| {
        let members = (first..inputs.len()).zip(objects).zip(values.chunks_exact_mut(length));
        context.for_each_in_turn(members, |context, ((at, object), values)| {
            *object = measure(context, at, &inputs[at], values)?;
            Ok(())
        })
    };
    // With fewer tasks than threads, the threads do better inside each one.
    let shared = context.costing(each_cost * inputs.len() as f64);
    if tasks.len() > 1 && tasks.len() >= shared.threads() {
        shared.for_each(tasks, run)?
    } else {
        context.for_each_in_turn(tasks, run)?
    }
    Ok(Batch { order: context.order(), channels, objects, values, is_cellprofiler: false })
}
