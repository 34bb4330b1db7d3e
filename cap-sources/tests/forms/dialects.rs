use crate::*;
use cap_validate::geo::Point;
use cap_validate::{Policy, v1dot2};
use serde_json::{Value, json};

fn of(json: &Value) -> Vec<Part> {
    read(json.to_string())
}

fn feature() -> Value {
    json!({"id": "https://example.org/alerts/2", "type": "Feature",
        "geometry": {"type": "Polygon", "coordinates": [[[-97.5, 38.25], [-97, 38.25], [-97, 39], [-97.5, 38.25]]]},
        "properties": {"@type": "wx:Alert", "id": "urn:oid:2", "sender": "duty@example.org",
            "sent": "2026-03-01T10:00:00+00:00", "expires": "2026-03-01T06:00:00-06:00", "ends": "2026-03-02T06:00:00-06:00",
            "status": "Actual", "messageType": "Update", "scope": "Public", "code": "IPAWSv1.0", "language": "en-US",
            "references": [{"@id": "x", "identifier": "urn:oid:1", "sender": "duty@example.org", "sent": "2026-03-01T09:00:00Z"}],
            "category": "Met", "event": "Flood", "response": "Avoid", "note": null, "instruction": "Go <up> & stay.",
            "urgency": "Expected", "severity": "Severe", "certainty": "Likely", "areaDesc": "Valley; Hills",
            "geocode": {"SAME": ["020113", "020169"]}, "eventCode": {"SAME": ["FLW"]}, "parameters": {"VTEC": ["/O/"]},
            "affectedZones": ["https://example.org/zones/county/KSC113"]}})
}

fn named(identifier: &str) -> Value {
    json!({"identifier": identifier, "sender": "duty@example.org", "sent": "2026-03-01T10:00:00+01:00",
        "status": "Actual", "msgType": "Alert", "scope": "Public",
        "info": [{"language": "en", "category": ["Met"], "event": "Flood", "urgency": "Expected", "severity": "Severe",
            "certainty": "Likely", "area": [{"areaDesc": "Valley", "polygon": ["10,50 10,51 11,51 10,50"]}]}]})
}

fn rings(alert: &v1dot2::Alert) -> Vec<String> {
    alert.info.iter().flat_map(|info| &info.areas).flat_map(|area| &area.polygons).map(ToString::to_string).collect()
}

#[test]
fn a_weather_gov_feature_is_the_alert_that_its_xml_would_be() {
    let parts = cap_sources::read(
        &Reader::new().policy(Policy::Strict),
        json!({"features": [feature()]}).to_string().as_bytes(),
    );
    let expected = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>urn:oid:2</identifier>
        <sender>duty@example.org</sender><sent>2026-03-01T10:00:00-00:00</sent><status>Actual</status>
        <msgType>Update</msgType><scope>Public</scope><code>IPAWSv1.0</code>
        <references>duty@example.org,urn:oid:1,2026-03-01T09:00:00-00:00</references>
        <info><language>en-US</language><category>Met</category><event>Flood</event><responseType>Avoid</responseType>
        <urgency>Expected</urgency><severity>Severe</severity><certainty>Likely</certainty>
        <eventCode><valueName>SAME</valueName><value>FLW</value></eventCode><expires>2026-03-01T06:00:00-06:00</expires>
        <instruction>Go &lt;up> &amp; stay.</instruction>
        <parameter><valueName>VTEC</valueName><value>/O/</value></parameter>
        <parameter><valueName>eventEndingTime</valueName><value>2026-03-02T06:00:00-06:00</value></parameter>
        <area><areaDesc>Valley; Hills</areaDesc><polygon>38.25,-97.5 38.25,-97 39,-97 38.25,-97.5</polygon>
        <geocode><valueName>SAME</valueName><value>020113</value></geocode>
        <geocode><valueName>SAME</valueName><value>020169</value></geocode></area></info></alert>";
    assert_eq!(first(&parts).to_string(), expected.parse::<v1dot2::Alert>().unwrap().to_string());
    assert_eq!(said(&parts), "/alert: CAP has no element for `affectedZones` [dialect-changed] left out\n");
    assert_eq!(first(&of(&feature())), first(&parts));

    let mut linked = feature()["properties"].take();
    linked["geometry"] = "POLYGON((-97.5 38.25, -97 38.25,-97 39,-97.5 38.25))".into();
    assert_eq!(first(&of(&json!({"@graph": [linked]}))), first(&parts));
}

