// The changes that the panel makes to the text. From one until the view that shows it, the goals on show are spent.
import type { Host } from "./host";
import type { Choice, Range } from "./protocol";

export class Changes {
  private version = 0;
  isUnderWay = false;

  constructor(readonly host: Host) {}

  take(choice: Choice, click: MouseEvent): Promise<void> {
    return this.make(() => this.host.take(choice), click);
  }

  back(step: Range, click: MouseEvent): Promise<void> {
    return this.make(() => this.host.back(step), click);
  }

  /** Hears of each view, and says whether it is the first to show a change. */
  endsWith(version: number): boolean {
    const ends = this.isUnderWay && version !== this.version;
    this.isUnderWay &&= !ends;
    this.version = version;
    return ends;
  }

  private async make(change: () => Promise<void>, { detail }: MouseEvent): Promise<void> {
    if (this.isUnderWay) {
      return;
    }
    this.isUnderWay = true;
    await change().catch((error: unknown) => {
      this.isUnderWay = false;
      throw error;
    });
    // A click that the keyboard makes has no count. On a tablet the editor's focus would bring up the keyboard after every step.
    if (detail > 0 && !matchMedia("(pointer: coarse)").matches) {
      this.host.leave();
    }
  }
}
