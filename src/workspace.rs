//! The state of one job: a table, the terms made so far, and how much work is left to spend.

use rustc_hash::FxHashMap;

use crate::limits::{Limit, Limits};
use crate::notation::grammar::Grammar;
use crate::notation::parser::Reader;
use crate::notation::printer::Printer;
use crate::notation::vocabulary::Vocabulary;
use crate::progress::Progress;
use crate::system::System;
use crate::term::{Args, Sort, Term, Terms};

pub(crate) struct Workspace<'s> {
    pub system: &'s System,
    pub terms: Terms,
    pub limits: Limits,
    pub progress: Progress,
    /// The results of calls made so far.
    pub values: FxHashMap<Term, Term>,
    fuel: usize,
    depth: usize,
}

impl<'s> Workspace<'s> {
    pub fn new(system: &'s System, limits: Limits) -> Self {
        Self::resume(system, system.terms.clone(), limits)
    }

    /// Goes on with the terms of an earlier workspace for the same table.
    pub fn resume(system: &'s System, terms: Terms, limits: Limits) -> Self {
        let fuel = limits.get(Limit::Search);
        Self { system, terms, limits, progress: Progress::default(), values: FxHashMap::default(), fuel, depth: 0 }
    }

    pub fn grammar(&self) -> &'s Grammar {
        &self.system.grammar
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.grammar(), &self.terms)
    }

    pub fn reader<'a>(&'a mut self, vocabulary: &'a mut dyn Vocabulary) -> Reader<'a> {
        Reader { grammar: &self.system.grammar, terms: &mut self.terms, limits: &self.limits, vocabulary }
    }

    /// The term in backticks, for a message.
    pub fn quote(&self, term: Term, sort: Sort) -> String {
        self.printer().quote(term, sort)
    }

    /// What stands for a part that is not known: `?`.
    pub fn hole(&mut self) -> Term {
        self.terms.meta("?", Sort::ANY)
    }

    /// The inputs (`false`) or the outputs (`true`) of a judgment.
    pub fn side(&self, judgment: Term, outputs: bool) -> Args {
        let form = self.terms.op(judgment).and_then(|op| self.grammar().production(op));
        let args = self.terms.args(judgment).iter().enumerate();
        args.filter(|&(at, _)| form.is_some_and(|form| form.is_output(at)) == outputs).map(|(_, &arg)| arg).collect()
    }

    /// The judgment with a hole of its own for each output.
    pub fn with_open_outputs(&mut self, judgment: Term) -> Term {
        let Some((op, mut args)) = self.terms.split(judgment) else { return judgment };
        let form = self.grammar().production(op);
        for (at, arg) in args.iter_mut().enumerate().filter(|(at, _)| form.is_some_and(|form| form.is_output(*at))) {
            *arg = self.terms.meta(&format!("?{at}"), Sort::ANY);
        }
        self.terms.node(op, &args)
    }

    /// Starts the search limit afresh, for a new goal or a new step.
    pub fn refuel(&mut self) {
        self.fuel = self.limits.get(Limit::Search);
    }

    /// The tries since the last [`Self::refuel`].
    pub fn spent(&self) -> usize {
        self.limits.get(Limit::Search).saturating_sub(self.fuel)
    }

    /// Counts one try against the search limit.
    pub fn spend(&mut self) -> Result<(), Limit> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Limit::Search)?;
        Ok(())
    }

    /// Runs one level of a recursion whose end the table decides.
    pub fn nested<T, E: From<Limit>>(&mut self, level: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        if self.depth >= self.limits.get(Limit::Depth) {
            return Err(Limit::Depth.into());
        }
        self.depth += 1;
        let result = crate::limits::deeper(|| level(self));
        self.depth -= 1;
        result
    }
}
