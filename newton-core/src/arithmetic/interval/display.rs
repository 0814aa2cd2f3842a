//! Intervals as text. What `Display` prints is true of every member.

use core::fmt::{self, Alignment, Debug, Display, Formatter, LowerExp, Write};

use super::decimal::{Decimal, Direction};
use super::{Interval, IntervalError};

/// This many significant digits tell any two floats apart.
const ALL_DIGITS: i32 = 17;

/// The ends in the shortest decimals that read back as the same floats.
impl Debug for Interval {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("[empty]");
        }
        // Adding zero drops the sign of a zero.
        write!(f, "[{:?}, {:?}]", self.inf + 0.0, self.sup + 0.0)
    }
}

/// `[inf, sup]`, rounded outward to 17 significant digits, or to the precision in decimal places.
impl Display for Interval {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let style = precision(f).map_or(Style::Significant(ALL_DIGITS), Style::Places);
        pad(f, &|out| write_ends(out, *self, style))
    }
}

/// `[inf, sup]` with exponents, rounded outward.
impl LowerExp for Interval {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let style = Style::Scientific(precision(f));
        pad(f, &|out| write_ends(out, *self, style))
    }
}

impl Display for IntervalError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

/// Displays only the digits of `x` that are certain: the longest decimal to which every member rounds.
///
/// A precision limits the significant digits. Where not even one is certain, the ends are shown
/// instead, rounded outward to four.
pub fn certain_digits(x: Interval) -> impl Display + Copy {
    Certain(x)
}

#[derive(Clone, Copy)]
struct Certain(Interval);

impl Display for Certain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let most = precision(f).unwrap_or(ALL_DIGITS).clamp(1, ALL_DIGITS);
        match common_rounding(self.0, most)? {
            Some((number, place)) => pad(f, &|out| write_number(out, &number, place)),
            None => pad(f, &|out| write_ends(out, self.0, Style::Significant(most.min(4)))),
        }
    }
}

/// The decimal and its last place. Rounding is monotone, so it is enough that the ends agree.
fn common_rounding(x: Interval, most: i32) -> Result<Option<(Decimal, i32)>, fmt::Error> {
    if x.is_empty() || !x.is_bounded() {
        return Ok(None);
    }
    let (inf, sup) = (Decimal::new(x.inf)?, Decimal::new(x.sup)?);
    let first = Decimal::new(x.magnitude())?.first_place();
    let finest = if x.is_point() { inf.last_place().min(0).max(first + 1 - most) } else { first + 1 - most };
    Ok((finest..=first + 2).find_map(|place| {
        let number = inf.rounded(place, Direction::Nearest);
        // Zeros after the point say how close to zero the members are. Zeros before it say nothing.
        let informs = !number.is_zero() || x == Interval::ZERO || (place < 0 && x.contains(0.0));
        (informs && number == sup.rounded(place, Direction::Nearest)).then_some((number, place))
    }))
}

#[derive(Clone, Copy)]
enum Style {
    /// At most so many digits, with an exponent where that is shorter.
    Significant(i32),
    /// Just so many digits after the point.
    Places(i32),
    /// An exponent, and just so many digits after the point if given.
    Scientific(Option<i32>),
}

fn precision(f: &Formatter<'_>) -> Option<i32> {
    f.precision().map(|digits| i32::from(u16::try_from(digits).unwrap_or(u16::MAX)))
}

fn write_ends(out: &mut dyn Write, x: Interval, style: Style) -> fmt::Result {
    if x.is_empty() {
        return out.write_str("[empty]");
    }
    out.write_char('[')?;
    write_end(out, x.inf, Direction::Down, style)?;
    out.write_str(", ")?;
    write_end(out, x.sup, Direction::Up, style)?;
    out.write_char(']')
}

fn write_end(out: &mut dyn Write, end: f64, direction: Direction, style: Style) -> fmt::Result {
    if !end.is_finite() {
        return write!(out, "{end}");
    }
    let exact = Decimal::new(end)?;
    let significant = |digits: i32| exact.rounded(exact.first_place() + 1 - digits, direction);
    match style {
        Style::Places(places) => exact.rounded(-places, direction).write_plain(out, -places),
        Style::Significant(digits) => {
            let number = significant(digits);
            let last = number.last_place();
            write_number(out, &number, if number.first_place() < 16 { last.min(0) } else { last })
        }
        Style::Scientific(places) => {
            let number = significant(places.map_or(ALL_DIGITS, |places| places + 1));
            number.write_scientific(
                out,
                places.map_or(number.last_place(), |places| number.first_place() - places),
            )
        }
    }
}

/// Takes an exponent to spare a run of leading zeros, or trailing ones that are not digits of the number.
fn write_number(out: &mut dyn Write, number: &Decimal, place: i32) -> fmt::Result {
    if number.is_zero() && place < -ALL_DIGITS {
        write!(out, "0e{place}")
    } else if place > 0 || number.first_place() < -5 {
        number.write_scientific(out, place)
    } else {
        number.write_plain(out, place)
    }
}

/// Honours the width, the fill and the alignment, without a buffer.
fn pad(f: &mut Formatter<'_>, write: &dyn Fn(&mut dyn Write) -> fmt::Result) -> fmt::Result {
    struct Length(usize);
    impl Write for Length {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len();
            Ok(())
        }
    }
    let Some(width) = f.width() else { return write(f) };
    let mut length = Length(0);
    write(&mut length)?;
    let (spare, fill) = (width.saturating_sub(length.0), f.fill());
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => spare / 2,
        _ => spare,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    write(f)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}
