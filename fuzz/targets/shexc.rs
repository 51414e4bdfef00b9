//! ShExC in the syntax of ShEx 2.
#![no_main]

use dshex::{Dialect, SchemaOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    dshex_fuzz::read_schema(text, &SchemaOptions::default().with_dialect(Dialect::Shex2));
});
