// Makes one file of the extension and its dependencies, and one of their licences.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

const bundled = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const licences = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} has no licence`);
  return `This extension contains ${folder.split("node_modules/").at(-1)}:\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("LICENSE.txt", [readFileSync("../../LICENSE", "utf8"), ...licences].join("\n\n"));
