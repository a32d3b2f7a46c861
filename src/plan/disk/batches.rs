//! Many inputs in one call, with the threads working across them.

use num_complex::Complex64;

use super::stencils::{Located, Windowed};
use crate::disk::basis::moment_count;
use crate::disk::costs;
use crate::disk::geometry::Window;
use crate::disk::labels::{Labelled, group};
use crate::disk::results::{Batch, Object, Source};
use crate::disk::shape::Shape;
use crate::infra::error::{Error, Result};
use crate::infra::runtime::Context;
use crate::infra::samples::{Raster, Rect, Run, label_of, label_runs};
use crate::plan::Plan;
use crate::plan::members::{Members, Names, Record};

impl Record for Source {
    type Object = Object;
    type Batch = Batch;

    fn moment_count(order: usize) -> usize {
        moment_count(order)
    }

    fn object(label: i128, source: Option<Self>) -> Object {
        Object::new(label, source.unwrap_or(Self::MISSING))
    }

    fn batch(
        members: Members,
        objects: Vec<Object>,
        values: Vec<Complex64>,
        failures: Vec<(usize, Error)>,
    ) -> Batch {
        let Members { order, channels, on_error, .. } = members;
        Batch {
            order,
            channels,
            objects,
            values,
            failures,
            on_error,
            crossed_rings: 0,
            is_cellprofiler: false,
        }
    }
}

impl Plan {
    /// The moments of each object in a one-channel label image: one for each label but 0, in
    /// ascending order. They are those of its shape, or with `intensities` of its pixels' values.
    pub fn label_moments(&self, labels: &Raster, intensities: Option<&Raster>) -> Result<Batch> {
        self.each_label(labels, i128::MIN, intensities, |context, object, values| {
            self.measure.object(context, object, values)
        })
    }

    /// The moments of each of many rasters, which have the same number of channels.
    pub fn stack_moments(&self, rasters: &[Raster]) -> Result<Batch> {
        let channels = rasters.first().map_or(1, |raster| raster.layout().channels);
        let size = rasters.first().map_or(Rect::sized(1, 1), Raster::rect);
        let members = self.members(Names::Places("raster"), rasters.len(), channels);
        let disk = self
            .measure
            .rule
            .on_bounds(size.frame())
            .filter(|disk| disk.check_scale(size.frame()).is_ok());
        let windows = Windowed {
            windows: &Vec::from_iter(disk.map(|disk| Window { size, disk })),
            cost: costs::reading(size.area()),
            locate: |at: usize| {
                let (raster, disk) = (&rasters[at], disk?);
                let source = Source { disk, frame: size.frame(), ..Source::UNIT };
                let is_alike = raster.rect() == size && raster.layout().channels == channels;
                is_alike.then_some(Located { window: 0, raster, corner: [0, 0], source })
            },
            can_clip: true,
        };
        self.runtime.run(|context| {
            windows.measure(context, self.measure, members, |context, at, values, ()| {
                rasters[at].layout().check_channels("it", channels)?;
                self.measure.raster(context, &rasters[at], values)
            })
        })
    }

    /// The moments of each of many shapes.
    pub fn shapes_moments(&self, shapes: &[&Shape]) -> Result<Batch> {
        let members = self.members(Names::Places("shape"), shapes.len(), 1);
        let batch = self.runtime.run(|context| {
            members.measure_each(context, costs::TYPICAL_SHAPE, |context, at, values| {
                self.measure.shape(context, shapes[at], values)
            })
        })?;
        Ok(Batch { crossed_rings: shapes.iter().map(|shape| shape.crossed_rings()).sum(), ..batch })
    }

    pub(super) fn each_label(
        &self,
        labels: &Raster,
        lowest_label: i128,
        intensities: Option<&Raster>,
        measure: impl Fn(Context, &Labelled, &mut [Complex64]) -> Result<Source> + Sync,
    ) -> Result<Batch> {
        if let Some(intensities) = intensities {
            intensities.layout().check_same_size("the pixels", &labels.layout(), "the labels")?;
        }
        let channels = intensities.map_or(1, |raster| raster.layout().channels);
        self.runtime.run(|context| {
            let (runs, _lease) = label_runs(context.part(0.0, 0.2), labels)?;
            let label_of = |run: &Run| label_of(run.key, labels.layout().sample_type);
            let runs = &runs[runs.partition_point(|run| label_of(run) < lowest_label)..];
            let (objects, _lease) = group(context, runs)?;
            let label = |at: usize| label_of(&objects[at][0]);
            let typical_cost = costs::runs(runs.len() / objects.len().max(1));
            self.members(Names::Labels(&label), objects.len(), channels).measure_each(
                context.part(0.2, 1.0),
                typical_cost,
                |context, at, values| {
                    measure(context, &Labelled::new(objects[at], intensities), values)
                },
            )
        })
    }
}
