//! A mesh's faces in groups: patches, or whole bodies.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use super::boxes::{Bounds, Cuboid};
use super::rays::Ray;
use super::tree::{Item, Region, Tree};
use super::{Mesh, Triangle, normal};
use crate::ball::geometry::{Point, dot, minus};
use crate::ball::points::Balance;
use crate::infra::error::Result;
use crate::infra::memory;
use crate::infra::runtime::{Context, Ends, Lease};
use crate::infra::scaling::peak;

/// Beside its coordinates, what single precision or a text file may have moved a vertex by.
const ROUNDING: f64 = 2e-6;
/// Beside its size, the most that a body or a face may be from what it is meant to touch.
const MOST_SLACK: f64 = 1e-3;

/// Each face's group, and its sign there. The sign is 0 if it names a point twice.
pub(super) type Grouping = [(u32, i8)];

#[derive(Clone, Copy)]
pub(super) struct Part {
    /// Six times what it encloses, from one of its own corners, so that a small one keeps its digits.
    pub volume: f64,
    /// Twice its area.
    area: f64,
    origin: Option<Point>,
    pub bounds: Bounds,
    /// The score and number of its largest face, and of its outermost in each of six directions.
    samples: [(f64, usize); 7],
}

impl Part {
    /// Whether it is no thicker than `slack`, or its volume is only rounding.
    pub fn is_flat(&self, slack: f64) -> bool {
        self.volume
            <= slack * self.area + 1e-15 * self.bounds.side(self.bounds.longest_axis()).powi(3)
    }

    /// Some faces for rays to leave from.
    pub fn samples(&self) -> impl Iterator<Item = usize> {
        let is_new =
            |at: usize| self.samples[..at].iter().all(|other| other.1 != self.samples[at].1);
        (0..self.samples.len())
            .filter(move |&at| self.samples[at].0.is_finite() && is_new(at))
            .map(|at| self.samples[at].1)
    }
}

/// The faces, in coordinates that are near 1.
pub(super) struct Faces<'a, 'mesh> {
    pub context: Context<'a>,
    mesh: &'mesh Mesh<'a>,
    frame: Balance,
    /// What single precision or a text file may have moved a vertex by.
    rounding: f64,
}

impl<'a, 'mesh> Faces<'a, 'mesh> {
    pub fn of(mesh: &'mesh Mesh<'a>) -> Self {
        let (context, frame) = (mesh.context.part(1.0, 1.0), Balance::new(mesh.bounds));
        // The caller's origin shows how large the coordinates were.
        let rounding = ROUNDING * (peak(frame.local([0.0; 3])) + 1.0);
        Self { context, mesh, frame, rounding }
    }

    pub fn triangle(&self, face: usize) -> Triangle {
        self.mesh.triangle(face).map(|corner| self.frame.local(corner))
    }

    /// Around some faces, in the directions of a few of them.
    pub fn cuboid(&self, faces: impl Iterator<Item = usize> + Clone) -> Cuboid {
        let sample = faces.clone().step_by(faces.clone().count() / 16 + 1);
        let sample = Vec::from_iter(sample.flat_map(|face| self.triangle(face)));
        Cuboid::fitted(&sample, faces.flat_map(|face| self.triangle(face)))
    }

    /// A corner of a face, for a message.
    pub fn place(&self, face: usize) -> Point {
        self.mesh.triangle(face)[0]
    }

    /// How far something of this size may be from what it is meant to touch.
    pub fn slack(&self, bounds: &Bounds) -> f64 {
        self.rounding.min(MOST_SLACK * bounds.side(bounds.longest_axis()))
    }

    pub fn parts(&self, grouping: &Grouping, count: usize) -> Result<(Vec<Part>, Lease<'a>)> {
        let blank = Part {
            volume: 0.0,
            area: 0.0,
            origin: None,
            bounds: Bounds::EMPTY,
            samples: [(f64::NEG_INFINITY, 0); 7],
        };
        let (mut parts, lease) = self.context.filled(count, blank)?;
        for (face, &(group, sign)) in
            grouping.iter().enumerate().filter(|(_, (_, sign))| *sign != 0)
        {
            self.context.tick(face)?;
            let (triangle @ [a, b, c], part) = (self.triangle(face), &mut parts[group as usize]);
            let normal = normal(triangle);
            part.volume += f64::from(sign) * dot(minus(a, *part.origin.get_or_insert(a)), normal);
            if count > 1 && dot(normal, normal) > 0.0 {
                part.area += dot(normal, normal).sqrt();
                part.bounds = part.bounds.with(Bounds::around(&triangle));
                let [x, y, z] = [0, 1, 2].map(|axis| a[axis] + b[axis] + c[axis]);
                for (sample, score) in
                    part.samples.iter_mut().zip([dot(normal, normal), x, y, z, -x, -y, -z])
                {
                    if score > sample.0 {
                        *sample = (score, face);
                    }
                }
            }
        }
        Ok((parts, lease))
    }
}

