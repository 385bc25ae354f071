//! Variables. Every value that a variable has had is kept with its time, so that a closure sees what was there when it
//! was made without copying anything.

use rustc_hash::FxHashMap;

use super::value::Value;

/// A scope as it was at some time.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    scope: u32,
    time: u32,
}

/// The time of a scope that is still being run.
const NOW: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub value: Value<'a>,
    /// An argument stays where the caller wrote it; any other value moves to where it is used.
    pub is_parameter: bool,
}

#[derive(Default)]
pub(super) struct Scopes<'a> {
    /// For each scope, the one around it and the names that it binds.
    scopes: Vec<(Option<Sight>, Vec<&'a str>)>,
    history: FxHashMap<(u32, &'a str), Vec<(u32, Binding<'a>)>>,
    clock: u32,
}

impl<'a> Scopes<'a> {
    pub fn open(&mut self, outer: Option<Sight>) -> Sight {
        self.scopes.push((outer, Vec::new()));
        Sight { scope: self.scopes.len() as u32 - 1, time: NOW }
    }

    /// `sight` as it is now, and after as many more bindings as `ahead`.
    pub fn freeze(&self, sight: Sight, ahead: u32) -> Sight {
        Sight { time: self.clock.saturating_add(ahead), ..sight }
    }

    pub fn bind(&mut self, sight: Sight, name: &'a str, binding: Binding<'a>) {
        self.clock = self.clock.saturating_add(1);
        let history = self.history.entry((sight.scope, name)).or_default();
        if history.is_empty() {
            self.scopes[sight.scope as usize].1.push(name);
        }
        history.push((self.clock, binding));
    }

    /// The binding of `name`, and the scope that holds it.
    pub fn find(&self, mut sight: Sight, name: &'a str) -> Option<(Binding<'a>, Sight)> {
        loop {
            let history = self.history.get(&(sight.scope, name)).map_or(&[][..], Vec::as_slice);
            if let Some(&(_, binding)) = history[..history.partition_point(|&(time, _)| time <= sight.time)].last() {
                return Some((binding, sight));
            }
            let outer = self.scopes[sight.scope as usize].0?;
            sight = Sight { time: sight.time.min(outer.time), ..outer };
        }
    }

    pub fn names(&self, sight: Sight) -> Vec<&'a str> {
        self.scopes[sight.scope as usize].1.clone()
    }
}
