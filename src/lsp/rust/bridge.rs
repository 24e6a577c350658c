//! The life of rust-analyzer, from the first Rust web that is opened.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use lsp_server::{Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, Range, Uri};
use serde::Deserialize;
use serde_json::{Value, json};

use super::config::Config;
use super::exchange::{Exchange, Subject};
use super::places::Places;
use super::plan::{Plan, Planner};
use super::process::{self, Process};
use super::reports::Reports;
use super::rustc::{Checked, Checks};
use super::shown::Shown;
use super::{completion, questions};
use crate::lsp::capabilities::Capabilities;
use crate::lsp::discover::{is_rust_source, may_be_a_web_or_change};
use crate::lsp::documents::identity;
use crate::lsp::uri;
use crate::lsp::workspace::Workspace;

/// The id of our `initialize`. Questions count up from the next.
const INITIALIZE: i32 = 0;

/// What happens on other threads, and is to be given to [`Bridge::handle`].
pub enum Event {
    Message(Message),
    /// rust-analyzer has ended, with these last words.
    Ended(String),
    Checked(Checked),
}

/// rust-analyzer, and all that depends on it.
///
/// Nothing here waits. A request that is [forwarded](Bridge::forward) comes out of `finished` when
/// its answer has come, or with no answer if rust-analyzer ends. It is started at most once.
pub struct Bridge {
    /// The exchanges that are over, for the server to answer.
    pub finished: Vec<Exchange>,
    /// Messages for the editor.
    pub outbox: Vec<Message>,
    state: State,
    post: Arc<dyn Fn(Event) + Send + Sync>,
    capabilities: Capabilities,
    config: Config,
    planner: Planner,
    plan: Rc<Plan>,
    /// The workspace's revision that the plan is for.
    revision: Option<u64>,
    shown: Shown,
    /// By the id of the question that each waits for.
    waiting: HashMap<RequestId, Exchange>,
    last_id: i32,
    /// An item is resolved without saying where it was offered.
    last_completion: Option<Subject>,
    reports: Reports,
    checks: Checks,
}

enum State {
    Unneeded,
    Starting(Process),
    Running(Process),
    Ended,
}

impl Bridge {
    pub fn new(post: Arc<dyn Fn(Event) + Send + Sync>) -> Bridge {
        Bridge {
            finished: Vec::new(),
            outbox: Vec::new(),
            state: State::Unneeded,
            post,
            capabilities: Capabilities::default(),
            config: Config::new(Value::Null),
            planner: Planner::default(),
            plan: Rc::default(),
            revision: None,
            shown: Shown::default(),
            waiting: HashMap::new(),
            last_id: INITIALIZE,
            last_completion: None,
            reports: Reports::default(),
            checks: Checks::default(),
        }
    }

    /// Takes the parameters of the editor's `initialize`.
    pub fn configure(&mut self, params: Value, capabilities: Capabilities) {
        (self.config, self.capabilities) = (Config::new(params), capabilities);
    }

    /// Brings rust-analyzer up to date with the editor's files, and starts it if it is needed.
    pub fn update(&mut self, workspace: &mut Workspace) {
        let is_idle = matches!(self.state, State::Starting(_) | State::Ended);
        if is_idle || self.revision.replace(workspace.revision) == Some(workspace.revision) {
            return;
        }
        self.plan = Rc::new(self.planner.plan(workspace, &self.plan));
        let has_new_projects = self.config.add_projects(&self.plan);
        match &self.state {
            State::Running(process) => {
                let encoding = self.capabilities.encoding;
                self.shown.update(&self.plan, encoding).into_iter().for_each(|it| process.send(it));
                if has_new_projects {
                    self.notify(
                        notification::DidChangeConfiguration::METHOD,
                        json!({ "settings": null }),
                    );
                }
                if self.config.checks_on_save() {
                    let post = Arc::clone(&self.post);
                    self.checks.start(&self.plan, move |it| post(Event::Checked(it)));
                }
            }
            _ if has_new_projects => self.start(),
            _ => {}
        }
    }

