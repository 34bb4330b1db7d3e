//! The area, which is the same in every version.

use crate::geo::{Altitude, Circle, Polygon};
use crate::map::Map;
use crate::read::context::Context;
use crate::{Element, rules};

/// A place: the union of its polygons, circles and geocodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    /// The place, in words.
    pub area_desc: String,
    /// Outlines.
    pub polygons: Vec<Polygon>,
    /// Circles.
    pub circles: Vec<Circle>,
    /// The place in some code lists.
    pub geocode: Map,
    /// Its height, with the ceiling if it has one.
    pub altitude: Option<Altitude>,
}

impl Area {
    /// Starts an area from its description.
    pub fn builder(area_desc: impl Into<String>) -> AreaBuilder {
        AreaBuilder(Self {
            area_desc: area_desc.into(),
            polygons: Vec::new(),
            circles: Vec::new(),
            geocode: Map::new(),
            altitude: None,
        })
    }

    pub(crate) fn has_shape(&self) -> bool {
        !self.polygons.is_empty() || !self.circles.is_empty()
    }

    pub(super) fn xml_size(&self) -> usize {
        let rings = self.polygons.iter().map(|polygon| 32 + 24 * polygon.points().len());
        128 + self.area_desc.len()
            + rings.sum::<usize>()
            + 64 * self.circles.len()
            + crate::formats::xml_size(&self.geocode)
    }

    /// Reads `altitude` and `ceiling` as one value.
    #[inline]
    pub(crate) fn read_heights<R>(
        altitude: Option<R>,
        ceiling: Option<R>,
        context: &mut Context<'_, '_>,
    ) -> Option<Altitude>
    where
        Altitude: crate::read::fields::Value<R>,
    {
        use crate::read::fields::Field;
        let lowest: Option<Altitude> = Field::read(altitude, Element::Altitude, context);
        let Some(highest) = <Option<Altitude>>::read(ceiling, Element::Ceiling, context) else { return lowest };
        match lowest {
            Some(lowest) => Some(lowest.up_to(highest)),
            None if context.has_lost(Element::Altitude) => None,
            None => context.lose(&rules::CEILING_NEEDS_ALTITUDE, "there is a `ceiling` but no `altitude`"),
        }
    }
}

/// Builds an [`Area`].
#[derive(Clone, Debug)]
#[must_use]
pub struct AreaBuilder(Area);

impl AreaBuilder {
    super::builder::setters! {
        add polygon(Polygon) to polygons;
        add circle(Circle) to circles;
        pair geocode to geocode;
        set altitude(Altitude);
    }

    /// The area.
    pub fn build(self) -> Area {
        self.0
    }
}

/// Connects [`Area`] to the raw area of the module that calls this.
macro_rules! raw_area {
    () => {
        impl Value<raw::Area<Text<'_>>> for Area {
            #[inline]
            fn read(raw: raw::Area<Text<'_>>, context: &mut Context<'_, '_>) -> Option<Self> {
                if raw.is_blank() {
                    context.mark_lost();
                    return None;
                }
                let raw::Area { area_desc, polygon, circle, geocode, altitude, ceiling } = raw;
                Some(context.inside(|context| Self {
                    area_desc: Field::read(area_desc, field::area_desc, context),
                    polygons: Field::read(polygon, field::polygon, context),
                    circles: Field::read(circle, field::circle, context),
                    geocode: Field::read(geocode, field::geocode, context),
                    altitude: Self::read_heights(altitude, ceiling, context),
                }))
            }
        }

        impl<'a> ToRaw<'a, raw::Area<Leaf<'a>>> for Area {
            #[inline]
            fn to_raw(&'a self) -> raw::Area<Leaf<'a>> {
                let Self { area_desc, polygons, circles, geocode, altitude } = self;
                raw::Area {
                    area_desc: area_desc.to_raw(),
                    polygon: polygons.to_raw(),
                    circle: circles.to_raw(),
                    geocode: geocode.to_raw(),
                    altitude: altitude.map(|altitude| Leaf::Decimal(altitude.feet())),
                    ceiling: altitude.and_then(|altitude| altitude.ceiling_feet()).map(Leaf::Decimal),
                }
            }
        }
    };
}
pub(super) use raw_area;
