//! A table's own rules and grammar, as reports to be typeset.

use std::sync::Arc;

use super::compiler::Compiler;
use super::file::RowEntry;
use super::{Equation, Rule, System};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::notation::formula::{Formula, Piece};
use crate::notation::grammar::{Meaning, Production, SortKind};
use crate::notation::printer::Printer;
use crate::notation::spelling::scripted;
use crate::report::{EquationStatement, GrammarPart, GrammarRow, RuleSet, RuleStatement};
use crate::term::{Sort, Term, Terms, View};

/// One of the figures that a table's `grammar` lays out.
#[derive(Debug)]
pub(super) struct GrammarFigure {
    name: String,
    title: String,
    rows: Vec<Row>,
}

#[derive(Debug)]
struct Row {
    title: String,
    head: String,
    sort: Sort,
    /// `None` stands for the dots that recall earlier forms.
    forms: Vec<Option<Term>>,
}

impl Compiler<'_> {
    /// Each form is parsed by the real grammar, so that a figure cannot show what the language lacks.
    pub(super) fn grammar_figures(&mut self) -> Vec<GrammarFigure> {
        let mut figures: Vec<GrammarFigure> = Vec::new();
        for entry in self.layers.files().flat_map(|file| &file.grammar) {
            let rows = entry.rows.iter().filter_map(|row| self.attempt(|this| this.row(row))).collect();
            let title = entry.title.as_deref().unwrap_or_default().to_owned();
            figures.retain(|figure| figure.name != *entry.name);
            figures.push(GrammarFigure { name: entry.name.to_string(), title, rows });
        }
        figures
    }

    fn row(&mut self, entry: &RowEntry) -> Result<Row, Diagnostic> {
        let sort = self.sort_named(&entry.sort)?;
        let title = entry.title.as_deref().unwrap_or(&self.grammar.sort(sort).title).to_owned();
        let sorts: Vec<Sort> = std::iter::once(self.grammar.base(sort))
            .chain(self.grammar.all_sorts().filter(|&other| {
                *self.grammar.kind(other) == SortKind::Syntax && self.grammar.sort(other).includes.has(sort)
            }))
            .collect();
        let forms = entry.forms.iter().map(|form| match &**form {
            "…" | "..." => Ok(None),
            _ => self.pattern(form, &sorts).map(|(term, _)| Some(term)),
        });
        Ok(Row { forms: forms.collect::<Result<_, _>>()?, title, head: entry.sort.to_string(), sort })
    }
}

impl System {
    /// The named rules and groups in the order asked for; with no names, every group.
    pub fn rule_sets(&self, names: &[String]) -> Result<Vec<RuleSet>, Diagnostic> {
        if names.is_empty() {
            return Ok((0..self.groups.len()).map(|group| self.whole_group(group)).collect());
        }
        let mut sets: Vec<RuleSet> = Vec::new();
        for name in names {
            // `typing` also stands for every group whose name begins with `typing-`.
            let exact = self.groups.iter().position(|group| group.name == *name);
            let is_family = |&group: &usize| {
                self.groups[group].name.strip_prefix(name.as_str()).is_some_and(|rest| rest.starts_with('-'))
            };
            let groups: Vec<usize> =
                exact.map_or_else(|| (0..self.groups.len()).filter(is_family).collect(), |group| vec![group]);
            if !groups.is_empty() {
                sets.extend(groups.into_iter().map(|group| self.whole_group(group)));
                continue;
            }
            let statement = self.statement(self.rule(self.find_rule(name)?));
            match sets.last_mut().filter(|set| set.name.is_empty()) {
                Some(set) => set.rules.push(statement),
                None => sets.push(RuleSet {
                    name: String::new(),
                    title: String::new(),
                    rules: vec![statement],
                    equations: Vec::new(),
                }),
            }
        }
        Ok(sets)
    }

    /// The rule that a user names, in any case or by an alias.
    pub fn find_rule(&self, name: &str) -> Result<RuleId, Diagnostic> {
        let is_named = |&id: &RuleId| {
            let rule = self.rule(id);
            std::iter::once(&rule.name).chain(&rule.aliases).any(|own| own.to_lowercase() == name.to_lowercase())
        };
        self.rule_named(name).or_else(|| self.rule_ids().find(is_named)).ok_or_else(|| {
            let known = self.rules.iter().map(|rule| &rule.name).chain(self.groups.iter().map(|group| &group.name));
            Diagnostic::error(format!("the table `{}` has no rule `{name}`", self.name))
                .suggest(name, known.map(String::as_str))
        })
    }

    fn whole_group(&self, group: usize) -> RuleSet {
        let rules = self.rules.iter().filter(|rule| rule.group == group).map(|rule| self.statement(rule));
        let functions = self.functions.iter().filter(|function| function.group == group);
        let equations = functions.flat_map(|function| {
            function.equations.iter().enumerate().map(|(position, equation)| EquationStatement {
                note: function.note.clone().filter(|_| position == 0),
                ..self.equation_statement(equation, position)
            })
        });
        let (name, title) = (self.groups[group].name.clone(), self.groups[group].title.clone());
        RuleSet { name, title, rules: rules.collect(), equations: equations.collect() }
    }

