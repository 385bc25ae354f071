//! Finds one value for each name that is defined nowhere.
//!
//! Values spread from step to step through the rules. A map that nothing determines is left *open*: it gets one private
//! key that stands for whatever else it may hold, and the pairs that some rule needs it to have.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::claims::{Claim, Draft};
use super::fit::{Fit, Written};
use super::open_maps::{Assumptions, builtin_of};
use super::values::{Inferred, Values, name_of};
use crate::limits::Limit;
use crate::notation::grammar::{Builtin, SortKind};
use crate::term::{Sort, Term, View};
use crate::workspace::Workspace;

/// Times that open maps may grow and all values be worked out again.
const MOST_ROUNDS: usize = 12;
/// A visit to a step counts as this many tries against the search limit.
const VISIT_COST: usize = 20;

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
        let mut inference = Inference { draft, values: Values::default(), budget: self.limits.get(Limit::Search) };
        for round in 1..=MOST_ROUNDS {
            inference.values = Values::default();
            inference.solve(self, goal, assumptions);
            if round == MOST_ROUNDS || !assumptions.grow(self, draft, &mut inference.values) {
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
        let mut queue = premises_first(claims);
        let (mut doubtful, mut unknowns, mut announced) = (BTreeSet::new(), unknowns.into_iter(), 0);
        while self.budget > 0 {
            self.budget = self.budget.saturating_sub(VISIT_COST);
            // A step with a fault is asked only when the sound ones have no more to tell.
            if let Some(at) = queue.pop_front() {
                doubtful.extend((!self.visit(space, at, false)).then_some(at));
            } else if let Some((unknown, at)) = unknowns.find(|&(unknown, _)| !self.values.has(space, unknown)) {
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
}

/// The claims from left to right, each after its premises, so that a result is named by the step that computes it.
fn premises_first(claims: &[Claim<'_>]) -> VecDeque<usize> {
    let (mut order, mut pending, mut is_seen) = (VecDeque::new(), vec![0], vec![false; claims.len()]);
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut is_seen[at], true) {
            order.push_front(at);
            pending.extend(&claims[at].premises);
        }
    }
    order
}
