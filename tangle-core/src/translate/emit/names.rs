//! Rust names for the program's names: in Rust's style, with the web's underscores, and all
//! distinct.

use std::collections::{HashMap, HashSet};

use crate::translate::ir::{Ir, MAIN, Role, RoutineId, TypeId, TypeKind};
use crate::translate::plan::{Plan, Storage};
use crate::translate::tokens::Tokens;

/// The names that are taken in one of Rust's namespaces.
#[derive(Clone, Default)]
pub(crate) struct Namespace {
    taken: HashSet<String>,
    /// For each name that was asked for twice, the last number tried, so that the search is not
    /// quadratic.
    tries: HashMap<String, usize>,
}

/// The Rust name of everything that the program declares.
///
/// Users' code depends on the public ones, so the order in which they are claimed and the lists of
/// reserved names must not change. The web's own names are claimed first. Helpers claim theirs
/// later, from the same namespaces, and so never displace one.
pub(crate) struct Names {
    /// By symbol: its position among the macros that stand for a number, if it is one.
    pub macro_of: Vec<Option<usize>>,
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
    /// The field that gives out file handles, if any routine makes or ends a file variable.
    pub handles: Option<String>,
    pub values: Namespace,
    pub types: Namespace,
    pub fields: Namespace,
    pub methods: Namespace,
}

#[derive(Clone, Default)]
pub(crate) struct RoutineNames {
    pub method: String,
    pub locals: Namespace,
    /// The fields of `Program` for the current frame and for the others, and the frame's type.
    pub frame: String,
    pub activations: String,
    pub frame_type: String,
}

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield Self";
/// The runtime's functions, which a local variable would hide.
const RESERVED_LOCALS: &str =
    "abs add boxed div divide is_among ln modulo mul neg round sqr sqrt sub supplied trunc";
/// A global named `foo` is the public field `foo_`, and users' code may rely on that.
const RESERVED_FIELDS: &str = "host foo baz quux";
/// The types and traits that generated code names. The web's type `files` becomes `FilesType`.
const RESERVED_TYPES: &str = "Activations Bounds Box Clone Component Copy Debug Default Eq Err \
    Fault File Files FnMut Heap Host Members Ok Ord PartialEq PartialOrd Pointer Program Result \
    Set Text Value";
const RESERVED_CONSTANTS: &str = "BOOL_WIDTH INT_WIDTH REAL_WIDTH POOL";
const RESERVED_METHODS: &str = "new run";
/// Trait methods of records, which an accessor would hide or be hidden by.
pub(crate) const RESERVED_ACCESSORS: &str =
    "duplicate each_file into load store try_into zero zeros";

impl Namespace {
    pub(crate) fn without(reserved: &str) -> Self {
        Self { taken: reserved.split(' ').map(str::to_owned).collect(), tries: HashMap::new() }
    }

    /// Takes `name` if it is free, or else `name` with `suffix`, or else `name` with a number.
    pub(crate) fn claim(&mut self, mut name: String, suffix: &str) -> String {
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
            let other = match *tries {
                1 => format!("{stem}{suffix}"),
                number => format!("{stem}{joint}{number}"),
            };
            if self.taken.insert(other.clone()) {
                return other;
            }
        }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

impl Names {
    pub(crate) fn new(tokens: &Tokens, ir: &Ir, plan: &Plan) -> Self {
        let types = ir.types.ids().count();
        let mut names = Self {
            macro_of: vec![None; tokens.symbols.count()],
            macros: vec![String::new(); tokens.named_numbers.len()],
            constants: vec![String::new(); ir.constants.len()],
            definitions: vec![String::new(); ir.definitions.len()],
            defined_by: vec![None; types],
            anonymous: vec![None; types],
            members: vec![Vec::new(); types],
            variables: vec![String::new(); ir.variables.len()],
            routines: vec![RoutineNames::default(); ir.routines.len()],
            switch: None,
            handles: None,
            values: Namespace::without(RESERVED_CONSTANTS),
            types: Namespace::without(RESERVED_TYPES),
            fields: Namespace::without(RESERVED_FIELDS),
            methods: Namespace::without(RESERVED_METHODS),
        };
        // The main block's names come first, so that they are the plain ones.
        names.name_declarations(tokens, ir, |owner| owner == MAIN);
        names.name_numbers(tokens, true);
        names.name_declarations(tokens, ir, |owner| owner != MAIN);
        // The constants of other macros are private, so they come last.
        names.name_numbers(tokens, false);
        for (name, constant) in names.constants.iter_mut().zip(&ir.constants) {
            if let Some(symbol) = constant.from_macro {
                *name = names.values.claim(upper(tokens.symbol(symbol)), "_");
            }
        }
        names.name_types(tokens, ir);
        names.name_methods(tokens, ir);
        for routine in 0..ir.routines.len() {
            names.name_variables(tokens, ir, plan, routine);
        }
        names
    }

    fn name_numbers(&mut self, tokens: &Tokens, is_numeric: bool) {
        let numbers = tokens.named_numbers.iter().enumerate();
        for (position, number) in numbers.filter(|(_, it)| it.is_numeric == is_numeric) {
            self.macro_of[number.definition.name.index()] = Some(position);
            self.macros[position] =
                self.values.claim(upper(tokens.symbol(number.definition.name)), "_");
        }
    }

