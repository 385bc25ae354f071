//! How the pieces of a formula are spaced. TeX and Typst space signs by the same rules, which are followed here, so
//! that the markup adds a space only where they leave none and the ruler knows each gap.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::notation::formula::Piece;
use crate::notation::symbols::{Class, SYMBOLS, Symbol};

const THIN: f32 = 3.0 / 18.0;
const MEDIUM: f32 = 4.0 / 18.0;
const THICK: f32 = 5.0 / 18.0;

/// A piece that is no space, with what comes before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Atom<'a> {
    pub piece: &'a Piece,
    /// Its position among the pieces.
    pub position: usize,
    pub class: Class,
    /// The depth of the space before it, if there is one.
    pub space: Option<u16>,
    /// Whether the markup must put a thick space before it.
    pub needs_space: bool,
    /// All the room before it, in em.
    pub gap: f32,
}

/// The common symbol whose Unicode form is `text`.
pub(crate) fn symbol(text: &str) -> Option<&'static Symbol> {
    static BY_TEXT: LazyLock<FxHashMap<&str, &Symbol>> =
        LazyLock::new(|| SYMBOLS.iter().map(|symbol| (symbol.text, symbol)).collect());
    BY_TEXT.get(text).copied()
}

/// The characters of `text`, each as a string.
pub(crate) fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(at, c)| &text[at..at + c.len_utf8()])
}

/// Splits an arrow such as `→*` into the arrow and what is set above its end.
pub(crate) fn raised_end(sign: &str) -> Option<(&str, &str)> {
    let base = sign.strip_suffix(['*', '+'])?;
    symbol(base).filter(|base| base.class == Class::Relation).map(|_| sign.split_at(base.len()))
}

/// A sign made of several others is spaced as an operator if its first is one.
fn class_of(piece: &Piece) -> Class {
    let Piece::Symbol(text) = piece else { return Class::Ordinary };
    let first = || characters(text).next().and_then(symbol).map(|symbol| symbol.class);
    let whole = symbol(text).map(|symbol| symbol.class);
    whole
        .or_else(|| first().filter(|class| matches!(class, Class::Relation | Class::Binary)))
        .unwrap_or(Class::Ordinary)
}

/// The atoms of one line.
pub(crate) fn atoms(pieces: &[Piece]) -> Vec<Atom<'_>> {
    use Class::{Binary, Close, Open, Ordinary, Punctuation, Relation};
    let (mut atoms, mut space) = (Vec::<Atom<'_>>::with_capacity(pieces.len()), None);
    for (position, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Space { depth } => space = Some(*depth),
            _ => {
                let (class, space) = (class_of(piece), space.take().filter(|_| !atoms.is_empty()));
                atoms.push(Atom { piece, position, class, space, needs_space: false, gap: 0.0 });
            }
        }
    }
    let mut before: Option<(Class, &Piece)> = None;
    for at in 0..atoms.len() {
        let has_operands = matches!(before, Some((Ordinary | Close, _)))
            && matches!(atoms.get(at + 1).map(|next| next.class), Some(Ordinary | Open | Binary));
        let atom = &mut atoms[at];
        let class = if atom.class == Binary && !has_operands { Ordinary } else { atom.class };
        if let Some((left, piece)) = before {
            let natural = match (left, class) {
                (Punctuation, _) => THIN,
                (Open, _) | (Relation, Relation) | (_, Close | Punctuation) => 0.0,
                (Relation, _) | (_, Relation) => THICK,
                (Binary, _) | (_, Binary) => MEDIUM,
                _ => 0.0,
            };
            // A semicolon parts more than the words around it do.
            let is_semicolon = matches!(piece, Piece::Symbol(text) if &**text == ";");
            atom.needs_space = atom.space.is_some() && (natural == 0.0 || is_semicolon);
            atom.gap = natural + if atom.needs_space { THICK } else { 0.0 };
        }
        before = Some((class, atom.piece));
    }
    atoms
}
