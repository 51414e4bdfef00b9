// The translators.
export {};
