//! Runs the profiles and the general checks over an alert of any version.

use crate::findings::log::Log;
use crate::findings::path::Path;
use crate::meaning::checks;
use crate::meaning::damage::Damage;
use crate::meaning::findings::Findings;
use crate::meaning::profile::{Profile, rank};
use crate::model::any_version::Alert;
use cap_generated::Element;
use std::borrow::Cow;
use std::sync::Arc;

/// A reader's profiles, in the order of checking.
#[derive(Clone, Default)]
pub(crate) struct Profiles(Vec<(u8, Arc<dyn Profile>)>);

impl Profiles {
    pub(crate) fn add(&mut self, profile: impl Profile + 'static) {
        self.0.push((rank(&profile), Arc::new(profile)));
        self.0.sort_by_key(|(rank, _)| *rank);
    }
}

pub(crate) fn judge(alert: &Alert, mut damage: Damage, profiles: &Profiles, log: &mut Log<'_>) {
    let latest = match alert {
        Alert::V1dot2(alert) => Cow::Borrowed(alert),
        Alert::V1dot1(alert) => Cow::Owned(alert.clone().into()),
        Alert::V1dot0(alert) => {
            // The upgrade would guess the one and drop the others.
            let mut alert = alert.clone();
            if alert.scope.is_none() {
                damage.mark_lost(Path::ALERT.child(Element::Scope));
            }
            alert
                .references
                .iter_mut()
                .flat_map(|list| list.iter_mut())
                .for_each(|reference| reference.sent = reference.sent.or(Some(alert.sent)));
            Cow::Owned(alert.into())
        }
    };
    let findings = &mut Findings::new(log, damage, alert.version(), !profiles.0.is_empty());
    profiles.0.iter().for_each(|(_, profile)| profile.check(&latest, findings));
    checks::check(&latest, findings);
}
