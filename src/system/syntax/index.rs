//! Tables that let the parser try only the productions that could fit.

use crate::notation::grammar::{Meaning, Part, Production, TIGHT};
use crate::system::compiler::Compiler;
use crate::term::Sort;

impl Compiler<'_> {
    /// Where one form begins as another does whole, as with `if` with and without `else`, the slot at which they part
    /// is printed in brackets. Otherwise the rest of the longer could be read as part of it.
    pub(super) fn guard_dangling_ends(&mut self) {
        let forms = &mut self.grammar.productions;
        let mut guarded = Vec::new();
        let constructs = || forms.iter().enumerate().filter(|(_, form)| form.meaning == Meaning::Construct);
        for (short, form) in constructs().filter(|(_, form)| matches!(form.items[0].part, Part::Terminal(_))) {
            let is_longer = |other: &Production| other.items.len() > form.items.len() && form.begins(other);
            let longer = constructs().filter(|(_, other)| is_longer(other)).flat_map(|(long, _)| [short, long]);
            guarded.extend(longer.map(|position| (position, form.items.len() - 1)));
        }
        for (position, at) in guarded {
            if let Part::Slot(slot) = &mut forms[position].items[at].part {
                slot.loosest_printed = slot.loosest_printed.max(TIGHT);
            }
        }
    }

    pub(super) fn index_productions(&mut self) {
        let grammar = &mut self.grammar;
        let mut left_corners = Vec::new();
        for production in &grammar.productions {
            let terminal_at = |at: usize| match production.items.get(at)?.part {
                Part::Terminal(terminal) => Some(terminal),
                _ => None,
            };
            if let Some(first) = terminal_at(0) {
                grammar.starting_with.entry(first).or_default().push(production.op);
            } else if let Some(first) = production.slots().next() {
                grammar.continuing_with.entry(terminal_at(1)).or_default().push(production.op);
                let is_comparison = production.sort == Sort::TRUTH && matches!(production.meaning, Meaning::Builtin(_));
                left_corners.push((production.sort, first.sort, is_comparison));
            }
        }
        left_corners.sort();
        left_corners.dedup();
        for goal in grammar.all_sorts() {
            let mut corners = grammar.sort(goal).accepts;
            loop {
                // Anything can be compared, but a term of the language never begins with a map for that reason.
                let reachable = left_corners
                    .iter()
                    .filter(|&&(sort, _, is_comparison)| corners.has(sort) && (!is_comparison || goal == Sort::TRUTH));
                let wider = reachable
                    .fold(corners, |sorts, &(_, first, _)| sorts.and(grammar.sort(grammar.base(first)).accepts));
                if wider == corners {
                    break;
                }
                corners = wider;
            }
            grammar.sorts[usize::from(goal.0)].corners = corners;
        }
    }
}
