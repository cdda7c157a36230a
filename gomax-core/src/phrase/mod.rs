//! Phrases: which plans count, which of them is taken, and in what order its steps come.
//!
//! A [`Search`] goes through up to three stages: the search for a cheapest plan, a draw from all plans, and blending.

mod blend;
mod counters;
mod course;
mod draw;
mod style;

use alloc::{boxed::Box, sync::Arc};
use core::task::Poll;

use blend::Blend;
use counters::CountingPlanner;
pub use course::Course;
pub(crate) use course::Frame;
use draw::{Distribution, Draw, Request};
use spin::Mutex;
pub(crate) use style::Style;

use crate::{
    compile::Planner,
    goal::Goal,
    model::State,
    no_plan::NoPlan,
    search::{GoalSearch, Options, Plan, Strategy},
    work::{ENTRY_FEE, most_work},
};

/// What the searches of one planner leave for those that follow, on any thread. A lock is held only to pass a pointer.
#[derive(Debug, Default)]
pub(crate) struct Cache {
    counting: Mutex<Option<Arc<CountingPlanner>>>,
    distribution: Mutex<Option<Arc<Distribution>>>,
    /// A draw that was not ready by its deadline. The next that asks the same goes on with it.
    unfinished: Mutex<Option<Box<Draw>>>,
}

/// It never waits: what another thread has in hand counts as missing.
fn cached<T>(slot: &Mutex<Option<Arc<T>>>) -> Option<Arc<T>> {
    slot.try_lock()?.clone()
}

fn store<T>(slot: &Mutex<Option<T>>, value: T) {
    let old = slot.try_lock().and_then(|mut slot| slot.replace(value));
    drop(old);
}

/// The settings of a phrase, for one model.
#[derive(Clone, Debug, Default)]
pub(crate) struct Phrase {
    pub frame: Frame,
    pub variety: f64,
    pub style: Option<Arc<Style>>,
    pub blends: bool,
    pub cache: Option<Arc<Cache>>,
}

#[derive(Debug)]
enum Stage {
    /// The frame is to be compiled, once the fee for that is paid.
    Framing {
        has_paid: bool,
    },
    Searching(Box<GoalSearch>),
    /// With the plan that gave its length, if one did.
    Drawing(Box<Draw>, Option<Plan>),
    Blending(Box<Blend>, Plan),
    Over(Result<Plan, NoPlan>),
}

/// A search that can be spread over many calls.
#[derive(Debug)]
pub struct Search {
    planner: Arc<Planner>,
    start: State,
    goal: Goal,
    options: Options,
    phrase: Phrase,
    stage: Stage,
    takes_any_plan: bool,
    /// Whether a draw has given way to a search, since the deadline was near.
    has_given_way: bool,
    /// The plan that gave that draw its length, in case the search finds none in time.
    last_resort: Option<Plan>,
    work: u64,
    /// The work that does not count against the deadline, since it depends on what the cache holds.
    free_work: u64,
}

impl Search {
    /// Starts a search. `start` and `goal` are of the planner's model.
    pub fn new(planner: &Arc<Planner>, start: &State, goal: &Goal, options: Options) -> Self {
        Self::for_phrase(planner, start, goal, options, Phrase::default())
    }

    pub(crate) fn for_phrase(
        planner: &Arc<Planner>,
        start: &State,
        goal: &Goal,
        options: Options,
        phrase: Phrase,
    ) -> Self {
        let phrase = Phrase { frame: phrase.frame.starting_in(planner.model(), start), ..phrase };
        let mut search = Self {
            planner: planner.clone(),
            start: start.clone(),
            goal: goal.clone(),
            options,
            stage: Stage::Framing { has_paid: false },
            phrase,
            takes_any_plan: false,
            has_given_way: false,
            last_resort: None,
            work: 0,
            free_work: 0,
        };
        if search.phrase.variety > 0.0 {
            search.options.strategy = Strategy::Astar;
            if let Some(steps) = search.phrase.frame.steps.clone() {
                search.stage = Stage::Drawing(search.draw(search.phrase.frame.fewest_steps(), *steps.end()), None);
            }
        }
        search
    }

    /// Makes it content with the first plan that turns up, once the cheapest has proved hard to find.
    pub(crate) fn for_any_plan(self) -> Self {
        Self { takes_any_plan: true, ..self }
    }

    /// Does about `budget` units of work, each a few nanoseconds on a desktop processor.
    /// Once it is ready, it gives the same result on every call.
    pub fn step(&mut self, budget: u64) -> Poll<Result<Plan, NoPlan>> {
        let until = self.work.saturating_add(budget.max(1));
        loop {
            match &self.stage {
                Stage::Over(result) => return Poll::Ready(result.clone()),
                _ if self.work >= until => return Poll::Pending,
                _ => self.advance(until - self.work),
            }
        }
    }

