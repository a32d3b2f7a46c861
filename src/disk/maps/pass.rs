//! One pass over an image's blocks, which writes some of its maps.

use super::block::BlockPixels;
use super::fine::FineSpectra;
use super::fourier::Spectra;
use super::sink::Sink;
use super::sliding::Masks;
use super::spikes::Stamps;
use super::tiers::Tiers;
use super::{Request, singly};
use crate::disk::planner::{MapJob, MapRecipe, TierCosts};
use crate::infra::error::Result;
use crate::infra::runtime::{Context, MapPath, Memo};
use crate::infra::samples::{MapBlock, Rect};

pub(super) struct Pass<'a> {
    request: &'a Request<'a>,
    path: MapPath,
    /// The maps, and where they start among all.
    moments: &'a [(usize, isize)],
    first_map: usize,
    dry_limit: Option<f64>,
    fourier: Option<(Spectra<'a>, FineSpectra<'a>, TierCosts)>,
    /// Beside an FFT, these are made only once a block has too many tiers.
    masks: Memo<Masks<'a>>,
}

impl<'a> Pass<'a> {
    pub fn new(
        context: Context<'a>,
        request: &'a Request<'a>,
        recipe: &MapRecipe,
        first_map: usize,
        moments: &'a [(usize, isize)],
        dry_limit: Option<f64>,
    ) -> Result<Self> {
        let (path, masks, mut fourier) = (recipe.path, Memo::default(), None);
        match path {
            MapPath::Sliding => drop(masks.get_or_try(|| Masks::new(context, request, moments))?),
            MapPath::Fourier => {
                let costs =
                    MapJob { count: moments.len(), ..request.job() }.tier_costs(context, recipe)?;
                let plain =
                    Spectra::new(context, request, moments, recipe.lengths, costs.has_room())?;
                fourier = Some((plain, FineSpectra::new(moments.len())?, costs));
            }
            MapPath::Singly => {}
        }
        Ok(Self { request, path, moments, first_map, dry_limit, fourier, masks })
    }

    pub fn fill(&self, context: Context<'a>, mut target: MapBlock) -> Result<()> {
        let Self { request, moments, first_map, dry_limit, .. } = *self;
        let block = &BlockPixels::read(context, request, target.rect, target.channel)?;
        let (tiers, path) = self.tiers(context, block, target.rect)?;
        let stamps =
            self.fourier.as_ref().filter(|_| !tiers.spikes.is_empty()).map(|(plain, ..)| Stamps {
                spikes: &tiers.spikes,
                masks: &plain.masks,
                side: plain.side,
                step: request.windows.step,
            });
        for tier in &tiers.found {
            let pixels = tier.pixels(context, block)?;
            let sink = &mut Sink {
                set: context.instructions(),
                target: &mut target,
                block,
                pixels: pixels.as_ref().unwrap_or(&block.pixels),
                scale: 1.0 / tier.gain,
                tier: (tiers.found.len() > 1).then_some((&tiers.levels, &tier.levels)),
                stamps,
                first_map,
                moments,
                values: request.options.values,
                dry_limit,
            };
            match (path, &self.fourier, tier.fine_unit) {
                _ if tier.peak == 0.0 => sink.take_zeros(),
                (_, Some((plain, fine, _)), Some(unit)) => fine.fill(context, plain, unit, sink),
                (MapPath::Fourier, Some((plain, _, costs)), _)
                    if costs.prefers_fourier(tier.windows) =>
                {
                    plain.fill(context, sink)
                }
                (MapPath::Sliding, ..) => {
                    let make = || Masks::new(context.silent(), request, moments);
                    self.masks.get_or_try(make)?.fill(context, sink)
                }
                _ => singly::fill(context, request, sink),
            }?;
        }
        Ok(())
    }

    /// A block's tiers, and the path that they were made for.
    fn tiers<'b>(
        &'b self,
        context: Context<'b>,
        block: &'b BlockPixels,
        windows: Rect,
    ) -> Result<(Tiers<'b>, MapPath)> {
        let (unsorted, mut path) =
            (|| Tiers::new(context, self.request, block, windows), self.path);
        if let Some((.., costs)) = &self.fourier {
            if let Some(tiers) = unsorted().for_fourier(costs)? {
                return Ok((tiers, path));
            }
            path = costs.local_path;
        }
        Ok((unsorted().for_local_path()?, path))
    }
}
