//! Reads the lines of a derivation as claims: each a judgment with its premises, conditions and rule.

use rustc_hash::FxHashSet;

use super::assemble::{Assembly, Entry};
use super::glossary::{Glossary, Standpoint};
use super::labels::{Labels, is_tag};
use super::shapes::Repetition;
use super::verdict::Problem;
use super::words::{Words, formula_tokens};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::SortKind;
use crate::notation::lexer::Token;
use crate::notation::parser::SyntaxError;
use crate::read::manuscript::{Definition, Phrase};
use crate::term::{Sort, Term, View};
use crate::workspace::Workspace;

/// Distant definitions that are pointed out for one derivation.
const MOST_BORROWINGS: usize = 6;

#[derive(Clone, Debug)]
pub(super) enum Naming {
    Missing,
    /// The label names one of these.
    Rules(Vec<RuleId>),
    Unknown(String),
}

pub(super) struct Claim<'m> {
    pub phrase: &'m Phrase,
    /// As written: brackets kept, calls not made. None if it cannot be read.
    pub judgment: Option<Term>,
    pub repetitions: Vec<Repetition>,
    /// Other claims, by position.
    pub premises: Vec<usize>,
    /// With the text of each.
    pub conditions: Vec<(Term, String)>,
    pub naming: Naming,
    /// Whether something above the bar is left out or unreadable, and may stand for any number of premises.
    pub has_gap: bool,
    pub is_bare: bool,
    pub is_elided: bool,
    pub is_restated: bool,
}

pub(super) struct Draft<'m> {
    /// The root first.
    pub claims: Vec<Claim<'m>>,
    pub problems: Vec<Problem>,
    /// A note for each name whose definition stands far from the derivation.
    pub borrowings: Vec<Diagnostic>,
}

enum Content {
    Judgment(Term),
    Conditions(Vec<Term>),
    Unread(Diagnostic),
}

