//! Reads Turtle, TriG, N-Triples and N-Quads, a statement at a time.
//!
//! The [`scanner`] takes the plain statements, several times as fast as `oxttl` does. Any other is a
//! [`referral`] to `oxttl`, which stays the authority: a property test holds the two equal.

mod errors;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(super) mod oracle;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub(super) mod properties;
mod recent;
mod recovery;
mod referral;
mod scanner;
mod terms;
mod window;

use self::scanner::{Scanner, State, Stop};
pub(super) use self::window::Window;
use super::collector::{Checkpoint, Collector};
use super::{GraphFormat, GraphOptions};
use crate::edition::IS_LITE;
use crate::graph::lexer::{Kind, Lexer};
use crate::graph::{Graph, Names};
use crate::text::{Error, Span};

/// The size of a graph is foreseen from the first sixteenth of its text, or from so many bytes if those are more.
const SAMPLE: usize = 16;
const SHORTEST_SAMPLE: usize = 1 << 14;

pub(super) struct TurtleReader {
    /// With none given, the text is taken as N-Triples until a statement names a graph as N-Quads does,
    /// or is something else. Then it is TriG, of which Turtle is a part.
    format: Option<GraphFormat>,
    state: State,
    collector: Collector,
}

impl TurtleReader {
    pub fn new(format: Option<GraphFormat>, names: Names, options: &GraphOptions) -> Self {
        let state = State { names, is_in_graph: false };
        Self { format, state, collector: Collector::new(options) }
    }

    /// Reads the statements that are complete in `window`, and tells how many bytes they take.
    pub fn read(&mut self, window: &Window<'_>) -> Result<usize, Error> {
        let mut done = window.start;
        let mut scanner = Scanner::new(window, done, &mut self.collector, &mut self.state);
        let mut sample_end =
            if !IS_LITE && window.is_whole { window.text.len() / SAMPLE } else { usize::MAX };
        while scanner.lexer.token.kind != Kind::End || scanner.state.is_in_graph {
            let start = scanner.lexer.token.span.start as usize;
            let checkpoint = scanner.collector.checkpoint();
            match next_statement(&mut scanner, &mut self.format, checkpoint) {
                Ok(()) => {}
                Err(Stop::Refused(refusal)) => {
                    if !scanner.collector.skips_errors() {
                        return scanner.collector.leave_out(refusal).map(|()| done);
                    }
                    let end = match scanner.is_in_lines {
                        true => recovery::end_of_line(window, start),
                        false => recovery::end_of_statement(window, start, scanner.state.is_in_graph),
                    };
                    let Some(end) = end else { break };
                    scanner.collector.leave_out(recovery::within(window, Span::new(start, end), refusal))?;
                    scanner.lexer = Lexer::new(window.text, end);
                    // At the end of the text, what was wrong is that a graph is still open.
                    scanner.state.is_in_graph &= start < window.text.len();
                }
                Err(Stop::Fatal(error)) => return Err(*error),
                Err(Stop::Incomplete | Stop::NotPlain) => break,
            }
            done = scanner.lexer.previous_end;
            if done > sample_end && done > SHORTEST_SAMPLE {
                scanner.collector.foresee(window.text.len() / done + 2, window.text.len());
                sample_end = usize::MAX;
            }
        }
        Ok(done)
    }

    /// Remembers where the triples that were just read from `window` begin, if locations are wanted.
    pub fn note_places(&mut self, window: &Window<'_>) -> Result<(), Error> {
        if IS_LITE { Ok(()) } else { self.collector.note_places(window.text, &|span| window.start_of(span)) }
    }

    /// The format of what has been read. A text with no triple yet is taken for Turtle.
    pub fn format(&self) -> GraphFormat {
        self.format.unwrap_or(if self.collector.has_triples() {
            GraphFormat::NTriples
        } else {
            GraphFormat::Turtle
        })
    }

    /// `text` is the whole text, which is needed only if locations are wanted.
    pub fn finish(self, text: &str) -> Graph {
        self.collector.finish(self.state.names, text)
    }
}

/// Reads a statement in the format, or in the first that takes it. If that fails, nothing of it is kept.
#[inline(always)]
fn next_statement(
    scanner: &mut Scanner<'_>,
    format: &mut Option<GraphFormat>,
    checkpoint: Checkpoint,
) -> Result<(), Stop> {
    if let Some(format) = *format {
        return statement_in(format, scanner, checkpoint);
    }
    let mut outcome = Ok(());
    for candidate in [GraphFormat::NTriples, GraphFormat::NQuads, GraphFormat::TriG] {
        outcome = statement_in(candidate, scanner, checkpoint);
        match outcome {
            Err(Stop::Refused(_)) => continue,
            Ok(()) if candidate != GraphFormat::NTriples => *format = Some(candidate),
            _ => {}
        }
        break;
    }
    outcome
}

fn statement_in(format: GraphFormat, scanner: &mut Scanner<'_>, checkpoint: Checkpoint) -> Result<(), Stop> {
    let beginning = scanner.lexer.clone();
    scanner.is_in_lines = matches!(format, GraphFormat::NTriples | GraphFormat::NQuads);
    let mut outcome = scanner.statement(format, checkpoint);
    if matches!(outcome, Err(Stop::NotPlain)) {
        scanner.roll_back(checkpoint);
        scanner.lexer = beginning.clone();
        outcome = scanner.refer(format);
    }
    outcome = scanner.require_complete().and(outcome);
    if outcome.is_err() {
        scanner.roll_back(checkpoint);
        scanner.lexer = beginning;
    }
    outcome
}
