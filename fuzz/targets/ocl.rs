//! OCL invariants. Each translation must be readable in its own language.
#![no_main]

use dshex::{Graph, OclTarget, Schema, from_ocl};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for target in [OclTarget::ShExC, OclTarget::Shacl, OclTarget::Spin] {
        let Ok(translation) = from_ocl(text, "http://e/", target) else { return };
        let error = match target {
            OclTarget::ShExC => Schema::parse(&translation.text, &Default::default()).err(),
            _ => Graph::parse(&translation.text, &Default::default()).err(),
        };
        assert!(error.as_ref().is_none_or(|error| error.kind == dshex::ErrorKind::Limit), "{error:?}");
    }
});
