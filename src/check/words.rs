//! What a word in a hand-written formula stands for: a program's identifier, a defined name, or an unknown.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::glossary::{Glossary, Standpoint};
use crate::limits::{Limit, Limits, deeper};
use crate::notation::grammar::{Grammar, SortKind};
use crate::notation::lexer::{Token, tokenize};
use crate::notation::parser::Reader;
use crate::notation::spelling::{fold, scripted};
use crate::notation::vocabulary::{Dialect, Sense, Vocabulary};
use crate::term::{Sort, Term, Terms};

const DEFINED_COST: u32 = 0;
/// A name that is spelled as a metavariable and cannot be mistaken for a program's variable.
const LIKELY_UNKNOWN_COST: u32 = 1;
const IDENTIFIER_COST: u32 = 2;
const UNLIKELY_UNKNOWN_COST: u32 = 4;
/// Names can double a term at each definition. One may hold this many symbols for each inference of the nodes limit.
const SYMBOLS_PER_NODE: usize = 10;

pub(super) struct Words<'g, 'm> {
    pub glossary: &'g mut Glossary<'m>,
    from: Standpoint,
    limits: Limits,
    /// Words that the derivation uses where only an identifier can stand.
    pub identifiers: FxHashSet<String>,
    /// Words that were offered as something else where an identifier could stand too.
    pub contested: FxHashSet<String>,
    /// The definition that each word was taken from.
    pub used: FxHashMap<String, usize>,
    /// Words whose definition cannot be read.
    pub broken: FxHashMap<String, usize>,
    /// The words that were looked up as maps, of those that the text gives values of.
    pub maps: BTreeSet<String>,
    nearest: FxHashMap<String, Option<usize>>,
}

/// The tokens of a formula without the punctuation of the sentence that it ends.
pub(super) fn formula_tokens(grammar: &Grammar, text: &str) -> Vec<Token> {
    let mut tokens = tokenize(text, &grammar.prefix_letters);
    if !text.trim_end().ends_with("..") {
        tokens.pop_if(|last| matches!(last.text.as_str(), "." | "," | ";"));
    }
    // A subscript on an arrow, as in `→_ns`, only says which relation is meant, unless the table gives it a meaning.
    tokens.dedup_by(|script, arrow| {
        let is_attached =
            arrow.span.end == script.span.start && ["→", "⟶", "⇒", "⟹", "⇓"].contains(&arrow.text.as_str());
        let mut spellings = grammar.spellings.get(&arrow.text).into_iter().flatten();
        let is_word = script
            .text
            .strip_prefix('_')
            .is_some_and(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic()));
        is_attached && is_word && !spellings.any(|spelling| spelling.rest.iter().any(|next| next.starts_with('_')))
    });
    tokens
}

/// Whether a program's variable could stand where a term of `sort` can.
pub(super) fn competes_with_identifiers(grammar: &Grammar, sort: Sort) -> bool {
    let has_identifiers = |sort: Sort| grammar.included(sort, |kind| *kind == SortKind::Name).is_some();
    grammar.all_sorts().any(|host| has_identifiers(host) && grammar.sort(host).accepts.has(sort))
}

/// Whether a word looks like a program's variable, as `x` and `total` do and `S`, `Γ` and `e_1` do not.
pub(super) fn is_plain_word(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase())
        && fold(word).trim_end_matches('\'') == word.trim_end_matches('\'')
}

impl<'g, 'm> Words<'g, 'm> {
    pub fn new(glossary: &'g mut Glossary<'m>, from: Standpoint, limits: Limits) -> Self {
        let (identifiers, contested, used, broken, maps, nearest) = Default::default();
        Self { glossary, from, limits, identifiers, contested, used, broken, maps, nearest }
    }

    /// What a definition's body is at `sort`. The names in it are those nearest to the definition itself.
    pub fn meaning(&mut self, grammar: &Grammar, terms: &mut Terms, position: usize, sort: Sort) -> Option<Term> {
        if let Some(&known) = self.glossary.meanings.get(&(position, sort)) {
            return known;
        }
        // A definition that needs itself finds this and fails.
        self.glossary.meanings.insert((position, sort), None);
        let definition = &self.glossary.definitions[position];
        let tokens = formula_tokens(grammar, &definition.body.text);
        let limits = self.limits;
        let mut inner = Words::new(self.glossary, Standpoint::of_definition(definition), limits);
        let parsed = deeper(|| {
            Reader { grammar, terms, limits: &limits, vocabulary: &mut inner }.parse_tokens(&tokens, &[sort])
        });
        let (is_sound, maps) = (inner.broken.is_empty(), inner.maps);
        self.maps.extend(maps);
        let most_symbols = limits.get(Limit::Nodes).saturating_mul(SYMBOLS_PER_NODE);
        let is_bounded = |&term: &Term| terms.size(term) <= most_symbols || grammar.is_store(sort);
        let meaning = parsed.ok().map(|(term, _)| term).filter(|term| is_sound && is_bounded(term));
        self.glossary.meanings.insert((position, sort), meaning);
        meaning
    }

