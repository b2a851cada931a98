// The one message under the toolbar.
import { button, element, prose } from "../../../panel/dom";
import { messageOf } from "../../../panel/host";

export const notice = Object.assign(element("div", "notice"), { role: "alert" });

function dismiss(): void {
  notice.replaceChildren();
}

export function tell(message: string, ...further: HTMLElement[]): void {
  const text = message.charAt(0).toUpperCase() + message.slice(1) + (/[.:]$/.test(message) ? "" : ".");
  notice.replaceChildren(element("span", "", ...prose(text)), ...further, button("", "", dismiss, "Close"));
}

/** Does what the user has asked for, and tells them if it fails. */
export function attempt(work: () => Promise<void> | void): void {
  dismiss();
  (async () => work())().catch((error: unknown) => {
    tell(messageOf(error));
  });
}
