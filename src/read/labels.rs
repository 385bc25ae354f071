//! Tells the name of a rule from the text around it. Whether the table has such a rule is for the checker to say.

use std::ops::Range;

use super::shape::{Shape, is_tree_name, outside_brackets};

/// No rule's name is longer than this many bytes.
pub(super) const LONGEST_LABEL: usize = 60;

/// Whether loose `text` beside a bar is a rule's name rather than a premise or a part of one.
pub(super) fn is_label(text: &str) -> bool {
    let name = text.trim_start_matches(['(', '[', ' ']).trim_end_matches([')', ']', ' ', '.']);
    if is_connective_rule(name) {
        return true;
    }
    text.len() < LONGEST_LABEL
        && name.chars().filter(|c| c.is_alphabetic()).count() > 1
        && name.chars().all(|c| c.is_alphanumeric() || "-_^' []{}".contains(c))
        && name.split(' ').filter(|word| word.starts_with(char::is_alphanumeric)).count() <= 3
        && after_conjunction(&format!("{text} ")).is_none()
        && !matches!(name, "and" | "or" | "Let" | "let")
        && !name.contains(" in ")
        && (!is_tree_name(name) || text.starts_with('['))
}

/// Whether `name` is a connective with the letter of its rule, as in natural deduction: `→I`, `∧E_2`, `∨-L`.
pub(super) fn is_connective_rule(name: &str) -> bool {
    let rest = name.trim_start_matches(|c| "→⇒⊃⊸↔∧∨¬∀∃⊤⊥×⊗⊕&*+->".contains(c));
    let letter = rest.trim_start_matches([' ', '_']);
    let index =
        ["Intro", "Elim", "intro", "elim", "I", "E", "L", "R"].iter().find_map(|word| letter.strip_prefix(word));
    rest.len() < name.len() && index.is_some_and(|index| index.chars().all(|c| c.is_numeric() || "_^ lrLR".contains(c)))
}

/// Splits `Rule if condition` into the name and the condition, as ranges of `label`.
pub(super) fn parts(label: &str) -> Vec<Range<usize>> {
    let split = outside_brackets(label).filter(|&(at, c)| at > 0 && (c == ' ' || c == ',')).find_map(|(at, c)| {
        let rest = label[at + 1..].trim_start();
        let condition = after_conjunction(rest).or((c == ',' || rest.starts_with(['(', '['])).then_some(rest))?;
        Some((at, label.len() - condition.len()))
    });
    match split.filter(|&(end, _)| !Shape::of(&label[..end]).has_comparison) {
        Some((end, start)) => vec![0..label[..end].trim_end().len(), start..label.len()],
        None => std::iter::once(0..label.len()).collect(),
    }
}

/// What follows a word that introduces a side condition.
pub(super) fn after_conjunction(text: &str) -> Option<&str> {
    let words = ["if ", "since ", "when ", "where ", "with ", "because ", "as ", "provided "];
    words.iter().find_map(|word| text.strip_prefix(word)).map(str::trim_start)
}

/// Splits a judgment that has its rule's name in brackets on the same line into the two.
/// `is_set_apart` says whether the space at an offset is wide.
pub(super) fn split_off(text: &str, is_set_apart: impl Fn(usize) -> bool) -> Option<(Range<usize>, Range<usize>)> {
    // Round brackets are also those of programs, as in `f (x)`.
    let is_name = |label: &str, space: usize| {
        let is_hyphenated = label.contains('-') && label[1..].starts_with(char::is_uppercase);
        is_label(label) && (label.starts_with('[') || is_hyphenated || is_set_apart(space))
    };
    let leading = || {
        let end = text.find([']', ')']).filter(|_| text.starts_with(['[', '(']))? + 1;
        let rest = text[end..].trim_start();
        (is_name(&text[..end], end) && !rest.starts_with(['⊢', '|']))
            .then_some((text.len() - rest.len()..text.len(), 0..end))
    };
    let trailing = || {
        let start = text.rfind(['[', '(']).filter(|_| text.ends_with([']', ')']))?;
        let end = text[..start].trim_end().len();
        (end < start && is_name(&text[start..], end)).then_some((0..end, start..text.len()))
    };
    trailing().or_else(leading).filter(|(judgment, _)| Shape::of(&text[judgment.clone()]).is_judgment())
}
