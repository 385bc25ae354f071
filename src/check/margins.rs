//! Reads what stands around a judgment: its rule's name and its side conditions.

use super::assemble::Entry;
use super::claims::{Claim, Naming};
use super::labels::{Labels, is_tag};
use super::verdict::Problem;
use super::words::{Words, formula_tokens};
use crate::diagnostic::Diagnostic;
use crate::notation::lexer::Token;
use crate::term::{Sort, Term};
use crate::workspace::Workspace;

/// Words that may introduce a side condition.
const INTRODUCTIONS: [&str; 10] = [",", ":", "if", "since", "where", "when", "as", "because", "with", "provided"];

impl Workspace<'_> {
    /// One condition, several with commas between them, or a chain of equations.
    pub(super) fn read_conditions(&mut self, mut tokens: &[Token], words: &mut Words<'_, '_>) -> Option<Vec<Term>> {
        loop {
            if let Ok((term, _)) = self.reader(words).parse_tokens(tokens, &[Sort::TRUTH]) {
                return Some(vec![term]);
            }
            match tokens {
                [first, rest @ ..] if INTRODUCTIONS.contains(&first.text.as_str()) => tokens = rest,
                [open, inside @ .., close]
                    if matches!((&*open.text, &*close.text), ("(", ")") | ("[", "]"))
                        && outermost(tokens, ",").is_empty()
                        && tokens.len() < 200 =>
                {
                    tokens = inside;
                }
                _ => break,
            }
        }
        let cuts = |sign: &str| {
            [vec![0], outermost(tokens, sign).into_iter().map(|at| at + 1).collect(), vec![tokens.len() + 1]].concat()
        };
        let (commas, equals) = (cuts(","), cuts("="));
        let pieces: Vec<&[usize]> =
            if commas.len() > 2 { commas.windows(2).collect() } else { equals.windows(3).collect() };
        let piece = |cut: &[usize]| {
            self.reader(words)
                .parse_tokens(&tokens[cut[0]..cut[cut.len() - 1] - 1], &[Sort::TRUTH])
                .ok()
                .map(|(term, _)| term)
        };
        (pieces.len() > 1).then(|| pieces.into_iter().map(piece).collect()).flatten()
    }

    pub(super) fn read_labels(
        &mut self,
        entry: &Entry<'_>,
        labels: &Labels,
        words: &mut Words<'_, '_>,
        claim: &mut Claim<'_>,
        problems: &mut Vec<Problem>,
    ) {
        for label in &entry.labels {
            let (named, mut rest) = labels.split(&label.text).unzip();
            let mut read =
                |this: &mut Self, text: &str| this.read_conditions(&formula_tokens(this.grammar(), text), words);
            // `if b = true` is a condition, though a rule may be called `if`.
            let whole = (rest != Some("")).then(|| read(self, &label.text)).flatten();
            let conditions = match (named, whole) {
                (_, Some(conditions)) => Some(conditions),
                (Some(rules), None) => {
                    claim.naming = match &claim.naming {
                        Naming::Missing => Naming::Rules(rules.to_vec()),
                        Naming::Rules(earlier) if earlier == rules => Naming::Rules(rules.to_vec()),
                        _ => Naming::Unknown(
                            entry.labels.iter().map(|label| label.text.as_str()).collect::<Vec<_>>().join(", "),
                        ),
                    };
                    rest.and_then(|rest| if is_tag(rest) { Some(Vec::new()) } else { read(self, rest) })
                }
                (None, None) => {
                    rest = None;
                    // A letter may be the name of a whole tree. Anywhere else, and alone, it is meant for a rule's.
                    let is_numbered =
                        entry.is_root || entry.labels.len() > 1 || !label.text.contains(char::is_alphabetic);
                    (is_numbered && is_tag(&label.text)).then(Vec::new)
                }
            };
            let text = rest.unwrap_or(&label.text).trim();
            let is_name =
                rest.is_none() && text.chars().all(|c| c.is_alphanumeric() || " -–_^'[]()→⇒∧∨¬∀∃⊤⊥×".contains(c));
            let is_other_name = is_name && entry.labels.iter().any(|other| labels.split(&other.text).is_some());
            match conditions {
                Some(terms) => claim.conditions.extend(terms.into_iter().map(|term| (term, text.to_owned()))),
                // A title beside a proper rule name claims nothing.
                None if is_other_name && !text.contains(' ') => {}
                None if is_name && !is_other_name => claim.naming = Naming::Unknown(text.to_owned()),
                None => problems.push(Problem::gap(
                    Diagnostic::error(format!(
                        "cannot read the label `{text:.200}` as a rule's name or a side condition"
                    ))
                    .at(claim.phrase.place()),
                )),
            }
        }
    }
}

/// The positions of `sign` outside all brackets.
fn outermost(tokens: &[Token], sign: &str) -> Vec<usize> {
    let mut depth = 0_isize;
    let is_outermost = |&at: &usize| {
        let text = tokens[at].text.as_str();
        depth += isize::from("([{⟨⟦".contains(text)) - isize::from(")]}⟩⟧".contains(text));
        depth == 0 && text == sign && (at == 0 || !":<>!".contains(tokens[at - 1].text.as_str()))
    };
    (0..tokens.len()).filter(is_outermost).collect()
}
