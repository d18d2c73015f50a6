// Starts `whilejvm lsp`, which does all the work but highlighting.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { resolveCommand, whyUnusable } from "./command.js";

const LANGUAGES = ["while", "jasmin", "brainfuck"];
const PATH_SETTING = "whilejvm.path";

let client: LanguageClient | undefined;
/** Each start or stop waits for the one before it, so that there are never two servers. */
let lastChange: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("whilejvm.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("whilejvm")) void restart();
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return enqueue(stop);
}

function restart(): Promise<void> {
  void enqueue(stop);
  return enqueue(start);
}

function enqueue(change: () => Promise<void>): Promise<void> {
  // The client has already shown its failure to the user, and the next change must still run.
  lastChange = lastChange.then(change).catch(console.error);
  return lastChange;
}

async function start(): Promise<void> {
  // A folder's own settings can name any program.
  if (!workspace.isTrusted) return;
  const setting = workspace.getConfiguration().get<string>(PATH_SETTING) ?? "";
  const command = resolveCommand(setting, workspace.workspaceFolders?.[0]?.uri.fsPath);
  const problem = await whyUnusable(command);
  if (problem !== undefined) {
    void offerSetting(problem);
    return;
  }
  // Other schemes hold copies, such as the old side of a diff, whose errors would be noise.
  const documentSelector = ["file", "untitled"].flatMap((scheme) =>
    LANGUAGES.map((language) => ({ scheme, language })),
  );
  const args = ["lsp", ...(workspace.getConfiguration().get<string[]>("whilejvm.arguments") ?? [])];
  client = new LanguageClient("whilejvm", { command, args }, { documentSelector });
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  await stopping?.dispose();
}

async function offerSetting(problem: string): Promise<void> {
  if (await window.showErrorMessage(problem, "Set the Path")) {
    await commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}