    fn statement(&self, rule: &Rule) -> RuleStatement {
        let printer = Printer::new(&self.grammar, &self.terms);
        RuleStatement {
            name: rule.name.clone(),
            label: rule.label.clone(),
            origin: rule.origin.clone(),
            note: rule.note.clone(),
            premises: rule.body.premises.iter().map(|premise| printer.print(premise.term(), Sort::ANY)).collect(),
            conclusion: printer.print(rule.conclusion, Sort::JUDGMENT),
        }
    }

    fn equation_statement(&self, equation: &Equation, position: usize) -> EquationStatement {
        let printer = Printer::new(&self.grammar, &self.terms);
        let form = self.terms.op(equation.call).and_then(|op| self.grammar.production(op));
        let sort = form.map_or(Sort::ANY, |form| form.sort);
        let takes_all = |(&arg, sort): (&Term, Sort)| matches!(self.terms.view(arg), View::Meta(_, own) if own == sort);
        let is_general =
            form.is_some_and(|form| self.terms.args(equation.call).iter().zip(form.arg_sorts()).all(takes_all));
        EquationStatement {
            left: printer.print(equation.call, sort),
            right: printer.print(equation.result, sort),
            guard: equation.guard.map(|guard| printer.print(guard, Sort::TRUTH)),
            is_otherwise: position > 0 && is_general && equation.guard.is_none(),
            note: None,
        }
    }

    /// The named figures of the grammar, or all of them. Forms that no figure shows make one more, named `syntax`.
    pub fn grammar_parts(&self, names: &[String]) -> Result<Vec<GrammarPart>, Diagnostic> {
        let mut terms = self.terms.clone();
        let rest = GrammarFigure { name: "syntax".into(), title: String::new(), rows: self.unshown_rows(&mut terms) };
        let figures: Vec<&GrammarFigure> =
            self.grammar_figures.iter().chain([&rest]).filter(|figure| !figure.rows.is_empty()).collect();
        let find = |name: &String| {
            figures.iter().copied().find(|figure| figure.name == *name).ok_or_else(|| {
                let known: Vec<&str> = figures.iter().map(|figure| figure.name.as_str()).collect();
                Diagnostic::error(format!("the grammar has no part `{name}`"))
                    .hint(format!("its parts are {}", known.join(", ")))
            })
        };
        let chosen =
            if names.is_empty() { figures.clone() } else { names.iter().map(find).collect::<Result<_, _>>()? };
        let printer = Printer::new(&self.grammar, &terms);
        let row = |row: &Row| GrammarRow {
            title: row.title.clone(),
            head: Formula(vec![Piece::Meta(Arc::new(scripted(&row.head)))]),
            forms: row
                .forms
                .iter()
                .map(|form| {
                    form.map_or_else(|| Formula(vec![Piece::Symbol("…".into())]), |form| printer.print(form, row.sort))
                })
                .collect(),
        };
        let part = |figure: &GrammarFigure| GrammarPart {
            name: figure.name.clone(),
            title: figure.title.clone(),
            rows: figure.rows.iter().map(row).collect(),
        };
        Ok(chosen.into_iter().map(part).collect())
    }

    fn unshown_rows(&self, terms: &mut Terms) -> Vec<Row> {
        let (grammar, mut rows) = (&self.grammar, Vec::new());
        let shown_rows = || self.grammar_figures.iter().flat_map(|figure| &figure.rows);
        for sort in grammar.all_sorts() {
            let info = grammar.sort(sort);
            let Some(head) = info.names.first() else { continue };
            let is_begun = shown_rows().any(|row| row.sort == sort);
            let mut forms: Vec<Option<Term>> = Vec::new();
            match &info.kind {
                SortKind::Subset { patterns, .. } if !is_begun => forms.extend(patterns.iter().copied().map(Some)),
                SortKind::Syntax => {
                    let is_between = |inner: Sort, other: Sort| {
                        other != sort && other != inner && grammar.sort(other).includes.has(inner)
                    };
                    let direct = info
                        .includes
                        .iter()
                        .filter(|&inner| inner != sort && !info.includes.iter().any(|other| is_between(inner, other)));
                    forms.extend(
                        direct
                            .filter(|_| !is_begun)
                            .filter_map(|inner| Some(Some(terms.meta(grammar.sort(inner).names.first()?, inner)))),
                    );
                    let is_shown = |production: &Production| {
                        shown_rows()
                            .flat_map(|row| row.forms.iter().flatten())
                            .any(|&form| self.terms.op(form) == Some(production.op))
                    };
                    let own = grammar
                        .productions
                        .iter()
                        .filter(|production| production.sort == sort && production.meaning == Meaning::Construct);
                    forms.extend(
                        own.filter(|production| !is_shown(production))
                            .map(|production| Some(general_term(terms, production))),
                    );
                }
                _ => {}
            }
            if !forms.is_empty() {
                forms.splice(0..0, is_begun.then_some(None));
                rows.push(Row { title: info.title.clone(), head: head.clone(), sort, forms });
            }
        }
        rows
    }
}

/// The production over the metavariables that the table wrote in it.
fn general_term(terms: &mut Terms, production: &Production) -> Term {
    let slots = production.slot_names.iter().zip(production.slots());
    let args: Vec<Term> = slots.map(|(name, slot)| terms.meta(name, slot.sort)).collect();
    terms.node(production.op, &args)
}
