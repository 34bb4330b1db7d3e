//! Alerts inside feeds.

use super::{outcome, pinned, signed_by};
use crate::support::{CLEAN, Edit};
use cap_validate::Reader;
use cap_validate::signature::{Assurance, ErrorKind};

const CAP: &str = "urn:oasis:names:tc:emergency:cap:1.2";

fn element(xml: &str) -> &str {
    xml.split_once('\n').unwrap().1
}

fn sources(feed: &str) -> Vec<String> {
    let document = Reader::new().keep_sources().check_document(feed);
    document.alerts().iter().map(|report| String::from_utf8(report.source().unwrap().to_vec()).unwrap()).collect()
}

#[test]
fn each_alert_of_a_feed_has_its_own_verdict() {
    let good = signed_by(&["ec"], &CLEAN.set("event", "Tempête"));
    let alerts = [good.clone(), good.swap("Severe", "Minor"), CLEAN.to_owned(), signed_by(&["stranger"], CLEAN), good];
    let each = |wrap: &dyn Fn(&str) -> String| alerts.iter().map(|alert| wrap(alert)).collect::<String>();
    let entries = each(&|alert| format!("<entry><content>{}</content></entry>", element(alert)));
    let items = each(&|alert| format!("<item><description><![CDATA[{alert}]]></description></item>"));
    let objects = each(&|alert| format!("<contentObject>{}</contentObject>", element(alert)));
    for feed in [
        format!("<feed xmlns='http://www.w3.org/2005/Atom' xmlns:cap='{CAP}' xml:lang='en'>{entries}</feed>"),
        format!("<rss><channel>{items}</channel></rss>"),
        format!("<EDXLDistribution>{objects}</EDXLDistribution>"),
        each(&str::to_owned),
    ] {
        let verdicts: Vec<_> = sources(&feed).iter().map(|xml| outcome(&pinned("ec"), xml)).collect();
        let [changed, unsigned, untrusted] = [ErrorKind::Invalid, ErrorKind::Unsigned, ErrorKind::Untrusted].map(Err);
        assert_eq!(verdicts, [Ok(Assurance::Trusted), changed, unsigned, untrusted, Ok(Assurance::Trusted)], "{feed}");
    }
}

/// Inclusive canonicalisation, which most issuers use, covers every declaration.
#[test]
fn an_alert_gets_only_the_declarations_that_it_lacks() {
    let in_feed = |alert: &str| sources(&format!("<alerts xmlns='{CAP}' xmlns:a='urn:a'>{alert}</alerts>")).remove(0);
    let own = element(CLEAN).trim_end();
    let prefixed = format!("<c:alert xmlns:c='{CAP}'><c:identifier>b</c:identifier></c:alert>");
    for whole in [&own.set("event", "See a:b"), &own.after("info", "<a:b xmlns:a='urn:a'><a:c/></a:b>"), &prefixed] {
        assert_eq!(&in_feed(whole), whole);
    }
    for lacking in ["<a:b/>", "<b\ra:c=''/>", "<b xmlns:a='urn:b'/><a:b/>", "<b xmlns:a='urn:b'></b><a:b/>"] {
        assert!(in_feed(&own.after("info", lacking)).starts_with("<alert xmlns:a=\"urn:a\""), "{lacking}");
    }
}

#[test]
fn a_signature_that_covers_more_than_the_alert_fails_in_a_feed() {
    let styled = signed_by(&["ec"], &CLEAN.swap("?>\n", "?><?xml-stylesheet href='a.xsl'?>\n"));
    assert_eq!(outcome(&pinned("ec"), &styled), Ok(Assurance::Trusted));
    let inside = sources(&format!("<alerts>{}</alerts>", element(&styled)));
    assert_eq!(outcome(&pinned("ec"), &inside[0]), Err(ErrorKind::Invalid));
}
