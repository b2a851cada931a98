// The names of keys, on any layout.

export const IS_MAC = /Mac|iPad/.test(navigator.userAgent);

/** What a key would type on an American keyboard. */
function byPlace(code: string): string | undefined {
  return code === "Period" ? "." : /^Key(.)$/.exec(code)?.[1];
}

/**
 * Whether an event is that of a key such as `Ctrl+Shift+Z`, where `Ctrl` is `⌘` too. A key is known by what it types, even if
 * a sign takes Shift, as `.` does on AZERTY. If that is no Latin letter, as on a Russian layout or with a Mac's Alt, its place counts too.
 */
export function isKey({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent, name: string): boolean {
  const is = (last: string | undefined, isShifted: boolean): boolean =>
    [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", isShifted && "Shift", last].filter((part) => part !== false).join("+") === name;
  if (/^[a-z]$/i.test(key)) {
    return is(key.toUpperCase(), shiftKey);
  }
  return is(key, shiftKey && key.length > 1) || is(byPlace(code), shiftKey);
}
