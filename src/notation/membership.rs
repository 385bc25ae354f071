//! Which terms belong to which sorts.

use num_traits::Signed;

use super::grammar::{Grammar, SortKind};
use crate::limits::deeper;
use crate::term::{Op, Sort, Term, Terms, View};

impl Grammar {
    /// Whether `term` belongs to `sort`. A metavariable or a call belongs where every value of it would.
    pub fn has_member(&self, terms: &Terms, sort: Sort, term: Term) -> bool {
        let term = unbracketed(terms, term);
        let view = terms.view(term);
        let own_sort = match view {
            View::Meta(_, own) | View::Opaque(_, own) => Some(own),
            View::Node(op, _) => self.production(op).map(|production| production.sort),
            _ => None,
        };
        if sort == Sort::ANY || own_sort.is_some_and(|own| self.is_within(own, sort)) {
            return true;
        }
        let includes = |is_wanted: &dyn Fn(&SortKind) -> bool| self.included(sort, is_wanted).is_some();
        match (self.kind(sort), view) {
            (SortKind::Subset { patterns, .. }, _) => patterns.iter().any(|&pattern| self.fits(terms, pattern, term)),
            (_, View::Name(_)) => includes(&|kind| *kind == SortKind::Name),
            (_, View::Number(number)) => {
                includes(&|kind| *kind == SortKind::Integer || (*kind == SortKind::Natural && !number.is_negative()))
            }
            (_, View::Map) => includes(&|kind| matches!(kind, SortKind::Map { .. })),
            (_, View::Node(Op::TRUE | Op::FALSE, _)) => includes(&|kind| *kind == SortKind::Truth),
            (_, View::Node(Op::PUSH | Op::NO_LEVELS, _)) => includes(&|kind| matches!(kind, SortKind::Stack { .. })),
            _ => false,
        }
    }

    fn is_within(&self, mut inner: Sort, outer: Sort) -> bool {
        while !self.sort(outer).includes.has(inner) {
            let SortKind::Subset { of, .. } = self.kind(inner) else { return false };
            inner = *of;
        }
        true
    }

    /// Whether `term` has the shape of a subset's `pattern`, in which each metavariable stands for its sort.
    fn fits(&self, terms: &Terms, pattern: Term, term: Term) -> bool {
        let term = unbracketed(terms, term);
        deeper(|| match (terms.view(pattern), terms.view(term)) {
            (View::Meta(_, sort), _) => self.has_member(terms, sort, term),
            (View::Node(op, parts), View::Node(other, args)) => {
                op == other && parts.iter().zip(args).all(|(&part, &arg)| self.fits(terms, part, arg))
            }
            _ => pattern == term,
        })
    }

    /// The parts of `term` as it is printed in a slot of `sort`, each with its own sort.
    ///
    /// A map gives its keys and values in turn; a stack gives its outer levels, as a stack, and its innermost.
    pub fn children(&self, terms: &Terms, term: Term, sort: Sort) -> Vec<(Term, Sort)> {
        match terms.view(term) {
            View::Node(Op::BRACKETS, &[inner]) => vec![(inner, sort)],
            View::Node(Op::PUSH, &[outer, level]) => {
                let (stack, level_sort) = self.stack_sorts(sort);
                vec![(outer, stack), (level, level_sort)]
            }
            View::Node(op, args) => match self.production(op) {
                Some(production) => args.iter().copied().zip(production.arg_sorts()).collect(),
                None => args.iter().map(|&arg| (arg, Sort::ANY)).collect(),
            },
            View::Map => {
                let sorts = self.map_sort(sort).and_then(|map| self.entry_sorts(map));
                let (key_sort, value_sort) = sorts.unwrap_or((Sort::ANY, Sort::ANY));
                terms
                    .entries(term)
                    .into_iter()
                    .flat_map(|(key, value)| [(key, key_sort), (value, value_sort)])
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The sort of a map that stands in a slot of `sort`.
    pub fn map_sort(&self, sort: Sort) -> Option<Sort> {
        let is_map = |kind: &SortKind| matches!(kind, SortKind::Map { .. });
        self.included(sort, is_map).or_else(|| self.all_sorts().find(|&sort| is_map(self.kind(sort))))
    }

    /// The sorts of a stack that stands in a slot of `sort`, and of its levels.
    pub fn stack_sorts(&self, sort: Sort) -> (Sort, Sort) {
        let stack = self.included(sort, |kind| matches!(kind, SortKind::Stack { .. })).unwrap_or(Sort::ANY);
        match *self.kind(stack) {
            SortKind::Stack { level } => (stack, level),
            _ => (stack, Sort::ANY),
        }
    }
}

fn unbracketed(terms: &Terms, term: Term) -> Term {
    match terms.view(term) {
        View::Node(Op::BRACKETS, &[inner]) => inner,
        _ => term,
    }
}
