//! The meaning of each name, and how the end of a group restores it.

use std::collections::HashMap;

use super::fonts::Font;
use super::lexer::{Catcode, TexToken};
use super::meaning::{self, Meaning};

/// A control sequence, an active character, or the slot that holds a register's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NameId(u32);

#[derive(Default)]
pub(super) struct NameTable {
    by_spelling: HashMap<String, NameId>,
    spellings: Vec<String>,
}

impl NameTable {
    pub fn intern(&mut self, spelling: &str) -> NameId {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let name = NameId(self.spellings.len() as u32);
        self.by_spelling.insert(spelling.to_owned(), name);
        self.spellings.push(spelling.to_owned());
        name
    }

    pub fn active(&mut self, c: char) -> TexToken {
        TexToken::Active(c, self.intern(&format!("active {c}")))
    }

    /// Where the value of a register or of a parameter such as `\hsize` is kept.
    pub fn slot(&mut self, register: &str) -> NameId {
        self.intern(&format!("value of {register}"))
    }

    /// A token as it would be typed.
    pub fn show(&self, token: TexToken) -> String {
        match token {
            TexToken::Char(c, _) | TexToken::Active(c, _) => c.to_string(),
            TexToken::Command(name) => format!("\\{}", self.spellings[name.0 as usize]),
            TexToken::Argument(index) => format!("#{}", index + 1),
            TexToken::Code(_) => String::new(),
        }
    }
}

/// Settings that are consulted for every character, and so are copied whole when a group begins.
#[derive(Clone)]
pub(super) struct GroupSettings {
    categories: [Catcode; 128],
    pub font: Font,
    /// The font that `\rm` and its like have chosen for letters in a formula.
    pub math_font: Option<Font>,
    pub in_math: bool,
    pub in_script: bool,
}

struct SavedGroup {
    outside: GroupSettings,
    /// The length of `shadowed` when the group began.
    shadowed: usize,
}

#[derive(Clone, Default)]
struct SavedMeaning {
    meaning: Meaning,
    /// The depth of groups at which the meaning was given; 0 for a global one.
    level: usize,
}

/// TeX's table of equivalents and its save stack.
///
/// Each name has one current meaning, tagged with the depth of the group that gave it. The first
/// local assignment in a group pushes the old meaning on `shadowed`. The end of the group restores
/// it, unless a global assignment has been made since.
pub(super) struct Environment {
    pub names: NameTable,
    pub local: GroupSettings,
    entries: Vec<SavedMeaning>,
    groups: Vec<SavedGroup>,
    shadowed: Vec<(NameId, SavedMeaning)>,
}

impl Environment {
    pub fn new() -> Environment {
        let local = GroupSettings {
            categories: std::array::from_fn(|code| Catcode::plain(char::from(code as u8))),
            font: Font::default(),
            math_font: None,
            in_math: false,
            in_script: false,
        };
        let mut env = Environment {
            names: NameTable::default(),
            local,
            entries: Vec::new(),
            groups: Vec::new(),
            shadowed: Vec::new(),
        };
        meaning::install_primitives(&mut env);
        env
    }

    pub fn meaning(&self, name: NameId) -> &Meaning {
        self.entries.get(name.0 as usize).map_or(&Meaning::Undefined, |entry| &entry.meaning)
    }

    pub fn meaning_of(&self, token: TexToken) -> Meaning {
        match token {
            TexToken::Char(c, category) => Meaning::Char(c, category),
            TexToken::Command(name) | TexToken::Active(_, name) => self.meaning(name).clone(),
            TexToken::Code(index) => Meaning::Code(index),
            TexToken::Argument(_) => Meaning::Undefined,
        }
    }

    pub fn define(&mut self, name: NameId, meaning: Meaning, global: bool) {
        let index = name.0 as usize;
        if self.entries.len() <= index {
            self.entries.resize_with(index + 1, SavedMeaning::default);
        }
        let level = if global { 0 } else { self.groups.len() };
        let old = std::mem::replace(&mut self.entries[index], SavedMeaning { meaning, level });
        if level > old.level {
            self.shadowed.push((name, old));
        }
    }

    /// The value in a register's slot.
    pub fn number(&self, slot: NameId) -> i32 {
        match *self.meaning(slot) {
            Meaning::Number(value) => value,
            _ => 0,
        }
    }

    pub fn parameter(&mut self, name: &str) -> i32 {
        let slot = self.names.slot(name);
        self.number(slot)
    }

    pub fn category(&self, c: char) -> Catcode {
        self.local.categories.get(c as usize).copied().unwrap_or(Catcode::Other)
    }

    pub fn set_category(&mut self, code: i32, category: Catcode) {
        if let Some(entry) = self.local.categories.get_mut(code as usize) {
            *entry = category;
        }
    }

    pub fn level(&self) -> usize {
        self.groups.len()
    }

    pub fn begin_group(&mut self) {
        self.groups.push(SavedGroup { outside: self.local.clone(), shadowed: self.shadowed.len() });
    }

    /// Ends groups until only `level` of them are open.
    pub fn end_groups(&mut self, level: usize) {
        while self.groups.len() > level {
            let Some(group) = self.groups.pop() else { return };
            self.local = group.outside;
            for (name, old) in self.shadowed.drain(group.shadowed..).rev() {
                let entry = &mut self.entries[name.0 as usize];
                if entry.level != 0 {
                    *entry = old;
                }
            }
        }
    }

    /// Ends a fragment. Assignments in groups that it left open stay in force, but those groups
    /// stop counting towards the limit of depth.
    pub fn forget_open_groups(&mut self) {
        self.groups.clear();
        for (name, _) in self.shadowed.drain(..) {
            self.entries[name.0 as usize].level = 0;
        }
        // One missing brace should not set the rest of the web in italics.
        self.local.font = Font::default();
    }
}
