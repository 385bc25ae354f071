//! `templates` and its subcommands.

use std::path::PathBuf;

use clap::Subcommand;

use super::terminal::Terminal;
use crate::diagnostic::{Diagnostic, counted};
use crate::render::export_templates;

pub(super) const EXAMPLE: &str = "Example:\n  gentzen templates export my-templates";

#[derive(Debug, Subcommand)]
pub(super) enum TemplatesCommand {
    /// Write out the built-in templates, to edit and use with --templates
    #[command(after_help = EXAMPLE)]
    Export {
        /// The folder to write them to
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

impl TemplatesCommand {
    pub fn execute(&self, terminal: &Terminal) -> Result<(), Diagnostic> {
        let Self::Export { folder } = self;
        let (count, folder) = (counted(export_templates(folder)?, "template"), folder.display());
        let note = Diagnostic::note(format!("wrote {count} to {folder}"));
        terminal.say(&note.hint(format!("keep those that you edit, and pass `--templates {folder}`")));
        Ok(())
    }
}
