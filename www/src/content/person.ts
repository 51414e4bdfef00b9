// What the page opens on: Example 1 of the paper on derivatives, in ShEx 2.
import { workOf } from "../work/work";

export const FIRST_EXAMPLE = workOf("People", {
  schema: `PREFIX :     <http://example.org/>
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX xsd:  <http://www.w3.org/2001/XMLSchema#>

:Person {
  foaf:age   xsd:integer ;
  foaf:name  xsd:string + ;
  foaf:knows @:Person *
}
`,
  data: `PREFIX :     <http://example.org/>
PREFIX foaf: <http://xmlns.com/foaf/0.1/>

:john foaf:age 23 ;
      foaf:name "John" ;
      foaf:knows :bob .

:bob  foaf:age 34 ;
      foaf:name "Bob", "Robert" .

:mary foaf:age 50, 65 .
`,
  map: ":john@:Person, :bob@:Person, :mary@:Person",
});
