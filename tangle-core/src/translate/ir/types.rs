//! Pascal's types.

use std::ops::Index;

use super::{Expr, Notes};
use crate::translate::tokens::{Key, TokenId, Tokens};

/// Two types are the same in Pascal's sense when their ids are equal. The default is `ERROR`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TypeId(pub u32);

impl TypeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The type of what is already in error: it fits anywhere, so that no more errors follow.
    pub(crate) const ERROR: Self = Self(0);
    pub(crate) const INTEGER: Self = Self(1);
    pub(crate) const REAL: Self = Self(2);
    pub(crate) const BOOLEAN: Self = Self(3);
    pub(crate) const CHAR: Self = Self(4);
    pub(crate) const TEXT: Self = Self(5);
    pub(crate) const NIL: Self = Self(6);
    pub(crate) const EMPTY_SET: Self = Self(7);
    /// What a procedure returns.
    pub(crate) const NOTHING: Self = Self(8);
}

pub(crate) struct Type {
    pub kind: TypeKind,
    pub packed: bool,
    /// The first name that a type definition gives it.
    pub name: Option<TokenId>,
    /// The type, variable or field in whose declaration it was written. A type with no name is
    /// named after this in Rust.
    pub context: Option<TokenId>,
    /// Roughly the bytes that a value takes, for the limit on them.
    pub bytes: u64,
    pub depth: u32,
    pub has_file: bool,
}

pub(crate) enum TypeKind {
    /// A predefined type with no parts, and its name in messages.
    Basic(&'static str),
    Enumeration(Vec<TokenId>),
    Subrange {
        host: TypeId,
        low: Expr,
        high: Expr,
    },
    Array {
        index: TypeId,
        element: TypeId,
    },
    Record {
        fields: Vec<Field>,
        shape: FieldList,
    },
    Set(TypeId),
    File(TypeId),
    Pointer(TypeId),
    Routine(Signature),
}

pub(crate) struct Field {
    pub key: Key,
    pub name: TokenId,
    pub ty: TypeId,
    pub is_tag: bool,
    pub notes: Notes,
}

/// The structure of a record, or of one variant: a range of fields that follow one another, and
/// then the variants, which share their storage.
#[derive(Default)]
pub(crate) struct FieldList {
    pub fixed: std::ops::Range<usize>,
    pub variants: Vec<FieldList>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub parameters: Vec<Formal>,
    pub result: TypeId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Formal {
    pub ty: TypeId,
    pub by_reference: bool,
}

/// The table of types. It begins with the constants of [`TypeId`]. Pascal compares types by
/// identity, so each type that is written out gets an entry of its own.
pub(crate) struct Types(Vec<Type>);

impl Default for Types {
    fn default() -> Self {
        let mut types = Self(Vec::new());
        for name in ["unknown", "integer", "real", "boolean", "char"] {
            types.add(TypeKind::Basic(name), false, None);
        }
        types.add(TypeKind::File(TypeId::CHAR), false, None);
        types.add(TypeKind::Basic("nil"), false, None);
        types.add(TypeKind::Set(TypeId::ERROR), false, None);
        types.add(TypeKind::Basic("no value"), false, None);
        types
    }
}

impl Types {
    pub(crate) fn add(&mut self, kind: TypeKind, packed: bool, context: Option<TokenId>) -> TypeId {
        let id = TypeId(self.0.len() as u32);
        let parts: Vec<&Type> = match &kind {
            TypeKind::Array { element: part, .. } | TypeKind::File(part) => vec![&self[*part]],
            TypeKind::Record { fields, .. } => fields.iter().map(|field| &self[field.ty]).collect(),
            _ => Vec::new(),
        };
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let has_file = matches!(kind, TypeKind::File(_)) || parts.iter().any(|part| part.has_file);
        let sum = parts.iter().fold(0, |sum: u64, part| sum.saturating_add(part.bytes));
        self.0.push(Type { kind, packed, name: None, context, bytes: 0, depth, has_file });
        // An estimate. A field of an unpacked record takes 4 bytes, and a set at least 32, for
        // 0..255.
        self.get_mut(id).bytes = match &self[id].kind {
            TypeKind::Array { index, .. } => sum.saturating_mul(self.count(*index)),
            TypeKind::Record { fields, .. } if !packed => sum.max(4 * fields.len() as u64).max(1),
            TypeKind::Record { .. } => sum.max(1),
            TypeKind::Set(base) => (self.count(*base) / 8).max(32),
            _ if id == TypeId::REAL => 8,
            _ => self.range(id).map_or(4, |range| Width::holding(range).bytes),
        };
        id
    }

    pub(crate) fn get_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.0[id.index()]
    }

    /// Every type, each after those it is made of, pointers apart.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = TypeId> + use<> {
        (0..self.0.len() as u32).map(TypeId)
    }

