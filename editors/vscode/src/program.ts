// Finds the atoll program. Nothing here may let a workspace that is not trusted choose it.
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { workspace } from "vscode";
import { expand } from "./settings";

/** Returns the absolute path of the program, or throws an error that tells the user what to do. */
export function findProgram(): string {
  const settings = workspace.getConfiguration("atoll");
  const setting = workspace.isTrusted ? settings.get("path") : settings.inspect("path")?.globalValue;
  const wanted = expand(typeof setting === "string" ? setting : "") || "atoll";

  if (path.basename(wanted) === wanted) {
    const found = foldersOfPrograms().map((folder) => programAt(path.join(folder, wanted))).find(Boolean);
    if (found) return found;
    throw new Error(
      `Cannot find the program "${wanted}". Install it with "go install ./cmd/atoll" in Atoll's source, or put its path in the setting atoll.path.` +
        (workspace.isTrusted ? "" : " A workspace's own setting counts only once you trust the workspace."),
    );
  }
  if (!path.isAbsolute(wanted) && !workspace.isTrusted) {
    throw new Error(`The setting atoll.path is "${wanted}", which is in the workspace. It is not run until you trust the workspace.`);
  }
  const folders = path.isAbsolute(wanted) ? [""] : (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const found = folders.map((folder) => programAt(path.resolve(folder, wanted))).find(Boolean);
  if (found) return found;
  throw new Error(`The setting atoll.path is "${wanted}", but there is no program there.`);
}

/**
 * Returns the folders of the PATH, and those of "go install", which an editor that is started from the desktop often lacks.
 * The system's own search is not used: on Windows, or with "." on the PATH, it looks in the working directory.
 */
function foldersOfPrograms(): string[] {
  const list = (value = "") => value.split(path.delimiter).map((folder) => folder.replace(/^"(.*)"$/, "$1"));
  const goPaths = list(process.env.GOPATH || path.join(homedir(), "go")).map((folder) => path.join(folder, "bin"));
  return [...list(process.env.PATH), ...list(process.env.GOBIN), ...goPaths].filter((folder) => path.isAbsolute(folder));
}

function programAt(file: string): string | undefined {
  const program = process.platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
  try {
    accessSync(program, constants.X_OK);
    return statSync(program).isFile() ? program : undefined;
  } catch {
    return undefined;
  }
}
