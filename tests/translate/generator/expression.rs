//! Variables and expressions. None of them has an effect.

use super::{CALLBACK, COLORS, Generator, Kind, Parameter, Routine, Type};

const COMPARISONS: [&str; 6] = ["<", "<=", ">", ">=", "<>", "="];

impl Generator {
    /// A variable of the type: whole, or a part of another.
    pub fn place(&mut self, ty: Type, depth: u32) -> String {
        if depth > 0 && self.rng.bool() {
            let depth = depth - 1;
            match (ty, self.rng.bool()) {
                (Type::Integer, true) if self.one_in(3) => {
                    return self.place(Type::Overlay, depth) + ".m";
                }
                (Type::Signed, _) => return self.place(Type::Overlay, depth) + ".t",
                (Type::Color, _) => return self.place(Type::Overlay, depth) + ".c",
                (Type::Overlay, _) => return self.place(Type::Cell, depth) + ".u",
                (Type::Integer, true) => {
                    return format!("{}.{}", self.place(Type::Cell, depth), self.pick(&["a", "b"]));
                }
                (Type::Integer, false) => {
                    return format!(
                        "{}[{} - 1]",
                        self.place(Type::Row, depth),
                        self.below(4, depth)
                    );
                }
                (Type::Small, _) => return self.place(Type::Cell, depth) + ".s",
                (Type::Row, _) => return self.place(Type::Cell, depth) + ".r",
                (Type::Link, _) => return self.place(Type::Cell, depth) + ".next",
                (Type::Cell, true) => return self.place(Type::Link, depth) + "^",
                (Type::Cell, false) => {
                    return format!("{}[{}]", self.place(Type::Table, depth), self.color(depth));
                }
                (Type::Char | Type::Real | Type::Boolean | Type::Bits | Type::Table, _) => {}
            }
        }
        let of_type = self.scope.variables.iter().filter(|(_, own)| *own == ty);
        let names: Vec<String> = of_type.map(|(name, _)| name.clone()).collect();
        self.pick_near(&names).expect("there is a global of each type")
    }

    /// Something that a variable of the type can hold.
    pub fn value(&mut self, ty: Type) -> String {
        match ty {
            Type::Integer => self.stored_integer(),
            Type::Small => self.below(256, 2),
            Type::Signed => format!("{} - 128", self.below(256, 1)),
            Type::Color => self.color(2),
            Type::Char => format!("chr(ord('a') + {})", self.below(26, 1)),
            Type::Real => format!("{}{}", self.operand(1), self.pick(&["", " / 4", " * 0.5"])),
            Type::Boolean => self.condition(1),
            Type::Bits => self.bits(2),
            Type::Link | Type::Row | Type::Overlay | Type::Cell | Type::Table => self.place(ty, 2),
        }
    }

    pub fn stored_integer(&mut self) -> String {
        match self.rng.u32(..4) {
            0 => self.operand(2),
            1 => format!("{} - 999", self.below(1999, 2)),
            _ => self.below(997, 2),
        }
    }

    /// A value in `0..limit`.
    pub fn below(&mut self, limit: u32, depth: u32) -> String {
        if self.one_in(5) {
            return self.rng.u32(..limit).to_string();
        }
        format!("({}) mod {limit}", self.integer(depth))
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.rng.u32(if depth == 0 { 3 } else { 0 }..12) {
            0 => format!("not ({})", self.condition(inner)),
            1 | 2 => {
                let operator = self.pick(&["and", "or", "and", "or", "=", "<"]);
                format!("({})\n{operator} ({})", self.condition(inner), self.condition(inner))
            }
            3 => self.place(Type::Boolean, 0),
            4 => format!("odd({})", self.integer(depth)),
            5 => format!("{} in {}", self.below(16, inner), self.bits(inner)),
            6 => format!(
                "{} {} {}",
                self.place(Type::Bits, 0),
                self.pick(&["=", "<=", ">="]),
                self.bits(inner)
            ),
            7 => format!(
                "{} {} {}",
                self.place(Type::Link, 2),
                self.pick(&["=", "<>"]),
                self.place(Type::Link, 2)
            ),
            8 => {
                let ty = self.pick(&[Type::Color, Type::Char, Type::Real]);
                format!(
                    "{} {} {}",
                    self.place(ty, depth),
                    self.pick(&COMPARISONS),
                    self.place(ty, 0)
                )
            }
            // To Free Pascal a sum of two bytes is unsigned, and less than any negative number.
            _ => format!(
                "{} + {} {} {}",
                self.place(Type::Integer, depth),
                self.operand(depth),
                self.pick(&COMPARISONS),
                self.operand(depth)
            ),
        }
    }

