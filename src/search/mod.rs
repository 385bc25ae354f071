//! Finds derivations from the table alone, using each judgment's inputs and outputs.
//!
//! A goal is solved once, for all its answers. The search goes in rounds of growing depth, and a goal that needs itself
//! gets the answers of the round before, so a rule that diverges does not hide one that succeeds.

mod derive;
mod explain;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::derive::Derived;
use crate::derivation::{Derivation, Node, RuleId};
use crate::kernel::{Clash, Match};
use crate::limits::{Limit, deeper};
use crate::system::Premise;
use crate::term::{Args, Term};
use crate::workspace::Workspace;

const FIRST_DEPTH: usize = 8;
const DEPTH_GROWTH: usize = 4;

/// A proof, by its position among those that one search has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ProofId(u32);

type Premises = SmallVec<[ProofId; 3]>;

#[derive(Clone, Debug)]
struct Proof {
    rule: RuleId,
    conclusion: Term,
    premises: Premises,
    size: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    Running,
    /// Cut short in this round, with this much depth to spend.
    Partial {
        round: usize,
        depth: usize,
    },
    Complete,
}

/// Why a search may have missed something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    Limit(Limit),
    /// This goal needs itself.
    Cycle(Term),
    /// This rule might apply, but cannot be searched.
    Declarative(RuleId),
}

impl From<Limit> for Gap {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// How many of a goal's proofs are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Want {
    Any,
    /// One for each distinct conclusion.
    EachAnswer,
    EachProof,
}

pub(crate) struct Search {
    want: Want,
    proofs: Vec<Proof>,
    known_proofs: FxHashMap<(Term, Option<(RuleId, Premises)>), ProofId>,
    goals: FxHashMap<Term, (Rc<[ProofId]>, Progress)>,
    round: usize,
    /// What has cut short the goal being solved, if anything.
    gap: Option<Gap>,
    is_too_shallow: bool,
}

/// The proofs of one goal so far. They are ordered by their rules, except that rules which ask the same first premise
/// share a turn and follow that premise's order. The first step of a term is then its leftmost, whichever rule lifts it.
#[derive(Default)]
struct Answers {
    turns: SmallVec<[Term; 4]>,
    /// Each with its turn, and the position of its first premise's proof.
    proofs: Vec<((usize, usize), ProofId)>,
}

impl Answers {
    fn turn_of(&mut self, premise: Term) -> usize {
        self.turns.iter().position(|&earlier| earlier == premise).unwrap_or_else(|| {
            self.turns.push(premise);
            self.turns.len() - 1
        })
    }
}

impl Search {
    pub fn new(want: Want) -> Self {
        let (known_proofs, goals) = Default::default();
        Self { want, proofs: Vec::new(), known_proofs, goals, round: 0, gap: None, is_too_shallow: false }
    }

    /// The proofs of `goal`, whose outputs may have holes, and why there may be more.
    pub fn prove(&mut self, space: &mut Workspace<'_>, goal: Term) -> (Vec<ProofId>, Option<Gap>) {
        space.refuel();
        let (deepest, mut found) = (space.limits.get(Limit::Depth), Vec::new());
        let mut depth = FIRST_DEPTH.min(deepest);
        loop {
            (self.round, self.gap, self.is_too_shallow) = (self.round + 1, None, false);
            let proofs_before = self.proofs.len();
            let answers = match self.question(space, goal, &Match::default()) {
                Ok(Some(question)) => self.solve(space, question, depth),
                Ok(None) => Ok(Rc::default()),
                Err(limit) => Err(limit),
            };
            match answers {
                Ok(answers) => found = answers.to_vec(),
                Err(limit) => {
                    self.goals.retain(|_, (_, progress)| *progress != Progress::Running);
                    return (found, Some(Gap::Limit(limit)));
                }
            }
            found.retain(|&proof| {
                self.answers(space, goal, proof, &Match::default()).is_ok_and(|found| found.is_some())
            });
            let can_go_on = self.proofs.len() > proofs_before || (self.is_too_shallow && depth < deepest);
            if self.gap.is_none() || !can_go_on || (self.want == Want::Any && !found.is_empty()) {
                return (found, self.is_too_shallow.then_some(Gap::Limit(Limit::Depth)).or(self.gap));
            }
            if self.is_too_shallow {
                depth = depth.saturating_mul(DEPTH_GROWTH).min(deepest);
            }
        }
    }

