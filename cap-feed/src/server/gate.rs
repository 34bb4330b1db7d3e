//! The one place where a document is accepted or refused.

use anyhow::{Context, Result, ensure};
use axum::http::StatusCode;
use cap_validate::{Level, Reader, Report, profile};

use super::config::{Accept, Policy};
use super::error::{ApiError, ApiResult};
use super::signatures::Signers;
use crate::store::Message;

pub struct Gate {
    policy: Policy,
    reader: Reader,
    /// The same without the profile, if there is one.
    plain: Option<Reader>,
    signers: Signers,
}

impl Gate {
    pub fn new(accept: &Accept) -> Result<Self> {
        let mut plain = Reader::new();
        for rule in &accept.allow {
            ensure!(cap_validate::Rule::find(rule).is_some(), "accept.allow: there is no rule {rule:?}");
            plain = plain.allow(rule);
        }
        let (mut reader, signers) = (plain.clone(), Signers::new(accept)?);
        if let Some(name) = &accept.profile {
            let profile = profile::Builtin::from_name(name);
            reader = reader.profile(profile.with_context(|| format!("accept.profile: there is no profile {name:?}"))?);
        }
        Ok(Self { policy: accept.policy, reader, plain: accept.profile.is_some().then_some(plain), signers })
    }

    /// All that decides a post, apart from its key and what is stored already.
    pub fn admit(&self, document: &[u8]) -> ApiResult<Message> {
        let powers = self.signers.powers(document).map_err(|error| {
            ApiError::new(StatusCode::UNPROCESSABLE_ENTITY, format!("a trusted signature is required: {error}"))
        })?;
        let message = Message::new(self.read(document)?);
        if let Some(sender) = senders(&message).find(|sender| !powers.may_send_as(sender)) {
            return Err(ApiError::not_this_sender("signer", sender));
        }
        Ok(message)
    }

    fn read(&self, document: &[u8]) -> ApiResult<cap_validate::Alert> {
        let report = self.reader.check(document);
        let mut findings = report.findings().to_vec();
        let advice = match report.alert() {
            Ok(alert) if report.conforms() => return Ok(alert.clone()),
            Ok(_) if self.breaks_profile(document, &report) => "",
            Ok(alert) if self.policy == Policy::Lenient => return Ok(alert.clone()),
            Ok(_) => r#". Its meaning is clear, so a server with accept.policy = "lenient" would take it"#,
            Err(refusal) => {
                let count = findings.len();
                let is_listed = |rule| report.findings().iter().any(|finding| finding.rule == rule);
                findings.extend(refusal.findings().iter().filter(|finding| !is_listed(finding.rule)).cloned());
                if findings.len() > count {
                    ". accept.allow cannot pass a fault that would take a guess to read"
                } else {
                    ""
                }
            }
        };
        Err(ApiError::nonconforming(format!("the document does not conform; see the findings{advice}"), findings))
    }

    fn breaks_profile(&self, document: &[u8], report: &Report) -> bool {
        self.plain.as_ref().is_some_and(|plain| {
            let plain = plain.check(document);
            let is_new = |rule| plain.findings().iter().all(|finding| finding.rule != rule);
            let mut errors = report.findings().iter().filter(|finding| finding.level == Level::Error);
            report.count(Level::Error) > plain.count(Level::Error) || errors.any(|finding| is_new(finding.rule))
        })
    }
}

/// Its own, and those of the alerts that it would end.
pub fn senders(message: &Message) -> impl Iterator<Item = &str> {
    [&message.alert.sender].into_iter().chain(message.targets.iter().map(|target| &target.sender)).map(|id| &**id)
}
