//! A manuscript in the making. Readers add lines in any order, and then name the roots.

use super::manuscript::{Definition, Line, Manuscript, Phrase, Setting, Tree};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};

/// A line that belongs to no tree yet.
pub(super) type NodeId = usize;

pub(super) struct Node {
    /// Its premises are [`NodeId`]s.
    pub line: Line,
    pub flaws: Vec<Diagnostic>,
    /// Whether it is drawn as a fraction, which may be just that, and whose label is loose text beside it.
    pub is_fraction: bool,
}

pub(super) struct Draft {
    pub limits: Limits,
    pub nodes: Vec<Node>,
    /// The setting of what comes next.
    pub setting: Setting,
    figures: usize,
    manuscript: Manuscript,
}

impl Draft {
    pub fn new(limits: &Limits) -> Self {
        let (setting, manuscript) = Default::default();
        Self { limits: *limits, nodes: Vec::new(), setting, figures: 0, manuscript }
    }

    pub fn leaf(&mut self, formula: Phrase) -> NodeId {
        let line = Line { formula, labels: Vec::new(), premises: Vec::new(), is_inference: false, is_elided: false };
        self.nodes.push(Node { line, flaws: Vec::new(), is_fraction: false });
        self.nodes.len() - 1
    }

    pub fn line(&mut self, node: NodeId) -> &mut Line {
        &mut self.nodes[node].line
    }

    /// Records that something at `node` could not be read.
    pub fn flaw(&mut self, node: NodeId, message: &str) {
        let place = self.line(node).formula.place();
        self.nodes[node].flaws.push(Diagnostic::error(message).at(place));
    }

    pub fn start_figure(&mut self) {
        self.figures += 1;
        self.setting.figure = Some(self.figures);
    }

    /// Adds the tree that `root` concludes. Its nodes are used up.
    pub fn tree(&mut self, root: NodeId, name: Option<Phrase>, is_tentative: bool) {
        let mut tree = Tree { lines: Vec::new(), name, setting: self.next_setting(), is_tentative, flaws: Vec::new() };
        let mut pending: Vec<(NodeId, Option<usize>)> = vec![(root, None)];
        while let Some((id, parent)) = pending.pop() {
            let (Node { line, flaws, .. }, position) = (&mut self.nodes[id], tree.lines.len());
            if let Some(parent) = parent {
                tree.lines[parent].premises.push(position);
            }
            pending.extend(std::mem::take(&mut line.premises).into_iter().rev().map(|id| (id, Some(position))));
            tree.flaws.append(flaws);
            tree.flaws.extend(mark_of_unfinished_work(line));
            let formula = Phrase { text: std::mem::take(&mut line.formula.text), ..line.formula.clone() };
            tree.lines.push(Line { formula, labels: std::mem::take(&mut line.labels), premises: Vec::new(), ..*line });
        }
        self.manuscript.trees.push(tree);
    }

    pub fn define(&mut self, name: &str, body: Phrase) {
        let setting = self.next_setting();
        self.manuscript.definitions.push(Definition { name: name.to_owned(), body, setting });
    }

    pub fn remark(&mut self, remark: Diagnostic) {
        if self.manuscript.remarks.last() != Some(&remark) {
            self.manuscript.remarks.push(remark);
        }
    }

    pub fn finish(self) -> Result<Manuscript, Diagnostic> {
        let lines = self.manuscript.trees.iter().flat_map(|tree| &tree.lines);
        self.limits.admit(Limit::Nodes, lines.filter(|line| line.is_inference).count())?;
        Ok(self.manuscript)
    }

    fn next_setting(&mut self) -> Setting {
        self.setting.order += 1;
        self.setting
    }
}

/// A cross or a blank says that the author does not claim the step, however right its judgments are.
fn mark_of_unfinished_work(line: &Line) -> Option<Diagnostic> {
    let is_blank = |label: &Phrase| {
        let inside = label.text.trim_matches(['(', ')', '[', ']', ' ']);
        !inside.is_empty() && inside.chars().all(|c| "_?.…□ ".contains(c))
    };
    let message = if line.labels.iter().chain([&line.formula]).any(|phrase| phrase.text.contains(['✗', '✘'])) {
        "this step is marked as failed"
    } else if line.labels.iter().any(is_blank) {
        "the rule of this step is left blank"
    } else if line.formula.text.split(' ').any(|word| word.len() > 2 && word.bytes().all(|byte| byte == b'_')) {
        "this judgment is left blank"
    } else {
        return None;
    };
    Some(Diagnostic::error(message).at(line.formula.place()))
}
