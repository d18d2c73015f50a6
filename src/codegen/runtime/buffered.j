; Output for speed: a buffer that the program fills without taking a lock.
.class public Self
.super java/lang/Object

.field private static final $stream Ljava/io/FileOutputStream;
.field private static final $buffer [B
; Only the program changes it. Being volatile, it also publishes the bytes below it.
.field private static volatile $filled I
.field private static $sent I

.method static <clinit>()V
    new java/io/FileOutputStream
    dup
    getstatic java/io/FileDescriptor/out Ljava/io/FileDescriptor;
    invokespecial java/io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V
    putstatic Self/$stream Ljava/io/FileOutputStream;
    ldc 65536
    newarray byte
    putstatic Self/$buffer [B
    return
.end method

; Writes the bytes not yet sent. A reader that has gone away needs no message.
; Naming IOException would make the verifier load it, which slows the start.
.method private static synchronized $flush()V
    .catch java/lang/Exception from Write to Written using Failed
    getstatic Self/$stream Ljava/io/FileOutputStream;
    getstatic Self/$buffer [B
    getstatic Self/$sent I
    getstatic Self/$filled I
    dup
    istore_0
    getstatic Self/$sent I
    isub
Write:
    invokevirtual java/io/FileOutputStream/write([BII)V
Written:
    iload_0
    putstatic Self/$sent I
    return
Failed:
    invokevirtual java/lang/Exception/toString()Ljava/lang/String;
    ldc "pipe"
    invokevirtual java/lang/String/indexOf(Ljava/lang/String;)I
    iflt Report
    iconst_1
    invokestatic java/lang/System/exit(I)V
Report:
    ldc "error: cannot write the output"
    invokestatic Self/$exit(Ljava/lang/String;)V
    return
.end method

.method private static synchronized $empty()V
    invokestatic Self/$flush()V
    iconst_0
    putstatic Self/$filled I
    iconst_0
    putstatic Self/$sent I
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
