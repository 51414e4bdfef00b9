//! Choosing between ShEx 2 and the syntax of 2014.

use hashbrown::HashSet;

use super::parser::Parser;
use crate::graph::Names;
use crate::syntax::ast::{Document, Name, ShapeExprKind, TripleExpr, TripleExprKind};
use crate::syntax::{Dialect, reach};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span};

/// With no `dialect`: ShEx 2, or else the 2014 syntax with a warning.
pub(in crate::syntax) fn read(
    source: &SourceText,
    names: &Names,
    dialect: Option<Dialect>,
) -> Result<(Document, Vec<Diagnostic>), Error> {
    let parse = |dialect| Parser::new(source, names.clone(), dialect).document();
    let obstacle = match (parse(dialect.unwrap_or(Dialect::Shex2)), dialect) {
        (Ok((document, warnings)), None) => match start_without_at(&document, source) {
            Some(obstacle) => obstacle,
            None => return Ok((document, warnings)),
        },
        (Err(error), None | Some(Dialect::Shex2)) if error.kind == ErrorKind::Schema => error,
        (result, _) => return result,
    };
    match (parse(Dialect::Papers2014), dialect) {
        (Ok((document, others)), None) => {
            Ok((document, obstacle.diagnostics.into_iter().map(warning).chain(others).collect()))
        }
        (Ok(_), Some(_)) => {
            let mut error = obstacle;
            let diagnostic = &mut error.diagnostics[0];
            let how = "set `dialect` to \"2014\", in which the schema is valid";
            diagnostic.args.insert("option".to_owned(), "dialect".to_owned());
            diagnostic.args.extend(diagnostic.help.clone().map(|help| ("alternative".to_owned(), help)));
            diagnostic.help =
                Some(diagnostic.help.as_ref().map_or(how.to_owned(), |help| format!("{help}; or {how}")));
            Err(error)
        }
        // The 2014 parser takes ShEx 2 as well, so it gets further only by way of something from 2014.
        (Err(error), None) if reach(&error) > reach(&obstacle) => Err(error),
        (Err(_), _) => Err(obstacle),
    }
}

/// `start = <S>` is grammatical in ShEx 2, where it makes a datatype of `<S>`. If `<S>` is a shape,
/// that cannot be meant.
fn start_without_at(document: &Document, source: &SourceText) -> Option<Error> {
    let start = document.start.as_ref()?;
    let datatype = start.lone_datatype()?;
    document.declarations.iter().any(|declaration| declaration.label.text == datatype).then(|| {
        let range = source.range(start.span);
        let before = source.range(Span { end: start.span.start, ..start.span });
        Diagnostic::new("syntax", "expected `@` before the start shape")
            .at(range)
            .with_fix("Insert @", before, "@")
            .into_error(ErrorKind::Schema)
    })
}

fn warning(obstacle: Diagnostic) -> Diagnostic {
    let message =
        format!("the schema was read in the 2014 syntax, as it is not ShEx 2: {}", obstacle.message);
    Diagnostic { code: "old-syntax", message, ..obstacle }
        .with_help("convert it to ShExC to upgrade it, or set `dialect` to \"2014\" to keep it as it is")
}

/// In 2014 `<B> { &<A>, … }` was another way to write `<B> &<A> { … }`.
pub(super) fn extend_included_shapes(document: &mut Document) {
    let labels: HashSet<_> =
        document.declarations.iter().map(|declaration| declaration.label.text.clone()).collect();
    for expr in document.declarations.iter_mut().filter_map(|declaration| declaration.expr.as_mut()) {
        let ShapeExprKind::Shape(shape) = &mut expr.kind else { continue };
        let Some(body) = shape.expr.as_mut().filter(|body| body.is_bare()) else { continue };
        let mut stays = |member: &TripleExpr| match &member.kind {
            TripleExprKind::Include(label) if labels.contains(label) => {
                shape.extends.push(Name { text: label.clone(), span: member.span });
                false
            }
            _ => true,
        };
        if let TripleExprKind::EachOf(members) = &mut body.kind {
            members.retain(&mut stays);
            if members.len() < 2 {
                shape.expr = members.pop();
            }
        } else if !stays(body) {
            shape.expr = None;
        }
    }
}
