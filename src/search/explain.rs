//! After a search that found nothing: the attempt that got furthest, and why it ended.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{ProofId, Search};
use crate::derivation::{Derivation, Node, RuleId};
use crate::diagnostic::Diagnostic;
use crate::kernel::{Clash, Match};
use crate::limits::{Limit, deeper};
use crate::system::Premise;
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

#[derive(Clone)]
enum Ending {
    NoRule,
    /// The rules derive this judgment, with other outputs.
    Otherwise(Term),
    /// A condition, or the conclusion's own pattern, failed.
    Clash(Clash, Term, Box<Match>),
    /// This premise, by its position, has no derivation.
    Premise(usize, Rc<Attempt>),
}

#[derive(Clone)]
struct Attempt {
    rule: Option<RuleId>,
    judgment: Term,
    proved: Vec<(usize, ProofId)>,
    ending: Ending,
    /// Whether it ends in more than "no rule applies", then how many inferences it has: the higher the closer.
    merit: (bool, usize),
}

impl Attempt {
    fn leaf(judgment: Term, ending: Ending) -> Self {
        Self { rule: None, judgment, proved: Vec::new(), merit: (!matches!(ending, Ending::NoRule), 0), ending }
    }
}

type Attempts = FxHashMap<Term, Rc<Attempt>>;

impl Search {
    /// The partial derivation of a goal that has none, and the reason.
    pub fn explain(&mut self, space: &mut Workspace<'_>, goal: Term) -> (Derivation, Diagnostic) {
        space.refuel();
        let mut attempt = self.closest(space, goal, &mut Attempts::default());
        let (mut derivation, mut parent, mut needed_by) = (Derivation::default(), None, None);
        let mut later_premises = Vec::new();
        loop {
            let is_last = !matches!(attempt.ending, Ending::Premise(..));
            let position =
                derivation.attach(parent, Node { is_faulty: is_last, ..Node::new(attempt.rule, attempt.judgment) });
            let failing = if let Ending::Premise(at, _) = attempt.ending { at } else { usize::MAX };
            let room = space.limits.get(Limit::Nodes).saturating_sub(derivation.nodes.len());
            let (before, after): (Vec<_>, Vec<_>) = attempt
                .proved
                .iter()
                .filter(|&&(_, proof)| self.size(proof) <= room)
                .partition(|&&(at, _)| at < failing);
            before.into_iter().for_each(|(_, proof)| self.write(proof, Some(position), &mut derivation));
            later_premises.extend(after.into_iter().rev().map(|(_, proof)| (proof, position)));
            let Ending::Premise(_, next) = attempt.ending.clone() else { break };
            (parent, needed_by, attempt) = (Some(position), attempt.rule, next);
        }
        if let (Ending::Clash(_, pattern, found), Some(node)) =
            (&attempt.ending, derivation.nodes.iter_mut().rfind(|node| node.is_faulty))
            && space.grammar().has_member(&space.terms, Sort::TRUTH, *pattern)
        {
            node.conditions.push(space.instantiate(*pattern, found));
        }
        later_premises.into_iter().rev().for_each(|(proof, parent)| self.write(proof, Some(parent), &mut derivation));
        (derivation, reason(space, &attempt, needed_by))
    }

    fn closest(&mut self, space: &mut Workspace<'_>, goal: Term, attempts: &mut Attempts) -> Rc<Attempt> {
        if let Some(known) = attempts.get(&goal) {
            return known.clone();
        }
        let mut best = Rc::new(Attempt::leaf(goal, Ending::NoRule));
        attempts.insert(goal, best.clone());
        if let Some(&other) = self.known_answers(space, goal, &Match::default()).first() {
            best = Rc::new(Attempt::leaf(goal, Ending::Otherwise(self.conclusion(other))));
        } else {
            for &rule in space.terms.op(goal).map_or(&[][..], |op| space.system.rules_for(op)) {
                let attempt = space.spend().ok().and_then(|()| deeper(|| self.attempt(space, rule, goal, attempts)));
                best = attempt.filter(|attempt| attempt.merit > best.merit).map_or(best, Rc::new);
            }
        }
        attempts.insert(goal, best.clone());
        best
    }

