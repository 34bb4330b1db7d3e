//! Short digests, by which things are known again without being kept.

use cap_validate::Report;
use ring::digest::{Context, SHA256};

pub type Mark = u64;

pub fn of(parts: &[&[u8]]) -> Mark {
    let mut context = Context::new(&SHA256);
    for part in parts {
        context.update(&(part.len() as u64).to_le_bytes());
        context.update(part);
    }
    context.finish().as_ref().iter().take(8).fold(0, |mark, byte| mark << 8 | Mark::from(*byte))
}

/// Changes when the alert does. JSON alone does not tell, since its shapes may come apart.
pub fn of_report(report: &Report) -> Mark {
    match (report.source(), report.alert()) {
        (Some(xml), _) => of(&[xml]),
        (None, Ok(alert)) => of(&[&alert.to_protobuf()]),
        (None, Err(error)) => of(&[error.to_string().as_bytes(), report.json_source().unwrap_or_default()]),
    }
}
