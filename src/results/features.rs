//! Real numbers that describe a set of moments, and the distances between them.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Moments;
use super::quaternion::{check_color, quaternions};
use crate::basis::{moment_count, moment_indices, normalization, quaternion_count};
use crate::error::{Result, check_length, ensure};
use crate::memory;
use crate::runtime::Context;
use crate::scaling::{norm, peak};

/// A real number for each moment. A row of them goes channel after channel, in the moments' order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// |Z(n, m)|, which rotation does not change.
    Magnitude,
    /// The angle of Z(n, m), in [−π, π].
    Phase,
    /// |Z(n, m)| / |Z(0, 0)| of each channel, which brightness does not change either.
    Invariant,
    /// |QZ(n, m)| / |QZ(0, 0)| of three channels together, for both signs of m.
    QuaternionInvariant,
    /// CellProfiler's `AreaShape_Zernike`.
    CellProfilerShape,
    /// CellProfiler's `RadialDistribution_ZernikeMagnitude`.
    CellProfilerMagnitude,
    /// CellProfiler's `RadialDistribution_ZernikePhase`.
    CellProfilerPhase,
}

impl Feature {
    pub(super) fn count(
        self,
        order: usize,
        channels: usize,
        is_cellprofiler: bool,
    ) -> Result<usize> {
        match self {
            Self::QuaternionInvariant => {
                return check_color(channels).map(|()| quaternion_count(order));
            }
            Self::Magnitude | Self::Phase | Self::Invariant => {}
            Self::CellProfilerShape | Self::CellProfilerMagnitude | Self::CellProfilerPhase => {
                ensure!(
                    is_cellprofiler,
                    InvalidArgument,
                    "CellProfiler's features need a batch of moments that were measured in its way"
                );
            }
        }
        Ok(channels * moment_count(order))
    }
}

/// One object's moments, with what CellProfiler's features need besides.
pub(super) struct Row<'a> {
    pub order: usize,
    pub values: &'a [Complex64],
    pub radius: f64,
    pub pixels: usize,
}

/// Refuses a Z(0, 0) that is zero, or no more than the rounding error beside the other moments.
fn check_divisor(divisor: f64, values: &[Complex64]) -> Result<()> {
    let largest = peak(values.iter().flat_map(|value| [value.re, value.im]));
    ensure!(
        divisor > 1e-13 * largest,
        Degenerate,
        "Z(0,0) is zero, so the invariants |Z(n,m)| / |Z(0,0)| are undefined"
    );
    Ok(())
}

impl Row<'_> {
    /// Appends the features up to `order` to a table that has room for them.
    pub fn append(&self, feature: Feature, order: usize, table: &mut Vec<f64>) -> Result<()> {
        let start = table.len();
        if feature == Feature::QuaternionInvariant {
            table.extend(
                quaternions(self.values, self.order, order)
                    .map(|quaternion| norm(quaternion.into_iter())),
            );
            let divisor = table[start];
            check_divisor(divisor, self.values)?;
            table[start..].iter_mut().for_each(|value| *value /= divisor);
        } else {
            for channel in self.values.chunks_exact(moment_count(self.order)) {
                self.append_channel(feature, order, channel, table)?;
            }
        }
        ensure!(
            table[start..].iter().all(|value| value.is_finite()),
            Overflow,
            "the features overflow a double"
        );
        Ok(())
    }

    fn append_channel(
        &self,
        feature: Feature,
        order: usize,
        channel: &[Complex64],
        table: &mut Vec<f64>,
    ) -> Result<()> {
        let values = channel[..moment_count(order)].iter();
        // CellProfiler's sum Σ f·R·((y + ix)/r)^m, over the radius squared.
        let sums = values.clone().zip(moment_indices(order)).map(|(value, (n, m))| {
            let Complex64 { re, im } = value / normalization(n);
            // Adding zero clears its sign, which would otherwise flip a phase.
            [
                Complex64::new(re, im),
                Complex64::new(-im, re),
                Complex64::new(-re, -im),
                Complex64::new(im, -re),
            ][m % 4]
                + Complex64::ZERO
        });
        match feature {
            Feature::Phase => table.extend(values.map(|value| (value + Complex64::ZERO).arg())),
            Feature::Invariant => {
                check_divisor(channel[0].norm(), channel)?;
                table.extend(values.map(|value| value.norm() / channel[0].norm()));
            }
            Feature::CellProfilerShape => table.extend(sums.map(|sum| sum.norm() / PI)),
            Feature::CellProfilerMagnitude => table
                .extend(sums.map(|sum| sum.norm() * (self.radius.powi(2) / self.pixels as f64))),
            Feature::CellProfilerPhase => table.extend(sums.map(|sum| sum.re.atan2(sum.im))),
            Feature::Magnitude | Feature::QuaternionInvariant => {
                table.extend(values.map(|value| value.norm()))
            }
        }
        Ok(())
    }
}

