//! The lines of an outline that give names: to values in a legend, and to trees.

use std::ops::Range;

use crate::read::definitions;
use crate::read::shape::{self, Shape};

/// The definitions under a `where`, of which the last may go on in further lines.
pub(super) struct Legend {
    pub indent: usize,
    /// The column in which the last definition begins.
    pub name_column: usize,
    pub last: Range<usize>,
}

impl Legend {
    /// Whether `line` is the rest of the last definition.
    pub fn goes_on_with(&self, text: &str, line: Range<usize>, indent: usize) -> bool {
        let between = &text[self.last.end..line.start];
        // A line of a program may look like a definition: `x = 1 do …`.
        let is_aligned_further =
            indent > self.name_column && !between.contains('\t') && !definitions::starts_with_map(&text[line.clone()]);
        !self.last.is_empty()
            && indent > self.indent
            && between.matches('\n').count() == 1
            && (is_aligned_further || !definitions::starts(&text[line]))
    }
}

/// The name that `line` gives to the tree that follows, and the length of the name with its sign.
pub(super) fn tree_name(line: &str, has_rule: bool) -> Option<(&str, usize)> {
    let (before, after) = line.split_once([':', '='])?;
    let (name, is_colon) = (before.trim_end(), line[before.len()..].starts_with(':'));
    let is_name = if after.is_empty() {
        shape::is_word(name) || (is_colon && !Shape::of(name).is_statement())
    } else if is_colon {
        // Not the context of `x : T ⊢ …`.
        shape::is_tree_name(name) && after.starts_with([' ', '\t'])
    } else {
        shape::is_tree_name(name) && after.starts_with([' ', '\t']) && (has_rule || Shape::of(after).turnstiles > 0)
    };
    (is_name && !name.is_empty()).then_some((name, before.len() + 1))
}
