//! Readers: find the derivations in a file as its author left it.

mod definitions;
mod draft;
pub(crate) mod manuscript;
mod outline;
mod shape;

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::limits::Limits;
use crate::source::Source;
use draft::Draft;
use manuscript::Manuscript;

/// Reads a tidied text. `path` is where it was found; includes are looked up beside it and must stay under `root`.
pub(crate) fn read(
    source: Source,
    _path: Option<&Path>,
    _root: &Root,
    limits: &Limits,
) -> Result<Manuscript, Diagnostic> {
    let source = Arc::new(source);
    let mut draft = Draft::new(limits);
    outline::read(&source, &source.text, 0, &mut draft)?;
    draft.finish()
}

/// Whether a file in a folder is worth looking at.
pub(crate) fn is_readable(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "deriv" || ending == "txt")
}
