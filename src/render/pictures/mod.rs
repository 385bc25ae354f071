//! Syntax trees and reduction graphs in every format.

mod canvas;
mod data;
mod diagram;
mod dot;
mod lettering;
mod listing;
mod mermaid;
mod phrases;
mod states;
mod syntax;

pub(super) use self::data::{graph as graph_json, syntax as syntax_json};
pub(crate) use self::diagram::admit_drawing;
pub(super) use self::syntax::syntax;
use super::markup::Dialect;
use super::sheet::Sheet;
use super::{FigureOptions, Format};
use crate::diagnostic::Diagnostic;
use crate::report::{Graph, Report};
use crate::workspace::Workspace;

/// Whether a whole graph is laid out in this format, and so bound by the picture limit.
pub(crate) fn draws_graphs(format: Format) -> bool {
    Dialect::of(format).is_ok_and(|dialect| !matches!(dialect, Dialect::Text | Dialect::Outline))
}

/// None for a report that Graphviz cannot draw.
pub(super) fn dot(
    space: &mut Workspace<'_>,
    report: &Report,
    options: &FigureOptions,
) -> Option<Result<Vec<u8>, Diagnostic>> {
    match report {
        Report::Syntax(program) => Some(dot::syntax(space, *program, options)),
        Report::Graph(graph) => Some(dot::graph(space, graph, options)),
        _ => None,
    }
}

pub(super) fn graph(space: &mut Workspace<'_>, sheet: &mut Sheet<'_>, graph: &Graph) -> Result<(), Diagnostic> {
    if graph.is_summary {
        listing::outcomes(space, sheet, graph)
    } else if sheet.page.style.is_grid {
        listing::states(space, sheet, graph)
    } else {
        diagram::draw(space, sheet, graph)
    }
}
