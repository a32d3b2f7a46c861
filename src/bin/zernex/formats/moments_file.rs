//! The moments file: a CSV of numbers only, with a row per moment.
//!
//! Every row repeats what is known of the source, so that the table has no gaps, and ends in a
//! running checksum of the *values* so far, so that any faithful spelling of them is accepted.
//! `docs/file-formats.md` is the specification. Files of version 1 must open for ever.

use std::io::Write;

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::{ReaderBuilder, StringRecord};
use zernex::{Complex64, Disk, Frame, MAX_CHANNELS, MAX_ORDER, Moments};

use super::text::excerpt;

const VERSION: f64 = 1.0;
const VERSION_COLUMN: &str = "format_version";
const CHECKSUM_COLUMN: &str = "checksum";
const SOURCE_COLUMNS: [&str; 13] = [
    "order",
    "channels",
    "center_x",
    "center_y",
    "radius",
    "frame_x",
    "frame_y",
    "frame_width",
    "frame_height",
    "clipped",
    "outline",
    "sample_max",
    VERSION_COLUMN,
];

/// Moments, with what a reconstruction needs for its defaults.
#[derive(Clone)]
pub struct Record {
    pub moments: Moments,
    pub origin: Origin,
}

/// What kind of thing the moments were taken of.
#[derive(Clone, Copy, PartialEq)]
pub struct Origin {
    /// An outline's frame is not measured in pixels.
    pub outline: bool,
    /// The value of white. There is none for signed and floating-point samples.
    pub sample_max: Option<u32>,
}

impl Origin {
    pub const OUTLINE: Self = Self { outline: true, sample_max: Some(1) };
}

#[derive(Clone, Copy, PartialEq)]
pub enum Algebra {
    Complex,
    Quaternion,
}

impl Algebra {
    /// The columns that say which moment a row holds.
    fn key_columns(self) -> &'static [&'static str] {
        match self {
            Self::Complex => &["n", "m", "channel"],
            Self::Quaternion => &["n", "m"],
        }
    }

    pub fn value_columns(self) -> &'static [&'static str] {
        match self {
            Self::Complex => &["re", "im"],
            Self::Quaternion => &["real", "i", "j", "k"],
        }
    }

    fn columns(self) -> Vec<&'static str> {
        [self.key_columns(), self.value_columns(), &SOURCE_COLUMNS, &[CHECKSUM_COLUMN]].concat()
    }

    /// The n, m and channel of each row.
    pub fn keys(self, order: usize, channels: usize) -> Box<dyn Iterator<Item = [i64; 3]>> {
        match self {
            Self::Complex => Box::new((0..channels as i64).flat_map(move |channel| {
                zernex::moment_indices(order).map(move |(n, m)| [n as i64, m as i64, channel])
            })),
            Self::Quaternion => Box::new(
                (0..=order as i64).flat_map(|n| (-n..=n).step_by(2).map(move |m| [n, m, 0])),
            ),
        }
    }

    /// The numbers of the value columns, row after row.
    pub fn values(self, moments: &Moments) -> Result<Vec<f64>> {
        if self == Self::Quaternion {
            return Ok(moments.quaternions()?.into_flattened());
        }
        let mut values = Vec::new();
        for channel in 0..moments.channels() {
            values.extend(moments.channel(channel)?.iter().flat_map(|z| [z.re, z.im]));
        }
        Ok(values)
    }
}

/// CRC-32 of the values as little-endian doubles.
#[derive(Default)]
struct Checksum {
    hasher: crc32fast::Hasher,
    bytes: Vec<u8>,
}

impl Checksum {
    fn after_row(&mut self, row: impl Iterator<Item = f64>) -> u32 {
        self.bytes.clear();
        // Adding 0 turns -0 into 0, as programs that save the file again may do.
        self.bytes.extend(row.flat_map(|value| (value + 0.0).to_le_bytes()));
        self.hasher.update(&self.bytes);
        self.hasher.clone().finalize()
    }
}

/// A file's content, ready to be written.
pub struct Writer<'a> {
    record: &'a Record,
    algebra: Algebra,
    values: Vec<f64>,
}

