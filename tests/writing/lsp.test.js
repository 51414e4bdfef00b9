// `dshex lsp`, driven over its standard input with the protocol's own client library.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { listen } from "../browser/support.js";
import { COMMAND, folderWith } from "../package/support.js";

const PREFIX = "PREFIX : <http://example.org/>\n";
const FILES = {
  "lib/person.shex": `${PREFIX}# Anyone at all.\n:Person {\n  :knows @:Person *\n}\n`,
  "staff.shex": `${PREFIX}IMPORT <lib/person>\n:Employee {\n  :😀 . ; :boss @:Person ?\n}\n`,
  "club é/club.shex": "PREFIX c: <http://example.org/>\nIMPORT <../lib/person.shex>\nc:Member @c:Person\n",
  "unrelated.shex": `${PREFIX}:Person { }\n`,
};

/** Starts a server in a folder with `FILES`. */
async function start(t) {
  const folder = folderWith(t, FILES);
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => server.kill());
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const waiting = new Map();
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (published) =>
    waiting.get(published.uri)?.(published),
  );
  connection.listen();
  const capabilities = {
    textDocument: { hover: { contentFormat: ["markdown"] }, rename: { prepareSupport: true } },
  };
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: null,
    rootUri: uriOf(""),
    capabilities,
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  function open(name, text = FILES[name]) {
    const uri = uriOf(name);
    const document = TextDocument.create(uri, "shex", 1, text);
    connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument: { uri, languageId: "shex", version: 1, text },
    });
    return {
      uri,
      document,
      /** The next to be published for the text as it now is. Those of an earlier version may be on their way. */
      diagnostics: () =>
        new Promise((resolve) =>
          waiting.set(
            uri,
            ({ version, diagnostics }) => version === document.version && resolve(diagnostics),
          ),
        ),
      /** Asks about the place where `word` begins. */
      ask: ({ type }, word = "", more = {}) =>
        connection.sendRequest(type, {
          textDocument: { uri },
          position: document.positionAt(document.getText().indexOf(word)),
          ...more,
        }),
      apply(edits) {
        const contentChanges = edits.toReversed().map(({ range, newText }) => ({ range, text: newText }));
        const { version } = TextDocument.update(document, contentChanges, document.version + 1);
        connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
          textDocument: { uri, version },
          contentChanges,
        });
      },
    };
  }
  return { server, connection, open, uriOf };
}

test("errors are published as the text changes, and their fixes mend them", async (t) => {
  const file = (await start(t)).open("new.shex", `${PREFIX}:S {\n  :p xsd:integer\n  :q IRI\n}`);
  let diagnostics = await file.diagnostics();
  assert.deepEqual(
    diagnostics.map(({ code, range }) => [code, range.start.line]),
    [
      ["undeclared-prefix", 2],
      ["syntax", 3],
    ],
  );
  for (const title of ["Declare xsd:", "Insert ;"]) {
    const [action] = await file.ask(lsp.CodeActionRequest, "", {
      range: diagnostics[0].range,
      context: { diagnostics },
    });
    assert.equal(action.title, title);
    file.apply(action.edit.changes[file.uri]);
    diagnostics = await file.diagnostics();
  }
  assert.deepEqual(diagnostics, []);
});

test("an import is read as the editor has it, and its errors show at the IMPORT", async (t) => {
  const { open } = await start(t);
  const staff = open("staff.shex");
  assert.deepEqual(await staff.diagnostics(), []);
  const person = open("lib/person.shex", `${PREFIX}:Person { :knows }`);
  const [{ range, relatedInformation }] = await staff.diagnostics();
  assert.deepEqual(
    [staff.document.getText(range), relatedInformation[0].location.uri],
    ["<lib/person>", person.uri],
  );
});

test("an import is never fetched", async (t) => {
  const asked = [];
  const web = await listen(({ url }, response) => response.end(String(asked.push(url))));
  t.after(web.close);
  const file = (await start(t)).open("web.shex", `IMPORT <${web.origin}/lib> <S> @<T>`);
  assert.deepEqual([(await file.diagnostics()).map(({ code }) => code), asked], [["missing-import"], []]);
});

