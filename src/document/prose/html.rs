//! Prose as HTML.

use pulldown_cmark::Alignment;

use super::{Node, Prose, Style, Table};
use crate::document::characters::html_text;

pub(super) fn write(prose: &Prose) -> String {
    let notes = prose.notes.iter().zip(1..).map(|(note, number)| {
        format!("<li id=\"_note-{number}\">{}<a href=\"#_mark-{number}\">↑</a></li>\n", nodes(note))
    });
    let notes: String = notes.collect();
    let body = nodes(&prose.nodes);
    if notes.is_empty() { body } else { format!("{body}<ol class=\"footnotes\">\n{notes}</ol>") }
}

/// All on one line, since a blank one would end the HTML inside Markdown.
pub(super) fn listing(code: &str) -> String {
    format!("<pre><code>{}</code></pre>", code.lines().map(html_text).collect::<Vec<_>>().join("&#10;"))
}

fn nodes(nodes: &[Node]) -> String {
    nodes.iter().map(node).collect()
}

fn node(node: &Node) -> String {
    match node {
        Node::Text(text) => html_text(text),
        Node::Code(code) => format!("<code>{}</code>", html_text(code)),
        Node::Inline(markup) => markup.clone(),
        Node::Figure(markup) => format!("{markup}\n"),
        Node::LineBreak => "<br>\n".to_owned(),
        Node::Rule => "<hr>\n".to_owned(),
        Node::Listing(code) => listing(code) + "\n",
        Node::Image { address, description } => format!(r#"<img src="{address}" alt="{}">"#, html_text(description)),
        Node::Mark { number, is_first } => {
            let id = if *is_first { format!(r#" id="_mark-{number}""#) } else { String::new() };
            format!(r##"<sup><a href="#_note-{number}"{id}>{number}</a></sup>"##)
        }
        Node::Group(body) => nodes(body),
        Node::Styled(style, body) => {
            let tag = match style {
                Style::Emphasis => "em",
                Style::Strong => "strong",
                Style::Struck => "del",
                Style::Subscript => "sub",
                Style::Superscript => "sup",
            };
            format!("<{tag}>{}</{tag}>", nodes(body))
        }
        Node::Link(address, body) => format!(r#"<a href="{}">{}</a>"#, html_text(address), nodes(body)),
        Node::Jump(anchor, body) => format!(r##"<a href="#{anchor}">{}</a>"##, nodes(body)),
        Node::Paragraph(body) if matches!(body[..], [Node::Image { .. }]) => {
            format!("<p class=\"picture\">{}</p>\n", nodes(body))
        }
        Node::Paragraph(body) => format!("<p>{}</p>\n", nodes(body)),
        Node::Heading { level, anchor, body } => format!("<h{level} id=\"{anchor}\">{}</h{level}>\n", nodes(body)),
        Node::Quote(body) => format!("<blockquote>\n{}</blockquote>\n", nodes(body)),
        Node::List { first_number, items } => {
            let items: String = items.iter().map(|item| format!("<li>{}</li>\n", nodes(item))).collect();
            match first_number {
                None => format!("<ul>\n{items}</ul>\n"),
                Some(first) => format!("<ol start=\"{first}\">\n{items}</ol>\n"),
            }
        }
        Node::Table(rows) => table(rows),
    }
}

fn table(table: &Table) -> String {
    let rows = table.rows.iter().enumerate().map(|(index, cells)| {
        let tag = if index == 0 { "th" } else { "td" };
        let cells = cells.iter().zip(&table.alignments).map(|(cell, alignment)| {
            let style = match alignment {
                Alignment::None | Alignment::Left => "",
                Alignment::Center => r#" style="text-align:center""#,
                Alignment::Right => r#" style="text-align:right""#,
            };
            format!("<{tag}{style}>{}</{tag}>", nodes(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    });
    format!("<div class=\"table\"><table>\n{}</table></div>\n", rows.collect::<String>())
}
