//! Prints terms in their table's notation, with the brackets that the parser needs to read them back.

use std::sync::Arc;

use num_traits::{Signed, ToPrimitive};

use super::formula::{Formula, Piece, Scripted};
use super::grammar::{ATOM, Grammar, Item, MapStyle, Meaning, Part, Precedence, Production, Run, Slot, SortKind};
use super::spelling::scripted;
use crate::limits::deeper;
use crate::term::{Op, Sort, Term, Terms, View};

/// A term in a message is cut off after this many pieces.
const MOST_PIECES_QUOTED: usize = 120;

/// Gives the name, if any, that stands for a term in a slot of some sort.
pub(crate) type Names<'a> = &'a dyn Fn(Term, Sort) -> Option<Arc<Scripted>>;

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    grammar: &'a Grammar,
    terms: &'a Terms,
    names: Option<Names<'a>>,
    brackets_all: bool,
    most_pieces: usize,
}

/// Where a term is printed.
#[derive(Clone, Copy)]
struct Spot {
    sort: Sort,
    loosest: Precedence,
    depth: u16,
}

impl Spot {
    fn inside(self, sort: Sort, loosest: Precedence) -> Self {
        Self { sort, loosest, depth: self.depth.saturating_add(1) }
    }
}

fn sign(text: &str) -> Piece {
    Piece::Symbol(text.into())
}

impl<'a> Printer<'a> {
    pub fn new(grammar: &'a Grammar, terms: &'a Terms) -> Self {
        Self { grammar, terms, names: None, brackets_all: false, most_pieces: usize::MAX }
    }

    #[must_use]
    pub fn with_names(self, names: Names<'a>) -> Self {
        Self { names: Some(names), ..self }
    }

    /// Brackets every compound part, to show how a text was read.
    #[must_use]
    pub fn with_all_brackets(self) -> Self {
        Self { brackets_all: true, ..self }
    }

    /// Ends a formula with `…` once it has this many pieces. Shared terms can be exponentially long in full.
    #[must_use]
    pub fn with_most_pieces(self, most_pieces: usize) -> Self {
        Self { most_pieces, ..self }
    }

    /// The term, or its name if it has one.
    pub fn print(&self, term: Term, sort: Sort) -> Formula {
        self.finish(|out| self.term(term, Spot { sort, loosest: 0, depth: 0 }, out))
    }

    /// The term itself even if it has a name, as a legend needs it. Its parts may be named.
    pub fn spell_out(&self, term: Term, sort: Sort) -> Formula {
        self.finish(|out| self.unnamed(term, Spot { sort, loosest: 0, depth: 0 }, out))
    }

    /// The term in backticks, shortened if it is long, for a message.
    pub fn quote(&self, term: Term, sort: Sort) -> String {
        format!("`{}`", self.with_most_pieces(MOST_PIECES_QUOTED).print(term, sort))
    }

    fn finish(&self, print: impl FnOnce(&mut Vec<Piece>)) -> Formula {
        let mut pieces = Vec::with_capacity(48);
        print(&mut pieces);
        if pieces.len() > self.most_pieces {
            pieces.truncate(self.most_pieces);
            pieces.push(sign("…"));
        }
        Formula(pieces)
    }

    fn name(&self, term: Term, sort: Sort) -> Option<Arc<Scripted>> {
        self.names.and_then(|names| names(term, sort))
    }

    fn term(&self, term: Term, spot: Spot, out: &mut Vec<Piece>) {
        match self.name(term, spot.sort) {
            Some(name) => out.push(Piece::Meta(name)),
            None if out.len() > self.most_pieces => {}
            None => deeper(|| self.unnamed(term, spot, out)),
        }
    }

    fn unnamed(&self, term: Term, spot: Spot, out: &mut Vec<Piece>) {
        match self.terms.view(term) {
            View::Name(text) => out.push(Piece::Name(text.clone())),
            View::Text(text) => out.push(Piece::Text(text.clone())),
            View::Meta(text, _) if text.starts_with('?') => out.push(sign("?")),
            View::Meta(text, _) | View::Opaque(text, _) => out.push(Piece::Meta(Arc::new(scripted(text)))),
            View::Number(number) => bracket(number.is_negative() && spot.loosest > 0, out, |out| {
                let digits = number.to_i64().map_or_else(|| number.to_string(), |small| small.to_string());
                out.push(Piece::Number(digits.into()));
            }),
            View::Map => self.map(term, spot, out),
            View::Node(op @ (Op::TRUE | Op::FALSE), _) => {
                out.extend(self.grammar.truth_values.get(usize::from(op == Op::FALSE)).cloned());
            }
            View::Node(Op::PUSH | Op::NO_LEVELS, _) => bracket(true, out, |out| self.levels(term, spot, out)),
            View::Node(Op::BRACKETS, &[inner]) => self.term(inner, spot, out),
            View::Node(op, args) => match self.grammar.production(op) {
                Some(production) => self.compound(production, args, spot, out),
                None => bracket(true, out, |out| {
                    for (position, &arg) in args.iter().enumerate() {
                        comma(position > 0, spot, out);
                        self.term(arg, spot.inside(Sort::ANY, 0), out);
                    }
                }),
            },
        }
    }

    fn compound(&self, production: &Production, args: &[Term], spot: Spot, out: &mut Vec<Piece>) {
        let is_shown_apart = self.brackets_all && spot.depth > 0 && !args.is_empty();
        bracket(production.precedence < spot.loosest || is_shown_apart, out, |out| {
            self.items(production, &production.items, &mut args.iter().copied().peekable(), spot, out);
        });
    }

