//! States of a run: the inputs of the table's step judgment.

use crate::kernel::Match;
use crate::report::Status;
use crate::term::{Op, Sort, Term, View};
use crate::workspace::Workspace;

impl Workspace<'_> {
    /// The state that a step judgment starts from.
    pub fn state_before(&mut self, judgment: Term) -> Term {
        let inputs = self.side(judgment, false);
        self.terms.node(Op::STATE, &inputs)
    }

    /// The state that a step judgment leads to. Each output takes the place of the first input of its sort.
    /// If none takes the place of the program, the judgment is a whole evaluation and nothing follows it.
    pub fn state_after(&mut self, judgment: Term) -> Term {
        let (mut state, outputs) = (self.side(judgment, false), self.side(judgment, true));
        let mut vacant: Vec<Option<Sort>> =
            self.step_sorts(false).map(|sort| Some(self.grammar().base(sort))).collect();
        for (&output, sort) in outputs.iter().zip(self.step_sorts(true)) {
            if let Some(at) = vacant.iter().position(|&input| input == Some(sort)) {
                (state[at], vacant[at]) = (output, None);
            }
        }
        let goes_on =
            self.system.commands.step.as_ref().is_some_and(|entry| vacant.get(entry.program_input) == Some(&None));
        if goes_on { self.terms.node(Op::STATE, &state) } else { self.terms.node(Op::RESULT, &outputs) }
    }

    /// Whether a state is the result of a whole evaluation, which nothing follows.
    pub fn is_result(&self, state: Term) -> bool {
        self.terms.op(state) == Some(Op::RESULT)
    }

    /// The goal of finding a step from `state`; none for the result of a whole evaluation.
    pub fn step_goal(&mut self, state: Term) -> Option<Term> {
        let (_, inputs) = self.terms.split(state).filter(|&(op, _)| op == Op::STATE)?;
        let (op, mut args) = self.terms.split(self.system.commands.step.as_ref()?.judgment)?;
        let form = self.grammar().production(op)?;
        let slots = args.iter_mut().enumerate().filter(|(at, _)| !form.is_output(*at));
        slots.zip(inputs).for_each(|((_, arg), input)| *arg = input);
        let judgment = self.terms.node(op, &args);
        Some(self.with_open_outputs(judgment))
    }

    /// The terms that make up a state, each with its sort, in the judgment's order.
    pub fn state_parts(&self, state: Term) -> Vec<(Term, Sort)> {
        self.terms.args(state).iter().copied().zip(self.step_sorts(self.is_result(state))).collect()
    }

    /// The part of a state that holds what is left of the program.
    pub fn state_program(&self, state: Term) -> Option<(Term, Sort)> {
        let entry = self.system.commands.step.as_ref().filter(|_| self.terms.op(state) == Some(Op::STATE))?;
        self.state_parts(state).get(entry.program_input).copied()
    }

    /// The state's first store, which may lie inside a configuration such as `⟨S, s⟩`.
    pub fn state_store(&self, state: Term) -> Option<(Term, Sort)> {
        let grammar = self.grammar();
        let &(_, wanted) = self.system.commands.step.as_ref()?.stores.first()?;
        let is_store = |&(term, sort): &(Term, Sort)| {
            let has_shape = matches!(self.terms.view(term), View::Map | View::Node(Op::PUSH | Op::NO_LEVELS, _));
            has_shape && grammar.sort(grammar.base(sort)).includes.has(wanted)
        };
        let parts = self.state_parts(state);
        let inner = parts.iter().flat_map(|&(part, sort)| grammar.children(&self.terms, part, sort));
        parts.iter().copied().chain(inner).find(is_store).map(|(store, _)| (store, wanted))
    }

    /// Whether a state without a step is done or stuck. If the table lists nothing as `done`, every such state is.
    pub fn ending(&mut self, state: Term) -> Status {
        let done = &self.system.commands.done;
        let Some((program, _)) = self.state_program(state) else { return Status::Done };
        let goal = self.step_goal(state).unwrap_or(state);
        let next = self.state_after(goal);
        let is_small_step = self.terms.op(next) == Some(Op::STATE);
        let is_listed =
            done.iter().any(|&pattern| self.unify_all(&[pattern], &[program], &mut Match::default()).is_ok());
        if is_listed || (done.is_empty() && is_small_step) { Status::Done } else { Status::Stuck }
    }

    fn step_sorts(&self, outputs: bool) -> impl Iterator<Item = Sort> + '_ {
        let op = self.system.commands.step.as_ref().and_then(|entry| self.terms.op(entry.judgment));
        op.and_then(|op| self.grammar().production(op)).into_iter().flat_map(move |form| {
            form.slots().enumerate().filter(move |&(at, _)| form.is_output(at) == outputs).map(|(_, slot)| slot.sort)
        })
    }
}
