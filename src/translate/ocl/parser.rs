//! Reads OCL 2.4: invariants in full, and other clauses just far enough to name them.

use super::ast::{Clause, Expr, Form, IMPLICIT};
use super::lexer::{Kind, Token, tokens};
use crate::graph::Term;
use crate::graph::vocabulary::{XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, Span, words};
use crate::translate::budget::check_depth;

/// From the loosest to the tightest. All group to the left.
const OPERATORS: [&str; 8] = ["implies", "xor", "or", "and", "= <>", "< <= > >=", "+ -", "* / div mod"];
const RESERVED: &str = "and context def else endif endpackage if implies in inv let not or package then xor";
const CLAUSES: &str = "inv def pre post body init derive";
/// The paper writes these after a dot, where they can mean nothing else.
const ON_COLLECTIONS: &str =
    "isEmpty notEmpty includes excludes includesAll excludesAll forAll exists sum count";

pub(super) fn clauses(source: &SourceText) -> Result<Vec<Clause>, Error> {
    let mut parser = Parser { source, tokens: tokens(source)?, at: 0, depth: 0 };
    let mut clauses = Vec::new();
    while parser.token().kind != Kind::End || clauses.is_empty() {
        if parser.eat("package") {
            parser.path("a package's name")?;
        } else if !parser.eat("endpackage") {
            parser.context(&mut clauses)?;
        }
    }
    Ok(clauses)
}

