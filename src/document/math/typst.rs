//! A formula as Typst that needs no package.

use pulldown_latex::event::{ColorTarget, ColumnAlignment, DelimiterType, Font, ScriptPosition, StateChange, Style};

use super::tree::{Grid, Math, Role, height};
use crate::document::characters::typst_string;

pub(super) fn write(parts: &[Math], is_display: bool) -> String {
    let body = row(parts, None);
    if is_display { format!("$ {body} $") } else { format!("${body}$") }
}

/// Typst shows a space beside text or a bar, so one is written only where two parts would run together.
fn row(parts: &[Math], font: Option<Font>) -> String {
    let is_closed = |c: char| c.is_ascii_punctuation() || c == '‖';
    let mut out = String::new();
    for text in parts.iter().map(|it| part(it, font)) {
        if !out.is_empty() && !out.ends_with(is_closed) && !text.starts_with(is_closed) {
            out.push(' ');
        }
        out += &text;
    }
    if out.is_empty() { "zws".to_owned() } else { out }
}

fn part(math: &Math, font: Option<Font>) -> String {
    match math {
        Math::Symbol(c, role) => symbol(*c, *role),
        Math::Number(digits) => digits.replace(',', r"\,"),
        Math::Operator(name) => format!("op({})", typst_string(name)),
        Math::Text { text, is_small_caps } => {
            let settings = match font {
                Some(Font::Monospace) => return format!("#box(raw({}))", typst_string(text)),
                Some(Font::SansSerif) => return format!("#math.sans({})", typst_string(text)),
                Some(Font::Bold) => r#"weight: "bold""#,
                Some(Font::Italic) => r#"weight: "regular", style: "italic""#,
                _ => r#"weight: "regular""#,
            };
            let text = typst_string(&text.replace(' ', "\u{a0}"));
            let text = if *is_small_caps { format!("smallcaps({text})") } else { text };
            format!(r#"#text(font: "New Computer Modern", {settings}, {text})"#)
        }
        Math::Space(ems) => format!("#h({ems:.2}em)"),
        Math::Row(parts) => row(parts, font),
        Math::Changed(change, parts) => changed(*change, parts, font),
        Math::Fenced(open, parts, close) => {
            let side = |sign: &Option<char>, class: &str| {
                sign.map_or_else(String::new, |c| format!(r#"class("{class}", {})"#, symbol(c, Role::Large)))
            };
            format!("lr({}{} {})", side(open, "opening"), row(parts, font), side(close, "closing"))
        }
        Math::Fraction { over, under, has_bar: true } => format!("frac({}, {})", part(over, font), part(under, font)),
        Math::Fraction { over, under, .. } => format!("vec(delim: #none, {}, {})", part(over, font), part(under, font)),
        Math::Root { body, index: None } => format!("sqrt({})", part(body, font)),
        Math::Root { body, index: Some(index) } => format!("root({}, {})", part(index, font), part(body, font)),
        Math::Scripts { base, sub, sup, position } => {
            let text = part(base, font);
            let base = match (position, &**base) {
                (ScriptPosition::Right, _) => format!("scripts({text})"),
                (ScriptPosition::Movable, _) => format!("limits(inline: #false, {text})"),
                (_, Math::Symbol('←' | '→', _)) => format!("limits(stretch({text}))"),
                _ => format!("limits({text})"),
            };
            let scripts = [("b", sub), ("t", sup)].into_iter().filter(|(_, script)| !script.is_empty());
            let scripts: String = scripts.map(|(side, script)| format!(", {side}: {}", row(script, font))).collect();
            format!("attach({base}{scripts})")
        }
        Math::Accented(base, accent) => format!("{}({})", accent.typst, part(base, font)),
        Math::Negated(negated) => format!("cancel(angle: #20deg, length: #1em, {})", part(negated, font)),
        Math::Boxed(boxed) => {
            format!("#box(stroke: 0.4pt, inset: (x: 0.3em), outset: (y: 0.35em), ${}$)", part(boxed, font))
        }
        Math::Grid(cells) => grid(cells),
    }
}

fn symbol(c: char, role: Role) -> String {
    let text = if c.is_ascii_punctuation() || "√∛∜⟦⟧⟨⟩⌊⌋⌈⌉".contains(c) {
        format!(r"\{c}")
    } else {
        c.to_string()
    };
    match role {
        Role::Sized(size) => format!("stretch(size: #{:.1}em, {text})", height(size)),
        Role::Delimiter(DelimiterType::Fence) => format!("mid({text})"),
        Role::Tight => format!(r#"class("normal", {text})"#),
        Role::Ordinary if c.is_uppercase() && !c.is_ascii() => format!("upright({text})"),
        _ => text,
    }
}

fn changed(change: StateChange, parts: &[Math], font: Option<Font>) -> String {
    let letters = parts.iter().map(|part| if let Math::Symbol(c, Role::Ordinary) = part { Some(*c) } else { None });
    if let (StateChange::Font(Some(Font::Italic)), Some(text)) = (change, letters.collect::<Option<String>>()) {
        // Typst's own italic would space a word as a product.
        return part(&Math::Text { text, is_small_caps: false }, Some(Font::Italic));
    }
    let body = row(parts, if let StateChange::Font(font) = change { font } else { font });
    let functions: &[&str] = match change {
        StateChange::Font(_) if matches!(parts, [Math::Text { .. }]) => &[],
        StateChange::Font(None) => &["serif"],
        StateChange::Font(Some(Font::UpRight)) => &["upright"],
        StateChange::Font(Some(Font::Italic)) => &["italic"],
        StateChange::Font(Some(Font::Bold)) => &["bold", "upright"],
        StateChange::Font(Some(Font::BoldItalic | Font::BoldSymbol)) => &["bold"],
        StateChange::Font(Some(Font::Script | Font::BoldScript)) => &["cal"],
        StateChange::Font(Some(Font::Fraktur | Font::BoldFraktur)) => &["frak"],
        StateChange::Font(Some(Font::DoubleStruck | Font::DoubleStruckItalic)) => &["bb"],
        StateChange::Font(Some(Font::Monospace)) => &["mono"],
        StateChange::Font(Some(_)) => &["sans", "upright"],
        StateChange::Style(Style::Display) => &["display"],
        StateChange::Style(Style::Text) => &["inline"],
        StateChange::Style(Style::Script) => &["script"],
        StateChange::Style(Style::ScriptScript) => &["sscript"],
        StateChange::Color(change) if change.target == ColorTarget::Text => {
            return format!("#text(fill: rgb{:?}, ${body}$)", change.color);
        }
        StateChange::Color(_) => &[],
    };
    functions.iter().fold(body, |body, function| format!("{function}({body})"))
}

fn grid(grid: &Grid) -> String {
    let mut arguments = vec![format!("columns: {}", grid.columns.len())];
    let alignments = grid.columns.iter().map(|alignment| match alignment {
        ColumnAlignment::Left => "left + horizon,",
        ColumnAlignment::Center => "center + horizon,",
        ColumnAlignment::Right => "right + horizon,",
    });
    arguments.push(format!("align: ({})", alignments.collect::<String>()));
    arguments.push(
        match (grid.is_aligned, grid.column_lines.is_empty() && grid.row_lines.is_empty()) {
            (true, _) => "row-gutter: 0.5em, inset: (x, _) => (left: if x > 0 and calc.even(x) { 2em } else { 0em })",
            (false, true) => "column-gutter: 1em, row-gutter: 0.2em",
            (false, false) => "inset: (x: 0.5em, y: 0.15em)",
        }
        .to_owned(),
    );
    arguments.extend(grid.column_lines.iter().map(|at| format!("std.grid.vline(x: {at}, stroke: 0.4pt)")));
    arguments.extend(grid.row_lines.iter().map(|at| format!("std.grid.hline(y: {at}, stroke: 0.4pt)")));
    for cells in &grid.rows {
        for at in 0..grid.columns.len() {
            // The empty letter gives a leading relation its space, and the hidden bracket gives every row one height.
            let body = row(cells.get(at).map_or(&[], Vec::as_slice), None);
            let style = if grid.is_aligned { "display" } else { "inline" };
            arguments.push(format!("box(${style}(#box(width: 0pt, hide($\\($)){body})$)"));
        }
    }
    let settings = r#"top-edge: "bounds", bottom-edge: "bounds""#;
    format!("#box(baseline: (at: horizon, shift: -0.25em), text({settings}, std.grid({})))", arguments.join(", "))
}
