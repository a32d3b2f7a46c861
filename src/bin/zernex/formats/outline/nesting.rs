//! Tells holes from outer rings. Tables do not mark them, and programs differ in winding.

use std::cmp::Ordering;
use std::collections::HashMap;

use anyhow::{Result, ensure};
use zernex::Ring;

use super::rings::Loop;
use crate::formats::Region;

/// How many of a ring's points, evenly spread, are tried against another ring.
const PROBES: usize = 16;

struct Bounds {
    low: [f64; 2],
    high: [f64; 2],
}

impl Bounds {
    fn of(points: &[[f64; 2]]) -> Self {
        let extreme = |pick: fn(f64, f64) -> f64| {
            points.iter().fold(points[0], |[x, y], point| [pick(x, point[0]), pick(y, point[1])])
        };
        Self { low: extreme(f64::min), high: extreme(f64::max) }
    }

    fn holds(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }
}

/// Groups rings into regions. A ring inside an odd number of others is a hole in the innermost of
/// them. Outer rings share a region if they share a label; those without one are numbered.
pub fn regions(rings: Vec<(String, Loop)>) -> Result<Vec<Region>> {
    let loops: Vec<&Loop> = rings.iter().map(|(_, ring)| ring).collect();
    let containers = containers(&loops)?;
    let is_hole = |ring: usize| containers[ring].len() % 2 == 1;

    let mut regions = Vec::new();
    let mut by_label = HashMap::new();
    let mut region_of = vec![None; rings.len()];
    for ring in (0..rings.len()).filter(|&ring| !is_hole(ring)) {
        let label = match &rings[ring].0 {
            label if label.is_empty() => regions.len().to_string(),
            label => label.clone(),
        };
        region_of[ring] = Some(*by_label.entry(label.clone()).or_insert_with(|| {
            regions.push(Region { label, rings: Vec::new() });
            regions.len() - 1
        }));
    }
    for (ring, (_, Loop { points, line })) in rings.into_iter().enumerate() {
        let (kind, owner) = if is_hole(ring) {
            let innermost = containers[ring].iter().max_by_key(|&&outer| containers[outer].len());
            (Ring::Hole, innermost.and_then(|&outer| region_of[outer]))
        } else {
            (Ring::Outer, region_of[ring])
        };
        let Some(owner) = owner else {
            anyhow::bail!("line {line}: rings cross, so it is unclear whether this one is a hole");
        };
        regions[owner].rings.push((points, kind));
    }
    Ok(regions)
}

/// For each ring, the rings that it lies in. A sweep along x spares most pairs.
fn containers(rings: &[&Loop]) -> Result<Vec<Vec<usize>>> {
    let bounds: Vec<Bounds> = rings.iter().map(|ring| Bounds::of(&ring.points)).collect();
    let mut sweep: Vec<usize> = (0..rings.len()).collect();
    sweep.sort_by(|&a, &b| bounds[a].low[0].total_cmp(&bounds[b].low[0]));

    let mut containers = vec![Vec::new(); rings.len()];
    let mut open: Vec<usize> = Vec::new();
    for ring in sweep {
        open.retain(|&other| bounds[other].high[0] >= bounds[ring].low[0]);
        for &other in &open {
            let within = |inner: usize, outer: usize| {
                bounds[outer].holds(&bounds[inner])
                    && lies_in(&rings[inner].points, &rings[outer].points)
            };
            let (inside, around) = (within(ring, other), within(other, ring));
            ensure!(
                !(inside && around),
                "line {}: the ring repeats the one at line {}",
                rings[ring].line,
                rings[other].line
            );
            if inside {
                containers[ring].push(other);
            } else if around {
                containers[other].push(ring);
            }
        }
        open.push(ring);
    }
    Ok(containers)
}

/// Tries corners and the middles of edges, since a ring may have all its corners on the other.
fn lies_in(inner: &[[f64; 2]], outer: &[[f64; 2]]) -> bool {
    edges(inner).step_by(inner.len().div_ceil(PROBES)).all(|(from, to)| {
        let middle = [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
        let shared = || edges(outer).any(|edge| edge == (from, to) || edge == (to, from));
        covers(outer, from) && (covers(outer, middle) || shared())
    })
}

fn edges(ring: &[[f64; 2]]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Whether the point is inside the ring or on it.
fn covers(ring: &[[f64; 2]], [x, y]: [f64; 2]) -> bool {
    let mut inside = false;
    for ([x0, y0], [x1, y1]) in edges(ring) {
        if y < y0.min(y1) || y > y0.max(y1) {
            continue;
        }
        match ((x1 - x0) * (y - y0)).partial_cmp(&((y1 - y0) * (x - x0))) {
            Some(Ordering::Equal) if x0.min(x1) <= x && x <= x0.max(x1) => return true,
            side if (y0 > y) != (y1 > y) => {
                inside ^= (side == Some(Ordering::Greater)) == (y1 > y0)
            }
            _ => {}
        }
    }
    inside
}
