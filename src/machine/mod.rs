//! Programs of any table: reading them, typing them, running them and exploring their interleavings.

mod graph;
mod run;
mod state;
mod table;

pub(crate) use self::run::{RunOptions, Shown};
pub(crate) use self::table::TableStepper;
use crate::derivation::{Derivation, RuleId};
use crate::diagnostic::Diagnostic;
use crate::kernel::{Clash, Match};
use crate::notation::lexer::tokenize;
use crate::notation::vocabulary::{Dialect, Identifiers};
use crate::report::Status;
use crate::search::{Derived, Gap, Want};
use crate::source::Source;
use crate::system::Entry;
use crate::term::{Op, Sort, Term};
use crate::while_lang::Implementation;
use crate::workspace::Workspace;

/// A step out of some state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub next: Term,
    /// The rule that did the work.
    pub rule: RuleId,
}

/// A way to find the steps of a state.
pub(crate) trait Stepper {
    /// The steps of `state`, the leftmost first. With `only_first`, the others may be left out.
    fn moves(&mut self, space: &mut Workspace<'_>, state: Term, only_first: bool) -> Result<&[Move], Gap>;

    /// The derivation of one of the steps that were listed last.
    fn derivation(&mut self, space: &mut Workspace<'_>, index: usize) -> Derivation;

    /// The inferences made so far, as a measure of time.
    fn work(&self) -> usize;
}

impl<'s> Workspace<'s> {
    /// The built-in implementation, if the table is exactly the one that it was validated against.
    fn implementation(&self) -> Option<Implementation> {
        self.system.layers.is_bundled().then(|| Implementation::of(self.system)?.ok()).flatten()
    }

    pub fn stepper(&self) -> Box<dyn Stepper> {
        match self.implementation() {
            Some(implementation) => Box::new(implementation.reducer()),
            None => Box::new(TableStepper::new(Want::EachAnswer)),
        }
    }

    pub fn program_sort(&self) -> Result<Sort, Diagnostic> {
        self.system.commands.program.ok_or_else(|| self.lacks("program", "sort of its programs"))
    }

    pub fn typing_entry(&self) -> Result<&'s Entry, Diagnostic> {
        self.system.commands.typing.as_ref().ok_or_else(|| self.lacks("typing", "typing judgment"))
    }

    pub fn step_entry(&self) -> Result<&'s Entry, Diagnostic> {
        self.system.commands.step.as_ref().ok_or_else(|| self.lacks("step", "step judgment"))
    }

    fn lacks(&self, key: &str, what: &str) -> Diagnostic {
        Diagnostic::error(format!("the table `{}` does not name a {what}", self.system.name))
            .hint(format!("add a `{key}` key to the table, or ask for a judgment with `gentzen derive`"))
    }

    pub fn parse_program(&mut self, source: &Source) -> Result<Term, Diagnostic> {
        if let Some(implementation) = self.implementation() {
            return implementation.parse(self, source).map(|program| program.term());
        }
        let sorts = [self.program_sort()?];
        let mut tokens = tokenize(&source.text, &self.grammar().prefix_letters);
        let vocabulary = &mut Identifiers(Dialect::Program);
        let mut parsed = self.reader(vocabulary).parse_tokens(&tokens, &sorts);
        if parsed.is_err() && tokens.pop_if(|last| last.text == ";").is_some() {
            parsed = self.reader(vocabulary).parse_tokens(&tokens, &sorts).or(parsed);
        }
        parsed.map(|(term, _)| term).map_err(|error| error.in_source(source))
    }

    /// Reads a judgment whose inputs are given and whose outputs may have holes.
    pub fn parse_goal(&mut self, source: &Source) -> Result<Term, Diagnostic> {
        let goal = self.parse_value(source, Sort::JUDGMENT)?;
        if self.side(goal, false).iter().any(|&input| self.terms.has_meta(input)) {
            let at = source.text.find('?').unwrap_or(0);
            return Err(source
                .error(at..at + 1, "`?` stands in an input of this judgment")
                .hint("only outputs can be computed"));
        }
        Ok(self.longer_goal(goal).unwrap_or(goal))
    }

    /// If no rule is about a goal that ends in `?`, the same goal as a judgment that goes on with more outputs.
    fn longer_goal(&mut self, goal: Term) -> Option<Term> {
        let (op, args) =
            self.terms.split(goal).filter(|(_, args)| args.last().is_some_and(|&last| self.terms.has_meta(last)))?;
        let (system, inputs) = (self.system, self.side(goal, false));
        let mut is_about = |op: Op| {
            system.rules_for(op).iter().any(|&rule| {
                let patterns = self.side(system.rule(rule).conclusion, false);
                let fits = self.unify_all(&patterns, &inputs, &mut Match::default());
                patterns.len() == inputs.len() && !matches!(fits, Err(Clash::Shape | Clash::Outsider { .. }))
            })
        };
        let own = system.grammar.production(op).filter(|_| !is_about(op))?;
        let longer = system.grammar.judgments().find(|form| form.items.starts_with(&own.items) && is_about(form.op))?;
        let more: Vec<Term> =
            (args.len()..longer.slots().count()).map(|at| self.terms.meta(&format!("?-{at}"), Sort::ANY)).collect();
        Some(self.terms.node(longer.op, &[&args[..], &more].concat()))
    }

