// The messages under the toolbar: the answer to the last command, and a warning that lasts for as long as it is true.
import { button, element, prose } from "../../../panel/dom";
import { messageOf } from "../../../panel/host";

export const notice = Object.assign(element("div", "notice"), { role: "alert" });
export const warning = Object.assign(element("div", "warning"), { role: "alert" });

export function dismiss(): void {
  notice.replaceChildren();
}

/** The message goes with the next command, edit or check, any of which may make it untrue. */
export function tell(message: string, ...further: HTMLElement[]): void {
  const text = message.charAt(0).toUpperCase() + message.slice(1) + (/[.:]$/.test(message) ? "" : ".");
  notice.replaceChildren(element("span", "", ...prose(text)), ...further, button("", "", dismiss, "Close"));
}

/** An empty message ends the warning. */
export function warn(message: string): void {
  if (warning.textContent !== message) {
    warning.textContent = message;
  }
}

/** Does what the user has asked for, and tells them if it fails. */
export function attempt(work: () => Promise<void> | void): void {
  dismiss();
  (async () => work())().catch((error: unknown) => {
    tell(messageOf(error));
  });
}
