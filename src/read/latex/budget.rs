//! Bounds expansion, in such a way that a runaway macro outside the derivations costs only itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::commands::Command;
use super::macros::Meaning;
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;

/// One use of a macro outside all derivations may take this fraction of the limit before it is given up.
const SHARE_OF_ONE_USE: usize = 50;

/// The tokens that macros have made. All that comes from one use in the source has that use's place.
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
    /// By uses that were given up.
    wasted: usize,
    by_use: FxHashMap<u32, usize>,
    abandoned: FxHashSet<u32>,
}

impl Engine<'_> {
    /// Counts tokens against the limit, and says whether the use that `token` comes from may go on.
    pub(super) fn charge(&mut self, cost: usize, token: Token) -> bool {
        let limits = self.page.draft.limits;
        let (budget, limit) = (&mut self.budget, limits.get(Limit::Expansion));
        let share = limit / SHARE_OF_ONE_USE;
        budget.spent = budget.spent.saturating_add(cost);
        let of_use = if token.is_made { budget.by_use.entry(token.span.start).or_default() } else { &mut 0 };
        *of_use = of_use.saturating_add(cost);
        if self.tree_depth == 0 && token.is_made && *of_use > share {
            budget.spent = budget.spent.saturating_sub(*of_use);
            budget.wasted += std::mem::take(of_use).min(2 * share);
            self.abandon(token, limits.reached(Limit::Expansion));
            if self.budget.wasted / 4 > limit {
                self.fail(limits.reached(Limit::Expansion), token.span);
            }
            return false;
        } else if budget.spent > limit {
            self.fail(limits.reached(Limit::Expansion), token.span);
        }
        self.failure.is_none()
    }

    pub(super) fn is_abandoned(&self, token: Token) -> bool {
        token.is_made && self.budget.abandoned.contains(&token.span.start)
    }

    /// Gives up on the use that `token` comes from.
    pub(super) fn abandon(&mut self, token: Token, reason: Diagnostic) {
        if !self.budget.abandoned.insert(token.span.start) {
            return;
        }
        self.input.is_withheld = self.input.open_tests > 0;
        let written = self.page.text_at(token.span);
        let used =
            written.strip_prefix('\\').unwrap_or_default().split(|c: char| !c.is_ascii_alphabetic() && c != '@').next();
        let used = Token::new(Kind::Command(self.store.name(used.unwrap_or_default())), token.span);
        let may_hold_tree = self.may_draw_tree(used);
        self.page.push_unread("this macro", reason, may_hold_tree, token.span);
    }

    /// Whether `token` holds a command for inferences, by itself or through macros.
    fn may_draw_tree(&mut self, token: Token) -> bool {
        let (mut pending, mut seen) = (vec![token], FxHashSet::default());
        while let Some(token) = pending.pop() {
            for inner in self.store.inside(token, true).collect::<Vec<_>>() {
                match inner.kind {
                    Kind::Command(name) if seen.insert(name) => match self.meaning(name) {
                        Meaning::Builtin(Command::Tree(_)) => return true,
                        Meaning::Macro(definition) => pending.push(definition.body),
                        _ => {}
                    },
                    _ => {}
                }
            }
        }
        false
    }
}
