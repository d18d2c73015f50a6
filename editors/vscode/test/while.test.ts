import assert from "node:assert/strict";
import { before, test } from "node:test";
import { captures, filesIn, Highlighter, listWith, read } from "./support.js";

const LEXER = read("src/syntax/lexer.rs");
const KEYWORDS = captures(LEXER, /#\[token\("([a-z]+)"/g);

let highlighter: Highlighter;
before(async () => {
  highlighter = await Highlighter.load("while");
});

function check(text: string, scope: string, expected: string[]): void {
  assert.deepEqual(highlighter.pieces(text, scope), expected);
}

test("the keywords are the lexer's", () => {
  const listed = ["if", "write", "true"].flatMap((word) => listWith("while", word));
  assert.deepEqual([...listed, "def"].sort(), KEYWORDS);
  for (const word of KEYWORDS) {
    assert.match(highlighter.tokens(`${word}(`)[0]?.[1] ?? "", /^(keyword|storage|constant)/, word);
  }
});

test("a name may hold a keyword or a number", () => {
  const names = KEYWORDS.flatMap((word) => [`${word}2`, `_${word}`, `${word}ß`, `é${word}`]);
  check(names.join(" "), "variable", names);
});

test("each operator of the lexer is one token", () => {
  const operators = captures(LEXER, /#\[token\("([^"]+)", \|_\| BinaryOp/g);
  for (const operator of [...operators.map((it) => it.replace("\\\\", "\\")), ":=", "!", "~"]) {
    check(`a${operator}b`, "keyword.operator", [operator]);
  }
});

test("the built-in functions are the parser's, and are free as variables", () => {
  const names = captures(read("src/syntax/ast.rs"), /\("([a-z]+)", Self::/g);
  assert.deepEqual(listWith("while", "len"), names);
  check("len := len (a) + strlen(a)", "support.function", ["len"]);
});

test("`const` is a keyword only in a definition", () => {
  assert.deepEqual(highlighter.tokens("const N := 8"), [
    ["const", "storage.modifier"],
    ["N", "variable.other.constant"],
    [":=", "keyword.operator.assignment"],
    ["8", "constant.numeric"],
  ]);
  check("const := 1; if const then const(2); for i := const upto const do skip", "storage", []);
});

test("functions and cell types", () => {
  const text = "def größe(b[] : u8, u16) { new(c[2]: u16); return f (x ? 1 : u16) }";
  check(text, "entity.name.function", ["größe", "f"]);
  check(text, "storage.type", ["def", "u8", "u16"]);
});

test("numbers", () => {
  check("007 + 0xfF - x1 + 12ab + 0x", "constant.numeric", ["007", "0xfF"]);
});

test("strings and comments span lines, and hide each other", () => {
  check('write "a // \\" /*\nif"; x /* "\nif /* */ y // "if', "variable", ["x", "y"]);
  check("x := '\"' + '\\'' + y", "variable", ["x", "y"]);
  check("'unclosed\nx", "variable", ["x"]);
  check('"\\n\\q\\\\"', "constant.character.escape", ["\\n", "\\\\"]);
  check('"\\n\\q\\\\"', "invalid", ["\\q"]);
});

test("nothing in the fixtures is marked as invalid", () => {
  for (const file of filesIn("fixtures", ".while")) check(read(file), "invalid", []);
});
