// Keeps a server running for each language that has had a file open.
import * as path from "node:path";
import { commands, languages, RelativePattern, Uri, window, workspace, type Disposable, type ExtensionContext, type TextDocument } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { Messages } from "./messages";
import { findProgram } from "./program";
import { isIn, startServer } from "./server";
import { mappedId, notationId, readLanguages, type Language } from "./settings";

/** A language, and how its server is doing. */
interface Served {
  language: Language;
  client?: LanguageClient;
  /** Set once the server has failed to start. It watches for the grammar to be mended. */
  failure?: Disposable[];
}

class Extension {
  private readonly log = window.createOutputChannel("Atoll", { log: true });
  private readonly messages = new Messages(this.log);
  private served: Served[] = [];
  private comments?: Disposable;
  /** The files that were plain text before they were mapped. */
  private readonly adopted = new Set<string>();
  private work = Promise.resolve();

  /** Stops all servers, and starts those that the settings now ask for. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopServers();
      this.messages.forget();
      const read = readLanguages(await languages.getLanguages());
      for (const mistake of read.mistakes) void this.messages.show(mistake);
      this.served = read.languages.map((language) => ({ language }));
      for (const document of workspace.textDocuments) await this.serve(document);
      this.setComments();
    });
  }

  opened(document: TextDocument): void {
    void this.inTurn(() => this.serve(document));
  }

  /** Tries again to start the servers that have failed. Any grammar may be one that theirs import. */
  retry(): void {
    void this.inTurn(async () => {
      for (const served of this.served.filter((served) => served.failure)) await this.start(served);
    });
  }

  /** All mapped files share one identifier, so its comments are those of the file that is being edited. */
  setComments(): void {
    const document = window.activeTextEditor?.document;
    if (document?.languageId !== mappedId) return;
    const lineComment = this.served.find(({ language }) => isIn(language, document))?.language.comment;
    this.comments?.dispose();
    this.comments = languages.setLanguageConfiguration(mappedId, { comments: { lineComment } });
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopServers();
      this.comments?.dispose();
    });
  }

  /** Runs jobs one after the other, since a client cannot be stopped while it starts. */
  private inTurn(job: () => Promise<void>): Promise<void> {
    this.work = this.work.then(job).catch((error) => this.log.error(error));
    return this.work;
  }

  private async serve(document: TextDocument): Promise<void> {
    const matching = this.served.filter(({ language }) => isIn(language, document));
    // With an identifier of its own, a file has brackets, comments and settings. The change opens it again.
    const address = document.uri.toString();
    if (document.isClosed) return;
    if (document.languageId === "plaintext" && matching.some(({ language }) => isIn(language, document, (filter) => !filter.language))) {
      this.adopted.add(address);
      await languages.setTextDocumentLanguage(document, mappedId);
      this.setComments();
    } else if (document.languageId === mappedId && matching.length === 0 && this.adopted.delete(address)) {
      await languages.setTextDocumentLanguage(document, "plaintext");
    }
    for (const served of matching) {
      if (!served.client && !served.failure) await this.start(served);
    }
  }

  private async start(served: Served): Promise<void> {
    try {
      served.client = await startServer(findProgram(), served.language, this.log);
      served.failure?.forEach((watcher) => watcher.dispose());
      served.failure = undefined;
    } catch (error) {
      served.failure ??= this.watchFor(served.language.grammar);
      void this.messages.show(error instanceof Error ? error.message : String(error));
    }
  }

  private watchFor(grammar: string | undefined): Disposable[] {
    if (!grammar) return [];
    return ["**/*.peg", new RelativePattern(Uri.file(path.dirname(grammar)), path.basename(grammar))].map((pattern) => {
      const watcher = workspace.createFileSystemWatcher(pattern);
      watcher.onDidCreate(() => this.retry());
      watcher.onDidChange(() => this.retry());
      return watcher;
    });
  }

  private async stopServers(): Promise<void> {
    const stopping = this.served.splice(0);
    stopping.flatMap(({ failure }) => failure ?? []).forEach((watcher) => watcher.dispose());
    await Promise.allSettled(stopping.map(({ client }) => client?.dispose()));
  }
}

let extension: Extension | undefined;

export function activate(context: ExtensionContext): Promise<void> {
  const active = new Extension();
  extension = active;
  context.subscriptions.push(
    commands.registerCommand("atoll.restart", () => active.restart()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("atoll") && active.restart()),
    workspace.onDidChangeWorkspaceFolders(() => active.restart()),
    workspace.onDidGrantWorkspaceTrust(() => active.restart()),
    workspace.onDidOpenTextDocument((document) => active.opened(document)),
    workspace.onDidSaveTextDocument((document) => document.languageId === notationId && active.retry()),
    window.onDidChangeActiveTextEditor(() => active.setComments()),
  );
  return active.restart();
}

export function deactivate(): Promise<void> | undefined {
  return extension?.stop();
}
