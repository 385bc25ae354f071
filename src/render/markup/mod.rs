//! Formulas, rule names and plain text in the markup of each format.

mod html;
mod letters;
mod tex;
mod typst;

use std::fmt::Write;

use rustc_hash::FxHashMap;

pub(crate) use self::letters::latex_fallbacks;
use self::tex::Tex;
use super::Format;
use crate::diagnostic::Diagnostic;
use crate::figure::ruler::{Ruler, label_text};
use crate::notation::formula::{Label, Piece};
use crate::system::{Notation, System};

/// A language that figures are written in. Each has a folder of templates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Text,
    Outline,
    Latex,
    Typst,
    Markdown,
    Html,
}

impl Dialect {
    pub fn of(format: Format) -> Result<Self, Diagnostic> {
        match format {
            Format::Text => Ok(Self::Text),
            Format::Outline => Ok(Self::Outline),
            Format::Latex => Ok(Self::Latex),
            Format::Typst | Format::Svg | Format::Png | Format::Pdf => Ok(Self::Typst),
            Format::Markdown => Ok(Self::Markdown),
            Format::Html => Ok(Self::Html),
            Format::Json | Format::Dot | Format::Csv => {
                Err(Diagnostic::error(format!("this cannot be shown as `{}`", format.name()))
                    .hint("choose text, outline, latex, typst, markdown, html, json, svg, png or pdf"))
            }
        }
    }

    /// The path of this dialect's template called `stem`.
    pub fn template(self, stem: &str) -> String {
        let (folder, ending) = match self {
            Self::Text => ("text", "txt"),
            Self::Outline => ("outline", "deriv"),
            Self::Latex => ("latex", "tex"),
            Self::Typst => ("typst", "typ"),
            Self::Markdown => ("markdown", "md"),
            Self::Html => ("html", if stem == "preamble" { "css" } else { "html" }),
        };
        [folder, "/", stem, ".", ending].concat()
    }

    pub fn ruler(self) -> Ruler {
        if matches!(self, Self::Text | Self::Outline) { Ruler::Columns } else { Ruler::Ems }
    }

    /// Plain text for running prose.
    pub fn escape(self, text: &str) -> String {
        match self {
            Self::Text | Self::Outline => text.to_owned(),
            Self::Latex => tex::escape(text),
            Self::Typst => typst::escape(text),
            Self::Markdown => escape_markdown(text),
            Self::Html => html::escape(text),
        }
    }
}

/// Writes the formulas of one table in one dialect. What it gives belongs inside mathematics.
#[derive(Clone, Copy)]
pub(super) struct Markup<'a> {
    pub dialect: Dialect,
    notation: &'a FxHashMap<String, Notation>,
}

impl<'a> Markup<'a> {
    pub fn new(dialect: Dialect, system: &'a System) -> Self {
        Self { dialect, notation: &system.notation }
    }

    /// One line of a formula.
    pub fn line(&self, pieces: &[Piece]) -> String {
        let mut out = String::with_capacity(8 * pieces.len());
        match self.dialect {
            Dialect::Text | Dialect::Outline => pieces.iter().for_each(|piece| plain(piece, &mut out)),
            Dialect::Latex => Tex::Latex.line(self, pieces, &mut out),
            Dialect::Markdown => Tex::Web.line(self, pieces, &mut out),
            Dialect::Typst => typst::line(self, pieces, &mut out),
            Dialect::Html => html::line(pieces, &mut out),
        }
        out
    }

    /// Lines of a formula, one above the other.
    pub fn stack(&self, mut lines: Vec<String>) -> String {
        match self.dialect {
            _ if lines.len() == 1 => lines.swap_remove(0),
            Dialect::Text => lines.join("\n"),
            Dialect::Outline => lines.join(" "),
            Dialect::Latex => format!(r"\gzLines{{{}}}", lines.join(r" \\ ")),
            Dialect::Markdown => format!(r"\begin{{gathered}} {} \end{{gathered}}", lines.join(r" \\ ")),
            Dialect::Typst => lines.join(r" \ "),
            Dialect::Html => lines.join("<br>"),
        }
    }

    /// Formulas side by side, as the premises of a rule are.
    pub fn row(&self, formulas: &[String]) -> String {
        formulas.join(match self.dialect {
            Dialect::Text | Dialect::Outline => "   ",
            Dialect::Latex | Dialect::Markdown => r" \hspace{1.5em} ",
            Dialect::Typst => " quad thick thick ",
            Dialect::Html => "&emsp;&ensp;",
        })
    }

