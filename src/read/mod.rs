//! Readers: find the derivations in a file as its author left it.

pub(crate) mod manuscript;