#[test]
fn a_dialect_meets_the_same_rules_and_one_bad_alert_hides_no_other() {
    let (mut bad, mut old, mut dot) = (feature(), feature(), feature());
    bad["properties"]["severity"] = "Dire".into();
    old["properties"]["scope"].take();
    dot["geometry"] = json!({"type": "Point", "coordinates": [1, 2]});
    let json = json!({"features": [bad, old, {"properties": {"name": "x"}}, dot], "pagination": {"next": "https://example.org/2"}});
    let parts = of(&json);
    assert_eq!(outcomes(&parts), ["schema-enum", "urn:oid:2", "dialect-unknown", "polygon-form"]);
    assert!(said(&parts).contains("there is no `scope` [dialect-assumed] read as Public"));
    assert!(said(&parts).contains("one page of several"));
    let reader = Reader::new().policy(Policy::Salvage).allow("dialect-assumed");
    let salvaged = cap_sources::read(&reader, json.to_string().as_bytes());
    assert!(first(&salvaged).info[0].severity == v1dot2::Severity::Unknown && !said(&salvaged).contains("assumed"));
}

#[test]
fn a_hole_is_cut_from_its_own_polygon_only() {
    let square = |low: i32, high: i32| json!([[low, low], [high, low], [high, high], [low, high], [low, low]]);
    let mut holed = feature();
    holed["geometry"] = json!({"type": "MultiPolygon", "coordinates": [[square(0, 9), square(2, 7)], [square(4, 5)]]});
    let alert = first(&of(&holed));
    let holes = |area: &v1dot2::Area| area.geocode.get_all("EXCLUDE_POLYGON").count();
    let areas = &alert.info[0].areas;
    assert_eq!(areas.iter().map(|area| (area.polygons.len(), holes(area))).collect::<Vec<_>>(), [(1, 0), (1, 1)]);
    assert!(!areas[0].polygons[0].contains(Point::new(1.0, 1.0).unwrap()));
}

#[test]
fn an_empty_answer_is_calm_and_an_error_is_not() {
    for calm in [json!({"features": []}), json!({"warnings": []}), json!({"IpawsArchivedAlerts": []}), json!([])] {
        assert!(of(&calm)[0].document.is_quiet(), "{calm}");
    }
    let problem = of(&json!({"title": "Unexpected Problem", "status": 500, "detail": "Try later"}));
    assert!(
        outcomes(&problem) == ["dialect-form"] && said(&problem).contains("error 500 and no alert: Unexpected Problem")
    );
    for strange in [json!({"name": "a"}), json!({}), json!([[1]]), json!({"version": 3}), json!({"data": "text"})] {
        assert!(said(&of(&strange)).contains("of no known form"), "{strange}");
    }
}

#[test]
fn meteoalarm_keeps_latitude_first_and_takes_numbers() {
    let mut alert = named("m-1");
    alert["info"][0]["language"] = "de-DE".into();
    alert["info"][0]["area"][0]["altitude"] = 3280.8399.into();
    let parts = of(&json!({"warnings": [{"alert": alert, "uuid": "u"}, {"uuid": "v"}]}));
    assert_eq!((parts[0].document.form(), outcomes(&parts)), (Some("MeteoAlarm JSON"), vec!["m-1", "dialect-form"]));
    assert_eq!(rings(&first(&parts)), ["10,50 10,51 11,51 10,50"]);
    assert_eq!(first(&parts).info[0].areas[0].altitude.unwrap().feet(), 3280.8399);
}

