//! The caller's buffer for maps, which several threads fill at once.

use std::marker::PhantomData;

use fearless_simd::f64x4;

use super::layout::{Axis, check_disjoint, check_extent};
use super::raster::bytes_of_mut;
use super::{Layout, Rect, Sample, SampleType};
use crate::infra::error::{Result, ensure};
use crate::infra::runtime::simd::{
    InstructionSet, Simd, SimdBase, Vector, prefetch_at, vectorized,
};

/// Maps of moments, in single or double precision, that are written where they lie.
pub struct MapsMut<'a> {
    bytes: &'a mut [u8],
    layout: Layout,
    moment_stride: isize,
    imaginary_stride: isize,
}

impl<'a> MapsMut<'a> {
    /// Maps of a size from [`Plan::map_size`](crate::Plan::map_size) with no gaps: by moment, then
    /// channel, row and column, and for complex values the real part before the imaginary.
    pub fn new<T: Sample>(
        samples: &'a mut [T],
        [width, height, _]: [usize; 3],
        channels: usize,
        values: MapValues,
    ) -> Result<Self> {
        let row = Layout::interleaved(T::TYPE, width, height, values.parts());
        let times = |stride: isize, count: usize| {
            stride.saturating_mul(count.try_into().unwrap_or(isize::MAX))
        };
        let channel_stride = times(row.y_stride, height);
        let layout = Layout { channels, channel_stride, ..row };
        Self::from_bytes(
            bytes_of_mut(samples),
            layout,
            times(channel_stride, channels),
            row.channel_stride,
        )
    }

    /// Maps in any layout whose samples do not overlap. `layout` places the first moment's real
    /// parts or magnitudes. Each further moment lies `moment_stride` bytes on, and an imaginary part
    /// `imaginary_stride` bytes from its real part.
    pub fn from_bytes(
        bytes: &'a mut [u8],
        layout: Layout,
        moment_stride: isize,
        imaginary_stride: isize,
    ) -> Result<Self> {
        ensure!(
            matches!(layout.sample_type, SampleType::F32 | SampleType::F64),
            InvalidLayout,
            "the maps' samples are {:?}, but must be F32 or F64",
            layout.sample_type
        );
        layout.check(bytes.len())?;
        Ok(Self { bytes, layout, moment_stride, imaginary_stride })
    }

    /// Checks that the buffer holds `count` maps of this size, and opens it to the threads.
    pub(crate) fn writer(
        &mut self,
        size: Rect,
        channels: usize,
        count: usize,
        values: MapValues,
    ) -> Result<MapWriter<'_>> {
        let Self { layout, moment_stride, imaginary_stride, .. } = *self;
        let wanted = Layout { width: size.width, height: size.height, ..layout };
        layout.check_same_size("the maps' layout", &wanted, "the maps")?;
        layout.check_channels("the maps' layout", channels)?;
        let [x, y, channel] = layout.axes();
        let axes: [Axis; 5] =
            [x, y, channel, (count, moment_stride), (values.parts(), imaginary_stride)];
        check_extent(&layout, &axes, self.bytes.len())?;
        check_disjoint(&layout, axes)?;
        let start = self.bytes.as_mut_ptr();
        Ok(MapWriter {
            start,
            layout,
            moment_stride,
            imaginary_stride,
            count,
            values,
            _bytes: PhantomData,
        })
    }
}

impl std::fmt::Debug for MapsMut<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("MapsMut").field(&self.layout).finish()
    }
}

/// What a map holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MapValues {
    /// Z(n, m), as a real and an imaginary part.
    #[default]
    Complex,
    /// |Z(n, m)|.
    Magnitude,
}

impl MapValues {
    fn parts(self) -> usize {
        if self == Self::Complex { 2 } else { 1 }
    }
}

/// The side of the squares in which rows are turned into columns.
const SQUARE: usize = 4;

/// A buffer that is known to hold every sample of the maps, each in a place of its own.
pub(crate) struct MapWriter<'a> {
    start: *mut u8,
    layout: Layout,
    moment_stride: isize,
    imaginary_stride: isize,
    count: usize,
    values: MapValues,
    _bytes: PhantomData<&'a mut [u8]>,
}

// SAFETY: it is written only through its blocks, which do not overlap.
unsafe impl Sync for MapWriter<'_> {}

/// The sole right to write some pixels of one channel's maps.
pub(crate) struct MapBlock<'a> {
    writer: &'a MapWriter<'a>,
    pub rect: Rect,
    pub channel: usize,
}

impl MapWriter<'_> {
    pub fn is_column_major(&self) -> bool {
        self.layout.is_column_major()
    }

    /// The largest value that a sample can hold.
    pub fn largest(&self) -> f64 {
        if self.layout.sample_type == SampleType::F32 { f32::MAX.into() } else { f64::MAX }
    }

    /// Cuts each channel's maps into blocks of at most this size.
    pub fn blocks(
        &mut self,
        [width, height]: [usize; 2],
    ) -> impl ExactSizeIterator<Item = MapBlock<'_>> + Send {
        let (writer, whole) = (&*self, Rect::sized(self.layout.width, self.layout.height));
        let (count, channels) = (whole.blocks(width, height).len(), self.layout.channels);
        (0..count * channels).map(move |at| MapBlock {
            writer,
            rect: whole.block(width, height, at / channels),
            channel: at % channels,
        })
    }
}

