// Data that is fetched and not typed: where it is, and what this visit may ask of whom.

/** An empty address is Wikidata's, but a `site` is only assumed for its own query service or for a Wikibase. */
export interface Source {
  kind: "endpoint" | "wikibase";
  endpoint: string;
  /** The Wikibase that has the entity pages, or the labels of an endpoint's entities. */
  site: string;
  entityPrefix: string;
}

/** It is never saved or shared, and ends with the work that it was given for. */
export interface Access {
  /** Whether the user chose the source, or has agreed to it. */
  isAllowed: boolean;
  /** The endpoint's address as it was typed, if that had credentials in it. */
  address?: string;
  /** A line for each, as `Name: value`. */
  headers: string;
  /** How many times the default limits are allowed. */
  allowance: number;
  /** Counts the times that all that was fetched was thrown away. */
  refreshed: number;
}

export const NO_ACCESS: Access = { isAllowed: false, headers: "", allowance: 1, refreshed: 0 };

/** The texts that a link gives only by their addresses. */
export type Loads = Partial<Record<"schema" | "data" | "map", string>>;
