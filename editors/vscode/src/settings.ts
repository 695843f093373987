// Reads the setting atoll.languages as a list of the servers that are wanted.
import { homedir } from "node:os";
import * as path from "node:path";
import { workspace, type WorkspaceFolder } from "vscode";
import type { TextDocumentFilter } from "vscode-languageclient";

/** The identifier of .peg files. */
export const notationId = "atoll-peg";
/** The identifier of the files that have a grammar, and that VS Code would take for plain text. */
export const mappedId = "atoll";

/** What one server serves. */
export interface Language {
  /** The absolute path of the grammar, or nothing for .peg files themselves. */
  grammar?: string;
  start?: string;
  comment?: string;
  filters: TextDocumentFilter[];
}

/** An item of the setting. */
interface Entry {
  grammar: string;
  files?: string | string[];
  language?: string;
  start?: string;
  comment?: string;
}

/** Returns the languages, and what is wrong with the entries that it has left out. */
export function readLanguages(knownIds: string[]): { languages: Language[]; mistakes: string[] } {
  const byGrammar = new Map<string, Language>();
  const mistakes = new Set<string>();
  const folders = workspace.workspaceFolders ?? [];
  // The last round is for the files that are in no folder.
  for (const folder of [...folders, undefined]) {
    const entries = workspace.getConfiguration("atoll", folder ?? null).get("languages") ?? [];
    if (!Array.isArray(entries)) {
      mistakes.add(`The setting atoll.languages must be a list, such as [{ "files": "*.jobs", "grammar": "jobs.peg" }].`);
      continue;
    }
    for (const [i, written] of entries.entries()) {
      const mistake = mistakeIn(written, knownIds);
      if (mistake) {
        mistakes.add(`Entry ${i + 1} of the setting atoll.languages ${mistake}.`);
        continue;
      }
      const entry: Entry = written;
      if (!folder && !path.isAbsolute(expand(entry.grammar))) continue;
      const grammar = path.resolve(folder?.uri.fsPath ?? "", expand(entry.grammar));
      const key = JSON.stringify([grammar, entry.start]);
      const language = byGrammar.get(key) ?? { grammar, start: entry.start, filters: [] };
      language.comment ??= entry.comment;
      language.filters.push(...filtersOf(entry, folder));
      byGrammar.set(key, language);
    }
  }
  const [only, ...others] = byGrammar.values();
  if (others.length === 0) only?.filters.push(newFilesIn(mappedId));
  const notation = { filters: ["file", "untitled"].map((scheme) => ({ scheme, language: notationId })) };
  return { languages: [notation, ...byGrammar.values()], mistakes: [...mistakes] };
}

const members = ["grammar", "files", "language", "start", "comment"];

function mistakeIn(entry: unknown, knownIds: string[]): string | undefined {
  if (typeof entry !== "object" || entry === null || !("grammar" in entry)) return `needs "grammar", the path of a .peg file`;
  for (const [name, value] of Object.entries(entry)) {
    if (!members.includes(name)) return `has "${name}", which is none of ${members.join(", ")}`;
    const texts: unknown[] = name === "files" ? [value].flat() : [value];
    if (texts.some((text) => typeof text !== "string" || text === "")) return `needs a text for "${name}"`;
  }
  if ("language" in entry && !knownIds.includes(String(entry.language))) {
    return `has the language "${entry.language}", which VS Code does not know; use "files" in its place`;
  }
  return "files" in entry || "language" in entry ? undefined : `needs "files", such as "*.jobs", or "language"`;
}

function filtersOf({ files, language }: Entry, folder: WorkspaceFolder | undefined): TextDocumentFilter[] {
  const patterns = [files ?? "*"].flat().flatMap((written) => {
    const glob = written.includes("/") ? written.replace(/^\.\//, "") : `**/${written}`;
    if (!folder) return [glob];
    // A slash at the start may mean the folder, as in .gitignore.
    const inFolder = { baseUri: folder.uri.toString(), pattern: glob.replace(/^\//, "") };
    return path.isAbsolute(glob) ? [glob, inFolder] : [inFolder];
  });
  // Files get the extension's own identifier only once they have matched.
  const required = files && language === mappedId ? undefined : language;
  // A new file that has a name already, as after "code new.jobs", is untitled until it is saved.
  const filters = patterns.flatMap((pattern) => ["file", "untitled"].map((scheme) => ({ scheme, language: required, pattern })));
  // One without a name is in no folder, so it goes with the first.
  return language && !folder?.index ? [...filters, newFilesIn(language)] : filters;
}

function newFilesIn(language: string): TextDocumentFilter {
  return { scheme: "untitled", language, pattern: "**/Untitled-*" };
}

/** Returns a path without VS Code's usual short forms. One that starts at the workspace folder becomes relative. */
export function expand(written: string): string {
  return written.replace(/^(~|\$\{userHome\})(?=[\\/])/, () => homedir()).replace(/^\$\{workspaceFolder\}(?=[\\/])/, ".");
}
