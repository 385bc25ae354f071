//! Makes an inference from what stands above, below and beside a bar.

use std::ops::Range;

use super::run::{Run, Space};
use super::{Item, Mark, Page, Span, gap};
use crate::read::draft::NodeId;
use crate::read::shape::{self, Shape};

/// No rule's name is longer than this many bytes.
const LONGEST_LABEL: usize = 60;

impl Page {
    /// A bare leaf that shows `items`; `span` is its place if they show nothing.
    pub fn leaf(&mut self, items: &[Item], span: Span) -> NodeId {
        let run = Run::of(items);
        // The full stop of the sentence that the tree ends.
        let end = run
            .text
            .strip_suffix(['.', ','])
            .filter(|rest| !rest.ends_with(['.', ' ']))
            .map_or(run.text.len(), str::len);
        let formula = if end == 0 { self.phrase(String::new(), span) } else { run.phrase(0..end, self) };
        let node = self.draft.leaf(formula);
        self.adopt_faults(node, items);
        node
    }

    pub fn inference(&mut self, premises: Vec<NodeId>, conclusion: &[Item], span: Span) -> NodeId {
        let node = self.leaf(conclusion, span);
        let line = self.draft.line(node);
        (line.premises, line.is_inference) = (premises, true);
        node
    }

    /// Shows a fraction, which is a step if it turns out to hold judgments.
    pub fn push_fraction(&mut self, above: &[Item], below: &[Item], span: Span) {
        let premises = self.premises(above);
        let node = self.inference(premises, below, span);
        self.draft.nodes[node].is_fraction = true;
        self.push_tree(node, span);
    }

    pub fn shape(&self, items: &[Item]) -> Shape {
        Shape::of(&Run::of(items).text)
    }

    /// Makes `node` a formula with no bar above it. Below the name of a tree, it repeats that tree's conclusion.
    pub fn remove_bar(&mut self, node: NodeId) {
        if let [premise] = self.draft.line(node).premises[..] {
            let above = self.draft.line(premise).clone();
            if !above.is_inference && shape::is_tree_name(&above.formula.text) {
                self.draft.line(node).labels.push(above.formula);
                self.draft.line(node).premises.clear();
            }
        }
        let line = self.draft.line(node);
        line.is_inference = !line.premises.is_empty();
    }

    /// Adds a line below bare `premises`: the rest of the last one, or further ones.
    pub fn stack_below(&mut self, premises: &mut Vec<NodeId>, items: &[Item]) {
        let mut added = self.premises(items);
        if let (Some(&last), Some(&first)) = (premises.last(), added.first()) {
            let (rest, is_bare) = (self.draft.line(first).formula.text.clone(), !self.draft.line(first).is_inference);
            let text = &mut self.draft.line(last).formula.text;
            if is_bare && (shape::starts_with_operator(&rest) || text.ends_with(shape::needs_right_operand)) {
                *text += &format!(" {rest}");
                added.remove(0);
            }
        }
        premises.append(&mut added);
    }

    /// Adds what `items` show to the labels of `node`.
    pub fn label(&mut self, node: NodeId, items: &[Item]) {
        let run = Run::of(items);
        self.label_from(node, &run, run.all());
        self.adopt_faults(node, items);
    }

    pub(super) fn label_from(&mut self, node: NodeId, run: &Run, range: Range<usize>) {
        for piece in pieces(run, range) {
            for part in shape::label_parts(&run.text[piece.clone()]) {
                let part = run.trim(piece.start + part.start..piece.start + part.end);
                let condition =
                    shape::after_conjunction(&run.text[part.clone()]).filter(|rest| Shape::of(rest).is_statement());
                let part = condition.map_or(part.clone(), |condition| part.end - condition.len()..part.end);
                if !part.is_empty() {
                    let label = run.phrase(part, self);
                    self.draft.line(node).labels.push(label);
                }
            }
        }
    }

    fn adopt_faults(&mut self, node: NodeId, items: &[Item]) {
        for item in items {
            match item.mark {
                Mark::Fault(fault) => self.draft.nodes[node].flaws.push(self.faults[fault as usize].clone()),
                Mark::Tree(_) => self.draft.flaw(node, "a fraction or an inference stands inside this formula"),
                _ => {}
            }
        }
    }

