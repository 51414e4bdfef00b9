//! Recognises what was saved or pasted together with a text: an HTML page, or a Markdown fence.

use super::{Diagnostic, Position, Range};

/// What to say if `text` is so wrapped.
pub(crate) fn wrapping(text: &str) -> Option<Diagnostic> {
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    let found = |code, message, help| {
        let start = Range { start: Position::START, end: Position::START, source: None };
        Diagnostic::new(code, message).at(start).with_help(help)
    };
    if rest.starts_with("```") {
        let help = "remove the lines of backticks before and after the text";
        return Some(found("markdown", "the text begins with a Markdown code fence", help));
    }
    while let Some((_, end)) =
        [("<!--", "-->"), ("<?xml", "?>")].iter().find(|(start, _)| rest.starts_with(start))
    {
        rest = rest.split_once(end)?.1.trim_start();
    }
    let after =
        |start: &str| rest.split_at_checked(start.len()).filter(|(head, _)| head.eq_ignore_ascii_case(start));
    let is_element = |tag| match after(tag) {
        // `<html>` is also a relative IRI, so it takes an end tag to be sure.
        Some((_, tail)) if tail.starts_with('>') => {
            let tail = tail.to_ascii_lowercase();
            ["</html>", "</head>", "</title>", "</body>"].iter().any(|end| tail.contains(end))
        }
        Some((_, tail)) => tail.starts_with(char::is_whitespace),
        None => false,
    };
    let is_page =
        after("<!doctype html").is_some() || ["<html", "<head", "<body"].into_iter().any(is_element);
    let help = "download the file itself (on a code host, its raw view), and not the page that shows it";
    is_page.then(|| found("web-page", "this is an HTML web page, and not the file that was meant", help))
}

#[cfg(test)]
mod tests {
    #[test]
    fn pages_are_told_from_rdf() {
        for (text, expected) in [
            ("\u{FEFF}\n\n<!DOCTYPE html>", true),
            ("<?xml version='1.0'?><!-- x --> <html\nxmlns='http://www.w3.org/1999/xhtml'>", true),
            ("<HTML><TITLE>404</TITLE>", true),
            ("<html> <head> <body> .", false),
            ("<?xml version='1.0'?><!DOCTYPE rdf:RDF []>", false),
            ("<!-- never closed", false),
        ] {
            assert_eq!(super::wrapping(text).is_some(), expected, "{text}");
        }
    }
}
