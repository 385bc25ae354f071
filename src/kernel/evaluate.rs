//! Makes the calls in a term: the builtin operations, and functions by their equations.

use num_bigint::BigInt;
use num_traits::{Euclid, Zero};

use super::{Clash, Match};
use crate::limits::deeper;
use crate::notation::grammar::Builtin;
use crate::term::{Op, Sort, Term, View};
use crate::workspace::Workspace;

impl Workspace<'_> {
    /// The term with every call replaced by its result. A call with an unknown argument stays.
    pub fn evaluate(&mut self, term: Term) -> Result<Term, Clash> {
        if !self.terms.has_call(term) {
            return Ok(term);
        }
        if let Some(&value) = self.values.get(&term) {
            return Ok(value);
        }
        let Some((op, mut args)) = self.terms.split(term) else { return Ok(term) };
        let builtin = self.grammar().builtin(op);
        for arg in &mut args {
            *arg = deeper(|| self.evaluate(*arg))?;
            if let (Some(Builtin::And), Term::FALSE) | (Some(Builtin::Or), Term::TRUE) = (builtin, *arg) {
                return Ok(*arg);
            }
        }
        let call = self.terms.node(op, &args);
        let value = match builtin {
            _ if op == Op::BRACKETS => args[0],
            _ if !op.is_computed || self.terms.has_meta(call) => call,
            Some(builtin) => self.operate(builtin, call, &args)?.ok_or(Clash::Undefined(call))?,
            None => self.nested(|this| this.apply(op, call, &args))?,
        };
        self.values.insert(term, value);
        Ok(value)
    }

    fn apply(&mut self, function: Op, call: Term, args: &[Term]) -> Result<Term, Clash> {
        let system = self.system;
        for equation in system.functions.iter().filter(|own| own.op == function).flat_map(|own| &own.equations) {
            self.spend()?;
            let mut found = Match::default();
            let fits = self.unify_all(system.terms.args(equation.call), args, &mut found);
            match fits.and_then(|()| equation.guard.map_or(Ok(()), |guard| self.assume(guard, &mut found))) {
                Ok(()) => return self.value_of(equation.result, &found),
                Err(limit @ Clash::Limit(_)) => return Err(limit),
                Err(_) => {}
            }
        }
        Err(Clash::Undefined(call))
    }

    /// `None` where the operation has no result for such arguments.
    fn operate(&mut self, builtin: Builtin, call: Term, args: &[Term]) -> Result<Option<Term>, Clash> {
        let is_truth = |term: Term| term == Term::TRUE || term == Term::FALSE;
        let is_map = |this: &Self, term: Term| this.terms.view(term) == View::Map;
        let is_store = |this: &Self, term: Term| {
            is_map(this, term) || matches!(this.terms.op(term), Some(Op::PUSH | Op::NO_LEVELS))
        };
        let sort_at = |this: &Self, position: usize| this.grammar().children(&this.terms, call, Sort::ANY)[position].1;
        Ok(match (builtin, args) {
            (Builtin::Equal, &[left, right]) => Some(Term::truth(self.is_same(left, right)?)),
            (Builtin::Unequal, &[left, right]) => Some(Term::truth(!self.is_same(left, right)?)),
            (Builtin::Not, &[operand]) if is_truth(operand) => Some(Term::truth(operand == Term::FALSE)),
            (Builtin::And | Builtin::Or, &[left, right]) if is_truth(left) && is_truth(right) => Some(right),
            (Builtin::MapOf, pairs) => Some(self.terms.map_of(pairs.chunks_exact(2).map(|pair| (pair[0], pair[1])))),
            (Builtin::Update, [store, pairs @ ..]) => {
                pairs.chunks_exact(2).try_fold(*store, |store, pair| self.terms.update(store, pair[0], pair[1]))
            }
            (Builtin::Union, &[left, right]) if is_map(self, left) && is_map(self, right) => {
                Some(self.terms.union(left, right))
            }
            (Builtin::Difference, &[left, right]) if is_map(self, left) && is_map(self, right) => {
                Some(self.terms.difference(left, right))
            }
            (Builtin::Lookup, &[store, key]) => Some(self.terms.lookup(store, key).ok_or_else(|| Clash::Missing {
                store,
                sort: sort_at(self, 0),
                key,
            })?),
            (Builtin::InDomain | Builtin::NotInDomain, &[key, store]) if is_store(self, store) => {
                Some(Term::truth(self.terms.lookup(store, key).is_some() == (builtin == Builtin::InDomain)))
            }
            (Builtin::HasEntry, &[key, value, store]) => match self.terms.lookup(store, key) {
                Some(present) => Some(Term::truth(self.is_same(present, value)?)),
                None => return Err(Clash::Missing { store, sort: sort_at(self, 2), key }),
            },
            (Builtin::IsFree(wanted), &[name, term]) => {
                Some(Term::truth(self.is_free(term, sort_at(self, 1), (name, sort_at(self, 0)))? == wanted))
            }
            (Builtin::Substitute(positions), _) => {
                let [body, name, replacement] = positions.map(usize::from);
                let (sort, name_sort) = (sort_at(self, body), sort_at(self, name));
                Some(self.substitute(args[body], sort, (args[name], name_sort), args[replacement])?)
            }
            (_, &[left, right]) => self.calculate(builtin, left, right)?,
            _ => None,
        })
    }

    fn calculate(&mut self, builtin: Builtin, left: Term, right: Term) -> Result<Option<Term>, Clash> {
        let (View::Number(a), View::Number(b)) = (self.terms.view(left), self.terms.view(right)) else {
            return Ok(None);
        };
        let number = match builtin {
            Builtin::Less => return Ok(Some(Term::truth(a < b))),
            Builtin::AtMost => return Ok(Some(Term::truth(a <= b))),
            Builtin::Greater => return Ok(Some(Term::truth(a > b))),
            Builtin::AtLeast => return Ok(Some(Term::truth(a >= b))),
            Builtin::Add => a + b,
            Builtin::Subtract => a - b,
            Builtin::Monus => (a - b).max(BigInt::zero()),
            Builtin::Multiply => a * b,
            Builtin::Divide if !b.is_zero() => a.div_euclid(b),
            Builtin::Remainder if !b.is_zero() => a.rem_euclid(b),
            Builtin::Minimum => a.min(b).clone(),
            Builtin::Maximum => a.max(b).clone(),
            _ => return Ok(None),
        };
        self.limits.admit_number(&number)?;
        Ok(Some(self.terms.number(number)))
    }
}
