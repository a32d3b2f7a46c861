//! A label image or a mask as runs of equal pixels.

use fearless_simd::u8x64;

use super::sample::{Stored, with_type};
use super::{Raster, Rect, Run, SampleType, Volume};
use crate::infra::costs;
use crate::infra::error::{Result, ensure, refuse};
use crate::infra::limits::{MAX_SIDE, check_limit};
use crate::infra::memory;
use crate::infra::runtime::simd::{Simd, SimdBase, SimdMask, Vector, prefetch, vectorized};
use crate::infra::runtime::{Context, Lease};

/// A row is scanned in pieces of this many pixels, so a longer run comes in several parts.
const WIDEST: usize = 1 << 14;
/// Bytes that are compared at once.
const CHUNK: usize = 64;
const BAND_AREA: usize = 1 << 18;

/// What makes a label into a key. Keys are unsigned, so signed labels are moved up.
fn key_offset(sample_type: SampleType) -> i128 {
    if sample_type == SampleType::U64 { 0 } else { 1 << 63 }
}

pub(crate) fn label_of(key: u64, sample_type: SampleType) -> i128 {
    i128::from(key) - key_offset(sample_type)
}

/// The runs of non-zero labels, sorted by label, row and column.
pub(crate) fn label_runs<'a>(
    context: Context<'a>,
    labels: &Raster,
) -> Result<(Vec<Run>, Lease<'a>)> {
    labels.layout().check_channels("the labels", 1)?;
    scan_labels(context, 1, &|_| *labels, &|x, y| format!("column {x}, row {y}"))
}

/// The same for a volume, whose rows are numbered on from layer to layer.
pub(crate) fn label_runs_3d<'a>(
    context: Context<'a>,
    labels: &Volume,
) -> Result<(Vec<Run>, Lease<'a>)> {
    let [_, height, depth] = labels.layout().size;
    check_limit(
        "the number of rows in all the layers of labels",
        height.saturating_mul(depth),
        MAX_SIDE,
    )?;
    let place = |x, y| format!("column {x}, row {}, layer {}", y % height, y / height);
    scan_labels(context, depth, &|layer| labels.layer(layer), &place)
}

fn scan_labels<'a>(
    context: Context<'a>,
    depth: usize,
    layers: &Layers,
    place: &(dyn Fn(usize, usize) -> String + Sync),
) -> Result<(Vec<Run>, Lease<'a>)> {
    let sample_type = layers(0).layout().sample_type;
    scan(context, depth, layers, &|bytes, x, y| {
        if let Some(label) = with_type!(sample_type, T => T::load(bytes).whole()) {
            return Ok((label != 0).then_some((label + key_offset(sample_type)) as u64));
        }
        let (value, place) = (with_type!(sample_type, T => T::load(bytes).to_f64()), place(x, y));
        ensure!(value.is_finite(), NotFinite, "the label at {place} (from 0) is {value}");
        refuse!(
            InvalidArgument,
            "the label at {place} (from 0) is {value:?}, not a whole number that fits 64 bits"
        )
    })
}

/// The runs of non-zero pixels, sorted by row and column.
pub(crate) fn mask_runs<'a>(context: Context<'a>, mask: &Raster) -> Result<(Vec<Run>, Lease<'a>)> {
    mask.layout().check_channels("the mask", 1)?;
    scan(context, 1, &|_| *mask, &|bytes, x, y| {
        let value = with_type!(mask.layout().sample_type, T => T::load(bytes).to_f64());
        ensure!(
            value.is_finite(),
            NotFinite,
            "the mask at column {x}, row {y} (from 0) is {value}"
        );
        Ok((value != 0.0).then_some(0))
    })
}

/// The key of the sample at the start of some bytes, given its column and row. None is background.
type Classify<'a> = dyn Fn(&[u8], usize, usize) -> Result<Option<u64>> + Sync + 'a;

/// Rasters of one size, by their numbers.
type Layers<'a> = dyn Fn(usize) -> Raster<'a> + Sync + 'a;

fn scan<'a>(
    context: Context<'a>,
    depth: usize,
    layers: &Layers,
    classify: &Classify,
) -> Result<(Vec<Run>, Lease<'a>)> {
    let (mut runs, mut lease, rect) = (Vec::new(), context.empty_lease(), layers(0).rect());
    let (bands, band_height) =
        (rect.bands(WIDEST, BAND_AREA).len(), BAND_AREA / rect.width.min(WIDEST));
    context
        .part(0.0, 0.7)
        .costing(costs::reading(rect.area().saturating_mul(depth)))
        .map_in_order(
            0..depth * bands,
            |context, task| {
                let (layer, band) = (task / bands, rect.block(WIDEST, band_height, task % bands));
                scan_band(context, &layers(layer), band, layer * rect.height, classify)
            },
            |_, (mut found, _lease)| {
                lease.extend_to(size_of::<Run>() * (runs.len() + found.len()))?;
                memory::reserve(&mut runs, found.len())?;
                runs.append(&mut found);
                Ok(())
            },
        )?;
    sort(context.part(0.7, 1.0), &mut runs, rect.width <= WIDEST)?;
    Ok((runs, lease))
}

