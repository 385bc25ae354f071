//! Derivations and runs on a sheet.

use rustc_hash::FxHashMap;

use super::plan::{ELISION, Plan};
use super::sheet::Sheet;
use super::table::{Entry, TableRow};
use super::trees::{Content, Ink, Tree};
use crate::derivation::{Derivation, Node};
use crate::diagnostic::{Diagnostic, counted};
use crate::figure::names::Mention;
use crate::figure::tree::Bounds;
use crate::notation::formula::{Formula, Piece};
use crate::report::{Exhibit, Run, Status};
use crate::term::{Sort, Term, View};
use crate::workspace::Workspace;

/// A trace pauses for its legend after this many lines.
const TRACE_LINES: usize = 50;
/// This many judgments are remembered once they are set.
const MOST_KNOWN: usize = 8_192;
/// The last store of a run is written out in full up to this many pieces.
const MOST_PIECES_OF_A_STORE: usize = 2_000;

pub(super) fn derived(
    space: &mut Workspace<'_>,
    sheet: &mut Sheet<'_>,
    derivations: Vec<Derivation>,
) -> Result<(), Diagnostic> {
    let count = derivations.len();
    let heading = |at: usize| if count > 1 { format!("Derivation {} of {count}", at + 1) } else { String::new() };
    sections(space, sheet, derivations, heading, &[])
}

pub(super) fn gallery(
    space: &mut Workspace<'_>,
    sheet: &mut Sheet<'_>,
    exhibits: Vec<Exhibit>,
) -> Result<(), Diagnostic> {
    let (derivations, (headings, remarks)): (Vec<_>, (Vec<_>, Vec<_>)) =
        exhibits.into_iter().map(|it| (it.derivation, (it.heading, it.remarks))).unzip();
    sections(space, sheet, derivations, |at| headings[at].clone(), &remarks)
}

pub(super) fn run(space: &mut Workspace<'_>, sheet: &mut Sheet<'_>, mut run: Run) -> Result<(), Diagnostic> {
    let (is_whole, shown) = (run.steps.len() == run.length, run.steps.len());
    let (first, length) = (run.first_number, run.length);
    if run.is_trace {
        trace(space, sheet, &run)?;
    } else {
        run.steps.extend(run.attempt.take().filter(|_| is_whole));
        let heading = |at: usize| match at < shown {
            true => format!("Step {}", first + at),
            false => format!("Step {} has no derivation", length + 1),
        };
        sections(space, sheet, std::mem::take(&mut run.steps), heading, &[])?;
    }
    if is_whole { ending(space, sheet, &run) } else { Ok(()) }
}

fn ending(space: &Workspace<'_>, sheet: &mut Sheet<'_>, run: &Run) -> Result<(), Diagnostic> {
    let word = match run.status {
        Status::Stuck => "Stuck",
        Status::Limit => "Stopped at a limit",
        _ => "Done",
    };
    let ending = format!("{word} after {}", counted(run.length, "step"));
    let Some((store, sort)) = space.state_store(run.last) else { return sheet.heading(&ending) };
    sheet.heading(&format!("{ending}, with the store"))?;
    let store = space.printer().with_most_pieces(MOST_PIECES_OF_A_STORE).print(store, sort);
    sheet.table(vec![TableRow { forms: vec![store], ..TableRow::default() }])
}