    /// The premises that `items` show, from left to right.
    pub fn premises(&mut self, items: &[Item]) -> Vec<NodeId> {
        let mut premises = Vec::new();
        let (mut previous, mut has_labels_before) = (None, false);
        for stretch in items.split_inclusive(|item| matches!(item.mark, Mark::Tree(_))) {
            let (text, next) = match stretch.split_last() {
                Some((&Item { mark: Mark::Tree(node), .. }, text)) => (text, Some(node as usize)),
                _ => (stretch, None),
            };
            let run = Run::of(text);
            let mut range = run.trim(run.all());
            let is_fraction = |node: &NodeId| self.draft.nodes[*node].is_fraction;
            let (before, after) = (previous.filter(is_fraction), next.filter(is_fraction));
            if let Some(fraction) = after.filter(|_| previous.is_none() || has_labels_before || leans_right(text)) {
                has_labels_before |= self.take_label_before(fraction, &run, &mut range);
            }
            if let Some(fraction) = before {
                self.take_labels_after(fraction, &run, &mut range);
            }
            let first = premises.len();
            for piece in pieces(&run, range).into_iter().flat_map(|piece| side_by_side(&run, piece)) {
                premises.push(self.draft.leaf(run.phrase(piece, self)));
            }
            if let Some(node) = premises.get(first).copied().or(previous).or(next) {
                self.adopt_faults(node, text);
            }
            premises.extend(next);
            previous = next;
        }
        premises
    }

    /// Gives `node` the rule's name with which `range` ends, if it does.
    pub(super) fn take_label_before(&mut self, node: NodeId, run: &Run, range: &mut Range<usize>) -> bool {
        let last_gap = run.spaces_in(range).iter().rfind(|space| space.width >= gap::WIDE);
        let label = run.trim(last_gap.map_or(range.start, |space| space.at)..range.end);
        let is_found = is_label(&run.text[label.clone()]);
        if is_found {
            range.end = label.start;
            self.label_from(node, run, label);
        }
        is_found
    }

    /// Gives `node` the rule's name and the `if …` with which `range` begins.
    pub(super) fn take_labels_after(&mut self, node: NodeId, run: &Run, range: &mut Range<usize>) {
        let ends_label = |space: &&Space| {
            let is_bracketed = run.text[..space.at].ends_with([']', ')']) && space.width > gap::LINE_END;
            space.width >= gap::WIDE || is_bracketed || shape::after_conjunction(&run.text[space.at + 1..]).is_some()
        };
        let end = run.spaces_in(range).iter().find(ends_label).map_or(range.end, |space| space.at);
        let label = run.trim(range.start..end);
        if is_label(&run.text[label.clone()]) && !shape::starts_with_operator(&run.text[run.trim(end..range.end)]) {
            self.label_from(node, run, label);
            *range = run.trim(end..range.end);
        }
        let text = &run.text[range.clone()];
        if shape::after_conjunction(text).is_some() && !text.starts_with("where") {
            let condition = pieces(run, range.clone()).swap_remove(0);
            // A premise may begin with the `if` of a program.
            if !Shape::of(&run.text[condition.clone()]).is_judgment() {
                *range = run.trim(condition.end..range.end);
                self.label_from(node, run, condition);
            }
        }
    }
}

/// Whether the text between two fractions has a wide gap before its end, but none after it.
fn leans_right(text: &[Item]) -> bool {
    let is_wide = |item: &Item| matches!(item.mark, Mark::Gap(gap::WIDE..) | Mark::And | Mark::Cell);
    let last = text.iter().rposition(|item| matches!(item.mark, Mark::Char(_))).unwrap_or(0);
    text[..last].iter().any(is_wide) && !text[last..].iter().any(is_wide)
}

/// Whether loose `text` beside a bar is a rule's name rather than a premise or a part of one.
pub(super) fn is_label(text: &str) -> bool {
    let name = text.trim_start_matches(['(', '[', ' ']).trim_end_matches([')', ']', ' ', '.']);
    text.len() < LONGEST_LABEL
        && name.chars().filter(|c| c.is_alphabetic()).count() > 1
        && name.chars().all(|c| c.is_alphanumeric() || "-_^' []{}".contains(c))
        && name.split(' ').filter(|word| word.starts_with(char::is_alphanumeric)).count() <= 3
        && shape::after_conjunction(&format!("{text} ")).is_none()
        && !matches!(name, "and" | "or" | "Let" | "let")
        && !name.contains(" in ")
        && !(shape::is_tree_name(name) && !text.starts_with('['))
}

