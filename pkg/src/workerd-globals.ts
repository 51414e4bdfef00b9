// What the module gets for `crypto` in Cloudflare's runtime, which refuses random bytes outside a request, such as
// while a script starts. They only make up names for blank nodes, and need not be secret.
const crypto = {
  getRandomValues: (bytes: Uint8Array) => bytes.set(bytes.map(() => 256 * Math.random())),
};

export { crypto as "globalThis.crypto" };
