//! The packages for inferences: mathpartir, proof.sty and their like, which nest; bussproofs and ebproof, which
//! work on a stack; and fractions.

use super::token::{Kind, Token};
use super::{Engine, Style};
use crate::diagnostic::Diagnostic;
use crate::read::draft::NodeId;
use crate::read::page::{Item, Mark, Span, gap};
use crate::read::shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TreeCommand {
    InferRule,
    /// mathpartir, proof.sty and ebproof each have their own.
    Infer,
    Deduce,
    /// `[label]{premises}{conclusion}[label]`
    Inference,
    /// `[label]{conclusion}`
    NamedAxiom,
    Fraction,
    GeneralFraction,
    Overline,
    Hypothesis,
    /// Takes this many trees from the stack.
    Conclude(usize),
    /// The same, with the number as an argument.
    Counted,
    Ellipsis {
        has_label: bool,
    },
    Label(Side),
    NoLine,
    Display,
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// The packages that define `\infer`, as far as the document has shown them.
#[derive(Default)]
pub(super) struct Packages {
    pub has_mathpartir: bool,
    pub has_proof: bool,
    /// The guess for the last `\infer`, where no package settles it.
    is_conclusion_last: bool,
}

/// The proof that bussproofs or ebproof is building.
#[derive(Default)]
pub(super) struct Stack {
    /// An entry is one tree, or none for an empty axiom, or several premises that were set as one.
    entries: Vec<Vec<NodeId>>,
    labels: [Vec<Item>; 2],
    is_barless: bool,
}

impl Engine<'_> {
    pub(super) fn tree_command(&mut self, command: TreeCommand, token: Token) {
        let span = token.span;
        match command {
            TreeCommand::InferRule | TreeCommand::Infer | TreeCommand::Deduce => self.infer(command, token),
            TreeCommand::Inference | TreeCommand::NamedAxiom => {
                self.take_char('*');
                let mut labels: Vec<Token> = self.optional().into_iter().collect();
                let above = if command == TreeCommand::Inference { self.part(token, true) } else { Vec::new() };
                let below = self.part(token, true);
                labels.extend(self.optional());
                let node = self.nested_inference(&above, &below, &labels, span);
                self.page.push_tree(node, span);
            }
            TreeCommand::Fraction | TreeCommand::GeneralFraction => {
                let has_bar = command == TreeCommand::Fraction || self.general_fraction_has_bar();
                self.skip("o");
                let [above, below] = [(); 2].map(|()| self.shown_argument(token, Style::MATH));
                if has_bar {
                    self.page.push_fraction(&above, &below, span);
                } else {
                    self.page.items.extend(above);
                    self.page.push(Mark::Row, span);
                    self.page.items.extend(below);
                }
            }
            TreeCommand::Overline => {
                let below = self.shown_argument(token, Style::MATH);
                if self.page.shape(&below).is_judgment() {
                    self.page.push_fraction(&[], &below, span);
                } else {
                    self.page.items.extend(below);
                    self.page.push(Mark::Char('\u{304}'), span);
                }
            }
            TreeCommand::Hypothesis => {
                self.skip("o");
                let items = self.sequent(token);
                let premises = self.page.premises(&items);
                self.stack.entries.push(premises);
            }
            TreeCommand::Conclude(count) => drop(self.conclude(count, token)),
            TreeCommand::Counted => {
                let options = self.optional();
                self.counted(options, token);
            }
            TreeCommand::Ellipsis { has_label } => {
                if has_label {
                    self.stack.labels[Side::Right as usize] = self.part(token, false);
                }
                self.conclude(1, token).inspect(|&node| self.page.draft.line(node).is_elided = true);
            }
            TreeCommand::Label(side) => self.stack.labels[side as usize] = self.part(token, false),
            TreeCommand::NoLine => self.stack.is_barless = true,
            TreeCommand::Display => self.display_proof(span),
            TreeCommand::Unsupported => {
                let error = Diagnostic::error("this derivation is set with a package that cannot be read")
                    .hint("mathpartir, bussproofs, ebproof and proof.sty can");
                self.page.push_fault(error.clone(), span);
                self.page.draft.remark(error.at(self.page.place(span)));
            }
        }
    }

    /// Takes the delimiters, thickness and style of a `\genfrac`.
    fn general_fraction_has_bar(&mut self) -> bool {
        self.skip("mm");
        let thickness = self.plain_argument();
        self.skip("m");
        gap::of_length(&thickness).is_some()
    }

    /// What the next argument of an inference shows.
    fn part(&mut self, command: Token, is_math: bool) -> Vec<Item> {
        self.in_tree(|engine| engine.shown_argument(command, Style { is_math, ..Style::MATH }))
    }

    fn in_tree<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        // A proof may stand inside a premise of another.
        let outer = std::mem::take(&mut self.stack);
        self.tree_depth += 1;
        let result = read(self);
        self.tree_depth -= 1;
        self.stack = outer;
        result
    }

    fn label_items(&mut self, label: Token) -> Vec<Item> {
        self.in_tree(|engine| engine.shown(label, Style { is_math: false, ..Style::MATH }))
    }

    fn nested_inference(&mut self, above: &[Item], below: &[Item], labels: &[Token], span: Span) -> NodeId {
        let premises = self.page.premises(above);
        let node = self.page.inference(premises, below, span);
        for &label in labels {
            let items = self.label_items(label);
            self.page.label(node, &items);
        }
        node
    }

    fn infer(&mut self, command: TreeCommand, token: Token) {
        let is_starred = self.take_char('*');
        self.take_char('=');
        let options = self.optional();
        if command == TreeCommand::Infer && self.is_count_next() {
            return self.counted(options, token);
        }
        let keys = options.and_then(|options| self.keys(options));
        let (first, second) = (self.part(token, true), self.part(token, true));
        let is_conclusion_last = match command {
            TreeCommand::Infer => self.is_mathpartir(&first, &second, keys.is_some()),
            _ => command == TreeCommand::InferRule,
        };
        let (mut above, below) = if is_conclusion_last { (first, second) } else { (second, first) };
        for item in above.iter_mut().filter(|item| !is_conclusion_last && item.mark == Mark::Cell) {
            item.mark = Mark::And;
        }
        let labels = keys
            .filter(|_| is_conclusion_last)
            .map_or_else(|| options.into_iter().collect(), |keys| labels_among(&keys));
        let node = self.nested_inference(&above, &below, &labels, token.span);
        let line = self.page.draft.line(node);
        line.is_elided = is_starred && !is_conclusion_last;
        // With nothing at all above it, mathpartir draws no bar: it is a way to display a formula.
        line.is_inference = !(is_conclusion_last && above.is_empty() && line.labels.is_empty());
        if command == TreeCommand::Deduce {
            self.page.remove_bar(node);
        }
        self.page.push_tree(node, token.span);
    }

    /// Whether an `\infer` with these arguments has its conclusion last.
    fn is_mathpartir(&mut self, first: &[Item], second: &[Item], has_keys: bool) -> bool {
        let Packages { has_mathpartir, has_proof, is_conclusion_last } = self.packages;
        if has_mathpartir || has_proof {
            // mathpartir leaves the name to proof.sty.
            return !has_proof;
        }
        let is_premises = |items: &[Item]| {
            let has_several = items.iter().any(|item| matches!(item.mark, Mark::Tree(_) | Mark::And | Mark::Cell));
            has_several || !self.page.shape(items).is_judgment()
        };
        self.packages.is_conclusion_last = match (is_premises(first), is_premises(second)) {
            _ if has_keys => true,
            (first, second) if first != second => first,
            _ => is_conclusion_last || self.environments.is_inside("mathpar"),
        };
        self.packages.is_conclusion_last
    }

    /// The entries of `[key=value, …]`, unless it is just a label.
    fn keys(&mut self, options: Token) -> Option<Vec<(String, Token)>> {
        let mut tokens: Vec<Token> = Vec::new();
        self.nested(options, |engine| tokens.extend(std::iter::from_fn(|| engine.next())));
        let mut entries: Vec<(String, Vec<Token>)> = Vec::new();
        for entry in tokens.split_inclusive(|token| token.kind == Kind::Char(',')) {
            let length = entry
                .iter()
                .take_while(|token| token.is_space() || matches!(token.kind, Kind::Char('a'..='z' | 'A'..='Z')))
                .count();
            let key =
                entry[..length].iter().filter_map(|token| if let Kind::Char(c) = token.kind { Some(c) } else { None });
            let key = key.collect::<String>().to_lowercase();
            match (entry.get(length).map(|token| token.kind), entries.last_mut()) {
                (Some(Kind::Char('=')), _) if key.len() > 2 => entries.push((key, entry[length + 1..].to_vec())),
                (None | Some(Kind::Char(',')), _) if FLAGS.contains(&key.as_str()) => entries.push((key, Vec::new())),
                // A comma inside a label.
                (_, Some((_, value))) => value.extend(entry),
                (_, None) => return None,
            }
        }
        let group =
            |(key, value): (String, Vec<Token>)| (key, Token { kind: Kind::Group(self.store.list(&value)), ..options });
        Some(entries.into_iter().map(group).collect())
    }

    fn is_count_next(&mut self) -> bool {
        self.skip_spaces();
        let Some(next) = self.peek() else { return false };
        let mut inside = self.store.inside(next, false).filter(|token| !token.is_space()).peekable();
        let is_number = inside.peek().is_some() && inside.all(|token| matches!(token.kind, Kind::Char('0'..='9')));
        is_number
            && (self.environments.is_inside("prooftree") || !self.stack.entries.is_empty() || !self.packages.has_proof)
    }

    /// ebproof's `\infer[options]{count}[label]{conclusion}`, after the options.
    fn counted(&mut self, options: Option<Token>, token: Token) {
        let count = self.plain_argument().parse().unwrap_or(usize::MAX);
        let keys = options.and_then(|options| self.keys(options)).unwrap_or_default();
        self.stack.is_barless |= keys.iter().any(|(key, _)| key == "norule");
        for label in labels_among(&keys).into_iter().chain(self.optional()) {
            let items = self.label_items(label);
            self.stack.labels[0].extend(items.into_iter().chain([Item {
                mark: Mark::And,
                mode: self.page.mode,
                span: label.span,
            }]));
        }
        self.conclude(count, token);
    }

    /// The formula of a command that works on the stack: in braces, or `$… \fCenter …$`.
    fn sequent(&mut self, token: Token) -> Vec<Item> {
        match self.enclosed(Kind::Char('$'), Kind::Char('$')) {
            Some(formula) => self.in_tree(|engine| engine.shown(formula, Style::MATH)),
            None => {
                let is_math = matches!(token.kind, Kind::Command(name) if !self.store.spelling(name).ends_with('C'));
                self.part(token, is_math)
            }
        }
    }

    /// Returns the new step, unless it only added a line to the premises above it.
    fn conclude(&mut self, count: usize, token: Token) -> Option<NodeId> {
        let below = self.sequent(token);
        let is_short = count > self.stack.entries.len();
        let mut premises = self.stack.entries.split_off(self.stack.entries.len().saturating_sub(count)).concat();
        let (labels, is_barless) = (std::mem::take(&mut self.stack.labels), std::mem::take(&mut self.stack.is_barless));
        let is_condition = |line: &crate::read::manuscript::Line| {
            !line.is_inference && !shape::is_tree_name(&line.formula.text) && !shape::is_dots(&line.formula.text)
        };
        let is_stacked = is_barless
            && !is_short
            && labels.iter().all(Vec::is_empty)
            && premises.iter().all(|&node| is_condition(self.page.draft.line(node)));
        if is_stacked {
            self.page.stack_below(&mut premises, &below);
            self.stack.entries.push(premises);
            return None;
        }
        let node = self.page.inference(premises, &below, token.span);
        for label in &labels {
            self.page.label(node, label);
        }
        if is_short {
            self.page.draft.flaw(node, "this inference takes more premises than stand above it");
        } else if is_barless {
            self.page.remove_bar(node);
        }
        self.stack.entries.push(vec![node]);
        Some(node)
    }

    /// Shows what is on the stack, which should be one tree.
    pub(super) fn display_proof(&mut self, span: Span) {
        let entries = std::mem::take(&mut self.stack).entries;
        let last = entries.iter().flatten().next_back().copied();
        if let Some(last) = last.filter(|_| entries.len() > 1) {
            self.page.draft.flaw(last, "this proof has premises left over that no inference takes");
        }
        for node in entries.concat() {
            self.page.push_tree(node, span);
        }
    }
}

/// Options that take no value.
const FLAGS: [&str; 9] = ["", "center", "flushleft", "norule", "simple", "double", "dashed", "dotted", "rewrite"];

fn labels_among(keys: &[(String, Token)]) -> Vec<Token> {
    let is_label = |key: &str| matches!(key, "left" | "right" | "lab" | "leftlabel" | "rightlabel");
    keys.iter().filter(|(key, _)| is_label(key)).map(|&(_, value)| value).collect()
}