    /// A call of the routine, unless there is no procedure to pass it.
    pub fn call(&mut self, routine: &Routine, depth: u32) -> Option<String> {
        let mut arguments: Vec<(Parameter, String)> = Vec::new();
        for &parameter in &routine.parameters {
            let twin = arguments.iter().find(|(earlier, _)| *earlier == parameter);
            let argument = match (parameter, twin) {
                (Parameter::Var(_), Some((_, same))) if self.one_in(3) => same.clone(),
                (Parameter::Var(ty), _) => self.place(ty, depth),
                (Parameter::Value(ty), _) if depth < 2 => self.place(ty, depth),
                (Parameter::Value(ty), _) => self.value(ty),
                (Parameter::Procedure, _) => {
                    self.routine_where(|r| r.kind == Kind::Procedure && r.parameters == CALLBACK)?
                        .name
                }
            };
            arguments.push((parameter, argument));
        }
        let arguments: Vec<String> = arguments.into_iter().map(|(_, text)| text).collect();
        let name = &routine.name;
        Some(if arguments.is_empty() {
            name.clone()
        } else {
            format!("{name}({})", arguments.join(",\n"))
        })
    }

    pub fn routine_where(&mut self, wanted: impl Fn(&Routine) -> bool) -> Option<Routine> {
        let mut routines = self.scope.routines.clone();
        routines.retain(wanted);
        self.pick_near(&routines)
    }

    /// Only operands are multiplied, so the value stays within a few millions.
    fn integer(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.operand(0);
        };
        match self.rng.u32(..9) {
            0 | 1 => format!("{} + {}", self.integer(depth), self.operand(depth + 1)),
            2 => format!("{} - ({})", self.operand(depth + 1), self.integer(depth)),
            // Free Pascal takes a product of two bytes as unsigned, and with it a later difference.
            3 => format!("{} * {}", self.operand(depth), self.place(Type::Integer, depth)),
            4 => format!("({}) div {}", self.integer(depth), self.pick(&["2", "7", "(-3)"])),
            5 => {
                let operator = self.pick(&["div", "mod"]);
                format!("({}) {operator} (abs({}) + 1)", self.integer(depth), self.operand(depth))
            }
            6 => format!("-{}", self.operand(depth)),
            7 => format!(
                "{}({})",
                self.pick(&["abs", "sqr", "succ", "pred"]),
                self.place(Type::Integer, depth)
            ),
            _ => self.operand(depth + 1),
        }
    }

    /// A value in -999..999.
    fn operand(&mut self, depth: u32) -> String {
        let counters = self.scope.counters.clone();
        let rare = match self.rng.u32(..12) {
            0 | 1 => Some(self.rng.u32(..100).to_string()),
            2 => {
                let ty = self.pick(&[Type::Small, Type::Signed]);
                Some(self.place(ty, depth))
            }
            3 | 4 => self.pick_near(&counters),
            5 if depth > 1 => Some(format!("ord({})", self.condition(0))),
            6 if depth > 0 => {
                self.routine_where(|r| r.kind == Kind::Pure).and_then(|r| self.call(&r, 0))
            }
            7 => {
                let (function, ty) =
                    self.pick(&[("ord", Type::Color), ("ord", Type::Char), ("trunc", Type::Real)]);
                Some(format!("{function}({})", self.place(ty, depth)))
            }
            _ => None,
        };
        rare.unwrap_or_else(|| self.place(Type::Integer, depth))
    }

    fn color(&mut self, depth: u32) -> String {
        match self.rng.u32(..3) {
            0 => self.pick(&COLORS).into(),
            1 => self.place(Type::Color, depth),
            _ => format!("colors[{}]", self.below(3, depth)),
        }
    }

    fn bits(&mut self, depth: u32) -> String {
        match self.rng.u32(..if depth == 0 { 3 } else { 6 }) {
            0 => self.place(Type::Bits, 0),
            1 => format!("[{}]", self.below(16, 0)),
            2 => format!("[{}..{}]", self.rng.u32(..8), self.rng.u32(8..16)),
            _ => format!(
                "({} {} {})",
                self.bits(depth - 1),
                self.pick(&["+", "-", "*"]),
                self.bits(depth - 1)
            ),
        }
    }
}
