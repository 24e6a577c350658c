//! Statements, and the labels that they may jump to.

use super::{Generator, Kind, Type};

const CELL_FIELDS: [(&str, Type); 6] = [
    ("a", Type::Integer),
    ("b", Type::Integer),
    ("s", Type::Small),
    ("r", Type::Row),
    ("u", Type::Overlay),
    ("next", Type::Link),
];

impl Generator {
    /// Statements with `labels` strewn among them.
    pub fn sequence_with(&mut self, labels: &[u32], length: usize, depth: u32) -> String {
        let length = self.rng.usize(length / 2..=length).max(labels.len());
        let mut statements: Vec<String> = (0..length).map(|_| self.statement(depth)).collect();
        for (statement, label) in statements.iter_mut().zip(labels) {
            *statement = format!("{label}: {statement}");
        }
        self.rng.shuffle(&mut statements);
        statements.join(";\n")
    }

    /// Statements with labels of their own, which only they can reach.
    fn sequence(&mut self, depth: u32) -> String {
        let labels = if self.one_in(3) { self.new_labels(3) } else { Vec::new() };
        let outer = self.scope.labels.len();
        self.scope.labels.extend(&labels);
        self.scope.declared_labels.extend(&labels);
        let sequence = self.sequence_with(&labels, 2 + labels.len(), depth);
        self.scope.labels.truncate(outer);
        sequence
    }

    fn compound(&mut self, depth: u32) -> String {
        format!("begin {}\nend", self.sequence(depth))
    }

    fn statement(&mut self, depth: u32) -> String {
        let statement = match self.rng.u32(..if depth == 0 { 13 } else { 19 }) {
            0 | 1 => Some(format!("write({}:1, ' ')", self.stored_integer())),
            2..=5 => self.jump(),
            6..=8 => self.effectful_call(),
            9..=12 => None,
            _ => self.structured(depth - 1),
        };
        statement.unwrap_or_else(|| self.assignment())
    }

    fn assignment(&mut self) -> String {
        let results = self.scope.results.clone();
        if let Some(result) = self.pick_near(&results).filter(|_| self.one_in(4)) {
            return format!("{result} := {}", self.stored_integer());
        }
        if self.one_in(10) {
            let link = self.place(Type::Link, 0);
            return format!(
                "begin new({link}); {link}^ := blank; {link}^.next := anchor^.next end"
            );
        }
        let ty = self.any_type();
        format!("{} := {}", self.place(ty, 3), self.value(ty))
    }

    fn jump(&mut self) -> Option<String> {
        // Most jumps stay near; the rest may leave any number of routines.
        let labels = self.scope.labels.clone();
        let near = if self.one_in(4) { 0 } else { labels.len().saturating_sub(3) };
        let label = self.pick_near(&labels[near..])?;
        // The first test is often false, so that a loop of jumps does not burn all the fuel.
        let condition = match self.rng.u32(..3) {
            0 => format!("(fuel mod 3 <> 0) and ({})", self.test()),
            _ => format!("fuel mod {} = 0", self.rng.u32(2..5)),
        };
        Some(format!(
            "begin fuel := fuel - 1; if (fuel > 0) and ({condition}) then\n\
             begin write('>{label} '); goto {label} end end"
        ))
    }

    fn effectful_call(&mut self) -> Option<String> {
        let routine = self.routine_where(|routine| routine.kind != Kind::Pure)?;
        let mut call = self.call(&routine, 2)?;
        // Inside a function, Free Pascal takes its bare name for its result.
        if routine.parameters.is_empty() && self.scope.results.contains(&routine.name) {
            return None;
        }
        if routine.kind == Kind::Function {
            call = match self.rng.u32(..3) {
                0 => format!("write({call}:1, ' ')"),
                1 => format!("if odd({call}) then {}", self.assignment()),
                _ => format!("{} := {call}", self.place(Type::Integer, 0)),
            };
        }
        Some(format!(
            "begin fuel := fuel - 1; if (fuel > 0) and (fuel mod 3 <> 0) then\n{call} end"
        ))
    }

    fn structured(&mut self, depth: u32) -> Option<String> {
        Some(match self.rng.u32(..8) {
            0 => format!("if {}\nthen {}", self.test(), self.compound(depth)),
            1 => format!(
                "if {}\nthen {}\nelse {}",
                self.test(),
                self.compound(depth),
                self.statement(depth)
            ),
            2 => format!(
                "while (fuel > 0) and (fuel mod 5 <> 0) and ({}) do\nbegin fuel := fuel - 1;\n{}\nend",
                self.test(),
                self.sequence(depth)
            ),
            3 => format!(
                "repeat fuel := fuel - 1;\n{}\nuntil (fuel < 0) or (fuel mod 4 = 0) or ({})",
                self.sequence(depth),
                self.condition(1)
            ),
            4 => format!(
                "case (fuel + {}) mod 4 of\n0, 3: {};\n1: {};\n2: end",
                self.below(4, 1),
                self.statement(depth),
                self.compound(depth)
            ),
            5 => self.for_loop(depth)?,
            6 => self.with_statement(depth),
            _ => self.compound(depth),
        })
    }

    /// A condition that is never constant: Free Pascal loses the labels in code that it finds dead.
    fn test(&mut self) -> String {
        format!("({}) <> odd(fuel)", self.condition(2))
    }

    fn for_loop(&mut self, depth: u32) -> Option<String> {
        let counter = self.scope.idle_counters.pop()?;
        let (low, high) = (self.below(3, 1), format!("(fuel + {}) mod 5", self.below(5, 1)));
        let range = if self.rng.bool() {
            format!("{low} to {high}")
        } else {
            format!("{high} downto {low}")
        };
        self.scope.counters.push(counter.clone());
        let statement = format!("for {counter} := {range} do\n{}", self.compound(depth));
        self.scope.counters.pop();
        self.scope.idle_counters.push(counter);
        Some(statement)
    }

    fn with_statement(&mut self, depth: u32) -> String {
        let record = self.place(Type::Cell, 2);
        let outer = self.scope.variables.len();
        self.scope.variables.extend(CELL_FIELDS.map(|(name, ty)| (name.to_owned(), ty)));
        let statement = format!("with {record} do\n{}", self.compound(depth));
        self.scope.variables.truncate(outer);
        statement
    }
}
