//! A line from the seismic source. cap-feed has no library, so its two files are compiled in.
#![no_main]

#[path = "../../cap-feed/src/sasmex/fields.rs"]
pub mod fields;
#[path = "../../cap-feed/src/sasmex/generator/line.rs"]
mod line;

mod sasmex {
    pub use crate::fields;
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(line) = text.parse::<line::Line>() {
        let states: Vec<String> = line.states.iter().map(ToString::to_string).collect();
        let time = line.time.format("%Y/%m/%d,%H:%M:%S");
        let written =
            format!("{}{},{},{},{time},0", line::PREFIX, u8::from(!line.is_event), states.join("/"), line.region);
        assert_eq!(written.parse::<line::Line>().expect("what was written is read"), line);
    }
});
