use cap_validate::{Uri, v1dot2::Info};

fn main() {}

fn _attempt(info: &mut Info, uri: Uri) {
    info.web = Some(uri);
}
