; Output for size, where there is little of it: straight to System.out.
.class public Self
.super java/lang/Object

; Returns whether any write has failed. System.out hides that until it is asked, which flushes it.
.method private static $flush()Z
    getstatic java/lang/System/out Ljava/io/PrintStream;
    invokevirtual java/io/PrintStream/checkError()Z
    ireturn
.end method

; System.out flushes itself after anything but a single byte that is no newline.
.method private static $put(I)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_0
    invokevirtual java/io/PrintStream/write(I)V
    invokestatic Self/$flush()Z
    pop
    return
.end method

; Each character of the string stands for one byte, as it does in the encoding Latin-1.
.method private static $text(Ljava/lang/String;)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    aload_0
    ldc "L1"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokevirtual java/io/PrintStream/write([B)V
    return
.end method

.method private static $number(I)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_0
    invokevirtual java/io/PrintStream/print(I)V
    return
.end method

.method private static $line(I)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    dup
    iload_0
    invokevirtual java/io/PrintStream/print(I)V
    bipush 10
    invokevirtual java/io/PrintStream/write(I)V
    return
.end method
