//! Resolving IRI references, with a base or without one.
//!
//! Nothing here judges an IRI: that is for [`super::soundness`].

use oxiri::Iri;

/// What references are resolved against.
///
/// Where no base was given they stay relative, and come out the same in the schema, the data and the map.
/// Two of them are then equal only if they would be under every base: `./a` is `a`, but `../a` and `/a` are not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Base {
    /// Absolute or empty, unless a text with no base has declared a relative one.
    text: String,
    /// Where it is plain that a path is simply added to a part of `text`, the length of that.
    folder: Option<usize>,
}

impl Default for Base {
    fn default() -> Self {
        Self { text: String::new(), folder: Some(0) }
    }
}

impl Base {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The base that holds once `reference` has been declared as the base.
    pub fn join(&self, reference: &str) -> Self {
        // A leading colon is taken as part of a path. Left as it is, it would undo an absolute base.
        let text = self.resolve(&[if reference.starts_with(':') { "./" } else { "" }, reference].concat());
        Self { folder: folder_of(&text), text }
    }

    /// RFC 3986, section 5.2. An absolute IRI stays as it is written.
    pub fn resolve(&self, reference: &str) -> String {
        let mut iri = String::new();
        self.resolve_into(reference, &mut iri);
        iri
    }

    /// As [`Self::resolve`], in place of what `iri` held.
    pub fn resolve_into(&self, reference: &str, iri: &mut String) {
        iri.clear();
        if has_scheme(reference) {
            iri.push_str(reference);
        } else if let Some(folder) = self.folder.filter(|_| is_plain_path(reference)) {
            iri.reserve(folder + reference.len());
            iri.push_str(&self.text[..folder]);
            iri.push_str(reference);
        } else {
            *iri = self.resolve_in_full(reference);
        }
    }

    fn resolve_in_full(&self, reference: &str) -> String {
        if reference.starts_with(':') {
            // It is neither absolute nor relative. Left as it is, it gets its warning.
            return reference.to_owned();
        }
        let scheme = scheme_of(&self.text);
        let (base_host, base_path) = split_host(&self.text[scheme.len()..]);
        let (host, path) = match split_host(reference) {
            ("", _) if base_host.is_empty() && !scheme.is_empty() => {
                return Iri::parse_unchecked(self.as_str()).resolve_unchecked(reference).into_inner();
            }
            ("", _) => (base_host, join_paths(base_path, reference, !base_host.is_empty())),
            (host, path) => (host, join_paths("", path, true)),
        };
        [scheme, host, &path].concat()
    }
}

/// The length of an absolute `base` up to the last `/` of its path, unless it has a query, a fragment or a dot segment.
fn folder_of(base: &str) -> Option<usize> {
    let (bytes, start) = (base.as_bytes(), scheme_of(base).len());
    if start == 0 {
        return base.is_empty().then_some(0);
    }
    let mut folder = None;
    for at in start + if bytes[start..].starts_with(b"//") { 2 } else { 0 }..bytes.len() {
        match bytes[at..] {
            [b'?' | b'#', ..] | [b'/', b'.', ..] => return None,
            [b'/', ..] => folder = Some(at + 1),
            _ => {}
        }
    }
    folder
}

/// The `//` and the authority that `reference` starts with, if it does, and the rest.
fn split_host(reference: &str) -> (&str, &str) {
    reference.split_at(reference.strip_prefix("//").map_or(0, |rest| "//".len() + first_segment(rest).len()))
}

/// Whether `reference` is absolute: RFC 3986, section 3.1.
pub(crate) fn has_scheme(reference: &str) -> bool {
    !scheme_of(reference).is_empty()
}

/// The scheme with its colon, or nothing.
fn scheme_of(reference: &str) -> &str {
    for at in 0..reference.len() {
        match reference.as_bytes()[at] {
            b'a'..=b'z' | b'A'..=b'Z' => {}
            b'0'..=b'9' | b'+' | b'-' | b'.' if at > 0 => {}
            b':' if at > 0 => return &reference[..=at],
            _ => break,
        }
    }
    ""
}

fn first_segment(reference: &str) -> &str {
    reference.split(['/', '?', '#']).next().unwrap_or(reference)
}

/// Letters, digits and harmless marks, with no empty, `.` or `..` segment. Most references are such.
fn is_plain_path(path: &str) -> bool {
    let mut previous = b'/';
    for &byte in path.as_bytes() {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => {}
            b'.' | b'/' if previous != b'/' => {}
            _ => return false,
        }
        previous = byte;
    }
    !path.is_empty()
}

