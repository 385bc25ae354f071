//! Finds `name = body` in a line of plain text.

use std::ops::Range;

use super::shape::{is_word, outside_brackets};

/// No name is longer than this many bytes, so that looking for one takes constant time.
const LONGEST_NAME: usize = 80;

/// A name and its body, as ranges of the text.
pub(super) type Found = (Range<usize>, Range<usize>);

/// All definitions in `text`, which must begin with one. They are separated by commas or `and`.
pub(super) fn find(text: &str) -> Vec<Found> {
    let mut found: Vec<Found> = Vec::new();
    let Some((name, mut body)) = head(text, 0) else { return found };
    let mut name = Some(name);
    for (at, c) in outside_brackets(text) {
        if at < body {
            continue;
        }
        let before = text[body..at].trim_end();
        let ends_map = before.ends_with([']', '}', '∅']);
        let next = match c {
            ',' | ';' | ' ' => next_head(text, at, ends_map),
            // `Γ = Δ = ∅` defines both.
            '=' if before.len() < LONGEST_NAME && is_word(before.trim()) && is_map(&text[at + 1..]) => head(text, body),
            _ => None,
        };
        // In `s1 = s0[x ↦ 1] = [x ↦ 1]` the first body is the definition, and the second a remark.
        if next.is_some() || (c == '=' && ends_map) {
            found.extend(name.take().map(|name| (name, trimmed(text, body..at))));
        }
        if let Some((next_name, next_body)) = next {
            (name, body) = (Some(next_name), next_body);
        }
    }
    found.extend(name.map(|name| (name, trimmed(text, body..text.len()))));
    found.retain(|(_, body)| !body.is_empty());
    found
}

/// Whether `text` begins with a name and its sign.
pub(super) fn starts(text: &str) -> bool {
    head(text, 0).is_some()
}

/// The definition that follows a separator at `at`.
fn next_head(text: &str, at: usize, ends_map: bool) -> Option<(Range<usize>, usize)> {
    let (separator, rest) = text[at..].split_at(1);
    let after_and = rest.strip_prefix(' ').unwrap_or(rest).strip_prefix("and ");
    if separator == " " && after_and.is_none() {
        return None;
    }
    let (name, body) = head(text, text.len() - after_and.unwrap_or(rest).len())?;
    // `;` and `and` are also operators of programs, as in `while b and x = 1`.
    let is_program = text[name.clone()]
        .starts_with(|c: char| c.is_ascii_lowercase() || (separator == ";" && c.is_ascii()))
        || text[name.end..body].contains(':');
    (separator == "," || ends_map || !is_program || is_map(&text[body..])).then_some((name, body))
}

/// The name that stands at `start`, and where its body begins.
fn head(text: &str, start: usize) -> Option<(Range<usize>, usize)> {
    let start = text.len() - text[start..].trim_start().len();
    let reach = &text[start..text.floor_char_boundary(start + LONGEST_NAME)];
    let (at, sign) = reach.char_indices().find(|&(_, c)| "=≜≝≡≔".contains(c))?;
    let (before, body) = (reach[..at].trim_end(), start + at + sign.len_utf8());
    let name = before.strip_suffix(':').unwrap_or(before).trim_end();
    let is_assignment = (sign == '≔' || name != before) && (is_plain(name) || name.contains(' '));
    (is_name(name) && !is_assignment && !text[body..].starts_with(['=', '>']))
        .then_some((start..start + name.len(), body))
}

/// A word, or one point of a map: `s x`, `s(x)`.
pub(super) fn is_name(text: &str) -> bool {
    let is_letter = |map: &str| is_word(map) && map.chars().nth(1).is_none_or(|c| !c.is_alphabetic());
    let point = text.strip_suffix(')').and_then(|call| call.split_once('(')).or_else(|| text.split_once(' '));
    point.map_or_else(|| is_word(text), |(map, key)| is_letter(map.trim()) && is_word(key.trim()))
}

/// Whether `body` begins as a map does, and so is no part of a program.
pub(super) fn is_map(body: &str) -> bool {
    body.trim_start().starts_with(['[', '{', '∅'])
}

/// Whether `text` begins with the definition of a map.
pub(super) fn starts_with_map(text: &str) -> bool {
    head(text, 0).is_some_and(|(_, body)| is_map(&text[body..]))
}

/// Whether `word` is spelled as a program's variables are.
pub(super) fn is_plain(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_lowercase())
}

/// Without spaces, and without the punctuation of the sentence around it.
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let body = text[range.clone()].trim_start();
    let start = range.end - body.len();
    let body = body.trim_end();
    let body = body.strip_suffix(" and").unwrap_or(body);
    let body = if body.ends_with("..") { body } else { body.trim_end_matches([',', '.', ';', ' ']) };
    start..start + body.len()
}