impl<'a> Writer<'a> {
    pub fn new(record: &'a Record, algebra: Algebra) -> Result<Self> {
        Ok(Self { record, algebra, values: algebra.values(&record.moments)? })
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let Self { record, algebra, values } = self;
        let source = source_values(record);
        let mut digits = zmij::Buffer::new();
        let source_text: String = source
            .iter()
            .map(|&value| {
                let text = digits.format(value);
                format!("{},", text.strip_suffix(".0").unwrap_or(text))
            })
            .collect();

        writeln!(out, "{}", algebra.columns().join(","))?;
        let mut checksum = Checksum::default();
        let keys = algebra.keys(record.moments.order(), record.moments.channels());
        for (key, parts) in keys.zip(values.chunks_exact(algebra.value_columns().len())) {
            let key = &key[..algebra.key_columns().len()];
            for index in key {
                write!(out, "{index},")?;
            }
            for &part in parts {
                write!(out, "{},", digits.format(part))?;
            }
            let row =
                key.iter().map(|&index| index as f64).chain(parts.iter().copied()).chain(source);
            writeln!(out, "{source_text}{}", checksum.after_row(row))?;
        }
        Ok(())
    }
}

fn source_values(Record { moments, origin }: &Record) -> [f64; SOURCE_COLUMNS.len()] {
    let (disk, frame) = (moments.disk(), moments.frame());
    [
        moments.order() as f64,
        moments.channels() as f64,
        disk.center_x,
        disk.center_y,
        disk.radius,
        frame.x,
        frame.y,
        frame.width,
        frame.height,
        moments.clipped().into(),
        origin.outline.into(),
        origin.sample_max.unwrap_or(0).into(),
        VERSION,
    ]
}

/// The source columns of a file, checked.
struct Source {
    order: usize,
    channels: usize,
    disk: Disk,
    frame: Frame,
    clipped: bool,
    origin: Origin,
}

impl Source {
    fn new(values: [f64; SOURCE_COLUMNS.len()]) -> Result<Self> {
        let [order, channels, center_x, center_y, radius, x, y, width, height, rest @ ..] = values;
        let [clipped, outline, sample_max, _version] = rest;
        let whole = |name: &str, value: f64, least: usize, most: usize| {
            ensure!(
                value.fract() == 0.0 && (least as f64..=most as f64).contains(&value),
                "{name} is {value:?}, not a whole number from {least} to {most}"
            );
            Ok(value as usize)
        };
        let sample_max = whole("sample_max", sample_max, 0, u32::MAX as usize)? as u32;
        Ok(Self {
            order: whole("order", order, 0, MAX_ORDER)?,
            channels: whole("channels", channels, 1, MAX_CHANNELS)?,
            disk: Disk { center_x, center_y, radius },
            frame: Frame { x, y, width, height },
            clipped: whole("clipped", clipped, 0, 1)? == 1,
            origin: Origin {
                outline: whole("outline", outline, 0, 1)? == 1,
                sample_max: (sample_max > 0).then_some(sample_max),
            },
        })
    }

    fn record(&self, algebra: Algebra, values: &[f64]) -> Result<Record> {
        let mut moments = match algebra {
            Algebra::Complex => {
                let pairs = values.as_chunks().0.iter();
                let coefficients: Vec<_> = pairs.map(|&[re, im]| Complex64::new(re, im)).collect();
                Moments::from_coefficients(self.order, self.channels, &coefficients)?
            }
            Algebra::Quaternion => Moments::from_quaternions(self.order, values.as_chunks().0)?,
        };
        moments.set_source(self.disk, self.frame, self.clipped)?;
        Ok(Record { moments, origin: self.origin })
    }
}

/// The number of lines above the header, and the text from there on. Several names are tried, so
/// that a file with a damaged header is refused and not taken for an outline.
fn find_header(text: &str) -> Option<(usize, &str)> {
    let mut rest = text;
    for (above, line) in text.split_inclusive('\n').take(20).enumerate() {
        let line_names = plain_name(line);
        let names = [VERSION_COLUMN, CHECKSUM_COLUMN, "frame_width", "center_x", "radius"];
        if names.iter().filter(|name| line_names.contains(*name)).count() >= 3 {
            return Some((above, rest));
        }
        rest = &rest[line.len()..];
    }
    None
}

fn plain_name(name: &str) -> String {
    name.trim().to_lowercase().replace(' ', "_")
}

pub fn recognises(text: &str) -> bool {
    find_header(text).is_some()
}

