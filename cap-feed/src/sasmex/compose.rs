//! From a record to its CAP document.

use anyhow::{Context, Result};
use axum::http::StatusCode;
use cap_validate::geo::Circle;
use cap_validate::id::Id;
use cap_validate::language::Language;
use cap_validate::references::{Reference, References};
use cap_validate::signature::Signer;
use cap_validate::v1dot2::{
    Alert, Area, Category, Certainty, Info, MessageType, ResponseType, Scope, Severity, Status, Urgency,
};
use cap_validate::{Policy, Reader, Url, Version};
use chrono::{DateTime, FixedOffset, Utc};

use super::fields::Code;
use super::labels;
use super::record::Posting;
use super::settings::Settings;
use super::tables::{Region, State, Tables};
use super::timing::LIFETIME;
use super::wording::{Facts, Wording};
use crate::server::config::Config;
use crate::server::error::{ApiError, ApiResult};
use crate::store::{Entry, NewAlert, Origin};

const EVENT_RADIUS_KM: f64 = 70.0;

pub struct Composer {
    sender: Id,
    sender_name: String,
    contact: Option<String>,
    web: Option<Url>,
    identifier_prefix: String,
    status: Status,
    version: Version,
    offset: FixedOffset,
    alert_wording: Wording,
    event_wording: Wording,
    signer: Option<Signer>,
}

impl Composer {
    pub fn new(config: &Config, settings: &Settings) -> Result<Self> {
        let issuer = &config.issuer;
        Id::new(format!("{}1", issuer.identifier_prefix)).context("issuer.identifier_prefix")?;
        Ok(Self {
            sender: issuer.sender()?,
            sender_name: issuer.name.clone(),
            contact: issuer.contact.clone(),
            web: config.feed.public_url.as_deref().map(str::parse).transpose().context("feed.public_url")?,
            identifier_prefix: issuer.identifier_prefix.clone(),
            status: issuer.status,
            version: issuer.cap_version,
            offset: issuer.utc_offset,
            alert_wording: Wording::new(&settings.alert, false),
            event_wording: Wording::new(&settings.event, true),
            signer: crate::server::signatures::signer(issuer)?,
        })
    }

    /// Makes an alert and an event for every state at once, and throws them away.
    pub fn rehearse(&self, tables: &Tables) -> Result<()> {
        let region = tables.regions.values().next().context("there are no regions")?;
        let states: Vec<_> = tables.states.values().collect();
        let sent = Utc::now().with_timezone(&self.offset);
        for is_event in [false, true] {
            self.write(self.alert("1", sent, self.info(is_event, sent, Some(region), &states)?, &[])?)?;
        }
        Ok(())
    }

    pub fn sender(&self) -> &str {
        &self.sender
    }

    /// The alert is in force for a minute from `sent`. `earlier` are the alerts that the record references.
    pub fn compose(
        &self,
        tables: &Tables,
        Posting { record, received, .. }: &Posting,
        sent: DateTime<FixedOffset>,
        earlier: &[Entry],
    ) -> ApiResult<NewAlert> {
        // An update replaces the earlier warnings, so it must carry their states on.
        let inherited = earlier.iter().filter(|_| !record.is_event).flat_map(|entry| {
            // A generator names each line of another quake, so what that quake carried in turn can lapse.
            let is_other_quake = received.is_some() && labels::region_of(&entry.labels) != Some(record.region);
            let is_own = move |code: &Code| entry.labels.split(' ').any(|label| label == labels::state(*code));
            labels::warned_states(&entry.labels).filter(move |code| !is_other_quake || is_own(code))
        });
        let mut codes: Vec<Code> = Vec::new();
        for code in record.states.iter().copied().chain(inherited) {
            if !codes.contains(&code) {
                codes.push(code);
            }
        }
        let states: Vec<_> = codes.iter().filter_map(|code| tables.states.get(code)).collect();

        let info = self.info(record.is_event, sent, tables.regions.get(&record.region), &states);
        let written = info.and_then(|info| self.write(self.alert(&record.id, sent, info, earlier)?));
        // Not a 500, which the generator would retry for ever while later alerts wait.
        let (document, alert) = written.map_err(|error| {
            ApiError::new(StatusCode::UNPROCESSABLE_ENTITY, format!("the record makes no valid alert: {error:#}"))
        })?;
        let origin = Origin {
            record_id: record.id.clone(),
            record: serde_json::to_string(record).context("cannot write a record")?,
            labels: labels::of(record, if record.is_event { &[] } else { &codes }),
        };
        Ok(NewAlert::new(document, &alert, Some(origin)))
    }

    fn alert(&self, id: &str, sent: DateTime<FixedOffset>, info: Info, earlier: &[Entry]) -> Result<Alert> {
        // From what was stored, since the issuer's settings may have changed since.
        let references = earlier.iter().map(|Entry { summary, .. }| {
            Ok(Reference {
                sender: summary.sender.parse()?,
                identifier: summary.identifier.parse()?,
                sent: summary.sent.into(),
            })
        });
        let references: References = references.collect::<Result<_>>()?;
        let identifier = Id::new(format!("{}{id}", self.identifier_prefix))?;
        let mut alert = Alert::builder(identifier, self.sender.clone(), sent, self.status, Scope::Public).info(info);
        if !references.is_empty() {
            alert = alert.message_type(MessageType::Update).references(references);
        }
        Ok(alert.build()?)
    }

    fn info(
        &self,
        is_event: bool,
        sent: DateTime<FixedOffset>,
        region: Option<&Region>,
        states: &[&State],
    ) -> Result<Info> {
        let facts = Facts {
            region: region.map(|region| region.name.clone()),
            states: states.iter().map(|state| state.name.clone()).collect(),
            distances_km: region
                .map(|region| states.iter().map(|state| region.point.distance_km(state.point)).collect()),
        };
        let (wording, severity, response) = if is_event {
            (&self.event_wording, Severity::Unknown, ResponseType::Monitor)
        } else {
            (&self.alert_wording, Severity::Severe, ResponseType::Execute)
        };
        let areas = match region {
            Some(region) if is_event => {
                vec![Area::builder(&region.name).circle(Circle::new(region.point, EVENT_RADIUS_KM)?).build()]
            }
            _ => states.iter().map(|state| Area::builder(&state.name).polygon(state.polygon.clone()).build()).collect(),
        };
        let [event, headline, description, instruction] = wording.fill(&facts)?;
        let info = Info::builder(Category::Geo, event, Urgency::Immediate, severity, Certainty::Observed)
            .language("es-MX".parse::<Language>()?)
            .response_type(response)
            .event_code("SAME", "EQW")
            .effective(sent)
            .expires(sent + LIFETIME)
            .sender_name(&self.sender_name)
            .headline(headline)
            .description(description)
            .instruction(instruction)
            .parameter("SAME", "CIV")
            .parameter("messageIdentifier", "4370");
        Ok(Info { web: self.web.clone(), contact: self.contact.clone(), areas, ..info.build() })
    }

    /// The one place where a generated alert becomes bytes. They are read back, so that
    /// nothing is published that a receiver's validator would refuse.
    fn write(&self, alert: Alert) -> Result<(Vec<u8>, Alert)> {
        let mut document = cap_validate::Alert::from(alert).into_version(self.version)?.alert.to_xml();
        if let Some(signer) = &self.signer {
            document = signer.sign(&document)?.into_bytes();
        }
        let alert = Reader::new().policy(Policy::Strict).read(&document)?;
        Ok((document, alert.into_latest()))
    }
}
