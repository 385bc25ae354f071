//! From a draft to its verdict: chooses values for the unknowns, and gathers the rulings on its claims.

use super::claims::{Claim, Draft, Naming};
use super::open_maps::Assumptions;
use super::ruling::{Ruling, count_wrong};
use super::values::{Inferred, Values, name_of};
use super::verdict::{Problem, Standing, Verdict};
use crate::derivation::{Derivation, Node};
use crate::diagnostic::Diagnostic;
use crate::term::{Sort, Term, View};
use crate::workspace::Workspace;

/// Open maps that are tried as closed ones when a step is wrong.
const MOST_CLOSED: usize = 4;

impl Workspace<'_> {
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
        if !problems.is_empty() {
            notes.extend(draft.borrowings);
        }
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
