; Asks for no larger a stack than Linux will give, since HotSpot warns of a refusal on stdout.
.class public Self
.super java/lang/Object

; Lowers the size in local 1 to three quarters of the memory, and of the address space that is left.
.method static $$fitStack()V
    ldc "/proc/meminfo"
    ldc "MemTotal:"
    invokestatic Self/$numberAfter(Ljava/lang/String;Ljava/lang/String;)J
    bipush 10
    lshl
    ldc "/proc/self/limits"
    ldc "Max address space"
    invokestatic Self/$numberAfter(Ljava/lang/String;Ljava/lang/String;)J
    ldc "/proc/self/status"
    ldc "VmSize:"
    invokestatic Self/$numberAfter(Ljava/lang/String;Ljava/lang/String;)J
    bipush 10
    lshl
    lsub
    invokestatic Self/$least(JJ)J
    dup2
    iconst_2
    lshr
    lsub
    lload_1
    invokestatic Self/$least(JJ)J
    lstore_1
    return
.end method

; The lesser of two sizes. One that is not above 0 is unknown.
.method private static $least(JJ)J
    lload_0
    lconst_0
    lcmp
    ifle Second
    lload_2
    lconst_0
    lcmp
    ifle First
    lload_0
    lload_2
    lcmp
    ifgt Second
First:
    lload_0
    lreturn
Second:
    lload_2
    lreturn
.end method

; The number that follows some words near the start of a file. It is 0 if there is no such file, or
; the file says "unlimited".
.method private static $numberAfter(Ljava/lang/String;Ljava/lang/String;)J
    .catch all from Read to Unknown using Unknown
Read:
    sipush 4096
    newarray byte
    astore_2
    new java/io/FileInputStream
    dup
    aload_0
    invokespecial java/io/FileInputStream/<init>(Ljava/lang/String;)V
    dup
    aload_2
    invokevirtual java/io/FileInputStream/read([B)I
    pop
    invokevirtual java/io/FileInputStream/close()V
    new java/lang/String
    dup
    aload_2
    iconst_0
    invokespecial java/lang/String/<init>([BI)V
    dup
    aload_1
    invokevirtual java/lang/String/indexOf(Ljava/lang/String;)I
    aload_1
    invokevirtual java/lang/String/length()I
    iadd
    invokevirtual java/lang/String/substring(I)Ljava/lang/String;
    invokevirtual java/lang/String/trim()Ljava/lang/String;
    dup
    iconst_0
    swap
    ldc " "
    invokevirtual java/lang/String/indexOf(Ljava/lang/String;)I
    invokevirtual java/lang/String/substring(II)Ljava/lang/String;
    invokestatic java/lang/Long/parseLong(Ljava/lang/String;)J
    lreturn
Unknown:
    lconst_0
    lreturn
.end method
