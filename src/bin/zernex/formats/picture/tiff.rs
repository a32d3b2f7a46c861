//! TIFF and BigTIFF, with any number of pages and channels.

use std::collections::VecDeque;
use std::io::{Cursor, Seek, Write};

use anyhow::{Context, Result, bail, ensure};
use image::metadata::Orientation;
use tiff::decoder::{ChunkType, Decoder, Limits};
use tiff::encoder::{TiffEncoder, TiffValue, colortype};
use tiff::tags::{PhotometricInterpretation as Photometric, SampleFormat, Tag};
use zernex::{Layout, SampleType};

use super::{Opacity, Options, Palette, Picture, Stored, unpack};

/// The bits of NewSubfileType that mark a thumbnail, a pyramid's level or a transparency mask.
const NOT_A_PAGE: u32 = 0b101;

type File = Decoder<Cursor<Vec<u8>>>;

pub struct Pages {
    decoder: File,
    /// Each page's place among the file's images, and how it asked to be shown.
    pages: VecDeque<(usize, Option<Photometric>)>,
}

fn open(file: Vec<u8>, options: &Options) -> Result<File> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = options.size_limit;
    limits.intermediate_buffer_size = options.size_limit;
    Ok(Decoder::new(Cursor::new(file))?.with_limits(limits))
}

impl Pages {
    /// The decoder refuses palettes, inverts WhiteIsZero and drops extra channels. It does none of
    /// this to a grey image, so it is given a file in which every page claims to be one.
    pub fn new(file: Vec<u8>, options: &Options) -> Result<Self> {
        let mut decoder = open(file, options)?;
        let mut pages = VecDeque::new();
        for index in 0.. {
            let kind = decoder.find_tag_unsigned::<u32>(Tag::NewSubfileType)?.unwrap_or(0);
            if index == 0 || kind & NOT_A_PAGE == 0 {
                let photometric = decoder.get_tag_unsigned(Tag::PhotometricInterpretation)?;
                pages.push_back((index, Photometric::from_u16(photometric)));
                let directory = decoder.ifd_pointer().context("a page has no directory")?;
                mark_as_grey(decoder.inner().get_mut(), directory.0)
                    .context("a page's directory is damaged")?;
            }
            if !decoder.more_images() {
                break;
            }
            decoder.next_image()?;
        }
        let file = std::mem::take(decoder.inner().get_mut());
        Ok(Self { decoder: open(file, options)?, pages })
    }

    pub fn has_more(&self) -> bool {
        !self.pages.is_empty()
    }

    pub(super) fn next(&mut self, options: &Options, warnings: &mut Vec<String>) -> Result<Stored> {
        let (index, photometric) = self.pages.pop_front().context("there are no more pages")?;
        let decoder = &mut self.decoder;
        decoder.seek_to_image(index)?;
        let palette = match photometric {
            Some(Photometric::BlackIsZero | Photometric::WhiteIsZero | Photometric::RGB) => None,
            Some(Photometric::RGBPalette) => Some(read_palette(decoder)?),
            Some(other) => bail!("its colours are {other:?}; convert it to grey or RGB"),
            None => bail!("its colour model is unknown"),
        };
        let picture = read_samples(decoder, options)?;

        let channels = picture.layout.channels;
        let extras = decoder.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples)?.unwrap_or_default();
        let opacity = match extras.last() {
            Some(1) if channels > 1 => Some(Opacity::Premultiplied),
            Some(2) if channels > 1 => Some(Opacity::Straight),
            None if channels == 4 && photometric == Some(Photometric::RGB) => {
                Some(Opacity::Straight)
            }
            _ => None,
        };
        if opacity.is_none() && extras.iter().any(|&extra| extra != 0) {
            warnings.push("alpha is not the last channel, and is read like the others".into());
        }
        let orientation = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
        Ok(Stored {
            picture,
            palette,
            white_is_zero: photometric == Some(Photometric::WhiteIsZero),
            opacity,
            orientation: orientation.and_then(Orientation::from_exif),
        })
    }
}

