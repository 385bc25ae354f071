//! Conditions and loops.

use typst_syntax::ast;

use super::value::{Form, Value};
use super::{Flow, Machine};
use crate::read::page::Span;

impl<'a> Machine<'a, '_> {
    pub(super) fn conditional(&mut self, conditional: ast::Conditional<'a>, span: Span) -> Value<'a> {
        let branches = [Some(conditional.if_body()), conditional.else_body()];
        if let Value::Bool(truth) = self.eval(conditional.condition()) {
            return branches[usize::from(!truth)].map_or(Value::None, |branch| self.eval(branch));
        }
        // Both are read, so that no derivation is missed.
        let mut parts = Vec::new();
        for branch in branches.into_iter().flatten() {
            let value = self.eval(branch);
            parts.push(if let Some(Flow::Return(Some(returned))) = self.flow.take() { returned } else { value });
        }
        self.undecided(parts, span)
    }

    /// Content that may or may not be shown.
    fn undecided(&mut self, mut parts: Vec<Value<'a>>, span: Span) -> Value<'a> {
        if parts.iter().all(|part| matches!(part, Value::None)) {
            return Value::None;
        }
        parts.push(self.fault(Form::Fault("cannot tell what this code shows", None), false, span));
        self.sequence(&parts, span)
    }

    pub(super) fn for_loop(&mut self, each: ast::ForLoop<'a>, span: Span) -> Value<'a> {
        let iterable = self.eval(each.iterable());
        let known = self.elements(iterable, span);
        let shown = self.bounded(span, |machine| {
            let mut values = Vec::new();
            for &element in known.unwrap_or(&[iterable]) {
                values.push(machine.scoped(Some(machine.sight), |machine| {
                    machine.destructure(each.pattern(), element, true);
                    machine.eval(each.body())
                }));
                if machine.leaves_loop() {
                    break;
                }
            }
            machine.join(&values, span)
        });
        if known.is_some() { shown } else { self.undecided(vec![shown], span) }
    }

    pub(super) fn while_loop(&mut self, repeat: ast::WhileLoop<'a>, span: Span) -> Value<'a> {
        let mut values = Vec::new();
        loop {
            let condition = self.eval(repeat.condition());
            if !matches!(condition, Value::Bool(false)) {
                values.push(self.eval(repeat.body()));
            }
            match (self.leaves_loop(), condition) {
                (false, Value::Bool(true)) => {}
                (_, Value::Bool(_)) => return self.join(&values, span),
                _ => return self.undecided(values, span),
            }
        }
    }

    fn leaves_loop(&mut self) -> bool {
        let ended = self.flow.take_if(|flow| !matches!(flow, Flow::Return(_)));
        matches!(ended, Some(Flow::Break)) || self.flow.is_some() || self.is_halted()
    }
}
