//! How long work tells its caller that it is still going.

use std::sync::Arc;

/// Receives what is being counted and the count so far.
type Listener = dyn Fn(&'static str, usize) + Send + Sync;

/// A handle to whoever shows progress. The default tells nobody.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<Listener>>);

impl Progress {
    pub fn new(listener: impl Fn(&'static str, usize) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    /// Reports `count` of `what` (a plural noun) done. Not for inner loops: call it every few thousand turns.
    pub fn report(&self, what: &'static str, count: usize) {
        if let Some(listener) = &self.0 {
            listener(what, count);
        }
    }
}
