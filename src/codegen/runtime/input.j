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

.method static $$reset()V
    iconst_0
    putstatic Self/$next I
    iconst_0
    putstatic Self/$end I
    return
.end method

; The next byte, left unread, or -1 at the end of the input.
.method private static $peek()I
    getstatic Self/$next I
    getstatic Self/$end I
    if_icmplt Ready
    invokestatic Self/$$beforeFlush()V
    invokestatic Self/$flush()Z
    pop
    iconst_0
    putstatic Self/$next I
    getstatic java/lang/System/in Ljava/io/InputStream;
    getstatic Self/$input [B
    invokevirtual java/io/InputStream/read([B)I
    dup
    putstatic Self/$end I
    invokestatic Self/$$afterRead()V
    ifle End
Ready:
    getstatic Self/$input [B
    getstatic Self/$next I
    baload
    sipush 255
    iand
    ireturn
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

; A signed decimal. Local 0 is the current byte, 1 the sign, 2 the value, as a long, and 4 the
; first byte.
.method private static $read()I
    iconst_1
    istore_1
    lconst_0
    lstore_2
Skip:
    invokestatic Self/$getchar()I
    dup
    istore_0
    dup
    istore 4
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
    iload_0
    bipush 48
    isub
    i2c
    bipush 9
    if_icmpgt NoDigit
    lload_2
    bipush 10
    i2l
    lmul
    iload_0
    bipush 15
    iand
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
NoDigit:            ; a byte-order mark is as good as a space
    iload 4
    sipush 239
    if_icmpne Bad
    invokestatic Self/$peek()I
    sipush 187
    if_icmpne Bad
    invokestatic Self/$getchar()I
    pop
    invokestatic Self/$peek()I
    sipush 191
    if_icmpne Bad
    invokestatic Self/$getchar()I
    pop
    goto Skip
Bad:
    invokestatic Self/$$badInput()V
    athrow
.end method

.method static $$badInput()V
    new java/lang/NumberFormatException
    dup
    invokespecial java/lang/NumberFormatException/<init>()V
    return
.end method
