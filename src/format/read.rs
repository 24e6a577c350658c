//! Reading from rustfmt's output how each code part should be laid out.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use tangle_core::internal::{Kind, ParsedWeb};

use super::align::{self, align};
use super::part::{Part, indentation, nesting};
use crate::map::{Role, Step};

/// A text for rustfmt, and what each of its tokens stands for in the web.
#[derive(Default)]
pub struct Draft {
    pub text: String,
    pub steps: Vec<Step>,
}

/// How rustfmt laid out one appearance of a code part. Indentation is as in its output.
pub struct Layout {
    pub section: usize,
    /// One for each token of the part.
    pub slots: Vec<Slot>,
    /// Tokens that were added after the last.
    pub tail: String,
    /// The indentation of the part's first line.
    pub margin: String,
    /// rustfmt added, removed or moved a token other than a comma.
    pub is_reworded: bool,
    /// rustfmt moved code into or out of the part, so this layout must not be used.
    pub is_torn: bool,
    /// rustfmt dropped a comment, as it does with one in `fn /* this */ name`.
    pub loses_comment: bool,
}

#[derive(Clone, Default)]
pub struct Slot {
    /// The white space and the new tokens before the token. `None` if the output does not tell, as
    /// for an index entry or the brackets of a macro's call.
    pub before: Option<String>,
    /// The token's new text: empty if it was removed, or a comment that is indented anew.
    pub text: Option<String>,
}

/// The layout of each appearance of a part in a draft, where rustfmt has given it one.
pub fn layouts(web: &ParsedWeb, parts: &[Part], draft: &Draft, formatted: &str) -> Vec<Layout> {
    let ranges = align::tokens(formatted);
    let new: Vec<&str> = ranges.iter().map(|it| &formatted[it.clone()]).collect();
    let solid = || draft.steps.iter().filter(|it| !it.range.is_empty());
    let old: Vec<&str> = solid().map(|it| &draft.text[it.range.clone()]).collect();
    let partners = align(&old, &new);
    let mut reader = Reader {
        web,
        parts,
        formatted,
        is_mark: vec![false; new.len()],
        shown: solid().filter(|it| it.role == Role::Typed).map(|it| it.site.start).collect(),
        appearances: vec![0; parts.len()],
        ranges,
        new,
        next: 0,
        open: Vec::new(),
        done: Vec::new(),
    };
    let mut lost = HashSet::new();
    for ((step, partner), text) in solid().zip(&partners).zip(&old) {
        match partner {
            Some(index) => reader.is_mark[*index] = !step.role.is_code(),
            None if step.role != Role::Typed => _ = lost.insert(*text),
            None => {}
        }
    }
    for step in draft.steps.iter().filter(|it| it.role == Role::Begin) {
        reader.appearances[step.section] += 1;
    }
    let mut read = 0;
    for step in &draft.steps {
        let upcoming = || partners[read..].iter().flatten().next().copied();
        match step.role {
            Role::Begin => reader.begin(step, upcoming().unwrap_or(reader.new.len())),
            Role::End => reader.end(upcoming().unwrap_or(reader.new.len())),
            Role::Note => {}
            _ if step.range.is_empty() => {}
            _ => reader.token(step, old[read], partners[read]),
        }
        read += usize::from(!step.range.is_empty());
    }
    reader.finish(lost)
}

/// Goes through a draft's steps and rustfmt's tokens side by side.
///
/// What lies between two tokens that rustfmt kept goes before the second, in the part where that was
/// typed. So at a module's edges it goes to the part that uses the module, with two exceptions: a
/// module with lines of its own gets all between its marks, and a new bracket closes where it opened.
struct Reader<'a> {
    web: &'a ParsedWeb,
    parts: &'a [Part],
    formatted: &'a str,
    /// The tokens of the output, their ranges, and whether each is a section mark.
    new: Vec<&'a str>,
    ranges: Vec<Range<usize>>,
    is_mark: Vec<bool>,
    /// The offsets of the web's tokens that the draft has as they were typed.
    shown: HashSet<u32>,
    /// How often the draft has each section.
    appearances: Vec<usize>,
    /// The first token of the output that no part has taken.
    next: usize,
    open: Vec<Instance<'a>>,
    done: Vec<Instance<'a>>,
}

/// A layout that is being read.
struct Instance<'a> {
    layout: Layout,
    has_own_lines: bool,
    /// It is in a statement that rustfmt has passed over, so the output says nothing of it.
    is_skipped: bool,
    /// The indentation of the present line.
    line: String,
    /// For each token, the name of the macro whose argument it is in.
    calls: Vec<Option<usize>>,
    /// Whether each token has been met. A macro may repeat an argument, and the first time counts.
    is_met: Vec<bool>,
    /// The brackets opened, less those closed, by the tokens that were added and removed.
    balance: isize,
    /// How many more of each word and comment the part has than it had.
    gains: HashMap<&'a str, isize>,
}

