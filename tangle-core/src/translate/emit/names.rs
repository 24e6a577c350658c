//! Rust's names for the program's: in Rust's style, with the web's underscores, and all distinct.

use std::collections::{HashMap, HashSet};

use crate::translate::input::Input;
use crate::translate::ir::{MAIN, Program, Role, RoutineId};
use crate::translate::plan::{Home, Plan};
use crate::translate::types::{Kind, TypeId};

/// One of Rust's name spaces.
#[derive(Clone, Default)]
pub struct Space {
    taken: HashSet<String>,
    /// How many names have been made from each that was taken.
    tries: HashMap<String, usize>,
}

pub struct Names {
    /// By symbol: the position among the numeric macros.
    pub macro_of: Vec<usize>,
    pub macros: Vec<String>,
    pub constants: Vec<String>,
    pub definitions: Vec<String>,
    /// By type: the definition that gives it its name.
    pub defined_by: Vec<Option<usize>>,
    /// By type: the name of a record, an enumeration or a routine type that has no definition.
    pub anonymous: Vec<Option<String>>,
    /// By type: its fields or its values.
    pub members: Vec<Vec<String>>,
    pub variables: Vec<String>,
    pub routines: Vec<RoutineNames>,
    /// The method that switches activations, if anything has asked for it.
    pub switch: Option<String>,
    pub values: Space,
    pub types: Space,
    pub fields: Space,
    pub methods: Space,
}

#[derive(Clone, Default)]
pub struct RoutineNames {
    pub method: String,
    pub locals: Space,
    /// The program's fields for the present frame and the others, and the frame's type.
    pub frame: String,
    pub activations: String,
    pub frame_type: String,
}

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield Self";
/// The runtime's functions, which a local variable would hide.
const NOT_LOCAL: &str = "abs add boxed div divide is_among ln modulo mul neg round sqr sqrt sub \
    supplied trunc";
const NOT_GLOBAL: &str = "host foo baz quux";
const NOT_TYPE: &str = "Activations Bounds Box Clone Component Copy Debug Default Eq Err Fault File \
    Files FnMut Heap Host Members Ok Ord PartialEq PartialOrd Pointer Program Result Set Text Value";
const NOT_CONSTANT: &str = "BOOL_WIDTH INT_WIDTH REAL_WIDTH POOL";
const NOT_METHOD: &str = "new run";
/// What we call on records, or what Rust would find before an accessor.
pub const NOT_ACCESSOR: &str = "duplicate each_file into load store try_into zero zeros";

impl Space {
    pub fn without(reserved: &str) -> Self {
        Self { taken: reserved.split(' ').map(str::to_owned).collect(), tries: HashMap::new() }
    }

