//! The notation that every table gets for conditions, numbers, maps, stacks and substitution.
//!
//! Each production is given as a sketch: words separated by spaces, where `_` is a printed space, `$0` is the first of
//! the given slots, and `«` begins a part that repeats up to `»`.

use super::terminals::{Role, Terminals};
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{
    ATOM, Builtin, Item, MapStyle, Meaning, Part, Precedence, Production, Slot, SortKind, Sugar, TIGHT,
};
use crate::system::compiler::Compiler;
use crate::system::yaml::Text;
use crate::term::{Op, Sort, Term};

const OR: Precedence = 1;
const AND: Precedence = 2;
const NOT: Precedence = 3;
const COMPARISON: Precedence = 4;
const SUM: Precedence = 10;
const PRODUCT: Precedence = 11;
/// The cost of a spelling that is read only if nothing else fits.
const LAST_RESORT: u32 = 5;

fn slot(sort: Sort, loosest: Precedence) -> Slot {
    Slot { sort, loosest, loosest_printed: loosest }
}

/// Adds productions of one sort.
struct Maker<'m, 'a> {
    compiler: &'m mut Compiler<'a>,
    terminals: &'m mut Terminals,
    sort: Sort,
    cost: u32,
}

impl Maker<'_, '_> {
    fn of(&mut self, sort: Sort, cost: u32) -> &mut Self {
        (self.sort, self.cost) = (sort, cost);
        self
    }

    fn builtin(&mut self, sketch: &str, slots: &[Slot], precedence: Precedence, builtin: Builtin) -> Op {
        self.make(sketch, slots, precedence, Meaning::Builtin(builtin))
    }

    fn sugar(&mut self, sketch: &str, slots: &[Slot], sugar: Sugar) -> Op {
        self.make(sketch, slots, ATOM, Meaning::Sugar(sugar))
    }

    /// An operator that groups left.
    fn infix(&mut self, sign: &str, precedence: Precedence, builtin: Builtin) {
        let slots = [slot(self.sort, precedence), slot(self.sort, precedence + 1)];
        self.builtin(&format!("$0 _ {sign} _ $1"), &slots, precedence, builtin);
    }

    fn make(&mut self, sketch: &str, slots: &[Slot], precedence: Precedence, meaning: Meaning) -> Op {
        let items = self.items(&mut sketch.split(' '), slots);
        self.compiler.add(Production { precedence, meaning, cost: self.cost, ..Production::plain(self.sort, items) })
    }

    fn items(&mut self, words: &mut std::str::Split<'_, char>, slots: &[Slot]) -> Vec<Item> {
        let (mut items, mut has_space_before) = (Vec::new(), false);
        while let Some(word) = words.next() {
            let part = match (word, word.strip_prefix('$').and_then(|digit| digit.parse::<usize>().ok())) {
                ("_", _) => {
                    has_space_before = true;
                    continue;
                }
                ("»", _) => break,
                ("«", _) => Part::Repeat(self.items(words, slots)),
                (_, Some(position)) => Part::Slot(slots[position]),
                _ => Part::Terminal(self.terminals.intern(word, Role::Builtin)),
            };
            items.push(Item { part, has_space_before: std::mem::take(&mut has_space_before) });
        }
        items
    }
}

