//! From what a follower found to the log. Many sources' alerts share each commit.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use cap_sources::follow::Found;
use cap_validate::Finding;
use tokio::sync::{mpsc, oneshot};

use crate::server::App;
use crate::server::config::Source;
use crate::server::lane::Lane;
use crate::store::{Followed, Provenance, stored_reader};

/// A large source waits its turn again after this many, so that it holds up no other.
pub const ALERTS_IN_A_JOB: usize = 20;

struct Job {
    copy: Arc<Followed>,
    done: oneshot::Sender<Result<bool>>,
}

pub struct Intake {
    jobs: mpsc::UnboundedSender<Job>,
    lane: Lane,
}

impl Intake {
    /// With the work of writing, which ends when the intake is dropped.
    pub fn new(app: Arc<App>) -> (Self, impl Future<Output = ()>) {
        let (jobs, queue) = mpsc::unbounded_channel();
        (Self { jobs, lane: Lane::default() }, write(app, queue))
    }

    /// Each alert as it is to be stored, or why it was refused.
    pub async fn prepare(&self, source: &Source, found: Vec<Found>) -> Result<Vec<Result<Followed, String>>> {
        let source = source.clone();
        self.lane.run(move || found.into_iter().map(|found| prepare(&source, found)).collect()).await
    }

    /// Returns once they are on disk, and says of each whether it was refused for contradicting a stored alert.
    pub async fn store(&self, copies: &[Arc<Followed>]) -> Result<Vec<bool>> {
        let mut answers = Vec::new();
        for copy in copies {
            let (done, answer) = oneshot::channel();
            self.jobs.send(Job { copy: copy.clone(), done }).ok().context("the writer has stopped")?;
            answers.push(answer);
        }
        let mut conflicts = Vec::new();
        for answer in answers {
            conflicts.push(answer.await??);
        }
        Ok(conflicts)
    }
}

/// What goes out is the original if that is conforming XML, so that its signature holds, and else is written anew.
fn prepare(source: &Source, Found { report, original, address, .. }: Found) -> Result<Followed, String> {
    let findings = serde_json::to_string(report.findings()).map_err(|error| error.to_string())?;
    let (xml, conforms) = (report.source().map(<[u8]>::to_vec), report.conforms());
    // Anyone may read why, and a finding's message quotes a document that may be private.
    let refusal = |finding: &Finding| format!("{address}: {} at {:.200}", finding.rule, finding.path);
    let has_two_scopes =
        |finding: &&Finding| finding.rule == "schema-repeated" && finding.path.starts_with("/alert/scope");
    if let Some(finding) = report.findings().iter().find(has_two_scopes) {
        return Err(refusal(finding));
    }
    let alert = report.into_alert().map_err(|error| error.findings().first().map(refusal).unwrap_or_default())?;
    if let Some(trust) = &source.trust {
        trust
            .vouch_for(&alert, xml.as_deref())
            .map_err(|cause| cap_validate::printable(format!("{address}: a trusted signature is required: {cause}")))?;
    }
    let (document, original) = match xml {
        Some(xml) if conforms && stored_reader().read(&xml).is_ok_and(|again| again == alert) => (xml, None),
        xml => (alert.to_xml(), xml.or(original)),
    };
    Ok(Followed::new(&source.name, document, alert, source.trust.is_some(), Provenance { address, findings, original }))
}

async fn write(app: Arc<App>, mut queue: mpsc::UnboundedReceiver<Job>) {
    while let Some(first) = queue.recv().await {
        let (mut weight, mut group) = (first.copy.weight(), vec![first]);
        while weight < 1.0
            && let Ok(job) = queue.try_recv()
        {
            weight += job.copy.weight();
            group.push(job);
        }
        group.retain(|job| !job.done.is_closed());
        if group.is_empty() {
            continue;
        }
        let copies: Vec<_> = group.iter().map(|job| &*job.copy).collect();
        let outcome = app.store.take_in(&copies).await;
        // If the database itself is sound, one alert is at fault, and must not take the others with it.
        let is_own_fault = outcome.is_err() && group.len() > 1 && app.store.try_writing().await.is_ok();
        for (place, Job { copy, done }) in group.into_iter().enumerate() {
            let _ = done.send(match &outcome {
                Ok(conflicts) => Ok(conflicts[place]),
                Err(_) if is_own_fault => app.store.take_in(&[&copy]).await.map(|conflicts| conflicts[0]),
                Err(error) => Err(anyhow!("{error:#}")),
            });
        }
        // A post shows only once the view has all before it, so the view must never be far behind.
        if app.live.catch_up().await.is_ok() {
            let _ = app.view.level().await;
        }
    }
}
