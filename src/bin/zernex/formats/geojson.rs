//! Polygons from GeoJSON.
//!
//! This walks plain JSON, because QuPath and others write a bare array of features, which strict
//! GeoJSON readers refuse.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use zernex::Ring;

use super::Region;
use super::text::excerpt;

type Rings = Vec<(Vec<[f64; 2]>, Ring)>;

/// Starts each value of a GeoJSON text sequence (RFC 8142).
const RECORD_SEPARATOR: char = '\u{1E}';

pub fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    // A table's title may start with a bracket too.
    let in_array = text.strip_prefix('[').map(str::trim_start);
    text.starts_with(['{', RECORD_SEPARATOR])
        || in_array.is_some_and(|rest| rest.starts_with(['{', '[', ']']))
        || text.contains("\"coordinates\":")
}

pub fn parse(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Region>> {
    let text = text.replace(RECORD_SEPARATOR, " ");
    let values: Vec<Value> = serde_json::Deserializer::from_str(&text)
        .into_iter()
        .collect::<Result<_, _>>()
        .context("invalid JSON")?;
    let mut features = Vec::new();
    for value in &values {
        collect_features(value, &mut features)?;
    }

    let mut regions = Vec::new();
    let mut without_area = 0;
    for (index, feature) in features.into_iter().enumerate() {
        let mut rings = Rings::new();
        collect_rings(feature, &mut rings, &mut without_area)
            .with_context(|| format!("feature {index}"))?;
        if !rings.is_empty() {
            let label = identifier(feature).unwrap_or_else(|| index.to_string());
            regions.push(Region { label, rings });
        }
    }
    ensure!(!regions.is_empty(), "the GeoJSON has no Polygon or MultiPolygon");
    if without_area > 0 {
        warnings.push(format!(
            "left out {without_area} of the geometries: points, lines and empty ones have no area"
        ));
    }
    Ok(regions)
}

fn kind(value: &Value) -> Result<&str> {
    value["type"].as_str().context("expected a GeoJSON object with a \"type\"")
}

fn list<'a>(value: &'a Value, what: &str) -> Result<&'a [Value]> {
    let items = value.as_array().with_context(|| format!("{what} is missing, or is no array"))?;
    Ok(items)
}

fn collect_features<'a>(value: &'a Value, features: &mut Vec<&'a Value>) -> Result<()> {
    let members = match value {
        Value::Array(members) => members,
        _ if kind(value)? == "FeatureCollection" => list(&value["features"], "\"features\"")?,
        _ => {
            features.push(value);
            return Ok(());
        }
    };
    members.iter().try_for_each(|member| collect_features(member, features))
}

fn identifier(feature: &Value) -> Option<String> {
    let properties = &feature["properties"];
    [&feature["id"], &properties["id"], &properties["name"]].into_iter().find_map(|value| {
        match value {
            Value::String(text) if !text.is_empty() => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        }
    })
}

fn collect_rings(value: &Value, rings: &mut Rings, without_area: &mut usize) -> Result<()> {
    if value.is_null() {
        *without_area += 1;
        return Ok(());
    }
    let coordinates = || list(&value["coordinates"], "\"coordinates\"");
    match kind(value)? {
        "Feature" => {
            let geometry = value.get("geometry").context("\"geometry\" is missing")?;
            collect_rings(geometry, rings, without_area)?;
        }
        "GeometryCollection" => {
            for geometry in list(&value["geometries"], "\"geometries\"")? {
                collect_rings(geometry, rings, without_area)?;
            }
        }
        "Polygon" | "MultiPolygon" if coordinates()?.is_empty() => *without_area += 1,
        "Polygon" => add_polygon(coordinates()?, rings)?,
        "MultiPolygon" => {
            for polygon in coordinates()? {
                add_polygon(list(polygon, "a polygon")?, rings)?;
            }
        }
        "Point" | "MultiPoint" | "LineString" | "MultiLineString" => *without_area += 1,
        other => bail!("{} is not a GeoJSON geometry type", excerpt(other)),
    }
    Ok(())
}

fn add_polygon(polygon: &[Value], rings: &mut Rings) -> Result<()> {
    for (index, ring) in polygon.iter().enumerate() {
        let points = list(ring, "a ring")?
            .iter()
            .map(position)
            .collect::<Result<Vec<_>>>()
            .with_context(|| format!("ring {index}"))?;
        ensure!(points.len() >= 3, "ring {index} has fewer than 3 points");
        rings.push((points, if index == 0 { Ring::Outer } else { Ring::Hole }));
    }
    Ok(())
}

fn position(value: &Value) -> Result<[f64; 2]> {
    match (value[0].as_f64(), value[1].as_f64()) {
        (Some(x), Some(y)) => Ok([x, y]),
        _ => bail!("{} is not a pair of numbers", excerpt(&value.to_string())),
    }
}
