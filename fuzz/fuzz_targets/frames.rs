//! The NAADS stream, cut into documents. The framing is private, so its file is compiled in.
#![no_main]

#[path = "../../cap-sources/src/follow/frames.rs"]
mod frames;

/// The documents, and what is left over.
fn cut(stream: &[u8], size: usize) -> (Vec<Vec<u8>>, Vec<u8>) {
    let (mut frames, mut documents) = (frames::Frames::default(), Vec::new());
    for piece in stream.chunks(size) {
        frames.buffer.extend(piece);
        documents.extend(std::iter::from_fn(|| frames.cut()));
    }
    (documents, frames.buffer)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((size, stream)) = bytes.split_first() else { return };
    let whole = cut(stream, bytes.len());
    assert_eq!(cut(stream, usize::from(*size) + 1), whole, "the documents depend on the size of the packets");
    let rest = whole.0.iter().fold(stream, |rest, document| {
        rest.trim_ascii_start().strip_prefix(&document[..]).expect("only white space is dropped")
    });
    assert_eq!(rest, whole.1);
});
