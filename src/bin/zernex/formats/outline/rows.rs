//! Splits a table's text into rows of cells.

use anyhow::Result;

use super::numbers::is_number;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Semicolon,
    Tab,
    Spaces,
    Comma,
}

pub struct Row {
    pub line: usize,
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
    /// The line started with `#` or `%`, which is not kept. It may still be the header.
    pub comment: bool,
}

impl Row {
    fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut cells: Vec<String> =
            cells.map(|cell| cell.trim().trim_matches('"').to_owned()).collect();
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        // A spreadsheet's #N/A or #DIV/0! is a bad value, and must not vanish as a comment.
        let comment = cells.first().is_some_and(|first| {
            first.starts_with(['#', '%']) && first != "#N/A" && !first.ends_with(['!', '?'])
        });
        if comment {
            cells[0] = cells[0].trim_start_matches(['#', '%', ' ']).to_owned();
        }
        Self { line, cells, comment }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn number_count(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }

    pub fn could_be_point(&self) -> bool {
        !self.comment && self.number_count() >= 2
    }

    /// The name of a row such as spreadsheets and ImageJ add below the data.
    pub fn summary_name(&self) -> Option<&str> {
        let names = ["total", "totals", "sum", "mean", "average", "sd"];
        let mut cells = self.cells.iter().map(String::as_str);
        cells.find(|cell| names.iter().any(|name| cell.eq_ignore_ascii_case(name)))
    }
}

impl Separator {
    /// Judges by the last lines, which are past any titles.
    pub fn of(text: &str) -> Self {
        let has_digit = |line: &&str| line.bytes().any(|byte| byte.is_ascii_digit());
        let lines: Vec<&str> = text.lines().rev().filter(has_digit).take(100).collect();
        let sample = lines.join("\n");
        let regular_rows = |separator: &Self| {
            let rows = split(&sample, *separator).unwrap_or_default();
            let points = rows.iter().filter(|row| row.could_be_point());
            let widths: Vec<usize> = points.map(|row| row.cells.len()).collect();
            let width = commonest(&widths);
            widths.iter().filter(|&&other| Some(other) == width).count()
        };
        // The last wins a tie. Commas come first, since decimal commas split into numbers too.
        let candidates = [Self::Comma, Self::Spaces, Self::Tab, Self::Semicolon];
        let mostly_semicolons =
            2 * lines.iter().filter(|line| line.contains(';')).count() > lines.len();
        match candidates.into_iter().max_by_key(regular_rows) {
            Some(best) if !mostly_semicolons && regular_rows(&best) > 0 => best,
            _ if mostly_semicolons => Self::Semicolon,
            _ if sample.contains('\t') => Self::Tab,
            _ if sample.contains(',') => Self::Comma,
            _ => Self::Spaces,
        }
    }
}

/// The value that occurs most often, and the latest of those.
pub fn commonest(values: &[usize]) -> Option<usize> {
    let mut counts = std::collections::HashMap::new();
    for value in values {
        *counts.entry(value).or_insert(0_usize) += 1;
    }
    values.iter().max_by_key(|value| counts[value]).copied()
}

/// Empty lines come back as rows without cells.
pub fn split(text: &str, separator: Separator) -> Result<Vec<Row>> {
    let delimiter = match separator {
        Separator::Semicolon => b';',
        Separator::Tab => b'\t',
        Separator::Comma => b',',
        Separator::Spaces => {
            return Ok((1..).zip(text.lines()).map(split_at_spaces).collect());
        }
    };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record?;
        // The reader skips empty lines, and gives the position at which it began to.
        let (start, line) = record.position().map_or((0, 0), |at| (at.byte(), at.line()));
        let (rest, line) = (&text.as_bytes()[start as usize..], line as usize);
        let skipped = rest.iter().take_while(|&&byte| byte == b'\n').count();
        if skipped > 0 {
            rows.push(Row::new(line, std::iter::empty()));
        }
        rows.push(Row::new(line + skipped, record.iter()));
    }
    Ok(rows)
}

fn split_at_spaces((line, text): (usize, &str)) -> Row {
    let mut row = Row::new(line, text.split_ascii_whitespace());
    // Neither a comment's mark nor the unit in "x (px)" is a column.
    let is_unit = |cell: &str| cell.starts_with(['(', '[']) && !cell.contains(char::is_numeric);
    row.cells.retain(|cell| !cell.is_empty() && !is_unit(cell));
    row
}
