//! From the sums along chords to a spectrum, and from that to moments.

use num_complex::Complex64;

use super::nodes::Nodes;
use super::strip::{Chords, waves_of_parity};
use crate::disk::basis::{green, moment_count, row};
use crate::disk::planner::Route;
use crate::disk::{costs, transform};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Buffer, Context};
use crate::infra::scaling::norm;
use crate::math::product::{Panels, Strided, multiply};

const PAIRS_PER_TASK: usize = 32;
/// A sliver's chord and arc nearly cancel, but the transform's rounding on the chord stays. If the rim's sums
/// are this many times the image, another route corrects the separable one, which rounds five times as much.
const HEAVIEST_RIM: f64 = 50.0;

/// What one strip brings to a spectrum.
pub(crate) struct StripSums<'a> {
    /// For each k, a row over the chords. With two planes, one is even in x and one odd.
    along: Buffer<'a>,
    planes: usize,
    lines: usize,
    /// The waves across the chords, by parity in x and then in k.
    across: Vec<Panels>,
}

impl<'a> StripSums<'a> {
    pub fn new(
        context: Context,
        nodes: &Nodes,
        chords: &Chords,
        lines: usize,
        planes: usize,
        along: Buffer<'a>,
    ) -> Result<Self> {
        let (waves, mut across) =
            (chords.waves(context, lines, nodes.degree)?, memory::with_capacity(4)?);
        for parity in 0..4 {
            let mut panels = Panels::zeroed(context.instructions(), lines, nodes.pairs())?;
            for (column, wave) in
                waves_of_parity(&waves, lines, [parity % 2, parity / 2]).enumerate()
            {
                panels.set_column(column, wave.iter().copied());
            }
            across.push(panels);
        }
        Ok(Self { along, planes, lines, across })
    }

    pub fn add_to(&self, context: Context, nodes: &Nodes, spectrum: &mut [f64]) -> Result<()> {
        let (planes, columns) = (self.planes, nodes.columns());
        let stride = self.along.len() / (2 * nodes.pairs() * planes);
        let tasks = spectrum
            .chunks_mut(PAIRS_PER_TASK * 4 * columns)
            .zip(self.along.chunks(PAIRS_PER_TASK * 2 * planes * stride));
        let cost = costs::product(self.lines * nodes.spectrum_length());
        context.costing(cost).for_each(tasks, |context, (spectrum, along)| {
            for (parity, waves) in self.across.iter().enumerate() {
                let sums = Strided {
                    values: &along[(parity / 2 * planes + parity % 2 % planes) * stride..],
                    rows: spectrum.len() / (4 * columns),
                    depth: self.lines,
                    row_stride: 2 * planes * stride,
                    depth_stride: 1,
                };
                multiply(
                    context.instructions(),
                    sums,
                    waves,
                    0,
                    true,
                    &mut spectrum[parity * columns..],
                    4 * columns,
                );
            }
            Ok(())
        })
    }
}

/// Adds a spectrum's integrals to `sums`. Those of pixels' areas come with ∮ f·exp(−ikθ)·dy along
/// the rim, from k = 1 on.
pub(crate) fn finish<'a>(
    context: Context<'a>,
    nodes: &Nodes<'a>,
    mut spectrum: Buffer,
    on_rim: Option<&[Complex64]>,
    sums: &mut [Complex64],
) -> Result<()> {
    let weights = nodes.weights(context.part(0.0, 0.1), &mut spectrum)?;
    drop(spectrum);
    let (route, points) = (nodes.route(context), nodes.points());
    let sum = |route, sums: &mut [Complex64]| {
        transform::sum(context.part(0.1, 1.0), nodes.degree, (points, route), &weights, sums)
    };
    let Some(on_rim) = on_rim else { return sum(route, sums) };
    let (mut on_chords, _lease) =
        context.silent().filled(moment_count(nodes.degree), Complex64::ZERO)?;
    sum(route, &mut on_chords)?;
    green::add_from_chords(nodes.degree - 1, &on_chords, on_rim, sums);

    // The first moment alone mostly settles it.
    if matches!(route, Route::Separable(_))
        && [0, nodes.degree - 1].into_iter().all(|order| outweighs(on_rim, sums, order))
    {
        on_chords.iter_mut().for_each(|sum| *sum = -*sum);
        sum(Route::of(context, nodes.degree, points.len(), points.symmetry), &mut on_chords)?;
        green::add_from_chords(nodes.degree - 1, &on_chords, &[], sums);
    }
    Ok(())
}

/// Whether the rim is heavy beside the norm that an image must have, by its sums up to an order.
fn outweighs(on_rim: &[Complex64], sums: &[Complex64], order: usize) -> bool {
    let size = |values: &[Complex64]| norm(values.iter().flat_map(|value| [value.re, value.im]));
    let rows = (0..=order).map(|n| ((n + 1) as f64).sqrt() * size(&sums[row(n)]));
    size(on_rim) > HEAVIEST_RIM * rows.fold(0.0, f64::hypot)
}