impl Moments {
    /// The number of features of this kind.
    pub fn feature_count(&self, feature: Feature) -> Result<usize> {
        feature.count(self.order, self.channels(), false)
    }

    /// All the features of one kind.
    pub fn features(&self, feature: Feature) -> Result<Vec<f64>> {
        self.features_up_to(feature, self.order)
    }

    /// The Euclidean distance between two results' magnitudes or invariants, up to an order.
    pub fn distance(&self, other: &Self, feature: Feature, order: usize) -> Result<f64> {
        check_has_distance(feature)?;
        self.check_comparable(other, order)?;
        distance(&self.features_up_to(feature, order)?, &other.features_up_to(feature, order)?)
    }

    fn features_up_to(&self, feature: Feature, order: usize) -> Result<Vec<f64>> {
        let mut row = memory::with_capacity(feature.count(order, self.channels(), false)?)?;
        Row { order: self.order, values: &self.values, radius: 1.0, pixels: 1 }
            .append(feature, order, &mut row)?;
        Ok(row)
    }
}

fn check_has_distance(feature: Feature) -> Result<()> {
    let has_distance =
        matches!(feature, Feature::Magnitude | Feature::Invariant | Feature::QuaternionInvariant);
    ensure!(
        has_distance,
        InvalidArgument,
        "the feature for a distance must be magnitudes, invariants or quaternion invariants"
    );
    Ok(())
}

fn distance(a: &[f64], b: &[f64]) -> Result<f64> {
    const LANES: usize = 8;
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    let mut add = |a: &[f64], b: &[f64]| {
        sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += (a - b).powi(2))
    };
    a_chunks.iter().zip(b_chunks).for_each(|(a, b)| add(a, b));
    add(a_rest, b_rest);
    let square: f64 = sums.iter().sum();
    let distance = if (1e-280..1e280).contains(&square) {
        square.sqrt()
    } else {
        norm(a.iter().zip(b).map(|(a, b)| a - b))
    };
    ensure!(distance.is_finite(), Overflow, "the distance overflows a double");
    Ok(distance)
}

pub(crate) fn distance_matrix(
    context: Context,
    all: &[&Moments],
    feature: Feature,
    out: &mut [f64],
) -> Result<()> {
    let (count, order) = (all.len(), context.order());
    check_has_distance(feature)?;
    check_length("out", out.len(), count.saturating_mul(count))?;
    let Some(first) = all.first() else { return Ok(()) };
    let length = feature.count(order, first.channels(), false)?;
    let (mut table, _lease) = context.filled(count.saturating_mul(length), 0.0)?;
    let rows = all.iter().zip(table.chunks_exact_mut(length)).enumerate();
    context.part(0.0, 0.2).costing(10.0 * (count * length) as f64).for_each(
        rows,
        |_, (at, (moments, row))| {
            let features = first
                .check_comparable(moments, order)
                .and_then(|()| moments.features_up_to(feature, order));
            row.copy_from_slice(
                &features.map_err(|error| error.about(format_args!("moments {at} (from 0)")))?,
            );
            Ok(())
        },
    )?;
    // Held back, so that a failure leaves `out` as it was.
    let (mut upper, _lease) = context.filled(out.len(), 0.0)?;
    let cost = 0.2 * out.len() as f64 * length as f64;
    context.part(0.2, 1.0).costing(cost).for_each(
        upper.chunks_exact_mut(count).enumerate(),
        |context, (i, distances)| {
            (i + 1..count).try_for_each(|j| {
                distances[j] =
                    distance(&table[i * length..][..length], &table[j * length..][..length])?;
                if length > 4096 { context.checkpoint() } else { context.tick(j) }
            })
        },
    )?;
    for (i, row) in out.chunks_exact_mut(count).enumerate() {
        row.iter_mut()
            .enumerate()
            .for_each(|(j, value)| *value = upper[i.min(j) * count + i.max(j)]);
    }
    Ok(())
}
