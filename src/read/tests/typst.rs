//! Typst.

use super::{places, read_among, reads, summary, try_read};
use crate::limits::{Limit, Limits};

#[test]
fn curryst_in_both_orders() {
    reads(
        "a.typ",
        &[
            (
                "#import \"@preview/curryst:0.5.1\": rule, prooftree\n#prooftree(rule(name: [A], label: \"T1\", $a$, $b + 1$, $c$))",
                "a «T1» «A» {b + 1 | c}",
            ),
            (
                "#import \"@preview/curryst:0.6.0\": *\n#prooftree(rule(name: [A], $a + 1$, $b$, $c$), stroke: red)",
                "c «A» {a + 1 | b}",
            ),
            ("#import \"@preview/curryst:0.3.0\" as c\n#c.proof-tree(c.rule($a$, $$))", "a {}"),
            (
                "#import \"@preview/curryst:0.6.0\": rule as by, prooftree\n$ T_1 = prooftree(by(name: \"A\", a -> b, c -> d)) $",
                "T_1: c → d «A» {a → b}",
            ),
            ("#prooftree(rule($a$, $b + 1$)) #prooftree(rule($c$, rule($d$)))", "a {b + 1} ¶ c {d {}}"),
            ("#prooftree(rule($a + 1$, $b$)) #prooftree(rule(rule($d$), $c$))", "b {a + 1} ¶ c {d {}}"),
        ],
    );
}

#[test]
fn bindings_and_functions() {
    reads(
        "a.typ",
        &[
            (
                "#let ax = rule.with(name: smallcaps[T-A])\n#let t = ax($a$)\n#let unused = ax($b$)\n#align(center, prooftree(rule($c$, t, t)))",
                "c {a «T-A» {} | a «T-A» {}}",
            ),
            (
                "#let jd(e, t, g: $Gamma$) = $#g tack #e : #t$\n#rule($jd(x + 1, T)$, rule(jd($x$, \"T\", g: $emptyset$)))",
                "Γ ⊢ x + 1 : T {∅ ⊢ x : T {}}",
            ),
            ("#let r(n, c, ..p) = rule(name: n, c, ..p.pos())\n#r([A], $a$, r([B], $b$))", "a «A» {b «B» {}}"),
            (
                "#let s(..b) = $[#b.pos().map(((k, v)) => $#k |-> #v$).join($,$)]$\n#rule(s(($x$, 1), ($y$, 2)))",
                "[x ↦ 1, y ↦ 2] {}",
            ),
            ("#let x = $a$\n#let f() = x\n#let x = $b$\n#{ let x = $c$ }#rule($#f() #x$)", "a b {}"),
            (
                "#let solved = false\n#if solved [#rule($a$)] else { rule($b$) }\n#for n in range(2) { rule($#n$) }",
                "b {} ¶ 0 {} ¶ 1 {}",
            ),
            ("#let ignore(body) = none\n#ignore[#rule($a$)] // #rule($b$)\n```\n#rule($c$)\n```", ""),
            (
                "#import \"@preview/other:1.0.0\": *\n#show: sheet.with(title: [A])\n#exercise(points: 2)[#rule($a$)]",
                "a {}",
            ),
        ],
    );
}

