//! The real binary, as a user runs it.

use serde_json::Value;
use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const QUAKE: &str = "samples/earthquake.xml";
const FAULTY: &str = "samples/faulty.xml";

struct Run {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cap"));
    command.current_dir("..").args(arguments).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    // It may rightly stop before it has read everything.
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap(),
        out: text(&output.stdout),
        err: text(&output.stderr),
        bytes: output.stdout,
    }
}

fn cap(arguments: &[&str]) -> Run {
    run(command(arguments), b"")
}

fn pipe(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(command(&[arguments, &["-"]].concat()), input.as_ref())
}

fn text(path: &str) -> String {
    fs::read_to_string(Path::new("..").join(path)).unwrap()
}

fn element(path: &str) -> String {
    text(path).split_once('\n').unwrap().1.to_owned()
}

fn lines(run: &Run) -> Vec<Value> {
    run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_exit_status_tells_the_input_from_the_usage() {
    assert_eq!(cap(&["validate", QUAKE]).status, 0);
    assert_eq!(cap(&["validate", QUAKE, FAULTY]).status, 1);
    let missing = cap(&["validate", "absent.xml", FAULTY]);
    assert!(missing.status == 2 && missing.err.contains("absent.xml") && missing.out.contains("0 of 1 alert"));
    let misspelt = cap(&["validate", "--allow", "polygon-open", QUAKE]);
    assert!(misspelt.status == 2 && misspelt.err.contains("did you mean polygon-"));
    assert_eq!(cap(&["validate", tempfile::tempdir().unwrap().path().to_str().unwrap()]).status, 2);
}

#[test]
fn text_shows_the_source_line_and_a_summary_by_rule() {
    let out = cap(&["validate", FAULTY]).out;
    for expected in [
        "error[polygon-closed]: the ring starts",
        "--> samples/faulty.xml:19:7",
        "19 |       <polygon>",
        "1  error    schema-order",
        "4 errors",
    ] {
        assert!(out.contains(expected), "{expected} in {out}");
    }
    let one_line = text(FAULTY).replace('\n', "");
    assert!(
        pipe(&["validate"], &one_line).out.contains(&format!("--> -:1:{}\n", one_line.find("<polygon>").unwrap() + 1))
    );
}

#[test]
fn json_is_one_line_for_each_alert() {
    let found = lines(&cap(&["validate", "--format", "json", QUAKE, FAULTY]));
    assert_eq!(
        found[0],
        serde_json::json!({"file": QUAKE, "version": "1.2", "conforms": true, "findings": [], "omitted": 0})
    );
    let finding = &found[1]["findings"][0];
    assert_eq!(
        ["rule", "level", "path", "line", "column"].map(|key| finding[key].to_string()).join(" "),
        r#""datetime-no-zone-letter" "error" "/alert/sent" 5 3"#
    );

    let feed = lines(&pipe(
        &["validate", "--format", "json"],
        format!("<feed><entry>{}</entry><entry>{}</entry></feed>", element(QUAKE), element(FAULTY)),
    ));
    assert_eq!((feed.len(), &feed[0]["conforms"], &feed[1]["alert"]), (2, &true.into(), &2.into()));
    assert_eq!(feed[0]["feed"]["findings"][0]["rule"], "atom-feed-title");
    assert_eq!(
        lines(&pipe(&["validate", "--format", "json"], "<alerts/>"))[0]["findings"][0]["rule"],
        "feed-no-alerts"
    );
}

#[test]
fn flags_choose_the_rules() {
    let no_note = text(QUAKE).replace("<note>Simulacro anual de septiembre</note>", "");
    assert_eq!(pipe(&["validate"], &no_note).status, 0);
    assert_eq!(pipe(&["validate", "--deny", "warnings"], &no_note).status, 1);
    assert_eq!(pipe(&["validate", "--deny", "warnings", "--allow", "exercise-note"], &no_note).status, 0);
    assert!(cap(&["validate", "--profile", "ipaws,wea", QUAKE]).out.contains("wea-short-text"));
    assert!(cap(&["validate", "--profile", "auto", "samples/storm-1.1.xml"]).out.contains("ipaws-public-actual"));
    let open_ring = text(QUAKE).replace(" 19.15,-98.95<", "<");
    assert_eq!(
        [pipe(&["validate", "--schema-only"], &open_ring).status, pipe(&["validate"], &open_ring).status],
        [0, 1]
    );
    assert!(cap(&["validate", "--max-alert-size", "99", QUAKE]).out.contains("limit of 99 bytes"));
    assert!(cap(&["validate", "--max-findings", "1", FAULTY]).out.contains("more findings not listed"));
}

#[test]
fn a_directory_is_reported_in_name_order() {
    let directory = tempfile::tempdir().unwrap();
    let names: Vec<_> =
        (0..600).map(|number| directory.path().join(format!("{}/{number:03}.xml", number / 250))).collect();
    for (number, name) in names.iter().enumerate().rev() {
        fs::create_dir_all(name.parent().unwrap()).unwrap();
        fs::write(name, if number % 50 == 0 { text(QUAKE) } else { "<alert/>".to_owned() }).unwrap();
    }
    let found = lines(&cap(&["validate", "--format", "json", directory.path().to_str().unwrap()]));
    assert_eq!(found.iter().map(|line| Path::new(line["file"].as_str().unwrap())).collect::<Vec<_>>(), names);
}

#[test]
fn colour_can_be_forced_and_no_color_wins() {
    let coloured = |variables: &[&str]| {
        let mut command = command(&["validate", FAULTY]);
        command.envs(variables.iter().map(|name| (name, "1")));
        run(command, b"").out.contains('\x1B')
    };
    assert_eq!(
        [coloured(&[]), coloured(&["CLICOLOR_FORCE"]), coloured(&["CLICOLOR_FORCE", "NO_COLOR"])],
        [false, true, false]
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&[&["validate"][..], &[FAULTY; 300]].concat()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[test]
fn control_characters_never_come_out_raw() {
    let hostile = text(QUAKE)
        .replace("Sismo", "S\u{9B}2J\x1B[31m\x07")
        .replace("<note>", "<note>\u{9D}")
        .replace("Shelter", "\u{9B}\x1B]0;x");
    let commands = [
        &["validate"][..],
        &["validate", "--format", "json"],
        &["show"],
        &["show", "--salvage"],
        &["convert", "--salvage", "--to", "xml"],
    ];
    for arguments in commands
        .into_iter()
        .chain([&["convert", "--salvage", "--to", "json"][..], &["convert", "--salvage", "--to", "geojson"]])
    {
        let mut command = command(&[arguments, &["-"]].concat());
        // Without colour, the output stream would strip escapes and hide a leak.
        command.env("CLICOLOR_FORCE", "1");
        let Run { out, err, .. } = run(command, hostile.as_bytes());
        let all = out + &err;
        assert!(
            !all.is_empty()
                && !all.contains(['\u{9B}', '\u{9D}', '\x07'])
                && !all.contains("\x1B]")
                && !all.contains("\x1B[31m\u{FFFD}"),
            "{arguments:?}"
        );
    }
}

#[test]
fn every_format_converts_back_and_is_recognised() {
    for sample in [QUAKE, "samples/tsunami-update.xml", "samples/storm-1.1.xml", "samples/flood-1.0.xml"] {
        let xml = cap(&["convert", "--to", "xml", sample]);
        assert_eq!((xml.status, xml.err.as_str()), (0, ""));
        for format in ["json", "protobuf"] {
            assert_eq!(pipe(&["convert", "--to", "xml"], cap(&["convert", "--to", format, sample]).bytes).out, xml.out);
        }
    }
    assert_eq!(
        lines(&cap(&["convert", "--to", "geojson", QUAKE]))[0]["features"][1]["properties"]["event"],
        "Earthquake"
    );
    assert!(cap(&["convert", "--from", "protobuf", "--to", "xml", QUAKE]).err.contains("protobuf-form"));
}

#[test]
fn one_alert_in_any_encoding_converts_to_the_same_output() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1252};
    for (encoding, event) in [(WINDOWS_1252, "“Tempête” €"), (GBK, "地震预警"), (SHIFT_JIS, "緊急地震速報ソ表")]
    {
        let xml = text("samples/storm-1.1.xml").replace("Severe Thunderstorm Warning", event);
        let expected = pipe(&["convert", "--to", "xml"], &xml).out;
        assert!(expected.contains(event));
        let utf16: Vec<u8> =
            format!("\u{FEFF}{}", xml.replace("UTF-8", "UTF-16")).encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy = encoding.encode(&xml.replace("UTF-8", encoding.name())).0.into_owned();
        for bytes in [utf16, legacy, format!("\u{FEFF}{xml}").into(), xml.replace('\n', "\r\n").into()] {
            assert_eq!(pipe(&["convert", "--strict", "--to", "xml"], bytes).out, expected);
        }
    }
}

#[test]
fn convert_lists_each_repair_and_loss() {
    let refused = cap(&["convert", "--to", "xml", FAULTY]);
    assert!(refused.status == 1 && refused.out.is_empty() && refused.err.contains("--salvage would read it"));
    let salvaged = cap(&["convert", "--to", "xml", "--salvage", "--cap-version", "1.0", FAULTY]);
    assert!(
        salvaged.status == 0
            && ["; closed", "; read as Extreme", "Observed becomes Very Likely"]
                .iter()
                .all(|note| salvaged.err.contains(note))
    );
    assert_eq!(pipe(&["validate"], &salvaged.out).status, 0);
    let draft = pipe(&["convert", "--to", "xml", "--cap-version", "1.0"], text(QUAKE).replace("Exercise", "Draft"));
    assert!(draft.status == 1 && draft.out.is_empty() && draft.err.contains("Draft"));
    let local = pipe(&["convert", "--to", "xml", "--assume-offset", "-06:00"], text(QUAKE).replace("-06:00<", "<"));
    assert_eq!(local.out, cap(&["convert", "--to", "xml", QUAKE]).out);
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let directory = tempfile::tempdir().unwrap();
    let (file, link) = (directory.path().join("out.xml"), directory.path().join("before"));
    fs::write(&file, "old").unwrap();
    fs::hard_link(&file, &link).unwrap();
    assert_eq!(cap(&["convert", "--to", "xml", "-o", file.to_str().unwrap(), FAULTY]).status, 1);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    assert_eq!(cap(&["convert", "--to", "xml", "-o", file.to_str().unwrap(), QUAKE]).status, 0);
    assert_eq!([&file, &link].map(|path| fs::read_to_string(path).unwrap()), [text(QUAKE), "old".to_owned()]);
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2);
}

