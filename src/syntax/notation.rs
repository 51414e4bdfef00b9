//! The notations of a schema, and telling which one a text is in.

use super::ast::{Declaration, Document, Predicate, TripleExpr, TripleExprKind};
use super::lexer::{Kind, Tokens, token_at};
use super::walk::Node;
use super::{Dialect, Reading, reach, shexc, shexj, shexr, too_deep};
use crate::edition::{IS_LITE, require_full};
use crate::graph::vocabulary::XSD;
use crate::graph::{Graph, GraphOptions, Names};
use crate::text::{Diagnostic, Error, ErrorKind, Json, MAX_HEIGHT, SourceText, Span, wrapping};

/// A notation for schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum SchemaFormat {
    /// The compact syntax.
    ShExC,
    /// JSON.
    ShExJ,
    /// RDF, in Turtle.
    ShExR,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The base and prefixes that hold before the text declares any.
    pub names: Names,
    /// `None` to recognise it from the text.
    pub format: Option<SchemaFormat>,
    /// `None` for ShEx 2, or else the 2014 syntax with a warning.
    pub dialect: Option<Dialect>,
}

/// Reads a schema, and gives it with its warnings. Imports are not followed, nor references checked.
pub(crate) fn read(source: &SourceText, options: &ReadOptions) -> Result<(Document, Vec<Diagnostic>), Error> {
    let reading = read_leniently(source, options)?;
    reading.check()?;
    Ok((reading.document, reading.warnings))
}

/// As [`read`], but of ShExC that has errors it gives those, and as much as could be read.
pub(crate) fn read_leniently(source: &SourceText, options: &ReadOptions) -> Result<Reading, Error> {
    let reading = read_any(source, options)?;
    // The readers count brackets. Whatever recurses on the tree needs its height bounded as well.
    let mut too_high = None;
    reading
        .document
        .walk(&mut |node, height| too_high = too_high.or((height == MAX_HEIGHT).then(|| node.span())));
    too_high.map_or(Ok(reading), |span| Err(too_deep(source, span)))
}

fn read_any(source: &SourceText, options: &ReadOptions) -> Result<Reading, Error> {
    if let Some(diagnostic) = wrapping(source.text()) {
        let start = source.range(token_at(source.text(), 0).span);
        return Err(diagnostic.at(start).into_error(ErrorKind::Schema));
    }
    let names = &options.names;
    let first = token_at(source.text(), 0);
    let is_json = first.kind == Kind::Mark('{');
    match options.format.or(is_json.then_some(SchemaFormat::ShExJ)) {
        Some(SchemaFormat::ShExJ) => {
            // Generators put comments before the JSON, as they do before ShExC.
            let json = Json::parse_rest(source, first.span.start as usize, ErrorKind::Schema)?;
            match entity_schema(&json) {
                Some(diagnostic) => {
                    Err(diagnostic.at(source.range(first.span)).into_error(ErrorKind::Schema))
                }
                None => shexj::from_json(&json, source, names).map(Reading::sound),
            }
        }
        Some(SchemaFormat::ShExR) => from_graph(&read_graph(source, names)?, source),
        Some(SchemaFormat::ShExC) => shexc::read(source, names, options.dialect),
        None => {
            let compact = shexc::read(source, names, options.dialect)?;
            let fault = compact.check().err();
            let is_compact = match fault {
                None => !is_triples(&compact.document, source),
                Some(_) => has_braces(source.text()),
            };
            if is_compact {
                return Ok(compact);
            }
            match (read_graph(source, names), fault) {
                (Ok(graph), _) if !graph.is_empty() => from_graph(&graph, source),
                (Err(error), Some(other)) if shexr::is_mentioned(source) && reach(&error) > reach(&other) => {
                    Err(error)
                }
                _ => Ok(compact),
            }
        }
    }
}

/// What to say if `json` is the record in which a Wikibase keeps a schema's text beside its labels.
fn entity_schema(json: &Json) -> Option<Diagnostic> {
    json.get("schemaText")?;
    let is_number = |id: &&str| id.strip_prefix('E').is_some_and(|digits| digits.parse::<u32>().is_ok());
    let id = json.get("id").and_then(Json::as_str).filter(is_number).unwrap_or("E…");
    let message = "this is the JSON of a Wikidata EntitySchema, and not ShExJ";
    let help =
        format!("the schema is its `schemaText`, which the wiki's page Special:EntitySchemaText/{id} gives");
    Some(Diagnostic::new("not-a-schema", message).with_help(help))
}

