//! Reads a graph from bytes that arrive in chunks.

use super::turtle::{PIECE, TurtleReader};
use super::window::Window;
use super::{GraphFormat, GraphOptions, check_size, format_of};
use crate::graph::Graph;
use crate::text::{Decoder, Error, ErrorKind};

/// Reads a graph chunk by chunk. The chunks may be cut anywhere, even inside a character.
///
/// Turtle, TriG, N-Triples and N-Quads are read as they come and not kept, unless locations are wanted.
///
/// ```
/// let mut reader = dshex::GraphReader::new(dshex::GraphOptions::default())?;
/// reader.push(b"<ann> <knows> <b")?;
/// reader.push(b"ob>, <eve> .")?;
/// assert_eq!(reader.finish()?.len(), 2);
/// # Ok::<(), dshex::Error>(())
/// ```
pub struct GraphReader {
    options: GraphOptions,
    decoder: Decoder,
    window: Window<'static>,
    state: State,
}

enum State {
    /// Too little has come to tell the format.
    Waiting,
    /// The text will be read when all of it is there.
    Holding,
    Streaming(Box<TurtleReader>),
    Failed(Error),
}

impl GraphReader {
    /// Fails if the options have a bad base or prefix.
    pub fn new(options: GraphOptions) -> Result<Self, Error> {
        options.names()?;
        Ok(Self { options, decoder: Decoder::default(), window: Window::new(""), state: State::Waiting })
    }

    /// Takes the next bytes. A fault may show only in a later call; after that, every call repeats it.
    pub fn push(&mut self, chunk: &[u8]) -> Result<(), Error> {
        self.check_not_failed()?;
        let result = chunk.chunks(PIECE).try_for_each(|piece| self.read(piece));
        result.inspect_err(|error| self.state = State::Failed(error.clone()))
    }

    /// Ends the text.
    pub fn finish(mut self) -> Result<Graph, Error> {
        self.check_not_failed()?;
        self.decode(&[], true)?;
        let State::Streaming(mut reader) = self.state else {
            return Graph::parse(&self.window.text, &self.options);
        };
        reader.advance(&self.window, true)?;
        Ok(reader.finish(None))
    }

    fn check_not_failed(&self) -> Result<(), Error> {
        if let State::Failed(error) = &self.state { Err(error.clone()) } else { Ok(()) }
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> Result<(), Error> {
        self.decoder.push(bytes, is_last, self.window.text.to_mut()).map_err(|diagnostic| {
            let end = self.window.text.len();
            diagnostic.at(self.window.range(end, end)).into_error(ErrorKind::Data)
        })?;
        check_size(&self.window.text)
    }

    fn read(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.decode(bytes, false)?;
        if matches!(self.state, State::Waiting) && self.window.text.len() >= PIECE {
            self.state = match format_of(&self.window, &self.options)? {
                Some(GraphFormat::JsonLd | GraphFormat::RdfXml) => State::Holding,
                _ if self.options.locations => State::Holding,
                format => State::Streaming(Box::new(TurtleReader::new(format, self.options.names()?)?)),
            };
        }
        if let State::Streaming(reader) = &mut self.state
            && reader.advance(&self.window, false)?
        {
            self.window.drop_before(reader.settled(&self.window));
        }
        Ok(())
    }
}
