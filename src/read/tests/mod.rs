//! Each test gives a text and what must be read from it, written on one line.

use std::path::Path;

use super::manuscript::{Manuscript, Tree};
use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::limits::Limits;
use crate::source::Source;

fn try_read(name: &str, text: &str, limits: &Limits) -> Result<Manuscript, Diagnostic> {
    let root = Root::for_file(None, None).expect("the current folder exists");
    super::read(Source::new(name, text).tidy(), Some(Path::new(name)), &root, limits)
}

/// `formula «label» {premise | premise}`, where a bare leaf has no braces.
fn line(tree: &Tree, index: usize) -> String {
    let line_here = &tree.lines[index];
    let labels: String = line_here.labels.iter().map(|label| format!(" «{}»", label.text)).collect();
    let premises: Vec<String> = line_here.premises.iter().map(|&premise| line(tree, premise)).collect();
    let bar = if line_here.is_elided {
        "⋮"
    } else if line_here.is_barless {
        "_"
    } else {
        ""
    };
    let premises = if line_here.is_inference { format!(" {bar}{{{}}}", premises.join(" | ")) } else { String::new() };
    format!("{}{labels}{premises}", line_here.formula.text)
}

/// Trees and definitions in reading order, then remarks. `~` marks a tentative tree and `!` a flaw.
fn summary(manuscript: &Manuscript) -> Vec<String> {
    let trees = manuscript.trees.iter().map(|tree| {
        let name = tree.name.as_ref().map(|name| format!("{}: ", name.text)).unwrap_or_default();
        let flaws: String = tree.flaws.iter().map(|flaw| format!(" ! {}", flaw.message)).collect();
        (tree.setting.order, format!("{}{name}{}{flaws}", if tree.is_tentative { "~" } else { "" }, line(tree, 0)))
    });
    let definitions =
        manuscript.definitions.iter().map(|it| (it.setting.order, format!("{} ≝ {}", it.name, it.body.text)));
    let mut all: Vec<(usize, String)> = trees.chain(definitions).collect();
    all.sort();
    let remarks = manuscript.remarks.iter().map(|remark| format!("{:?}: {}", remark.severity, remark.message));
    all.into_iter().map(|(_, text)| text).chain(remarks).collect()
}

#[test]
fn dump() {
    for path in std::env::var("DUMP").unwrap_or_default().split_whitespace() {
        let path = Path::new(path);
        let root = Root::for_file(Some(path), None).unwrap();
        match super::read(Source::read(path, &Limits::default()).unwrap().tidy(), Some(path), &root, &Limits::default())
        {
            Ok(m) => println!("{}", summary(&m).join("\n")),
            Err(e) => println!("{e}"),
        }
    }
}
