//! Labels, and which `goto`s may reach them.

use std::collections::HashMap;
use std::ops::Range;

use super::Checker;
use crate::translate::ir::{Label, LabelId, StmtKind};
use crate::translate::parse::ast;
use crate::translate::tokens::{Missing, Problem, TokenId};

#[derive(Default)]
pub(crate) struct BlockLabels {
    declared: HashMap<u32, LabelId>,
    /// Where each label stands, and the range of tokens from which a `goto` may reach it.
    placed: HashMap<LabelId, (TokenId, Range<TokenId>)>,
    gotos: Vec<(LabelId, TokenId)>,
}

impl Checker<'_> {
    pub(super) fn declare_label(&mut self, at: TokenId) {
        let (number, id) = (self.tokens.integer(at), self.ir.labels.len());
        if number > i32::MAX as u32 {
            self.error(at, format!("label {number} is greater than `maxint`"));
        }
        if let Some(earlier) = self.own_labels().declared.insert(number, id) {
            let problem = Problem::new(at, format!("label {number} is declared twice"));
            self.report(problem.related(self.ir.labels[earlier].at, "first declared here"));
        }
        self.ir.labels.push(Label { at, owner: self.routine, number });
    }

    pub(super) fn place_label(&mut self, at: TokenId, scope: Range<TokenId>) -> Option<StmtKind> {
        let number = self.tokens.integer(at);
        let Some(&id) = self.own_labels().declared.get(&number) else {
            self.undeclared_label(at, number);
            return None;
        };
        if let Some((earlier, _)) = self.own_labels().placed.insert(id, (at, scope)) {
            let problem = Problem::new(at, format!("label {number} is on two statements"));
            self.report(problem.related(earlier, "it is also here"));
        }
        Some(StmtKind::Label(id))
    }

    pub(super) fn goto(&mut self, at: TokenId) -> Option<StmtKind> {
        let number = self.tokens.integer(at);
        for block in self.labels.iter_mut().rev() {
            if let Some(&id) = block.declared.get(&number) {
                block.gotos.push((id, at));
                return Some(StmtKind::Goto(id));
            }
        }
        self.undeclared_label(at, number);
        None
    }

    /// Checks the `goto`s to a block's labels, now that all of them are placed.
    pub(super) fn close_labels(&mut self, body: &ast::Statement) {
        let block = self.labels.pop().unwrap_or_default();
        let mut nonlocal_labels = Vec::new();
        for (id, at) in block.gotos {
            let number = self.ir.labels[id].number;
            let Some((label, scope)) = block.placed.get(&id) else {
                let problem = Problem::new(at, format!("label {number} is on no statement"));
                self.report(problem.missing(Missing::Statement));
                continue;
            };
            // Nested routines come before the body. They may jump only to its outermost sequence.
            let leaves_routine = at < body.at;
            if !scope.contains(if leaves_routine { &body.at } else { &at }) {
                let problem = Problem::new(at, "a `goto` cannot lead into a structured statement");
                self.report(problem.related(*label, "the label is here"));
            } else if leaves_routine {
                nonlocal_labels.push(id);
            }
        }
        nonlocal_labels.sort_unstable();
        nonlocal_labels.dedup();
        self.ir.routines[self.routine].nonlocal_labels = nonlocal_labels;
    }

    fn own_labels(&mut self) -> &mut BlockLabels {
        self.labels.last_mut().expect("a block is open")
    }

    fn undeclared_label(&mut self, at: TokenId, number: u32) {
        let problem = Problem::new(at, format!("label {number} is not declared in this block"));
        let help = "name it in the block's `label` part";
        self.report(problem.help(help).missing(Missing::Declaration));
    }
}
