//! What a command gets from whoever runs it: the shell, or a document.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use clap::Args;

use crate::diagnostic::Diagnostic;
use crate::files::{PathRecord, Root};
use crate::limits::{Limit, Limits};
use crate::progress::Progress;
use crate::source::Source;
use crate::system::{BUNDLED, Layers, Shelf, System};
use crate::workspace::Workspace;

#[derive(Clone, Default)]
pub(crate) struct Host {
    /// What relative paths start from.
    pub folder: PathBuf,
    /// What files must stay under. The shell has none.
    pub root: Option<Root>,
    /// A block's body, which takes the place of standard input.
    pub body: Option<Source>,
    /// The table for a command that names none.
    pub default_rules: Option<String>,
    pub limits: Limits,
    pub progress: Progress,
    /// The files read so far, which the output must not replace.
    pub inputs: PathRecord,
    /// The tables loaded so far, shared by all clones.
    pub systems: Arc<Mutex<HashMap<String, Arc<System>>>>,
}

#[derive(Debug, Args)]
pub(crate) struct InputArgs {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM")]
    pub file: Option<PathBuf>,
    /// The program itself, instead of a file
    #[arg(short = 'e', long = "expr", value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl Host {
    fn table_name<'a>(&'a self, asked: Option<&'a str>) -> &'a str {
        asked.or(self.default_rules.as_deref()).unwrap_or(BUNDLED[0].0)
    }

    /// The table's files, read but not yet understood.
    pub fn layers(&self, name: Option<&str>) -> Result<Layers, Diagnostic> {
        self.inputs.note(
            name.filter(|name| BUNDLED.iter().all(|(bundled, _)| bundled != name)).map(|name| self.folder.join(name)),
        );
        Layers::open(
            self.table_name(name),
            Shelf { folder: &self.folder, root: self.root.as_ref(), limits: &self.limits },
        )
    }

    pub fn system(&self, name: Option<&str>) -> Result<Arc<System>, Diagnostic> {
        let mut systems = self.systems.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(system) = systems.get(self.table_name(name)) {
            return Ok(system.clone());
        }
        let system = Arc::new(System::compile(self.layers(name)?, &self.limits)?);
        systems.insert(self.table_name(name).to_owned(), system.clone());
        Ok(system)
    }

    pub fn workspace<'s>(&self, system: &'s System) -> Workspace<'s> {
        let mut space = Workspace::new(system, self.limits);
        space.progress = self.progress.clone();
        space
    }

    /// A file, or for `-` standard input or the block's body.
    pub fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        self.inputs.note([self.folder.join(path)]);
        let source = match (&self.body, &self.root) {
            (Some(body), _) if path == "-" => Ok(body.clone()),
            (None, _) if path == "-" => Source::read_from("<stdin>".into(), std::io::stdin().lock(), &self.limits),
            (_, Some(root)) => root.read(&self.folder.join(path), &self.limits),
            (_, None) => Source::read(&self.folder.join(path), &self.limits),
        };
        self.progress.report("working", 0);
        source.map(Source::tidy)
    }

    /// Text from an option, reported under the option's name.
    pub fn given(&self, option: &str, text: &str) -> Result<Source, Diagnostic> {
        self.limits.admit(Limit::Input, text.len())?;
        self.progress.report("working", 0);
        Ok(Source::new(option, text).tidy())
    }

    pub fn input(&self, input: &InputArgs) -> Result<Source, Diagnostic> {
        let has_body = self.body.as_ref().is_some_and(|body| !body.text.trim().is_empty());
        match (&input.text, input.file.as_deref()) {
            (None, Some(file)) if file == "-" => self.read(file),
            (Some(_), _) | (_, Some(_)) if has_body => {
                Err(Diagnostic::error("this block has a body and also names its input")
                    .hint("leave out one of the two"))
            }
            (Some(text), _) => self.given("<expr>", text),
            (None, Some(file)) => self.read(file),
            (None, None) if self.body.is_some() => self.read(Path::new("-")),
            (None, None) => {
                Err(Diagnostic::error("no input was given").hint("give a file, `-` for standard input, or `-e TEXT`"))
            }
        }
    }
}