impl<'a> Reader<'a> {
    /// `upcoming` is the next token that was kept: the section's mark, if it has one.
    fn begin(&mut self, step: &Step, upcoming: usize) {
        let has_own_lines = !step.range.is_empty();
        // In a row of short elements the mark ends the line before the module's first.
        let is_late = has_own_lines && upcoming > 0 && !self.blanks(upcoming).contains('\n');
        self.take_gap(step.site.start, (upcoming + usize::from(is_late)).min(self.new.len()));
        let outer = self.open.last().map(|it| it.line.as_str());
        let own = indentation(self.blanks(self.next)).filter(|_| has_own_lines);
        let margin = own.or(outer).unwrap_or("").to_owned();
        let is_skipped = has_own_lines && self.follows_let(upcoming)
            || self.open.last().is_some_and(|it| it.is_skipped);
        let part = &self.parts[step.section];
        let layout = Layout {
            section: step.section,
            slots: vec![Slot::default(); part.tokens.len()],
            tail: String::new(),
            margin: margin.clone(),
            is_reworded: false,
            is_torn: false,
            loses_comment: false,
        };
        let (calls, is_met) = (self.calls(part), vec![false; part.tokens.len()]);
        let (balance, gains) = Default::default();
        self.open.push(Instance {
            layout,
            has_own_lines,
            is_skipped,
            line: margin,
            calls,
            is_met,
            balance,
            gains,
        });
    }

    fn end(&mut self, upcoming: usize) {
        let Some(mut instance) = self.open.pop() else { return };
        // A `,` or `;` that one use needs may be wrong in another, so it goes after the use.
        let is_shared = self.appearances[instance.layout.section] > 1;
        let is_separator = matches!(self.new.get(self.next..upcoming), Some([","] | [";"]));
        let takes_all = instance.has_own_lines && !(is_separator && is_shared);
        while self.next < upcoming && (takes_all || instance.balance > 0) {
            if !self.is_mark[self.next] {
                instance.layout.tail.extend([self.blanks(self.next), self.new[self.next]]);
                instance.count(self.new[self.next], 1);
            }
            self.next += 1;
        }
        self.done.push(instance);
    }

    fn token(&mut self, step: &Step, old: &'a str, partner: Option<usize>) {
        let index = self.take_gap(step.site.start, partner.unwrap_or(self.next));
        self.next = partner.map_or(self.next, |it| it + 1);
        let Some(instance) = self.open.last_mut() else { return };
        let typed = index.filter(|&it| {
            step.role == Role::Typed
                && self.parts[instance.layout.section].tokens[it].span.start == step.site.start
        });
        match (typed, partner) {
            (Some(index), None) => {
                let slot = &mut instance.layout.slots[index];
                *slot = Slot {
                    before: slot.before.take().map(|_| String::new()),
                    text: Some(String::new()),
                };
                instance.count(old, -1);
            }
            (Some(index), Some(new)) if old.starts_with("/*") => {
                instance.layout.slots[index].text = Some(self.new[new].to_owned());
            }
            (None, None) if is_word(old) => instance.layout.is_torn = true,
            _ => {}
        }
    }

    /// Gives all before the token `upcoming` to the web's token at `site`, or to the macro's call
    /// that starts with it. Returns that token's index, unless it has been met before.
    fn take_gap(&mut self, site: u32, upcoming: usize) -> Option<usize> {
        let upcoming = upcoming.max(self.next);
        let taken = std::mem::replace(&mut self.next, upcoming)..upcoming;
        let added: Vec<_> = taken.clone().filter(|&it| !self.is_mark[it]).collect();
        let (part, instance) = self.open.last().map(|it| (&self.parts[it.layout.section], it))?;
        let index = part.token_at(site).filter(|&it| !instance.is_met[it]);
        let outer = |&inner: &usize| instance.calls[inner].filter(|&it| !instance.is_met[it]);
        let met: Vec<_> = std::iter::successors(index, outer).collect();
        let owner = met.last().copied().filter(|&it| !self.follows_hidden_sign(part, it));
        let gap = owner.map(|it| self.gap(taken, &self.web.source.decoded(part.gap(it))));

        let instance = self.open.last_mut()?;
        met.iter().for_each(|&it| instance.is_met[it] = true);
        let Some((owner, gap)) = owner.zip(gap) else {
            instance.layout.is_torn |= added.iter().any(|&it| is_word(self.new[it]));
            return index;
        };
        added.iter().for_each(|&it| instance.count(self.new[it], 1));
        if let Some(line) = indentation(&gap) {
            line[..line.len() - line.trim_start().len()].clone_into(&mut instance.line);
        }
        instance.layout.slots[owner].before = Some(gap);
        index
    }