/// The rows of a file as numbers, in the order of [`Algebra::columns`].
struct Rows<'a> {
    reader: csv::Reader<&'a [u8]>,
    record: StringRecord,
    names: Vec<String>,
    lines_above: u64,
}

impl<'a> Rows<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let (above, text) = find_header(text).context("not a moments file")?;
        let header = text.lines().next().unwrap_or_default();
        let separator = [b';', b'\t'].into_iter().find(|byte| header.as_bytes().contains(byte));
        let mut reader = ReaderBuilder::new()
            .delimiter(separator.unwrap_or(b','))
            .flexible(true)
            .from_reader(text.as_bytes());
        let names = reader.headers()?.iter().map(plain_name).collect();
        Ok(Self { reader, record: StringRecord::new(), names, lines_above: above as u64 })
    }

    fn position(&self, name: &'static str) -> Result<(&'static str, usize)> {
        let index = self.names.iter().position(|found| found == name);
        Ok((name, index.with_context(|| format!("the moments file has no column \"{name}\""))?))
    }

    /// Moves to the next row that is not empty, if there is one.
    fn advance(&mut self) -> Result<bool> {
        while self.reader.read_record(&mut self.record)? {
            if self.record.iter().any(|cell| !cell.trim().is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn number(&self, (name, index): (&str, usize)) -> Result<f64> {
        let cell = self.record.get(index).unwrap_or_default().trim();
        let value = cell.parse().or_else(|_| cell.replace(',', ".").parse::<f64>());
        match value {
            Ok(value) if value.is_finite() => Ok(value),
            _ if cell.is_empty() => Err(self.damage(&format!("{name} is missing"))),
            _ => Err(self.damage(&format!("{name} is {}, not a number", excerpt(cell)))),
        }
    }

    fn damage(&self, cause: &str) -> anyhow::Error {
        let line = self.lines_above + self.record.position().map_or(0, csv::Position::line);
        anyhow!("the moments file is damaged or cut off: line {line}: {cause}")
    }
}

pub fn parse(text: &str, verify: bool) -> Result<Record> {
    let mut rows = Rows::new(text)?;
    let version_column = rows.position(VERSION_COLUMN)?;
    ensure!(rows.advance()?, "the moments file is cut off: it has no rows");
    let version = rows.number(version_column)?;
    ensure!(
        version == VERSION,
        "the moments file has format version {version:?}, and this zernex reads version {VERSION}"
    );
    let algebra = match rows.position("real") {
        Ok(_) => Algebra::Quaternion,
        Err(_) => Algebra::Complex,
    };
    let columns = algebra.columns().into_iter().map(|name| rows.position(name));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    let key_width = algebra.key_columns().len();
    let source_start = key_width + algebra.value_columns().len();

    let mut first_source = [0.0; SOURCE_COLUMNS.len()];
    for (value, &column) in first_source.iter_mut().zip(&columns[source_start..]) {
        *value = rows.number(column)?;
    }
    let source = Source::new(first_source).map_err(|cause| rows.damage(&cause.to_string()))?;

    let mut checksum = Checksum::default();
    let mut row = vec![0.0; columns.len()];
    let mut values = Vec::new();
    let mut more = true;
    for key @ [n, m, channel] in algebra.keys(source.order, source.channels) {
        ensure!(more, "the moments file is cut off before n = {n}, m = {m}, channel {channel}");
        for (value, &column) in row.iter_mut().zip(&columns) {
            *value = rows.number(column)?;
        }
        let (numbers, stated) = row.split_at(columns.len() - 1);
        if numbers[..key_width].iter().zip(key).any(|(&found, due)| found != due as f64) {
            bail!(rows.damage(&format!("expected n = {n}, m = {m}, channel {channel}")));
        }
        if numbers[source_start..] != first_source {
            bail!(rows.damage("its order, disk or frame differs from the first row's"));
        }
        if verify && stated[0] != f64::from(checksum.after_row(numbers.iter().copied())) {
            bail!(rows.damage(
                "the checksum does not match; if you edited the values, or a spreadsheet \
                 rounded them, --ignore-checksums reads them as they are"
            ));
        }
        values.extend_from_slice(&numbers[key_width..source_start]);
        more = rows.advance()?;
    }
    if more {
        bail!(rows.damage("there are rows after the last moment"));
    }
    source.record(algebra, &values)
}
