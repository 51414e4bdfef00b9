// The icons, each one path on a grid of 16.
const PATHS = {
  pass: "M3 8.5l3.2 3.2L13 4.5",
  fail: "M4 4l8 8M12 4l-8 8",
  dash: "M4.5 8h7",
  warn: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  open: "M2 4a1 1 0 011-1h3l1.5 2H13a1 1 0 011 1v6a1 1 0 01-1 1H3a1 1 0 01-1-1z",
  more: "M2.7 8a.6.6 0 100-.01M7.4 8a.6.6 0 100-.01M12.1 8a.6.6 0 100-.01",
  download: "M8 2.5v8M4.8 7.5L8 10.7l3.2-3.2M3 13.5h10",
  copy: "M6 6h7.5v7.5H6zM3.5 10h-1V2.5H10v1",
  share: "M6.5 9.5l3-3M7 4.5l1-1a3.1 3.1 0 014.5 4.5l-1 1M9 11.5l-1 1A3.1 3.1 0 013.5 8l1-1",
  options: "M2 5h6M12 5h2M2 11h2M8 11h6M10 3v4M6 9v4",
  help: "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M6.2 6.4a1.8 1.8 0 113 1.3c-.7.5-1.2.8-1.2 1.5M8 11.3v.1",
  theme: "M8 2a6 6 0 100 12A6 6 0 008 2v12M10 3v10M12 4v8",
  first: "M4 3.5v9M12 3.5L7.5 8l4.5 4.5",
  back: "M10 3.5L5.5 8l4.5 4.5",
  forward: "M6 3.5L10.5 8 6 12.5",
  last: "M12 3.5v9M4 3.5L8.5 8 4 12.5",
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  into: "M3.5 3v5.5H12M9 5.5l3 3-3 3",
  plus: "M8 3.5v9M3.5 8h9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  trash: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
