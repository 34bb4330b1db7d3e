//! A guess at an alert's written size, so that a buffer seldom grows.

use crate::model;
use crate::model::area::Area;
use crate::values::map::Map;

fn of_pairs(map: &Map) -> usize {
    map.text_len() + 96 * map.len()
}

fn of_area(area: &Area) -> usize {
    let rings = area.polygons.iter().map(|polygon| 32 + 24 * polygon.points().len());
    128 + area.area_desc.len() + rings.sum::<usize>() + 64 * area.circles.len() + of_pairs(&area.geocode)
}

macro_rules! size_estimate {
    (v1dot0 $($_root:ident)+) => { size_estimate!(@ v1dot0); };
    ($module:ident $($_root:ident)+) => { size_estimate!(@ $module embeds in deref_uri); };
    (@ $module:ident $(embeds in $content:ident)?) => {
        impl model::$module::Alert {
            pub(crate) fn size_estimate(&self) -> usize {
                let of_block = |info: &model::$module::Info| {
                    let texts = [&info.description, &info.instruction].into_iter().flatten().map(String::len);
                    let files = info.resources.iter().map(|_resource| {
                        400 $(+ _resource.$content.as_ref().map_or(0, |content| content.len() / 3 * 4))?
                    });
                    let pairs = of_pairs(&info.event_codes) + of_pairs(&info.parameters);
                    1024 + pairs + texts.chain(files).chain(info.areas.iter().map(of_area)).sum::<usize>()
                };
                1024 + self.info.iter().map(of_block).sum::<usize>()
            }
        }
    };
}
cap_generated::each_root!(size_estimate);