#[test]
fn other_json_with_caps_names_says_what_was_assumed() {
    let plain = first(&of(&named("a")));
    let loose = json!({"identifier": "a", "sender": "duty@example.org", "sent": "2026-03-01T10:00:00+01:00",
        "status": "Actual", "msg_type": "Alert", "Scope": "Public", "colour": "red",
        "infos": {"cap:language": "en", "categories": "Met", "event": "Flood", "urgency": "Expected", "severity": "Severe",
            "certainty": "Likely", "areas": {"area_desc": "Valley", "polygon": "10,50 10,51 11,51 10,50"}}});
    for json in [&loose, &json!([loose]), &json!({"alert": loose}), &json!({"alerts": [loose]})] {
        let parts = of(json);
        assert_eq!(first(&parts), plain);
        assert!(said(&parts).contains("latitude first") && said(&parts).contains("no element for `colour`"));
    }
    let older = of(&json!({"cap": "urn:oasis:names:tc:emergency:cap:1.1", "alert": named("a")}));
    assert!(said(&older).contains("read as CAP 1.1"));

    let mut pairs = named("a");
    pairs["info"][0]["parameter"] = json!([{"name": "a", "value": 1}, {"b": ["2", "3"]}]);
    assert_eq!(first(&of(&pairs)).info[0].parameters.iter().collect::<Vec<_>>(), [("a", "1"), ("b", "2"), ("b", "3")]);
    pairs["info"][0]["area"][0]["polygon"] = json!([[10, 50], [10, 51], [11, 51], [10, 50]]);
    assert_eq!(outcomes(&of(&pairs)), ["polygon-form"]);
}

#[test]
fn the_older_bbk_arrays_have_longitude_first_and_html() {
    let mut alert = named("DE-BY-1");
    (alert["sender"], alert["msgType"]) = ("DE-BY".into(), "Cancel".into());
    alert["references"] = "DE-BY-0 DE-BY,DE-BY-0 DE-BY-00,2026-01-01T00:00:00+00:00".into();
    let info = &mut alert["info"][0];
    info["description"] = "Wasser &quot;abkochen&quot;<br/>Wert <5 &amp; <a href='https://example.org'>mehr</a>".into();
    info["web"] = "<a href=\"https://example.org/a\">Bericht</a>".into();
    info["parameter"] = json!([{"valueName": "sender_langname", "value": "Leitstelle"}]);
    info["area"][0]["polygon"] =
        json!(["-1.0,-1.0 10,50 10,51 11,51 10,50 -1.0,-1.0 8,49 8,48 9,48 8,49", "52,7 52,8 53,8 52,7"]);
    let alert = first(&of(&json!([alert])));
    assert_eq!(rings(&alert), ["50,10 51,10 51,11 50,10", "49,8 48,8 48,9 49,8", "52,7 52,8 53,8 52,7"]);
    let info = &alert.info[0];
    assert_eq!(info.description.as_deref(), Some("Wasser \"abkochen\"\nWert <5 & mehr (https://example.org)"));
    assert_eq!((info.sender_name.as_deref(), info.web.as_deref()), (Some("Leitstelle"), Some("https://example.org/a")));
    let references = alert.references.unwrap();
    assert_eq!(references.iter().map(|to| to.identifier.as_str()).collect::<Vec<_>>(), ["DE-BY-0", "DE-BY-00"]);

    let mut unmarked = named("1");
    unmarked["info"][0]["language"] = "DE".into();
    assert_eq!(rings(&first(&of(&unmarked))), ["50,10 51,10 51,11 50,10"]);
}

#[test]
fn nina_gets_all_its_shapes_in_every_language() {
    let mut alert = named("mow.DE-1");
    alert["info"][0]["area"] = json!([{"areaDesc": "Land"}]);
    alert["info"] = json!([alert["info"][0], alert["info"][0]]);
    let feature = |id: &str, x: i32| json!({"properties": {"warnId": id}, "geometry": {"type": "Polygon", "coordinates": [[[x, 50], [x, 51], [7, 51], [x, 50]]]}});
    let features = [feature("mow.DE-1", 8), feature("mow.DE-2", 10), feature("mow.DE-1", 9)];
    let (alert, shapes) = (alert.to_string(), json!({"type": "FeatureCollection", "features": features}).to_string());
    let paired = cap_sources::read_with_shapes(&Reader::new(), alert.as_bytes(), || Some(shapes.clone().into()));
    assert_eq!(rings(&first(&paired)), ["50,8 51,8 51,7 50,8", "50,9 51,9 51,7 50,9"].repeat(2));

    let zipped = read(zip(&[("1.geojson", shapes.as_bytes()), ("1.json", alert.as_bytes())]));
    assert_eq!((zipped.len(), first(&zipped)), (1, first(&paired)));
    assert!(said(&read(&alert)).contains("read without shapes"));
    assert!(said(&read(&shapes)).contains("only the shapes"));
    let index = of(&json!([{"id": "mow.DE-1", "version": 3, "i18nTitle": {"de": "Flut"}}]));
    assert_eq!(index[0].document.links(), ["../warnings/mow.DE-1.json"]);
}

