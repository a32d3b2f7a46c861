//! The table with a row of features per object.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use zernex::{Disk, DiskRule, Feature, Moments, Plan};

use crate::console;
use crate::formats::moments_file::Algebra;
use crate::formats::table;
use crate::inputs::{Place, Subject};
use crate::options::Computation;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum FeatureName {
    Complex,
    Magnitude,
    Phase,
    Invariant,
    Quaternion,
    QuaternionInvariant,
    Mahotas,
    CellprofilerShape,
    CellprofilerMagnitude,
    CellprofilerPhase,
}

/// Features of one family share a disk, and so can share a row.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Own,
    Mahotas,
    CellProfiler,
}

impl FeatureName {
    fn family(self) -> Family {
        match self {
            Self::Mahotas => Family::Mahotas,
            Self::CellprofilerShape | Self::CellprofilerMagnitude | Self::CellprofilerPhase => {
                Family::CellProfiler
            }
            _ => Family::Own,
        }
    }

    fn algebra(self) -> Algebra {
        match self {
            Self::Quaternion | Self::QuaternionInvariant => Algebra::Quaternion,
            _ => Algebra::Complex,
        }
    }

    /// The names of the numbers that each moment yields.
    fn parts(self) -> &'static [&'static str] {
        match self {
            Self::Complex | Self::Quaternion => self.algebra().value_columns(),
            Self::Magnitude => &["magnitude"],
            Self::Phase => &["phase"],
            Self::Invariant => &["invariant"],
            Self::QuaternionInvariant => &["quaternion_invariant"],
            Self::Mahotas => &["mahotas"],
            Self::CellprofilerShape => &["cellprofiler_shape"],
            Self::CellprofilerMagnitude => &["cellprofiler_magnitude"],
            Self::CellprofilerPhase => &["cellprofiler_phase"],
        }
    }

    /// Whether there are values for each of the input's channels.
    fn per_channel(self) -> bool {
        self.algebra() == Algebra::Complex && self != Self::CellprofilerShape
    }

    fn of(self, moments: &Moments) -> Result<Vec<f64>> {
        let feature = match self {
            Self::Magnitude => Feature::Magnitude,
            Self::Phase => Feature::Phase,
            Self::Invariant => Feature::Invariant,
            Self::QuaternionInvariant => Feature::QuaternionInvariant,
            _ => return self.algebra().values(moments),
        };
        Ok(moments.features(feature)?)
    }
}

struct Row {
    label: String,
    /// The disk, and whether it cut the object. mahotas's features do not tell.
    disk: Option<(Disk, bool)>,
    values: Vec<f64>,
}

struct Column {
    part: &'static str,
    channel: Option<i64>,
    n: i64,
    m: i64,
}

pub struct FeatureTable<'a> {
    features: Vec<FeatureName>,
    family: Family,
    computation: &'a Computation,
    channels: Option<usize>,
    /// Each page's rows, with the cells that name its input and number.
    pages: Vec<([String; 2], Vec<Row>)>,
}

impl<'a> FeatureTable<'a> {
    pub fn new(features: Vec<FeatureName>, computation: &'a Computation) -> Result<Self> {
        let family = features[0].family();
        for (index, feature) in features.iter().enumerate() {
            ensure!(
                feature.family() == family,
                "mahotas's, CellProfiler's and zernex's own features use different disks; \
                 ask for each kind by itself"
            );
            ensure!(!features[..index].contains(feature), "--feature names a feature twice");
        }
        ensure!(
            family == Family::Own || computation.method.is_none(),
            "--method does not apply to mahotas's and CellProfiler's features"
        );
        ensure!(
            family != Family::CellProfiler || computation.disk.is_none(),
            "--disk does not apply to CellProfiler's features"
        );
        Ok(Self { features, family, computation, channels: None, pages: Vec::new() })
    }

    pub fn add(&mut self, subject: &Subject, place: Place, plan: &Plan) -> Result<()> {
        let (channels, first) =
            (subject.channels(), *self.channels.get_or_insert(subject.channels()));
        ensure!(channels == first, "a table cannot mix inputs of {first} and {channels} channels");
        let rows = match self.family {
            Family::Own => self.own_rows(subject, place, plan)?,
            Family::Mahotas => vec![self.mahotas_row(subject, plan)?],
            Family::CellProfiler => self.cellprofiler_rows(subject, plan)?,
        };
        if rows.is_empty() {
            console::warn(&format!("{place}: there are no objects, since all labels are 0"));
        }
        self.pages.push(([place.input.display().to_string(), place.page.to_string()], rows));
        Ok(())
    }

