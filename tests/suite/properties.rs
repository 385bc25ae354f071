//! Seeded properties of the bundled tables, through the library.

use gentzen::{Format, Limit, Limits, Status, Style, System};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn arithmetic() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        (-2..4).prop_map(|n: i32| format!("({n})")),
        prop::sample::select(&["x", "y"][..]).prop_map(String::from)
    ];
    leaf.prop_recursive(2, 6, 2, |a| {
        (a.clone(), prop::sample::select(&["+", "-", "*"][..]), a).prop_map(|(a, sign, b)| format!("({a} {sign} {b})"))
    })
}

fn boolean() -> impl Strategy<Value = String> {
    let leaf = (arithmetic(), prop::sample::select(&["=", "<="][..]), arithmetic())
        .prop_map(|(a, sign, b)| format!("{a} {sign} {b}"));
    leaf.prop_recursive(2, 4, 2, |b| {
        prop_oneof![
            b.clone().prop_map(|b| format!("not ({b})")),
            (b.clone(), b).prop_map(|(a, b)| format!("({a} and {b})"))
        ]
    })
}

/// Textbook While in which every loop counts down a variable of its own.
fn terminating_statement() -> impl Strategy<Value = String> {
    let assignment = (prop::sample::select(&["x", "y"][..]), arithmetic()).prop_map(|(x, a)| format!("{x} := {a}"));
    prop_oneof![5 => assignment, 1 => Just("skip".to_owned())].prop_recursive(4, 12, 2, |s| {
        prop_oneof![
            (s.clone(), s.clone()).prop_map(|(a, b)| format!("({a}; {b})")),
            (boolean(), s.clone(), s.clone()).prop_map(|(b, yes, no)| format!("if {b} then {yes} else {no}")),
            (0..3_u32, s).prop_map(|(turns, body): (u32, String)| {
                let i = format!("i{}", body.matches("while").count());
                format!("({i} := {turns}; while not ({i} = 0) do ({body}; {i} := {i} - 1))")
            }),
        ]
    })
}

#[test]
fn natural_and_structural_semantics_agree() {
    let systems = ["nielson-ns", "nielson-sos"].map(|name| System::open(name).unwrap());
    proptest!(config(120), |(statement in terminating_statement())| {
        let [natural, structural] = systems.each_ref().map(|system| {
            let run = system.run(&format!("x := 2; y := 3; {statement}")).unwrap();
            assert_eq!(run.status(), Status::Done);
            let json: serde_json::Value = serde_json::from_slice(&run.render(Format::Json, &Style::default()).unwrap().bytes).unwrap();
            json["store"].clone()
        });
        prop_assert!(natural[0]["x"].is_string());
        prop_assert_eq!(natural, structural);
    });
}

/// Cuts, copies and swaps pieces of a sample, and drops signs into it.
fn mutated(rng: &mut fastrand::Rng, sample: &str) -> String {
    const SIGNS: [&str; 24] = [
        "(", ")", "{", "}", "[", "]", ";", ",", "?", "'", "\"", ":", "-", "\n", " ", "\\", "λ", "^", "_", "⊢", "0",
        "&a ", "*a", "\u{301}",
    ];
    let mut pieces: Vec<&str> = sample.split_inclusive([' ', '\n', '(', ',']).collect();
    for _ in 0..rng.u32(1..4) {
        let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
        match rng.u32(..4) {
            0 => pieces[at] = "",
            1 => pieces[at] = pieces[other],
            2 => pieces.insert(at, pieces[other]),
            _ => pieces.insert(at, SIGNS[rng.usize(..SIGNS.len())]),
        }
    }
    pieces.concat()
}

/// Uses a table in every way. Any answer will do but a panic; it gives how many uses were accepted.
fn exercise(system: &System, rng: &mut fastrand::Rng, program: &str, goal: &str) -> usize {
    let limits = Limits::default().with(Limit::Steps, 20).with(Limit::Search, 20_000).with(Limit::Depth, 200);
    let system = system.clone().with_limits(limits);
    let [program, goal] =
        [program, goal].map(|sample| if rng.u32(..4) == 0 { sample.to_owned() } else { mutated(rng, sample) });
    let outcomes = [system.parse(&program), system.type_program(&program), system.run(&program), system.derive(&goal)];
    let errors = outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
    errors.for_each(|error| assert!(!error.to_string().is_empty()));
    let figures =
        outcomes.iter().flatten().filter_map(|outcome| outcome.render(Format::Outline, &Style::default()).ok());
    figures.filter(|figure| system.check(&mutated(rng, &String::from_utf8_lossy(&figure.bytes))).is_ok()).count()
}

const SAMPLES: [(&str, &str, &str); 4] = [
    (
        include_str!("../../rules/while.yaml"),
        "begin var Nat x := 1 + 2; proc p is x := x * 2 par void; if not x <= 1 then call p else protect void end end",
        "({x |-> 1}, {}) ({}, {p |-> void}) |- x := x + 1; call p --> ?",
    ),
    (
        include_str!("../../rules/stlc.yaml"),
        r"(\f : Bool -> Bool. \x : Bool. f (f x)) (\b : Bool. if b then false else true) true",
        r"f : Bool -> Bool, y : Bool |- \x : Bool. f x : ?",
    ),
    (
        include_str!("../../rules/nielson-ns.yaml"),
        "x := 2; while not (x = 0) do (y := x * -1; x := x - 1)",
        "<y := x; skip, [x |-> 3][y |-> 1]> -> ?",
    ),
    (
        include_str!("../../rules/nielson-sos.yaml"),
        "x := 2; if x <= 1 and true then skip else x := 0",
        "<y := x; skip, [x |-> 3]> => <?, ?>",
    ),
];

/// `GENTZEN_ROUNDS=N` runs N times as many rounds.
fn fuzz_rounds(rounds: usize) -> usize {
    rounds * std::env::var("GENTZEN_ROUNDS").ok().and_then(|times| times.parse().ok()).unwrap_or(1)
}

#[test]
fn mutated_programs_and_judgments_never_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (table, program, goal) in SAMPLES {
        let system = System::from_yaml(table).unwrap();
        let accepted: usize = (0..fuzz_rounds(60)).map(|_| exercise(&system, &mut rng, program, goal)).sum();
        assert!(accepted > 20, "the mutations are too wild to reach past the parser");
    }
}

#[test]
fn mutated_tables_never_panic() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (table, program, goal) in SAMPLES {
        let tables: Vec<System> = (0..fuzz_rounds(60))
            .filter_map(|_| System::from_yaml(&mutated(&mut rng, table)).map_err(|error| error.to_string()).ok())
            .collect();
        assert!(!tables.is_empty(), "the mutations are too wild to reach past the parser");
        tables.iter().for_each(|system| _ = exercise(system, &mut rng, program, goal));
    }
}
