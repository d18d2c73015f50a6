; Stands before System.in, and reports the bytes that pass.
.class final whilejvm/Input
.super java/io/FilterInputStream

.field private static volatile isWaiting Z
.field private static volatile hasRead Z
.field private final echo Lwhilejvm/Output;

.method private <init>()V
    aload_0
    getstatic java/lang/System/in Ljava/io/InputStream;
    invokespecial java/io/FilterInputStream/<init>(Ljava/io/InputStream;)V
    aload_0
    new whilejvm/Output
    dup
    aconst_null
    iconst_0
    invokespecial whilejvm/Output/<init>(Ljava/io/OutputStream;I)V
    putfield whilejvm/Input/echo Lwhilejvm/Output;
    return
.end method

.method static install()V
    new whilejvm/Input
    dup
    invokespecial whilejvm/Input/<init>()V
    invokestatic java/lang/System/setIn(Ljava/io/InputStream;)V
    return
.end method

; Whether the program waits for input, and has had none since this was last asked. So a program
; that reads for ever, at the end of its input, is not idle.
.method static isIdle()Z
    getstatic whilejvm/Input/isWaiting Z
    getstatic whilejvm/Input/hasRead Z
    iconst_1
    ixor
    iand
    iconst_0
    putstatic whilejvm/Input/hasRead Z
    ireturn
.end method

.method public read()I
    iconst_1
    newarray byte
    astore_1
    aload_0
    aload_1
    iconst_0
    iconst_1
    invokevirtual whilejvm/Input/read([BII)I
    ifgt Byte
    iconst_m1
    ireturn
Byte:
    aload_1
    iconst_0
    baload
    sipush 255
    iand
    ireturn
.end method

.method public read([BII)I
    .catch all from Read to Arrived using Failed
    iconst_1
    putstatic whilejvm/Input/isWaiting Z
Read:
    aload_0
    aload_1
    iload_2
    iload_3
    invokespecial java/io/FilterInputStream/read([BII)I
Arrived:
    istore_3
    iconst_0
    putstatic whilejvm/Input/isWaiting Z
    iconst_1
    putstatic whilejvm/Input/hasRead Z
    aload_0
    getfield whilejvm/Input/echo Lwhilejvm/Output;
    aload_1
    iload_2
    iload_3
    invokevirtual whilejvm/Output/report([BII)V
    iload_3
    ireturn
Failed:
    iconst_0
    putstatic whilejvm/Input/isWaiting Z
    athrow
.end method
