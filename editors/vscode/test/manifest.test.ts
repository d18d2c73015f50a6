import assert from "node:assert/strict";
import { test } from "node:test";
import { captures, manifest, read } from "./support.js";

test("the version and the licence are the compiler's", () => {
  assert.deepEqual([manifest.version], captures(read("Cargo.toml"), /^version = "(.+)"/gm));
  assert.equal(read("editors/vscode/LICENSE"), read("LICENSE"));
});