/// Resolves what follows the host, if there is one. `oxiri` would keep the dot segments of the base.
fn join_paths(base: &str, reference: &str, has_host: bool) -> String {
    let before = |text: &str, marks: &[char]| text.find(marks).unwrap_or(text.len());
    let (path, query_and_fragment) = reference.split_at(before(reference, &['?', '#']));
    let base_path = &base[..before(base, &['?', '#'])];
    if path.is_empty() {
        let kept = if reference.starts_with('?') { base_path } else { &base[..before(base, &['#'])] };
        return [kept, reference].concat();
    }
    let folder = match base_path.trim_end_matches(|c| c != '/') {
        _ if path.starts_with('/') => "",
        "" if has_host => "/",
        folder => folder,
    };
    without_dot_segments(&[folder, path].concat(), has_host) + query_and_fragment
}

/// RFC 3986, section 5.2.4, except that a relative path keeps the `..` that lead out of it.
fn without_dot_segments(path: &str, has_host: bool) -> String {
    let root = if path.starts_with('/') { "/" } else { "" };
    let mut kept: Vec<&str> = Vec::new();
    for segment in path[root.len()..].split('/') {
        match segment {
            "." => {}
            ".." if kept.last().is_some_and(|last| *last != "..") => _ = kept.pop(),
            ".." if !root.is_empty() => {}
            _ => kept.push(segment),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    let rest = kept.join("/");
    // Without `./` in front, these would read as a host, a root, a scheme or the document itself.
    let is_ambiguous =
        rest.starts_with('/') || root.is_empty() && (rest.is_empty() || first_segment(&rest).contains(':'));
    [root, if is_ambiguous && !has_host { "./" } else { "" }, &rest].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every text of up to three of the parts that matter to a reference.
    fn references() -> Vec<String> {
        let parts = ["", "a", "a.b", ".", "..", "./", "../", "/", "#f", "?q", "a/b:c", "//h/"];
        let pairs = parts.iter().flat_map(|a| parts.map(|b| format!("{a}{b}")));
        let triples = pairs.flat_map(|start| parts.map(|end| format!("{start}{end}")));
        triples.filter(|reference| oxiri::IriRef::parse(reference.as_str()).is_ok()).collect()
    }

    #[test]
    fn with_no_base_references_stay_apart() {
        for (reference, iri) in [
            ("./a", "a"),
            ("b/../a", "a"),
            ("../a", "../a"),
            ("b/../../a", "../a"),
            ("/../a", "/a"),
            ("//h/a", "//h/a"),
            ("", ""),
            (".", "./"),
            ("..", "../"),
            (".//a", ".//a"),
            ("./a:b", "./a:b"),
            ("#a:b", "#a:b"),
        ] {
            assert_eq!([reference, iri].map(|text| Base::default().resolve(text)), [iri; 2]);
        }
    }

    #[test]
    fn a_base_resolves_as_the_library_does() {
        for base in ["http://e", "http://e/", "http://e/a/b", "http://e/a/b?q", "http://e/a/#f", "urn:a"] {
            let (ours, theirs) = (Base::default().join(base), Iri::parse(base).unwrap());
            for reference in references().into_iter().filter(|reference| !reference.starts_with("//")) {
                if let Ok(iri) = theirs.resolve(&reference) {
                    assert_eq!(ours.resolve(&reference), iri.as_str(), "{reference} against {base}");
                }
            }
        }
    }

    #[test]
    fn dot_segments_go_from_the_base_and_after_a_host() {
        let base = Base::default().join("http://a/b/c/./d");
        for (reference, iri) in [
            ("g", "http://a/b/c/g"),
            ("../g", "http://a/b/g"),
            ("#f", "http://a/b/c/./d#f"),
            ("//h/../g", "http://h/g"),
            ("//h?q", "http://h?q"),
        ] {
            assert_eq!(base.resolve(reference), iri);
        }
    }

    #[test]
    fn to_give_the_base_later_changes_nothing() {
        let late = Base::default().join("http://e/1/2/3/4/5/6/7/d");
        for declared in ["", "x", "x/y/", "../x?q", "/x/y", "//h/x/y"] {
            for reference in references().iter().filter(|reference| !reference.contains("//")) {
                let relative = Base::default().join(declared).resolve(reference);
                let expected = late.join(declared).resolve(reference);
                assert_eq!(late.resolve(&relative), expected, "{reference} against {declared}");
            }
        }
    }
}
