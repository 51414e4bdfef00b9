// Numbers as the page writes them.
const numbers = new Intl.NumberFormat("en");
export const figure = (count: number) => numbers.format(count);
export const counted = (count: number, noun: string) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