#[test]
fn a_feed_converts_every_alert_that_can_be_read() {
    let feed = format!("<alerts>{}{}{}</alerts>", element(QUAKE), element(FAULTY), element("samples/flood-1.0.xml"));
    let json = pipe(&["convert", "--to", "json"], &feed);
    assert!(json.status == 1 && lines(&json).len() == 2 && json.err.contains("(alert 2) was not read"));
    assert!(
        pipe(&["validate"], pipe(&["convert", "--to", "xml", "--salvage"], &feed).out)
            .out
            .contains("3 of 3 alerts conform")
    );
    assert_eq!(pipe(&["convert", "--to", "protobuf"], &feed).status, 2);

    let directory = tempfile::tempdir().unwrap();
    assert_eq!(
        pipe(&["convert", "--to", "protobuf", "--salvage", "-o", directory.path().to_str().unwrap()], &feed).status,
        0
    );
    assert!(cap(&["show", directory.path().join("alert.3.pb").to_str().unwrap()]).out.contains("Crue de la Loire"));
    let empty = pipe(&["convert", "--to", "xml"], "<alerts><error/></alerts>");
    assert!(empty.status == 1 && empty.err.contains("holds no CAP alert"));
}

#[test]
fn show_marks_what_is_not_real_and_hides_a_password() {
    let shown = cap(&["show", "--language", "en-GB", QUAKE]).out;
    assert!(
        shown.starts_with("EXERCISE: not a real warning")
            && shown.contains("70 km around 16.86,-99.88")
            && !shown.contains("Sismo fuerte")
    );
    let old =
        pipe(&["show"], text("samples/flood-1.0.xml").replace("</msgType>", "</msgType><password>s3cret</password>"));
    assert!(
        old.out.contains("crue-2005-030/") && !old.out.contains("Scope") && !(old.out + &old.err).contains("s3cret")
    );
}

