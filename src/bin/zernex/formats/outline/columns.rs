//! Finds where a table's data starts, and which columns hold x, y and the ring.

use anyhow::{Context, Result, bail, ensure};

use super::names::{find_axes, names_a_ring};
use super::numbers::{is_missing, is_number, rough_value};
use super::rows::{Row, commonest};
use crate::formats::text::excerpt;

const SETTLE: &str = "give --columns X,Y, or --columns X,Y,RING";

/// A table without its titles and comments.
pub struct Table {
    header: Option<Row>,
    pub rows: Vec<Row>,
    pub x: usize,
    pub y: usize,
    pub ring_columns: Vec<usize>,
}

impl Table {
    pub fn new(mut rows: Vec<Row>, chosen: &[String], warnings: &mut Vec<String>) -> Result<Self> {
        let points = rows.iter().filter(|row| row.could_be_point());
        let widths: Vec<usize> = points.map(|row| row.cells.len()).collect();
        let Some(width) = commonest(&widths) else {
            return Err(without_points(&rows));
        };
        if let Some(transposed) = transpose(&rows) {
            return Self::new(transposed, chosen, warnings);
        }

        let start = data_start(&rows, width, warnings)?;
        let mut data = rows.split_off(start);
        data.retain(|row| !row.comment);
        let mut table = Self { header: None, rows: data, x: 0, y: 1, ring_columns: Vec::new() };
        table.take_header(rows, width)?;
        table.check_widths(width)?;
        if chosen.is_empty() {
            table.infer_columns(width)?;
        } else {
            table.choose_columns(chosen, width)?;
        }
        Ok(table)
    }

    /// Files that were joined have a header before each ring.
    pub fn repeats_header(&self, row: &Row) -> bool {
        self.header.as_ref().is_some_and(|header| {
            !header.could_be_point() && header.cells.ends_with(&row.cells) && row.cells.len() > 1
        })
    }

    fn points(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| row.could_be_point())
    }

    fn first_line(&self) -> usize {
        self.points().next().map_or(1, |row| row.line)
    }

    fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    /// Takes the nearest row above the data that names x and y, or else one that fits the data.
    fn take_header(&mut self, mut above: Vec<Row>, width: usize) -> Result<()> {
        let named = above.iter().rposition(|row| find_axes(&row.cells).is_some());
        let fitting = above.iter().rposition(|row| row.cells.len() == width);
        let Some(at) = named.or(fitting) else {
            return Ok(());
        };
        let mut header = above.swap_remove(at);
        if header.cells.len() + 1 == width && self.is_index(0) {
            // R writes no name over the row numbers.
            header.cells.insert(0, String::new());
        }
        if let Some((x, y)) = find_axes(&header.cells).filter(|&(x, y)| x.max(y) >= width) {
            // A title such as "Outline in x and y" is harmless if it agrees with the default.
            ensure!(
                width == 2 && x < y && !self.is_index(0),
                "line {}: the header has {} columns, and the rows below it have {width}",
                header.line,
                header.cells.len()
            );
            return Ok(());
        }
        self.header = Some(header);
        Ok(())
    }

    /// A row of the wrong width may have its values in the wrong columns.
    fn check_widths(&self, width: usize) -> Result<()> {
        // Under a header, the last columns may be left empty.
        let allowed = match &self.header {
            Some(header) => 0..=header.cells.len(),
            None => width..=width,
        };
        match self.points().find(|row| !allowed.contains(&row.cells.len())) {
            Some(row) => bail!(
                "line {}: {} values where {} were expected; \
                 decimal commas need quotes, or another separator",
                row.line,
                row.cells.len(),
                allowed.end()
            ),
            None => Ok(()),
        }
    }

    fn choose_columns(&mut self, chosen: &[String], width: usize) -> Result<()> {
        let find = |wanted: &String| {
            let by_number = wanted.parse().ok().filter(|number| (1..=width).contains(number));
            let by_name = || (0..width).find(|&at| self.name(at).eq_ignore_ascii_case(wanted));
            by_number.map(|number: usize| number - 1).or_else(by_name).with_context(|| {
                format!("--columns: none of the table's {width} columns is {}", excerpt(wanted))
            })
        };
        match chosen.iter().map(find).collect::<Result<Vec<_>>>()?[..] {
            [x, y, ref rings @ ..] if x != y => {
                (self.x, self.y, self.ring_columns) = (x, y, rings.to_vec());
                Ok(())
            }
            _ => bail!("--columns needs two different columns, for x and y"),
        }
    }

    fn infer_columns(&mut self, width: usize) -> Result<()> {
        let line = self.header.as_ref().map_or(self.first_line(), |header| header.line);
        (self.x, self.y) = match self.header.as_ref().and_then(|header| find_axes(&header.cells)) {
            Some(axes) => axes,
            None => self.unnamed_axes(width, line)?,
        };
        for column in (0..width).filter(|column| ![self.x, self.y].contains(column)) {
            if !self.comes_in_runs(column) {
                continue;
            }
            let name = self.name(column);
            ensure!(
                name.is_empty() || names_a_ring(name),
                "line {line}: the column {} may or may not tell rings apart; {SETTLE}",
                excerpt(name)
            );
            self.ring_columns.push(column);
        }
        Ok(())
    }

    /// The two columns that are not row numbers, ring numbers, constants or text.
    fn unnamed_axes(&self, width: usize, line: usize) -> Result<(usize, usize)> {
        for (column, (found, absent)) in
            (0..width).flat_map(|at| [(at, ("x", "y")), (at, ("y", "x"))])
        {
            let lone = self.name(column).eq_ignore_ascii_case(found);
            ensure!(
                !lone,
                "line {line}: there is a column {found} but no column {absent}; {SETTLE}"
            );
        }
        let holds_coordinates = |&column: &usize| {
            let mut cells = self.points().map(|row| row.cell(column));
            let first = cells.clone().next();
            cells.clone().any(is_number)
                && cells.any(|cell| Some(cell) != first)
                && !(column == 0 && self.is_index(column))
                && !self.is_ring_number(column)
        };
        let candidates: Vec<usize> =
            (0..width).filter(|at| width == 2 || holds_coordinates(at)).collect();
        match candidates[..] {
            [x, y] => Ok((x, y)),
            _ => {
                bail!("line {line}: cannot tell which of the {width} columns are x and y; {SETTLE}")
            }
        }
    }

    /// Whether the column counts the rows. The count may start again with each ring.
    fn is_index(&self, column: usize) -> bool {
        let values: Option<Vec<f64>> =
            self.points().map(|row| rough_value(row.cell(column))).collect();
        values.is_some_and(|values| {
            let mut counts = values.chunk_by(|before, after| *after == before + 1.0);
            counts.all(|count| count.len() >= 3 && count[0].fract() == 0.0)
        })
    }

    /// Whether the column changes, and holds each value for enough rows to make a ring.
    fn comes_in_runs(&self, column: usize) -> bool {
        let cells: Vec<&str> = self.points().map(|row| row.cell(column)).collect();
        let lengths: Vec<usize> = cells.chunk_by(PartialEq::eq).map(<[_]>::len).collect();
        let named = names_a_ring(self.name(column));
        // Under a ring's name, a short run is a faulty ring, which is reported as such later.
        let long_runs = lengths.iter().filter(|&&length| length >= 3).count();
        lengths.len() > 1
            && (long_runs == lengths.len() || (named && 2 * long_runs >= lengths.len()))
    }

    /// A coordinate of a traced outline comes in runs too, but it cannot only rise.
    fn is_ring_number(&self, column: usize) -> bool {
        self.comes_in_runs(column)
            && self.points().map(|row| rough_value(row.cell(column))).is_sorted()
    }
}

