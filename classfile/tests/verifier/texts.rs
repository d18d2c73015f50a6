//! Texts as Jasmin 2.4 writes them. Each verdict here is what that and Java 17 did with the text.

use classfile::{Class, jasmin, verify};

use crate::support::{parse, texts_in};

const HEAD: &str = ".class public A | .super java/lang/Object";

/// `HEAD`, and a method with room enough and this code.
fn with_code(code: &str) -> String {
    format!(
        "{HEAD} | .method static f()V | .limit stack 4 | .limit locals 4 | {code} | .end method"
    )
}

/// Each finding as the text that it marks, its summary and its hints. ` | ` ends a line.
fn findings(text: &str) -> Vec<String> {
    let text = text.replace(" | ", "\n");
    let parsed = jasmin::parse(&text).unwrap_or_else(|errors| panic!("{errors:?} in {text}"));
    let describe = |it: verify::Finding| {
        format!("[{}] {}; {}", &text[it.span.clone().unwrap()], it.summary(), it.hints.join("; "))
    };
    verify::jasmin(&text, &parsed, &()).into_iter().map(describe).collect()
}

/// The text has one finding, which holds each of the `words` that `..` separates.
#[track_caller]
fn assert_finds(text: &str, words: &str) {
    let found = findings(text);
    let has_words = |finding: &String| words.split("..").all(|word| finding.contains(word));
    assert!(found.len() == 1 && has_words(&found[0]), "{words}: {found:#?} in {text:.300}");
}

#[test]
fn what_only_our_assembler_repairs_is_said_to_be_so() {
    let far = format!("goto L | {}L: | return", "nop | ".repeat(33_000));
    for (code, words) in [
        (".limit stack 1 | lconst_0 | return", "[lconst_0]..2 slots..`.limit stack 2`"),
        ("return | iload 9", "[iload 9]..`.limit locals 10`..VerifyError"),
        (".var 7 is x I | return", "[.var 7..`.limit locals 8`..ClassFormatError"),
        ("return | goto End | End:", "[goto End]..past the method's last instruction"),
        ("return | invokespecial java/lang/Thread/run()V", "only a method of this class"),
        ("return | .line 3", "[.line 3]..ClassFormatError"),
        (".catch all from L to L using H | L: | return | H: | athrow", "[.catch..no instruction"),
        ("iconst_0 | lookupswitch | 2 : L | 1 : L | default : L | L: | return", "1 follows 2"),
        ("aconst_null | invokeinterface java/lang/Runnable/run()V 2 | return", "is 2..come to 1"),
        ("aconst_null | invokeinterface java/lang/Runnable/run()V | return", "wants a count"),
        (".var 0 is a? I | return", "only letters, digits..version 45.3"),
        ("iconst_0 | lookupswitch | default : L | L: | return", "[lookupswitch..wants a case"),
        ("ldc A | return", "needs version 49..version 45.3"),
        ("new java.lang.Object | return", "[java.lang.Object]..`java/lang/Object`"),
        ("bipush 200 | return", "[200]..at most 127"),
        ("ldc2_w 1L | return", "[1L]..cannot read"),
        ("5: | return", "[5]..on the line of its instruction"),
        ("L: return", "[L]..a line of its own"),
        ("goto pop | pop: | return", "[pop]..Jasmin's own words"),
        (&far, "[goto L]..`goto_w`"),
    ] {
        assert_finds(&with_code(code), &format!("{words}..`whilejvm asm` repairs"));
    }
    for (text, words) in [
        (format!("{HEAD} | .field static x F = 0"), "[0]..as an int..`1.0`"),
        (format!("{HEAD} | .field static x F = 0.0"), "[0.0]..as a double..`<clinit>`"),
        (format!("{HEAD} | .field static x F = -1.5f"), "[-1.5f]..as a double"),
        (format!(".source 01_loop.c | {HEAD}"), "[01_loop.c]..starts as a number does"),
        (format!("{HEAD} | .field static x D = 0.5"), "[0.5]..as a float..`1.0d`"),
        (format!("{HEAD} | .field static x J = 1"), "[1]..as an int"),
        (
            format!("{HEAD} | .method static f()V | iconst_0 | dup | return | .end method"),
            "allows 1",
        ),
        (format!("{HEAD} | .method static f()V | return | .end method"), "only instruction"),
        (format!("{HEAD} | .method native f()V | .limit stack 1 | .end method"), "`.limit`"),
        (with_code("return") + " | .field x I", "[.field x I]..before any `.method`"),
        (".class A".into(), "wants a `.super`"),
        (format!(".bytecode 51.0 | {}", with_code("goto L | L: | return")), "[return]..49.0"),
        (".bytecode 49.0 | .interface A | .super java/lang/Object".into(), "flag `super`"),
        (
            ".interface A | .super java/lang/Object | .method abstract f()V | .end method".into(),
            "`public`",
        ),
    ] {
        assert_finds(&text, &format!("{words}..`whilejvm asm` repairs"));
    }
}

