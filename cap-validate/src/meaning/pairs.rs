//! All the name and value pairs of a block, in any version.

use crate::findings::path::Path;
use crate::model;
use cap_generated::Element;

macro_rules! pairs {
    ($($module:ident $version:ident $number:literal),+) => {$(
        impl model::$module::Info {
            /// Each event code, parameter and geocode, with its path if this block is at `path`.
            pub(crate) fn pairs(&self, path: Path) -> impl Iterator<Item = (Path, &str, &str)> {
                let areas = path.each(Element::Area, &self.areas);
                let geocodes = areas.flat_map(|(path, area)| path.each(Element::Geocode, &area.geocode));
                let codes = path.each(Element::EventCode, &self.event_codes);
                let own = codes.chain(path.each(Element::Parameter, &self.parameters));
                own.chain(geocodes).map(|(path, (name, value))| (path, name, value))
            }
        }
    )+};
}
cap_generated::each_version!(pairs);
