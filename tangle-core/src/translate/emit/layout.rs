//! How values are stored: in which Rust type, on the heap or in place, and as which bytes.

use super::rust_expr::Repr;
use crate::translate::ir::{Field, FieldList, Ir, TypeId, TypeKind, Types, Width};

/// A larger array or variant part is boxed, so that it never lies on the stack.
const ARRAY_BYTES: u64 = 1 << 10;
/// A larger record is boxed.
const RECORD_BYTES: u64 = 1 << 14;
/// If one block's variables still take more than this, whatever exceeds `SMALL_BYTES` is boxed.
const BLOCK_BYTES: u64 = 1 << 17;
const SMALL_BYTES: u64 = 16;

/// The representation of every type. It has two sides: the value in memory, and its bytes in a file
/// or a variant. The bytes are a stable format, described in `docs/runtime.md`.
pub(crate) struct Layout<'a> {
    types: &'a Types,
    by_type: Vec<TypeLayout>,
    real32: bool,
    /// The least member that a set can have, and its number of 64-bit words.
    pub set: (i32, u64),
}

#[derive(Clone, Default)]
pub(crate) struct TypeLayout {
    /// The bytes that a value takes in a file or a variant.
    pub size: u64,
    /// Roughly the bytes that it takes in memory, without what is boxed.
    in_place: u64,
    pub is_boxed: bool,
    pub is_copy: bool,
    /// Whether a value is ever laid out as bytes, and whether that is in a variant.
    pub is_encoded: bool,
    pub is_overlaid: bool,
    /// Where each field of a record begins.
    pub offsets: Vec<u64>,
    pub variant: Option<Variant>,
}

/// The bytes that the variants of a record share.
#[derive(Clone, Copy)]
pub(crate) struct Variant {
    pub first_field: usize,
    pub offset: u64,
    pub size: u64,
    pub is_boxed: bool,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(ir: &'a Ir, real32: bool) -> Self {
        let (low, high) = ir.set_members;
        let set = (low, u64::from(high.abs_diff(low)) / 64 + 1);
        let mut layout = Self { types: &ir.types, by_type: Vec::new(), real32, set };
        layout.measure(ARRAY_BYTES, RECORD_BYTES);
        let is_huge = ir.routines.iter().any(|routine| {
            let bytes = routine.variables().map(|id| layout.of(ir.type_of(id)).in_place);
            bytes.sum::<u64>() > BLOCK_BYTES
        });
        if is_huge {
            layout.measure(SMALL_BYTES, SMALL_BYTES);
        }
        layout.find_encoded();
        layout
    }

    pub(crate) fn of(&self, ty: TypeId) -> &TypeLayout {
        &self.by_type[ty.index()]
    }

    /// The type in which a number or a character is computed.
    pub(crate) fn computed(&self, ty: TypeId) -> Repr {
        match self.types.host(ty) {
            TypeId::INTEGER => Repr::I32,
            TypeId::CHAR => Repr::U8,
            TypeId::REAL => Repr::F64,
            _ => Repr::Other,
        }
    }

    /// The type in which it is stored. Only arrays, files and packed records are `narrow`.
    pub(crate) fn stored(&self, ty: TypeId, narrow: bool) -> Repr {
        match (self.computed(ty), self.types.range(ty)) {
            (Repr::I32, Some(range)) if narrow => Repr::Integer(Width::holding(range)),
            (Repr::F64, _) if self.real32 => Repr::F32,
            (computed, _) => computed,
        }
    }

    /// Whether a field of a record lies in the bytes that its variants share.
    pub(crate) fn is_in_variant(&self, record: TypeId, field: usize) -> bool {
        self.of(record).variant.is_some_and(|variant| field >= variant.first_field)
    }