    /// The definition that `word` is taken from: the nearest that is a term of the table, if no closer one is broken.
    fn definition(&mut self, grammar: &Grammar, terms: &mut Terms, word: &str) -> Option<usize> {
        if let Some(&known) = self.nearest.get(word) {
            return known;
        }
        let own = grammar.metavariable(word).map(|(sort, _)| grammar.base(sort));
        let mut chosen = None;
        let mut candidates = self.glossary.candidates(word, self.from);
        candidates.retain(|&position| !self.glossary.is_superseded(position, word, self.from));
        for position in candidates {
            let mut sorts = own.into_iter().chain(grammar.all_sorts().filter(|&sort| is_nameable(grammar, sort)));
            let is_readable = sorts.any(|sort| self.meaning(grammar, terms, position, sort).is_some());
            let is_own = own.is_some_and(|sort| grammar.is_store(sort)) || !is_plain_word(word);
            // Far from the tree, `σ = 0.5` is about something else, and `σ = {x ↦ 1` is a slip.
            let body = &self.glossary.definitions[position].body.text;
            let is_meant = body.contains('↦') || body.contains("|->") || self.glossary.is_close(position, self.from);
            if !is_readable && is_own && is_meant && !self.identifiers.contains(word) {
                self.broken.insert(word.to_owned(), position);
            } else if !is_readable {
                continue;
            }
            chosen = Some(position);
            break;
        }
        self.nearest.insert(word.to_owned(), chosen);
        chosen
    }

    fn defined(
        &mut self,
        grammar: &Grammar,
        terms: &mut Terms,
        word: &str,
        position: usize,
        sort: Sort,
    ) -> Option<Sense> {
        let own = grammar.metavariable(word).map(|(sort, _)| grammar.base(sort));
        // Prose says `x = 3` about a program's variable, and does not mean to replace it.
        let is_remark = |this: &Self| {
            is_plain_word(word)
                && formula_tokens(grammar, &this.glossary.definitions[position].body.text)
                    .iter()
                    .filter(|token| token.text != "-")
                    .count()
                    == 1
        };
        let is_variable = own.is_some_and(|own| *grammar.kind(own) == SortKind::Name && is_plain_word(word));
        if !is_nameable(grammar, sort) || (competes_with_identifiers(grammar, sort) && (is_variable || is_remark(self)))
        {
            return None;
        }
        // A name that reads at its own sort is tried only at that sort's relatives.
        let is_related =
            |own: Sort| grammar.sort(own).includes.has(sort) || (grammar.is_store(own) && grammar.is_store(sort));
        if own.is_some_and(|own| !is_related(own) && self.meaning(grammar, terms, position, own).is_some()) {
            return None;
        }
        let term = self.meaning(grammar, terms, position, sort)?;
        self.used.insert(word.to_owned(), position);
        Some(Sense { term, cost: DEFINED_COST + u32::from(own != Some(sort)) })
    }

    fn unknown(&mut self, grammar: &Grammar, terms: &mut Terms, word: &str, sort: Sort) -> Option<Sense> {
        let competes = competes_with_identifiers(grammar, sort);
        let base = scripted(word).base;
        let is_letter = base.chars().count() == 1 && !base.starts_with(|c: char| c.is_ascii_lowercase());
        let cost = match grammar.metavariable(word) {
            Some((own, _)) if own == sort && competes && word.starts_with(|c: char| c.is_ascii_lowercase()) => {
                UNLIKELY_UNKNOWN_COST
            }
            Some((own, _)) if own == sort => LIKELY_UNKNOWN_COST,
            // A longer word where a type belongs is a misspelt keyword, and must not be made to fit.
            _ if grammar.is_store(sort) || (is_letter && !competes && *grammar.kind(sort) == SortKind::Syntax) => {
                UNLIKELY_UNKNOWN_COST
            }
            _ => return None,
        };
        let term = *self.glossary.unknowns.entry((fold(word), sort)).or_insert_with(|| terms.meta(word, sort));
        Some(Sense { term, cost })
    }
}

/// Whether a definition may be read at this sort.
fn is_nameable(grammar: &Grammar, sort: Sort) -> bool {
    ![Sort::JUDGMENT, Sort::ANY, Sort::TRUTH].contains(&sort)
        && !matches!(grammar.kind(sort), SortKind::Name | SortKind::Subset { .. })
}

impl Vocabulary for Words<'_, '_> {
    fn dialect(&self) -> Dialect {
        Dialect::Handwritten
    }

    fn sense(&mut self, grammar: &Grammar, terms: &mut Terms, word: &str, sort: Sort) -> Option<Sense> {
        if *grammar.kind(sort) == SortKind::Name {
            return (!word.contains('^')).then(|| Sense { term: terms.name(word), cost: IDENTIFIER_COST });
        }
        let competes = competes_with_identifiers(grammar, sort);
        if competes && self.identifiers.contains(word) {
            return None;
        }
        let sense = match self.definition(grammar, terms, word) {
            Some(position) => self.defined(grammar, terms, word, position, sort),
            None => self.unknown(grammar, terms, word, sort),
        };
        if sense.is_some() && grammar.is_store(sort) && self.glossary.has_points(word) {
            self.maps.insert(word.to_owned());
        }
        if competes && sense.is_some_and(|sense| sense.cost < IDENTIFIER_COST) && !self.contested.contains(word) {
            self.contested.insert(word.to_owned());
        }
        sense
    }
}
