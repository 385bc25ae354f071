//! LaTeX: as much of TeX as it takes to see what a page shows. Nothing is executed, and all work is bounded.

mod commands;
mod control;
mod define;
mod environments;
mod includes;
mod input;
mod lexer;
mod macros;
mod markup;
mod token;
mod trees;

use std::path::Path;

use super::page::{Item, Mark, Mode, Page, Span, gap};
use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::limits::{Limit, deeper};
use commands::Command;
use macros::Meaning;
use token::{Kind, Token};

/// What a group sets for its content.
#[derive(Clone, Copy, Default)]
struct Style {
    is_math: bool,
    /// Inside `\mathit`, where Greek letters and primes are part of one name.
    is_name: bool,
    /// Whether `\\` ends a row.
    is_array: bool,
    /// The item with which the group or formula starts, and the one at which an `\over` divides it.
    start: usize,
    over: Option<usize>,
}

impl Style {
    const MATH: Self = Self { is_math: true, is_name: false, is_array: false, start: 0, over: None };
}

pub(super) struct Engine<'a> {
    pub page: Page,
    lexer: lexer::Lexer,
    store: token::Store,
    input: input::Input,
    meanings: macros::Meanings,
    budget: macros::Budget,
    environments: environments::Environments,
    includes: includes::Includes<'a>,
    packages: trees::Packages,
    stack: trees::Stack,
    /// For each conditional whose `\fi` is still to come, whether it could be decided.
    conditionals: Vec<bool>,
    style: Style,
    depth: usize,
    /// How many inferences are being read.
    tree_depth: usize,
    /// The limit that ended all reading.
    failure: Option<Diagnostic>,
}

impl<'a> Engine<'a> {
    pub fn new(page: Page, path: Option<&Path>, root: &'a Root) -> Self {
        let (lexer, store, input, meanings, budget, environments, packages, stack, conditionals, style) =
            Default::default();
        let (includes, depth, tree_depth, failure) = (includes::Includes::new(path, root), 0, 0, None);
        Self {
            page,
            lexer,
            store,
            input,
            meanings,
            budget,
            environments,
            includes,
            packages,
            stack,
            conditionals,
            style,
            depth,
            tree_depth,
            failure,
        }
    }

    /// Adds to the page what `text` shows, which stands at offset `base`. Its macros stay defined.
    pub fn read(&mut self, text: &str, base: usize, is_math: bool) -> Result<(), Diagnostic> {
        let (list, span) = (self.lexer.tokenize(text, base, &mut self.store), Span::new(base, base + text.len()));
        self.style = Style { is_math, start: self.page.items.len(), ..Style::default() };
        self.page.mode = if is_math { Mode::Formula } else { Mode::Prose };
        self.within(Token::new(Kind::Group(list), span), Self::run);
        self.close_down_to(0, span);
        self.end_fraction(span);
        self.display_proof(span);
        self.page.mode = Mode::Prose;
        self.failure.take().map_or(Ok(()), Err)
    }

    fn run(&mut self) {
        while let Some(token) = self.next_expanded() {
            self.token(token);
        }
    }

    fn token(&mut self, token: Token) {
        let span = token.span;
        match token.kind {
            Kind::Char('$') => self.dollar(token),
            Kind::Char(sign @ ('_' | '^')) if self.style.is_math => self.script_after(sign, span),
            Kind::Char('&') => self.page.push(Mark::Cell, span),
            Kind::Char('~') | Kind::Literal(' ') => self.page.push(Mark::Gap(gap::WORD), span),
            Kind::Char(c @ ('\'' | 'Α'..='ω')) if self.style.is_math && !self.style.is_name => {
                self.page.push_apart(c, span)
            }
            Kind::Char(c) => self.page.push(Mark::Char(c), span),
            Kind::Literal(c) => {
                let mode = if self.page.mode == Mode::Prose { Mode::Code } else { self.page.mode };
                self.page.items.push(Item { mark: Mark::Char(c), mode, span });
            }
            Kind::Space => self.page.push(Mark::Gap(gap::SOURCE), span),
            Kind::LineEnd => self.page.push(Mark::Gap(gap::LINE_END), span),
            Kind::WordEnd => self.page.push(Mark::Edge, span),
            Kind::Paragraph => self.paragraph(span),
            Kind::Group(_) | Kind::Splice(_) => self.show(token, self.style),
            Kind::Unmatched(brace) => {
                let message = if brace == '{' { "this brace is never closed" } else { "this brace closes nothing" };
                self.page.push_fault(Diagnostic::error(message), span);
                self.page.draft.remark(Diagnostic::warning(message).at(self.page.place(span)));
            }
            Kind::Command(name) => match self.meaning(name) {
                Meaning::Builtin(command) => self.command(command, token),
                _ => {
                    self.page.push_text(&format!("\\{}", self.store.spelling(name)), span);
                    self.page.push(Mark::Gap(gap::SOURCE), span);
                }
            },
        }
    }

