//! Outlines: `judgment by Rule`, with the premises indented below it or in braces after it.

mod names;
mod scanner;

use std::ops::Range;
use std::sync::Arc;

use super::draft::{Draft, NodeId};
use super::manuscript::Phrase;
use super::shape::Shape;
use super::{definitions, labels};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::source::Source;
use names::{Legend, tree_name};
use scanner::{Scanner, Step};

/// Columns from one tab stop to the next.
const TAB_WIDTH: usize = 4;

/// Reads `text`, which stands at `base` in `source`.
pub(super) fn read(source: &Arc<Source>, text: &str, base: usize, draft: &mut Draft) -> Result<(), Diagnostic> {
    let text = without_comments(text);
    draft.start_figure();
    let (open, root, name, legend) = Default::default();
    let mut reader =
        Reader { source, text: &text, base, draft, open, blocks: 0, root, name, legend, has_legend: false };
    reader.read(&Scanner::new(&text))
}

/// Whether any line of `text` names a rule.
pub(super) fn has_step(text: &str) -> bool {
    Scanner::new(&without_comments(text)).has_by(0..text.len())
}

/// Whether `text` begins with a definition.
pub(super) fn is_legend(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("where") || definitions::starts(text)
}

/// Comments become spaces, so that offsets stay as they are.
fn without_comments(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches('\n');
        let end = content.find("//").unwrap_or(content.len());
        plain.push_str(&content[..end]);
        plain.extend(std::iter::repeat_n(' ', content.len() - end));
        plain.push_str(&line[content.len()..]);
    }
    plain
}

fn columns(margin: &str) -> usize {
    margin.chars().fold(0, |column, c| column + if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 })
}

/// A step that can still get premises.
#[derive(Clone, Copy)]
enum Open {
    Indented { node: NodeId, indent: usize },
    Block { node: NodeId },
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
    base: usize,
    draft: &'a mut Draft,
    open: Vec<Open>,
    blocks: usize,
    /// The tree being read, its name, and whether it is written with `by` or braces anywhere.
    root: Option<(NodeId, Option<Phrase>, bool)>,
    /// The name of the tree that follows.
    name: Option<Phrase>,
    legend: Option<Legend>,
    /// Whether the current figure has had its `where`.
    has_legend: bool,
}