/// Sets PhotometricInterpretation to BlackIsZero in the directory at that offset.
fn mark_as_grey(file: &mut [u8], directory: u64) -> Option<()> {
    let little_endian = file.starts_with(b"II");
    let big_tiff = file.get(2..4)?.contains(&43);
    let (count_size, word_size) = if big_tiff { (8, 8) } else { (2, 4) };
    let encode = |value: u64, size: usize| match little_endian {
        true => value.to_le_bytes()[..size].to_vec(),
        false => value.to_be_bytes()[8 - size..].to_vec(),
    };
    let tag = encode(Tag::PhotometricInterpretation.to_u16().into(), 2);
    let short = encode(tiff::tags::Type::SHORT.to_u16().into(), 2);
    let grey = encode(Photometric::BlackIsZero.to_u16().into(), 2);
    let replacement = [tag.clone(), short, encode(1, word_size), grey].concat();

    let entries = file.get_mut(usize::try_from(directory).ok()?.checked_add(count_size)?..)?;
    let entry =
        entries.chunks_exact_mut(4 + 2 * word_size).find(|entry| entry.starts_with(&tag))?;
    entry[..replacement.len()].copy_from_slice(&replacement);
    Some(())
}

fn read_samples(decoder: &mut File, options: &Options) -> Result<Picture> {
    let (width, height) = decoder.dimensions()?;
    let (width, height) = (width as usize, height as usize);
    let color = decoder.colortype()?;
    let (bits, channels) = (usize::from(color.bit_depth()), usize::from(color.num_samples()));
    let stored = decoder.image_buffer_layout()?;
    let sample_type = match (stored.sample_format, bits) {
        (SampleFormat::Uint, 1 | 2 | 4 | 8) => SampleType::U8,
        (SampleFormat::Uint, 16) => SampleType::U16,
        (SampleFormat::Uint, 32) => SampleType::U32,
        (SampleFormat::Uint, 64) => SampleType::U64,
        (SampleFormat::Int, 8) => SampleType::I8,
        (SampleFormat::Int, 16) => SampleType::I16,
        (SampleFormat::Int, 32) => SampleType::I32,
        (SampleFormat::Int, 64) => SampleType::I64,
        (SampleFormat::IEEEFP, 16 | 32) => SampleType::F32,
        (SampleFormat::IEEEFP, 64) => SampleType::F64,
        (format, _) => bail!("{bits}-bit samples of the format {format:?} are not supported"),
    };
    let fill_order = decoder.find_tag_unsigned::<u16>(Tag::FillOrder)?;
    ensure!(fill_order != Some(2), "its bits are stored in reverse order, which is not supported");

    let mut bytes = options.buffer(&[stored.complete_len])?;
    check_length(decoder)?;
    if stored.planes > 1 && decoder.get_chunk_type() == ChunkType::Tile {
        read_tiled_planes(decoder, &mut bytes, bits, options)?;
    } else {
        decoder.read_image_bytes(&mut bytes)?;
    }
    if (stored.sample_format, bits) == (SampleFormat::IEEEFP, 16) {
        let halves = bytes.as_chunks().0.iter().copied().map(half::f16::from_ne_bytes);
        bytes = halves.flat_map(|half| half.to_f32().to_ne_bytes()).collect();
    }
    if bits < 8 {
        bytes = unpack(&bytes, bits, width * channels / stored.planes, options)?;
    }

    let mut layout = Layout::interleaved(sample_type, width, height, channels / stored.planes);
    if stored.planes > 1 {
        layout.channels = channels;
        layout.channel_stride = layout.y_stride * height as isize;
    }
    let has_white = stored.sample_format == SampleFormat::Uint && bits <= 32;
    Ok(Picture { bytes, layout, sample_max: has_white.then(|| u32::MAX >> (32 - bits)) })
}

