//! The built-in and loaded shapes, and the questions asked of them.

use crate::choice::Choice;
use crate::error::Error;
use crate::files;
use crate::footprint::Footprint;
use crate::resolve::Resolver;
use crate::shape::Shape;
use crate::store::Store;
use cap_validate::geojson;
use cap_validate::v1dot2::{Alert, Area, Info};
use std::collections::{BTreeSet, HashSet};
use std::fmt;
use std::io;
use std::path::Path;
use std::sync::Arc;

/// The shapes of geocodes: US counties and states, and any that are loaded.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("zones.geojson");
/// std::fs::write(&path, r#"{"type": "Feature", "properties": {"STATE": "KS", "ZONE": "039"},
///     "geometry": {"type": "Polygon", "coordinates": [[[-96, 39], [-95, 39], [-95, 40], [-96, 39]]]}}"#)?;
///
/// let mut atlas = cap_atlas::Atlas::builtin();
/// let loaded = atlas.load(&path, None, None)?;
/// assert_eq!(loaded.schemes, ["UGC"]);
/// assert_eq!(loaded.codes, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Atlas {
    store: Store,
}

/// What [`Atlas::load`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loaded {
    /// The schemes, by our names for them and in order.
    pub schemes: Vec<String>,
    /// The number of codes, aliases included.
    pub codes: usize,
    /// The number of records left out, for having no code or no polygon or being known to be wrong.
    pub skipped: usize,
}

impl Atlas {
    /// An atlas of the built-in shapes. It costs nothing, since each is decoded when first needed.
    pub fn builtin() -> Self {
        Self { store: Store::default() }
    }

    /// Adds the shapes of a file or a folder. They win over built-in ones and those loaded before.
    ///
    /// A file is GeoJSON, TopoJSON, a zipped shapefile or MeteoAlarm's alias CSV, told by its content.
    /// A folder holds such files, or `{scheme}/{code}.geojson` files, which are read when first
    /// needed: see [`failures`](Self::failures). Records of one code are merged.
    ///
    /// `scheme` is a geocode's `valueName`. `id_property` is the property that holds each record's
    /// code, or several joined by `+`. Either is worked out if `None`.
    ///
    /// # Errors
    ///
    /// If a file is damaged, too large or not in longitude and latitude, or no code is found in it.
    /// The atlas is then as it was.
    pub fn load(
        &mut self,
        path: impl AsRef<Path>,
        scheme: Option<&str>,
        id_property: Option<&str>,
    ) -> Result<Loaded, Error> {
        let contents = files::read(path.as_ref(), scheme, id_property)?;
        let codes: BTreeSet<&(String, String)> = contents.codes().collect();
        let mut schemes: Vec<&String> = codes.iter().map(|code| &code.0).collect();
        schemes.dedup();
        let schemes = schemes.into_iter().cloned().collect();
        let loaded = Loaded { schemes, codes: codes.len(), skipped: contents.skipped };
        self.store.add(contents);
        Ok(loaded)
    }

    /// The files of a tree that have been needed so far and could not be read, by path.
    ///
    /// Their codes are treated as if they had not been loaded. Show these to the user.
    pub fn failures(&self) -> Vec<&Error> {
        let mut failures: Vec<&Error> = self.store.failures().collect();
        failures.sort_by(|a, b| a.path().cmp(b.path()));
        failures
    }

    /// Where `info`, a block of `alert`, applies.
    ///
    /// An area's own shapes come first, and else the finest scheme that resolves in full. Where
    /// codes do not resolve, the answer is `Unknown` within whatever is known to hold them.
    pub fn locate(&self, alert: &Alert, info: &Info) -> Footprint {
        self.locate_from(alert, info, None)
    }

    /// As [`locate`](Self::locate), for an alert from `country`: two or three letters of ISO 3166.
    ///
    /// What would be `Unknown` everywhere is so only in and near that country. A code that is no
    /// country's is ignored.
    pub fn locate_from(&self, alert: &Alert, info: &Info, country: Option<&str>) -> Footprint {
        Footprint::new(&Resolver::new(&self.store, alert, info, country), info)
    }

    /// The ground that [`locate`](Self::locate) calls `Inside` for an area with only codes.
    ///
    /// There is none if the area has a shape of its own, or no code that resolves.
    pub fn ground(&self, alert: &Alert, info: &Info, area: &Area) -> Option<Ground> {
        if area.has_shape() {
            return None;
        }
        let choice = Choice::of_area(&Resolver::new(&self.store, alert, info, None), area);
        let mut seen = HashSet::new();
        let inside = choice.patches.into_iter().filter(|patch| patch.is_inside).map(|patch| patch.place.shape);
        let shapes = inside.filter(|shape| seen.insert(Arc::as_ptr(shape))).collect();
        Some(Ground { scheme: choice.scheme?, shapes, is_whole: choice.is_whole })
    }

    /// Writes a block as GeoJSON, with the [ground](Self::ground) of each area that has only codes.
    pub fn write_geojson<W: io::Write>(
        &self,
        writer: &mut geojson::Writer<W>,
        alert: &Alert,
        info: &Info,
        extra: &[(&str, &str)],
    ) -> io::Result<()> {
        let coded = info.distinct_areas().filter(|area| !area.has_shape());
        let grounds: Vec<_> = coded.map(|area| self.ground(alert, info, area)).collect();
        // The writer asks about the same areas, in the same order.
        let mut grounds = grounds.iter();
        writer.write_block(alert, info, extra, |_| {
            let ground = grounds.next()?.as_ref()?;
            Some(geojson::Ground {
                scheme: ground.scheme(),
                is_whole: ground.is_whole(),
                polygons: ground.polygons().collect(),
            })
        })
    }
}

impl fmt::Debug for Atlas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Atlas").field("loaded", &self.store.schemes().collect::<BTreeSet<_>>()).finish()
    }
}

/// The polygons that an area's codes name.
///
/// ```
/// # use cap_validate::{DateTime, v1dot2::*};
/// let area = Area::builder("Shawnee County").geocode("SAME", "020177").build();
/// # let info = Info::builder(Category::Met, "Flood", Urgency::Expected, Severity::Severe, Certainty::Likely)
/// #     .area(area.clone()).build();
/// # let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
/// #     .info(info).build()?;
/// let ground = cap_atlas::Atlas::builtin().ground(&alert, &alert.info[0], &area).unwrap();
/// assert_eq!((ground.scheme(), ground.polygons().count()), ("SAME", 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ground {
    scheme: Arc<str>,
    shapes: Vec<Arc<Shape>>,
    is_whole: bool,
}

impl Ground {
    /// The scheme that decided.
    pub fn scheme(&self) -> &str {
        &self.scheme
    }

    /// Whether all its codes resolved. If not, the area is larger than this ground.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Each is an outline and its holes: closed rings, longitude first, cut at the antimeridian.
    /// They may overlap, and wind either way.
    pub fn polygons(&self) -> impl Iterator<Item = &Vec<Vec<[f64; 2]>>> {
        self.shapes.iter().flat_map(|shape| shape.polygons())
    }
}
