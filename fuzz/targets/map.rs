//! Shape maps, compact and JSON.
#![no_main]

use std::sync::LazyLock;

use dshex::{Graph, Schema};

static FIXTURE: LazyLock<(Schema, Graph)> = LazyLock::new(|| {
    let schema =
        Schema::parse("PREFIX : <http://e/> start = @:S :S { :p @:S * } _:T [1]", &Default::default());
    let graph = Graph::parse("PREFIX : <http://e/> :a a :C ; :p :a, _:b, 1, 'c'@en .", &Default::default());
    (schema.unwrap(), graph.unwrap())
});

libfuzzer_sys::fuzz_target!(|map: &str| {
    let _ = FIXTURE.0.validate(&FIXTURE.1, Some(map), &Default::default());
});
