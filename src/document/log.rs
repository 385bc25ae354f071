//! The messages of one document, gathered so that one run reports them all.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Source;

pub(super) struct Log<'s> {
    pub source: &'s Source,
    /// Each with the byte that it is about.
    messages: Vec<(usize, Diagnostic)>,
}

impl<'s> Log<'s> {
    pub fn new(source: &'s Source) -> Self {
        Self { source, messages: Vec::new() }
    }

    /// Records a message about some bytes. One that points elsewhere, such as into a file, is tied to them.
    pub fn add(&mut self, span: Range<usize>, message: Diagnostic) {
        let place = self.source.place(span.clone());
        let message = match message.place() {
            None => message.at(place),
            Some(own) if own.file == place.file => message,
            Some(_) => {
                let summary = Diagnostic { hints: Vec::new(), others: Vec::new(), ..message.clone() }.at(place);
                Diagnostic { others: vec![Diagnostic { severity: Severity::Note, ..message }], ..summary }
            }
        };
        self.messages.push((span.start, message));
    }

    /// The value, or nothing and a recorded error.
    pub fn keep<T>(&mut self, span: Range<usize>, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.add(span, error)).ok()
    }

    /// All the errors in the document's order; if there is none, the warnings.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.messages.sort_by_key(|&(at, _)| at);
        let messages = self.messages.into_iter().map(|(_, message)| message);
        let (errors, warnings) = messages.partition(|message| message.severity == Severity::Error);
        Diagnostic::all(errors).map(|()| warnings)
    }
}
