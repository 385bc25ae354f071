//! Judges each claim of a draft on its own, and says what is wrong in the author's terms.

use super::claims::{Claim, Draft, Naming};
use super::fit::{Fit, Written};
use super::infer::{Assumptions, Inferred, Values, name_of};
use super::regroup::Groupings;
use super::verdict::{Problem, Standing, Verdict};
use crate::derivation::{Derivation, Node, RuleId};
use crate::diagnostic::Diagnostic;
use crate::kernel::{Clash, Difference, Match};
use crate::notation::vocabulary::Metavariables;
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

/// Open maps that are tried as closed ones when a step is wrong.
const MOST_CLOSED: usize = 4;
/// How many wrong steps in a row are mended to see whether the step below them is right.
const MOST_MENDED: usize = 4;
const MOST_FAULTS_TOLD: usize = 3;

/// What one claim comes to.
#[derive(Default)]
struct Ruling<'s> {
    fit: Option<Fit<'s>>,
    /// Whether the kernel accepted the step, as written or with a slip above it mended.
    is_accepted: bool,
    problems: Vec<Problem>,
    notes: Vec<Diagnostic>,
}

fn count_wrong(rulings: &[Ruling<'_>]) -> usize {
    rulings.iter().flat_map(|ruling| &ruling.problems).filter(|problem| problem.kind == Standing::Wrong).count()
}

impl<'s> Workspace<'s> {
    /// The verdict, and how the conclusion misses `goal` if it does.
    pub(super) fn judge(&mut self, draft: Draft<'_>, goal: Option<Term>) -> (Verdict, Option<Problem>) {
        let mut assumptions = Assumptions::default();
        let mut values = self.infer(&draft, goal, &mut assumptions);
        let mut rulings = self.rule_on_all(&draft, &mut values);
        let open: Vec<Term> = values
            .inferred
            .iter()
            .filter(|it| it.is_free && self.terms.open_map_in(it.value).is_some())
            .map(|it| it.unknown)
            .collect();
        for &unknown in open.iter().take(MOST_CLOSED) {
            if count_wrong(&rulings) == 0 {
                break;
            }
            let mut narrower = assumptions.clone();
            narrower.closed.push(name_of(self, unknown));
            let mut other_values = self.infer(&draft, goal, &mut narrower);
            let other = self.rule_on_all(&draft, &mut other_values);
            if count_wrong(&other) < count_wrong(&rulings) {
                (assumptions, values, rulings) = (narrower, other_values, other);
            }
        }

        let miss = goal.and_then(|goal| self.missed_goal(&draft.claims[0], goal, &mut values));
        let drawing = self.drawing(&draft.claims, &rulings, &mut values);
        let mut notes: Vec<Diagnostic> = values
            .inferred
            .iter()
            .map(|it| self.inference_note(it).at(draft.claims[it.claim].phrase.place()))
            .collect();
        let right_steps = rulings.iter().filter(|ruling| ruling.is_accepted && ruling.problems.is_empty()).count();
        let mut problems = draft.problems;
        for ruling in rulings {
            problems.extend(ruling.problems);
            notes.extend(ruling.notes);
        }
        let (place, steps) = (draft.claims[0].phrase.place(), draft.claims.len());
        if problems.is_empty() && right_steps < steps {
            problems.push(Problem::gap(Diagnostic::error("some step could not be checked").at(place.clone())));
        }
        problems.sort_by_key(|problem| problem.diagnostic.place().map(|place| (place.line, place.column)));
        notes.sort_by_key(|note| note.place().map(|place| place.line));
        let worst = [Standing::Wrong, Standing::Incomplete]
            .into_iter()
            .find(|&kind| problems.iter().any(|problem| problem.kind == kind));
        (
            Verdict {
                place,
                standing: worst.unwrap_or(Standing::Valid),
                problems,
                notes,
                steps,
                right_steps,
                drawing: Some(drawing),
            },
            miss,
        )
    }

    fn rule_on_all(&mut self, draft: &Draft<'_>, values: &mut Values) -> Vec<Ruling<'s>> {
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

    /// Whether a clash shows only that the text does not say enough, or that a limit was reached.
    fn is_doubtful(&self, clash: Clash) -> bool {
        let is_free = |term: Term| matches!(self.terms.view(term), View::Opaque(..));
        match clash {
            Clash::Limit(_) | Clash::Undetermined => true,
            Clash::Missing { store, .. } => self.terms.open_map_in(store).is_some(),
            Clash::Outsider { found, .. } => is_free(found),
            Clash::Undefined(call) => self.terms.args(call).iter().any(|&arg| is_free(arg)),
            Clash::Shape | Clash::Value | Clash::False => false,
        }
    }

    fn problem(&self, clash: Clash, diagnostic: Diagnostic) -> Problem {
        match clash {
            Clash::Missing { .. } if self.is_doubtful(clash) => {
                Problem::gap(diagnostic.hint("define the map, or give the value that is needed, as in `s(x) = 3`"))
            }
            _ if self.is_doubtful(clash) => Problem::gap(diagnostic),
            _ => Problem::wrong(diagnostic),
        }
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

    /// Requires the side conditions that the author wrote, and the parts that a judgment's form says twice.
    fn check_written_parts(&mut self, claim: &Claim<'_>, values: &mut Values, ruling: &mut Ruling<'_>) {
        let rule = ruling.fit.as_ref().map(|fit| self.system.rule(fit.rule));
        let mut problems = Vec::new();
        for &(first, other, sort) in &claim.repetitions {
            let [first, other] = [first, other].map(|part| {
                let part = values.fill(self, part);
                self.evaluate(part).unwrap_or(part)
            });
            if first != other {
                let [expected, found] = [first, other].map(|part| self.quote(part, sort).trim_matches('`').to_owned());
                problems.push(Difference { expected, found }.about("this kind of judgment changes nothing", claim));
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

    fn missed_goal(&mut self, root: &Claim<'_>, goal: Term, values: &mut Values) -> Option<Problem> {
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
    fn differences_in_any_grouping(&mut self, expected: Term, found: Term) -> Option<Difference> {
        let mut groupings = Groupings::of(self, &[expected, found]);
        let (mut pair, mut first) = (vec![expected, found], None);
        loop {
            let values: Args = pair.iter().map(|&term| self.evaluate(term).unwrap_or(term)).collect();
            if self.unify_all(&values[..1], &values[1..], &mut Match::default()).is_ok() {
                return None;
            }
            first = first.or_else(|| {
                let difference = self.differences(values[0], values[1], None).into_iter().next();
                let whole = |term: Term| self.quote(term, Sort::JUDGMENT).trim_matches('`').to_owned();
                Some(difference.unwrap_or_else(|| Difference { expected: whole(values[0]), found: whole(values[1]) }))
            });
            let Some(next) = groupings.next(self) else { return first };
            pair = next;
        }
    }

    fn inference_note(&self, inferred: &Inferred) -> Diagnostic {
        let View::Meta(_, sort) = self.terms.view(inferred.unknown) else { return Diagnostic::note("") };
        let (name, value) = (self.quote(inferred.unknown, sort), self.quote(inferred.value, sort));
        let pairs = self.terms.levels(inferred.value).into_iter().flat_map(|level| self.terms.entries(level));
        let pairs: Vec<String> = pairs
            .filter(|&(key, _)| !matches!(self.terms.view(key), View::Opaque(..)))
            .map(|(key, value)| format!("{} to {}", self.quote(key, Sort::ANY), self.quote(value, Sort::ANY)))
            .collect();
        let is_open =
            inferred.is_free && (self.terms.open_map_in(inferred.value).is_some() || !self.grammar().is_store(sort));
        Diagnostic::note(match (is_open, pairs.is_empty()) {
            (true, true) => format!("{name} is defined nowhere; it is left open"),
            (true, false) => {
                format!("{name} is defined nowhere; it is left open, and taken to map {}", pairs.join(", "))
            }
            (false, _) => format!("{name} is defined nowhere; it is inferred to be {value}"),
        })
    }

    /// The claims as a tree. One that is used twice is drawn in full only once.
    fn drawing(&mut self, claims: &[Claim<'_>], rulings: &[Ruling<'_>], values: &mut Values) -> Derivation {
        let (mut derivation, mut pending, mut is_drawn) =
            (Derivation::default(), vec![(0, None)], vec![false; claims.len()]);
        while let Some((at, parent)) = pending.pop() {
            let (claim, ruling) = (&claims[at], &rulings[at]);
            let judgment = claim.judgment.map(|judgment| values.fill(self, judgment));
            let conclusion = ruling
                .fit
                .as_ref()
                .map(|fit| fit.conclusion)
                .or_else(|| judgment.map(|it| self.evaluate(it).unwrap_or(it)));
            let mut node = Node::new(None, conclusion.unwrap_or_else(|| self.terms.text(&claim.phrase.text)));
            if std::mem::replace(&mut is_drawn[at], true) {
                derivation.attach(parent, node);
                continue;
            }
            node.rule = ruling
                .fit
                .as_ref()
                .filter(|fit| fit.is_faultless() || matches!(claim.naming, Naming::Rules(_)))
                .map(|fit| fit.rule);
            node.is_faulty = !ruling.problems.is_empty() || claim.judgment.is_none();
            node.conditions = claim.conditions.iter().map(|&(condition, _)| values.fill(self, condition)).collect();
            node.conditions.extend(claim.has_gap.then(|| self.terms.text("…")));
            let position = derivation.attach(parent, node);
            pending.extend(claim.premises.iter().rev().map(|&premise| (premise, Some(position))));
        }
        derivation
    }
}

impl Difference {
    fn about(self, what: &str, claim: &Claim<'_>) -> Problem {
        let message = format!("{what}: expected `{}`, found `{}`", self.expected, self.found);
        Problem {
            expected: Some(self.expected),
            found: Some(self.found),
            ..Problem::wrong(Diagnostic::error(message).at(claim.phrase.place()))
        }
    }
}
