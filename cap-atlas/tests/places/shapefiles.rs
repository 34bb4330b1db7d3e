//! Zipped shapefiles, written here byte by byte.

use crate::support::*;
use cap_atlas::Atlas;
use cap_validate::Coverage::{Inside, Outside};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const NAD83: &str = r#"GEOGCS["GCS_North_American_1983",PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

type Rings = Vec<Vec<[f64; 2]>>;

fn shp(records: &[Rings]) -> Vec<u8> {
    let mut file = vec![0_u8; 100];
    for (number, rings) in (1_u32..).zip(records) {
        let mut content = 5_u32.to_le_bytes().to_vec();
        content.resize(36, 0);
        let mut counts = vec![rings.len(), rings.iter().map(Vec::len).sum::<usize>()];
        counts.extend((0..rings.len()).map(|at| rings[..at].iter().map(Vec::len).sum::<usize>()));
        content.extend(counts.into_iter().flat_map(|count| (count as u32).to_le_bytes()));
        content.extend(rings.iter().flatten().flatten().flat_map(|degrees| degrees.to_le_bytes()));
        file.extend(number.to_be_bytes());
        file.extend((content.len() as u32 / 2).to_be_bytes());
        file.extend(content);
    }
    let length = file.len() as u32 / 2;
    file[..4].copy_from_slice(&9994_u32.to_be_bytes());
    file[24..28].copy_from_slice(&length.to_be_bytes());
    file[28..32].copy_from_slice(&1000_u32.to_le_bytes());
    file[32] = 5;
    file
}

/// Each row is a `STATE` of two characters and a `ZONE` of three, in a Windows code page. It has no date.
fn dbf(rows: &[&str]) -> Vec<u8> {
    let mut file: Vec<u8> = vec![3, 0, 0, 0, rows.len() as u8, 0, 0, 0, 97, 0, 6, 0];
    file.resize(32, 0);
    file[29] = 0x57;
    for (name, length) in [("STATE", 2), ("ZONE", 3)] {
        let mut field = [0_u8; 32];
        field[..name.len()].copy_from_slice(name.as_bytes());
        field[11] = b'C';
        field[16] = length;
        file.extend(field);
    }
    file.push(0x0d);
    for row in rows {
        file.push(b' ');
        file.extend(row.bytes());
    }
    file
}

fn zipped(shp: &[u8], dbf: &[u8], prj: &str) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("z/Z.SHP", shp), ("z/z.dbf", dbf), ("z/z.prj", prj.as_bytes())] {
        zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Deflated)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn one_square() -> Vec<u8> {
    shp(&[vec![ring(TOPEKA, 0.1)]])
}

#[test]
fn records_merge_and_holes_find_their_outlines() {
    let hole: Vec<[f64; 2]> = ring(TOPEKA, 0.1).into_iter().rev().collect();
    let (near_topeka, island, apart) = ((39.2, -95.68), (38.0, -100.0), (39.5, -99.0));
    let records = [vec![hole, ring(island, 0.1), ring(TOPEKA, 0.3)], vec![ring(WICHITA, 0.1)], vec![ring(apart, 0.1)]];
    let mut atlas = Atlas::builtin();
    let loaded = load(&mut atlas, zipped(&shp(&records), &dbf(&["KS039", "KS083", "KS039"]), NAD83)).unwrap();
    assert_eq!(loaded.schemes, ["UGC"]);
    assert_eq!(loaded.codes, 2);

    let footprint = locate(&atlas, &[("UGC", "KSZ039")]);
    let coverages = [near_topeka, island, apart, TOPEKA, WICHITA].map(|place| footprint.covers(point(place)).coverage);
    assert_eq!(coverages, [Inside, Inside, Inside, Outside, Outside]);
}

#[test]
fn a_projection_is_refused_by_name() {
    let prj = format!(r#"PROJCS["TWD97_TM2_zone_121",{NAD83},PROJECTION["Transverse_Mercator"]]"#);
    assert!(refusal(zipped(&one_square(), &dbf(&["KS039"]), &prj)).contains("projection TWD97_TM2_zone_121"));
}

#[test]
fn shapes_and_rows_must_pair_up() {
    for table in [dbf(&[]), dbf(&["KS039", "KS040"])] {
        assert!(refusal(zipped(&one_square(), &table, NAD83)).contains("different numbers of records"));
    }
}

#[test]
fn sizes_are_not_taken_on_trust() {
    let table = dbf(&["KS039"]);
    // The lengths of the file and the record, the counts of rings and points, and a ring's start.
    for at in [24, 104, 144, 148, 152] {
        let mut shapes = one_square();
        shapes[at..at + 4].fill(0x7f);
        assert!(refusal(zipped(&shapes, &table, NAD83)).contains("the .shp is damaged"), "{at}");
    }
    let zeros = vec![0_u8; 17 << 20];
    assert!(refusal(zipped(&zeros, &table, NAD83)).contains("unpacks to over"));
    assert!(refusal(one_square()).contains("must be zipped"));
}

#[test]
fn a_table_cut_short_is_refused() {
    let table = dbf(&["KS039"]);
    for end in 0..table.len() {
        assert!(refusal(zipped(&one_square(), &table[..end], NAD83)).contains(".dbf"), "{end}");
    }
}
