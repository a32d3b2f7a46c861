//! Turns the bytes of any text file into UTF-8 with `\n` line ends.

use anyhow::{Context, Result, bail, ensure};

pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let mut text = match bytes[..] {
        [b'P', b'K', 3, 4, ..] => {
            bail!("this is a ZIP archive or a spreadsheet workbook; save the table as CSV")
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| code_page(error.as_bytes())),
    };
    ensure!(
        !text.contains('\0'),
        "the file has NUL bytes, so it is not text, and it is no PNG, JPEG, TIFF, BMP or PNM image"
    );
    // Marks also turn up in the middle of files that were joined.
    if text.contains('\u{FEFF}') {
        text = text.replace('\u{FEFF}', "");
    }
    if text.contains('\r') {
        // Python's csv module writes the first kind on Windows, unless told not to.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), "the UTF-16 text is cut off");
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .context("the UTF-16 text is damaged")
}

/// Reads bytes that are not UTF-8 as Latin-1. Code pages agree on digits and separators, so a wrong
/// guess can misspell a title or a name, but cannot change a number.
fn code_page(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// The start of a user's text, quoted and safe to print.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
