// What passes between the extension and the panel's page.
import type { Host, View } from "../../../panel/host";

/** A call of the host, which gets an answer with the same id. */
export type Call = { [Method in keyof Host]: { id: number; method: Method; args: Parameters<Host[Method]> } }[keyof Host];

export type FromPage = Call | "ready";

export type ToPage = { kind: "view"; view: View } | { kind: "focus" } | { kind: "answer"; id: number; result?: unknown; error?: string };
