// Choices that a seed decides.

export function seeded(seed) {
  let state = seed * 2654435761;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    several: (count, make) => Array.from({ length: count }, make),
  };
}
