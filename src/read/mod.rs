//! Readers: find the derivations in a file as its author left it.

mod definitions;
mod draft;
mod json;
mod labels;
mod latex;
pub(crate) mod manuscript;
mod markdown;
mod outline;
mod page;
mod shape;
#[cfg(test)]
mod tests;
mod typst;

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::limits::Limits;
use crate::source::Source;
use manuscript::Manuscript;
use page::Page;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Outline,
    Markdown,
    Latex,
    Typst,
    Json,
}

impl Format {
    fn of_ending(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
            "deriv" | "txt" => Self::Outline,
            "md" | "markdown" => Self::Markdown,
            "tex" | "ltx" => Self::Latex,
            "typ" => Self::Typst,
            "json" => Self::Json,
            _ => return None,
        })
    }

    fn of_content(text: &str) -> Self {
        let has_any = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        let starts_line =
            |marks: &[&str]| text.lines().any(|line| marks.iter().any(|mark| line.trim_start().starts_with(mark)));
        if text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
            Self::Json
        } else if has_any(&["\\documentclass", "\\begin{document}"]) {
            Self::Latex
        } else if starts_line(&["#import ", "#let ", "#set ", "#include "])
            || has_any(&["prooftree(", "proof-tree(", "gentzen-tree("])
        {
            Self::Typst
        } else if starts_line(&["```", "~~~"]) {
            Self::Markdown
        } else if has_any(&[
            "\\infer", "\\begin{", "frac{", "\\Axiom", "\\AXC", "\\deduce", "\\over ", "\\input{", "\\vdash", "\\def\\",
        ]) {
            Self::Latex
        } else if has_any(&["frac("]) {
            Self::Typst
        } else {
            Self::Outline
        }
    }
}

/// Reads a tidied text. `path` is where it was found; includes are looked up beside it and must stay under `root`.
pub(crate) fn read(
    source: Source,
    path: Option<&Path>,
    root: &Root,
    limits: &Limits,
) -> Result<Manuscript, Diagnostic> {
    // A block of a document has that document's path, but a format of its own.
    let by_ending = path.filter(|_| source.first_line == 1).and_then(Format::of_ending);
    let format = by_ending.unwrap_or_else(|| Format::of_content(&source.text));
    let source = Arc::new(source);
    let mut page = Page::new(&source, limits);
    match format {
        Format::Outline => outline::read(&source, &source.text, 0, &mut page.draft)?,
        Format::Json => json::read(&source, &mut page.draft)?,
        Format::Typst => typst::read(&source.text, path, root, &mut page)?,
        Format::Latex | Format::Markdown => {
            let mut engine = latex::Engine::new(page, path, root);
            if format == Format::Latex {
                engine.read(&source.text, 0, false)?
            } else {
                markdown::read(&source, &mut engine)?
            }
            page = engine.page;
        }
    }
    page.harvest();
    page.draft.finish()
}

/// Whether a file in a folder is worth looking at.
pub(crate) fn is_readable(path: &Path) -> bool {
    Format::of_ending(path).is_some()
}
