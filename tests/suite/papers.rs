//! `gentzen build` on LaTeX and Typst papers, and `gentzen mdbook`.

use serde_json::{Value, json};

use crate::documents::pdflatex;
use crate::support::{Ran, folder_with, gentzen_in};

fn build(name: &str, text: &str) -> Ran {
    gentzen_in(folder_with(&[(name, text)]).path(), &["build", name], b"")
}

const LATEX_BODY: &str = "\\begin{document}\n% \\begin{gentzen}{a}\n\\verb|\\begin{gentzen}| 100\\%\n\
    \\begin{verbatim}\n\\begin{gentzen}{b}\n\\end{verbatim}\nSee Figure~\\ref{sum}.\n\
    \\begin{gentzen}{type --caption \"50% of {Γ}\" --label sum --show-source} % why\nvar Nat x := 1 + 2\n\\end{gentzen}\n\
    \\begin{figure}\\begin{gentzen}[ast] var Nat x := 1 * 2 \\end{gentzen}\\caption{Mine}\\end{figure}\n\
    \\begin{gentzen} run --store 'x = 1'\nx := x + 1\n\\end{gentzen}\n\\end{document}\n\\begin{gentzen}";

#[test]
fn a_latex_paper_changes_only_in_its_blocks_and_missing_packages() {
    let built = build("a.tex", &format!("\\documentclass{{article}}\n{LATEX_BODY}")).exits(0).says("mathpartir").out;
    let (preamble, _) = built.split_once("\\begin{document}").expect("the document is there");
    let whole = format!("{preamble}{LATEX_BODY}");
    let again = build("a.tex", &whole).exits(0);
    assert_eq!((&again.out, &again.err[..]), (&built, ""));
    assert!(built.starts_with(&whole[..whole.find("\\begin{gentzen}{type").expect("a block")]));
    assert!(built.ends_with("\n\\end{document}\n\\begin{gentzen}"));
    assert!(built.contains("T-Add") && built.contains("Update") && !built.contains("\\end{gentzen}"));
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_filled_latex_paper_compiles() {
    for class in ["{article}", "[12pt]{article}\\usepackage{hyperref}", "[twocolumn]{article}", "{amsart}"] {
        let folder = folder_with(&[("a.tex", &format!("\\documentclass{class}\n{LATEX_BODY}"))]);
        gentzen_in(folder.path(), &["build", "a.tex", "-o", "b.tex"], b"").exits(0);
        let words = pdflatex(folder.path(), "b");
        assert!(["See Figure 1.", "50% of {Γ}", "Figure 2"].iter().all(|part| words.contains(part)), "{words}");
    }
}

#[test]
fn faults_in_papers_are_reported_at_their_lines() {
    let latex = "\n\\begin{gentzen}{type}\n  var Nat x := 1 + true\n\\end{gentzen}\n\\begin{gentzen}{type}\n1";
    build("a.tex", latex).exits(2).says("a.tex:3:20").says("a.tex:5:1");
    build("a.tex", "\\begin{gentzen}{type}\nvar Nat x := 1\n\\end{gentzen}").exits(0).says("has no preamble");
    build("a.typ", "\n```gentzen type\n  var Nat x := 1 + true\n```\n```gentzen type\n1")
        .exits(2)
        .says("a.typ:3:20")
        .says("a.typ:5:1");
    gentzen_in(folder_with(&[("a.tex", "")]).path(), &["build", "a.tex", "-o", "a.pdf"], b"").exits(2).says("LaTeX");
}

const TYPST: [&str; 2] = [
    "// ```gentzen a```\n#let s = \"```gentzen b```\"\n````\n```gentzen c```\n````\nSee @sum.\n\n",
    "```gentzen type --caption \"A #sum\" --label sum\nvar Nat x := 1 + 2\n```\n\n- ```gentzen rules show T-If```\n\
     #figure(```gentzen ast\nvar Nat x := 1 * 2\n```, caption: [Mine])\n",
];

#[test]
fn a_typst_paper_changes_only_in_its_blocks() {
    let built = build("a.typ", &TYPST.concat()).exits(0).out;
    let figures = built.strip_prefix(TYPST[0]).expect("the start is kept");
    assert!(figures.contains("T-Add") && figures.contains("T-If") && !figures.contains("```gentzen"));
    assert!(built.ends_with(", caption: [Mine])\n"));
}

#[test]
#[cfg(feature = "typeset")]
fn a_filled_typst_paper_compiles() {
    let folder = folder_with(&[("a.typ", &TYPST.concat())]);
    assert!(gentzen_in(folder.path(), &["build", "a.typ", "--to", "pdf"], b"").exits(0).bytes.starts_with(b"%PDF"));
}

fn preprocess(key: &str, settings: &Value, contents: [&str; 2]) -> Ran {
    let folder = folder_with(&[("src/deep/p.while", "var Nat x := 1 + 2")]);
    let chapter = |path: &str, number: &[u32], content: &str, inner: &[Value]| json!({"Chapter": {"name": "A", "content": content, "number": number, "sub_items": inner, "path": path, "source_path": path}});
    let items =
        json!([chapter("a.md", &[2], contents[0], &[chapter("deep/b.md", &[2, 1], contents[1], &[])]), "Separator"]);
    let config = json!({"book": {"src": "src"}, "preprocessor": {"gentzen": settings}});
    let context = json!({"root": folder.path(), "config": config, "renderer": "html", "mdbook_version": "0.5.0"});
    gentzen_in(
        folder.path(),
        &["mdbook"],
        json!([context, {key: items, "__non_exhaustive": null}]).to_string().as_bytes(),
    )
}

#[test]
fn the_preprocessor_fills_chapters_of_both_protocols() {
    gentzen_in(folder_with(&[]).path(), &["mdbook", "supports", "html"], b"").exits(0);
    for key in ["items", "sections"] {
        let contents = ["See [fig:sum].", "```gentzen type p.while --label sum\n```\n"];
        let book = preprocess(key, &json!({"command": "gentzen mdbook"}), contents).exits(0).json();
        let content = |chapter: &Value| chapter["Chapter"]["content"].as_str().expect("text").to_owned();
        assert!(content(&book[key][0]).starts_with("See [Figure 2.1.1](<deep/b.md#sum>)."));
        assert!(content(&book[key][0]["Chapter"]["sub_items"][0]).contains("T-Add"));
        assert!(book[key][1] == "Separator" && book.get("__non_exhaustive").is_some());
    }
}

#[test]
fn the_preprocessor_reports_the_faults_of_every_chapter() {
    let contents = ["[rule:T-Abs]", "\n[rule:T-While]"];
    assert_eq!(
        preprocess("items", &json!({}), [contents[0], "[fig:a]"]).exits(2).says("a.md:1:1").says("b.md:1:1").out,
        ""
    );
    assert!(
        !preprocess("items", &json!({"rules": "stlc"}), contents)
            .exits(2)
            .says("src/deep/b.md:2:1")
            .err
            .contains("a.md")
    );
    gentzen_in(folder_with(&[]).path(), &["mdbook"], b"{}").exits(2).says("not what mdBook sends");
}
