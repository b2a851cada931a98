// A text in the fragment of an address, which a browser sends to no server. What comes out of one is only ever text.
import { deflate, inflate } from "../compression";

const START = "#text=";
const MAX_BYTES = 1 << 20;
const MAX_FRAGMENT = 100_000;

export async function linkTo(text: string): Promise<string> {
  const fragment = new Blob([text]).size > MAX_BYTES ? undefined : START + (await deflate(text));
  if (fragment === undefined || fragment.length > MAX_FRAGMENT) {
    throw new Error("This text is too long for a link. Save it, and send the file.");
  }
  return new URL(fragment, location.href).href;
}

/** The text in the page's address, if there is one. The address loses it, so that a reload keeps the edits that follow. */
export async function takeLink(): Promise<string | undefined> {
  if (location.hash === "") {
    return undefined;
  }
  // Mail and chat programs escape signs, some more than once.
  const fragment = location.hash.replace(/%(?:25)*([2-7][0-9a-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  history.replaceState(null, "", location.href.slice(0, -location.hash.length));
  if (!fragment.startsWith(START)) {
    throw new Error("No text is opened: the part of the address after `#` does not start with `text=`.");
  }
  const tooLong = new Error("The link is not opened: it is over the limit of 100,000 characters, or its text over that of 1 MiB.");
  if (fragment.length > MAX_FRAGMENT) {
    throw tooLong;
  }
  try {
    return new TextDecoder().decode(await inflate(fragment.slice(START.length), MAX_BYTES));
  } catch (error) {
    throw error instanceof RangeError ? tooLong : new Error("The link is not opened: it is damaged, or was cut short on its way.");
  }
}
