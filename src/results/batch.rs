//! The moments of many objects.

use num_complex::Complex64;

use super::features::Row;
use super::moments::channel_of;
use super::{Feature, Moments, Source};
use crate::basis::moment_count;
use crate::error::{Result, ensure};
use crate::geometry::{Disk, Frame};
use crate::memory;

/// One member of a [`Batch`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Its value in the label image, or its place from 0 in a stack.
    pub label: i128,
    /// Its disk, in the source's coordinates.
    pub disk: Disk,
    /// What its reconstruction shows.
    pub frame: Frame,
    /// Whether any of it lay outside the disk.
    pub clipped: bool,
    mean_nodes: f64,
    /// Its number of pixels, known only if it was measured in CellProfiler's way.
    pub(crate) counted_pixels: usize,
}

impl Object {
    pub(crate) fn new(label: i128, Source { disk, frame, clipped, mean_nodes }: Source) -> Self {
        Self { label, disk, frame, clipped, mean_nodes, counted_pixels: 0 }
    }
}

/// The moments of each object in a label image, or of each raster or shape in a stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Batch {
    pub(crate) order: usize,
    pub(crate) channels: usize,
    pub(crate) objects: Vec<Object>,
    /// Object after object, and then channel after channel.
    pub(crate) values: Vec<Complex64>,
    pub(crate) is_cellprofiler: bool,
}

impl Batch {
    /// The number of objects.
    pub fn len(&self) -> usize {
        self.objects.len()
    }

    /// Whether there is no object.
    pub fn is_empty(&self) -> bool {
        self.objects.is_empty()
    }

    /// The highest n.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The number of channels in each object.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The objects, in ascending order of label.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// One channel of one object's moments.
    pub fn channel(&self, index: usize, channel: usize) -> Result<&[Complex64]> {
        channel_of(self.values_of(index)?, self.order, channel)
    }

    /// A copy of one object's moments.
    pub fn moments(&self, index: usize) -> Result<Moments> {
        let values = memory::copied(self.values_of(index)?)?;
        let Object { disk, frame, clipped, mean_nodes, .. } = self.objects[index];
        Ok(Moments {
            order: self.order,
            values,
            source: Source { disk, frame, clipped, mean_nodes },
        })
    }

    /// The number of features of each object.
    pub fn feature_count(&self, feature: Feature) -> Result<usize> {
        feature.count(self.order, self.channels, self.is_cellprofiler)
    }

    /// The table of features, object after object.
    pub fn features(&self, feature: Feature) -> Result<Vec<f64>> {
        let mut table =
            memory::with_capacity(self.feature_count(feature)?.saturating_mul(self.len()))?;
        for (index, object) in self.objects.iter().enumerate() {
            let row = Row {
                order: self.order,
                values: self.values_of(index)?,
                radius: object.disk.radius,
                pixels: object.counted_pixels,
            };
            row.append(feature, self.order, &mut table)
                .map_err(|error| error.about(format_args!("label {}", object.label)))?;
        }
        Ok(table)
    }

    fn values_of(&self, index: usize) -> Result<&[Complex64]> {
        ensure!(
            index < self.len(),
            InvalidArgument,
            "there is no object at index {index} (from 0): the batch has {}",
            self.len()
        );
        let length = self.channels * moment_count(self.order);
        Ok(&self.values[index * length..][..length])
    }
}
