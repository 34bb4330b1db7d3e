//! Chooses among the schemes of an area that has only codes.

use crate::answer::Basis;
use crate::resolve::{Doubt, Place, Resolved, Resolver, STAND_IN_MARGIN_KM};
use crate::scheme::{self, Grain, SAME, UGC};
use crate::us::{self, Region};
use crate::{boxes, codes};
use cap_validate::v1dot2::Area;
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

/// Ground that is or may be covered. Its margin only may be.
#[derive(Debug)]
pub(crate) struct Patch {
    pub(crate) place: Place,
    pub(crate) is_inside: bool,
    pub(crate) basis: Basis,
}

/// What the codes of one area come to.
#[derive(Default)]
pub(crate) struct Choice {
    /// Those of finer schemes come first.
    pub(crate) patches: Vec<Patch>,
    pub(crate) is_anywhere: bool,
    /// The scheme that decides, if any code resolves.
    pub(crate) scheme: Option<Arc<str>>,
    pub(crate) is_whole: bool,
    pub(crate) unresolved: Vec<(Arc<str>, String)>,
}

/// One scheme's account of the area.
struct List {
    scheme: Arc<str>,
    codes: Vec<Resolved>,
    grain: Grain,
    /// The size of all that it may cover.
    extent: f64,
}

impl List {
    fn new(resolver: &Resolver<'_>, scheme: &str, codes: BTreeSet<String>) -> Self {
        let is_part = |code: &String| !code.starts_with('0') && resolver.has_loaded(SAME, code);
        let grain = match scheme {
            UGC | SAME if codes.iter().all(|code| us::is_whole_region(code)) => Grain::State,
            UGC if codes.iter().any(|code| us::is_zone(code)) => Grain::Zone,
            SAME if codes.iter().any(is_part) => Grain::PartOfCounty,
            _ => scheme::known(scheme).map_or(Grain::Unfamiliar, |known| known.grain),
        };
        let codes: Vec<Resolved> = codes.into_iter().map(|code| resolver.resolve(scheme, code)).collect();
        Self { scheme: scheme.into(), extent: extent(&codes), codes, grain }
    }

    fn unresolved(&self) -> impl Iterator<Item = &Resolved> {
        self.codes.iter().filter(|code| code.ground.is_empty())
    }

    fn is_whole(&self) -> bool {
        self.unresolved().next().is_none()
    }

    fn is_certain(&self) -> bool {
        self.codes.iter().all(|code| matches!(code.doubt, Doubt::Nowhere))
    }

    fn region(&self, code: &Resolved) -> Option<Region> {
        match &*self.scheme {
            UGC => us::region_of_ugc(&code.code),
            SAME => us::region_of_same(&code.code),
            _ => None,
        }
    }
}

fn extent(codes: &[Resolved]) -> f64 {
    let mut places: Vec<&Place> = Vec::new();
    for code in codes {
        places.extend(&code.ground);
        match &code.doubt {
            Doubt::Nowhere => {}
            Doubt::Within(bounds) => places.extend(bounds.iter().map(|bound| &bound.place)),
            Doubt::Anywhere => return f64::INFINITY,
        }
    }
    let mut seen = HashSet::new();
    places.retain(|place| seen.insert(Arc::as_ptr(&place.shape)));
    places.iter().flat_map(|place| place.shape.boxes()).map(|&bounds| boxes::size(bounds)).sum()
}

impl Choice {
    pub(crate) fn of_area(resolver: &Resolver<'_>, area: &Area) -> Self {
        let lists = codes::by_scheme(area).into_iter().map(|(scheme, codes)| List::new(resolver, &scheme, codes));
        let mut lists: Vec<List> = lists.collect();
        lists.sort_by(|a, b| a.grain.cmp(&b.grain).then(a.extent.total_cmp(&b.extent)));

        let whole = lists.iter().position(List::is_whole);
        let decider = whole.or_else(|| lists.iter().position(|list| list.unresolved().count() < list.codes.len()));
        // The list that says where the rest of the area can be.
        let certain = whole.filter(|&at| lists[at].is_certain());
        let tightest = || (0..lists.len()).min_by(|&a, &b| lists[a].extent.total_cmp(&lists[b].extent));
        let Some(holder) = certain.or_else(tightest) else { return Self::of_nothing(resolver) };

        let mut choice = Self { is_whole: whole.is_some(), ..Self::default() };
        choice.scheme = decider.map(|at| Arc::clone(&lists[at].scheme));
        for (at, list) in lists.iter().enumerate() {
            // A finer code that does resolve is warned, whatever a coarser list leaves out.
            let is_inside = decider.is_some_and(|decider| at <= decider);
            if is_inside || at == holder {
                let stands_in = at == holder && at > 0;
                choice.add_ground(list, is_inside, if stands_in { STAND_IN_MARGIN_KM } else { 0.0 });
            }
        }
        lists[holder].codes.iter().for_each(|code| choice.add_doubt(&code.doubt));

        let passed_over = &lists[..whole.unwrap_or(lists.len())];
        choice.add_strays(passed_over, &lists[holder]);
        for list in passed_over {
            choice.unresolved.extend(list.unresolved().map(|code| (Arc::clone(&list.scheme), code.code.clone())));
        }
        choice
    }

    /// For a block or an area with neither shapes nor codes.
    pub(crate) fn of_nothing(resolver: &Resolver<'_>) -> Self {
        let mut choice = Self::default();
        choice.add_doubt(&resolver.at_home());
        choice
    }

    /// The same ground, which only may be covered.
    pub(crate) fn doubted(mut self) -> Self {
        self.patches.iter_mut().for_each(|patch| patch.is_inside = false);
        self
    }

    fn add_ground(&mut self, list: &List, is_inside: bool, least_margin_km: f64) {
        for place in list.codes.iter().flat_map(|code| &code.ground) {
            let place = Place { shape: Arc::clone(&place.shape), margin_km: place.margin_km.max(least_margin_km) };
            self.patches.push(Patch { place, is_inside, basis: Basis::Codes(Arc::clone(&list.scheme)) });
        }
    }

    fn add_doubt(&mut self, doubt: &Doubt) {
        match doubt {
            Doubt::Nowhere => {}
            Doubt::Within(bounds) => self.patches.extend(bounds.iter().map(|bound| Patch {
                place: bound.place.clone(),
                is_inside: false,
                basis: Basis::Bound(Arc::clone(&bound.name)),
            })),
            Doubt::Anywhere => self.is_anywhere = true,
        }
    }

    /// A list of counties cannot hold a zone at sea, in Canada, or in a state that it does not name.
    fn add_strays(&mut self, lists: &[List], holder: &List) {
        let held: BTreeSet<Region> = holder.codes.iter().filter_map(|code| holder.region(code)).collect();
        if held.is_empty() {
            return;
        }
        for list in lists {
            for code in list.unresolved() {
                let is_canadian = &*list.scheme == UGC && us::is_canadian_ugc(&code.code);
                if is_canadian || list.region(code).is_some_and(|region| !held.contains(&region)) {
                    self.add_doubt(&code.doubt);
                }
            }
        }
    }
}
