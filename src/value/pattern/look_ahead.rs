//! Patterns with `(?=…)` or `(?!…)`, which XPath lacks but schemas written for JavaScript engines have.
//!
//! The text is read from its end, keeping for each state whether a match can be finished from it. What
//! lies ahead is then always known, and the time stays linear.

use regex_automata::util::look::Look;
use regex_syntax::hir::ClassUnicode;

use super::regex::{Regex, contains};

/// Each state names the one that follows it.
enum State<'a> {
    Done,
    Class(&'a ClassUnicode, usize),
    Anchor(Look, usize),
    Either(Vec<usize>),
    Ahead { start: usize, is_negated: bool, next: usize },
}

/// The states of one pattern or look-ahead, and where it starts.
struct Machine<'a> {
    states: Vec<State<'a>>,
    start: usize,
}

pub(super) fn is_match(regex: &Regex, text: &str, end_is_anchor: bool) -> bool {
    // A look-ahead comes before the machine that asks for it, and the whole pattern last.
    let mut machines = Vec::new();
    compile(regex, &mut machines);
    let mut later: Vec<Vec<bool>> =
        machines.iter().map(|machine| vec![false; machine.states.len()]).collect();
    let (mut now, mut starts) = (later.clone(), vec![false; machines.len()]);
    let positions = text.char_indices().map(|(at, c)| (at, Some(c))).chain([(text.len(), None)]);
    for (at, c) in positions.rev() {
        let holds = |look| match look {
            Look::Start | Look::StartLF => {
                at == 0 || look == Look::StartLF && c.is_some() && text[..at].ends_with('\n')
            }
            _ => c.map_or(end_is_anchor, |c| look == Look::EndLF && c == '\n'),
        };
        for (i, machine) in machines.iter().enumerate() {
            now[i].fill(false);
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for (id, state) in machine.states.iter().enumerate() {
                    let finishes = match *state {
                        State::Done => true,
                        State::Class(class, next) => later[i][next] && c.is_some_and(|c| contains(class, c)),
                        State::Anchor(look, next) => now[i][next] && holds(look),
                        State::Either(ref options) => options.iter().any(|&option| now[i][option]),
                        State::Ahead { start, is_negated, next } => {
                            now[i][next] && starts[start] != is_negated
                        }
                    };
                    has_grown |= std::mem::replace(&mut now[i][id], finishes) != finishes;
                }
            }
            starts[i] = now[i][machine.start];
        }
        if starts.last() == Some(&true) {
            return true;
        }
        std::mem::swap(&mut now, &mut later);
    }
    false
}

fn compile<'a>(regex: &'a Regex, machines: &mut Vec<Machine<'a>>) -> usize {
    let mut states = vec![State::Done];
    let start = add(regex, 0, &mut states, machines);
    machines.push(Machine { states, start });
    machines.len() - 1
}

/// Adds the states for `regex` followed by the state `next`, and gives the first.
fn add<'a>(
    regex: &'a Regex,
    next: usize,
    states: &mut Vec<State<'a>>,
    machines: &mut Vec<Machine<'a>>,
) -> usize {
    let state = match regex {
        Regex::Class(class) => State::Class(class, next),
        Regex::Anchor(look) => State::Anchor(*look, next),
        Regex::Ahead { regex, is_negated } => {
            State::Ahead { start: compile(regex, machines), is_negated: *is_negated, next }
        }
        Regex::Sequence(parts) => {
            return parts.iter().rev().fold(next, |next, part| add(part, next, states, machines));
        }
        Regex::Choice(parts) => {
            State::Either(parts.iter().map(|part| add(part, next, states, machines)).collect())
        }
        Regex::Repeat { regex, min, max } => {
            let (mut rest, mut needed) = (next, *min);
            if max.is_none() {
                let again = states.len();
                states.push(State::Done);
                let body = add(regex, again, states, machines);
                states[again] = State::Either(vec![next, body]);
                (rest, needed) = if *min == 0 { (again, 0) } else { (body, min - 1) };
            }
            for _ in *min..max.unwrap_or(0) {
                let body = add(regex, rest, states, machines);
                states.push(State::Either(vec![next, body]));
                rest = states.len() - 1;
            }
            return (0..needed).fold(rest, |rest, _| add(regex, rest, states, machines));
        }
    };
    states.push(state);
    states.len() - 1
}
