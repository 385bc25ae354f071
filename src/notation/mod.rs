//! Notation: from text to terms and back, for any table.

pub(crate) mod formula;
pub(crate) mod grammar;
pub(crate) mod lexer;
mod membership;
pub(crate) mod parser;
pub(crate) mod printer;
pub(crate) mod spelling;
pub(crate) mod symbols;
pub(crate) mod vocabulary;
