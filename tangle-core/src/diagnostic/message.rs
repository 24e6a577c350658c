//! One error or warning.

use crate::text::{Place, decode};

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The output is good, but the web may not mean what it says.
    Warning,
    /// The output, if there is any, is not to be used.
    Error,
}

/// A place and a few words about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// Where.
    pub place: Place,
    /// What is there. It may be empty.
    pub text: String,
}

/// A note or a piece of advice that has excerpts of its own, as rustc's have.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Remark {
    /// Whether it is shown as `help`, and not as `note`.
    pub is_help: bool,
    /// What it says.
    pub message: String,
    /// The places that it concerns.
    pub labels: Vec<Label>,
    /// Ways to mend the code, of which the reader may choose one.
    pub suggestions: Vec<Suggestion>,
}

/// Places that do not overlap, each with the text to put there.
pub type Suggestion = Vec<(Place, String)>;

impl Remark {
    /// Adds a place that the remark concerns.
    pub fn add_label(&mut self, place: Place, text: String) {
        self.labels.push(Label { place, text });
    }
}

/// An error or a warning: a message, the places that it concerns, the modules and macros that led
/// there, and advice. `Display` shows it as rustc shows its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq)]
struct Parts {
    severity: Severity,
    message: String,
    primary: Option<Label>,
    labels: Vec<Label>,
    trace: Vec<Label>,
    help: Vec<String>,
    code: Option<String>,
    remarks: Vec<Remark>,
    stops_only_tangling: bool,
    leaves_code_whole: bool,
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether this is an error.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong. A file that cannot be read has no place.
    pub fn primary(&self) -> Option<&Label> {
        self.0.primary.as_ref()
    }

    /// Other places that bear on it.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The uses of modules and macros that led to the place, the innermost first.
    pub fn trace(&self) -> &[Label] {
        &self.0.trace
    }

    /// What might mend it.
    pub fn help(&self) -> &[String] {
        &self.0.help
    }

    pub(super) fn new(severity: Severity, message: String) -> Diagnostic {
        Diagnostic(Box::new(Parts {
            severity,
            message,
            primary: None,
            labels: Vec::new(),
            trace: Vec::new(),
            help: Vec::new(),
            code: None,
            remarks: Vec::new(),
            stops_only_tangling: false,
            leaves_code_whole: false,
        }))
    }
}

/// How our own crates build a [`Diagnostic`]. Users only read one.
pub trait DiagnosticExt {
    /// An error that has no place yet.
    fn error(message: impl Into<String>) -> Self;

    /// A warning that has no place yet.
    fn warning(message: impl Into<String>) -> Self;

    /// Sets the primary place.
    fn at(self, place: Place) -> Self;

    /// Puts words under the primary place.
    fn labelled(self, text: impl Into<String>) -> Self;

    /// Adds another place that bears on the problem.
    fn with_label(self, place: Place, text: impl Into<String>) -> Self;

    /// Adds a use of a module or macro to the trace. The innermost is added first.
    fn with_step(self, place: Place, text: impl Into<String>) -> Self;

    /// Adds a line of advice.
    fn with_help(self, help: impl Into<String>) -> Self;

    /// Makes it a warning with this message, and keeps its places and advice.
    fn into_warning(self, message: impl Into<String>) -> Self;

    /// Sets the code that rustc gave to an error, such as `E0308`.
    fn with_code(self, code: impl Into<String>) -> Self;

    /// Adds a remark, to be shown after all else.
    fn with_remark(self, remark: Remark) -> Self;

    /// Marks an error that does no harm to a woven web, so that `weave` need not report it.
    fn only_for_tangling(self) -> Self;

    /// Whether `weave` should report it.
    fn concerns_weaving(&self) -> bool;

    /// Marks an error after which the code is still read as it was meant.
    fn leaving_code_whole(self) -> Self;

    /// Whether it is an error after which checking the code would only find its consequences.
    fn spoils_code(&self) -> bool;

    /// The code that rustc gave it.
    fn code(&self) -> Option<&str>;

    /// Its remarks, in order.
    fn remarks(&self) -> &[Remark];
}

impl DiagnosticExt for Diagnostic {
    fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message.into())
    }

    fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message.into())
    }

    fn at(mut self, place: Place) -> Diagnostic {
        self.0.primary = Some(Label { place, text: String::new() });
        self
    }

    fn labelled(mut self, text: impl Into<String>) -> Diagnostic {
        if let Some(primary) = &mut self.0.primary {
            primary.text = text.into();
        }
        self
    }

    fn with_label(mut self, place: Place, text: impl Into<String>) -> Diagnostic {
        self.0.labels.push(Label { place, text: text.into() });
        self
    }

    fn with_step(mut self, place: Place, text: impl Into<String>) -> Diagnostic {
        self.0.trace.push(Label { place, text: text.into() });
        self
    }

    fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.0.help.push(help.into());
        self
    }

    fn into_warning(mut self, message: impl Into<String>) -> Diagnostic {
        (self.0.severity, self.0.message) = (Severity::Warning, message.into());
        self
    }

    fn with_code(mut self, code: impl Into<String>) -> Diagnostic {
        self.0.code = Some(code.into());
        self
    }

    fn with_remark(mut self, remark: Remark) -> Diagnostic {
        self.0.remarks.push(remark);
        self
    }

    fn only_for_tangling(mut self) -> Diagnostic {
        self.0.stops_only_tangling = true;
        self
    }

    fn concerns_weaving(&self) -> bool {
        !self.0.stops_only_tangling
    }

    fn leaving_code_whole(mut self) -> Diagnostic {
        self.0.leaves_code_whole = true;
        self
    }

    fn spoils_code(&self) -> bool {
        self.is_error() && !self.0.leaves_code_whole
    }

    fn code(&self) -> Option<&str> {
        self.0.code.as_deref()
    }

    fn remarks(&self) -> &[Remark] {
        &self.0.remarks
    }
}

/// Cuts a web's text to about a line, for quoting in a message.
pub fn abridge(text: &[u8]) -> String {
    const LONGEST: usize = 100;
    let decoded = decode(&text[..text.len().min(4 * LONGEST + 4)]);
    match decoded.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &decoded[..cut]),
        None => decoded.into_owned(),
    }
}
