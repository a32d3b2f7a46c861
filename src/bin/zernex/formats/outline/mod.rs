//! Outlines from tables of x and y, as other programs and people save them.
//!
//! The text is split into rows of cells, the header and the coordinate columns are found, the
//! cells become numbers, and the points become rings. Where a step could go two ways, it stops and
//! names the line and the option that settles it.

mod columns;
mod names;
mod nesting;
mod numbers;
mod rings;
mod rows;

use anyhow::{Result, bail, ensure};

use super::Region;
use super::text::excerpt;
use columns::Table;
use numbers::Numbers;
use rings::Path;

#[derive(Default)]
pub struct Options {
    /// The names, or numbers from 1, of the x and y columns and of any that identify a ring.
    pub columns: Vec<String>,
    pub decimal_mark: Option<DecimalMark>,
    pub empty_lines: Option<EmptyLines>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum EmptyLines {
    EndRing,
    Ignore,
}

pub fn parse(text: &str, options: &Options, warnings: &mut Vec<String>) -> Result<Vec<Region>> {
    let separator = rows::Separator::of(text);
    let table = Table::new(rows::split(text, separator)?, &options.columns, warnings)?;
    let cells =
        table.rows.iter().flat_map(|row| [table.x, table.y].map(|at| (row.line, row.cell(at))));
    let numbers = Numbers::new(cells, separator, options.decimal_mark, warnings)?;

    let mut paths = vec![Path::default()];
    let mut after_empty_line = false;
    for row in &table.rows {
        let (x, y) = (row.cell(table.x), row.cell(table.y));
        if row.is_empty() {
            after_empty_line = true;
            continue;
        }
        if table.repeats_header(row) || (numbers::is_missing(x) && numbers::is_missing(y)) {
            ensure!(!(x.is_empty() && y.is_empty()), "line {}: x and y are missing", row.line);
            paths.push(Path::default());
            continue;
        }
        let point = [numbers.read(x, "x", row.line)?, numbers.read(y, "y", row.line)?];
        if let Some(name) = row.summary_name() {
            bail!(
                "line {}: {} looks like a summary, not a point; delete that row",
                row.line,
                excerpt(name)
            );
        }
        let key: Vec<&str> = table.ring_columns.iter().map(|&at| row.cell(at)).collect();
        if paths.last().is_some_and(|path| path.key != key) {
            paths.push(Path::new(key));
        }
        let last = paths.len() - 1;
        paths[last].push(point, row.line, std::mem::take(&mut after_empty_line));
    }

    let mut labelled_rings = Vec::new();
    for path in &paths {
        let rings = path.rings(options.empty_lines)?;
        labelled_rings.extend(rings.into_iter().map(|ring| (path.key.join(" "), ring)));
    }
    ensure!(!labelled_rings.is_empty(), "the table has no points");
    nesting::regions(labelled_rings)
}
