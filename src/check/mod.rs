//! Gives a verdict on each hand-written derivation of a manuscript.
//!
//! Everything here guesses what the author meant: which trees belong together, what names stand for, how a sequence
//! groups, which rule a step uses. None of it is trusted. A step is right only if the kernel accepts it with every
//! guess filled in.

mod assemble;
mod claims;
mod demands;
mod families;
mod fit;
mod glossary;
mod infer;
mod judge;
mod labels;
pub(crate) mod listing;
mod margins;
mod open_maps;
mod regroup;
mod ruling;
mod schema;
mod shapes;
mod values;
mod verdict;
mod words;

pub(crate) use self::verdict::FileVerdict;
pub use self::verdict::{Problem, Standing, Verdict};
use self::{assemble::Assembly, glossary::Glossary, labels::Labels};
use crate::diagnostic::Diagnostic;
use crate::read::manuscript::Manuscript;
use crate::source::Source;
use crate::term::Sort;
use crate::workspace::Workspace;

impl Workspace<'_> {
    /// Checks every derivation. With a `goal`, one of them must conclude it.
    pub fn check(&mut self, manuscript: &Manuscript, goal: Option<&Source>) -> Result<Vec<Verdict>, Diagnostic> {
        let goal = goal.map(|goal| self.parse_required(goal)).transpose()?;
        let labels = Labels::new(self.system);
        let trees: Vec<_> = manuscript.trees.iter().filter(|tree| self.is_derivation(tree)).collect();
        let assemblies = Assembly::all(&trees, &labels);
        let definitions = families::with_members(manuscript);
        let mut glossary = Glossary::new(&definitions, &assemblies);
        let mut judged = Vec::new();
        for (count, assembly) in assemblies.iter().enumerate() {
            if count % 256 == 255 {
                self.progress.report("derivations", count);
            }
            judged.push(match self.as_schema(assembly, &glossary, &labels) {
                Some(verdict) => (verdict, None),
                None => {
                    let draft = self.read_claims(assembly, &mut glossary, &labels);
                    self.judge(draft, goal)
                }
            });
        }
        // Beside a derivation of the goal, others may stand as lemmas.
        let is_met = judged.iter().any(|(verdict, miss)| verdict.standing != Standing::Schema && miss.is_none());
        let verdicts = judged.into_iter().map(|(mut verdict, miss)| {
            if goal.is_some() && !is_met {
                let about_schema = || {
                    Problem::wrong(
                        Diagnostic::error("this states a rule, and is no derivation of the goal")
                            .at(verdict.place.clone()),
                    )
                };
                verdict.problems.insert(0, miss.unwrap_or_else(about_schema));
                verdict.standing = Standing::Wrong;
            }
            verdict
        });
        Ok(verdicts.collect())
    }

    /// Reads the conclusion that `--goal` asks for, in which `?` stands for anything.
    pub fn parse_required(&mut self, goal: &Source) -> Result<crate::term::Term, Diagnostic> {
        let written = self.parse_value(goal, Sort::JUDGMENT)?;
        Ok(Some(self.apply_readings(written))
            .filter(|(_, pairs)| pairs.iter().all(|(a, b, _)| a == b))
            .map_or(written, |(meant, _)| meant))
    }
}
