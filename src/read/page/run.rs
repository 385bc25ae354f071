//! A stretch of items as plain text, which remembers where each character came from and how wide each gap was.

use std::ops::Range;

use unicode_normalization::char::compose;

use super::{Item, Mark, Page, Span, gap};
use crate::read::manuscript::Phrase;
use crate::read::shape::nesting;
use crate::source::unalike;

/// A space in a [`Run`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Space {
    pub at: usize,
    pub width: u8,
    pub is_cell: bool,
    pub is_row: bool,
    /// Whether the author wrote a separator here, and not just spacing.
    pub is_separator: bool,
}

#[derive(Default)]
pub(super) struct Run {
    pub text: String,
    /// Those outside brackets.
    pub spaces: Vec<Space>,
    /// Where the text from each offset on came from.
    origins: Vec<(usize, Span)>,
}

impl Run {
    pub fn of(items: &[Item]) -> Self {
        let mut writer = Writer::default();
        for item in items {
            writer.add(item);
        }
        writer.end_scripts();
        writer.run
    }

    pub fn all(&self) -> Range<usize> {
        0..self.text.len()
    }

    pub fn spaces_in(&self, range: &Range<usize>) -> &[Space] {
        let from = |at: usize| self.spaces.partition_point(|space| space.at < at);
        &self.spaces[from(range.start)..from(range.end.max(range.start))]
    }

    /// Without spaces and commas at either end.
    pub fn trim(&self, range: Range<usize>) -> Range<usize> {
        let rest = self.text[range.clone()].trim_start_matches([' ', ',']);
        let start = range.end - rest.len();
        start..start + rest.trim_end_matches([' ', ',']).len()
    }

    pub fn phrase(&self, range: Range<usize>, page: &Page) -> Phrase {
        let origin = |at: usize| {
            let index = self.origins.partition_point(|&(start, _)| start <= at);
            self.origins.get(index.saturating_sub(1)).map_or_else(Span::default, |&(_, span)| span)
        };
        let span = origin(range.start).to(origin(range.end.saturating_sub(1)));
        page.phrase(self.text[range].to_owned(), span)
    }
}

#[derive(Default)]
struct Writer {
    run: Run,
    space: Option<Space>,
    is_at_edge: bool,
    brackets: isize,
    /// The subscript and the superscript of the last character, which are written once both are known.
    scripts: [String; 2],
    primes: usize,
    script: usize,
    script_depth: usize,
}

impl Writer {
    fn add(&mut self, item: &Item) {
        match item.mark {
            Mark::Subscript | Mark::Superscript => {
                let script = usize::from(item.mark == Mark::Superscript);
                if self.script_depth == 0 {
                    (self.script, self.space) = (script, None);
                } else {
                    self.scripts[self.script].push(['_', '^'][script]);
                }
                self.script_depth += 1;
            }
            Mark::ScriptEnd => (self.script_depth, self.is_at_edge) = (self.script_depth.saturating_sub(1), true),
            // A tick claims no more than the rest does.
            Mark::Char('✓') => {}
            Mark::Char(c) => self.character(unalike(c), item.span),
            // Neither may vanish from a formula.
            Mark::Tree(_) | Mark::Fault(_) => self.character(char::REPLACEMENT_CHARACTER, item.span),
            _ if self.script_depth > 0 => {}
            Mark::Edge => self.is_at_edge = true,
            Mark::Gap(width) => self.widen(width),
            Mark::Cell | Mark::Row => {
                self.widen(gap::QUAD);
                self.space.get_or_insert_default().is_cell |= item.mark == Mark::Cell;
                self.space.get_or_insert_default().is_row |= item.mark == Mark::Row;
            }
            Mark::And | Mark::Paragraph | Mark::Heading | Mark::FigureStart | Mark::FigureEnd => {
                self.widen(gap::QUAD);
                self.space.get_or_insert_default().is_separator = true;
            }
        }
    }

    fn widen(&mut self, width: u8) {
        let space = self.space.get_or_insert_default();
        let is_shown = width.min(space.width) > gap::LINE_END;
        space.width = if is_shown { space.width.saturating_add(width) } else { space.width.max(width) };
    }

    fn character(&mut self, c: char, span: Span) {
        if c == '\'' || c == '″' {
            self.primes += if c == '″' { 2 } else { 1 };
            (self.space, self.is_at_edge) = (None, self.is_at_edge && self.script_depth > 0);
        } else if self.script_depth > 0 {
            self.scripts[self.script].push(c);
        } else {
            self.end_scripts();
            self.separate_from(c);
            let composed = self.run.text.chars().next_back().and_then(|last| compose(last, c));
            if composed.is_some() {
                self.run.text.pop();
            } else {
                self.run.origins.push((self.run.text.len(), span));
            }
            self.run.text.push(composed.unwrap_or(c));
            self.brackets = (self.brackets + nesting(c)).max(0);
            return;
        }
        match self.run.origins.last_mut() {
            Some((_, last)) => *last = last.to(span),
            None => self.run.origins.push((0, span)),
        }
    }

    fn separate_from(&mut self, next: char) {
        let text = &self.run.text;
        let mut before = text.chars().rev();
        let last = before.next().unwrap_or(' ');
        // A digit set after one letter is its index, as in `\text{T}1`.
        let is_index =
            next.is_ascii_digit() && last.is_alphabetic() && !before.next().is_some_and(char::is_alphanumeric);
        let joins_words = (last.is_alphanumeric() || last == '\'') && next.is_alphanumeric() && !is_index;
        let edge = (std::mem::take(&mut self.is_at_edge) && joins_words).then(Space::default);
        // Two slashes would begin a comment, and hide the rest.
        let slashes = (last == '/' && next == '/').then(Space::default);
        if let Some(space) = self.space.take().or(edge).or(slashes).filter(|_| !text.is_empty()) {
            if self.brackets == 0 || space.is_separator {
                self.brackets = 0;
                self.run.spaces.push(Space { at: text.len(), ..space });
            }
            self.run.text.push(' ');
        }
    }

    fn end_scripts(&mut self) {
        for (sign, script) in ['_', '^'].into_iter().zip(&mut self.scripts).filter(|(_, script)| !script.is_empty()) {
            // With nothing before it, it is a label raised beside a bar.
            if self.run.text.is_empty() {
                self.run.text = std::mem::take(script);
                self.space = Some(Space { width: gap::QUAD, ..Space::default() });
                continue;
            }
            let is_simple = |text: &str| text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '^');
            let bare = script.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let shown = bare.filter(|bare| is_simple(bare)).unwrap_or(script);
            let needs_braces = !is_simple(shown) && shown.chars().count() > 1;
            self.run.text += &if needs_braces { format!("{sign}{{{shown}}}") } else { format!("{sign}{shown}") };
            script.clear();
            self.is_at_edge = true;
        }
        self.run.text.extend(std::iter::repeat_n('\'', std::mem::take(&mut self.primes)));
    }
}
