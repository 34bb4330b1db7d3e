//! A quake line of the source's protocol.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail};
use chrono::NaiveDateTime;

use crate::sasmex::fields::{Code, parse_local_time};

/// Lines that start otherwise are other traffic.
pub const PREFIX: &str = "84,3,";

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub is_event: bool,
    pub states: Vec<Code>,
    pub region: Code,
    pub time: NaiveDateTime,
}

impl FromStr for Line {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fields: Vec<_> = text.split(',').map(str::trim).collect();
        let ["84", "3", kind, state_list, region, date, time, _send_stamp] = fields[..] else {
            bail!("expected 8 fields starting with {PREFIX} but found {}", fields.len());
        };
        let is_event = match kind {
            "0" => true,
            "1" => false,
            _ => bail!("the kind {kind:?} is neither 1 (alert) nor 0 (event)"),
        };
        let mut states = Vec::new();
        for state in state_list.split('/') {
            let state = state.parse().with_context(|| format!("bad state {state:?}"))?;
            if !states.contains(&state) {
                states.push(state);
            }
        }
        Ok(Self {
            is_event,
            states,
            region: region.parse().with_context(|| format!("bad region {region:?}"))?,
            time: parse_local_time(&format!("{}T{time}", date.replace('/', "-")))
                .with_context(|| format!("bad date {date:?} or time {time:?}"))?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUAKE: &str = "84,3,1,41/42/41,41203,2023/03/22,14:04:33,46237.1234567890";

    #[test]
    fn reads_every_field() {
        let time = "2023-03-22T14:04:33".parse().unwrap();
        let expected = Line { is_event: false, states: vec![41, 42], region: 41203, time };
        assert_eq!(QUAKE.parse::<Line>().unwrap(), expected);
        assert!(QUAKE.replace("3,1,", "3,0,").parse::<Line>().unwrap().is_event);
    }

    #[test]
    fn names_what_is_wrong() {
        for (good, bad, cause) in [
            (",46237.1234567890", "", "8 fields"),
            ("3,1,", "3,2,", "kind"),
            ("41/42/41", "", "state"),
            ("41/42/41", "41//42", "state"),
            ("41203", "-1", "region"),
            ("03/22", "02/30", "date"),
            ("2023", "23", "date"),
            ("14:04", "24:04", "time"),
        ] {
            let error = QUAKE.replace(good, bad).parse::<Line>().unwrap_err().to_string();
            assert!(error.contains(cause), "{bad}: {error}");
        }
    }
}
