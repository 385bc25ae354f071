//! What a map that nothing determines is taken to hold.

use super::claims::Draft;
use super::values::{Values, name_of};
use crate::kernel::Match;
use crate::notation::grammar::Builtin;
use crate::term::{Args, Sort, Term, View};
use crate::workspace::Workspace;

/// How the maps that nothing determines are to be filled.
#[derive(Clone, Debug, Default)]
pub(super) struct Assumptions {
    /// The folded name of a map, a key, and its value.
    pub pairs: Vec<(String, Term, Term)>,
    /// Maps that hold nothing but their `pairs`.
    pub closed: Vec<String>,
}

impl Assumptions {
    /// Adds the pairs that rules and conditions say an open map has. Says whether there was any.
    pub fn grow(&mut self, space: &mut Workspace<'_>, draft: &Draft<'_>, values: &mut Values) -> bool {
        let mut stated = Vec::new();
        for claim in &draft.claims {
            for &(condition, _) in &claim.conditions {
                let condition = values.fill(space, condition);
                stated.extend(stated_pair(space, condition, &Match::default()));
            }
            let written = values.written(space, &draft.claims, claim);
            let Some(fit) = space.fit_claim(claim, &written).filter(|fit| !fit.is_faultless()) else { continue };
            let (conclusion, found) = (space.system.rule(fit.rule).conclusion, &fit.comparison.found);
            stated.extend(fit.body.conditions().filter_map(|condition| stated_pair(space, condition, found)));
            for (pattern, actual) in Args::from_slice(space.terms.args(conclusion))
                .into_iter()
                .zip(Args::from_slice(space.terms.args(fit.conclusion)))
            {
                let is_input = space.side(conclusion, false).contains(&pattern);
                let (store, key, value) = match (builtin_of(space, pattern), space.terms.args(pattern)) {
                    (Some(Builtin::Update), &[_, key, value]) if is_input => (actual, key, value),
                    (Some(Builtin::Lookup), &[store, key]) => (store, key, actual),
                    _ => continue,
                };
                stated.extend(pair(space, store, key, Some(value), found));
            }
        }
        stated.sort_by_key(|(_, _, value)| value.is_none());
        let known_before = self.pairs.len();
        for (store, key, value) in stated {
            let Some(open) = space.terms.open_map_in(store).filter(|_| space.terms.lookup(store, key).is_none()) else {
                continue;
            };
            let (name, View::Opaque(_, sort)) = (name_of(space, open), space.terms.view(open)) else { continue };
            let value_sort = space.grammar().entry_sorts(sort).map_or(Sort::ANY, |(_, value)| value);
            let value = value.unwrap_or_else(|| space.terms.opaque("…", value_sort));
            if !self.pairs.iter().any(|(map, own, _)| (map, *own) == (&name, key))
                && space.grammar().has_member(&space.terms, value_sort, value)
            {
                self.pairs.push((name, key, value));
            }
        }
        self.pairs.len() > known_before
    }
}

pub(super) fn builtin_of(space: &Workspace<'_>, term: Term) -> Option<Builtin> {
    space.grammar().builtin(space.terms.op(term)?)
}

/// A store, a key that it must have, and that key's value if it is known.
type Pair = (Term, Term, Option<Term>);

/// The pair that a condition plainly says a map has.
fn stated_pair(space: &mut Workspace<'_>, condition: Term, found: &Match) -> Option<Pair> {
    let (store, key, value) = match (builtin_of(space, condition)?, space.terms.args(condition)) {
        (Builtin::InDomain, &[key, store]) => (store, key, None),
        (Builtin::HasEntry, &[key, value, store]) => (store, key, Some(value)),
        (Builtin::Equal, &[left, right]) => {
            let (lookup, value) = [(left, right), (right, left)]
                .into_iter()
                .find(|&(side, _)| builtin_of(space, side) == Some(Builtin::Lookup))?;
            (space.terms.args(lookup)[0], space.terms.args(lookup)[1], Some(value))
        }
        _ => return None,
    };
    pair(space, store, key, value, found)
}

fn pair(space: &mut Workspace<'_>, store: Term, key: Term, value: Option<Term>, found: &Match) -> Option<Pair> {
    Some((
        space.value_of(store, found).ok()?,
        space.value_of(key, found).ok()?,
        value.and_then(|value| space.value_of(value, found).ok()),
    ))
}
