//! What a caller chooses about a figure.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::files::Root;
use crate::progress::Progress;

/// An output format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Trees drawn with bars, for a terminal
    Text,
    /// Premises indented under their conclusion, as people type them
    Outline,
    /// LaTeX, with mathpartir by default
    #[value(alias = "tex")]
    Latex,
    /// Typst that needs no package
    #[value(alias = "typ")]
    Typst,
    /// Markdown with math for GitHub, KaTeX and MathJax
    #[value(alias = "md")]
    Markdown,
    /// One self-contained web page
    Html,
    /// JSON, for programs
    Json,
    /// Graphviz
    #[value(alias = "gv")]
    Dot,
    /// A cropped vector picture
    Svg,
    /// A cropped raster picture
    Png,
    /// A cropped PDF
    Pdf,
    /// One row for each checked file
    Csv,
}

impl Format {
    /// The format that a file's ending stands for.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "deriv" => Some(Self::Outline),
            "htm" => Some(Self::Html),
            ending => Self::from_str(ending, true).ok(),
        }
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Pdf)
    }
}

/// The options that shape a figure.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Figure options")]
pub(crate) struct FigureOptions {
    /// Write a whole document, not a fragment
    #[arg(long)]
    pub standalone: bool,
    /// Write everything out, instead of naming what is long or repeated
    #[arg(long)]
    pub no_names: bool,
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
}

/// What the caller knows about where a figure will go.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    /// The width of the terminal, if there is one.
    pub columns: Option<usize>,
    /// What a relative `--templates` starts from.
    pub folder: PathBuf,
    /// What templates must stay under, if a document is asking.
    pub root: Option<Root>,
    pub progress: Progress,
}
