//! MeteoAlarm's table of the codes in other schemes that stand for each `EMMA_ID`.

use crate::scheme::{self, NUTS3};
use std::collections::HashMap;

const HEADER: [&str; 3] = ["CODE", "ALIAS_CODE", "ALIAS_TYPE"];

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(',').map(|cell| cell.trim().trim_matches('"'))
}

/// The lines after the header, if this is such a table.
pub(super) fn rows(bytes: &[u8]) -> Option<String> {
    let end = bytes.iter().take(100).position(|&byte| byte == b'\n')?;
    let (header, rows) = bytes.split_at_checked(end + 1)?;
    let header = std::str::from_utf8(header).ok()?.trim_start_matches('\u{feff}').to_ascii_uppercase();
    cells(&header).eq(HEADER).then(|| String::from_utf8_lossy(rows).into_owned())
}

/// Returns the number of rows left out.
pub(super) fn read(rows: &str, aliases: &mut HashMap<(String, String), Vec<String>>) -> Result<usize, String> {
    let mut skipped = 0;
    for (at, line) in rows.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let cells: Vec<&str> = cells(line).filter(|cell| !cell.is_empty()).take(4).collect();
        let [target, alias, kind] = cells[..] else {
            return Err(format!("line {} is not CODE,ALIAS_CODE,ALIAS_TYPE", at + 2));
        };
        let name = scheme::name(kind);
        let name = scheme::narrowed(&name, alias);
        let alias = scheme::code(name, alias);
        // These lead to other districts: Berlin's code to Hohenlohekreis, for one.
        if name == NUTS3 && alias.starts_with("DE") {
            skipped += 1;
        } else {
            aliases.entry((name.to_owned(), alias)).or_default().push(target.to_uppercase());
        }
    }
    Ok(skipped)
}
