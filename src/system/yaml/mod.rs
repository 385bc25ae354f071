//! The only module that uses `serde_yaml`. It adds what that crate lacks: positions of values, and refusals of YAML
//! that would silently mean something else.

mod traps;
mod values;

use serde::de::DeserializeOwned;

pub(crate) use self::values::{Loose, Ordered, Shorthand, Text};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::source::Source;

const QUOTING_HINT: &str = "put a formula in 'single quotes' if it holds `: `, ` #` or a comma, or begins with a sign; \
                            inside them, write a prime as '' or ′";

/// Reads a file that a user wrote.
pub(crate) fn read<T: DeserializeOwned>(source: &Source, limits: &Limits) -> Result<T, Diagnostic> {
    traps::refuse_tabs_and_depth(source)?;
    traps::inspect(source, limits)?;
    read_trusted(source)
}

/// Reads a file without looking for traps.
pub(super) fn read_trusted<T: DeserializeOwned>(source: &Source) -> Result<T, Diagnostic> {
    serde_yaml::from_str(&source.text).map_err(|error| describe(source, &error))
}

fn describe(source: &Source, error: &serde_yaml::Error) -> Diagnostic {
    let full = error.to_string();
    let message = full.split(" at line ").next().unwrap_or(&full);
    // The place says more than the path that serde puts first.
    let is_path = |head: &str| head.contains(['.', '[']) || !head.contains(' ');
    let message = message.split_once(": ").filter(|(head, _)| is_path(head)).map_or(message, |(_, rest)| rest);
    let at = error.location().map_or(0, |location| location.index());
    let mut diagnostic = source
        .error(at..at + 1, message.replace("unknown field", "unknown key").replace("missing field", "missing key"));
    let mut quoted = message.split('`').skip(1).step_by(2);
    if let (true, Some(unknown)) = (message.starts_with("unknown "), quoted.next()) {
        diagnostic = diagnostic.suggest(unknown, quoted);
    }
    if source.text.starts_with("```") {
        diagnostic = diagnostic.hint("take out the lines of backticks, which are Markdown and not YAML");
    } else if message.starts_with("invalid type: string") {
        diagnostic = diagnostic
            .hint("write a number or `true` without quotes, and a list in `[…]` or with `- ` before each item");
    } else if diagnostic.hints.is_empty() && !message.starts_with("missing ") && !message.starts_with("the ") {
        diagnostic = diagnostic.hint(QUOTING_HINT);
    }
    diagnostic
}
