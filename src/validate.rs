//! [`Schema::validate`] and [`Schema::summarize`] from end to end, and their answers.

use std::fmt;

use crate::explain::{
    Failure, FailureGroup, Repair, Status, Tables, corrections, failure_groups, unchecked_warnings,
};
use crate::graph::quoting::quoted;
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

/// The answers to a shape map, counted.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Summary {
    /// Whether each association got the verdict that it expected.
    pub conforms: bool,
    /// How many results are conformant.
    pub conformant: usize,
    /// How many are not.
    pub nonconformant: usize,
    /// One for each constraint and kind of failure, the largest first. A node that was expected not to conform adds none.
    pub groups: Vec<FailureGroup>,
    /// Signs that the map does not ask what was meant, such as a pattern that selects nothing.
    pub warnings: Vec<Diagnostic>,
}

/// A map's answers, before any is explained.
struct Verdicts<'a> {
    validation: Validation<'a>,
    rows: Vec<Row>,
    warnings: Vec<Diagnostic>,
    printed: Vec<Printed>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub question: Question,
    pub conformant: bool,
}

impl Row {
    fn is_as_asked(&self) -> bool {
        self.conformant == self.question.conformant
    }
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
        let Verdicts { mut validation, rows, warnings, printed } = self.verdicts(graph, map, options)?;
        let to_explain = rows.iter().filter(|row| !row.conformant && !options.verdicts_only);
        let failed: Vec<Question> = to_explain.map(|row| row.question).collect();
        let tables = Tables::new(&mut validation, &failed);
        let nodes = validation.into_nodes(graph);
        Ok(Report { schema: self, nodes, rows, tables, warnings, printed })
    }

    /// As [`Self::validate_map`], with an answer whose size does not depend on the number of nodes.
    ///
    /// ```
    /// use dshex::{Graph, Schema, ShapeMap};
    ///
    /// let schema = Schema::parse("start = @<P>  <P> { <name> . ; <knows> @<P> * }", &Default::default())?;
    /// let data = "<ann> <name> 'Ann' ; <knows> <bob> . <bob> <knows> <ann> .";
    /// let graph = Graph::parse(data, &Default::default())?;
    ///
    /// let summary = schema.summarize(&graph, ShapeMap::Subjects, &Default::default())?;
    /// assert_eq!(summary.nonconformant, 2);
    /// assert_eq!((summary.groups[0].constraint.as_str(), summary.groups[0].count), ("<name> .", 1));
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn summarize(
        &self,
        graph: &Graph,
        map: ShapeMap<'_>,
        options: &ValidateOptions<'_>,
    ) -> Result<Summary, Error> {
        let Verdicts { mut validation, rows, warnings, .. } = self.verdicts(graph, map, options)?;
        let to_explain =
            rows.iter().filter(|row| !row.conformant && !row.is_as_asked() && !options.verdicts_only);
        let failed: Vec<Question> = to_explain.map(|row| row.question).collect();
        let conformant = rows.iter().filter(|row| row.conformant).count();
        Ok(Summary {
            conforms: rows.iter().all(Row::is_as_asked),
            conformant,
            nonconformant: rows.len() - conformant,
            groups: failure_groups(&mut validation, &failed),
            warnings,
        })
    }

    /// The slips behind a map's failures that can be mended with no value made up and none lost, each as an edit of
    /// one triple. Unlike [`Self::repairs`] they have not been tried, and a node may have other faults.
    ///
    /// ```
    /// use dshex::{Graph, Schema, ShapeMap};
    ///
    /// let schema = Schema::parse("start = { <name> . ; <age> . }", &Default::default())?;
    /// let graph = Graph::parse("<ann> <nmae> 'Ann' .", &Default::default())?;
    ///
    /// let corrections = schema.corrections(&graph, ShapeMap::Subjects, &Default::default())?;
    /// assert_eq!(corrections[0].to_string(), "change <nmae> to <name> on <ann>");
    /// # Ok::<(), dshex::Error>(())
    /// ```
    pub fn corrections(
        &self,
        graph: &Graph,
        map: ShapeMap<'_>,
        options: &ValidateOptions<'_>,
    ) -> Result<Vec<Repair>, Error> {
        let Verdicts { mut validation, rows, .. } = self.verdicts(graph, map, options)?;
        let failed = rows.iter().filter(|row| !row.conformant && !row.is_as_asked());
        Ok(corrections(&mut validation, &Vec::from_iter(failed.map(|row| row.question))))
    }

    fn verdicts<'a>(
        &'a self,
        graph: &'a Graph,
        map: ShapeMap<'_>,
        options: &'a ValidateOptions<'a>,
    ) -> Result<Verdicts<'a>, Error> {
        let Query { nodes, questions, mut warnings } = Query::new(self, graph, map)?;
        let mut validation = Validation::start_with(self, nodes, options)?;
        let mut rows = Vec::with_capacity(questions.len());
        for question in questions {
            let conformant = validation.conforms(question.node, question.target.expr)?;
            rows.push(Row { question, conformant });
        }
        let log = validation.typer.action_log();
        warnings.extend(log.warnings);
        let passed = rows.iter().filter(|row| row.conformant && row.is_as_asked());
        warnings.extend(unchecked_warnings(&mut validation, &mut passed.map(|row| row.question)));
        Ok(Verdicts { validation, rows, warnings, printed: log.printed })
    }
}

impl Report<'_> {
    /// Whether every result is the verdict that its association asked for.
    pub fn conforms(&self) -> bool {
        self.rows.iter().all(Row::is_as_asked)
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