    /// Reads a term in which `?` may stand, and makes its calls.
    pub fn parse_value(&mut self, source: &Source, sort: Sort) -> Result<Term, Diagnostic> {
        let term = self
            .reader(&mut Identifiers(Dialect::Goal))
            .parse(&source.text, sort)
            .map_err(|error| error.in_source(source))?;
        let value = self.evaluate(term);
        value.map_err(|clash| source.error(0..source.text.len(), self.describe_clash(clash, term, &Match::default())))
    }

    /// The value that an option gives to the entry's first store. Read before the program, it keeps its keys' order.
    fn given_store(&mut self, entry: &Entry, given: Option<&Source>) -> Result<Match, Diagnostic> {
        let mut found = Match::default();
        match (given.filter(|given| !given.text.trim().is_empty()), entry.stores.first()) {
            (Some(given), Some(&(meta, sort))) => found.bound.push((meta, self.parse_store(given, sort)?)),
            (Some(given), None) => {
                return Err(Diagnostic::error(format!(
                    "{} does not apply: the judgment has no map among its inputs",
                    given.name
                )));
            }
            (None, _) => {}
        }
        Ok(found)
    }

    /// The entry's judgment about `program`, in which each store that `found` has no value for is empty.
    pub fn goal_with(&mut self, entry: &Entry, program: Term, mut found: Match) -> Term {
        found.bound.push((entry.program, program));
        for &(meta, sort) in &entry.stores {
            let is_stack = self.grammar().stack_sorts(sort).0 == sort;
            found.bound.push((
                meta,
                if is_stack { self.terms.push(Term::NO_LEVELS, Term::EMPTY_MAP) } else { Term::EMPTY_MAP },
            ));
        }
        let judgment = self.expected(entry.judgment, &found);
        self.with_open_outputs(judgment)
    }

    /// Reads `a = 3, b = 5`, or a store as judgments write it.
    fn parse_store(&mut self, given: &Source, sort: Sort) -> Result<Term, Diagnostic> {
        let is_bare = given.text.trim_start().starts_with(crate::notation::lexer::starts_word);
        let source = if is_bare { &Source::new(&given.name, format!("{{{}}}", given.text)) } else { given };
        let store = self.parse_value(source, sort)?;
        let value_sort = self.grammar().entry_sorts(sort).map_or(Sort::ANY, |(_, value)| value);
        let mut values =
            self.terms.levels(store).into_iter().flat_map(|level| self.terms.entries(level)).map(|(_, value)| value);
        let stray = values.find(|&value| !self.grammar().has_member(&self.terms, value_sort, value));
        match stray.or(self.terms.has_meta(store).then_some(store)) {
            Some(stray) => {
                let message = format!(
                    "expected {}, found {}",
                    self.grammar().describe(value_sort),
                    self.quote(stray, value_sort)
                );
                Err(source.error(0..source.text.len(), message))
            }
            None => Ok(store),
        }
    }

    /// The typing derivation of a program; for an ill-typed one, the partial derivation and what is wrong.
    pub fn type_program(&mut self, source: &Source, environment: Option<&Source>) -> Result<Derived, Diagnostic> {
        let entry = self.typing_entry()?;
        let stores = self.given_store(entry, environment)?;
        let mut derived = if let Some(implementation) = self.implementation() {
            let program = implementation.parse(self, source)?;
            let goal = self.goal_with(entry, program.term(), stores);
            implementation.check(self, &program, source, goal)
        } else {
            let program = self.parse_program(source)?;
            let goal = self.goal_with(entry, program, stores);
            self.derive(goal, Want::Any)
        };
        if derived.status == Status::NoDerivation {
            derived.status = Status::IllTyped;
        }
        self.limits.admit(crate::limits::Limit::Nodes, derived.derivations.iter().map(|it| it.nodes.len()).sum())?;
        Ok(derived)
    }

    /// The state in which a program starts.
    pub fn start(&mut self, source: &Source, store: Option<&Source>) -> Result<Term, Diagnostic> {
        let entry = self.step_entry()?;
        let stores = self.given_store(entry, store)?;
        let program = self.parse_program(source)?;
        let goal = self.goal_with(entry, program, stores);
        Ok(self.state_before(goal))
    }
}