    /// Takes a request that is about Rust code, or else gives it back.
    pub fn forward(&mut self, request: Request, workspace: &mut Workspace) -> Option<Request> {
        let is_resolve = request.method == request::ResolveCompletionItem::METHOD;
        if !matches!(self.state, State::Running(_))
            || !is_resolve && !questions::is_asked(&request.method)
        {
            return Some(request);
        }
        if request.method == request::Rename::METHOD {
            // Edits that were made for an older text on the disk would damage the file.
            self.planner.forget();
            workspace.reload();
        }
        self.update(workspace);
        let (subject, questions) = match is_resolve {
            true => (
                self.last_completion.clone(),
                Vec::from_iter(completion::unresolved(&request.params)),
            ),
            false => {
                let questions = questions::of(&request, &Places::new(&self.plan, workspace));
                (Subject::of(&request, &self.plan), questions.unwrap_or_default())
            }
        };
        let Some(subject) = subject.filter(|_| !questions.is_empty()) else { return Some(request) };
        let mut exchange = Exchange { request, subject, questions, answer: Ok(Value::Null) };
        match exchange.request.method.as_str() {
            request::Completion::METHOD => self.last_completion = Some(exchange.subject.clone()),
            request::CodeActionRequest::METHOD => self.add_compiler_fixes(&mut exchange),
            _ => {}
        }
        self.ask(exchange);
        None
    }

    /// Whether the user may be waiting for completions.
    pub fn is_completing(&self) -> bool {
        self.waiting.values().any(|it| it.request.method == request::Completion::METHOD)
    }

    /// Gives up the editor's request with this id, and says whether it was waiting.
    pub fn cancel(&mut self, id: &RequestId) -> bool {
        let found = self.waiting.extract_if(|_, exchange| exchange.request.id == *id).next();
        let params = found.map(|(question, _)| json!({ "id": question }));
        params.map(|params| self.notify(notification::Cancel::METHOD, params)).is_some()
    }

    /// Has the compiler check the files as they now are on the disk.
    pub fn saved(&mut self, workspace: &mut Workspace) {
        self.checks.saved();
        self.shown.forget_saved();
        self.planner.forget();
        self.update(workspace);
        for overlay in self.plan.overlays.iter().filter(|it| it.webs().next().is_some()) {
            if overlay.file.path.exists() {
                let params = json!({ "textDocument": { "uri": overlay.uri } });
                self.notify(notification::DidSaveTextDocument::METHOD, params);
            }
        }
    }

    /// A change to a web or a tangled file counts as a save. Any other Rust file may have begun to
    /// call a web.
    pub fn disk_changed(&mut self, paths: &[PathBuf], workspace: &mut Workspace) {
        let is_tangled = |path: &Path| self.plan.overlay(path).is_some_and(|it| it.real.is_none());
        let mut files = paths.iter().map(|path| identity(path));
        if files.any(|path| is_tangled(&path) || self.shown.was_saved_anew(&path)) {
            workspace.reload();
            self.saved(workspace);
        } else if paths.iter().any(|it| is_rust_source(it) || may_be_a_web_or_change(it)) {
            self.planner.forget();
            self.revision = None;
            workspace.dirty.get_or_insert_default();
        }
    }

    pub fn diagnostics(&self, workspace: &Workspace) -> Vec<(Uri, Diagnostic)> {
        self.reports.current(&Places::new(&self.plan, workspace))
    }

    pub fn handle(&mut self, event: Event, workspace: &mut Workspace) {
        match event {
            _ if matches!(self.state, State::Ended) => {}
            Event::Message(Message::Response(response)) => {
                self.handle_response(response, workspace)
            }
            Event::Message(Message::Request(request)) => self.handle_request(request),
            Event::Message(Message::Notification(it)) => self.handle_notification(it, workspace),
            Event::Ended(last_words) => {
                let separator = if last_words.is_empty() { "" } else { ": " };
                self.fail(&format!("has stopped{separator}{last_words}"));
                workspace.dirty.get_or_insert_default();
            }
            Event::Checked(checked) => {
                self.checks.finish(checked, &mut self.reports, &Places::new(&self.plan, workspace));
                workspace.dirty.get_or_insert_default();
            }
        }
    }

    /// Ends rust-analyzer. The requests that wait are left with no answer from it.
    pub fn stop(&mut self) {
        self.state = State::Ended;
        self.reports = Reports::default();
        self.finished.extend(self.waiting.drain().map(|(_, exchange)| exchange));
    }

