//! Reads the items of one production, and builds its term.

use super::phrases::keep_best;
use super::{Parser, Phrase, Wanted};
use crate::notation::grammar::{ATOM, Item, Meaning, Part, Production, Run, Slot, Sugar};
use crate::notation::vocabulary::Dialect;
use crate::term::{Args, Sort, Term};

/// Outputs that a last `?` stands for.
const IMPLIED_HOLE_COST: u32 = 5;

/// A production read up to `end`.
#[derive(Clone)]
pub(super) struct Partial {
    end: usize,
    args: Args,
    cost: u32,
    rivals: Option<(Term, Term, Sort)>,
}

impl Partial {
    pub(super) fn at(end: usize) -> Self {
        Self { end, args: Args::new(), cost: 0, rivals: None }
    }

    pub(super) fn with(&self, phrase: &Phrase) -> Self {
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

impl Parser<'_, '_> {
    /// Reads the rest of a production whose first item is read.
    pub(super) fn complete(&mut self, production: &Production, begun: Partial, phrases: &mut Vec<Phrase>) {
        let is_truth_value = matches!(production.meaning, Meaning::Sugar(Sugar::Constant(Term::TRUE | Term::FALSE)));
        let is_syntax = matches!(production.meaning, Meaning::Construct) || (is_truth_value && production.cost == 0);
        if self.dialect == Dialect::Program && !is_syntax {
            return;
        }
        let finished = self.read_items(production, &production.items[1..], vec![begun]);
        for partial in finished.iter().take(self.fuel) {
            self.fuel -= 1;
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
                        let is_last = production.items.last().is_some_and(|last| std::ptr::eq(last, item));
                        let nests_right =
                            is_last && slot.sort == production.sort && slot.loosest == production.precedence;
                        let passed_over =
                            if self.is_greedy && nests_right { phrases.len().saturating_sub(1) } else { 0 };
                        advanced.extend(phrases[passed_over..].iter().map(|phrase| partial.with(phrase)));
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
