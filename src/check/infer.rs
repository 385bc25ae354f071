//! Finds one value for each name that is defined nowhere.
//!
//! Values spread from step to step through the rules. A map that nothing determines is left *open*: it gets one private
//! key that stands for whatever else it may hold, and the pairs that some rule needs it to have.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::claims::{Claim, Draft};
use super::fit::{Fit, Written};
use crate::kernel::Match;
use crate::limits::{Limit, deeper};
use crate::notation::grammar::{Builtin, SortKind};
use crate::notation::spelling::fold;
use crate::term::{Args, Op, Sort, Term, View};
use crate::workspace::Workspace;

/// Times that open maps may grow and all values be worked out again.
const MOST_ROUNDS: usize = 12;
/// A visit to a step counts as this many tries against the search limit.
const VISIT_COST: usize = 20;

/// How the maps that nothing determines are to be filled.
#[derive(Clone, Debug, Default)]
pub(super) struct Assumptions {
    /// The folded name of a map, a key, and its value.
    pairs: Vec<(String, Term, Term)>,
    /// Maps that hold nothing but their `pairs`.
    pub closed: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Inferred {
    pub unknown: Term,
    pub value: Term,
    /// The claim that gave it, or first used it.
    pub claim: usize,
    /// Whether nothing determined it.
    pub is_free: bool,
}

/// The value of each unknown, by its folded name.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub inferred: Vec<Inferred>,
    by_name: FxHashMap<String, Term>,
    /// Terms with all their unknowns replaced.
    filled: FxHashMap<Term, Term>,
}

impl Values {
    /// The term with the known values put in.
    pub fn fill(&mut self, space: &mut Workspace<'_>, term: Term) -> Term {
        self.fill_from(space, term, &mut FxHashMap::default())
    }

    fn fill_from(&mut self, space: &mut Workspace<'_>, term: Term, partial: &mut FxHashMap<Term, Term>) -> Term {
        if !space.terms.has_meta(term) {
            return term;
        } else if let Some(&known) = self.filled.get(&term).or(partial.get(&term)) {
            return known;
        }
        let filled = match space.terms.split(term) {
            Some((op, args)) => {
                let args: Args = args.into_iter().map(|arg| deeper(|| self.fill_from(space, arg, partial))).collect();
                space.terms.node(op, &args)
            }
            None => self.by_name.get(&name_of(space, term)).map_or(term, |&value| set_apart(space, value)),
        };
        if space.terms.has_meta(filled) { partial } else { &mut self.filled }.insert(term, filled);
        filled
    }

    pub fn written(&mut self, space: &mut Workspace<'_>, claims: &[Claim<'_>], claim: &Claim<'_>) -> Written {
        let hole = space.hole();
        let mut judgment = |claim: &Claim<'_>| claim.judgment.map_or(hole, |judgment| self.fill(space, judgment));
        Written {
            conclusion: judgment(claim),
            premises: claim.premises.iter().map(|&at| judgment(&claims[at])).collect(),
            has_gap: claim.has_gap,
        }
    }

    fn set(&mut self, space: &Workspace<'_>, inferred: Inferred) {
        if let std::collections::hash_map::Entry::Vacant(vacant) = self.by_name.entry(name_of(space, inferred.unknown))
        {
            vacant.insert(inferred.value);
            self.inferred.push(inferred);
        }
    }

    /// Gives the unknowns of `written` the values that make it `expected`, where their sorts allow.
    fn learn(&mut self, space: &mut Workspace<'_>, written: Term, expected: Term, claim: usize) {
        let mut pending = vec![(written, expected)];
        while let Some((written, expected)) = pending.pop().filter(|_| space.spend().is_ok()) {
            match space.terms.view(written) {
                _ if !space.terms.has_meta(written) => {}
                View::Meta(_, sort) if sort != Sort::ANY && !space.terms.has_meta(expected) => {
                    if let Some(value) = space
                        .evaluate(expected)
                        .ok()
                        .filter(|&value| space.grammar().has_member(&space.terms, sort, value))
                    {
                        self.set(space, Inferred { unknown: written, value, claim, is_free: false });
                    }
                }
                View::Node(op, args) if space.terms.op(expected) == Some(op) => {
                    pending.extend(args.iter().copied().zip(space.terms.args(expected).iter().copied()).rev());
                }
                _ => {}
            }
        }
    }
}