    /// Some tokens of the output, with the white space around them and without the marks. An empty
    /// line beside a mark may be the listing's own, so it is kept only if `typed` has one too.
    fn gap(&self, tokens: Range<usize>, typed: &str) -> String {
        let has_empty_line = |blanks: &str| blanks.matches('\n').count() > 1;
        let (mut gap, mut first) = (String::new(), tokens.start);
        for index in tokens.start..=tokens.end {
            let is_mark = self.is_mark.get(index) == Some(&true);
            if is_mark && index < tokens.end {
                continue;
            }
            let blanks = self.blanks(index);
            match indentation(blanks).filter(|_| is_mark || first < index) {
                Some(indent) => {
                    let is_apart = (first..=index).any(|it| has_empty_line(self.blanks(it)));
                    gap += if is_apart && has_empty_line(typed) { "\n\n" } else { "\n" };
                    gap += indent;
                }
                None => gap += blanks,
            }
            gap += if index < tokens.end { self.new[index] } else { "" };
            first = index + 1;
        }
        gap
    }

    /// The white space before a token of the output.
    fn blanks(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |it| self.ranges[it].end);
        &self.formatted[start..self.ranges.get(index).map_or(self.formatted.len(), |it| it.start)]
    }

    /// Whether a mark comes after the `=` of a `let` statement, which rustfmt then leaves as it is.
    fn follows_let(&self, mark: usize) -> bool {
        let before = &self.new[..mark];
        let is_border = |it: &&str| matches!(*it, ";" | "{" | "}") || it.starts_with("//");
        let statement = || before.rsplit(is_border).next().unwrap_or_default();
        before.last() == Some(&"=") && statement().first() == Some(&"let")
    }

    /// Whether a token starts a macro's argument or follows `@&`. The gap before it in the output
    /// is then not the one before it in the web.
    fn follows_hidden_sign(&self, part: &Part, index: usize) -> bool {
        part.tokens[..index].last().is_some_and(|before| match before.kind {
            Kind::Punct(byte) => nesting(&[byte]) >= 0 && !self.shown.contains(&before.span.start),
            kind => kind == Kind::Join,
        })
    }

    /// A bracket that the draft lacks opens the arguments of the name before it.
    fn calls(&self, part: &Part) -> Vec<Option<usize>> {
        let (mut calls, mut open) = (Vec::with_capacity(part.tokens.len()), Vec::new());
        for (index, token) in part.tokens.iter().enumerate() {
            calls.push(open.last().copied());
            match token.kind {
                Kind::Punct(_) if index == 0 || self.shown.contains(&token.span.start) => {}
                Kind::Punct(b'(' | b'[' | b'{') => open.push(index - 1),
                Kind::Punct(b')' | b']' | b'}') => _ = open.pop(),
                _ => {}
            }
        }
        calls
    }

    /// `lost` has the marks and the words of macros' texts that are not where they were.
    fn finish(self, mut lost: HashSet<&'a str>) -> Vec<Layout> {
        let gains = || self.done.iter().flat_map(|it| &it.gains);
        lost.extend(gains().filter(|(_, gain)| **gain < 0).map(|(word, _)| word));
        let is_moved = |(word, gain): &(&&str, &isize)| **gain > 0 && lost.contains(*word);
        let moved: HashSet<&str> = gains().filter(is_moved).map(|(word, _)| *word).collect();
        let finished = |Instance { mut layout, balance, gains, .. }| {
            layout.is_torn |= balance != 0;
            layout.is_torn |= gains.iter().any(|(word, &gain)| gain != 0 && moved.contains(word));
            let comments =
                gains.iter().filter(|(it, _)| it.starts_with("//") || it.starts_with("/*"));
            layout.loses_comment = comments.map(|(_, gain)| gain).sum::<isize>() < 0;
            layout
        };
        self.done.into_iter().filter(|it| !it.is_skipped).map(finished).collect()
    }
}

impl<'a> Instance<'a> {
    /// Notes a token that was added (1) or removed (-1).
    fn count(&mut self, token: &'a str, change: isize) {
        self.layout.is_reworded |= token != ",";
        self.balance += change * nesting(token.as_bytes());
        if is_word(token) {
            *self.gains.entry(token).or_default() += change;
        }
    }
}

/// Whether a token is anything but punctuation.
fn is_word(token: &str) -> bool {
    !matches!(token.as_bytes(), [byte] if byte.is_ascii_punctuation())
}
