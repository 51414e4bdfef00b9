//! Names the shapes, and writes them in ShExC with the support for each constraint.

use std::collections::VecDeque;
use std::fmt::Write;

use hashbrown::HashMap;

use super::data::Data;
use super::summary::{Constraint, Shape, Sort, SortName};
use crate::analysis::prefixes::Prefixes;
use crate::graph::vocabulary::RDF_LANG_STRING;
use crate::graph::{Names, TermId, TermRef};
use crate::syntax::{Cardinality, Max};
use crate::text::words;

/// Relative labels would change with the base, and could then differ between the schema and the map.
const NAMESPACE: &str = "http://example.org/shapes/";
/// Comments line up, unless a constraint is longer than this.
const COMMENT_COLUMN: usize = 64;

/// A shape is named for its type, or else for the predicate that first leads to it.
fn names(data: &Data<'_>, shapes: &[Shape<'_>]) -> Vec<String> {
    let word = |term| capitalised(data.graph.term(term).lexical(), data.graph.names());
    let mut referrers = vec![0; shapes.len()];
    let references = shapes.iter().flat_map(|shape| &shape.constraints).flat_map(|c| &c.references);
    references.for_each(|&class| referrers[class as usize] += 1);
    let is_list =
        |shape: &Shape<'_>| shape.constraints.iter().any(|c| Some(TermId(c.predicate)) == data.rest);
    let mut uses: HashMap<String, u32> = HashMap::new();
    let mut unique = |plain: String, qualifier: &str| {
        let name = if uses.contains_key(&plain) && qualifier.len() < 40 {
            format!("{qualifier}{plain}")
        } else {
            plain
        };
        let mut label = name.clone();
        while uses.contains_key(&label) {
            label = format!("{name}{}", uses.entry_ref(&name).and_modify(|count| *count += 1).or_default());
        }
        uses.insert(label.clone(), 1);
        label
    };
    let mut labels = vec![String::new(); shapes.len()];
    let mut named = VecDeque::new();
    for (class, kind) in shapes.iter().enumerate().filter_map(|(class, shape)| Some((class, shape.kind?))) {
        labels[class] = unique(word(kind), "");
        named.push_back(class);
    }
    let roots = (0..shapes.len()).filter(|&class| shapes[class].has_roots);
    let mut unreached = roots.chain(0..shapes.len());
    loop {
        while let Some(parent) = named.pop_front() {
            for constraint in &shapes[parent].constraints {
                for class in constraint.references.iter().map(|&class| class as usize) {
                    if !labels[class].is_empty() || shapes[class].has_roots {
                        continue;
                    }
                    let name = match TermId(constraint.predicate) {
                        first if Some(first) == data.first => format!(
                            "{}Item",
                            words::clip(labels[parent].trim_end_matches("List"), 40).trim_end_matches('…')
                        ),
                        predicate => (wrapped_datatype(&shapes[class]).filter(|_| referrers[class] > 1))
                            .map_or_else(
                                || word(predicate),
                                |datatype| capitalised(datatype, data.graph.names()) + "Value",
                            ),
                    };
                    labels[class] =
                        unique(name + if is_list(&shapes[class]) { "List" } else { "" }, &labels[parent]);
                    named.push_back(class);
                }
            }
        }
        let Some(class) = unreached.find(|&class| labels[class].is_empty()) else { return labels };
        labels[class] = unique(if is_list(&shapes[class]) { "List" } else { "Resource" }.to_owned(), "");
        named.push_back(class);
    }
}

/// The datatype of the one value that the shape has. Used in several places, it is named for that.
fn wrapped_datatype<'a>(shape: &Shape<'a>) -> Option<&'a str> {
    let [only] = &shape.constraints[..] else { return None };
    match only.sorts[..] {
        [Sort { name: SortName::Datatype(datatype), .. }] if only.references.is_empty() => Some(datatype),
        _ => None,
    }
}

/// `PostalAddress` for `ex:postal-address`, and `Loinc92742` for `loinc:9274-2`.
fn capitalised(iri: &str, names: &Names) -> String {
    let local = words::local_name(iri.trim_end_matches(['/', '#']));
    let prefixed = names.prefixed(iri).filter(|_| !local.starts_with(char::is_alphabetic));
    let name = prefixed.as_deref().unwrap_or(local);
    let mut word = String::new();
    for part in name.split(|c: char| !c.is_alphanumeric() || c > '\u{D7FF}') {
        let mut chars = part.chars();
        word.extend(chars.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(chars).take(60));
    }
    if word.starts_with(char::is_alphabetic) { word } else { format!("Shape{word}") }
}