#[test]
fn formulas_are_read_as_they_look() {
    let cases = [
        (
            r#"Gamma Delta tack.r "var Nat"x := 1 : sans("Cmd") tack.l Gamma'_1 Delta^(12)"#,
            "Γ Δ ⊢ var Nat x := 1 : Cmd ⊣ Γ_1' Δ^12",
        ),
        ("angle.l x, s[x arrow.r.bar 3] chevron.r --> s[3/x]", "⟨x, s[x ↦ 3]⟩ ⟶ s[3/x]"),
        ("cal(B) [| x <= 1 |] s != bracket.l.double b bracket.r.double", "ℬ⟦x ≤ 1⟧s ≠ ⟦b⟧"),
        (r#"x in.not op("dom")(sigma) and not(Gamma(x, y; z))"#, "x ∉ dom(σ) ∧ ¬(Γ(x, y; z))"),
        (
            r#"#text(red)[while] b thin #`do` italic("my_total") #h(1em) lambda x. f space x"#,
            "while b do my_total λ x. f x",
        ),
        ("a foo(b) dots.v", "a #foo b ⋮"),
    ];
    for (typst, shown) in cases {
        reads("a.typ", &[(&format!("#rule(${typst}$)"), &format!("{shown} {{}}"))]);
    }
}

#[test]
fn fractions_and_definitions() {
    reads(
        "a.typ",
        &[
            (
                r#"$ frac(frac(, a -> b) "[ass]" quad c -> d, e -> f) "[comp]" $"#,
                "~e → f «[comp]» {a → b «[ass]» {} | c → d}",
            ),
            (
                r#"$ (G tack a : T quad G tack b : T) / (G tack c : T) "T-C" $"#,
                "~G ⊢ c : T «T-C» {G ⊢ a : T | G ⊢ b : T}",
            ),
            (
                "Let $s_0 = [x |-> 1]$ and $S$ = `x := 1`.\n$ G &= {} \\ D &= G $",
                "s_0 ≝ [x ↦ 1] ¶ S ≝ x := 1 ¶ G ≝ {} ¶ D ≝ G",
            ),
            ("#table(columns: 2, $s_0$, $[]$, $s_1$, $[x |-> 1]$)", "s_0 ≝ [] ¶ s_1 ≝ [x ↦ 1]"),
        ],
    );
}

#[test]
fn our_own_rows() {
    reads(
        "a.typ",
        &[
            (
                "#gentzen-tree(name: [T1], (depth: 0, rule: [A], formula: $a$), (depth: 1, formula: $b$), (depth: 1, rule: [], formula: $c$))",
                "a «A» «T1» {b | c {}}",
            ),
            (r"#gentzen-tree((depth: 0, rule: [Long\- \ Name], formula: $a$))", "a «Long- Name» {}"),
            (
                "#gentzen-tree((depth: 0, rule: [A], formula: $a$), (depth: 2, formula: $b$))",
                "a «A» {b} ! the depth of this row does not fit the rows before it",
            ),
        ],
    );
}

#[test]
fn a_step_stands_where_its_conclusion_was_written() {
    let text = "#let G = $Gamma$\n#let ax(e) = rule($G tack #e$)\n#rule($#G tack b$,\n  ax($a$))";
    assert_eq!(places("a.typ", text), [(3, 9), (4, 3)]);
}

#[test]
fn local_files_are_followed() {
    let files = [
        (
            "in/a.typ",
            "#import \"lib/m.typ\": *\n#include \"b.typ\"\n#rule($ty$, $b$)\n#include \"../out.typ\"\n#import \"a.typ\"",
        ),
        ("in/lib/m.typ", "#import \"@preview/curryst:0.6.0\": rule\n#import \"n.typ\"\n#let ty = n.name"),
        ("in/lib/n.typ", "#let name = \"Nat\""),
        ("in/b.typ", "#rule($c$)"),
        ("out.typ", "#rule($d$)"),
    ];
    let refusal = "Error: refused to read /in/../out.typ: it lies outside the root folder";
    assert_eq!(read_among(&files, "in"), format!("c {{}} ¶ b {{Nat}} ¶ {refusal} ¶ Error: /in/a.typ imports itself"));
}

#[test]
fn explosive_code_matters_only_in_derivations() {
    let limits = Limits::default().with(Limit::Expansion, 50_000).with(Limit::Nesting, 100);
    let doubling = |start: &str| format!("#let a = {start}\n{}", "#let a = a + a\n".repeat(60));
    for bomb in [
        "#let f() = f() + f()\n#let a = f()",
        "#let a = while true { [x] }",
        "#let a = range(99999999999)",
        &doubling("[x]"),
        &doubling("\"x\""),
    ] {
        let read = |text: &str| summary(&try_read("a.typ", &format!("{bomb}\n{text}"), &limits).unwrap());
        assert_eq!(read("#rule($b$)"), ["b {}"], "{bomb}");
        assert!(read("#rule($#a$)")[0].contains("limit of"), "{bomb}");
    }
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    for (start, link, end) in
        [("#(1", "+1", ")"), ("#a", ".b", ""), ("$a", "/b", "$"), ("#a", "()", ""), ("$", "(", "$")]
    {
        let read = try_read("a.typ", &format!("{start}{}{end}", link.repeat(50_000)), &Limits::default());
        assert!(read.is_err() || !read.unwrap().remarks.is_empty(), "{link}");
    }
}

#[test]
fn a_syntax_error_is_reported() {
    let read = summary(&try_read("a.typ", "#rule($a$, rule($b$)", &Limits::default()).unwrap());
    assert!(read.iter().any(|entry| entry.starts_with("Error: this is not valid Typst")), "{read:?}");
}
