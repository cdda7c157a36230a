//! An inquiry under way. All its searches together may do the work of one, and share one deadline.

use alloc::vec::Vec;
use core::task::Poll;

use super::{GoesOn, Inquiry};
use crate::{
    goal::{Goal, Shortfall},
    model::State,
    no_plan::NoPlan,
    phrase::{Phrase, Search},
    search::{Options, Plan, Strategy},
    work::most_work,
};

const WORK_PER_SEARCH: u64 = 1000;

pub(super) struct Session<'a> {
    pub inquiry: &'a Inquiry,
    goes_on: GoesOn<'a>,
    pub done: u64,
    next_question: u64,
    pub deadline: Option<u64>,
    /// Of the plans that witnesses came by, the one that ends nearest to the inquiry's goal, if nearer than the start.
    pub nearest_witness: Option<(Shortfall, Plan)>,
}

impl<'a> Session<'a> {
    pub fn new(inquiry: &'a Inquiry, goes_on: GoesOn<'a>) -> Self {
        Self {
            inquiry,
            goes_on,
            done: 0,
            next_question: Inquiry::SLICE,
            deadline: inquiry.options.deadline,
            nearest_witness: None,
        }
    }

    /// Counts work that is done outside a search, and fails if there may be no more.
    pub fn spend(&mut self, work: u64) -> Result<(), NoPlan> {
        self.count(work)?;
        let limit = self.inquiry.options.limit;
        if self.done > most_work(limit) {
            return Err(NoPlan::WorkLimit(limit));
        }
        if self.deadline.is_some_and(|deadline| self.done > deadline) { Err(NoPlan::Deadline) } else { Ok(()) }
    }

    pub fn count(&mut self, work: u64) -> Result<(), NoPlan> {
        self.done += work;
        while self.done >= self.next_question {
            self.next_question += Inquiry::SLICE;
            (self.goes_on)().then_some(()).ok_or(NoPlan::Interrupted)?;
        }
        Ok(())
    }

    fn begin(&mut self, goal: &Goal, strategy: Strategy, phrase: Phrase) -> Result<Search, NoPlan> {
        let Inquiry { planner, start, options, .. } = self.inquiry;
        // The first search has the whole deadline, so that it gives what a search by itself does.
        let deadline = self.deadline.map(|deadline| deadline.saturating_sub(self.done));
        self.spend(0)?;
        self.count(WORK_PER_SEARCH + start.0.len() as u64)?;
        Ok(Search::for_phrase(planner, start, goal, Options { strategy, deadline, ..*options }, phrase))
    }

    /// The result of `search`, or nothing if it takes more than `allowance`.
    fn run(&mut self, mut search: Search, allowance: u64) -> Result<Option<Plan>, NoPlan> {
        while search.work() <= allowance {
            let before = search.work();
            let progress = search.step(Inquiry::SLICE);
            self.count(search.work() - before)?;
            if let Poll::Ready(result) = progress {
                return result.map(Some);
            }
        }
        Ok(None)
    }

    /// The plan that the inquiry's strategy picks.
    pub fn plan(&mut self, goal: &Goal) -> Result<Plan, NoPlan> {
        let search = self.begin(goal, self.inquiry.options.strategy, self.inquiry.phrase.clone())?;
        Ok(self.run(search, u64::MAX)?.expect("no search has more work than a number holds"))
    }

    /// The same, or nothing if it takes more than `allowance`. It is not blended.
    pub fn plan_within(&mut self, goal: &Goal, allowance: u64) -> Result<Option<Plan>, NoPlan> {
        let search =
            self.begin(goal, self.inquiry.options.strategy, Phrase { blends: false, ..self.inquiry.phrase.clone() })?;
        self.run(search, allowance)
    }

    /// Some state that meets `goal` and can be reached, if there is one.
    pub fn witness(&mut self, goal: &Goal) -> Result<Option<State>, NoPlan> {
        match self.witness_within(goal, u64::MAX) {
            Err(NoPlan::Unreachable) => Ok(None),
            outcome => outcome,
        }
    }

    /// Whether `goal` is proved unreachable within `allowance`.
    pub fn refutes(&mut self, goal: &Goal, allowance: u64) -> Result<bool, NoPlan> {
        match self.witness_within(goal, allowance) {
            Err(stop @ (NoPlan::Interrupted | NoPlan::Deadline)) => Err(stop),
            outcome => Ok(outcome == Err(NoPlan::Unreachable)),
        }
    }

    fn witness_within(&mut self, goal: &Goal, allowance: u64) -> Result<Option<State>, NoPlan> {
        let inquiry = self.inquiry;
        let is_greedy = matches!(inquiry.options.strategy, Strategy::Ff | Strategy::FfRandom);
        let phrase = Phrase { variety: 0.0, blends: false, ..inquiry.phrase.clone() };
        let search = self.begin(goal, if is_greedy { Strategy::Ff } else { Strategy::Astar }, phrase)?.for_any_plan();
        let Some(plan) = self.run(search, allowance)? else { return Ok(None) };
        let end = inquiry.end_of(&plan);
        let to_beat =
            self.nearest_witness.as_ref().map_or_else(|| inquiry.shortfall(&inquiry.start), |nearest| nearest.0);
        if inquiry.shortfall(&end) < to_beat {
            self.nearest_witness = Some((inquiry.shortfall(&end), plan));
        }
        Ok(Some(end))
    }
}

/// All sets of `size` numbers below `count`, each in rising order, in the order of a dictionary.
pub(super) fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    core::iter::successors((size <= count).then(|| (0..size).collect::<Vec<_>>()), move |set| {
        let last = (0..size).rfind(|&at| set[at] < count - size + at)?;
        Some(set[..last].iter().copied().chain(set[last] + 1..).take(size).collect())
    })
}
