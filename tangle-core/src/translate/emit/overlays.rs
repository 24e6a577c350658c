//! The fields of variants, as methods that load and store the bytes they share.

use std::collections::BTreeMap;

use super::Emitter;
use super::lvalues::Step;
use super::names::{Namespace, RESERVED_ACCESSORS};
use super::rust_expr::convert;
use crate::translate::ir::TypeId;

/// The accessors of one record type. A part of a field, such as `hh.b0`, has its own pair, so that
/// a store touches only its bytes.
pub(crate) struct Accessors {
    names: Namespace,
    /// By their fields, with `None` for an element.
    by_path: BTreeMap<Vec<Option<usize>>, Accessor>,
}

struct Accessor {
    name: String,
    ty: TypeId,
    offset: u64,
    /// The size of an element, for each position that the accessor takes.
    strides: Vec<u64>,
}

impl Emitter<'_> {
    /// The name of the method that gets what `steps` lead to, and the positions to pass to it.
    pub(super) fn accessor<'s>(&mut self, steps: &'s [Step], ty: TypeId) -> (String, Vec<&'s str>) {
        let (mut path, mut positions) = (Vec::with_capacity(steps.len()), Vec::new());
        for step in steps {
            match step {
                Step::Field(_, field) => path.push(Some(*field)),
                Step::Element(_, position) => {
                    path.push(None);
                    positions.push(position.as_str());
                }
            }
        }
        let (Step::Field(record, _) | Step::Element(record, _)) = steps[0];
        if let Some(known) = self.overlays.get(&record).and_then(|it| it.by_path.get(&path)) {
            return (known.name.clone(), positions);
        }
        let mut accessor = self.new_accessor(steps, ty);
        accessor.offset -= self.layout.of(record).variant.map_or(0, |variant| variant.offset);
        let new = || Accessors {
            names: Namespace::without(RESERVED_ACCESSORS),
            by_path: BTreeMap::new(),
        };
        let accessors = self.overlays.entry(record).or_insert_with(new);
        let name = loop {
            let name = accessors.names.claim(accessor.name.clone(), "_");
            let setter = format!("set_{name}");
            if accessors.names.claim(setter.clone(), "") == setter {
                break name;
            }
        };
        accessors.by_path.insert(path, Accessor { name: name.clone(), ..accessor });
        (name, positions)
    }

    fn new_accessor(&self, steps: &[Step], ty: TypeId) -> Accessor {
        let (mut words, mut offset, mut strides) = (Vec::new(), 0, Vec::new());
        for step in steps {
            match *step {
                Step::Field(record, field) => {
                    words.push(self.names.members[record.index()][field].trim_end_matches('_'));
                    offset += self.layout.of(record).offsets[field];
                }
                Step::Element(array, _) => {
                    words.push("at");
                    strides.push(self.layout.of(self.ir.types.part(array)).size);
                }
            }
        }
        Accessor { name: words.join("_"), ty, offset, strides }
    }

    /// The methods of a record that has variants. Every field gets a pair, since Rust code may use
    /// it.
    pub(super) fn accessor_items(&mut self, record: TypeId, name: &str) -> String {
        let Some(variant) = self.layout.of(record).variant else { return String::new() };
        let fields = self.ir.types.fields(record).iter().enumerate();
        for (position, field) in fields.skip(variant.first_field) {
            self.accessor(&[Step::Field(record, position)], field.ty);
        }
        let accessors =
            self.overlays.remove(&record).into_iter().flat_map(|it| it.by_path.into_values());
        let bytes = if variant.is_boxed { "self.variant[..]" } else { "self.variant" };
        let methods: String =
            accessors.map(|accessor| self.accessor_pair(&accessor, bytes)).collect();
        format!("{}impl {name} {{\n{methods}}}\n", self.notes.blank_line())
    }

    fn accessor_pair(&mut self, accessor: &Accessor, bytes: &str) -> String {
        let Accessor { name, ty, .. } = accessor;
        let (mut parameters, mut terms) = (String::new(), Vec::new());
        for (number, stride) in (1..).zip(&accessor.strides) {
            parameters += &format!(", position_{number}: usize");
            match stride {
                1 => terms.push(format!("position_{number}")),
                _ => terms.push(format!("{stride} * position_{number}")),
            }
        }
        if accessor.offset != 0 || terms.is_empty() {
            terms.push(accessor.offset.to_string());
        }
        let at = terms.join(" + ");
        let (stored, computed) = (self.layout.stored(*ty, true), self.layout.computed(*ty));
        let (inner, outer) = (self.type_name(*ty, true), self.computed_type(*ty));
        let loaded = convert(format!("load::<{inner}>(&{bytes}, {at})"), stored, computed).text;
        let value = convert("value", computed, stored).prefixed('&').text;
        format!(
            "#[inline]\npub fn {name}(&self{parameters}) -> {outer} {{ {loaded} }}\n\
             #[inline]\npub fn set_{name}(&mut self{parameters}, value: {outer}) {{ store(&mut {bytes}, {at}, {value}); }}\n"
        )
    }
}