#[test]
fn explain_and_the_rules_page_come_from_the_table() {
    assert!(cap(&["explain", "polygon-closed"]).out.contains("Source: CAP 1.2, section 3.2.4."));
    let list = cap(&["explain"]).out;
    assert!(cap_validate::Rule::all().all(|rule| list.contains(rule.id)) && list.contains("not checked"));
    assert!(
        cap(&["explain", "--markdown"]).out == text("docs/rules.md"),
        "run `cap explain --markdown > docs/rules.md`"
    );
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(cap(&["completions", shell]).out.contains("schema-only"));
    }
}

#[test]
fn verify_says_what_it_established() {
    let sign = ["sign", "--key", "tests/keys/ec.key", "--cert", "tests/keys/ec.crt"];
    let signed = pipe(&sign, text(QUAKE)).out;
    for (trust, status, words) in [
        (&["--cert", "tests/keys/ec.crt"][..], 0, "signed by someone you trust"),
        (&["--ca", "tests/keys/root.crt"], 0, "signed by someone you trust"),
        (&["--integrity-only"], 0, "who signed it was NOT checked"),
        (&["--cert", "tests/keys/stranger.crt"], 1, "is not trusted"),
        (&["--ca", "tests/keys/root.crt", "--at", "2000-01-01T00:00:00Z"], 1, "is not trusted"),
        (&["--cert", QUAKE], 2, "no certificate"),
        (&[], 2, "--integrity-only"),
    ] {
        let verified = pipe(&[&["verify"], trust].concat(), &signed);
        assert!(verified.status == status && (verified.out + &verified.err).contains(words), "{trust:?}");
    }
    let unsigned = cap(&["verify", "--integrity-only", QUAKE]);
    assert!(unsigned.status == 1 && unsigned.err.contains("not signed"));
    assert_eq!(pipe(&sign, text(FAULTY)).status, 1);
    let private = text(QUAKE).replace(">Public<", ">Private<");
    assert_eq!(pipe(&sign, &private).status, 1);
    assert_eq!(pipe(&[&sign[..], &["--allow", "addresses-required"]].concat(), &private).status, 0);
    assert!(pipe(&["convert", "--to", "json"], &signed).err.contains("the signature is dropped"));
}

