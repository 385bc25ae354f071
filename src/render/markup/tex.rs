//! Mathematics in TeX's notation.

use super::letters::{greek, needs_t1};
use super::{Markup, split_primes};
use crate::figure::atoms::{Atom, atoms, characters, raised_end, symbol};
use crate::notation::formula::{Label, Piece, Scripted};
use crate::notation::symbols::Class;

/// Who will read the TeX.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tex {
    /// LaTeX, with the macros of the preamble.
    Latex,
    /// KaTeX and MathJax, which have no macros, and differ over escapes inside `\text`.
    Web,
}

#[derive(Clone, Copy)]
enum Style {
    Keyword,
    Function,
    Name,
    Text,
}

impl Tex {
    pub fn line(self, markup: &Markup<'_>, pieces: &[Piece], out: &mut String) {
        for atom in atoms(pieces) {
            let ends_in_letter = out.ends_with(|c: char| c.is_ascii_alphabetic());
            if atom.needs_space {
                // KaTeX counts each `\;` against its limit on macros.
                out.push_str(if self == Self::Latex { r"\;" } else { r"\ " });
            } else if atom.space.is_some() || (ends_in_letter && !matches!(atom.piece, Piece::Symbol(_))) {
                out.push(' ');
            }
            match (markup.own(atom.piece).and_then(|own| own.latex.as_deref()), atom.piece) {
                (Some(own), _) => out.extend([class_command(&atom), "{", own, "}"]),
                (_, Piece::Keyword(text)) => self.word(text, Style::Keyword, out),
                (_, Piece::Function(text)) => self.word(text, Style::Function, out),
                (_, Piece::Text(text)) => self.word(text, Style::Text, out),
                (_, Piece::Number(digits)) if digits.starts_with('-') => out.extend(["{", digits, "}"]),
                (_, Piece::Number(digits)) => out.push_str(digits),
                (_, Piece::Name(text)) => {
                    let (stem, primes) = split_primes(text);
                    self.variable(stem, out);
                    out.extend(std::iter::repeat_n('\'', primes));
                }
                (_, Piece::Meta(name)) => {
                    self.variable(&name.base, out);
                    self.scripts(name, false, out);
                }
                (_, Piece::Symbol(text)) => self.sign(text, &atom, out),
                (_, Piece::Space { .. }) => {}
            }
        }
    }

    pub fn label(self, label: &Label) -> String {
        let mut out = String::new();
        match (self, label) {
            (Self::Latex, Label::Plain(name)) => return format!(r"\gzRule{{{}}}", escape(name)),
            (Self::Web, Label::Plain(name)) => self.word(name, Style::Text, &mut out),
            (_, Label::Scripted { open, name, close }) => {
                characters(open).for_each(|c| self.character(c, &mut out));
                self.word(&name.base, Style::Function, &mut out);
                self.scripts(name, true, &mut out);
                characters(close).for_each(|c| self.character(c, &mut out));
            }
        }
        if self == Self::Latex { format!(r"\gzRule{{${out}$}}") } else { format!(r"{{\small {out}}}") }
    }

    fn variable(self, text: &str, out: &mut String) {
        match symbol(text).filter(|_| text != "_") {
            Some(_) => self.character(text, out),
            None if text.len() == 1 && text != "_" => out.push_str(text),
            None => self.word(text, Style::Name, out),
        }
    }

    fn scripts(self, name: &Scripted, is_upright: bool, out: &mut String) {
        let script = |text: &str, out: &mut String| match is_upright && text.contains(char::is_alphabetic) {
            true if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => out.extend([r"\mathrm{", text, "}"]),
            _ => characters(text).for_each(|c| self.character(c, out)),
        };
        out.extend(std::iter::repeat_n('\'', name.primes));
        for (mark, text) in [("^{", &name.sup), ("_{", &name.sub)].into_iter().filter(|(_, text)| !text.is_empty()) {
            out.push_str(mark);
            script(text, out);
            out.push('}');
        }
    }

    fn sign(self, text: &str, atom: &Atom<'_>, out: &mut String) {
        // TeX spaces these two otherwise than their class says.
        if symbol(text).is_some() && !["†", "…"].contains(&text) {
            return self.character(text, out);
        }
        out.extend([class_command(atom), "{"]);
        match raised_end(text) {
            Some((arrow, end)) => {
                self.character(arrow, out);
                out.extend(["^{", end, "}"]);
            }
            None if text.chars().count() == 1 => self.character(text, out),
            None => characters(text).for_each(|c| {
                out.push('{');
                self.character(c, out);
                out.push('}');
            }),
        }
        out.push('}');
    }

