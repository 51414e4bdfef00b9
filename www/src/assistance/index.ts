// What the language service does for the editors. It knows the language; these files only show its answers.
import type { Extension } from "@codemirror/state";
import { type TextField, isSchema } from "../work/work";
import { folding } from "./folding";
import { format } from "./format";
import { hovering } from "./Hover";
import { goToDefinition, listReferences, rename } from "./names";
import "../styles/assistance.css";

export { complete } from "./completion";
export { prepare } from "./service";
export { completeByLabel } from "./wikibase";

export const COMMANDS = { goToDefinition, listReferences, rename, format };

export const extensionFor = (field: TextField): Extension => [
  hovering(field),
  isSchema(field) ? folding(field) : [],
];
