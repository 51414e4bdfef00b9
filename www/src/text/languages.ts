// The languages in which labels are wanted, the reader's first.
export const LANGUAGES = [...navigator.languages, "en"];
