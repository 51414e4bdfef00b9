// How the page and its worker ask other origins for anything.

/** They learn neither who the user is nor what the page's address holds. */
export const discreetFetch: typeof fetch = (url, options) =>
  fetch(url, { ...options, credentials: "omit", referrerPolicy: "no-referrer" });
