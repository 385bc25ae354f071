//! What a step must meet besides its rule: the conditions that its author wrote, and the goal.

use super::claims::Claim;
use super::regroup::Groupings;
use super::ruling::{Ruling, count_wrong};
use super::values::Values;
use super::verdict::Problem;
use crate::diagnostic::Diagnostic;
use crate::kernel::{Clash, Difference, Match};
use crate::notation::vocabulary::Metavariables;
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

impl Workspace<'_> {
    /// Whether a clash shows only that the text does not say enough, or that a limit was reached.
    pub(super) fn is_doubtful(&self, clash: Clash) -> bool {
        let is_free = |term: Term| matches!(self.terms.view(term), View::Opaque(..));
        match clash {
            Clash::Limit(_) | Clash::Undetermined => true,
            Clash::Missing { store, .. } => self.terms.open_map_in(store).is_some(),
            Clash::Outsider { found, .. } => is_free(found),
            Clash::Undefined(call) => self.terms.args(call).iter().any(|&arg| is_free(arg)),
            Clash::Shape | Clash::Value | Clash::False => false,
        }
    }

    pub(super) fn problem(&self, clash: Clash, diagnostic: Diagnostic) -> Problem {
        match clash {
            Clash::Missing { .. } if self.is_doubtful(clash) => {
                Problem::gap(diagnostic.hint("define the map, or give the value that is needed, as in `s(x) = 3`"))
            }
            _ if self.is_doubtful(clash) => Problem::gap(diagnostic),
            _ => Problem::wrong(diagnostic),
        }
    }

    /// Requires the side conditions that the author wrote, and the parts that a judgment's form says twice.
    pub(super) fn check_written_parts(&mut self, claim: &Claim<'_>, values: &mut Values, ruling: &mut Ruling<'_>) {
        let rule = ruling.fit.as_ref().map(|fit| self.system.rule(fit.rule));
        let mut problems = Vec::new();
        for &(first, other, sort) in &claim.repetitions {
            let [first, other] = [first, other].map(|part| {
                let part = values.fill(self, part);
                self.evaluate(part).unwrap_or(part)
            });
            if first != other {
                problems
                    .push(self.difference(first, other, sort).about("this kind of judgment changes nothing", claim));
            }
        }
        for (condition, text) in &claim.conditions {
            let filled = values.fill(self, *condition);
            self.refuel();
            let clash = match self.evaluate(filled) {
                Ok(Term::TRUE) => continue,
                Ok(Term::FALSE) => Clash::False,
                Ok(_) => Clash::Undetermined,
                Err(clash) => clash,
            };
            // A condition copied from the rule, metavariables and all, is the one that the kernel has checked.
            let is_copied = |this: &mut Self| {
                let tokens = super::words::formula_tokens(this.grammar(), text.trim_start_matches("if "));
                let copy = this.reader(&mut Metavariables::default()).parse_tokens(&tokens, &[Sort::TRUTH]);
                copy.is_ok_and(|(copy, _)| rule.is_some_and(|rule| rule.body.conditions().any(|own| own == copy)))
            };
            if !(self.terms.has_meta(*condition) && is_copied(self)) {
                let message = self.describe_clash(clash, filled, &Match::default());
                problems.push(
                    self.problem(clash, Diagnostic::error(format!("as written, {message}")).at(claim.phrase.place())),
                );
            }
        }
        // A false condition that the rule has too is one fault, not two.
        if count_wrong(std::slice::from_ref(ruling)) == 0 {
            ruling.problems.extend(
                problems.into_iter().map(|problem| Problem { rule: rule.map(|rule| rule.name.clone()), ..problem }),
            );
        }
    }

    pub(super) fn missed_goal(&mut self, root: &Claim<'_>, goal: Term, values: &mut Values) -> Option<Problem> {
        let Some(written) = root.judgment else {
            return Some(Problem::wrong(
                Diagnostic::error("the conclusion cannot be read, so it is not the goal").at(root.phrase.place()),
            ));
        };
        let written = values.fill(self, written);
        self.differences_in_any_grouping(goal, written)
            .map(|mismatch| mismatch.about("the conclusion is not the goal", root))
    }

    /// How `found` differs from `expected`, in which a `?` stands for anything, unless some grouping makes them agree.
    pub(super) fn differences_in_any_grouping(&mut self, expected: Term, found: Term) -> Option<Difference> {
        let mut groupings = Groupings::of(self, &[expected, found]);
        let (mut pair, mut first) = (vec![expected, found], None);
        loop {
            let values: Args = pair.iter().map(|&term| self.evaluate(term).unwrap_or(term)).collect();
            if self.unify_all(&values[..1], &values[1..], &mut Match::default()).is_ok() {
                return None;
            }
            first = first.or_else(|| {
                let difference = self.differences(values[0], values[1], None).into_iter().next();
                Some(difference.unwrap_or_else(|| self.difference(values[0], values[1], Sort::JUDGMENT)))
            });
            let Some(next) = groupings.next(self) else { return first };
            pair = next;
        }
    }
}

impl Difference {
    pub(super) fn about(self, what: &str, claim: &Claim<'_>) -> Problem {
        let message = format!("{what}: expected `{}`, found `{}`", self.expected, self.found);
        Problem {
            expected: Some(self.expected),
            found: Some(self.found),
            ..Problem::wrong(Diagnostic::error(message).at(claim.phrase.place()))
        }
    }
}
