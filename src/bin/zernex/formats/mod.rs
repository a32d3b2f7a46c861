//! The file formats. Everything here works on bytes in memory, and prints nothing.

mod geojson;
pub mod moments_file;
pub mod outline;
pub mod picture;
pub mod table;
mod text;

use anyhow::{Result, ensure};
use zernex::{Ring, Shape};

use moments_file::Record;

/// The user's answers to what a file may leave open.
#[derive(Default)]
pub struct Reading {
    pub picture: picture::Options,
    pub outline: outline::Options,
    pub ignore_checksums: bool,
}

/// What a file holds.
pub enum Content {
    Pictures(picture::Pages),
    Regions(Vec<Region>),
    Moments(Record),
}

/// One object of an outline file: a GeoJSON feature, or the rings that share an identifier.
pub struct Region {
    pub label: String,
    pub rings: Vec<(Vec<[f64; 2]>, Ring)>,
}

/// The shape that the regions make together.
pub fn shape_of(regions: &[Region]) -> Result<Shape> {
    let mut shape = Shape::new();
    for (points, ring) in regions.iter().flat_map(|region| &region.rings) {
        shape.add_ring(points, *ring, 1.0)?;
    }
    Ok(shape)
}

/// Reads a file of any format. Its bytes tell which, since a pipe has no name.
pub fn parse(bytes: Vec<u8>, reading: &Reading, warnings: &mut Vec<String>) -> Result<Content> {
    if let Some(format) = picture::Format::of_content(&bytes) {
        return picture::Pages::new(bytes, format, reading.picture).map(Content::Pictures);
    }
    let text = decode_text(bytes)?;
    if geojson::recognises(&text) {
        geojson::parse(&text, warnings).map(Content::Regions)
    } else if moments_file::recognises(&text) {
        moments_file::parse(&text, !reading.ignore_checksums).map(Content::Moments)
    } else {
        outline::parse(&text, &reading.outline, warnings).map(Content::Regions)
    }
}

/// Reads a file that has to be a moments file.
pub fn parse_moments(bytes: Vec<u8>, verify: bool) -> Result<Record> {
    let is_picture = picture::Format::of_content(&bytes).is_some();
    ensure!(!is_picture, "this is an image, not a moments file");
    moments_file::parse(&decode_text(bytes)?, verify)
}

fn decode_text(bytes: Vec<u8>) -> Result<String> {
    let text = text::decode(bytes)?;
    ensure!(!text.trim().is_empty(), "the file is empty");
    ensure!(
        !text.starts_with(&table::NAME_COLUMNS.join(",")),
        "this is a feature table, not an image, an outline or a moments file"
    );
    Ok(text)
}
