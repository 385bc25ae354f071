//! What every format does with derivations before it writes them: side conditions, `--depth`, names and blanks.

use rustc_hash::FxHashSet;

use super::FigureOptions;
use crate::derivation::{Derivation, Node};
use crate::diagnostic::Diagnostic;
use crate::figure::names::{Coiner, Key, Mention, Names, Naming};
use crate::figure::ruler::Ruler;
use crate::limits::Limit;
use crate::term::Term;
use crate::workspace::Workspace;

/// What stands for the premises that `--depth` leaves out.
pub(super) const ELISION: &str = "⋮";
/// A symbol and the space after it take at least about this many bytes.
const BYTES_PER_SYMBOL: usize = 3;

/// The names of a figure, and which of their definitions an exercise gives away.
pub(super) struct Plan {
    pub names: Names,
    pub coiner: Coiner,
    /// In an exercise that blanks judgments, the names that its conclusions need.
    given: Option<FxHashSet<Key>>,
}

impl Plan {
    /// Completes `derivations`, each a section of the figure, and names their parts. Lines are `width` wide, and
    /// `room` says how much of that a node's judgment has.
    pub fn for_derivations(
        space: &mut Workspace<'_>,
        derivations: &mut [Derivation],
        options: &FigureOptions,
        (ruler, width): (Ruler, f32),
        room: impl Fn(&Node) -> f32,
    ) -> Result<Self, Diagnostic> {
        for (done, derivation) in derivations.iter_mut().enumerate() {
            if done > 0 && done.is_multiple_of(4096) {
                space.progress.report("derivations", done);
            }
            space.add_conditions(derivation);
            if let Some(depth) = options.depth {
                let dots = space.terms.text(ELISION);
                *derivation = elide(derivation, depth.get(), dots);
            }
        }
        Self::for_completed(space, derivations, options, (ruler, width), room, Naming::Sparing)
    }

    /// Names the parts of derivations that [`Self::for_derivations`] has completed.
    pub fn for_completed(
        space: &mut Workspace<'_>,
        derivations: &[Derivation],
        options: &FigureOptions,
        (ruler, width): (Ruler, f32),
        room: impl Fn(&Node) -> f32,
        naming: Naming,
    ) -> Result<Self, Diagnostic> {
        let sections: Vec<_> = derivations.iter().map(|it| Mention::all_in(it, ruler, &room)).collect();
        let mut plan = Self::new(space, &sections, options, (ruler, width), naming)?;
        let conclusions = derivations.iter().map(|it| it.nodes[0].conclusion);
        plan.given = options.blanks_judgments().then(|| plan.names.needed_by(space, conclusions));
        Ok(plan)
    }

    pub fn new(
        space: &mut Workspace<'_>,
        sections: &[Vec<Mention>],
        options: &FigureOptions,
        (ruler, width): (Ruler, f32),
        naming: Naming,
    ) -> Result<Self, Diagnostic> {
        let mut coiner = Coiner::new(space);
        let names = if options.no_names {
            let symbols = sections.iter().flatten().map(|it| it.size(space)).fold(0, usize::saturating_add);
            let admitted = space.limits.admit(Limit::Output, symbols.saturating_mul(BYTES_PER_SYMBOL));
            admitted.map_err(|error| error.hint("leave out `--no-names`"))?;
            Names::default()
        } else {
            Names::choose(space, ruler, width, sections, naming, &mut coiner)
        };
        Ok(Self { names, coiner, given: None })
    }

    /// Whether the definition of a name is part of the answer to an exercise.
    pub fn is_blank(&self, key: Key) -> bool {
        self.given.as_ref().is_some_and(|given| !given.contains(&key))
    }
}

/// Keeps `levels` of inferences. What stands above the last becomes one leaf of `dots`, marked if it hides a failure.
fn elide(derivation: &Derivation, levels: usize, dots: Term) -> Derivation {
    let mut has_failure: Vec<bool> = derivation.nodes.iter().map(|node| node.is_faulty).collect();
    for (at, node) in derivation.nodes.iter().enumerate().rev() {
        has_failure[at] |= node.premises.iter().any(|&premise| has_failure[premise as usize]);
    }
    let (mut kept, mut pending) = (Derivation::default(), vec![(0, None, 1)]);
    while let Some((at, parent, level)) = pending.pop() {
        let node: &Node = &derivation.nodes[at as usize];
        let position = Some(kept.attach(parent, Node { premises: Default::default(), ..node.clone() }));
        if level < levels {
            pending.extend(node.premises.iter().rev().map(|&premise| (premise, position, level + 1)));
        } else if !node.premises.is_empty() {
            let is_faulty = node.premises.iter().any(|&premise| has_failure[premise as usize]);
            kept.attach(position, Node { is_faulty, ..Node::new(None, dots) });
        }
    }
    kept
}