#[test]
fn json_that_carries_xml_gives_that_xml() {
    let xml = xml("é\"1");
    let base64 = |bytes: &[u8]| base64_simd::STANDARD.encode_to_string(bytes);
    let notice = |encoding: &str, value: &str| json!({"type": "Feature", "properties": {"pubtime": "2026-03-01T09:00:00Z", "content": {"encoding": encoding, "value": value}}});
    for json in [
        json!({"IpawsArchivedAlerts": [{"identifier": "other", "sent": "x", "originalMessage": xml}]}),
        json!([{"originalMessage": xml}]),
        json!({"data": base64(xml.as_bytes()), "filename": "a.xml"}),
        notice("utf-8", &xml),
        notice("gzip", &base64(&gzip(&xml))),
        json!({"topic": "origin/a", "message": notice("base64", &base64(xml.as_bytes()))}),
    ] {
        let parts = cap_sources::read(&Reader::new().keep_sources(), json.to_string().as_bytes());
        assert_eq!((outcomes(&parts), said(&parts)), (vec!["é\"1"], String::new()), "{json}");
        assert_eq!(reports(&parts).next().unwrap().source(), Some(xml.as_bytes()));
    }
    assert_eq!(outcomes(&of(&notice("base64", "!"))), ["dialect-form"]);
    let linking =
        json!({"properties": {"pubtime": "x"}, "links": [{"rel": "canonical", "href": "https://example.org/1.xml"}]});
    assert_eq!(of(&linking)[0].document.links(), ["https://example.org/1.xml"]);
}

#[test]
fn deep_nesting_is_refused_by_name() {
    for (open, close) in [("[", "]"), ("{\"data\":", "}")] {
        let parts = read(format!("{}1{}", open.repeat(100_000), close.repeat(100_000)));
        assert!(said(&parts).contains("64 nested JSON values"));
    }
}

#[test]
fn a_bad_byte_in_a_wrapped_list_costs_only_its_own_alert() {
    let json = json!({"title": "é", "data": {"alerts": [named("a"), named("é"), named("c")]}}).to_string();
    let latin: Vec<u8> = json.chars().map(|c| c as u8).collect();
    assert_eq!(outcomes(&read(latin)), ["a", "xml-encoding", "c"]);
}

#[test]
fn a_collection_that_is_broken_or_cut_short_gives_its_whole_entries() {
    let (good, deep) = (feature().to_string(), format!("{{\"x\":{}{}}}", "[".repeat(99), "]".repeat(99)));
    let collection = |second: &str| format!("{{\"type\":\"x\",\"features\":[{good},{second},{good}],\"title\":\"y\"}}");
    let broken = collection(&good.replace("\"Actual\"", "Actual"));
    assert_eq!(outcomes(&read(broken)), ["urn:oid:2", "json-form", "urn:oid:2"]);
    assert_eq!(outcomes(&read(collection(&deep))), ["urn:oid:2", "limit-exceeded", "urn:oid:2"]);

    let whole = collection(&good);
    let cut = read(&whole[..whole.len() - 99]);
    assert_eq!(outcomes(&cut), ["urn:oid:2", "urn:oid:2", "json-form"]);
    assert!(said(&cut).contains(&format!("cut short (line 1, byte {})", whole.len() - 99)));
    for length in (1..whole.len()).rev().take(40) {
        assert_eq!(outcomes(&read(&whole[..length])).last(), Some(&"json-form"), "{length}");
    }
}

#[test]
fn json_is_json_whatever_comes_before_it() {
    let (record, plain) = (json!({"originalMessage": xml("a")}), named("a"));
    for text in [
        format!("HTTP/1.1 200 OK\r\n\r\n{record}"),
        format!("// saved by a script\n[{record}]"),
        format!("line one<br>line two\"}}\n{plain}"),
    ] {
        assert_eq!(outcomes(&read(&text)), ["json-form", "a"], "{text}");
    }
    assert_eq!(outcomes(&read(format!("```json\n{plain:#}\n```"))), ["json-form", "a", "json-form"]);
    assert_eq!(outcomes(&of(&json!([null, plain]))), ["dialect-unknown", "a"]);
    for header in ["{WMO 1}", "Routing {\"to\": 1}"] {
        assert_eq!(outcomes(&read(format!("{header}\n<?xml version='1.0'?>{}", xml("a")))), ["a"], "{header}");
    }
}

