//! Writes a result to standard output, or to a file that is never seen half-written.

use crate::status::{Failure, Status};
use anstream::{AutoStream, ColorChoice};
use cap_validate::geojson::Writer;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

pub fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    stream(path, Status::Fine, |out| out.write_all(bytes))
}

/// For a result that is written as it is made.
pub fn stream(
    path: Option<&Path>,
    so_far: Status,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let fill = |out: &mut dyn Write| {
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        fill(&mut out).and_then(|()| out.flush())
    };
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => replace(path, fill).map_err(|error| Failure::file(path, &error)),
        None => fill(&mut io::stdout().lock()).map_err(|error| Failure::stdout(&error, so_far)),
    }
}

/// A feature collection on one line.
pub fn geojson(
    out: &mut dyn Write,
    per_block: bool,
    fill: impl FnOnce(&mut Writer<JsonText<'_>>) -> io::Result<()>,
) -> io::Result<()> {
    let writer = Writer::new(JsonText(out));
    let mut writer = if per_block { writer.per_block() } else { writer };
    fill(&mut writer)?;
    writer.finish()?.write_all(b"\n")
}

/// Does what `json_line` does, to JSON that comes in pieces of whole characters.
pub struct JsonText<'a>(&'a mut dyn Write);

impl Write for JsonText<'_> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        // Every such control character starts with one of these bytes.
        match piece.iter().any(|byte| matches!(byte, 0x7F | 0xC2)).then(|| str::from_utf8(piece)) {
            Some(Ok(text)) => self.0.write_all(escape_controls(text.to_owned(), json_escape).as_bytes())?,
            _ => self.0.write_all(piece)?,
        }
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Writes text that may be styled, and is only if standard output should be.
pub fn print(text: &str, so_far: Status) -> Result<(), Failure> {
    let mut stdout = anstream::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).map_err(|error| Failure::stdout(&error, so_far))
}

/// Writes texts that have no styles unless standard output takes them, and so need not be searched for any.
pub fn print_as_is(texts: &[String], so_far: Status) -> Result<(), Failure> {
    match AutoStream::choice(&io::stdout()) {
        ColorChoice::Never => {
            stream(None, so_far, |out| texts.iter().try_for_each(|text| out.write_all(text.as_bytes())))
        }
        _ => print(&texts.concat(), so_far),
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or pipe is written to, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(&mut fs::File::create(path)?);
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // Created as any other file would be, since a temporary one is private to its owner.
    let create = |temporary: &Path| fs::File::create_new(temporary);
    let mut file = tempfile::Builder::new().prefix(".cap").make_in(target.parent().unwrap_or(&target), create)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    fill(&mut file)?;
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// Respells the control characters that XML and JSON allow raw, and that a terminal would obey.
pub fn escape_controls(text: String, spell: fn(u32) -> String) -> String {
    let is_control = |character: char| ('\u{7F}'..='\u{9F}').contains(&character);
    if !text.contains(is_control) {
        return text;
    }
    text.chars()
        .map(|character| if is_control(character) { spell(character.into()) } else { character.into() })
        .collect()
}

fn json_escape(code: u32) -> String {
    format!("\\u{code:04x}")
}

pub fn json_line(json: String) -> String {
    escape_controls(json, json_escape) + "\n"
}

/// The columns that text should fit: `COLUMNS`, or else the terminal's. A file or pipe has no width.
pub fn width() -> Option<usize> {
    let of_terminal = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok())
        .or_else(of_terminal)
        .filter(|width| *width > 0)
}

/// One line as several. A link stays whole, so that it can be followed.
pub fn wrap(line: &str, width: Option<usize>) -> Vec<String> {
    let Some(width) = width else { return vec![line.to_owned()] };
    let options = textwrap::Options::new(width.max(10))
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .break_words(!line.contains("://"));
    textwrap::wrap(line, options).into_iter().map(Into::into).collect()
}
