//! The lexical forms of dates, times and durations (XML Schema 1.1, part 2, 3.3.6 to 3.3.14).

/// Whether `text` follows `layout`, in which `y`, `m` and `d` are a year, a month and a day, `t` is a
/// time of day and `z` a time zone. A zone that the layout does not demand may still end the text.
pub(super) fn is_moment(text: &str, layout: &str) -> bool {
    Cursor(text.as_bytes()).moment(layout).is_some()
}

/// Whether `text` is a duration that uses only the given units, in their order.
pub(super) fn is_duration(text: &str, date_units: &str, time_units: &str) -> bool {
    let mut cursor = Cursor(text.as_bytes());
    cursor.eat(b'-');
    if !cursor.eat(b'P') {
        return false;
    }
    let has_date = cursor.amounts(date_units);
    (if cursor.eat(b'T') { cursor.amounts(time_units) } else { has_date }) && cursor.0.is_empty()
}

/// What is left to read.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn eat(&mut self, byte: u8) -> bool {
        match self.0 {
            [first, rest @ ..] if *first == byte => self.0 = rest,
            _ => return false,
        }
        true
    }

    fn expect(&mut self, byte: u8) -> Option<()> {
        self.eat(byte).then_some(())
    }

    /// One digit or more.
    fn digits(&mut self) -> Option<&'a [u8]> {
        let digits;
        (digits, self.0) = self.0.split_at(self.0.iter().take_while(|byte| byte.is_ascii_digit()).count());
        (!digits.is_empty()).then_some(digits)
    }

    fn two_digits(&mut self, least: u8, greatest: u8) -> Option<u8> {
        let &[tens @ b'0'..=b'9', ones @ b'0'..=b'9', ref rest @ ..] = self.0 else { return None };
        self.0 = rest;
        let value = (tens - b'0') * 10 + (ones - b'0');
        (least <= value && value <= greatest).then_some(value)
    }

    fn moment(mut self, layout: &str) -> Option<()> {
        let (mut is_leap_year, mut days) = (true, 31);
        for part in layout.bytes() {
            match part {
                b'y' => is_leap_year = self.year()?,
                b'm' => {
                    days = match self.two_digits(1, 12)? {
                        2 => 28 + u8::from(is_leap_year),
                        4 | 6 | 9 | 11 => 30,
                        _ => 31,
                    }
                }
                b'd' => _ = self.two_digits(1, days)?,
                b't' => self.time()?,
                b'z' => return self.final_zone(),
                separator => self.expect(separator)?,
            }
        }
        if self.0.is_empty() { Some(()) } else { self.final_zone() }
    }

    /// Reads a year of any length, and tells whether it is a leap year.
    fn year(&mut self) -> Option<bool> {
        self.eat(b'-');
        let digits =
            self.digits().filter(|digits| digits.len() == 4 || digits.len() > 4 && digits[0] != b'0')?;
        let year = digits.iter().fold(0, |year, digit| (year * 10 + u32::from(digit - b'0')) % 400);
        Some(year == 0 || year % 4 == 0 && year % 100 != 0)
    }

    fn time(&mut self) -> Option<()> {
        let is_end_of_day = self.two_digits(0, 24)? == 24;
        for _minutes_then_seconds in 0..2 {
            self.expect(b':')?;
            self.two_digits(0, if is_end_of_day { 0 } else { 59 })?;
        }
        if self.eat(b'.') {
            self.digits().filter(|digits| !is_end_of_day || digits.iter().all(|&digit| digit == b'0'))?;
        }
        Some(())
    }

    fn final_zone(mut self) -> Option<()> {
        if self.eat(b'+') || self.eat(b'-') {
            let hours = self.two_digits(0, 14)?;
            self.expect(b':')?;
            self.two_digits(0, if hours == 14 { 0 } else { 59 })?;
        } else {
            self.expect(b'Z')?;
        }
        self.0.is_empty().then_some(())
    }

    /// Reads an amount of each unit that is there, and tells whether any was.
    fn amounts(&mut self, units: &str) -> bool {
        let before = self.0.len();
        for unit in units.bytes() {
            *self = self.after_amount(unit).unwrap_or(*self);
        }
        self.0.len() < before
    }

    fn after_amount(mut self, unit: u8) -> Option<Self> {
        self.digits()?;
        if unit == b'S' && self.eat(b'.') {
            self.digits()?;
        }
        self.eat(unit).then_some(self)
    }
}
