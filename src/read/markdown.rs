//! Markdown: outlines in code blocks, LaTeX in math, and definitions in the prose.

use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::latex::Engine;
use super::page::{Mark, Mode, Page, Span};
use super::{definitions, outline};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// How many bytes ahead the end of a formula is looked for.
const FORMULA_REACH: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    Outline,
    /// No language is given, so it is an outline only if it names a rule.
    Plain,
    Math,
    Latex,
    Other,
}

impl Language {
    fn of(info: &str) -> Self {
        let info = info.to_lowercase();
        let mut words = info.split(|c: char| c.is_whitespace() || "{}.,".contains(c)).filter(|word| !word.is_empty());
        match (words.next().unwrap_or_default(), words.next()) {
            ("deriv" | "derivation" | "outline", _) | ("gentzen", Some("check")) => Self::Outline,
            ("" | "text" | "txt" | "plain" | "plaintext" | "none", _) | ("gentzen", None) => Self::Plain,
            ("math" | "katex", _) => Self::Math,
            ("latex" | "tex" | "=latex", _) => Self::Latex,
            _ => Self::Other,
        }
    }
}

pub(super) fn read(source: &Arc<Source>, latex: &mut Engine) -> Result<(), Diagnostic> {
    let options = Options::ENABLE_MATH
        | Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let text = source.text.as_str();
    // The code block being read, and the ranges of its lines.
    let mut block: Option<(Language, Vec<Range<usize>>)> = None;
    // What lies before this offset has been read straight from the source.
    let mut read_to = 0;
    for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
        if range.start < read_to {
            continue;
        }
        let span = Span::new(range.start, range.end);
        match (event, &mut block) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                block = Some((Language::of(&info), Vec::new()))
            }
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)), _) => block = Some((Language::Plain, Vec::new())),
            (Event::Text(_), Some((_, lines))) => lines.push(range),
            (Event::End(TagEnd::CodeBlock), Some((language, lines))) => {
                code_block(source, *language, lines, latex)?;
                block = None;
            }
            (Event::Start(Tag::Paragraph), _) if is_latex(&text[range.clone()]) => {
                read_to = end_of_latex(text, &range);
                latex.read(&without_quote_marks(&text[range.start..read_to]), range.start, false)?;
                latex.page.push(Mark::Paragraph, span);
            }
            (Event::InlineMath(_), _) => {
                // GitHub's form has backticks inside the dollars.
                let inside = text[range.start + 1..range.end - 1].replace('`', " ");
                latex.read(&inside, range.start + 1, true)?;
            }
            (Event::DisplayMath(_), _) => {
                latex.page.push(Mark::Paragraph, span);
                latex.read(&without_quote_marks(&text[range.start + 2..range.end - 2]), range.start + 2, true)?;
                latex.page.push(Mark::Paragraph, span);
            }
            (Event::Code(code), _) => {
                let start = range.start + text[range].find(&*code).unwrap_or(0);
                show(&code, start, Mode::Formula, &mut latex.page);
            }
            (Event::Text(prose), _) => match plain_definition(text, &range) {
                Some(definition) => {
                    latex.page.push_text(". ", span);
                    show(&text[definition.clone()], definition.start, Mode::Formula, &mut latex.page);
                    latex.page.push(Mark::Paragraph, span);
                    read_to = definition.end;
                }
                None => show(&prose, range.start, Mode::Prose, &mut latex.page),
            },
            (Event::SoftBreak, _) => latex.page.push_text(" ", span),
            (Event::Start(Tag::Heading { .. }), _) => latex.page.push(Mark::Heading, span),
            (Event::End(TagEnd::TableCell), _) => latex.page.push(Mark::Cell, span),
            (
                Event::HardBreak
                | Event::End(
                    TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_) | TagEnd::TableRow | TagEnd::TableHead,
                ),
                _,
            ) => {
                latex.page.push(Mark::Paragraph, span);
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether a paragraph is LaTeX as Pandoc and MathJax take it, or a display that Markdown's own syntax cuts short.
fn is_latex(paragraph: &str) -> bool {
    let starts = ["\\begin{", "\\[", "\\newcommand", "\\renewcommand", "\\def\\"];
    paragraph.lines().any(|line| starts.iter().any(|start| line.trim_start().starts_with(start)))
        || (paragraph.starts_with("$$") && paragraph.matches("$$").count() == 1)
}

/// An environment or a display may go on past the empty lines that end a paragraph.
fn end_of_latex(text: &str, paragraph: &Range<usize>) -> usize {
    let own = &text[paragraph.clone()];
    let closing = match own.strip_prefix("\\begin").and_then(|rest| rest.split_inclusive('}').next()) {
        Some(name) => format!("\\end{name}"),
        None => if own.starts_with("$$") {
            "$$"
        } else if own.starts_with("\\[") {
            "\\]"
        } else {
            ""
        }
        .to_owned(),
    };
    let start = text.ceil_char_boundary(paragraph.start + 2);
    let reach = &text[start..text.floor_char_boundary(paragraph.end + FORMULA_REACH)];
    let end = reach.find(&closing).filter(|&end| !reach[..end].contains("```"));
    end.map_or(0, |end| start + end + closing.len()).max(paragraph.end)
}

/// The definition of a map that begins in `prose` and is set neither as math nor as code, to the end of its sentence.
fn plain_definition(text: &str, prose: &Range<usize>) -> Option<Range<usize>> {
    let words = text[prose.clone()].match_indices(' ').map(|(at, _)| prose.start + at + 1);
    let is_led_in =
        |&at: &usize| ["where ", "Where ", "let ", "Let ", "with "].iter().any(|word| text[..at].ends_with(word));
    let is_line_start = text[..prose.start].trim_end_matches([' ', '-', '*']).ends_with('\n');
    let start = is_line_start
        .then_some(prose.start)
        .into_iter()
        .chain(words.filter(is_led_in))
        .find(|&at| definitions::starts_with_map(&text[at..]))?;
    let line = text[start..text.floor_char_boundary(start + FORMULA_REACH)].split(['\n', '$', '`']).next()?;
    Some(start..start + line.split(". ").next()?.len())
}

fn show(text: &str, start: usize, mode: Mode, page: &mut Page) {
    page.mode = mode;
    for (at, c) in text.char_indices() {
        page.push_text(c.encode_utf8(&mut [0; 4]), Span::new(start + at, start + at + c.len_utf8()));
    }
    page.mode = Mode::Prose;
}

fn without_quote_marks(math: &str) -> String {
    let unquoted = math.split_inclusive('\n').enumerate().map(|(index, line)| {
        let content = if index == 0 { line } else { line.trim_start_matches(['>', ' ']) };
        " ".repeat(line.len() - content.len()) + content
    });
    unquoted.collect()
}

fn code_block(
    source: &Arc<Source>,
    language: Language,
    lines: &[Range<usize>],
    latex: &mut Engine,
) -> Result<(), Diagnostic> {
    let Some(first) = lines.first() else { return Ok(()) };
    // The marks of a quote or a list around the block become spaces, so that offsets stay as they are.
    let base = source.text[..first.start].rfind('\n').map_or(0, |end| end + 1);
    let mut text = String::new();
    for line in lines {
        text.extend(std::iter::repeat_n(' ', line.start.saturating_sub(base + text.len())));
        text += &source.text[line.clone()];
    }
    let span = Span::new(base, base);
    latex.page.push(Mark::Paragraph, span);
    match language {
        Language::Math | Language::Latex => latex.read(&text, base, language == Language::Math)?,
        Language::Outline | Language::Plain if super::Format::of_content(&text) == super::Format::Latex => {
            latex.read(&text, base, false)?
        }
        Language::Outline | Language::Plain
            if language == Language::Outline || outline::has_step(&text) || outline::is_legend(&text) =>
        {
            latex.page.harvest();
            outline::read(source, &text, base, &mut latex.page.draft)?;
            latex.page.draft.setting.figure = None;
        }
        _ => {}
    }
    latex.page.push(Mark::Paragraph, span);
    Ok(())
}