    fn start(&mut self) {
        let post = Arc::clone(&self.post);
        match Process::start(move |it| post(it.map_or_else(Event::Ended, Event::Message))) {
            Ok(process) => {
                let params = self.config.initialize_params(self.capabilities.encoding);
                process.send(Request::new(
                    INITIALIZE.into(),
                    request::Initialize::METHOD.into(),
                    params,
                ));
                self.state = State::Starting(process);
            }
            Err(error) => self.fail(&format!("cannot be started: {error}")),
        }
    }

    fn fail(&mut self, problem: &str) {
        self.stop();
        let message = format!(
            "`{}` {problem}. litweb goes on without Rust's types and completions. Run `rustup \
             component add rust-analyzer` or set LITWEB_RUST_ANALYZER, and restart litweb's server.",
            process::program().display(),
        );
        let params = json!({ "type": MessageType::WARNING, "message": message });
        self.outbox
            .push(Notification::new(notification::ShowMessage::METHOD.into(), params).into());
    }

    fn ask(&mut self, exchange: Exchange) {
        let Some(question) = exchange.questions.last() else { return self.finished.push(exchange) };
        self.last_id += 1;
        self.send(Request::new(self.last_id.into(), exchange.request.method.clone(), question));
        self.waiting.insert(self.last_id.into(), exchange);
    }

    fn handle_response(&mut self, response: Response, workspace: &mut Workspace) {
        if let Some(mut exchange) = self.waiting.remove(&response.id) {
            exchange.receive(response, workspace, self.capabilities);
            return self.ask(exchange);
        }
        if response.id != INITIALIZE.into() {
            return;
        }
        match (response.response_result, std::mem::replace(&mut self.state, State::Ended)) {
            (Ok(_), State::Starting(process) | State::Running(process)) => {
                (self.state, self.revision) = (State::Running(process), None);
                self.notify(notification::Initialized::METHOD, json!({}));
                self.update(workspace);
            }
            (result, _) => self.fail(&format!(
                "did not start: {}",
                result.err().map(|it| it.message).unwrap_or_default()
            )),
        }
    }

    /// The editor's answers to what we pass on are of no use, so rust-analyzer is answered at once.
    fn handle_request(&mut self, Request { id, method, params }: Request) {
        let mut result = Value::Null;
        match method.as_str() {
            request::WorkspaceConfiguration::METHOD => result = json!([self.config.settings()]),
            request::WorkDoneProgressCreate::METHOD | request::InlayHintRefreshRequest::METHOD => {
                self.outbox.push(
                    Request::new(format!("rust-analyzer {id}").into(), method, params).into(),
                );
            }
            _ => {}
        }
        self.send(Response::new_ok(id, result));
    }

    fn handle_notification(&mut self, notification: Notification, workspace: &mut Workspace) {
        if notification.method != notification::PublishDiagnostics::METHOD {
            return self.outbox.push(notification.into());
        }
        let Ok(it) = PublishDiagnosticsParams::deserialize(notification.params) else { return };
        let path = uri::to_path(it.uri.as_str());
        let saved = self.shown.saved(&identity(&path));
        self.reports.receive(path, it.diagnostics, saved, &Places::new(&self.plan, workspace));
        workspace.dirty.get_or_insert_default();
    }

    /// The compiler's fixes have places in the saved files, so they are offered only until an edit.
    /// rust-analyzer keeps cargo's with the file's stand-in.
    fn add_compiler_fixes(&self, exchange: &mut Exchange) {
        let (params, file) = (&exchange.request.params, &exchange.subject.file);
        let (path, kinds) =
            (identity(&uri::to_path(file.as_str())), params["context"]["only"].as_array());
        let mut webs = self.plan.webs_with(&path);
        if webs.all(|it| it.parsed().source.files().iter().all(|file| self.shown.is_saved(file)))
            && kinds.is_none_or(|kinds| kinds.contains(&json!("quickfix")))
            && let Ok(range) = Range::deserialize(&params["range"])
        {
            exchange.answer = Ok(json!(self.checks.fixes(file, range)));
            exchange.questions.push(json!({
                "textDocument": { "uri": uri::from_path(&path) },
                "range": range,
                "context": { "diagnostics": [], "only": ["quickfix"] },
            }));
        }
    }

    fn notify(&self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    fn send(&self, message: impl Into<Message>) {
        if let State::Running(process) = &self.state {
            process.send(message);
        }
    }
}
