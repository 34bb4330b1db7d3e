//! The rules of XML, of the schemas, of the standard, and of feeds.

use crate::{Level, Rule};

super::rules! {
    "Document" from "XML 1.0, the JSON and protobuf formats, and this reader's limits." {
        XML_WELL_FORMED "xml-well-formed" Error
            "The document is well-formed XML."
            "Write it with an XML library, which closes tags and escapes `&` and `<`.";
        XML_ENCODING "xml-encoding" Error
            "The bytes are in the encoding that the document marks or declares: UTF-8 if it does neither."
            "Save the document as UTF-8 and declare that.";
        XML_ENCODING_SUSPECT "xml-encoding-suspect" Warning
            "A document that declares a Western single-byte encoding does not look like another."
            "Declare the encoding that the document was saved in.";
        XML_STRAY_CONTENT "xml-stray-content" Error
            "Nothing comes before the XML declaration, and no text is outside the root element."
            "Remove the blank lines, header or padding.";
        XML_DTD "xml-dtd" Error
            "The document declares no entities. They are never expanded."
            "Remove the DOCTYPE and write the characters themselves.";
        JSON_FORM "json-form" Error
            "JSON input is an object with `version` and CAP's element names."
            "Compare it with the JSON that this toolkit writes.";
        PROTOBUF_FORM "protobuf-form" Error
            "Protobuf input is a whole `Alert` message with every required field."
            "Check that the bytes are complete and are a CAP `Alert`.";
        NOT_CAP "not-cap" Error
            "The document is a CAP alert, or a feed where one is accepted."
            "Check that this is the right file, and not an error page or an envelope.";
        LIMIT_EXCEEDED "limit-exceeded" Error
            "The document is within the limits on size, depth and number of nodes."
            "Raise the limit if the document is genuine.";
    }

    "Schema" from "The XML schema of the alert's version." {
        SCHEMA_MISSING "schema-missing" Error [section: Some("3.4")]
            "Every required element is present."
            "Add the element.";
        SCHEMA_REPEATED "schema-repeated" Error [section: Some("3.4")]
            "A single element occurs once."
            "Keep one of them.";
        SCHEMA_ORDER "schema-order" Error [section: Some("3.4")]
            "Elements are in the schema's order."
            "Move the element.";
        SCHEMA_UNKNOWN_ELEMENT "schema-unknown-element" Error [section: Some("3.4")]
            "Only the schema's elements occur, each inside its own parent."
            "Remove the element, or carry its value in a `parameter`.";
        SCHEMA_ATTRIBUTE "schema-attribute" Error [section: Some("3.4")]
            "CAP elements have no attributes."
            "Remove the attribute.";
        SCHEMA_CONTENT "schema-content" Error [section: Some("3.4")]
            "An element holds text or other elements, as the schema says, and never both."
            "Escape markup in text as `&lt;`, and put values inside their elements.";
        SCHEMA_ENUM "schema-enum" Error [section: Some("3.4")]
            "An enumerated element holds one of its values, spelled exactly and without padding."
            "Use one of the listed values.";
        SCHEMA_TYPE "schema-type" Error [section: Some("3.4")]
            "A time, number, URI or language tag has the form of its XML Schema type."
            "Correct the value, or leave out an optional element that has none.";
        SCHEMA_PATTERN "schema-pattern" Error [section: Some("3.4")]
            "A value matches the schema's pattern."
            "Write times as `2026-05-06T07:08:09+02:00`.";
    }

    "Standard" from "Section 3 of CAP 1.2. Where it defines a value's form without a keyword, a breach is taken as an error. What applies to 1.0 and 1.1 rests on their schemas and on other implementations, not on their texts." {
        ALERT_NAMESPACE "alert-namespace" Error [section: Some("3.2.1")]
            "The alert and its elements are in the namespace of one CAP version."
            "Put `xmlns='urn:oasis:names:tc:emergency:cap:1.2'` on `alert`.";
        IDENTIFIER_CHARS "identifier-chars" Error [section: Some("3.2.1")]
            "`identifier` holds no white space, comma, `<` or `&`."
            "Remove those characters, or use `-` or `_`.";
        SENDER_CHARS "sender-chars" Error [section: Some("3.2.1")]
            "`sender` holds no white space, comma, `<` or `&`."
            "Use an address or domain name, and put the agency's name in `senderName`.";
        DATETIME_NO_ZONE_LETTER "datetime-no-zone-letter" Error [section: Some("3.3.2")]
            "From 1.1 on, a time has a numeric offset, not `Z` or a zone's name."
            "Write UTC as `-00:00`.";
        DATETIME_UTC_SIGN "datetime-utc-sign" Error [section: Some("3.3.2")]
            "In 1.2, UTC is spelled `-00:00`."
            "Replace `+00:00` with `-00:00`.";
        DATETIME_FORM "datetime-form" Error [section: Some("3.3.2")]
            "In 1.2, a time has whole seconds and an offset. In any version it is a real time in the years 1 to 9999."
            "Write it as `2026-05-06T07:08:09+02:00`.";
        EXERCISE_NOTE "exercise-note" Warning [section: Some("3.2.1")]
            "An Exercise has a `note` that names it."
            "Name the exercise in `note`.";
        ERROR_NOTE "error-note" Warning [section: Some("3.2.1")]
            "An Error message has a `note` that gives the reason."
            "Give the reason in `note`.";
        REFERENCES_EXPECTED "references-expected" Warning [section: Some("3.2.1")]
            "An Update, Cancel, Ack or Error lists the messages that it acts on."
            "Add `references` with `sender,identifier,sent` of each.";
        REFERENCES_FORM "references-form" Error [section: Some("3.2.1")]
            "From 1.1 on, each reference is `sender,identifier,sent`."
            "Copy the three values from the earlier message, with commas and no spaces.";
        REFERENCES_FORM_V10 "references-form-v10" Error
            "In 1.0, each reference is `identifier/sender` or `sender,identifier,sent`."
            "Copy the values from the earlier message.";
        REFERENCES_SEPARATOR "references-separator" Error [section: Some("3.2.1")]
            "References are separated by white space."
            "Put a space, not a comma or semicolon, between them.";
        RESTRICTION_EXPECTED "restriction-expected" Warning [section: Some("3.2.1")]
            "A Restricted alert says what the restriction is."
            "Add `restriction`.";
        RESTRICTION_UNEXPECTED "restriction-unexpected" Warning [section: Some("3.2.1")]
            "Only a Restricted alert has a `restriction`."
            "Remove it, or set `scope` to Restricted.";
        ADDRESSES_REQUIRED "addresses-required" Error [section: Some("3.2.1")]
            "A Private alert has `addresses`. A warning before 1.2."
            "List the recipients in `addresses`.";
        ADDRESSES_QUOTING "addresses-quoting" Error [section: Some("3.2.1")]
            "Double quotes in `addresses` come in pairs."
            "Close the quote.";
        INCIDENTS_QUOTING "incidents-quoting" Error [section: Some("3.2.1")]
            "Double quotes in `incidents` come in pairs."
            "Close the quote.";
        ALERT_INFO_EXPECTED "alert-info-expected" Warning [section: Some("1.3")]
            "A message of type Alert has an `info`."
            "Add an `info` that describes the event.";
        LANGUAGE_TAG "language-tag" Error [section: Some("3.2.2")]
            "`language` has the form of an RFC 3066 tag."
            "Use a tag such as `en` or `es-MX`.";
        CERTAINTY_VERY_LIKELY "certainty-very-likely" Error [section: Some("3.2.2")]
            "From 1.1 on, `certainty` is not `Very Likely`."
            "Use `Likely`.";
        RESPONSE_ASSESS_PUBLIC "response-assess-public" Warning [section: Some("3.2.2")]
            "A Public alert does not ask its audience to Assess."
            "Use a response that tells the public what to do.";
        RESPONSE_NEEDS_INSTRUCTION "response-needs-instruction" Warning [section: Some("3.2.2")]
            "Shelter, Evacuate, Prepare, Execute, Avoid, Monitor and AllClear come with an `instruction`."
            "Add `instruction`.";
        VALUE_NAME_ACRONYM "value-name-acronym" Warning [section: Some("3.2.2")]
            "From 1.1 on, the names SAME, FIPS and ZIP are in capitals without dots."
            "Respell the `valueName`.";
        PAIR_FORM_V10 "pair-form-v10" Error
            "In 1.0, `eventCode`, `parameter` and `geocode` are `name=value`."
            "Put the name and `=` before the value.";
        HEADLINE_LENGTH "headline-length" Warning [section: Some("3.2.2")]
            "`headline` is short: 160 characters is the target."
            "Move the details to `description`.";
        WEB_ABSOLUTE "web-absolute" Error [section: Some("3.2.2")]
            "`web` is an absolute URI."
            "Give the whole address, starting with `https://`.";
        MIME_TYPE_FORM "mime-type-form" Error [section: Some("3.2.3")]
            "`mimeType` is `type/subtype`."
            "Use a media type such as `image/png`.";
        SIZE_EXPECTED "size-expected" Warning [section: Some("3.2.3")]
            "In 1.2, a resource with a `uri` gives its `size`."
            "Add `size` in bytes, if it is known.";
        SIZE_NON_NEGATIVE "size-non-negative" Error [section: Some("3.2.3")]
            "`size` is a number of bytes, from 0 to 2⁶³ − 1."
            "Give the size, or leave the element out.";
        URI_ABSOLUTE "uri-absolute" Error [section: Some("3.2.3")]
            "`uri` is absolute, unless the resource also has `derefUri`."
            "Give the whole address, or embed the file.";
        DEREF_URI_BASE64 "deref-uri-base64" Error [section: Some("3.2.3")]
            "`derefUri` is base64."
            "Put the file's content here, and its address in `uri`.";
        DIGEST_SHA1 "digest-sha1" Error [section: Some("3.2.3")]
            "`digest` is a SHA-1 hash, in hexadecimal or base64."
            "Give the 40 digits that `sha1sum` prints.";
        DIGEST_MISMATCH "digest-mismatch" Error [section: Some("3.2.3")]
            "`digest` is the hash of the decoded `derefUri`."
            "Hash the file itself, not its base64.";
        COORDINATE_FORM "coordinate-form" Error [section: Some("3.3.1")]
            "A point is `latitude,longitude` in decimal degrees."
            "Write it as `19.43,-99.13`.";
        COORDINATE_RANGE "coordinate-range" Error [section: Some("3.3.1")]
            "Latitude is within ±90 and longitude within ±180."
            "Put latitude first.";
        POLYGON_FORM "polygon-form" Error [section: Some("3.2.4")]
            "A polygon's points are separated by white space."
            "Use a comma inside a point and a space between points.";
        POLYGON_CLOSED "polygon-closed" Error [section: Some("3.2.4")]
            "A polygon ends at its first point."
            "Repeat the first point at the end.";
        POLYGON_MIN_POINTS "polygon-min-points" Error [section: Some("3.2.4")]
            "A polygon has four points or more, counting the closing one. A warning before 1.2."
            "Add corners, or use a `circle` for a single place.";
        CIRCLE_FORM "circle-form" Error [section: Some("3.2.4")]
            "A circle is a point, a space, and a radius of zero or more kilometres."
            "Write it as `19.43,-99.13 25`.";
        GEOCODE_WITH_SHAPE "geocode-with-shape" Warning [section: Some("3.2.4")]
            "An area with a `geocode` also has a polygon or circle."
            "Add the shape, for receivers that lack the code list.";
        CEILING_NEEDS_ALTITUDE "ceiling-needs-altitude" Error [section: Some("3.2.4")]
            "`ceiling` comes only with `altitude`."
            "Add `altitude` as the lower bound.";
        ALTITUDE_CEILING_ORDER "altitude-ceiling-order" Error [section: Some("3.2.4")]
            "`altitude` is not above `ceiling`."
            "Put the lower height in `altitude`.";
        ALTITUDE_NUMERIC "altitude-numeric" Error [section: Some("3.2.4")]
            "`altitude` and `ceiling` are decimal numbers of feet."
            "Give the number alone, without a unit or exponent.";
        ENTITY_REFERENCES "entity-references" Warning [section: Some("3.3.3")]
            "Text holds no HTML entities such as `&nbsp;`. An error where XML itself rejects one."
            "Write the character itself.";
        SIGNATURE_ENVELOPED "signature-enveloped" Error [section: Some("3.3.4.1")]
            "An XML signature is an enveloped signature on the alert."
            "Sign the whole alert with the enveloped-signature transform.";
    }

    "Likely mistakes" from "Checks that the standard does not ask for. None is an error." {
        POLYGON_SELF_INTERSECTS "polygon-self-intersects" Warning
            "A polygon's edges do not cross. They may touch."
            "List the corners in order around the outline, or use several polygons.";
        POLYGON_EMPTY "polygon-empty" Warning
            "A `polygon` is not empty."
            "Leave the element out.";
        REFERENCES_SELF "references-self" Warning
            "A message does not refer to itself."
            "Give each message its own identifier, and refer to the earlier one.";
        REFERENCES_POSTDATED "references-postdated" Warning
            "A referenced message was not sent after this one."
            "Check the times and their offsets.";
        TEXT_HTML "text-html" Warning
            "Text holds no HTML tags."
            "Use plain text, and link to a page with `web`.";
        SAME_TEXT_DIFFERENT_LANGUAGE "same-text-different-language" Warning
            "Blocks in different languages do not have the same event, headline, description or instruction."
            "Translate the text, or correct `language`.";
        EXPIRES_BEFORE_EFFECTIVE "expires-before-effective" Warning
            "`expires` is not before `effective`, or before `sent` if there is none."
            "Check the times and their offsets.";
        REQUIRED_TEXT_EMPTY "required-text-empty" Warning
            "`identifier`, `sender`, `event`, `areaDesc` and `resourceDesc` are not empty."
            "Fill in the text.";
        DATETIME_NO_OFFSET "datetime-no-offset" Warning
            "A 1.0 or 1.1 time has a UTC offset. Without one it is not read, unless the caller names the offset."
            "Add the offset, such as `+02:00`.";
        DATETIME_FRACTION "datetime-fraction" Info
            "A 1.0 or 1.1 time has whole seconds. A fraction is dropped."
            "Leave the fraction out.";
        DATETIME_YEAR "datetime-year" Warning
            "A time is in the years 1900 to 2199."
            "Use the Gregorian year.";
    }

    "Feeds" from "Atom, RSS 2.0 and EDXL-DE 1.0, as google/cap-library checks them." {
        FEED_NO_ALERTS "feed-no-alerts" Warning
            "A feed embeds at least one alert. Links are listed and never fetched."
            "Fetch the linked documents and check those.";
        ATOM_FEED_ID "atom-feed-id" Error
            "An Atom feed has an `id`."
            "Add `id`.";
        ATOM_FEED_TITLE "atom-feed-title" Error
            "An Atom feed has a `title`."
            "Add `title`.";
        ATOM_FEED_UPDATED "atom-feed-updated" Error
            "An Atom feed has `updated`, as an RFC 3339 time."
            "Write it as `2026-05-06T07:08:09Z`.";
        ATOM_ENTRY_ID "atom-entry-id" Error
            "Each Atom entry has an `id`."
            "Add `id`.";
        ATOM_ENTRY_TITLE "atom-entry-title" Error
            "Each Atom entry has a `title`."
            "Add `title`.";
        ATOM_ENTRY_UPDATED "atom-entry-updated" Error
            "Each Atom entry has `updated`, as an RFC 3339 time."
            "Write it as `2026-05-06T07:08:09Z`.";
        ATOM_ENTRY_CAP_LINK "atom-entry-cap-link" Error
            "An Atom entry without content has a link that is plainly the one to its alert."
            "Give that link `type='application/cap+xml'`.";
        ATOM_ENTRY_ID_UNIQUE "atom-entry-id-unique" Error
            "Atom entries have different ids."
            "Give each message, updates included, its own entry id.";
        RSS_ITEM_TEXT "rss-item-text" Error
            "Each RSS item has a title or description."
            "Add `title`.";
        RSS_ITEM_LINK "rss-item-link" Error
            "Each RSS item has a link."
            "Add `link` with the address of the CAP document.";
        RSS_PUB_DATE "rss-pub-date" Warning
            "An RSS channel has `pubDate`."
            "Add `pubDate`.";
        RSS_ITEM_GUID "rss-item-guid" Warning
            "Each RSS item has a `guid`."
            "Add `guid`.";
        EDXL_CONTENT_OBJECT "edxl-content-object" Error
            "An EDXL distribution has a `contentObject`."
            "Add one for each alert.";
        EDXL_CAP_CONTENT "edxl-cap-content" Error
            "Each `contentObject` embeds an alert, or links to one with a CAP media type."
            "Put the alert in `xmlContent/embeddedXMLContent`.";
        FEED_LINK_SCHEME "feed-link-scheme" Error
            "A link to an alert is http or https."
            "Give the whole address, starting with `https://`.";
    }
}
