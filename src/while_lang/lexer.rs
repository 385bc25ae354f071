//! The tokens of a While program.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::notation::lexer::{continues_word, starts_word};
use crate::source::{Source, unalike};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    Number,
    /// A keyword or sign, in its ASCII spelling.
    Fixed(&'static str),
    /// Something that no program may contain, in its ASCII spelling if it is a near miss.
    Foreign(&'static str),
}

use Token::{Fixed, Foreign};

const KEYWORDS: &[&str] = &[
    "var", "if", "then", "else", "while", "do", "begin", "end", "proc", "is", "call", "par", "protect", "void", "true",
    "false", "and", "not", "Nat", "Bool", "Cmd",
];
const RUNTIME_WORDS: &[&str] = &["beginscope", "endscope", "protected", "eps", "ε"];

/// Longer signs come first.
const SIGNS: &[(&str, Token)] = &[
    (":=", Fixed(":=")),
    ("<=", Fixed("<=")),
    ("&&", Fixed("and")),
    ("/\\", Fixed("and")),
    (">=", Foreign(">=")),
    ("!=", Foreign("!=")),
    ("==", Foreign("==")),
    ("||", Foreign("or")),
    ("≔", Fixed(":=")),
    ("≤", Fixed("<=")),
    ("∧", Fixed("and")),
    ("¬", Fixed("not")),
    ("!", Fixed("not")),
    ("×", Fixed("*")),
    (";", Fixed(";")),
    ("(", Fixed("(")),
    (")", Fixed(")")),
    ("+", Fixed("+")),
    ("-", Fixed("-")),
    ("*", Fixed("*")),
    ("=", Fixed("=")),
    ("≥", Foreign(">=")),
    ("≠", Foreign("!=")),
    ("∨", Foreign("or")),
    ("<", Foreign("<")),
    (">", Foreign(">")),
];

pub(super) type Tokens = Vec<(Token, Range<usize>)>;

pub(super) fn tokenize(source: &Source, limits: &Limits) -> Result<Tokens, Diagnostic> {
    let (mut tokens, mut at, mut depth) = (Tokens::new(), 0, 0_usize);
    while let Some(first) = source.text[at..].chars().next() {
        let rest = &source.text[at..];
        let run = |is_inside: fn(char) -> bool| rest.find(|c| !is_inside(unalike(c))).unwrap_or(rest.len());
        let (token, length) = match unalike(first) {
            c if c.is_whitespace() => (None, first.len_utf8()),
            _ if rest.starts_with("//") => (None, run(|c| c != '\n')),
            c if c.is_ascii_digit() => (Some(Token::Number), run(|c| c.is_ascii_digit())),
            c if starts_word(c) => (Some(word(&plain(&rest[..run(continues_word)]))), run(continues_word)),
            _ => sign(rest).map_or((Some(Foreign("")), first.len_utf8()), |(token, length)| (Some(token), length)),
        };
        let span = at..at + length;
        match token {
            Some(Fixed("(" | "begin" | "protect")) => depth += 1,
            Some(Fixed(")" | "end")) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let digits = if token == Some(Token::Number) { length } else { 0 };
        let admitted = limits.admit(Limit::Nesting, depth).and_then(|()| limits.admit(Limit::Digits, digits));
        admitted.map_err(|error| error.at(source.place(span.clone())))?;
        at = span.end;
        tokens.extend(token.map(|token| (token, span)));
    }
    Ok(tokens)
}

/// The text with look-alikes replaced.
pub(super) fn plain(text: &str) -> String {
    text.chars().map(unalike).collect()
}

fn word(text: &str) -> Token {
    let find = |words: &[&'static str]| words.iter().copied().find(|&word| word == text);
    let fixed = find(KEYWORDS).or((text == "skip").then_some("void"));
    fixed.map(Fixed).or(find(RUNTIME_WORDS).map(|_| Foreign("runtime"))).unwrap_or(Token::Name)
}

fn sign(text: &str) -> Option<(Token, usize)> {
    SIGNS.iter().find_map(|&(sign, token)| {
        let typed = || text.chars().take(sign.chars().count());
        typed().map(unalike).eq(sign.chars()).then(|| (token, typed().map(char::len_utf8).sum()))
    })
}
