//! `ast` and `graph` in the formats that are text.

use std::process::Command;

use serde_json::json;

use crate::support::{Ran, gentzen, gentzen_in, project, run};

const CHOICES: &str = "src/render/tests/choices.yaml";
const TEXT_FORMATS: [&str; 8] = ["text", "outline", "latex", "typst", "markdown", "html", "json", "dot"];
const ENDLESS: &str = "var Nat x := 0; while true do x := x + 1";

fn choices(command: &str, program: &str, options: &[&str]) -> Ran {
    gentzen(&[&[command, "--rules", CHOICES, "-e", program], options].concat()).exits(0)
}

#[test]
fn a_syntax_tree_is_drawn_from_the_root_down() {
    let expected = ["Update", "┌─┴─┐", "x  Sub", "   ┌┴─┐", "   y  1"];
    assert_eq!(gentzen(&["ast", "-e", "x := y - 1"]).exits(0).out.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn a_form_without_a_name_shows_its_signs() {
    let outline = choices("ast", "hide x in a b + nil end", &["--to", "outline"]).out;
    assert_eq!(outline, "hide in end\n  x\n  +\n    • •\n      a\n      b\n    nil\n");
    assert_eq!(choices("ast", "a b + nil", &["--to", "outline", "--depth", "2"]).out, "+\n  • •\n    ⋮\n  nil\n");
}

#[test]
fn a_syntax_tree_in_json_is_a_flat_list() {
    let expected = json!([
        {"label": "Update", "sort": "S", "children": [1, 2]},
        {"label": "größe", "sort": "x", "children": []},
        {"label": "1", "sort": "n", "children": []},
    ]);
    assert_eq!(gentzen(&["ast", "-e", "größe := 1", "--to", "json"]).exits(0).json()["nodes"], expected);
}

#[test]
fn a_wide_tree_is_cut_into_pieces_whose_names_are_no_identifiers() {
    let program = (1..=12).map(|n| format!("S{n} := {n}")).collect::<Vec<_>>().join("; ");
    let text = gentzen(&["ast", "-e", &program, "--width", "30"]).exits(0).out;
    assert!(text.lines().all(|line| line.chars().count() <= 30), "{text}");
    assert_eq!((text.matches("Update").count(), text.matches("[S₁₃]").count()), (12, 2), "{text}");
}

#[test]
fn a_graph_in_json_has_its_states_edges_and_outcomes() {
    let graph = choices("graph", "nil + a + ping", &["--to", "json"]).json();
    assert_eq!((&graph["status"], &graph["has_cycle"], &graph["state_count"]), (&json!("ok"), &json!(true), &json!(6)));
    assert_eq!(graph["states"][3], json!({"text": "a", "status": "stuck"}));
    assert_eq!(graph["edges"][5], json!({"from": 5, "to": 4, "rule": "Pong"}));
    assert_eq!(
        graph["outcomes"][1],
        json!({"status": "stuck", "store": [], "result": "a", "state": 3, "step_count": 2})
    );
    let summary = choices("graph", "nil + a + ping", &["--to", "json", "--outcomes"]).json();
    assert!(summary.get("states").is_none() && summary.get("edges").is_none());
}

#[test]
fn every_format_tells_of_cycles_endings_and_limits() {
    for format in TEXT_FORMATS.into_iter().filter(|&format| format != "json") {
        for options in [&["--to", format][..], &["--to", format, "--outcomes"]] {
            let (cyclic, plain) = (choices("graph", "spin + a", options).out, choices("graph", "nil", options).out);
            assert!(["and a cycle", "done", "stuck"].iter().all(|words| cyclic.contains(words)), "{cyclic}");
            assert!(plain.contains("no cycle") && !plain.contains("unexplored."), "{plain}");
            let cut = gentzen(&[&["graph", "-e", ENDLESS, "--max-states", "5"], options].concat()).exits(1).out;
            assert!(cut.contains("no cycle so far") && cut.contains("unexplored"), "{cut}");
        }
    }
}

#[test]
fn each_outcome_comes_with_a_shortest_path() {
    let rules = |text: &str| -> Vec<String> {
        let steps = text.lines().filter(|line| line.contains('⟶'));
        steps.filter_map(|line| line.split(' ').next_back()).map(str::to_owned).collect()
    };
    let text = choices("graph", "((a + a) + b) + a", &["--outcomes"]).out;
    assert!(text.contains("Outcome 1 is stuck after 1 step\n") && text.contains("Outcome 2 is stuck after 2 steps\n"));
    assert_eq!(rules(&text), ["Right", "Left", "Right"]);
    let text =
        gentzen(&["graph", "-e", "var Nat x := 1 + 1 + 1 + 1 + 1; x := 1 par x := 2", "--outcomes"]).exits(0).out;
    assert!(text.contains("Outcome 2 is done after 7 steps, the first 5 as for outcome 1"), "{text}");
    assert_eq!(rules(&text).len(), 9);
}

#[test]
fn a_graph_too_large_to_draw_is_refused() {
    for format in ["latex", "typst", "html", "markdown"] {
        let ran = gentzen(&["graph", "-e", ENDLESS, "--to", format]).exits(2);
        let ran = ran.says("--limit picture=N").says("--outcomes").says("--to dot");
        assert!(ran.out.is_empty() && !ran.err.contains("--max-states"), "{}", ran.err);
    }
    let race = "var Nat x := 0; x := x + 1 par x := x + 2 par x := 3";
    let refusal = gentzen(&["graph", "-e", race, "--to", "latex", "--width", "150pt"]).exits(2).says("--outcomes").err;
    let width = refusal.split("--width ").nth(1).and_then(|rest| rest.split('`').next()).expect("a width is offered");
    gentzen(&["graph", "-e", race, "--to", "latex", "--width", width]).exits(0);
}

#[test]
fn output_grows_as_the_program_does() {
    let statements = |count: usize| (0..count).map(|n| format!("var Nat v{n} := {n}")).collect::<Vec<_>>().join(";");
    let sum = |count: usize| format!("var Nat x := 1{}", " + 1".repeat(count));
    let size = |args: &[&str], program: String| gentzen_in(&project(""), args, program.as_bytes()).exits(0).bytes.len();
    for format in TEXT_FORMATS {
        let args = ["ast", "-", "--to", format];
        assert!(size(&args, statements(400)) < 13 * size(&args, statements(40)), "{format}");
        assert!(size(&args, sum(1000)) < 13 * size(&args, sum(100)), "{format}");
    }
    for args in [&["graph", "-"][..], &["graph", "-", "--to", "json"], &["graph", "-", "--outcomes"]] {
        assert!(size(args, statements(400)) < 13 * size(args, statements(40)), "{args:?}");
    }
    // Each state of this graph has a spine of its own, which no name can shorten.
    assert!(size(&["graph", "-"], sum(700)) < 200 * 700);
}

#[test]
fn mermaid_gets_no_markup_from_a_name() {
    let chart = choices("graph", "_a_ + spin", &["--to", "markdown"]).out;
    assert!(
        chart.contains(r##"s0("#95;a#95; + spin")"##) && chart.contains("Stop#95;#34;#38;amp;#92;N#34;"),
        "{chart}"
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_names_as_they_are() {
    let svg = |dot: Ran| {
        let ran = run(Command::new("dot").arg("-Tsvg"), &dot.bytes).exits(0);
        assert_eq!(ran.err, "");
        ran.out
    };
    let graph = svg(choices("graph", "größe + my_total + spin", &["--to", "dot"]));
    assert!(graph.contains(">größe + my_total + spin<") && graph.contains(r"Stop_&quot;&amp;amp;\N&quot;"), "{graph}");
    assert!(svg(gentzen(&["ast", "-e", "x' := 1", "--to", "dot"])).contains(">x&#39;<"));
    let store = (0..2500).map(|n| format!("v{n} = {n}")).collect::<Vec<_>>().join(", ");
    for options in [&["--no-names"][..], &["--outcomes"], &[]] {
        assert!(
            svg(gentzen(&[&["graph", "-e", "v0 := 7", "--store", &store, "--to", "dot"], options].concat()))
                .contains("v2499")
        );
    }
}

#[test]
fn the_papers_figures_build_under_their_own_numbers() {
    let page = gentzen_in(&project("examples/paper"), &["build", "figures.md", "--to", "html"], b"").exits(0);
    assert_eq!((page.err.as_str(), page.out.matches(" edges, ").count()), ("", 3));
    let caption = page.out.lines().find(|line| line.contains("An ill-typed block")).expect("the caption is there");
    assert!(caption.contains("Figure&nbsp;21:"), "{caption}");
}
