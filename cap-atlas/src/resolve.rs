//! Finds the ground of one code, or else a place that must hold it.

use crate::builtin;
use crate::scheme::{self, SAME, SUBDIVISION, UGC};
use crate::shape::Shape;
use crate::store::Store;
use crate::us::{self, Region};
use cap_validate::v1dot2::{Alert, Info};
use std::sync::Arc;

/// The NWS's counties reach up to 3 km past the built-in ones.
const COUNTY_MARGIN_KM: f64 = 5.0;
/// Its states take in islets 10 km off.
const STATE_MARGIN_KM: f64 = 12.0;
/// Its zones reach up to 19 km past the counties that are listed beside them.
pub(crate) const STAND_IN_MARGIN_KM: f64 = 25.0;

/// A shape, and how far past it the real ground may reach.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) shape: Arc<Shape>,
    pub(crate) margin_km: f64,
}

/// A place that holds ground for which there is no shape.
#[derive(Clone)]
pub(crate) struct Bound {
    pub(crate) name: Arc<str>,
    pub(crate) place: Place,
}

/// Where a code may apply besides its known ground.
#[derive(Clone)]
pub(crate) enum Doubt {
    Nowhere,
    Within(Vec<Bound>),
    Anywhere,
}

pub(crate) struct Resolved {
    pub(crate) code: String,
    /// Empty if the code does not resolve.
    pub(crate) ground: Vec<Place>,
    pub(crate) doubt: Doubt,
}

pub(crate) struct Resolver<'a> {
    store: &'a Store,
    /// The source's country.
    home: Option<Bound>,
    is_fire_weather: bool,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(store: &'a Store, alert: &Alert, info: &Info, country: Option<&str>) -> Self {
        // A translation may have lost the words by which we know the event.
        let original = alert.info.first().filter(|first| first.language != info.language);
        Self {
            store,
            home: country.and_then(|code| country_bound(&code.split('-').next()?.trim().to_ascii_uppercase())),
            is_fire_weather: is_fire_weather(info) || original.is_some_and(is_fire_weather),
        }
    }

    /// Where something may apply that says nothing of its place.
    pub(crate) fn at_home(&self) -> Doubt {
        self.home.clone().map_or(Doubt::Anywhere, |home| Doubt::Within(vec![home]))
    }

    pub(crate) fn has_loaded(&self, scheme: &str, code: &str) -> bool {
        self.store.shape(scheme, code).is_some()
    }

    pub(crate) fn resolve(&self, scheme: &str, code: String) -> Resolved {
        let is_fire_zone = self.is_fire_weather && scheme == UGC && us::is_zone(&code);
        if is_fire_zone && let Some(shape) = self.store.fire_zone(&code) {
            return Resolved { code, ground: vec![exact(shape)], doubt: Doubt::Nowhere };
        }
        let ground = self.ground(scheme, &code).unwrap_or_default();
        // The public zone of a fire zone's code is often the same ground, but not always.
        let is_certain = !ground.is_empty() && !is_fire_zone;
        let doubt = if is_certain { Doubt::Nowhere } else { self.doubt(scheme, &code) };
        Resolved { code, ground, doubt }
    }

    fn ground(&self, scheme: &str, code: &str) -> Option<Vec<Place>> {
        if let Some(shape) = self.store.shape(scheme, code) {
            return Some(vec![exact(shape)]);
        }
        match scheme {
            UGC => self.same(&us::same_of_ugc(code)?),
            SAME if self.abroad().is_some() => None,
            SAME => self.same(code),
            SUBDIVISION => self.same(&format!("0{}000", us_state(code)?.number)),
            _ => Some(self.store.aliased(scheme, code)?.into_iter().map(exact).collect()),
        }
    }

    fn same(&self, code: &str) -> Option<Vec<Place>> {
        if code == "000000" {
            let states = us::regions().filter(|region| !region.is_sea);
            return Some(states.filter_map(|state| self.same(&format!("0{}000", state.number))).flatten().collect());
        }
        let region = us::region_of_same(code)?;
        // A part of a county with no shape of its own is the county.
        let fips = code.get(1..)?;
        let whole = format!("0{fips}");
        let loaded = self.store.shape(SAME, &whole).or_else(|| self.store.shape(UGC, &us::ugc_of_same(&whole)?));
        Some(vec![match loaded {
            Some(shape) => exact(shape),
            None if us::is_whole_region(code) => {
                Place { shape: builtin::fips(region.number)?, margin_km: STATE_MARGIN_KM }
            }
            None => Place { shape: builtin::fips(us::renumbered(fips))?, margin_km: COUNTY_MARGIN_KM },
        }])
    }

    /// The source's country, if its SAME codes may mean something else there.
    fn abroad(&self) -> Option<&Bound> {
        self.home.as_ref().filter(|home| !us::is_served(&home.name))
    }

    fn doubt(&self, scheme: &str, code: &str) -> Doubt {
        let bounds: Vec<Bound> = match scheme {
            UGC if us::is_canadian_ugc(code) => country_bound("CA").into_iter().collect(),
            UGC => us_bounds(us::region_of_ugc(code), us::same_of_ugc(code).as_deref(), &["US"]),
            SAME => {
                let mut bounds = us_bounds(us::region_of_same(code), Some(code), &["US", "CA", "MX"]);
                bounds.extend(self.abroad().cloned());
                bounds
            }
            _ => {
                let parent = scheme::parents(scheme, code).into_iter().find_map(|parent| {
                    Some(bound(format!("{scheme} {parent}"), self.store.shape(scheme, &parent)?, STAND_IN_MARGIN_KM))
                });
                parent.or_else(|| country_bound(scheme::country(scheme, code)?)).into_iter().collect()
            }
        };
        if bounds.is_empty() { self.at_home() } else { Doubt::Within(bounds) }
    }
}

