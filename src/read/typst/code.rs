//! Evaluates code: bindings, operators, conditions and loops.

use typst_syntax::ast::{self, ArrayItem, BinOp, DestructuringItem, DictItem, Expr, LetBindingKind, Pattern, UnOp};

use super::scopes::Binding;
use super::value::{Argument, Form, Value, named};
use super::{Flow, Machine, library};
use crate::read::page::{Span, gap};

impl<'a> Machine<'a, '_> {
    pub(super) fn code(&mut self, expression: Expr<'a>, span: Span) -> Value<'a> {
        match expression {
            Expr::Ident(name) => return self.variable(name.as_str(), false, span),
            Expr::Auto(_) => return Value::Builtin("auto"),
            Expr::Bool(truth) => return Value::Bool(truth.get()),
            Expr::Int(number) => return Value::Int(number.get(), span),
            Expr::Float(_) => return Value::Unknown("float", span),
            Expr::Numeric(length) => {
                return Value::Length(gap::of_length(ast::AstNode::to_untyped(length).leaf_text()));
            }
            Expr::Str(text) => return Value::Str(self.values.alloc_str(&text.get()), span),
            Expr::CodeBlock(block) => return self.scoped(Some(self.sight), |machine| machine.block(block, span)),
            Expr::Parenthesized(inner) => return self.eval(inner.expr()),
            Expr::Array(array) => return self.array(array),
            Expr::Dict(dict) => return self.dict(dict),
            Expr::Unary(unary) => return self.unary(unary, span),
            Expr::Binary(binary) => return self.binary(binary, span),
            Expr::FieldAccess(access) => {
                let target = self.eval(access.target());
                return self.field(target, access.field().as_str(), span);
            }
            Expr::FuncCall(call) => return self.function_call(call, span),
            // One that has a name can see itself.
            Expr::Closure(closure) => {
                return Value::Closure(closure, self.scopes.freeze(self.sight, u32::from(closure.name().is_some())));
            }
            Expr::Contextual(contextual) => return self.eval(contextual.body()),
            Expr::Conditional(conditional) => return self.conditional(conditional, span),
            Expr::ForLoop(each) => return self.for_loop(each, span),
            Expr::WhileLoop(repeat) => return self.bounded(span, |machine| machine.while_loop(repeat, span)),
            Expr::ModuleInclude(include) => return self.include(include, span),
            Expr::ModuleImport(import) => self.import(import, span),
            Expr::LetBinding(binding) => {
                let value = binding.init().map_or(Value::None, |init| self.eval(init));
                match binding.kind() {
                    LetBindingKind::Normal(pattern) => self.destructure(pattern, value, false),
                    LetBindingKind::Closure(name) => self.bind(name.as_str(), value),
                }
            }
            Expr::DestructAssignment(assignment) => {
                let value = self.eval(assignment.value());
                self.destructure(assignment.pattern(), value, false);
            }
            Expr::LoopBreak(_) => self.flow = Some(Flow::Break),
            Expr::LoopContinue(_) => self.flow = Some(Flow::Continue),
            Expr::FuncReturn(exit) if self.work.is_counting => {
                self.flow = Some(Flow::Return(exit.body().map(|body| self.eval(body))))
            }
            // `set` and `show` rules change only how things look.
            _ => {}
        }
        Value::None
    }

    pub(super) fn bind(&mut self, name: &'a str, value: Value<'a>) {
        // Its definition only places the rows, which say all there is to read.
        if name != library::OWN_TREE {
            self.scopes.bind(self.sight, name, Binding { value, is_parameter: false });
        }
    }

    pub(super) fn assign(&mut self, target: Expr<'a>, value: Value<'a>) {
        if let Expr::Ident(name) = target
            && let Some((binding, sight)) = self.scopes.find(self.sight, name.as_str())
        {
            self.scopes.bind(sight, name.as_str(), Binding { value, ..binding });
        }
    }

    pub(super) fn variable(&mut self, name: &'a str, is_math: bool, span: Span) -> Value<'a> {
        let Some((Binding { value, is_parameter }, _)) = self.scopes.find(self.sight, name) else {
            return library::find(name, is_math, span);
        };
        match value {
            _ if is_parameter => value,
            Value::Str(text, _) => Value::Str(text, span),
            Value::Symbol(name, _) => Value::Symbol(name, span),
            Value::Content(content) if !content.has_tree => self.content(Form::Moved, &[value], span),
            _ => value,
        }
    }

    pub(super) fn destructure(&mut self, pattern: Pattern<'a>, value: Value<'a>, is_parameter: bool) {
        match pattern {
            Pattern::Normal(Expr::Ident(name)) if is_parameter => {
                self.scopes.bind(self.sight, name.as_str(), Binding { value, is_parameter })
            }
            Pattern::Normal(Expr::Ident(name)) => self.bind(name.as_str(), value),
            Pattern::Parenthesized(inner) => self.destructure(inner.pattern(), value, is_parameter),
            Pattern::Destructuring(parts) => {
                let spare = parts.items().count().saturating_sub(1);
                let mut rest = if let Value::Array(values) = value { values } else { &[] };
                let sunk = rest.len().saturating_sub(spare);
                let by_name = |name: &'a str| match value {
                    Value::Dict(entries) => named(entries, name),
                    _ => None,
                };
                for item in parts.items() {
                    let (pattern, part) = match item {
                        DestructuringItem::Pattern(pattern @ Pattern::Normal(Expr::Ident(name))) => {
                            (Some(pattern), rest.split_off_first().copied().or_else(|| by_name(name.as_str())))
                        }
                        DestructuringItem::Pattern(pattern) => (Some(pattern), rest.split_off_first().copied()),
                        DestructuringItem::Named(entry) => (Some(entry.pattern()), by_name(entry.name().as_str())),
                        DestructuringItem::Spread(sink) => {
                            (sink.sink_expr().map(Pattern::Normal), rest.split_off(..sunk).map(Value::Array))
                        }
                    };
                    if let Some(pattern) = pattern {
                        self.destructure(pattern, part.unwrap_or(Value::Unknown("let", Span::default())), is_parameter);
                    }
                }
            }
            _ => {}
        }
    }

    fn block(&mut self, block: ast::CodeBlock<'a>, span: Span) -> Value<'a> {
        let mut values = Vec::new();
        for expression in block.body().exprs() {
            values.push(self.eval(expression));
            if self.flow.is_some() || self.is_halted() {
                break;
            }
        }
        self.join(&values, span)
    }

    fn array(&mut self, array: ast::Array<'a>) -> Value<'a> {
        let mut values = Vec::new();
        for item in array.items() {
            match item {
                ArrayItem::Pos(expression) => values.push(self.eval(expression)),
                ArrayItem::Spread(spread) => values.extend(self.spread(spread).iter().map(|entry| entry.value)),
            }
        }
        Value::Array(self.values.alloc_slice_copy(&values))
    }

    fn dict(&mut self, dict: ast::Dict<'a>) -> Value<'a> {
        let mut entries = Vec::new();
        for item in dict.items() {
            match item {
                DictItem::Named(entry) => {
                    entries.push(Argument { name: Some(entry.name().as_str()), value: self.eval(entry.expr()) })
                }
                DictItem::Keyed(entry) => {
                    let name = if let Value::Str(key, _) = self.eval(entry.key()) { key } else { "" };
                    entries.push(Argument { name: Some(name), value: self.eval(entry.expr()) });
                }
                DictItem::Spread(spread) => entries.extend(self.spread(spread)),
            }
        }
        Value::Dict(self.values.alloc_slice_copy(&entries))
    }

    fn unary(&mut self, unary: ast::Unary<'a>, span: Span) -> Value<'a> {
        match (unary.op(), self.eval(unary.expr())) {
            (UnOp::Not, Value::Bool(truth)) => Value::Bool(!truth),
            (UnOp::Neg, Value::Int(number, _)) => Value::Int(number.saturating_neg(), span),
            (UnOp::Neg, Value::Length(_)) => Value::Length(None),
            (UnOp::Pos, value) => value,
            _ => Value::Unknown("operator", span),
        }
    }

    fn binary(&mut self, binary: ast::Binary<'a>, span: Span) -> Value<'a> {
        let (operator, left) = (binary.op(), self.eval(binary.lhs()));
        if let (BinOp::And, Value::Bool(false)) | (BinOp::Or, Value::Bool(true)) = (operator, left) {
            return left;
        }
        let right = self.eval(binary.rhs());
        let value = self.operate(operator, left, right, span).unwrap_or(Value::Unknown("operator", span));
        if matches!(operator, BinOp::Assign | BinOp::AddAssign | BinOp::SubAssign | BinOp::MulAssign | BinOp::DivAssign)
        {
            self.assign(binary.lhs(), value);
            return Value::None;
        }
        value
    }

    fn operate(&mut self, operator: BinOp, left: Value<'a>, right: Value<'a>, span: Span) -> Option<Value<'a>> {
        Some(match (operator, left, right) {
            (BinOp::Assign, ..) | (BinOp::And | BinOp::Or, Value::Bool(_), _) => right,
            (BinOp::Eq | BinOp::Neq, ..) => Value::Bool(left.equals(&right)? == (operator == BinOp::Eq)),
            (_, Value::Int(a, _), Value::Int(b, _)) => match operator {
                BinOp::Add | BinOp::AddAssign => Value::Int(a.checked_add(b)?, span),
                BinOp::Sub | BinOp::SubAssign => Value::Int(a.checked_sub(b)?, span),
                BinOp::Mul | BinOp::MulAssign => Value::Int(a.checked_mul(b)?, span),
                BinOp::Lt | BinOp::Geq => Value::Bool((a < b) == (operator == BinOp::Lt)),
                BinOp::Gt | BinOp::Leq => Value::Bool((a > b) == (operator == BinOp::Gt)),
                _ => return None,
            },
            (_, Value::Length(_), _) => left,
            (_, _, Value::Length(_)) => right,
            (BinOp::Add | BinOp::AddAssign, ..) => self.join(&[left, right], span),
            (BinOp::In | BinOp::NotIn, Value::Str(key, _), Value::Dict(entries)) => {
                Value::Bool(named(entries, key).is_some() == (operator == BinOp::In))
            }
            _ => return None,
        })
    }

    fn conditional(&mut self, conditional: ast::Conditional<'a>, span: Span) -> Value<'a> {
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

    fn for_loop(&mut self, each: ast::ForLoop<'a>, span: Span) -> Value<'a> {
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

    fn while_loop(&mut self, repeat: ast::WhileLoop<'a>, span: Span) -> Value<'a> {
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