/// Cuts `range` at the separators and wide gaps that stand between whole statements.
pub(super) fn pieces(run: &Run, range: Range<usize>) -> Vec<Range<usize>> {
    let cuts: Vec<&Space> = run.spaces_in(&range).iter().filter(|space| space.width >= gap::WIDE).collect();
    let end_of = |index: usize| cuts.get(index).map_or(range.end, |space| space.at);
    let mut pieces = Vec::new();
    let (mut start, mut shape) = (range.start, Shape::of(&run.text[range.start..end_of(0)]));
    for (index, cut) in cuts.iter().enumerate() {
        let (left, right) = (&run.text[run.trim(start..cut.at)], &run.text[cut.at + 1..end_of(index + 1)]);
        let next = Shape::of(right);
        let is_cut = if shape::starts_with_operator(right) {
            false
        } else if cut.is_separator {
            left.ends_with(';') || !left.ends_with(shape::needs_right_operand)
        } else if left.chars().all(char::is_alphabetic)
            && left.len() < 3
            && run.text[cut.at..end_of(index + 2)].contains('⊢')
        {
            // One of a judgment's environments.
            false
        } else if shape::stands_alone(left, &shape) {
            let is_listed = run.text[..cut.at].ends_with(',') && shape.is_judgment();
            (shape::stands_alone(right, &next)
                || (right.starts_with(['(', '[']) && is_label(right) && !shape.is_judgment()))
                && (is_listed || !shape.runs_on_into(&next))
        } else {
            // Judgments made of words alone, and a label that is followed by its condition.
            let is_wordy =
                left.len() < LONGEST_LABEL && left.contains(' ') && right.contains(' ') && !next.is_statement();
            (is_wordy && !shape.runs_on_into(&next)) || (is_label(left) && left.len() > 3 && !next.is_judgment())
        };
        if is_cut {
            pieces.push(run.trim(start..cut.at));
            (start, shape) = (cut.at + 1, next);
        } else {
            shape = shape.with(" ").with(right);
        }
    }
    pieces.push(run.trim(start..range.end));
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// Cuts a piece whose premises have only narrow gaps between them: names, or judgments with a turnstile each.
fn side_by_side(run: &Run, piece: Range<usize>) -> Vec<Range<usize>> {
    let spaces = run.spaces_in(&piece);
    let is_name = |word: &str| shape::is_tree_name(word) && word.chars().count() > 1;
    let mut cuts: Vec<usize> = Vec::new();
    if run.text[piece.clone()].split(' ').all(|word| is_name(word.trim_end_matches(','))) {
        cuts.extend(spaces.iter().map(|space| space.at));
    } else {
        let text = &run.text[piece.clone()];
        let turnstiles: Vec<usize> = text.match_indices('⊢').map(|(at, _)| piece.start + at).collect();
        for pair in turnstiles.windows(2) {
            let is_free = |space: &&Space| {
                let before = run.text[..space.at].trim_end_matches(',');
                !before.ends_with(shape::needs_right_operand) && !shape::starts_with_operator(&run.text[space.at + 1..])
            };
            let result = run.text[pair[0]..pair[1]].rfind('⊣').or_else(|| run.text[pair[0]..pair[1]].find(':'));
            let between = run.spaces_in(&(pair[0] + result.unwrap_or(0)..pair[1] - 1));
            let free: Vec<&Space> = between.iter().filter(is_free).collect();
            let widest = free.iter().map(|space| space.width).max();
            let widest: Vec<&Space> = free.into_iter().filter(|space| Some(space.width) == widest).collect();
            cuts.extend(widest.get(widest.len() / 2).map(|space| space.at));
        }
        // Judgments between angle brackets: `⟨S, s⟩ → s' ⟨S', s'⟩ → s''`.
        let starts_another = |space: &&Space| {
            run.text[space.at + 1..].starts_with('⟨')
                && !run.text[..space.at].trim_end_matches(',').ends_with(shape::needs_right_operand)
        };
        if turnstiles.is_empty() && text.starts_with('⟨') {
            cuts.extend(spaces.iter().filter(starts_another).map(|space| space.at));
        }
    }
    let starts = std::iter::once(piece.start).chain(cuts.iter().copied());
    starts.zip(cuts.iter().copied().chain([piece.end])).map(|(start, end)| run.trim(start..end)).collect()
}
