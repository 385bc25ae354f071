//! Finds the phrases that start at a position.

use std::rc::Rc;

use num_bigint::BigInt;

use super::productions::Partial;
use super::{Parser, Phrase, Wanted};
use crate::limits::deeper;
use crate::notation::grammar::{ATOM, Builtin, Item, Meaning, Part, Production, Slot, SortKind, Sorts};
use crate::notation::lexer::TokenKind;
use crate::notation::vocabulary::Dialect;
use crate::term::{Op, Sort, Term, View};

/// Arithmetic or logic of the table where a term of the language is wanted: the language's own operator wins.
const BORROWED_OPERATOR_COST: u32 = 10;
/// A term outside the subset that its slot asks for: any reading inside the subset wins.
const OUTSIDER_COST: u32 = 20;

/// Adds `new` to a list in order of `end`, unless an equally placed phrase that `is_peer` is at least as good.
pub(super) fn keep_best(phrases: &mut Vec<Phrase>, new: Phrase, is_peer: impl Fn(&Phrase) -> bool) {
    let after = phrases.partition_point(|phrase| phrase.end <= new.end);
    match phrases[..after].iter_mut().rev().take_while(|old| old.end == new.end).find(|old| is_peer(old)) {
        Some(old) if new.cost < old.cost => *old = new,
        Some(old) if new.cost == old.cost && new.term != old.term => old.rivals = Some((old.term, new.term, old.sort)),
        Some(_) => {}
        None => phrases.insert(after, new),
    }
}

impl Parser<'_, '_> {
    /// The best phrase for `slot` from `start` to each possible end, shortest first.
    pub(super) fn fill(&mut self, start: usize, slot: Slot) -> Rc<[Phrase]> {
        let key = (start, slot.sort, slot.loosest);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let mut fitting = Vec::new();
        for phrase in deeper(|| self.grow(start, slot)) {
            if let Some(phrase) = self.fitted(phrase, slot) {
                keep_best(&mut fitting, phrase, |_| true);
            }
        }
        if fitting.is_empty() {
            self.expectations.add(start, Wanted::Sort(slot.sort));
        }
        self.known.entry(key).or_insert(fitting.into()).clone()
    }

    /// The phrase as it counts in `slot`, if it may stand there.
    fn fitted(&self, mut phrase: Phrase, slot: Slot) -> Option<Phrase> {
        let (grammar, terms) = (self.grammar, &*self.reader.terms);
        let base = grammar.base(slot.sort);
        if phrase.precedence < slot.loosest || !grammar.sort(base).accepts.has(phrase.sort) {
            return None;
        }
        let is_subset = base != slot.sort;
        let builtin = terms.op(phrase.term).and_then(|op| grammar.builtin(op));
        let is_operator = builtin.is_some_and(|builtin| !matches!(builtin, Builtin::Lookup | Builtin::Substitute(_)));
        if is_operator
            && *grammar.kind(base) == SortKind::Syntax
            && phrase.sort != base
            && !grammar.is_store(phrase.sort)
        {
            // Otherwise `1 < 2` would pass for `true` in a language that has no `<`.
            if self.dialect != Dialect::Rule && !is_subset {
                return None;
            }
            phrase.cost = phrase.cost.saturating_add(if is_subset { 1 } else { BORROWED_OPERATOR_COST });
        }
        if is_subset && !grammar.has_member(terms, slot.sort, phrase.term) {
            let is_open = matches!(terms.view(phrase.term), View::Meta(..));
            if self.dialect == Dialect::Program {
                return None;
            }
            phrase.cost = phrase.cost.saturating_add(if is_open { OUTSIDER_COST / 4 } else { OUTSIDER_COST });
        }
        Some(phrase)
    }

    /// Every phrase from `start` that is, or may begin, a phrase for `slot`.
    fn grow(&mut self, start: usize, slot: Slot) -> Vec<Phrase> {
        let grammar = self.grammar;
        let goal = grammar.sort(grammar.base(slot.sort));
        // Where a term of the language is wanted, only a rule can have a condition.
        let is_plain =
            goal.kind == SortKind::Syntax && grammar.base(slot.sort) == slot.sort && self.dialect != Dialect::Rule;
        let is_useful = |production: &&Production| {
            let is_condition = production.sort == Sort::TRUTH && matches!(production.meaning, Meaning::Builtin(_));
            let is_too_loose = production.precedence < slot.loosest && production.sort == grammar.base(slot.sort);
            goal.corners.has(production.sort) && !is_too_loose && !(is_plain && is_condition)
        };
        let mut phrases = Vec::new();
        self.atoms(start, slot.sort, goal.corners, &mut phrases);
        for (terminal, end) in self.terminals[start].clone() {
            let ops = grammar.starting_with.get(&terminal).into_iter().flatten();
            for production in ops.filter_map(|&op| grammar.production(op)).filter(is_useful) {
                self.complete(production, Partial::at(end), &mut phrases);
            }
        }

        let mut next = 0;
        while let Some(&left) = phrases.get(next).filter(|_| self.fuel > 0) {
            let followers = self.terminals[left.end].clone().into_iter().map(|(terminal, _)| Some(terminal));
            let ops = followers.chain([None]).filter_map(|follower| grammar.continuing_with.get(&follower)).flatten();
            for production in ops.filter_map(|&op| grammar.production(op)).filter(is_useful) {
                let Some(first) = production.slots().next().and_then(|first| self.fitted(left, first)) else {
                    continue;
                };
                self.complete(production, Partial::at(start).with(&first), &mut phrases);
            }
            next += 1;
        }
        if self.expectations.is_beyond_last(&phrases) {
            self.expect_continuations(&phrases, is_useful);
        }

        phrases
    }

