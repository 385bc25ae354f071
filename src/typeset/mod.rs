//! Typst: checking what we emit, and with the `typeset` feature compiling it to PDF, SVG and PNG.

#[cfg(feature = "typeset")]
mod export;
#[cfg(all(test, feature = "typeset"))]
pub(crate) mod inspect;
#[cfg(feature = "typeset")]
mod world;

use std::ops::Range;

use typst_syntax::{DiagSpanKind, Source as TypstSource};

use crate::diagnostic::Diagnostic;
use crate::render::{Format, Rendered};
use crate::source::Source;

/// What a message calls the source that was handed over.
const GENERATED: &str = "<generated Typst>";

/// A Typst document with all that it may read. It has no access to the disk or to packages.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "typeset"), expect(dead_code, reason = "only the compiler reads a job"))]
pub(crate) struct Job {
    pub source: String,
    /// Images and other files, each under the path by which the source names it.
    pub files: Vec<(String, Vec<u8>)>,
}

/// Says so if this build cannot make pictures.
pub(crate) fn require() -> Result<(), Diagnostic> {
    let refusal = Diagnostic::error("this build of gentzen cannot make PDF, SVG or PNG")
        .hint("build it with its default `typeset` feature, or write `--to typst` and compile that");
    if cfg!(feature = "typeset") { Ok(()) } else { Err(refusal) }
}

/// Compiles `job` to PDF, SVG or PNG. The pages of an SVG or a PNG stand one below the other.
#[cfg(feature = "typeset")]
pub(crate) fn compile(job: Job, format: Format) -> Result<Rendered, Diagnostic> {
    export::compile(job, format)
}

/// Says that this build cannot make pictures.
#[cfg(not(feature = "typeset"))]
pub(crate) fn compile(_: Job, _: Format) -> Result<Rendered, Diagnostic> {
    require().map(|()| Vec::new().into())
}

/// Refuses Typst that does not parse.
pub(crate) fn check_syntax(text: &str) -> Result<(), Diagnostic> {
    let source = TypstSource::detached(text);
    let Some(error) = source.root().errors_and_warnings().0.into_iter().next() else { return Ok(()) };
    let range = match error.span.get() {
        DiagSpanKind::Number { num, sub_range, .. } => source.range(num, sub_range),
        DiagSpanKind::Range { range, .. } => Some(range),
        DiagSpanKind::Detached => None,
    };
    Err(fault(text, range, &format!("the Typst for this figure does not parse: {}", error.message))
        .hint("look at the templates given with `--templates`, and at the table's `notation`"))
}

fn fault(text: &str, range: Option<Range<usize>>, message: &str) -> Diagnostic {
    range.map_or_else(|| Diagnostic::error(message), |range| Source::new(GENERATED, text).error(range, message))
}
