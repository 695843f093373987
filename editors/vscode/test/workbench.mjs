// Runs VS Code, as code-server in Chromium, with the packaged extension and nothing else of the user's.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const extension = fileURLToPath(new URL("..", import.meta.url));
const patience = 120_000; // milliseconds, for a busy machine
const searchPath = process.env.PATH.split(path.delimiter);

const quiet = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

function find(variable, name) {
  const found = process.env[variable] ?? searchPath.map((folder) => path.join(folder, name)).find(existsSync);
  if (!found) throw new Error(`put ${name} on the PATH, or its path in ${variable}`);
  return found;
}

/** Calls a check until it no longer throws. */
export async function eventually(check) {
  for (const deadline = Date.now() + patience; ; await sleep(300)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Workbench {
  root = realpathSync(mkdtempSync(path.join(tmpdir(), "atoll-vscode-")));
  atoll = path.join(this.root, "home/go/bin/atoll");

  /** Writes a file below the root. What is not a string is written as JSON. */
  write(name, content, mode) {
    const file = path.join(this.root, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content), { mode });
  }

  async start() {
    execFileSync("go", ["build", "-o", this.atoll, "./cmd/atoll"], { cwd: path.join(extension, "../..") });
    this.write("data/User/settings.json", quiet);
    const password = randomUUID();
    const env = {
      HOME: path.join(this.root, "home"),
      // An atoll in the working directory, which is the workspace, must not be run.
      PATH: [".", ...searchPath.filter((folder) => !existsSync(path.join(folder, "atoll")))].join(path.delimiter),
      PASSWORD: password,
      EXTENSIONS_GALLERY: "{}",
    };
    this.write("home/.profile", `PATH='${env.PATH}'\n`); // VS Code takes its environment from a login shell.
    const codeServer = find("CODE_SERVER", "code-server");
    const folders = ["--user-data-dir", path.join(this.root, "data"), "--extensions-dir", path.join(this.root, "extensions")];
    execFileSync(codeServer, [...folders, "--install-extension", path.join(extension, "atoll.vsix")], { env });
    const flags = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    this.server = spawn(codeServer, [...folders, ...flags], { env, detached: true });
    // It has a group of processes of its own, which an interrupt of the test does not reach.
    process.once("exit", () => this.killServer());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    let output = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (text) => (output += text));
    this.address = await eventually(() => {
      const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(output) ?? [];
      if (!address) throw new Error(`code-server has not started:\n${output}`);
      return address;
    });

    this.browser = await chromium.launch({
      executablePath: find("CHROMIUM", "chromium"),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } });
    this.page.setDefaultTimeout(patience);
    await this.page.request.post(`${this.address}/login`, { form: { password } });
  }

  async stop() {
    await this.browser?.close();
    if (this.killServer()) await once(this.server, "exit");
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  killServer() {
    return this.server?.exitCode === null && this.server.signalCode === null && process.kill(-this.server.pid, "SIGKILL");
  }

  /** Opens a folder, or a file that lists several. */
  async openWorkspace(name) {
    const kind = name.endsWith(".code-workspace") ? "workspace" : "folder";
    await this.page.goto(`${this.address}/?${kind}=${encodeURIComponent(path.join(this.root, name))}`);
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  }

  /** Opens a file of the folder. */
  async open(name) {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async command(title) {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.page.locator(".quick-input-list .label-name").getByText(title, { exact: true }).first().click();
  }

  async goTo(line, column) {
    await this.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.press("Enter");
    await this.see("#status\\.editor\\.selection", `Ln ${line}, Col ${column}`);
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Waits for an element with a text, and returns it. */
  async see(selector, text) {
    const found = this.page.locator(selector, { hasText: text }).first();
    await found.waitFor();
    return found;
  }

  get editor() {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  /** Returns the text that the editor shows. */
  text() {
    return this.editor.locator(".view-line").evaluateAll((lines) =>
      lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent.replaceAll("\u00a0", " ")).join("\n"),
    );
  }

  colourOf(text) {
    return this.editor.locator(".view-line span span", { hasText: text }).first().evaluate((span) => getComputedStyle(span).color);
  }

  errors() {
    return this.editor.locator(".squiggly-error").count();
  }

  /** Waits for a notification, and then clears all. */
  async notified(text) {
    await this.see(".notification-list-item-message", text);
    await this.command("Notifications: Clear All Notifications");
  }

  /** Saves a picture, if the variable SCREENSHOTS names a folder for that. */
  async screenshot(name) {
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}
