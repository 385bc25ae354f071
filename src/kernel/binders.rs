//! Bound names: equality up to renaming, and substitution that captures nothing.

use super::Match;
use crate::limits::{Limit, deeper};
use crate::notation::grammar::{Binder, Builtin, SortKind};
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

/// An identifier with the sort of names that it belongs to. A type variable and a term variable may be spelled alike.
type Name = (Term, Sort);

impl<'s> Workspace<'s> {
    /// Whether two terms are equal but for the names of bound variables.
    pub fn is_same(&mut self, left: Term, right: Term) -> Result<bool, Limit> {
        if left == right || !self.grammar().has_binders || self.terms.size(left) != self.terms.size(right) {
            return Ok(left == right);
        }
        self.spend()?;
        let pairs: Vec<(Term, Term)> = match (self.terms.view(left), self.terms.view(right)) {
            (View::Node(op, _), View::Node(other, _)) if op == other => {
                let mut right = Some(right);
                for binder in self.binders(left) {
                    let name = self.terms.args(left)[binder.name];
                    right = right.map_or(Ok(None), |right| self.rename(right, binder, name))?;
                }
                let Some(right) = right else { return Ok(false) };
                self.terms.args(left).iter().copied().zip(self.terms.args(right).iter().copied()).collect()
            }
            (View::Map, View::Map) => {
                let entries = self.terms.entries(left).into_iter().zip(self.terms.entries(right));
                entries.flat_map(|(a, b)| [(a.0, b.0), (a.1, b.1)]).collect()
            }
            _ => return Ok(false),
        };
        for (left, right) in pairs {
            if !deeper(|| self.is_same(left, right))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Replaces the free occurrences of `name` in `term`, which stands in a slot of `sort`.
    pub(super) fn substitute(&mut self, term: Term, sort: Sort, name: Name, replacement: Term) -> Result<Term, Limit> {
        self.spend()?;
        if term == name.0 {
            let is_renaming = matches!(self.terms.view(replacement), View::Name(_));
            let fits = is_renaming || *self.grammar().kind(sort) != SortKind::Name;
            return Ok(if fits && self.can_hold(sort, name) { replacement } else { term });
        }
        let mut term = term;
        for binder in self.binders(term) {
            let bound = self.bound_name(term, binder);
            if bound != name
                && self.is_free(replacement, Sort::ANY, bound)?
                && self.is_free_under(term, binder, name)?
            {
                term = self.freshen(term, binder, replacement)?;
            }
        }
        let mut parts = Args::new();
        for (position, (part, sort)) in self.grammar().children(&self.terms, term, sort).into_iter().enumerate() {
            let is_key = self.terms.view(term) == View::Map && position % 2 == 0;
            let is_reached = !is_key && !self.is_shielded(term, position, name);
            parts.push(if is_reached { deeper(|| self.substitute(part, sort, name, replacement))? } else { part });
        }
        Ok(match self.terms.view(term) {
            View::Node(op, _) => self.terms.node(op, &parts),
            View::Map => self.terms.map_of(parts.chunks_exact(2).map(|pair| (pair[0], pair[1]))),
            _ => term,
        })
    }

    /// `value`, with its bound names changed to those that `pattern` already has values for, where that is harmless.
    pub(super) fn with_known_binders(&mut self, pattern: Term, mut value: Term, found: &Match) -> Term {
        for binder in self.binders(pattern) {
            if let Some(name) = found.get(self.terms.args(pattern)[binder.name]) {
                value = self.rename(value, binder, name).ok().flatten().unwrap_or(value);
            }
        }
        value
    }

    /// Guesses what a premise calls a bound name: the one key that it adds to a map of the conclusion.
    pub(super) fn guess_names(&mut self, pattern: Term, premise: Term, conclusion: Term, found: &mut Match) {
        for (part, map) in self.side(pattern, false).into_iter().zip(self.side(premise, false)) {
            let is_update = self.terms.op(part).and_then(|op| self.grammar().builtin(op)) == Some(Builtin::Update);
            let (true, &[_, meta, _], View::Map) = (is_update, self.terms.args(part), self.terms.view(map)) else {
                continue;
            };
            for outer in self.side(conclusion, false) {
                if self.terms.view(outer) == View::Map && found.get(meta).is_none() {
                    let added = self.terms.difference(map, outer);
                    if let [(key, _)] = self.terms.entries(added)[..] {
                        self.unify(meta, key, found).ok();
                    }
                }
            }
        }
    }

    fn binders(&self, term: Term) -> &'s [Binder] {
        self.terms.op(term).and_then(|op| self.grammar().production(op)).map_or(&[], |production| &production.binders)
    }

    fn bound_name(&self, term: Term, binder: &Binder) -> Name {
        self.grammar().children(&self.terms, term, Sort::ANY)[binder.name]
    }

    fn can_hold(&self, sort: Sort, name: Name) -> bool {
        sort == Sort::ANY || self.grammar().sort(self.grammar().base(sort)).includes.has(name.1)
    }

    /// Whether the part at `position` is a binding occurrence, or lies where `name` is bound.
    fn is_shielded(&self, term: Term, position: usize, name: Name) -> bool {
        let shields = |binder: &Binder| binder.scope.contains(&position) && self.bound_name(term, binder) == name;
        self.binders(term).iter().any(|binder| binder.name == position || shields(binder))
    }

    pub(super) fn is_free(&mut self, term: Term, sort: Sort, name: Name) -> Result<bool, Limit> {
        self.spend()?;
        for (position, (part, sort)) in self.grammar().children(&self.terms, term, sort).into_iter().enumerate() {
            if !self.is_shielded(term, position, name) && deeper(|| self.is_free(part, sort, name))? {
                return Ok(true);
            }
        }
        Ok(term == name.0 && self.can_hold(sort, name))
    }

    fn is_free_under(&mut self, term: Term, binder: &Binder, name: Name) -> Result<bool, Limit> {
        let parts = self.grammar().children(&self.terms, term, Sort::ANY);
        binder.scope.iter().try_fold(false, |is_free, &at| Ok(is_free || self.is_free(parts[at].0, parts[at].1, name)?))
    }

    /// The same term with one binder's name changed, unless the new name would capture something.
    fn rename(&mut self, term: Term, binder: &Binder, new: Term) -> Result<Option<Term>, Limit> {
        let old = self.bound_name(term, binder);
        if old.0 == new {
            return Ok(Some(term));
        }
        let is_taken = self.binders(term).iter().any(|other| self.bound_name(term, other) == (new, old.1));
        let Some((op, mut args)) = self.terms.split(term) else { return Ok(None) };
        if is_taken || self.terms.has_meta(term) || self.is_free_under(term, binder, (new, old.1))? {
            return Ok(None);
        }
        let parts = self.grammar().children(&self.terms, term, Sort::ANY);
        args[binder.name] = new;
        for &at in &binder.scope {
            args[at] = self.substitute(parts[at].0, parts[at].1, old, new)?;
        }
        Ok(Some(self.terms.node(op, &args)))
    }

    /// Adds primes to a bound name until it is free neither under its binder nor in `avoided`.
    fn freshen(&mut self, term: Term, binder: &Binder, avoided: Term) -> Result<Term, Limit> {
        let (old, sort) = self.bound_name(term, binder);
        let mut text = if let View::Name(text) = self.terms.view(old) { text.to_string() } else { "x".into() };
        loop {
            text.push('\'');
            let new = self.terms.name(&text);
            if !self.is_free(avoided, Sort::ANY, (new, sort))?
                && let Some(renamed) = self.rename(term, binder, new)?
            {
                return Ok(renamed);
            }
        }
    }
}
