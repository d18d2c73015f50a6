; Output for size: through a buffer of the JDK's.
.class public Self
.super java/lang/Object

.field private static $stream Ljava/io/BufferedOutputStream;

.method static $$reset()V
    new java/io/BufferedOutputStream
    dup
    getstatic java/lang/System/out Ljava/io/PrintStream;
    invokespecial java/io/BufferedOutputStream/<init>(Ljava/io/OutputStream;)V
    putstatic Self/$stream Ljava/io/BufferedOutputStream;
    return
.end method

; Returns whether any write has failed, which System.out hides until it is asked.
.method private static $flush()Z
    getstatic Self/$stream Ljava/io/BufferedOutputStream;
    invokevirtual java/io/BufferedOutputStream/flush()V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    invokevirtual java/io/PrintStream/checkError()Z
    ireturn
.end method

.method private static $put(I)V
    getstatic Self/$stream Ljava/io/BufferedOutputStream;
    iload_0
    invokevirtual java/io/BufferedOutputStream/write(I)V
    return
.end method

; Each character of the string stands for one byte, as it does in the encoding Latin-1.
.method private static $text(Ljava/lang/String;)V
    getstatic Self/$stream Ljava/io/BufferedOutputStream;
    aload_0
    ldc "L1"
    invokevirtual java/lang/String/getBytes(Ljava/lang/String;)[B
    invokevirtual java/io/BufferedOutputStream/write([B)V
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
