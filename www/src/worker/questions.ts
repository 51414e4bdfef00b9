// Every question that the page can ask. Each takes the session and at most one argument.
import { asTurtle } from "./conversion";
import { derivation, growth } from "./derivation";
import { neighbourhood } from "./neighbourhood";
import { definition, read } from "./reading";
import { repairs } from "./repairs";
import * as tools from "./tools";
import { explain, report, typing, validate } from "./verdicts";

export const QUESTIONS = {
  read,
  definition,
  validate,
  report,
  explain,
  repairs,
  asTurtle,
  typing,
  neighbourhood,
  derivation,
  growth,
  ...tools,
};
