//! The content of an element as Exclusive XML Canonicalization 1.0 writes it, with comments.

use hashbrown::HashMap;
use roxmltree::{Node, NodeType};

use super::xml::written_name;
use crate::graph::builder::MAX_HELD;

/// `None` if it is too long, as it may be when each element has to declare a long namespace.
pub(super) fn content(parent: Node<'_, '_>) -> Option<String> {
    let mut writer = Writer::default();
    let mut open: Vec<Open<'_, '_>> = Vec::new();
    for node in parent.descendants().skip(1) {
        while let Some(ended) = open.pop_if(|open| Some(open.element) != node.parent()) {
            writer.end_tag(&ended);
        }
        match node.node_type() {
            NodeType::Element => open.push(writer.start_tag(node)),
            NodeType::Text => {
                escape(node.text().unwrap_or_default(), &['&', '<', '>', '\r'], &mut writer.text)
            }
            NodeType::Comment => writer.write_lines(&["<!--", node.text().unwrap_or_default(), "-->"]),
            NodeType::PI | NodeType::Root => writer.instruction(node),
        }
        if writer.text.len() > MAX_HELD / 4 {
            return None;
        }
    }
    open.iter().rev().for_each(|ended| writer.end_tag(ended));
    Some(writer.text)
}

/// An element whose end tag is still to be written.
struct Open<'a, 'input> {
    element: Node<'a, 'input>,
    /// The prefixes that its start tag declares.
    declared: Vec<&'input str>,
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    /// For each prefix, the namespaces that open elements declare for it. The default one has the prefix "".
    in_scope: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Writer<'a> {
    /// Only the namespaces that the element and its attributes use are declared (section 3).
    fn start_tag<'input: 'a>(&mut self, element: Node<'a, 'input>) -> Open<'a, 'input> {
        let name_at = |start: usize| written_name(&element.document().input_text()[start..]);
        let prefix = |name: &'input str| name.split_once(':').map_or("", |(prefix, _)| prefix);
        let name = name_at(element.range().start);
        let mut attributes: Vec<_> = element.attributes().collect();
        attributes
            .sort_by_cached_key(|attribute| [attribute.namespace().unwrap_or_default(), attribute.name()]);

        let mut used = vec![(prefix(name), element.tag_name().namespace().unwrap_or_default())];
        for attribute in &attributes {
            used.extend(attribute.namespace().map(|uri| (prefix(name_at(attribute.range().start)), uri)));
        }
        used.sort_unstable();

        self.text.extend(["<", name]);
        let mut declared = Vec::new();
        for (prefix, namespace) in used {
            let scope = self.in_scope.entry(prefix).or_default();
            if prefix != "xml" && scope.last().copied().unwrap_or_default() != namespace {
                scope.push(namespace);
                declared.push(prefix);
                let colon = if prefix.is_empty() { "" } else { ":" };
                self.attribute(&format!("xmlns{colon}{prefix}"), namespace);
            }
        }
        for attribute in attributes {
            self.attribute(name_at(attribute.range().start), attribute.value());
        }
        self.text.push('>');
        Open { element, declared }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        escape(value, &['&', '<', '"', '\t', '\n', '\r'], &mut self.text);
        self.text.push('"');
    }

    fn end_tag(&mut self, Open { element, declared }: &Open<'_, '_>) {
        self.text.extend(["</", written_name(&element.document().input_text()[element.range()]), ">"]);
        for prefix in declared {
            if let Some(scope) = self.in_scope.get_mut(*prefix) {
                scope.pop();
            }
        }
    }

    fn instruction(&mut self, node: Node<'_, '_>) {
        match node.pi() {
            Some(roxmltree::PI { target, value: Some(value) }) => {
                self.write_lines(&["<?", target, " ", value, "?>"])
            }
            Some(roxmltree::PI { target, value: None }) => self.write_lines(&["<?", target, "?>"]),
            None => {}
        }
    }

    /// The parser leaves the line ends of comments and processing instructions as they were written.
    fn write_lines(&mut self, parts: &[&str]) {
        self.text.push_str(&parts.concat().replace("\r\n", "\n"));
    }
}

fn escape(text: &str, special: &[char], out: &mut String) {
    for c in text.chars() {
        match c {
            _ if !special.contains(&c) => out.push(c),
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push_str(&format!("&#x{:X};", u32::from(c))),
        }
    }
}
