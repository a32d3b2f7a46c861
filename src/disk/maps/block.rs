//! The pixels under a block of windows, with zeros for those that are not finite.

use super::Request;
use super::windows::Bordered;
use crate::infra::error::{Cause, Error, OnError, Result};
use crate::infra::memory;
use crate::infra::runtime::simd::autovectorized;
use crate::infra::runtime::{Buffer, Context};
use crate::infra::samples::{Field, Rect};

/// One channel's pixels, all finite, row after row.
pub(super) struct BlockPixels<'a> {
    pub pixels: Buffer<'a>,
    pub size: Rect,
    /// The largest magnitude.
    pub peak: f64,
    /// The least that is not 0, or infinity.
    pub least: f64,
    /// The windows that touch a pixel that was not finite, row after row. Empty if there is none.
    pub spoiled: Vec<bool>,
}

impl<'a> BlockPixels<'a> {
    pub fn read(
        context: Context<'a>,
        request: &Request,
        windows: Rect,
        channel: usize,
    ) -> Result<Self> {
        let rect = request.windows.pixels(windows);
        let field = Bordered { image: request.image, windows: request.windows };
        let mut pixels = context.buffer(rect.area())?;
        field.read(context.instructions(), rect, channel, &mut pixels, rect.width);
        let size = Rect::sized(rect.width, rect.height);
        let mut block = Self { pixels, size, peak: 0.0, least: 0.0, spoiled: Vec::new() };
        block.find_range(context);
        if !block.peak.is_finite() {
            block.find_spoiled(context, request, windows, channel)?;
            block
                .pixels
                .iter_mut()
                .filter(|value| !value.is_finite())
                .for_each(|value| *value = 0.0);
            block.find_range(context);
        }
        Ok(block)
    }

    /// Magnitudes sort as their bits do, with NaN above infinity. Less 1, the bits of 0 wrap round to the top.
    fn find_range(&mut self, context: Context) {
        let widen = |[low, high]: [i64; 2], value: &f64| {
            let bits = value.abs().to_bits() as i64;
            [low.min((bits - 1) & i64::MAX), high.max(bits)]
        };
        let [low, high] = autovectorized(
            context.instructions(),
            #[inline(always)]
            || self.pixels.iter().fold([f64::MAX.to_bits() as i64, 0], widen),
        );
        [self.least, self.peak] = [low + 1, high].map(|bits| f64::from_bits(bits as u64));
    }

    fn find_spoiled(
        &mut self,
        context: Context,
        request: &Request,
        windows: Rect,
        channel: usize,
    ) -> Result<()> {
        let (width, side, step) = (self.size.width, request.windows.side, request.windows.step);
        let (disk, coverage) = (request.windows.disk(), request.sampling.coverage());
        // For each pixel, the first column from its own on that is not finite.
        let (mut next_fault, _lease) = context.filled(self.pixels.len(), 0)?;
        for (faults, row) in next_fault.chunks_mut(width).zip(self.pixels.chunks(width)) {
            let mut next = width;
            for (x, (fault, value)) in faults.iter_mut().zip(row).enumerate().rev() {
                next = if value.is_finite() { next } else { x };
                *fault = next;
            }
        }
        self.spoiled = memory::filled(windows.area(), false)?;
        for (top, spoiled) in (0..).step_by(step).zip(self.spoiled.chunks_mut(windows.width)) {
            context.checkpoint()?;
            for y in top..top + side {
                let (span, faults) =
                    (disk.row_span(coverage, y - top, 0..side), &next_fault[y * width..][..width]);
                if faults[0] == width || span.is_empty() {
                    continue;
                }
                for (left, spoiled) in (0..).step_by(step).zip(&mut *spoiled) {
                    let x = faults[left + span.start];
                    if x < left + span.end && request.on_error == OnError::Fail {
                        let corner = request.windows.pixels(windows);
                        return Err(not_finite(
                            request,
                            [corner.x + x, corner.y + y],
                            channel,
                            self.pixels[y * width + x],
                        ));
                    }
                    *spoiled |= x < left + span.end;
                }
            }
        }
        Ok(())
    }
}

/// A pixel, where those above a peak are left out.
#[inline(always)]
pub(super) fn seen(pixel: f64, peak: f64) -> f64 {
    if pixel.abs() <= peak { pixel } else { 0.0 }
}

fn not_finite(request: &Request, [x, y]: [usize; 2], channel: usize, value: f64) -> Error {
    let (image, windows) = (request.image.rect(), request.windows);
    let place = [windows.source(x, image.width), windows.source(y, image.height)];
    Error::of_pixel(
        Cause::PixelInWindow,
        place,
        (request.image.channels() > 1).then_some(channel),
        value,
    )
}
