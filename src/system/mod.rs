//! A system: a rule table, read and checked for being well formed.

mod commands;
mod compiler;
mod display;
mod file;
mod layers;
mod modes;
mod rules;
mod syntax;
pub(crate) mod yaml;

use rustc_hash::FxHashMap;

pub(crate) use self::commands::{Commands, Entry};
use self::compiler::Compiler;
pub(crate) use self::layers::{BUNDLED, Layers, Shelf};
use self::yaml::Text;
use crate::derivation::RuleId;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;
use crate::notation::formula::Label;
use crate::notation::grammar::Grammar;
use crate::term::{Op, Term, Terms};

/// A grammar, judgments and rules.
#[derive(Debug)]
pub(crate) struct System {
    pub name: String,
    pub title: String,
    /// The built-in implementation that the table claims to describe.
    pub implementation: Option<String>,
    pub grammar: Grammar,
    /// Holds the rules' own terms.
    pub terms: Terms,
    pub rules: Vec<Rule>,
    pub functions: Vec<Function>,
    pub groups: Vec<Group>,
    pub readings: Vec<Reading>,
    pub commands: Commands,
    pub examples: Vec<Example>,
    /// Markup for signs and keywords, by their text, where the table gives its own.
    pub notation: FxHashMap<String, Notation>,
    pub layers: Layers,
    grammar_figures: Vec<display::GrammarFigure>,
    rules_by_judgment: FxHashMap<Op, Vec<RuleId>>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    pub label: Label,
    pub aliases: Vec<String>,
    pub origin: Option<String>,
    pub note: Option<String>,
    pub conclusion: Term,
    pub body: Body,
    /// Other premises that a hand-written step may have instead.
    pub other_bodies: Vec<Body>,
    /// Whether it can be checked but not searched, because its inputs do not determine its premises.
    pub is_declarative: bool,
    /// Rules with a higher one are tried first.
    priority: i32,
    pub group: usize,
    written_name: Text,
}

#[derive(Debug)]
pub(crate) struct Body {
    /// As the table lists them.
    pub premises: Vec<Premise>,
    /// The same in an order in which each has its inputs from the conclusion and those before it.
    pub plan: Vec<Premise>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Premise {
    /// With its position among the judgments above the bar.
    Judgment(Term, usize),
    Condition(Term),
}

impl Premise {
    pub fn term(self) -> Term {
        match self {
            Self::Judgment(term, _) | Self::Condition(term) => term,
        }
    }
}

impl Body {
    pub fn judgments(&self) -> impl Iterator<Item = Term> + '_ {
        self.premises.iter().filter(|premise| matches!(premise, Premise::Judgment(..))).map(|premise| premise.term())
    }

    pub fn conditions(&self) -> impl Iterator<Item = Term> + '_ {
        self.premises.iter().filter(|premise| matches!(premise, Premise::Condition(_))).map(|premise| premise.term())
    }
}

impl Rule {
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        std::iter::once(&self.body).chain(&self.other_bodies)
    }
}

#[derive(Debug)]
pub(crate) struct Function {
    pub op: Op,
    /// The first that fits a call decides it.
    pub equations: Vec<Equation>,
    pub note: Option<String>,
    pub group: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub call: Term,
    pub result: Term,
    pub guard: Option<Term>,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub name: String,
    pub title: String,
}

/// Another way to write a judgment by hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub written: Term,
    pub means: Term,
}

/// A goal that the table says has, or does not have, a derivation.
#[derive(Debug)]
pub(crate) struct Example {
    pub holds: bool,
    text: Text,
}

impl Example {
    pub fn goal(&self) -> &str {
        &self.text
    }
}

#[derive(Debug)]
pub(crate) struct Notation {
    pub latex: Option<String>,
    pub typst: Option<String>,
}

impl System {
    /// Understands a table, or says all that is wrong with it.
    pub fn compile(layers: Layers, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut compiler = Compiler::new(&layers, limits);
        let declared = compiler.declare_syntax()?;
        let (groups, rules, functions) = compiler.rules_and_functions(&declared);
        let (readings, commands, grammar_figures) =
            (compiler.readings(), compiler.commands(), compiler.grammar_figures());
        let (grammar, terms) = compiler.finish()?;

        let mut rules_by_judgment: FxHashMap<Op, Vec<RuleId>> = FxHashMap::default();
        for (index, rule) in rules.iter().enumerate() {
            rules_by_judgment
                .entry(terms.op(rule.conclusion).unwrap_or(Op::RESULT))
                .or_default()
                .push(RuleId(index as u32));
        }
        for ids in rules_by_judgment.values_mut() {
            ids.sort_by_key(|id| std::cmp::Reverse(rules[id.0 as usize].priority));
        }
        let top = layers.top();
        let owned = |text: &Option<Text>| text.as_deref().map(str::to_owned);
        let stem = || std::path::Path::new(&layers.source().name).file_stem().unwrap_or_default().display().to_string();
        let examples = [(true, &top.examples), (false, &top.counterexamples)]
            .into_iter()
            .flat_map(|(holds, texts)| texts.iter().map(move |text| Example { holds, text: text.clone() }));
        let notation = layers.files().flat_map(|file| &file.notation.0).map(|(sign, entry)| {
            (sign.to_string(), Notation { latex: owned(&entry.latex), typst: owned(&entry.typst) })
        });
        Ok(Self {
            name: owned(&top.name).unwrap_or_else(stem),
            title: owned(&top.title).unwrap_or_default(),
            implementation: owned(&top.implementation),
            examples: examples.collect(),
            notation: notation.collect(),
            grammar,
            terms,
            rules,
            functions,
            groups,
            readings,
            commands,
            grammar_figures,
            rules_by_judgment,
            layers,
        })
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    pub fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.rule_ids().find(|&id| self.rule(id).name == name)
    }

    /// The rules that conclude a judgment of this form, in the order in which they are tried.
    pub fn rules_for(&self, judgment: Op) -> &[RuleId] {
        self.rules_by_judgment.get(&judgment).map_or(&[], Vec::as_slice)
    }

    pub fn place_of_rule(&self, id: RuleId) -> Place {
        self.layers.place(&self.rule(id).written_name)
    }

    pub fn place_of_example(&self, example: &Example) -> Place {
        self.layers.place(&example.text)
    }
}