#[test]
fn what_jasmin_and_the_jvm_take_is_left_alone() {
    for text in [
        with_code("return | iadd | invokestatic A/absent()V"),
        with_code("goto open | open: | 1: ldc 1.0e3 | ldc2_w 0x-10 | return"),
        with_code("invokestatic java.lang.System.lineSeparator()Ljava.lang.String; | return"),
        with_code("iconst_0 | tableswitch 0 | L | default : L | L: | return"),
        format!(
            "{HEAD} | .field x F = 0 | .field static y D = 1.5d | .field static z J = 5000000000"
        ),
        format!("{HEAD} | .field static x D = 0.0 | .field static y D = -1.5"),
        format!("{HEAD} | .field static x D = 1.0e-50 | .field static y F = 1.0e-40"),
        format!(".source \"01_loop.c\" | {HEAD}"),
        format!(".bytecode 50.0 | {}", with_code("goto L | L: | return")),
        format!(".bytecode 61.0 | {}", with_code("return")),
    ] {
        assert_eq!(findings(&text), [""; 0], "{text}");
    }
}

#[test]
fn a_text_with_our_additions_is_judged_as_we_write_it() {
    let text = |code: &str| {
        format!(".bytecode 55.0 | .class A | .nestmember B | .method f()V | {code} | .end method")
    };
    assert_eq!(findings(&text("iconst_0 | dup | ifeq L | L: return")), [""; 0]);
    assert_finds(
        &text("goto L | nop | L: invokestatic A/g()V | return"),
        "[invokestatic A/g()V]..NoSuchMethodError",
    );
    assert_finds(&text("goto L | L: pop | return"), "[pop]..underflow");
}

#[test]
fn hints_name_what_was_meant() {
    for (code, words) in [
        ("invokestatic A/F()V", "did you mean `f()V`"),
        ("new Object", "did you mean `java/lang/Object`"),
        ("new java/util/Arraylist", "did you mean `java/util/ArrayList`"),
        ("iconst_1 | anewarray int", "`newarray int`"),
        ("getstatic A/x int", "did you mean `I`"),
        ("aconst_null | checkcast LA;", "write `A`"),
        ("new A | invokespecial A/<init>()V", "only `javac` adds a default constructor"),
        ("new java/lang/Object | invokespecial java/lang/Object/<init>()V | pop", "`dup` it"),
        ("ldc 1.5 | dneg", "`f2d`..`ldc2_w`"),
        ("iconst_0 | ireturn", "returns nothing, so it needs `return` and not `ireturn`"),
    ] {
        assert_finds(&with_code(&format!("{code} | return")), words);
    }
    let constructor = ".method <init>()V | aload_0 | invokespecial java/lang/Object/<init>()V | return | .end method";
    assert_finds(
        &format!(".class A | .super java/lang/Thread | {constructor}"),
        "the superclass is `java/lang/Thread`",
    );
    assert_finds(
        &with_code("return").replace(" f(", " main("),
        "public static main([Ljava/lang/String;)V",
    );
}

