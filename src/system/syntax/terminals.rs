//! The signs and keywords of a table, and every way in which each may be typed.

use std::collections::BTreeMap;

use crate::diagnostic::Diagnostic;
use crate::notation::formula::Piece;
use crate::notation::grammar::{Spelling, TerminalId};
use crate::notation::lexer::{Token, TokenKind, starts_word};
use crate::notation::symbols::{self, Class, SYMBOLS};
use crate::system::compiler::Compiler;

/// People use these for one another as the arrow of a judgment.
const ARROWS: [&str; 7] = ["→", "⟶", "⇒", "⟹", "⇓", "↓", "⇝"];
/// What may stand between a key and its value besides `↦`.
const PAIRINGS: [&str; 6] = ["→", "->", ":", "=", ":=", "←"];
/// Relations that languages use as operators of their own, so that a form keeps them as typed.
const KEPT_AS_TYPED: [&str; 7] = ["==", "!=", "/=", "===", "|>", "<|", "!in"];

/// What kind of form a terminal stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Construct,
    Judgment,
    Function,
    Builtin,
}

#[derive(Default)]
pub(super) struct Terminals(Vec<(String, Role)>);

impl Terminals {
    pub fn intern(&mut self, text: &str, role: Role) -> TerminalId {
        let known = self.0.iter().position(|(own, own_role)| own == text && *own_role == role);
        TerminalId(known.unwrap_or_else(|| {
            self.0.push((text.to_owned(), role));
            self.0.len() - 1
        }) as u32)
    }

    pub fn is_sign(&self, terminal: TerminalId) -> bool {
        matches!(self.piece(terminal), Piece::Symbol(_))
    }

    pub fn piece(&self, terminal: TerminalId) -> Piece {
        let (text, role) = &self.0[terminal.0 as usize];
        let text = text.as_str();
        match role {
            _ if text.starts_with(|c: char| c.is_ascii_digit()) => Piece::Number(text.into()),
            _ if !text.starts_with(starts_word) || symbols::find(text).is_some() => Piece::Symbol(text.into()),
            Role::Construct | Role::Judgment => Piece::Keyword(text.into()),
            Role::Function | Role::Builtin => Piece::Function(text.into()),
        }
    }
}

fn is_bracket(text: &str) -> bool {
    symbols::find(text).is_some_and(|symbol| matches!(symbol.class, Class::Open | Class::Close))
}

/// The terminal that `tokens` begin with, in its Unicode form, and how many tokens it takes.
pub(super) fn leading_sign(tokens: &[Token]) -> (String, usize) {
    let pair: String = tokens.iter().take(2).map(|token| token.text.as_str()).collect();
    if let Some((_, sign)) = [("[[", "⟦"), ("]]", "⟧")].into_iter().find(|(typed, _)| *typed == pair) {
        return (sign.into(), 2);
    }
    let joins = |token: &Token| token.kind == TokenKind::Sign && !is_bracket(&token.text) && token.text != ",";
    let is_joined = |pair: &[Token]| pair.iter().all(joins) && pair[0].span.end == pair[1].span.start;
    let length = 1 + tokens.windows(2).take_while(|pair| is_joined(pair)).count();
    let typed: String = tokens[..length].iter().map(|token| token.text.as_str()).collect();
    let relations = SYMBOLS.iter().filter(|symbol| symbol.class == Class::Relation);
    // `->*` is an arrow and a star.
    let known = relations
        .flat_map(|symbol| symbol.typed().enumerate().map(move |(rank, spelling)| (spelling, rank, symbol.text)));
    let known = known.filter(|(spelling, ..)| {
        spelling.is_ascii() && !spelling.starts_with(starts_word) && !KEPT_AS_TYPED.contains(spelling)
    });
    let known =
        known.filter(|(spelling, ..)| typed.strip_prefix(spelling).is_some_and(|rest| matches!(rest, "" | "*" | "+")));
    match known.min_by_key(|&(_, rank, _)| rank) {
        Some((spelling, _, sign)) => (typed.replacen(spelling, sign, 1), length),
        None => (typed, length),
    }
}

