//! From ShExJ's tree to Turtle.

use std::fmt::Write;

use super::{RENAMED, SX};
use crate::graph::Names;
use crate::graph::quoting::{bracketed, quoted};
use crate::syntax::term_from_json;
use crate::text::{Json, JsonValue, Member, words};

/// `schema` is ShExJ 2.2. The prefixes of `names` are declared and used.
pub(in crate::syntax) fn to_turtle(schema: &Json, names: &Names) -> String {
    let mut names = names.clone();
    names.prefixes.entry("sx".to_owned()).or_insert_with(|| SX.to_owned());
    let mut writer = Writer { names: &names, out: String::new(), labelled: Vec::new() };
    for (prefix, namespace) in &names.prefixes {
        let _ = writeln!(writer.out, "PREFIX {prefix}: {}", bracketed(namespace));
    }
    let mut statements = vec![schema];
    while let Some(json) = statements.pop() {
        let subject = json.get("id").and_then(Json::as_str).map_or("[]".to_owned(), |id| names.label(id));
        let _ = write!(writer.out, "\n{subject} ");
        writer.properties(json, 1);
        writer.out.push_str(" .\n");
        statements.extend(writer.labelled.drain(..).rev());
    }
    writer.out
}

struct Writer<'a> {
    names: &'a Names,
    out: String,
    /// Objects with an `id`, mentioned and still to be described.
    labelled: Vec<&'a Json>,
}

impl<'a> Writer<'a> {
    fn properties(&mut self, json: &'a Json, depth: usize) {
        let name = json.get("type").and_then(Json::as_str).unwrap_or_default();
        self.out.push_str("a ");
        self.vocabulary(name);
        for Member { key, value, .. } in json.as_object().into_iter().flatten() {
            if matches!(key.as_str(), "@context" | "type" | "id") {
                continue;
            }
            self.out.push_str(" ;");
            words::new_line(depth, &mut self.out);
            self.vocabulary(RENAMED.iter().find(|(member, _)| member == key).map_or(key, |(_, name)| name));
            self.out.push(' ');
            let Some(items) = value.as_array() else {
                self.object(name, key, value, depth);
                continue;
            };
            // EXTRA's predicates are a set, and all else is in order.
            let is_list = key != "extra";
            self.out.push_str(if is_list { "(" } else { "" });
            for (i, item) in items.iter().enumerate() {
                if is_list {
                    words::new_line(depth + 1, &mut self.out);
                } else if i > 0 {
                    self.out.push_str(", ");
                }
                self.object(name, key, item, depth + 1);
            }
            self.out.push_str(if is_list { " )" } else { "" });
        }
    }

    /// A value of the member `key` in an object of the type `owner`.
    fn object(&mut self, owner: &str, key: &str, json: &'a Json, depth: usize) {
        if json.get("type").is_none() || json.get("value").is_some() || json.get("id").is_some() {
            return self.term(owner, key, json);
        }
        self.out.push_str("[ ");
        self.properties(json, depth + 1);
        self.out.push_str(" ]");
    }

    #[inline(never)]
    fn term(&mut self, owner: &str, key: &str, json: &'a Json) {
        let text = match (&json.value, key) {
            (JsonValue::String(kind), "nodeKind") => return self.vocabulary(kind),
            (JsonValue::String(text), "stem" | "pattern" | "flags" | "code" | "languageTag") => quoted(text),
            (JsonValue::String(text), "exclusions") if owner != "IriStemRange" => quoted(text),
            (JsonValue::Number(text), _) => text.clone(),
            (JsonValue::Bool(value), _) => value.to_string(),
            _ => {
                let id = json.get("id").inspect(|_| self.labelled.push(json));
                term_from_json(id.unwrap_or(json))
                    .map(|term| self.names.term(term.as_ref()))
                    .unwrap_or_default()
            }
        };
        self.out.push_str(&text);
    }

    #[inline(never)]
    fn vocabulary(&mut self, name: &str) {
        self.out.push_str(&self.names.iri(&[SX, name].concat()));
    }
}
