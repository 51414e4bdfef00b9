//! Decides whether any node, in any graph, can bear out a set of claims.
//!
//! `A` is covered by `B` and `C` just if "`A` holds, `B` fails, `C` fails" is impossible. `tableau` takes
//! AND and OR apart, `arcs` and `bags` look for a neighbourhood that fits, and that asks the same
//! question of the neighbours. This file finds the greatest set of questions that are impossible if the
//! others in the set are: the slides' covering.
//!
//! Such a circle is a proof by induction on how many rounds of refinement it takes for a shape to fail.
//! So it may pass only through *traced* failures, which the failure of a shape one arc earlier rests on.
//! A question with none of those is a new one, and gets a proof of its own.

mod arcs;
mod bags;
mod build;
mod embedding;
mod model;
mod tableau;

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;

pub(super) use self::model::{Claim, Key, Model, is_inverse};
use crate::bag::{Budget, Exhausted};
use crate::graph::Term;

/// How many proofs may wait for one another. Past that, a question is taken to be possible.
const MAX_FRAMES: usize = 12;

/// A node that may bear out some claims. Only the validator can confirm that it does.
#[derive(Default)]
pub(super) struct Sketch {
    /// The node constraints that its term satisfies and fails.
    pub term: Vec<Claim>,
    pub arcs: Vec<Arcs>,
    /// What could not be reasoned about.
    pub doubt: Option<Rc<str>>,
}

/// `count` arcs to different nodes, of each of which `claims` are true.
#[derive(Clone)]
pub(super) struct Arcs {
    pub key: Key,
    pub claims: Vec<Claim>,
    /// The node, if it must be that one.
    pub term: Option<Term>,
    pub count: usize,
}

/// `None` if the claims are impossible.
type Answer = Option<Rc<Sketch>>;

fn is_sure(answer: &Answer) -> bool {
    answer.as_ref().is_some_and(|sketch| sketch.doubt.is_none())
}

pub(super) struct Prover<'a> {
    pub model: &'a Model<'a>,
    pub budget: Budget,
    settled: HashMap<Vec<Claim>, Answer>,
    /// What is known of sets of node constraints.
    terms: HashMap<Vec<Claim>, Answer>,
    frames: Vec<Frame>,
}

/// One proof. Its first question is the one that it was started for.
#[derive(Default)]
struct Frame {
    ids: HashMap<Vec<Claim>, usize>,
    questions: Vec<Question>,
    queue: VecDeque<usize>,
    current: usize,
}

struct Question {
    claims: Vec<Claim>,
    /// Impossible at first, then perhaps doubtful, then sure.
    answer: Answer,
    /// The questions whose answers lean on this one.
    readers: Vec<usize>,
    is_queued: bool,
    /// Set aside unanswered, for want of a reader that still cares.
    is_dormant: bool,
}

impl Frame {
    fn consult(&mut self, claims: &[Claim]) -> Answer {
        let id = *self.ids.entry_ref(claims).or_insert(self.questions.len());
        if id == self.questions.len() {
            self.questions.push(Question {
                claims: claims.to_vec(),
                answer: None,
                readers: Vec::new(),
                is_queued: false,
                is_dormant: true,
            });
        }
        let question = &mut self.questions[id];
        if std::mem::take(&mut question.is_dormant) {
            question.is_queued = true;
            self.queue.push_back(id);
        }
        if question.readers.last() != Some(&self.current) {
            question.readers.push(self.current);
        }
        question.answer.clone()
    }

    fn next(&mut self) -> Option<Vec<Claim>> {
        loop {
            self.current = self.queue.pop_front().filter(|_| !is_sure(&self.questions[0].answer))?;
            let mut readers = self.questions[self.current].readers.iter();
            let is_wanted =
                self.current == 0 || readers.any(|&reader| !is_sure(&self.questions[reader].answer));
            let question = &mut self.questions[self.current];
            (question.is_queued, question.is_dormant) = (false, !is_wanted);
            if is_wanted {
                return Some(question.claims.clone());
            }
        }
    }

    fn record(&mut self, answer: Answer) {
        let question = &mut self.questions[self.current];
        if answer.is_none() || question.answer.is_some() && !is_sure(&answer) {
            return;
        }
        question.answer = answer;
        for reader in question.readers.clone() {
            let question = &mut self.questions[reader];
            if !is_sure(&question.answer)
                && !question.is_dormant
                && !std::mem::replace(&mut question.is_queued, true)
            {
                self.queue.push_back(reader);
            }
        }
    }
}

impl<'a> Prover<'a> {
    pub fn new(model: &'a Model<'a>, budget: Budget) -> Self {
        Self { model, budget, settled: HashMap::new(), terms: HashMap::new(), frames: Vec::new() }
    }

    /// A final answer, which leans on no proof that is under way.
    pub fn decide(&mut self, claims: &[Claim]) -> Result<Answer, Exhausted> {
        let is_new = !claims.iter().any(|claim| claim.is_traced());
        let claims =
            normal(claims.iter().map(|&claim| if is_new { claim.traced() } else { claim }).collect());
        if let Some(answer) = self.settled.get(&claims) {
            return Ok(answer.clone());
        }
        if self.frames.len() >= MAX_FRAMES
            || self.frames.iter().any(|frame| frame.questions[0].claims == claims)
        {
            return Ok(Some(Rc::default()));
        }
        let (mut frame, level) = (Frame::default(), self.frames.len());
        frame.consult(&claims);
        self.frames.push(frame);
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some(claims) = self.frames[level].next()
        {
            outcome = self.explore(&claims).map(|answer| self.frames[level].record(answer));
        }
        let questions = self.frames.remove(level).questions;
        let answer = questions[0].answer.clone();
        // What is sure stays so. The other answers are final only if the queue was worked off.
        let is_whole = outcome.is_ok() && !is_sure(&answer);
        for Question { claims, answer, is_dormant, .. } in questions {
            if is_whole && !is_dormant || is_sure(&answer) {
                self.settled.entry(claims).or_insert(answer);
            }
        }
        outcome.map(|()| answer)
    }

    /// The answer for a neighbour, as far as the present proof knows it.
    fn ask(&mut self, claims: &[Claim]) -> Result<Answer, Exhausted> {
        self.budget.spend(1 + claims.len())?;
        let claims = normal(claims.to_vec());
        if claims.iter().any(|claim| claim.is_failure() && claims.binary_search(&claim.negated()).is_ok()) {
            return Ok(None);
        }
        match self.frames.last_mut() {
            Some(frame)
                if claims.iter().any(|claim| claim.is_traced()) && !self.settled.contains_key(&claims) =>
            {
                Ok(frame.consult(&claims))
            }
            _ => self.decide(&claims),
        }
    }
}

fn normal(mut claims: Vec<Claim>) -> Vec<Claim> {
    claims.retain(|&claim| claim != Claim::ANYTHING);
    claims.sort_unstable();
    claims.dedup();
    claims
}