impl Workspace<'_> {
    pub(super) fn read_claims<'m>(
        &mut self,
        assembly: &Assembly<'m>,
        glossary: &mut Glossary<'_>,
        labels: &Labels,
    ) -> Draft<'m> {
        let from = Standpoint::of(assembly);
        let mut words = Words::new(glossary, from, self.limits);
        let mut contents: Vec<Content> =
            assembly.entries.iter().map(|entry| self.read_line(entry, &mut words)).collect();
        if self.settle_identifiers(&contents, &mut words) {
            contents = assembly.entries.iter().map(|entry| self.read_line(entry, &mut words)).collect();
        }
        let flaws = assembly.trees.iter().flat_map(|tree| &tree.flaws).cloned().map(Problem::gap);
        let mut draft = Draft { claims: Vec::new(), problems: flaws.collect(), borrowings: Vec::new() };
        let is_claim = |at: usize| {
            let entry = &assembly.entries[at];
            let is_step = entry.line.is_inference && !is_dots(&entry.line.formula.text);
            at == 0
                || matches!(contents[at], Content::Judgment(_))
                || !entry.premises.is_empty()
                || (is_step && matches!(contents[at], Content::Unread(_)))
        };
        let claimed: Vec<usize> = (0..contents.len()).filter(|&at| is_claim(at)).collect();
        for &at in &claimed {
            let entry = &assembly.entries[at];
            let mut claim = self.claim(entry, &contents[at], &mut draft.problems);
            for &premise in &entry.premises {
                match (claimed.binary_search(&premise), &contents[premise]) {
                    (Ok(position), _) => claim.premises.push(position),
                    (_, Content::Conditions(terms)) => {
                        claim.conditions.extend(
                            terms.iter().map(|&term| (term, assembly.entries[premise].line.formula.text.clone())),
                        );
                    }
                    (_, content) => {
                        claim.has_gap = true;
                        draft.problems.extend(if let Content::Unread(why) = content {
                            Some(Problem::gap(why.clone()))
                        } else {
                            None
                        });
                    }
                }
            }
            self.read_labels(entry, labels, &mut words, &mut claim, &mut draft.problems);
            draft.claims.push(claim);
        }
        self.read_points(&mut words, from, &mut draft);
        draft.problems.extend(contradictions(&words, from));
        let mut used: Vec<usize> = words.used.into_values().collect();
        used.sort_unstable();
        let distant = used.iter().filter(|&&at| !glossary.is_close(at, from)).map(|&at| &glossary.definitions[at]);
        let borrowing = |it: &Definition| {
            Diagnostic::note(format!("`{}` is taken from the definition here", it.name)).at(it.body.place())
        };
        draft.borrowings = distant.take(MOST_BORROWINGS).map(borrowing).collect();
        glossary.claim(used);
        draft
    }

    fn claim<'m>(&mut self, entry: &Entry<'m>, content: &Content, problems: &mut Vec<Problem>) -> Claim<'m> {
        let phrase = &entry.line.formula;
        let (judgment, repetitions) = match content {
            Content::Judgment(written) => Some(self.apply_readings(*written)).unzip(),
            Content::Unread(why) => {
                problems.push(Problem::gap(why.clone()));
                (None, None)
            }
            Content::Conditions(_) => {
                problems.push(Problem::gap(
                    Diagnostic::error("a step must conclude a judgment, and this is a condition").at(phrase.place()),
                ));
                (None, None)
            }
        };
        Claim {
            phrase,
            judgment,
            repetitions: repetitions.unwrap_or_default(),
            premises: Vec::new(),
            conditions: Vec::new(),
            naming: Naming::Missing,
            has_gap: false,
            is_bare: !entry.line.is_inference && entry.premises.is_empty(),
            is_elided: entry.line.is_elided,
            is_restated: entry.is_restated,
        }
    }

    fn read_line(&mut self, entry: &Entry<'_>, words: &mut Words<'_, '_>) -> Content {
        let phrase = &entry.line.formula;
        let unread = |message: String| Content::Unread(Diagnostic::error(message).at(phrase.place()));
        let tokens = formula_tokens(self.grammar(), &phrase.text);
        if entry.is_circular {
            return unread(format!("`{}` refers to a tree that it is itself part of", phrase.text));
        } else if is_dots(&phrase.text) {
            return unread("part of the derivation is left out here".into());
        }
        let judgment = self.reader(words).parse_tokens(&tokens, &[Sort::JUDGMENT]);
        let conditions = judgment.is_err().then(|| self.read_conditions(&tokens, words)).flatten();
        if let Some((word, &position)) = tokens.iter().find_map(|token| words.broken.get_key_value(&token.text)) {
            let line = words.glossary.definitions[position].body.place().line;
            return unread(format!("the definition of `{word}` on line {line} cannot be read"));
        }
        match (judgment, conditions) {
            (Ok((term, _)), _) => Content::Judgment(term),
            (_, Some(terms)) => Content::Conditions(terms),
            _ if tokens.iter().any(|token| token.text == "✗") => unread("this judgment is marked as failing".into()),
            _ if tokens.iter().any(Token::is_hole) => unread("a `?` is left to fill in".into()),
            _ if phrase.text.contains(['…', '⋮', '⋯']) || phrase.text.contains("...") => {
                unread("part of this judgment is left out".into())
            }
            _ if tokens.is_empty() => unread("this line is blank".into()),
            _ if is_tag(&phrase.text) && tokens.len() <= 3 => {
                unread(format!("no tree is named `{}`", phrase.text.trim()))
            }
            (Err(SyntaxError { diagnostic, .. }), None) => {
                let message = format!(
                    "cannot read `{:.200}` as a judgment of `{}`: {}",
                    phrase.text, self.system.name, diagnostic.message
                );
                let hints = diagnostic.hints.into_iter().filter(|hint| hint.contains("--limit")).collect();
                Content::Unread(Diagnostic { hints, ..Diagnostic::error(message).at(phrase.place()) })
            }
        }
    }

    /// Notes the words that stand where only an identifier can. Says whether one of them was read as something else.
    fn settle_identifiers(&self, contents: &[Content], words: &mut Words<'_, '_>) -> bool {
        let judgments = || {
            contents.iter().filter_map(|content| if let Content::Judgment(term) = content { Some(*term) } else { None })
        };
        // The search over the whole file visits each term once, and nearly always shows that there is nothing to do.
        self.find_identifiers(judgments(), &mut words.glossary.searched, &mut words.glossary.identifiers);
        if words.contested.is_disjoint(&words.glossary.identifiers) {
            return false;
        }
        self.find_identifiers(judgments(), &mut FxHashSet::default(), &mut words.identifiers);
        !words.contested.is_disjoint(&words.identifiers)
    }

    /// Makes each `s(x) = 3` of the text a condition of the first step that mentions the map.
    fn read_points(&mut self, words: &mut Words<'_, '_>, from: Standpoint, draft: &mut Draft<'_>) {
        for map in words.maps.clone() {
            for position in words.glossary.points_of(&map, from, words.used.contains_key(&map)) {
                let definition = &words.glossary.definitions[position];
                let text =
                    format!("{map}({}) = {}", definition.point().map_or("", |(_, key)| key), definition.body.text);
                let tokens = formula_tokens(self.grammar(), &text);
                // `Γ(x) = t` explains a rule, and gives no value.
                let parsed = self.reader(words).parse_tokens(&tokens, &[Sort::TRUTH]).ok();
                let is_value = |&(point, _): &(Term, Sort)| {
                    self.terms.args(point).last().is_some_and(|&value| !self.terms.has_meta(value))
                };
                let Some((point, _)) = parsed.filter(is_value) else { continue };
                let mentions = |claim: &Claim<'_>| {
                    formula_tokens(self.grammar(), &claim.phrase.text).iter().any(|token| token.text == map)
                };
                let first = draft.claims.iter().position(mentions).unwrap_or(0);
                draft.claims[first].conditions.push((point, text));
            }
        }
    }

    fn find_identifiers(
        &self,
        judgments: impl Iterator<Item = Term>,
        searched: &mut FxHashSet<Term>,
        found: &mut FxHashSet<String>,
    ) {
        let mut pending: Vec<(Term, Sort)> = judgments.map(|judgment| (judgment, Sort::JUDGMENT)).collect();
        while let Some((term, sort)) = pending.pop() {
            match self.terms.view(term) {
                View::Name(word) if *self.grammar().kind(sort) == SortKind::Name => {
                    found.insert(word.to_string());
                }
                View::Node(..) if !searched.insert(term) => {}
                _ => pending.extend(self.grammar().children(&self.terms, term, sort)),
            }
        }
    }
}

/// A problem for each name that its legend defines in two ways.
fn contradictions(words: &Words<'_, '_>, from: Standpoint) -> impl Iterator<Item = Problem> {
    let definitions = words.glossary.definitions;
    let mut pairs: Vec<(usize, usize)> =
        words.used.values().filter_map(|&used| Some((used, words.glossary.rival(used, from)?))).collect();
    pairs.sort_unstable();
    pairs.into_iter().map(|(used, other)| {
        let (name, line) = (&definitions[used].name, definitions[used].body.place().line);
        let message = format!("`{name}` is defined twice; the definition on line {line} is the one that was used");
        Problem::gap(Diagnostic::error(message).at(definitions[other].body.place()))
    })
}

fn is_dots(text: &str) -> bool {
    !text.trim().is_empty() && text.chars().all(|c| c.is_whitespace() || "….⋮⋯⋱:".contains(c))
}
