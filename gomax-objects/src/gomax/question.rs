//! `plan` and `why`, which answer on the right and change nothing.

use gomax_core::{Approach, Conflict, Inquiry, NoPlan};

use super::{
    Gomax, Reply, STATUS,
    background::{BackgroundSearch, Task},
    report,
};
use crate::{Atom, atoms::symbol};

/// Up to so many values are listed one by one. Of more, each run is one word such as `60..72`, up to so many runs.
const MOST_VALUES: usize = 128;

type Answer = Vec<Vec<Atom>>;

pub(super) struct Question {
    selector: &'static str,
    words: Vec<Atom>,
    pub search: BackgroundSearch<Answer>,
}

impl Gomax {
    pub(super) fn plan(&mut self, words: &[Atom], reply: &mut Reply<'_>) {
        self.ask("plan", words, self.seeks_nearest, reply, |gomax, inquiry| {
            let search = gomax.task_for_goal(inquiry.clone());
            Box::new(move |goes_on| search(goes_on).map(|approach| listing(&inquiry, approach)))
        });
    }

    pub(super) fn why(&mut self, words: &[Atom], reply: &mut Reply<'_>) {
        self.ask("why", words, true, reply, |_, inquiry| Box::new(move |goes_on| inquiry.why(goes_on).map(reasons)));
    }

    fn ask(
        &mut self,
        selector: &'static str,
        words: &[Atom],
        takes_any_number: bool,
        reply: &mut Reply<'_>,
        task: fn(&Self, Inquiry) -> Task<Answer>,
    ) {
        match self.agent.inquire(words, takes_any_number).map(|inquiry| task(self, inquiry)) {
            Err(error) => report(Err(error), selector, words, reply),
            Ok(task) if self.is_async => {
                let search = BackgroundSearch::after(
                    self.question.as_ref().map(|question| &question.search),
                    task,
                    self.tick,
                    reply,
                );
                self.question = Some(Question { selector, words: words.into(), search });
                reply.then(Self::resume);
            }
            Ok(task) => self.answer(selector, words, task(&mut || true), reply),
        }
    }

    /// Gives the answer if there is one by now, and returns whether there is.
    pub(super) fn hear_answer(&mut self, reply: &mut Reply<'_>) -> bool {
        let result = self.question.as_mut().and_then(|question| question.search.poll(false, self.tick, reply));
        let Some((result, question)) = result.and_then(|result| Some((result, self.question.take()?))) else {
            return false;
        };
        self.answer(question.selector, &question.words, result, reply);
        reply.then(Self::resume);
        true
    }

    fn answer(&self, selector: &str, words: &[Atom], result: Result<Answer, NoPlan>, reply: &mut Reply<'_>) {
        let outcome = result.map(|messages| messages.into_iter().for_each(|message| reply.send(STATUS, message)));
        report(outcome.map_err(|failure| self.agent.explain(failure)), selector, words, reply);
    }
}

fn message(selector: &str, rest: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
    [symbol(selector)].into_iter().chain(rest).collect()
}

/// The messages that come before `done` or `planned` if a plan falls short: `rough`, and then `near`.
pub(super) fn caveats(is_rough: bool, unmet: Vec<String>) -> impl Iterator<Item = Vec<Atom>> {
    let rough = is_rough.then(|| message("rough", []));
    let near = (!unmet.is_empty()).then(|| message("near", unmet.into_iter().map(Atom::Symbol)));
    rough.into_iter().chain(near)
}

fn listing(inquiry: &Inquiry, Approach { plan, unmet, .. }: Approach) -> Answer {
    let steps = plan.steps.iter().map(|&step| inquiry.model().describe(step));
    let steps = steps.map(|(operator, values)| {
        message("step", [symbol(operator)].into_iter().chain(values.into_iter().map(Atom::from)))
    });
    let planned = message("planned", [Atom::Integer(plan.steps.len() as i64)]);
    steps.chain(caveats(plan.is_rough, unmet)).chain([planned]).collect()
}

fn reasons(conflict: Option<Conflict>) -> Answer {
    let Some(culprits) = conflict else { return vec![message("reachable", [])] };
    let conditions = message("why", culprits.iter().map(|culprit| symbol(&culprit.condition)));
    let mut texts: Vec<_> = Vec::new();
    for text in culprits.iter().flat_map(|culprit| &culprit.rules) {
        if !texts.contains(&text) {
            texts.push(text);
        }
    }
    let rules: Vec<_> = texts.iter().map(|text| message("rule", text.split(' ').map(Atom::from_word))).collect();
    let values = culprits.into_iter().filter_map(|culprit| {
        Some(message("values", [symbol(culprit.name)].into_iter().chain(shortened(culprit.values?))))
    });
    [conditions].into_iter().chain(rules).chain(values).collect()
}

fn shortened(values: Vec<Atom>) -> Vec<Atom> {
    if values.len() <= MOST_VALUES {
        return values;
    }
    let follows =
        |one: &Atom, next: &Atom| matches!((one, next), (Atom::Integer(one), Atom::Integer(next)) if one + 1 == *next);
    let mut runs = values.chunk_by(follows).map(|run| match run {
        [first, .., last] => symbol(format!("{first}..{last}")),
        _ => run[0].clone(),
    });
    let shown: Vec<_> = runs.by_ref().take(MOST_VALUES).collect();
    shown.into_iter().chain(runs.next().map(|_| symbol("..."))).collect()
}