    /// Names the constants and types of the routines that are `chosen`.
    fn name_declarations(&mut self, tokens: &Tokens, ir: &Ir, chosen: fn(RoutineId) -> bool) {
        let declared = ir.constants.iter().enumerate().filter(|(_, it)| it.from_macro.is_none());
        for (id, constant) in declared.filter(|(_, it)| chosen(it.owner)) {
            self.constants[id] = self.values.claim(upper(tokens.spelling(constant.name)), "_");
        }
        let definitions = ir.definitions.iter().enumerate();
        for (id, definition) in definitions.filter(|(_, it)| chosen(it.owner)) {
            let name = camel(tokens.spelling(definition.name));
            self.definitions[id] = self.types.claim(name, "Type");
            if ir.types[definition.denoter.ty].name == Some(definition.name) {
                self.defined_by[definition.denoter.ty.index()] = Some(id);
            }
        }
    }

    fn name_types(&mut self, tokens: &Tokens, ir: &Ir) {
        // Every routine has a type, but Rust needs only those of parameters.
        let signatures = ir.types.ids().filter_map(|id| ir.types.signature(id));
        let passed: HashSet<_> =
            signatures.flat_map(|it| &it.parameters).map(|formal| formal.ty).collect();
        for id in ir.types.ids() {
            let (ty, members) = (&ir.types[id], &mut self.members[id.index()]);
            let suffix = match &ty.kind {
                TypeKind::Record { fields, .. } => {
                    let mut space = Namespace::without("variant");
                    let names = fields.iter().map(|field| snake(tokens.spelling(field.name)));
                    members.extend(names.map(|name| space.claim(name, "_")));
                    "Record"
                }
                TypeKind::Enumeration(values) => {
                    let mut space = Namespace::default();
                    let names = values.iter().map(|&at| camel(tokens.spelling(at)));
                    members.extend(names.map(|name| space.claim(name, "Value")));
                    "Choice"
                }
                TypeKind::Routine(_) if passed.contains(&id) => "Routine",
                _ => continue,
            };
            if let Some(context) = ty.context.filter(|_| ty.name.is_none()) {
                let name = camel(tokens.spelling(context)) + suffix;
                self.anonymous[id.index()] = Some(self.types.claim(name, "Type"));
            }
        }
    }

    fn name_methods(&mut self, tokens: &Tokens, ir: &Ir) {
        let forwarded: HashSet<_> = ir.routines.iter().filter_map(|it| it.forwards_to).collect();
        let mut order: Vec<_> = (1..ir.routines.len()).collect();
        let rank = |id: RoutineId| match &ir.routines[id] {
            routine if routine.is_external => 0,
            routine if routine.parent != Some(MAIN) || forwarded.contains(&id) => 2,
            _ => 1,
        };
        order.sort_by_key(|&id| rank(id));
        for id in order {
            let routine = &ir.routines[id];
            let mut name = snake(tokens.spelling(routine.name));
            if forwarded.contains(&id) && !routine.is_external {
                name += "_in_place";
            } else if let Some(outer) =
                routine.parent.filter(|&it| it != MAIN && self.methods.has(&name))
            {
                name = format!("{}_{name}", snake(tokens.spelling(ir.routines[outer].name)));
            }
            self.routines[id].method = self.methods.claim(name, "_");
        }
        self.routines[MAIN].method = self.methods.claim("main_block".to_owned(), "_");
    }

    fn name_variables(&mut self, tokens: &Tokens, ir: &Ir, plan: &Plan, routine: RoutineId) {
        let mut locals = Namespace::default();
        for id in ir.routines[routine].variables() {
            let variable = &ir.variables[id];
            let name = match variable.role {
                Role::Temporary(word) => word.to_owned(),
                _ => snake(tokens.spelling(variable.name)),
            };
            self.variables[id] = match plan.storage[id] {
                Storage::Global => self.fields.claim(name, "_"),
                _ if is_among(&name, RESERVED_LOCALS) => locals.claim(name + "_", ""),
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
}

/// A name for a type in snake case, from which the names of its helpers are made.
pub(crate) fn type_stem(tokens: &Tokens, ir: &Ir, ty: TypeId) -> String {
    match ir.types[ty].name.or(ir.types[ty].context) {
        Some(at) => snake(tokens.spelling(at)),
        None => ir.types.describe(ty, tokens),
    }
}

pub(crate) fn is_keyword(name: &str) -> bool {
    name.len() <= "continue".len() && is_among(name, KEYWORDS)
}

/// Whether a list of words has `name`. It searches instead of splitting, which is slow when the
/// macro runs unoptimised.
fn is_among(name: &str, list: &str) -> bool {
    list.match_indices(name).any(|(at, _)| {
        let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == b' ');
        is_edge(list.as_bytes().get(at.wrapping_sub(1)))
            && is_edge(list.as_bytes().get(at + name.len()))
    })
}

/// `bufSize` and `buf__size` both become `buf_size`.
pub(crate) fn snake(spelling: &str) -> String {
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
    // `@&` can make a name that does not begin with a letter.
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name.insert(0, 'n');
    }
    name
}

pub(crate) fn upper(spelling: &str) -> String {
    snake(spelling).to_ascii_uppercase()
}

pub(crate) fn camel(spelling: &str) -> String {
    let mut name = String::with_capacity(spelling.len());
    for word in snake(spelling).split('_') {
        // `a_b` becomes `Ab`, since `AB` would read as an acronym.
        let is_run = word.len() == 1 && name.ends_with(|last: char| last.is_ascii_uppercase());
        name += &if is_run { word[..1].to_owned() } else { word[..1].to_ascii_uppercase() };
        name += &word[1..];
    }
    name
}
