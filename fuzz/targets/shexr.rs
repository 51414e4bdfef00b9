//! ShExR.
#![no_main]

use dshex::{SchemaFormat, SchemaOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    dshex_fuzz::read_schema(text, &SchemaOptions::default().with_format(SchemaFormat::ShExR));
});