    /// `name`, or else with `suffix`, or else with a number.
    pub fn claim(&mut self, mut name: String, suffix: &str) -> String {
        if is_keyword(&name) {
            name.push('_');
        }
        if self.taken.insert(name.clone()) {
            return name;
        }
        let stem = name.trim_end_matches('_');
        let joint = if suffix.starts_with(char::is_alphabetic) { "" } else { "_" };
        loop {
            let tries = self.tries.entry(stem.to_owned()).or_insert(usize::from(suffix.is_empty()));
            *tries += 1;
            let other = if *tries == 1 {
                format!("{stem}{suffix}")
            } else {
                format!("{stem}{joint}{tries}")
            };
            if self.taken.insert(other.clone()) {
                return other;
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

impl Names {
    pub fn new(input: &Input, program: &Program, plan: &Plan) -> Self {
        let types = program.types.ids().count();
        let mut names = Self {
            macro_of: vec![usize::MAX; input.code.symbols.count()],
            macros: Vec::new(),
            constants: vec![String::new(); program.constants.len()],
            definitions: vec![String::new(); program.definitions.len()],
            defined_by: vec![None; types],
            anonymous: vec![None; types],
            members: vec![Vec::new(); types],
            variables: vec![String::new(); program.variables.len()],
            routines: vec![RoutineNames::default(); program.routines.len()],
            switch: None,
            values: Space::without(NOT_CONSTANT),
            types: Space::without(NOT_TYPE),
            fields: Space::without(NOT_GLOBAL),
            methods: Space::without(NOT_METHOD),
        };
        // The main block's names come first, so that they are the plain ones.
        for is_global in [true, false] {
            names.name_declarations(input, program, |owner| (owner == MAIN) == is_global);
            for (position, numeric) in
                input.code.numeric_macros.iter().enumerate().filter(|_| is_global)
            {
                names.macro_of[numeric.name.index()] = position;
                names.macros.push(names.values.claim(upper(input.symbol(numeric.name)), "_"));
            }
        }
        names.name_types(input, program);
        names.name_methods(input, program);
        for routine in 0..program.routines.len() {
            names.name_variables(input, program, plan, routine);
        }
        names
    }

    fn name_declarations(
        &mut self,
        input: &Input,
        program: &Program,
        is_due: impl Fn(RoutineId) -> bool,
    ) {
        for (id, constant) in
            program.constants.iter().enumerate().filter(|(_, it)| is_due(it.owner))
        {
            self.constants[id] = self.values.claim(upper(input.spelling(constant.name)), "_");
        }
        for (id, definition) in
            program.definitions.iter().enumerate().filter(|(_, it)| is_due(it.owner))
        {
            self.definitions[id] = self.types.claim(camel(input.spelling(definition.name)), "Type");
            if program.types[definition.denoter.ty].name == Some(definition.name) {
                self.defined_by[definition.denoter.ty.index()] = Some(id);
            }
        }
    }

    fn name_types(&mut self, input: &Input, program: &Program) {
        // Every routine has a type, but Rust needs only those of parameters.
        let signatures = program.types.ids().filter_map(|id| program.types.signature(id));
        let passed: HashSet<_> =
            signatures.flat_map(|it| &it.parameters).map(|formal| formal.ty).collect();
        for id in program.types.ids() {
            let (ty, mut space) = (&program.types[id], Space::default());
            let suffix = match &ty.kind {
                Kind::Record { fields, .. } => {
                    let mut space = Space::without("variant");
                    let names =
                        fields.iter().map(|it| space.claim(snake(input.spelling(it.name)), "_"));
                    self.members[id.index()] = names.collect();
                    "Record"
                }
                Kind::Enumeration(values) => {
                    let names =
                        values.iter().map(|&at| space.claim(camel(input.spelling(at)), "Value"));
                    self.members[id.index()] = names.collect();
                    "Choice"
                }
                Kind::Routine(_) if passed.contains(&id) => "Routine",
                _ => continue,
            };
            if let Some(context) = ty.context.filter(|_| ty.name.is_none()) {
                let name = camel(input.spelling(context)) + suffix;
                self.anonymous[id.index()] = Some(self.types.claim(name, "Type"));
            }
        }
    }

    fn name_methods(&mut self, input: &Input, program: &Program) {
        let fronted: HashSet<_> = program.routines.iter().filter_map(|it| it.forwards_to).collect();
        let mut order: Vec<_> = (1..program.routines.len()).collect();
        let rank = |id: RoutineId| match &program.routines[id] {
            routine if routine.is_external => 0,
            routine if routine.parent != Some(MAIN) || fronted.contains(&id) => 2,
            _ => 1,
        };
        order.sort_by_key(|&id| rank(id));
        for id in order {
            let routine = &program.routines[id];
            let mut name = snake(input.spelling(routine.name));
            if fronted.contains(&id) && !routine.is_external {
                name += "_in_place";
            } else if let Some(outer) =
                routine.parent.filter(|&it| it != MAIN && self.methods.has(&name))
            {
                name = format!("{}_{name}", snake(input.spelling(program.routines[outer].name)));
            }
            self.routines[id].method = self.methods.claim(name, "_");
        }
        self.routines[MAIN].method = self.methods.claim("main_block".to_owned(), "_");
    }

    fn name_variables(
        &mut self,
        input: &Input,
        program: &Program,
        plan: &Plan,
        routine: RoutineId,
    ) {
        let mut locals = Space::default();
        for id in program.routines[routine].variables() {
            let variable = &program.variables[id];
            let name = match variable.role {
                Role::Temporary(word) => word.to_owned(),
                _ => snake(input.spelling(variable.name)),
            };
            self.variables[id] = match plan.homes[id] {
                Home::Global => self.fields.claim(name, "_"),
                _ if is_among(&name, NOT_LOCAL) => locals.claim(name + "_", ""),
                _ => locals.claim(name, ""),
            };
        }
        let names = &mut self.routines[routine];
        names.locals = locals;
        if plan.routines[routine].has_frame {
            let stem = names.method.trim_end_matches('_');
            names.frame = self.fields.claim(stem.to_owned(), "_frame");
            names.activations = self.fields.claim(format!("{stem}_activations"), "");
            names.frame_type = self.types.claim(camel(stem) + "Frame", "Type");
        }
    }

    /// A word in snake case by which to name things that belong to a type.
    pub fn word_for(&self, input: &Input, program: &Program, ty: TypeId) -> String {
        match program.types[ty].name.or(program.types[ty].context) {
            Some(at) => snake(input.spelling(at)),
            None => program.types.describe(ty, input),
        }
    }
}

pub fn is_keyword(name: &str) -> bool {
    name.len() <= 8 && is_among(name, KEYWORDS)
}

fn is_among(name: &str, list: &str) -> bool {
    list.match_indices(name).any(|(at, _)| {
        let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == b' ');
        is_edge(list.as_bytes().get(at.wrapping_sub(1)))
            && is_edge(list.as_bytes().get(at + name.len()))
    })
}

/// Words are parted by single underscores, also where the web parts them by case.
pub fn snake(spelling: &str) -> String {
    let (mut name, mut previous) = (String::with_capacity(spelling.len()), b'_');
    for &byte in spelling.as_bytes() {
        if byte.is_ascii_uppercase() && previous.is_ascii_lowercase() {
            name.push('_');
        }
        if byte != b'_' || previous != b'_' {
            name.push(byte.to_ascii_lowercase() as char);
        }
        previous = byte;
    }
    if name.ends_with('_') {
        name.pop();
    }
    // `@&` can make a name of anything.
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("n{name}")
    }
}

pub fn upper(spelling: &str) -> String {
    snake(spelling).to_ascii_uppercase()
}

pub fn camel(spelling: &str) -> String {
    let mut name = String::with_capacity(spelling.len());
    for word in snake(spelling).split('_') {
        // Capitals in a row would make an acronym.
        let is_run = word.len() == 1 && name.ends_with(|last: char| last.is_ascii_uppercase());
        name += &if is_run { word[..1].to_owned() } else { word[..1].to_ascii_uppercase() };
        name += &word[1..];
    }
    name
}
