//! ShExC in the syntax of ShEx 2.
#![no_main]

use dshex::{Dialect, SchemaFormat, SchemaOptions};

libfuzzer_sys::fuzz_target!(|text: &str| {
    dshex_fuzz::read_shexc(
        text,
        &SchemaOptions::default().with_format(SchemaFormat::ShExC).with_dialect(Dialect::Shex2),
    );
});
