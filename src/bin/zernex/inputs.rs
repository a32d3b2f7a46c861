//! Opens the user's files, and walks through their pages and objects.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use zernex::{Batch, Complex64, Moments, Plan, Raster, Shape};

use crate::console;
use crate::formats::moments_file::{Origin, Record};
use crate::formats::picture::{self, Alpha, Format, Pages, Picture};
use crate::formats::{self, Content, Reading};
use crate::options::{Checksums, Computation, Sources};

/// What one call of the library measures.
pub enum Subject<'a> {
    Picture(&'a Picture),
    Shape(Shape),
    Shapes { labels: Vec<String>, shapes: Vec<Shape> },
    Labelled { mask: Raster<'a>, intensities: Option<Raster<'a>> },
    Stored(Record),
}

/// Where a subject comes from.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub input: &'a Path,
    pub page: usize,
    /// The file has more pages than this one.
    pub in_stack: bool,
}

pub struct Object {
    /// Empty, unless the subject has several objects.
    pub label: String,
    pub moments: Moments,
}

impl Subject<'_> {
    pub fn origin(&self) -> Origin {
        match self {
            Self::Picture(picture) => Origin { outline: false, sample_max: picture.sample_max },
            Self::Stored(record) => record.origin,
            _ => Origin::OUTLINE,
        }
    }

    pub fn channels(&self) -> usize {
        match self {
            Self::Picture(picture) => picture.layout.channels,
            Self::Labelled { intensities: Some(raster), .. } => raster.layout().channels,
            Self::Stored(record) => record.moments.channels(),
            _ => 1,
        }
    }

    pub fn measure(&self, plan: &Plan, place: Place) -> Result<Vec<Object>> {
        let whole = |moments| vec![Object { label: String::new(), moments }];
        let objects = match self {
            Self::Picture(picture) => whole(plan.raster_moments(&picture.raster()?)?),
            Self::Shape(shape) => whole(plan.shape_moments(shape)?),
            Self::Stored(record) => whole(truncated(&record.moments, plan.order())?),
            Self::Shapes { labels, shapes } => {
                let batch = plan.shapes_moments(&shapes.iter().collect::<Vec<_>>())?;
                objects(&batch, labels.iter().cloned())?
            }
            Self::Labelled { mask, intensities } => {
                let batch = plan.label_moments(mask, intensities.as_ref())?;
                objects(&batch, batch.objects().iter().map(|object| object.label.to_string()))?
            }
        };
        report(&objects, place);
        Ok(objects)
    }
}

fn objects(batch: &Batch, labels: impl Iterator<Item = String>) -> Result<Vec<Object>> {
    labels
        .enumerate()
        .map(|(index, label)| Ok(Object { label, moments: batch.moments(index)? }))
        .collect()
}

fn truncated(moments: &Moments, order: usize) -> Result<Moments> {
    ensure!(order <= moments.order(), "its moments stop at order {}", moments.order());
    let mut coefficients: Vec<Complex64> = Vec::new();
    for channel in 0..moments.channels() {
        coefficients.extend(&moments.channel(channel)?[..zernex::moment_count(order)]);
    }
    let mut lower = Moments::from_coefficients(order, moments.channels(), &coefficients)?;
    lower.set_source(moments.disk(), moments.frame(), moments.clipped())?;
    Ok(lower)
}

/// Tells the user what the numbers themselves do not show.
pub fn report(objects: &[Object], place: Place) {
    match objects.iter().filter(|object| object.moments.clipped()).count() {
        0 => {}
        _ if objects.len() == 1 => {
            console::warn(&format!(
                "{place}: part of the input lies outside the disk, and was cut off"
            ));
        }
        count => console::warn(&format!(
            "{place}: {count} of {} objects lie partly outside the disk, and were cut off",
            objects.len()
        )),
    }
    if let [Object { moments, .. }] = objects
        && moments.mean_nodes() > 0.0
    {
        console::note(&format!("{place}: {:.1} nodes per edge on average", moments.mean_nodes()));
    }
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}", self.input.display())?;
        if self.in_stack { write!(formatter, " page {}", self.page) } else { Ok(()) }
    }
}

type Visitor<'a> = dyn FnMut(Subject, Place) -> Result<()> + 'a;

/// Hands each subject to `visit`, holding one page in memory at a time.
pub fn for_each(sources: &Sources, computation: &Computation, visit: &mut Visitor) -> Result<()> {
    let visit: &mut Visitor =
        &mut |subject, place| visit(subject, place).with_context(|| place.to_string());
    if let Some(mask) = &sources.labels {
        return for_each_labelled(sources, mask, visit);
    }
    let reading = sources.reading();
    for (index, input) in sources.inputs.iter().enumerate() {
        show_stage(index, sources);
        let subject = match open(input, &reading)? {
            Content::Pictures(pages) => {
                ensure!(
                    !sources.split,
                    "{}: --split is for outlines; for a label image, give --labels",
                    input.display()
                );
                let mut stack = Stack::new(input, pages);
                while let Some((picture, place)) = stack.next()? {
                    if sources.as_shape {
                        let shape = Shape::from_mask(&picture.raster()?)
                            .with_context(|| place.to_string())?;
                        visit(Subject::Shape(shape), place)?;
                    } else {
                        visit(Subject::Picture(&picture), place)?;
                    }
                }
                continue;
            }
            Content::Regions(regions) => outlines(&regions, sources.split, input),
            Content::Moments(_) if computation.disk.is_some() || computation.method.is_some() => {
                Err(anyhow::anyhow!("--disk and --method cannot change a moments file"))
            }
            Content::Moments(record) => Ok(Subject::Stored(record)),
        };
        visit(subject.with_context(|| name(input))?, Place { input, page: 0, in_stack: false })?;
    }
    Ok(())
}