    /// Lays out every type, and boxes the arrays and records that exceed these sizes.
    fn measure(&mut self, array_bytes: u64, record_bytes: u64) {
        let types = self.types;
        self.by_type.clear();
        for id in types.ids() {
            let scalar =
                |size| TypeLayout { size, in_place: size, is_copy: true, ..TypeLayout::default() };
            let (mut layout, most) = match &types[id].kind {
                TypeKind::Array { index, element } => {
                    let (count, element) = (types.count(*index), self.of(*element));
                    let whole = scalar(element.size * count);
                    let in_place = element.in_place * count;
                    (TypeLayout { in_place, is_copy: element.is_copy, ..whole }, array_bytes)
                }
                TypeKind::Record { fields, shape } => {
                    (self.record(fields, shape, array_bytes), record_bytes)
                }
                TypeKind::Set(_) => (scalar(8 * self.set.1), u64::MAX),
                _ if id == TypeId::REAL => (scalar(if self.real32 { 4 } else { 8 }), u64::MAX),
                _ => {
                    // Only a subrange of integers is narrower than its host.
                    let values =
                        if types.host(id) == TypeId::INTEGER { id } else { types.host(id) };
                    let width = types.range(values).map_or(Width::I32, Width::holding);
                    (scalar(width.bytes), u64::MAX)
                }
            };
            if layout.in_place > most {
                (layout.is_boxed, layout.is_copy, layout.in_place) = (true, false, 8);
            }
            self.by_type.push(layout);
        }
    }

    fn record(&self, fields: &[Field], shape: &FieldList, array_bytes: u64) -> TypeLayout {
        let mut offsets = vec![0; fields.len()];
        let size = self.place_fields(fields, shape, 0, &mut offsets);
        // A file handle must not be overwritten, so variants that hold a file do not share storage.
        let shared = &fields[shape.fixed.end..];
        let has_file = shared.iter().any(|field| self.types[field.ty].has_file);
        let variant = (!shared.is_empty() && !has_file).then(|| {
            let (first_field, offset) = (shape.fixed.end, offsets[shape.fixed.end]);
            let size = size - offset;
            Variant { first_field, offset, size, is_boxed: size > array_bytes }
        });
        let (mut in_place, mut is_copy) = match variant {
            Some(variant) if variant.is_boxed => (8, false),
            _ => (variant.map_or(0, |variant| variant.size), true),
        };
        for field in &fields[..variant.map_or(fields.len(), |variant| variant.first_field)] {
            in_place += self.of(field.ty).in_place.max(4);
            is_copy &= self.of(field.ty).is_copy;
        }
        TypeLayout { size, in_place, is_copy, offsets, variant, ..TypeLayout::default() }
    }

    /// Returns where the fields end.
    fn place_fields(
        &self,
        fields: &[Field],
        shape: &FieldList,
        mut at: u64,
        offsets: &mut [u64],
    ) -> u64 {
        for field in shape.fixed.clone() {
            offsets[field] = at;
            at += self.of(fields[field].ty).size;
        }
        let ends =
            shape.variants.iter().map(|variant| self.place_fields(fields, variant, at, offsets));
        ends.max().unwrap_or(at)
    }

    /// Marks the types that need a byte layout. A type comes after its parts, so one backward pass
    /// reaches them all.
    fn find_encoded(&mut self) {
        for id in self.types.ids().rev() {
            let TypeLayout { is_encoded, is_overlaid, variant, .. } = *self.of(id);
            let mut mark = |part: TypeId, encoded: bool, overlaid: bool| {
                self.by_type[part.index()].is_encoded |= encoded || overlaid;
                self.by_type[part.index()].is_overlaid |= overlaid;
            };
            match &self.types[id].kind {
                TypeKind::File(component) => mark(*component, true, false),
                TypeKind::Array { element: part, .. } | TypeKind::Subrange { host: part, .. } => {
                    mark(*part, is_encoded, is_overlaid);
                }
                TypeKind::Record { fields, .. } => {
                    for (position, field) in fields.iter().enumerate() {
                        let is_shared = variant.is_some_and(|it| position >= it.first_field);
                        mark(field.ty, is_encoded, is_overlaid || is_shared);
                    }
                }
                _ => {}
            }
        }
    }
}
