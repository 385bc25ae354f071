//! Tests a table: against its own examples, against the implementation that it describes, and for type safety.

mod agreement;
mod generate;
mod safety;
mod shrink;
mod stock;
#[cfg(test)]
mod tests;

pub(crate) use self::safety::{Hole, Safety};
use crate::diagnostic::Diagnostic;
use crate::report::Status;
use crate::search::Want;
use crate::source::Source;
use crate::system::Example;
use crate::while_lang::Implementation;
use crate::workspace::Workspace;

/// How many random programs to try, and which.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub programs: usize,
    pub seed: u64,
}

/// What validation covered, and what it found.
#[derive(Debug, Default)]
pub(crate) struct Validation {
    pub examples: usize,
    /// None if the table describes no implementation.
    pub agreement: Option<agreement::Tally>,
    pub problems: Vec<Diagnostic>,
}

impl Workspace<'_> {
    /// Validates a table that is known to be well formed.
    pub fn validate(&mut self, sample: Sample) -> Validation {
        let mut validation = Validation { examples: self.system.examples.len(), ..Validation::default() };
        match Implementation::of(self.system) {
            Some(Ok(implementation)) => {
                let (tally, problems) = self.agreement(&implementation, sample);
                (validation.agreement, validation.problems) = (Some(tally), problems);
            }
            Some(Err(error)) => validation.problems.push(error),
            None => {}
        }
        let system = self.system;
        let failures = system
            .examples
            .iter()
            .filter_map(|example| Some(self.try_example(example).err()?.at(system.place_of_example(example))));
        validation.problems.extend(failures);
        validation
    }

    fn try_example(&mut self, example: &Example) -> Result<(), Diagnostic> {
        let goal = self.parse_goal(&Source::new("example", example.goal()))?;
        let mut derived = self.derive(goal, Want::Any);
        match (derived.status, example.holds, derived.messages.pop()) {
            (Status::Ok, true, _) | (Status::NoDerivation, false, _) => Ok(()),
            (_, _, Some(why)) => Err(Diagnostic { message: format!("this example fails: {}", why.message), ..why }),
            (_, _, None) => {
                let rules = derived.derivations.iter().flat_map(|it| &it.nodes).filter_map(|node| node.rule).take(12);
                let names: Vec<&str> = rules.map(|rule| self.system.rule(rule).name.as_str()).collect();
                Err(Diagnostic::error(format!("this counterexample has a derivation, by {}", names.join(", "))))
            }
        }
    }
}
