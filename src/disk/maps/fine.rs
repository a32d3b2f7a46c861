//! A correlation by FFT with four more digits, for a tier whose windows differ widely.
//!
//! The block and the mask are each scaled, and split into whole numbers and remainders. The whole numbers'
//! correlation is whole, so rounding it takes away all of the FFT's error. What the remainders add is
//! small, and so is its error.

use std::ops::Range;

use num_complex::Complex64;

use super::fourier::Spectra;
use super::sink::Sink;
use super::transforms::{Products, Spectrum};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Memo};
use crate::infra::scaling::norm;
use crate::math::times_i;

/// What both are scaled to. A correlation is off by a few ulps of the product of their norms, so by far less than ½.
pub(super) const NORM: f64 = (1 << 22) as f64;

/// For magnitudes below 2⁵¹.
#[inline(always)]
fn whole(value: f64) -> f64 {
    const SHIFT: f64 = 1.5 / f64::EPSILON;
    (value + SHIFT) - SHIFT
}

#[inline(always)]
fn whole_parts(value: Complex64) -> Complex64 {
    Complex64::new(whole(value.re), whole(value.im))
}

struct Mask<'a> {
    wholes: Spectrum<'a>,
    remainders: Spectrum<'a>,
    /// What 1 stands for.
    unit: f64,
}

impl<'a> Mask<'a> {
    fn new(context: Context<'a>, plain: &Spectra, map: usize) -> Result<Self> {
        let (mask, transforms) = (&plain.masks[map], &plain.transforms);
        let unit = norm(mask.iter().flat_map(|value| [value.re, value.im])) / NORM;
        let scale = if unit > 0.0 { 1.0 / unit } else { 0.0 };
        // The block's two spectra come apart twice too large.
        let share = 0.5 / transforms.area() as f64;
        let wholes = transforms
            .spectrum(context, mask, plain.side, |value| whole_parts(value * scale) * share)?;
        let remainders = transforms.spectrum(context, mask, plain.side, |value| {
            (value * scale - whole_parts(value * scale)) * share
        })?;
        Ok(Self { wholes, remainders, unit })
    }
}

/// The masks of a pass, each made when a tier first needs it.
pub(super) struct FineSpectra<'a>(Vec<Memo<Mask<'a>>>);

impl<'a> FineSpectra<'a> {
    pub fn new(maps: usize) -> Result<Self> {
        memory::filled(maps, Memo::default()).map(Self)
    }

    /// `unit` is the norm of the sink's pixels, over `NORM`.
    pub fn fill(
        &self,
        context: Context<'a>,
        plain: &Spectra,
        unit: f64,
        sink: &mut Sink,
    ) -> Result<()> {
        let transforms = &plain.transforms;
        // The remainders go as imaginary parts. They are raised to a like norm, or the others' rounding would swamp them.
        let (scale, lift) = (1.0 / unit, 2.0 * NORM / (sink.pixels.len() as f64).sqrt());
        let (block, _lease) =
            transforms.spectrum(context, sink.pixels, sink.block.size.width, |pixel| {
                let (value, whole) = (pixel * scale, whole(pixel * scale));
                Complex64::new(whole, lift * (value - whole))
            })?;
        let mut passage = transforms.passage(context, sink.windows(), Split::COUNT)?;
        for (map, mask) in self.0.iter().enumerate() {
            let mask = &*mask.get_or_try(|| Mask::new(context.silent(), plain, map))?;
            let (lengths, unit) = (transforms.lengths, unit * mask.unit);
            passage.write(map, &Split { block: &block, mask, lengths, lift, unit }, sink)?;
        }
        Ok(())
    }
}

/// The product of the whole numbers, and all the rest.
struct Split<'a> {
    block: &'a [Complex64],
    mask: &'a Mask<'a>,
    lengths: [usize; 2],
    lift: f64,
    unit: f64,
}

impl Products for Split<'_> {
    const COUNT: usize = 2;

    #[inline(always)]
    fn multiply(&self, columns: Range<usize>, out: &mut [Complex64]) {
        let ([width, height], drop) = (self.lengths, 1.0 / self.lift);
        let (exact, rest) = out.split_at_mut(columns.len() * height);
        for (x, (exact, rest)) in
            columns.zip(exact.chunks_exact_mut(height).zip(rest.chunks_exact_mut(height)))
        {
            // A real image's spectrum is its own conjugate at the opposite frequency, which tells the two apart.
            let opposite = &self.block[(width - x) % width * height..][..height];
            rest[0] = opposite[0];
            rest[1..].iter_mut().zip(opposite.iter().rev()).for_each(|(own, &value)| *own = value);
            let [own, wholes, remainders] =
                [self.block, &self.mask.wholes.0, &self.mask.remainders.0]
                    .map(|all| &all[x * height..]);
            let factors = own.iter().zip(wholes.iter().zip(remainders));
            for ((exact, rest), (own, (wholes, remainders))) in
                exact.iter_mut().zip(rest).zip(factors)
            {
                let (whole, gap) = (own.conj() + *rest, own.conj() - *rest);
                let remainder = times_i(gap) * drop;
                (*exact, *rest) =
                    (whole * wholes, remainder * wholes + (whole + remainder) * remainders);
            }
        }
    }

    #[inline(always)]
    fn join(&self, rows: &mut [Complex64]) {
        let (exact, rest) = rows.split_at_mut(self.lengths[0]);
        for (exact, rest) in exact.iter_mut().zip(rest) {
            *exact = (whole_parts(*exact) + *rest) * self.unit;
        }
    }
}
