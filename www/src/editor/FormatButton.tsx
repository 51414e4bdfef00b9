// The button that tidies a schema.
import { type TextField, isSchema } from "../work/work";
import { run } from "./assisting";
import { editors } from "../ui/editors";

export const FormatButton = ({ field }: { field: TextField }) =>
  isSchema(field) ? (
    <button
      class="quiet small"
      title="Tidy the layout (Shift+Alt+F)"
      onClick={() => run("format", editors.get(field)!, field)}
    >
      Format
    </button>
  ) : null;
