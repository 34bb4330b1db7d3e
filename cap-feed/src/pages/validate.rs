//! `/validate`: checks a document that a visitor sends, and keeps nothing.

use std::sync::Arc;

use askama::Template;
use axum::body::{Body, Bytes};
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::prelude::{BASE64_STANDARD, Engine};
use cap_validate::{Alert, Document, Finding, Limits, Position, Reader, Report, profile};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::card::Card;
use super::{Visit, render};
use crate::server::documents::CAP_MEDIA_TYPE;
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::read_body;
use crate::server::features::{self, Drawn, Wanted};
use crate::server::lane::Lane;

const MOST_FINDINGS: usize = 200;
const MOST_PREVIEWS: usize = 10;
/// A larger document is not put back in the text box, which would make the page crawl.
const MOST_EDITABLE_BYTES: usize = 512 * 1024;
const UNPACKING_FACTOR: usize = 4;
/// Room in a form for its other fields.
const FORM_BYTES: usize = 16 * 1024;

/// Anyone may use this page, so it gets little memory and one core: alerts come first.
pub struct Places {
    uploads: Arc<Semaphore>,
    lane: Lane,
}

impl Default for Places {
    fn default() -> Self {
        Self { uploads: Arc::new(Semaphore::new(4)), lane: Lane::default() }
    }
}

#[derive(Default)]
struct Form {
    document: Vec<u8>,
    /// Pasted text is UTF-8, whatever encoding it declares.
    is_pasted: bool,
    profile: String,
    /// The number of an alert in the document, a colon and a format.
    download: String,
}

#[derive(Template)]
#[template(path = "validate.html")]
struct Page<'a> {
    visit: &'a Visit,
    text: &'a str,
    chosen_profile: &'a str,
    is_blank: bool,
    outcome: Option<Outcome<'a>>,
}

struct Outcome<'a> {
    conforms: bool,
    /// Why this server would not take it as a post.
    refusal: Option<String>,
    findings: Vec<&'a Finding>,
    omitted_findings: usize,
    cards: Vec<Card<'a>>,
    omitted_cards: usize,
    /// Comes back with a download, since the server has kept nothing.
    encoded: String,
    is_pasted: bool,
}

pub async fn get(visit: Visit) -> Response {
    visit.respond(
        render(&Page { visit: &visit, text: "", chosen_profile: "", is_blank: false, outcome: None })
            .map_err(Into::into),
    )
}

pub async fn post(visit: Visit, request: Request) -> Response {
    let answer = async {
        let places = &visit.pages.validator;
        let upload = places.uploads.clone().try_acquire_owned();
        let upload = upload.map_err(|_| ApiError::unavailable("the validator is busy; try again"))?;
        let form = Form::read(&visit, request).await?;
        let visit = visit.clone();
        let work = places.lane.run(move || match form.download.is_empty() {
            true => Ok(visit.respond(report(&visit, &form).and_then(|page| visit.app.ration.body(page.into())))),
            false => download(&visit, &form, upload),
        });
        work.await?
    };
    let mut response = answer.await.unwrap_or_else(|error| visit.respond(Err::<Bytes, _>(error)));
    response.headers_mut().insert(header::CACHE_CONTROL, header::HeaderValue::from_static("no-store"));
    response
}

impl Form {
    async fn read(visit: &Visit, request: Request) -> ApiResult<Self> {
        let limit = visit.app.config.limits.body_bytes();
        let (parts, body) = request.into_parts();
        // Twice, for base64, or for a file beside the text of the last one.
        let body = read_body(&visit.app, body, 2 * limit + FORM_BYTES).await.map_err(|error| match error.status {
            StatusCode::PAYLOAD_TOO_LARGE => ApiError::too_large(limit),
            _ => error,
        })?;
        let mut request = Request::from_parts(parts, Body::from(body));
        DefaultBodyLimit::disable().apply(&mut request);
        let mut fields = Multipart::from_request(request, &()).await.map_err(bad_form)?;

        let (mut form, mut pasted) = (Self::default(), Vec::new());
        while let Some(field) = fields.next_field().await.map_err(bad_form)? {
            let name = field.name().unwrap_or_default().to_owned();
            let bytes = field.bytes().await.map_err(bad_form)?;
            match name.as_str() {
                "text" => pasted = bytes.into(),
                "file" => form.document = bytes.into(),
                "encoded_text" => pasted = BASE64_STANDARD.decode(bytes).map_err(bad_form)?,
                "encoded_file" => form.document = BASE64_STANDARD.decode(bytes).map_err(bad_form)?,
                "profile" => form.profile = String::from_utf8_lossy(&bytes).into_owned(),
                "download" => form.download = String::from_utf8_lossy(&bytes).into_owned(),
                _ => {}
            }
        }
        if form.document.is_empty() {
            (form.document, form.is_pasted) = (pasted, true);
        }
        if form.document.len() > limit { Err(ApiError::too_large(limit)) } else { Ok(form) }
    }

