//! Random Pascal programs, rich in `goto`, aliasing and nesting.
//!
//! Each has one meaning under ISO 7185: every variable is set before it is read, nothing
//! overflows, no result depends on the order of evaluation, and whatever could go on for ever
//! uses up the global `fuel`.

mod expression;
mod macros;
mod statement;

use fastrand::Rng;
pub use macros::with_macros;

const PRELUDE: &str = "\
program random(output);
LABELS
type small = 0..255; bits = set of 0..15; link = ^cell;
  signed = -128..127; color = (red, green, blue); row = array [-1..2] of integer;
  overlay = record c: color; case boolean of true: (m: integer; t: signed); false: (o: real) end;
  cell = record a, b: integer; s: small; r: row; u: overlay; next: link end;
  table = array [color] of cell;
var fuel, tanks, slot: integer; anchor: link; blank: cell; blanks: table; hue: color;
  colors: array [0..2] of color;
";

const SETUP: &str = "\
fuel := 60; tanks := 12; new(anchor);
blank.a := 1; blank.b := 2; blank.s := 3; blank.next := anchor;
for slot := -1 to 2 do blank.r[slot] := 7 * slot;
blank.u.c := green; blank.u.m := 4; blank.u.t := -5; anchor^ := blank;
for hue := red to blue do
begin colors[ord(hue)] := hue; blanks[hue] := blank; blanks[hue].a := ord(hue) end;
";

const COLORS: [&str; 3] = ["red", "green", "blue"];

pub fn program(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Scope::default(), names: 0 };
    let block = generator.block(0);
    let Block { labels, variables, routines, setup, body } = block;
    let results = generator.results();
    format!(
        "{}{variables}{routines}begin\n{SETUP}{setup}{body};\n{results}end.\n",
        PRELUDE.replace("LABELS\n", &labels)
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    /// Holds -999..999.
    Integer,
    Small,
    Signed,
    Color,
    Char,
    /// Holds quarters, which are exact.
    Real,
    Boolean,
    Bits,
    Link,
    Row,
    /// A record with variants, of which only one is ever used.
    Overlay,
    Cell,
    Table,
}

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Value(Type),
    Var(Type),
    /// A procedure with the parameters `CALLBACK`.
    Procedure,
}

const CALLBACK: [Parameter; 2] = [Parameter::Var(Type::Integer), Parameter::Value(Type::Integer)];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Procedure,
    Function,
    /// A function without effects, which may stand anywhere in an expression.
    Pure,
}

#[derive(Clone)]
struct Routine {
    name: String,
    kind: Kind,
    parameters: Vec<Parameter>,
}

/// What a statement may name.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<(String, Type)>,
    routines: Vec<Routine>,
    /// The enclosing functions, whose results may be assigned.
    results: Vec<String>,
    labels: Vec<u32>,
    /// The control variables of this block that no loop is using, and those in use.
    idle_counters: Vec<String>,
    counters: Vec<String>,
    /// Every label placed in this block so far.
    declared_labels: Vec<u32>,
}

struct Block {
    labels: String,
    variables: String,
    routines: String,
    setup: String,
    body: String,
}

struct Generator {
    rng: Rng,
    scope: Scope,
    names: u32,
}

impl Generator {
    fn block(&mut self, depth: u32) -> Block {
        // The outermost labels come first, so that inner routines can jump to them.
        let outermost = self.new_labels(4);
        self.scope.declared_labels.clone_from(&outermost);
        self.scope.labels.extend(&outermost);

        let mut types: Vec<Type> = (0..self.rng.usize(1..4)).map(|_| self.any_type()).collect();
        if depth == 0 {
            types.extend(Type::ALL);
        }
        let (mut variables, mut setup) = (String::new(), String::new());
        for ty in types {
            let name = self.name("v");
            variables += &format!("{name}: {};\n", ty.name());
            setup += &format!("{name} := {};\n", self.first_value(ty));
            self.scope.variables.push((name, ty));
        }
        self.scope.idle_counters = vec![self.name("i"), self.name("i")];
        variables += &format!("{}: integer;\n", self.scope.idle_counters.join(", "));

        let inherited = self.scope.routines.len();
        let count = [self.rng.u32(2..5), self.rng.u32(0..3), self.rng.u32(0..4) / 2, 0];
        let routines = (0..count[depth as usize]).map(|_| self.routine(depth + 1)).collect();
        let mut body = self.sequence_with(&outermost, 5, 2);
        // No routine goes uncalled, and none is starved of fuel by those before it.
        for routine in self.scope.routines.clone().iter().skip(inherited) {
            if let (Kind::Procedure, Some(call)) = (routine.kind, self.call(routine, 2)) {
                let refuel = "if tanks > 0 then begin tanks := tanks - 1; fuel := 60 end";
                body += &format!(";\n{refuel};\nif fuel > 0 then {call}");
            }
        }
        let labels = self.scope.declared_labels.iter().map(u32::to_string).collect::<Vec<_>>();
        let labels = if labels.is_empty() {
            String::new()
        } else {
            format!("label {};\n", labels.join(", "))
        };
        Block { labels, variables, routines, setup, body }
    }

