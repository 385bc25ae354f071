//! Fields, the common methods of arrays, dictionaries and strings, and joining.

use typst_syntax::ast::Expr;

use super::value::{Argument, Form, Value, named, positional};
use super::{Machine, SHARE_OF_ONE_USE, library};
use crate::limits::Limit;
use crate::read::page::Span;

impl<'a> Machine<'a, '_> {
    pub(super) fn field(&mut self, target: Value<'a>, name: &'a str, span: Span) -> Value<'a> {
        let found = match target {
            Value::Symbol(path, _) if path.len() < 100 => {
                Some(Value::Symbol(self.values.alloc_str(&format!("{path}.{name}")), span))
            }
            Value::Builtin("sym" | "emoji") => Some(Value::Symbol(name, span)),
            Value::Builtin(module) => Some(library::find(name, module == "math", span)),
            Value::Module(sight) => self.scopes.find(sight, name).map(|(binding, _)| binding.value),
            Value::Dict(entries) => named(entries, name),
            Value::Content(_) | Value::Word(..) if matches!(name, "body" | "text") => Some(target),
            _ => None,
        };
        found.unwrap_or(Value::Unknown(name, span))
    }

    /// The values that a loop over `iterable` takes.
    pub(super) fn elements(&mut self, iterable: Value<'a>, span: Span) -> Option<&'a [Value<'a>]> {
        let values = self.values;
        match iterable {
            Value::Array(elements) => Some(elements),
            Value::Dict(entries) => {
                self.charge(entries.len(), span);
                let pair = |entry: &Argument<'a>| {
                    Value::Array(values.alloc([Value::Str(entry.name.unwrap_or_default(), span), entry.value]))
                };
                Some(values.alloc_slice_fill_iter(entries.iter().map(pair)))
            }
            _ => None,
        }
    }

    /// What a block makes of its values, and `+` of its operands.
    pub(super) fn join(&mut self, values: &[Value<'a>], span: Span) -> Value<'a> {
        let values: Vec<Value> = values.iter().copied().filter(|value| !matches!(value, Value::None)).collect();
        let Some(&first) = values.first().filter(|_| values.len() > 1) else {
            return values.first().copied().unwrap_or(Value::None);
        };
        if !matches!(first, Value::Str(..) | Value::Array(_) | Value::Dict(_))
            || values.iter().any(|value| value.type_name() != first.type_name())
        {
            return self.sequence(&values, span);
        }
        let size: usize = values.iter().map(Value::size).sum();
        if size > self.page.draft.limits.get(Limit::Expansion) / SHARE_OF_ONE_USE / 10 {
            return self.fault(Form::Fault("", Some(Limit::Expansion)), !matches!(first, Value::Str(..)), span);
        }
        self.charge(size, span);
        let (mut text, mut elements, mut entries) = (String::new(), Vec::new(), Vec::new());
        for value in values {
            match value {
                Value::Str(more, _) => text += more,
                Value::Array(more) => elements.extend_from_slice(more),
                Value::Dict(more) => entries.extend_from_slice(more),
                _ => return Value::Unknown("join", span),
            }
        }
        match first {
            Value::Str(..) => Value::Str(self.values.alloc_str(&text), span),
            Value::Array(_) => Value::Array(self.values.alloc_slice_copy(&elements)),
            _ => Value::Dict(self.values.alloc_slice_copy(&entries)),
        }
    }

    /// `None` for a method that is not known. `target` is the expression whose value is `value`.
    pub(super) fn method(
        &mut self,
        target: Expr<'a>,
        value: Value<'a>,
        name: &str,
        arguments: &[Argument<'a>],
        span: Span,
    ) -> Option<Value<'a>> {
        let (given, values) = (positional(arguments), self.values);
        let array = |elements: &[Value<'a>]| Value::Array(values.alloc_slice_copy(elements));
        let index = |at: usize, length: usize| match given.get(at)? {
            &Value::Int(index, _) => {
                usize::try_from(if index < 0 { index.saturating_add(length as i64) } else { index }).ok()
            }
            _ => None,
        };
        if !matches!(name, "at" | "len" | "first" | "last") && !matches!(value, Value::Content(_)) {
            self.charge(value.size(), span);
        }
        Some(match (value, name) {
            (Value::Closure(..) | Value::Builtin(_) | Value::Applied(..) | Value::Unknown(..), "with") => {
                Value::Applied(values.alloc(value), values.alloc_slice_copy(arguments))
            }
            (Value::Array(_) | Value::Dict(_) | Value::Str(..), "len") => Value::Int(value.size() as i64, span),
            (Value::Dict(entries), "pos") => array(&positional(entries)),
            (Value::Dict(entries), "named") => {
                Value::Dict(values.alloc_slice_copy(
                    &entries.iter().copied().filter(|entry| entry.name.is_some()).collect::<Vec<_>>(),
                ))
            }
            (Value::Dict(entries), "values") => array(&entries.iter().map(|entry| entry.value).collect::<Vec<_>>()),
            (Value::Dict(_), "pairs") => Value::Array(self.elements(value, span)?),
            (Value::Dict(entries), "at") => match given.first()? {
                Value::Str(key, _) => named(entries, key),
                _ => positional(entries).get(index(0, entries.len())?).copied(),
            }
            .or_else(|| named(arguments, "default"))?,
            (Value::Array(elements), "at") => {
                elements.get(index(0, elements.len())?).copied().or_else(|| named(arguments, "default"))?
            }
            (Value::Array(elements), "first") => *elements.first()?,
            (Value::Array(elements), "last") => *elements.last()?,
            (Value::Array(elements), "rev") => array(&elements.iter().rev().copied().collect::<Vec<_>>()),
            (Value::Array(elements), "slice") => Value::Array(
                elements.get(index(0, elements.len())?..index(1, elements.len()).unwrap_or(elements.len()))?,
            ),
            (Value::Array(elements), "chunks") => {
                array(&elements.chunks(index(0, 0).filter(|&length| length > 0)?).map(Value::Array).collect::<Vec<_>>())
            }
            (Value::Array(elements), "enumerate") => array(
                &elements
                    .iter()
                    .zip(0..)
                    .map(|(&element, at)| array(&[Value::Int(at, span), element]))
                    .collect::<Vec<_>>(),
            ),
            (Value::Array(elements), "flatten") => {
                let (mut flat, mut pending) = (Vec::new(), vec![elements.iter()]);
                while let Some(rest) = pending.last_mut().filter(|_| !self.is_halted()) {
                    self.charge(1, span);
                    match rest.next() {
                        Some(Value::Array(inner)) => pending.push(inner.iter()),
                        Some(&element) => flat.push(element),
                        None => drop(pending.pop()),
                    }
                }
                array(&flat)
            }
            (Value::Array(elements), "map") => {
                let function = *given.first()?;
                array(
                    &elements
                        .iter()
                        .map(|&value| self.call(function, &[Argument { name: None, value }], span))
                        .collect::<Vec<_>>(),
                )
            }
            (Value::Array(elements), "join" | "sum") => {
                let separated =
                    elements.iter().flat_map(|&element| [given.first().copied().unwrap_or(Value::None), element]);
                self.join(&separated.skip(1).collect::<Vec<_>>(), span)
            }
            (Value::Array(elements), "push") => {
                self.assign(target, array(&[elements, &given].concat()));
                Value::None
            }
            (Value::Array(elements), "pop") => {
                let (&last, rest) = elements.split_last()?;
                self.assign(target, Value::Array(rest));
                last
            }
            _ => return None,
        })
    }
}
