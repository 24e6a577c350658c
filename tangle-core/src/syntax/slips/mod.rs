//! Common slips in writing a web, such as an indented `@` or a string that is left open.
//!
//! The lexers read a slip as something else, so its errors arise elsewhere and say little. These
//! files look for slips afterwards, and put one error at the slip in place of those errors. What
//! looks like a slip may be valid code, so one that caused no error is passed over, unless it is
//! [certain](Slip::is_certain).

mod control_codes;
mod macro_names;
mod module_names;
mod other_tools;
mod prose_in_code;
mod quotes;
mod slip;
mod symptom;
mod view;

use super::tree::Syntax;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{Source, Span};
use slip::Slip;
use symptom::Symptom;
use view::View;

/// Slips of one kind that are compared with the errors. Valid code may have any number of
/// look-alikes.
const SLIPS_OF_A_KIND: usize = 1_000;

/// A warning for each slip that is certain, though it may cause no error.
pub(super) fn warnings(source: &Source, syntax: &Syntax) -> Vec<Diagnostic> {
    let view = View { source, syntax };
    let mut slips = certain_slips(view);
    slips.sort_by_key(|slip| slip.span);
    let mut warnings = Diagnostics::default();
    warnings.extend(slips.iter().map(|slip| slip.warning(source)));
    warnings.into_vec()
}

/// Replaces the errors that slips caused by one error at each slip. Those come before the web's
/// other errors.
pub(super) fn explain(source: &Source, syntax: &Syntax, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let view = View { source, syntax };
    let mut rest = Symptom::all(view, &found);
    let (mut explained, mut misread_to) = (Vec::new(), 0);
    for slip in suspected_slips(view) {
        let Some(first) = rest.iter().find(|it| it.is_evidence_of(&slip)) else { continue };
        // In text that an earlier slip misread, a slip is only one more consequence.
        if slip.span.start >= misread_to {
            explained.push(slip.error(source, first.diagnostic));
            misread_to = slip.misread.end;
        }
        rest.retain(|it| !it.follows_from(&slip));
    }
    if explained.is_empty() {
        return found;
    }
    // Other warnings, such as that a module is never used, are likely to be consequences too.
    let certain = warnings(source, syntax);
    rest.retain(|it| it.diagnostic.is_error() || certain.contains(it.diagnostic));
    // A change or an include that failed may itself have made the slip.
    let (causes, others): (Vec<_>, Vec<_>) = rest.into_iter().partition(Symptom::is_outside_text);
    let cloned = |it: Symptom<'_>| it.diagnostic.clone();
    causes.into_iter().map(cloned).chain(explained).chain(others.into_iter().map(cloned)).collect()
}

/// Says so if the compiler's error is at a name that a macro replaced.
pub(super) fn blame_macros(source: &Source, syntax: &Syntax, found: &mut [Diagnostic]) {
    let view = View { source, syntax };
    let slips: Vec<_> = macro_names::find(view).take(SLIPS_OF_A_KIND).collect();
    for error in found.iter_mut().filter(|it| it.is_error()) {
        let span = error.primary().and_then(|label| view.span_of(&label.place));
        if let Some(slip) = slips.iter().find(|slip| Some(slip.span) == span) {
            *error = slip.added_to(source, error.clone());
        }
    }
}

/// Whether the `@l` line is there, but not where it counts.
pub(super) fn has_misplaced_language(source: &Source, syntax: &Syntax) -> bool {
    control_codes::misplaced_language(View { source, syntax }).is_some()
}

fn certain_slips(view: View<'_>) -> Vec<Slip> {
    let is_certain = |slip: &Slip| slip.is_certain;
    let mut slips = Vec::from_iter(control_codes::misplaced_language(view));
    slips.extend(in_prose(view).filter(is_certain).take(SLIPS_OF_A_KIND));
    slips.extend(other_tools::cweb_in_code(view, false).filter(is_certain).take(SLIPS_OF_A_KIND));
    if view.is_rust() {
        slips.extend(control_codes::items_in_prose(view).take(SLIPS_OF_A_KIND));
        slips.extend(macro_names::find(view).filter(is_certain).take(SLIPS_OF_A_KIND));
        slips.extend(module_names::in_code(view).filter(is_certain).take(SLIPS_OF_A_KIND));
        // After one open string, every other is read inside out.
        slips.extend(quotes::first_certain(view));
    }
    slips
}

/// What was meant to begin code, but is read as limbo or prose. So the code after it is lost.
fn in_prose(view: View<'_>) -> impl Iterator<Item = Slip> {
    let sections = view.syntax.sections.iter().map(|section| {
        // In Pascal, code that is read as prose ends at a name, as if that began a definition.
        let end = if section.code.is_some() { section.prose.end } else { section.span.end };
        (section.prose, end, section.code.is_some())
    });
    let limbo = view.syntax.limbo;
    let texts = [(limbo, limbo.end, false)].into_iter().chain(sections);
    let texts = texts.filter(move |&(prose, ..)| view.has(prose, b'@') || view.has(prose, b'<'));
    texts.flat_map(move |(prose, end, has_code)| {
        view.unquoted_lines(prose).filter_map(move |line| {
            let slip = other_tools::noweb_head(view, line)
                .or_else(|| other_tools::cweb_code(view, line))
                .or_else(|| other_tools::cweb_code_ending(view, line).filter(|_| !has_code))
                .or_else(|| control_codes::misspelt_in_prose(view, line, has_code))
                .or_else(|| module_names::unopened_head(view, line))?;
            // In a file with no sections, the error is at the very start.
            let start = if view.syntax.sections.is_empty() { 0 } else { slip.span.start };
            Some(Slip { misread: Span { start, end }, is_certain: true, ..slip })
        })
    })
}

/// In the order of the text. Of two at one place, the more specific is first.
fn suspected_slips(view: View<'_>) -> Vec<Slip> {
    let mut slips = Vec::from_iter(control_codes::misplaced_language(view));
    slips.extend(control_codes::indented_in_limbo(view));
    slips.extend(control_codes::program_in_limbo(view));
    slips.extend(in_prose(view).take(SLIPS_OF_A_KIND));
    slips.extend(module_names::in_code(view).take(SLIPS_OF_A_KIND));
    slips.extend(module_names::used_in_prose(view).take(SLIPS_OF_A_KIND));
    slips.extend(other_tools::cweb_in_code(view, true).take(SLIPS_OF_A_KIND));
    slips.extend(other_tools::noweb_in_code(view).take(SLIPS_OF_A_KIND));
    slips.extend(control_codes::in_code(view).take(SLIPS_OF_A_KIND));
    slips.extend(control_codes::heads_in_code(view).take(SLIPS_OF_A_KIND));
    slips.extend(prose_in_code::find(view).take(SLIPS_OF_A_KIND));
    slips.extend(quotes::find(view).take(SLIPS_OF_A_KIND));
    slips.extend(macro_names::find(view).take(SLIPS_OF_A_KIND));
    slips.sort_by_key(|slip| slip.span.start);
    slips
}
