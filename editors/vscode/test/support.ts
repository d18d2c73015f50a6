// Runs the grammars with the same two libraries as VS Code does, found through package.json.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { type IGrammar, INITIAL, Registry } from "vscode-textmate";

/** The tests run from `editors/vscode/out/test`. */
export const ROOT = path.resolve(__dirname, "../../../..");

/** A piece of text and its innermost scope, less the language's suffix. */
export type Token = [text: string, scope: string];

interface Manifest {
  version: string;
  contributes: { grammars: { language: string; scopeName: string; path: string }[] };
}

export const manifest: Manifest = JSON.parse(read("editors/vscode/package.json"));

/** The text of a file of the repository. */
export function read(file: string): string {
  return readFileSync(path.join(ROOT, file), "utf8");
}

/** The files of a folder of the repository whose names end in `suffix`. There must be some. */
export function filesIn(folder: string, suffix: string): string[] {
  const names = readdirSync(path.join(ROOT, folder)).filter((name) => name.endsWith(suffix));
  assert.notEqual(names.length, 0, `${folder} has no ${suffix} file`);
  return names.map((name) => `${folder}/${name}`);
}

/** The first group of each match, sorted. There must be some. */
export function captures(text: string, pattern: RegExp): string[] {
  const found = [...text.matchAll(pattern)].map((match) => match[1] ?? "");
  assert.notEqual(found.length, 0, `nothing matches ${pattern}`);
  return found.sort();
}

/** The words of the list, such as `(?:do|else|for)`, in the grammar's rule that has `word`. */
export function listWith(language: string, word: string): string[] {
  const lists = captures(read(grammarOf(language).file), /\((?:\?:)?(\w+(?:\|\w+)+)\)/g);
  return lists.map((list) => list.split("|")).find((list) => list.includes(word)) ?? [];
}

function grammarOf(language: string): { scopeName: string; file: string } {
  const grammar = manifest.contributes.grammars.find((entry) => entry.language === language);
  assert.ok(grammar, `package.json has no grammar for ${language}`);
  return { scopeName: grammar.scopeName, file: `editors/vscode/${grammar.path}` };
}

export class Highlighter {
  private constructor(private readonly grammar: IGrammar) {}

  static async load(language: string): Promise<Highlighter> {
    const { scopeName, file } = grammarOf(language);
    await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
    const registry = new Registry({
      onigLib: Promise.resolve({
        createOnigScanner: (patterns) => new OnigScanner(patterns),
        createOnigString: (text) => new OnigString(text),
      }),
      loadGrammar: async () => JSON.parse(read(file)),
    });
    const grammar = await registry.loadGrammar(scopeName);
    assert.ok(grammar);
    return new Highlighter(grammar);
  }

  /** The tokens that have a scope. The text must leave no string or comment open. */
  tokens(text: string): Token[] {
    const tokens: Token[] = [];
    let state = INITIAL;
    for (const line of text.split("\n")) {
      const result = this.grammar.tokenizeLine(line, state);
      state = result.ruleStack;
      for (const { startIndex, endIndex, scopes } of result.tokens) {
        const scope = scopes
          .slice(1)
          .at(-1)
          ?.replace(/\.\w+$/, "");
        if (scope) tokens.push([line.slice(startIndex, endIndex), scope]);
      }
    }
    assert.equal(state.depth, 1, "a string or a comment is left open");
    return tokens;
  }

  /** The pieces of `text` whose scope starts with `scope`. */
  pieces(text: string, scope: string): string[] {
    const tokens = this.tokens(text).filter((token) => token[1].startsWith(scope));
    return tokens.map((token) => token[0]);
  }
}
