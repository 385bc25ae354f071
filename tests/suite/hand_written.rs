//! `check` on the hand-written examples, and on what authors add to them.

use crate::support::{gentzen, project};

/// The status of each derivation, when the example is checked as its first line says.
fn statuses(name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(project("examples/hand-written").join(name)).expect("the example exists");
    let words = text.lines().next().expect("it has a line").split(' ').skip(2).filter(|&word| word != "-->");
    verdicts(&words.collect::<Vec<_>>())
}

fn verdicts(args: &[&str]) -> Vec<String> {
    let json = gentzen(&[args, &["--to", "json"]].concat()).json();
    let derivations = json["derivations"].as_array().expect("it lists derivations");
    derivations
        .iter()
        .map(|it| format!("{} {}/{}", it["status"].as_str().unwrap(), it["right_steps"], it["steps"]))
        .collect()
}

#[test]
fn every_style_is_read() {
    assert_eq!(statuses("typing.deriv"), ["valid 7/7", "valid 2/2"]);
    assert_eq!(statuses("slips.deriv"), ["wrong 5/7"]);
    assert_eq!(statuses("mathpartir.tex"), ["schema 0/0", "valid 8/8"]);
    assert_eq!(statuses("bussproofs.tex"), ["valid 3/3"]);
    assert_eq!(statuses("ebproof.tex"), ["valid 3/3"]);
    assert_eq!(statuses("proof-sty.tex"), ["valid 4/4"]);
    assert_eq!(statuses("curryst.typ"), ["valid 4/4"]);
    assert_eq!(statuses("fractions.md"), ["valid 3/3", "valid 2/2"]);
}

#[test]
fn an_arrow_may_have_a_subscript() {
    let text = r"\[\frac{}{\langle skip, [] \rangle \to_{ns} []}\]";
    assert_eq!(verdicts(&["check", "--rules", "nielson-ns", "-e", text]), ["valid 1/1"]);
}

#[test]
fn a_fraction_with_a_blank_conclusion_is_still_checked() {
    let text = r"\[\frac12\] \[\frac{\frac{}{\langle skip, [] \rangle \to []}}{?}\]";
    assert_eq!(verdicts(&["check", "--rules", "nielson-ns", "-e", text]), ["incomplete 1/2"]);
}
