//! Places: how a `var` parameter is passed when `&mut` will not do. `plan/aliasing.rs` says when.
//!
//! For each type there is an enum with a variant for each variable that is ever passed, and a pair
//! of methods that read and write the variable that a value names.

use std::collections::BTreeMap;

use super::Emitter;
use super::lvalues::{Access, Lvalue, Root, Step};
use super::names::{Namespace, camel, type_stem};
use super::rust_expr::{RustExpr, convert};
use crate::translate::ir::{Expr, TypeId, VariableId};
use crate::translate::plan::Storage;

/// The enum of the places of one type, and its two methods.
pub(crate) struct PlaceEnum {
    name: String,
    getter: String,
    setter: String,
    variant_names: Namespace,
    variants: BTreeMap<VariantKey, PlaceVariant>,
    /// Whether it needs the variant `Nowhere`, the value in a frame whose routine has not been
    /// called.
    has_zero: bool,
}

/// What identifies a variant: its root, and the fields on the way, with `None` for an element.
type VariantKey = (RootKey, Vec<Option<usize>>);

/// A [`Root`] without what is known only at run time.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum RootKey {
    Variable(VariableId),
    Heap(TypeId),
    Buffer(TypeId),
    Place(TypeId),
}

struct PlaceVariant {
    name: String,
    /// The name and type of each value that it carries.
    payload: Vec<(String, String)>,
    /// The variable, in terms of those names.
    lvalue: Lvalue,
}

