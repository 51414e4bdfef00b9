// The example of the tools that read a match: an object, its triples, and a transformation.
import { workOf } from "../work/work";

const XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>";
const MAP = "PREFIX Map: <http://shex.io/extensions/Map/#>\nPREFIX v:   <http://example.org/variables/>";
const WARD = "PREFIX :    <http://example.org/ward/>";

export const READINGS_EXAMPLE = workOf(
  "Blood pressure, read and transformed",
  {
    schema: `${WARD}\n${XSD}\n${MAP}

# Someone on the ward.
:Patient {
  :name xsd:string
    %Map:{ regex(/(?<v:family>.+), (?<v:given>.+)/) %} ;
  :sex ["F" "M"] ?
    %Map:{ hashmap(v:sex, {"F": "female", "M": "male"}) %} ;
  :reading @:Reading *
}

# A blood pressure, in mmHg.
:Reading {
  :systolic  xsd:integer MININCLUSIVE 0 MAXINCLUSIVE 400 %Map:{ v:high %} ;
  :diastolic xsd:integer MININCLUSIVE 0 MAXINCLUSIVE 400 %Map:{ v:low %}
}
`,
    second: `PREFIX c:   <http://example.org/chart/>\n${XSD}\n${MAP}

c:Chart {
  c:given  xsd:string %Map:{ v:given %} ;
  c:family xsd:string %Map:{ v:family %} ;
  c:gender xsd:string ? %Map:{ v:sex %} ;
  c:pressure {
    c:high xsd:integer %Map:{ v:high %} ;
    c:low  xsd:integer %Map:{ v:low %}
  } *
}
`,
    data: `${WARD}

:patient1 :name "Doe, Jane" ;
  :sex "F" ;
  :bed 12 ;
  :reading [ :systolic 110 ; :diastolic 70 ],
    [ :systolic 135 ; :diastolic 85 ] .

:patient2 :name "Roe, Richard" ;
  :reading [ :systolic 120 ] .
`,
    map: "{FOCUS :name _}@:Patient",
  },
  {
    view: "tools",
    tool: "object",
    trail: [{ node: "http://example.org/ward/patient1", shape: "http://example.org/ward/Patient" }],
  },
);
