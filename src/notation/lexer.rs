//! Splits a formula into words, numbers and single signs. Longer signs are put together by the parser.

use std::ops::Range;

use crate::source::unalike;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    Number,
    Sign,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub text: String,
    pub span: Range<usize>,
}

impl Token {
    pub fn is_hole(&self) -> bool {
        self.text == "?"
    }
}

/// Whether `c` may begin an identifier.
pub(crate) fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// Whether `c` may continue an identifier.
pub(crate) fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || unicode_normalization::char::is_combining_mark(c)
}

/// Never fails: a character that means nothing is a sign that no production has. `//` starts a comment.
pub(crate) fn tokenize(text: &str, prefix_letters: &[char]) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(raw) = text[at..].chars().next() {
        let (first, rest) = (unalike(raw), &text[at..]);
        let (kind, length) = if rest.starts_with("//") {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if first.is_whitespace() {
            (None, raw.len_utf8())
        } else if first == '^'
            && tokens.last().is_some_and(|last: &Token| last.kind == TokenKind::Sign)
            && is_raised_sign(rest)
        {
            (None, 1)
        } else if first.is_ascii_digit() {
            (Some(TokenKind::Number), rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()))
        } else if prefix_letters.contains(&first) {
            (Some(TokenKind::Word), raw.len_utf8())
        } else if starts_word(first) {
            (Some(TokenKind::Word), word_length(rest))
        } else {
            (Some(TokenKind::Sign), raw.len_utf8())
        };
        if let Some(kind) = kind {
            let is_kept = |c: &char| kind != TokenKind::Word || !matches!(c, '{' | '}');
            let text = rest[..length].chars().map(unalike).filter(is_kept).collect();
            tokens.push(Token { kind, text, span: at..at + length });
        }
        at += length;
    }
    tokens
}

/// Whether `text` begins with a raised star or plus, as in `→^*`, which reads as `→*`.
fn is_raised_sign(text: &str) -> bool {
    text[1..].starts_with(['*', '∗', '+'])
}

/// A word takes its scripts with it: `S_1'`, `Γ^2`, `Γ^{12}`.
fn word_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        let rest = &text[length..];
        let braced = rest.strip_prefix(['_', '^']).and_then(|script| script.strip_prefix('{')).and_then(|inside| {
            let end = inside.find(|c: char| !c.is_alphanumeric())?;
            (end > 0 && inside[end..].starts_with('}')).then_some(end + 3)
        });
        length += match (braced, rest.chars().next()) {
            (Some(script), _) if length > 0 => script,
            (_, Some('^')) if rest[1..].starts_with(char::is_alphanumeric) => 1,
            (_, Some(c)) if continues_word(unalike(c)) => c.len_utf8(),
            _ => return length,
        };
    }
}
