//! Documents whose derivations are computed when they are built.
