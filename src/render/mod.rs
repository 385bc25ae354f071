//! From a report to markup and pictures.

mod options;

use serde_json::{Value, json};

pub use self::options::Format;
pub(crate) use self::options::{FigureOptions, Surroundings};
use crate::derivation::Derivation;
use crate::diagnostic::Diagnostic;
use crate::report::Report;
use crate::term::{Sort, Term};
use crate::workspace::Workspace;

/// The `version` of every JSON result.
pub(crate) const JSON_VERSION: u32 = 1;

pub(crate) struct Rendered {
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) fn render(
    space: &mut Workspace<'_>,
    mut report: Report,
    format: Format,
    _: &FigureOptions,
    _: &Surroundings,
) -> Result<Rendered, Diagnostic> {
    if format != Format::Json {
        return Err(Diagnostic::error("only `--to json` is available"));
    }
    match &mut report {
        Report::Derived { derivations, .. } => derivations.iter_mut().for_each(|it| space.add_conditions(it)),
        Report::Run(run) => run.steps.iter_mut().for_each(|it| space.add_conditions(it)),
        _ => {}
    }
    let text = |term: Term, sort: Sort| space.printer().print(term, sort).to_string();
    let tree = |derivation: &Derivation| {
        let nodes = derivation.nodes.iter().map(|node| {
            json!({
                "rule": node.rule.map(|rule| &space.system.rule(rule).name),
                "conclusion": text(node.conclusion, Sort::JUDGMENT),
                "premises": &node.premises[..],
                "conditions": node.conditions.iter().map(|&it| text(it, Sort::TRUTH)).collect::<Value>(),
            })
        });
        json!({"nodes": nodes.collect::<Value>()})
    };
    let store = |state: Term| {
        let levels = space.state_store(state).map(|(store, _)| space.terms.levels(store)).unwrap_or_default();
        let level = |map: Term| {
            space
                .terms
                .entries(map)
                .into_iter()
                .map(|(k, v)| (text(k, Sort::ANY), text(v, Sort::ANY)))
                .collect::<Value>()
        };
        levels.into_iter().map(level).collect::<Value>()
    };
    let mut value = match &report {
        Report::Derived { status, derivations } => json!({"status": status, "derivation": tree(&derivations[0])}),
        Report::Run(run) => {
            json!({"status": run.status, "steps": run.steps.iter().map(tree).collect::<Value>(), "store": store(run.last)})
        }
        Report::Graph(graph) => {
            let outcomes = graph
                .outcomes
                .iter()
                .map(|&(state, status)| json!({"status": status, "store": store(graph.states[state as usize])}));
            json!({"state_count": graph.states.len(), "outcomes": outcomes.collect::<Value>()})
        }
        Report::Rules(sets) => {
            json!({"rules": sets.iter().flat_map(|set| &set.rules).map(|rule| format!("{}: {} / {}", rule.name, rule.premises.iter().map(|p| p.to_string()).collect::<Vec<_>>().join("    "), rule.conclusion)).collect::<Value>()})
        }
        _ => return Err(Diagnostic::error("this report has no JSON")),
    };
    value["version"] = JSON_VERSION.into();
    Ok(Rendered { bytes: format!("{value}\n").into_bytes(), warnings: Vec::new() })
}