pub(super) fn name_of(space: &Workspace<'_>, term: Term) -> String {
    match space.terms.view(term) {
        View::Meta(name, _) | View::Opaque(name, _) => fold(name),
        _ => String::new(),
    }
}

/// A name is a unit, whatever chain it stands in.
fn set_apart(space: &mut Workspace<'_>, value: Term) -> Term {
    let is_chain =
        space.terms.op(value).and_then(|op| space.grammar().production(op)).is_some_and(|form| form.is_associative);
    if is_chain { space.terms.node(Op::BRACKETS, &[value]) } else { value }
}

impl<'s> Workspace<'s> {
    /// Values for the unknowns of `draft`, taken from `goal` first.
    pub(super) fn infer(&mut self, draft: &Draft<'_>, goal: Option<Term>, assumptions: &mut Assumptions) -> Values {
        let terms_of = |claim: &Claim<'_>| {
            claim
                .judgment
                .into_iter()
                .chain(claim.repetitions.iter().map(|&(_, other, _)| other))
                .chain(claim.conditions.iter().map(|&(term, _)| term))
                .collect::<Vec<_>>()
        };
        if !draft.claims.iter().flat_map(terms_of).any(|term| self.terms.has_meta(term)) {
            return Values::default();
        }
        assumptions.pairs.extend(draft.points.iter().map(|&(map, key, value)| (name_of(self, map), key, value)));
        let mut inference = Inference { draft, values: Values::default(), budget: self.limits.get(Limit::Search) };
        for round in 1..=MOST_ROUNDS {
            inference.values = Values::default();
            inference.solve(self, goal, assumptions);
            if round == MOST_ROUNDS || !inference.grow_open_maps(self, assumptions) {
                break;
            }
        }
        inference.values
    }

    /// The closest reading of a claim by the rule that it names, else by any.
    pub(super) fn fit_claim(&mut self, claim: &Claim<'_>, written: &Written) -> Option<Fit<'s>> {
        let labelled = self.labelled_rules(claim, written.conclusion);
        let fit = labelled.and_then(|rules| self.best_fit(written, &rules).ok()?).filter(Fit::is_on_subject);
        fit.or_else(|| self.best_fit(written, self.rules_about(written.conclusion)).ok()?).filter(Fit::is_on_subject)
    }
}

struct Inference<'a, 'm> {
    draft: &'a Draft<'m>,
    values: Values,
    budget: usize,
}