#[test]
fn verify_takes_revocation_lists_and_judges_each_alert_of_an_archive() {
    let by = |name: &str| {
        let [key, certificate] = ["key", "crt"].map(|kind| format!("tests/keys/{name}.{kind}"));
        cap(&["sign", "--key", &key, "--cert", &certificate, QUAKE]).out
    };
    let (kept, verify) = (by("kept"), ["verify", "--ca", "tests/keys/issuer.crt", "--crl", "tests/keys/after.crl"]);
    let mixed = pipe(&verify, zipped("a.xml", [by("stolen"), kept.clone(), text(QUAKE)].concat().as_bytes()));
    assert!(mixed.status == 1 && mixed.out.matches("you trust").count() == 1 && mixed.out.contains("(alert 2)"));
    assert!(
        mixed.err.contains("was revoked") && mixed.err.contains("(alert 3): not verified: the alert is not signed")
    );

    let surrounded = pipe(&verify, format!("ALL CLEAR\n{kept}"));
    assert!(surrounded.status == 0 && surrounded.err.contains("text around the alert is not signed"));
    let feed = format!("<alerts>{}", kept.split_once('\n').unwrap().1);
    assert_eq!(pipe(&verify, format!("{feed}</alerts>")).status, 0);
    let cut = pipe(&verify, feed);
    assert!(cut.status == 1 && cut.err.contains("cut short") && cut.out.contains("you trust"), "{}", cut.err);

    let bad = pipe(&[&verify[..], &["--crl", QUAKE]].concat(), &kept);
    assert!(bad.status == 2 && bad.err.contains("earthquake.xml: found no revocation list"), "{}", bad.err);
    assert_eq!(pipe(&["verify", "--integrity-only", "--crl", verify[4]], &kept).status, 2);
    assert_eq!(pipe(&["show"], kept.replace("Severe", "Minor")).status, 0);
}

#[test]
fn verify_passes_over_no_link_and_no_authority_in_silence() {
    let signed = cap(&["sign", "--key", "tests/keys/ec.key", "--cert", "tests/keys/ec.crt", QUAKE]).out;
    let feed = format!(
        "<feed xmlns='http://www.w3.org/2005/Atom'><entry><content type='text/xml'>{}</content></entry>\
         <entry><link href='https://example.org/2.cap'/></entry></feed>",
        signed.split_once('\n').unwrap().1
    );
    let run = pipe(&["verify", "--ca", "tests/keys/root.crt"], feed);
    assert!(run.status == 0 && run.err.contains("not verified: https://example.org/2.cap"), "{}", run.err);

    let authorities = tempfile::NamedTempFile::new().unwrap();
    fs::write(&authorities, text("tests/keys/root.crt") + &text("tests/keys/ed448.crt")).unwrap();
    let run = pipe(&["verify", "--ca", authorities.path().to_str().unwrap()], signed);
    assert!(run.status == 2 && run.err.contains("unsupported public key"), "{}", run.err);
}