fn is_fire_weather(info: &Info) -> bool {
    let event = info.event.get(..info.event.floor_char_boundary(100)).unwrap_or_default().to_ascii_lowercase();
    ["red flag", "fire weather", "fire danger"].into_iter().any(|words| event.contains(words))
        || info.event_codes.iter().take(100).any(|(_, code)| matches!(code, "FWW" | "FWA"))
}

fn exact(shape: Arc<Shape>) -> Place {
    Place { shape, margin_km: 0.0 }
}

fn bound(name: impl Into<Arc<str>>, shape: Arc<Shape>, margin_km: f64) -> Bound {
    Bound { name: name.into(), place: Place { shape, margin_km } }
}

fn us_state(subdivision: &str) -> Option<Region> {
    us::region_by_letters(subdivision.strip_prefix("US-")?).filter(|region| !region.is_sea)
}

fn country_bound(code: &str) -> Option<Bound> {
    // The European Union's own codes for two countries.
    let code = match code {
        "UK" => "GB",
        "EL" => "GR",
        _ => code,
    };
    Some(bound(code, builtin::country(code)?, 0.0))
}

fn sea_bound(letters: &str) -> Option<Bound> {
    Some(bound(format!("{letters} waters"), builtin::sea(letters)?, COUNTY_MARGIN_KM))
}

/// The old county, the state or the sea of a code, and failing those the countries that use its scheme.
fn us_bounds(region: Option<Region>, same: Option<&str>, countries: &[&str]) -> Vec<Bound> {
    let Some(region) = region else {
        return countries.iter().copied().filter_map(country_bound).collect();
    };
    if let Some(holder) = same.and_then(|code| us::holder(code.get(1..)?))
        && let Some(shape) = builtin::fips(holder)
    {
        return vec![bound(format!("SAME 0{holder}"), shape, STAND_IN_MARGIN_KM)];
    }
    let state = builtin::fips(region.number);
    let state = state.map(|shape| bound(format!("US-{}", region.letters), shape, STAND_IN_MARGIN_KM));
    let beyond = match region.letters {
        _ if region.is_sea => sea_bound(region.letters),
        // Guam's zones have included the Northern Marianas and Micronesia.
        "GU" => sea_bound("PM"),
        "FM" | "MH" | "PW" | "UM" => country_bound(region.letters),
        _ => None,
    };
    state.into_iter().chain(beyond).collect()
}
