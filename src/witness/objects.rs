//! A conformant node as objects and arrays.
//!
//! They are written as JSON, each apart from the others, so that neither depth nor cycles matter. What JSON cannot
//! say follows as patches, which `pkg/src/witness.ts` applies: `[containers, patches]`. The first container is an
//! array of the one value that was asked for, and a patch is `[container, [key, index?], kind, argument]`.

use std::collections::VecDeque;
use std::fmt::Write;

use hashbrown::{HashMap, HashSet};

use super::conformant::Conformant;
use super::scalar::Scalar;
use crate::graph::{Graph, Term, TermId, TermRef};
use crate::schema::{Goal, ID_KEY, Schema, ShapeId, is_end_of_list};
use crate::text::{Error, words, write_json_string};
use crate::typing::{Match, Taken, Typer, ValidateOptions, Witness};

/// What every object of JavaScript seems to have, unless it is told that it has not.
const INHERITED: &str =
    "__proto__ constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf";

impl Schema {
    /// The JSON that this module describes, if `node` conforms to `shape`.
    pub(crate) fn read(
        &self,
        graph: &Graph,
        node: &Term,
        shape: &str,
        options: &ValidateOptions<'_>,
    ) -> Result<Option<String>, Error> {
        let Some(Conformant { mut typer, node, goal }) = self.conformant(graph, node, shape, options)? else {
            return Ok(None);
        };
        let (json, patches) = (String::with_capacity(512), String::new());
        let mut writer = Writer {
            typer: &mut typer,
            json,
            patches,
            current: 0,
            numbers: HashMap::new(),
            queue: VecDeque::new(),
        };
        writer.json.push_str("[[[");
        writer.value(node, Some(goal), Place { key: None, index: Some(0) })?;
        writer.json.push(']');
        while let Some((node, matches)) = writer.queue.pop_front() {
            writer.current += 1;
            writer.json.push(',');
            match self.layout(matches[0].shape).cell {
                Some(_) => writer.list(node, matches)?,
                None => writer.object(node, &matches)?,
            }
        }
        let Writer { json, patches, .. } = writer;
        Ok(Some(json + "],[" + patches.trim_end_matches(',') + "]]"))
    }
}

/// Where a value goes in the present container.
#[derive(Clone, Copy)]
struct Place<'k> {
    key: Option<&'k str>,
    index: Option<usize>,
}

struct Writer<'w, 'a> {
    typer: &'w mut Typer<'a>,
    json: String,
    patches: String,
    /// The number of the container that is being written.
    current: usize,
    /// A node is one container for as long as it matches the same shapes.
    numbers: HashMap<(TermId, Vec<ShapeId>), usize>,
    queue: VecDeque<(TermId, Vec<Match>)>,
}