impl Inference<'_, '_> {
    fn solve(&mut self, space: &mut Workspace<'_>, goal: Option<Term>, assumptions: &Assumptions) {
        let claims = &self.draft.claims;
        if let Some((goal, root)) = goal.zip(claims[0].judgment.and_then(|root| space.evaluate(root).ok()))
            && space.differences(goal, root, None).is_empty()
        {
            self.values.learn(space, root, goal, 0);
        }
        // Each unknown in order of its first use, with the claims that can tell something about it.
        let (mut unknowns, mut watchers) = (Vec::new(), FxHashMap::<String, BTreeSet<usize>>::default());
        for (at, claim) in claims.iter().enumerate() {
            let own = claim.judgment.into_iter().chain(claim.repetitions.iter().map(|&(_, other, _)| other));
            let above = claim.premises.iter().filter_map(|&premise| claims[premise].judgment);
            for term in own.chain(above).chain(claim.conditions.iter().map(|&(term, _)| term)) {
                self.budget = self.budget.saturating_sub(if space.terms.has_meta(term) {
                    space.terms.size(term).min(1 << 16) / 64
                } else {
                    0
                });
                for unknown in if self.budget > 0 { space.terms.metas(term) } else { Vec::new() } {
                    let watching = watchers.entry(name_of(space, unknown)).or_default();
                    unknowns.extend(watching.is_empty().then_some((unknown, at)));
                    watching.insert(at);
                }
            }
        }
        let sort_of = |space: &Workspace<'_>, unknown: Term| {
            if let View::Meta(_, sort) = space.terms.view(unknown) { sort } else { Sort::ANY }
        };
        unknowns.sort_by_key(|&(unknown, _)| !space.grammar().is_store(sort_of(space, unknown)));
        let mut queue: VecDeque<usize> = (0..claims.len()).collect();
        let (mut doubtful, mut unknowns, mut announced) = (BTreeSet::new(), unknowns.into_iter(), 0);
        while self.budget > 0 {
            self.budget = self.budget.saturating_sub(VISIT_COST);
            // A step with a fault is asked only when the sound ones have no more to tell.
            if let Some(at) = queue.pop_front() {
                doubtful.extend((!self.visit(space, at, false)).then_some(at));
            } else if let Some((unknown, at)) =
                unknowns.find(|&(unknown, _)| !self.values.by_name.contains_key(&name_of(space, unknown)))
            {
                let sort = sort_of(space, unknown);
                for &at in watchers[&name_of(space, unknown)]
                    .iter()
                    .filter(|at| doubtful.contains(at) && !space.grammar().is_store(sort))
                    .collect::<Vec<_>>()
                {
                    self.visit(space, at, true);
                }
                let watching = &watchers[&name_of(space, unknown)];
                let value = self.free_value(space, unknown, sort, watching, assumptions);
                self.values.set(space, Inferred { unknown, value, claim: at, is_free: true });
            } else {
                return;
            }
            for inferred in &self.values.inferred[announced..] {
                queue.extend(watchers.get(&name_of(space, inferred.unknown)).into_iter().flatten());
            }
            announced = self.values.inferred.len();
        }
    }

    /// Learns what one claim tells. Says whether it is sound so far; if not, it learns only if told to `insist`.
    fn visit(&mut self, space: &mut Workspace<'_>, at: usize, insist: bool) -> bool {
        let claim = &self.draft.claims[at];
        space.refuel();
        for &(first, other, _) in &claim.repetitions {
            let (first, other) = (self.values.fill(space, first), self.values.fill(space, other));
            self.values.learn(space, first, other, at);
            self.values.learn(space, other, first, at);
        }
        let written = self.values.written(space, &self.draft.claims, claim);
        if let (true, &[premise]) = (claim.is_restated, &written.premises[..]) {
            self.values.learn(space, written.conclusion, premise, at);
            self.values.learn(space, premise, written.conclusion, at);
            return true;
        }
        let fit = space.fit_claim(claim, &written).filter(|fit| !claim.is_elided && (insist || fit.is_faultless()));
        let Some(fit) = fit else { return false };
        let found = &fit.comparison.found;
        let patterns = std::iter::once(space.system.rule(fit.rule).conclusion).chain(fit.body.judgments());
        for (pattern, written) in patterns.zip(std::iter::once(fit.conclusion).chain(fit.premises.iter().copied())) {
            let expected = space.expected(pattern, found);
            self.values.learn(space, written, expected, at);
        }
        for &(condition, _) in &claim.conditions {
            let condition = self.values.fill(space, condition);
            if let (Some(Builtin::Equal), &[left, right]) = (builtin_of(space, condition), space.terms.args(condition))
            {
                self.values.learn(space, left, right, at);
                self.values.learn(space, right, left, at);
            }
        }
        true
    }

    /// A value for an unknown that nothing determines: as general as can be.
    fn free_value(
        &mut self,
        space: &mut Workspace<'_>,
        unknown: Term,
        sort: Sort,
        watching: &BTreeSet<usize>,
        assumptions: &Assumptions,
    ) -> Term {
        let View::Meta(text, _) = space.terms.view(unknown) else { return unknown };
        let (text, name) = (text.clone(), name_of(space, unknown));
        let opaque = space.terms.opaque(&text, sort);
        if !space.grammar().is_store(sort) {
            return opaque;
        }
        let pairs = assumptions.pairs.iter().filter(|(map, ..)| *map == name).map(|&(_, key, value)| (key, value));
        let map = space.terms.map_of(pairs.chain((!assumptions.closed.contains(&name)).then_some((opaque, opaque))));
        if !matches!(space.grammar().kind(sort), SortKind::Stack { .. }) {
            return map;
        }
        // A rule that pops a level says what lies under it.
        let outer = watching.iter().find_map(|&at| {
            let written = self.values.written(space, &self.draft.claims, &self.draft.claims[at]);
            let fit = space.fit_claim(&self.draft.claims[at], &written)?;
            let position = space.terms.args(fit.conclusion).iter().position(|&arg| arg == unknown)?;
            let expected = space.expected(space.system.rule(fit.rule).conclusion, &fit.comparison.found);
            space
                .terms
                .pop(*space.terms.args(expected).get(position)?)
                .map(|(outer, _)| outer)
                .filter(|&outer| !space.terms.has_meta(outer))
        });
        space.terms.push(outer.unwrap_or(Term::NO_LEVELS), map)
    }

    /// Adds the pairs that rules and conditions say an open map has. Says whether there was any.
    fn grow_open_maps(&mut self, space: &mut Workspace<'_>, assumptions: &mut Assumptions) -> bool {
        let mut stated = Vec::new();
        for claim in &self.draft.claims {
            for &(condition, _) in &claim.conditions {
                let condition = self.values.fill(space, condition);
                stated.extend(stated_pair(space, condition, &Match::default()));
            }
            let written = self.values.written(space, &self.draft.claims, claim);
            let Some(fit) = space.fit_claim(claim, &written).filter(|fit| !fit.is_faultless()) else { continue };
            let (conclusion, found) = (space.system.rule(fit.rule).conclusion, &fit.comparison.found);
            stated.extend(fit.body.conditions().filter_map(|condition| stated_pair(space, condition, found)));
            for (pattern, actual) in Args::from_slice(space.terms.args(conclusion))
                .into_iter()
                .zip(Args::from_slice(space.terms.args(fit.conclusion)))
            {
                let is_input = space.side(conclusion, false).contains(&pattern);
                let (store, key, value) = match (builtin_of(space, pattern), space.terms.args(pattern)) {
                    (Some(Builtin::Update), &[_, key, value]) if is_input => (actual, key, value),
                    (Some(Builtin::Lookup), &[store, key]) => (store, key, actual),
                    _ => continue,
                };
                stated.extend(pair(space, store, key, Some(value), found));
            }
        }
        stated.sort_by_key(|(_, _, value)| value.is_none());
        let known_before = assumptions.pairs.len();
        for (store, key, value) in stated {
            let Some(open) = space.terms.open_map_in(store).filter(|_| space.terms.lookup(store, key).is_none()) else {
                continue;
            };
            let (name, View::Opaque(_, sort)) = (name_of(space, open), space.terms.view(open)) else { continue };
            let value_sort = space.grammar().entry_sorts(sort).map_or(Sort::ANY, |(_, value)| value);
            let value = value.unwrap_or_else(|| space.terms.opaque("…", value_sort));
            if !assumptions.pairs.iter().any(|(map, own, _)| (map, *own) == (&name, key))
                && space.grammar().has_member(&space.terms, value_sort, value)
            {
                assumptions.pairs.push((name, key, value));
            }
        }
        assumptions.pairs.len() > known_before
    }
}

