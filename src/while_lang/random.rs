//! Random While programs, for validating the table and for tests.

use fastrand::Rng;

use super::names::Implementation;

const VARIABLES: [&str; 5] = ["x", "y", "z", "u", "v"];
const PROCEDURES: [&str; 3] = ["p", "q", "r"];

impl Implementation {
    /// The text of a program. Most are well typed; the rest have a slip or two of any kind.
    pub(crate) fn random_program(seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let slip_rate = [0, 0, 0, 8, 25][rng.u32(..5) as usize];
        let mut writer = Writer { rng, slip_rate, variables: Vec::new(), procedures: Vec::new() };
        let mut items: Vec<String> = (0..writer.rng.u32(..3)).map(|_| writer.declaration()).collect();
        let depth = writer.rng.u32(1..4);
        items.push(writer.statement(depth));
        items.join("; ")
    }
}

struct Writer {
    rng: Rng,
    /// The percentage of choices that ignore the types.
    slip_rate: u32,
    /// In scope, the latest last, with whether each is a boolean.
    variables: Vec<(&'static str, bool)>,
    procedures: Vec<&'static str>,
}

impl Writer {
    fn slips(&mut self) -> bool {
        self.rng.u32(..100) < self.slip_rate
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.rng.u32(..choices.len() as u32) as usize])
    }

    fn variable(&mut self, is_bool: bool) -> Option<&'static str> {
        let has_type =
            |name: &&str| self.variables.iter().rfind(|(own, _)| own == name).is_some_and(|&(_, own)| own == is_bool);
        let fitting: Vec<&str> = VARIABLES.into_iter().filter(has_type).collect();
        if self.slips() { self.pick(&VARIABLES) } else { self.pick(&fitting) }
    }

    fn expression(&mut self, is_bool: bool, depth: u32) -> String {
        let is_bool = is_bool != self.slips();
        let (sign, operands_are_bool) = match (is_bool, if depth == 0 { 9 } else { self.rng.u32(..6) }) {
            (true, 0) => return format!("(not {})", self.expression(true, depth - 1)),
            (true, 1) => ("and", true),
            (true, 2) => ("=", false),
            (true, 3) => ("<=", false),
            (false, 0) => ("+", false),
            (false, 1) => ("-", false),
            (false, 2) => ("*", false),
            _ => {
                let literal = if is_bool { self.rng.bool().to_string() } else { self.rng.u32(..5).to_string() };
                return self.variable(is_bool).filter(|_| self.rng.bool()).map_or(literal, str::to_owned);
            }
        };
        format!(
            "({} {sign} {})",
            self.expression(operands_are_bool, depth - 1),
            self.expression(operands_are_bool, depth - 1)
        )
    }

    fn declaration(&mut self) -> String {
        let (is_bool, may_repeat) = (self.rng.u32(..3) == 0, self.rng.u32(..4) == 0);
        let fresh = VARIABLES.into_iter().find(|name| self.variables.iter().all(|(own, _)| own != name));
        let name = fresh.filter(|_| !may_repeat).or_else(|| self.pick(&VARIABLES)).unwrap_or(VARIABLES[0]);
        let value = self.expression(is_bool, 2);
        self.variables.push((name, is_bool));
        format!("var {} {name} := {value}", if is_bool { "Bool" } else { "Nat" })
    }

    fn statement(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 6 } else { 18 }) {
            0 => "void".into(),
            1 => self.declaration(),
            2 | 3 if !self.procedures.is_empty() || self.slips() => {
                let known = if self.slips() { PROCEDURES.to_vec() } else { self.procedures.clone() };
                format!("call {}", self.pick(&known).unwrap_or(PROCEDURES[0]))
            }
            2..=5 => {
                let is_bool = self.rng.u32(..3) == 0;
                match self.variable(is_bool) {
                    Some(name) => format!("{name} := {}", self.expression(is_bool, 2)),
                    None => self.declaration(),
                }
            }
            6..=8 => format!("({}; {})", self.statement(inner), self.statement(inner)),
            9 | 10 => format!("if {} then {} else {}", self.expression(true, 1), self.apart(inner), self.apart(inner)),
            11 => format!("while {} do {}", self.expression(true, 1), self.apart(inner)),
            12..=14 => format!("({} par {})", self.side(inner), self.side(inner)),
            15 => format!("protect {} end", self.statement(inner)),
            _ => self.block(inner),
        }
    }

    /// A statement whose declarations nothing after it relies on.
    fn apart(&mut self, depth: u32) -> String {
        let known = self.variables.len();
        let statement = self.statement(depth);
        self.variables.truncate(known);
        statement
    }

    /// One side of a `par`, often holding the lock.
    fn side(&mut self, depth: u32) -> String {
        match self.rng.u32(..6) {
            0 => format!("protect {} end", self.apart(depth)),
            1 => format!("(protect {} end; {})", self.apart(0), self.apart(0)),
            _ => self.apart(depth),
        }
    }

    fn block(&mut self, depth: u32) -> String {
        let known = (self.variables.len(), self.procedures.len());
        let mut items: Vec<String> = (0..self.rng.u32(..3)).map(|_| self.declaration()).collect();
        for _ in 0..self.rng.u32(..3) {
            let name = self.pick(&PROCEDURES).unwrap_or(PROCEDURES[0]);
            items.push(format!("proc {name} is {}", self.apart(depth.min(1))));
            self.procedures.push(name);
        }
        items.push(self.statement(depth));
        self.variables.truncate(known.0);
        self.procedures.truncate(known.1);
        format!("begin {} end", items.join("; "))
    }
}
