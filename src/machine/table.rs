//! Steps found by searching the table.

use super::{Move, Stepper};
use crate::derivation::Derivation;
use crate::limits::Limit;
use crate::search::{Gap, ProofId, Search, Want};
use crate::term::Term;
use crate::workspace::Workspace;

pub(crate) struct TableStepper {
    want: Want,
    search: Search,
    proofs: Vec<ProofId>,
    moves: Vec<Move>,
    work: usize,
}

impl TableStepper {
    pub fn new(want: Want) -> Self {
        Self { want, search: Search::new(want), proofs: Vec::new(), moves: Vec::new(), work: 0 }
    }
}

impl Stepper for TableStepper {
    fn moves(&mut self, space: &mut Workspace<'_>, state: Term, only_first: bool) -> Result<&[Move], Gap> {
        let Some(goal) = space.step_goal(state) else { return Ok(&[]) };
        self.search = Search::new(self.want);
        let (proofs, gap) = self.search.prove(space, goal);
        self.work += space.spent();
        match gap {
            // Rules that go round in a circle have still given all their answers.
            Some(Gap::Cycle(_)) if !proofs.is_empty() => {}
            Some(gap) if proofs.is_empty() || !only_first => return Err(gap),
            _ if proofs.iter().any(|&proof| self.search.size(proof) > space.limits.get(Limit::Nodes)) => {
                return Err(Limit::Nodes.into());
            }
            _ => {}
        }
        let search = &self.search;
        let step = |&proof: &ProofId| {
            let next = space.state_after(search.conclusion(proof));
            let is_whole = space.is_result(next);
            Move {
                next,
                rule: search.root(proof).rule.filter(|_| is_whole).unwrap_or_else(|| search.topmost_rule(proof)),
            }
        };
        self.moves = proofs.iter().map(step).collect();
        self.proofs = proofs;
        Ok(&self.moves)
    }

    fn derivation(&mut self, _: &mut Workspace<'_>, index: usize) -> Derivation {
        self.search.derivation(self.proofs[index])
    }

    fn work(&self) -> usize {
        self.work
    }
}
