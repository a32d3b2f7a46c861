//! A few pixels, each by itself. That spares them the chords' nodes, which at high order outnumber them.

use num_complex::Complex64;

use super::{Region, pixel_edges};
use crate::disk::basis::moment_count;
use crate::disk::chords;
use crate::disk::geometry::{Coverage, Piece, Sampling, cut};
use crate::disk::planner::Recipe;
use crate::disk::transform::{Cloud, Form, Tracer, sum_boundaries, sum_clouds};
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::Context;
use crate::infra::samples::{Mapped, Rect, for_each_band};
use crate::infra::scaling::norm;

/// Edges outside the disk become arcs that mostly cancel, and leave their rounding however little of their pixels is
/// inside. If the arcs weigh more than this many times the moments' norm, that would near the bound on the
/// error, so the rest goes by chords after all.
const HEAVIEST_ARCS: f64 = 50.0;

impl Region<'_> {
    /// Adds a cover's rest to `sums`: each pixel's centre as a point, or its sides by Green's theorem.
    pub(super) fn integrate_pixelwise(
        &self,
        context: Context,
        &Recipe { order, sampling, ref cover }: &Recipe,
        sums: &mut [Complex64],
    ) -> Result<()> {
        let disk = self.disk;
        let is_central = disk
            .far_corner(disk.trim(Rect::around(&cover.rest)))
            .iter()
            .all(|&reach| reach < Form::CENTRAL);
        let form = if is_central { Form::Around } else { Form::Rising };
        let rects = || cover.rest.iter().map(|&rect| disk.trim(rect));
        let channels = sums.chunks_exact_mut(moment_count(order)).enumerate();
        context.for_each_in_turn(channels, |context, (channel, sums)| {
            if sampling == Sampling::Center {
                let add = |context: Context, rect, cloud: &mut Cloud| {
                    self.add_centers(context, channel, rect, cloud)
                };
                return sum_clouds(context, order, rects(), 0.0, add, sums);
            }
            let trace = |context: Context, (rect, arcs): (Rect, &mut f64), tracer: &mut Tracer| {
                pixel_edges::jobs(rect).try_for_each(|cells| {
                    context.checkpoint()?;
                    pixel_edges::find(context, self, channel, rect, cells, &mut |ends, weight| {
                        cut(disk, ends, |piece| {
                            if let Piece::Arc { sweep, .. } = piece {
                                *arcs += (weight * sweep).abs();
                            }
                            tracer.add(piece, weight)
                        })
                    })
                })
            };
            let mut arcs = memory::filled(cover.rest.len(), 0.0)?;
            let (mut total, _lease) = context.silent().filled(sums.len(), Complex64::ZERO)?;
            sum_boundaries(
                context,
                (order, form),
                (rects().zip(&mut arcs), 0.0),
                trace,
                &mut total,
            )?;
            total.iter_mut().zip(&*sums).for_each(|(total, sum)| *total += sum);
            let size = norm(total.iter().flat_map(|value| [value.re, value.im]));
            if arcs.iter().sum::<f64>() <= HEAVIEST_ARCS * size {
                sums.copy_from_slice(&total);
                return Ok(());
            }
            let field = Mapped { field: self.field, channel, map: |value| value };
            chords::integrate(
                context.part(1.0, 1.0),
                order,
                &field,
                &cover.rest,
                disk,
                sampling,
                sums,
            )
        })
    }

    fn add_centers(
        &self,
        context: Context,
        channel: usize,
        rect: Rect,
        cloud: &mut Cloud,
    ) -> Result<()> {
        let (disk, field) = (self.disk, Mapped { field: self.field, channel, map: |value| value });
        for_each_band(context, &field, rect, &mut |_, y, left, row| {
            context.checkpoint()?;
            let columns = disk.row_span(Coverage::Centers, y, left..left + row.len());
            columns.filter(|x| row[x - left] != 0.0).try_for_each(|x| {
                let center = disk.to_unit([x as f64 + 0.5, y as f64 + 0.5]);
                cloud.extend(std::iter::once((center, row[x - left] / disk.radius.powi(2))))
            })
        })
    }
}
