// Every question that the page can ask. Each takes the session and at most one argument.
import { derivation, growth } from "./derivation";
import { neighbourhood } from "./neighbourhood";
import { definition, name, read, wellKnownPrefixes } from "./reading";
import { repairs } from "./repairs";
import * as tools from "./tools";
import { explain, report, typing, validate } from "./verdicts";

export const QUESTIONS = {
  read,
  definition,
  name,
  wellKnownPrefixes,
  validate,
  report,
  explain,
  repairs,
  typing,
  neighbourhood,
  derivation,
  growth,
  ...tools,
};