    fn check(&self, visit: &Visit) -> ApiResult<Vec<Document>> {
        // An archive may unpack to little more than could have been sent as it is.
        let mut limits = Limits::default();
        limits.feed_bytes = visit.app.config.limits.body_bytes().saturating_mul(UNPACKING_FACTOR);
        let mut reader = Reader::new().limits(limits);
        if !self.profile.is_empty() {
            let unknown = || ApiError::bad_field("profile", format!("there is no profile {:?}", self.profile));
            reader = reader.profile(profile::Builtin::from_name(&self.profile).ok_or_else(unknown)?);
        }
        // Pasted text is UTF-8, whatever its declaration says.
        let is_pasted_xml = self.is_pasted && self.document.iter().find(|byte| b"<{[".contains(byte)) == Some(&b'<');
        Ok(match str::from_utf8(&self.document) {
            Ok(text) if is_pasted_xml => vec![reader.check_document(text)],
            _ => cap_sources::read(&reader, &self.document).into_iter().map(|part| part.document).collect(),
        })
    }
}

/// The alerts that the Lenient policy reads.
fn readable(documents: &[Document]) -> impl Iterator<Item = &Alert> {
    documents.iter().flat_map(Document::alerts).flat_map(Report::alert)
}

fn report(visit: &Visit, form: &Form) -> ApiResult<String> {
    let text = str::from_utf8(&form.document).ok().filter(|text| text.len() <= MOST_EDITABLE_BYTES);
    let is_blank = form.document.trim_ascii().is_empty();
    let page = Page { visit, text: text.unwrap_or_default(), chosen_profile: &form.profile, is_blank, outcome: None };
    if is_blank {
        return Ok(render(&page)?);
    }
    let documents = form.check(visit)?;
    let reports = documents.iter().flat_map(Document::alerts);
    let mut findings: Vec<_> =
        documents.iter().flat_map(Document::findings).chain(reports.clone().flat_map(Report::findings)).collect();
    let total = findings.len()
        + documents.iter().map(Document::omitted).sum::<usize>()
        + reports.map(Report::omitted).sum::<usize>();
    // Errors first, so that they are the last to be left out.
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.level));
    findings.truncate(MOST_FINDINGS);
    let alerts: Vec<_> = readable(&documents).take(MOST_PREVIEWS).map(|alert| alert.clone().into_latest()).collect();
    let outcome = Outcome {
        conforms: documents.iter().all(Document::conforms),
        refusal: visit.app.gate.admit(&form.document).err().map(|refusal| refusal.message),
        omitted_findings: total - findings.len(),
        findings,
        cards: alerts.iter().map(|alert| Card::preview(visit, alert)).collect(),
        omitted_cards: readable(&documents).count() - alerts.len(),
        encoded: BASE64_STANDARD.encode(&form.document),
        is_pasted: form.is_pasted,
    };
    Ok(render(&Page { outcome: Some(outcome), ..page })?)
}

fn download(visit: &Visit, form: &Form, place: OwnedSemaphorePermit) -> ApiResult {
    let documents = form.check(visit)?;
    let unknown = || ApiError::bad_field("download", format!("there is no download {:?}", form.download));
    let (number, format) = form.download.split_once(':').ok_or_else(unknown)?;
    let alert = number.parse().ok().and_then(|number| readable(&documents).nth(number)).ok_or_else(unknown)?;
    let latest = || alert.clone().into_latest();
    let whole = |bytes| visit.app.ration.body(bytes).map(Body::from);
    let (extension, media_type, body) = match format {
        "xml" => ("xml", CAP_MEDIA_TYPE, whole(latest().to_xml())?),
        "json" => ("json", "application/json", whole(alert.to_json().into_bytes())?),
        "protobuf" => ("pb", "application/x-protobuf", whole(alert.to_protobuf())?),
        // It may be thousands of times the document's size, so it is made as it is sent.
        "geojson" => {
            let drawn = Arc::new(Drawn::new(latest()));
            let blocks = (0..drawn.alert().info.len()).map(move |block| {
                let _held_until_sent = &place;
                Wanted { drawn: drawn.clone(), block, more: String::new() }
            });
            ("geojson", features::MEDIA_TYPE, features::of_many(blocks, &visit.pages.validator.lane))
        }
        _ => return Err(unknown()),
    };
    let attachment = [(header::CONTENT_DISPOSITION, format!("attachment; filename=\"alert.{extension}\""))];
    Ok((attachment, [(header::CONTENT_TYPE, media_type)], body).into_response())
}

fn bad_form(error: impl std::fmt::Display) -> ApiError {
    ApiError::new(StatusCode::BAD_REQUEST, format!("cannot read the form: {error}"))
}

/// The line before, inside and after a finding's place.
fn excerpt(position: &Position) -> (&str, &str, &str) {
    let (line, mark) = (&position.excerpt, &position.highlight);
    let part = |range| line.get(range).unwrap_or_default();
    (part(0..mark.start).trim_start(), part(mark.clone()), part(mark.end..line.len()))
}