/// One line a step: its number, the state that it leads to, and the rule that did the work.
fn trace(space: &mut Workspace<'_>, sheet: &mut Sheet<'_>, run: &Run) -> Result<(), Diagnostic> {
    sheet.expect_lines(run.states.len())?;
    let (page, labels) = (sheet.page, labels(sheet));
    let is_big_step = space.terms.op(run.last) == Some(crate::term::Op::RESULT);
    let label_of = |step: &Derivation| {
        let only_premise =
            |node: &&Node| (node.premises.len() == 1 && !is_big_step).then(|| &step.nodes[node.premises[0] as usize]);
        let topmost = std::iter::successors(step.nodes.first(), only_premise).last();
        topmost.and_then(|node| node.rule).map(|rule| &labels[rule.0 as usize])
    };
    let widest = run.steps.iter().filter_map(label_of).map(|label| label.width).fold(0.0, f32::max);
    let room = page.naming_width - widest - page.ruler.text(&run.length.to_string()) - page.ruler.ems(7.0);
    let mentions = |states: &[Term]| states.iter().map(|&state| Mention::state(state, room)).collect();
    let sections: Vec<Vec<Mention>> = run.states.chunks(TRACE_LINES).map(mentions).collect();
    let plan = Plan::new(space, &sections, sheet.options, (page.ruler, page.naming_width))?;
    for (section, states) in run.states.chunks(TRACE_LINES).enumerate() {
        let row = |(at, &state): (usize, &Term)| {
            let row = TableRow { forms: vec![plan.names.print(space, state, Sort::ANY)], ..TableRow::default() };
            let Some(step) = (section * TRACE_LINES + at).checked_sub(1) else { return row };
            let rule = label_of(&run.steps[step]).cloned().unwrap_or_default();
            let sign = Formula(vec![Piece::Symbol("⟶".into())]);
            TableRow { title: (run.first_number + step).to_string(), sign, rule, ..row }
        };
        sheet.table(states.iter().enumerate().map(row).collect())?;
        legend(space, sheet, &plan, section)?;
        space.progress.report("steps written", section * TRACE_LINES);
    }
    Ok(())
}

/// The label of each rule of the table.
fn labels(sheet: &Sheet<'_>) -> Vec<Ink> {
    sheet.system.rules.iter().map(|rule| sheet.rule_label(&rule.name, &rule.label)).collect()
}

fn legend(space: &Workspace<'_>, sheet: &mut Sheet<'_>, plan: &Plan, section: usize) -> Result<(), Diagnostic> {
    sheet.legend(plan.names.legend(section).iter().map(|&key| {
        let (name, body) = plan.names.definition(space, key);
        Entry { name, body, is_blank: plan.is_blank(key) }
    }))
}

/// Sets the derivations of one figure.
struct Setter {
    labels: Vec<Ink>,
    bounds: Bounds,
    /// The letter of the names of cut-off trees.
    letter: &'static str,
    /// Judgments already set, by their room and whether they are blank. The steps of a run repeat many.
    known: FxHashMap<(Term, u32, bool), Ink>,
}

fn sections(
    space: &mut Workspace<'_>,
    sheet: &mut Sheet<'_>,
    mut derivations: Vec<Derivation>,
    heading: impl Fn(usize) -> String,
    remarks: &[Vec<String>],
) -> Result<(), Diagnostic> {
    let node_count = derivations.iter().map(|it| it.nodes.len()).sum();
    sheet.expect_lines(if sheet.options.depth.is_some() { derivations.len() } else { node_count })?;
    let (mut setter, page) = (Setter::new(space, sheet, node_count), sheet.page);
    let room = |node: &Node| page.beside(page.naming_width - setter.bounds.caption, setter.label_width(node));
    let mut plan =
        Plan::for_derivations(space, &mut derivations, sheet.options, (page.ruler, page.naming_width), room)?;
    for (section, derivation) in derivations.into_iter().enumerate() {
        sheet.heading(&heading(section))?;
        let mut tree = setter.tree(space, sheet, &plan, &derivation)?;
        let (shapes, is_cut) = page.style.split(&tree.cells, &setter.bounds);
        (tree.shapes, tree.reference) = (shapes, page.style.leaf(setter.bounds.reference, 1));
        let roots: Vec<usize> = (0..is_cut.len()).filter(|&at| is_cut[at]).collect();
        for &root in &roots {
            let name = format!("{}{}", setter.letter, plan.coiner.next(setter.letter));
            tree.contents[root].name = Some(sheet.markup.tree_name(&name));
        }
        sheet.trees(&[(&tree, 0)])?;
        sheet.cut_pieces(&tree, &roots, setter.bounds.caption)?;
        legend(space, sheet, &plan, section)?;
        remarks.get(section).into_iter().flatten().try_for_each(|remark| sheet.remark(remark))?;
        if section > 0 && section.is_multiple_of(1024) {
            space.progress.report("derivations written", section);
        }
    }
    Ok(())
}

