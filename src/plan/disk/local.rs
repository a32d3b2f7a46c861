//! Local moments: in a disk around each listed point, or in a window at every pixel.

use super::stencils::{Located, Windowed};
use crate::disk::basis::check_pair;
use crate::disk::chords::SmallDisks;
use crate::disk::costs;
use crate::disk::geometry::{Disk, Window};
use crate::disk::maps::{self, Border, Windows};
use crate::disk::measure::Method;
use crate::disk::results::{Batch, Source};
use crate::infra::error::{Result, ensure};
use crate::infra::limits::{MAX_OBJECTS, MAX_SIDE, check_limit};
use crate::infra::memory;
use crate::infra::samples::{MapValues, MapsMut, Raster, Rect};
use crate::plan::Plan;
use crate::plan::members::Names;

impl Plan {
    /// The moments in a disk of one radius around each point (x, y), whatever the plan's disk.
    ///
    /// Beyond the image is 0. Each frame is the square around its disk, and nothing counts as clipped.
    pub fn local_moments(&self, image: &Raster, points: &[[f64; 2]], radius: f64) -> Result<Batch> {
        let disk = Disk::new([0.0; 2], radius).check()?;
        let members = self.members(Names::Places("point"), points.len(), image.layout().channels);
        // A point on a pixel's corner, side or middle has its disk in one of four places on the grid.
        let windows = [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]]
            .map(|phase| Window::around(phase, radius));
        let fits =
            radius < image.rect().width as f64 && disk.check_scale(image.rect().frame()).is_ok();
        let windowed = Windowed {
            windows: if fits { &windows } else { &[] },
            cost: costs::reading((4.0 * radius * radius) as usize)
                .min(costs::reading(image.rect().area())),
            locate: |at: usize| {
                let (disk, halves) =
                    (Disk::new(points[at], radius), points[at].map(|value| (2.0 * value) as usize));
                let window = halves[0] % 2 + 2 * (halves[1] % 2);
                let Window { size, disk: within } = windows[window];
                let x = (halves[0] / 2).checked_sub(within.center_x as usize)?;
                let y = (halves[1] / 2).checked_sub(within.center_y as usize)?;
                let is_whole = halves.map(|halves| 0.5 * halves as f64) == points[at]
                    && x + size.width <= image.rect().width
                    && y + size.height <= image.rect().height;
                let source = Source { disk, frame: disk.square(), ..Source::UNIT };
                is_whole.then_some(Located { window, raster: image, corner: [x, y], source })
            },
            can_clip: false,
        };
        self.runtime.run(|context| {
            let is_small = self.measure.method == Method::Exact
                && radius <= SmallDisks::LARGEST_RADIUS
                && self.measure.planner(context, disk).repays_small_disks(points.len());
            let small =
                is_small.then(|| context.silent().table::<SmallDisks>(self.order())).transpose()?;
            windowed.measure(context, self.measure, members, |context, at, values, room| {
                self.measure.local(
                    context,
                    image,
                    Disk::new(points[at], radius),
                    small.as_deref().map(|small| (small, room)),
                    values,
                )
            })
        })
    }

    /// Sets how many pixels apart the windows of [`Self::moment_maps`] are. The default is 1.
    pub fn set_map_step(&mut self, step: usize) -> Result<()> {
        ensure!(step > 0, InvalidArgument, "the step is 0, but must be at least 1");
        check_limit("the step", step, MAX_SIDE)?;
        self.maps.step = step;
        Ok(())
    }

    /// Sets what the windows of [`Self::moment_maps`] see beyond the image.
    pub fn set_map_border(&mut self, border: Border) {
        self.maps.border = border;
    }

    /// Sets whether [`Self::moment_maps`] writes complex values, the default, or magnitudes.
    pub fn set_map_values(&mut self, values: MapValues) {
        self.maps.values = values;
    }

    /// Sets the (n, m) that [`Self::moment_maps`] writes, in this order and with either sign of m.
    /// None, the default, means all with m ≥ 0, as they are stored.
    pub fn set_map_moments(&mut self, moments: &[(usize, isize)]) -> Result<()> {
        check_limit("the number of moments", moments.len(), MAX_OBJECTS)?;
        for &(n, m) in moments {
            check_pair(n, m)?;
            let order = self.order();
            ensure!(n <= order, InvalidArgument, "n is {n}, but the plan's order is {order}");
        }
        self.maps.moments = memory::copied(moments)?;
        Ok(())
    }

    /// The width and height of the maps of an image of `image_size` (width, height), and their number.
    pub fn map_size(&self, image_size: [usize; 2], window: usize) -> Result<[usize; 3]> {
        let Rect { width, height, .. } = Windows::new(&self.maps, image_size, window)?.all;
        Ok([width, height, self.maps.count(self.order())])
    }

    /// Writes a map for each moment and channel: the moments of every square of `window` pixels, in
    /// its inscribed disk, whatever the plan's disk.
    ///
    /// Under [`OnError::Nan`](crate::OnError), a pixel that is not finite makes NaN of the windows
    /// whose disks touch it. Only cancellation or a lack of memory can leave the maps partly written.
    pub fn moment_maps(&self, image: &Raster, window: usize, output: &mut MapsMut) -> Result<()> {
        ensure!(
            self.measure.method != Method::EdgeQuadrature,
            InvalidArgument,
            "maps are made by the exact or the pixel-centre method, not by edge quadrature"
        );
        let request = maps::Request {
            order: self.order(),
            image,
            windows: Windows::new(&self.maps, [image.rect().width, image.rect().height], window)?,
            options: &self.maps,
            sampling: self.measure.sampling(),
            on_error: self.on_error,
        };
        self.runtime.run(|context| request.write(context, output))
    }
}