    pub fn conclusion(&self, proof: ProofId) -> Term {
        self.proof(proof).conclusion
    }

    /// The last inference of the proof, without its premises.
    pub fn root(&self, proof: ProofId) -> Node {
        Node::new(Some(self.proof(proof).rule), self.conclusion(proof))
    }

    /// The inferences of the proof written out as a tree.
    pub fn size(&self, proof: ProofId) -> usize {
        self.proof(proof).size
    }

    /// The rule at the top of the proof's first branch.
    pub fn topmost_rule(&self, mut proof: ProofId) -> RuleId {
        while let Some(&premise) = self.proof(proof).premises.first() {
            proof = premise;
        }
        self.proof(proof).rule
    }

    pub fn derivation(&self, proof: ProofId) -> Derivation {
        let mut derivation = Derivation::default();
        self.write(proof, None, &mut derivation);
        derivation
    }

    fn write(&self, proof: ProofId, parent: Option<u32>, derivation: &mut Derivation) {
        let mut pending = vec![(proof, parent)];
        while let Some((proof, parent)) = pending.pop() {
            let Proof { rule, conclusion, premises, .. } = self.proof(proof);
            let position = derivation.attach(parent, Node::new(Some(*rule), *conclusion));
            pending.extend(premises.iter().rev().map(|&premise| (premise, Some(position))));
        }
    }

    fn proof(&self, proof: ProofId) -> &Proof {
        &self.proofs[proof.0 as usize]
    }

    /// The judgment with its inputs computed and a hole for each output; none if an input has no value.
    fn question(&self, space: &mut Workspace<'_>, judgment: Term, found: &Match) -> Result<Option<Term>, Limit> {
        let Some((op, mut args)) = space.terms.split(judgment) else { return Ok(None) };
        let (form, hole) = (space.grammar().production(op), space.hole());
        for (at, arg) in args.iter_mut().enumerate() {
            let is_output = form.is_some_and(|form| form.is_output(at));
            let Some(value) = (if is_output { Some(hole) } else { allowed(space.value_of(*arg, found))? }) else {
                return Ok(None);
            };
            *arg = value;
        }
        Ok(Some(space.terms.node(op, &args)))
    }

    /// `found`, extended so that the outputs of `judgment` are those of `proof`.
    fn answers(
        &self,
        space: &mut Workspace<'_>,
        judgment: Term,
        proof: ProofId,
        found: &Match,
    ) -> Result<Option<Match>, Limit> {
        let (patterns, values) = (space.side(judgment, true), space.side(self.conclusion(proof), true));
        let mut found = found.clone();
        Ok(allowed(space.unify_all(&patterns, &values, &mut found))?.map(|()| found))
    }

    fn solve(&mut self, space: &mut Workspace<'_>, question: Term, depth: usize) -> Result<Rc<[ProofId]>, Limit> {
        let (earlier, progress) = self.goals.get(&question).cloned().unzip();
        let earlier = earlier.unwrap_or_default();
        let cut_short = match progress {
            Some(Progress::Complete) => return Ok(earlier),
            Some(Progress::Running) => Some(Gap::Cycle(question)),
            Some(Progress::Partial { round, depth: spent }) if round == self.round && spent >= depth => {
                Some(Gap::Cycle(question))
            }
            _ if depth == 0 => {
                self.is_too_shallow = true;
                Some(Gap::Limit(Limit::Depth))
            }
            _ => None,
        };
        if cut_short.is_some() {
            self.gap = self.gap.or(cut_short);
            return Ok(earlier);
        }
        self.goals.insert(question, (earlier.clone(), Progress::Running));
        let outer_gap = self.gap.take();
        let (inputs, mut answers) = (space.side(question, false), Answers::default());
        for &rule in space.terms.op(question).map_or(&[][..], |op| space.system.rules_for(op)) {
            if is_about_another_form(space, space.system.rule(rule).conclusion, question) {
                continue;
            }
            let (patterns, mut found) = (space.side(space.system.rule(rule).conclusion, false), Match::default());
            let fits = space.unify_all(&patterns, &inputs, &mut found);
            if space.system.rule(rule).is_declarative && matches!(fits, Ok(()) | Err(Clash::Undetermined)) {
                self.gap = self.gap.or(Some(Gap::Declarative(rule)));
            } else if allowed(fits)?.is_some() {
                deeper(|| self.apply(space, rule, question, found, depth - 1, &mut answers))?;
            }
        }
        answers.proofs.sort_by_key(|&(rank, _)| rank);
        let mut seen = rustc_hash::FxHashSet::default();
        let answers = answers.proofs.into_iter().map(|(_, proof)| proof);
        let answers: Rc<[ProofId]> =
            answers.chain(earlier.iter().copied()).filter(|&proof| seen.insert(proof)).collect();
        let progress =
            if self.gap.is_none() { Progress::Complete } else { Progress::Partial { round: self.round, depth } };
        self.goals.insert(question, (answers.clone(), progress));
        self.gap = outer_gap.or(self.gap);
        Ok(answers)
    }

