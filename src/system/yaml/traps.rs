//! One pass over a YAML file that refuses what `serde_yaml` would misread without a word.

use std::cell::Cell;
use std::fmt;

use rustc_hash::FxHashSet;
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, Visitor};

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::source::Source;

/// Brackets open at once. `serde_yaml` refuses past 128, but only after scanning in quadratic time.
const MOST_OPEN_BRACKETS: usize = 1000;
/// A long scalar counts as one value for each this many bytes.
const BYTES_PER_VALUE: usize = 64;

pub(super) fn refuse_tabs_and_depth(source: &Source) -> Result<(), Diagnostic> {
    let (mut start, mut depth) = (0, 0_usize);
    for line in source.text.split_inclusive('\n') {
        let content = line.trim_start();
        if let Some(tab) = line[..line.len() - content.len()].find('\t').filter(|_| !content.is_empty()) {
            let error = source.error(start + tab..start + tab + 1, "YAML does not allow a tab in indentation");
            return Err(error.hint("indent with spaces"));
        }
        for byte in line.bytes() {
            depth = (depth + usize::from(matches!(byte, b'[' | b'{')))
                .saturating_sub(usize::from(matches!(byte, b']' | b'}')));
            if depth > MOST_OPEN_BRACKETS {
                return Err(source.error(start..start + 1, "brackets are nested far deeper than any table needs"));
            }
        }
        start += line.len();
    }
    Ok(())
}

pub(super) fn inspect(source: &Source, limits: &Limits) -> Result<(), Diagnostic> {
    let allowed = limits.get(Limit::Aliases);
    let inspector = Inspector { text: &source.text, values: &Cell::new(0), allowed };
    inspector.deserialize(serde_yaml::Deserializer::from_str(&source.text)).map_err(|error| {
        let described = super::describe(source, &error);
        let is_too_wide = inspector.values.get() > allowed || described.message.contains("repetition limit");
        if is_too_wide { Diagnostic { place: described.place, ..limits.reached(Limit::Aliases) } } else { described }
    })
}

/// Visits every value, aliases expanded.
#[derive(Clone, Copy)]
struct Inspector<'a> {
    text: &'a str,
    values: &'a Cell<usize>,
    allowed: usize,
}

impl Inspector<'_> {
    fn count<E: Error>(self, values: usize) -> Result<(), E> {
        self.values.set(self.values.get() + values);
        if self.values.get() > self.allowed { Err(E::custom("too many values")) } else { Ok(()) }
    }

    /// Whether a backslash inside double quotes became a control character, as in `"\tau"` or `"\neg"`.
    fn has_eaten_backslash(self, value: &str) -> bool {
        let escapes = [('\t', 't'), ('\n', 'n'), ('\r', 'r'), ('\u{85}', 'N'), ('\u{2028}', 'L'), ('\u{2029}', 'P')];
        value.char_indices().any(|(at, c)| match escapes.iter().find(|&&(control, _)| control == c) {
            Some((_, letter)) => {
                let word: String = value[at + c.len_utf8()..].chars().take_while(char::is_ascii_alphabetic).collect();
                !word.is_empty() && self.text.contains(&format!("\\{letter}{word}"))
            }
            None => c.is_control(),
        })
    }
}

impl<'de> DeserializeSeed<'de> for Inspector<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.count(1)?;
        deserializer.deserialize_any(self)
    }
}

/// The key of a map, which must differ from the keys before it.
struct NewKey<'a>(Inspector<'a>, &'a mut FxHashSet<String>);

impl<'de> DeserializeSeed<'de> for NewKey<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NewKey<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<(), E> {
        self.0.visit_str::<E>(key)?;
        if self.1.insert(key.to_owned()) {
            Ok(())
        } else {
            Err(E::custom(format!("the key `{key}` stands here twice")))
        }
    }
}

macro_rules! visit_plain {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: Error>(self, _: $type) -> Result<(), E> {
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Inspector<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    visit_plain!(visit_bool: bool, visit_u64: u64, visit_i64: i64, visit_u128: u128, visit_i128: i128, visit_f64: f64);

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<(), E> {
        self.count(value.len() / BYTES_PER_VALUE)?;
        if self.has_eaten_backslash(value) {
            return Err(E::custom(
                "inside double quotes, YAML turned a backslash and a letter into a control character",
            ));
        }
        Ok(())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, _: A) -> Result<(), A::Error> {
        Err(Error::custom("YAML takes a leading `!` for a tag and drops the word after it"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(self)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut keys = FxHashSet::default();
        while map.next_key_seed(NewKey(self, &mut keys))?.is_some() {
            map.next_value_seed(self)?;
        }
        Ok(())
    }
}