impl Setter {
    fn new(space: &Workspace<'_>, sheet: &Sheet<'_>, node_count: usize) -> Self {
        let is_free = |letter: &&str| space.grammar().metavariable(letter).is_none();
        let (page, letter) = (sheet.page, ["T", "D", "P"].into_iter().find(is_free).unwrap_or("Tree"));
        let reference = page.ruler.text(&format!("{letter}{node_count}"));
        // In text, a piece's name has a line of its own.
        let caption = if page.style.is_grid { 0.0 } else { reference + 1.0 };
        let bounds = Bounds { width: page.width, height: page.tree_height, depth: page.tree_depth, reference, caption };
        Self { labels: labels(sheet), bounds, letter, known: FxHashMap::default() }
    }

    fn label_width(&self, node: &Node) -> f32 {
        node.rule.map_or(0.0, |rule| self.labels[rule.0 as usize].width)
    }

    fn judgment(
        &mut self,
        space: &Workspace<'_>,
        sheet: &mut Sheet<'_>,
        plan: &Plan,
        term: Term,
        room: f32,
        is_blank: bool,
    ) -> Result<Ink, Diagnostic> {
        let key = (term, room.to_bits(), is_blank);
        if let Some(ink) = self.known.get(&key) {
            return sheet.count(ink.lines, ink.markup.len()).map(|()| ink.clone());
        }
        let ink = match space.terms.view(term) {
            View::Text(text) if &**text == ELISION => {
                sheet.ink(Formula(vec![Piece::Symbol(text.clone())]), room, false)
            }
            _ => sheet.ink(plan.names.print(space, term, Sort::JUDGMENT), room, is_blank),
        }?;
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        Ok(self.known.entry(key).or_insert(ink).clone())
    }

    fn tree(
        &mut self,
        space: &Workspace<'_>,
        sheet: &mut Sheet<'_>,
        plan: &Plan,
        derivation: &Derivation,
    ) -> Result<Tree, Diagnostic> {
        let (page, is_exercise) = (sheet.page, sheet.options.blanks_judgments());
        let room = |(at, node): (usize, &Node)| {
            page.beside(page.width - if at == 0 { 0.0 } else { self.bounds.caption }, self.label_width(node))
        };
        let rooms: Vec<f32> = derivation.nodes.iter().enumerate().map(room).collect();
        let mut tree = Tree::default();
        for (at, node) in derivation.nodes.iter().enumerate() {
            let mark = if node.is_faulty { sheet.failure_mark() } else { 0.0 };
            let formula =
                self.judgment(space, sheet, plan, node.conclusion, rooms[at] - mark, is_exercise && at > 0)?;
            let label = match node.rule {
                Some(rule) => Some(self.labels[rule.0 as usize].clone()),
                None => (!node.premises.is_empty() || !node.conditions.is_empty()).then(Ink::default),
            };
            let is_highlighted = node.rule.is_some_and(|rule| sheet.highlighted.contains(&rule));
            let content = Content { is_failed: node.is_faulty, is_highlighted, ..Content::default() };
            tree.add(None, Ink { width: formula.width + mark, ..formula }, label, content);
            tree.cells[at].above.extend(node.premises.iter().copied());
            tree.cells[at].can_be_cut = true;
            if at > 0 && at.is_multiple_of(8192) {
                space.progress.report("inferences written", at);
            }
        }
        for (at, node) in derivation.nodes.iter().enumerate().filter(|(_, node)| !node.conditions.is_empty()) {
            // The conditions must fit in one row with the premises, if need be with all of those cut off.
            let mut left = rooms[at] - node.premises.len() as f32 * (self.bounds.reference + page.style.gap);
            left -= page.style.gap * (node.conditions.len() - 1) as f32;
            let formulas: Vec<Formula> =
                node.conditions.iter().map(|&it| plan.names.print(space, it, Sort::TRUTH)).collect();
            let mut wanted: f32 = formulas.iter().map(|formula| page.ruler.line(&formula.0)).sum();
            for formula in formulas {
                let own = page.ruler.line(&formula.0);
                let ink = sheet.ink(formula, if wanted <= left { own } else { left * own / wanted }, is_exercise)?;
                (left, wanted) = (left - ink.width, wanted - own);
                tree.add(Some(at as u32), ink, None, Content::default());
            }
        }
        Ok(tree)
    }
}
