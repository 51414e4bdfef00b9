//! [`Schema::validate`] from end to end, and its report.

use std::fmt;

use crate::explain::{Failure, Status, Tables};
use crate::graph::names::quoted;
use crate::graph::{Graph, Names, Term};
use crate::schema::{START, Schema, ShapeMap};
use crate::text::{Diagnostic, Error};
use crate::typing::{Nodes, Printed, Query, Question, ValidateOptions, Validation};

/// The answers to a shape map.
#[derive(Debug)]
pub struct Report<'a> {
    pub(crate) schema: &'a Schema,
    pub(crate) nodes: Nodes<'a>,
    pub(crate) rows: Vec<Row>,
    pub(crate) tables: Tables,
    warnings: Vec<Diagnostic>,
    printed: Vec<Printed>,
}

/// The answer for one node and one shape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The focus node.
    pub node: Term,
    /// The shape's label, or `START`.
    pub shape: String,
    /// Whether the node has the shape.
    pub conformant: bool,
    /// Why not, in one sentence.
    pub reason: Option<String>,
    /// The things to fix, nearest first.
    pub failures: Vec<Failure>,
    /// Whether there are more failures than are listed.
    pub truncated: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub question: Question,
    pub conformant: bool,
}

impl Schema {
    /// Answers a shape map, compact or JSON. With none, every subject is validated as START.
    ///
    /// ```
    /// use dshex::{Graph, Schema};
    ///
    /// let schema = Schema::parse("<Person> { <name> LITERAL + }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <name> 'Ann' . <bob> <age> 7 .", &Default::default())?;
    /// let report = schema.validate(&graph, Some("<ann>@<Person>, <bob>@<Person>"), &Default::default())?;
    ///
    /// let reasons: Vec<_> = report.results().filter_map(|result| result.reason).collect();
    /// assert_eq!(reasons, ["<bob> has no <name>, but <Person> needs at least 1"]);
    /// assert!(report.to_string().starts_with("<ann>@<Person>\n<bob>@!<Person> / "));
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn validate<'a>(
        &'a self,
        graph: &'a Graph,
        map: Option<&str>,
        options: &ValidateOptions<'_>,
    ) -> Result<Report<'a>, Error> {
        self.validate_map(graph, map.into(), options)
    }

    /// As [`Self::validate`], for a shape map in any of its forms.
    ///
    /// ```
    /// use dshex::{Association, Graph, Schema, ShapeMap, Term};
    ///
    /// let schema = Schema::parse("<Person> { <name> LITERAL + }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <name> 'Ann' .", &Default::default())?;
    /// let list = [Association::new(Term::Iri("ann".into()), "Person")];
    /// assert!(schema.validate_map(&graph, ShapeMap::List(&list), &Default::default())?.conforms());
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn validate_map<'a>(
        &'a self,
        graph: &'a Graph,
        map: ShapeMap<'_>,
        options: &ValidateOptions<'_>,
    ) -> Result<Report<'a>, Error> {
        let Query { nodes, questions, mut warnings } = Query::new(self, graph, map)?;
        let mut validation = Validation::start_with(self, nodes, options)?;
        let mut rows = Vec::with_capacity(questions.len());
        for question in questions {
            let conformant = validation.conforms(question.node, question.target.expr)?;
            rows.push(Row { question, conformant });
        }
        let log = validation.typer.action_log();
        warnings.extend(log.warnings);

        let to_explain = rows.iter().filter(|row| !row.conformant && !options.verdicts_only);
        let failed: Vec<Question> = to_explain.map(|row| row.question).collect();
        let tables = Tables::new(&mut validation, &failed);
        let nodes = validation.into_nodes(graph);
        Ok(Report { schema: self, nodes, rows, tables, warnings, printed: log.printed })
    }
}

impl Report<'_> {
    /// Whether every result is the verdict that its association asked for.
    pub fn conforms(&self) -> bool {
        self.rows.iter().all(|row| row.conformant == row.question.conformant)
    }

    /// In the map's order; the nodes of one pattern in the order of their first appearance in the data.
    pub fn results(&self) -> impl Iterator<Item = Outcome> {
        let mut explanations = self.tables.explanations.iter();
        self.rows.iter().map(move |row| {
            let explanation = if row.conformant { None } else { explanations.next() };
            Outcome {
                node: self.nodes.term(row.question.node).to_term(),
                shape: self.schema.label(row.question.target).to_owned(),
                conformant: row.conformant,
                reason: explanation.map(|explanation| self.tables.reason_of(explanation).to_owned()),
                failures: explanation
                    .map(|explanation| self.tables.failures_of(explanation, self.nodes.graph))
                    .unwrap_or_default(),
                truncated: explanation.is_some_and(|explanation| explanation.truncated),
            }
        })
    }

    /// For example, a pattern that selected no node, or a node that the data never mentions.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// What the built-in Test extension printed.
    pub fn printed(&self) -> &[Printed] {
        &self.printed
    }
}

impl Outcome {
    /// [`Self::conformant`], as the word for it.
    pub fn status(&self) -> Status {
        self.conformant.into()
    }
}

/// A line for each result.
impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.results().try_for_each(|outcome| writeln!(f, "{outcome}"))
    }
}

/// As an entry of a result shape map: `<ann>@<Person>`, or `<bob>@!<Person>` and the reason.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let negation = if self.conformant { "" } else { "!" };
        let shape = if self.shape == START { START.to_owned() } else { Names::default().label(&self.shape) };
        write!(f, "{}@{negation}{shape}", self.node)?;
        match &self.reason {
            Some(reason) => write!(f, " / {}", quoted(reason)),
            None => Ok(()),
        }
    }
}
