//! Turns a table's `syntax`, `judgments` and function forms into a grammar.

mod builtins;
mod forms;
mod index;
mod sorts;
mod terminals;

use self::forms::Shape;
use self::terminals::{Role, Terminals};
use super::compiler::Compiler;
use super::file::{FormEntry, FunctionEntry, JudgmentEntry};
use super::yaml::Text;
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{Binder, Meaning, Part, Production, Run, SortKind, Sugar};
use crate::notation::spelling::fold;
use crate::term::{Op, Sort};

/// A function call is read only where the language has no form that looks the same.
const FUNCTION_COST: u32 = 1;

/// The functions of a table with the op that calls each, in order. A later one with the same form replaces an earlier.
pub(super) type Declared<'a> = Vec<(&'a FunctionEntry, Op)>;

impl<'a> Compiler<'a> {
    pub(super) fn declare_syntax(&mut self) -> Result<Declared<'a>, Diagnostic> {
        let entries = self.declare_sorts()?;
        let mut terminals = Terminals::default();
        let forms = || entries.iter().flat_map(|&(sort, entry)| entry.forms.iter().map(move |form| (sort, &**form)));
        self.find_prefix_letters(forms().map(|(_, form)| &*form.form));
        self.include_sorts(forms())?;
        for (sort, form) in
            forms().filter(|&(sort, _)| *self.grammar.kind(sort) == SortKind::Syntax).collect::<Vec<_>>()
        {
            self.declare_form(sort, form, &mut terminals)?;
        }
        for judgment in self.layers.files().flat_map(|file| &file.judgments) {
            self.declare_judgment(judgment, &mut terminals)?;
        }
        if self.grammar.judgments().next().is_none() {
            let error = self.layers.source().error(0..0, "this table has no judgment");
            return Err(error.hint("list them under `judgments`, each as `{form: 'e ⇓ n', outputs: [n]}`"));
        }
        let mut declared = Vec::new();
        for function in self.layers.files().flat_map(|file| file.sections()).flat_map(|(.., functions)| functions) {
            let sort = self.sort_named(&function.gives)?;
            let shape = Shape { precedence: function.precedence, groups: function.groups, role: Role::Function };
            let production = self.read_form(&function.form, sort, shape, &mut terminals)?;
            declared.push((
                function,
                self.add(Production { meaning: Meaning::Function, cost: FUNCTION_COST, ..production }),
            ));
        }
        let truth_forms = forms().filter(|&(sort, _)| sort == Sort::TRUTH).map(|(_, form)| &form.form);
        self.declare_builtins(&truth_forms.collect::<Vec<_>>(), &mut terminals)?;
        if self.grammar.productions.len() > usize::from(u16::MAX / 2) {
            return Err(self.layers.source().error(0..0, "this table has too many sorts and forms"));
        }
        self.spell_terminals(terminals)?;
        self.guard_dangling_ends();
        self.index_productions();
        for &(sort, entry) in &entries {
            if let SortKind::Subset { .. } = self.grammar.kind(sort) {
                self.fill_subset(sort, &entry.forms.iter().map(|form| &form.form).collect::<Vec<_>>())?;
                self.make_run(sort, entry.joined_by.as_ref(), entry.empty.as_ref())?;
            }
        }
        self.refuse_circular_subsets(&entries)?;
        Ok(declared)
    }

    /// Adds a production, or replaces the one that has the same sort, signs and slots.
    fn add(&mut self, mut production: Production) -> Op {
        let is_same = |old: &Production| {
            old.sort == production.sort
                && std::mem::discriminant(&old.meaning) == std::mem::discriminant(&production.meaning)
                && old.items.len() == production.items.len()
                && old.begins(&production)
        };
        let is_own = !matches!(production.meaning, Meaning::Builtin(_) | Meaning::Sugar(_));
        let productions = &mut self.grammar.productions;
        let position = is_own.then(|| productions.iter().position(is_same)).flatten().unwrap_or(productions.len());
        let is_computed = matches!(production.meaning, Meaning::Function | Meaning::Builtin(_));
        let op = Op { index: Op::FIRST_PRODUCTION.wrapping_add(position as u16), is_computed };
        production.op = op;
        match productions.get_mut(position) {
            Some(old) => *old = production,
            None => productions.push(production),
        }
        op
    }

    fn declare_form(&mut self, sort: Sort, entry: &FormEntry, terminals: &mut Terminals) -> Result<(), Diagnostic> {
        let tokens = self.tokens(&entry.form);
        let is_slot = |at: usize| self.grammar.metavariable(&tokens[at].text).is_some();
        let is_brackets = tokens.len() == 3 && tokens[0].text == "(" && is_slot(1) && tokens[2].text == ")";
        if is_brackets || (tokens.len() == 1 && is_slot(0)) {
            return Ok(());
        }
        let shape = Shape { precedence: entry.precedence, groups: entry.groups, role: Role::Construct };
        let mut production = self.read_form(&entry.form, sort, shape, terminals)?;
        production.name = entry.name.as_deref().map(str::to_owned);
        production.is_runtime = entry.runtime;
        production.is_associative = entry.associative;
        if entry.associative && !is_chain(&production) {
            let error = self.layers.error(&entry.form, "only an infix form that groups right can be `associative`");
            return Err(error.hint("write it as `{form: S; S, precedence: 10, groups: right, associative: true}`"));
        }
        for binds in entry.binds.iter().flat_map(|binds| binds.iter()) {
            production.binders.push(self.read_binder(binds, &production)?);
            self.grammar.has_binders = true;
        }
        self.add(production);
        Ok(())
    }

    /// Reads `x in t1 t2`.
    fn read_binder(&self, text: &Text, production: &Production) -> Result<Binder, Diagnostic> {
        let usage = || {
            self.layers.error(text, "`binds` needs a name and where it is bound").hint("write it as `binds: x in t`")
        };
        let (name, scope) = text.split_once(" in ").ok_or_else(usage)?;
        let name = self.slot_named(production, name.trim(), text)?;
        if production.slots().nth(name).is_none_or(|slot| *self.grammar.kind(slot.sort) != SortKind::Name) {
            return Err(self.layers.error(text, "only a slot whose sort `is: name` can be bound"));
        }
        let scope = scope.split([' ', ',']).filter(|word| !word.is_empty() && *word != "and");
        Ok(Binder { name, scope: scope.map(|word| self.slot_named(production, word, text)).collect::<Result<_, _>>()? })
    }

    fn slot_named(&self, production: &Production, name: &str, at: &Text) -> Result<usize, Diagnostic> {
        let mut slots = production.slot_names.iter().enumerate().filter(|(_, slot)| fold(slot) == fold(name));
        match (slots.next(), slots.next()) {
            (Some((position, _)), None) => Ok(position),
            (None, _) => Err(self.layers.error(at, format!("the form has no `{name}`"))),
            _ => {
                let error = self.layers.error(at, format!("the form has more than one `{name}`"));
                Err(error.hint(format!(
                    "tell them apart in the form, as `{name}1` and `{name}2`, or `{name}` and `{name}'`"
                )))
            }
        }
    }

    fn declare_judgment(&mut self, entry: &JudgmentEntry, terminals: &mut Terminals) -> Result<(), Diagnostic> {
        let shape = Shape { precedence: None, groups: None, role: Role::Judgment };
        let mut production = self.read_form(&entry.form, Sort::JUDGMENT, shape, terminals)?;
        let mut outputs = vec![false; production.slot_names.len()];
        for output in entry.outputs.iter() {
            outputs[self.slot_named(&production, output, output)?] = true;
        }
        production.meaning = Meaning::Judgment(outputs);
        let op = self.add(production.clone());
        if let [first, second, ..] = &production.items[..]
            && let (Part::Slot(slot), Part::Terminal(_)) = (&first.part, &second.part)
            && let SortKind::Map { .. } = self.grammar.kind(slot.sort)
        {
            production.items.remove(0);
            self.add(Production { meaning: Meaning::Sugar(Sugar::EmptyFirst(op)), ..production });
        }
        Ok(())
    }

    fn fill_subset(&mut self, sort: Sort, forms: &[&Text]) -> Result<(), Diagnostic> {
        for form in forms {
            let (pattern, _) = self.pattern(form, &[self.grammar.base(sort)])?;
            if self.terms.has_call(pattern) {
                return Err(self.layers.error(form, "a form of a subset cannot compute"));
            }
            if let SortKind::Subset { patterns, .. } = &mut self.grammar.sorts[usize::from(sort.0)].kind {
                patterns.push(pattern);
            }
        }
        Ok(())
    }

    fn make_run(&mut self, sort: Sort, joined_by: Option<&Text>, empty: Option<&Text>) -> Result<(), Diagnostic> {
        let (joined_by, empty) = match (joined_by, empty) {
            (Some(joined_by), Some(empty)) => (joined_by, empty),
            (Some(only), None) | (None, Some(only)) => {
                return Err(self.layers.error(only, "`joined-by` and `empty` go together"));
            }
            (None, None) => return Ok(()),
        };
        let base = [self.grammar.base(sort)];
        let (joined, empty) = (self.pattern(joined_by, &base)?.0, self.pattern(empty, &base)?.0);
        let joiner = self.terms.op(joined).and_then(|op| self.grammar.production(op)).filter(|joiner| is_chain(joiner));
        let Some((joiner, &Part::Terminal(separator))) = joiner.map(|joiner| (joiner.op, &joiner.items[1].part)) else {
            return Err(self.layers.error(joined_by, "`joined-by` needs an infix form that groups right"));
        };
        let own = self.terms.meta(&self.grammar.sort(sort).names[0], sort);
        let joined = self.terms.node(joiner, &[own, own]);
        if let SortKind::Subset { patterns, run, .. } = &mut self.grammar.sorts[usize::from(sort.0)].kind {
            patterns.extend([empty, joined]);
            *run = Some(Run { joiner, separator, empty });
        }
        Ok(())
    }
}

/// Whether it has the shape `A sign A` and groups right.
fn is_chain(production: &Production) -> bool {
    let parts: Vec<&Part> = production.items.iter().map(|item| &item.part).collect();
    matches!(parts[..], [Part::Slot(left), Part::Terminal(_), Part::Slot(right)]
        if left.sort == production.sort && right.sort == production.sort && right.loosest == production.precedence)
}
