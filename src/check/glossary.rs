//! Which definition of a name is meant where.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::assemble::Assembly;
use crate::notation::spelling::fold;
use crate::read::manuscript::{Definition, Setting};
use crate::term::{Sort, Term};

/// Of the definitions of one name, only this many on each side of a use are considered.
const NEAREST: usize = 16;
/// How far before a definition its introducing word is looked for, in bytes.
const CUE_REACH: usize = 160;

/// The stretch of a document that a derivation, or a definition, takes up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standpoint {
    setting: Setting,
    first: usize,
    last: usize,
    is_definition: bool,
}

impl Standpoint {
    pub fn of(assembly: &Assembly<'_>) -> Self {
        let orders = || assembly.trees.iter().map(|tree| tree.setting.order);
        Self {
            setting: assembly.trees[0].setting,
            first: orders().min().unwrap_or(0),
            last: orders().max().unwrap_or(0),
            is_definition: false,
        }
    }

    pub fn of_definition(definition: &Definition) -> Self {
        Self {
            setting: definition.setting,
            first: definition.setting.order,
            last: definition.setting.order,
            is_definition: true,
        }
    }
}

pub(super) struct Glossary<'m> {
    pub definitions: &'m [Definition],
    /// Positions in `definitions`, in reading order, by folded name.
    by_name: FxHashMap<String, Vec<usize>>,
    /// For each map, the names such as `s(x)` under which its values are given.
    points: FxHashMap<String, BTreeSet<String>>,
    /// Where each derivation's conclusion stands.
    roots: Vec<usize>,
    /// The sections that have a derivation.
    sections: FxHashSet<usize>,
    /// Definitions that a derivation above them has used.
    claimed: FxHashSet<usize>,
    /// What each definition means at a sort, once that is known or while it is being found out.
    pub meanings: FxHashMap<(usize, Sort), Option<Term>>,
    /// One term for all the spellings of a name that is defined nowhere.
    pub unknowns: FxHashMap<(String, Sort), Term>,
    /// The words that some formula has had where only an identifier can stand, and the terms searched for them.
    pub identifiers: FxHashSet<String>,
    pub searched: FxHashSet<Term>,
}

