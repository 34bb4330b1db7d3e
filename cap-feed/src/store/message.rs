//! A document's meaning, as far as the log needs it.

use anyhow::{Context, Result};
use cap_validate::v1dot0::Reference;
use cap_validate::v1dot2::{Alert, MessageType};
use cap_validate::{Policy, Reader};
use ring::digest::{SHA256, digest};

/// An alert as CAP 1.2, with the references that upgrading from 1.0 would drop.
pub struct Message {
    pub alert: Alert,
    /// Empty unless it is an Update or a Cancel.
    pub targets: Vec<Reference>,
}

impl Message {
    pub fn new(alert: cap_validate::Alert) -> Self {
        let of_1_0 = match &alert {
            cap_validate::Alert::V1dot0(old) => Some(old.references.iter().flatten().cloned().collect()),
            _ => None,
        };
        let alert = alert.into_latest();
        let targets = match alert.message_type {
            MessageType::Update | MessageType::Cancel => {
                of_1_0.unwrap_or_else(|| alert.references.iter().flatten().cloned().map(Into::into).collect())
            }
            _ => Vec::new(),
        };
        Self { alert, targets }
    }

    pub fn read(key: &str, document: &[u8]) -> Result<Self> {
        let alert = stored_reader().read(document);
        Ok(Self::new(alert.with_context(|| format!("the stored document {key} cannot be read"))?))
    }

    pub fn name(&self) -> String {
        name_of(self.alert.status.name(), &self.alert.sender, &self.alert.identifier)
    }

    pub fn name_of(&self, target: &Reference) -> String {
        name_of(self.alert.status.name(), &target.sender, &target.identifier)
    }

    /// Each target's name, and a time past which it reaches no message.
    pub fn mentions(&self) -> Vec<(String, i64)> {
        let up_to = |target: &Reference| target.sent.unwrap_or(self.alert.sent).max(self.alert.sent);
        let mention = |target| (self.name_of(target), up_to(target).to_chrono().timestamp());
        let mut mentions: Vec<_> = self.targets.iter().map(mention).collect();
        mentions.sort_unstable();
        mentions.dedup();
        mentions
    }

    /// After this, no block of it is a warning or an all-clear.
    pub fn ends(&self) -> i64 {
        let is_warning = matches!(self.alert.message_type, MessageType::Alert | MessageType::Update);
        let blocks = self.alert.info.iter().filter(|info| is_warning || info.is_all_clear());
        blocks.map(|info| info.expires.map_or(i64::MAX, |time| time.to_chrono().timestamp())).max().unwrap_or(i64::MIN)
    }
}

/// Salvage, so that no rule added since a document was accepted can hide it.
pub fn stored_reader() -> Reader {
    Reader::new().policy(Policy::Salvage)
}

/// Names an alert by the three things that a CAP reference holds.
pub fn key_of(sender: &str, identifier: &str, sent: cap_validate::DateTime) -> String {
    short_digest(format!("{sender},{identifier},{}", sent.to_chrono().timestamp()).as_bytes())
}

/// What the messages share that one reference may find.
pub fn name_of(status: &str, sender: &str, identifier: &str) -> String {
    short_digest(format!("{status},{sender},{identifier}").as_bytes())
}

pub(super) fn short_digest(bytes: &[u8]) -> String {
    hex::encode(&digest(&SHA256, bytes).as_ref()[..16])
}
