//! Types: how they are written, and the items that define them.

use super::Emitter;
use super::rust_expr::{Repr, RustExpr, convert};
use crate::translate::ir::{Denoter, TypeId, TypeKind, Width};

impl Emitter<'_> {
    /// A type, by the alias that the web used for it, if any.
    pub(super) fn denoter_name(&mut self, denoter: Denoter) -> String {
        let own_name = self.names.defined_by[denoter.ty.index()];
        match denoter.alias.filter(|&alias| Some(alias) != own_name) {
            Some(alias) => self.names.definitions[alias].clone(),
            None => self.type_name(denoter.ty, false),
        }
    }

    /// The Rust type of a variable, or with `narrow`, of an element of an array, a file or a packed
    /// record.
    pub(super) fn type_name(&mut self, ty: TypeId, narrow: bool) -> String {
        let repr = self.layout.stored(ty, narrow);
        let name = match (self.names.defined_by[ty.index()], &self.names.anonymous[ty.index()]) {
            (Some(id), _) if repr == self.layout.stored(ty, false) => {
                self.names.definitions[id].clone()
            }
            (_, Some(name)) => name.clone(),
            _ => return self.type_structure(ty, repr),
        };
        let is_boxed = self.ir.types.is_record(ty) && self.layout.of(ty).is_boxed;
        if is_boxed { format!("Box<{name}>") } else { name }
    }

    /// The Rust type in which a value is computed. It differs from a variable's for short reals.
    pub(super) fn computed_type(&mut self, ty: TypeId) -> String {
        if ty == TypeId::REAL { "f64".to_owned() } else { self.type_name(ty, false) }
    }

    pub(super) fn file_type(&mut self, component: TypeId) -> String {
        if component == TypeId::CHAR {
            return "Text".to_owned();
        }
        self.features.binary_files = true;
        format!("File<{}>", self.type_name(component, true))
    }

    /// The type of a method that is passed as an argument.
    pub(super) fn fn_pointer_type(&mut self, signature: TypeId) -> String {
        let signature = self.ir.types.signature(signature).expect("this is a routine's type");
        let mut text = "fn(&mut Program".to_owned();
        for formal in &signature.parameters {
            text += ", ";
            text += &match formal.by_reference && !self.ir.types.is_file(formal.ty) {
                true => self.place_type(formal.ty),
                false => self.type_name(formal.ty, false),
            };
        }
        match signature.result {
            TypeId::NOTHING => text + ") -> Result",
            result => format!("{text}) -> Result<{}>", self.type_name(result, false)),
        }
    }

    pub(super) fn zero(&mut self, ty: TypeId) -> String {
        let types = &self.ir.types;
        match (self.layout.computed(ty), &types[ty].kind) {
            (Repr::Integer(_), _) => "0".to_owned(),
            (Repr::F64, _) => "0.0".to_owned(),
            (_, TypeKind::Pointer(_)) => "Pointer::NIL".to_owned(),
            (_, TypeKind::Routine(signature)) => {
                let code =
                    format!("|_{}| unreachable!()", ", _".repeat(signature.parameters.len()));
                match self.plan.closure_frames.len() {
                    0 => code,
                    count => format!("({code}, [0; {count}])"),
                }
            }
            _ if types.range(ty).is_some() => self.ordinal_constant(ty, 0).text,
            _ => "Value::zero()".to_owned(),
        }
    }

    pub(super) fn type_items(&mut self) -> String {
        let mut items = String::new();
        for (id, definition) in self.ir.definitions.iter().enumerate() {
            let (ty, name) = (definition.denoter.ty, self.names.definitions[id].clone());
            let is_own = self.names.defined_by[ty.index()] == Some(id);
            let kind = &self.ir.types[ty].kind;
            if is_own && matches!(kind, TypeKind::Record { .. } | TypeKind::Enumeration(_)) {
                items += &self.notes_above(&definition.notes);
                items += &(self.nominal_item(ty, &name) + &self.notes.blank_line());
                continue;
            }
            let meaning = match is_own {
                true => self.type_structure(ty, self.layout.stored(ty, false)),
                false => self.denoter_name(definition.denoter),
            };
            items += &self.with_notes(&definition.notes, &format!("pub type {name} = {meaning};"));
        }
        for ty in self.ir.types.ids() {
            if let Some(name) = self.names.anonymous[ty.index()].clone() {
                items += &self.anonymous_item(ty, &name);
            }
        }
        // Only when all other types are written is it known whether there are sets.
        let (low, words) = self.layout.set;
        match self.features.sets {
            true => format!("pub type Members = Set<{low}, {words}>;\n{items}"),
            false => items,
        }
    }

    fn type_structure(&mut self, ty: TypeId, repr: Repr) -> String {
        let types = &self.ir.types;
        if let Some(name) = repr.name() {
            return name.to_owned();
        }
        match types[ty].kind {
            TypeKind::Subrange { host, .. } => self.type_name(host, false),
            TypeKind::Array { index, element } => {
                let element = self.type_name(element, true);
                array_type(&element, types.count(index), self.layout.of(ty).is_boxed)
            }
            TypeKind::File(component) => self.file_type(component),
            TypeKind::Set(_) => {
                self.features.sets = true;
                "Members".to_owned()
            }
            TypeKind::Pointer(_) => {
                self.features.pointers = true;
                "Pointer".to_owned()
            }
            _ if ty == TypeId::BOOLEAN => "bool".to_owned(),
            _ => "()".to_owned(),
        }
    }

    fn anonymous_item(&mut self, ty: TypeId, name: &str) -> String {
        if self.ir.types.signature(ty).is_none() {
            return self.notes.blank_line() + &self.nominal_item(ty, name);
        }
        let code = self.fn_pointer_type(ty);
        match self.plan.closure_frames.len() {
            0 => format!("pub type {name} = {code};\n"),
            count => format!("pub type {name} = ({code}, [usize; {count}]);\n"),
        }
    }

    /// The definition of a record or an enumeration.
    fn nominal_item(&mut self, ty: TypeId, name: &str) -> String {
        match self.ir.types.is_record(ty) {
            true => self.record(ty, name) + &self.accessor_items(ty, name),
            false => self.enumeration(ty, name),
        }
    }

    fn enumeration(&mut self, ty: TypeId, name: &str) -> String {
        let values = self.names.members[ty.index()].clone();
        let blank = self.notes.blank_line();
        let all: Vec<_> = values.iter().map(|value| format!("Self::{value}")).collect();
        let (first, all) = (&all[0], all.join(", "));
        let mut text = format!(
            "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]\npub enum {name} {{ {} }}\n\
             {blank}impl {name} {{\n\
             /// Pascal's `ord`.\npub fn ord(self) -> i32 {{ self as i32 }}\n\
             /// The value with an ordinal number, or the first if there is none.\n\
             pub fn nth(number: i32) -> Self {{ *[{all}].get(number as usize).unwrap_or(&{first}) }}\n}}\n\
             {blank}impl Value for {name} {{\nfn zero() -> Self {{ {first} }}\nfn duplicate(&self) -> Self {{ *self }}\n}}\n",
            values.join(", ")
        );
        if self.layout.of(ty).is_encoded {
            let width = Width::holding((0, values.len() as i32 - 1));
            let (repr, load) = (Repr::Integer(width), format!("load::<{}>(bytes, 0)", width.name));
            let stored = convert("self.ord()", Repr::I32, repr).prefixed('&').text;
            let store = format!("store(bytes, 0, {stored});");
            let load = format!("Self::nth({})", convert(load, repr, Repr::I32).text);
            text += &self.component(name, width.bytes, &store, &load);
        }
        text
    }

    /// Variants that share bytes are one field, `variant`.
    fn record(&mut self, ty: TypeId, name: &str) -> String {
        let (types, layout) = (&self.ir.types, self.layout.of(ty).clone());
        let fields =
            &types.fields(ty)[..layout.variant.map_or(layout.offsets.len(), |it| it.first_field)];
        let (mut declared, mut files, mut stores) = (String::new(), String::new(), String::new());
        let (mut zeros, mut copies, mut loads) = (Vec::new(), Vec::new(), Vec::new());
        for (position, field) in fields.iter().enumerate() {
            let member = self.names.members[ty.index()][position].clone();
            let rust_type = self.type_name(field.ty, types[ty].packed);
            declared += &self.field(&field.notes, &format!("pub {member}: {rust_type}"));
            let [held, narrow] =
                [types[ty].packed, true].map(|narrow| self.layout.stored(field.ty, narrow));
            let own = RustExpr::atom(format!("self.{member}"), held);
            zeros.push(format!("{member}: {}", self.zero(field.ty)));
            copies.push(format!("{member}: {}", self.owned(own.clone(), field.ty).text));
            if types[field.ty].has_file {
                files += &format!("self.{member}.each_file(replace);\n");
            }
            if layout.is_encoded {
                let (offset, stored) = (layout.offsets[position], own.converted(narrow));
                stores += &format!("store(bytes, {offset}, {});\n", stored.prefixed('&').text);
                let loaded = format!("load::<{}>(bytes, {offset})", self.type_name(field.ty, true));
                loads.push(format!("{member}: {}", convert(loaded, narrow, held).text));
            }
        }
        if let Some(variant) = layout.variant {
            declared +=
                &format!("variant: {},\n", array_type("u8", variant.size, variant.is_boxed));
            zeros.push("variant: Value::zero()".to_owned());
            copies.push("variant: self.variant.duplicate()".to_owned());
            stores += &format!("store(bytes, {}, &self.variant);\n", variant.offset);
            loads.push(format!("variant: load(bytes, {})", variant.offset));
        }

        let (whole, blank) = (self.type_name(ty, false), self.notes.blank_line());
        let value = |fields: &[String]| match layout.is_boxed {
            true => format!("Box::new({name} {{ {} }})", fields.join(", ")),
            false => format!("Self {{ {} }}", fields.join(", ")),
        };
        let copy = if layout.is_copy { "Clone, Copy, " } else { "" };
        let duplicate = if layout.is_copy { "*self".to_owned() } else { value(&copies) };
        let comparable = if types[ty].has_file { "" } else { ", PartialEq" };
        let mut text = format!(
            "#[derive({copy}Debug{comparable})]\npub struct {name} {{\n{declared}}}\n\
             {blank}impl Value for {whole} {{\n#[inline]\nfn zero() -> Self {{ {} }}\n#[inline]\nfn duplicate(&self) -> Self {{ {duplicate} }}\n}}\n",
            value(&zeros),
        );
        if types[ty].has_file {
            text += &format!(
                "{blank}impl Files for {whole} {{\nfn each_file(&mut self, replace: &mut dyn FnMut(u32) -> u32) {{\n{files}}}\n}}\n"
            );
        }
        if layout.is_encoded {
            text += &self.component(&whole, layout.size, &stores, &value(&loads));
        }
        text
    }

    fn component(&mut self, ty: &str, size: u64, store: &str, load: &str) -> String {
        format!(
            "{}impl Component for {ty} {{\nconst SIZE: usize = {size};\n\
             #[inline]\nfn store(&self, bytes: &mut [u8]) {{ {store} }}\n\
             #[inline]\nfn load(bytes: &[u8]) -> Self {{ {load} }}\n}}\n",
            self.notes.blank_line(),
        )
    }
}

fn array_type(element: &str, count: u64, is_boxed: bool) -> String {
    if is_boxed { format!("Box<[{element}; {count}]>") } else { format!("[{element}; {count}]") }
}
