//! The exact decimal digits of a float, rounded at any place in any direction.

use core::fmt::{self, Write};

/// No float has more significant digits.
const DIGITS: usize = 767;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Down,
    Up,
    /// A tie goes away from zero.
    Nearest,
}

/// `±d.ddd… * 10^exponent`, with neither leading nor trailing zeros. Zero has no digits and no sign.
#[derive(Clone, PartialEq)]
pub(super) struct Decimal {
    negative: bool,
    digits: [u8; DIGITS],
    count: usize,
    exponent: i32,
}

/// Reads back what `{:e}` writes.
struct DigitParser {
    number: Decimal,
    /// The sign of the exponent, once that has begun.
    exponent_sign: Option<i32>,
}

impl Write for DigitParser {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            match (byte, self.exponent_sign) {
                (b'.', _) => {}
                (b'e', _) => self.exponent_sign = Some(1),
                (b'-', _) => self.exponent_sign = Some(-1),
                (_, Some(sign)) => {
                    self.number.exponent = 10 * self.number.exponent + sign * i32::from(byte - b'0')
                }
                (_, None) => {
                    *self.number.digits.get_mut(self.number.count).ok_or(fmt::Error)? = byte - b'0';
                    self.number.count += 1;
                }
            }
        }
        Ok(())
    }
}

impl Decimal {
    const ZERO: Self = Self { negative: false, digits: [0; DIGITS], count: 0, exponent: 0 };

    /// Of a finite float. `core` formats exactly when it is given a precision.
    pub fn new(x: f64) -> Result<Self, fmt::Error> {
        let mut parser =
            DigitParser { number: Self { negative: x < 0.0, ..Self::ZERO }, exponent_sign: None };
        write!(parser, "{:.*e}", DIGITS - 1, x.abs())?;
        Ok(parser.number.trimmed())
    }

    fn trimmed(self) -> Self {
        match self.digits.iter().rposition(|&digit| digit != 0) {
            Some(last) => Self { count: last + 1, ..self },
            None => Self::ZERO,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.count == 0
    }

    /// The power of ten of the first digit.
    pub fn first_place(&self) -> i32 {
        self.exponent
    }

    /// The power of ten of the last digit that is not zero.
    pub fn last_place(&self) -> i32 {
        self.exponent - self.count.saturating_sub(1) as i32
    }

    fn digit(&self, place: i32) -> u8 {
        usize::try_from(self.exponent - place)
            .ok()
            .and_then(|index| self.digits.get(index).copied())
            .unwrap_or(0)
    }

    /// To a multiple of `10^place`.
    pub fn rounded(&self, place: i32, direction: Direction) -> Self {
        if self.is_zero() || place <= self.last_place() {
            return self.clone();
        }
        let kept = usize::try_from(self.exponent - place + 1).unwrap_or(0);
        let mut result = self.clone();
        result.digits[kept..].fill(0);
        let away_from_zero = match direction {
            Direction::Down => self.negative,
            Direction::Up => !self.negative,
            Direction::Nearest => self.digit(place - 1) >= 5,
        };
        if away_from_zero {
            // The carry runs through the nines at the end, and may become a new first digit.
            let stop = result.digits[..kept].iter().rposition(|&digit| digit != 9);
            let index = stop.unwrap_or(0);
            result.digits[index..].fill(0);
            result.digits[index] = stop.map_or(1, |index| self.digits[index] + 1);
            if stop.is_none() {
                result.exponent = place + kept as i32;
            }
        }
        result.trimmed()
    }

    /// Writes every digit down to `10^place`, or to the units if that is further.
    pub fn write_plain(&self, out: &mut dyn Write, place: i32) -> fmt::Result {
        self.write_digits(out, self.exponent.max(0), 0, place.min(0))
    }

    /// Writes every digit down to `10^place`, and an exponent.
    pub fn write_scientific(&self, out: &mut dyn Write, place: i32) -> fmt::Result {
        self.write_digits(out, self.exponent, self.exponent, place.min(self.exponent))?;
        write!(out, "e{}", self.exponent)
    }

    fn write_digits(&self, out: &mut dyn Write, first: i32, units: i32, last: i32) -> fmt::Result {
        if self.negative {
            out.write_char('-')?;
        }
        for place in (last..=first).rev() {
            if place == units - 1 {
                out.write_char('.')?;
            }
            out.write_char(char::from(b'0' + self.digit(place)))?;
        }
        Ok(())
    }
}
