//! Mathematics as plain HTML, which needs neither a script nor a font.

use super::split_primes;
use crate::figure::atoms::{atoms, raised_end};
use crate::notation::formula::{Label, Piece, Scripted};

pub(super) fn line(pieces: &[Piece], out: &mut String) {
    for atom in atoms(pieces) {
        out.extend(atom.space.map(|_| ' '));
        match atom.piece {
            Piece::Keyword(text) => out.extend([r#"<span class="gz-keyword">"#, &escape(text), "</span>"]),
            Piece::Function(text) | Piece::Text(text) => out.push_str(&escape(text)),
            Piece::Number(digits) => out.push_str(&digits.replace('-', "−")),
            Piece::Symbol(text) => match (&**text, raised_end(text)) {
                ("-", _) => out.push('−'),
                ("*", _) => out.push('∗'),
                (_, Some((arrow, end))) => out.extend([&escape(arrow), "<sup>", end, "</sup>"]),
                _ => out.push_str(&escape(text)),
            },
            Piece::Name(text) => {
                let (stem, primes) = split_primes(text);
                variable(stem, out);
                out.extend(std::iter::repeat_n('′', primes));
            }
            Piece::Meta(name) => {
                variable(&name.base, out);
                scripts(name, out);
            }
            Piece::Space { .. } => {}
        }
    }
}

pub(super) fn label(label: &Label) -> String {
    match label {
        Label::Plain(name) => escape(name),
        Label::Scripted { open, name, close } => {
            let mut scripted = escape(&name.base);
            scripts(name, &mut scripted);
            format!(r#"<span class="gz-scripted">{}{scripted}{}</span>"#, escape(open), escape(close))
        }
    }
}

/// Greek capitals are upright, as in TeX.
fn variable(text: &str, out: &mut String) {
    if text.chars().all(|c| ('Α'..='Ω').contains(&c)) {
        out.push_str(text);
    } else {
        out.extend(["<i>", &escape(text), "</i>"]);
    }
}

fn scripts(name: &Scripted, out: &mut String) {
    let is_stacked = !name.sup.is_empty() && !name.sub.is_empty();
    out.extend(std::iter::repeat_n('′', name.primes));
    out.extend(is_stacked.then_some(r#"<span class="gz-scripts">"#));
    for (tag, text) in [("sup", &name.sup), ("sub", &name.sub)].into_iter().filter(|(_, text)| !text.is_empty()) {
        out.extend(["<", tag, ">", &escape(text), "</", tag, ">"]);
    }
    out.extend(is_stacked.then_some("</span>"));
}

pub(super) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            _ => out.push(c),
        }
    }
    out
}