/// The schema, and each shape's label as it is written there.
pub(super) fn schema(data: &Data<'_>, shapes: &[Shape<'_>]) -> (String, Vec<String>) {
    let mut known = data.graph.names().clone();
    let mut prefix = "shape".to_owned();
    while known.prefixes.contains_key(&prefix) {
        prefix.push('_');
    }
    known.prefixes.insert(prefix, NAMESPACE.to_owned());
    let mut prefixes = Prefixes::new(&known);
    let labels: Vec<String> =
        names(data, shapes).iter().map(|name| prefixes.iri(&format!("{NAMESPACE}{name}"))).collect();
    let mut writer = Writer { data, labels: &labels, prefixes };
    let mut blocks: Vec<String> =
        shapes.iter().zip(&labels).map(|(shape, label)| writer.shape(shape, label)).collect();
    match &labels[..] {
        [] => blocks.push("# The data has no triples.\n".to_owned()),
        [only] => blocks.insert(0, format!("start = @{only}\n")),
        _ => {}
    }
    (writer.prefixes.declared_for(&blocks.join("\n")), labels)
}

struct Writer<'a> {
    data: &'a Data<'a>,
    labels: &'a [String],
    prefixes: Prefixes,
}

impl Writer<'_> {
    fn shape(&mut self, shape: &Shape<'_>, label: &str) -> String {
        let mut constraints: Vec<&Constraint<'_>> = shape.constraints.iter().collect();
        if let Some(place) = constraints.iter().position(|c| Some(TermId(c.predicate)) == self.data.rdf_type)
        {
            constraints[..=place].rotate_right(1);
        }
        let mut lines = Vec::new();
        for (i, constraint) in constraints.iter().enumerate() {
            let predicate =
                self.prefixes.predicate(self.data.graph.term(TermId(constraint.predicate)).lexical());
            let count = cardinality(constraint, shape.nodes);
            let (gap, end) = (
                if count == Cardinality::ONE { "" } else { " " },
                if i + 1 < constraints.len() { " ;" } else { "" },
            );
            lines.push(format!("{predicate} {}{gap}{count}{end}", self.value(constraint)));
        }
        let width = lines
            .iter()
            .map(|line| line.chars().count())
            .filter(|&width| width <= COMMENT_COLUMN)
            .max()
            .unwrap_or(0);
        let (extra, plural) =
            (if shape.has_extra_types { " EXTRA a" } else { "" }, if shape.nodes == 1 { "" } else { "s" });
        let mut text = format!("# {} node{plural}\n{label}{extra} {{\n", shape.nodes);
        for (line, &&Constraint { nodes, fewest, most, .. }) in lines.iter().zip(&constraints) {
            let _ = write!(text, "  {line:width$}  # {nodes} of {}", shape.nodes);
            let _ = match most {
                1 => writeln!(text),
                _ if fewest == most => writeln!(text, ", with {most} values"),
                _ => writeln!(text, ", with {fewest} to {most} values"),
            };
        }
        text + "}\n"
    }

    fn value(&mut self, constraint: &Constraint<'_>) -> String {
        let mut options: Vec<String> =
            constraint.references.iter().map(|&class| format!("@{}", self.labels[class as usize])).collect();
        let has = |name| constraint.sorts.iter().any(|sort| sort.name == name);
        let mut members = Vec::new();
        for sort in &constraint.sorts {
            match sort.name {
                SortName::TripleTerm => return ".".to_owned(),
                SortName::Datatype(_) if has(SortName::IllFormed) => {}
                SortName::Iri if has(SortName::Blank) => {}
                _ if sort.is_closed(self.data, constraint.predicate) => {
                    members.extend(sort.values.iter().map(|&value| match self.data.graph.term(value) {
                        TermRef::Tagged { language, .. } => format!("@{language}"),
                        term => self.prefixes.term(term),
                    }));
                    // After a string, `@en` would read as its tag.
                    if sort.name == SortName::Datatype(RDF_LANG_STRING) {
                        members.rotate_right(sort.values.len());
                    }
                }
                SortName::Datatype(datatype) => options.push(self.prefixes.iri(datatype)),
                SortName::IllFormed => options.push("LITERAL".to_owned()),
                SortName::Iri => options.push("IRI".to_owned()),
                SortName::Blank => {
                    options.push(if has(SortName::Iri) { "NONLITERAL" } else { "BNODE" }.to_owned())
                }
            }
        }
        options.extend((!members.is_empty()).then(|| format!("[{}]", members.join(" "))));
        if options.len() == 1 { options.remove(0) } else { format!("({})", options.join(" OR ")) }
    }
}

/// A count above one is fixed only if several nodes agree on it.
fn cardinality(constraint: &Constraint<'_>, nodes: usize) -> Cardinality {
    let min = u64::from(constraint.nodes == nodes);
    match constraint.most {
        1 => Cardinality { min, max: Max::Bounded(1) },
        most if min == 1 && nodes > 1 && constraint.fewest == most => Cardinality::exactly(most as u64),
        _ => Cardinality { min, max: Max::Unbounded },
    }
}
