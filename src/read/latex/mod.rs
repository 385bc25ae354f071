//! LaTeX: as much of TeX as it takes to see what a page shows. Nothing is executed, and all work is bounded.

mod budget;
mod commands;
mod control;
mod define;
mod environments;
mod groups;
mod includes;
mod input;
mod lexer;
mod macros;
mod markup;
mod options;
mod stack;
mod token;
mod trees;

use std::path::Path;

use super::page::{Item, Mark, Mode, Page, Span, gap};
use crate::diagnostic::Diagnostic;
use crate::files::Root;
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
    budget: budget::Budget,
    environments: environments::Environments,
    includes: includes::Includes<'a>,
    packages: trees::Packages,
    stack: stack::Stack,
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
}