    fn routine(&mut self, depth: u32) -> String {
        let kind = self.pick(&[
            Kind::Procedure,
            Kind::Procedure,
            Kind::Procedure,
            Kind::Function,
            Kind::Pure,
        ]);
        let parameters = match kind {
            Kind::Procedure if self.one_in(3) => CALLBACK.to_vec(),
            _ => (0..self.rng.usize(..5)).map(|_| self.any_parameter(kind)).collect(),
        };
        let routine = Routine { name: self.name("p"), kind, parameters };
        let (name, outer) = (&routine.name, self.scope.clone());
        let formals: Vec<String> = routine.parameters.iter().map(|&p| self.formal(p)).collect();
        let formals =
            if formals.is_empty() { String::new() } else { format!("({})", formals.join(";\n")) };
        let heading = match kind {
            Kind::Procedure => format!("procedure {name}{formals};\n"),
            _ => format!("function {name}{formals}: integer;\n"),
        };
        let definition = if kind == Kind::Pure {
            let (condition, yes, no) =
                (self.condition(1), self.stored_integer(), self.stored_integer());
            format!("begin if {condition}\nthen {name} := {yes}\nelse {name} := {no} end;\n")
        } else {
            self.scope.routines.push(routine.clone());
            let mut start = String::from("fuel := fuel - 1;\n");
            if kind == Kind::Function {
                self.scope.results.push(name.clone());
                start += &format!("{name} := 0;\n");
            }
            let Block { labels, variables, routines, setup, body } = self.block(depth);
            format!("{labels}var {variables}{routines}begin {start}{setup}{body}\nend;\n")
        };
        self.scope = outer;
        self.scope.routines.push(routine);
        heading + &definition
    }

    fn any_parameter(&mut self, kind: Kind) -> Parameter {
        match self.rng.u32(..8) {
            0 if kind != Kind::Pure => Parameter::Procedure,
            0..=4 => Parameter::Var(self.any_type()),
            _ => Parameter::Value(self.any_type()),
        }
    }

    /// Declares a parameter, and brings it into scope.
    fn formal(&mut self, parameter: Parameter) -> String {
        let name = self.name("x");
        let (mode, ty) = match parameter {
            Parameter::Value(ty) => ("", ty),
            Parameter::Var(ty) => ("var ", ty),
            Parameter::Procedure => {
                let text = format!("procedure {name}(var y: integer; z: integer)");
                let parameters = CALLBACK.to_vec();
                self.scope.routines.push(Routine { name, kind: Kind::Procedure, parameters });
                return text;
            }
        };
        let text = format!("{mode}{name}: {}", ty.name());
        self.scope.variables.push((name, ty));
        text
    }

    fn first_value(&mut self, ty: Type) -> String {
        match ty {
            Type::Integer | Type::Small => self.rng.u8(..).to_string(),
            Type::Signed | Type::Real => self.rng.i8(..).to_string(),
            Type::Color => self.pick(&COLORS).into(),
            Type::Char => format!("'{}'", self.rng.lowercase()),
            Type::Overlay => "blank.u".into(),
            Type::Boolean => self.rng.bool().to_string(),
            Type::Bits => format!("[1, {}..9]", self.rng.u8(3..9)),
            Type::Link => "anchor".into(),
            Type::Row => "blank.r".into(),
            Type::Cell => "blank".into(),
            Type::Table => "blanks".into(),
        }
    }

    /// Statements that write out the globals.
    fn results(&self) -> String {
        let row = |row: &str| format!("for slot := -1 to 2 do write({row}[slot]:5);\n");
        let cell = |cell: &str| {
            format!("with {cell} do write(a:5, b:5, s:5, u.m:5, u.t:5, next^.a:5);\n")
                + &row(&format!("{cell}.r"))
        };
        let results = self.scope.variables.iter().map(|(name, ty)| match ty {
            Type::Integer | Type::Small | Type::Signed | Type::Char | Type::Boolean => {
                format!("write({name}:6);\n")
            }
            Type::Color => format!("write(ord({name}):2);\n"),
            Type::Real => format!("write({name}:8:2);\n"),
            Type::Overlay => format!("with {name} do write(ord(c):2, m:5, t:5);\n"),
            Type::Bits => format!("for slot := 0 to 15 do write(ord(slot in {name}):1);\n"),
            Type::Link => cell(&format!("{name}^")),
            Type::Row => row(name),
            Type::Cell => cell(name),
            Type::Table => COLORS.map(|index| cell(&format!("{name}[{index}]"))).concat(),
        });
        results.collect::<String>() + "writeln(fuel:5)\n"
    }

    fn any_type(&mut self) -> Type {
        if self.rng.bool() { Type::Integer } else { self.pick(&Type::ALL) }
    }

    fn new_labels(&mut self, most: u32) -> Vec<u32> {
        (0..self.rng.u32(..=most)).map(|_| self.number()).collect()
    }

    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}", self.number())
    }

    fn number(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Favours the end of the list, where the innermost names are.
    fn pick_near<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        let last = choices.len().checked_sub(1)?;
        Some(choices[self.rng.usize(..=last).max(self.rng.usize(..=last))].clone())
    }
}

impl Type {
    const ALL: [Self; 13] = [
        Self::Integer,
        Self::Small,
        Self::Signed,
        Self::Color,
        Self::Char,
        Self::Real,
        Self::Boolean,
        Self::Bits,
        Self::Link,
        Self::Row,
        Self::Overlay,
        Self::Cell,
        Self::Table,
    ];

    fn name(self) -> &'static str {
        let names = "integer small signed color char real boolean bits link row overlay cell table";
        names.split(' ').nth(self as usize).unwrap()
    }
}
