; Input. Output is flushed only before a real read, which is when a prompt must show.
.class public Self
.super java/lang/Object

.field private static final $input [B
.field private static $next I
.field private static $end I

.method static <clinit>()V
    sipush 16384
    newarray byte
    putstatic Self/$input [B
    return
.end method

; The next byte, left unread, or -1 at the end of the input.
.method private static $peek()I
    .catch java/lang/Exception from Read to Ready using Failed
    getstatic Self/$next I
    getstatic Self/$end I
    if_icmplt Ready
    invokestatic Self/$flush()V
    iconst_0
    putstatic Self/$next I
Read:
    getstatic java/lang/System/in Ljava/io/InputStream;
    getstatic Self/$input [B
    invokevirtual java/io/InputStream/read([B)I
    dup
    putstatic Self/$end I
    ifle End
Ready:
    getstatic Self/$input [B
    getstatic Self/$next I
    baload
    sipush 255
    iand
    ireturn
Failed:
    pop
    ldc "error: cannot read the input"
    invokestatic Self/$exit(Ljava/lang/String;)V
End:
    iconst_m1
    ireturn
.end method

.method private static $getchar()I
    invokestatic Self/$peek()I
    getstatic Self/$next I
    iconst_1
    iadd
    putstatic Self/$next I
    ireturn
.end method

; A signed decimal. Local 0 is the current byte, 1 the sign and 2 the value, as a long.
.method private static $read()I
    iconst_1
    istore_1
    lconst_0
    lstore_2
Skip:
    invokestatic Self/$getchar()I
    dup
    istore_0
    i2c             ; the end of the input becomes 65,535, which is neither a space nor a digit
    bipush 32
    if_icmple Skip
    iload_0
    bipush 43
    if_icmpeq Next
    iload_0
    bipush 45
    if_icmpne Digit
    iconst_m1
    istore_1
Next:
    invokestatic Self/$getchar()I
    istore_0
Digit:
    iinc 0 -48
    iload_0
    i2c
    bipush 9
    if_icmpgt Bad
    lload_2
    bipush 10
    i2l
    lmul
    iload_0
    iload_1
    imul
    i2l
    ladd
    dup2
    lstore_2
    dup2
    l2i
    i2l
    lcmp
    ifne Bad
    invokestatic Self/$peek()I
    bipush 48
    isub
    i2c
    bipush 9
    if_icmple Next
    lload_2
    l2i
    ireturn
Bad:
    new java/lang/NumberFormatException
    dup
    invokespecial java/lang/NumberFormatException/<init>()V
    athrow
.end method
