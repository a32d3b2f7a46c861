//! Reads coordinates that are written with a decimal point or a decimal comma.

use anyhow::{Result, bail, ensure};

use super::DecimalMark;
use super::rows::Separator;
use crate::formats::text::excerpt;

const SETTLE: &str = "give --decimal-mark point or --decimal-mark comma";

impl DecimalMark {
    fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    /// Reads a finite number, in which the other mark may separate thousands.
    fn read(self, cell: &str) -> Option<f64> {
        let (mark, thousands) = (self.symbol(), self.other().symbol());
        if cell.ends_with(',') {
            // That is a separator, left over from splitting at the space after it.
            return None;
        }
        let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
        if fraction.contains(thousands)
            || (whole.contains(thousands) && !is_grouped(whole, thousands))
        {
            return None;
        }
        let plain = cell.chars().filter(|&symbol| symbol != thousands).map(|symbol| match symbol {
            '\u{2212}' => '-',
            ',' => '.',
            _ => symbol,
        });
        plain.collect::<String>().parse().ok().filter(|value: &f64| value.is_finite())
    }
}

/// Whether the cell could be a whole number such as 1,234,567.
fn is_grouped(cell: &str, thousands: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}']);
    unsigned.split_once(thousands).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && digits(first)
            && !first.starts_with('0')
            && rest.split(thousands).all(|group| group.len() == 3 && digits(group))
    })
}

/// The cell's value under whichever mark fits, for telling data from text.
pub fn rough_value(cell: &str) -> Option<f64> {
    let plain = cell.parse().ok().filter(|value: &f64| value.is_finite());
    plain.or_else(|| DecimalMark::Comma.read(cell)).or_else(|| DecimalMark::Point.read(cell))
}

pub fn is_number(cell: &str) -> bool {
    rough_value(cell).is_some()
}

pub fn is_missing(cell: &str) -> bool {
    ["", "nan", "-nan", "na", "n/a", "#n/a"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// How one table writes its coordinates.
pub struct Numbers(DecimalMark);

impl Numbers {
    /// Finds the decimal mark from all the coordinates, each given with its line.
    pub fn new<'a>(
        cells: impl Iterator<Item = (usize, &'a str)>,
        separator: Separator,
        chosen: Option<DecimalMark>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        if let Some(mark) = chosen {
            return Ok(Self(mark));
        }
        let usual = match separator {
            Separator::Semicolon => DecimalMark::Comma,
            _ => DecimalMark::Point,
        };
        let cells: Vec<_> = cells.filter(|(_, cell)| is_number(cell)).collect();
        let having =
            |mark: DecimalMark| cells.iter().filter(move |(_, cell)| cell.contains(mark.symbol()));
        let unusual = usual.other();
        let Some(&(line, cell)) = having(unusual).next() else {
            return Ok(Self(usual));
        };
        let cell = excerpt(cell);
        ensure!(
            having(usual).next().is_none(),
            "line {line}: {cell}: the coordinates have both points and commas; {SETTLE}"
        );
        if having(unusual).all(|(_, cell)| is_grouped(cell, unusual.symbol())) {
            // If every cell has the mark, the two readings differ only in scale.
            ensure!(
                having(unusual).count() == cells.len(),
                "line {line}: {cell} may have a decimal mark or a thousands separator; {SETTLE}"
            );
            warnings.push(format!(
                "line {line}: read {cell} as a decimal fraction; if it is thousands, {SETTLE}"
            ));
        }
        Ok(Self(unusual))
    }

    pub fn read(&self, cell: &str, name: &str, line: usize) -> Result<f64> {
        match self.0.read(cell) {
            Some(value) => Ok(value),
            None if cell.is_empty() => bail!("line {line}: {name} is missing"),
            None => bail!("line {line}: {name} is {}, not a finite number", excerpt(cell)),
        }
    }
}
