//! When a record's minute starts, given three clocks: the source's, the generator's and this server's.

use chrono::{DateTime, FixedOffset, TimeDelta, Utc};

use super::fields::to_the_second;
use super::record::Posting;
use crate::server::error::{ApiError, ApiResult};

/// How long a warning is in force.
pub const LIFETIME: TimeDelta = TimeDelta::seconds(60);
/// A line that was older than this when it arrived is history.
pub const HISTORY_SECONDS: i64 = 300;
/// Less is the source's own delay, and its times having no fractions.
const NOTABLE_SKEW_SECONDS: i64 = 3;

/// The `sent` of a posting's alert. `updated` is the latest `sent` among the alerts that it references.
pub fn start(
    posting: &Posting,
    updated: Option<i64>,
    now: DateTime<Utc>,
    offset: FixedOffset,
) -> ApiResult<DateTime<FixedOffset>> {
    let time = posting.record.time.and_local_timezone(offset).single();
    let time = time.ok_or_else(|| ApiError::bad_field("time", "is out of range"))?;
    let Some(received) = posting.received else { return Ok(time) };

    let arrival = arrival(time.to_utc(), received, posting.posted.unwrap_or(now), now);
    let (id, skew_seconds) = (posting.record.id.as_str(), time.timestamp() - arrival);
    // An update of a fresh warning is never history: it would end that warning and give none.
    let dated = time.timestamp().max(updated.unwrap_or(i64::MIN));
    if arrival - dated > HISTORY_SECONDS {
        tracing::warn!(id, skew_seconds, "an old line warns nobody; if it is new, the source's clock is wrong");
        return Ok(time);
    }
    if skew_seconds.abs() >= NOTABLE_SKEW_SECONDS {
        tracing::warn!(id, skew_seconds, "the source's clock is skewed; counting from the line's arrival");
    }
    let start = DateTime::from_timestamp(arrival, 0).filter(|start| to_the_second(start.naive_utc()).is_some());
    Ok(start.ok_or_else(|| ApiError::bad_field("received", "is out of range"))?.with_timezone(&offset))
}

/// The second, by this server's clock, in which the generator received the line. It is never after `now`.
fn arrival(time: DateTime<Utc>, received: DateTime<Utc>, posted: DateTime<Utc>, now: DateTime<Utc>) -> i64 {
    let [time, received, posted, now] = [time, received, posted, now].map(|time| time.timestamp_millis());
    // The wait in the outbox is right however the generator's clock is set.
    let latest = now - (posted - received).max(0);
    // If `received` is earlier, either that clock is slow or the request was held up on
    // its way. The source's time tells which.
    time.clamp(received.min(latest), latest).div_euclid(1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_clock_or_one_delay_does_not_move_the_arrival() {
        // The line truly arrives at 1000.
        for (case, times) in [
            ("all is well", [1000, 1000, 1000, 1000]),
            ("the source is ahead", [9000, 1000, 1000, 1000]),
            ("the source is behind", [939, 1000, 1000, 1000]),
            ("the generator is ahead", [1000, 1600, 1600, 1000]),
            ("the generator is behind", [1000, 400, 400, 1000]),
            ("it waited in the outbox", [1000, 1000, 1090, 1090]),
            ("it waited, and the source is ahead", [1090, 1000, 1090, 1090]),
            ("it waited, and the generator is ahead", [1000, 1600, 1690, 1090]),
            ("the request was held up", [1000, 1000, 1000, 1090]),
            ("the generator's clock was put back meanwhile", [1000, 1000, 500, 1090]),
        ] {
            let [time, received, posted, now] = times.map(|second| DateTime::from_timestamp(second, 0).unwrap());
            assert_eq!(arrival(time, received, posted, now), 1000, "{case}");
        }
    }
}
