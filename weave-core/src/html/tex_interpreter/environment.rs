//! The meaning of each name, and how the end of a group restores it.

use std::collections::HashMap;

use super::fonts::Font;
use super::lexer::{Catcode, TexToken};
use super::meaning::{self, Meaning};

/// A control sequence, an active character, or the slot that holds a register's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NameId(u32);

/// A set of names. The same spelling is a different name in each.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Namespace {
    /// The commands that a web can spell, by any category codes or with `\csname`.
    #[default]
    Web,
    /// The primitives, and the commands in the prelude's text. The web gets copies of the public
    /// ones, so whatever it redefines, the prelude's macros keep their meaning.
    Prelude,
    Active,
    Slot,
}

#[derive(Default)]
pub(super) struct NameTable {
    /// Indexed by [`Namespace`].
    by_spelling: [HashMap<String, NameId>; 4],
    spellings: Vec<String>,
}

impl NameTable {
    /// The web's command of this spelling.
    pub fn intern(&mut self, spelling: &str) -> NameId {
        self.intern_in(Namespace::Web, spelling)
    }

    pub fn intern_in(&mut self, namespace: Namespace, spelling: &str) -> NameId {
        if let Some(&name) = self.by_spelling[namespace as usize].get(spelling) {
            return name;
        }
        let name = self.unique(spelling);
        self.by_spelling[namespace as usize].insert(spelling.to_owned(), name);
        name
    }

    /// A new name, which is in no namespace.
    pub fn unique(&mut self, spelling: &str) -> NameId {
        self.spellings.push(spelling.to_owned());
        NameId(self.spellings.len() as u32 - 1)
    }

    pub fn active(&mut self, c: char) -> TexToken {
        TexToken::Active(c, self.intern_in(Namespace::Active, c.encode_utf8(&mut [0; 4])))
    }

    /// Where the value of a parameter such as `\hsize` is kept.
    pub fn slot(&mut self, parameter: &str) -> NameId {
        self.intern_in(Namespace::Slot, parameter)
    }

    /// Where the value of a numbered register such as `\count3` is kept.
    pub fn numbered_slot(&mut self, table: &str, number: i32) -> NameId {
        self.slot(&format!("{table} {number}"))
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
    /// What `\aftergroup` has saved.
    after: Vec<TexToken>,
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

    /// Gives the web a copy of each of the prelude's commands that has no `@` in its name.
    pub fn export_prelude(&mut self) {
        let prelude = std::mem::take(&mut self.names.by_spelling[Namespace::Prelude as usize]);
        for (spelling, &name) in prelude.iter().filter(|(spelling, _)| !spelling.contains('@')) {
            let meaning = self.meaning(name).clone();
            if meaning != Meaning::Undefined {
                let copy = self.names.intern(spelling);
                self.define(copy, meaning, true);
            }
        }
        self.names.by_spelling[Namespace::Prelude as usize] = prelude;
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
        let (outside, shadowed) = (self.local.clone(), self.shadowed.len());
        self.groups.push(SavedGroup { outside, shadowed, after: Vec::new() });
    }

    /// Saves a token to be read when the current group ends.
    pub fn save_for_after_group(&mut self, token: TexToken) {
        if let Some(group) = self.groups.last_mut() {
            group.after.push(token);
        }
    }

    /// Ends groups until only `level` of them are open, and returns the tokens saved for then.
    pub fn end_groups(&mut self, level: usize) -> Vec<TexToken> {
        let mut after = Vec::new();
        for group in self.groups.drain(level.min(self.groups.len())..).rev() {
            after.extend(group.after);
            self.local = group.outside;
            for (name, old) in self.shadowed.drain(group.shadowed..).rev() {
                let entry = &mut self.entries[name.0 as usize];
                if entry.level != 0 {
                    *entry = old;
                }
            }
        }
        after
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
