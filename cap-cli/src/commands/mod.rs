pub mod active;
pub mod convert;
pub mod explain;
pub mod show;
pub mod sign;
pub mod validate;
pub mod verify;
pub mod watch;
