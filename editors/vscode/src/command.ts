// Finds the `whilejvm` command. Nothing here needs VS Code, so the tests can call it.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const PATIENCE_MS = 30_000;

/** What the setting `whilejvm.path` names. A bare name stays so, to be looked up on `PATH`. */
export function resolveCommand(setting: string, workspaceFolder: string | undefined): string {
  // "Copy as path" in Windows puts quotation marks around a path.
  const command = setting.trim().replace(/^"(.*)"$/, "$1") || "whilejvm";
  if (/^~[/\\]/.test(command)) return path.join(homedir(), command.slice(2));
  if (path.basename(command) === command) return command;
  return path.resolve(workspaceFolder ?? homedir(), command);
}

/** Why `command` cannot be the language server, or `undefined` if it can. */
export async function whyUnusable(command: string): Promise<string | undefined> {
  try {
    await promisify(execFile)(command, ["help", "lsp"], { timeout: PATIENCE_MS });
    return undefined;
  } catch (error) {
    const { code, message } = error as { code?: string | number; message: string };
    if (code === "ENOENT") return `There is no "${command}". Install whilejvm, or set its path.`;
    // A number is the exit status of a program that did start.
    if (typeof code === "number") return `"${command}" has no language server. Update whilejvm.`;
    return `Cannot start "${command}": ${message}`;
  }
}
