//! The macros that become methods.

use super::{Expr, TypeId, VariableId};
use crate::syntax::Symbol;

/// What a macro such as `@d link(#)==mem[#].next` stands for, in terms of its parameters.
///
/// It calls nothing, and names no variable but globals.
pub(crate) struct Macro {
    pub name: Symbol,
    pub parameters: Vec<MacroParameter>,
    /// The expression, if the macro is ever read.
    pub value: Option<Expr>,
    /// The variable, if the macro is ever assigned to.
    pub target: Option<Expr>,
}

pub(crate) struct MacroParameter {
    pub ty: TypeId,
    /// If it stands for a local variable that the macro's text names: that variable.
    pub local: Option<VariableId>,
}
