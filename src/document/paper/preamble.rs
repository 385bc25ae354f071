//! What a LaTeX paper's preamble says about its figures, and what it lacks for them.

use crate::diagnostic::Diagnostic;
use crate::document::log::Log;
use crate::document::splice::Edit;
use crate::render::{FigureOptions, LatexPackage, Width};

/// How a figure says which packages it needs.
const NEEDS: &str = r"% Needs \usepackage{";
/// Classes and packages that have amssymb's symbols, and that it would clash with.
const OWN_SYMBOLS: [&str; 7] = ["acmart", "newtxmath", "newpxmath", "unicode-math", "mtpro2", "stix", "stix2"];
/// Classes and their options that give two columns.
const TWO_COLUMNS: [&str; 5] = ["twocolumn", "sigplan", "sigconf", "IEEEtran", "reprint"];
/// The column of a two-column `article`, and the text of a slide, in points.
const COLUMN_WIDTH: f32 = 229.0;
const SLIDE_WIDTH: f32 = 307.0;

#[derive(Default)]
pub(super) struct Preamble {
    /// The class, its options and the packages.
    pub names: Vec<String>,
    /// Where further packages go, if the file has a preamble.
    pub end: Option<usize>,
}

impl Preamble {
    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    /// Chooses what the command line has left open.
    pub fn adapt(&self, options: &mut FigureOptions) {
        let is_slides = self.has("beamer");
        let size = [10, 11, 12].into_iter().find(|size| self.has(&format!("{size}pt")));
        options.font_size = options.font_size.or(size).or(is_slides.then_some(11));
        let column = TWO_COLUMNS.iter().any(|name| self.has(name)).then_some(COLUMN_WIDTH);
        options.width = options.width.or(column.or(is_slides.then_some(SLIDE_WIDTH)).map(Width::Points));
        if options.latex_package == LatexPackage::default() && !self.has("mathpartir") {
            let others = [("ebproof", LatexPackage::Ebproof), ("bussproofs", LatexPackage::Bussproofs)];
            options.latex_package = others.iter().find(|(name, _)| self.has(name)).map(|it| it.1).unwrap_or_default();
        }
    }

    /// Loads the packages that the figures need and the paper does not, or asks for them.
    pub fn supply<'a>(&self, figures: impl Iterator<Item = &'a str>, log: &mut Log<'_>) -> Option<Edit> {
        let lists =
            figures.filter_map(|figure| figure.lines().find_map(|line| line.strip_prefix(NEEDS)?.split_once('}')));
        let has_symbols = OWN_SYMBOLS.iter().any(|name| self.has(name));
        let mut missing = Vec::new();
        for name in lists.flat_map(|(list, _)| list.split(',')) {
            if !(self.has(name) || missing.contains(&name) || name == "amssymb" && has_symbols) {
                missing.push(name);
            }
        }
        let line = format!(r"\usepackage{{{}}}", missing.join(","));
        let message = match self.end {
            _ if missing.is_empty() => return None,
            Some(_) => Diagnostic::note(format!("added `{line}`, which the figures need")),
            None => Diagnostic::warning(format!("this file has no preamble; the paper's must have `{line}`")),
        };
        let at = self.end.unwrap_or(0);
        log.add(at..at, message);
        self.end.map(|at| (at..at, line + "\n"))
    }
}
