//! The rules that look at more than one value, or at values that are usable but unwise.

pub(crate) mod area;
pub(crate) mod handling;
pub(crate) mod info;
pub(crate) mod resource;
pub(crate) mod text;
pub(crate) mod times;

use crate::findings::path::Path;
use crate::meaning::findings::Findings;
use crate::model::v1dot2::Alert;
use cap_generated::Element;

pub(crate) fn check(alert: &Alert, findings: &mut Findings<'_>) {
    handling::check_handling(alert, findings);
    handling::check_references(alert, findings);
    info::check_translations(alert, findings);
    let mut rings = area::Rings::default();
    for (path, info) in Path::ALERT.each(Element::Info, &alert.info) {
        info::check_info(alert, info, path, findings);
        for (path, resource) in path.each(Element::Resource, &info.resources) {
            resource::check_resource(resource, path, findings);
        }
        path.each(Element::Area, &info.areas)
            .for_each(|(path, area)| area::check_area(area, path, &mut rings, findings));
    }
}
