//! Reads a form such as `if b then S else S` into signs and slots, and decides what may stand in each slot.

use super::terminals::{Role, Terminals, leading_sign};
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{ATOM, Item, Meaning, Part, Precedence, Production, Slot, SortKind, TIGHT};
use crate::notation::lexer::{Token, TokenKind, tokenize};
use crate::system::compiler::Compiler;
use crate::system::file::Grouping;
use crate::system::yaml::Text;
use crate::term::{Op, Sort};

/// The highest precedence that a table may give.
const TIGHTEST: Precedence = 1000;

/// What a table says about a form besides its text.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub precedence: Option<Precedence>,
    pub groups: Option<Grouping>,
    pub role: Role,
}

impl Production {
    /// Whether its signs and the sorts of its slots are the first ones of `other`.
    pub(super) fn begins(&self, other: &Self) -> bool {
        self.items.iter().zip(&other.items).all(|(a, b)| match (&a.part, &b.part) {
            (Part::Slot(a), Part::Slot(b)) => a.sort == b.sort,
            (a, b) => a == b,
        })
    }

    /// A construct with no settings, not yet numbered.
    pub(super) fn plain(sort: Sort, items: Vec<Item>) -> Self {
        Self {
            op: Op::RESULT,
            sort,
            items,
            precedence: ATOM,
            meaning: Meaning::Construct,
            name: None,
            slot_names: Vec::new(),
            binders: Vec::new(),
            is_runtime: false,
            is_associative: false,
            cost: 0,
        }
    }
}