    fn own_rows(&self, subject: &Subject, place: Place, plan: &Plan) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for object in subject.measure(plan, place)? {
            let (label, moments) = (object.label, object.moments);
            let values = self
                .features
                .iter()
                .map(|feature| feature.of(&moments))
                .collect::<Result<Vec<_>>>();
            let values = if label.is_empty() {
                values
            } else {
                values.with_context(|| format!("label {label}"))
            };
            rows.push(Row {
                label,
                disk: Some((moments.disk(), moments.clipped())),
                values: values?.concat(),
            });
        }
        Ok(rows)
    }

    fn mahotas_row(&self, subject: &Subject, plan: &Plan) -> Result<Row> {
        let Subject::Picture(picture) = subject else {
            bail!("mahotas's features are of a whole image");
        };
        let (radius, center) = match self.computation.disk {
            Some(DiskRule::CentroidWithRadius(radius)) => (radius, None),
            // mahotas counts rows and columns from the middle of the first pixel.
            Some(DiskRule::Fixed(disk)) => {
                (disk.radius, Some([disk.center_y - 0.5, disk.center_x - 0.5]))
            }
            _ => bail!("mahotas's features need --disk centroid:RADIUS or --disk X,Y,RADIUS"),
        };
        let mut values = Vec::new();
        for channel in 0..picture.layout.channels {
            let raster =
                zernex::Raster::from_bytes(&picture.bytes, picture.channel_layout(channel))?;
            values.extend(plan.mahotas_features(&raster, radius, center)?);
        }
        Ok(Row { label: String::new(), disk: None, values })
    }

    fn cellprofiler_rows(&self, subject: &Subject, plan: &Plan) -> Result<Vec<Row>> {
        let Subject::Labelled { mask, intensities } = subject else {
            bail!("CellProfiler's features need --labels");
        };
        let mut rows = Vec::new();
        for name in &self.features {
            let feature = match name {
                FeatureName::CellprofilerShape => Feature::CellProfilerShape,
                FeatureName::CellprofilerMagnitude => Feature::CellProfilerMagnitude,
                _ => Feature::CellProfilerPhase,
            };
            let weights = intensities.as_ref().filter(|_| name.per_channel());
            ensure!(
                weights.is_some() || !name.per_channel(),
                "CellProfiler's magnitude and phase need an image as well as --labels"
            );
            let batch = plan.cellprofiler_moments(mask, weights)?;
            rows.extend(batch.objects()[rows.len()..].iter().map(|object| Row {
                label: object.label.to_string(),
                disk: Some((object.disk, object.clipped)),
                values: Vec::new(),
            }));
            let values = batch.features(feature)?;
            for (row, values) in rows.iter_mut().zip(values.chunks(batch.feature_count(feature)?)) {
                row.values.extend(values);
            }
        }
        Ok(rows)
    }

    fn columns(&self) -> Vec<Column> {
        let mut columns = Vec::new();
        for feature in &self.features {
            let channels = self.channels.filter(|_| feature.per_channel()).unwrap_or(1);
            for [n, m, channel] in feature.algebra().keys(self.computation.order, channels) {
                let channel = feature.per_channel().then_some(channel);
                columns.extend(feature.parts().iter().map(|part| Column { part, channel, n, m }));
            }
        }
        columns
    }

    pub fn write(&self, out: &mut dyn Write, long: bool) -> Result<()> {
        let columns = self.columns();
        let mut table = table::Writer::new(out);
        table.texts(table::NAME_COLUMNS)?;
        if self.family != Family::Mahotas {
            table.texts(["center_x", "center_y", "radius", "clipped"])?;
        }
        if long {
            table.texts(["feature", "channel", "n", "m", "value"])?;
        } else {
            table.texts(columns.iter().map(|column| column.name(self.channels > Some(1))))?;
        }
        table.end_row()?;

        for (place, rows) in &self.pages {
            for row in rows {
                if long {
                    for (column, &value) in columns.iter().zip(&row.values) {
                        row.write_name(place, &mut table)?;
                        table.text(column.part)?;
                        table.texts(
                            [column.channel.unwrap_or(0), column.n, column.m]
                                .map(|index| index.to_string()),
                        )?;
                        table.numbers(&[value])?;
                        table.end_row()?;
                    }
                } else {
                    row.write_name(place, &mut table)?;
                    table.numbers(&row.values)?;
                    table.end_row()?;
                }
            }
        }
        table.finish()
    }
}

impl Row {
    fn write_name(&self, place: &[String; 2], table: &mut table::Writer) -> Result<()> {
        table.texts(place.iter().chain([&self.label]))?;
        if let Some((disk, clipped)) = self.disk {
            table.numbers(&[disk.center_x, disk.center_y, disk.radius])?;
            table.text(if clipped { "1" } else { "0" })?;
        }
        Ok(())
    }
}

impl Column {
    /// A name that is also an identifier, so that MATLAB and R keep it.
    fn name(&self, with_channel: bool) -> String {
        let Self { part, n, m, .. } = self;
        let channel = self.channel.filter(|_| with_channel).map(|channel| format!("_c{channel}"));
        let sign = if *m < 0 { "minus" } else { "" };
        format!("{part}{}_{n}_{sign}{}", channel.unwrap_or_default(), m.abs())
    }
}
