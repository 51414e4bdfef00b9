// The schema tools.
export {};
