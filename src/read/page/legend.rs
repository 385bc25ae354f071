//! Finds definitions among the formulas of prose, displays and arrays.

use super::harvest::ends_line;
use super::run::Run;
use super::{Item, Mark, Mode, Page, gap};
use crate::read::definitions;
use crate::read::shape::{self, Shape};

/// Words that lead up to a definition inside a formula.
const LEAD_INS: [&str; 8] = ["where", "Where", "let", "Let", "with", "and", "for", "Here"];

/// The last formula of a line, which the next line may go on with.
struct Entry {
    items: Vec<Item>,
    shape: Shape,
    margin: Margin,
}

/// How far to the right a line begins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Margin {
    column: usize,
    is_indented: bool,
}

impl Margin {
    fn of(line: &[Item]) -> Self {
        let blank = line.iter().take_while(|item| !matches!(item.mark, Mark::Char(_)));
        let mut margin = blank.fold(Self::default(), |margin, item| match item.mark {
            Mark::Cell => Self { column: margin.column + 1, is_indented: false },
            Mark::Gap(gap::WIDE..) => Self { is_indented: true, ..margin },
            _ => margin,
        });
        // A `where` has the first column to itself.
        let first_cell = line.iter().take(20).position(|item| item.mark == Mark::Cell);
        if margin.column == 0
            && first_cell.is_some_and(|end| LEAD_INS.contains(&Run::of(&line[..end]).text.trim_end_matches(':')))
        {
            margin.column = 1;
        }
        margin
    }
}

impl Entry {
    /// Whether `text` is the rest of it. There is no `margin` to go by in a new paragraph.
    fn goes_on_with(&self, text: &str, margin: Option<Margin>) -> bool {
        let is_further_right = margin.is_some_and(|margin| margin > self.margin);
        if self.shape.is_open() || shape::starts_with_operator(text) {
            true
        } else if definitions::starts(&text[after_lead_in(text, 0)..]) {
            // A line of a program may look like a definition: `x = 1 do …`.
            let is_further_in =
                margin.is_some_and(|margin| margin.is_indented || margin.column > self.margin.column + 1);
            is_further_right && is_further_in && !definitions::starts_with_map(text) && after_lead_in(text, 0) == 0
        } else {
            is_further_right || self.shape.is_unfinished()
        }
    }
}

impl Page {
    /// Adds the definitions in `items`, which hold no tree.
    pub(super) fn legend(&mut self, items: &[Item]) {
        let mut open: Option<Entry> = None;
        let mut is_new_paragraph = true;
        for line in items.split_inclusive(ends_line) {
            let margin = Margin::of(line);
            for (index, formula) in formulas(line).into_iter().enumerate() {
                let text = Run::of(&formula).text;
                let margin_here = (!is_new_paragraph).then_some(margin);
                if let Some(entry) = open.as_mut().filter(|entry| index == 0 && entry.goes_on_with(&text, margin_here))
                {
                    while entry
                        .items
                        .pop_if(|item| matches!(item.mark, Mark::Cell | Mark::Gap(_) | Mark::Edge))
                        .is_some()
                    {}
                    entry.items.push(Item { mark: Mark::Gap(gap::WORD), ..formula[0] });
                    entry.items.extend(
                        formula.into_iter().skip_while(|item| !matches!(item.mark, Mark::Char(_) | Mark::Fault(_))),
                    );
                    entry.shape = entry.shape.with(" ").with(&text);
                } else if let Some(done) = open.replace(Entry { items: formula, shape: Shape::of(&text), margin }) {
                    self.definitions_in(&done.items);
                }
            }
            is_new_paragraph = line.last().is_some_and(|item| item.mark == Mark::Paragraph);
            let last_shown = line.iter().rfind(|item| matches!(item.mark, Mark::Char(_)));
            if let Some(done) = open.take_if(|_| last_shown.is_some_and(|item| item.mode == Mode::Prose)) {
                self.definitions_in(&done.items);
            }
        }
        if let Some(done) = open {
            self.definitions_in(&done.items);
        }
    }

    /// Notes that `name`, written at a brace under `body`, stands for it. Says whether it is a name.
    pub fn define_aside(&mut self, name: &[Item], body: &[Item]) -> bool {
        let text = Run::of(name).text;
        let Some(&first) = name.first().filter(|_| shape::is_word(&text) && definitions::is_name(&format!("{text} x")))
        else {
            return false;
        };
        let [equals, end] = [Mark::Char('='), Mark::Paragraph].map(|mark| Item { mark, ..first });
        self.asides.extend(
            name.iter()
                .chain([&equals])
                .chain(body.iter().filter(|item| !matches!(item.mark, Mark::Tree(_))))
                .chain([&end]),
        );
        true
    }

