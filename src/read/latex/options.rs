//! The `[key=value, …]` options of mathpartir and ebproof.

use super::Engine;
use super::token::{Kind, Token};

impl Engine<'_> {
    /// The entries of `[key=value, …]`, unless it is just a label.
    pub(super) fn keys(&mut self, options: Token) -> Option<Vec<(String, Token)>> {
        let mut tokens: Vec<Token> = Vec::new();
        self.nested(options, |engine| tokens.extend(std::iter::from_fn(|| engine.next())));
        let mut entries: Vec<(String, Vec<Token>)> = Vec::new();
        for entry in tokens.split_inclusive(|token| token.kind == Kind::Char(',')) {
            let length = entry
                .iter()
                .take_while(|token| token.is_space() || matches!(token.kind, Kind::Char('a'..='z' | 'A'..='Z')))
                .count();
            let key =
                entry[..length].iter().filter_map(|token| if let Kind::Char(c) = token.kind { Some(c) } else { None });
            let key = key.collect::<String>().to_lowercase();
            match (entry.get(length).map(|token| token.kind), entries.last_mut()) {
                (Some(Kind::Char('=')), _) if is_label(&key) || is_setting(&key) => {
                    entries.push((key, entry[length + 1..].to_vec()))
                }
                (None | Some(Kind::Char(',')), _) if FLAGS.contains(&key.as_str()) => entries.push((key, Vec::new())),
                // A comma inside a label.
                (_, Some((_, value))) => value.extend(entry),
                (_, None) => return None,
            }
        }
        let group =
            |(key, value): (String, Vec<Token>)| (key, Token { kind: Kind::Group(self.store.list(&value)), ..options });
        Some(entries.into_iter().map(group).collect())
    }
}

/// Options that take no value.
const FLAGS: [&str; 9] = ["", "center", "flushleft", "norule", "simple", "double", "dashed", "dotted", "rewrite"];

fn is_label(key: &str) -> bool {
    matches!(key, "left" | "right" | "lab" | "leftlabel" | "rightlabel")
}

/// Whether `key` only changes the layout. Any other text before an `=` is part of a label.
fn is_setting(key: &str) -> bool {
    let endings =
        ["skip", "sep", "separation", "style", "template", "margin", "thickness", "width", "fraction", "code", "axis"];
    matches!(key, "vdots" | "narrower" | "before" | "center" | "rule")
        || endings.iter().any(|ending| key.ends_with(ending))
}

pub(super) fn labels_among(keys: &[(String, Token)]) -> Vec<Token> {
    keys.iter().filter(|(key, _)| is_label(key)).map(|&(_, value)| value).collect()
}
