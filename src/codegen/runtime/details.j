; For -g: exceptions whose messages have the values behind an error. Compiled code throws them.
; The JIT would copy a short method, and the JDK code that it calls, into every handler.
.class public Self
.super java/lang/Object

.method private static $failure(Ljava/lang/String;)Ljava/lang/Throwable;
    invokestatic Self/$$neverInline()V
    new java/lang/RuntimeException
    dup
    aload_0
    invokespecial java/lang/RuntimeException/<init>(Ljava/lang/String;)V
    areturn
.end method

; Takes the words, and the value that ends them.
.method private static $badValue(Ljava/lang/String;I)Ljava/lang/Throwable;
    invokestatic Self/$$neverInline()V
    aload_0
    iload_1
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    invokestatic Self/$failure(Ljava/lang/String;)Ljava/lang/Throwable;
    areturn
.end method

; Takes the words and the array's name, the bad index and the length.
.method private static $badIndex(Ljava/lang/String;II)Ljava/lang/Throwable;
    invokestatic Self/$$neverInline()V
    aload_0
    iload_1
    invokestatic Self/$indexed(Ljava/lang/String;I)Ljava/lang/String;
    ldc ", but its length is "
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    iload_2
    invokestatic Self/$badValue(Ljava/lang/String;I)Ljava/lang/Throwable;
    areturn
.end method

; Adds `[INDEX]`.
.method private static $indexed(Ljava/lang/String;I)Ljava/lang/String;
    invokestatic Self/$$neverInline()V
    aload_0
    ldc "["
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    iload_1
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc "]"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    areturn
.end method

; Takes the place of the one in `input.j`, and reads the locals of `$read`.
.method static $$badInput()V
    iload 4
    lload_2
    iload_0
    invokestatic Self/$badInput(IJI)Ljava/lang/Throwable;
    return
.end method

; Takes the first byte of the word, its digits so far and the last byte read. Unless the digits are
; 0, they have grown too large; otherwise the last byte is not a digit. Local 4 gathers the word.
.method private static $badInput(IJI)Ljava/lang/Throwable;
    new java/lang/StringBuilder
    dup
    invokespecial java/lang/StringBuilder/<init>()V
    astore 4
    lload_1
    lconst_0
    lcmp
    ifeq Sign
    aload 4
    lload_1
    invokevirtual java/lang/StringBuilder/append(J)Ljava/lang/StringBuilder;
    goto Next
Sign:
    ldc "+-"
    iload_0
    invokevirtual java/lang/String/indexOf(I)I
    iflt Byte
    aload 4
    iload_0
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
    pop
Byte:
    iload_3
    bipush 32
    if_icmple Whole
    aload 4
    dup
    invokevirtual java/lang/StringBuilder/length()I
    bipush 20
    if_icmpge Long
    iload_3
    dup
    bipush 127
    if_icmplt Printable
    pop
    bipush 63       ; `?`
Printable:
    invokevirtual java/lang/StringBuilder/append(C)Ljava/lang/StringBuilder;
Next:
    pop
    invokestatic Self/$getchar()I
    istore_3
    goto Byte
Long:
    ldc "..."
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
    pop
Whole:
    invokestatic Self/$$badInputWords()V
    ldc ", but it has ended"
    aload 4
    invokevirtual java/lang/StringBuilder/length()I
    ifeq Fail
    pop
    ldc ", but found `"
    aload 4
    ldc "`"
    invokevirtual java/lang/StringBuilder/append(Ljava/lang/String;)Ljava/lang/StringBuilder;
    invokevirtual java/lang/StringBuilder/toString()Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
Fail:
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    invokestatic Self/$failure(Ljava/lang/String;)Ljava/lang/Throwable;
    areturn
.end method
