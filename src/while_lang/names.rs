//! The constructs and rules that the implementation knows, and their numbers in a table.

use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{Meaning, Part, Production};
use crate::system::System;
use crate::term::{Op, Term, Terms};

/// Declares an enum whose variants each carry a constant.
macro_rules! table_of {
    ($name:ident: $type:ty { $($variant:ident = $value:expr),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum $name { $($variant),* }

        impl $name {
            const ALL: &[(Self, $type)] = &[$((Self::$variant, $value)),*];
        }
    };
}

// Each construct by its signs, with `_` for a slot.
table_of!(Construct: &str {
    Nat = "Nat", Bool = "Bool", Cmd = "Cmd",
    Add = "_ + _", Sub = "_ - _", Mult = "_ * _", Equal = "_ = _", LEqual = "_ ≤ _", And = "_ ∧ _", Not = "¬ _",
    Seq = "_ ; _", Par = "_ par _", If = "if _ then _ else _", While = "while _ do _",
    Assign = "var _ _ := _", Update = "_ := _", Begin = "begin _ _ _ end", Proc = "proc _ is _", Call = "call _",
    Protect = "protect _ end", Protected = "protected _ end", Void = "void", Empty = "ε",
    BeginScope = "beginscope", EndScope = "endscope",
    ExpressionTyping = "_ _ ⊢ _ : _", StatementTyping = "_ _ ⊢ _ : _ ⊣ _ _", Reduction = "_ _ ⊢ _ ⟶ _ ⊣ _ _",
});

table_of!(Rule: &str {
    TNat = "T-Nat", TVar = "T-Var", TTrue = "T-True", TFalse = "T-False", TEmpty = "T-Empty", TVoid = "T-Void",
    TAdd = "T-Add", TSub = "T-Sub", TMult = "T-Mult", TEqual = "T-Equal", TLEqual = "T-LEqual", TAnd = "T-And",
    TNot = "T-Not", TAssign = "T-Assign", TUpdate = "T-Update", TSeq = "T-Seq", TIf = "T-If", TWhile = "T-While",
    TBegin = "T-Begin", TCall = "T-Call", TProc = "T-Proc", TPar = "T-Par", TProtect = "T-Protect",
    Assign = "Assign", Update = "Update", Seq1 = "Seq1", Seq2 = "Seq2", IfTrue = "If-True", IfFalse = "If-False",
    While = "While", Begin = "Begin", BeginScope = "BeginScope", EndScope = "EndScope", Proc = "Proc", Call = "Call",
    Par1 = "Par1", Par2 = "Par2", Par3 = "Par3", Par4 = "Par4", Protect = "Protect", Protected = "Protected",
    Var = "Var", Add = "Add", Sub = "Sub", Mult = "Mult", Equal = "Equal", LEqual = "LEqual", And = "And", Not = "Not",
    AddL = "Add-L", AddR = "Add-R", SubL = "Sub-L", SubR = "Sub-R", MultL = "Mult-L", MultR = "Mult-R",
    EqualL = "Equal-L", EqualR = "Equal-R", LEqualL = "LEqual-L", LEqualR = "LEqual-R", AndL = "And-L", AndR = "And-R",
    NotStep = "Not-Step", AssignStep = "Assign-Step", UpdateStep = "Update-Step", IfStep = "If-Step",
    ProtectedStep = "Protected-Step", SeqVoid = "Seq-Void", ParVoidL = "Par-Void-L", ParVoidR = "Par-Void-R",
});

impl Rule {
    pub(super) fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// The While implementation, tied to one table.
#[derive(Clone, Debug)]
pub(crate) struct Implementation {
    ops: Vec<Op>,
    /// By the index of an op.
    constructs: Vec<Option<Construct>>,
    rules: Vec<RuleId>,
}

impl Implementation {
    /// None if the table does not claim to describe it; an error if the two name different rules.
    pub(crate) fn of(system: &System) -> Option<Result<Self, Diagnostic>> {
        system.implementation.as_deref().map(|name| match name {
            "while" => Self::tie(system),
            _ => Err(Diagnostic::error(format!("there is no implementation `{name}`")).hint("the only one is `while`")),
        })
    }

    fn tie(system: &System) -> Result<Self, Diagnostic> {
        let (grammar, mut errors) = (&system.grammar, Vec::new());
        let signs = |production: &Production| {
            let parts = production.items.iter().map(|item| match item.part {
                Part::Terminal(terminal) => grammar.terminals[terminal.0 as usize].to_string(),
                _ => "_".into(),
            });
            (parts.collect::<Vec<_>>().join(" "), production.op)
        };
        let own =
            grammar.productions.iter().filter(|it| matches!(it.meaning, Meaning::Construct | Meaning::Judgment(_)));
        let forms: Vec<(String, Op)> = own.map(signs).collect();
        let constructs = vec![None; usize::from(Op::FIRST_PRODUCTION) + grammar.productions.len()];
        let mut tied = Self { ops: Vec::new(), constructs, rules: Vec::new() };
        let lacking = |what: String| {
            system.layers.source().error(0..0, format!("the implementation has {what}, and the table does not"))
        };
        for &(construct, wanted) in Construct::ALL {
            match forms.iter().find(|(signs, _)| signs == wanted) {
                Some(&(_, op)) => {
                    tied.ops.push(op);
                    tied.constructs[usize::from(op.index)] = Some(construct);
                }
                None => errors.push(lacking(format!("the form `{wanted}`"))),
            }
        }
        for id in system.rule_ids().filter(|&id| Rule::ALL.iter().all(|(_, name)| *name != system.rule(id).name)) {
            let message = format!("the table has rule {}, and the implementation does not", system.rule(id).name);
            let error = Diagnostic::error(message).at(system.place_of_rule(id));
            errors.push(error.hint("a table for another language must not say `implementation`; see `extends`"));
        }
        for (_, name) in Rule::ALL {
            match system.rule_named(name) {
                Some(id) => tied.rules.push(id),
                None => errors.push(lacking(format!("rule {name}"))),
            }
        }
        Diagnostic::all(errors).map(|()| tied)
    }

    pub(super) fn rule(&self, rule: Rule) -> RuleId {
        self.rules[rule as usize]
    }

    pub(super) fn make(&self, terms: &mut Terms, construct: Construct, args: &[Term]) -> Term {
        terms.node(self.ops[construct as usize], args)
    }

    /// What made a term; none for a number, a truth value or a variable.
    #[inline]
    pub(super) fn construct(&self, terms: &Terms, term: Term) -> Option<Construct> {
        self.constructs[usize::from(terms.op(term)?.index)]
    }
}
