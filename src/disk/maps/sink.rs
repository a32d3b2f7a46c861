//! The last steps of a map's values: scale, sign, magnitude and NaN, then the caller's buffer.

use std::ops::Range;

use super::block::BlockPixels;
use super::spikes::Stamps;
use crate::infra::error::{Result, ensure};
use crate::infra::memory;
use crate::infra::runtime::simd::{InstructionSet, autovectorized};
use crate::infra::samples::{MapBlock, MapValues, Rect};

/// Where the maps of one block go.
pub(super) struct Sink<'a, 'w> {
    pub set: InstructionSet,
    pub target: &'a mut MapBlock<'w>,
    pub block: &'a BlockPixels<'a>,
    /// The block's pixels as its present tier sees them, and what their moments must be multiplied by.
    pub pixels: &'a [f64],
    pub scale: f64,
    /// Each window's level, and those that are wanted. None if all are.
    pub tier: Option<(&'a [u16], &'a Range<u16>)>,
    /// The pixels that it leaves out, though its windows may hold them.
    pub stamps: Option<Stamps<'a>>,
    /// The maps of this pass, which `take` counts from 0, and where they start among all.
    pub first_map: usize,
    pub moments: &'a [(usize, isize)],
    pub values: MapValues,
    /// In a dry run nothing is written, and the values are only held to this.
    pub dry_limit: Option<f64>,
}

impl Sink<'_, '_> {
    /// The block's windows, counted from its corner.
    pub fn windows(&self) -> Rect {
        Rect::sized(self.target.rect.width, self.target.rect.height)
    }

    pub fn wants(&self, x: usize, y: usize) -> bool {
        self.tier
            .is_none_or(|(levels, wanted)| wanted.contains(&levels[y * self.target.rect.width + x]))
    }

    pub fn wants_any(&self, rows: Range<usize>) -> bool {
        let width = self.target.rect.width;
        self.tier.is_none_or(|(levels, wanted)| {
            leading(&levels[rows.start * width..rows.end * width], wanted, false)
                < rows.len() * width
        })
    }

    /// Gives every map the moments of a window of zeros.
    pub fn take_zeros(&mut self) -> Result<()> {
        let windows = self.windows();
        let mut zeros = memory::filled(2 * windows.width, 0.0)?;
        for (map, row) in (0..self.moments.len())
            .flat_map(|map| windows.blocks(windows.width, 1).map(move |row| (map, row)))
        {
            zeros.fill(0.0);
            let (real, imaginary) = zeros.split_at_mut(windows.width);
            self.take(map, row, [real, imaginary], windows.width)?;
        }
        Ok(())
    }

    /// Takes Z(n, |m|) for some windows of one map, in rows `stride` apart, and may change it.
    /// Where m is 0, the imaginary parts need not be set.
    pub fn take(
        &mut self,
        map: usize,
        rect: Rect,
        [real, imaginary]: [&mut [f64]; 2],
        stride: usize,
    ) -> Result<()> {
        let Some((levels, wanted)) = self.tier else {
            return self.store(map, rect, [real, imaginary], stride);
        };
        for (row, y) in rect.rows().enumerate() {
            let (levels, mut end) = (&levels[y * self.target.rect.width..][rect.columns()], 0);
            loop {
                let start = end + leading(&levels[end..], wanted, false);
                if start == levels.len() {
                    break;
                }
                end = start + leading(&levels[start..], wanted, true);
                let (run, first) =
                    (Rect::spanning(rect.x + start..rect.x + end, y..y + 1), row * stride + start);
                self.store(map, run, [&mut real[first..], &mut imaginary[first..]], stride)?;
            }
        }
        Ok(())
    }

    fn store(
        &mut self,
        map: usize,
        rect: Rect,
        [real, imaginary]: [&mut [f64]; 2],
        stride: usize,
    ) -> Result<()> {
        let (m, scale) = (self.moments[map].1, self.scale);
        for (row, y) in rect.rows().enumerate() {
            let (real, imaginary) = (
                &mut real[row * stride..][..rect.width],
                &mut imaginary[row * stride..][..rect.width],
            );
            if scale != 1.0 {
                real.iter_mut().chain(&mut *imaginary).for_each(|value| *value *= scale);
            }
            if let Some(stamps) = self.stamps {
                stamps.add(map, [rect.x, y], [real, imaginary]);
            }
            if m == 0 {
                imaginary.fill(0.0);
            } else if m < 0 {
                imaginary.iter_mut().for_each(|value| *value = -*value);
            }
            if self.values == MapValues::Magnitude {
                autovectorized(
                    self.set,
                    #[inline(always)]
                    || to_magnitudes(real, imaginary),
                );
            }
            if !self.block.spoiled.is_empty() {
                let spoiled = &self.block.spoiled[y * self.target.rect.width + rect.x..];
                for ((real, imaginary), _) in real
                    .iter_mut()
                    .zip(&mut *imaginary)
                    .zip(spoiled)
                    .filter(|(_, spoiled)| **spoiled)
                {
                    (*real, *imaginary) = (f64::NAN, f64::NAN);
                }
            }
            if let Some(limit) = self.dry_limit {
                ensure!(
                    !real.iter().chain(&*imaginary).any(|value| value.abs() > limit),
                    Overflow,
                    "the image's values are so large that its moments overflow the maps' sample type"
                );
            }
        }
        if self.dry_limit.is_none() {
            self.target.write(self.set, self.first_map + map, rect, [real, imaginary], stride);
        }
        Ok(())
    }
}

/// How many of the first levels are wanted, or how many are not.
fn leading(levels: &[u16], wanted: &Range<u16>, are_wanted: bool) -> usize {
    let fits =
        |level: &u16| (level.wrapping_sub(wanted.start) < wanted.end - wanted.start) == are_wanted;
    let all_fit = |chunk: &&[u16; 16]| chunk.iter().fold(true, |all, level| all & fits(level));
    let whole = 16 * levels.as_chunks().0.iter().take_while(all_fit).count();
    whole + levels[whole..].iter().take_while(|level| fits(level)).count()
}

/// Replaces the real parts by magnitudes. `hypot` is slow, and needed only where squares leave the range.
#[inline(always)]
fn to_magnitudes(real: &mut [f64], imaginary: &[f64]) {
    let is_tame = |(re, im): (&f64, &f64)| {
        let size = re.abs() + im.abs();
        (size == 0.0) | (size > 1e-150) & (size < 1e150)
    };
    let plain = |re: f64, im: f64| (re * re + im * im).sqrt();
    let all_tame = real.iter().zip(imaginary).fold(true, |all, pair| all & is_tame(pair));
    let pairs = real.iter_mut().zip(imaginary);
    if all_tame {
        pairs.for_each(|(re, im)| *re = plain(*re, *im));
    } else {
        pairs.for_each(|(re, im)| {
            *re = if is_tame((re, im)) { plain(*re, *im) } else { re.hypot(*im) }
        });
    }
}
