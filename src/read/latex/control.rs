//! Conditionals, and the other commands that decide which tokens are read next.

use super::Engine;
use super::commands::Command;
use super::define::NO_VALUE;
use super::macros::Meaning;
use super::token::{Kind, Name, Token};
use crate::diagnostic::Diagnostic;
use crate::read::page::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Control {
    /// `\if… \else … \fi`
    If(Test),
    Else,
    Fi,
    /// A test followed by a group for true, if the first flag is set, and one for false, if the second is.
    Choose(Test, bool, bool),
    ExpandAfter,
    CommandName,
    /// `\setboolean{name}{true}`, or with the value in the command's name.
    SetFlag(Option<bool>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Always(bool),
    Math,
    SameMeaning,
    SameCharacter,
    Defined,
    NameUndefined,
    Numbers,
    Blank,
    SameText,
    HasValue(bool),
    Boolean,
    Flag,
    Star,
    NextCharacter,
    /// The first argument of `\ifthenelse`.
    Expression,
    /// One that only TeX can decide.
    Opaque,
}

impl Engine<'_> {
    pub(super) fn control(&mut self, control: Control, token: Token) {
        // Tests expand what follows them, which may be further tests.
        self.input.open_tests += 1;
        self.deeper(token, |engine| engine.steer(control, token));
        self.input.open_tests -= 1;
        self.input.is_withheld &= self.input.open_tests > 0;
    }

    fn steer(&mut self, control: Control, token: Token) {
        match control {
            Control::If(test) => {
                let truth = self.test(test);
                if truth.is_none() {
                    self.undecided(token);
                }
                if truth != Some(false) || self.skip_branch(token) {
                    self.conditionals.push(truth.is_some());
                }
            }
            Control::Else => {
                if self.conditionals.pop_if(|is_decided| *is_decided).is_some() {
                    while self.skip_branch(token) {}
                }
            }
            Control::Fi => drop(self.conditionals.pop()),
            Control::Choose(test, has_then, has_else) => self.choose(test, [has_then, has_else], token),
            Control::ExpandAfter => {
                let (first, second) = (self.next(), self.next());
                if let Some(second) = second.filter(|&second| !self.expand(second)) {
                    self.insert_tokens(&[second]);
                }
                self.insert_tokens(first.as_slice());
            }
            Control::CommandName => {
                let end = Kind::Command(self.store.name("endcsname"));
                let name = self.until(&[end], None).map(|name| self.plain(name)).unwrap_or_default();
                let kind = Kind::Command(self.store.name(&name));
                self.insert_tokens(&[Token { kind, ..token }]);
            }
            Control::SetFlag(value) => {
                let name = format!("if{}", self.plain_argument());
                let value = value.unwrap_or_else(|| self.plain_argument() == "true");
                let name = self.store.name(&name);
                self.set_meaning(name, Meaning::Builtin(Command::Control(Control::If(Test::Always(value)))), false);
            }
        }
    }

    fn choose(&mut self, test: Test, has_branch: [bool; 2], token: Token) {
        // These two look at what follows their branches.
        let awaited = match test {
            Test::Star => Some(Kind::Char('*')),
            Test::NextCharacter => self.argument().map(|token| token.kind),
            _ => None,
        };
        let truth = if awaited.is_none() { self.test(test) } else { None };
        let branches = has_branch.map(|is_there| is_there.then(|| self.argument()).flatten());
        let found = awaited.map(|wanted| self.take_if(|kind| kind == wanted));
        if test == Test::NextCharacter {
            self.insert_tokens(found.flatten().as_slice());
        }
        let truth = truth.or(found.map(|found| found.is_some()));
        if truth.is_none() {
            self.undecided(token);
        }
        for (branch, when) in branches.into_iter().zip([true, false]).rev() {
            branch.filter(|_| truth.is_none_or(|truth| truth == when)).inspect(|&branch| self.insert(branch));
        }
    }

    /// Both branches are then read, so that no derivation is missed.
    fn undecided(&mut self, token: Token) {
        if self.tree_depth > 0 || self.page.mode == Mode::Formula {
            self.page
                .push_fault(Diagnostic::error("cannot tell which branch of this conditional is shown"), token.span);
        }
    }

    /// Whether an unknown command that was just taken is a switch of some package, which has a `\fi` of its own.
    pub(super) fn is_unknown_conditional(&mut self, name: Name) -> bool {
        self.store.spelling(name).starts_with("if")
            && !self.peek().is_some_and(|next| matches!(next.kind, Kind::Group(_)))
    }

    /// Skips to the matching `\else` or `\fi`, and says whether it was an `\else`.
    fn skip_branch(&mut self, start: Token) -> bool {
        let (mut depth, mut has_skipped_source) = (0, false);
        while let Some(token) = self.next() {
            has_skipped_source |= !token.is_made;
            let Kind::Command(name) = token.kind else { continue };
            match self.meaning(name) {
                Meaning::Builtin(Command::Control(Control::If(_))) => depth += 1,
                Meaning::Unknown if self.is_unknown_conditional(name) => depth += 1,
                Meaning::Builtin(Command::Control(Control::Else)) if depth == 0 => return true,
                Meaning::Builtin(Command::Control(Control::Fi)) if depth == 0 => return false,
                Meaning::Builtin(Command::Control(Control::Fi)) => depth -= 1,
                _ => {}
            }
        }
        if has_skipped_source && !self.includes.is_in_package && self.failure.is_none() {
            let error = Diagnostic::error("this conditional has no `\\fi`, so what follows it went unread");
            self.page.draft.remark(error.at(self.page.place(start.span)));
        }
        false
    }

    fn test(&mut self, test: Test) -> Option<bool> {
        Some(match test {
            Test::Always(truth) => truth,
            Test::Math => self.style.is_math,
            Test::SameMeaning => {
                let (first, second) = (self.next()?, self.next()?);
                self.fingerprint(first) == self.fingerprint(second)
            }
            Test::SameCharacter => match (self.next_expanded()?.kind, self.next_expanded()?.kind) {
                // `\if\relax\detokenize{#1}\relax` asks whether the argument is empty.
                (Kind::Command(_), Kind::Command(name)) if self.store.spelling(name) == "detokenize" => {
                    self.test(Test::Blank)?
                }
                (Kind::Command(_), Kind::Command(_)) => true,
                (first, second) => first == second,
            },
            Test::Defined => {
                let argument = self.argument()?;
                let Kind::Command(name) = self.store.inside(argument, false).next()?.kind else { return Some(true) };
                !matches!(self.meaning(name), Meaning::Unknown)
            }
            Test::NameUndefined => {
                let name = self.plain_argument();
                let name = self.store.name(&name);
                matches!(self.meaning(name), Meaning::Unknown)
            }
            Test::Numbers => {
                let (left, sign) = self.number()?;
                let Kind::Char(sign) = sign?.kind else { return None };
                let (right, after) = self.number()?;
                self.insert_tokens(after.as_slice());
                sign == ['<', '=', '>'][(left.cmp(&right) as i8 + 1) as usize]
            }
            Test::Blank => {
                self.argument().map(|argument| self.store.inside(argument, false).all(|token| token.is_space()))?
            }
            Test::SameText => self.plain_argument() == self.plain_argument(),
            Test::HasValue(wanted) => self.begins_with(NO_VALUE)? != wanted,
            Test::Boolean => self.begins_with("BooleanTrue")?,
            Test::Flag => {
                let name = format!("if{}", self.plain_argument());
                let name = self.store.name(&name);
                matches!(self.meaning(name), Meaning::Builtin(Command::Control(Control::If(Test::Always(true)))))
            }
            Test::Expression => self.argument().and_then(|expression| self.within(expression, Self::expression))?,
            Test::Star | Test::NextCharacter | Test::Opaque => return None,
        })
    }

    fn expression(&mut self) -> Option<bool> {
        let mut is_negated = false;
        let test = loop {
            let Kind::Command(name) = self.argument()?.kind else { return None };
            match self.store.spelling(name) {
                "not" | "NOT" => is_negated = !is_negated,
                "equal" => break Test::SameText,
                "isempty" => break Test::Blank,
                "boolean" => break Test::Flag,
                _ => return None,
            }
        };
        let truth = self.test(test)?;
        self.argument().is_none().then_some(truth != is_negated)
    }

    fn begins_with(&mut self, command: &str) -> Option<bool> {
        let argument = self.argument()?;
        Some(self.store.inside(argument, false).next().is_some_and(|first| self.store.is_command(&first, command)))
    }

    /// A number in digits, and the token after it.
    fn number(&mut self) -> Option<(u64, Option<Token>)> {
        let mut digits = String::new();
        loop {
            match self.next_expanded() {
                Some(Token { kind: Kind::Char(digit @ '0'..='9'), .. }) => digits.push(digit),
                Some(space) if space.is_space() && digits.is_empty() => {}
                Some(space) if space.is_space() => return Some((digits.parse().ok()?, self.argument())),
                after => return Some((digits.parse().ok()?, after)),
            }
        }
    }

    /// What `\ifx` compares: a macro's tokens, or the token itself.
    fn fingerprint(&mut self, token: Token) -> (Option<Command>, Option<Vec<Kind>>) {
        let Kind::Command(name) = token.kind else { return (None, Some(vec![token.kind, Kind::WordEnd])) };
        match self.meaning(name) {
            Meaning::Macro(definition) => {
                self.charge(self.store.size(&definition.body), token);
                (None, Some(self.store.inside(definition.body, true).map(|token| token.kind).collect()))
            }
            _ if self.store.spelling(name) == "empty" || self.store.spelling(name) == "@empty" => {
                (None, Some(Vec::new()))
            }
            Meaning::Builtin(command) => (Some(command), None),
            Meaning::Unknown => (None, None),
        }
    }
}
