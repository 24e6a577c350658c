//! Reading the suggestions in one of the compiler's diagnostics, which is a line of JSON.
//!
//! Every user compiles this crate's dependencies, so a whole JSON library would cost too much.

use std::ops::Range;

const MACHINE_APPLICABLE: &str = r#""suggestion_applicability":"MachineApplicable""#;
const MAYBE_INCORRECT: &str = r#""suggestion_applicability":"MaybeIncorrect""#;

/// One replacement that a tool may make without asking.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edit {
    pub file: String,
    pub bytes: Range<usize>,
    pub first_line: usize,
    pub last_line: usize,
    pub replacement: String,
}

/// The edits of a diagnostic, or `None` if it has some that cannot be read.
pub fn edits(diagnostic: &str) -> Option<Vec<Edit>> {
    // In a JSON string each quotation mark is escaped, so a key cannot be mistaken for text.
    let spans = diagnostic.split_inclusive(MACHINE_APPLICABLE);
    let edit = |span: &str| {
        Some(Edit {
            file: string(value(span, "file_name")?)?,
            bytes: bytes(span)?,
            first_line: number(span, "line_start")?,
            last_line: number(span, "line_end")?,
            replacement: string(value(span, "suggested_replacement")?)?,
        })
    };
    spans.filter(|span| span.ends_with(MACHINE_APPLICABLE)).map(edit).collect()
}

/// The bytes that a diagnostic is about, if it is about only one stretch and that is in `file`.
pub fn subject(diagnostic: &str, file: &str) -> Option<Range<usize>> {
    let own = diagnostic.split(r#""children":"#).next()?;
    let [span, _] = own.split(r#""is_primary":true"#).collect::<Vec<_>>()[..] else { return None };
    bytes(span).filter(|_| value(span, "file_name").and_then(string).is_some_and(|it| it == file))
}

/// The same diagnostic, whose suggestions are only for a person to follow.
pub fn without_edits(diagnostic: &str) -> String {
    diagnostic.replace(MACHINE_APPLICABLE, MAYBE_INCORRECT)
}

fn bytes(span: &str) -> Option<Range<usize>> {
    Some(number(span, "byte_start")?..number(span, "byte_end")?)
}

fn number(json: &str, key: &str) -> Option<usize> {
    value(json, key)?.split_once(',')?.0.parse().ok()
}

/// All that follows the last occurrence of a key.
fn value<'j>(json: &'j str, key: &str) -> Option<&'j str> {
    Some(json.rsplit_once(&format!("\"{key}\":"))?.1)
}

/// The string with which `json` starts. The compiler writes `\u` only for control characters.
fn string(json: &str) -> Option<String> {
    let (mut characters, mut value) = (json.strip_prefix('"')?.chars(), String::new());
    loop {
        value.push(match characters.next()? {
            '"' => return Some(value),
            '\\' => match characters.next()? {
                'b' => '\x08',
                'f' => '\x0c',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let digits: String = characters.by_ref().take(4).collect();
                    char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
                }
                other => other,
            },
            other => other,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(file: &str, replacement: &str, applicability: &str) -> String {
        format!(
            r#"{{"file_name":"{file}","byte_start":4,"byte_end":8,"line_start":1,"line_end":2,"text":[{{"text":"\"file_name\":\"x\""}}],"suggested_replacement":{replacement},"suggestion_applicability":{applicability},"expansion":null}}"#
        )
    }

    #[test]
    fn only_edits_that_need_no_person_are_read() {
        let line = [
            span("a", "null", "null"),
            span(r"src\\é.web", r#""\"\u001b\"\n""#, r#""MachineApplicable""#),
            span("c", r#""x""#, r#""MaybeIncorrect""#),
        ]
        .join(",");
        let (file, replacement) = (r"src\é.web".to_owned(), "\"\x1b\"\n".to_owned());
        let edit = Edit { file, bytes: 4..8, first_line: 1, last_line: 2, replacement };
        assert_eq!(edits(&line), Some(vec![edit]));
        assert_eq!(edits(&without_edits(&line)), Some(Vec::new()));
        assert_eq!(edits(&span("a", "null", r#""MachineApplicable""#)), None);
    }
}