impl Reader<'_> {
    fn read(&mut self, scanner: &Scanner) -> Result<(), Diagnostic> {
        let (mut at, mut indent) = (0, 0);
        loop {
            let rest = self.text[at..].trim_start();
            let start = self.text.len() - rest.len();
            let margin = self.text[at..start]
                .rsplit_once('\n')
                .map(|(_, margin)| margin)
                .or((at == 0).then(|| &self.text[..start]));
            indent = margin.map_or(indent, columns);
            at = match rest.chars().next() {
                None => break,
                Some(c @ (';' | '}' | ',')) if self.blocks > 0 => {
                    self.end_premise(c == '}');
                    start + 1
                }
                Some(';') => start + 1,
                Some('}') => {
                    let error =
                        self.source.error(self.base + start..self.base + start + 1, "this brace closes nothing");
                    match self.root {
                        Some((root, ..)) => self.draft.nodes[root].flaws.push(error),
                        None => self.draft.remark(error),
                    }
                    start + 1
                }
                Some(_) if self.blocks > 0 => self.add(&scanner.step(start, true), indent)?,
                Some(_) if margin.is_some() => self.line(scanner, start, indent)?,
                Some(_) => {
                    self.close_down_to(indent);
                    if self.open.is_empty() {
                        self.end_tree();
                    }
                    self.add(&scanner.step(start, false), indent)?
                }
            };
        }
        if let Some(&Open::Block { node }) = self.open.iter().rfind(|open| matches!(open, Open::Block { .. })) {
            self.draft.flaw(node, "the brace that opens the premises of this step is never closed");
        }
        self.end_tree();
        self.end_legend();
        Ok(())
    }

    /// Reads what stands outside all braces, and returns where it ends.
    fn line(&mut self, scanner: &Scanner, mut start: usize, indent: usize) -> Result<usize, Diagnostic> {
        let (text, line_start) = (self.text, start);
        let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        self.close_down_to(indent);
        start += scanner::bullet_length(&text[start..end]);
        let first_word = text[start..end].split([' ', '\t']).next().unwrap_or_default();
        let is_keyword = matches!(first_word.to_lowercase().as_str(), "where" | "where:")
            || (self.open.is_empty()
                && matches!(first_word, "let" | "Let" | "and" | "with")
                && definitions::starts(&text[start + first_word.len()..end]));
        if is_keyword {
            start = end - text[start + first_word.len()..end].trim_start().len();
            self.end_tree();
            self.end_legend();
            self.has_legend |= first_word.len() > 4;
            self.legend = Some(Legend { indent, name_column: usize::MAX, last: start..start });
        }
        let line = text[start..end].trim_end();
        if line.is_empty() {
            return Ok(end);
        } else if !self.open.is_empty() {
            return self.add(&scanner.step(start, false), indent);
        }
        self.end_tree();
        // In a legend, `by` may be a variable.
        let shape = Shape::of(line);
        let has_rule = scanner.has_by(start..end)
            && (self.legend.is_none()
                || shape.is_judgment()
                || start == line_start && indent == 0 && !definitions::starts(line));
        let is_step = has_rule || shape.turnstiles > 0;
        if let Some(legend) =
            self.legend.as_mut().filter(|legend| !is_step && legend.goes_on_with(text, start..end, indent))
        {
            legend.last.end = end;
            return Ok(end);
        }
        if let Some((name, length)) = tree_name(line, has_rule) {
            self.end_legend();
            self.name = Some(self.phrase(start..start + name.len()));
            let rest = end - text[start + length..end].trim_start().len();
            return if rest == end { Ok(end) } else { self.add(&scanner.step(rest, false), indent) };
        }
        if line.starts_with('#') {
            self.end_legend();
            self.draft.setting.section += 1;
        } else if !is_step && definitions::starts(line) {
            let name_column = indent + start - line_start;
            let indent = self.end_legend().map_or(indent, |outer| outer.min(indent));
            self.legend = Some(Legend { indent, name_column, last: start..end });
        } else {
            self.end_legend();
            return self.add(&scanner.step(start, false), indent);
        }
        Ok(end)
    }

    /// Hangs a step into the tree, and returns where it ends.
    fn add(&mut self, step: &Step, indent: usize) -> Result<usize, Diagnostic> {
        self.close_down_to(indent);
        let (formula, label) = step.parts(self.text);
        let node = self.draft.leaf(self.phrase(formula));
        let labels = label.iter().flat_map(|label| {
            labels::parts(&self.text[label.clone()])
                .into_iter()
                .map(|part| label.start + part.start..label.start + part.end)
        });
        let labels: Vec<Phrase> = labels.filter(|part| !part.is_empty()).map(|part| self.phrase(part)).collect();
        if step.label.is_some() && labels.is_empty() {
            self.draft.flaw(node, "the rule of this step is left blank");
        }
        let is_inference = label.is_some() || step.opens_block;
        (self.draft.line(node).labels, self.draft.line(node).is_inference) = (labels, is_inference);
        if let Some(&(Open::Indented { node: parent, .. } | Open::Block { node: parent })) = self.open.last() {
            self.draft.line(parent).premises.push(node);
            self.draft.line(parent).is_inference = true;
        } else {
            // A named tree is a part of the one above it, even after a `where`.
            if self.name.is_none() && std::mem::take(&mut self.has_legend) {
                self.draft.start_figure();
            }
            self.root = Some((node, self.name.take(), false));
        }
        if let Some((.., is_marked)) = &mut self.root {
            *is_marked |= is_inference;
        }
        self.blocks += usize::from(step.opens_block);
        self.open.push(if step.opens_block { Open::Block { node } } else { Open::Indented { node, indent } });
        let limits = self.draft.limits;
        limits.admit(Limit::Nesting, self.blocks).map_err(|error| error.at(self.draft.line(node).formula.place()))?;
        Ok(step.end)
    }

    fn close_down_to(&mut self, column: usize) {
        while matches!(self.open.last(), Some(&Open::Indented { indent, .. }) if indent >= column) {
            self.open.pop();
        }
    }

    fn end_premise(&mut self, ends_block: bool) {
        self.close_down_to(0);
        if ends_block {
            self.open.pop();
            self.blocks -= 1;
        }
    }

    fn end_tree(&mut self) {
        self.open.clear();
        let Some((root, name, is_marked)) = self.root.take() else { return };
        let line = self.draft.line(root);
        let has_rule = line.labels.iter().any(|label| label.text.contains(['-', '[']));
        let is_prose = line.premises.is_empty()
            && !has_rule
            && line.formula.text.chars().all(|c| c.is_alphanumeric() || " .,'()".contains(c));
        self.draft.tree(root, name, is_prose || !is_marked);
    }

    /// Adds the pending definitions, and returns the indentation of their legend.
    fn end_legend(&mut self) -> Option<usize> {
        let Legend { indent, last, .. } = self.legend.take()?;
        let text = self.text[last.clone()].replace(['\n', '\t'], " ");
        for (name, body) in definitions::find(&text) {
            self.draft.define(&text[name], self.phrase(last.start + body.start..last.start + body.end));
        }
        Some(indent)
    }

    fn phrase(&self, span: Range<usize>) -> Phrase {
        let text = self.text[span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
        Phrase { text, source: self.source.clone(), span: self.base + span.start..self.base + span.end }
    }
}
