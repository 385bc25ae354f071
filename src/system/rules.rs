//! Compiles rules, equations and readings.

use std::collections::BTreeMap;

use super::compiler::Compiler;
use super::file::{FunctionEntry, GroupEntry, RuleEntry};
use super::modes::{Known, Unbound};
use super::syntax::Declared;
use super::yaml::Text;
use super::{Body, Equation, Function, Group, Premise, Reading, Rule};
use crate::diagnostic::Diagnostic;
use crate::notation::formula::{Label, Scripted};
use crate::notation::lexer::Token;
use crate::notation::parser::SyntaxError;
use crate::term::{Op, Sort, Term};

impl Compiler<'_> {
    /// A rule or function of a later file takes the place of the one that it replaces.
    pub(super) fn rules_and_functions(&mut self, declared: &Declared<'_>) -> (Vec<Group>, Vec<Rule>, Vec<Function>) {
        let (mut groups, mut rules, mut functions) = (Vec::new(), Vec::<Rule>::new(), Vec::<Function>::new());
        let mut ops = declared.iter().map(|&(_, op)| op);
        for file in self.layers.files() {
            let mut names_here: BTreeMap<&str, &Text> = BTreeMap::new();
            for (group_entry, rule_entries, function_entries) in file.sections() {
                for entry in rule_entries {
                    let earlier = names_here.insert(&entry.name, &entry.name);
                    let Some(mut rule) = self.attempt(|this| this.rule(entry, earlier)) else { continue };
                    match rules.iter_mut().find(|old| old.name == rule.name) {
                        Some(old) => *old = Rule { group: old.group, ..rule },
                        None => {
                            rule.group = group_number(&mut groups, group_entry, "rules");
                            rules.push(rule);
                        }
                    }
                }
                for (entry, op) in function_entries.iter().zip(ops.by_ref()) {
                    let group = group_number(&mut groups, group_entry, "functions");
                    functions.retain(|old| old.op != op);
                    functions.push(self.function(entry, op, group));
                }
            }
        }
        (groups, rules, functions)
    }

    fn rule(&mut self, entry: &RuleEntry, namesake: Option<&Text>) -> Result<Rule, Diagnostic> {
        if let Some(first) = namesake {
            let error = self.layers.error(&entry.name, format!("two rules are named {}", entry.name));
            return Err(error.hint(format!("the first is on line {}", self.layers.place(first).line)));
        }
        if entry.name.trim().is_empty() || entry.name.contains('\n') {
            return Err(self.layers.error(&entry.conclusion, "a rule's name is one line of text"));
        }
        let named =
            |error: Diagnostic| Diagnostic { message: format!("in rule {}: {}", entry.name, error.message), ..error };
        let conclusion = self.judgment(&entry.conclusion).map_err(named)?;
        let body = self.body(entry, &entry.premises, conclusion).map_err(named)?;
        let other_bodies =
            entry.other_premises.iter().map(|premises| self.body(entry, premises, conclusion).map_err(named));
        Ok(Rule {
            other_bodies: other_bodies.collect::<Result<_, _>>()?,
            name: entry.name.to_string(),
            label: entry.label.as_deref().map_or_else(|| Label::Plain((*entry.name).into()), scripted_label),
            aliases: entry.aliases.iter().map(ToString::to_string).collect(),
            origin: entry.origin.as_deref().map(str::to_owned),
            note: entry.note.as_deref().map(str::to_owned),
            conclusion,
            body,
            is_declarative: entry.declarative,
            priority: entry.priority,
            group: 0,
            written_name: entry.name.clone(),
        })
    }

    fn body(&mut self, entry: &RuleEntry, texts: &[Text], conclusion: Term) -> Result<Body, Diagnostic> {
        let (mut premises, mut judgments) = (Vec::new(), 0..);
        for text in texts {
            premises.push(match self.pattern(text, &[Sort::JUDGMENT, Sort::TRUTH])? {
                (term, Sort::JUDGMENT) => Premise::Judgment(term, judgments.next().unwrap_or(0)),
                (term, _) => Premise::Condition(term),
            });
        }
        if entry.declarative {
            return Ok(Body { plan: premises.clone(), premises });
        }
        let unbound = |text: &Text, role: &str, Unbound(meta): Unbound| {
            self.layers
                .error(text, format!("nothing binds {}, {role}", self.quote(meta)))
                .hint("a metavariable gets its value from an input of the conclusion, an output of a premise, or an equation")
                .hint("check the judgment's `outputs`; a rule that is only to be checked may say `declarative: true`")
        };
        let mut known = Known::new(&self.grammar, &self.terms);
        let (inputs, outputs) = known.sides(conclusion);
        known.learn(&inputs).map_err(|meta| unbound(&entry.conclusion, "which an input is computed from", meta))?;
        let plan =
            known.schedule(&premises).map_err(|(at, meta)| unbound(&texts[at], "which this premise needs", meta))?;
        known.require(&outputs).map_err(|meta| unbound(&entry.conclusion, "an output of the conclusion", meta))?;
        Ok(Body { premises, plan })
    }

    fn function(&mut self, entry: &FunctionEntry, op: Op, group: usize) -> Function {
        let equations = entry.equations.iter().filter_map(|text| self.attempt(|this| this.equation(text, op)));
        Function { op, equations: equations.collect(), note: entry.note.as_deref().map(str::to_owned), group }
    }

    /// Reads `call = result`, perhaps with `if guard`. The language may use `=` and `if` too, so each is tried.
    fn equation(&mut self, text: &Text, op: Op) -> Result<Equation, Diagnostic> {
        let sort = self.grammar.production(op).map_or(Sort::ANY, |production| production.sort);
        let mut tokens = self.tokens(text);
        tokens.pop_if(|last| last.text == "otherwise");
        let mut furthest: Option<SyntaxError> = None;
        let mut read = |this: &mut Self, tokens: &[Token], sort: Sort| {
            let note = |error: SyntaxError| {
                furthest = furthest.take().filter(|old| old.span.start >= error.span.start).or(Some(error))
            };
            this.pattern_from(tokens, &[sort]).map_err(note).ok().map(|(term, _)| term)
        };
        let positions = |word: &'static str| {
            tokens.iter().enumerate().filter(move |(_, token)| token.text == word).map(|(at, _)| at)
        };
        for sign in positions("=") {
            let Some(call) = read(self, &tokens[..sign], sort).filter(|&call| self.terms.op(call) == Some(op)) else {
                continue;
            };
            for end in std::iter::once(tokens.len()).chain(positions("if").filter(|&at| at > sign + 1)) {
                let Some(result) = read(self, &tokens[sign + 1..end], sort) else { continue };
                match tokens.get(end + 1..).map(|guard| read(self, guard, Sort::TRUTH)) {
                    Some(None) => {}
                    guard => return self.well_moded(text, Equation { call, result, guard: guard.flatten() }),
                }
            }
        }
        Err(furthest.map_or_else(
            || self.layers.error(text, "an equation has a call of its function, `=`, and the result"),
            |error| self.placed(text, error),
        ))
    }

    fn well_moded(&self, text: &Text, equation: Equation) -> Result<Equation, Diagnostic> {
        let mut known = Known::new(&self.grammar, &self.terms);
        known
            .learn(self.terms.args(equation.call))
            .and_then(|()| equation.guard.map_or(Ok(()), |guard| known.assume(guard)))
            .and_then(|()| known.require(&[equation.result]))
            .map(|()| equation)
            .map_err(|Unbound(meta)| {
                self.layers.error(text, format!("nothing in this equation binds {}", self.quote(meta)))
            })
    }

    pub(super) fn readings(&mut self) -> Vec<Reading> {
        let entries = self.layers.files().flat_map(|file| &file.readings);
        let readings = entries.filter_map(|entry| {
            self.attempt(|this| {
                let (written, means) = (this.judgment(&entry.written)?, this.judgment(&entry.means)?);
                let mut known = Known::new(&this.grammar, &this.terms);
                known.learn(&[written]).and_then(|()| known.require(&[means])).map_err(|Unbound(meta)| {
                    this.layers.error(&entry.means, format!("`written` does not bind {}", this.quote(meta)))
                })?;
                Ok(Reading { written, means })
            })
        });
        readings.collect()
    }
}

/// Entries outside any group go into one named `default_name`.
fn group_number(groups: &mut Vec<Group>, entry: Option<&GroupEntry>, default_name: &str) -> usize {
    let name = entry.map_or(default_name, |entry| &entry.name);
    groups.iter().position(|group| group.name == name).unwrap_or_else(|| {
        let title = entry.and_then(|entry| entry.title.as_deref()).unwrap_or_default();
        groups.push(Group { name: name.to_owned(), title: title.to_owned() });
        groups.len() - 1
    })
}

/// Reads a label such as `[while^tt_ns]`.
fn scripted_label(text: &str) -> Label {
    let inner = text.trim_start_matches(['[', '(']);
    let (open, word) = (&text[..text.len() - inner.len()], inner.trim_end_matches([']', ')']));
    let mut name = Scripted::default();
    let mut part = &mut name.base;
    for c in word.chars().filter(|c| !matches!(c, '{' | '}')) {
        match c {
            '^' => part = &mut name.sup,
            '_' => part = &mut name.sub,
            _ => part.push(c),
        }
    }
    Label::Scripted { open: open.to_owned(), name, close: inner[word.len()..].to_owned() }
}
