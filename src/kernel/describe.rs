//! Puts a fault into words, naming the smallest part that differs.

use super::{Clash, Fault, Match, Site, Step};
use crate::diagnostic::counted;
use crate::term::{Sort, Term, View};
use crate::workspace::Workspace;

/// Maps up to this size are shown whole, which says more than one differing pair.
const SMALL_MAP: usize = 12;

/// Where two terms first differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub expected: String,
    pub found: String,
}

/// A fault in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub text: String,
    pub difference: Option<Difference>,
}

impl Workspace<'_> {
    /// Describes the faults of one step, each difference once.
    pub fn describe_faults(&mut self, faults: &[Fault], found: &Match, step: Step<'_>) -> Vec<Description> {
        let mut descriptions: Vec<Description> = Vec::new();
        for fault in faults {
            let (place, judgment) = match fault.site {
                Site::Premise(at) if step.premises.len() > 1 => (format!("premise {}", at + 1), step.premises[at]),
                Site::Premise(at) => ("the premise".into(), step.premises[at]),
                _ => ("the conclusion".into(), step.conclusion),
            };
            let texts: Vec<(String, Option<Difference>)> = match (fault.site, fault.clash) {
                (Site::PremiseCount(count), _) => {
                    let (expected, found) = (counted(count, "premise"), step.premises.len().to_string());
                    vec![(format!("expected {expected}, found {found}"), Some(Difference { expected, found }))]
                }
                (_, Clash::Shape | Clash::Value) => {
                    let expected = self.expected(fault.pattern, found);
                    let outputs =
                        [Site::Subject, Site::Result].iter().position(|site| *site == fault.site).map(|at| at == 1);
                    let differences = self.differences(expected, judgment, outputs).into_iter();
                    differences
                        .map(|it| (format!("in {place}, expected `{}`, found `{}`", it.expected, it.found), Some(it)))
                        .collect()
                }
                (_, clash) => vec![(self.describe_clash(clash, fault.pattern, found), None)],
            };
            for (text, difference) in texts {
                if !descriptions
                    .iter()
                    .any(|old| old.text == text || (difference.is_some() && old.difference == difference))
                {
                    descriptions.push(Description { text, difference });
                }
            }
        }
        descriptions
    }

    /// Says why `pattern`, a condition or a judgment, failed.
    pub fn describe_clash(&mut self, clash: Clash, pattern: Term, found: &Match) -> String {
        let instance = self.instantiate(pattern, found);
        let is_condition = self.grammar().has_member(&self.terms, Sort::TRUTH, pattern);
        let cause = match clash {
            Clash::Outsider { meta, found } => {
                let sort = if let View::Meta(_, sort) = self.terms.view(meta) { sort } else { Sort::ANY };
                format!("{} is not {}", self.quote(found, sort), self.grammar().describe(sort))
            }
            Clash::Missing { store, sort, key } if self.terms.open_map_in(store).is_some() => {
                format!("nothing says what {} maps {} to", self.quote(store, sort), self.quote(key, Sort::ANY))
            }
            Clash::Missing { store, sort, key } => {
                format!("{} is not in {}", self.quote(key, Sort::ANY), self.quote(store, sort))
            }
            Clash::Undefined(call) => format!("{} has no value", self.quote(call, Sort::ANY)),
            Clash::Undetermined => return "the step does not determine every metavariable of the rule".into(),
            Clash::Limit(limit) => return self.limits.reached(limit).sentence(),
            Clash::Shape | Clash::Value | Clash::False => self.actual_value(instance).unwrap_or_default(),
        };
        match (is_condition, cause.is_empty()) {
            (true, true) => format!("the condition {} does not hold", self.quote(instance, Sort::TRUTH)),
            (true, false) => format!("the condition {} does not hold: {cause}", self.quote(instance, Sort::TRUTH)),
            (false, _) => cause,
        }
    }

    /// For a false comparison with a call in it, what the call gives.
    pub fn actual_value(&mut self, condition: Term) -> Option<String> {
        let sides = self.grammar().children(&self.terms, condition, Sort::TRUTH);
        let (call, sort) = sides
            .iter()
            .copied()
            .find(|&(side, _)| sides.len() == 2 && self.terms.op(side).is_some_and(|op| op.is_computed))?;
        let value = self.evaluate(call).ok().filter(|&value| !self.terms.has_meta(value))?;
        let (call, value) = (self.quote(call, sort), self.quote(value, sort));
        (call != value).then(|| format!("{call} is {value}"))
    }

    /// The smallest differing part of each slot of two judgments, or of one side of them.
    pub fn differences(&mut self, expected: Term, found: Term, outputs: Option<bool>) -> Vec<Difference> {
        let form = self
            .terms
            .op(expected)
            .filter(|&op| self.terms.op(found) == Some(op))
            .and_then(|op| self.grammar().production(op));
        let Some(form) = form else { return vec![self.difference(expected, found, Sort::JUDGMENT)] };
        let slots = self
            .grammar()
            .children(&self.terms, expected, Sort::JUDGMENT)
            .into_iter()
            .zip(self.terms.args(found).to_vec());
        let slots = slots.enumerate().filter(|&(at, _)| outputs.is_none_or(|outputs| form.is_output(at) == outputs));
        slots.filter_map(|(_, ((expected, sort), found))| self.smallest_difference(expected, found, sort)).collect()
    }

    /// A metavariable or a call in `expected` agrees with anything.
    fn smallest_difference(&mut self, expected: Term, found: Term, sort: Sort) -> Option<Difference> {
        let is_open =
            |this: &Self, term: Term| this.terms.has_meta(term) && this.terms.op(term).is_none_or(|op| op.is_computed);
        if is_open(self, expected) || is_open(self, found) || self.is_same(expected, found) == Ok(true) {
            return None;
        }
        match (self.terms.view(expected), self.terms.view(found)) {
            (View::Node(op, _), View::Node(other, _))
                if op == other && self.terms.levels(expected).len() == self.terms.levels(found).len() =>
            {
                let parts = self
                    .grammar()
                    .children(&self.terms, expected, sort)
                    .into_iter()
                    .zip(self.terms.args(found).to_vec());
                let inner = |((expected, sort), found)| {
                    crate::limits::deeper(|| self.smallest_difference(expected, found, sort))
                };
                let mut inner: Vec<Difference> = parts.filter_map(inner).take(2).collect();
                if inner.len() < 2 {
                    return inner.pop();
                }
            }
            (View::Map, View::Map) if self.terms.size(expected).max(self.terms.size(found)) > SMALL_MAP => {
                let (lacking, extra) = (self.terms.difference(expected, found), self.terms.difference(found, expected));
                let Difference { expected, found } = self.difference(lacking, extra, sort);
                return Some(Difference { expected: format!("… {expected}"), found: format!("… {found}") });
            }
            _ => {}
        }
        Some(self.difference(expected, found, sort))
    }

    /// Two terms in full, as a message gives them.
    pub fn difference(&self, expected: Term, found: Term, sort: Sort) -> Difference {
        let text = |term: Term| self.quote(term, sort).trim_matches('`').to_owned();
        Difference { expected: text(expected), found: text(found) }
    }
}
