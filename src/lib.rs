//! Derivation trees: compute them, typeset them, check them.

mod check;
#[doc(hidden)]
pub mod cli;
mod command;
mod derivation;
mod diagnostic;
mod document;
mod figure;
mod files;
mod kernel;
mod limits;
mod machine;
mod notation;
mod picture;
mod progress;
mod read;
mod render;
mod report;
mod search;
mod source;
mod system;
mod term;
mod typeset;
mod validate;
mod while_lang;
mod workspace;
