// Tells the user why a language has no server.
import { commands, Position, Range, Uri, window, type LogOutputChannel } from "vscode";

export class Messages {
  private shown = new Set<string>();

  constructor(private readonly log: LogOutputChannel) {}

  /** Shows a problem, unless it has been shown since the last call of forget. The log gets all its lines. */
  async show(problem: string): Promise<void> {
    if (this.shown.has(problem)) return;
    this.shown.add(problem);
    this.log.error(problem);

    const firstLine = problem.split(/\r?\n/)[0] ?? "";
    const actions = new Map<string, () => Thenable<unknown>>();
    const [, file, line, column] = /: ((?:[A-Za-z]:)?[\\/].*?):(\d+):(\d+): /.exec(firstLine) ?? [];
    if (file) {
      const place = new Position(Number(line) - 1, Number(column) - 1);
      actions.set("Open Grammar", () => window.showTextDocument(Uri.file(file), { selection: new Range(place, place) }));
    } else {
      actions.set("Open Settings", () => commands.executeCommand("workbench.action.openSettings", "@ext:atoll-peg.atoll"));
    }
    actions.set("Try Again", () => commands.executeCommand("atoll.restart"));
    const chosen = await window.showErrorMessage(withoutLinks(firstLine), ...actions.keys());
    await actions.get(chosen ?? "")?.();
  }

  forget(): void {
    this.shown.clear();
  }
}

/** In a notification, [text](command:…) is a link that runs a command, and a message may quote a workspace's text. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}
