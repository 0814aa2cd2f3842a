//! Intervals through `serde`. Every later release reads this form.

use core::fmt::{self, Formatter};

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Interval;

/// An end of an interval. In text it is a string: JSON has no infinities, and some of its readers miss the
/// nearest float by a bit, which could move a bound past a root.
pub struct End(pub f64);

impl Serialize for End {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        if to.is_human_readable() {
            to.collect_str(&format_args!("{:?}", self.0))
        } else {
            to.serialize_f64(self.0)
        }
    }
}

struct EndVisitor;

impl Visitor<'_> for EndVisitor {
    type Value = End;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("an end of an interval, such as \"0.5\" or \"-inf\"")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<End, E> {
        text.parse().map(End).map_err(|_| E::invalid_value(serde::de::Unexpected::Str(text), &self))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<End, E> {
        Ok(End(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<End, E> {
        Ok(End(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<End, E> {
        Ok(End(value as f64))
    }
}

impl<'de> Deserialize<'de> for End {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        if from.is_human_readable() {
            from.deserialize_any(EndVisitor)
        } else {
            from.deserialize_f64(EndVisitor)
        }
    }
}

/// The empty interval has the ends `inf` and `-inf`.
const EMPTY: (f64, f64) = (f64::INFINITY, f64::NEG_INFINITY);

impl Serialize for Interval {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        let (inf, sup) = if self.is_empty() { EMPTY } else { (self.inf(), self.sup()) };
        (End(inf), End(sup)).serialize(to)
    }
}

impl<'de> Deserialize<'de> for Interval {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        let (End(inf), End(sup)) = Deserialize::deserialize(from)?;
        if (inf, sup) == EMPTY { Ok(Self::EMPTY) } else { Self::try_new(inf, sup).map_err(R::Error::custom) }
    }
}
