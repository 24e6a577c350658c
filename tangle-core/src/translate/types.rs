//! Pascal's types.

use std::ops::Index;

use super::input::{At, Input};
use super::ir::{Expr, Notes};
use super::token::Key;

/// Two types are the same in Pascal's sense when their ids are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

impl TypeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The type of what is already in error: it fits anywhere, so that no more errors follow.
    pub const ERROR: Self = Self(0);
    pub const INTEGER: Self = Self(1);
    pub const REAL: Self = Self(2);
    pub const BOOLEAN: Self = Self(3);
    pub const CHAR: Self = Self(4);
    pub const TEXT: Self = Self(5);
    pub const NIL: Self = Self(6);
    pub const EMPTY_SET: Self = Self(7);
    /// What a procedure returns.
    pub const NOTHING: Self = Self(8);
}

pub struct Type {
    pub kind: Kind,
    pub packed: bool,
    /// The first name that a type definition gives it.
    pub name: Option<At>,
    /// The type, variable or field in whose declaration it was written.
    pub context: Option<At>,
    /// Roughly the bytes that a value takes, for the limit on them.
    pub bytes: u64,
    pub depth: u32,
    pub has_file: bool,
}

pub enum Kind {
    /// One of the types that are the constants of [`TypeId`], unless it is a file or a set.
    Basic(&'static str),
    Enumeration(Vec<At>),
    Subrange {
        host: TypeId,
        low: Box<Expr>,
        high: Box<Expr>,
    },
    Array {
        index: TypeId,
        element: TypeId,
    },
    Record {
        fields: Vec<Field>,
        shape: Shape,
    },
    Set(TypeId),
    File(TypeId),
    Pointer(TypeId),
    Routine(Signature),
}

pub struct Field {
    pub key: Key,
    pub name: At,
    pub ty: TypeId,
    pub is_tag: bool,
    pub notes: Notes,
}

/// Which fields of a record follow one another, and which share their room.
#[derive(Default)]
pub struct Shape {
    pub fixed: std::ops::Range<usize>,
    pub variants: Vec<Shape>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Formal>,
    pub result: TypeId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Formal {
    pub ty: TypeId,
    pub by_reference: bool,
}

pub struct Types(Vec<Type>);

impl Types {
    pub fn new() -> Self {
        let mut types = Self(Vec::new());
        for name in ["unknown", "integer", "real", "boolean", "char"] {
            types.add(Kind::Basic(name), false, None);
        }
        types.add(Kind::File(TypeId::CHAR), false, None);
        types.add(Kind::Basic("nil"), false, None);
        types.add(Kind::Set(TypeId::ERROR), false, None);
        types.add(Kind::Basic("no value"), false, None);
        types
    }

    pub fn add(&mut self, kind: Kind, packed: bool, context: Option<At>) -> TypeId {
        let id = TypeId(self.0.len() as u32);
        let parts: Vec<&Type> = match &kind {
            Kind::Array { element: part, .. } | Kind::File(part) => vec![&self[*part]],
            Kind::Record { fields, .. } => fields.iter().map(|field| &self[field.ty]).collect(),
            _ => Vec::new(),
        };
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let has_file = matches!(kind, Kind::File(_)) || parts.iter().any(|part| part.has_file);
        let sum = parts.iter().fold(0, |sum: u64, part| sum.saturating_add(part.bytes));
        self.0.push(Type { kind, packed, name: None, context, bytes: 0, depth, has_file });
        self.get_mut(id).bytes = match &self[id].kind {
            Kind::Array { index, .. } => sum.saturating_mul(self.count(*index)),
            Kind::Record { fields, .. } if !packed => sum.max(4 * fields.len() as u64).max(1),
            Kind::Record { .. } => sum.max(1),
            Kind::Set(base) => (self.count(*base) / 8).max(32),
            _ if id == TypeId::REAL => 8,
            _ => self.range(id).map_or(4, |range| Width::holding(range).bytes()),
        };
        id
    }

    pub fn get_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.0[id.0 as usize]
    }