fn builtin_of(space: &Workspace<'_>, term: Term) -> Option<Builtin> {
    space.grammar().builtin(space.terms.op(term)?)
}

/// A store, a key that it must have, and that key's value if it is known.
type Pair = (Term, Term, Option<Term>);

/// The pair that a condition plainly says a map has.
fn stated_pair(space: &mut Workspace<'_>, condition: Term, found: &Match) -> Option<Pair> {
    let (store, key, value) = match (builtin_of(space, condition)?, space.terms.args(condition)) {
        (Builtin::InDomain, &[key, store]) => (store, key, None),
        (Builtin::HasEntry, &[key, value, store]) => (store, key, Some(value)),
        (Builtin::Equal, &[left, right]) => {
            let (lookup, value) = [(left, right), (right, left)]
                .into_iter()
                .find(|&(side, _)| builtin_of(space, side) == Some(Builtin::Lookup))?;
            (space.terms.args(lookup)[0], space.terms.args(lookup)[1], Some(value))
        }
        _ => return None,
    };
    pair(space, store, key, value, found)
}

fn pair(space: &mut Workspace<'_>, store: Term, key: Term, value: Option<Term>, found: &Match) -> Option<Pair> {
    Some((
        space.value_of(store, found).ok()?,
        space.value_of(key, found).ok()?,
        value.and_then(|value| space.value_of(value, found).ok()),
    ))
}