impl<'m> Glossary<'m> {
    pub fn new(definitions: &'m [Definition], assemblies: &[Assembly<'_>]) -> Self {
        let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        let mut points: FxHashMap<String, BTreeSet<String>> = FxHashMap::default();
        for (position, definition) in definitions.iter().enumerate() {
            let mut name = fold(&definition.name);
            if let Some((map, key)) = definition.point() {
                name = format!("{}({})", fold(map), fold(key));
                points.entry(fold(map)).or_default().insert(name.clone());
            }
            by_name.entry(name).or_default().push(position);
        }
        by_name
            .values_mut()
            .for_each(|positions| positions.sort_by_key(|&position| definitions[position].setting.order));
        let roots = assemblies.iter().map(|assembly| assembly.trees[0].setting.order).collect();
        let sections = assemblies.iter().map(|assembly| assembly.trees[0].setting.section).collect();
        let (claimed, meanings, unknowns, identifiers, searched) = Default::default();
        Self { definitions, by_name, points, roots, sections, claimed, meanings, unknowns, identifiers, searched }
    }

    /// The definitions of `word`, the nearest first.
    pub fn candidates(&self, word: &str, from: Standpoint) -> Vec<usize> {
        let Some(all) = self.by_name.get(&fold(word)) else { return Vec::new() };
        let around = |order: usize| {
            let middle = all.partition_point(|&position| self.definitions[position].setting.order < order);
            all[middle.saturating_sub(NEAREST)..].iter().take(2 * NEAREST).copied()
        };
        let is_itself =
            |position: &usize| (from.first, from.last) == (self.definitions[*position].setting.order, from.first);
        let mut near: Vec<usize> =
            around(from.first).chain(around(from.last)).filter(|position| !is_itself(position)).collect();
        near.retain(|&position| !self.is_for_later(position, from));
        near.sort_unstable();
        near.dedup();
        if near.len() > 1 {
            near.sort_by_cached_key(|&position| self.rank(position, word, from));
        }
        near
    }

    /// Whether a definition further down plainly belongs to another derivation: one of its own section, or one that its
    /// "let" leads up to.
    fn is_for_later(&self, position: usize, from: Standpoint) -> bool {
        let definition = &self.definitions[position];
        let Setting { order, figure, section } = definition.setting;
        let is_beyond = order > from.last && (figure.is_none() || figure != from.setting.figure);
        let is_elsewhere = section != from.setting.section && self.sections.contains(&section);
        let leads_on = || {
            !from.is_definition
                && self.roots.last().is_some_and(|&root| root > order)
                && cue(definition) == Some(Cue::Let)
        };
        is_beyond && (is_elsewhere || leads_on())
    }

    fn is_in_section(&self, position: usize, from: Standpoint) -> bool {
        self.definitions[position].setting.section == from.setting.section
    }

    fn rank(&self, position: usize, word: &str, from: Standpoint) -> impl Ord + use<> {
        let definition = &self.definitions[position];
        let Setting { order, figure, section } = definition.setting;
        let place = match figure {
            Some(_) if figure == from.setting.figure => 0,
            None => 1,
            Some(_) => 2,
        };
        let between = self.derivations_between(order, from);
        // Between two trees, "where" looks back and "let" looks ahead.
        let side = match (order > from.first, cue(definition)) {
            (true, Some(Cue::Where)) => 0,
            (false, cue) if cue == Some(Cue::Let) || !self.claimed.contains(&position) => 1,
            (true, _) => 2,
            (false, _) => 3,
        };
        (
            place,
            section != from.setting.section,
            between,
            side,
            definition.name != word,
            order.abs_diff(from.setting.order),
        )
    }

    fn derivations_between(&self, order: usize, from: Standpoint) -> usize {
        let before = |order: usize| self.roots.partition_point(|&root| root < order);
        before(from.first).saturating_sub(before(order)) + before(order).saturating_sub(before(from.last + 1))
    }

    /// Whether a definition stands in the same figure or, outside figures, in the prose next to the derivation.
    pub fn is_close(&self, position: usize, from: Standpoint) -> bool {
        let Setting { order, figure, section } = self.definitions[position].setting;
        figure == from.setting.figure
            && (figure.is_some() || (section == from.setting.section && self.derivations_between(order, from) == 0))
    }

    pub fn is_earlier(&self, position: usize, from: Standpoint) -> bool {
        self.definitions[position].setting.order < from.first
    }

    pub fn has_points(&self, word: &str) -> bool {
        !self.points.is_empty() && self.points.contains_key(&fold(word))
    }

    /// The definitions that give values of the map `word`: beside the derivation or, unless `only_close`, before it.
    pub fn points_of(&self, word: &str, from: Standpoint, only_close: bool) -> Vec<usize> {
        let is_before = |at: usize| {
            self.is_earlier(at, from)
                && !self.is_superseded(at, word, from)
                && self.definitions[at].setting.figure.is_none()
        };
        let applies = |&at: &usize| self.is_close(at, from) || (!only_close && is_before(at));
        let names = self.points.get(&fold(word)).into_iter().flatten();
        names.filter_map(|name| self.candidates(name, from).into_iter().find(applies)).collect()
    }

    /// Whether this section gives values of `word` anew, so that what an earlier one says of it no longer holds.
    pub fn is_superseded(&self, position: usize, word: &str, from: Standpoint) -> bool {
        let mut given = self.points.get(&fold(word)).into_iter().flatten().flat_map(|name| self.candidates(name, from));
        !self.is_in_section(position, from) && given.any(|at| self.is_in_section(at, from))
    }

    /// Another definition in the same legend that says something else of the same name.
    pub fn rival(&self, position: usize, from: Standpoint) -> Option<usize> {
        let own = &self.definitions[position];
        let standing = |at: usize| {
            let Setting { order, figure, .. } = self.definitions[at].setting;
            (figure, order > from.first, self.derivations_between(order, from), cue(&self.definitions[at]))
        };
        let says = |at: usize| self.definitions[at].body.text.replace(' ', "");
        let is_rival = |&other: &usize| {
            self.definitions[other].name == own.name
                && says(other) != says(position)
                && standing(other) == standing(position)
        };
        self.is_close(position, from).then(|| self.candidates(&own.name, from).into_iter().find(is_rival))?
    }

    /// Notes that a derivation has used these definitions.
    pub fn claim(&mut self, used: impl IntoIterator<Item = usize>) {
        self.claimed.extend(used);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cue {
    Where,
    Let,
}

/// The last word before a definition that says which tree it is for.
fn cue(definition: &Definition) -> Option<Cue> {
    let text = &definition.body.source.text;
    let end = text.floor_char_boundary(definition.body.span.start);
    let before = &text[text.floor_char_boundary(end.saturating_sub(CUE_REACH))..end];
    before.rsplit(|c: char| !c.is_alphabetic()).find_map(|word| match word.to_lowercase().as_str() {
        "where" | "here" => Some(Cue::Where),
        "let" | "consider" | "assume" | "suppose" | "take" => Some(Cue::Let),
        _ => None,
    })
}
