//! Generates the bindings.

fn main() {
    if let Err(error) = cap_codegen::build("schemas") {
        println!("cargo::error={error}");
    }
}
