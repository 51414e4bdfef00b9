//! The names and tags of Turtle's grammar, which ShExC and SPARQL share.

/// A table that holds for the ASCII letters and digits, and for `marks`.
pub(super) const fn ascii_class(marks: &[u8]) -> [bool; 256] {
    let mut class = [false; 256];
    let mut i = 0;
    while i < class.len() {
        class[i] = (i as u8).is_ascii_alphanumeric();
        i += 1;
    }
    i = 0;
    while i < marks.len() {
        class[marks[i] as usize] = true;
        i += 1;
    }
    class
}

/// PN_CHARS_BASE.
pub(crate) fn is_letter(c: char) -> bool {
    matches!(c,
        'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}'
        | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// What a blank node's label or a local name may start with: PN_CHARS_U or a digit.
pub(crate) fn is_name_start(c: char) -> bool {
    is_letter(c) || matches!(c, '_' | '0'..='9')
}

/// PN_CHARS.
pub(crate) fn is_name_part(c: char) -> bool {
    is_name_start(c) || matches!(c, '-' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// BLANK_NODE_LABEL, without its `_:`.
pub(crate) fn is_blank_label(text: &str) -> bool {
    text.starts_with(is_name_start)
        && !text.ends_with('.')
        && text.chars().all(|c| is_name_part(c) || c == '.')
}

/// PN_PREFIX, or nothing.
pub(crate) fn is_prefix(text: &str) -> bool {
    text.is_empty() || text.starts_with(is_letter) && is_blank_label(text)
}

/// LANGTAG, without its `@`: `[a-zA-Z]+ ("-" [a-zA-Z0-9]+)*`.
pub(crate) fn is_language_tag(text: &str) -> bool {
    text.split('-').enumerate().all(|(i, part)| {
        !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphabetic() || (i > 0 && b.is_ascii_digit()))
    })
}
