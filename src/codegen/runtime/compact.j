; Output for size. It goes through System.out, and is flushed at the end of each line.
.class public Self
.super java/lang/Object

.field private static $count I

; System.out hides its errors until it is asked, and asking flushes it.
.method private static $flush()V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    invokevirtual java/io/PrintStream/checkError()Z
    ifeq Done
    ldc "error: cannot write the output"
    invokestatic Self/$exit(Ljava/lang/String;)V
Done:
    return
.end method

; It also flushes every 65,536 bytes, so that an endless line notices when its reader has gone.
.method private static $put(I)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_0
    invokevirtual java/io/PrintStream/write(I)V
    getstatic Self/$count I
    iconst_1
    iadd
    dup
    putstatic Self/$count I
    i2c
    ifeq Flush
    iload_0
    i2b
    bipush 10
    if_icmpne Done
Flush:
    invokestatic Self/$flush()V
Done:
    return
.end method

; Each character of the string stands for one byte.
.method private static $text(Ljava/lang/String;)V
    iconst_0
    istore_1
Next:
    aload_0
    iload_1
    invokevirtual java/lang/String/charAt(I)C
    invokestatic Self/$put(I)V
    iinc 1 1
    iload_1
    aload_0
    invokevirtual java/lang/String/length()I
    if_icmplt Next
    return
.end method

.method private static $number(I)V
    iload_0
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokestatic Self/$text(Ljava/lang/String;)V
    return
.end method

.method private static $line(I)V
    iload_0
    invokestatic Self/$number(I)V
    bipush 10
    invokestatic Self/$put(I)V
    return
.end method