/// A zip of one member.
fn zipped(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn every_command_takes_every_form() {
    let xml = fs::read(Path::new("..").join(QUAKE)).unwrap();
    let line = pipe(&["convert", "--to", "json"], &xml).out;
    let keys = ["--key", "tests/keys/ec.key", "--cert", "tests/keys/ec.crt"];
    let carried = serde_json::json!([{"originalMessage": String::from_utf8(xml.clone()).unwrap()}]).to_string();
    for input in [zipped("a.xml", &xml), line.replace("\"version\":\"1.2\",", "").into(), carried.into()] {
        assert_eq!(pipe(&["convert", "--to", "json"], &input).out, line);
        assert!(pipe(&["validate"], &input).out.contains("1 of 1 alert conforms (1 file"));
        assert!(pipe(&["show"], &input).out.contains("sismo-20260919-110002"));
        let signed = pipe(&[&["sign"][..], &keys].concat(), &input).bytes;
        let verified = pipe(&["verify", "--cert", keys[3]], zipped("two.xml", &signed.repeat(2)));
        assert!(verified.status == 0 && verified.out.contains("-/two.xml (alert 2): unchanged"), "{}", verified.err);
    }
    assert_eq!(pipe(&["convert", "--to", "json"], line.repeat(2)).out, line.repeat(2));
    assert!(pipe(&["verify", "--integrity-only"], &line).err.contains("only XML can carry a signature"));
    assert!(pipe(&[&["sign"][..], &keys].concat(), line.repeat(2)).err.contains("there are 2"));
}

#[test]
fn a_calm_feed_is_an_empty_result_in_every_format() {
    let calm = "<feed><id>a</id><title>a</title><updated>2026-03-01T09:00:00Z</updated></feed>";
    for (format, expected) in
        [("json", ""), ("protobuf", ""), ("geojson", "\"features\":[]"), ("xml", "<alerts>\n</alerts>")]
    {
        let run = pipe(&["convert", "--to", format], calm);
        assert_eq!((run.status, run.err.as_str(), run.out.is_empty()), (0, "", expected.is_empty()));
        assert!(run.out.contains(expected));
    }
    assert_eq!([pipe(&["show"], calm).status, pipe(&["validate", "--deny", "warnings"], calm).status], [0, 0]);
}

#[test]
fn a_repeated_finding_is_shown_once_with_its_count_and_json_keeps_all() {
    let area = "<area><areaDesc>a</areaDesc><geocode><valueName>C</valueName><value>1</value></geocode></area>\n";
    let xml =
        fs::read_to_string(Path::new("..").join(QUAKE)).unwrap().replacen("</info>", &(area.repeat(20) + "</info>"), 1);
    let text = pipe(&["validate"], &xml).out;
    assert!(
        text.matches("[geocode-with-shape]").count() == 1 && text.contains("20 times in all; also at line"),
        "{text}"
    );
    assert_eq!(pipe(&["validate", "--format", "json"], &xml).out.matches("\"geocode-with-shape\"").count(), 20);
}

#[test]
fn show_wraps_to_the_width_and_falls_back_on_the_event() {
    let mut narrow = command(&["show", QUAKE]);
    narrow.env("COLUMNS", "50");
    let (wrapped, whole) = (run(narrow, b"").out, cap(&["show", QUAKE]).out);
    let is_too_long = |line: &str| line.chars().count() > 50 && !line.contains("://");
    assert!(!wrapped.lines().any(is_too_long) && whole.lines().any(is_too_long), "{wrapped}");
    let letters = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(letters(&wrapped), letters(&whole));

    let mut alert: Value = serde_json::from_str(&cap(&["convert", "--to", "json", QUAKE]).out).unwrap();
    (alert["info"][0]["headline"], alert["info"][0]["event"]) = (" \n".into(), "Tremor".into());
    assert!(pipe(&["show"], alert.to_string()).out.contains("\nTremor ["));
}

#[test]
fn shapes_are_passed_over_only_if_their_alert_is_read() {
    let directory = tempfile::tempdir().unwrap();
    let (alert, shapes) = (directory.path().join("1.json"), directory.path().join("1.geojson"));
    fs::write(&alert, cap(&["convert", "--to", "json", QUAKE]).bytes).unwrap();
    fs::write(&shapes, r#"{"type": "FeatureCollection", "features": [{"properties": {"warnId": "1"}}]}"#).unwrap();
    let (alert, shapes) = (alert.to_str().unwrap(), shapes.to_str().unwrap());
    let alone = cap(&["validate", shapes]);
    assert!(alone.status == 1 && alone.out.contains("only the shapes"));
    assert_eq!(cap(&["validate", shapes, alert]).status, 0);
    assert_eq!(cap(&["validate", directory.path().to_str().unwrap()]).status, 0);
}