    fn known_answers(&self, space: &mut Workspace<'_>, judgment: Term, found: &Match) -> Rc<[ProofId]> {
        let question = self.question(space, judgment, found).ok().flatten();
        question.and_then(|question| self.goals.get(&question)).map(|(answers, _)| answers.clone()).unwrap_or_default()
    }

    /// How far `rule` gets on `goal`; none if it is about something else.
    fn attempt(
        &mut self,
        space: &mut Workspace<'_>,
        id: RuleId,
        goal: Term,
        attempts: &mut Attempts,
    ) -> Option<Attempt> {
        let rule = space.system.rule(id);
        let (patterns, mut found) = (space.side(rule.conclusion, false), Match::default());
        let mut attempt = Attempt { rule: Some(id), merit: (true, 1), ..Attempt::leaf(goal, Ending::NoRule) };
        let ended = |attempt: Attempt, clash: Clash, pattern: Term, found: Match| {
            Some(Attempt { ending: Ending::Clash(clash, pattern, Box::new(found)), ..attempt })
        };
        match space.unify_all(&patterns, &space.side(goal, false), &mut found) {
            Ok(()) => {}
            Err(Clash::Outsider { meta, .. }) if patterns.contains(&meta) => return None,
            Err(Clash::Shape | Clash::Value) => return None,
            Err(clash) => return ended(attempt, clash, rule.conclusion, found),
        }
        for &premise in &rule.body.plan {
            let (judgment, position) = match premise {
                Premise::Judgment(judgment, position) => (judgment, position),
                Premise::Condition(condition) => match space.assume(condition, &mut found) {
                    Ok(()) => continue,
                    Err(clash) => return ended(attempt, clash, condition, found),
                },
            };
            if let Some(clash) =
                space.side(judgment, false).into_iter().find_map(|input| space.value_of(input, &found).err())
            {
                return ended(attempt, clash, judgment, found);
            }
            let answers = self.known_answers(space, judgment, &found);
            let fitting =
                answers.iter().find_map(|&proof| Some((proof, self.answers(space, judgment, proof, &found).ok()??)));
            let Some((proof, extended)) = fitting else {
                let needed = space.expected(judgment, &found);
                let needed = with_holes(space, needed);
                let failed = self.closest(space, needed, attempts);
                let merit = (failed.merit.0, attempt.merit.1.saturating_add(failed.merit.1));
                return Some(Attempt { merit, ending: Ending::Premise(position, failed), ..attempt });
            };
            found = extended;
            attempt.merit.1 = attempt.merit.1.saturating_add(self.size(proof));
            attempt.proved.push((position, proof));
            attempt.proved.sort();
        }
        let clash = space.value_of(rule.conclusion, &found).err()?;
        ended(attempt, clash, rule.conclusion, found)
    }
}

/// Shows a rule's own metavariables, which mean nothing in a derivation, as `?`.
fn with_holes(space: &mut Workspace<'_>, term: Term) -> Term {
    match space.terms.view(term) {
        _ if !space.terms.has_meta(term) => term,
        View::Node(op, args) if !op.is_computed => {
            let args: Args = Args::from_slice(args).into_iter().map(|arg| deeper(|| with_holes(space, arg))).collect();
            space.terms.node(op, &args)
        }
        _ => space.hole(),
    }
}

fn reason(space: &mut Workspace<'_>, attempt: &Attempt, needed_by: Option<RuleId>) -> Diagnostic {
    let name = |rule: RuleId| &space.system.rule(rule).name;
    let judgment = space.quote(attempt.judgment, Sort::JUDGMENT);
    let need = needed_by.map_or(format!("the goal is {judgment}"), |rule| format!("{} needs {judgment}", name(rule)));
    Diagnostic::error(match (&attempt.ending, attempt.rule) {
        (Ending::Otherwise(other), _) => match space.differences(attempt.judgment, *other, Some(true)).first() {
            Some(part) => format!("{need}: expected `{}`, found `{}`", part.expected, part.found),
            None => format!("{need}, but the rules give {}", space.quote(*other, Sort::JUDGMENT)),
        },
        (Ending::Clash(clash, pattern, found), Some(rule)) => {
            format!("{} came closest, but {}", name(rule), space.describe_clash(*clash, *pattern, found))
        }
        _ => match needed_by {
            Some(rule) => format!("{} came closest, but no rule concludes its premise {judgment}", name(rule)),
            None => format!("no rule concludes {judgment}"),
        },
    })
}