/// Sorts runs that are in the order of the scan. If that went `by_rows`, labels that are numbered
/// densely need only counting.
fn sort(context: Context, runs: &mut Vec<Run>, by_rows: bool) -> Result<()> {
    let (low, high) =
        runs.iter().fold((u64::MAX, 0), |(low, high), run| (low.min(run.key), high.max(run.key)));
    let is_dense = by_rows && low < high && high - low < runs.len() as u64;
    let keys = (is_dense && u32::try_from(runs.len()).is_ok()).then(|| (high - low) as usize + 1);
    // Without room for a second copy, they are sorted in place, which also finds a cancellation again.
    let room = |keys: usize| {
        let counts = context.lease(keys * size_of::<u32>()).ok()?;
        Some((keys, counts, context.filled(runs.len(), runs[0]).ok()?))
    };
    let Some((keys, _counts, (mut sorted, _lease))) = keys.and_then(room) else {
        return context.sort(runs, &|a, b| a.rank().cmp(&b.rank()));
    };
    context.sort_by_key(runs.iter().copied(), keys, |run| (run.key - low) as usize, &mut sorted)?;
    *runs = sorted;
    Ok(())
}

fn scan_band<'a>(
    context: Context<'a>,
    raster: &Raster,
    band: Rect,
    first_row: usize,
    classify: &Classify,
) -> Result<(Vec<Run>, Lease<'a>)> {
    let mut lease = context.empty_lease();
    let layout = raster.layout();
    let size = layout.sample_type.size();
    let length = band.width * size;
    let packed = if layout.x_stride == size as isize {
        None
    } else {
        Some(with_type!(layout.sample_type, T => pack::<T>(raster, band))?)
    };
    let (mut runs, mut changes) = (Vec::<Run>::new(), memory::with_capacity(band.width + 1)?);
    let mut marks = memory::filled(length / CHUNK + 2, (0, 0))?;
    for (row, y) in band.rows().enumerate() {
        let bytes = match &packed {
            Some(packed) => &packed[row * length..][..length],
            None => &raster.bytes[layout.position(band.x, y, 0)..][..length],
        };
        vectorized!(context.instructions(), find_changes(bytes, size, &mut marks, &mut changes));
        for pair in changes.windows(2) {
            let first = &bytes[pair[0] * size..];
            if first
                .first_chunk()
                .is_some_and(|&word| u64::from_le_bytes(word) << (64 - 8 * size) == 0)
            {
                continue;
            }
            if let Some(key) = classify(first, band.x + pair[0], first_row + y)? {
                let run = Run {
                    key,
                    y: (first_row + y) as u32,
                    start: (band.x + pair[0]) as u32,
                    end: (band.x + pair[1]) as u32,
                };
                match runs.last_mut() {
                    Some(last) if (last.key, last.y, last.end) == (key, run.y, run.start) => {
                        last.end = run.end
                    }
                    _ => lease.push(&mut runs, run)?,
                }
            }
        }
    }
    Ok((runs, lease))
}

/// A copy of a band, row after row. It is read in narrow strips, which suits column-major images.
fn pack<T>(raster: &Raster, band: Rect) -> Result<Vec<u8>> {
    let (layout, size) = (raster.layout(), size_of::<T>());
    let mut packed = memory::filled(band.area() * size, 0)?;
    for strip in band.blocks(8, band.height) {
        for y in strip.rows() {
            let row = &mut packed[((y - band.y) * band.width + strip.x - band.x) * size..]
                [..strip.width * size];
            for (x, sample) in strip.columns().zip(row.chunks_exact_mut(size)) {
                sample.copy_from_slice(&raster.bytes[layout.position(x, y, 0)..][..size]);
            }
        }
    }
    Ok(packed)
}

/// The first column, each column whose bytes differ from the one before, and the row's end.
/// Comparing bytes serves every sample type alike.
#[inline(always)]
#[allow(clippy::extra_unused_type_parameters)]
fn find_changes<S: Simd, V: Vector<S>>(
    simd: S,
    row: &[u8],
    size: usize,
    marks: &mut [(usize, u64)],
    changes: &mut Vec<usize>,
) {
    let ((before, before_rest), (after, after_rest)) =
        (row[..row.len() - size].as_chunks::<CHUNK>(), row[size..].as_chunks::<CHUNK>());
    // First the chunks that hold a change, with no branch, since none could be predicted.
    let mut count = 0;
    for (chunk, (before, after)) in before.iter().zip(after).enumerate() {
        prefetch(row, CHUNK * chunk + 2048);
        let equal = u8x64::load_array_ref(simd, before).simd_eq(u8x64::load_array_ref(simd, after));
        marks[count] = (CHUNK * chunk, !equal.to_bitmask());
        count += usize::from(marks[count].1 != 0);
    }
    let rest = before_rest
        .iter()
        .zip(after_rest)
        .enumerate()
        .map(|(byte, (a, b))| u64::from(a != b) << byte);
    marks[count] = (CHUNK * before.len(), rest.sum());

    let shift = size.trailing_zeros();
    changes.clear();
    changes.push(0);
    for &(first_byte, mut differing) in &marks[..=count] {
        while differing != 0 {
            let sample = differing.trailing_zeros() >> shift;
            changes.push((first_byte >> shift) + sample as usize + 1);
            differing &= (u64::MAX << size) << (sample << shift);
        }
    }
    changes.push(row.len() >> shift);
}
