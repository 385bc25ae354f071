//! Tells the statement of a rule from a derivation of one step.

use super::assemble::Assembly;
use super::glossary::{Glossary, Standpoint};
use super::labels::Labels;
use super::verdict::{Standing, Verdict};
use super::words::{competes_with_identifiers, formula_tokens, is_plain_word};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{Grammar, Production, SortKind};
use crate::notation::lexer::TokenKind;
use crate::notation::spelling::scripted;
use crate::notation::vocabulary::{Dialect, Metavariables, Sense, Vocabulary};
use crate::system::Rule;
use crate::term::{Sort, Term, Terms, View};
use crate::workspace::Workspace;

/// The letters that people give to variables of programs, and not to terms.
const VARIABLE_LETTERS: &str = "xyzfghijkw";

/// What a word of the conclusion looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    /// A metavariable for a map or a stack. Concrete derivations are full of these too.
    Store,
    /// A metavariable that no program would call a variable: `S`, `τ`, `e_1`.
    Abstract,
    /// One letter: a metavariable or a program's variable.
    Either,
    Concrete,
}

/// Metavariables as authors use them, who bring letters of their own, and call a stack and its levels alike.
#[derive(Default)]
struct LooseMetavariables(Metavariables);

impl Vocabulary for LooseMetavariables {
    fn dialect(&self) -> Dialect {
        Dialect::Rule
    }

    fn sense(&mut self, grammar: &Grammar, terms: &mut Terms, word: &str, sort: Sort) -> Option<Sense> {
        let is_level =
            || grammar.metavariable(word).is_some_and(|(own, _)| *grammar.kind(own) == SortKind::Stack { level: sort });
        if let Some(sense) = self.0.sense(grammar, terms, word, sort) {
            return Some(sense);
        }
        // A letter that the table lacks is taken for what it looks like: `y` for a name, `e` or `τ` for anything else.
        let is_foreign = grammar.metavariable(word).is_none() && scripted(word).base.chars().count() == 1;
        let is_variable = word.starts_with(|c| VARIABLE_LETTERS.contains(c));
        let (own, cost) = match grammar.kind(sort) {
            _ if is_level() => (sort, 1),
            SortKind::Name if is_foreign => (sort, if is_variable { 1 } else { 3 }),
            SortKind::Syntax | SortKind::Map { .. } | SortKind::Stack { .. } if is_foreign && !is_variable => {
                (Sort::ANY, 2)
            }
            _ => return None,
        };
        Some(Sense { term: terms.meta(word, own), cost })
    }
}

