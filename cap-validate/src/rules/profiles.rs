//! The rules of the built-in profiles.

use crate::{Level, Rule};

super::rules! {
    "IPAWS" from "Other implementations of the IPAWS 1.0 profile (google/cap-library, cB-Sigma/cap, SeasonalNet capgo), not the profile's text." {
        IPAWS_CODE "ipaws-code" Error
            "Some `code` is `IPAWSv1.0`."
            "Add that `code`.";
        IPAWS_REFERENCES "ipaws-references" Error [replaces: Some(&super::REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        IPAWS_SAME_CATEGORIES "ipaws-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        IPAWS_SAME_EVENT_CODES "ipaws-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        IPAWS_EXPIRES "ipaws-expires" Error
            "Every `info` has `expires`."
            "Add `expires`.";
        IPAWS_AREA "ipaws-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        IPAWS_DESCRIPTION "ipaws-description" Warning
            "Every `info` has a `description`."
            "Describe the hazard.";
        IPAWS_INSTRUCTION "ipaws-instruction" Warning [replaces: Some(&super::RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        IPAWS_EVENT_CODE "ipaws-event-code" Error
            "Every `info` has an `eventCode`."
            "Add one named `SAME`.";
        IPAWS_SAME_EVENT "ipaws-same-event" Warning
            "Every `info` has exactly one `eventCode` named `SAME`. An error for WEA, EAS and NWEM."
            "Give one SAME event code.";
        IPAWS_SAME_EVENT_FORM "ipaws-same-event-form" Error
            "A SAME event code is three capital letters."
            "Use a code such as `EQW`.";
        IPAWS_SAME_GEOCODE "ipaws-same-geocode" Warning
            "Every area has a `geocode` named `SAME`. An error for WEA, EAS and NWEM."
            "Add the six-digit location code.";
        IPAWS_SAME_GEOCODE_FORM "ipaws-same-geocode-form" Error
            "A SAME location code is six digits."
            "Pad a five-digit FIPS code with a leading zero.";
        IPAWS_EFFECTIVE_IGNORED "ipaws-effective-ignored" Warning
            "There is no `effective`: IPAWS applies an alert when it is issued."
            "Leave it out, and send the alert when it should apply.";
        IPAWS_ONSET_IGNORED "ipaws-onset-ignored" Warning
            "There is no `onset`: IPAWS ignores it."
            "Give the time in `description`.";
        IPAWS_EAS_ORG "ipaws-eas-org" Warning
            "Every `info` has the parameter `EAS-ORG`. An error for EAS and NWEM."
            "Add the originator code.";
        IPAWS_EAS_ORG_VALUE "ipaws-eas-org-value" Error
            "`EAS-ORG` is `PEP`, `EAS`, `WXR` or `CIV`."
            "Use one of the four.";
        IPAWS_MUST_CARRY "ipaws-must-carry" Warning
            "`EAS-Must-Carry` is `TRUE` or `FALSE`."
            "Use one of the two.";
        IPAWS_BROADCAST_MIME "ipaws-broadcast-mime" Error
            "A resource described as `EAS Broadcast Content` has an IPAWS media type."
            "Use a type such as `audio/x-ipaws-audio-mp3`.";
        IPAWS_BLOCK_CHANNEL "ipaws-block-channel" Warning
            "`BLOCKCHANNEL` is `CMAS`, `EAS`, `NWEM`, `PUBLIC` or `CAPEXCH`."
            "Name one channel in each parameter.";
        IPAWS_PUBLIC_ACTUAL "ipaws-public-actual" Warning
            "A Public alert has status Actual."
            "Use Actual, with a test event code if it is a test.";
        IPAWS_ZERO_OFFSET "ipaws-zero-offset" Warning [is_checked: false]
            "`sent` and `expires` are in local time. Not checked: the one implementation that has this rule doubts that the profile does."
            "Use the local offset.";
    }

    "WEA, EAS and NWEM" from "Other implementations, 47 CFR 10.400 and a digest of the ECIG guide, not FEMA's own texts. Several rules rest on one implementation alone." {
        WEA_SHORT_TEXT "wea-short-text" Error
            "Every `info` has the parameter `CMAMtext`."
            "Add the short text for phones.";
        WEA_SHORT_TEXT_LENGTH "wea-short-text-length" Error
            "`CMAMtext` has at most 90 characters."
            "Shorten it, and put the rest in `CMAMlongtext`.";
        WEA_LONG_TEXT_LENGTH "wea-long-text-length" Error
            "`CMAMlongtext` has at most 360 characters."
            "Shorten it.";
        WEA_TEXT_CHARS "wea-text-chars" Warning
            "Neither text holds a brace, bracket, bar, backslash, caret or tilde."
            "Remove those characters.";
        WEA_HANDLING "wea-handling" Warning
            "There is one `WEAHandling`: Presidential, Amber, Imminent Threat, Public Safety, WEA Test or Earthquake."
            "Give one of those classes.";
        WEA_IMMINENT_THREAT "wea-imminent-threat" Error
            "An Imminent Threat is Immediate or Expected, Extreme or Severe, and Observed or Likely."
            "Use the class Public Safety for lesser events.";
        WEA_LANGUAGE "wea-language" Warning
            "The language is `en-US` or `es-US`."
            "Use one of the two.";
        WEA_DURATION "wea-duration" Warning
            "`expires` is within 24 hours of `sent`."
            "Expire sooner, and send an Update.";
        WEA_SHAPES "wea-shapes" Warning
            "An `info` has at most 10 shapes and 100 points."
            "Simplify the shapes.";
        WEA_PRECISION "wea-precision" Warning
            "Coordinates have at most 4 decimals."
            "Round them.";
        EAS_TEXT_LENGTH "eas-text-length" Warning
            "`EASText`, or else description and instruction, has at most 1800 characters. The header sentence, which is added on air, is not counted."
            "Shorten the text.";
        EAS_GEOCODE_COUNT "eas-geocode-count" Warning
            "An `info` has at most 31 SAME location codes. Later ones are not aired."
            "Split the alert.";
        EAS_DURATION "eas-duration" Error [replaces: Some(&super::EXPIRES_BEFORE_EFFECTIVE)]
            "`expires` is after `sent`, by 99 hours and 30 minutes at most."
            "Correct `expires`.";
        EAS_AIRABLE "eas-airable" Warning
            "The alert is Actual, Public, and an Alert, Update or Cancel. Others are not aired."
            "Change the value if the alert is meant for broadcast.";
        NWEM_GEOMETRY "nwem-geometry" Warning
            "There is no circle, and no polygon of more than 20 corners."
            "Use a simple polygon.";
    }

    "CAP-CP" from "Other implementations of the Canadian profile (google/cap-library, cB-Sigma/cap, SeasonalNet capgo), not the profile's text." {
        CAPCP_CODE "capcp-code" Error
            "Some `code` starts with `profile:CAP-CP:`."
            "Add the code `profile:CAP-CP:0.4`.";
        CAPCP_INFO "capcp-info" Error [replaces: Some(&super::ALERT_INFO_EXPECTED)]
            "A Public Alert, Update or Cancel has an `info`."
            "Add `info`.";
        CAPCP_REFERENCES "capcp-references" Error [replaces: Some(&super::REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        CAPCP_AREA "capcp-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        CAPCP_EXPIRES "capcp-expires" Warning
            "Every `info` has `expires`."
            "Add `expires`.";
        CAPCP_SENDER_NAME "capcp-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        CAPCP_RESPONSE_TYPE "capcp-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        CAPCP_INSTRUCTION "capcp-instruction" Warning [replaces: Some(&super::RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        CAPCP_ONE_EVENT "capcp-one-event" Error
            "Every `info` has the same, single CAP-CP event code."
            "Issue a separate alert for each event.";
        CAPCP_LANGUAGE "capcp-language" Error
            "Every `info` states its `language`."
            "Add `language`.";
        CAPCP_BILINGUAL "capcp-bilingual" Warning
            "There are blocks in English and in Canadian French."
            "Add the `en-CA` or `fr-CA` block.";
        CAPCP_TRANSLATION_MATCH "capcp-translation-match" Error
            "Translations agree on category, response, urgency, severity, certainty and event codes."
            "Copy the value from the matching block.";
        CAPCP_EVENT_CODE "capcp-event-code" Error
            "Every `info` has an `eventCode` named `profile:CAP-CP:Event:…`."
            "Add it.";
        CAPCP_EVENT_CODE_FORM "capcp-event-code-form" Error
            "That code has at most 12 characters and no space."
            "Use a code from the CAP-CP event list.";
        CAPCP_EVENT_CODE_KNOWN "capcp-event-code-known" Warning
            "That code is on the event list of version 0.4 or 1.0."
            "Use a code from the CAP-CP event list.";
        CAPCP_GEOCODE "capcp-geocode" Error
            "Every area has a `geocode` named `profile:CAP-CP:Location:…`. In version 1.0, a shape will do instead."
            "Add it.";
        CAPCP_GEOCODE_FORM "capcp-geocode-form" Error
            "That code is two or more digits, or `none`. The list of locations is not checked."
            "Use a Standard Geographical Classification code.";
        CAPCP_SENDER "capcp-sender" Warning
            "`sender` holds a letter."
            "Use a name that people can read.";
        CAPCP_MINOR_CHANGE "capcp-minor-change" Warning
            "`MinorChange` has a known value, is on an Update with references, is in every `info`, and has a `note` if it is `other`."
            "Use none, text, correction, resource, layer or other, in every block of an Update.";
        CAPCP_AUTO_TRANSLATED "capcp-auto-translated" Warning
            "`AutoTranslated` is `yes` or `no`, once in an `info`."
            "Keep one, with one of the two values.";
        CAPCP_SHAPE "capcp-shape" Warning [replaces: Some(&super::GEOCODE_WITH_SHAPE)]
            "Every area has a polygon or circle."
            "Add the shape.";
    }

    "CAP-AU" from "google/cap-library's implementation of the Australian profile, not the profile's text." {
        CAPAU_CODE "capau-code" Error
            "Some `code` is `urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0`."
            "Add that `code`.";
        CAPAU_INFO "capau-info" Error [replaces: Some(&super::ALERT_INFO_EXPECTED)]
            "An Alert, Update or Cancel has an `info`."
            "Add `info`.";
        CAPAU_REFERENCES "capau-references" Error [replaces: Some(&super::REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        CAPAU_SAME_CATEGORIES "capau-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        CAPAU_SAME_EVENT_CODES "capau-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        CAPAU_SAME_EVENT_PER_LANGUAGE "capau-same-event-per-language" Error
            "Blocks of one language have the same `event`."
            "Issue a separate alert for each event.";
        CAPAU_AREA "capau-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        CAPAU_EXPIRES "capau-expires" Warning
            "Every `info` has `expires`."
            "Add `expires`.";
        CAPAU_SENDER_NAME "capau-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        CAPAU_RESPONSE_TYPE "capau-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        CAPAU_INSTRUCTION "capau-instruction" Warning [replaces: Some(&super::RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        CAPAU_SHAPE "capau-shape" Warning [replaces: Some(&super::GEOCODE_WITH_SHAPE)]
            "Some area of each `info` has a polygon or circle."
            "Add the shape.";
        CAPAU_ONE_EVENT_CODE "capau-one-event-code" Error
            "The alert has exactly one Australian event code."
            "Give one code from AUeventLIST.";
        CAPAU_EVENT_CODE_KNOWN "capau-event-code-known" Error [is_checked: false]
            "That code is on AUeventLIST 1.0. Not checked: the list is not included."
            "Use a code from the list.";
        CAPAU_EVENT_MATCHES_CODE "capau-event-matches-code" Error [is_checked: false]
            "`event` is the list's name for that code. Not checked: the list is not included."
            "Use the name from the list.";
        CAPAU_CANCEL_NO_EFFECTIVE "capau-cancel-no-effective" Error
            "A Cancel has no `effective`."
            "Leave it out.";
        CAPAU_SENDER_EMAIL "capau-sender-email" Warning
            "`sender` has the form `name@domain`."
            "Use the agency's address.";
        CAPAU_TEST_STATUS "capau-test-status" Warning
            "The status is not Test, which is logged and not broadcast."
            "Use Actual for a real alert.";
        CAPAU_GEOCODE "capau-geocode" Warning
            "Every area has a `geocode` from G-NAF, ISO 3166, the Gazetteer or the postcode boundaries."
            "Add one.";
    }

    "Google" from "google/cap-library and the opening parts of Google's Public Alerts pages." {
        GOOGLE_INFO "google-info" Error [replaces: Some(&super::ALERT_INFO_EXPECTED)]
            "There is an `info`, whatever the message type."
            "Add `info`.";
        GOOGLE_REFERENCES "google-references" Error [replaces: Some(&super::REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        GOOGLE_SAME_CATEGORIES "google-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        GOOGLE_SAME_EVENT_CODES "google-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        GOOGLE_DESCRIPTION "google-description" Error
            "Every `info` has a `description`."
            "Describe the hazard.";
        GOOGLE_EXPIRES "google-expires" Error
            "Every `info` has `expires`."
            "Add `expires`.";
        GOOGLE_AREA "google-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        GOOGLE_SENDER_NAME "google-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        GOOGLE_RESPONSE_TYPE "google-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        GOOGLE_INSTRUCTION "google-instruction" Warning [replaces: Some(&super::RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        GOOGLE_SAME_EVENT_PER_LANGUAGE "google-same-event-per-language" Warning
            "Blocks of one language have the same `event`."
            "Issue a separate alert for each event.";
        GOOGLE_SHAPE "google-shape" Warning [replaces: Some(&super::GEOCODE_WITH_SHAPE)]
            "Some area of each `info` has a polygon or circle."
            "Add the shape.";
        GOOGLE_WEB "google-web" Warning
            "Every `info` has `web`."
            "Link to a page about the alert.";
        GOOGLE_CONTACT "google-contact" Warning
            "Every `info` has a `contact`."
            "Say where to ask about the alert.";
        GOOGLE_EFFECTIVE_ORDER "google-effective-order" Error [replaces: Some(&super::EXPIRES_BEFORE_EFFECTIVE)]
            "`effective`, or `sent` if there is none, is not after `expires`."
            "Check the times and their offsets.";
        GOOGLE_AREA_LOCATION "google-area-location" Error
            "Every area has a polygon, circle or geocode."
            "Add the shape.";
        GOOGLE_EVENT_LENGTH "google-event-length" Warning
            "`event` has under 35 characters."
            "Shorten it.";
        GOOGLE_AREA_DESC_LENGTH "google-area-desc-length" Warning
            "`areaDesc` has under 50 characters."
            "Shorten it.";
        GOOGLE_POLYGON_QUALITY "google-polygon-quality" Warning [replaces: Some(&super::POLYGON_SELF_INTERSECTS)]
            "A polygon has at most 6 decimals, and crosses neither itself nor another of its area."
            "Round the coordinates, and merge overlapping polygons.";
        GOOGLE_PUBLISHED "google-published" Warning
            "The alert is Actual and Public. Others are not shown."
            "Change the value if the alert is meant to be shown.";
        GOOGLE_HEADLINE_LENGTH "google-headline-length" Warning [replaces: Some(&super::HEADLINE_LENGTH)]
            "`headline` has at most 140 characters."
            "Move the details to `description`.";
        GOOGLE_HEADLINE_DIFFERS "google-headline-differs" Warning
            "`headline` is not the same as `description`."
            "Summarise in one and explain in the other.";
        GOOGLE_INSTRUCTION_DIFFERS "google-instruction-differs" Warning
            "`instruction` is not the same as `description`."
            "Describe the hazard in one and the response in the other.";
        GOOGLE_NO_UNKNOWN "google-no-unknown" Warning
            "Urgency, severity and certainty are not Unknown."
            "Give the best estimate.";
        GOOGLE_CIRCLE_RADIUS "google-circle-radius" Warning
            "A circle's radius is not zero."
            "Give the radius of the affected area.";
        GOOGLE_GEOCODE_EMPTY "google-geocode-empty" Warning
            "A geocode's name and value are not empty."
            "Fill it in or leave it out.";
        GOOGLE_UTC_OFFSET "google-utc-offset" Info
            "Times are in the area's local time rather than UTC."
            "Use the local offset.";
    }
}
