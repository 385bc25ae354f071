//! What all the passes over a table share.

use super::layers::Layers;
use super::yaml::Text;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::notation::grammar::Grammar;
use crate::notation::lexer::{Token, tokenize};
use crate::notation::parser::{Reader, SyntaxError};
use crate::notation::printer::Printer;
use crate::notation::vocabulary::Metavariables;
use crate::term::{Sort, Term, Terms};

pub(super) struct Compiler<'a> {
    pub layers: &'a Layers,
    pub grammar: Grammar,
    pub terms: Terms,
    limits: &'a Limits,
    metavariables: Metavariables,
    errors: Vec<Diagnostic>,
}

impl<'a> Compiler<'a> {
    pub fn new(layers: &'a Layers, limits: &'a Limits) -> Self {
        let (grammar, metavariables) = (Grammar::default(), Metavariables::default());
        Self { layers, limits, grammar, terms: Terms::new(), metavariables, errors: Vec::new() }
    }

    /// Keeps an error for the end, so that one pass reports every faulty entry.
    pub fn attempt<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T, Diagnostic>) -> Option<T> {
        compile(self).map_err(|error| self.errors.push(error)).ok()
    }

    pub fn finish(self) -> Result<(Grammar, Terms), Diagnostic> {
        Diagnostic::all(self.errors).map(|()| (self.grammar, self.terms))
    }

    /// Reads a pattern over metavariables as the first of `sorts` that fits.
    pub fn pattern(&mut self, text: &Text, sorts: &[Sort]) -> Result<(Term, Sort), Diagnostic> {
        let tokens = self.tokens(text);
        self.pattern_from(&tokens, sorts).map_err(|error| self.placed(text, error))
    }

    pub fn judgment(&mut self, text: &Text) -> Result<Term, Diagnostic> {
        self.pattern(text, &[Sort::JUDGMENT]).map(|(term, _)| term)
    }

    pub fn tokens(&self, text: &str) -> Vec<Token> {
        tokenize(text, &self.grammar.prefix_letters)
    }

    pub fn pattern_from(&mut self, tokens: &[Token], sorts: &[Sort]) -> Result<(Term, Sort), SyntaxError> {
        let Self { grammar, terms, limits, metavariables, .. } = self;
        Reader { grammar, terms, limits, vocabulary: metavariables }.parse_tokens(tokens, sorts)
    }

    pub fn placed(&self, text: &Text, error: SyntaxError) -> Diagnostic {
        error.diagnostic.at(self.layers.place_within(text, error.span))
    }

    /// The sort that a metavariable belongs to. `truth` is always known.
    pub fn sort_named(&self, name: &Text) -> Result<Sort, Diagnostic> {
        let declared = self.grammar.metavariable(name).map(|(sort, _)| sort);
        declared.or((&**name == "truth").then_some(Sort::TRUTH)).ok_or_else(|| {
            let known = self.grammar.sorts.iter().flat_map(|sort| &sort.names).map(String::as_str);
            self.layers.error(name, format!("`syntax` declares no sort `{name}`")).suggest(name, known)
        })
    }

    pub fn quote(&self, term: Term) -> String {
        Printer::new(&self.grammar, &self.terms).quote(term, Sort::ANY)
    }
}