    fn command(&mut self, command: Command, token: Token) {
        let span = token.span;
        match command {
            Command::LineBreak => {
                self.take_char('*');
                // `\\[2pt]` is spacing, but `\\ [x ↦ 1]` is the next line.
                if self.peek().is_some_and(|next| next.kind == Kind::Char('[')) {
                    self.skip_length_in_brackets();
                }
                self.page.push(if self.style.is_array { Mark::Row } else { Mark::And }, span);
            }
            Command::Bar => self.horizontal_rule(),
            Command::And => self.page.push(Mark::And, span),
            Command::Paragraph => self.page.push(Mark::Paragraph, span),
            Command::Heading => self.page.push(Mark::Heading, span),
            Command::MathStart(is_display) => self.start_math(is_display, token),
            Command::MathEnd => self.end_math(span),
            Command::GroupStart => self.open("{", None, token),
            Command::GroupEnd => self.close("{", span),
            Command::Begin => self.begin(token),
            Command::End => self.end(token),
            Command::Over => self.style.over = Some(self.page.items.len()),
            Command::Define(definer) => drop(self.define(definer, false)),
            Command::Include(include) => self.include(include, token),
            Command::Tree(tree) => self.tree_command(tree, token),
            _ => self.markup(command, token),
        }
    }

    /// Takes `[…]` if it holds a length or the position of a box, and leaves it if it is part of a formula.
    fn skip_length_in_brackets(&mut self) {
        let Some(option @ Token { kind: Kind::Group(list), .. }) = self.optional() else { return };
        let first = self.store.inside(option, true).next().map(|token| token.kind);
        let is_formula = self.store.inside(option, true).any(|token| token.kind == Kind::Char('/'));
        let is_length = matches!(first, Some(Kind::Char('0'..='9' | '.' | '-'))) && !is_formula;
        if !is_length && self.store.size(&option) != 2 {
            let [open, close] = ['[', ']'].map(|c| Token::new(Kind::Char(c), option.span));
            self.insert_tokens(&[open, Token { kind: Kind::Splice(list), ..option }, close]);
        }
    }

    /// Adds what `group` shows to the page, set apart from the words around it.
    fn show(&mut self, group: Token, style: Style) {
        let start = self.page.items.len();
        self.page.push(Mark::Edge, group.span);
        self.scoped(group, style);
        // `{\ss}` and `{}` do not end a word, nor does anything but a Latin word inside a name.
        let is_inside_word = self.page.items.get(start + 1..).is_some_and(|items| {
            items.len() < 6
                && items.iter().all(|item| match item.mark {
                    Mark::Char(c) => {
                        matches!(c, '_' | 'À'..='ɏ' | '\u{300}'..='\u{36f}')
                            || (self.style.is_name && !c.is_ascii_alphabetic())
                    }
                    mark => mark == Mark::Edge,
                })
        });
        let has_accent = self.page.items.len() == start + 3
            && matches!(self.page.items[start + 2].mark, Mark::Char('\u{300}'..='\u{36f}'));
        if is_inside_word || has_accent {
            let inside = self.page.items.split_off(start);
            self.page.items.extend(inside.into_iter().filter(|item| item.mark != Mark::Edge));
        } else {
            self.page.push(Mark::Edge, group.span);
        }
    }

    fn scoped(&mut self, group: Token, style: Style) {
        let outer = (self.style, self.page.mode, self.meanings.scope(), self.environments.floor);
        self.style = Style { start: self.page.items.len(), over: None, ..style };
        self.environments.floor = self.environments.depth();
        self.nested(group, Self::run);
        self.close_down_to(self.environments.floor, group.span);
        self.end_fraction(group.span);
        self.meanings.end_scope(outer.2);
        (self.style, self.page.mode, self.environments.floor) = (outer.0, outer.1, outer.3);
    }

    fn show_argument(&mut self, command: Token, style: Style) {
        match self.argument() {
            Some(argument) => self.show(argument, style),
            None => self.page.push_fault(Diagnostic::error("this command lacks an argument"), command.span),
        }
    }

    /// What `group` shows, as a formula, without adding it to the page.
    fn shown(&mut self, group: Token, style: Style) -> Vec<Item> {
        let (start, mode) = (self.page.items.len(), self.page.mode);
        if self.tree_depth > 0 || style.is_math {
            self.page.mode = Mode::Formula;
        }
        self.scoped(group, style);
        self.page.mode = mode;
        self.page.items.split_off(start.min(self.page.items.len()))
    }

    fn shown_argument(&mut self, command: Token, style: Style) -> Vec<Item> {
        if let Some(argument) = self.argument() {
            return self.shown(argument, style);
        }
        self.page.push_fault(Diagnostic::error("this command lacks an argument"), command.span);
        self.page.items.pop().into_iter().collect()
    }

    /// Makes the fraction that an `\over` in the group that ends here asked for.
    fn end_fraction(&mut self, span: Span) {
        if let Some(over) =
            self.style.over.take().filter(|&over| self.style.start <= over && over <= self.page.items.len())
        {
            let (below, above) = (self.page.items.split_off(over), self.page.items.split_off(self.style.start));
            self.page.push_fraction(&above, &below, span);
        }
    }

    /// Runs `read` on the content of `group`, one level further down.
    fn nested(&mut self, group: Token, read: impl FnOnce(&mut Self)) {
        self.deeper(group, |engine| engine.within(group, read));
    }

    fn deeper(&mut self, token: Token, read: impl FnOnce(&mut Self)) {
        self.depth += 1;
        match self.page.draft.limits.admit(Limit::Nesting, self.depth) {
            Ok(()) => deeper(|| read(self)),
            Err(reason) => self.too_deep(token, reason),
        }
        self.depth -= 1;
    }

    fn too_deep(&mut self, token: Token, reason: Diagnostic) {
        if token.is_made && self.tree_depth == 0 { self.abandon(token, reason) } else { self.fail(reason, token.span) }
    }

    fn fail(&mut self, reason: Diagnostic, span: Span) {
        if self.failure.is_none() {
            self.failure = Some(reason.at(self.page.place(span)));
        }
    }
}
