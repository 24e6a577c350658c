//! The page that is served: a woven one, with its diagnostics and the script that reloads it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tangle_core::Diagnostic;
use weave_core::internal::escape_html;

const STYLE: &str = include_str!("assets/diagnostics.css");
const SCRIPT: &str = include_str!("assets/reload.js");

/// Stands for the woven page until there has been a good one.
const BLANK: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
    <title>litweb</title>\n</head>\n<body>\n</body>\n</html>\n";

pub struct Page {
    pub html: String,
    /// A hash, and not a count, so that it means the same after the server is restarted.
    pub version: u64,
}

impl Page {
    pub fn new(woven: Option<&str>, diagnostics: &[Diagnostic]) -> Page {
        let (woven, panel) = (woven.unwrap_or(BLANK), panel(diagnostics));
        let mut hasher = DefaultHasher::new();
        (woven, &panel).hash(&mut hasher);
        let version = hasher.finish();

        // A web's own text is escaped, so these can match only the weaver's markup.
        let (head, rest) = woven.split_once("</head>").unwrap_or(("", woven));
        let (body, end) = rest.rsplit_once("</body>").unwrap_or((rest, ""));
        // The page's policy forbids every request, and the script must make one.
        let head =
            head.replacen("default-src 'none';", "default-src 'none'; connect-src 'self';", 1);
        let html = format!(
            "{head}<style>\n{STYLE}</style>\n\
             <script type=\"module\">\n{SCRIPT}\nfollow(\"{version}\");\n</script>\n\
             </head>{body}{panel}</body>{end}"
        );
        Page { html, version }
    }
}

/// The diagnostics, to lie over the page. Warnings alone are folded to one line.
fn panel(diagnostics: &[Diagnostic]) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|it| it.is_error());
    let (attributes, noun, counted) = match errors.is_empty() {
        false => ("class=\"error\" role=\"alert\"><details open", "error", &errors),
        true => ("role=\"status\"><details", "warning", &warnings),
    };
    let summary = match counted[..] {
        [] => return String::new(),
        [only] => format!("1 {noun}: {}", only.message()),
        [first, ..] => format!("{} {noun}s: {}, …", counted.len(), first.message()),
    };
    let texts: Vec<_> = errors.iter().chain(&warnings).map(|it| it.render(false)).collect();
    format!(
        "<div id=\"diagnostics\" {attributes}><summary>{}</summary>\
         <pre tabindex=\"0\">{}</pre></details></div>\n",
        escape_html(&summary),
        escape_html(&texts.join("\n\n")),
    )
}

/// The page that is being served, which the weaving thread replaces and the others read.
pub struct LatestPage {
    page: Mutex<Arc<Page>>,
    replaced: Condvar,
}

impl LatestPage {
    pub fn new(page: Page) -> LatestPage {
        LatestPage { page: Mutex::new(Arc::new(page)), replaced: Condvar::new() }
    }

    pub fn get(&self) -> Arc<Page> {
        Arc::clone(&self.lock())
    }

    pub fn replace(&self, page: Page) {
        *self.lock() = Arc::new(page);
        self.replaced.notify_all();
    }

    /// Waits until the version is not `known` or the time is up, and returns the version.
    pub fn next_version(&self, known: u64, timeout: Duration) -> u64 {
        let is_known = |page: &mut Arc<Page>| page.version == known;
        let waited = self.replaced.wait_timeout_while(self.lock(), timeout, is_known);
        waited.unwrap_or_else(PoisonError::into_inner).0.version
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Page>> {
        self.page.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
