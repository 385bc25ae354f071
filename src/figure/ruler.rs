//! How wide a formula is, without asking a typesetter.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::atoms::{Atom, atoms, characters};
use super::glyphs::{Alphabet, ITALIC, MATH_ITALIC, ROMAN, SANS, SIGNS, SMALL_CAPS};
use crate::notation::formula::{Label, Piece, Scripted};

/// Allows for the few pairs of letters that are kerned apart.
const KERNING: f32 = 1.015;
const ITALIC_CORRECTION: f32 = 0.12;
/// Script letters are 70% of the size, but drawn wider.
const SCRIPT_SCALE: f32 = 0.83;
const SCRIPT_SPACE: f32 = 0.06;
const LABEL_SCALE: f32 = 0.92;
const DIGIT: f32 = 0.512;
const PRIME: f32 = 0.3;
/// For a character that is in no table.
const UNKNOWN: f32 = 1.05;

/// A way of measuring. All lengths of one figure are in its ruler's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruler {
    /// Columns of a terminal.
    Columns,
    /// Ems of Computer Modern.
    Ems,
}

impl Ruler {
    /// A length that holds about as much as this many ems do.
    pub fn ems(self, ems: f32) -> f32 {
        match self {
            Self::Columns => (ems * 2.1).round(),
            Self::Ems => ems,
        }
    }

    /// One line of a formula.
    pub fn line(self, pieces: &[Piece]) -> f32 {
        match self {
            Self::Columns => pieces.iter().map(|piece| self.piece(piece)).sum(),
            Self::Ems => atoms(pieces).iter().map(|atom| atom.gap + self.piece(atom.piece)).sum(),
        }
    }

    /// The room before an atom that does not begin a line.
    pub fn gap(self, atom: &Atom<'_>) -> f32 {
        match self {
            Self::Columns => f32::from(atom.space.is_some()),
            Self::Ems => atom.gap,
        }
    }

    pub fn piece(self, piece: &Piece) -> f32 {
        match (self, piece) {
            (_, Piece::Space { .. }) => self.text(" "),
            (_, Piece::Function(text) | Piece::Text(text)) => self.text(text),
            (Self::Columns, Piece::Meta(name)) => name.to_string().width() as f32,
            (Self::Columns, Piece::Keyword(text) | Piece::Symbol(text) | Piece::Name(text) | Piece::Number(text)) => {
                self.text(text)
            }
            (Self::Ems, Piece::Keyword(text)) => word(text, &SANS),
            (Self::Ems, Piece::Symbol(text) | Piece::Number(text)) => signs(text),
            (Self::Ems, Piece::Name(text)) => {
                let stem = text.trim_end_matches('\'');
                variable(stem) + PRIME * (text.len() - stem.len()) as f32
            }
            (Self::Ems, Piece::Meta(name)) => variable(&name.base) + scripts(name),
        }
    }

    /// Plain upright words.
    pub fn text(self, text: &str) -> f32 {
        match self {
            Self::Columns if text.is_ascii() => text.len() as f32,
            Self::Columns => text.width() as f32,
            Self::Ems => word(text, &ROMAN),
        }
    }

    /// A rule's name.
    pub fn label(self, label: &Label) -> f32 {
        match (self, label) {
            (Self::Columns, _) => self.text(&label_text(label)),
            (Self::Ems, Label::Plain(name)) => LABEL_SCALE * word(name, &SMALL_CAPS),
            (Self::Ems, Label::Scripted { open, name, close }) => {
                0.95 * (signs(open) + word(&name.base, &ROMAN) + scripts(name) + signs(close))
            }
        }
    }
}

/// A rule's name in plain text, as in `[while^tt_ns]`.
pub(crate) fn label_text(label: &Label) -> String {
    let (open, name, close) = match label {
        Label::Plain(name) => return name.to_string(),
        Label::Scripted { open, name, close } => (open, name, close),
    };
    let script = |mark: &str, text: &str| if text.is_empty() { String::new() } else { format!("{mark}{text}") };
    format!("{open}{}{}{}{}{close}", name.base, "'".repeat(name.primes), script("^", &name.sup), script("_", &name.sub))
}

fn sign(text: &str) -> Option<f32> {
    static WIDTHS: LazyLock<FxHashMap<&str, u16>> = LazyLock::new(|| {
        SIGNS.iter().flat_map(|&(width, signs)| signs.split(' ').map(move |sign| (sign, width))).collect()
    });
    WIDTHS.get(text).map(|&width| f32::from(width) / 1000.0)
}

fn signs(text: &str) -> f32 {
    let one = |c: &str| if c.as_bytes()[0].is_ascii_digit() { 0.5 } else { sign(c).unwrap_or(UNKNOWN) };
    sign(text).unwrap_or_else(|| characters(text).map(one).sum())
}

fn letter(c: char, alphabet: &Alphabet) -> Option<f32> {
    let index = match c {
        'A'..='Z' => c as usize - 'A' as usize,
        'a'..='z' => c as usize - 'a' as usize + 26,
        _ => return None,
    };
    Some(f32::from(alphabet[index]) / 1000.0)
}

fn word(text: &str, alphabet: &Alphabet) -> f32 {
    let other = |c: char| match c {
        '0'..='9' => DIGIT * if alphabet == &SMALL_CAPS { 1.09 } else { 1.0 },
        ' ' | '-' | '\'' | '.' | ',' | ':' | ';' => 0.38,
        '(' | ')' | '[' | ']' => 0.44,
        'ß' if alphabet != &SMALL_CAPS => 0.56,
        _ if c.is_ascii() => 0.85,
        _ if c.width() == Some(0) => 0.0,
        _ => std::iter::once(c).nfd().next().and_then(|base| letter(base, alphabet)).unwrap_or(UNKNOWN),
    };
    KERNING * text.chars().map(|c| letter(c, alphabet).unwrap_or_else(|| other(c))).sum::<f32>()
}

/// One letter is set as in mathematics, and more as an italic word.
fn variable(text: &str) -> f32 {
    let mut letters = text.chars();
    match (letters.next(), letters.next()) {
        (None, _) => Some(0.0),
        (Some(only), None) => letter(only, &MATH_ITALIC).or_else(|| sign(text)),
        _ => None,
    }
    .unwrap_or_else(|| word(text, &ITALIC) + ITALIC_CORRECTION)
}

fn scripts(name: &Scripted) -> f32 {
    let script = |text: &str| {
        let one = |c: char| letter(c, &MATH_ITALIC).unwrap_or(if c.is_ascii_digit() { 0.5 } else { UNKNOWN });
        SCRIPT_SCALE * text.chars().map(one).sum::<f32>()
    };
    let widest = script(&name.sub).max(script(&name.sup) + PRIME * name.primes as f32);
    if widest > 0.0 { widest + SCRIPT_SPACE } else { 0.0 }
}
