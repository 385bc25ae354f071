//! From a report to markup and pictures.
//!
//! A report is laid out on a [`Sheet`], block by block; each block goes through one template.

mod derivations;
mod drawing;
mod json;
mod markup;
mod options;
mod page;
mod pictures;
mod plan;
mod setter;
mod sheet;
mod statements;
mod table;
mod templates;
#[cfg(test)]
mod tests;
mod trees;

pub(crate) use self::markup::latex_fallbacks;
use self::markup::{Dialect, Markup};
pub use self::options::Format;
pub(crate) use self::options::{FigureOptions, LatexPackage, Surroundings, Width};
pub(crate) use self::pictures::{admit_drawing, draws_graphs};
use self::sheet::Sheet;
pub(crate) use self::templates::{Templates, export as export_templates};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::report::Report;
use crate::system::System;
use crate::workspace::Workspace;

/// The `version` of every JSON result.
pub(crate) const JSON_VERSION: u32 = 1;

pub(crate) struct Rendered {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// Whether it is so tall that a document should let a page end inside it.
    pub may_break: bool,
}

impl From<Vec<u8>> for Rendered {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, warnings: Vec::new(), may_break: false }
    }
}

pub(crate) fn render(
    space: &mut Workspace<'_>,
    report: Report,
    format: Format,
    options: &FigureOptions,
    surroundings: &Surroundings,
) -> Result<Rendered, Diagnostic> {
    if format == Format::Json {
        return json::render(space, report, options).map(Rendered::from);
    }
    if let Some(dot) = (format == Format::Dot).then(|| pictures::dot(space, &report, options)).flatten() {
        return dot.map(Rendered::from);
    }
    let mut sheet = Sheet::new(space, format, options, surroundings)?;
    match report {
        Report::Derived { derivations, .. } => derivations::derived(space, &mut sheet, derivations),
        Report::Run(run) => derivations::run(space, &mut sheet, run),
        Report::Gallery(exhibits) => derivations::gallery(space, &mut sheet, exhibits),
        Report::Rules(sets) => statements::rules(&mut sheet, &sets),
        Report::Grammar(parts) => statements::grammar(&mut sheet, &parts),
        Report::Syntax(program) => pictures::syntax(space, &mut sheet, program),
        Report::Graph(graph) => pictures::graph(space, &mut sheet, &graph),
    }?;
    sheet.finish()
}

/// What a document needs once for all its embedded figures: LaTeX packages and macros, Typst functions, or CSS.
pub(crate) fn preamble(
    format: Format,
    options: &FigureOptions,
    surroundings: &Surroundings,
) -> Result<String, Diagnostic> {
    sheet::preamble(&Templates::load(options, surroundings)?, Dialect::of(format)?, options, true, true)
}

/// A rule's name in rule style, for running text. It needs the preamble.
pub(crate) fn rule_reference(system: &System, rule: RuleId, format: Format) -> Result<String, Diagnostic> {
    Ok(Markup::new(Dialect::of(format)?, system).rule_in_prose(&system.rule(rule).label))
}

/// Plain text as markup that shows just that text. LaTeX also needs [`latex_fallbacks`] for what this gives.
pub(crate) fn escape(text: &str, format: Format) -> String {
    Dialect::of(format).map_or_else(|_| text.to_owned(), |dialect| dialect.escape(text))
}
