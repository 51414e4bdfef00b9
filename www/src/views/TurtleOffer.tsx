// The way on from JSON-LD and RDF/XML, in which nothing can be repaired: the same data as Turtle.
import { ask } from "../engine/client";
import { branch } from "../state/navigation";
import { complain, state } from "../state/store";

function convert(): void {
  const { inputs } = state;
  ask("asTurtle", null, inputs, ({ value }) => {
    if (state.inputs !== inputs) return;
    if (value === undefined) complain("The data could not be written as Turtle. Nothing was changed.");
    else branch({ data: value }, "The data is now Turtle.");
  });
}

export const TurtleOffer = () => (
  <div class="callout spread">
    <p>Repairs can be applied once the data is Turtle.</p>
    <button class="small" onClick={convert}>
      Convert to Turtle
    </button>
  </div>
);
