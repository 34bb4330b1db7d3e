//! Zip and gzip. All that one input unpacks to is held to the limits of one feed.

mod gzip;
mod headers;
mod inflate;
mod stream;

use crate::form::Form;
use crate::rules::ARCHIVE_FORM;
use crate::{Part, dialects};
use cap_validate::{Collector, Input, Limits, Reader};
use inflate::Inflater;
use std::collections::HashMap;
use std::fmt::Display;
use std::io::Cursor;
use stream::{Room, Unpacked};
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
    inflater: Inflater,
}

/// A zip with a directory.
struct Opened<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    bytes: &'a [u8],
    /// The library's own search by name goes through all names when it finds none.
    indexes: HashMap<&'a str, usize>,
    /// For shapes, which are unpacked while their alert is read.
    inflater: Inflater,
}

impl Opened<'_> {
    /// Shapes that cannot be unpacked are there, but empty.
    fn shapes(&mut self, stem: &str, limits: Limits) -> Option<Vec<u8>> {
        let index = *self.indexes.get(format!("{stem}.geojson").as_str())?;
        let room = Room { limits, bytes: limits.alert_bytes };
        let unpacked = self.inflater.member(&mut self.archive, self.bytes, index, room).ok();
        let mut bytes = unpacked.filter(|shapes| shapes.fault.is_none()).map(|shapes| shapes.bytes).unwrap_or_default();
        bytes.truncate(room.bytes);
        Some(bytes)
    }
}

impl<'r> Unpacking<'r> {
    pub fn new(reader: &'r Reader) -> Self {
        let limits = Collector::new(reader).limits();
        let (bytes_left, members_left) = (limits.feed_bytes, limits.feed_alerts);
        Self {
            reader,
            limits,
            bytes_left,
            members_left,
            alerts: 0,
            nesting: 0,
            parts: Vec::new(),
            inflater: Inflater::default(),
        }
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

    fn room(&self) -> Room {
        Room { limits: self.limits, bytes: self.bytes_left }
    }

    fn take_unpacked(&mut self, name: Option<&str>, unpacked: &Unpacked, shapes: Shapes<'_>) {
        let is_too_large = unpacked.bytes.len() > self.bytes_left;
        self.bytes_left = self.bytes_left.saturating_sub(unpacked.bytes.len());
        if is_too_large {
            return self.refuse_over(name, self.limits.feed_bytes, UNPACKED_BYTES);
        }
        if let Some(fault) = &unpacked.fault {
            self.refuse(name, format_args!("it cannot be unpacked: {fault}"));
        }
        if unpacked.fault.is_none() || !unpacked.sound().is_empty() {
            self.take(name, unpacked.sound(), shapes);
        }
    }

    /// A document may run on from one member into the next, but never across a damaged one.
    fn gzip(&mut self, name: Option<&str>, mut bytes: &[u8], shapes: Shapes<'_>) {
        loop {
            let room = self.room();
            let (unpacked, rest) = gzip::unpack(bytes, &mut self.inflater, room);
            self.take_unpacked(name, &unpacked, shapes);
            match rest {
                Some(rest) if unpacked.bytes.len() <= room.bytes && self.has_room(name) => bytes = rest,
                _ => return,
            }
        }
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
        let own_name = |index| archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().into_owned();
        let names: Vec<String> = (0..archive.len()).map(own_name).collect();
        let indexes = names.iter().enumerate().map(|(index, name)| (name.as_str(), index)).collect();
        let mut zip = Opened { archive, bytes, indexes, inflater: Inflater::default() };
        for (index, (own_name, size)) in names.iter().zip(sizes).enumerate() {
            if !self.has_room(name) {
                return;
            }
            let member = member_name(name, own_name);
            if size > room {
                self.refuse_over(Some(&member), self.limits.feed_bytes, UNPACKED_BYTES);
            } else if !is_clutter(own_name) {
                self.member(&mut zip, index, own_name, &member);
            }
        }
    }

    fn member(&mut self, zip: &mut Opened<'_>, index: usize, own_name: &str, name: &str) {
        let (stem, room) = (own_name.rsplit_once('.').map_or(own_name, |(stem, _)| stem), self.room());
        if own_name.ends_with(".geojson")
            && zip.indexes.contains_key(format!("{stem}.json").as_str())
            && zip.shapes(stem, room.limits).is_some_and(|bytes| crate::is_shapes(&bytes))
        {
            return;
        }
        let unpacked = self.inflater.member(&mut zip.archive, zip.bytes, index, room);
        let unpacked = unpacked.unwrap_or_else(|error| Unpacked::failed(std::io::Error::other(error.to_string())));
        self.take_unpacked(Some(name), &unpacked, &mut || zip.shapes(stem, room.limits));
    }

    fn zip_without_directory(&mut self, name: Option<&str>, mut bytes: &[u8]) {
        while self.has_room(name) {
            let room = self.room();
            let Some(member) = headers::next_member(bytes, &mut self.inflater, room) else { return };
            let size = member.unpacked.bytes.len();
            if size > room.bytes {
                self.bytes_left = 0;
                return self.refuse_over(name, self.limits.feed_bytes, UNPACKED_BYTES);
            } else if is_clutter(&member.name) {
                self.bytes_left -= size;
            } else {
                self.take_unpacked(Some(&member_name(name, &member.name)), &member.unpacked, &mut || None);
            }
            bytes = member.rest;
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