struct Parser<'a> {
    source: &'a SourceText,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn token(&self) -> &Token {
        &self.tokens[self.at]
    }

    /// Whether the token `ahead` places on is one of `words`, which are separated by spaces.
    fn sees(&self, ahead: usize, words: &str) -> bool {
        let token =
            self.tokens.get(self.at + ahead).filter(|token| matches!(token.kind, Kind::Word | Kind::Symbol));
        token.is_some_and(|token| words::is_among(&token.text, words))
    }

    fn bump(&mut self) -> String {
        self.at += 1;
        self.tokens[self.at - 1].text.clone()
    }

    fn eat(&mut self, words: &str) -> bool {
        self.sees(0, words).then(|| self.bump()).is_some()
    }

    fn expect(&mut self, word: &str) -> Result<(), Error> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let Token { kind, text, span } = self.token();
        let found = if *kind == Kind::End { "the end of the text".to_owned() } else { words::shown(text) };
        let mut diagnostic = Diagnostic::new("syntax", format!("expected {what}, but found {found}"));
        diagnostic.help = match text.as_str() {
            "\"" | "‘" | "’" | "“" => Some("a string goes in straight single quotes"),
            "=" | "!" | "&" | "|" => Some("OCL writes `=`, `<>`, `not`, `and` and `or`"),
            _ => None,
        }
        .map(str::to_owned);
        diagnostic.at(self.source.range(*span)).into_error(ErrorKind::Schema)
    }

    fn since(&self, start: Span) -> Span {
        Span { end: self.tokens[self.at - 1].span.end, ..start }
    }

    fn sees_name(&self) -> bool {
        matches!(self.token().kind, Kind::Word | Kind::QuotedName) && !self.token().text.is_empty()
    }

    fn name(&mut self, what: &str) -> Result<String, Error> {
        if self.sees_name() && !self.sees(0, RESERVED) { Ok(self.bump()) } else { Err(self.expected(what)) }
    }

    /// The last name of `A::B::c`.
    fn path(&mut self, what: &str) -> Result<String, Error> {
        let mut name = self.name(what)?;
        while self.eat("::") {
            name = self.name(what)?;
        }
        Ok(name)
    }

    /// Passes over a bracket and all that it holds, if one is next.
    fn skip_brackets(&mut self) -> Result<(), Error> {
        let mut open = usize::from(self.eat("( {"));
        while open > 0 {
            if self.token().kind == Kind::End {
                return Err(self.expected("a closing bracket"));
            }
            open = open + usize::from(self.sees(0, "( {")) - usize::from(self.sees(0, ") }"));
            self.at += 1;
        }
        Ok(())
    }

    /// A declared type adds nothing to what the data says.
    fn skip_type(&mut self) -> Result<(), Error> {
        if self.eat(":") {
            self.path("a type")?;
            self.skip_brackets()?;
        }
        Ok(())
    }

    fn context(&mut self, clauses: &mut Vec<Clause>) -> Result<(), Error> {
        if !self.eat("context") {
            return Err(self.expected(if clauses.is_empty() {
                "`context`"
            } else {
                "an operator, `inv` or `context`"
            }));
        }
        let alias = self.sees(1, ":").then(|| self.name("a variable")).transpose()?;
        self.at += usize::from(alias.is_some());
        let class = self.path("a class")?;
        let end = self.at;
        self.skip_brackets()?;
        self.skip_type()?;
        // The context of an operation or a property has no invariants.
        let is_of_feature = self.at > end;
        let keywords = if is_of_feature { &CLAUSES["inv ".len()..] } else { CLAUSES };
        if !self.sees(0, keywords) {
            return Err(self.expected(if is_of_feature { "`pre`, `post` or the like" } else { "`inv`" }));
        }
        while self.sees(0, keywords) {
            let (start, keyword) = (self.token().span, self.bump());
            let name = if self.sees(0, ":") { None } else { Some(self.name("a name or `:`")?) };
            self.skip_brackets()?;
            self.expect(":")?;
            let body = if keyword == "inv" { self.expr()? } else { self.foreign_clause(&keyword, start)? };
            clauses.push(Clause {
                class: class.clone(),
                alias: alias.clone(),
                is_of_feature,
                name,
                span: self.since(start),
                body,
            });
        }
        Ok(())
    }

    fn foreign_clause(&mut self, keyword: &str, start: Span) -> Result<Expr, Error> {
        let is_over = |parser: &Self| {
            let is_clause = parser.sees(0, CLAUSES) && (parser.sees(1, ":") || parser.sees(2, ":"));
            is_clause || parser.sees(0, "context inv package endpackage") || parser.token().kind == Kind::End
        };
        while !is_over(self) {
            self.at += 1;
        }
        self.node(Form::Foreign(format!("a `{keyword}` clause")), Vec::new(), start)
    }

    fn node(&self, form: Form, operands: Vec<Expr>, start: Span) -> Result<Expr, Error> {
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        let span = self.since(start);
        check_depth(height).map_err(|error| error.or_at(&self.source.range(span)))?;
        Ok(Expr { form, operands, span, height })
    }

    fn expr(&mut self) -> Result<Expr, Error> {
        self.binary(0)
    }

    /// Operands joined by the operators from `OPERATORS[loosest]` on.
    fn binary(&mut self, loosest: usize) -> Result<Expr, Error> {
        let start = self.token().span;
        let mut left = self.nested(Self::unary)?;
        while let Some(level) = (loosest..OPERATORS.len()).find(|&level| self.sees(0, OPERATORS[level])) {
            let operator = self.bump();
            let mut operands = vec![left, self.binary(level + 1)?];
            while matches!(operator.as_str(), "and" | "or") && self.eat(&operator) {
                operands.push(self.binary(level + 1)?);
            }
            left = self.node(Form::Call(operator), operands, start)?;
        }
        Ok(left)
    }

    /// All recursion passes through here.
    fn nested(&mut self, read: fn(&mut Self) -> Result<Expr, Error>) -> Result<Expr, Error> {
        self.depth += 1;
        check_depth(self.depth).map_err(|error| error.or_at(&self.source.range(self.token().span)))?;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    fn unary(&mut self) -> Result<Expr, Error> {
        let start = self.token().span;
        if self.sees(0, "not -") {
            let (operator, operand) = (self.bump(), self.nested(Self::unary)?);
            return self.node(Form::Call(operator), vec![operand], start);
        }
        let mut expr = self.primary()?;
        while self.sees(0, ". ->") {
            let is_arrow = self.bump() == "->";
            expr = self.member(expr, is_arrow, start)?;
        }
        Ok(expr)
    }

    /// What follows `source.` or `source->`.
    fn member(&mut self, source: Expr, is_arrow: bool, start: Span) -> Result<Expr, Error> {
        if !self.sees_name() {
            return Err(self.expected("a property or an operation"));
        }
        let is_arrow = is_arrow || (self.sees(0, ON_COLLECTIONS) && self.sees(1, "("));
        let (name, mut operands) = (self.bump(), vec![source]);
        let form = if is_arrow && name == "iterate" {
            self.skip_brackets()?;
            Form::Foreign("`iterate`".to_owned())
        } else if self.eat("(") {
            let variables = if is_arrow { self.iterators() } else { Vec::new() };
            self.list(")", &mut operands)?;
            if is_arrow { Form::Arrow(name, variables) } else { Form::Call(name) }
        } else if is_arrow {
            Form::Arrow(name, Vec::new())
        } else {
            Form::Property(name)
        };
        self.node(form, operands, start)
    }

    /// Reads `a, b : T |` if that is next.
    fn iterators(&mut self) -> Vec<String> {
        let (start, mut variables) = (self.at, Vec::new());
        while self.sees_name() {
            variables.push(self.bump());
            if self.skip_type().is_ok() && self.eat("|") {
                return variables;
            }
            if !self.eat(",") {
                break;
            }
        }
        self.at = start;
        Vec::new()
    }

    fn list(&mut self, close: &str, items: &mut Vec<Expr>) -> Result<(), Error> {
        let mut is_last = self.sees(0, close);
        while !is_last {
            let (start, mut item) = (self.token().span, self.expr()?);
            if close == "}" && self.eat("..") {
                let ends = vec![item, self.expr()?];
                item = self.node(Form::Call("..".to_owned()), ends, start)?;
            }
            items.push(item);
            is_last = !self.eat(",");
        }
        self.expect(close)
    }

    fn primary(&mut self) -> Result<Expr, Error> {
        let (kind, start, mut operands) = (self.token().kind, self.token().span, Vec::new());
        let form = if kind == Kind::String {
            Form::Literal(Term::typed(self.bump(), XSD_STRING))
        } else if kind == Kind::Number {
            let text = self.bump();
            let exact = if text.contains('.') { XSD_DECIMAL } else { XSD_INTEGER };
            let datatype = if text.contains(['e', 'E']) { XSD_DOUBLE } else { exact };
            Form::Literal(Term::typed(text, datatype))
        } else if self.sees(0, "true false") {
            Form::Literal(Term::typed(self.bump(), XSD_BOOLEAN))
        } else if self.eat("null") {
            Form::Null
        } else if self.sees(0, "invalid *") {
            Form::Foreign(format!("the value `{}`", self.bump()))
        } else if self.eat("(") {
            let inner = self.expr()?;
            return self.expect(")").map(|()| inner);
        } else if self.eat("if") {
            for keyword in ["then", "else", "endif"] {
                operands.push(self.expr()?);
                self.expect(keyword)?;
            }
            Form::If
        } else if self.eat("let") {
            return self.binding();
        } else if self.sees(0, "Set Bag Sequence OrderedSet Collection") && self.sees(1, "{ (") {
            self.at += 1;
            if self.sees(0, "(") {
                self.skip_brackets()?;
            }
            self.expect("{")?;
            self.list("}", &mut operands)?;
            Form::Collection
        } else if self.sees(1, "{") && self.eat("Tuple") {
            self.skip_brackets()?;
            Form::Foreign("a tuple".to_owned())
        } else if self.sees(1, "(") && self.sees_name() && !self.sees(0, RESERVED) {
            let source = Expr { form: Form::Name(IMPLICIT.to_owned()), operands, span: start, height: 1 };
            return self.member(source, false, start);
        } else if self.sees(1, "::") {
            Form::Qualified(self.path("a name")?)
        } else {
            Form::Name(self.name("an expression")?)
        };
        self.node(form, operands, start)
    }

    /// What follows `let`, or a comma between its variables.
    fn binding(&mut self) -> Result<Expr, Error> {
        let (start, name) = (self.token().span, self.name("a variable")?);
        self.skip_type()?;
        self.expect("=")?;
        let value = self.expr()?;
        let body = if self.eat(",") {
            self.nested(Self::binding)
        } else {
            self.expect("in").and_then(|()| self.expr())
        };
        self.node(Form::Let(name), vec![value, body?], start)
    }
}
