//! The values of names that are defined nowhere.

use super::claims::Claim;
use super::fit::Written;
use crate::limits::deeper;
use crate::notation::spelling::fold;
use crate::term::{Args, Op, Sort, Term, View};
use crate::workspace::Workspace;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(super) struct Inferred {
    pub unknown: Term,
    pub value: Term,
    /// The claim that gave it, or first used it.
    pub claim: usize,
    /// Whether nothing determined it.
    pub is_free: bool,
}

/// The value of each unknown, by its folded name.
#[derive(Clone, Debug, Default)]
pub(super) struct Values {
    pub inferred: Vec<Inferred>,
    by_name: FxHashMap<String, Term>,
    /// Terms with all their unknowns replaced.
    filled: FxHashMap<Term, Term>,
}

impl Values {
    /// The term with the known values put in.
    pub fn fill(&mut self, space: &mut Workspace<'_>, term: Term) -> Term {
        self.fill_from(space, term, &mut FxHashMap::default())
    }

    fn fill_from(&mut self, space: &mut Workspace<'_>, term: Term, partial: &mut FxHashMap<Term, Term>) -> Term {
        if !space.terms.has_meta(term) {
            return term;
        } else if let Some(&known) = self.filled.get(&term).or(partial.get(&term)) {
            return known;
        }
        let filled = match space.terms.split(term) {
            Some((op, args)) => {
                let args: Args = args.into_iter().map(|arg| deeper(|| self.fill_from(space, arg, partial))).collect();
                space.terms.node(op, &args)
            }
            None => self.by_name.get(&name_of(space, term)).map_or(term, |&value| set_apart(space, value)),
        };
        if space.terms.has_meta(filled) { partial } else { &mut self.filled }.insert(term, filled);
        filled
    }

    pub fn written(&mut self, space: &mut Workspace<'_>, claims: &[Claim<'_>], claim: &Claim<'_>) -> Written {
        let hole = space.hole();
        let mut judgment = |claim: &Claim<'_>| claim.judgment.map_or(hole, |judgment| self.fill(space, judgment));
        Written {
            conclusion: judgment(claim),
            premises: claim.premises.iter().map(|&at| judgment(&claims[at])).collect(),
            has_gap: claim.has_gap,
        }
    }

    pub fn has(&self, space: &Workspace<'_>, unknown: Term) -> bool {
        self.by_name.contains_key(&name_of(space, unknown))
    }

    pub fn set(&mut self, space: &Workspace<'_>, inferred: Inferred) {
        if let std::collections::hash_map::Entry::Vacant(vacant) = self.by_name.entry(name_of(space, inferred.unknown))
        {
            vacant.insert(inferred.value);
            self.inferred.push(inferred);
        }
    }

    /// Gives the unknowns of `written` the values that make it `expected`, where their sorts allow.
    pub fn learn(&mut self, space: &mut Workspace<'_>, written: Term, expected: Term, claim: usize) {
        let mut pending = vec![(written, expected)];
        while let Some((written, expected)) = pending.pop().filter(|_| space.spend().is_ok()) {
            match space.terms.view(written) {
                _ if !space.terms.has_meta(written) => {}
                // Two letters that are both left open are two things, as the types `A` and `B` are.
                View::Meta(..) if matches!(space.terms.view(expected), View::Opaque(..)) => {}
                View::Meta(_, sort) if sort != Sort::ANY && !space.terms.has_meta(expected) => {
                    if let Some(value) = space
                        .evaluate(expected)
                        .ok()
                        .filter(|&value| space.grammar().has_member(&space.terms, sort, value))
                    {
                        self.set(space, Inferred { unknown: written, value, claim, is_free: false });
                    }
                }
                View::Node(op, args) if space.terms.op(expected) == Some(op) => {
                    pending.extend(args.iter().copied().zip(space.terms.args(expected).iter().copied()).rev());
                }
                _ => {}
            }
        }
    }
}

pub(super) fn name_of(space: &Workspace<'_>, term: Term) -> String {
    match space.terms.view(term) {
        View::Meta(name, _) | View::Opaque(name, _) => fold(name),
        _ => String::new(),
    }
}

/// A name is a unit, whatever chain it stands in.
fn set_apart(space: &mut Workspace<'_>, value: Term) -> Term {
    let is_chain =
        space.terms.op(value).and_then(|op| space.grammar().production(op)).is_some_and(|form| form.is_associative);
    if is_chain { space.terms.node(Op::BRACKETS, &[value]) } else { value }
}
