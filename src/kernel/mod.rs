//! The one place that says a step is right. It knows no language and trusts only the table.

mod binders;
mod describe;
mod evaluate;
mod matching;

pub(crate) use self::describe::Difference;
pub(crate) use self::matching::{Clash, Match};
use crate::derivation::{Derivation, RuleId};
use crate::system::{Body, Premise};
use crate::term::Term;
use crate::workspace::Workspace;

/// One inference as it stands in a derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub conclusion: Term,
    pub premises: &'a [Term],
}

/// The part of a step that a fault lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    /// The conclusion's form and inputs: the rule is about something else.
    Subject,
    /// The rule has this many premises, and the step does not.
    PremiseCount(usize),
    /// A premise, by its position.
    Premise(usize),
    Condition,
    /// The conclusion's outputs.
    Result,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    pub site: Site,
    /// The rule's judgment or condition at that site.
    pub pattern: Term,
    pub clash: Clash,
}

/// How a step compares with a rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Comparison {
    /// The values of the rule's metavariables, as far as the step gives them.
    pub found: Match,
    pub faults: Vec<Fault>,
}

impl Comparison {
    /// Whether the step is an instance of the rule. A step with an unknown part never is.
    pub fn is_instance(&self) -> bool {
        self.faults.is_empty() && !self.found.is_open
    }
}

impl Workspace<'_> {
    /// Compares `step` with one body of `rule`. It goes on past a fault, so as to find the others.
    pub fn compare(&mut self, rule: RuleId, body: &Body, step: Step<'_>) -> Comparison {
        self.refuel();
        let conclusion = self.system.rule(rule).conclusion;
        let direct = self.compare_from(Match::default(), conclusion, body, step);
        if direct.faults.is_empty() || !self.grammar().has_binders {
            return direct;
        }
        // A premise may call a bound variable by another name than the conclusion does.
        let mut from_premises = Match::default();
        for (pattern, &premise) in body.judgments().zip(step.premises) {
            self.guess_names(pattern, premise, step.conclusion, &mut from_premises);
        }
        Some(self.compare_from(from_premises, conclusion, body, step)).filter(Comparison::is_instance).unwrap_or(direct)
    }

    fn compare_from(&mut self, found: Match, conclusion: Term, body: &Body, step: Step<'_>) -> Comparison {
        let mut comparison = Comparison { found, faults: Vec::new() };
        self.compare_side(conclusion, step.conclusion, false, Site::Subject, &mut comparison);
        let count = body.judgments().count();
        if count != step.premises.len() {
            comparison.faults.push(Fault { site: Site::PremiseCount(count), pattern: conclusion, clash: Clash::Shape });
        }
        let mut postponed = Vec::new();
        for &premise in &body.plan {
            match premise {
                Premise::Judgment(pattern, position) if count == step.premises.len() => {
                    for outputs in [false, true] {
                        self.compare_side(
                            pattern,
                            step.premises[position],
                            outputs,
                            Site::Premise(position),
                            &mut comparison,
                        );
                    }
                }
                Premise::Judgment(..) => {}
                Premise::Condition(pattern) => match self.assume(pattern, &mut comparison.found) {
                    Ok(()) => {}
                    Err(Clash::Undetermined) => postponed.push(pattern),
                    Err(clash) => comparison.faults.push(Fault { site: Site::Condition, pattern, clash }),
                },
            }
        }
        self.compare_side(conclusion, step.conclusion, true, Site::Result, &mut comparison);

        // Only a declarative rule, an earlier fault or an unknown part leaves anything for now.
        let mut late: Vec<(Site, Term, Result<(), Clash>)> = Vec::new();
        late.extend(
            postponed
                .into_iter()
                .map(|pattern| (Site::Condition, pattern, self.assume(pattern, &mut comparison.found))),
        );
        late.push((Site::Result, conclusion, self.settle(&mut comparison.found)));
        for (site, pattern, outcome) in late {
            match outcome {
                Err(Clash::Undetermined) if !comparison.faults.is_empty() || comparison.found.is_open => {}
                Err(clash) => comparison.faults.push(Fault { site, pattern, clash }),
                Ok(()) => {}
            }
        }
        comparison
    }

    /// Matches the inputs, or the outputs, of a judgment, with a fault for each that differs.
    fn compare_side(&mut self, pattern: Term, judgment: Term, outputs: bool, site: Site, comparison: &mut Comparison) {
        let Comparison { found, faults } = comparison;
        if self.terms.op(pattern) != self.terms.op(judgment) {
            if self.terms.op(judgment).is_none() && self.terms.has_meta(judgment) {
                found.is_open = true;
            } else if !outputs {
                faults.push(Fault { site, pattern, clash: Clash::Shape });
            }
            return;
        }
        for (part, value) in self.side(pattern, outputs).into_iter().zip(self.side(judgment, outputs)) {
            faults.extend(self.unify(part, value, found).err().map(|clash| Fault { site, pattern, clash }));
        }
        let clash = self.settle(found).err().filter(|clash| *clash != Clash::Undetermined);
        faults.extend(clash.map(|clash| Fault { site, pattern, clash }));
    }

    /// Compares the node at `position` with the rule that it names, if it names one.
    pub fn compare_node(&mut self, derivation: &Derivation, position: usize) -> Option<(RuleId, Comparison)> {
        let node = &derivation.nodes[position];
        let step = Step { conclusion: node.conclusion, premises: &derivation.premises_of(node) };
        node.rule.map(|rule| (rule, self.compare(rule, &self.system.rule(rule).body, step)))
    }

    /// Gives each node its rule's side conditions, with the metavariables filled in.
    pub fn add_conditions(&mut self, derivation: &mut Derivation) {
        for position in 0..derivation.nodes.len() {
            let node = &derivation.nodes[position];
            let has_conditions =
                node.rule.is_some_and(|rule| self.system.rule(rule).body.conditions().next().is_some());
            if !has_conditions || !node.conditions.is_empty() {
                continue;
            }
            let Some((rule, comparison)) = self.compare_node(derivation, position) else { continue };
            for condition in self.system.rule(rule).body.conditions() {
                let condition = self.instantiate(condition, &comparison.found);
                derivation.nodes[position].conditions.extend((!self.terms.has_meta(condition)).then_some(condition));
            }
        }
    }
}
