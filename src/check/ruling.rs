//! Rules on each claim of a draft by itself, and says what is wrong in the author's terms.

use super::claims::{Claim, Draft, Naming};
use super::fit::{Fit, Written};
use super::values::Values;
use super::verdict::{Problem, Standing};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::kernel::Match;
use crate::workspace::Workspace;

/// How many wrong steps in a row are mended to see whether the step below them is right.
const MOST_MENDED: usize = 4;

const MOST_FAULTS_TOLD: usize = 3;

/// What one claim comes to.
#[derive(Default)]
pub(super) struct Ruling<'s> {
    pub fit: Option<Fit<'s>>,
    /// Whether the kernel accepted the step, as written or with a slip above it mended.
    pub is_accepted: bool,
    pub problems: Vec<Problem>,
    pub notes: Vec<Diagnostic>,
}

pub(super) fn count_wrong(rulings: &[Ruling<'_>]) -> usize {
    rulings.iter().flat_map(|ruling| &ruling.problems).filter(|problem| problem.kind == Standing::Wrong).count()
}

impl<'s> Workspace<'s> {
    pub(super) fn rule_on_all(&mut self, draft: &Draft<'_>, values: &mut Values) -> Vec<Ruling<'s>> {
        let claims = &draft.claims;
        let mut rulings: Vec<Ruling<'s>> = claims.iter().map(|_| Ruling::default()).collect();
        for (at, claim) in claims.iter().enumerate().rev().filter(|(_, claim)| claim.judgment.is_some()) {
            let written = values.written(self, claims, claim);
            let mut ruling = self.rule_on(claim, &written);
            if let Some(mut fit) = ruling.fit.clone().filter(|fit| !fit.is_faultless())
                && let Some(slip) = self.mend_premises(&mut fit, at, claims, &rulings, MOST_MENDED)
            {
                ruling = self.rule_on(claim, &Written { premises: fit.premises, ..written });
                let note =
                    format!("this step is right once the slip on line {} is mended", claims[slip].phrase.place().line);
                ruling
                    .notes
                    .extend(ruling.problems.is_empty().then(|| Diagnostic::note(note).at(claim.phrase.place())));
            }
            self.check_written_parts(claim, values, &mut ruling);
            rulings[at] = ruling;
        }
        rulings
    }

    fn rule_on(&mut self, claim: &Claim<'_>, written: &Written) -> Ruling<'s> {
        let at_step = |diagnostic: Diagnostic| diagnostic.at(claim.phrase.place());
        let gap = |message: &str| Ruling {
            problems: vec![Problem::gap(at_step(Diagnostic::error(message)))],
            ..Ruling::default()
        };
        let labelled = self.labelled_rules(claim, written.conclusion);
        if claim.is_elided {
            return gap("the steps that lead here are left out");
        } else if let &[premise] = &written.premises[..]
            && (claim.is_restated || matches!(claim.naming, Naming::Missing))
        {
            match (self.differences_in_any_grouping(premise, written.conclusion), claim.is_restated) {
                (None, _) => {
                    return Ruling {
                        is_accepted: !self.terms.has_meta(premise) && !self.terms.has_meta(written.conclusion),
                        ..Ruling::default()
                    };
                }
                (Some(problem), true) => {
                    return Ruling {
                        problems: vec![problem.about("the tree that this line names concludes something else", claim)],
                        ..Ruling::default()
                    };
                }
                (Some(_), false) => {}
            }
        }
        let all = self.rules_about(written.conclusion);
        let fit = match self.best_fit(written, labelled.as_deref().unwrap_or(all)) {
            Ok(fit) => fit.filter(|fit| labelled.is_some() || fit.is_on_subject()),
            Err(clash) => {
                let why = self.describe_clash(clash, written.conclusion, &Match::default());
                return Ruling {
                    problems: vec![
                        self.problem(clash, at_step(Diagnostic::error(format!("this judgment has no meaning: {why}")))),
                    ],
                    ..Ruling::default()
                };
            }
        };
        let mut ruling =
            Ruling { is_accepted: fit.as_ref().is_some_and(|fit| fit.comparison.is_instance()), ..Ruling::default() };
        let name = |rule: RuleId| self.system.rule(rule).name.as_str();
        match &fit {
            Some(fit) if fit.is_faultless() => {
                let note = |message: String| at_step(Diagnostic::note(message));
                if matches!(claim.naming, Naming::Missing) && ruling.is_accepted {
                    ruling.notes.push(note(format!("this step names no rule; it is {}", name(fit.rule))));
                }
                if fit.is_reordered() && !claim.has_gap {
                    ruling.notes.push(note(format!("{} has its premises in another order", name(fit.rule))));
                }
            }
            _ if claim.is_bare && labelled.is_none() && self.could_be_proved(written) => {
                return gap("this judgment is not proved: it is no axiom, and nothing stands above it");
            }
            Some(fit) => {
                let other = labelled.is_some().then(|| self.best_fit(written, all).ok().flatten()).flatten();
                ruling.problems.push(self.faults_of(claim, fit, other.as_ref()));
            }
            None => ruling
                .problems
                .push(Problem::wrong(at_step(Diagnostic::error("no rule concludes a judgment like this")))),
        }
        if let Naming::Unknown(label) = &claim.naming {
            let right =
                fit.as_ref().filter(|fit| fit.is_faultless()).map(|fit| format!("; this step is {}", name(fit.rule)));
            let unknown = Diagnostic::error(format!("there is no rule `{label}`{}", right.unwrap_or_default()));
            let names = self.system.rules.iter().map(|rule| rule.name.as_str());
            let unknown = at_step(unknown.suggest(label.trim_matches(['[', ']', '(', ')']), names));
            ruling.problems.insert(0, Problem { rule: Some(label.clone()), ..Problem::wrong(unknown) });
        }
        Ruling { fit, ..ruling }
    }

    /// Whether some rule with premises is about this judgment, so that a bare leaf is unproved rather than wrong.
    fn could_be_proved(&mut self, written: &Written) -> bool {
        let rules = self.rules_about(written.conclusion).iter().copied();
        let rules: Vec<RuleId> =
            rules.filter(|&rule| self.system.rule(rule).body.judgments().next().is_some()).collect();
        self.best_fit(&Written { has_gap: true, ..written.clone() }, &rules)
            .is_ok_and(|fit| fit.is_some_and(|fit| fit.is_on_subject()))
    }

    fn faults_of(&mut self, claim: &Claim<'_>, fit: &Fit<'_>, other: Option<&Fit<'_>>) -> Problem {
        let name = |rule: RuleId| self.system.rule(rule).name.as_str();
        let (rule, other) = (name(fit.rule), other.filter(|other| other.rule != fit.rule && other.is_on_subject()));
        // If the rule is about something else, its other faults say nothing.
        let faults = &fit.comparison.faults[..if fit.is_on_subject() { fit.comparison.faults.len() } else { 1 }];
        let descriptions = self.describe_faults(faults, &fit.comparison.found, fit.step());
        let texts: Vec<&str> = descriptions.iter().take(MOST_FAULTS_TOLD).map(|it| it.text.as_str()).collect();
        let message = match (other, &claim.naming) {
            (Some(other), _) if other.comparison.is_instance() => {
                format!("this step is {}, not {rule}: {}", name(other.rule), texts.join("; "))
            }
            (Some(other), _) if !fit.is_on_subject() => {
                format!("{rule}: {}; the rule for this is {}", texts.join("; "), name(other.rule))
            }
            (_, Naming::Rules(_)) => format!("{rule}: {}", texts.join("; ")),
            _ => format!("no rule fits; {rule} comes closest: {}", texts.join("; ")),
        };
        let diagnostic = Diagnostic::error(message).at(claim.phrase.place());
        let decisive =
            faults.iter().map(|fault| fault.clash).find(|&clash| !self.is_doubtful(clash)).unwrap_or(faults[0].clash);
        let difference = descriptions.into_iter().find_map(|it| it.difference);
        let (expected, found) = difference.map(|it| (it.expected, it.found)).unzip();
        Problem { rule: Some(rule.to_owned()), expected, found, ..self.problem(decisive, diagnostic) }
    }

    /// Replaces each wrong premise by what both this step and that premise's own rule call for, and gives one such
    /// premise. A slip in one judgment spoils the steps above and below it, and is only one slip.
    fn mend_premises(
        &mut self,
        fit: &mut Fit<'s>,
        at: usize,
        claims: &[Claim<'_>],
        rulings: &[Ruling<'s>],
        reach: usize,
    ) -> Option<usize> {
        let mut slip = None;
        for (position, pattern) in fit.body.judgments().enumerate().take(fit.premises.len()) {
            let Some(&premise) = claims[at].premises.get(fit.order[position]) else { continue };
            let is_wrong = reach > 0 && count_wrong(&rulings[premise..=premise]) > 0;
            let Some(mut above) = rulings[premise].fit.clone().filter(|above| is_wrong && !above.is_faultless()) else {
                continue;
            };
            let needed = self.expected(pattern, &fit.comparison.found);
            above.conclusion = self.with_open_outputs(needed);
            above.comparison = self.compare(above.rule, above.body, above.step());
            self.mend_premises(&mut above, premise, claims, rulings, reach - 1);
            above.conclusion = self.expected(self.system.rule(above.rule).conclusion, &above.comparison.found);
            if self.compare(above.rule, above.body, above.step()).is_instance() {
                fit.premises[position] = above.conclusion;
                fit.comparison = self.compare(fit.rule, fit.body, fit.step());
                slip = slip.or(Some(premise));
            }
        }
        slip
    }
}