#[test]
fn an_empty_list_hides_neither_an_error_nor_another_list() {
    for failed in [
        json!({"error": "Slow down", "data": []}),
        json!({"errors": [{"text": "Slow down"}], "features": []}),
        json!({"success": false, "message": "Slow down", "alerts": []}),
        json!({"error": "Slow down"}),
    ] {
        let parts = of(&failed);
        assert!(outcomes(&parts) == ["dialect-form"] && said(&parts).contains("Slow down"), "{failed}");
    }
    assert!(of(&json!({"error": null, "errors": [], "status": 200, "data": []}))[0].document.is_quiet());
    let several = json!({"warnings": [], "alerts": [], "items": [named("a")], "data": [named("b")]});
    assert_eq!(outcomes(&of(&several)), ["a", "b"]);
    assert_eq!(outcomes(&of(&json!({"alert": named("a"), "alerts": [named("b")]}))), ["a", "b"]);
    assert_eq!(outcomes(&of(&json!({"alerts": [], "current": [named("a")]}))), ["dialect-unknown"]);
}

#[test]
fn only_a_shape_that_lands_in_germany_is_turned() {
    for (identifier, sender) in [("pol.7", "duty@example.org"), ("7", "DE-water@example.org")] {
        let mut foreign = named(identifier);
        foreign["sender"] = sender.into();
        assert_eq!(rings(&first(&of(&foreign))), ["10,50 10,51 11,51 10,50"]);
    }
    let mut german = named("mow.DE-1");
    german["info"][0]["area"][0]["polygon"] = json!(["52,21 53,21 53,22 52,21"]);
    german["info"][0]["area"][0]["circle"] = json!(["10,48 5", "49,11 5"]);
    let alert = first(&of(&german));
    assert_eq!(rings(&alert), ["52,21 53,21 53,22 52,21"]);
    let circles = &alert.info[0].areas[0].circles;
    assert_eq!(circles.iter().map(|circle| circle.center.latitude()).collect::<Vec<_>>(), [48.0, 49.0]);
}

#[test]
fn a_whole_reference_among_bare_ones_keeps_its_sender_and_time() {
    let mut alert = named("DE-BY-2");
    alert["sender"] = "DE-BY".into();
    alert["references"] = "met@example.org,w-1,2026-02-01T08:00:00+01:00 DE-BY-1 x1,y2".into();
    let parts = of(&alert);
    let expected = "met@example.org,w-1,2026-02-01T08:00:00+01:00 DE-BY,DE-BY-1,2026-03-01T10:00:00+01:00";
    assert_eq!(first(&parts).references.unwrap().to_string(), expected);
    assert!(said(&parts).contains("which part is the sender"));
}

#[test]
fn a_comparison_in_a_bbk_text_is_no_tag() {
    let mut alert = named("mow.DE-1");
    for (html, text) in [
        ("Stand <b 2 m, Zufluss > 9", "Stand <b 2 m, Zufluss > 9"),
        ("x <p und y> 1", "x <p und y> 1"),
        ("a<br />b<span class=\"c d\" lang=de>c</span >", "a\nbc"),
    ] {
        alert["info"][0]["description"] = html.into();
        assert_eq!(first(&of(&alert)).info[0].description.as_deref(), Some(text));
    }
}

#[test]
fn an_issuers_own_version_is_not_ours_and_damaged_shapes_are_named() {
    let mut alert = named("a");
    alert["version"] = "7".into();
    assert!(outcomes(&of(&alert)) == ["a"] && said(&of(&alert)).contains("no element for `version`"));

    let mut nina = named("mow.DE-1");
    nina["info"][0]["area"] = json!([{"areaDesc": "Land"}]);
    let parts = cap_sources::read_with_shapes(&Reader::new(), nina.to_string().as_bytes(), || Some(b"{\"ty".to_vec()));
    assert!(said(&parts).contains("is damaged") && said(&of(&nina)).contains("none was given"));
}
