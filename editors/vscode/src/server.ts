// Runs "atoll lsp" for one language.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { DiagnosticSeverity, languages, RelativePattern, Uri, window, type DocumentFilter, type LogOutputChannel, type TextDocument } from "vscode";
import { LanguageClient, MessageType, RevealOutputChannelOn, ShowMessageNotification, type TextDocumentFilter } from "vscode-languageclient/node";
import { withoutLinks } from "./messages";
import type { Language } from "./settings";

/** Reports whether a document is in a language, by all of its filters or by some. */
export function isIn(language: Language, document: TextDocument, counts = (_: TextDocumentFilter) => true): boolean {
  const selector = language.filters.filter(counts).map(({ pattern, ...rest }): DocumentFilter => {
    if (typeof pattern !== "object") return { ...rest, pattern };
    const base = typeof pattern.baseUri === "string" ? pattern.baseUri : pattern.baseUri.uri;
    return { ...rest, pattern: new RelativePattern(Uri.parse(base), pattern.pattern) };
  });
  return languages.match(selector, document) > 0;
}

/** Returns a running client, or throws an error that says why there is none. */
export async function startServer(program: string, language: Language, log: LogOutputChannel): Promise<LanguageClient> {
  const args = ["lsp"];
  if (language.start) args.push(`--start=${language.start}`);
  if (language.grammar) args.push(language.grammar);
  const name = language.grammar ? path.basename(language.grammar) : ".peg files";
  log.info(`Starting ${program} ${args.join(" ")}`);

  const complaint = await tryOut(program, args);
  if (complaint) throw new Error(`Cannot start the language server for ${name}: ${complaint}`);
  const client: LanguageClient = new LanguageClient("atoll", `Atoll (${name})`, { command: program, args, options: { cwd: homedir() } }, {
    documentSelector: language.filters,
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    middleware: {
      async provideDocumentFormattingEdits(document, options, token, next) {
        const edits = await next(document, options, token);
        const mistake = client.diagnostics?.get(document.uri)?.find(({ severity }) => severity === DiagnosticSeverity.Error);
        if (mistake && language.grammar && !edits?.length) window.setStatusBarMessage(`Not formatted: line ${mistake.range.start.line + 1} has a mistake`, 10_000);
        return edits;
      },
    },
  });
  client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
    log.info(`${name}: ${message}`);
    void (type === MessageType.Error ? window.showErrorMessage : window.showInformationMessage)(withoutLinks(`${name}: ${message}`));
  });
  await client.start();
  return client;
}

const longestTrial = 30_000; // milliseconds

/**
 * Holds the shortest session that there is, and returns what went wrong in it, if anything did. Of a server
 * that ends at once, as with a broken grammar, the client would only say that it has crashed five times.
 */
function tryOut(program: string, args: string[]): Promise<string | undefined> {
  const session = ["initialize", "shutdown"]
    .map((method, id) => JSON.stringify({ jsonrpc: "2.0", id, method, params: {} }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`);
  return new Promise((resolve) => {
    const child = execFile(program, args, { cwd: homedir(), timeout: longestTrial }, (error, stdout, stderr) => {
      if (!error && stdout.includes(`"capabilities"`)) resolve(undefined);
      else if (error?.killed) resolve(`${program} has not answered in ${longestTrial / 1000} seconds.`);
      else resolve(stderr.trim().replace(/^atoll: /, "") || `${program} does not answer as "atoll lsp" does.`);
    });
    child.stdin?.on("error", () => {}); // It may end without reading, and then the callback says why.
    child.stdin?.end(session.join(""));
  });
}