    /// The type of which `id` is a subrange (ISO 7185's "host type"), or else `id` itself.
    pub(crate) fn host(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            TypeKind::Subrange { host, .. } => host,
            _ => id,
        }
    }

    /// The least and greatest values of an ordinal type.
    pub(crate) fn range(&self, id: TypeId) -> Option<(i32, i32)> {
        match (id, &self[id].kind) {
            (TypeId::INTEGER, _) => Some((i32::MIN, i32::MAX)),
            (TypeId::BOOLEAN, _) => Some((0, 1)),
            (TypeId::CHAR, _) => Some((0, 255)),
            (_, TypeKind::Enumeration(names)) => Some((0, names.len() as i32 - 1)),
            (_, TypeKind::Subrange { low, high, .. }) => low.value.zip(high.value),
            _ => None,
        }
    }

    /// How many values an ordinal type has.
    pub(crate) fn count(&self, id: TypeId) -> u64 {
        self.range(id).map_or(1, |(low, high)| u64::from(high.abs_diff(low)) + 1)
    }

    /// The length of a string type: a packed array of characters, counted from 1.
    pub(crate) fn string_length(&self, id: TypeId) -> Option<i32> {
        match self[id].kind {
            TypeKind::Array { index, element: TypeId::CHAR }
                if self[id].packed && self.host(index) == TypeId::INTEGER =>
            {
                self.range(index).and_then(|(low, high)| (low == 1).then_some(high))
            }
            _ => None,
        }
    }

    pub(crate) fn is_file(&self, id: TypeId) -> bool {
        matches!(self[id].kind, TypeKind::File(_))
    }

    /// In Knuth's dialect every `file of char` is a text file.
    pub(crate) fn is_text(&self, id: TypeId) -> bool {
        matches!(self[id].kind, TypeKind::File(TypeId::CHAR))
    }

    pub(crate) fn is_set(&self, id: TypeId) -> bool {
        matches!(self[id].kind, TypeKind::Set(_))
    }

    pub(crate) fn is_record(&self, id: TypeId) -> bool {
        matches!(self[id].kind, TypeKind::Record { .. })
    }

    /// What an array, a set or a file holds, or a pointer points to.
    pub(crate) fn part(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            TypeKind::Array { element: part, .. }
            | TypeKind::Set(part)
            | TypeKind::File(part)
            | TypeKind::Pointer(part) => part,
            _ => TypeId::ERROR,
        }
    }

    /// The index type of an array.
    pub(crate) fn index_type(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            TypeKind::Array { index, .. } => index,
            _ => TypeId::ERROR,
        }
    }

    pub(crate) fn is_structure(&self, id: TypeId) -> bool {
        matches!(self[id].kind, TypeKind::Array { .. } | TypeKind::Record { .. })
    }

    pub(crate) fn fields(&self, id: TypeId) -> &[Field] {
        match &self[id].kind {
            TypeKind::Record { fields, .. } => fields,
            _ => &[],
        }
    }

    pub(crate) fn signature(&self, id: TypeId) -> Option<&Signature> {
        match &self[id].kind {
            TypeKind::Routine(signature) => Some(signature),
            _ => None,
        }
    }

    /// The type as a message names it.
    pub(crate) fn describe(&self, id: TypeId, tokens: &Tokens) -> String {
        match self[id].name {
            Some(name) => tokens.quote(name),
            None => self.describe_structure(id, tokens),
        }
    }

    /// The type as it might be written, whether or not it has a name.
    pub(crate) fn describe_structure(&self, id: TypeId, tokens: &Tokens) -> String {
        let part = |id| self.describe(id, tokens);
        let packed = if self[id].packed { "packed " } else { "" };
        match &self[id].kind {
            TypeKind::Basic(name) => (*name).to_owned(),
            _ if id == TypeId::TEXT => "text".to_owned(),
            _ if id == TypeId::EMPTY_SET => "[]".to_owned(),
            TypeKind::Enumeration(names) => format!("({}, ...)", tokens.quote(names[0])),
            TypeKind::Subrange { host: TypeId::INTEGER, .. } => {
                let (low, high) = self.range(id).unwrap_or_default();
                format!("{low}..{high}")
            }
            TypeKind::Subrange { host, .. } => format!("subrange of {}", part(*host)),
            TypeKind::Array { index, element } => {
                format!("{packed}array [{}] of {}", part(*index), part(*element))
            }
            TypeKind::Record { .. } => format!("{packed}record"),
            TypeKind::Set(base) => format!("{packed}set of {}", part(*base)),
            TypeKind::File(component) => format!("{packed}file of {}", part(*component)),
            TypeKind::Pointer(target) => format!("^{}", part(*target)),
            TypeKind::Routine(_) => "routine".to_owned(),
        }
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.index()]
    }
}

/// A Rust integer type in which ordinal values are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Width {
    pub bytes: u64,
    pub range: (i32, i32),
    pub name: &'static str,
}

impl Width {
    pub(crate) const U8: Self = Self { name: "u8", bytes: 1, range: (0, 255) };
    const I8: Self = Self { name: "i8", bytes: 1, range: (-128, 127) };
    pub(crate) const U16: Self = Self { name: "u16", bytes: 2, range: (0, 65535) };
    const I16: Self = Self { name: "i16", bytes: 2, range: (-32768, 32767) };
    pub(crate) const I32: Self = Self { name: "i32", bytes: 4, range: (i32::MIN, i32::MAX) };

    /// The narrowest that holds the range.
    pub(crate) fn holding((low, high): (i32, i32)) -> Self {
        let holds = |width: &Self| width.range.0 <= low && high <= width.range.1;
        [Self::U8, Self::I8, Self::U16, Self::I16].into_iter().find(holds).unwrap_or(Self::I32)
    }
}
