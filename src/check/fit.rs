//! Finds the rule, the order of premises and the grouping under which a written step comes closest to being right.

use super::claims::{Claim, Naming};
use super::regroup::Groupings;
use crate::derivation::RuleId;
use crate::kernel::{Clash, Comparison, Site, Step};
use crate::system::Body;
use crate::term::Term;
use crate::workspace::Workspace;

/// Other orders are tried for at most this many premises.
const MOST_REORDERED: usize = 5;

/// A step with its names replaced by their values, but its brackets still there.
#[derive(Clone, Debug)]
pub(super) struct Written {
    pub conclusion: Term,
    pub premises: Vec<Term>,
    /// Whether more premises may be hidden behind dots.
    pub has_gap: bool,
}

/// One way to read a step, and what the kernel says of it.
#[derive(Clone)]
pub(super) struct Fit<'s> {
    pub rule: RuleId,
    pub body: &'s Body,
    pub comparison: Comparison,
    pub conclusion: Term,
    /// In the rule's order.
    pub premises: Vec<Term>,
    /// Where each of them stands among the written ones; past the end for one that is left out.
    pub order: Vec<usize>,
}

impl Fit<'_> {
    pub fn step(&self) -> Step<'_> {
        Step { conclusion: self.conclusion, premises: &self.premises }
    }

    pub fn is_faultless(&self) -> bool {
        self.comparison.faults.is_empty()
    }

    /// Whether the rule is about terms of this shape at all.
    pub fn is_on_subject(&self) -> bool {
        !self
            .comparison
            .faults
            .iter()
            .any(|fault| fault.site == Site::Subject && matches!(fault.clash, Clash::Shape | Clash::Outsider { .. }))
    }

    pub fn is_reordered(&self) -> bool {
        !self.order.is_sorted()
    }

    /// Premises in another order are believed only if that mends something about their shape, or everything.
    fn distance(&self) -> impl Ord + use<> {
        let faults = &self.comparison.faults;
        let has_wrong_count = faults.iter().any(|fault| matches!(fault.site, Site::PremiseCount(_)));
        let misshapen = faults.iter().filter(|fault| fault.clash == Clash::Shape).count();
        let misplaced =
            faults.iter().filter(|fault| matches!(fault.site, Site::Premise(_)) && fault.clash == Clash::Value).count();
        (
            !faults.is_empty(),
            !self.is_on_subject(),
            has_wrong_count,
            misshapen,
            self.is_reordered() && misplaced > 0,
            faults.len(),
        )
    }
}

impl<'s> Workspace<'s> {
    /// The rules that a claim's label may mean, if it has a known one. `Add` over a typing judgment means `T-Add`.
    pub(super) fn labelled_rules(&self, claim: &Claim<'_>, conclusion: Term) -> Option<Vec<RuleId>> {
        let Naming::Rules(rules) = &claim.naming else { return None };
        let fitting: Vec<RuleId> =
            rules.iter().copied().filter(|rule| self.rules_about(conclusion).contains(rule)).collect();
        Some(if fitting.is_empty() { rules.iter().copied().take(1).collect() } else { fitting })
    }

    pub(super) fn rules_about(&self, conclusion: Term) -> &'s [RuleId] {
        self.terms.op(conclusion).map_or(&[], |op| self.system.rules_for(op))
    }

    /// The closest reading of `written` by one of `rules`; an error if some part of it has no value.
    pub(super) fn best_fit(&mut self, written: &Written, rules: &[RuleId]) -> Result<Option<Fit<'s>>, Clash> {
        let terms: Vec<Term> = std::iter::once(written.conclusion).chain(written.premises.iter().copied()).collect();
        let mut best = None;
        if self.try_rules(&terms, written.has_gap, rules, &mut best)? {
            return Ok(best);
        }
        let mut groupings = Groupings::of(self, &terms);
        while let Some(terms) = groupings.next(self) {
            if self.try_rules(&terms, written.has_gap, rules, &mut best)? {
                break;
            }
        }
        Ok(best)
    }

    /// Improves on `best`, and says whether it is now faultless.
    fn try_rules(
        &mut self,
        terms: &[Term],
        has_gap: bool,
        rules: &[RuleId],
        best: &mut Option<Fit<'s>>,
    ) -> Result<bool, Clash> {
        self.refuel();
        let conclusion = self.evaluate(terms[0])?;
        let hole = self.hole();
        // A premise without a value is the fault of its own step.
        let given: Vec<Term> = terms[1..].iter().map(|&premise| self.evaluate(premise).unwrap_or(hole)).collect();
        for may_reorder in [false, true] {
            for (rule, body) in
                rules.iter().flat_map(|&rule| self.system.rule(rule).bodies().map(move |body| (rule, body)))
            {
                let wanted = body.judgments().count();
                let count = if has_gap { wanted.max(given.len()) } else { given.len() };
                let mut order: Vec<usize> = (0..count).collect();
                while !may_reorder || (count == wanted && count <= MOST_REORDERED && next_order(&mut order)) {
                    let premises: Vec<Term> = order.iter().map(|&at| given.get(at).copied().unwrap_or(hole)).collect();
                    let comparison = self.compare(rule, body, Step { conclusion, premises: &premises });
                    let fit = Fit { rule, body, comparison, conclusion, premises, order: order.clone() };
                    let (is_faultless, is_on_subject) = (fit.is_faultless(), fit.is_on_subject());
                    if best.as_ref().is_none_or(|best| fit.distance() < best.distance()) {
                        *best = Some(fit);
                    }
                    if is_faultless {
                        return Ok(true);
                    } else if !may_reorder || !is_on_subject {
                        break;
                    }
                }
            }
        }
        Ok(false)
    }
}

/// Moves to the next permutation in dictionary order, if there is one.
fn next_order(order: &mut [usize]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = order.iter().rposition(|&item| item > order[pivot]).unwrap_or(pivot);
    order.swap(pivot, larger);
    order[pivot + 1..].reverse();
    true
}
