//! The prose of a Markdown document, carried into LaTeX, Typst or HTML.

mod html;
mod latex;
mod links;
mod reader;
mod typst;

use pulldown_cmark::Alignment;

pub(super) use self::reader::{Sources, read};
use super::Markup;

/// A document whose math, figures and references are already in the target's markup.
pub(super) struct Prose {
    nodes: Vec<Node>,
    /// The footnotes, in the order of their numbers.
    notes: Vec<Vec<Node>>,
    /// The words of the first heading.
    pub first_heading: Option<String>,
}

#[derive(Debug)]
enum Node {
    Text(String),
    Code(String),
    /// Finished markup within a line.
    Inline(String),
    /// Finished markup that stands apart.
    Figure(String),
    LineBreak,
    Rule,
    Listing(String),
    Image {
        address: String,
        description: String,
    },
    /// The mark of a footnote, numbered from 1.
    Mark {
        number: usize,
        is_first: bool,
    },
    Group(Vec<Self>),
    Styled(Style, Vec<Self>),
    /// A link to an address that needs no further encoding.
    Link(String, Vec<Self>),
    /// A link to a figure or a heading, by its anchor.
    Jump(String, Vec<Self>),
    Paragraph(Vec<Self>),
    Heading {
        level: usize,
        anchor: String,
        body: Vec<Self>,
    },
    Quote(Vec<Self>),
    List {
        first_number: Option<u64>,
        items: Vec<Vec<Self>>,
    },
    Table(Table),
}

#[derive(Debug)]
struct Table {
    alignments: Vec<Alignment>,
    /// The characters in the longest cell of each column.
    lengths: Vec<usize>,
    /// The first is the head.
    rows: Vec<Vec<Vec<Node>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Emphasis,
    Strong,
    Struck,
    Subscript,
    Superscript,
}

impl Node {
    /// Whether it stands within a line.
    fn is_inline(&self) -> bool {
        use Node::{Code, Image, Inline, Jump, LineBreak, Link, Mark, Styled, Text};
        matches!(
            self,
            Text(_) | Code(_) | Inline(_) | LineBreak | Image { .. } | Mark { .. } | Styled(..) | Link(..) | Jump(..)
        )
    }
}

impl Prose {
    pub fn write(&self, markup: Markup) -> String {
        let body = match markup {
            Markup::Latex => latex::write(self),
            Markup::Typst => typst::write(self),
            Markup::Html => html::write(self),
        };
        body.trim().to_owned()
    }
}

/// Code as a block of its own.
pub(super) fn listing(code: &str, markup: Markup) -> String {
    match markup {
        Markup::Latex => latex::listing(code),
        Markup::Typst => typst::listing(code),
        Markup::Html => html::listing(code),
    }
}

/// Ends the output with a blank line, unless it has one.
fn part(out: &mut String) {
    while !out.ends_with("\n\n") {
        out.push('\n');
    }
}

fn expand_tabs(line: &str) -> String {
    let mut out = String::new();
    for (index, piece) in line.split('\t').enumerate() {
        let gap = if index == 0 { 0 } else { 4 - out.chars().count() % 4 };
        out += &" ".repeat(gap);
        out += piece;
    }
    out
}
