//! The While language in plain Rust: a parser, a type checker and a reducer.
//!
//! They take from the table only its numbering of constructs and rules, by name. That they agree with its rules is
//! what `rules validate` shows.

mod checker;
mod lexer;
mod mend;
mod names;
mod random;
mod reducer;
mod syntax;
#[cfg(test)]
mod tests;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/while_lang/grammar.rs"
);

pub(crate) use self::names::Implementation;