    /// A common symbol, or any one character, in mathematics.
    fn character(self, text: &str, out: &mut String) {
        let known = match (self, text) {
            // After `\\`, a star would be taken for part of that command.
            (_, "*") if out.is_empty() => Some(r"\ast"),
            (Self::Web, "<") => Some(r"\lt"),
            (Self::Web, ">") => Some(r"\gt"),
            (_, r"\") => Some(r"\backslash"),
            (_, "~") => Some(r"\sim"),
            (_, "^") => Some(r"\hat{\;}"),
            (_, "'") => Some(r"{}^{\prime}"),
            (Self::Web, "`") => Some(r"\grave{\;}"),
            _ => symbol(text).and_then(|symbol| symbol.latex().next()),
        };
        let latex = known.or(text.bytes().all(|byte| byte.is_ascii_graphic()).then_some(text));
        match (latex, self) {
            (Some(latex), _) => {
                let is_letter = |c: char| c.is_ascii_alphabetic();
                let follows_command = out.ends_with(is_letter) && out.trim_end_matches(is_letter).ends_with('\\');
                out.extend([if follows_command && latex.starts_with(is_letter) { " " } else { "" }, latex]);
            }
            (None, Self::Latex) => out.extend([r"\text{", &escape(text), "}"]),
            (None, Self::Web) => out.extend([r"\text{", &text.replace(char::is_control, " "), "}"]),
        }
    }

    fn word(self, text: &str, style: Style, out: &mut String) {
        let (latex, math, prose) = match style {
            Style::Keyword => (r"\gzKeyword{", r"\mathsf{", r"\textsf{"),
            Style::Function => (r"\gzFunction{", r"\mathrm{", r"\text{"),
            Style::Name => (r"\gzName{", r"\mathit{", r"\textit{"),
            Style::Text => (r"\text{", r"\text{", r"\text{"),
        };
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return out.extend([if self == Self::Latex { latex } else { math }, text, "}"]);
        } else if self == Self::Latex {
            // The letters of a word stay as they are, so that it reads back as one word.
            return out.extend([latex, &escape_but(text, |c| c.is_alphabetic() && !matches!(style, Style::Text)), "}"]);
        }
        let is_plain = |c: char| (c.is_alphanumeric() && greek(c).is_none()) || " -.,:;!?()'".contains(c);
        let mut rest = text;
        while let Some(first) = characters(rest).next() {
            let length = rest.find(|c| !is_plain(c)).unwrap_or(rest.len());
            if length > 0 {
                out.extend([prose, &rest[..length], "}"]);
            } else {
                out.push('{');
                self.character(first, out);
                out.push('}');
            }
            rest = &rest[length.max(first.len())..];
        }
    }
}

fn class_command(atom: &Atom<'_>) -> &'static str {
    match atom.class {
        Class::Ordinary => "",
        Class::Binary => r"\mathbin",
        Class::Relation => r"\mathrel",
        Class::Open => r"\mathopen",
        Class::Close => r"\mathclose",
        Class::Punctuation => r"\mathpunct",
    }
}

/// Plain text for LaTeX's text mode, in any font encoding.
pub(super) fn escape(text: &str) -> String {
    escape_but(text, |_| false)
}

/// Common symbols become their commands, unless they are to be kept.
fn escape_but(text: &str, is_kept: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(text.len());
    for (c, own) in text.chars().zip(characters(text)) {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out.push_str(r"\textbackslash{}"),
            '~' => out.push_str(r"\textasciitilde{}"),
            '^' => out.push_str(r"\textasciicircum{}"),
            '<' => out.push_str(r"\textless{}"),
            '>' => out.push_str(r"\textgreater{}"),
            '|' => out.push_str(r"\textbar{}"),
            '"' => out.push_str(r"\texttt{\char34}"),
            '`' => out.push_str(r"\textasciigrave{}"),
            // Brackets would be taken for an optional argument, and doubled marks for a ligature.
            '[' | ']' => out.extend(['{', c, '}']),
            '-' | '\'' | ',' if out.ends_with(c) => out.extend(['{', '}', c]),
            '\n' => out.push(c),
            _ if c.is_control() => out.push(' '),
            _ if needs_t1(c) => out.extend([r"\gzLatin{", own, "}"]),
            _ => match symbol(own).filter(|_| !c.is_ascii() && !is_kept(c)).and_then(|symbol| symbol.latex().next()) {
                Some(latex) => out.extend([r"\ensuremath{", latex, "}"]),
                None => out.push(c),
            },
        }
    }
    out
}
