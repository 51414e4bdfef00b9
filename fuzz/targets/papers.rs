//! ShExC in the syntax of 2014.
#![no_main]

use dshex::{Dialect, SchemaFormat, SchemaOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    dshex_fuzz::read_shexc(
        text,
        &SchemaOptions::default().with_format(SchemaFormat::ShExC).with_dialect(Dialect::Papers2014),
    );
});
