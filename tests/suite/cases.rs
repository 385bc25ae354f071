//! 200 programs with the typing, run and graph that a separate reference implementation gives for them.

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::support::gentzen;

fn for_each_case(test: impl Fn(&str, &Value) + Sync) {
    let cases: Vec<Value> =
        include_str!("data/while.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 200);
    cases.par_iter().for_each(|case| test(case["program"].as_str().unwrap(), case));
}

fn rules(derivation: &Value) -> Value {
    derivation["nodes"].as_array().unwrap().iter().map(|node| node["rule"].clone()).collect()
}

fn outcomes(graph: &Value) -> Vec<String> {
    let ends = graph["outcomes"].as_array().unwrap().iter();
    let mut ends: Vec<String> = ends.map(|end| json!([end["status"], end["store"]]).to_string()).collect();
    ends.sort();
    ends
}

/// The bundled table has the built-in implementation; one that extends it is searched.
fn systems() -> [gentzen::System; 2] {
    [gentzen::System::open("while").unwrap(), gentzen::System::from_yaml("extends: while").unwrap()]
}

fn as_json(outcome: &gentzen::Outcome) -> Value {
    serde_json::from_slice(&outcome.render(gentzen::Format::Json, &gentzen::Style::default()).unwrap().bytes).unwrap()
}

#[test]
fn typings_agree() {
    let systems = systems();
    for_each_case(|program, case| {
        for system in &systems {
            let typed = as_json(&system.type_program(program).unwrap());
            let found = if typed["status"] == "ok" { rules(&typed["derivation"]) } else { Value::Null };
            assert_eq!(found, case["typing"], "{program}");
        }
    });
}

#[test]
fn runs_agree() {
    let systems = systems();
    for_each_case(|program, case| {
        for system in &systems {
            let run = as_json(&system.run(program).unwrap());
            let steps: Value = run["steps"].as_array().unwrap().iter().map(rules).collect();
            assert_eq!(
                json!({"status": run["status"], "store": run["store"], "steps": steps}),
                case["run"],
                "{program}"
            );
        }
    });
}

#[test]
fn graphs_agree() {
    for_each_case(|program, case| {
        let graph = gentzen(&["graph", "-e", program, "--outcomes", "--to", "json"]).exits(0).json();
        assert_eq!(
            (&graph["state_count"], outcomes(&graph)),
            (&case["graph"]["states"], outcomes(&case["graph"])),
            "{program}"
        );
    });
}
