// Chromium, and plain local servers for it to visit.
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

// There is none for WebAssembly, as on some hosts.
const MEDIA_TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** Starts the browser that the variable CHROMIUM names, or else the `chromium` on the path. */
export function launch(...flags) {
  return chromium.launch({
    executablePath: process.env.CHROMIUM || execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [...FLAGS, ...flags],
    // Chromium's sandbox does not start as root.
    chromiumSandbox: process.getuid?.() !== 0,
  });
}

/** Starts a server on a free local port, and gives its `origin` and the way to `close` it. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

/** Serves the files of `folder` from a subfolder of a static host. `url` is that subfolder's address. */
export async function serve(folder) {
  const prefix = "/some/folder/";
  const host = await listen(async ({ url }, response) => {
    const { pathname } = new URL(url, host.origin);
    const file = pathname.slice(prefix.length) || "index.html";
    const body = pathname.startsWith(prefix) && (await readFile(join(folder, file)).catch(() => undefined));
    const type = MEDIA_TYPES[extname(file)] ?? "application/octet-stream";
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body || "");
  });
  return { ...host, url: host.origin + prefix };
}