/// The faces of each group, to look through or to cast rays at.
pub(super) struct Groups<'a, 'call> {
    pub faces: &'a Faces<'call, 'a>,
    /// Group after group, without those that name a point twice.
    members: Vec<u32>,
    ends: Ends,
    /// Most groups never need theirs.
    trees: Vec<OnceCell<Box<Tree<'call>>>>,
    cuboids: Vec<OnceCell<Cuboid>>,
    _lease: Lease<'call>,
}

impl<'a, 'call> Groups<'a, 'call> {
    pub fn new(
        faces: &'a Faces<'call, 'a>,
        count: usize,
        group_of: &dyn Fn(usize) -> Option<u32>,
    ) -> Result<Self> {
        let all =
            (0..faces.mesh.faces.len() as u32).filter(|&face| group_of(face as usize).is_some());
        let (mut members, mut lease) = faces.context.filled(faces.mesh.faces.len(), 0)?;
        let ends = faces.context.sort_by_key(
            all,
            count,
            |face| group_of(face as usize).unwrap_or(0) as usize,
            &mut members,
        )?;
        let mut trees = memory::with_capacity(count)?;
        trees.resize_with(count, OnceCell::new);
        lease.add(count * size_of::<OnceCell<Cuboid>>())?;
        let cuboids = memory::filled(count, OnceCell::new())?;
        Ok(Self { faces, members, ends, trees, cuboids, _lease: lease })
    }

    pub fn members(&self, group: usize) -> &[u32] {
        &self.members[self.ends.range(group)]
    }

    pub fn cuboid(&self, group: usize) -> &Cuboid {
        self.cuboids[group].get_or_init(|| {
            self.faces.cuboid(self.members(group).iter().map(|&face| face as usize))
        })
    }

    pub fn tree(&self, group: usize) -> Result<&Tree<'call>> {
        let (members, kept) = (self.members(group), &self.trees[group]);
        if let Some(tree) = kept.get() {
            return Ok(tree);
        }
        memory::check_available(0)?;
        let face = |at: usize| {
            (Bounds::around(&self.faces.triangle(members[at] as usize)), members[at] as usize)
        };
        let tree = Tree::new(self.faces.context, members.len(), &face)?;
        Ok(kept.get_or_init(|| Box::new(tree)))
    }

    /// Visits each of a group's faces that may come within `slack` of some points' hull, but for those in boxes that it `skips`.
    pub fn for_each_near(
        &self,
        group: usize,
        (points, slack): (&[Point], f64),
        skips: &dyn Fn(&Cuboid) -> bool,
        visit: &mut dyn FnMut(usize),
    ) -> Result<()> {
        let region = Region {
            bounds: Bounds::around(points).widened(slack),
            cuboid: &|| Cuboid::around(points).widened(slack),
            cuboid_of: &|items: &[Item]| self.faces.cuboid(items.iter().map(|item| item.1)),
            skips,
        };
        self.tree(group)?.for_each_in(&region, visit)
    }

    /// Visits each of a group's faces that a ray meets between two distances, with the distance.
    pub fn cast(
        &self,
        group: usize,
        ray: &Ray,
        way: RangeInclusive<f64>,
        visit: &mut dyn FnMut(usize, f64),
    ) -> Result<()> {
        let Bounds { low, high } = ray.bounds(&way, self.tree(group)?.bounds());
        self.for_each_near(group, (&[low, high], 0.0), &|_| false, &mut |face| {
            if let Some(distance) =
                ray.meets(self.faces.triangle(face)).filter(|distance| way.contains(distance))
            {
                visit(face, distance);
            }
        })
    }
}
