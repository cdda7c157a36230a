//! What compiles, but is probably not what was meant.

use alloc::{format, string::String, vec, vec::Vec};

use crate::{Planner, suggest::quoted};

impl Planner {
    /// A line for each likely slip in the model, with its mend.
    pub fn warnings(&self) -> Vec<String> {
        let model = self.model();
        let mut warnings: Vec<_> = model.stray_index.iter().cloned().chain(self.idle_operators()).collect();
        warnings.extend_from_slice(model.message_warnings());
        warnings.extend_from_slice(&model.warnings);
        warnings
    }

    /// A line for each operator that plainly never applies or changes nothing.
    pub(crate) fn idle_operators(&self) -> impl Iterator<Item = String> {
        let task = &self.task;
        let mut is_used = vec![false; task.model.operator_names.len()];
        for action in &task.actions {
            let is_used = &mut is_used[task.model.operators[action.first.operator as usize].declaration];
            *is_used = *is_used || !action.terms().any(|term| task.terms.never_applies(&task.model, term));
        }
        task.model.operator_names().zip(is_used).filter(|(_, is_used)| !is_used).map(|(name, _)| {
            format!(
                "no plan can use the operator {}; see that its pre can hold, its cost is 1 or more, and its post changes \
                 something within its domain",
                quoted(name)
            )
        })
    }
}
