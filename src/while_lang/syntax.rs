//! A parsed program: its term, and where each part of it stands.

use std::ops::Range;

use smallvec::SmallVec;

use super::grammar::ProgramParser;
use super::lexer::{plain, tokenize};
use super::mend;
use super::names::{Construct, Implementation};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::term::{Args, Term, Terms};
use crate::workspace::Workspace;

/// A part of a [`Program`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Id(u32);

#[derive(Debug)]
pub(super) struct Part {
    pub term: Term,
    pub span: Range<usize>,
    /// One for each argument of the term.
    pub parts: SmallVec<[Id; 3]>,
}

#[derive(Debug)]
pub(crate) struct Program {
    parts: Vec<Part>,
    pub(super) root: Id,
}

impl Program {
    pub(crate) fn term(&self) -> Term {
        self.part(self.root).term
    }

    pub(super) fn part(&self, id: Id) -> &Part {
        &self.parts[id.0 as usize]
    }
}

impl Implementation {
    pub(crate) fn parse(&self, space: &mut Workspace<'_>, source: &Source) -> Result<Program, Diagnostic> {
        let tokens = tokenize(source, &space.limits)?;
        let mut builder = Builder { language: self, terms: &mut space.terms, source, parts: Vec::new() };
        let stream = tokens.iter().map(|(token, span)| (span.start, *token, span.end));
        let root =
            ProgramParser::new().parse(&mut builder, stream).map_err(|error| mend::describe(source, &tokens, error))?;
        Ok(Program { parts: builder.parts, root })
    }
}

/// What the grammar's actions call.
pub(super) struct Builder<'a> {
    language: &'a Implementation,
    terms: &'a mut Terms,
    source: &'a Source,
    parts: Vec<Part>,
}

impl Builder<'_> {
    pub fn leaf(&mut self, term: Term, span: Range<usize>) -> Id {
        self.parts.push(Part { term, span, parts: SmallVec::new() });
        Id(self.parts.len() as u32 - 1)
    }

    pub fn name(&mut self, span: Range<usize>) -> Id {
        let name = self.terms.name(&plain(&self.source.text[span.clone()]));
        self.leaf(name, span)
    }

    pub fn number(&mut self, span: Range<usize>) -> Id {
        let number = self.terms.number(self.source.text[span.clone()].parse().unwrap_or_default());
        self.leaf(number, span)
    }

    pub fn node(&mut self, construct: Construct, parts: &[Id], span: Range<usize>) -> Id {
        let args: Args = parts.iter().map(|&id| self.part(id).term).collect();
        let term = self.language.make(self.terms, construct, &args);
        self.parts.push(Part { term, span, parts: parts.into() });
        Id(self.parts.len() as u32 - 1)
    }

    /// Statements in a row, of which there is at least one.
    pub fn sequence(&mut self, items: &[Id]) -> Result<Id, Diagnostic> {
        match items.iter().find(|&&item| self.is(item, Construct::Proc)) {
            Some(&item) => Err(self
                .source
                .error(self.part(item).span.clone(), "a procedure cannot be declared here")
                .hint("`proc` stands in `begin … end`, after the `var` items and before at least one statement")),
            None => Ok(self.chain(items, 0)),
        }
    }

    /// Splits the items of a block into its variables, its procedures and a body that is never empty.
    pub fn block(&mut self, items: &[Id], span: Range<usize>) -> Result<Id, Diagnostic> {
        let run = |items: &[Id], construct: Construct| {
            items.iter().take(items.len().saturating_sub(1)).take_while(|&&item| self.is(item, construct)).count()
        };
        let (variables, rest) = items.split_at(run(items, Construct::Assign));
        let (procedures, body) = rest.split_at(run(rest, Construct::Proc));
        let parts = [self.chain(variables, span.start), self.chain(procedures, span.start), self.sequence(body)?];
        Ok(self.node(Construct::Begin, &parts, span))
    }

    /// Joins items to the right; no items make an ε that stands at `at`.
    fn chain(&mut self, items: &[Id], at: usize) -> Id {
        let joined = items.iter().rev().copied().reduce(|rest, item| {
            let span = self.part(item).span.start..self.part(rest).span.end;
            self.node(Construct::Seq, &[item, rest], span)
        });
        joined.unwrap_or_else(|| self.node(Construct::Empty, &[], at..at))
    }

    fn part(&self, id: Id) -> &Part {
        &self.parts[id.0 as usize]
    }

    fn is(&self, id: Id, construct: Construct) -> bool {
        self.language.construct(self.terms, self.part(id).term) == Some(construct)
    }
}
