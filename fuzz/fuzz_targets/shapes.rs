//! Files of shapes. An input with `~~` in it is a .shp, a .dbf and a .prj, which are zipped here
//! so that a mutation does not end at a checksum.
#![no_main]

use cap_atlas::Atlas;
use cap_validate::v1dot2::{Alert, Point};
use std::io::{Cursor, Write};
use std::path::PathBuf;
use std::sync::LazyLock;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

static FILE: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::temp_dir().join(format!("cap-fuzz-shapes-{}", std::process::id())));

static ALERT: LazyLock<Alert> = LazyLock::new(|| {
    "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>a</identifier><sender>b</sender>\
     <sent>2026-03-01T10:00:00+01:00</sent><status>Test</status><msgType>Alert</msgType><scope>Public</scope>\
     <info><category>Met</category><event>c</event><urgency>Past</urgency><severity>Minor</severity>\
     <certainty>Likely</certainty><area><areaDesc>d</areaDesc>\
     <geocode><valueName>UGC</valueName><value>KSZ039</value></geocode></area></info></alert>"
        .parse()
        .unwrap()
});

fn zipped(mut bytes: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["z.shp", "z.dbf", "z.prj"] {
        let end = memchr::memmem::find(bytes, b"~~").unwrap_or(bytes.len());
        zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(&bytes[..end]).unwrap();
        bytes = bytes.get(end + 2..).unwrap_or_default();
    }
    zip.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_layer = memchr::memmem::find(bytes, b"~~").is_some();
    std::fs::write(&*FILE, if is_layer { zipped(bytes) } else { bytes.to_vec() }).unwrap();
    let mut atlas = Atlas::builtin();
    let loaded = atlas.load(&*FILE, None, None);
    std::fs::remove_file(&*FILE).unwrap();
    let info = &ALERT.info[0];
    let Some(ground) = loaded.ok().and_then(|_| atlas.ground(&ALERT, info, &info.areas[0])) else { return };
    let footprint = atlas.locate(&ALERT, info);
    for ring in ground.polygons().flatten() {
        assert!(ring.len() > 3 && ring.first() == ring.last(), "a ring is not closed");
        let corners: Result<Vec<_>, _> = ring.iter().map(|[x, y]| Point::new(*y, *x)).collect();
        let _ = footprint.covers(corners.expect("every corner is on the globe")[0]);
    }
});
