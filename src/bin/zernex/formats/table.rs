//! Writes the CSV tables of features and distances.

use std::io::Write;

use anyhow::Result;

/// The first columns of a feature table.
pub const NAME_COLUMNS: [&str; 3] = ["input", "page", "label"];

pub struct Writer<'a> {
    csv: csv::Writer<&'a mut dyn Write>,
    digits: zmij::Buffer,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { csv: csv::Writer::from_writer(out), digits: zmij::Buffer::new() }
    }

    /// Writes a user's text so that a spreadsheet shows it, and does not run it as a formula.
    pub fn text(&mut self, text: &str) -> Result<()> {
        let is_formula =
            text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
        let is_harmless = text == "-" || text.parse::<f64>().is_ok_and(f64::is_finite);
        if is_formula && !is_harmless {
            return Ok(self.csv.write_field(format!("'{text}"))?);
        }
        Ok(self.csv.write_field(text)?)
    }

    pub fn texts(&mut self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        texts.into_iter().try_for_each(|text| self.text(text.as_ref()))
    }

    /// Writes the fewest digits that give back the same bits.
    pub fn numbers(&mut self, values: &[f64]) -> Result<()> {
        for &value in values {
            self.csv.write_field(self.digits.format(value))?;
        }
        Ok(())
    }

    pub fn end_row(&mut self) -> Result<()> {
        Ok(self.csv.write_record(None::<&[u8]>)?)
    }

    pub fn finish(mut self) -> Result<()> {
        Ok(self.csv.flush()?)
    }
}
