//! Applies what a file says about its samples: palette, polarity, alpha and orientation.

use anyhow::{Context, Result, bail};
use image::metadata::Orientation;
use zernex::{Layout, SampleType};

use super::{Alpha, Opacity, Options, Palette, Picture, Stored};

pub fn picture(stored: Stored, options: &Options, warnings: &mut Vec<String>) -> Result<Picture> {
    let Stored { mut picture, palette, white_is_zero, mut opacity, orientation } = stored;
    if let Some(palette) = palette.filter(|_| !options.raw) {
        anyhow::ensure!(
            picture.layout.channels == 1,
            "a palette with further channels is not supported"
        );
        picture = look_up(&picture, &palette, options)?;
        opacity = Some(Opacity::Straight).filter(|_| picture.layout.channels.is_multiple_of(2));
    }
    if white_is_zero && !options.raw {
        invert(&mut picture, opacity.is_some(), warnings);
    }
    match opacity {
        Some(opacity) => picture = apply_alpha(picture, opacity, options, warnings)?,
        None if options.alpha == Some(Alpha::Only) => bail!("--alpha only: the image has no alpha"),
        None => {}
    }
    if let Some(orientation) = orientation.filter(|&turn| turn != Orientation::NoTransforms) {
        turn_upright(&mut picture.layout, orientation);
        warnings.push(format!(
            "turned the image as its orientation tag, {}, asks; some programs ignore that tag",
            orientation.to_exif()
        ));
    }
    Ok(picture)
}

/// Where each pixel's sample starts, row after row, in a layout of one channel.
fn positions(layout: Layout) -> impl Iterator<Item = usize> {
    let first = layout.offset as isize;
    (0..layout.height as isize).flat_map(move |y| {
        (0..layout.width as isize)
            .map(move |x| (first + y * layout.y_stride + x * layout.x_stride) as usize)
    })
}

impl Picture {
    /// One channel's samples, row after row.
    pub(super) fn samples(&self, channel: usize) -> impl Iterator<Item = f64> {
        macro_rules! read {
            ($type:ty, $at:expr) => {
                <$type>::from_ne_bytes(std::array::from_fn(|byte| self.bytes[$at + byte]))
            };
        }
        positions(self.channel_layout(channel)).map(|at| match self.layout.sample_type {
            SampleType::U8 => read!(u8, at).into(),
            SampleType::I8 => read!(i8, at).into(),
            SampleType::U16 => read!(u16, at).into(),
            SampleType::I16 => read!(i16, at).into(),
            SampleType::U32 => read!(u32, at).into(),
            SampleType::I32 => read!(i32, at).into(),
            SampleType::U64 => read!(u64, at) as f64,
            SampleType::I64 => read!(i64, at) as f64,
            SampleType::F32 => read!(f32, at).into(),
            _ => read!(f64, at),
        })
    }
}

/// The colours of an indexed picture. A palette of greys gives one channel, not three.
fn look_up(indices: &Picture, palette: &Palette, options: &Options) -> Result<Picture> {
    let grey = palette.colors.iter().all(|&[r, g, b, _]| r == g && g == b);
    let mut channels = if grey { vec![0] } else { vec![0, 1, 2] };
    if palette.colors.iter().any(|color| color[3] != palette.sample_max) {
        channels.push(3);
    }
    let shape = [indices.layout.width, indices.layout.height, channels.len()];
    let size = if palette.sample_max > 255 { 2 } else { 1 };
    let mut bytes = options.buffer(&[shape[0], shape[1], shape[2], size])?;
    for (pixel, index) in bytes.chunks_exact_mut(channels.len() * size).zip(indices.samples(0)) {
        let color = palette.colors.get(index as usize);
        let color = color.with_context(|| format!("the palette has no colour {index}"))?;
        for (sample, &channel) in pixel.chunks_exact_mut(size).zip(&channels) {
            match sample {
                [byte] => *byte = color[channel] as u8,
                _ => sample.copy_from_slice(&color[channel].to_ne_bytes()),
            }
        }
    }
    Ok(Picture::unsigned(bytes, shape, palette.sample_max))
}

fn invert(picture: &mut Picture, has_alpha: bool, warnings: &mut Vec<String>) {
    let Some(white) = picture.sample_max else {
        warnings.push(
            "the file says that 0 is white, but not what is black; kept the stored values".into(),
        );
        return;
    };
    // White is all ones, so flipping its bits subtracts from it.
    let bits = white.min(255) as u8;
    let size = picture.layout.sample_type.size();
    for channel in 0..picture.layout.channels - usize::from(has_alpha) {
        for at in positions(picture.channel_layout(channel)) {
            picture.bytes[at..at + size].iter_mut().for_each(|byte| *byte ^= bits);
        }
    }
    warnings.push(format!(
        "the file says that 0 is white, so each value v is read as {white} - v; --raw keeps v"
    ));
}

fn apply_alpha(
    mut picture: Picture,
    opacity: Opacity,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Picture> {
    let colors = picture.layout.channels - 1;
    let opaque = picture.sample_max.map_or(1.0, f64::from);
    match options.alpha {
        None if picture.samples(colors).any(|alpha| alpha != opaque) => warnings.push(
            "ignored the image's transparency; choose with --alpha ignore, multiply or only".into(),
        ),
        Some(Alpha::Only) => {
            picture.layout = picture.channel_layout(colors);
            return Ok(picture);
        }
        Some(Alpha::Multiply) if opacity == Opacity::Straight => {
            let Layout { width, height, .. } = picture.layout;
            let mut bytes = options.buffer(&[width, height, colors, size_of::<f64>()])?;
            for channel in 0..colors {
                let products = bytes.as_chunks_mut().0[channel..].iter_mut().step_by(colors);
                let factors = picture.samples(channel).zip(picture.samples(colors));
                for (product, (color, alpha)) in products.zip(factors) {
                    *product = (color * alpha / opaque).to_ne_bytes();
                }
            }
            let layout = Layout::interleaved(SampleType::F64, width, height, colors);
            return Ok(Picture { bytes, layout, ..picture });
        }
        _ => {}
    }
    picture.layout.channels = colors;
    Ok(picture)
}

/// Changes the strides only; no sample moves.
fn turn_upright(layout: &mut Layout, orientation: Orientation) {
    let tag = orientation.to_exif();
    if tag >= 5 {
        std::mem::swap(&mut layout.width, &mut layout.height);
        std::mem::swap(&mut layout.x_stride, &mut layout.y_stride);
    }
    let mut flip = |stride: &mut isize, length: usize| {
        layout.offset += (length - 1) * stride.unsigned_abs();
        *stride = -*stride;
    };
    if matches!(tag, 2 | 3 | 6 | 7) {
        flip(&mut layout.x_stride, layout.width);
    }
    if matches!(tag, 3 | 4 | 7 | 8) {
        flip(&mut layout.y_stride, layout.height);
    }
}
