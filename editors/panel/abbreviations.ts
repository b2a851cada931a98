// Which backslash words become symbols, for the editors beside the panel.

/** Read from the left: a comment or a path, `/\` or `\/`, or a backslash word and the space that may end it. */
const PIECE = /(?:\/\/|").*|\/\\|\\\/|\\([A-Za-z]+)( ?)/g;

/** As the server gives it. */
export interface Table {
  abbreviations: Record<string, string>;
  /** The symbols that stand right before their formula. */
  prefixes: string[];
}

export interface Abbreviation {
  start: number;
  /** That of the word. */
  end: number;
  /** That of what the symbol replaces, which after a prefix includes the space. */
  to: number;
  symbol: string;
}

/** Whether this is one keystroke that ends a word, with what an editor adds to it by itself. */
export function endsWord(typed: string): boolean {
  return /^([^A-Za-z]|\r?\n\s*|\(\)|\{\})$/u.test(typed);
}

/** Those of a line, outside its comment and its path. */
export function abbreviationsIn(line: string, { abbreviations, prefixes }: Table): Abbreviation[] {
  return [...line.matchAll(PIECE)].flatMap(({ 1: word = "", 2: space = "", index: start }) => {
    const symbol = Object.hasOwn(abbreviations, word) ? abbreviations[word] : undefined;
    const end = start + 1 + word.length;
    return symbol === undefined ? [] : [{ start, end, to: prefixes.includes(symbol) ? end + space.length : end, symbol }];
  });
}
