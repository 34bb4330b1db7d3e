//! The Spanish texts of a seismic alert, which the configuration can replace.

use anyhow::{Context, Result, ensure};

use super::settings::Texts;

const ALERT: [&str; 4] = [
    "Sismo en {region}, con alerta para {states}",
    "Alerta sísmica en {states} por sismo en {region}",
    "Se detectó un sismo fuerte en {region}, {distances}.",
    "Protéjase ahora si está en {states}: el sismo de {region} puede llegar en segundos. \
     Aléjese de ventanas y de objetos que puedan caer, y no use elevadores.",
];

const EVENT: [&str; 4] = [
    "Sismo en {region}, sin alerta para {states}",
    "Sismo en {region}: no amerita alerta en {states}",
    "Se detectó un sismo en {region}, {distances}. Su intensidad estimada no amerita alerta.",
    "El sismo de {region} podría sentirse en {states}. Conserve la calma y siga la información oficial.",
];

const UNKNOWN_REGION: &str = "zona no identificada";

/// The event, headline, description and instruction, with their blanks.
pub struct Wording([String; 4]);

/// What goes in the blanks.
pub struct Facts {
    /// `None` if the tables lack it.
    pub region: Option<String>,
    pub states: Vec<String>,
    /// From the region to each state.
    pub distances_km: Option<Vec<f64>>,
}

impl Wording {
    pub fn new(texts: &Texts, is_event: bool) -> Self {
        let [event, headline, description, instruction] = if is_event { EVENT } else { ALERT };
        let texts = [
            (&texts.event, event),
            (&texts.headline, headline),
            (&texts.description, description),
            (&texts.instruction, instruction),
        ];
        Self(texts.map(|(configured, built_in)| configured.as_deref().unwrap_or(built_in).to_owned()))
    }

    pub fn fill(&self, facts: &Facts) -> Result<[String; 4]> {
        let [event, headline, description, instruction] = self.0.each_ref().map(|text| facts.fill(text));
        Ok([event?, headline?, description?, instruction?])
    }
}

impl Facts {
    /// One pass, so that a brace in a name stays a brace.
    fn fill(&self, text: &str) -> Result<String> {
        ensure!(
            !text.contains(|letter: char| letter.is_control() && letter != '\n'),
            "{text:?} holds a control character"
        );
        let mut parts = text.split('{');
        let mut filled = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let blank = part.split_once('}').and_then(|(name, rest)| Some(self.value(name)? + rest));
            filled +=
                &blank.with_context(|| format!("{text:?} may hold only {{region}}, {{states}} and {{distances}}"))?;
        }
        Ok(filled)
    }

    fn value(&self, name: &str) -> Option<String> {
        let states = || list(self.states.clone());
        match name {
            "region" => Some(self.region.as_deref().unwrap_or(UNKNOWN_REGION).to_owned()),
            "states" => Some(states()),
            "distances" => Some(match &self.distances_km {
                Some(all) => {
                    list(self.states.iter().zip(all).map(|(name, km)| format!("a {km:.0} km de {name}")).collect())
                }
                None => format!("a una distancia desconocida de {}", states()),
            }),
            _ => None,
        }
    }
}

fn list(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} y {last}", items.join(", ")) }
}