    fn items(
        &self,
        production: &Production,
        items: &[Item],
        args: &mut Arguments<'_>,
        spot: Spot,
        out: &mut Vec<Piece>,
    ) {
        // The runs just before the next slot, each of which would take in an item of its own kind from that slot.
        let mut open_runs: Vec<(Sort, Run)> = Vec::new();
        for item in items {
            if item.has_space_before && !matches!(out.last(), Some(Piece::Space { .. })) {
                out.push(Piece::Space { depth: spot.depth });
            }
            match &item.part {
                Part::Terminal(terminal) => {
                    open_runs.clear();
                    out.push(self.grammar.terminals[terminal.0 as usize].clone());
                }
                Part::Repeat(repeated) => {
                    while args.peek().is_some() && out.len() <= self.most_pieces {
                        self.items(production, repeated, args, spot, out);
                    }
                }
                Part::Slot(slot) => {
                    let Some(arg) = args.next() else { return };
                    match self.grammar.run(slot.sort).filter(|_| production.meaning == Meaning::Construct) {
                        Some(run) => {
                            if arg != run.empty {
                                open_runs.clear();
                                self.run(arg, slot.sort, run, spot, out);
                            }
                            open_runs.push((slot.sort, run));
                        }
                        None => self.operand(production, *slot, arg, &std::mem::take(&mut open_runs), spot, out),
                    }
                }
            }
        }
    }

    fn operand(
        &self,
        parent: &Production,
        slot: Slot,
        arg: Term,
        runs: &[(Sort, Run)],
        spot: Spot,
        out: &mut Vec<Piece>,
    ) {
        let joins_a_run = runs.iter().any(|&(sort, run)| {
            self.terms.op(arg) == Some(run.joiner) && self.grammar.has_member(self.terms, sort, self.terms.args(arg)[0])
        });
        let is_repeat = self.terms.op(arg) == Some(parent.op);
        let loosest = match () {
            () if joins_a_run => ATOM,
            () if is_repeat && self.is_sign_prefix(parent) => slot.loosest,
            () => slot.loosest_printed,
        };
        // The links of one chain are equally good places to break a line.
        let depth = if is_repeat && parent.precedence >= loosest && !self.brackets_all {
            spot.depth
        } else {
            spot.depth.saturating_add(1)
        };
        self.term(arg, Spot { sort: slot.sort, loosest, depth }, out);
    }

    /// Whether it is a sign and its operand, which may be stacked without brackets: `¬¬b`.
    fn is_sign_prefix(&self, production: &Production) -> bool {
        matches!(production.items[..], [Item { part: Part::Terminal(sign), .. }, _] if matches!(self.grammar.terminals[sign.0 as usize], Piece::Symbol(_)))
    }

    fn run(&self, items: Term, sort: Sort, run: Run, spot: Spot, out: &mut Vec<Piece>) {
        self.term(items, spot.inside(sort, 0), out);
        if !matches!(self.terms.view(items), View::Meta(..)) {
            out.push(self.grammar.terminals[run.separator.0 as usize].clone());
        }
    }

    fn map(&self, map: Term, spot: Spot, out: &mut Vec<Piece>) {
        let Some(sort) = self.grammar.map_sort(spot.sort) else { return out.push(sign("∅")) };
        let info = self.grammar.sort(sort);
        let (rest, entries): (Vec<_>, Vec<_>) =
            self.terms.entries(map).into_iter().partition(|&(key, _)| matches!(self.terms.view(key), View::Opaque(..)));
        let base = rest.first().map(|&(key, _)| key);
        let args: Vec<Term> = base.into_iter().chain(entries.iter().flat_map(|&(key, value)| [key, value])).collect();
        let production =
            if base.is_some() { info.update } else { info.literal }.and_then(|op| self.grammar.production(op));
        match (production, base) {
            (Some(production), _) if !entries.is_empty() => self.compound(production, &args, spot, out),
            (_, Some(base)) => self.term(base, spot, out),
            _ if matches!(info.kind, SortKind::Map { style: MapStyle::Brackets, .. }) => {
                out.extend([sign("["), sign("]")])
            }
            _ => out.push(sign("∅")),
        }
    }

    /// The levels of a stack, after the name or metavariable that stands for the outer ones if there is one.
    fn levels(&self, stack: Term, spot: Spot, out: &mut Vec<Piece>) {
        let (stack_sort, level_sort) = self.grammar.stack_sorts(spot.sort);
        let (mut parts, mut outer) = (Vec::new(), stack);
        while let Some((rest, level)) =
            self.terms.pop(outer).filter(|_| outer == stack || self.name(outer, stack_sort).is_none())
        {
            parts.push((level, level_sort));
            outer = rest;
        }
        parts.extend((outer != Term::NO_LEVELS).then_some((outer, stack_sort)));
        for (position, &(part, sort)) in parts.iter().rev().enumerate() {
            comma(position > 0, spot, out);
            if part == Term::EMPTY_MAP && self.name(part, sort).is_none() {
                out.extend([sign("{"), sign("}")]);
            } else {
                self.term(part, spot.inside(sort, 0), out);
            }
        }
    }
}

type Arguments<'a> = std::iter::Peekable<std::iter::Copied<std::slice::Iter<'a, Term>>>;

fn bracket(is_needed: bool, out: &mut Vec<Piece>, inside: impl FnOnce(&mut Vec<Piece>)) {
    out.extend(is_needed.then(|| sign("(")));
    inside(out);
    out.extend(is_needed.then(|| sign(")")));
}

fn comma(is_needed: bool, spot: Spot, out: &mut Vec<Piece>) {
    if is_needed {
        out.extend([sign(","), Piece::Space { depth: spot.depth }]);
    }
}
