//! Documents whose derivations are computed when they are built.
//!
//! A reader (`markdown`, `paper`) finds the blocks, and `figures` runs them. Then either `splice` puts the figures
//! into the text as it stands, or `prose` carries all of it into another format and `page` wraps that.

mod block;
mod book;
mod characters;
mod figures;
mod front_matter;
mod images;
mod log;
mod markdown;
mod math;
mod notes;
mod page;
mod paper;
mod prose;
mod references;
mod splice;

use std::path::Path;

pub(crate) use self::book::preprocess;
use crate::command::Host;
use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::render::{FigureOptions, Format};
use crate::source::Source;

/// What a document is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Markdown,
    Latex,
    Typst,
}

/// What prose is carried into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Markup {
    Latex,
    Typst,
    Html,
}

/// What holds for all the blocks of a document.
#[derive(Clone)]
pub(crate) struct Job {
    pub host: Host,
    /// The options for a block that does not set its own.
    pub figure: FigureOptions,
    pub shows_solutions: bool,
}

pub(crate) struct Built {
    pub bytes: Vec<u8>,
    /// Images that must stand beside the output, by their path from its folder.
    pub companions: Vec<(String, Vec<u8>)>,
    pub warnings: Vec<Diagnostic>,
}

/// Builds a document in a format that [`Kind::target`] allows. `output` is where the caller will write it.
pub(crate) fn build(
    source: &Source,
    kind: Kind,
    format: Format,
    output: Option<&Path>,
    job: Job,
) -> Result<Built, Diagnostic> {
    match kind {
        Kind::Markdown => notes::build(source, format, output, job),
        Kind::Latex => paper::fill_latex(source, job),
        Kind::Typst => paper::fill_typst(source, format, &job),
    }
}

impl Kind {
    pub fn of_path(path: &Path) -> Result<Self, Diagnostic> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "md" | "markdown" | "mdown" | "mkd" | "txt" => Ok(Self::Markdown),
            "tex" | "latex" | "ltx" => Ok(Self::Latex),
            "typ" => Ok(Self::Typst),
            _ => Err(Diagnostic::error(format!("cannot tell what kind of document {} is", path.display()))
                .hint("its name must end in .md, .tex or .typ")),
        }
    }

    /// The format to build: the one chosen, else that of the output's ending, else the document's own.
    pub fn target(self, chosen: Option<Format>, output: Option<&Path>) -> Result<Format, Diagnostic> {
        let (allowed, refusal): (&[Format], _) = match self {
            Self::Markdown => (
                &[Format::Markdown, Format::Pdf, Format::Html, Format::Latex, Format::Typst],
                "a Markdown document builds to .pdf, .html, .tex, .typ or .md",
            ),
            Self::Latex => (&[Format::Latex], "a LaTeX paper builds only to .tex, which you then compile"),
            Self::Typst => (&[Format::Typst, Format::Pdf], "a Typst paper builds to .typ or .pdf"),
        };
        let named = output.filter(|path| path.extension().is_some());
        let format = chosen.or_else(|| named.map_or(Some(allowed[0]), Format::of_path));
        format.filter(|format| allowed.contains(format)).ok_or_else(|| Diagnostic::error(refusal))
    }
}

impl Markup {
    fn of(format: Format) -> Option<Self> {
        match format {
            Format::Latex => Some(Self::Latex),
            Format::Typst | Format::Pdf => Some(Self::Typst),
            Format::Html => Some(Self::Html),
            _ => None,
        }
    }

    fn format(self) -> Format {
        match self {
            Self::Latex => Format::Latex,
            Self::Typst => Format::Typst,
            Self::Html => Format::Html,
        }
    }
}

impl Job {
    /// Sets the table that the user, not the document, chose. It is named from the current folder, and may lie anywhere.
    pub fn choose_table(&mut self, name: &str) -> Result<(), Diagnostic> {
        // The root learns of the files that the table extends, for `--watch`. It would refuse a pipe.
        let root = self.host.root.as_ref().filter(|_| Path::new(name).is_file()).map(Root::unbounded);
        let system = Host { limits: self.host.limits, root, ..Host::default() }.system(Some(name))?;
        // No block can name this key, since no source holds a NUL.
        let key = format!("\0{name}");
        self.host.systems.lock().unwrap_or_else(std::sync::PoisonError::into_inner).insert(key.clone(), system);
        self.host.default_rules = Some(key);
        Ok(())
    }
}