impl Compiler<'_> {
    /// A Greek letter that opens a form and runs into a metavariable, as in `λx. t`, is a sign by itself.
    pub(super) fn find_prefix_letters<'f>(&mut self, forms: impl Iterator<Item = &'f str>) {
        for form in forms.map(str::trim) {
            let Some(letter) = form.chars().next().map(|c| if c == '\\' { 'λ' } else { c }) else { continue };
            let tokens = tokenize(form, &[letter]);
            let is_own_word =
                tokenize(form, &[]).first().is_some_and(|word| self.grammar.metavariable(&word.text).is_some());
            let precedes_slot = tokens.get(1).is_some_and(|next| self.grammar.metavariable(&next.text).is_some());
            if ('Α'..='ω').contains(&letter) && precedes_slot && !is_own_word {
                self.grammar.prefix_letters.push(letter);
            }
        }
    }

    pub(super) fn read_form(
        &self,
        form: &Text,
        sort: Sort,
        shape: Shape,
        terminals: &mut Terminals,
    ) -> Result<Production, Diagnostic> {
        let mut tokens = self.tokens(form);
        respell_brackets(&mut tokens);
        let mut production = Production::plain(sort, Vec::new());
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let has_space_before = at > 0 && tokens[at - 1].span.end < token.span.start;
            let (part, length) = match self.grammar.metavariable(&token.text) {
                Some((sort, name)) => {
                    production.slot_names.push(name);
                    (Part::Slot(Slot { sort, loosest: 0, loosest_printed: 0 }), 1)
                }
                None if token.is_hole() && at + 1 == tokens.len() => {
                    return Err(self.layers.error(form, "a form cannot end in `?`, which marks what a goal computes"));
                }
                None => {
                    let (text, length) = leading_sign(&tokens[at..]);
                    (Part::Terminal(terminals.intern(&text, shape.role)), length)
                }
            };
            production.items.push(Item { part, has_space_before });
            at += length;
        }
        if production.items.len() <= production.slot_names.len().min(1) {
            return Err(self.layers.error(form, "this form needs a sign or a keyword"));
        }
        if shape.precedence.is_some_and(|precedence| precedence > TIGHTEST) {
            return Err(self.layers.error(form, format!("a precedence is at most {TIGHTEST}")));
        }
        self.set_precedence(&mut production, shape, terminals);
        Ok(production)
    }

    /// The one place that decides where brackets are needed.
    fn set_precedence(&self, production: &mut Production, shape: Shape, terminals: &Terminals) {
        let grammar = &self.grammar;
        let slot_at = |at: usize| match production.items.get(at)?.part {
            Part::Slot(slot) => Some(slot),
            _ => None,
        };
        let last = production.items.len() - 1;
        // An edge competes with the form around it if it can hold a term of the form's own sort.
        let competes = |at: usize| {
            slot_at(at)
                .is_some_and(|slot| grammar.sort(grammar.base(slot.sort)).includes.has(grammar.base(production.sort)))
        };
        let (left, right) = (competes(0), competes(last));
        let is_call = shape.role == Role::Function && shape.precedence.is_none();
        let precedence = shape.precedence.unwrap_or(match () {
            () if (left || right) && !is_call => 0,
            () if slot_at(0).is_some() || slot_at(last).is_some() => TIGHT,
            () => ATOM,
        });
        let is_sign_prefix = last == 1
            && !production.items[1].has_space_before
            && matches!(production.items[0].part, Part::Terminal(sign) if terminals.is_sign(sign));
        let settled: Vec<Option<Slot>> = (0..=last)
            .map(|at| {
                let slot = slot_at(at)?;
                let has_neighbour = slot_at(at + 1).is_some() || at.checked_sub(1).and_then(slot_at).is_some();
                let loosest = match () {
                    () if is_call && (at == 0 || at == last) => ATOM,
                    () if at == 0 && left => precedence + u16::from(right && shape.groups != Some(Grouping::Left)),
                    () if at == last && right => {
                        let is_prefix = !left && !has_neighbour;
                        precedence + u16::from(!is_prefix && shape.groups != Some(Grouping::Right))
                    }
                    () if has_neighbour && competes(at) && !self.follows_run(production, at) => ATOM,
                    () => 0,
                };
                let is_store = matches!(grammar.kind(slot.sort), SortKind::Map { .. } | SortKind::Stack { .. });
                // `succ (succ 0)` and `f (ref x)` read better with brackets that the parser could do without.
                let is_argument =
                    at > 0 && competes(at) && (last == 1 || has_neighbour) && !self.follows_run(production, at);
                let stands_apart = is_sign_prefix || is_argument || (has_neighbour && is_store);
                Some(Slot { loosest, loosest_printed: if stands_apart { ATOM } else { loosest }, ..slot })
            })
            .collect();
        production.precedence = precedence;
        for (item, slot) in production.items.iter_mut().zip(settled) {
            if let Some(slot) = slot {
                item.part = Part::Slot(slot);
            }
        }
    }

    /// Whether the slot at `at` is, or comes after, one that its own separator ends.
    fn follows_run(&self, production: &Production, at: usize) -> bool {
        let entries =
            || self.layers.files().flat_map(|file| &file.syntax.0).filter(|(_, entry)| entry.joined_by.is_some());
        production.items[at.saturating_sub(1)..=at].iter().any(|item| {
            let Part::Slot(slot) = item.part else { return false };
            entries().any(|(key, _)| {
                key.split(',').any(|name| self.grammar.sort(slot.sort).names.contains(&name.trim().into()))
            })
        })
    }
}

/// Reads a leading `\` as λ, and a leading `<` as an angle bracket, as is each lone `>` after it.
fn respell_brackets(tokens: &mut [Token]) {
    if let Some(first) = tokens.first_mut().filter(|first| first.text == "\\") {
        first.text = "λ".into();
    }
    if tokens.first().is_some_and(|first| first.text == "<") {
        for at in 0..tokens.len() {
            let follows_sign =
                at > 0 && tokens[at - 1].kind == TokenKind::Sign && tokens[at - 1].span.end == tokens[at].span.start;
            match tokens[at].text.as_str() {
                "<" if !follows_sign => tokens[at].text = "⟨".into(),
                ">" if !follows_sign => tokens[at].text = "⟩".into(),
                _ => {}
            }
        }
    }
}