    /// Every type, each after those it is made of, pointers apart.
    pub fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.0.len() as u32).map(TypeId)
    }

    /// The type of which `id` is a subrange, or else itself.
    pub fn host(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            Kind::Subrange { host, .. } => host,
            _ => id,
        }
    }

    /// The least and greatest values of an ordinal type.
    pub fn range(&self, id: TypeId) -> Option<(i32, i32)> {
        match (id, &self[id].kind) {
            (TypeId::INTEGER, _) => Some((i32::MIN, i32::MAX)),
            (TypeId::BOOLEAN, _) => Some((0, 1)),
            (TypeId::CHAR, _) => Some((0, 255)),
            (_, Kind::Enumeration(names)) => Some((0, names.len() as i32 - 1)),
            (_, Kind::Subrange { low, high, .. }) => low.value.zip(high.value),
            _ => None,
        }
    }

    /// How many values an ordinal type has.
    pub fn count(&self, id: TypeId) -> u64 {
        self.range(id).map_or(1, |(low, high)| u64::from(high.abs_diff(low)) + 1)
    }

    /// The length of a string type: a packed array of characters, counted from 1.
    pub fn string_length(&self, id: TypeId) -> Option<i32> {
        match self[id].kind {
            Kind::Array { index, element: TypeId::CHAR }
                if self[id].packed && self.host(index) == TypeId::INTEGER =>
            {
                self.range(index).and_then(|(low, high)| (low == 1).then_some(high))
            }
            _ => None,
        }
    }

    pub fn is_file(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::File(_))
    }

    /// In Knuth's dialect every file of characters has lines.
    pub fn is_text(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::File(TypeId::CHAR))
    }

    pub fn is_set(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::Set(_))
    }

    pub fn is_enumeration(&self, id: TypeId) -> bool {
        matches!(self[self.host(id)].kind, Kind::Enumeration(_))
    }

    /// What an array, a set or a file holds, or a pointer points to.
    pub fn part(&self, id: TypeId) -> TypeId {
        match self[id].kind {
            Kind::Array { element: part, .. }
            | Kind::Set(part)
            | Kind::File(part)
            | Kind::Pointer(part) => part,
            _ => TypeId::ERROR,
        }
    }

    /// The index type of an array.
    pub fn index_type(&self, id: TypeId) -> Option<TypeId> {
        match self[id].kind {
            Kind::Array { index, .. } => Some(index),
            _ => None,
        }
    }

    pub fn is_structure(&self, id: TypeId) -> bool {
        matches!(self[id].kind, Kind::Array { .. } | Kind::Record { .. })
    }

    pub fn fields(&self, id: TypeId) -> &[Field] {
        match &self[id].kind {
            Kind::Record { fields, .. } => fields,
            _ => &[],
        }
    }

    pub fn signature(&self, id: TypeId) -> Option<&Signature> {
        match &self[id].kind {
            Kind::Routine(signature) => Some(signature),
            _ => None,
        }
    }

    /// The type as a message names it.
    pub fn describe(&self, id: TypeId, input: &Input) -> String {
        match self[id].name {
            Some(name) => input.quote(name),
            None => self.describe_structure(id, input),
        }
    }

    /// The type as it might be written, whether or not it has a name.
    pub fn describe_structure(&self, id: TypeId, input: &Input) -> String {
        let part = |id| self.describe(id, input);
        let packed = if self[id].packed { "packed " } else { "" };
        match &self[id].kind {
            Kind::Basic(name) => (*name).to_owned(),
            _ if id == TypeId::TEXT => "text".to_owned(),
            _ if id == TypeId::EMPTY_SET => "[]".to_owned(),
            Kind::Enumeration(names) => format!("({}, ...)", input.quote(names[0])),
            Kind::Subrange { host: TypeId::INTEGER, .. } => {
                let (low, high) = self.range(id).unwrap_or_default();
                format!("{low}..{high}")
            }
            Kind::Subrange { host, .. } => format!("subrange of {}", part(*host)),
            Kind::Array { index, element } => {
                format!("{packed}array [{}] of {}", part(*index), part(*element))
            }
            Kind::Record { .. } => format!("{packed}record"),
            Kind::Set(base) => format!("{packed}set of {}", part(*base)),
            Kind::File(component) => format!("{packed}file of {}", part(*component)),
            Kind::Pointer(target) => format!("^{}", part(*target)),
            Kind::Routine(_) => "routine".to_owned(),
        }
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.0 as usize]
    }
}

/// The Rust integers in which ordinal values are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    U8,
    I8,
    U16,
    I16,
    I32,
}

impl Width {
    /// The narrowest that holds the range.
    pub fn holding((low, high): (i32, i32)) -> Self {
        let holds = |width: &Self| width.range().0 <= low && high <= width.range().1;
        [Self::U8, Self::I8, Self::U16, Self::I16].into_iter().find(holds).unwrap_or(Self::I32)
    }

    pub fn range(self) -> (i32, i32) {
        match self {
            Self::U8 => (0, 255),
            Self::I8 => (-128, 127),
            Self::U16 => (0, 65535),
            Self::I16 => (-32768, 32767),
            Self::I32 => (i32::MIN, i32::MAX),
        }
    }

    pub fn bytes(self) -> u64 {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::I32 => 4,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::U8 => "u8",
            Self::I8 => "i8",
            Self::U16 => "u16",
            Self::I16 => "i16",
            Self::I32 => "i32",
        }
    }
}
