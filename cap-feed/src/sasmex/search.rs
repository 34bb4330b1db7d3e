//! The seismic filters of a list, as the API and the history page take them.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::labels;
use super::tables::{Tables, slug};
use crate::server::error::{ApiError, ApiResult};
use crate::server::labeller::{Choice, Facet};

/// An empty field is no filter, which is how a form sends it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Search {
    #[serde(rename = "type")]
    pub kind: String,
    pub state: String,
    pub region: String,
}

impl Search {
    pub fn label_groups(&self, tables: &Tables) -> ApiResult<Vec<Vec<String>>> {
        let mut label_groups = Vec::new();
        match self.kind.as_str() {
            "" | "all" => {}
            kind @ ("alert" | "event") => label_groups.push(vec![labels::kind(kind == "event")]),
            other => return Err(ApiError::bad_field("type", format!("{other:?} is not alert, event or all"))),
        }
        if !self.state.is_empty() {
            let code = self.state.parse().ok().filter(|code| tables.states.contains_key(code));
            let code = code.ok_or_else(|| ApiError::not_found(format!("there is no state {:?}", self.state)))?;
            label_groups.push(vec![labels::state(code)]);
        }
        if !self.region.is_empty() {
            let codes = tables.regions_called(&self.region);
            if codes.is_empty() {
                return Err(ApiError::not_found(format!("there is no region {:?}", self.region)));
            }
            label_groups.push(codes.into_iter().map(labels::region).collect());
        }
        Ok(label_groups)
    }

    pub fn lists(&self, tables: &Tables, language: &str) -> Vec<Facet> {
        let [kind, state, region, alerts, events] = match language {
            "es" => ["Tipo", "Estado", "Región", "Alertas sísmicas", "Sismos sin alerta"],
            _ => ["Type", "State", "Region", "Seismic alerts", "Quakes with no alert"],
        };
        let kinds = [("alert".to_owned(), alerts), ("event".to_owned(), events)];
        let states = tables.states.iter().map(|(code, state)| (code.to_string(), state.name.as_str()));
        let regions: BTreeMap<_, _> =
            tables.regions.values().map(|region| (region.slug.clone(), region.name.as_str())).collect();
        let facet =
            |title, parameter, given: &str, choices| Facet { title, parameter, given: given.to_owned(), choices };
        vec![
            facet(kind, "type", &self.kind, choices(kinds, &self.kind)),
            facet(state, "state", &self.state, choices(states, &self.state)),
            facet(region, "region", &self.region, choices(regions, &slug(&self.region))),
        ]
    }
}

fn choices<'a>(all: impl IntoIterator<Item = (String, &'a str)>, chosen: &str) -> Vec<Choice> {
    all.into_iter().map(|(value, name)| Choice { is_chosen: value == chosen, value, name: name.to_owned() }).collect()
}
