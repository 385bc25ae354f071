//! Finds the phrases that start at a position.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Parser, Phrase, Wanted};
use crate::limits::deeper;
use crate::notation::grammar::{ATOM, Builtin, Item, Meaning, Part, Production, Run, Slot, SortKind, Sorts, Sugar};
use crate::notation::lexer::TokenKind;
use crate::notation::vocabulary::Dialect;
use crate::term::{Args, Op, Sort, Term, View};

/// Arithmetic or logic of the table where a term of the language is wanted: the language's own operator wins.
const BORROWED_OPERATOR_COST: u32 = 10;
/// A term outside the subset that its slot asks for: any reading inside the subset wins.
const OUTSIDER_COST: u32 = 20;
/// Outputs that a last `?` stands for.
const IMPLIED_HOLE_COST: u32 = 5;

/// A production read up to `end`.
#[derive(Clone)]
struct Partial {
    end: usize,
    args: Args,
    cost: u32,
    rivals: Option<(Term, Term, Sort)>,
}

impl Partial {
    fn at(end: usize) -> Self {
        Self { end, args: Args::new(), cost: 0, rivals: None }
    }

    fn with(&self, phrase: &Phrase) -> Self {
        let mut args = self.args.clone();
        args.push(phrase.term);
        Self {
            end: phrase.end,
            args,
            cost: self.cost.saturating_add(phrase.cost),
            rivals: self.rivals.or(phrase.rivals),
        }
    }
}

