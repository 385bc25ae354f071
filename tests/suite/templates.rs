//! Exporting templates and replacing them.

use crate::support::{Ran, folder_with, gentzen_in};

fn typed_with(files: &[(&str, &str)], format: &str) -> Ran {
    let args = ["type", "-e", "var Nat x := 1; x := 2", "--to", format, "--templates", "own"];
    gentzen_in(folder_with(files).path(), &args, b"")
}

#[test]
fn exported_templates_give_the_same_output_and_edits_are_never_overwritten() {
    let folder = folder_with(&[]);
    let gentzen = |args: &[&str]| gentzen_in(folder.path(), args, b"");
    gentzen(&["templates", "export", "own"]).exits(0);
    for format in ["text", "outline", "latex", "typst", "markdown", "html"] {
        let args = ["run", "-e", "var Nat x := 1; x := 2", "--to", format];
        assert_eq!(gentzen(&[&args[..], &["--templates", "own"]].concat()).exits(0).out, gentzen(&args).out);
    }
    gentzen(&["templates", "export", "own"]).exits(0);
    let edited = folder.path().join("own/latex/legend.tex");
    std::fs::write(&edited, "mine").unwrap();
    gentzen(&["templates", "export", "own"]).exits(2).says("legend.tex exists and differs");
    assert_eq!(std::fs::read_to_string(edited).unwrap(), "mine");
}

#[test]
fn one_file_replaces_one_template() {
    let legend = "<% for entry in entries %>\n  <# A line that holds only a tag leaves nothing. #>\n{%<< entry.name >>}\n<% endfor %>\n";
    let latex = typed_with(&[("own/latex/legend.tex", legend)], "latex").exits(0).out;
    assert!(latex.contains(r"\inferrule*") && latex.ends_with("\\]\n{%\\Gamma^{1}}\n"), "{latex}");
}

#[test]
fn a_fault_in_a_template_is_reported_at_its_place() {
    let misspelt = "<% for entry in entries %>\n<< entry.nmae >>\n<% endfor %>\n";
    typed_with(&[("own/text/legend.txt", misspelt)], "text").exits(2).says("legend.txt:2:");
    typed_with(&[("own/text/legend.txt", "é\n\n<% if %>\n")], "text").exits(2).says("legend.txt:3:");
    assert_eq!(typed_with(&[("own/typst/legend.typ", "#block[")], "typst").exits(2).says("does not parse").out, "");
}

#[test]
fn a_folder_without_templates_is_refused() {
    typed_with(&[("own/legend.tex", "")], "latex").exits(2).says("holds no template");
    typed_with(&[], "latex").exits(2).says("cannot read own");
}