fn show_stage(index: usize, sources: &Sources) {
    if sources.inputs.len() > 1 {
        console::set_stage(format!("of input {}/{}", index + 1, sources.inputs.len()));
    }
}

fn outlines(regions: &[formats::Region], split: bool, input: &Path) -> Result<Subject<'static>> {
    if split {
        let shapes = regions.chunks(1).map(formats::shape_of).collect::<Result<_>>()?;
        let labels = regions.iter().map(|region| region.label.clone()).collect();
        return Ok(Subject::Shapes { labels, shapes });
    }
    if regions.len() > 1 {
        console::warn(&format!(
            "{}: its {} outlines make one shape, in which overlaps add up; --split measures each",
            input.display(),
            regions.len()
        ));
    }
    Ok(Subject::Shape(formats::shape_of(regions)?))
}

/// Pairs each input's pages with the mask's, or all of them with a mask of one page.
fn for_each_labelled(sources: &Sources, mask_path: &Path, visit: &mut Visitor) -> Result<()> {
    let options = picture::Options { raw: true, alpha: Some(Alpha::Ignore), ..Default::default() };
    let file = read(mask_path)?;
    let open_masks = || Stack::of_bytes(mask_path, file.clone(), options);
    let mut masks = open_masks()?;
    if masks.pages.format == Format::Jpeg {
        console::warn(&format!(
            "{}: JPEG is lossy, so it invents labels at edges",
            mask_path.display()
        ));
    }
    if sources.inputs.is_empty() {
        while let Some((mask, place)) = masks.next_mask()? {
            visit(Subject::Labelled { mask: mask.raster()?, intensities: None }, place)?;
        }
    }
    for (index, input) in sources.inputs.iter().enumerate() {
        show_stage(index, sources);
        let unpaired = || {
            format!(
                "{} and {} differ in their number of pages",
                input.display(),
                mask_path.display()
            )
        };
        let mut pictures = Stack::open(input, sources.reading().picture)?;
        let mut masks = open_masks()?;
        let (mut mask, first) = masks.next_mask()?.with_context(unpaired)?;
        while let Some((picture, place)) = pictures.next()? {
            if first.in_stack && place.page > 0 {
                (mask, _) = masks.next_mask()?.with_context(unpaired)?;
            }
            visit(
                Subject::Labelled { mask: mask.raster()?, intensities: Some(picture.raster()?) },
                place,
            )?;
        }
        ensure!(!masks.pages.has_more(), unpaired());
    }
    Ok(())
}

/// The pages of an image file, with their places.
pub struct Stack<'a> {
    input: &'a Path,
    pages: Pages,
    next_page: usize,
    /// What has been said of earlier pages, and need not be said again.
    warned: Vec<String>,
}

impl<'a> Stack<'a> {
    fn new(input: &'a Path, pages: Pages) -> Self {
        Self { input, pages, next_page: 0, warned: Vec::new() }
    }

    pub fn open(input: &'a Path, options: picture::Options) -> Result<Self> {
        Self::of_bytes(input, read(input)?, options)
    }

    fn of_bytes(input: &'a Path, bytes: Vec<u8>, options: picture::Options) -> Result<Self> {
        let format = Format::of_content(&bytes).context("not a PNG, JPEG, TIFF, BMP or PNM image");
        let pages = format.and_then(|format| Pages::new(bytes, format, options));
        Ok(Self::new(input, pages.with_context(|| name(input))?))
    }

    pub fn next(&mut self) -> Result<Option<(Picture, Place<'a>)>> {
        if !self.pages.has_more() {
            return Ok(None);
        }
        let mut warnings = Vec::new();
        let mut place =
            Place { input: self.input, page: self.next_page, in_stack: self.next_page > 0 };
        let picture = self.pages.next(&mut warnings).with_context(|| place.to_string())?;
        place.in_stack |= self.pages.has_more();
        self.next_page += 1;
        warnings.retain(|warning| !self.warned.contains(warning));
        warn_about(self.input, &warnings);
        self.warned.append(&mut warnings);
        Ok(Some((picture, place)))
    }

    fn next_mask(&mut self) -> Result<Option<(Picture, Place<'a>)>> {
        let next = self.next()?;
        if let Some((mask, place)) = &next {
            let channels = mask.layout.channels;
            ensure!(
                channels == 1,
                "{place}: a label image must be grey or have a palette, and this has \
                 {channels} channels"
            );
        }
        Ok(next)
    }
}

pub fn open_moments(input: &Path, checksums: &Checksums) -> Result<Record> {
    let bytes = read(input)?;
    formats::parse_moments(bytes, !checksums.ignore_checksums).with_context(|| name(input))
}

fn open(input: &Path, reading: &Reading) -> Result<Content> {
    let mut warnings = Vec::new();
    let content = formats::parse(read(input)?, reading, &mut warnings);
    warn_about(input, &warnings);
    content.with_context(|| name(input))
}

fn read(input: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let result = if input == "-" {
        std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(input)
    };
    match result {
        Ok(bytes) => Ok(bytes),
        Err(error) => bail!("cannot read {}: {error}", input.display()),
    }
}

fn name(input: &Path) -> String {
    input.display().to_string()
}

fn warn_about(input: &Path, warnings: &[String]) {
    for warning in warnings {
        console::warn(&format!("{}: {warning}", input.display()));
    }
}
