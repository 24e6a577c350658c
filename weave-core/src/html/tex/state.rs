//! What names mean, and how the end of a group restores them.

use std::collections::HashMap;

use super::fonts::Font;
use super::lexer::{Category, Token};
use super::meaning::{self, Meaning};

/// A control sequence, an active character, or the slot that holds a register's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name(u32);

#[derive(Default)]
pub(super) struct Names {
    by_spelling: HashMap<String, Name>,
    spellings: Vec<String>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let name = Name(self.spellings.len() as u32);
        self.by_spelling.insert(spelling.to_owned(), name);
        self.spellings.push(spelling.to_owned());
        name
    }

    pub fn active(&mut self, c: char) -> Token {
        Token::Active(c, self.intern(&format!("active {c}")))
    }

    /// Where the value of a register or of a parameter such as `\hsize` is kept.
    pub fn slot(&mut self, register: &str) -> Name {
        self.intern(&format!("value of {register}"))
    }

    /// A token as it would be typed.
    pub fn show(&self, token: Token) -> String {
        match token {
            Token::Char(c, _) | Token::Active(c, _) => c.to_string(),
            Token::Command(name) => format!("\\{}", self.spellings[name.0 as usize]),
            Token::Argument(index) => format!("#{}", index + 1),
            Token::Code(_) => String::new(),
        }
    }
}

/// Settings that are consulted for every character, and so are copied whole when a group begins.
#[derive(Clone)]
pub(super) struct Local {
    categories: [Category; 128],
    pub font: Font,
    /// The font that `\rm` and its like have chosen for letters in a formula.
    pub math_font: Option<Font>,
    pub in_math: bool,
    pub in_script: bool,
}

struct Group {
    outside: Local,
    /// The length of `shadowed` when the group began.
    shadowed: usize,
}

#[derive(Clone, Default)]
struct Entry {
    meaning: Meaning,
    /// The depth of groups at which the meaning was given; 0 for a global one.
    level: usize,
}

pub(super) struct State {
    pub names: Names,
    pub local: Local,
    entries: Vec<Entry>,
    groups: Vec<Group>,
    shadowed: Vec<(Name, Entry)>,
}

impl State {
    pub fn new() -> State {
        let local = Local {
            categories: std::array::from_fn(|code| Category::plain(char::from(code as u8))),
            font: Font::default(),
            math_font: None,
            in_math: false,
            in_script: false,
        };
        let mut state = State {
            names: Names::default(),
            local,
            entries: Vec::new(),
            groups: Vec::new(),
            shadowed: Vec::new(),
        };
        meaning::install_primitives(&mut state);
        state
    }

    pub fn meaning(&self, name: Name) -> &Meaning {
        self.entries.get(name.0 as usize).map_or(&Meaning::Undefined, |entry| &entry.meaning)
    }

    pub fn meaning_of(&self, token: Token) -> Meaning {
        match token {
            Token::Char(c, category) => Meaning::Char(c, category),
            Token::Command(name) | Token::Active(_, name) => self.meaning(name).clone(),
            Token::Code(index) => Meaning::Code(index),
            Token::Argument(_) => Meaning::Undefined,
        }
    }

    pub fn define(&mut self, name: Name, meaning: Meaning, global: bool) {
        let index = name.0 as usize;
        if self.entries.len() <= index {
            self.entries.resize_with(index + 1, Entry::default);
        }
        let level = if global { 0 } else { self.groups.len() };
        let old = std::mem::replace(&mut self.entries[index], Entry { meaning, level });
        if level > old.level {
            self.shadowed.push((name, old));
        }
    }

    /// The value in a register's slot.
    pub fn number(&self, slot: Name) -> i32 {
        match *self.meaning(slot) {
            Meaning::Number(value) => value,
            _ => 0,
        }
    }

    pub fn parameter(&mut self, name: &str) -> i32 {
        let slot = self.names.slot(name);
        self.number(slot)
    }

    pub fn category(&self, c: char) -> Category {
        self.local.categories.get(c as usize).copied().unwrap_or(Category::Other)
    }

    pub fn set_category(&mut self, code: i32, category: Category) {
        if let Some(entry) = self.local.categories.get_mut(code as usize) {
            *entry = category;
        }
    }

    pub fn level(&self) -> usize {
        self.groups.len()
    }

    pub fn begin_group(&mut self) {
        self.groups.push(Group { outside: self.local.clone(), shadowed: self.shadowed.len() });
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

    /// Lets the groups that a fragment left open stay in force, without counting towards a limit.
    pub fn forget_lost_groups(&mut self) {
        self.groups.clear();
        for (name, _) in self.shadowed.drain(..) {
            self.entries[name.0 as usize].level = 0;
        }
        // One missing brace should not set the rest of the web in italics.
        self.local.font = Font::default();
    }
}
