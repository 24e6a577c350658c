//! Moving one hunk of tangled Rust to the web.
//!
//! The tokens of a hunk have one place in the web, or none. The work is in the white space, which
//! tangling lays out anew: the web keeps its own wherever the edit left the text's alone.

use std::ops::Range;

use tangle_core::Diagnostic;
use tangle_core::internal::{ParsedWeb, Span};

use super::carry::Moved;
use super::diff::rust_tokens;
use super::{Entry, Map, Role, point};

/// Inserted text that starts so belongs to the token before it, as `.into()` does and `&` does not.
const SUFFIXES: [char; 9] = ['.', ',', ';', ':', '?', ')', ']', '}', '>'];

/// A text split into the white space at its two ends and what is between. If it is all white space,
/// that counts as both ends.
pub(super) struct Padded<'t> {
    pub before: &'t str,
    pub core: &'t str,
    pub after: &'t str,
}

/// Where in the web a hunk's tokens go.
pub(super) struct Target<'m> {
    pub span: Span,
    pub instance: usize,
    /// The entry that it is in or beside.
    pub entry: &'m Entry,
    /// For an insertion, whether it goes with the token before it, and not the one after.
    follows: Option<bool>,
}

impl Map {
    /// `None` for a change of white space that has no place in the web.
    pub(super) fn move_rust(
        &self,
        web: &ParsedWeb,
        range: Range<usize>,
        text: &str,
    ) -> Result<Option<Moved>, Diagnostic> {
        let (old, new) = (Padded::of(&self.text[range.clone()]), Padded::of(text));
        let is_optional = old.core.is_empty() && new.core.is_empty();
        let target = if old.core.is_empty() {
            match self.insertion(web, &range, &new) {
                Err(_) if is_optional => return Ok(None),
                target => target?,
            }
        } else {
            let core = range.start + old.before.len()..range.end - old.after.len();
            let span = self.original(web, &core)?;
            let entry = &self.entries[self.overlapping(&core).start];
            Target { span, instance: entry.instance, entry, follows: None }
        };
        if is_optional && !self.is_plain_gap(web, &range) {
            return Ok(None);
        }
        let (span, text) = self.spaced(web, &target, &old, &new);
        Ok(Some(Moved {
            span,
            text: self.indented(web, &target, span, &text),
            core: target.span,
            appearances: self.appearances(target.entry, target.instance, target.span),
            is_optional,
        }))
    }

