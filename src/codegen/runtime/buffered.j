; Output for speed: a buffer that the program fills without taking a lock.
.class public Self
.super java/lang/Object

.field private static final $buffer [B
; Only the program changes it. Being volatile, it also publishes the bytes below it.
.field private static volatile $filled I
.field private static $sent I

.method static <clinit>()V
    ldc 65536
    newarray byte
    putstatic Self/$buffer [B
    return
.end method

.method static $$reset()V
    iconst_0
    putstatic Self/$filled I
    iconst_0
    putstatic Self/$sent I
    return
.end method

; Writes the bytes not yet sent, and returns whether any write has failed.
.method private static synchronized $flush()Z
    getstatic java/lang/System/out Ljava/io/PrintStream;
    dup
    getstatic Self/$buffer [B
    getstatic Self/$sent I
    getstatic Self/$filled I
    dup
    istore_0
    getstatic Self/$sent I
    isub
    invokevirtual java/io/PrintStream/write([BII)V
    iload_0
    putstatic Self/$sent I
    invokevirtual java/io/PrintStream/checkError()Z
    ireturn
.end method

; If the bytes cannot be written, any exception will do to stop the program: `main` says why.
.method private static synchronized $empty()V
    invokestatic Self/$$beforeFlush()V
    invokestatic Self/$flush()Z
    ifeq Written
    aconst_null
    athrow
Written:
    iconst_0
    putstatic Self/$filled I
    iconst_0
    putstatic Self/$sent I
    return
.end method

; Takes the place of the one in `errors.j`: a reader that has gone away needs no message. A stream
; that has a reader, unlike a full disk, has no position.
.method static $$say()V
    .catch all from Seek to Say using ReaderGone
    getstatic java/lang/System/out Ljava/io/PrintStream;
    invokevirtual java/io/PrintStream/checkError()Z
    ifeq Say
    new java/lang/Throwable     ; a caller's System.out may have nothing to do with the process's
    dup
    invokespecial java/lang/Throwable/<init>()V
    invokevirtual java/lang/Throwable/getStackTrace()[Ljava/lang/StackTraceElement;
    arraylength
    iconst_1
    if_icmpne Say
Seek:
    new java/io/FileOutputStream
    dup
    getstatic java/io/FileDescriptor/out Ljava/io/FileDescriptor;
    invokespecial java/io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V
    invokevirtual java/io/FileOutputStream/getChannel()Ljava/nio/channels/FileChannel;
    invokevirtual java/nio/channels/FileChannel/position()J
    pop2
Say:
    getstatic java/lang/System/err Ljava/io/PrintStream;
    aload_1
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    return
ReaderGone:
    pop
    return
.end method

; Publishes the bytes up to this position. Half the buffer is always free afterwards.
.method private static $commit(I)V
    iload_0
    putstatic Self/$filled I
    iload_0
    sipush 32767
    if_icmplt Done
    invokestatic Self/$empty()V
Done:
    return
.end method

.method private static $put(I)V
    getstatic Self/$buffer [B
    getstatic Self/$filled I
    dup_x1
    iload_0
    bastore
    iconst_1
    iadd
    invokestatic Self/$commit(I)V
    return
.end method

; Each character of the string stands for one byte.
.method private static $text(Ljava/lang/String;)V
    aload_0
    iconst_0
    aload_0
    invokevirtual java/lang/String/length()I
    dup
    istore_1
    getstatic Self/$buffer [B
    getstatic Self/$filled I
    invokevirtual java/lang/String/getBytes(II[BI)V
    getstatic Self/$filled I
    iload_1
    iadd
    invokestatic Self/$commit(I)V
    return
.end method

.method private static $number(I)V
    iload_0
    invokestatic Self/$digits(I)I
    invokestatic Self/$commit(I)V
    return
.end method

.method private static $line(I)V
    getstatic Self/$buffer [B
    iload_0
    invokestatic Self/$digits(I)I
    dup_x1
    bipush 10
    bastore
    iconst_1
    iadd
    invokestatic Self/$commit(I)V
    return
.end method

; Puts a number into the buffer and returns where it ends. It works on the negative of a
; positive number, as -2147483648 has no positive.
.method private static $digits(I)I
    getstatic Self/$filled I
    istore_1
    iload_0
    ifge Negate
    getstatic Self/$buffer [B
    iload_1
    bipush 45
    bastore
    iinc 1 1
    goto Measure
Negate:
    iload_0
    ineg
    istore_0
Measure:
    iload_0
    istore_2
Count:
    iinc 1 1
    iload_2
    bipush 10
    idiv
    dup
    istore_2
    ifne Count
    iload_1
    istore_2
Digit:
    iinc 1 -1
    getstatic Self/$buffer [B
    iload_1
    bipush 48
    iload_0
    bipush 10
    irem
    isub
    bastore
    iload_0
    bipush 10
    idiv
    dup
    istore_0
    ifne Digit
    iload_2
    ireturn
.end method
