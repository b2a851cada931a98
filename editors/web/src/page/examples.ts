// The examples, of which the first greets a newcomer.
import type { Text } from "./drafts";

/** scripts/bundle.mjs fills it in. */
declare const HARROP_EXAMPLES: [Text, ...Text[]];

export const EXAMPLES = HARROP_EXAMPLES;