impl Compiler<'_> {
    pub(super) fn declare_builtins(
        &mut self,
        truth_forms: &[&Text],
        terminals: &mut Terminals,
    ) -> Result<(), Diagnostic> {
        for (&form, value) in truth_forms.iter().zip([Term::TRUE, Term::FALSE].into_iter().cycle()) {
            if self.tokens(form).len() != 1 {
                return Err(self.layers.error(form, "a truth value is one word or sign"));
            }
            let terminal = terminals.intern(form.trim(), Role::Construct);
            let items = vec![Item { part: Part::Terminal(terminal), has_space_before: false }];
            self.grammar.truth_values.push(terminals.piece(terminal));
            self.add(Production {
                meaning: Meaning::Sugar(Sugar::Constant(value)),
                ..Production::plain(Sort::TRUTH, items)
            });
        }
        if truth_forms.is_empty() {
            self.grammar.truth_values =
                ["tt", "ff"].map(|word| crate::notation::formula::Piece::Keyword(word.into())).into();
        }
        let mut maker = Maker { compiler: self, terminals, sort: Sort::TRUTH, cost: 0 };
        maker.logic();
        for sort in maker.compiler.grammar.all_sorts().filter(|&sort| sort != Sort::JUDGMENT && sort != Sort::ANY) {
            maker.equality(sort);
            maker.free_names(sort);
            match *maker.compiler.grammar.kind(sort) {
                SortKind::Natural => maker.arithmetic(sort, Builtin::Monus),
                SortKind::Integer => maker.arithmetic(sort, Builtin::Subtract),
                SortKind::Map { key, value, style } => maker.map(sort, key, value, style),
                SortKind::Stack { level } => maker.stack(sort, level),
                SortKind::Syntax if maker.compiler.grammar.has_binders => maker.substitution(sort),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Maker<'_, '_> {
    fn logic(&mut self) {
        self.infix("∨", OR, Builtin::Or);
        self.infix("∧", AND, Builtin::And);
        self.builtin("¬ $0", &[Slot { loosest_printed: TIGHT, ..slot(Sort::TRUTH, NOT) }], NOT, Builtin::Not);
        for (word, value) in [("tt", Term::TRUE), ("ff", Term::FALSE), ("true", Term::TRUE), ("false", Term::FALSE)] {
            self.of(Sort::TRUTH, LAST_RESORT).sugar(word, &[], Sugar::Constant(value));
        }
    }

    /// Grows with the sort, so that `n = n1 + n2` is read at the narrowest sort that fits: as arithmetic.
    fn breadth(&self, sort: Sort) -> u32 {
        let grammar = &self.compiler.grammar;
        let base = grammar.base(sort);
        2 * grammar.sort(base).includes.iter().count() as u32 - if base == sort { 0 } else { 2 }
    }

    fn equality(&mut self, sort: Sort) {
        let grammar = &self.compiler.grammar;
        let slots = match grammar.kind(grammar.base(sort)) {
            SortKind::Truth => [slot(sort, COMPARISON + 1), Slot { loosest_printed: ATOM, ..slot(sort, NOT) }],
            SortKind::Syntax => [Slot { loosest_printed: ATOM, ..slot(sort, 0) }; 2],
            _ => [slot(sort, 0); 2],
        };
        self.of(Sort::TRUTH, self.breadth(sort));
        self.builtin("$0 _ = _ $1", &slots, COMPARISON, Builtin::Equal);
        self.builtin("$0 _ ≠ _ $1", &slots, COMPARISON, Builtin::Unequal);
    }

    fn arithmetic(&mut self, sort: Sort, minus: Builtin) {
        let number = [slot(sort, 0)];
        for (sign, builtin) in
            [("<", Builtin::Less), ("≤", Builtin::AtMost), (">", Builtin::Greater), ("≥", Builtin::AtLeast)]
        {
            self.builtin(&format!("$0 _ {sign} _ $0"), &number, COMPARISON, builtin);
        }
        self.of(sort, self.breadth(sort) / 2 - 1);
        for (sign, builtin) in [("+", Builtin::Add), ("-", minus), ("∸", Builtin::Monus)] {
            self.infix(sign, SUM, builtin);
        }
        for (sign, builtin) in [("*", Builtin::Multiply), ("div", Builtin::Divide), ("mod", Builtin::Remainder)] {
            self.infix(sign, PRODUCT, builtin);
        }
        self.builtin("min ( $0 , _ $0 )", &number, ATOM, Builtin::Minimum);
        self.builtin("max ( $0 , _ $0 )", &number, ATOM, Builtin::Maximum);
    }

    fn map(&mut self, sort: Sort, key: Sort, value: Sort, style: MapStyle) {
        let slots = [slot(sort, ATOM), slot(key, 0), slot(value, 0)];
        let pairs = "$1 _ ↦ _ $2 « , _ $1 _ ↦ _ $2 »";
        let (sketch, precedence) = match style {
            MapStyle::Braces => (format!("{{ {pairs} }}"), ATOM),
            MapStyle::Brackets => (format!("[ {pairs} ]"), ATOM),
            MapStyle::Context => (pairs.replace('↦', ":"), 0),
        };
        let literal = self.of(sort, 0).builtin(&sketch, &slots, precedence, Builtin::MapOf);
        self.compiler.grammar.sorts[usize::from(sort.0)].literal = Some(literal);
        for sketch in ["∅", "[ ]"]
            .into_iter()
            .chain((style == MapStyle::Context).then_some(["·", "•", "ε"]).into_iter().flatten())
        {
            self.sugar(sketch, &[], Sugar::Constant(Term::EMPTY_MAP));
        }
        self.infix("∪", SUM, Builtin::Union);
        self.infix("∖", SUM, Builtin::Difference);
        for (open, close) in [("{", "}"), ("[", "]"), ("(", ")")] {
            self.of(sort, 1).sugar(&format!("{open} {pairs} {close}"), &slots, Sugar::Same(literal));
        }
        self.store(sort, key, value, style);
    }

    fn stack(&mut self, sort: Sort, level: Sort) {
        let slots = [slot(sort, 0), slot(level, 0)];
        self.of(sort, 0).sugar("( )", &[], Sugar::Constant(Term::NO_LEVELS));
        self.sugar("( $1 « , $1 » )", &slots, Sugar::Levels);
        self.sugar("( $0 , $1 « , $1 » )", &slots, Sugar::MoreLevels);
        self.of(sort, LAST_RESORT).sugar("$0", &[slot(level, ATOM)], Sugar::Levels);
        if let SortKind::Map { key, value, style } = *self.compiler.grammar.kind(level) {
            self.store(sort, key, value, style);
        }
    }

    /// What maps and stacks have in common.
    fn store(&mut self, sort: Sort, key: Sort, value: Sort, style: MapStyle) {
        let slots = [slot(sort, ATOM), slot(key, 0), slot(value, 0), slot(sort, 0)];
        let pairs = "$1 _ ↦ _ $2 « , _ $1 _ ↦ _ $2 »";
        let (sketch, precedence) = match style {
            MapStyle::Braces => (format!("$0 {{ {pairs} }}"), ATOM),
            MapStyle::Brackets => (format!("$0 [ {pairs} ]"), ATOM),
            MapStyle::Context => (format!("$0 , _ {}", pairs.replace('↦', ":")), 0),
        };
        let update = self.of(sort, 0).builtin(&sketch, &slots, precedence, Builtin::Update);
        self.compiler.grammar.sorts[usize::from(sort.0)].update = Some(update);
        self.of(sort, 1).sugar(&format!("$0 {{ {pairs} }}"), &slots, Sugar::Same(update));
        self.sugar(&format!("$0 [ {pairs} ]"), &slots, Sugar::Same(update));
        self.sugar("$0 [ $2 / $1 ]", &slots, Sugar::ValueFirst(update));
        let lookup = self.of(value, 1).builtin("$0 ( $1 )", &slots, ATOM, Builtin::Lookup);
        if style == MapStyle::Brackets {
            self.of(value, LAST_RESORT).sugar("$0 _ $1", &[slot(sort, ATOM), slot(key, ATOM)], Sugar::Same(lookup));
        }
        self.of(Sort::TRUTH, 0);
        for (sign, builtin) in [("∈", Builtin::InDomain), ("∉", Builtin::NotInDomain)] {
            self.builtin(&format!("$1 _ {sign} _ dom ( $3 )"), &slots, COMPARISON, builtin);
            self.builtin(&format!("$1 _ {sign} _ dom _ $0"), &slots, COMPARISON, builtin);
            self.builtin(&format!("$1 _ {sign} _ $3"), &slots, COMPARISON, builtin);
        }
        let slots = [slots[0], slots[1], slots[2], Slot { loosest_printed: 1, ..slots[3] }];
        let pairing = if style == MapStyle::Context { ":" } else { "↦" };
        self.builtin(&format!("$1 _ {pairing} _ $2 _ ∈ _ $3"), &slots, COMPARISON, Builtin::HasEntry);
        self.builtin(&format!("( $1 _ {pairing} _ $2 ) _ ∈ _ $3"), &slots, COMPARISON, Builtin::HasEntry);
    }

    fn free_names(&mut self, sort: Sort) {
        let grammar = &self.compiler.grammar;
        let can_hold_names =
            grammar.has_binders && matches!(grammar.kind(sort), SortKind::Syntax | SortKind::Map { .. });
        let names: Vec<Sort> =
            grammar.all_sorts().filter(|&name| can_hold_names && *grammar.kind(name) == SortKind::Name).collect();
        for name in names {
            for (sketch, is_free) in [("$0 _ ∈ _ FV ( $1 )", true), ("$0 _ ∉ _ FV ( $1 )", false)] {
                self.of(Sort::TRUTH, self.breadth(sort)).builtin(
                    sketch,
                    &[slot(name, 0), slot(sort, 0)],
                    COMPARISON,
                    Builtin::IsFree(is_free),
                );
            }
        }
    }

    /// In a term of `sort`, a name may be replaced by a term of the widest sort that it can stand for.
    fn substitution(&mut self, sort: Sort) {
        let grammar = &self.compiler.grammar;
        let names = grammar.all_sorts().filter(|&name| *grammar.kind(name) == SortKind::Name);
        let hosts = names.filter_map(|name| {
            let hosts = grammar.all_sorts().filter(|&host| grammar.sort(host).includes.has(name));
            Some((name, hosts.max_by_key(|&host| self.breadth(host))?))
        });
        for (name, host) in hosts.collect::<Vec<_>>() {
            let slots = [slot(sort, ATOM), slot(name, 0), slot(host, 0), slot(sort, TIGHT)];
            self.of(sort, self.breadth(sort));
            self.builtin("$0 [ $1 _ ↦ _ $2 ]", &slots, ATOM, Builtin::Substitute([0, 1, 2]));
            self.builtin("$0 [ $2 / $1 ]", &slots, ATOM, Builtin::Substitute([0, 2, 1]));
            self.builtin("$0 { $2 / $1 }", &slots, ATOM, Builtin::Substitute([0, 2, 1]));
            self.builtin("[ $1 _ ↦ _ $2 ] $3", &slots, TIGHT, Builtin::Substitute([2, 0, 1]));
            self.builtin("[ $2 / $1 ] $3", &slots, TIGHT, Builtin::Substitute([2, 1, 0]));
        }
    }
}
