/** Orders by UTF-16 units, which unlike `localeCompare` is the same on every machine. */
export const byText = (a = '', b = ''): number => Number(a > b) - Number(a < b);
