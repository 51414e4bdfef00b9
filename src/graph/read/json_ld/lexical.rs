//! The lexical forms that JSON's values have as literals (JSON-LD 1.1 API, 8.6).

use super::document::MAX_DEPTH;
use crate::text::{Json, JsonValue};

/// A number as `digits` × 10 ^ `exponent`. No digit is lost, as it would be in a double.
pub(super) struct Number {
    sign: &'static str,
    /// They neither start nor end with 0, so zero has none.
    digits: String,
    exponent: i64,
}

impl Number {
    /// `written` is a number of JSON.
    pub fn new(written: &str) -> Self {
        let (sign, unsigned) = written.strip_prefix('-').map_or(("", written), |rest| ("-", rest));
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        // Far beyond the range of a double, one exponent is as good as another.
        let exponent =
            exponent.parse().unwrap_or(if exponent.starts_with('-') { i32::MIN } else { i32::MAX });
        let all = [whole, fraction].concat();
        let significant = all.trim_end_matches('0');
        let exponent = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
        Self { sign, digits: significant.trim_start_matches('0').to_owned(), exponent }
    }

    /// As an `xsd:integer`, if it is whole and less than 10 ^ 21.
    pub fn integer(&self) -> Option<String> {
        if self.digits.is_empty() {
            return Some("0".to_owned());
        }
        let is_integer = self.exponent >= 0 && self.digits.len() as i64 + self.exponent <= 21;
        is_integer.then(|| [self.sign, &self.digits, &"0".repeat(self.exponent as usize)].concat())
    }

    pub fn double(&self) -> String {
        let Some((first, rest)) = self.digits.split_at_checked(1) else {
            return format!("{}0.0E0", self.sign);
        };
        let fraction = if rest.is_empty() { "0" } else { rest };
        format!("{}{first}.{fraction}E{}", self.sign, self.exponent + rest.len() as i64)
    }
}

/// The canonical form of RFC 8785, or `None` if the value nests too deep.
pub(super) fn json(value: &Json) -> Option<String> {
    let mut text = String::new();
    write(value, MAX_DEPTH, &mut text)?;
    Some(text)
}

fn write(json: &Json, levels: usize, out: &mut String) -> Option<()> {
    match &json.value {
        JsonValue::Null => out.push_str("null"),
        JsonValue::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
        JsonValue::String(text) => out.push_str(&serde_json::to_string(text).ok()?),
        JsonValue::Number(text) => match text.parse::<f64>() {
            Ok(number) if number.is_finite() => out.push_str(ryu_js::Buffer::new().format(number)),
            _ => out.push_str(text),
        },
        JsonValue::Array(items) => {
            out.push('[');
            for (i, item) in items.iter().enumerate() {
                out.push_str(if i > 0 { "," } else { "" });
                write(item, levels.checked_sub(1)?, out)?;
            }
            out.push(']');
        }
        JsonValue::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members.sort_by(|a, b| a.key.encode_utf16().cmp(b.key.encode_utf16()));
            out.push('{');
            for (i, member) in members.into_iter().enumerate() {
                out.push_str(if i > 0 { "," } else { "" });
                out.push_str(&serde_json::to_string(&member.key).ok()?);
                out.push(':');
                write(&member.value, levels.checked_sub(1)?, out)?;
            }
            out.push('}');
        }
    }
    Some(())
}