impl MapBlock<'_> {
    pub fn is_column_major(&self) -> bool {
        self.writer.is_column_major()
    }

    /// Stores a rectangle of one map, given from the block's corner. The rows of its parts are
    /// `stride` apart. Magnitudes come as real parts.
    pub fn write(
        &mut self,
        set: InstructionSet,
        map: usize,
        rect: Rect,
        parts: [&[f64]; 2],
        stride: usize,
    ) {
        assert!(map < self.writer.count);
        assert!(rect.columns().end <= self.rect.width && rect.rows().end <= self.rect.height);
        let rect = Rect { x: self.rect.x + rect.x, y: self.rect.y + rect.y, ..rect };
        vectorized!(set, store_any(self, map, rect, parts, stride));
    }

    #[inline(always)]
    #[allow(clippy::needless_range_loop)]
    fn store<S: Simd, T, const PARTS: usize>(
        &self,
        simd: S,
        map: usize,
        rect: Rect,
        parts: [&[f64]; PARTS],
        stride: usize,
        narrow: impl Fn(f64) -> T,
    ) {
        let MapWriter { start, layout, moment_stride, imaginary_stride, .. } = *self.writer;
        let corner =
            layout.position(rect.x, rect.y, self.channel) as isize + map as isize * moment_stride;
        let put = |offset: isize, value: f64| {
            // SAFETY: each offset below is that of a sample of this block, as `write` asserted.
            unsafe { start.offset(corner + offset).cast::<T>().write_unaligned(narrow(value)) }
        };
        let size = size_of::<T>() as isize;
        let is_packed =
            |step: isize| step == PARTS as isize * size && (PARTS == 1 || imaginary_stride == size);
        // With strides that it knows, the compiler stores whole vectors.
        if is_packed(layout.x_stride) {
            for y in 0..rect.height {
                let rows = parts.map(|part| &part[y * stride..][..rect.width]);
                for x in 0..rect.width {
                    for (part, row) in rows.iter().enumerate() {
                        put(
                            y as isize * layout.y_stride + (x * PARTS + part) as isize * size,
                            row[x],
                        );
                    }
                }
            }
            return;
        }
        if is_packed(layout.y_stride) && rect.width >= SQUARE && rect.height >= SQUARE {
            // The last squares overlap those before them.
            let starts =
                |side: usize| (0..side).step_by(SQUARE).map(move |first| first.min(side - SQUARE));
            for left in starts(rect.width) {
                // Pieces of columns are too short for the processor to see the next one coming.
                for x in left + 2 * SQUARE..left + 3 * SQUARE {
                    let ahead = start
                        .wrapping_offset(corner)
                        .wrapping_offset((x as isize).wrapping_mul(layout.x_stride));
                    (0..rect.height * PARTS * size_of::<T>() + 63)
                        .step_by(64)
                        .for_each(|byte| prefetch_at(ahead.wrapping_add(byte)));
                }
                for top in starts(rect.height) {
                    for first in (0..PARTS * SQUARE).step_by(SQUARE) {
                        let line = |at: usize| {
                            let (y, part) = (top + (first + at) / PARTS, (first + at) % PARTS);
                            &parts[part][y * stride + left..][..SQUARE]
                        };
                        let columns = turned(simd, [line(0), line(1), line(2), line(3)]);
                        for x in 0..SQUARE {
                            let column = (left + x) as isize * layout.x_stride
                                + (top * PARTS + first) as isize * size;
                            for at in 0..SQUARE {
                                put(column + at as isize * size, columns[x][at]);
                            }
                        }
                    }
                }
            }
            return;
        }
        let put_pixel = |x: usize, y: usize| {
            let offset = x as isize * layout.x_stride + y as isize * layout.y_stride;
            for (part, values) in parts.iter().enumerate() {
                put(offset + part as isize * imaginary_stride, values[y * stride + x]);
            }
        };
        if layout.is_column_major() {
            (0..rect.width).for_each(|x| (0..rect.height).for_each(|y| put_pixel(x, y)));
        } else {
            (0..rect.height).for_each(|y| (0..rect.width).for_each(|x| put_pixel(x, y)));
        }
    }
}

#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn store_any<S: Simd, V: Vector<S>>(
    simd: S,
    block: &MapBlock,
    map: usize,
    rect: Rect,
    parts: [&[f64]; 2],
    stride: usize,
) {
    match (block.writer.layout.sample_type, block.writer.values) {
        (SampleType::F32, MapValues::Complex) => {
            block.store(simd, map, rect, parts, stride, |value| value as f32)
        }
        (SampleType::F32, _) => {
            block.store(simd, map, rect, [parts[0]], stride, |value| value as f32)
        }
        (_, MapValues::Complex) => block.store(simd, map, rect, parts, stride, |value| value),
        _ => block.store(simd, map, rect, [parts[0]], stride, |value| value),
    }
}

/// A square's columns.
#[inline(always)]
fn turned<S: Simd>(simd: S, [a, b, c, d]: [&[f64]; SQUARE]) -> [f64x4<S>; SQUARE] {
    let (ac_low, ac_high) = f64x4::from_slice(simd, a).interleave(f64x4::from_slice(simd, c));
    let (bd_low, bd_high) = f64x4::from_slice(simd, b).interleave(f64x4::from_slice(simd, d));
    let ((first, second), (third, fourth)) =
        (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
    [first, second, third, fourth]
}