impl Workspace<'_> {
    /// The verdict on a single inference over metavariables; none for anything else.
    pub(super) fn as_schema(
        &mut self,
        assembly: &Assembly<'_>,
        glossary: &Glossary<'_>,
        labels: &Labels,
    ) -> Option<Verdict> {
        let (root, grammar) = (&assembly.entries[0], self.grammar());
        if assembly.trees.len() > 1
            || assembly.entries[1..].iter().any(|entry| entry.line.is_inference || !entry.premises.is_empty())
        {
            return None;
        }
        let tokens = formula_tokens(grammar, &root.line.formula.text);
        let free =
            tokens.iter().filter(|token| token.kind != TokenKind::Sign && !grammar.spellings.contains_key(&token.text));
        let words: Vec<(&str, Look)> = free.map(|token| (token.text.as_str(), self.look(&token.text))).collect();
        let has = |wanted: Look| words.iter().any(|&(_, look)| look == wanted);
        let is_open = tokens.iter().any(|token| token.is_hole() || token.text == "✗");
        if words.is_empty() || has(Look::Concrete) || is_open || !self.looks_like_a_judgment(&root.line.formula.text) {
            return None;
        }

        let from = Standpoint::of(assembly);
        let nameable =
            || words.iter().filter(|(_, look)| *look != Look::Either).map(|(word, _)| glossary.candidates(word, from));
        let is_close = |positions: &[usize]| positions.iter().any(|&at| glossary.is_close(at, from));
        let is_defined =
            |positions: Vec<usize>| is_close(&positions) || positions.iter().any(|&at| glossary.is_earlier(at, from));
        if nameable().next().is_some() && nameable().all(is_defined) {
            return None;
        }
        let conclusion = self.as_pattern(&root.line.formula.text).map(|written| self.apply_readings(written).0);
        let premises: Vec<Option<Term>> =
            assembly.entries[1..].iter().map(|entry| self.as_pattern(&entry.line.formula.text)).collect();
        let premises: Option<Vec<Term>> =
            premises.into_iter().map(|premise| premise.map(|it| self.apply_readings(it).0)).collect();
        let states = |rule: &Rule| {
            conclusion
                .zip(premises.as_deref())
                .is_some_and(|(conclusion, premises)| self.states_rule(rule, conclusion, premises))
        };
        let named = root.labels.iter().find_map(|label| labels.split(&label.text)).map_or(&[][..], |(rules, _)| rules);
        let has_points = words.iter().any(|(word, _)| !glossary.points_of(word, from, true).is_empty());
        // A step that cites a rule, about a more particular term than any rule is, applies that rule.
        let is_about = |rule: &Rule| conclusion.is_none_or(|it| self.has_subject_of(rule, it, false));
        if has_points || !(named.is_empty() || self.system.rules.iter().any(is_about)) {
            return None;
        }
        // Stating another rule than the one cited shows nothing: `Γ ⊢ c : Nat` may well be about a variable.
        let is_cited =
            |id: &RuleId| named.is_empty() || named.contains(id) || !premises.as_ref().is_some_and(Vec::is_empty);
        if !self.system.rule_ids().filter(is_cited).any(|id| states(self.system.rule(id))) {
            let has_store = |form: &Production| form.slots().any(|slot| grammar.is_store(slot.sort));
            let form = conclusion.and_then(|it| grammar.production(self.terms.op(it)?));
            let has_store_slot = form.map_or_else(|| grammar.judgments().all(has_store), has_store);
            let is_general = has(Look::Abstract)
                || conclusion.is_some_and(|it| {
                    self.system
                        .rule_ids()
                        .filter(|id| named.is_empty() || named.contains(id))
                        .any(|id| self.has_subject_of(self.system.rule(id), it, true))
                });
            if !is_general || (has_store_slot && !has(Look::Store)) || nameable().any(|positions| is_close(&positions))
            {
                return None;
            }
        }

        let place = root.line.formula.place();
        let differing = named.first().filter(|_| !named.iter().any(|&rule| states(self.system.rule(rule))));
        let note = differing.map(|&rule| {
            Diagnostic::note(format!("this is not how the table states {}", self.system.rule(rule).name))
                .at(place.clone())
        });
        let notes = note.into_iter().collect();
        Some(Verdict {
            place,
            standing: Standing::Schema,
            problems: Vec::new(),
            notes,
            steps: 0,
            right_steps: 0,
            drawing: None,
        })
    }

    fn look(&self, word: &str) -> Look {
        let grammar = self.grammar();
        let name = scripted(word);
        let is_letter = name.base.chars().count() == 1 && !word.starts_with(|c: char| c.is_ascii_digit());
        match grammar.metavariable(word).map(|(sort, _)| sort) {
            Some(sort) if grammar.is_store(sort) => Look::Store,
            Some(sort) if *grammar.kind(sort) == SortKind::Name => Look::Either,
            Some(sort)
                if is_letter
                    && name.sub.is_empty()
                    && is_plain_word(word)
                    && competes_with_identifiers(grammar, sort) =>
            {
                Look::Either
            }
            Some(_) => Look::Abstract,
            // Greek letters and subscripts are not what people call a program's variables.
            None if is_letter && (!name.base.is_ascii() || word.contains('_')) => Look::Abstract,
            None if is_letter => Look::Either,
            None => Look::Concrete,
        }
    }

    fn as_pattern(&mut self, text: &str) -> Option<Term> {
        let tokens = formula_tokens(self.grammar(), text);
        self.reader(&mut LooseMetavariables::default())
            .parse_tokens(&tokens, &[Sort::JUDGMENT, Sort::TRUTH])
            .ok()
            .map(|(term, _)| term)
    }

    /// Whether an inference is `rule` with its metavariables renamed. Side conditions may be left out.
    fn states_rule(&self, rule: &Rule, conclusion: Term, premises: &[Term]) -> bool {
        let is_judgment = |&premise: &Term| self.grammar().has_member(&self.terms, Sort::JUDGMENT, premise);
        let (judgments, conditions): (Vec<Term>, Vec<Term>) = premises.iter().copied().partition(is_judgment);
        let mut renaming = Vec::new();
        judgments.len() == rule.body.judgments().count()
            && std::iter::once((rule.conclusion, conclusion))
                .chain(rule.body.judgments().zip(judgments))
                .all(|(own, written)| self.is_variant(own, written, &mut renaming))
            && conditions
                .into_iter()
                .all(|written| rule.body.conditions().any(|own| self.is_variant(own, written, &mut renaming.clone())))
    }

    /// Whether a conclusion is that of `rule` in its inputs, and if asked in its outputs, maps apart.
    fn has_subject_of(&self, rule: &Rule, conclusion: Term, with_outputs: bool) -> bool {
        let parts = |judgment: Term| {
            let form = self.terms.op(judgment).and_then(|op| self.grammar().production(op));
            let slots = self.grammar().children(&self.terms, judgment, Sort::JUDGMENT).into_iter().enumerate();
            let counts = move |&(at, (_, sort)): &(usize, (Term, Sort))| {
                !self.grammar().is_store(sort) && (with_outputs || form.is_none_or(|form| !form.is_output(at)))
            };
            slots.filter(counts).map(|(_, (part, _))| part)
        };
        let mut renaming = Vec::new();
        self.terms.op(rule.conclusion) == self.terms.op(conclusion)
            && parts(rule.conclusion)
                .zip(parts(conclusion))
                .all(|(own, written)| self.is_variant(own, written, &mut renaming))
    }

    fn is_variant(&self, own: Term, written: Term, renaming: &mut Vec<(Term, Term)>) -> bool {
        let is_name = |sort: Sort| *self.grammar().kind(sort) == SortKind::Name;
        match (self.terms.view(own), self.terms.view(written)) {
            (View::Meta(_, sort), View::Meta(_, other)) if is_name(sort) == is_name(other) => {
                renaming.push((own, written));
                renaming.iter().all(|&(from, to)| (from == own) == (to == written))
            }
            (View::Node(op, parts), View::Node(other, args)) if op == other && parts.len() == args.len() => {
                crate::limits::deeper(|| {
                    parts.iter().zip(args).all(|(&part, &arg)| self.is_variant(part, arg, renaming))
                })
            }
            _ => own == written,
        }
    }
}