    /// Works through the premises of a rule whose inputs match, in every way.
    fn apply(
        &mut self,
        space: &mut Workspace<'_>,
        id: RuleId,
        question: Term,
        found: Match,
        depth: usize,
        answers: &mut Answers,
    ) -> Result<(), Limit> {
        let rule = space.system.rule(id);
        let unproved: Premises = rule.body.judgments().map(|_| ProofId(0)).collect();
        let mut pending = vec![(0, found, unproved, None)];
        while let Some((done, mut found, premises, rank)) = pending.pop() {
            space.spend()?;
            if space.spent().is_multiple_of(1 << 16) {
                space.progress.report("tries", space.spent());
            }
            match rule.body.plan.get(done) {
                Some(&Premise::Condition(condition)) => {
                    if allowed(space.assume(condition, &mut found))?.is_some() {
                        pending.push((done + 1, found, premises, rank));
                    }
                }
                Some(&Premise::Judgment(judgment, position)) => {
                    let Some(premise) = self.question(space, judgment, &found)? else { continue };
                    let turn = rank.map_or_else(|| answers.turn_of(premise), |(turn, _)| turn);
                    for (index, &proof) in self.solve(space, premise, depth)?.iter().enumerate().rev() {
                        space.spend()?;
                        if let Some(found) = self.answers(space, judgment, proof, &found)? {
                            let mut premises = premises.clone();
                            premises[position] = proof;
                            pending.push((done + 1, found, premises, rank.or(Some((turn, index)))));
                        }
                    }
                }
                None => {
                    let Some(conclusion) = conclude(space, rule.conclusion, question, &found)? else { continue };
                    let rank = rank.unwrap_or_else(|| (answers.turn_of(rule.conclusion), 0));
                    answers.proofs.push((rank, self.record(id, conclusion, premises)));
                }
            }
        }
        Ok(())
    }

    fn record(&mut self, rule: RuleId, conclusion: Term, premises: Premises) -> ProofId {
        let size = premises.iter().fold(1_usize, |size, &premise| size.saturating_add(self.size(premise)));
        let key = (conclusion, (self.want == Want::EachProof).then(|| (rule, premises.clone())));
        *self.known_proofs.entry(key).or_insert_with(|| {
            self.proofs.push(Proof { rule, conclusion, premises, size });
            ProofId(self.proofs.len() as u32 - 1)
        })
    }
}

/// A quick look that rules out most rules: whether some input is built by another form than the rule's.
fn is_about_another_form(space: &Workspace<'_>, conclusion: Term, question: Term) -> bool {
    let terms = &space.terms;
    terms.args(conclusion).iter().zip(terms.args(question)).any(|(&pattern, &given)| {
        terms.op(pattern).is_some_and(|op| !op.is_computed && terms.op(given) != Some(op) && !terms.has_meta(given))
    })
}

/// The question with the outputs that the rule's `conclusion` gives.
fn conclude(space: &mut Workspace<'_>, conclusion: Term, question: Term, found: &Match) -> Result<Option<Term>, Limit> {
    let Some((op, mut args)) = space.terms.split(question) else { return Ok(None) };
    for (arg, pattern) in args.iter_mut().zip(Args::from_slice(space.terms.args(conclusion))) {
        if space.terms.has_meta(*arg) {
            let Some(value) = allowed(space.value_of(pattern, found))? else { return Ok(None) };
            *arg = value;
        }
    }
    Ok(Some(space.terms.node(op, &args)))
}

/// A clash only means that a rule does not apply; a limit ends the search.
fn allowed<T>(outcome: Result<T, Clash>) -> Result<Option<T>, Limit> {
    match outcome {
        Err(Clash::Limit(limit)) => Err(limit),
        _ => Ok(outcome.ok()),
    }
}
