//! The answer to a goal: its derivations, or why it has none.

use super::{Gap, Search, Want};
use crate::derivation::{Derivation, Node};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::report::Status;
use crate::term::Sort;
use crate::term::Term;
use crate::workspace::Workspace;

/// What `derive` gives.
pub(crate) struct Derived {
    pub status: Status,
    /// For a failure, the one partial derivation.
    pub derivations: Vec<Derivation>,
    pub messages: Vec<Diagnostic>,
}

impl Workspace<'_> {
    /// Finds one derivation of `goal`, or all; failing that, the largest partial one and why it ends.
    pub fn derive(&mut self, goal: Term, want: Want) -> Derived {
        let mut search = Search::new(want);
        let (mut proofs, mut gap) = search.prove(self, goal);
        if proofs.is_empty() && gap.is_none() {
            let (derivation, reason) = search.explain(self, goal);
            return Derived { status: Status::NoDerivation, derivations: vec![derivation], messages: vec![reason] };
        }
        if want == Want::Any && !proofs.is_empty() {
            (proofs, gap) = (vec![proofs[0]], None);
        }
        let mut room = self.limits.get(Limit::Nodes);
        let fitting =
            proofs.iter().take_while(|&&proof| room.checked_sub(search.size(proof)).map(|left| room = left).is_some());
        let mut derivations: Vec<Derivation> = fitting.map(|&proof| search.derivation(proof)).collect();
        if derivations.len() < proofs.len() {
            gap = Some(Gap::Limit(Limit::Nodes));
        }
        if derivations.is_empty() {
            derivations.push(Derivation { nodes: vec![Node::new(None, goal)] });
        }
        let status = if gap.is_some() { Status::Limit } else { Status::Ok };
        Derived { status, derivations, messages: gap.map(|gap| self.describe_gap(gap)).into_iter().collect() }
    }

    pub fn describe_gap(&self, gap: Gap) -> Diagnostic {
        match gap {
            Gap::Limit(limit) => self.limits.reached(limit),
            Gap::Cycle(goal) => {
                let goal = self.quote(goal, Sort::JUDGMENT);
                Diagnostic::error(format!(
                    "the search goes round in a circle: to derive {goal}, it needs that same goal"
                ))
                .hint("the program may not terminate, or a rule may be left-recursive; no higher limit would help")
            }
            Gap::Declarative(rule) => Diagnostic::error(format!(
                "rule {} might apply, but it is declarative and cannot be searched",
                self.system.rule(rule).name
            ))
            .at(self.system.place_of_rule(rule)),
        }
    }
}