/// The ways to type `text` that no table needs to list, best first.
fn common_spellings(text: &str, role: Role) -> Vec<String> {
    let typed = |sign: &str| {
        std::iter::once(sign.to_owned())
            .chain(symbols::find(sign).into_iter().flat_map(|s| s.typed().map(String::from)))
            .collect::<Vec<_>>()
    };
    let (sign, suffix) = text
        .strip_suffix(['*', '+'])
        .filter(|sign| !sign.is_empty())
        .map_or((text, ""), |sign| text.split_at(sign.len()));
    let mut spellings = typed(sign);
    // A form that is typed `&&` may also be written `∧`.
    spellings.extend(
        SYMBOLS
            .iter()
            .filter(|symbol| {
                sign.len() > 1
                    && sign.is_ascii()
                    && !sign.starts_with(starts_word)
                    && symbol.typed().any(|own| own == sign)
            })
            .map(|symbol| symbol.text.to_owned()),
    );
    if role == Role::Judgment && ARROWS.contains(&sign) {
        spellings.extend(ARROWS.iter().flat_map(|arrow| typed(arrow)));
    } else if role == Role::Builtin && sign == "↦" {
        spellings.extend(PAIRINGS.map(String::from));
    }
    spellings.into_iter().map(|spelling| spelling + suffix).collect()
}

impl Compiler<'_> {
    /// Gives each spelling to the terminal with the best claim on it among those of one role.
    pub(super) fn spell_terminals(&mut self, terminals: Terminals) -> Result<(), Diagnostic> {
        let aliases: Vec<_> = self.layers.files().flat_map(|file| &file.aliases.0).collect();
        let canonical = |text: &str| {
            Some(self.tokens(text)).filter(|tokens| !tokens.is_empty()).map(|tokens| leading_sign(&tokens).0)
        };
        for sign in aliases
            .iter()
            .map(|(sign, _)| sign)
            .chain(self.layers.files().flat_map(|file| &file.notation.0).map(|(sign, _)| sign))
        {
            let is_used = terminals.0.iter().any(|(text, _)| Some(text) == canonical(sign).as_ref());
            if !is_used && self.grammar.metavariable(sign).is_none() {
                let error = self.layers.error(sign, format!("no form has the sign or keyword `{sign}`"));
                return Err(error.suggest(sign, terminals.0.iter().map(|(text, _)| text.as_str())));
            }
        }
        let mut claims: BTreeMap<(Role, bool, String), (usize, TerminalId)> = BTreeMap::new();
        for (id, (text, role)) in terminals.0.iter().enumerate() {
            let own_aliases = aliases.iter().filter(|(sign, _)| canonical(sign).as_ref() == Some(text));
            let mut spellings = common_spellings(text, *role);
            spellings.splice(1..1, own_aliases.flat_map(|(_, list)| list.iter().map(ToString::to_string)));
            for (rank, spelling) in spellings.into_iter().enumerate() {
                let claim = (rank, TerminalId(id as u32));
                // The builtin `↦` shares its other spellings with operators, which never stand where it does.
                let is_apart = is_bracket(text) || (*role == Role::Builtin && text == "↦");
                let best = claims.entry((*role, is_apart, spelling)).or_insert(claim);
                *best = claim.min(*best);
            }
        }
        for ((role, _, spelling), (_, terminal)) in claims {
            let mut words = self.tokens(&spelling).into_iter().map(|token| token.text);
            let Some(first) = words.next() else { continue };
            if matches!(role, Role::Construct | Role::Judgment)
                && first == spelling
                && first.starts_with(starts_word)
                && self.grammar.metavariable(&first).is_none()
            {
                self.grammar.reserved.insert(first.clone());
            }
            self.grammar.spellings.entry(first).or_default().push(Spelling { rest: words.collect(), terminal });
        }
        self.grammar.terminals = (0..terminals.0.len() as u32).map(|id| terminals.piece(TerminalId(id))).collect();
        Ok(())
    }
}
