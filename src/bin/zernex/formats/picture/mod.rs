//! Images. Each format's module yields the numbers as stored; `interpret` makes a picture of them.
//!
//! The decoders are used below their usual conveniences, which stretch samples to 8 or 16 bits and
//! replace a palette's indices by its colours.

mod bmp;
mod interpret;
mod jpeg;
mod png;
mod pnm;
mod tiff;

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use image::metadata::Orientation;
use zernex::{Layout, Raster, SampleType};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Alpha {
    /// Use the colours, whatever their opacity
    #[default]
    Ignore,
    /// Multiply the colours by their opacity, from 0 to 1
    Multiply,
    /// Use the alpha channel as a grey image
    Only,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub alpha: Option<Alpha>,
    /// Keep a palette's indices, and do not invert an image in which 0 is white.
    pub raw: bool,
    /// The most bytes that a page may decode to. A damaged header can claim any size.
    pub size_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            alpha: None,
            raw: false,
            size_limit: usize::try_from(1_u64 << 36).unwrap_or(usize::MAX),
        }
    }
}

impl Options {
    /// A buffer of as many zero bytes as the product of the factors.
    pub fn buffer(&self, factors: &[usize]) -> Result<Vec<u8>> {
        let size = factors.iter().try_fold(1_usize, |size, &factor| size.checked_mul(factor));
        let size = size.filter(|&size| size <= self.size_limit).with_context(|| {
            format!("the image takes more than the limit of {} MiB", self.size_limit >> 20)
        })?;
        ensure!(size > 0, "the image has no pixels");
        // `vec!` aborts when it fails, but leaves the pages untouched until they are needed.
        let fits = Vec::<u8>::new().try_reserve_exact(size).is_ok();
        ensure!(fits, "out of memory for an image of {} MiB", size >> 20);
        Ok(vec![0; size])
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Png,
    Jpeg,
    Tiff,
    Bmp,
    Pnm,
}

impl Format {
    pub fn of_content(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xFF, 0xD8, 0xFF, ..] => Some(Self::Jpeg),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            _ if bmp::recognises(bytes) => Some(Self::Bmp),
            _ if pnm::recognises(bytes) => Some(Self::Pnm),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::Tiff => "TIFF",
            Self::Bmp => "BMP",
            Self::Pnm => "PNM",
        }
    }

    pub fn writes(self, sample_type: SampleType) -> bool {
        match self {
            Self::Tiff => true,
            Self::Png | Self::Pnm => matches!(sample_type, SampleType::U8 | SampleType::U16),
            Self::Jpeg | Self::Bmp => sample_type == SampleType::U8,
        }
    }

    /// Takes interleaved samples of a type that the format [`writes`](Self::writes), in one or
    /// three channels. TIFF takes any number.
    pub fn encode(self, picture: &Picture) -> Result<Vec<u8>> {
        let mut out = Cursor::new(Vec::new());
        match self {
            Self::Png => png::encode(picture, &mut out),
            Self::Jpeg => jpeg::encode(picture, &mut out),
            Self::Tiff => tiff::encode(picture, &mut out),
            Self::Bmp => bmp::encode(picture, &mut out),
            Self::Pnm => pnm::encode(picture, &mut out),
        }?;
        Ok(out.into_inner())
    }
}

pub struct Picture {
    /// The samples, in this machine's byte order.
    pub bytes: Vec<u8>,
    pub layout: Layout,
    /// The value of white. There is none for signed and floating-point samples.
    pub sample_max: Option<u32>,
}

impl Picture {
    /// Interleaved unsigned samples: of one byte if `sample_max` fits in it, or else of two.
    fn unsigned(bytes: Vec<u8>, [width, height, channels]: [usize; 3], sample_max: u16) -> Self {
        let sample_type = if sample_max > 255 { SampleType::U16 } else { SampleType::U8 };
        let layout = Layout::interleaved(sample_type, width, height, channels);
        Self { bytes, layout, sample_max: Some(sample_max.into()) }
    }

