//! `var` parameters that must be the variable itself.
//!
//! For each type there is an enumeration of the places that the program ever passes, and a pair of
//! methods that read and write the place that a value names.

use std::collections::BTreeMap;

use super::Emitter;
use super::names::{Space, camel};
use super::places::{Access, Place, Root, Step};
use super::rust::{Repr, Rust};
use crate::translate::ir::Expr;
use crate::translate::plan::Home;
use crate::translate::types::TypeId;

/// The places of one type.
pub struct Places {
    name: String,
    getter: String,
    setter: String,
    variant_names: Space,
    variants: BTreeMap<Shape, Variant>,
    /// Whether a frame must hold one before there is any.
    has_zero: bool,
}

/// The kind of root, which root it is, and the fields on the way, with `None` for an element.
type Shape = (u8, usize, Vec<Option<usize>>);

struct Variant {
    name: String,
    /// The name and type of each value that it carries.
    payload: Vec<(String, String)>,
    /// The place, in terms of those names.
    place: Place,
}

impl Emitter<'_> {
    /// Whether a place of the type may have no Rust reference, so that it is got and set whole.
    pub(super) fn is_passed_whole(&self, ty: TypeId) -> bool {
        !self.program.types.is_structure(ty) || self.layout.of(ty).is_overlaid
    }

    pub(super) fn reference_type(&mut self, ty: TypeId) -> String {
        self.places(ty).name.clone()
    }

    pub(super) fn reference_zero(&mut self, ty: TypeId) -> String {
        self.places(ty).has_zero = true;
        self.reference_type(ty) + "::Nowhere"
    }

    pub(super) fn reference_methods(&mut self, ty: TypeId) -> (String, String) {
        let places = self.places(ty);
        (places.getter.clone(), places.setter.clone())
    }

    /// The value that names a variable.
    pub(super) fn reference(&mut self, variable: &Expr) -> Rust {
        let mut place = self.place(variable, Access::Read);
        if let (Root::Reference(reference), []) = (&place.root, &place.steps[..]) {
            return Rust::atom(reference.clone(), Repr::Other);
        }
        let (mut values, mut payload) = (Vec::new(), Vec::new());
        let (kind, which, mut words) = self.generalize_root(&mut place, &mut values, &mut payload);
        let mut path = Vec::new();
        for step in &mut place.steps {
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
        let places = self.places(variable.ty);
        let variant = places.variants.entry((kind, which, path)).or_insert_with(|| Variant {
            name: places.variant_names.claim(words, "Part"),
            payload,
            place,
        });
        Rust::atom(format!("{}::{}{}", places.name, variant.name, tuple(&values)), Repr::Other)
    }

    /// Moves what varies in a root into the payload. Returns what identifies the root, and a name.
    fn generalize_root(
        &mut self,
        place: &mut Place,
        values: &mut Vec<String>,
        payload: &mut Vec<(String, String)>,
    ) -> (u8, usize, String) {
        let (ty, mut name) = (place.root_type, "root".to_owned());
        let word = camel(&self.names.word_for(self.input, self.program, ty));
        let (root, value, rust_type, identity) =
            match std::mem::replace(&mut place.root, Root::Plain(String::new())) {
                Root::Variable(id, _) => {
                    let (owner, mut word) =
                        (self.program.variables[id].owner, camel(&self.names.variables[id]));
                    if self.plan.homes[id] == Home::Frame {
                        word = camel(&format!(
                            "{}_{}",
                            self.names.routines[owner].frame, self.names.variables[id]
                        ));
                    }
                    if !self.plan.routines[owner].stacks_frames {
                        place.root = Root::Variable(id, None);
                        return (0, id, word);
                    }
                    name = "activation".to_owned();
                    let value =
                        format!("self.{}.present()", self.names.routines[owner].activations);
                    (
                        Root::Variable(id, Some(name.clone())),
                        value,
                        "usize".to_owned(),
                        (0, id, word),
                    )
                }
                Root::Heap(pointer, line) => {
                    let value =
                        format!("{}.live({pointer}, {})?", self.heap(ty), line.unwrap_or_default());
                    (
                        Root::Heap(name.clone(), None),
                        value,
                        "Pointer".to_owned(),
                        (1, ty.index(), word + "Target"),
                    )
                }
                Root::Buffer(file, line) => {
                    self.method.prelude.push(format!(
                        "self.host.buffer_mut({file}, {})?;\n",
                        line.unwrap_or_default()
                    ));
                    (
                        Root::Buffer(name.clone(), None),
                        file,
                        self.file_type(ty),
                        (2, ty.index(), word + "Buffer"),
                    )
                }
                Root::Reference(whole) | Root::Plain(whole) => (
                    Root::Reference(name.clone()),
                    whole,
                    self.reference_type(ty),
                    (3, ty.index(), format!("In{word}")),
                ),
            };
        place.root = root;
        values.push(value);
        payload.push((name, rust_type));
        identity
    }

    fn places(&mut self, ty: TypeId) -> &mut Places {
        let is_whole = self.is_passed_whole(ty);
        self.references.entry(ty).or_insert_with(|| {
            let word = self.names.word_for(self.input, self.program, ty);
            let setter = if is_whole { format!("set_{word}_at") } else { format!("{word}_at_mut") };
            Places {
                name: self.names.types.claim(camel(&word) + "Place", "Type"),
                getter: self.names.methods.claim(word + "_at", ""),
                setter: self.names.methods.claim(setter, ""),
                variant_names: Space::without("Nowhere"),
                variants: BTreeMap::new(),
                has_zero: false,
            }
        })
    }

    /// The enumerations, and the program's methods for them.
    pub(super) fn reference_items(&mut self) -> (String, String) {
        let (mut items, mut methods) = (String::new(), String::new());
        for ty in self.references.keys().copied().collect::<Vec<_>>() {
            let places = self.places(ty);
            let variants: Vec<_> = std::mem::take(&mut places.variants).into_values().collect();
            let (name, has_zero) = (places.name.clone(), places.has_zero || variants.is_empty());
            let mut declared: Vec<_> = variants
                .iter()
                .map(|variant| {
                    variant.name.clone()
                        + &tuple(
                            &variant.payload.iter().map(|(_, ty)| ty.clone()).collect::<Vec<_>>(),
                        )
                })
                .collect();
            declared.extend(has_zero.then(|| "Nowhere".to_owned()));
            items += &format!(
                "{}/// A variable that is passed as a `var` parameter.\n#[derive(Clone, Copy)]\npub enum {name} {{ {} }}\n",
                self.notes.blank_line(),
                declared.join(", "),
            );
            methods += &self.reference_pair(ty, &variants, has_zero);
        }
        (items, methods)
    }

    fn reference_pair(&mut self, ty: TypeId, variants: &[Variant], has_zero: bool) -> String {
        let (name, (getter, setter)) = (self.reference_type(ty), self.reference_methods(ty));
        let (value_type, is_whole) = (self.type_name(ty, false), self.is_passed_whole(ty));
        let repr = self.layout.stored(&self.program.types, ty, false);
        let (mut reads, mut writes) = (String::new(), String::new());
        for Variant { name: variant, payload, place } in variants {
            self.begin_statement();
            let names: Vec<_> = payload.iter().map(|(name, _)| name.clone()).collect();
            let (pattern, value) =
                (format!("{name}::{variant}{}", tuple(&names)), self.read(place).converted(repr));
            let (read, write) = if is_whole {
                let given = Rust::atom("value".to_owned(), repr).converted(self.repr_of(place));
                (self.owned(value, ty).text, format!("{{ {} }}", self.write(place, &given.text)))
            } else {
                (value.borrowed().text, self.borrow(place) + ",")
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
