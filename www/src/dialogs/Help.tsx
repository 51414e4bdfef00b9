// The quick reference: the notation of schemas and shape maps, and the page's keys.
import { Definitions } from "../ui/controls";

const SECTIONS: Record<string, Record<string, string>> = {
  Shapes: {
    ":S { :p . ; :q . }": "a shape with two constraints, both required",
    ":p . | :q .": "one of the two",
    "? * + {2,5}": "at most one, any number, at least one, a range",
    "^:p .": "an arc that comes into the node",
    CLOSED: "no predicates but those mentioned",
    "EXTRA :p": "values of :p that match no constraint are excused",
    "EXTENDS @:T": "has the constraints of :T too",
    "AND OR NOT": "combine shapes",
    "start = @:S": "the shape for every subject, if the map is empty",
  },
  Values: {
    ".": "anything",
    "xsd:date": "a literal of that datatype",
    "IRI BNODE LITERAL": "a node of that kind",
    "@:S": "a node that has the shape :S",
    '[:a "b" 3]': "one of these",
    "[:a~] [@en]": "an IRI that begins so; a string in that language",
    "/^[A-Z]+$/": "a text that matches the pattern",
    "MININCLUSIVE 0": "a bound; MAXLENGTH and the other facets are alike",
  },
  "Shape maps": {
    ":n@:S, :m@START": "each node is checked against its shape",
    "{FOCUS a :T}@:S": "every subject of such a triple",
    "{_ :p FOCUS}@:S": "every object of :p",
    ":n@!:S": "the node is expected to fail",
  },
  "Keys (⌘ for Ctrl on a Mac)": {
    "Ctrl+Space": "complete a name or a keyword",
    "F12, Ctrl+click": "go to a shape's definition",
    "Shift+F12": "list the places that have a name",
    F2: "rename a shape or a prefix",
    "Shift+Alt+F": "format the schema",
    F8: "go to the next problem",
    "Ctrl+F": "find and replace",
    "Ctrl+/": "comment lines out, or back in",
    "Ctrl+Z": "undo an edit, a fix or a repair",
    "Ctrl+S": "save as a draft, even if it is not edited",
    Tab: "leave the editor",
    "← →": "step through a derivation, or the rounds",
  },
};

export const Help = () => (
  <>
    <div class="reference">
      {Object.entries(SECTIONS).map(([title, meanings]) => (
        <div class="field" key={title}>
          <h3>{title}</h3>
          <Definitions meanings={meanings} />
        </div>
      ))}
    </div>
    <p class="muted">
      dshex is free software, under the MIT or the Apache 2.0 licence. See the notices of{" "}
      <a href="./licences-validator.txt" target="_blank">
        the validator
      </a>{" "}
      and of{" "}
      <a href="./licences-page.txt" target="_blank">
        this page's libraries
      </a>
      .
    </p>
  </>
);