#[test]
fn the_class_that_is_started_needs_the_classes_that_its_public_methods_name() {
    let with_method = |head: &str| with_code("return").replace("static f()V", head);
    let main = "public static main([Ljava/lang/String;)V";
    assert_finds(&with_method(&format!("{main} | .throws IOException")), "`java/io/IOException`");
    assert_finds(&with_method(&main.replace("main", "mian")), "Main method not found");
    assert_eq!(findings(&with_method("public static f(LAbsent;)V")), [""; 0]);
}

#[test]
fn a_bridge_may_call_an_abstract_method() {
    let calling = |flags: &str| {
        format!(
            ".class abstract A | .super java/lang/Object | .method abstract f()V | .end method | \
             .method {flags} g()V | aload_0 | invokespecial A/f()V | return | .end method"
        )
    };
    assert_finds(&calling("public"), "AbstractMethodError");
    assert_eq!(findings(&calling("bridge synthetic")), [""; 0]);
}

#[cfg(feature = "jdk-members")]
#[test]
fn the_jdks_members_are_known() {
    let call =
        |method: &str| with_code(&format!("iconst_0 | invokestatic java/lang/{method} | return"));
    assert_finds(&call("Math/abs(B)I"), "no method `abs(B)I`..`abs(I)I`..`abs(J)J`");
    assert_finds(&call("String/charAt(I)C"), "is not static");
    assert_finds(&call("String/valeuOf(I)Ljava/lang/String;"), "did you mean `valueOf(I)");
    assert_finds(&call("Integer/parse(I)I"), "NoSuchMethodError");
    // These came with Java 15 and went with Java 11.
    assert_eq!(findings(&call("Math/absExact(I)I")), [""; 0]);
    assert_eq!(findings(&call("System/runFinalizersOnExit(Z)V")), [""; 0]);
    let polymorphic =
        "aconst_null | invokevirtual java/lang/invoke/MethodHandle/invokeExact()J | return";
    assert_eq!(findings(&with_code(polymorphic)), [""; 0]);
    assert_finds(&format!("{HEAD} | .implements java/lang/Runnable"), "no code for `run()V`");
}

#[test]
fn a_bad_jump_names_its_method_and_leaves_the_others_checked() {
    let text =
        ".class A\n.method f()V\ngoto L\nL: return\n.end method\n.method g()V\npop\n.end method";
    let mut bytes = parse(text).assemble(&Default::default()).unwrap().bytes;
    let goto = bytes.windows(4).position(|it| it == [0xa7, 0, 3, 0xb1]).unwrap();
    bytes[goto + 2] = 2;
    assert!(Class::from_bytes(&bytes).is_err());
    let found: Vec<String> =
        verify::class_file(&bytes, &()).iter().map(ToString::to_string).collect();
    assert_eq!(
        found[0],
        "method f()V, offset 0: this jumps to offset 2, where no instruction starts (VerifyError)"
    );
    assert!(found[1].starts_with("method g()V, offset 0: stack underflow"), "{found:?}");
    bytes[goto] = 0xfe;
    assert_eq!(verify::class_file(&bytes, &())[0].location(), "method f()V, offset 0");
}

#[test]
fn damaged_texts_have_findings_inside_them() {
    let sources = [texts_in("programs"), texts_in("listings")].concat();
    let words: Vec<&str> = sources.iter().flat_map(|it| it.split_inclusive([' ', '\n'])).collect();
    let lines: Vec<&str> = sources.iter().flat_map(|it| it.split_inclusive('\n')).collect();
    let mut judged = 0;
    fastrand::seed(0);
    for source in sources.iter().cycle().take(600) {
        let (ends, spares): (&[char], _) =
            if fastrand::bool() { (&['\n'], &lines) } else { (&[' ', '\n'], &words) };
        let mut parts: Vec<&str> = source.split_inclusive(ends).collect();
        let at = fastrand::usize(..parts.len());
        parts.splice(
            at..at + fastrand::usize(..2),
            fastrand::choice(spares).copied().filter(|_| fastrand::bool()),
        );
        let text = parts.concat();
        let Ok(parsed) = jasmin::parse(&text) else { continue };
        let findings = verify::jasmin(&text, &parsed, &());
        assert!(findings.iter().all(|it| text.get(it.span.clone().unwrap()).is_some()), "{text}");
        judged += 1;
    }
    assert!(judged > 200);
}