/// Turtle has none, and a faulty shape such as `<S> { ex:p ex:a ex:b }` must not be taken for TriG.
fn has_braces(text: &str) -> bool {
    Tokens::new(text, 0).any(|token| matches!(token.kind, Kind::Mark('{') | Kind::Code))
}

/// `<s> <p> <o> .` happens to be ShExC: it declares `<s>` with the datatype `<p>`, and `<o>` as anything.
fn is_triples(document: &Document, source: &SourceText) -> bool {
    let is_triple = |pair: &[Declaration]| match pair {
        [Declaration { label, expr: Some(predicate), .. }, Declaration { expr: Some(dot), .. }] => {
            dot.is_dot()
                && predicate.lone_datatype().is_some_and(|iri| !iri.starts_with(XSD))
                && !source.text()[label.span.end as usize..dot.span.start as usize].contains(['\n', '\r'])
        }
        _ => false,
    };
    !document.declarations.is_empty() && document.declarations.chunks(2).all(is_triple)
}

fn read_graph(source: &SourceText, names: &Names) -> Result<Graph, Error> {
    let options = GraphOptions::default().with_locations(true);
    Graph::parse_with(source.text(), &options, names.clone()).map_err(|mut error| {
        if error.kind == ErrorKind::Data {
            error.kind = ErrorKind::Schema;
        }
        // The text may be an imported one, and its ranges must then say so.
        for range in error.diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.range.as_mut()) {
            range.source = source.range(Span::default()).source;
        }
        error
    })
}

fn from_graph(graph: &Graph, source: &SourceText) -> Result<Reading, Error> {
    if shexr::is_mentioned(source) {
        require_full("ShExR")?;
    }
    if !IS_LITE && let Some(json) = shexr::from_graph(graph, source)? {
        // The graph's IRIs are resolved already.
        let (document, warnings) = shexj::from_json(&json, source, &Names::default())?;
        return Ok(Reading::sound((Document { names: graph.names().clone(), ..document }, warnings)));
    }
    let is_shacl = |[_, predicate, _]: [_; 3]| {
        graph.term(predicate).lexical().starts_with("http://www.w3.org/ns/shacl#")
    };
    let (message, help) = if graph.id_triples().any(is_shacl) {
        ("this is SHACL, not a ShEx schema", "check it with a SHACL validator, or write its shapes in ShEx")
    } else {
        (
            "this is RDF data, not a schema",
            "were the schema and the data swapped? A schema in RDF (ShExR) has a node of the type sx:Schema",
        )
    };
    let diagnostic =
        Diagnostic::new("not-a-schema", message).at(source.range(token_at(source.text(), 0).span));
    Err(diagnostic.with_help(help).into_error(ErrorKind::Schema))
}

/// Writes a schema in ShEx 2. `source` is the text that it was read from, in which errors have their ranges.
pub(crate) fn write(document: &Document, source: &SourceText, format: SchemaFormat) -> Result<String, Error> {
    let mut diagnostics = Vec::new();
    document.walk(&mut |node, _| {
        if let Node::Triple(TripleExpr { kind: TripleExprKind::Constraint { predicate, .. }, span, .. }) =
            node
            && matches!(predicate, Predicate::Stem { .. })
        {
            diagnostics.push(no_equivalent(predicate, &document.names).at(source.range(*span)));
        }
    });
    if !diagnostics.is_empty() {
        return Err(Error { kind: ErrorKind::Schema, diagnostics });
    }
    Ok(match format {
        SchemaFormat::ShExC => shexc::write(document),
        SchemaFormat::ShExJ => shexj::to_json(document).pretty(),
        SchemaFormat::ShExR => shexr::to_turtle(&shexj::to_json(document), &document.names),
    })
}

fn no_equivalent(predicate: &Predicate, names: &Names) -> Diagnostic {
    let (what, help) = match predicate {
        Predicate::Stem { stem, .. } if stem.is_empty() => (
            "wildcard",
            "if it is there to allow other predicates, remove it: a shape that is not CLOSED allows them",
        ),
        _ => ("stem", "write a triple constraint for each predicate that it stands for"),
    };
    let written = shexc::write_predicate(predicate, names);
    Diagnostic::new("no-equivalent", format!("the predicate {what} `{written}` has no equivalent in ShEx 2"))
        .with_help(help)
}
