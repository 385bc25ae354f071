//! A rule table as it is written. `rules/schema.json` describes the same shape for editors.

use serde::Deserialize;

use super::yaml::{Loose, Ordered, Shorthand, Text};
use crate::notation::grammar::MapStyle;

/// The newest format version that this build reads.
pub(super) const VERSION: u32 = 1;

#[derive(Debug, Deserialize)]
#[serde(
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a rule table, with keys such as `syntax` and `rules`"
)]
pub(super) struct TableFile {
    pub version: Option<u32>,
    pub name: Option<Text>,
    pub title: Option<Text>,
    pub extends: Option<Text>,
    pub implementation: Option<Text>,
    #[serde(default)]
    pub syntax: Ordered<Loose<SortEntry>>,
    #[serde(default)]
    pub aliases: Ordered<Loose<Vec<Text>>>,
    #[serde(default)]
    pub notation: Ordered<NotationEntry>,
    #[serde(default)]
    pub judgments: Vec<Loose<JudgmentEntry>>,
    #[serde(default)]
    pub functions: Vec<FunctionEntry>,
    #[serde(default)]
    pub rules: Vec<RuleEntry>,
    #[serde(default)]
    pub groups: Vec<GroupEntry>,
    pub program: Option<Text>,
    pub typing: Option<Text>,
    pub step: Option<Text>,
    pub done: Option<Loose<Vec<Text>>>,
    #[serde(default)]
    pub readings: Vec<ReadingEntry>,
    #[serde(default)]
    pub grammar: Vec<GrammarEntry>,
    #[serde(default)]
    pub examples: Vec<Text>,
    #[serde(default)]
    pub counterexamples: Vec<Text>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct SortEntry {
    pub title: Option<Text>,
    pub is: Option<Text>,
    #[serde(default)]
    pub forms: Vec<Loose<FormEntry>>,
    pub of: Option<Text>,
    pub joined_by: Option<Text>,
    pub empty: Option<Text>,
    pub from: Option<Text>,
    pub to: Option<Text>,
    pub style: Option<MapStyle>,
    pub stack: Option<Text>,
}

impl Shorthand for SortEntry {
    type Item = Loose<FormEntry>;

    fn from_text(kind: Text) -> Self {
        Self { is: Some(kind), ..Self::default() }
    }

    fn from_list(forms: Vec<Self::Item>) -> Option<Self> {
        Some(Self { forms, ..Self::default() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Grouping {
    Left,
    Right,
    None,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct FormEntry {
    pub form: Text,
    pub name: Option<Text>,
    pub precedence: Option<u16>,
    pub groups: Option<Grouping>,
    #[serde(default)]
    pub associative: bool,
    pub binds: Option<Loose<Vec<Text>>>,
    #[serde(default)]
    pub runtime: bool,
}

impl Shorthand for FormEntry {
    type Item = Text;

    fn from_text(form: Text) -> Self {
        Self { form, ..Self::default() }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct NotationEntry {
    pub latex: Option<Text>,
    pub typst: Option<Text>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct JudgmentEntry {
    pub form: Text,
    #[serde(default)]
    pub outputs: Loose<Vec<Text>>,
}

impl Shorthand for JudgmentEntry {
    type Item = Text;

    fn from_text(form: Text) -> Self {
        Self { form, outputs: Loose::default() }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FunctionEntry {
    pub form: Text,
    pub gives: Text,
    pub precedence: Option<u16>,
    pub groups: Option<Grouping>,
    pub note: Option<Text>,
    pub equations: Vec<Text>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a rule, with `name` and `conclusion`")]
pub(super) struct RuleEntry {
    pub name: Text,
    pub label: Option<Text>,
    #[serde(default)]
    pub aliases: Loose<Vec<Text>>,
    pub origin: Option<Text>,
    pub note: Option<Text>,
    #[serde(default)]
    pub premises: Loose<Vec<Text>>,
    #[serde(default)]
    pub other_premises: Vec<Vec<Text>>,
    pub conclusion: Text,
    #[serde(default)]
    pub declarative: bool,
    #[serde(default)]
    pub priority: i32,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GroupEntry {
    pub name: Text,
    pub title: Option<Text>,
    #[serde(default)]
    pub rules: Vec<RuleEntry>,
    #[serde(default)]
    pub functions: Vec<FunctionEntry>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ReadingEntry {
    pub written: Text,
    pub means: Text,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GrammarEntry {
    pub name: Text,
    pub title: Option<Text>,
    pub rows: Vec<RowEntry>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RowEntry {
    pub title: Option<Text>,
    pub sort: Text,
    pub forms: Vec<Text>,
}

impl TableFile {
    /// The rules and functions outside any group (`None`), then those of each group.
    pub fn sections(&self) -> impl Iterator<Item = (Option<&GroupEntry>, &[RuleEntry], &[FunctionEntry])> {
        let grouped = self.groups.iter().map(|group| (Some(group), &group.rules[..], &group.functions[..]));
        std::iter::once((None, &self.rules[..], &self.functions[..])).chain(grouped)
    }
}
