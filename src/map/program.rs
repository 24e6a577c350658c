//! The map of a Rust web's program, from its pieces and their places in the listing.

use std::collections::HashSet;
use std::ops::Range;

use tangle_core::internal::{Kind, ParsedWeb, Piece, PieceKind, RustProgram, Span, Token};

use super::diff::rust_tokens;
use super::{Entry, Map, Role, Syntax, point};

impl Map {
    /// The map of a program's listing. The program need not be valid Rust.
    pub fn of_program(program: &RustProgram<'_>) -> Map {
        let listing = program.listing();
        let map = Map::new(listing.text, Syntax::Rust);
        let mut builder = Builder { program, map, open: Vec::new() };
        let pieces = || program.pieces.iter().zip(listing.starts.iter().map(|&it| it as usize));
        // An end takes no room in the listing, so its mark is looked for up to the next other piece.
        let limits = pieces().filter(|(piece, _)| !matches!(piece.kind, PieceKind::End(_)));
        let mut limits = limits.map(|(_, start)| start).skip(1);
        let mut limit = 0;
        for (piece, start) in pieces() {
            if let PieceKind::End(section) = piece.kind {
                builder.end(section, limit);
                continue;
            }
            builder.notes(start);
            limit = limits.next().unwrap_or(builder.map.text.len());
            match piece.kind {
                PieceKind::Begin(section) => builder.begin(piece, section, start..limit),
                _ => builder.token(piece, start..limit),
            }
        }
        builder.notes(builder.map.text.len());
        widen_to_calls(program.web, &mut builder.map.entries);
        builder.map.count_instances();
        builder.map
    }
}

struct Builder<'p> {
    program: &'p RustProgram<'p>,
    map: Map,
    /// The instances that have begun and not ended.
    open: Vec<usize>,
}

impl Builder<'_> {
    /// `room` runs from the piece's start to the next piece's.
    fn begin(&mut self, piece: &Piece<'_>, section: u32, room: Range<usize>) {
        let web = self.program.web;
        let mut uses = self.program.traces.uses(web, piece.origin.trace);
        let name = uses.next();
        let by_macro = uses.take_while(|it| !matches!(it.kind, Kind::Module(_))).last();
        let site = by_macro.or(name).map_or(piece.origin.span, |it| it.span);
        let code = web.syntax.sections[section as usize].code.as_ref();
        let code = code.map_or(site, |code| match web.tokens(code.body) {
            [] => point(code.span.start),
            tokens => tokens[0].span.to(tokens[tokens.len() - 1].span),
        });
        self.open_instance(section as usize, code, site);
        let is_own = |mark: &Range<usize>| self.map.text[mark.clone()].starts_with("// §");
        let mark = self.first_token(room.clone()).filter(is_own).unwrap_or(room.start..room.start);
        self.push(Role::Begin, mark, site, site);
    }

    fn end(&mut self, section: u32, limit: usize) {
        let Some(&instance) = self.open.last() else { return };
        let (read, site) = (self.read(), self.map.instances[instance].site);
        let own = format!("// end of §{}", section + 1);
        let mark = self.first_token(read..limit).filter(|it| self.map.text[it.clone()] == own);
        self.push(Role::End, mark.unwrap_or(read..read), site, site);
        self.open.pop();
    }

    fn token(&mut self, piece: &Piece<'_>, room: Range<usize>) {
        let (web, site) = (self.program.web, self.program.site(piece));
        // The expansion of a macro by itself is in no code part.
        if self.open.is_empty() {
            self.open_instance(web.syntax.section_at(site.start).unwrap_or(0), site, site);
        }
        let text = piece.text.trim_end();
        let range = match self.map.text[room.clone()].starts_with(text) {
            true => room.start..room.start + text.len(),
            false => self.first_token(room.clone()).unwrap_or(room),
        };
        let mut typed = piece.origin.span;
        let written = web.source.decoded(typed);
        let role = match (written == piece.text || written == "@@", site == typed) {
            (true, true) => Role::Typed,
            (true, false) => Role::Supplied,
            (false, _) => Role::Computed,
        };
        typed.end = typed.start + web.source.bytes(typed).trim_ascii_end().len() as u32;
        self.push(role, range, typed, if role == Role::Typed { typed } else { site });
    }

    /// Whatever the listing has before an offset, and no piece accounts for, is a mark.
    fn notes(&mut self, limit: usize) {
        while let Some(mark) = self.first_token(self.read()..limit) {
            let site = self.map.entries.last().map_or(Span::default(), |it| it.site);
            self.push(Role::Note, mark, site, site);
        }
    }

    fn open_instance(&mut self, section: usize, code: Span, site: Span) {
        let parent = self.open.last().copied();
        self.open.push(self.map.add_instance(section, code, parent, site));
    }

    fn push(&mut self, role: Role, range: Range<usize>, typed: Span, site: Span) {
        let last = self.map.entries.last().map(|it| it.instance);
        let instance = self.open.last().copied().or(last).unwrap_or(0);
        self.map.entries.push(Entry { role, range, typed, site, call: site, instance });
    }

    /// How much of the text the entries cover so far.
    fn read(&self) -> usize {
        self.map.entries.last().map_or(0, |it| it.range.end)
    }

    fn first_token(&self, room: Range<usize>) -> Option<Range<usize>> {
        let text = self.map.text.get(room.clone()).filter(|it| !it.trim_ascii().is_empty())?;
        rust_tokens(text).first().map(|it| room.start + it.start..room.start + it.end)
    }
}

/// Sets [`Entry::call`]. Expansion keeps only a macro's name, but a bracket after the name that is
/// nowhere in the text must have opened its arguments.
fn widen_to_calls(web: &ParsedWeb, entries: &mut [Entry]) {
    let is_from_macro = |it: &&Entry| matches!(it.role, Role::Supplied | Role::Computed);
    let mut names: Vec<Span> = entries.iter().filter(is_from_macro).map(|it| it.site).collect();
    if names.is_empty() {
        return;
    }
    names.sort_unstable();
    let shown: HashSet<Span> = entries.iter().map(|it| it.site).collect();
    let mut calls: Vec<Span> = Vec::new();
    for name in names {
        if calls.last().is_none_or(|outer| outer.end <= name.start) {
            calls.push(call_at(web, name, &shown));
        }
    }
    for entry in entries {
        let call = calls.get(calls.partition_point(|it| it.end <= entry.site.start));
        entry.call = call.copied().filter(|it| it.start <= entry.site.start).unwrap_or(entry.site);
    }
}

/// A name with its arguments, and with whatever `@&` joins to it.
fn call_at(web: &ParsedWeb, name: Span, shown: &HashSet<Span>) -> Span {
    let section = web.syntax.section_at(name.start).map(|it| &web.syntax.sections[it]);
    let code = section.and_then(|it| it.code.as_ref());
    let tokens = code.map_or(&[][..], |code| web.tokens(code.body));
    let after = &tokens[tokens.partition_point(|it| it.span.start < name.end)..];
    let (mut call, mut depth, mut is_joined) = (name, 0, false);
    for &Token { kind, span } in after.iter().filter(|it| !it.kind.is_trivia()) {
        match kind {
            Kind::Punct(b'(' | b'[' | b'{') if depth > 0 || !shown.contains(&span) => depth += 1,
            Kind::Punct(b')' | b']' | b'}') if depth > 0 => depth -= 1,
            _ if depth > 0 || is_joined || kind == Kind::Join => {}
            _ => break,
        }
        (call, is_joined) = (call.to(span), kind == Kind::Join);
    }
    call
}
