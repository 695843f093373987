// Uses the packaged extension as a person would, on the example of the manual. Each step goes on from the one before.
import assert from "node:assert/strict";
import { existsSync, readFileSync, renameSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { eventually, Workbench } from "./workbench.mjs";

const manual = readFileSync(new URL("../../../docs/editors.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");
const block = (language) => new RegExp("```" + language + "\n(.*?)```", "s").exec(manual)[1];
const [grammar, plan, settings] = [block("peg"), block("text"), JSON.parse(block("json"))];

test("the extension in VS Code", async (t) => {
  const code = new Workbench();
  t.after(() => code.stop());
  let failed = false;
  const step = (name, body) =>
    t.test(name, { skip: failed }, async () => {
      failed = true;
      await body().finally(() => code.screenshot(name.replaceAll(/\W+/g, "-")));
      failed = false;
    });
  const shows = (text) => eventually(async () => assert.equal(await code.text(), text));
  const hasErrors = (count) => eventually(async () => assert.equal(await code.errors(), count));
  const configure = (more) => code.write("my jobs/.vscode/settings.json", { ...settings, ...more });

  // The workspace has a program of its own, which leaves a mark when it is run.
  const mark = path.join(code.root, "has-run");
  const ownProgram = path.join(code.root, "my jobs/atoll");
  code.write("my jobs/atoll", `#!/bin/sh\n: > '${mark}'\nexec '${code.atoll}' "$@"\n`, 0o755);
  code.write("my jobs/jobs.peg", grammar);
  code.write("my jobs/plan.jobs", plan);
  code.write("my jobs/user.peg", "%import 'jobs.peg' as jobs\nlist <- jobs.wrod ++ ','\n");
  code.write("my jobs/words.ini", "one 2\n");
  configure({ "atoll.path": ownProgram });
  await code.start();
  await code.openWorkspace("my jobs");

  await step("an untrusted workspace is served, but not by its own program", async () => {
    await code.see(".statusbar-item", "Restricted Mode");
    await code.open("plan.jobs");
    await hasErrors(1);
    assert.ok(!existsSync(mark));
  });

  await step("nor is that run when there is no other", async () => {
    renameSync(code.atoll, `${code.atoll}.away`);
    await code.command("Atoll: Restart Language Servers");
    await code.notified(/Cannot find the program "atoll".*once you trust the workspace/);
    code.write("data/Machine/settings.json", { "atoll.path": "./atoll" });
    await code.notified("It is not run until you trust the workspace");
    await hasErrors(0);
    assert.ok(!existsSync(mark));
    renameSync(`${code.atoll}.away`, code.atoll);
  });

  await step("once it is trusted, its program is run", async () => {
    await code.command("Workspaces: Manage Workspace Trust");
    await (await code.see(".workspace-trust-editor .monaco-button", /^Trust/)).click();
    await eventually(() => assert.ok(existsSync(mark)));
    await code.open("plan.jobs");
    await hasErrors(1);
  });

  await step("an error is explained, beside the grammar", async () => {
    await code.open("jobs.peg");
    await code.command("View: Move Editor into Group Below");
    await code.command("View: Focus First Editor Group");
    await code.open("plan.jobs");
    await code.goTo(3, 7);
    await code.press("F8");
    await code.see(".marker-widget", 'got "biuld", want a name declared in jobs');
    await code.screenshot("at-work");
    await code.press("Escape");
    await code.command("Format Document");
    await code.see(".statusbar-item", "Not formatted: line 3 has a mistake");
    await code.command("View: Join All Editor Groups");
    await code.open("plan.jobs");
  });

  await step("a mapped file has colours and a quick fix", async () => {
    await eventually(async () => assert.equal(new Set(await Promise.all(["job", "build", "compiling"].map((word) => code.colourOf(word)))).size, 3));
    await code.goTo(3, 7);
    await code.press("Control+Period");
    await code.see(".action-widget .monaco-list-row.focused", 'Replace "biuld" with "build"');
    await code.press("Enter");
    await shows(plan.replace("biuld", "build"));
    await hasErrors(0);
  });

  await step("it has renaming, completion and comments", async () => {
    await code.press("F2");
    await code.page.locator(".rename-box input:focus").fill("make");
    await code.press("Enter");
    const renamed = plan.replace(/build|biuld/g, "make");
    await shows(renamed);
    await code.goTo(4, 1);
    await code.type("run m");
    await code.command("Trigger Suggest");
    await code.see(".suggest-widget .monaco-list-row.focused", "make");
    await code.press("Tab");
    await code.press("Control+Slash");
    await shows(`${renamed}# run make`);
    await code.press("Control+s");
  });

  await step("it is formatted", async () => {
    const before = await code.text();
    await code.goTo(3, 4);
    await code.type("   ");
    await shows(before.replace("run make", "run    make"));
    await code.command("Format Document");
    await shows(`${before}\n`);
    await code.press("Control+s");
  });

  await step("a grammar has errors, definitions, comments and brackets", async () => {
    await code.open("user.peg");
    await hasErrors(1);
    await code.goTo(2, 14);
    await code.press("Control+Delete");
    await code.type("word");
    await code.press("Escape");
    await hasErrors(0);
    await code.goTo(3, 1);
    await code.type("more <- ('");
    await code.press("Control+Slash");
    await shows("%import 'jobs.peg' as jobs\nlist <- jobs.word ++ ','\n# more <- ('')");
    await code.press("Control+s");
    await code.goTo(2, 15);
    await code.press("F12");
    await code.see(".tab.active", "jobs.peg");
    await eventually(async () => assert.equal(new Set(await Promise.all(["%skip", "'job'", "NEWLINE", "name"].map((word) => code.colourOf(word)))).size, 4));
  });

  await step("open files follow their grammar, and outlast a broken one", async () => {
    await code.open("plan.jobs");
    code.write("my jobs/jobs.peg", grammar.replace("'run'", "'start'"));
    await hasErrors(1);
    code.write("my jobs/jobs.peg", grammar.replace("'run'", "["));
    await code.notified(/the last good one stays in use.*jobs\.peg:\d+:\d+/s);
    code.write("my jobs/jobs.peg", grammar);
    await hasErrors(0);
  });

  await step("a new file is served once it has the language", async () => {
    await code.command("File: New Untitled Text File");
    await code.see(".tab.active", "Untitled-1");
    await code.command("Change Language Mode");
    await code.page.getByPlaceholder("Select Language Mode").waitFor();
    await code.type("Atoll Language");
    await (await code.see(".quick-input-list .monaco-list-row", "Atoll Language")).click();
    await code.editor.click();
    await code.type("?");
    await hasErrors(1);
    await code.command("View: Revert and Close Editor");
  });

  await step("a grammar that is broken at the start is served once it is mended", async () => {
    code.write("my jobs/words.peg", "file <- wrod\n");
    configure({ "atoll.languages": [...settings["atoll.languages"], { language: "ini", grammar: "${workspaceFolder}/words.peg", start: "words" }] });
    await code.open("words.ini");
    await code.see(".notification-list-item-message", /words\.peg:1:9: undefined rule "wrod"/);
    await (await code.see(".notification-list-item .monaco-button", "Open Grammar")).click();
    await code.see("#status\\.editor\\.selection", "Ln 1, Col 9");
    await code.open("words.ini");
    code.write("my jobs/words.peg", "file <- .*\nwords <- [a-z \\n]*\n");
    await hasErrors(1);
  });

  await step("wrong settings are explained", async () => {
    configure({ "atoll.languages": [{ grammar: "jobs.peg" }] });
    await code.notified('Entry 1 of the setting atoll.languages needs "files"');
    await hasErrors(0);
    await code.open("plan.jobs");
    await code.see("#status\\.editor\\.mode", "Plain Text");
    configure({ "atoll.languages": [{ grammar: "jobs.peg", language: "jobs" }, { grammar: "jobs.peg", files: "/plan.jobs" }] });
    await code.notified('has the language "jobs", which VS Code does not know');
    await code.see("#status\\.editor\\.mode", "Atoll Language");
    configure({ "atoll.path": "tools/atoll" });
    await code.notified('The setting atoll.path is "tools/atoll", but there is no program there');
  });

  await step("each folder of a workspace has its own grammars", async () => {
    for (const word of ["left", "right"]) {
      code.write(`${word}/word.peg`, `file <- '${word}'`);
      code.write(`${word}/${word}.word`, "left");
    }
    code.write("data/Machine/settings.json", {});
    code.write("both.code-workspace", {
      folders: [{ path: "left" }, { path: "right" }],
      settings: { "atoll.languages": [{ files: ["*.word"], grammar: "word.peg" }] },
    });
    await code.openWorkspace("both.code-workspace");
    await code.open("left.word");
    await code.open("right.word");
    await hasErrors(1);
    await code.open("left.word");
    await code.see("#status\\.problems", /1\s+0/);
    await hasErrors(0);
  });
});
