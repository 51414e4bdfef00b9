//! The lexical forms of numbers, read in place.

use std::cmp::Ordering;

/// A decimal of any length. Equal values have equal fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal<'a> {
    pub is_negative: bool,
    /// The digits before the point, without leading zeros.
    pub whole: &'a str,
    /// The digits after the point, without trailing zeros.
    pub fraction: &'a str,
}

impl<'a> Decimal<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let bytes = text.as_bytes();
        let mut start = after_sign(bytes);
        let point = after_digits(bytes, start);
        let mut end = if let [b'.', ..] = bytes[point..] { after_digits(bytes, point + 1) } else { point };
        if end < bytes.len() || start == point && end <= point + 1 {
            return None;
        }
        while start < point && bytes[start] == b'0' {
            start += 1;
        }
        while end > point + 1 && bytes[end - 1] == b'0' {
            end -= 1;
        }
        let (whole, fraction) = (&text[start..point], if end > point { &text[point + 1..end] } else { "" });
        let is_zero = whole.is_empty() && fraction.is_empty();
        Some(Self { is_negative: bytes[0] == b'-' && !is_zero, whole, fraction })
    }

    pub fn parse_integer(text: &'a str) -> Option<Self> {
        if is_integer(text) { Self::parse(text) } else { None }
    }

    /// The least `totalDigits` that XML Schema needs for this value: 3 for 12.5, and for 0.005 too.
    pub fn total_digits(self) -> u64 {
        (self.whole.len() + self.fraction.len()).max(1) as u64
    }

    pub fn fraction_digits(self) -> u64 {
        self.fraction.len() as u64
    }
}

impl Ord for Decimal<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let magnitude = |x: &Self| (x.whole.len(), x.whole, x.fraction);
        let (a, b) = if self.is_negative { (other, self) } else { (self, other) };
        other.is_negative.cmp(&self.is_negative).then_with(|| magnitude(a).cmp(&magnitude(b)))
    }
}

impl PartialOrd for Decimal<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[inline(always)]
fn after_sign(bytes: &[u8]) -> usize {
    usize::from(matches!(bytes, [b'+' | b'-', ..]))
}

fn after_digits(bytes: &[u8], mut at: usize) -> usize {
    while let Some(b'0'..=b'9') = bytes.get(at) {
        at += 1;
    }
    at
}

pub(super) fn is_integer(text: &str) -> bool {
    let start = after_sign(text.as_bytes());
    start < text.len() && after_digits(text.as_bytes(), start) == text.len()
}

/// Whether `text` is a float or a double. As in XML Schema 1.0, which ShEx cites, `+INF` is not.
pub(super) fn is_floating(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    matches!(text, "INF" | "-INF" | "NaN") || Decimal::parse(mantissa).is_some() && is_integer(exponent)
}