    /// Two entries that are neighbours in the text may be far apart in the web, so text that comes
    /// between them must go with one or the other.
    pub(super) fn insertion(
        &self,
        web: &ParsedWeb,
        gap: &Range<usize>,
        new: &Padded<'_>,
    ) -> Result<Target<'_>, Diagnostic> {
        let is_solid =
            |&it: &usize| !self.entries[it].range.is_empty() && self.entries[it].role != Role::Note;
        let split = self.entries.partition_point(|it| it.range.end <= gap.start);
        let (previous, next) =
            ((0..split).rfind(is_solid), (split..self.entries.len()).find(is_solid));
        if let Some(entry) =
            next.map(|it| &self.entries[it]).filter(|it| it.range.start < gap.start)
        {
            let span = self.original(web, &(gap.start..gap.start))?;
            return Ok(Target { span, instance: entry.instance, entry, follows: Some(true) });
        }
        let after_previous = previous.and_then(|it| self.after(it));
        let before_next = next.and_then(|it| self.before(it));
        let follows_note = self.entries[..split].last().is_some_and(|it| it.role == Role::Note);
        let is_prefix = !new.core.starts_with(SUFFIXES)
            && (new.after.is_empty() || new.before.contains('\n') && !new.after.contains('\n'));
        let prefers_next = !new.core.is_empty() && (is_prefix || follows_note);
        let mut targets = [after_previous, before_next];
        if prefers_next {
            targets.reverse();
        }
        // At a border that has no mark, a module does not take what its other uses would get too.
        let is_shared = |it: &Target<'_>| self.appearances(it.entry, it.instance, it.span) > 1;
        let target = targets.into_iter().flatten().min_by_key(is_shared);
        // What comes before the first mark goes after it.
        let target = target.or_else(|| self.after(next.filter(|_| previous.is_none())?));
        target.ok_or_else(|| match previous.or(next) {
            Some(index) => self.refusal(web, &self.entries[index]),
            None => web.source.error(Span::default(), "the web has no program to take the edit"),
        })
    }

    /// The place in the web just after an entry, unless that is inside what a macro supplied.
    pub(super) fn after(&self, index: usize) -> Option<Target<'_>> {
        let entry = &self.entries[index];
        let inner = &self.instances[entry.instance];
        let ends_call = self.entries.get(index + 1).is_none_or(|it| it.call != entry.call);
        let (instance, offset) = match entry.role {
            Role::Begin => (entry.instance, inner.code.start),
            Role::End => (inner.parent?, entry.call.end),
            _ if ends_call => (entry.instance, entry.call.end),
            Role::Typed => (entry.instance, entry.site.end),
            _ => return None,
        };
        Some(Target {
            span: point(offset),
            instance,
            entry,
            follows: Some(entry.role != Role::Begin),
        })
    }

    /// The place just before an entry. There is none between two parts of a module.
    pub(super) fn before(&self, index: usize) -> Option<Target<'_>> {
        let entry = &self.entries[index];
        let inner = &self.instances[entry.instance];
        let begins_call = self.entries[..index].last().is_none_or(|it| it.call != entry.call);
        let (instance, offset) = match entry.role {
            Role::End => (entry.instance, inner.code.end),
            Role::Begin if begins_call => (inner.parent?, entry.call.start),
            _ if begins_call => (entry.instance, entry.call.start),
            Role::Typed => (entry.instance, entry.site.start),
            _ => return None,
        };
        Some(Target {
            span: point(offset),
            instance,
            entry,
            follows: Some(entry.role == Role::End),
        })
    }

    /// Whether a gap is between two tokens that only white space separates in the web too.
    fn is_plain_gap(&self, web: &ParsedWeb, gap: &Range<usize>) -> bool {
        gap.start > 0 && self.original(web, &(gap.start - 1..gap.end + 1)).is_ok()
    }

    /// The target's span and its new text, each with the white space on either side if that changes.
    /// The blanks around a whole code part are left alone.
    fn spaced(
        &self,
        web: &ParsedWeb,
        target: &Target<'_>,
        old: &Padded<'_>,
        new: &Padded<'_>,
    ) -> (Span, String) {
        let (text, code) = (web.source.text(), self.instances[target.instance].code);
        let (is_first, is_last) = (target.span.start <= code.start, target.span.end >= code.end);
        let changed = |old: &str, new| (old != new).then_some(new);
        let (mut before, mut after) =
            (changed(old.before, new.before), changed(old.after, new.after));
        match target.follows {
            Some(_) if new.core.is_empty() => before = None,
            Some(true) => before = Some(new.before),
            Some(false) => after = Some(new.after),
            // A deletion leaves one gap of two.
            None if !new.core.is_empty() => {}
            None if is_last || !is_first && after.is_none() => (before, after) = (Some(""), None),
            None => after = Some(""),
        }
        let ends_in_comment =
            rust_tokens(new.core).pop().is_some_and(|it| new.core[it].starts_with("//"));
        let rest = &text[target.span.end as usize..];
        if ends_in_comment
            && !rest.iter().take_while(|it| it.is_ascii_whitespace()).any(|&it| it == b'\n')
        {
            after = Some(new.after);
        }
        let mut span = target.span;
        let mut spaced = String::new();
        if code.start == code.end {
            spaced.push('\n');
        } else if let Some(blanks) = before.filter(|_| !is_first || is_last && new.core.is_empty())
        {
            span.start = text[..span.start as usize].trim_ascii_end().len() as u32;
            spaced += blanks;
        }
        spaced += new.core;
        if let Some(blanks) = after.filter(|_| !is_last) {
            span.end = (text.len() - rest.trim_ascii_start().len()) as u32;
            spaced += blanks;
        }
        (span, spaced)
    }

    /// New text as it must be typed at a span: its lines at the web's depth and not the text's, and
    /// an `@` that starts one doubled. The lines inside a string stay as they are.
    fn indented(&self, web: &ParsedWeb, target: &Target<'_>, span: Span, text: &str) -> String {
        let (in_text, in_web) = self.depths(web, target);
        let starts_line = web.source.text()[..span.start as usize].ends_with(b"\n");
        let (mut typed, mut read) = (String::new(), 0);
        for token in rust_tokens(text).into_iter().chain(std::iter::once(text.len()..text.len())) {
            let gap = &text[read..token.start];
            match gap.rsplit_once('\n') {
                Some((_, indent)) => {
                    let deficit = in_text.saturating_sub(indent.len());
                    typed.extend(gap.matches('\n'));
                    typed += &in_web[..in_web.len().saturating_sub(deficit)];
                    typed += indent.get(in_text..).unwrap_or("");
                }
                None => typed += gap,
            }
            if &text[token.clone()] == "@"
                && (typed.ends_with('\n') || typed.is_empty() && starts_line)
            {
                typed.push('@');
            }
            read = token.end;
            // Tangling moves the later lines of a block comment with its first.
            let added = if text[token.clone()].starts_with("/*") {
                in_text.saturating_sub(in_web.len())
            } else {
                0
            };
            for line in text[token].split_inclusive('\n') {
                let blanks = line.bytes().take(added).take_while(|it| matches!(it, b' ' | b'\t'));
                typed += &line[blanks.count()..];
            }
        }
        typed
    }

    /// How far a line near the target is indented in the text, and with what in the web.
    fn depths(&self, web: &ParsedWeb, target: &Target<'_>) -> (usize, String) {
        let in_text = |entry: &Entry| indentation(self.text.as_bytes(), entry.range.start);
        let both = |entry: &Entry| {
            let instance = match entry.role {
                Role::Begin => self.instances[entry.instance].parent,
                _ => entry.is_code().then_some(entry.instance),
            };
            instance.filter(|&it| it == target.instance)?;
            let in_web = indentation(web.source.text(), entry.call.start as usize)?;
            Some((in_text(entry)?.len(), in_web))
        };
        let split = self.entries.partition_point(|it| it.range.start <= target.entry.range.start);
        let (earlier, later) = self.entries.split_at(split);
        let is_begin = |it: &&Entry| it.role == Role::Begin && it.instance == target.instance;
        let within = earlier.iter().rev().take_while(|it| !is_begin(it));
        let near = within
            .chain(later.iter().take_while(|it| it.instance >= target.instance))
            .find_map(both);
        near.unwrap_or_else(|| {
            let line = self.text[..target.entry.range.start].rsplit('\n').next().unwrap_or("");
            (line.len() - line.trim_start().len(), String::new())
        })
    }
}

/// The blanks before an offset, if nothing else is before it on its line.
fn indentation(text: &[u8], offset: usize) -> Option<String> {
    let blanks = text[..offset].iter().rev().take_while(|it| matches!(it, b' ' | b'\t')).count();
    let (before, blanks) = text[..offset].split_at(offset - blanks);
    before
        .last()
        .is_none_or(|&it| it == b'\n')
        .then(|| String::from_utf8_lossy(blanks).into_owned())
}

impl<'t> Padded<'t> {
    pub(super) fn of(text: &'t str) -> Padded<'t> {
        let before = &text[..text.len() - text.trim_ascii_start().len()];
        Padded { before, core: text.trim_ascii(), after: &text[text.trim_ascii_end().len()..] }
    }
}