    pub fn raster(&self) -> Result<Raster<'_>> {
        Ok(Raster::from_bytes(&self.bytes, self.layout)?)
    }

    /// The layout of one channel by itself.
    pub fn channel_layout(&self, channel: usize) -> Layout {
        let offset = self.layout.offset + channel * self.layout.channel_stride.unsigned_abs();
        Layout { offset, channels: 1, ..self.layout }
    }

    fn size(&self) -> Result<(u32, u32)> {
        Ok((self.layout.width.try_into()?, self.layout.height.try_into()?))
    }

    /// The samples of an 8 or 16-bit picture as PNG and PNM store them.
    fn big_endian_bytes(&self) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        if self.layout.sample_type == SampleType::U16 {
            swap_big_endian(&mut bytes);
        }
        bytes
    }

    fn eight_bit_color(&self) -> image::ExtendedColorType {
        match self.layout.channels {
            1 => image::ExtendedColorType::L8,
            _ => image::ExtendedColorType::Rgb8,
        }
    }
}

/// Converts 16-bit samples from big-endian to this machine's order, or back.
fn swap_big_endian(bytes: &mut [u8]) {
    for pair in bytes.as_chunks_mut().0 {
        *pair = u16::from_be_bytes(*pair).to_ne_bytes();
    }
}

/// Gives a byte to each sample of 1, 2 or 4 bits. Each packed row starts on a whole byte.
fn unpack(packed: &[u8], bits: usize, row_samples: usize, options: &Options) -> Result<Vec<u8>> {
    let rows = packed.chunks_exact((row_samples * bits).div_ceil(8));
    let mut samples = options.buffer(&[rows.len(), row_samples])?;
    for (row, packed) in samples.chunks_exact_mut(row_samples).zip(rows) {
        for (index, sample) in row.iter_mut().enumerate() {
            let bit = index * bits;
            *sample = (packed[bit / 8] << (bit % 8)) >> (8 - bits);
        }
    }
    Ok(samples)
}

/// A page as the file stores it, with what the file says about showing it.
struct Stored {
    picture: Picture,
    palette: Option<Palette>,
    white_is_zero: bool,
    /// What the last channel is, if it is not a colour.
    opacity: Option<Opacity>,
    orientation: Option<Orientation>,
}

impl From<Picture> for Stored {
    fn from(picture: Picture) -> Self {
        Self { picture, palette: None, white_is_zero: false, opacity: None, orientation: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Opacity {
    Straight,
    Premultiplied,
}

struct Palette {
    /// Red, green, blue and alpha.
    colors: Vec<[u16; 4]>,
    sample_max: u16,
}

impl Palette {
    fn eight_bit(colors: &[[u8; 3]], alphas: &[u8]) -> Self {
        let alphas = alphas.iter().copied().chain(std::iter::repeat(u8::MAX));
        let colors = colors.iter().zip(alphas).map(|(&[r, g, b], a)| [r, g, b, a].map(u16::from));
        Self { colors: colors.collect(), sample_max: 255 }
    }
}

/// The pages of an image file, decoded one at a time so that a long stack needs little memory.
pub struct Pages {
    source: Source,
    options: Options,
    pub format: Format,
}

enum Source {
    /// The file, until its one page has been read.
    Single(Option<Vec<u8>>),
    Tiff(Box<tiff::Pages>),
    Pnm(pnm::Pages),
}

impl Pages {
    pub fn new(bytes: Vec<u8>, format: Format, options: Options) -> Result<Self> {
        let source = match format {
            Format::Tiff => Source::Tiff(Box::new(
                tiff::Pages::new(bytes, &options).context(unreadable(format))?,
            )),
            Format::Pnm => Source::Pnm(pnm::Pages::new(bytes)),
            _ => Source::Single(Some(bytes)),
        };
        Ok(Self { source, options, format })
    }

    pub fn has_more(&self) -> bool {
        match &self.source {
            Source::Single(bytes) => bytes.is_some(),
            Source::Tiff(pages) => pages.has_more(),
            Source::Pnm(pages) => pages.has_more(),
        }
    }

    pub fn next(&mut self, warnings: &mut Vec<String>) -> Result<Picture> {
        ensure!(self.has_more(), "there are no more pages");
        let options = &self.options;
        let stored = match &mut self.source {
            Source::Tiff(pages) => pages.next(options, warnings),
            Source::Pnm(pages) => pages.next(options),
            Source::Single(bytes) => {
                let bytes = bytes.take().unwrap_or_default();
                match self.format {
                    Format::Png => png::decode(&bytes, options, warnings),
                    Format::Jpeg => jpeg::decode(&bytes, options),
                    _ => bmp::decode(bytes, options, warnings),
                }
            }
        };
        interpret::picture(stored.context(unreadable(self.format))?, options, warnings)
    }
}

fn unreadable(format: Format) -> String {
    format!("cannot read the {} image", format.name())
}