/// Adds `new` to a list in order of `end`, unless an equally placed phrase that `is_peer` is at least as good.
fn keep_best(phrases: &mut Vec<Phrase>, new: Phrase, is_peer: impl Fn(&Phrase) -> bool) {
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
        let mut absorbed = Vec::new();
        let mut next = 0;
        while let Some(&left) = phrases.get(next).filter(|_| self.fuel > 0) {
            let followers = self.terminals[left.end].clone().into_iter().map(|(terminal, _)| Some(terminal));
            let ops = followers.chain([None]).filter_map(|follower| grammar.continuing_with.get(&follower)).flatten();
            for production in ops.filter_map(|&op| grammar.production(op)).filter(is_useful) {
                let Some(first) = production.slots().next().and_then(|first| self.fitted(left, first)) else {
                    continue;
                };
                let has_grown = self.complete(production, Partial::at(start).with(&first), &mut phrases);
                let nests_right = production.slots().last().is_some_and(|last| last.loosest == production.precedence);
                if self.is_greedy && has_grown && nests_right && production.sort == grammar.base(slot.sort) {
                    absorbed.push(left.end);
                }
            }
            next += 1;
        }
        if self.expectations.is_beyond_last(&phrases) {
            self.expect_continuations(&phrases, is_useful);
        }
        phrases.retain(|phrase| absorbed.binary_search(&phrase.end).is_err());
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

    fn hole(&mut self, number: usize) -> Term {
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

    /// Reads the rest of a production whose first item is read. Says whether it could.
    fn complete(&mut self, production: &Production, begun: Partial, phrases: &mut Vec<Phrase>) -> bool {
        let is_truth_value = matches!(production.meaning, Meaning::Sugar(Sugar::Constant(Term::TRUE | Term::FALSE)));
        let is_syntax = matches!(production.meaning, Meaning::Construct) || (is_truth_value && production.cost == 0);
        if self.dialect == Dialect::Program && !is_syntax {
            return false;
        }
        let finished = self.read_items(production, &production.items[1..], vec![begun]);
        for partial in &finished {
            self.fuel = self.fuel.saturating_sub(1);
            let (sort, precedence) = (production.sort, production.precedence);
            let term = self.build(production, &partial.args);
            let cost = partial.cost.saturating_add(production.cost);
            let phrase = Phrase { end: partial.end, sort, precedence, term, cost, rivals: partial.rivals };
            // One operation read at two sorts means the same either way.
            let builtin = |phrase: &Phrase| self.reader.terms.op(phrase.term).and_then(|op| self.grammar.builtin(op));
            let is_twin = |old: &Phrase| {
                (old.end, old.sort, old.cost) == (phrase.end, sort, cost) && builtin(old) == builtin(&phrase)
            };
            if builtin(&phrase).is_none() || !phrases.iter().rev().take_while(|old| old.end >= phrase.end).any(is_twin)
            {
                keep_best(phrases, phrase, |old| old.sort == sort && old.precedence == precedence);
            }
        }
        !finished.is_empty()
    }

    fn read_items(&mut self, production: &Production, items: &[Item], mut partials: Vec<Partial>) -> Vec<Partial> {
        for item in items {
            let mut advanced = Vec::new();
            for partial in partials {
                if self.fuel > 0 {
                    self.read_item(production, item, partial, &mut advanced);
                }
            }
            partials = advanced;
        }
        partials
    }

    fn read_item(&mut self, production: &Production, item: &Item, mut partial: Partial, advanced: &mut Vec<Partial>) {
        let is_past_last_hole =
            partial.end == self.tokens.len() && self.tokens.last().is_some_and(|last| last.is_hole());
        let is_implied = is_past_last_hole && production.is_output(partial.args.len());
        match &item.part {
            Part::Terminal(_) if is_implied => advanced.push(partial),
            Part::Slot(_) if is_implied => {
                partial.args.push(self.hole(partial.end + partial.args.len()));
                partial.cost += IMPLIED_HOLE_COST;
                advanced.push(partial);
            }
            Part::Terminal(wanted) => {
                let ends = self.terminals[partial.end].iter().filter(|(terminal, _)| terminal == wanted);
                match ends.map(|&(_, end)| end).max() {
                    Some(end) => advanced.push(Partial { end, ..partial }),
                    None => self.expectations.add(partial.end, Wanted::Terminal(*wanted)),
                }
            }
            Part::Slot(slot) => {
                match self.grammar.run(slot.sort).filter(|_| production.meaning == Meaning::Construct) {
                    Some(run) => advanced.push(self.read_run(slot.sort, run, &partial)),
                    None => {
                        let phrases = self.fill(partial.end, *slot);
                        self.fuel = self.fuel.saturating_sub(phrases.len() / 8);
                        advanced.extend(phrases.iter().map(|phrase| partial.with(phrase)));
                    }
                }
            }
            Part::Repeat(items) => {
                // Only the longest repetition can be followed by anything but its own separator.
                loop {
                    let shared = std::mem::take(&mut partial.args);
                    let longer = self.read_items(production, items, vec![partial.clone()]);
                    let best = longer.into_iter().max_by_key(|longer| (longer.end, std::cmp::Reverse(longer.cost)));
                    let is_last = best.is_none();
                    partial = best.unwrap_or(partial);
                    let added = std::mem::replace(&mut partial.args, shared);
                    partial.args.extend(added);
                    if is_last {
                        break advanced.push(partial);
                    }
                }
            }
        }
    }

    /// Takes items of `sort` for as long as each is followed by the separator, or is a name for the whole run.
    fn read_run(&mut self, sort: Sort, run: Run, before: &Partial) -> Partial {
        let loosest = self.grammar.production(run.joiner).map_or(0, |joiner| joiner.precedence + 1);
        let slot = Slot { sort: self.grammar.base(sort), loosest, loosest_printed: loosest };
        let mut read = Partial::at(before.end);
        loop {
            let candidates = self.fill(read.end, slot);
            let members =
                candidates.iter().rev().filter(|item| self.grammar.has_member(self.reader.terms, sort, item.term));
            let is_single = |item: &&Phrase| self.reader.terms.op(item.term) != Some(run.joiner);
            let item = members.filter(|item| self.dialect != Dialect::Program || is_single(item)).find_map(|item| {
                let separator = self.terminals[item.end].iter().find(|(terminal, _)| *terminal == run.separator);
                let is_name = item.end == read.end + 1 && self.dialect != Dialect::Program;
                let is_followed = self.tokens.get(item.end).is_some() && !self.closes(item.end);
                let end = separator.map(|&(_, end)| end).or((is_name && is_followed).then_some(item.end))?;
                Some(Phrase { end, ..*item })
            });
            let Some(item) = item else { break };
            read.args.push(item.term);
            (read.end, read.cost) = (item.end, read.cost.saturating_add(item.cost));
        }
        let joined =
            read.args.iter().rev().copied().reduce(|rest, item| self.reader.terms.node(run.joiner, &[item, rest]));
        let term = joined.unwrap_or(run.empty);
        before.with(&Phrase { end: read.end, sort, precedence: ATOM, term, cost: read.cost, rivals: None })
    }

    /// Whether the token at `position` is a keyword that can begin nothing.
    fn closes(&self, position: usize) -> bool {
        let terminals = &self.terminals[position];
        self.grammar.reserved.contains(&self.tokens[position].text)
            && !terminals.iter().any(|(terminal, _)| self.grammar.starting_with.contains_key(terminal))
    }

    fn build(&mut self, production: &Production, args: &[Term]) -> Term {
        let terms = &mut *self.reader.terms;
        let Meaning::Sugar(sugar) = production.meaning else { return terms.node(production.op, args) };
        match (sugar, args) {
            (Sugar::Constant(term), _) => term,
            (Sugar::ValueFirst(op), &[base, value, key]) => terms.node(op, &[base, key, value]),
            (Sugar::Same(op) | Sugar::ValueFirst(op), _) => terms.node(op, args),
            (Sugar::EmptyFirst(op), _) => terms.node(op, &[&[Term::EMPTY_MAP], args].concat()),
            (Sugar::MoreLevels, [outer, levels @ ..]) => {
                levels.iter().fold(*outer, |stack, &level| terms.push(stack, level))
            }
            (Sugar::Levels | Sugar::MoreLevels, _) => {
                args.iter().fold(Term::NO_LEVELS, |stack, &level| terms.push(stack, level))
            }
        }
    }
}