    fn definitions_in(&mut self, formula: &[Item]) {
        let run = Run::of(formula);
        let text = run.text.as_str();
        let mut starts = vec![after_lead_in(text, 0)];
        for space in &run.spaces {
            let next = after_lead_in(text, space.at + 1);
            let is_break = space.width >= gap::WIDE || text[space.at + 1..].starts_with("where ");
            let is_whole = !text[..space.at].trim_end_matches([',', ';']).ends_with(shape::needs_right_operand);
            // What stands well apart from a finished map is a comment on it.
            let is_comment = text[..space.at].trim_end_matches([',', '.']).ends_with([']', '}', '∅'])
                && text[next..].trim_start_matches('(').starts_with(char::is_alphabetic);
            if is_break && is_whole && starts.last() < Some(&next) && (is_comment || definitions::starts(&text[next..]))
            {
                starts.extend([space.at, next]);
            }
        }
        starts.push(text.len());
        for part in starts.chunks_exact(2).filter(|part| part[0] < part[1]) {
            for (name, body) in definitions::find(&text[part[0]..part[1]]) {
                let body = run.phrase(part[0] + body.start..part[0] + body.end, self);
                self.draft.define(&text[part[0]..][name], body);
            }
        }
        if !text.contains('=') || !definitions::starts(text) {
            self.definitions_in_cells(&run);
        }
    }

    /// A row of names and bodies with no sign between them.
    fn definitions_in_cells(&mut self, run: &Run) {
        let borders: Vec<usize> = run.spaces.iter().filter(|space| space.is_cell).map(|space| space.at).collect();
        let starts = std::iter::once(0).chain(borders.iter().copied());
        let cells: Vec<_> = starts
            .zip(borders.iter().copied().chain([run.text.len()]))
            .map(|(start, end)| run.trim(start..end))
            .collect();
        for pair in cells.chunks_exact(2) {
            let (name, body) = (run.text[pair[0].clone()].trim_end_matches([':', ' ']), &run.text[pair[1].clone()]);
            let is_map = body.contains('↦') || definitions::is_map(body);
            let is_meant = is_map || (cells.len() == 2 && !definitions::is_plain(name));
            if shape::is_word(name) && is_meant && !shape::starts_with_operator(body) {
                let body = run.phrase(pair[1].clone(), self);
                self.draft.define(name, body);
            }
        }
    }
}

fn after_lead_in(text: &str, at: usize) -> usize {
    let rest =
        LEAD_INS.iter().find_map(|word| text[at..].strip_prefix(word)?.trim_start_matches(':').strip_prefix(' '));
    rest.map_or(at, |rest| text.len() - rest.len())
}

fn opens_map(prose: &[Item]) -> bool {
    Run::of(&prose[..prose.len().min(8)]).text.strip_prefix('=').is_some_and(definitions::is_map)
}

/// Whether the words between a name and the `next` formula say that the one stands for the other.
fn is_defining(between: &str, next: &[Item]) -> bool {
    let verb = between.split_once(" the ").filter(|(_, noun)| !noun.contains(" of")).map_or(between, |(verb, _)| verb);
    match verb {
        "be" | "denote" | "denotes" | "abbreviate" | "abbreviates" | "stand for" | "stands for" => true,
        // "The type of S is Cmd" defines nothing.
        "is" | "equals" | "for" | ":" => {
            let text = Run::of(next).text;
            let is_context = verb != ":"
                && text
                    .split_once(':')
                    .is_some_and(|(name, rest)| shape::is_word(name.trim()) && !rest.starts_with('='));
            (text.contains('↦') || definitions::is_map(&text) || is_context)
                && Shape::of(&text).turnstiles == 0
                && !text.starts_with(['⟨', '<'])
        }
        _ => false,
    }
}

/// The formulas of one line. Those with just `=`, `be` or the border of a cell between them are one.
fn formulas(line: &[Item]) -> Vec<Vec<Item>> {
    let line = &line[..line.len() - usize::from(line.last().is_some_and(ends_line))];
    let mut formulas: Vec<Vec<Item>> = Vec::new();
    let (mut is_joined, mut brackets) = (false, 0);
    let mut stretches = line.chunk_by(|a, b| a.mode == b.mode).peekable();
    while let Some(stretch) = stretches.next() {
        let shows_something = stretch.iter().any(|item| matches!(item.mark, Mark::Char(_)));
        match (stretch[0].mode, formulas.last_mut()) {
            // A map that is set partly as text: `$s$ = [x $\mapsto$ 1]`.
            (Mode::Prose, Some(last)) if brackets > 0 || opens_map(stretch) => {
                let end = stretch.iter().position(|item| {
                    let Mark::Char(c) = item.mark else { return false };
                    brackets += shape::nesting(c);
                    brackets <= 0 && shape::nesting(c) < 0
                });
                last.extend(&stretch[..end.map_or(stretch.len(), |end| end + 1)]);
                is_joined = end.is_none();
            }
            (Mode::Prose, Some(last)) => {
                let between = if stretch.len() < 40 { Run::of(stretch).text } else { "prose".into() };
                let is_verb = stretches.peek().is_some_and(|next| is_defining(&between, next));
                let dangles = last
                    .iter()
                    .rfind(|item| matches!(item.mark, Mark::Char(_)))
                    .is_some_and(|item| item.mark == Mark::Char('='));
                let is_border = stretch.iter().any(|item| item.mark == Mark::Cell);
                is_joined =
                    is_verb || matches!(between.as_str(), "=" | ":=") || (between.is_empty() && (is_border || dangles));
                if is_verb {
                    last.push(Item { mark: Mark::Char('='), ..stretch[0] });
                } else if is_joined {
                    last.extend(stretch);
                }
            }
            (Mode::Formula | Mode::Code, Some(last)) if is_joined || !shows_something => last.extend(stretch),
            (Mode::Formula, _) if shows_something => formulas.push(stretch.to_vec()),
            _ => {}
        }
    }
    formulas
}
