//! Which metavariables are known when: the order in which a rule's premises can be worked through.

use super::Premise;
use crate::notation::grammar::{Builtin, Grammar};
use crate::term::{Term, Terms, View};

/// The metavariables that have a value so far.
#[derive(Clone)]
pub(super) struct Known<'a> {
    grammar: &'a Grammar,
    terms: &'a Terms,
    metas: Vec<Term>,
}

/// A metavariable that is needed before anything gives it a value.
#[derive(Clone, Copy)]
pub(super) struct Unbound(pub Term);

impl<'a> Known<'a> {
    pub fn new(grammar: &'a Grammar, terms: &'a Terms) -> Self {
        Self { grammar, terms, metas: Vec::new() }
    }

    /// Requires that the patterns can be built.
    pub fn require(&self, patterns: &[Term]) -> Result<(), Unbound> {
        let unbound = patterns.iter().find_map(|&pattern| self.first_unbound(pattern));
        unbound.map_or(Ok(()), |meta| Err(Unbound(meta)))
    }

    fn first_unbound(&self, pattern: Term) -> Option<Term> {
        match self.terms.view(pattern) {
            View::Meta(..) => (!self.metas.contains(&pattern)).then_some(pattern),
            _ => crate::limits::deeper(|| self.terms.args(pattern).iter().find_map(|&arg| self.first_unbound(arg))),
        }
    }

    /// Learns what matching the patterns against given terms tells, which must leave nothing in them unknown.
    pub fn learn(&mut self, patterns: &[Term]) -> Result<(), Unbound> {
        loop {
            let before = self.metas.len();
            let mut pending = patterns.to_vec();
            while let Some(pattern) = pending.pop() {
                match self.terms.view(pattern) {
                    View::Meta(..) if !self.metas.contains(&pattern) => self.metas.push(pattern),
                    View::Node(op, args) if !op.is_computed => pending.extend(args),
                    // `m{k ↦ v}` matches a map that has the key.
                    View::Node(op, [base, pairs @ ..])
                        if self.grammar.builtin(op) == Some(Builtin::Update)
                            && pairs.iter().step_by(2).all(|&key| self.first_unbound(key).is_none()) =>
                    {
                        pending.push(*base);
                        pending.extend(pairs.iter().skip(1).step_by(2));
                    }
                    _ => {}
                }
            }
            if self.metas.len() == before {
                return self.require(patterns);
            }
        }
    }

    /// Learns from a condition: an equation with one side known gives the other.
    pub fn assume(&mut self, condition: Term) -> Result<(), Unbound> {
        let builtin = self.terms.op(condition).and_then(|op| self.grammar.builtin(op));
        match (builtin, self.terms.args(condition)) {
            (Some(Builtin::Equal), &[left, right]) if self.require(&[left]).is_ok() => self.learn(&[right]),
            (Some(Builtin::Equal), &[left, right]) => self.require(&[right]).and_then(|()| self.learn(&[left])),
            (Some(Builtin::HasEntry), &[key, value, map]) => {
                self.require(&[key, map]).and_then(|()| self.learn(&[value]))
            }
            (Some(Builtin::And), &[left, right]) => {
                crate::limits::deeper(|| self.assume(left).and_then(|()| self.assume(right)))
            }
            _ => self.require(&[condition]),
        }
    }

    /// The inputs and the outputs of a judgment.
    pub fn sides(&self, judgment: Term) -> (Vec<Term>, Vec<Term>) {
        let production = self.terms.op(judgment).and_then(|op| self.grammar.production(op));
        let side = |is_output: bool| {
            let args = self.terms.args(judgment).iter().enumerate();
            args.filter(|(at, _)| production.is_some_and(|p| p.is_output(*at)) == is_output)
                .map(|(_, &arg)| arg)
                .collect()
        };
        (side(false), side(true))
    }

    /// Orders premises so that each has what it needs, conditions as early as they can be. Else gives the first that
    /// cannot, by its position.
    pub fn schedule(&mut self, premises: &[Premise]) -> Result<Vec<Premise>, (usize, Unbound)> {
        let mut waiting: Vec<(usize, Premise)> = premises.iter().copied().enumerate().collect();
        waiting.sort_by_key(|(_, premise)| matches!(premise, Premise::Judgment(..)));
        let mut plan = Vec::new();
        while !waiting.is_empty() {
            let mut obstacle = None;
            let ready = waiting.iter().position(|&(position, premise)| match self.after(premise) {
                Ok(known) => {
                    *self = known;
                    true
                }
                Err(unbound) => {
                    obstacle = obstacle.filter(|&(earlier, _)| earlier < position).or(Some((position, unbound)));
                    false
                }
            });
            match (ready, obstacle) {
                (Some(at), _) => plan.push(waiting.remove(at).1),
                (None, Some(obstacle)) => return Err(obstacle),
                (None, None) => break,
            }
        }
        Ok(plan)
    }

    fn after(&self, premise: Premise) -> Result<Self, Unbound> {
        let mut known = self.clone();
        match premise {
            Premise::Condition(condition) => known.assume(condition)?,
            Premise::Judgment(judgment, _) => {
                let (inputs, outputs) = self.sides(judgment);
                self.require(&inputs)?;
                known.learn(&outputs)?;
            }
        }
        Ok(known)
    }
}