    /// Searches to the end.
    pub fn finish(&mut self) -> Result<Plan, NoPlan> {
        loop {
            if let Poll::Ready(result) = self.step(u64::MAX) {
                return result;
            }
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    fn advance(&mut self, budget: u64) {
        let next = match &mut self.stage {
            Stage::Framing { has_paid } => {
                let has_paid = *has_paid;
                self.frame(has_paid)
            }
            Stage::Searching(search) => {
                let before = search.work();
                let progress = search.step(budget);
                self.work += search.work() - before;
                let Poll::Ready(result) = progress else { return };
                match result.or_else(|failure| self.last_resort.take().ok_or(failure)) {
                    Ok(plan) => self.after_search(plan),
                    Err(failure) => Stage::Over(Err(failure)),
                }
            }
            Stage::Drawing(draw, cheapest) => {
                let progress = draw.advance(self.phrase.cache.as_deref(), &mut self.work);
                let is_late =
                    self.options.deadline.is_some_and(|deadline| self.work - self.free_work > deadline / 4 * 3);
                let (visited, is_rough) = (draw.visited(), cheapest.as_ref().is_some_and(|plan| plan.is_rough));
                match progress {
                    Poll::Ready(Ok(steps)) => self.blended(Plan { steps, visited, is_rough }),
                    Poll::Ready(Err(failure)) => Stage::Over(Err(failure)),
                    Poll::Pending if self.work > most_work(self.options.limit) => {
                        Stage::Over(Err(NoPlan::DrawLimit(self.options.limit)))
                    }
                    Poll::Pending if !is_late => return,
                    Poll::Pending => return self.give_way(),
                }
            }
            Stage::Blending(blend, plan) => {
                let Poll::Ready(steps) = blend.advance(self.planner.model(), &mut self.work) else { return };
                Stage::Over(Ok(Plan { steps, visited: plan.visited, is_rough: plan.is_rough }))
            }
            Stage::Over(_) => return,
        };
        self.stage = next;
    }

    /// Puts the draw aside, and leaves the rest of the time to a search.
    fn give_way(&mut self) {
        (self.has_given_way, self.options.strategy) = (true, Strategy::AstarRandom);
        let Stage::Drawing(draw, cheapest) = core::mem::replace(&mut self.stage, Stage::Framing { has_paid: false })
        else {
            return;
        };
        self.last_resort = cheapest;
        if let Some(cache) = &self.phrase.cache {
            store(&cache.unfinished, draw);
        }
    }

    fn frame(&mut self, has_paid: bool) -> Stage {
        let Phrase { frame, cache, .. } = &self.phrase;
        if frame.is_open() {
            return self.searching(&self.planner, &self.start, &self.goal);
        }
        if frame.fewest_steps() == 0 && self.goal.holds(&self.start) {
            return Stage::Over(Ok(Plan::default()));
        }
        let counting = match cache.as_ref().and_then(|cache| cached(&cache.counting)).filter(|it| it.frame == *frame) {
            Some(counting) => counting,
            None if has_paid => Arc::new(CountingPlanner::new(&self.planner, frame, &self.start)),
            None => {
                (self.work, self.free_work) = (self.work + ENTRY_FEE, self.free_work + ENTRY_FEE);
                return Stage::Framing { has_paid: true };
            }
        };
        if let Some(cache) = cache {
            store(&cache.counting, counting.clone());
        }
        let (start, goal) = counting.problem(&self.start, &self.goal);
        self.searching(&counting.planner, &start, &goal)
    }

    fn searching(&self, planner: &Arc<Planner>, start: &State, goal: &Goal) -> Stage {
        let deadline = self.options.deadline.map(|deadline| deadline.saturating_sub(self.work - self.free_work));
        let search = GoalSearch::new(planner, start, goal, Options { deadline, ..self.options });
        Stage::Searching(Box::new(if self.takes_any_plan { search.for_any_plan() } else { search }))
    }

    fn after_search(&self, plan: Plan) -> Stage {
        if self.phrase.variety > 0.0 && !self.has_given_way && !plan.steps.is_empty() {
            let length = plan.steps.len() as u32;
            return Stage::Drawing(self.draw(length, length), Some(plan));
        }
        self.blended(Plan { is_rough: plan.is_rough || self.has_given_way, ..plan })
    }

    fn draw(&self, fewest: u32, most: u32) -> Box<Draw> {
        let Phrase { frame, variety, style, cache, .. } = &self.phrase;
        let request = Request {
            goal: self.goal.clone(),
            waypoints: frame.waypoints().filter(|_| most > 0).collect(),
            lengths: fewest..=most,
            variety: *variety,
            style: style.clone(),
        };
        Box::new(Draw::new(&self.planner, &self.start, request, self.options, cache.as_deref()))
    }

    fn blended(&self, mut plan: Plan) -> Stage {
        if !self.phrase.blends {
            return Stage::Over(Ok(plan));
        }
        let steps = core::mem::take(&mut plan.steps);
        Stage::Blending(Box::new(Blend::new(steps, &self.start, &self.phrase.frame)), plan)
    }
}
