//! A request of the editor, on its way through rust-analyzer.

use std::rc::Rc;

use lsp_server::{ErrorCode, Request, Response, ResponseError};
use lsp_types::{Position, Uri};
use serde::Deserialize;
use serde_json::Value;

use super::answers::{self, Context};
use super::places::Places;
use super::plan::Plan;
use crate::lsp::capabilities::Capabilities;
use crate::lsp::workspace::Workspace;

/// A request and the questions that it has become, which are asked one after another.
///
/// Most requests are one question. The answers to several are lists, and are joined.
pub struct Exchange {
    pub request: Request,
    pub subject: Subject,
    /// The parameters of the questions that have no answer yet. The last is the one being asked.
    pub questions: Vec<Value>,
    pub answer: Result<Value, ResponseError>,
}

/// What a request is about.
#[derive(Clone)]
pub struct Subject {
    /// The plan when it was made. The user may have typed on since.
    pub plan: Rc<Plan>,
    pub file: Uri,
    /// The cursor, or the start of the selection.
    pub position: Position,
}

impl Subject {
    pub fn of(request: &Request, plan: &Rc<Plan>) -> Option<Subject> {
        let params = &request.params;
        let position = params.get("position").unwrap_or(&params["range"]["start"]);
        Some(Subject {
            plan: Rc::clone(plan),
            file: Uri::deserialize(&params["textDocument"]["uri"]).ok()?,
            position: Position::deserialize(position).ok()?,
        })
    }
}

impl Exchange {
    /// Takes the response to the present question.
    pub fn receive(
        &mut self,
        response: Response,
        workspace: &Workspace,
        capabilities: Capabilities,
    ) {
        let question = self.questions.pop().unwrap_or_default();
        let Subject { plan, file, position } = self.subject.clone();
        let places = Places::new(&plan, workspace);
        let spot = places.to_overlay(&file, position);
        let overlay = match Uri::deserialize(&question["textDocument"]["uri"]) {
            Ok(uri) => places.overlay(&uri),
            Err(_) => spot.map(|it| it.overlay),
        };
        let request = &self.request.params;
        let context =
            Context { places: &places, capabilities, request, file, position, spot, overlay };
        let answer = response.response_result.and_then(|answer| {
            answers::translate(&self.request.method, answer, &context).map_err(|message| {
                ResponseError { code: ErrorCode::RequestFailed as i32, message, data: None }
            })
        });
        match (&mut self.answer, answer) {
            (Ok(Value::Array(all)), Ok(Value::Array(more))) => all.extend(more),
            (Ok(Value::Array(_)), _) => {}
            (all, answer) => *all = answer,
        }
    }
}
