//! GeoJSON answers in bounded memory: a small block's features are kept, and the rest are made as they are sent.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use axum::body::Body;
use cap_validate::geojson::Writer;
use cap_validate::v1dot2::{Alert, Area, Info};
use futures_util::stream;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::lane::Lane;

pub const MEDIA_TYPE: &str = "application/geo+json";

const CHUNK_BYTES: usize = 64 * 1024;
/// What may be made, and what may be copied, on a thread that takes posts too.
const QUICK_TO_MAKE: usize = 16 * 1024;
const QUICK_TO_COPY: usize = 128 * 1024;
const MOST_KEPT_BYTES: usize = 128 * 1024 * 1024;
/// A circle is a hundred times larger as a ring, so an area with more is sent as several features.
const CIRCLES_IN_A_FEATURE: usize = 200;

static KEPT_BYTES: AtomicUsize = AtomicUsize::new(0);

/// An alert, and the features of its blocks as far as they are kept.
pub struct Drawn {
    alert: Alert,
    blocks: Vec<Block>,
}

struct Block {
    /// Estimates, in bytes, of what each feature repeats and of all its features.
    texts: usize,
    size: usize,
    kept: OnceLock<Features>,
}

/// Each lacks the two braces at its end, so that properties can be added.
struct Features(Vec<Box<str>>);

impl Features {
    fn of(alert: &Alert, info: &Info) -> Result<Self> {
        #[derive(Deserialize)]
        struct Collection<'a> {
            #[serde(borrow)]
            features: Vec<&'a RawValue>,
        }
        let mut writer = Writer::new(Vec::new());
        writer.write_block(alert, info, &[], |_| None)?;
        let json = writer.finish()?;
        let features = serde_json::from_slice::<Collection>(&json)?.features.into_iter();
        let open = features.map(|feature| feature.get().strip_suffix("}}").map(Box::from));
        Ok(Self(open.collect::<Option<_>>().context("a feature does not end with its properties")?))
    }

    fn bytes(&self) -> usize {
        self.0.iter().map(|feature| feature.len()).sum()
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        KEPT_BYTES.fetch_sub(self.kept.get().map_or(0, Features::bytes), Relaxed);
    }
}

fn pairs_size(pairs: &cap_validate::map::Map) -> usize {
    pairs.iter().map(|(name, value)| name.len() + value.len() + 30).sum()
}

fn area_size(area: &Area) -> usize {
    let points = area.polygons.iter().map(|polygon| polygon.points().len()).sum::<usize>() + 65 * area.circles.len();
    area.area_desc.len() + pairs_size(&area.geocode) + 24 * points
}

impl Drawn {
    pub fn new(alert: Alert) -> Self {
        let references = alert.references.iter().flatten();
        let references: usize = references.map(|other| other.sender.len() + other.identifier.len() + 30).sum();
        let of_alert = 500 + references + alert.sender.len() + alert.identifier.len();
        let block = |info: &Info| {
            let texts = [&info.sender_name, &info.headline, &info.description, &info.instruction].into_iter().flatten();
            let texts = of_alert
                + texts.chain([&info.event]).map(String::len).sum::<usize>()
                + info.language.len()
                + info.web.as_ref().map_or(0, |web| web.as_str().len())
                + 16 * (info.categories.len() + info.response_type.len())
                + pairs_size(&info.event_codes)
                + pairs_size(&info.parameters);
            let size = texts.saturating_mul(info.areas.len().max(1)) + info.areas.iter().map(area_size).sum::<usize>();
            Block { texts, size, kept: OnceLock::new() }
        };
        Self { blocks: alert.info.iter().map(block).collect(), alert }
    }

    pub fn alert(&self) -> &Alert {
        &self.alert
    }
}

/// A block to send.
pub struct Wanted {
    pub drawn: Arc<Drawn>,
    pub block: usize,
    /// More properties, as JSON members that each start with a comma.
    pub more: String,
}

impl Wanted {
    fn block(&self) -> &Block {
        &self.drawn.blocks[self.block]
    }
}

/// A large block, part of the way through.
struct Partway {
    wanted: Wanted,
    /// A copy of it, which is given a few areas at a time.
    info: Info,
    areas: std::iter::Peekable<Box<dyn Iterator<Item = Area> + Send>>,
}

