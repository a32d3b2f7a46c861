//! Maps of large windows: each block is correlated with each moment's complex mask, by FFT.
//!
//! The pixels are real, so the correlation is the forward transform of conj(F)·K, where F and K are
//! the forward transforms of the block and the mask. Rounding follows the block's norm, which is why
//! a block goes in `tiers`.

use std::ops::Range;

use num_complex::Complex64;

use super::Request;
use super::sink::Sink;
use super::transforms::{Products, Transforms};
use crate::disk::chords::pixel_moments;
use crate::disk::geometry::Window;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Lease};

/// The masks, and their spectra.
pub(super) struct Spectra<'a> {
    pub transforms: Transforms,
    pub side: usize,
    /// One moment of each of a window's pixels, row after row. Empty unless they are kept.
    pub masks: Vec<Vec<Complex64>>,
    spectra: Vec<Vec<Complex64>>,
    _lease: Lease<'a>,
}

impl<'a> Spectra<'a> {
    pub fn new(
        context: Context<'a>,
        request: &Request,
        moments: &[(usize, isize)],
        lengths: [usize; 2],
        keeps_masks: bool,
    ) -> Result<Self> {
        let transforms = Transforms::new(request.windows.step, lengths)?;
        let (side, area) = (request.windows.side, transforms.area());
        let Window { size, disk } = Window::inscribed(side);
        let kept = if keeps_masks { size.area() } else { 0 };
        let _lease = context.lease(moments.len() * (area + kept) * size_of::<Complex64>())?;
        let mut masks = memory::filled(moments.len(), Vec::new())?;
        let mut spectra = memory::filled(moments.len(), Vec::new())?;
        let tasks = masks.iter_mut().zip(&mut spectra).zip(moments);
        context.for_each(tasks, |context, ((mask, spectrum), &(n, m))| {
            let [real, imaginary] =
                pixel_moments(context, size, disk, request.sampling, (n, m.unsigned_abs()))?;
            *mask = memory::with_capacity(size.area())?;
            mask.extend(real.iter().zip(&*imaginary).map(|(&re, &im)| Complex64::new(re, im)));
            *spectrum = transforms.spectrum(context, mask, side, |value| value / area as f64)?.0;
            if !keeps_masks {
                *mask = Vec::new();
            }
            Ok(())
        })?;
        Ok(Self { transforms, side, masks, spectra, _lease })
    }

    pub fn fill(&self, context: Context, sink: &mut Sink) -> Result<()> {
        let (block, _lease) =
            self.transforms.spectrum(context, sink.pixels, sink.block.size.width, f64::into)?;
        let mut passage = self.transforms.passage(context, sink.windows(), Plain::COUNT)?;
        self.spectra.iter().enumerate().try_for_each(|(map, mask)| {
            let height = self.transforms.lengths[1];
            passage.write(map, &Plain { block: &block, mask, height }, sink)
        })
    }
}

struct Plain<'a> {
    block: &'a [Complex64],
    mask: &'a [Complex64],
    height: usize,
}

impl Products for Plain<'_> {
    const COUNT: usize = 1;

    #[inline(always)]
    fn multiply(&self, columns: Range<usize>, out: &mut [Complex64]) {
        let first = columns.start * self.height;
        let factors = self.block[first..].iter().zip(&self.mask[first..]);
        out.iter_mut().zip(factors).for_each(|(out, (value, weight))| *out = value.conj() * weight);
    }
}
