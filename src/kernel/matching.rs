//! Matches a rule's patterns against terms.

use smallvec::SmallVec;

use crate::limits::{Limit, deeper};
use crate::notation::grammar::Builtin;
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

/// Why a pattern does not match, or a call has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clash {
    /// The term is built differently from the pattern.
    Shape,
    /// The term differs from what earlier parts of the step require.
    Value,
    /// The term is not of the sort of the metavariable that it would have to be.
    Outsider {
        meta: Term,
        found: Term,
    },
    /// A map or stack lacks a key.
    Missing {
        store: Term,
        sort: Sort,
        key: Term,
    },
    /// No equation or operation gives this call a result.
    Undefined(Term),
    /// A condition does not hold.
    False,
    /// Some metavariable has no value yet.
    Undetermined,
    Limit(Limit),
}

impl From<Limit> for Clash {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The values of metavariables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Match {
    pub bound: SmallVec<[(Term, Term); 12]>,
    /// Calls that must equal a term, once their own metavariables have values.
    waiting: SmallVec<[(Term, Term); 2]>,
    /// Whether an unknown part of a term was passed over.
    pub is_open: bool,
}

impl Match {
    pub fn get(&self, meta: Term) -> Option<Term> {
        self.bound.iter().find(|(own, _)| *own == meta).map(|&(_, value)| value)
    }
}

impl Workspace<'_> {
    /// Extends `found` so that `pattern` stands for `value`. Calls in the pattern wait for [`Self::settle`].
    pub fn unify(&mut self, pattern: Term, value: Term, found: &mut Match) -> Result<(), Clash> {
        let is_unknown = self.terms.has_meta(value);
        let is_fixed = !is_unknown && !self.terms.has_meta(pattern) && !self.terms.has_call(pattern);
        match self.terms.view(pattern) {
            _ if is_fixed => self.is_same(pattern, value)?.then_some(()).ok_or(Clash::Shape),
            View::Node(op, _) if !op.is_computed && self.terms.op(value) == Some(op) => {
                let value = self.with_known_binders(pattern, value, found);
                let (parts, values) =
                    (Args::from_slice(self.terms.args(pattern)), Args::from_slice(self.terms.args(value)));
                deeper(|| parts.into_iter().zip(values).try_for_each(|(part, value)| self.unify(part, value, found)))
            }
            View::Node(op, _) if !op.is_computed && self.terms.op(value).is_some_and(|other| !other.is_computed) => {
                Err(Clash::Shape)
            }
            _ if is_unknown => {
                found.is_open = true;
                Ok(())
            }
            View::Meta(_, sort) => match found.get(pattern) {
                Some(earlier) if self.is_same(earlier, value)? => Ok(()),
                Some(_) => Err(Clash::Value),
                None if self.grammar().has_member(&self.terms, sort, value) => {
                    found.bound.push((pattern, value));
                    Ok(())
                }
                None => Err(Clash::Outsider { meta: pattern, found: value }),
            },
            View::Node(op, _) if op.is_computed => {
                found.waiting.push((pattern, value));
                Ok(())
            }
            _ => Err(Clash::Shape),
        }
    }

    /// Matches patterns against values in turn, calls included.
    pub fn unify_all(&mut self, patterns: &[Term], values: &[Term], found: &mut Match) -> Result<(), Clash> {
        patterns.iter().zip(values).try_for_each(|(&pattern, &value)| self.unify(pattern, value, found))?;
        self.settle(found)
    }

    /// Works off the waiting calls. `Undetermined` if some must wait longer.
    pub fn settle(&mut self, found: &mut Match) -> Result<(), Clash> {
        let mut next = 0;
        while let Some(&(pattern, value)) = found.waiting.get(next) {
            found.waiting.remove(next);
            match self.resolve(pattern, value, found) {
                Err(Clash::Undetermined) => {
                    found.waiting.insert(next, (pattern, value));
                    next += 1;
                }
                outcome => next = outcome.map(|()| 0)?,
            }
        }
        if found.waiting.is_empty() { Ok(()) } else { Err(Clash::Undetermined) }
    }

    fn resolve(&mut self, call: Term, value: Term, found: &mut Match) -> Result<(), Clash> {
        match self.value_of(call, found) {
            Ok(result) if self.is_same(result, value)? => Ok(()),
            Ok(_) => Err(Clash::Value),
            Err(Clash::Undetermined) => self.resolve_update(call, value, found),
            Err(clash) => Err(clash),
        }
    }

