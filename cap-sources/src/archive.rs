//! Zip and gzip. All that one input unpacks to is held to the limits of one feed.

use crate::form::Form;
use crate::rules::ARCHIVE_FORM;
use crate::{Part, dialects};
use cap_validate::{Collector, Input, Limits, Reader};
use std::fmt::Display;
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// A zip of gzipped files, sent gzipped.
const MAX_NESTING: usize = 3;
const DIRECTORY_RECORD: &[u8] = b"PK\x01\x02";
const UNPACKED_BYTES: &str = "unpacked bytes";
const MEMBERS: &str = "members of an archive";

pub type Shapes<'a> = &'a mut dyn FnMut() -> Option<Vec<u8>>;

pub struct Unpacking<'r> {
    reader: &'r Reader,
    limits: Limits,
    bytes_left: usize,
    members_left: usize,
    alerts: usize,
    nesting: usize,
    parts: Vec<Part>,
}

impl<'r> Unpacking<'r> {
    pub fn new(reader: &'r Reader) -> Self {
        let limits = Collector::new(reader).limits();
        let (bytes_left, members_left) = (limits.feed_bytes, limits.feed_alerts);
        Self { reader, limits, bytes_left, members_left, alerts: 0, nesting: 0, parts: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<Part> {
        if self.parts.is_empty() {
            self.add(None, |collector| collector.name("zip"));
        }
        self.parts
    }

    pub fn take(&mut self, name: Option<&str>, bytes: &[u8], shapes: Shapes<'_>) {
        let (limit, form) = (self.limits.feed_bytes, Form::of(bytes));
        let document = match form {
            Form::Xml => self.reader.check_document(bytes),
            Form::Protobuf => self.reader.check_document(Input::Protobuf(bytes)),
            Form::Json => dialects::read(self.reader, bytes, shapes),
            _ if bytes.len() > limit => return self.refuse_over(name, limit, "bytes for an archive"),
            _ if self.nesting == MAX_NESTING => return self.refuse_over(name, MAX_NESTING, "nested archives"),
            Form::Zip | Form::Gzip => {
                self.nesting += 1;
                if form == Form::Zip {
                    self.zip(name, bytes)
                } else {
                    self.gzip(name, bytes, shapes)
                }
                self.nesting -= 1;
                return;
            }
        };
        self.alerts += document.alerts().len();
        self.parts.push(Part { name: name.map(str::to_owned), document });
    }

    fn add(&mut self, name: Option<&str>, fill: impl FnOnce(&mut Collector<'_>)) {
        let mut collector = Collector::new(self.reader);
        fill(&mut collector);
        self.parts.push(Part { name: name.map(str::to_owned), document: collector.finish() });
    }

    fn refuse(&mut self, name: Option<&str>, message: impl Display) {
        self.add(name, |collector| collector.refuse(&ARCHIVE_FORM, message));
    }

    fn refuse_over(&mut self, name: Option<&str>, limit: usize, unit: &str) {
        self.add(name, |collector| collector.refuse_over(limit, unit));
    }

    /// Unpacks no more than it takes to see that a limit is passed. What came before a fault is kept.
    fn unpack(&mut self, name: Option<&str>, stream: impl Read, shapes: Shapes<'_>) {
        let mut stream = UntilFault { stream: stream.take((self.bytes_left as u64).saturating_add(1)), fault: None };
        let bytes = crate::read_to_end(&self.limits, &mut stream).unwrap_or_else(|error| {
            stream.fault = Some(error);
            Vec::new()
        });
        let is_too_large = bytes.len() > self.bytes_left;
        self.bytes_left = self.bytes_left.saturating_sub(bytes.len());
        match stream.fault {
            _ if is_too_large => self.refuse_over(name, self.limits.feed_bytes, UNPACKED_BYTES),
            None => self.take(name, &bytes, shapes),
            Some(fault) => {
                self.refuse(name, format_args!("it cannot be unpacked: {fault}"));
                // Only these bytes are sure to be sound. After any other fault, they may hold a changed warning.
                if fault.kind() == std::io::ErrorKind::UnexpectedEof && !bytes.is_empty() {
                    self.take(name, &bytes, shapes);
                }
            }
        }
    }

    fn gzip(&mut self, name: Option<&str>, bytes: &[u8], shapes: Shapes<'_>) {
        self.unpack(name, flate2::bufread::MultiGzDecoder::new(bytes), shapes);
    }

    fn zip(&mut self, name: Option<&str>, bytes: &[u8]) {
        let records = |bytes: &[u8]| memchr::memmem::find_iter(bytes, DIRECTORY_RECORD).count();
        // Counted before it is opened, which takes memory for each.
        if records(bytes) > self.members_left {
            return self.refuse_over(name, self.limits.feed_alerts, MEMBERS);
        }
        let mut archive = match ZipArchive::new(Cursor::new(bytes)) {
            Ok(archive) => archive,
            Err(error) => {
                self.refuse(name, format_args!("the zip's directory cannot be read, so it may be cut short: {error}"));
                return self.zip_without_directory(name, bytes);
            }
        };
        let directory = usize::try_from(archive.central_directory_start()).ok().and_then(|start| bytes.get(start..));
        if records(directory.unwrap_or_default()) > archive.len() {
            self.refuse(name, "some members have the same name, and only the last of each is read");
        }
        let size = |archive: &mut ZipArchive<_>, index| archive.by_index_raw(index).map_or(0, |member| member.size());
        let sizes: Vec<u64> = (0..archive.len()).map(|index| size(&mut archive, index)).collect();
        let room = self.bytes_left as u64;
        if sizes.iter().filter(|size| **size <= room).fold(0_u64, |sum, size| sum.saturating_add(*size)) > room {
            return self.refuse_over(name, self.limits.feed_bytes, UNPACKED_BYTES);
        }
        for (index, size) in sizes.into_iter().enumerate() {
            if !self.has_room(name) {
                return;
            }
            let own_name = archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().into_owned();
            let member = member_name(name, &own_name);
            if size > room {
                self.refuse_over(Some(&member), self.limits.feed_bytes, UNPACKED_BYTES);
            } else if !is_clutter(&own_name) {
                self.member(&mut archive, index, &own_name, &member);
            }
        }
    }

    fn member(&mut self, archive: &mut ZipArchive<Cursor<&[u8]>>, index: usize, own_name: &str, name: &str) {
        let (mut beside, limit) = (archive.clone(), self.limits.alert_bytes as u64);
        let stem = own_name.rsplit_once('.').map_or(own_name, |(stem, _)| stem);
        let has_alert = archive.index_for_name(&format!("{stem}.json")).is_some();
        let mut shapes = || {
            let mut bytes = Vec::new();
            beside.by_name(&format!("{stem}.geojson")).ok()?.take(limit).read_to_end(&mut bytes).ok().map(|_| bytes)
        };
        if own_name.ends_with(".geojson") && has_alert && shapes().is_some_and(|bytes| crate::is_shapes(&bytes)) {
            return;
        }
        match archive.by_index(index) {
            Ok(member) => {
                let size = member.size();
                self.unpack(Some(name), Exactly { stream: member, left: size }, &mut shapes)
            }
            Err(error) => self.refuse(Some(name), format_args!("it cannot be unpacked: {error}")),
        }
    }

    /// Each member also has a header in front of it.
    fn zip_without_directory(&mut self, name: Option<&str>, mut bytes: &[u8]) {
        while self.has_room(name)
            && let Ok(Some(member)) = zip::read::read_zipfile_from_stream(&mut bytes)
        {
            let (own_name, size) = (member.name().unwrap_or_default().into_owned(), member.size());
            if size > self.bytes_left as u64 {
                return self.refuse_over(name, self.limits.feed_bytes, UNPACKED_BYTES);
            } else if !is_clutter(&own_name) {
                self.unpack(Some(&member_name(name, &own_name)), Exactly { stream: member, left: size }, &mut || None);
            }
        }
    }

    fn has_room(&mut self, name: Option<&str>) -> bool {
        let unit = match (self.members_left, self.alerts < self.limits.feed_alerts) {
            (0, _) => MEMBERS,
            (_, false) => "alerts in an archive",
            _ => {
                self.members_left -= 1;
                return true;
            }
        };
        self.refuse_over(name, self.limits.feed_alerts, unit);
        false
    }
}

fn member_name(archive: Option<&str>, own: &str) -> String {
    let own = &own[..own.floor_char_boundary(255)];
    archive.map_or_else(|| own.to_owned(), |archive| format!("{archive}/{own}"))
}

/// Folders, and what file managers add.
fn is_clutter(name: &str) -> bool {
    name.ends_with('/')
        || name.split('/').any(|step| step == "__MACOSX" || step == ".DS_Store" || step.starts_with("._"))
}

/// Ends a stream at its first error, and keeps that.
struct UntilFault<R> {
    stream: R,
    fault: Option<std::io::Error>,
}

impl<R: Read> Read for UntilFault<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.fault.is_some() {
            return Ok(0);
        }
        Ok(self.stream.read(buffer).map_err(|error| self.fault = Some(error)).unwrap_or(0))
    }
}

/// Fails as soon as a member is longer than it declares.
struct Exactly<R> {
    stream: R,
    left: u64,
}

impl<R: Read> Read for Exactly<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.left =
            self.left.checked_sub(length as u64).ok_or(std::io::Error::other("it is longer than it declares"))?;
        Ok(length)
    }
}
