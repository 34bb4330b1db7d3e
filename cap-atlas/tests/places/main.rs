//! Tests of the public API, on inputs that they write themselves.

mod builtin;
mod choosing;
mod index;
mod loading;
mod shapefiles;
mod shared;
mod support;