    /// `m{k ↦ v}` matches a map that has the key, and an `m` without a value is that whole map.
    fn resolve_update(&mut self, call: Term, store: Term, found: &mut Match) -> Result<(), Clash> {
        let update = self.terms.split(call).filter(|(op, _)| self.grammar().builtin(*op) == Some(Builtin::Update));
        let Some((op, args)) = update else { return Err(Clash::Undetermined) };
        let sort = self.grammar().production(op).map_or(Sort::ANY, |production| production.sort);
        let keys: Args = args[1..].iter().step_by(2).map(|&key| self.value_of(key, found)).collect::<Result<_, _>>()?;
        let known_before = found.bound.len();
        for (key, &value) in keys.into_iter().zip(args[2..].iter().step_by(2)) {
            let present = self.terms.lookup(store, key).ok_or(Clash::Missing { store, sort, key })?;
            if self.value_of(value, found) == Err(Clash::Undetermined) && !found.waiting.contains(&(value, present)) {
                self.unify(value, present, found)?;
            }
        }
        if self.value_of(args[0], found) == Err(Clash::Undetermined) && !found.waiting.contains(&(args[0], store)) {
            self.unify(args[0], store, found)?;
        }
        let is_ready = self.value_of(call, found) != Err(Clash::Undetermined);
        if is_ready || found.bound.len() > known_before {
            self.resolve(call, store, found)
        } else {
            Err(Clash::Undetermined)
        }
    }

    /// Requires a condition. An equation with one side known gives values to the other.
    pub fn assume(&mut self, condition: Term, found: &mut Match) -> Result<(), Clash> {
        let builtin = self.terms.op(condition).and_then(|op| self.grammar().builtin(op));
        let (pattern, value) = match (builtin, self.terms.args(condition)) {
            (Some(Builtin::And), &[left, right]) => {
                return deeper(|| self.assume(left, found).and_then(|()| self.assume(right, found)));
            }
            (Some(Builtin::Equal), &[left, right]) => match self.value_of(left, found) {
                Err(Clash::Undetermined) => (left, self.value_of(right, found)?),
                value => (right, value?),
            },
            (Some(Builtin::HasEntry), &[key, value, store]) => {
                let sort = self.grammar().children(&self.terms, condition, Sort::TRUTH)[2].1;
                let (key, store) = (self.value_of(key, found)?, self.value_of(store, found)?);
                (value, self.terms.lookup(store, key).ok_or(Clash::Missing { store, sort, key })?)
            }
            _ => (Term::TRUE, self.value_of(condition, found)?),
        };
        let waiting = std::mem::take(&mut found.waiting);
        let outcome = self.unify_all(&[pattern], &[value], found);
        found.waiting = waiting;
        outcome.map_err(|clash| if matches!(clash, Clash::Shape | Clash::Value) { Clash::False } else { clash })
    }

    /// The pattern with the known metavariables replaced. Nothing is computed.
    pub fn instantiate(&mut self, pattern: Term, found: &Match) -> Term {
        if !self.terms.has_meta(pattern) {
            return pattern;
        }
        let Some((op, mut args)) = self.terms.split(pattern) else { return found.get(pattern).unwrap_or(pattern) };
        for arg in &mut args {
            *arg = deeper(|| self.instantiate(*arg, found));
        }
        self.terms.node(op, &args)
    }

    /// What the pattern stands for, with its calls made.
    pub fn value_of(&mut self, pattern: Term, found: &Match) -> Result<Term, Clash> {
        let term = self.instantiate(pattern, found);
        if self.terms.has_meta(term) { Err(Clash::Undetermined) } else { self.evaluate(term) }
    }

    /// As much of what the pattern stands for as can be worked out.
    pub fn expected(&mut self, pattern: Term, found: &Match) -> Term {
        let term = self.instantiate(pattern, found);
        let Some((op, args)) = self.terms.split(term).filter(|(op, _)| !op.is_computed) else {
            return self.evaluate(term).unwrap_or(term);
        };
        let args: Args = args.into_iter().map(|arg| self.evaluate(arg).unwrap_or(arg)).collect();
        self.terms.node(op, &args)
    }
}
