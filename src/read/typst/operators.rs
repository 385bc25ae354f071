//! Operators, as far as they decide what is shown.

use typst_syntax::ast::{self, BinOp, UnOp};

use super::Machine;
use super::value::{Value, named};
use crate::read::page::Span;

impl<'a> Machine<'a, '_> {
    pub(super) fn unary(&mut self, unary: ast::Unary<'a>, span: Span) -> Value<'a> {
        match (unary.op(), self.eval(unary.expr())) {
            (UnOp::Not, Value::Bool(truth)) => Value::Bool(!truth),
            (UnOp::Neg, Value::Int(number, _)) => Value::Int(number.saturating_neg(), span),
            (UnOp::Neg, Value::Length(_)) => Value::Length(None),
            (UnOp::Pos, value) => value,
            _ => Value::Unknown("operator", span),
        }
    }

    pub(super) fn binary(&mut self, binary: ast::Binary<'a>, span: Span) -> Value<'a> {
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
}
