//! JSON-LD that was pasted from a page together with its `<script type="application/ld+json">` tags.

use crate::text::{Diagnostic, Error, ErrorKind, Json, JsonValue, RepeatedKeys, SourceText, Span};

pub(in crate::graph::read) fn starts_with_tag(text: &str) -> bool {
    after_start_tag(without_filler(text)).is_some()
}

/// The values of all the scripts, which are one document (JSON-LD 1.1 API, 9.5).
pub(super) fn parse(source: &SourceText) -> Result<Json, Error> {
    let text = source.text();
    let refuse = |rest: &str, message: &str| {
        let start = text.len() - rest.len();
        let line = rest.lines().next().unwrap_or_default();
        let range = source.range(Span::new(start, start + line.len()));
        Diagnostic::new("syntax", message).at(range).into_error(ErrorKind::Data)
    };
    let mut values = Vec::new();
    let mut rest = without_filler(text);
    while !rest.is_empty() {
        let content = after_start_tag(rest).ok_or_else(|| {
            refuse(rest, "only scripts of the type application/ld+json are read; remove the other HTML")
        })?;
        let json =
            Json::parse_at_with(source, text.len() - content.len(), ErrorKind::Data, RepeatedKeys::Keep)?;
        rest = text[json.span.end as usize..].trim_start();
        values.push(json);
        if !rest.is_empty() {
            let after = strip_word(rest, "</script").and_then(|rest| rest.trim_start().strip_prefix('>'));
            rest = without_filler(after.ok_or_else(|| refuse(rest, "expected </script> after the JSON"))?);
        }
    }
    Ok(Json { value: JsonValue::Array(values), span: Span::new(0, text.len()) })
}

/// Leaves out the white space and the comments at the start.
fn without_filler(text: &str) -> &str {
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|comment| comment.split_once("-->")) {
        rest = after.trim_start();
    }
    rest
}

fn after_start_tag(text: &str) -> Option<&str> {
    let (attributes, content) = strip_word(text, "<script")?.split_once('>')?;
    let is_json_ld = attributes.starts_with(char::is_whitespace)
        && attributes.to_ascii_lowercase().contains("application/ld+json");
    is_json_ld.then_some(content)
}

/// HTML's names may be in either case.
fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word).then_some(rest)
}
