//! What a schema's author wrote about a constraint: an annotation, or a `#` comment beside it.

use super::labels::RDFS_LABEL;
use crate::schema::{DeclId, Schema, TripleId};
use crate::syntax::ast::Annotation;
use crate::syntax::lexer::{Kind, Tokens};
use crate::text::{Span, words};
use crate::typing::Labelling;

pub(crate) const RDFS_COMMENT: &str = "http://www.w3.org/2000/01/rdf-schema#comment";
const LONGEST: usize = 300;

/// The `rdfs:label` and `rdfs:comment` of `constraint`, or else the comment beside it.
pub(super) fn comment(schema: &Schema, constraint: TripleId, labelling: &Labelling) -> Option<String> {
    let expr = &schema[constraint];
    let annotated = |predicate| annotation(&expr.annotations, predicate, labelling);
    let texts: Vec<&str> = [RDFS_LABEL, RDFS_COMMENT].into_iter().filter_map(annotated).collect();
    if !texts.is_empty() {
        return words::one_line(&texts.join(": "), LONGEST);
    }
    comment_beside(schema.text(expr.site), expr.site.span)
}

/// As [`comment`], in the default languages.
pub(crate) fn constraint_comment(schema: &Schema, constraint: TripleId) -> Option<String> {
    comment(schema, constraint, &Labelling::default())
}

/// The `rdfs:comment` or `rdfs:label` of a declaration's shape, or else the comment above its label.
pub(crate) fn shape_comment(schema: &Schema, decl: DeclId) -> Option<String> {
    let (site, shape) = (schema[decl].site, schema.as_shape(schema[decl].definition));
    let annotated = |predicate| annotation(&shape?.annotations, predicate, &Labelling::default());
    match [RDFS_COMMENT, RDFS_LABEL].into_iter().find_map(annotated) {
        Some(text) => words::one_line(text, LONGEST),
        None => comment_above(schema.text(site), site.span),
    }
}

/// The most readable text that `annotations` give for `predicate`.
pub(crate) fn annotation<'a>(
    annotations: &'a [Annotation],
    predicate: &str,
    labelling: &Labelling,
) -> Option<&'a str> {
    let annotations = annotations.iter().filter(|annotation| annotation.predicate == predicate);
    labelling.most_readable(&mut annotations.map(|annotation| annotation.object.as_ref()))
}

/// The `#` comment on the line of what is written at `span`.
pub(crate) fn comment_beside(text: &str, span: Span) -> Option<String> {
    let (written, after) =
        (text.get(span.start as usize..span.end as usize)?, text.get(span.end as usize..)?);
    words::one_line(at_opening(written).or_else(|| at_end(after))?.trim_start_matches('#'), LONGEST)
}

/// The comment in `:address { # where they live`, with the rest of the constraint on later lines.
fn at_opening(written: &str) -> Option<&str> {
    let (line, _) = written.split_once(['\n', '\r'])?;
    let mut brackets = Tokens::new(line, 0).filter(|token| matches!(token.kind, Kind::Mark('{' | '[' | '(')));
    brackets.find_map(|bracket| line[bracket.span.end as usize..].trim_start().strip_prefix('#'))
}

/// The comment that follows a constraint on its line, with only punctuation between them.
fn at_end(after: &str) -> Option<&str> {
    let rest = after.trim_start_matches([' ', '\t', ';', ',', '|', ')', '?', '*', '+']);
    rest.strip_prefix('#')?.split(['\n', '\r']).next()
}

/// The `#` lines right above the line of `span`. One that may end a string, an action or a `/*` is not taken for a
/// comment, and nor are those above it.
pub(crate) fn comment_above(text: &str, span: Span) -> Option<String> {
    let may_end_something = |line: &str| ["*/", "%}", "\"\"\"", "'''"].iter().any(|end| line.contains(end));
    let above =
        text[..span.start as usize].split('\n').rev().take_while(|line| !may_end_something(line)).skip(1);
    let mut lines: Vec<&str> = above.map_while(|line| line.trim().strip_prefix('#')).collect();
    lines.reverse();
    let texts = Vec::from_iter(lines.iter().map(|line| line.trim_matches(['#', '-', '=', ' '])));
    words::one_line(&texts.join(" "), LONGEST)
}
