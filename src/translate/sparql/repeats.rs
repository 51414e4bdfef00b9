//! Repeated groups, by the matcher's interval method, with the store doing the sums.
//!
//! Where no constraint has a rival, the numbers `k` for which the arcs match `E{k}` form an interval.

use super::Translator;
use super::bags::Bag;
use super::focus::Focus;
use crate::bag::{Rule, RuleKind};
use crate::syntax::Max;
use crate::text::Error;
use crate::translate::query::{Condition, Relation, number};

/// Two expressions.
struct Interval {
    least: String,
    /// `None` for no bound.
    most: Option<String>,
}

impl Interval {
    fn is_inhabited(&self) -> Condition {
        let most = self.most.as_ref().filter(|most| **most != self.least);
        most.map_or(Condition::TRUE, |most| Relation::AtMost.of(&self.least, most))
    }
}

impl Translator<'_> {
    pub fn matches_repeated(
        &mut self,
        focus: &mut Focus,
        bag: &Bag<'_>,
        rule: &Rule,
    ) -> Result<Condition, Error> {
        let (range, mut conditions) =
            (rule.cardinality, vec![Condition::constant(!rule.cardinality.is_empty())]);
        let body = self.body_repetitions(focus, bag, rule, &mut conditions)?;
        if let Max::Bounded(max) = range.max {
            conditions.push(Relation::AtMost.of(&body.least, &number(max)));
        }
        conditions.extend(
            body.most.filter(|_| range.min > 0).map(|most| Relation::AtLeast.of(&most, &number(range.min))),
        );
        Ok(Condition::all(conditions))
    }

    /// The interval of `rule` without its cardinality. That it is not empty is added to `conditions`.
    fn body_repetitions(
        &mut self,
        focus: &mut Focus,
        bag: &Bag<'_>,
        rule: &Rule,
        conditions: &mut Vec<Condition>,
    ) -> Result<Interval, Error> {
        if let RuleKind::Atom(atom) = rule.kind {
            let count = self.count(focus, &self.arcs_of(bag, atom))?;
            return Ok(Interval { least: count.clone(), most: Some(count) });
        }
        self.budget.enter()?;
        let (mut leasts, mut mosts) = (Vec::new(), Vec::new());
        for member in rule.members() {
            let Interval { least, most } = self.repetitions(focus, bag, member, conditions)?;
            leasts.push(least);
            mosts.push(most);
        }
        self.budget.leave();
        let interval = if let RuleKind::One(_) = rule.kind {
            let sum = |terms: Vec<String>| format!("({})", terms.join(" + "));
            Interval { least: sum(leasts), most: mosts.into_iter().collect::<Option<_>>().map(sum) }
        } else {
            let least = self.extreme(focus, "least", ">", leasts).unwrap_or_else(|| "0".to_owned());
            let interval = Interval {
                least,
                most: self.extreme(focus, "most", "<", mosts.into_iter().flatten().collect()),
            };
            conditions.push(interval.is_inhabited());
            interval
        };
        self.budget.spend(interval.least.len())?;
        Ok(interval)
    }

    fn repetitions(
        &mut self,
        focus: &mut Focus,
        bag: &Bag<'_>,
        rule: &Rule,
        conditions: &mut Vec<Condition>,
    ) -> Result<Interval, Error> {
        let (Interval { least, most }, size) =
            (self.body_repetitions(focus, bag, rule, conditions)?, rule.cardinality);
        let least = match size.max {
            _ if size.is_empty() || !size.max.allows(1) => {
                conditions.push(Relation::Equal.of(&least, "0"));
                return Ok(Interval { least: "0".to_owned(), most: size.is_empty().then(|| "0".to_owned()) });
            }
            Max::Bounded(1) => least,
            Max::Bounded(max) => format!("CEIL({})", quotient(&least, max)),
            Max::Unbounded => format!("IF({least} > 0, 1, 0)"),
        };
        let most = most.filter(|_| size.min > 0);
        if size.min < 2 {
            return Ok(Interval { least, most });
        }
        let interval =
            Interval { least, most: most.map(|most| format!("FLOOR({})", quotient(&most, size.min))) };
        conditions.push(interval.is_inhabited());
        Ok(interval)
    }

    /// The one of `terms` that is furthest in `direction`. Each step is bound, or the text would double with it.
    fn extreme(
        &mut self,
        focus: &mut Focus,
        name: &str,
        direction: &str,
        terms: Vec<String>,
    ) -> Option<String> {
        terms.into_iter().reduce(|best, term| {
            let variable = self.variables.fresh(name) + "_times";
            focus
                .patterns
                .push(format!("BIND (IF({term} {direction} {best}, {term}, {best}) AS {variable})"));
            variable
        })
    }
}

/// The divisor is a decimal, since Virtuoso rounds the quotient of two integers.
fn quotient(dividend: &str, divisor: u64) -> String {
    format!("{dividend} / {}.0", number(divisor))
}
