//! Files as people save them give the same result as clean ones.

use unicode_normalization::UnicodeNormalization;

use crate::support::{folder_with, gentzen, gentzen_in};

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let mut variants = vec![
        ("a byte-order mark", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into_bytes()),
        ("decomposed accents", text.nfd().collect::<String>().into_bytes()),
    ];
    let (legacy, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
    variants.extend((!is_lossy).then(|| ("Windows-1252", legacy.into_owned())));
    variants
}

/// `args` reads the file `name`; each variant of it must give the same on both streams.
fn assert_alike(name: &str, text: &str, args: &[&str], code: i32) {
    let folder = folder_with(&[(name, text)]);
    let clean = gentzen_in(folder.path(), args, b"").exits(code);
    for (kind, bytes) in variants(text) {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        let ran = gentzen_in(folder.path(), args, b"");
        assert_eq!((ran.code, &ran.out, &ran.err), (code, &clean.out, &clean.err), "{name} with {kind}");
    }
}

#[test]
fn programs_tables_derivations_and_templates() {
    assert_alike("my café.while", "var Nat größe := 1;\ngröße := größe + true\n", &["type", "my café.while"], 1);
    let table = gentzen(&["rules", "export", "stlc"]).out;
    assert_alike("t.yaml", &table, &["rules", "show", "--rules", "t.yaml"], 0);
    let outline =
        "{é |-> Nat} {} |- é + 1 : Nat by T-Add\n  {é |-> Nat} {} |- é : Nat by T-Nat\n  {é |-> Nat} {} |- 1 : Nat\n";
    assert_alike("d.deriv", outline, &["check", "d.deriv"], 1);
    assert_alike(
        "mine/text/document.txt",
        "Größe:\n<< body >>\n",
        &["type", "-e", "void", "--standalone", "--templates", "mine"],
        0,
    );
}

#[test]
fn look_alikes_and_tabs_read_as_the_plain_characters() {
    let run = |program: &str| gentzen(&["run", "-e", program, "--to", "json"]).exits(0).out;
    assert_eq!(
        run("var Nat x′ := 5 − 1;\tvar Bool b’ := x′ ∗ 2 ⩽ 8"),
        run("var Nat x' := 5 - 1; var Bool b' := x' * 2 <= 8")
    );
    gentzen(&[
        "check",
        "-e",
        "{x′ ↦ Nat} ∅ ⊢ x’ − 1 : Nat by T−Sub\n\t{x' ↦ Nat} ∅ ⊢ x′ : Nat\n\t{x' ↦ Nat} ∅ ⊢ 1 : Nat",
    ])
    .exits(0);
}

#[test]
fn damaged_text_is_refused_with_its_cause() {
    let folder = folder_with(&[]);
    gentzen_in(folder.path(), &["type", "-"], b"// \xc3\xa9\nvar Nat \xff := 1")
        .exits(2)
        .says("not valid UTF-8")
        .says(":2:9");
    gentzen_in(folder.path(), &["type", "-"], b"%PDF\0\x01\x02").exits(2).says("not a text file");
    gentzen_in(folder.path(), &["type", "missing.while"], b"").exits(2).says("cannot read missing.while");
    gentzen_in(folder.path(), &["type", "-e", "void", "-o", "no/such.tex"], b"")
        .exits(2)
        .says("cannot write no/such.tex");
}

#[test]
fn a_closed_pipe_is_no_error() {
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_gentzen"));
    command
        .args(["run", "-e", "var Nat x := 0; while x <= 99 do x := x + 1"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_input_is_never_overwritten() {
    let tree = r"\inferrule*[right=T-Nat]{ }{\emptyset\ \emptyset \vdash 1 : Nat}";
    let files = [("main.tex", r"\input{part}"), ("part.tex", tree), ("p.while", "void"), ("t.yaml", "extends: stlc")];
    let folder = folder_with(&files);
    for args in [
        &["check", "main.tex", "-o", "./main.tex"][..],
        &["check", "main.tex", "-o", "part.tex"],
        &["type", "p.while", "-o", "p.while"],
        &["rules", "show", "--rules", "t.yaml", "-o", "t.yaml"],
    ] {
        gentzen_in(folder.path(), args, b"").exits(2).says("refused to overwrite");
    }
    assert!(files.iter().all(|(name, text)| std::fs::read_to_string(folder.path().join(name)).unwrap() == *text));
}