/// Some of the decompressors make up what is missing.
fn check_length(decoder: &mut File) -> Result<()> {
    let (offsets, counts) = match decoder.get_chunk_type() {
        ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
        ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
    };
    let chunks =
        decoder.get_tag_u64_vec(offsets)?.into_iter().zip(decoder.get_tag_u64_vec(counts)?);
    let end = chunks.map(|(offset, count)| offset.saturating_add(count)).max();
    ensure!(end <= Some(decoder.inner().get_ref().len() as u64), "the file is cut off");
    Ok(())
}

/// Read all at once, the padding of a plane's last tiles would spill into the next plane.
fn read_tiled_planes(
    decoder: &mut File,
    out: &mut [u8],
    bits: usize,
    options: &Options,
) -> Result<()> {
    let in_bytes =
        |(width, height): (u32, u32)| ((width as usize * bits).div_ceil(8), height as usize);
    let (row_size, height) = in_bytes(decoder.dimensions()?);
    let (tile_row_size, tile_height) = in_bytes(decoder.chunk_dimensions());
    let mut tile = options.buffer(&[tile_row_size, tile_height])?;
    let mut index = 0;
    for plane in out.chunks_exact_mut(row_size * height) {
        for band in plane.chunks_mut(row_size.saturating_mul(tile_height)) {
            for start in (0..row_size).step_by(tile_row_size) {
                decoder.read_chunk_bytes(index, &mut tile)?;
                index += 1;
                let size = tile_row_size.min(row_size - start);
                for (row, part) in band.chunks_exact_mut(row_size).zip(tile.chunks_exact(size)) {
                    row[start..start + size].copy_from_slice(part);
                }
            }
        }
    }
    Ok(())
}

fn read_palette(decoder: &mut File) -> Result<Palette> {
    let map = decoder.get_tag_u16_vec(Tag::ColorMap)?;
    let count = map.len() / 3;
    // TIFF has only 16-bit palettes. Writers widen 8-bit colours by one of two factors.
    let widened = [256, 257].iter().any(|factor| map.iter().all(|value| value % factor == 0));
    let shift = if widened { 8 } else { 0 };
    let color = |index| [map[index], map[count + index], map[2 * count + index], u16::MAX];
    let colors = (0..count).map(|index| color(index).map(|value| value >> shift)).collect();
    Ok(Palette { colors, sample_max: u16::MAX >> shift })
}

pub fn encode(picture: &Picture, out: &mut (impl Write + Seek)) -> Result<()> {
    use colortype::{Gray8, Gray16, Gray32Float, Gray64Float, RGB8, RGB16, RGB32Float, RGB64Float};
    match picture.layout.sample_type {
        SampleType::U8 => encode_as::<Gray8, RGB8, 1>(picture, u8::from_ne_bytes, out),
        SampleType::U16 => encode_as::<Gray16, RGB16, 2>(picture, u16::from_ne_bytes, out),
        SampleType::F32 => {
            encode_as::<Gray32Float, RGB32Float, 4>(picture, f32::from_ne_bytes, out)
        }
        _ => encode_as::<Gray64Float, RGB64Float, 8>(picture, f64::from_ne_bytes, out),
    }
}

/// Three channels make a colour image; any other number makes a page each.
fn encode_as<Grey, Color, const SIZE: usize>(
    picture: &Picture,
    sample: fn([u8; SIZE]) -> Grey::Inner,
    out: &mut (impl Write + Seek),
) -> Result<()>
where
    Grey: colortype::ColorType,
    Color: colortype::ColorType<Inner = Grey::Inner>,
    [Grey::Inner]: TiffValue,
{
    let (width, height) = picture.size()?;
    let channels = picture.layout.channels;
    let samples = picture.bytes.as_chunks().0.iter().copied().map(sample);
    let mut encoder = TiffEncoder::new(out)?;
    if channels == 3 {
        return Ok(encoder.write_image::<Color>(width, height, &samples.collect::<Vec<_>>())?);
    }
    for channel in 0..channels {
        let page: Vec<_> = samples.clone().skip(channel).step_by(channels).collect();
        encoder.write_image::<Grey>(width, height, &page)?;
    }
    Ok(())
}
