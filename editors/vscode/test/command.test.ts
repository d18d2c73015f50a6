import assert from "node:assert/strict";
import { homedir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { resolveCommand, whyUnusable } from "../src/command.js";
import { ROOT } from "./support.js";

const WHILEJVM = path.resolve(ROOT, process.env.WHILEJVM ?? "target/debug/whilejvm");

test("the setting is a name, or a path from the workspace or the home folder", () => {
  const file = path.join(ROOT, "my tools", "whilejvm");
  assert.equal(resolveCommand("", ROOT), "whilejvm");
  assert.equal(resolveCommand("whilejvm-next", ROOT), "whilejvm-next");
  assert.equal(resolveCommand("my tools/whilejvm", ROOT), file);
  assert.equal(resolveCommand(` "${file}" `, undefined), file);
  assert.equal(resolveCommand("~/bin/whilejvm", ROOT), path.join(homedir(), "bin", "whilejvm"));
});

test("the compiler is usable", async () => {
  assert.equal(await whyUnusable(WHILEJVM), undefined);
});

test("another command gets the reason why it is not", async () => {
  assert.match((await whyUnusable(path.join(ROOT, "missing"))) ?? "", /^There is no .*missing/);
  assert.match((await whyUnusable(process.execPath)) ?? "", /has no language server/);
  assert.match((await whyUnusable(path.join(ROOT, "LICENSE"))) ?? "", /^Cannot start/);
});