impl Emitter<'_> {
    /// Whether the methods get and set a value, instead of returning a reference. A scalar may be
    /// stored narrowly, and any type may lie in a variant, so that there is nothing to refer to.
    pub(super) fn is_passed_whole(&self, ty: TypeId) -> bool {
        !self.ir.types.is_structure(ty) || self.layout.of(ty).is_overlaid
    }

    pub(super) fn place_type(&mut self, ty: TypeId) -> String {
        self.place_enum(ty).name.clone()
    }

    pub(super) fn place_zero(&mut self, ty: TypeId) -> String {
        self.place_enum(ty).has_zero = true;
        self.place_type(ty) + "::Nowhere"
    }

    pub(super) fn place_methods(&mut self, ty: TypeId) -> (String, String) {
        let places = self.place_enum(ty);
        (places.getter.clone(), places.setter.clone())
    }

    /// The place that names a variable, such as `IntegerPlace::Table(position)`.
    pub(super) fn place(&mut self, variable: &Expr) -> RustExpr {
        let mut lvalue = self.lvalue(variable, Access::Read);
        if let (Root::Place(place), []) = (&lvalue.root, &lvalue.steps[..]) {
            return RustExpr::other(place.clone());
        }
        let (root, mut words) = self.root_key(&lvalue);
        let (mut values, mut payload, mut path) = (Vec::new(), Vec::new(), Vec::new());
        if let Some((name, rust_type, value)) = self.take_root_value(&mut lvalue) {
            values.push(value);
            payload.push((name.to_owned(), rust_type));
        }
        for step in &mut lvalue.steps {
            match step {
                Step::Field(record, field) => {
                    path.push(Some(*field));
                    words += &camel(&self.names.members[record.index()][*field]);
                }
                Step::Element(_, position) => {
                    path.push(None);
                    let name = format!("position_{}", payload.len() + 1);
                    values.push(std::mem::replace(position, name.clone()));
                    payload.push((name, "usize".to_owned()));
                }
            }
        }
        let places = self.place_enum(variable.ty);
        let variant = places.variants.entry((root, path)).or_insert_with(|| PlaceVariant {
            name: places.variant_names.claim(words, "Part"),
            payload,
            lvalue,
        });
        RustExpr::other(format!("{}::{}{}", places.name, variant.name, tuple(&values)))
    }

    /// What identifies an lvalue's root, and the start of its variant's name.
    fn root_key(&self, lvalue: &Lvalue) -> (RootKey, String) {
        let (names, ty) = (&self.names, lvalue.root_type);
        let stem = camel(&type_stem(self.tokens, self.ir, ty));
        match lvalue.root {
            Root::Variable(id, _) if self.plan.storage[id] == Storage::Frame => {
                let frame = &names.routines[self.ir.variables[id].owner].frame;
                (RootKey::Variable(id), camel(&format!("{frame}_{}", names.variables[id])))
            }
            Root::Variable(id, _) => (RootKey::Variable(id), camel(&names.variables[id])),
            Root::Heap(..) => (RootKey::Heap(ty), stem + "Target"),
            Root::Buffer(..) => (RootKey::Buffer(ty), stem + "Buffer"),
            Root::Place(_) | Root::Plain(_) => (RootKey::Place(ty), format!("In{stem}")),
        }
    }

    /// Replaces the run-time part of a root, such as a pointer, by a name for the variant to bind.
    /// Returns that name, its type and its value.
    fn take_root_value(&mut self, lvalue: &mut Lvalue) -> Option<(&'static str, String, String)> {
        let ty = lvalue.root_type;
        let bind = |text: &mut String| std::mem::replace(text, "root".to_owned());
        match &mut lvalue.root {
            Root::Variable(id, activation) => {
                let owner = self.ir.variables[*id].owner;
                self.plan.routines[owner].stacks_frames.then(|| {
                    *activation = Some("activation".to_owned());
                    let all = &self.names.routines[owner].activations;
                    ("activation", "usize".to_owned(), format!("self.{all}.current()"))
                })
            }
            Root::Heap(pointer, line) => {
                let (pointer, line) = (bind(pointer), line.take()?);
                let checked = format!("{}.live({pointer}, {line})?", self.heap(ty));
                Some(("root", "Pointer".to_owned(), checked))
            }
            Root::Buffer(file, line) => {
                let (file, line) = (bind(file), line.take()?);
                self.method.prelude += &format!("self.host.buffer_mut({file}, {line})?;\n");
                Some(("root", self.file_type(ty), file))
            }
            Root::Place(whole) => Some(("root", self.place_type(ty), bind(whole))),
            Root::Plain(_) => unreachable!("a constant is no variable, and a file needs no place"),
        }
    }

    fn place_enum(&mut self, ty: TypeId) -> &mut PlaceEnum {
        let is_whole = self.is_passed_whole(ty);
        self.place_enums.entry(ty).or_insert_with(|| {
            let word = type_stem(self.tokens, self.ir, ty);
            let setter = if is_whole { format!("set_{word}_at") } else { format!("{word}_at_mut") };
            PlaceEnum {
                name: self.names.types.claim(camel(&word) + "Place", "Type"),
                getter: self.names.methods.claim(word + "_at", ""),
                setter: self.names.methods.claim(setter, ""),
                variant_names: Namespace::without("Nowhere"),
                variants: BTreeMap::new(),
                has_zero: false,
            }
        })
    }

    /// The enumerations, and the program's methods for them.
    pub(super) fn place_items(&mut self) -> (String, String) {
        let (mut items, mut methods) = (String::new(), String::new());
        for ty in self.place_enums.keys().copied().collect::<Vec<_>>() {
            let places = self.place_enum(ty);
            let variants: Vec<_> = std::mem::take(&mut places.variants).into_values().collect();
            let (name, has_zero) = (places.name.clone(), places.has_zero || variants.is_empty());
            let declare = |variant: &PlaceVariant| {
                let types: Vec<_> = variant.payload.iter().map(|(_, ty)| ty.clone()).collect();
                variant.name.clone() + &tuple(&types)
            };
            let mut declared: Vec<_> = variants.iter().map(declare).collect();
            declared.extend(has_zero.then(|| "Nowhere".to_owned()));
            items += &format!(
                "{}/// A variable that is passed as a `var` parameter.\n#[derive(Clone, Copy)]\npub enum {name} {{ {} }}\n",
                self.notes.blank_line(),
                declared.join(", "),
            );
            methods += &self.place_accessors(ty, &variants, has_zero);
        }
        (items, methods)
    }

    fn place_accessors(&mut self, ty: TypeId, variants: &[PlaceVariant], has_zero: bool) -> String {
        let (name, (getter, setter)) = (self.place_type(ty), self.place_methods(ty));
        let (value_type, is_whole) = (self.type_name(ty, false), self.is_passed_whole(ty));
        let repr = self.layout.stored(ty, false);
        let (mut reads, mut writes) = (String::new(), String::new());
        for PlaceVariant { name: variant, payload, lvalue } in variants {
            self.begin_statement();
            let names: Vec<_> = payload.iter().map(|(name, _)| name.clone()).collect();
            let pattern = format!("{name}::{variant}{}", tuple(&names));
            let value = self.read(lvalue).converted(repr);
            let (read, write) = if is_whole {
                let given = convert("value", repr, self.repr_of(lvalue));
                (self.owned(value, ty).text, format!("{{ {} }}", self.write(lvalue, &given.text)))
            } else {
                (value.borrowed().text, self.borrow(lvalue) + ",")
            };
            reads += &format!("{pattern} => {read},\n");
            writes += &format!("{pattern} => {write}\n");
        }
        if has_zero {
            let arm = format!("{name}::Nowhere => unreachable!(),\n");
            (reads, writes) = (reads + &arm, writes + &arm);
        }
        let (got, set) = match is_whole {
            true => (value_type.clone(), format!(", value: {value_type})")),
            false => (format!("&{value_type}"), format!(") -> &mut {value_type}")),
        };
        let blank = self.notes.blank_line();
        format!(
            "{blank}#[inline]\nfn {getter}(&self, place: {name}) -> {got} {{ match place {{\n{reads}}} }}\n\
             {blank}#[inline]\nfn {setter}(&mut self, place: {name}{set} {{ match place {{\n{writes}}} }}\n"
        )
    }
}

fn tuple(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
