//! ShExJ, the JSON syntax. ShExR is read and written by way of its tree.

mod constraints;
mod object;
mod read;
mod write;

pub(super) use read::from_json;
pub(super) use write::to_json;
