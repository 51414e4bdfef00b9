//! The representation and negative syntax tests of the ShEx community's suite.

use serde_json::{Map, Value};

use super::convert;
use crate::syntax::SchemaFormat::{ShExC, ShExJ, ShExR};
use crate::syntax::{Dialect, ReadOptions};
use crate::text::ErrorKind;

/// Calls `test` with each entry of a folder's manifest, as a way to get its files, and the options to read them.
fn each_entry(folder: &str, test: impl Fn(&dyn Fn(&str) -> String, &ReadOptions) -> Result<(), String>) {
    let Some(path) = crate::testing::shared(&format!("shextest/{folder}")) else { return };
    let load = |name: &str| std::fs::read_to_string(path.join(name)).unwrap();
    let manifest: Value = serde_json::from_str(&load("manifest.jsonld")).unwrap();
    let entries = manifest["@graph"][0]["entries"].as_array().unwrap();
    let run = |entry: &Value| {
        let name = entry["shex"].as_str().unwrap();
        let mut options = ReadOptions { dialect: Some(Dialect::Shex2), ..ReadOptions::default() };
        let base = format!("https://raw.githubusercontent.com/shexSpec/shexTest/master/{folder}/{name}");
        options.names.set_base(&base).unwrap();
        test(&|key| load(entry[key].as_str().unwrap()), &options)
            .err()
            .map(|fault| format!("{name}: {fault}"))
    };
    let faults: Vec<_> = entries.iter().filter_map(run).collect();
    assert!(!entries.is_empty() && faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
}

/// RDF does not say which mention of a labelled triple expression defines it, so all move to `definitions`.
fn hoist(json: &mut Value, definitions: &mut Map<String, Value>) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| hoist(item, definitions)),
        Value::Object(members) => members.values_mut().for_each(|member| hoist(member, definitions)),
        _ => {}
    }
    if let Some(id) = json["id"].as_str().filter(|_| json["type"] != "ShapeDecl").map(str::to_owned) {
        definitions.insert(id.clone(), std::mem::replace(json, id.into()));
    }
}

#[test]
fn every_notation_gives_the_expected_shexj() {
    each_entry("schemas", |file, options| {
        let mut expected: Value = serde_json::from_str(&file("json")).unwrap();
        for import in expected.get_mut("imports").and_then(Value::as_array_mut).into_iter().flatten() {
            *import = options.names.resolve(import.as_str().unwrap()).unwrap().into();
        }
        let routes: [(_, &[_]); 5] = [
            ("shex", &[ShExJ]),
            ("json", &[ShExC, ShExJ]),
            ("shex", &[ShExC, ShExJ]),
            ("ttl", &[ShExJ]),
            ("shex", &[ShExR, ShExJ]),
        ];
        for (key, route) in routes {
            let text = route.iter().try_fold(file(key), |text, to| convert(&text, options, *to));
            let text = text.map_err(|error| format!("{key} to {route:?}: {error}"))?;
            let mut both =
                [serde_json::from_str(&text).unwrap(), expected.clone()].map(|json| (json, Map::new()));
            if key == "ttl" || route.contains(&ShExR) {
                both.iter_mut().for_each(|(json, definitions)| hoist(json, definitions));
            }
            if both[0] != both[1] {
                return Err(format!("{key} to {route:?}:\n{}\n{}", both[0].0, both[1].0));
            }
        }
        Ok(())
    });
}

#[test]
fn bad_syntax_is_refused() {
    each_entry("negativeSyntax", |file, options| match convert(&file("shex"), options, ShExJ) {
        Err(error) if error.kind == ErrorKind::Schema && error.diagnostics[0].range.is_some() => Ok(()),
        other => Err(format!("{other:?}")),
    });
}
