import assert from "node:assert/strict";
import { before, test } from "node:test";
import { captures, filesIn, Highlighter, listWith, read } from "./support.js";

const INSTRUCTION = "keyword.control.instruction";
const KEYWORDS = read("classfile/src/jasmin/keywords.rs");
const MNEMONICS = captures(read("classfile/src/opcode.rs"), /^\s*0x\w\w "(\w+)"/gm);

let highlighter: Highlighter;
before(async () => {
  highlighter = await Highlighter.load("jasmin");
});

function check(text: string, scope: string, expected: string[]): void {
  assert.deepEqual(highlighter.pieces(text, scope), expected);
}

test("the instructions are those of the opcode table", () => {
  assert.deepEqual([...listWith("jasmin", "nop"), ...listWith("jasmin", "goto")].sort(), MNEMONICS);
  const names = [...MNEMONICS, ...captures(KEYWORDS, /"(\w+)" => "\w+"/g), "iload_w", "iinc_w"];
  check(names.join("\n"), INSTRUCTION, names);
  check("iadd_w\niconst_6\nxiadd\ngotoo L\npop/Corn\nreturn;", INSTRUCTION, []);
});

test("the flags are the parser's", () => {
  const flags = captures(KEYWORDS, /\("(\w+)", Access::/g);
  assert.deepEqual(listWith("jasmin", "public").sort(), flags);
  check(flags.join(" "), "storage.modifier", flags);
});

test("a method, line by line", () => {
  const text = `.method public static main([Ljava/lang/String;)V ; starts here
    .limit stack 2
    Again: getstatic java/lang/System/out Ljava/io/PrintStream;
    invokevirtual java.io.PrintStream.println()V
    goto Again
    .end method`;
  assert.deepEqual(highlighter.tokens(text), [
    [".method", "keyword.other.directive"],
    ["public", "storage.modifier"],
    ["static", "storage.modifier"],
    ["main", "entity.name.function"],
    ["([Ljava/lang/String;)V", "storage.type.descriptor"],
    ["; starts here", "comment.line.semicolon"],
    [".limit", "keyword.other.directive"],
    ["stack", "keyword.other"],
    ["2", "constant.numeric"],
    ["Again", "entity.name.label"],
    ["getstatic", INSTRUCTION],
    ["java/lang/System/out", "entity.name.type"],
    ["Ljava/io/PrintStream;", "storage.type.descriptor"],
    ["invokevirtual", INSTRUCTION],
    ["java.io.PrintStream.", "entity.name.type"],
    ["println", "entity.name.function"],
    ["()V", "storage.type.descriptor"],
    ["goto", INSTRUCTION],
    ["Again", "entity.name.label"],
    [".end method", "keyword.other.directive"],
  ]);
});

test("a `;` starts a comment only where a word could start", () => {
  check('ldc "a ; b";one\nL:;two\ngoto ;three\nnew A;B', "comment", [";one", ";two", ";three"]);
});

test("a label may look like an instruction or a type, and a case is no label", () => {
  check("pop: ifeq pop\ngoto I\n1 : A\ndefault : B", "entity.name.label", ["pop", "pop", "I"]);
});

test("numbers", () => {
  const numbers = "12 +12 -0x10 0x-c 1.5 .5 1.0e-3 1.5f 1L $+5 -Infinity +FloatNaN(0x7fc00001)";
  check(`${numbers} 1a L1 e5`, "constant.numeric", numbers.split(" "));
});

test("strings span lines, and have Java's escapes", () => {
  const text = 'ldc "\\u00e9\\377\\477\\q\\"\niadd"\ngoto \'pop\'';
  check(text, INSTRUCTION, ["ldc", "goto"]);
  check(text, "constant.character.escape", ["\\u00e9", "\\377", "\\47", '\\"']);
  check(text, "invalid", ["\\q"]);
});

test("nothing in the assembler's test programs is marked as invalid", () => {
  for (const file of filesIn("classfile/tests/assembler/programs", ".j")) {
    check(read(file), "invalid", []);
  }
});
