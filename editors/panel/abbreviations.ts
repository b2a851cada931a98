// Which backslash words become symbols, for the editors beside the panel.

/** A backslash word that has ended. The backslash of `/\` starts none. */
const WORD = /(?<!\/)\\([A-Za-z]+)(?![A-Za-z])/g;

export interface Abbreviation {
  start: number;
  end: number;
  symbol: string;
}

/** Whether this is one keystroke that ends a word, with what an editor adds to it by itself. */
export function endsWord(typed: string): boolean {
  return /^([^A-Za-z]|\r?\n\s*|\(\)|\{\})$/u.test(typed);
}

/** Those of a line, outside its comment and its path. */
export function abbreviationsIn(line: string, table: Record<string, string>): Abbreviation[] {
  return [...(line.split(/\/\/|"/)[0] ?? "").matchAll(WORD)].flatMap(({ 0: whole, 1: word = "", index: start }) => {
    const symbol = Object.hasOwn(table, word) ? table[word] : undefined;
    return symbol === undefined ? [] : [{ start, end: start + whole.length, symbol }];
  });
}
