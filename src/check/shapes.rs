//! The shapes in which people write a table's judgments.

use crate::kernel::Match;
use crate::notation::grammar::Part;
use crate::notation::lexer::{TokenKind, tokenize};
use crate::notation::vocabulary::{Dialect, Identifiers};
use crate::read::manuscript::{Line, Tree};
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

/// Two parts of a judgment, of this sort, that its form says are equal.
pub(super) type Repetition = (Term, Term, Sort);

impl Workspace<'_> {
    /// The judgment that a written one means by the table's `readings`, and the parts that must then be equal.
    pub(super) fn apply_readings(&mut self, written: Term) -> (Term, Vec<Repetition>) {
        let parts = self.grammar().children(&self.terms, written, Sort::JUDGMENT);
        for reading in self
            .system
            .readings
            .iter()
            .filter(|reading| self.system.terms.op(reading.written) == self.terms.op(written))
            .collect::<Vec<_>>()
        {
            let (mut found, mut repetitions) = (Match::default(), Vec::new());
            let patterns = Args::from_slice(self.terms.args(reading.written));
            let fits = patterns.into_iter().zip(&parts).all(|(pattern, &(part, sort))| {
                match (self.terms.view(pattern), found.get(pattern)) {
                    (View::Meta(..), Some(first)) => {
                        repetitions.push((first, part, sort));
                        true
                    }
                    (View::Meta(_, own), None) => {
                        found.bound.push((pattern, part));
                        own == sort || self.grammar().has_member(&self.terms, own, part)
                    }
                    _ => !self.terms.has_meta(part) && self.unify_all(&[pattern], &[part], &mut found).is_ok(),
                }
            });
            if fits {
                return (self.instantiate(reading.means, &found), repetitions);
            }
        }
        (written, Vec::new())
    }

    /// Whether a tree is meant as a derivation. A fraction is, if some line of it is a judgment or looks like one.
    pub(super) fn is_derivation(&mut self, tree: &Tree) -> bool {
        let is_judgment = |line: &Line| {
            let text = &line.formula.text;
            self.looks_like_a_judgment(text)
                || self.reader(&mut Identifiers(Dialect::Goal)).parse(text, Sort::JUDGMENT).is_ok()
        };
        !tree.is_tentative || tree.lines.iter().any(is_judgment)
    }

    /// Whether a text has the turnstile or the arrow of one of the table's judgments, or a keyword of one.
    pub(super) fn looks_like_a_judgment(&self, text: &str) -> bool {
        let grammar = self.grammar();
        let is_in_judgment = |terminal| {
            grammar.judgments().any(|form| form.items.iter().any(|item| item.part == Part::Terminal(terminal)))
        };
        let tokens = tokenize(text, &grammar.prefix_letters);
        tokens.iter().enumerate().any(|(at, token)| {
            grammar.spellings.get(&token.text).into_iter().flatten().any(|spelling| {
                let is_telling = token.kind == TokenKind::Word
                    || !spelling.rest.is_empty()
                    || !(token.text.is_ascii() || "⟨⟩".contains(&token.text));
                is_telling
                    && tokens[at + 1..].iter().map(|next| &next.text).take(spelling.rest.len()).eq(&spelling.rest)
                    && is_in_judgment(spelling.terminal)
            })
        })
    }
}