fn without_points(rows: &[Row]) -> anyhow::Error {
    let has_digit = |row: &&Row| row.cells.iter().any(|cell| cell.contains(char::is_numeric));
    match rows.iter().rfind(has_digit) {
        Some(row) => anyhow::anyhow!(
            "no line has two numbers for x and y; line {} is {}",
            row.line,
            excerpt(&row.cells.join(" "))
        ),
        None => {
            anyhow::anyhow!("the file has no numbers, and is no PNG, JPEG, TIFF, BMP or PNM image")
        }
    }
}

/// Turns a row of x over a row of y into columns. Two points make no ring, so nothing is lost.
fn transpose(rows: &[Row]) -> Option<Vec<Row>> {
    let mut filled = rows.iter().filter(|row| !row.is_empty() && !row.comment);
    let (x, y) = (filled.next()?, filled.next()?);
    let fits = filled.next().is_none()
        && x.cells.len() == y.cells.len()
        && x.number_count().min(y.number_count()) >= 3;
    let pair = |(x_cell, y_cell): (&String, &String)| Row {
        line: x.line,
        cells: vec![x_cell.clone(), y_cell.clone()],
        comment: false,
    };
    fits.then(|| x.cells.iter().zip(&y.cells).map(pair).collect())
}

/// The first row of data. A spoilt first point is data, so that it is refused and not skipped.
fn data_start(rows: &[Row], width: usize, warnings: &mut Vec<String>) -> Result<usize> {
    let is_data = |row: &Row| {
        let only_numbers = row.number_count() == row.cells.len();
        row.could_be_point() && (only_numbers || row.cells.len() == width)
    };
    // Numbers above a header are part of a title, unless there are enough of them for a ring.
    let third_point = (0..rows.len()).filter(|&at| is_data(&rows[at])).nth(2);
    let is_header = |row: &Row| !row.comment && !is_data(row) && find_axes(&row.cells).is_some();
    let from = rows[..third_point.unwrap_or(0)].iter().position(is_header).unwrap_or(0);
    let start = (from..rows.len()).find(|&at| is_data(&rows[at]));
    let mut start = start.context("the table has no points")?;
    let first = &rows[start];
    if first.cells == ["", "0", "1"] {
        // The header that pandas gives to an array.
        return Ok(start + 1);
    }
    let fractional = |row: &Row| row.cells.iter().all(|cell| cell.contains('.'));
    if start == 0 && first.cells == ["0", "1"] && rows[1..].iter().all(fractional) {
        warnings
            .push("line 1: read 0, 1 as a point; if pandas wrote it as a header, delete it".into());
    }

    let header = rows[..start].iter().rposition(|row| find_axes(&row.cells).is_some());
    let has_value = |row: &Row| !row.comment && row.number_count() > 0;
    if let Some(header) = header {
        let spoilt = (header + 1..start).find(|&at| has_value(&rows[at]));
        return Ok(spoilt.unwrap_or(start));
    }
    let point_count = rows[start..].iter().filter(|row| row.could_be_point()).count().to_string();
    while let Some(row) =
        rows[..start].last().filter(|row| has_value(row) && row.cells.len() <= width)
    {
        let name = row.cell(0);
        if name.starts_with(char::is_alphabetic)
            && !is_missing(name)
            && !name.eq_ignore_ascii_case("inf")
        {
            warnings.push(format!(
                "line {}: skipped {} as a title",
                row.line,
                excerpt(&row.cells.join(" "))
            ));
            break;
        }
        // Some programs put the number of points on the first line.
        if row.cells == [point_count.as_str()] {
            break;
        }
        start -= 1;
    }
    Ok(start)
}
