//! Mathematics and text in Typst's notation.

use super::{Markup, split_primes};
use crate::figure::atoms::{Atom, atoms, characters, raised_end, symbol};
use crate::notation::formula::{Label, Piece, Scripted};
use crate::notation::symbols::Class;

pub(super) fn line(markup: &Markup<'_>, pieces: &[Piece], out: &mut String) {
    let mut own = String::new();
    for atom in atoms(pieces) {
        own.clear();
        match (markup.own(atom.piece).and_then(|own| own.typst.as_deref()), atom.piece) {
            (Some(typst), _) => in_class(&atom, typst, &mut own),
            (_, Piece::Keyword(text)) => call("gzKeyword", text, &mut own),
            (_, Piece::Function(text)) => call("gzFunction", text, &mut own),
            (_, Piece::Text(text)) => call("gzText", text, &mut own),
            (_, Piece::Number(digits)) if digits.starts_with('-') => in_class(&atom, digits, &mut own),
            (_, Piece::Number(digits)) => own.push_str(digits),
            (_, Piece::Name(text)) => {
                let (stem, primes) = split_primes(text);
                variable(stem, &mut own);
                own.extend(std::iter::repeat_n('\'', primes));
            }
            (_, Piece::Meta(name)) => {
                variable(&name.base, &mut own);
                scripts(name, false, &mut own);
            }
            (_, Piece::Symbol(text)) => sign(text, &atom, &mut own),
            (_, Piece::Space { .. }) => {}
        }
        // Two letters would make a variable, and two marks a shorthand.
        let is_mark = |c: char| "+-*=<>:".contains(c);
        let would_join = (out.ends_with(char::is_alphanumeric) && own.starts_with(char::is_alphanumeric))
            || (out.ends_with(is_mark) && own.starts_with(is_mark));
        let joint = match () {
            () if atom.needs_space => " thick ",
            () if atom.space.is_some() || would_join => " ",
            () => "",
        };
        out.extend([joint, &own]);
    }
}

pub(super) fn label(label: &Label) -> String {
    let (open, name, close) = match label {
        Label::Plain(name) => return escape(name),
        Label::Scripted { open, name, close } => (open, name, close),
    };
    let mut out = "$".to_owned();
    characters(open).for_each(|c| character(c, &mut out));
    string(&name.base, &mut out);
    scripts(name, true, &mut out);
    characters(close).for_each(|c| character(c, &mut out));
    out + "$"
}

fn string(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        out.extend(matches!(c, '"' | '\\').then_some('\\'));
        out.push(if c.is_control() { ' ' } else { c });
    }
    out.push('"');
}

fn call(function: &str, text: &str, out: &mut String) {
    out.extend([function, "("]);
    string(text, out);
    out.push(')');
}

fn variable(text: &str, out: &mut String) {
    let is_letter = text != "_" && (text.len() == 1 || symbol(text).is_some());
    if is_letter { character(text, out) } else { call("gzName", text, out) }
}

fn scripts(name: &Scripted, is_upright: bool, out: &mut String) {
    out.extend(std::iter::repeat_n('\'', name.primes));
    for (mark, text) in [('_', &name.sub), ('^', &name.sup)].into_iter().filter(|(_, text)| !text.is_empty()) {
        out.push(mark);
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            out.push_str(text);
        } else if is_upright {
            string(text, out);
        } else {
            out.push('(');
            for (at, c) in characters(text).enumerate() {
                out.extend((at > 0).then_some(' '));
                character(c, out);
            }
            out.push(')');
        }
    }
}

fn sign(text: &str, atom: &Atom<'_>, out: &mut String) {
    match text {
        "," | ";" | ":=" => return out.push_str(text),
        // Typst would make one narrow glyph of it.
        "::=" => {}
        // Typst spaces these otherwise than TeX does.
        "|" | "/" | "…" | "⋮" | "⊥" | "□" | "◇" | "†" | "%" => {}
        _ if symbol(text).is_some() => return character(text, out),
        _ => {}
    }
    let mut body = String::new();
    match raised_end(text) {
        Some((arrow, end)) => body.extend(["scripts(", arrow, ")^(", end, ")"]),
        None if characters(text).count() == 1 => character(text, &mut body),
        None => characters(text).for_each(|c| {
            body.push_str(r#"class("normal", "#);
            character(c, &mut body);
            body.push(')');
        }),
    }
    in_class(atom, &body, out);
}

fn in_class(atom: &Atom<'_>, body: &str, out: &mut String) {
    let class = match atom.class {
        Class::Ordinary => "normal",
        Class::Binary => "binary",
        Class::Relation => "relation",
        Class::Open => "opening",
        Class::Close => "closing",
        Class::Punctuation => "punctuation",
    };
    out.extend(["class(\"", class, "\", ", body, ")"]);
}

/// Brackets are escaped so that they neither grow, nor pair up across a line break, nor make a call.
fn character(c: &str, out: &mut String) {
    let is_bracket = symbol(c).is_some_and(|symbol| matches!(symbol.class, Class::Open | Class::Close));
    let is_syntax = c.starts_with(|c: char| (c.is_ascii_punctuation() && !"+-*=<>:".contains(c)) || "√∛∜".contains(c));
    out.extend([if is_bracket || is_syntax { "\\" } else { "" }, c]);
}

/// Plain text for Typst's markup mode.
pub(super) fn escape(text: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text.chars().peekable());
    // Whether the line has had only spaces and digits, after which a mark may begin a list or a heading.
    let mut is_line_start = true;
    while let Some(c) = rest.next() {
        let next = rest.peek().copied();
        let is_special = match c {
            '\\' | '#' | '$' | '*' | '_' | '`' | '<' | '>' | '@' | '[' | ']' | '~' | '"' | '\'' | '/' => true,
            '-' => is_line_start || next.is_none_or(|next| next == '-' || next == '?') || out.ends_with(' '),
            '=' | '+' => is_line_start,
            '.' => is_line_start || next == Some('.'),
            // These would continue code that stands before the text.
            '(' | ';' => out.is_empty(),
            _ => false,
        };
        out.extend(is_special.then_some('\\'));
        out.push(if c.is_control() && c != '\n' { ' ' } else { c });
        is_line_start = c == '\n' || (is_line_start && (c == ' ' || c.is_ascii_digit()));
    }
    out
}
