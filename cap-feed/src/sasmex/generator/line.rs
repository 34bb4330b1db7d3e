//! A quake line of the source's protocol.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use chrono::NaiveDateTime;

use crate::sasmex::fields::{Code, parse_local_time};

/// Lines that start otherwise are other traffic.
pub const PREFIX: &str = "84,3,";
const FIELDS: usize = 8;
const REGION_DIGITS: usize = 5;
/// Stands for a region that cannot be read.
pub const NO_REGION: Code = 0;

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub is_event: bool,
    pub states: Vec<Code>,
    pub region: Code,
    pub time: NaiveDateTime,
}

impl Line {
    /// Reads a line, and says what was odd about it. Only the kind, one state and the time must be
    /// there: a warning is worth more than the rest.
    pub fn read(text: &str) -> Result<(Self, Vec<String>)> {
        let fields: Vec<_> = text.split(',').map(str::trim).collect();
        let ["84", "3", kind, state_list, ref rest @ ..] = fields[..] else {
            bail!("expected {FIELDS} fields starting with {PREFIX} but found {}", fields.len());
        };
        let is_event = match kind {
            "0" => true,
            "1" => false,
            _ => bail!("the kind {kind:?} is neither 1 (alert) nor 0 (event)"),
        };
        let mut oddities = Vec::new();
        if fields.len() != FIELDS {
            oddities.push(format!("{} fields instead of {FIELDS}", fields.len()));
        }
        let mut states = Vec::new();
        for state in state_list.split('/') {
            match state.trim().parse::<Code>() {
                Ok(code) if states.contains(&code) => {}
                Ok(code) => states.push(code),
                Err(_) => oddities.push(format!("bad state {state:?}")),
            }
        }
        ensure!(!states.is_empty(), "no state in {state_list:?}");

        // Found by their form, since a field before them may be missing or new.
        let mut pairs = rest.windows(2).map(|pair| format!("{}T{}", pair[0].replace('/', "-"), pair[1])).enumerate();
        let dated = pairs.find_map(|(place, text)| parse_local_time(&text).map(|time| (place, time)));
        let (place, time) = dated.context("no date and time like 2023/03/22,14:04:33")?;
        let region = region_among(&rest[..place]);
        if region.is_none() {
            oddities.push(format!("no region in {:?}", &rest[..place]));
        }
        Ok((Self { is_event, states, region: region.unwrap_or(NO_REGION), time }, oddities))
    }
}

/// The one field, or of several the only one with a region's number of digits.
fn region_among(fields: &[&str]) -> Option<Code> {
    let likely = fields.iter().filter(|field| fields.len() == 1 || field.len() == REGION_DIGITS);
    let mut codes = likely.filter_map(|field| field.parse::<Code>().ok());
    let first = codes.next()?;
    codes.next().is_none().then_some(first)
}

impl FromStr for Line {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text).map(|(line, _)| line)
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
    fn reads_round_what_is_odd_and_names_it() {
        let (whole, oddities) = Line::read(QUAKE).unwrap();
        assert!(oddities.is_empty());
        for (good, odd, region, cause) in [
            (",46237.1234567890", "", 41203, "7 fields"),
            ("7890", "7890,new", 41203, "9 fields"),
            ("41203", "7,41203", 41203, "9 fields"),
            ("41203", "41203,6.1", 41203, "9 fields"),
            ("41203", "41203,41204", NO_REGION, "region"),
            ("41203,", "", NO_REGION, "region"),
            ("41203", "-1", NO_REGION, "region"),
            ("41/42/41", "41//x/42", 41203, "state \"x\""),
        ] {
            let (line, oddities) = Line::read(&QUAKE.replace(good, odd)).unwrap();
            assert_eq!(line, Line { region, ..whole.clone() }, "{odd}");
            assert!(oddities.concat().contains(cause), "{odd}: {oddities:?}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        for (good, bad, cause) in [
            (QUAKE, "84,3,1", "8 fields"),
            ("3,1,", "3,2,", "kind"),
            ("41/42/41", "", "state"),
            (",14:04:33", "", "time"),
            ("03/22", "02/30", "date"),
            ("2023", "23", "date"),
            ("14:04", "24:04", "time"),
        ] {
            let error = QUAKE.replace(good, bad).parse::<Line>().unwrap_err().to_string();
            assert!(error.contains(cause), "{bad}: {error}");
        }
    }
}