    /// A rule's name, which may have several lines. In Typst this is markup, not mathematics.
    pub fn label(&self, lines: &[Label]) -> String {
        let line = |label: &Label| match (self.dialect, label) {
            (Dialect::Text | Dialect::Outline, _) => label_text(label),
            (Dialect::Latex, _) => Tex::Latex.label(label),
            (Dialect::Markdown, _) => Tex::Web.label(label),
            (Dialect::Typst, _) => typst::label(label),
            (Dialect::Html, _) => html::label(label),
        };
        let lines: Vec<String> = lines.iter().map(line).collect();
        match self.dialect {
            Dialect::Latex if lines.len() > 1 => format!(r"\shortstack[l]{{{}}}", lines.join(r"\\")),
            _ => self.stack(lines),
        }
    }

    /// A rule's name outside mathematics.
    pub fn rule_in_prose(&self, label: &Label) -> String {
        let name = self.label(std::slice::from_ref(label));
        match (self.dialect, label) {
            (Dialect::Text | Dialect::Outline | Dialect::Latex, _) => name,
            (Dialect::Typst, _) => format!("#gentzen-rule[{name}];"),
            (Dialect::Markdown, Label::Plain(name)) => escape_markdown(name),
            (Dialect::Markdown, Label::Scripted { .. }) => html::label(label).replace('[', r"\["),
            (Dialect::Html, _) => format!(r#"<span class="gz-rule">{name}</span>"#),
        }
    }

    /// The name of a cut-off tree, which is a letter and a number.
    pub fn tree_name(&self, name: &str) -> String {
        match self.dialect {
            Dialect::Text | Dialect::Outline | Dialect::Html => name.to_owned(),
            Dialect::Latex => format!(r"\gzTree{{{name}}}"),
            Dialect::Markdown => format!(r"\mathrm{{{name}}}"),
            Dialect::Typst => format!("\"{name}\""),
        }
    }

    /// A space to write in. In Typst it serves in markup too.
    pub fn blank(&self, width: f32) -> String {
        match self.dialect {
            Dialect::Text => "_".repeat(width as usize),
            Dialect::Outline => "?".to_owned(),
            Dialect::Latex => format!(r"\gzBlank{{{width:.2}em}}"),
            Dialect::Markdown => format!(r"\boxed{{\vphantom{{x}}\hspace{{{:.2}em}}}}", (width - 0.7).max(0.5)),
            Dialect::Typst => format!("#gentzen-blank({width:.2}em)"),
            Dialect::Html => format!(r#"<span class="gz-blank" style="width:{width:.2}em"></span>"#),
        }
    }

    /// The table's own markup for a sign or a word.
    fn own(&self, piece: &Piece) -> Option<&'a Notation> {
        match piece {
            _ if self.notation.is_empty() => None,
            Piece::Keyword(text) | Piece::Function(text) | Piece::Symbol(text) => self.notation.get(&**text),
            _ => None,
        }
    }
}

/// Adds a piece as Unicode text.
pub(super) fn plain(piece: &Piece, out: &mut String) {
    match piece {
        Piece::Keyword(text)
        | Piece::Function(text)
        | Piece::Symbol(text)
        | Piece::Name(text)
        | Piece::Number(text) => out.push_str(text),
        Piece::Space { .. } => out.push(' '),
        // Text comes from files, and must neither end its line nor steer a terminal.
        Piece::Text(text) => out.extend(text.chars().map(|c| if c.is_control() { ' ' } else { c })),
        Piece::Meta(name) => write!(out, "{name}").unwrap_or_default(),
    }
}

/// An identifier without the primes at its end, and their number.
fn split_primes(name: &str) -> (&str, usize) {
    let stem = name.trim_end_matches('\'');
    if stem.is_empty() { (name, 0) } else { (stem, name.len() - stem.len()) }
}

fn escape_markdown(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    // Whether the line has had only spaces and digits, after which a mark may begin a list.
    let mut is_line_start = true;
    for c in text.chars() {
        if r"\`*_[]<>#$&|~".contains(c) || (is_line_start && "-+=.)".contains(c)) {
            out.push('\\');
        }
        out.push(c);
        is_line_start = c == '\n' || (is_line_start && (c == ' ' || c.is_ascii_digit()));
    }
    out
}