impl Partway {
    fn new(wanted: Wanted) -> Self {
        let info = Info { areas: Vec::new(), resources: Vec::new(), ..wanted.drawn.alert.info[wanted.block].clone() };
        let (drawn, block) = (wanted.drawn.clone(), wanted.block);
        let count = drawn.alert.info[block].areas.len();
        let areas = (0..count).flat_map(move |number| pieces(drawn.alert.info[block].areas[number].clone()));
        let areas: Box<dyn Iterator<Item = Area> + Send> = Box::new(areas);
        Self { wanted, info, areas: areas.peekable() }
    }

    fn next_features(&mut self) -> Result<Features> {
        self.info.areas.clear();
        let mut size = 0;
        while let Some(area) = self.areas.next_if(|_| size < CHUNK_BYTES) {
            size += self.wanted.block().texts + area_size(&area);
            self.info.areas.push(area);
        }
        Features::of(&self.wanted.drawn.alert, &self.info)
    }
}

fn pieces(mut area: Area) -> impl Iterator<Item = Area> {
    let circles = std::mem::take(&mut area.circles);
    (0..circles.len().max(1)).step_by(CIRCLES_IN_A_FEATURE).map(move |start| {
        let circles = circles[start..].iter().take(CIRCLES_IN_A_FEATURE).copied().collect();
        let polygons = std::mem::take(&mut area.polygons);
        Area { circles, polygons, ..area.clone() }
    })
}

struct Collection<Blocks> {
    blocks: Blocks,
    partway: Option<Partway>,
    out: Vec<u8>,
    has_features: bool,
}

impl<Blocks: Iterator<Item = Wanted>> Collection<Blocks> {
    fn new(blocks: Blocks) -> Self {
        Self { blocks, partway: None, out: br#"{"type":"FeatureCollection","features":["#.into(), has_features: false }
    }

    /// Writes until there are `bytes` to send. Returns whether there is more to write.
    fn fill(&mut self, bytes: usize) -> Result<bool> {
        while self.out.len() < bytes {
            if let Some(mut partway) = self.partway.take() {
                self.write(&partway.next_features()?, &partway.wanted.more);
                self.partway = partway.areas.peek().is_some().then_some(partway);
                continue;
            }
            let Some(wanted) = self.blocks.next() else {
                self.out.extend(b"]}");
                return Ok(false);
            };
            if let Some(kept) = wanted.block().kept.get() {
                self.write(kept, &wanted.more);
            } else if wanted.block().size > CHUNK_BYTES {
                self.partway = Some(Partway::new(wanted));
            } else {
                let features = Features::of(&wanted.drawn.alert, &wanted.drawn.alert.info[wanted.block])?;
                self.write(&features, &wanted.more);
                let bytes = features.bytes();
                if KEPT_BYTES.load(Relaxed) < MOST_KEPT_BYTES && wanted.block().kept.set(features).is_ok() {
                    KEPT_BYTES.fetch_add(bytes, Relaxed);
                }
            }
        }
        Ok(true)
    }

    fn write(&mut self, features: &Features, more: &str) {
        for feature in &features.0 {
            let comma = if std::mem::replace(&mut self.has_features, true) { "," } else { "" };
            [comma, feature, more, "}}"].iter().for_each(|text| self.out.extend_from_slice(text.as_bytes()));
        }
    }
}

/// A collection of a few blocks, made on the spot if that is quick.
pub fn of_few(blocks: Vec<Wanted>, lane: &Lane) -> Result<Body> {
    let sizes = |is_kept: bool| {
        let blocks = blocks.iter().map(Wanted::block).filter(|block| block.kept.get().is_some() == is_kept);
        blocks.fold(0, |sum: usize, block| sum.saturating_add(block.size))
    };
    let (to_make, to_copy) = (sizes(false), sizes(true));
    if to_make > QUICK_TO_MAKE || to_copy > QUICK_TO_COPY {
        return Ok(of_many(blocks.into_iter(), lane));
    }
    let mut collection = Collection::new(blocks.into_iter());
    collection.out.reserve(to_make + to_copy);
    collection.fill(usize::MAX)?;
    Ok(collection.out.into())
}

/// A collection that is made in `lane`, a chunk whenever the client has room for one.
pub fn of_many(blocks: impl Iterator<Item = Wanted> + Send + 'static, lane: &Lane) -> Body {
    let lane = lane.clone();
    Body::from_stream(stream::try_unfold(Some(Collection::new(blocks)), move |collection| {
        let lane = lane.clone();
        async move {
            let Some(mut collection) = collection else { return anyhow::Ok(None) };
            let next = lane.run(move || {
                let has_more = collection.fill(CHUNK_BYTES)?;
                Ok(Some((std::mem::take(&mut collection.out), has_more.then_some(collection))))
            });
            next.await?
        }
    }))
}