test("hover is Markdown in which the schema's text stays text", async (t) => {
  const { open } = await start(t);
  const { contents } = await open("staff.shex").ask(lsp.HoverRequest, "@:Person");
  assert.equal(
    contents.value,
    "at most one `:boss`, a node that matches `:Person`\n\nAnyone at all.\n\n`<http://example.org/Person>`\n\n" +
      "```shex\n:Person {\n  :knows @:Person *\n}\n```",
  );
  const odd = open("odd.shex", "# 1. ![a](b) <img> `*c*`\n<A> { } # ```\n<B> { <p> @<A> # ```\n}\n<C> @<B>");
  assert.match(
    (await odd.ask(lsp.HoverRequest, "<A>")).contents.value,
    /\n1\\\. `!\[a\]\(b\)` `<img>` `` `\*c\*` ``\n/,
  );
  assert.match((await odd.ask(lsp.HoverRequest, "@<B>")).contents.value, /````shex\n<B> .* # ```\n\}\n````$/);
});

test("a completion declares its prefix", async (t) => {
  const file = (await start(t)).open("new.shex", `${PREFIX}:S { :p xsd:s }`);
  const { items } = await file.ask(lsp.CompletionRequest, " }");
  const { textEdit, additionalTextEdits } = items.find(({ label }) => label === "xsd:string");
  file.apply([...additionalTextEdits, textEdit]);
  assert.deepEqual(await file.diagnostics(), []);
  assert.equal(
    file.document.getText(),
    `${PREFIX}PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n:S { :p xsd:string }`,
  );
});

test("definition, references and rename reach every schema that shares the shape", async (t) => {
  const { open, uriOf } = await start(t);
  const staff = open("staff.shex");
  assert.deepEqual(await staff.ask(lsp.DefinitionRequest, ":Person"), {
    uri: uriOf("lib/person.shex"),
    range: lsp.Range.create(2, 0, 2, 7),
  });
  const references = await staff.ask(lsp.ReferencesRequest, ":Person", {
    context: { includeDeclaration: false },
  });
  const sharing = ["staff.shex", "lib/person.shex", "club é/club.shex"];
  assert.deepEqual(
    references.map(({ uri }) => uri),
    sharing.map(uriOf),
  );

  assert.equal(staff.document.getText(await staff.ask(lsp.PrepareRenameRequest, ":Person")), ":Person");
  const { changes } = await staff.ask(lsp.RenameRequest, ":Person", { newName: ":Human" });
  assert.deepEqual(Object.keys(changes), sharing.map(uriOf));
  for (const name of sharing) {
    const renamed = TextDocument.applyEdits(
      TextDocument.create(name, "shex", 1, FILES[name]),
      changes[uriOf(name)],
    );
    assert.equal(renamed, FILES[name].replaceAll(":Person", ":Human"));
  }
  await assert.rejects(
    staff.ask(lsp.RenameRequest, ":Person", { newName: "Member" }),
    /Member is already a label/,
  );
});

test("symbols, folds and formatting, and then an orderly end", async (t) => {
  const { server, connection, open } = await start(t);
  const staff = open("staff.shex");
  const [{ name, children }] = await staff.ask(lsp.DocumentSymbolRequest);
  assert.deepEqual([name, ...children.map(({ name }) => name)], [":Employee", ":😀", ":boss"]);
  assert.deepEqual(await staff.ask(lsp.FoldingRangeRequest), [{ startLine: 2, endLine: 3 }]);

  const options = { tabSize: 8, insertSpaces: false };
  staff.apply(await staff.ask(lsp.DocumentFormattingRequest, "", { options }));
  assert.equal(
    staff.document.getText(),
    `${PREFIX}IMPORT <lib/person>\n\n:Employee {\n  :😀 . ;\n  :boss @:Person ?\n}\n`,
  );
  assert.deepEqual(
    await open("broken.shex", "<S> {").ask(lsp.DocumentFormattingRequest, "", { options }),
    [],
  );

  await connection.sendRequest(lsp.ShutdownRequest.type);
  connection.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await once(server, "exit"), [0, null]);
});