    /// Notes which signs could have continued the longest phrases into something other than an operator.
    fn expect_continuations(&mut self, phrases: &[Phrase], is_useful: impl Fn(&&Production) -> bool) {
        let Some(end) = phrases.last().map(|phrase| phrase.end) else { return };
        for production in self.grammar.judgments().filter(is_useful) {
            let [Item { part: Part::Slot(first), .. }, Item { part: Part::Terminal(sign), .. }, ..] =
                production.items[..]
            else {
                continue;
            };
            if phrases.iter().any(|phrase| phrase.end == end && self.fitted(*phrase, first).is_some()) {
                self.expectations.add(end, Wanted::Terminal(sign));
            }
        }
    }

    /// Words, numbers, holes and bracketed phrases.
    fn atoms(&mut self, start: usize, goal: Sort, sorts: Sorts, phrases: &mut Vec<Phrase>) {
        let (grammar, tokens) = (self.grammar, self.tokens);
        let Some(token) = tokens.get(start) else { return };
        let digits =
            |at: usize| tokens.get(at).filter(|token| token.kind == TokenKind::Number)?.text.parse::<BigInt>().ok();
        for sort in sorts.iter().filter(|&sort| sort != Sort::JUDGMENT) {
            let kind = grammar.kind(sort);
            let mut found = |end: usize, term: Term, cost: u32| {
                keep_best(phrases, Phrase { end, sort, precedence: ATOM, term, cost, rivals: None }, |_| false);
            };
            if token.kind == TokenKind::Word && !grammar.reserved.contains(&token.text) {
                if let Some(sense) = self.reader.vocabulary.sense(grammar, self.reader.terms, &token.text, sort) {
                    found(start + 1, self.bracketed(sense.term), sense.cost);
                }
            } else if token.is_hole() && self.dialect == Dialect::Goal {
                found(start + 1, self.hole(start), u32::from(sort != goal));
            } else if let (SortKind::Natural | SortKind::Integer, Some(number)) = (kind, digits(start)) {
                found(start + 1, self.reader.terms.number(number), 0);
            } else if let (SortKind::Integer, "-", Some(number)) = (kind, token.text.as_str(), digits(start + 1)) {
                found(start + 2, self.reader.terms.number(-number), 1);
            } else if token.text == "(" && (sort == goal || self.has_own_brackets(sort, goal)) {
                for inner in self.fill(start + 1, Slot { sort, loosest: 0, loosest_printed: 0 }).iter() {
                    if tokens.get(inner.end).is_some_and(|token| token.text == ")") {
                        let term = self.bracketed(inner.term);
                        keep_best(
                            phrases,
                            Phrase { end: inner.end + 1, sort, precedence: ATOM, term, ..*inner },
                            |_| false,
                        );
                    } else {
                        self.expectations.add(inner.end, Wanted::ClosingBracket);
                    }
                }
            }
        }
    }

    /// Whether a bracketed phrase of `sort` must be looked for apart from one of the `goal` sort that it may begin.
    fn has_own_brackets(&self, sort: Sort, goal: Sort) -> bool {
        match self.grammar.kind(sort) {
            SortKind::Name | SortKind::Subset { .. } => false,
            SortKind::Truth | SortKind::Natural | SortKind::Integer => {
                let is_plain = *self.grammar.kind(goal) == SortKind::Syntax && self.dialect != Dialect::Rule;
                !(is_plain && self.grammar.sort(goal).includes.has(sort))
            }
            _ => true,
        }
    }

    pub(super) fn hole(&mut self, number: usize) -> Term {
        self.reader.terms.meta(&format!("?{number}"), Sort::ANY)
    }

    /// Marks a chain that its author set apart, by brackets or by naming it.
    fn bracketed(&mut self, term: Term) -> Term {
        let production = self.reader.terms.op(term).and_then(|op| self.grammar.production(op));
        if self.dialect == Dialect::Handwritten && production.is_some_and(|production| production.is_associative) {
            return self.reader.terms.node(Op::BRACKETS, &[term]);
        }
        term
    }
}
