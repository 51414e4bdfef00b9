// The gallery. The data is made up, and each example has something wrong in it to find.
import { type Work, workOf } from "../work/work";
import { FIRST_EXAMPLE } from "./person";
import { READINGS_EXAMPLE } from "./readings";

export interface Example {
  /** Links name it, so it never changes. */
  id: string;
  summary: string;
  work: Work;
}

const XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>";

const TRACKER = `PREFIX : <http://example.org/tracker/>\n${XSD}\n`;
const TRACKER_SCHEMA = `${TRACKER}
:Issue {
  a [:Bug :Feature] ;
  :title    xsd:string MAXLENGTH 80 ;
  :reporter @:User ;
  :assignee @:User {0,2} ;
  :blocks   @:Issue * ;
  # A closed issue says when it was closed.
  ( :state [:open]
  | :state [:closed] ; :closedOn xsd:date )
}

:User {
  :login xsd:string /^[a-z][a-z0-9-]*$/ ;
  :email IRI /^mailto:/ ?
}
`;

const WIKI = `PREFIX wd:   <http://wiki.example/entity/>
PREFIX wdt:  <http://wiki.example/prop/direct/>
PREFIX p:    <http://wiki.example/prop/>
PREFIX ps:   <http://wiki.example/prop/statement/>
PREFIX pq:   <http://wiki.example/prop/qualifier/>
PREFIX pr:   <http://wiki.example/prop/reference/>
PREFIX prov: <http://www.w3.org/ns/prov#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
${XSD}
`;

const SOLID = `BASE <https://pod.example/profile/card>
PREFIX card:  <#>
PREFIX foaf:  <http://xmlns.com/foaf/0.1/>
PREFIX ldp:   <http://www.w3.org/ns/ldp#>
PREFIX solid: <http://www.w3.org/ns/solid/terms#>
PREFIX vcard: <http://www.w3.org/2006/vcard/ns#>
`;

const LIBRARY = `PREFIX : <http://example.org/library/>\n${XSD}\n`;

export const EXAMPLES: Example[] = [
  {
    id: "people",
    summary: "The example from the paper on derivatives: a recursive shape, and a node with two faults.",
    work: FIRST_EXAMPLE,
  },
  {
    id: "issues",
    summary: "Choices, patterns and references, with a second version of the schema to compare under Tools.",
    work: workOf("An issue tracker", {
      schema: TRACKER_SCHEMA,
      second: TRACKER_SCHEMA.replace("{0,2}", "?").replace("[:Bug :Feature]", "[:Bug :Feature :Task]"),
      data: `${TRACKER}
:issue1 a :Bug ;
  :title "Export drops the last row" ;
  :state :open ;
  :reporter :user1 ;
  :assignee :user2 ;
  :blocks :issue2 .

:issue2 a :Feature ;
  :title "Export as CSV" ;
  :state :open ;
  :reporter :user2 .

:issue3 a :Bug ;
  :title "Search ignores accents" ;
  :state :closed ;
  :reporter :user1 .

:issue4 a :Feature ;
  :title "A dark theme" ;
  :state :open ;
  :reporter :user3 .

:user1 :login "tester" ; :email <mailto:qa@example.org> .
:user2 :login "dev-2" .
:user3 :login "Night Owl" .
`,
      map: "{FOCUS :title _}@:Issue",
    }),
  },
  {
    id: "wiki",
    summary: "Statements with qualifiers and references, language tags and EXTRA, in the manner of Wikidata.",
    work: workOf("A Wikidata-like item", {
      schema: `${WIKI}
start = @<#Town>

<#Town> EXTRA wdt:P1 {
  wdt:P1     [wd:Q10] ;          # instance of: town
  rdfs:label [@en] ;
  rdfs:label [@~ - @en] * ;
  p:P2       @<#Population> +
}

<#Population> {
  ps:P2 xsd:integer MININCLUSIVE 0 ;
  pq:P3 xsd:gYear ;              # point in time
  prov:wasDerivedFrom { pr:P4 IRI } +
}
`,
      data: `${WIKI}
wd:Q501 wdt:P1 wd:Q10, wd:Q11 ;
  rdfs:label "Eastmere"@en, "Ostmeer"@de ;
  p:P2 [
    ps:P2 18250 ;
    pq:P3 "2021"^^xsd:gYear ;
    prov:wasDerivedFrom [ pr:P4 <http://census.example/2021> ]
  ] .

wd:Q502 wdt:P1 wd:Q10 ;
  rdfs:label "Westmere"@en ;
  p:P2 [
    ps:P2 9400 ;
    pq:P3 "2021" ;
    prov:wasDerivedFrom [ pr:P4 <http://census.example/2021> ]
  ] .
`,
      map: "{FOCUS wdt:P1 wd:Q10}@START",
    }),
  },
  {
    id: "solid",
    summary: "A personal profile with nested shapes, IRI stems and an inverse arc, in the manner of Solid.",
    work: workOf("A Solid-like profile", {
      schema: `${SOLID}PREFIX : <http://example.org/shapes/>
${XSD}

:Profile EXTRA a {
  a [foaf:Person] ;
  ^foaf:primaryTopic IRI ;
  vcard:fn         xsd:string ;
  solid:oidcIssuer [<https://>~] + ;
  ldp:inbox        IRI ;
  vcard:hasEmail   @:Email * ;
  foaf:knows       IRI *
}

:Email CLOSED {
  a [vcard:Home vcard:Work] ? ;
  vcard:value IRI /^mailto:/
}
`,
      data: `${SOLID}
<> foaf:primaryTopic card:me .

card:me a foaf:Person, vcard:Individual ;
  vcard:fn "Pod Owner" ;
  solid:oidcIssuer <https://login.example/> ;
  ldp:inbox </inbox/> ;
  vcard:hasEmail card:home, card:work ;
  foaf:knows <https://friend.example/card#me> .

card:home a vcard:Home ;
  vcard:value <mailto:owner@pod.example> .

card:work a vcard:Work ;
  vcard:value "owner@work.example" .
`,
      map: "{_ foaf:primaryTopic FOCUS}@:Profile, {_ vcard:hasEmail FOCUS}@:Email",
    }),
  },
  {
    id: "extends",
    summary: "An abstract shape, two that extend it, and a reference that either can satisfy.",
    work: workOf("A library, with EXTENDS", {
      schema: `${LIBRARY}
ABSTRACT :Item {
  :title xsd:string ;
  :shelf /^[A-Z][0-9]+$/
}

:Book EXTENDS @:Item CLOSED {
  :pages xsd:integer MININCLUSIVE 1
}

:Film EXTENDS @:Item CLOSED {
  :minutes xsd:integer MININCLUSIVE 1
}

:Loan {
  :item @:Item + ;
  :due  xsd:date
}
`,
      data: `${LIBRARY}
:atlas :title "Atlas of Tides" ; :shelf "A12" ; :pages 320 .
:reel  :title "The Long Thaw" ; :shelf "F3" ; :minutes 94 .
:guide :title "Knots" ; :shelf "basement" ; :pages 48 .

:loan1 :item :atlas, :reel ; :due "2030-05-01"^^xsd:date .
:loan2 :item :guide ; :due "2030-05-08"^^xsd:date .
`,
      map: "{FOCUS :due _}@:Loan, {FOCUS :title _}@:Item",
    }),
  },
  {
    id: "readings",
    summary: "A node as a typed object, the triples that it matches with, and ShExMap, all under Tools.",
    work: READINGS_EXAMPLE,
  },
];
