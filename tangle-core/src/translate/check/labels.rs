//! Labels, and which `goto`s may reach them.

use std::collections::HashMap;
use std::ops::Range;

use super::Checker;
use crate::translate::input::At;
use crate::translate::ir::{Label, LabelId, StmtKind};
use crate::translate::parse::ast;
use crate::translate::problem::{Lack, Problem};

/// The labels of the open blocks, the innermost last.
#[derive(Default)]
pub struct Labels(Vec<BlockLabels>);

#[derive(Default)]
struct BlockLabels {
    declared: HashMap<u32, LabelId>,
    /// Where each label stands, and the tokens from which its own routine may jump to it.
    placed: HashMap<LabelId, (At, Range<At>)>,
    gotos: Vec<(LabelId, At)>,
}

impl Labels {
    pub fn open(&mut self) {
        self.0.push(BlockLabels::default());
    }

    fn innermost(&mut self) -> &mut BlockLabels {
        self.0.last_mut().expect("a block is open")
    }
}

impl Checker<'_> {
    pub(super) fn declare_label(&mut self, at: At) {
        let (number, id) = (self.input.integer(at).value, self.program.labels.len());
        if number > i32::MAX as u32 {
            self.error(at, format!("label {number} is greater than `maxint`"));
        }
        if let Some(earlier) = self.labels.innermost().declared.insert(number, id) {
            let problem = Problem::new(at, format!("label {number} is declared twice"));
            self.report(problem.related(self.program.labels[earlier].at, "first declared here"));
        }
        self.program.labels.push(Label { at, owner: self.routine, number });
    }

    pub(super) fn place_label(&mut self, at: At, reach: Range<At>) -> Option<StmtKind> {
        let number = self.input.integer(at).value;
        let Some(&id) = self.labels.innermost().declared.get(&number) else {
            self.undeclared_label(at, number);
            return None;
        };
        if let Some((earlier, _)) = self.labels.innermost().placed.insert(id, (at, reach)) {
            let problem = Problem::new(at, format!("label {number} is on two statements"));
            self.report(problem.related(earlier, "it is also here"));
        }
        Some(StmtKind::Label(id))
    }

    pub(super) fn goto(&mut self, at: At) -> Option<StmtKind> {
        let number = self.input.integer(at).value;
        for block in self.labels.0.iter_mut().rev() {
            if let Some(&id) = block.declared.get(&number) {
                block.gotos.push((id, at));
                return Some(StmtKind::Goto(id));
            }
        }
        self.undeclared_label(at, number);
        None
    }

    pub(super) fn close_labels(&mut self, body: &ast::Statement) {
        let block = self.labels.0.pop().unwrap_or_default();
        let mut landings = Vec::new();
        for (id, at) in block.gotos {
            let number = self.program.labels[id].number;
            let Some((label, reach)) = block.placed.get(&id) else {
                let problem = Problem::new(at, format!("label {number} is on no statement"));
                self.report(problem.lacking(Lack::Statement));
                continue;
            };
            let leaves_routine = at < body.at;
            if !reach.contains(if leaves_routine { &body.at } else { &at }) {
                let problem = Problem::new(at, "a `goto` cannot lead into a structured statement");
                self.report(problem.related(*label, "the label is here"));
            } else if leaves_routine {
                landings.push(id);
            }
        }
        landings.sort_unstable();
        landings.dedup();
        self.program.routines[self.routine].landings = landings;
    }

    fn undeclared_label(&mut self, at: At, number: u32) {
        let problem = Problem::new(at, format!("label {number} is not declared in this block"));
        self.report(problem.help("name it in the block's `label` part").lacking(Lack::Declaration));
    }
}