impl<'a> Writer<'_, 'a> {
    /// An ancestor's further conjuncts only restrict the values that its main shape gives.
    fn witness(&mut self, node: TermId, goal: Option<Goal>) -> Result<Witness<'a>, Error> {
        let mut witness = goal.map_or(Ok(Witness::default()), |goal| self.typer.witness(node, goal))?;
        witness.matches.retain(|found| !found.is_of_share);
        Ok(witness)
    }

    fn value(&mut self, node: TermId, goal: Option<Goal>, place: Place<'_>) -> Result<(), Error> {
        let Witness { matches, checks } = self.witness(node, goal)?;
        if !matches.is_empty() {
            let next = self.numbers.len() + 1;
            let shapes = matches.iter().map(|found| found.shape).collect();
            let number = *self.numbers.entry((node, shapes)).or_insert(next);
            self.queue.extend((number == next).then_some((node, matches)));
            self.patch(place, "container", &number.to_string());
        } else if checks.iter().any(|check| is_end_of_list(check)) {
            self.json.push_str("[]");
        } else {
            self.scalar(node, place);
        }
        Ok(())
    }

    fn scalar(&mut self, node: TermId, place: Place<'_>) {
        let json = &mut self.json;
        let (kind, text) = match Scalar::of(self.typer.nodes.term(node)) {
            Scalar::Text(text) => return write_json_string(text, json),
            Scalar::Spelt(term) => return write_json_string(&term.to_term().to_string(), json),
            Scalar::Boolean(truth) => return json.push_str(if truth { "true" } else { "false" }),
            Scalar::Number(number) if number.is_finite() => {
                return json.push_str(ryu_js::Buffer::new().format_finite(number));
            }
            Scalar::Digits(text) => return json.extend([r#"{"decimal":""#, text, r#""}"#]),
            Scalar::Tagged(term) => return write_tagged(term, json),
            Scalar::Number(number) => ("number", ryu_js::Buffer::new().format(number).to_owned()),
            Scalar::BigInt(text) => ("bigint", text.to_owned()),
        };
        self.patch(place, kind, &text);
    }

    fn patch(&mut self, place: Place<'_>, kind: &str, argument: &str) {
        self.json.push_str("null");
        self.note(place, kind, argument);
    }

    /// `argument` needs no escapes.
    fn note(&mut self, Place { key, index }: Place<'_>, kind: &str, argument: &str) {
        let patches = &mut self.patches;
        let _ = write!(patches, "[{},[", self.current);
        key.into_iter().for_each(|key| write_json_string(key, patches));
        let comma = if key.is_some() { "," } else { "" };
        index.into_iter().for_each(|index| _ = write!(patches, "{comma}{index}"));
        let _ = write!(patches, r#"],"{kind}","{argument}"],"#);
    }

    /// Of several shapes that have a key, the first gives its value.
    fn object(&mut self, node: TermId, matches: &[Match]) -> Result<(), Error> {
        let schema = self.typer.schema;
        self.json.extend(["{\"", ID_KEY, "\":"]);
        match self.typer.nodes.term(node) {
            TermRef::Iri(iri) => write_json_string(iri, &mut self.json),
            other => write_json_string(&other.to_term().to_string(), &mut self.json),
        }
        let mut earlier = HashSet::new();
        for Match { shape, taken, .. } in
            matches.iter().filter(|found| schema.layout(found.shape).cell.is_none())
        {
            let layout = schema.layout(*shape);
            let mut taken = taken.clone();
            taken.sort_by_cached_key(|taken| layout.field_of[taken.atom as usize].unwrap_or(usize::MAX));
            let mut rest = &taken[..];
            for (place, field) in layout.fields.iter().enumerate() {
                let count = rest
                    .iter()
                    .take_while(|taken| layout.field_of[taken.atom as usize] == Some(place))
                    .count();
                let own = rest.split_off(..count).unwrap_or_default();
                let is_first = matches.len() == 1 || earlier.insert(field.key.clone());
                if is_first && (field.is_array() || !own.is_empty()) {
                    self.field(*shape, &field.key, own, field.is_array())?;
                } else if is_first && words::is_among(&field.key, INHERITED) {
                    self.note(Place { key: Some(&field.key), index: None }, "absent", "");
                }
            }
            let mut under_stems = rest.to_vec();
            under_stems.sort_by_cached_key(|taken| {
                2 * taken.arc.predicate.index() + usize::from(taken.arc.is_inverse())
            });
            for own in under_stems.chunk_by(|a, b| {
                (a.arc.predicate, a.arc.is_inverse()) == (b.arc.predicate, b.arc.is_inverse())
            }) {
                let direction = if own[0].arc.is_inverse() { "^" } else { "" };
                let key = format!("{direction}<{}>", self.typer.nodes.term(own[0].arc.predicate).lexical());
                if layout.fields.iter().all(|field| field.key != key) && earlier.insert(key.clone()) {
                    self.field(*shape, &key, own, true)?;
                }
            }
        }
        self.json.push('}');
        Ok(())
    }

    fn field(&mut self, shape: ShapeId, key: &str, values: &[Taken], is_array: bool) -> Result<(), Error> {
        self.json.push(',');
        write_json_string(key, &mut self.json);
        self.json.push_str(if is_array { ":[" } else { ":" });
        for (index, Taken { arc, atom }) in values.iter().enumerate() {
            self.json.push_str(if index > 0 { "," } else { "" });
            let goal = self.typer.schema.plan(shape).slots[*atom as usize].value;
            self.value(arc.other, goal, Place { key: Some(key), index: is_array.then_some(index) })?;
        }
        self.json.push_str(if is_array { "]" } else { "" });
        Ok(())
    }

    /// The items, for as long as the rest is matched as a cell too. One that runs in a circle has each item once.
    fn list(&mut self, mut node: TermId, mut matches: Vec<Match>) -> Result<(), Error> {
        let (schema, mut cells) = (self.typer.schema, HashSet::new());
        self.json.push('[');
        while let Some(Match { shape, taken, .. }) = matches.first()
            && let Some(atoms) = schema.layout(*shape).cell
            && cells.insert(node)
        {
            let [first, rest] = atoms.map(|atom| {
                let other =
                    taken.iter().find(|taken| taken.atom == atom).map_or(node, |taken| taken.arc.other);
                (other, schema.plan(*shape).slots[atom as usize].value)
            });
            self.json.push_str(if cells.len() > 1 { "," } else { "" });
            self.value(first.0, first.1, Place { key: None, index: Some(cells.len() - 1) })?;
            (node, matches) = (rest.0, self.witness(rest.0, rest.1)?.matches);
        }
        self.json.push(']');
        Ok(())
    }
}

fn write_tagged(term: TermRef<'_>, json: &mut String) {
    let TermRef::Tagged { value, language, direction } = term else { return };
    json.push_str(r#"{"value":"#);
    write_json_string(value, json);
    json.push_str(r#","language":"#);
    write_json_string(language, json);
    direction.into_iter().for_each(|direction| _ = write!(json, r#","direction":"{}""#, direction.name()));
    json.push('}');
}
