; Scans over bytes, eight at a time. Each takes the array, an index and the lanes to look at, and
; returns the index of the first zero in those lanes, or stops within eight bytes of the edge.
.class public Self
.super java/lang/Object

; Reading words costs the JIT some 10 ms to compile, so the first calls skip nothing.
.field private static $callsToWait I = 4000000

.method private static $waits()I
    getstatic Self/$callsToWait I
    dup
    ifeq Done
    dup
    iconst_1
    isub
    putstatic Self/$callsToWait I
Done:
    ireturn
.end method

; Words are big-endian, so the first byte is the most significant.
.method private static $skipUp([BII)I
    invokestatic Self/$waits()I
    ifne Done
    aload_0
    invokestatic java/nio/ByteBuffer/wrap([B)Ljava/nio/ByteBuffer;
    astore_3
Word:
    iload_1
    iflt Done
    iload_1
    aload_0
    arraylength
    bipush 8
    isub
    if_icmpge Done
    aload_3
    iload_1
    invokevirtual java/nio/ByteBuffer/getLong(I)J
    iload_2
    invokestatic Self/$zeroBytes(JI)J
    dup2
    lconst_0
    lcmp
    ifne Found
    pop2
    iinc 1 8
    goto Word
Found:
    invokestatic java/lang/Long/numberOfLeadingZeros(J)I
    iconst_3
    ishr
    iload_1
    iadd
    ireturn
Done:
    iload_1
    ireturn
.end method

; The word ends at the index, so the first byte is the least significant.
.method private static $skipDown([BII)I
    invokestatic Self/$waits()I
    ifne Done
    aload_0
    invokestatic java/nio/ByteBuffer/wrap([B)Ljava/nio/ByteBuffer;
    astore_3
Word:
    iload_1
    bipush 7
    if_icmplt Done
    iload_1
    aload_0
    arraylength
    if_icmpge Done
    aload_3
    iload_1
    bipush 7
    isub
    invokevirtual java/nio/ByteBuffer/getLong(I)J
    iload_2
    invokestatic Self/$zeroBytes(JI)J
    dup2
    lconst_0
    lcmp
    ifne Found
    pop2
    iinc 1 -8
    goto Word
Found:
    invokestatic java/lang/Long/numberOfTrailingZeros(J)I
    iconst_3
    ishr
    ineg
    iload_1
    iadd
    ireturn
Done:
    iload_1
    ireturn
.end method

; The top bit of each byte that is zero, among those whose top bit is set in the lanes.
; Adding 0x7f to a byte's low seven bits carries into its top bit unless they are all zero.
.method private static $zeroBytes(JI)J
    lload_0
    ldc2_w 9187201950435737471
    land
    ldc2_w 9187201950435737471
    ladd
    lload_0
    lor
    iconst_m1
    i2l
    lxor
    iload_2
    i2l
    ldc2_w 4294967295
    land
    ldc2_w 4294967297
    lmul
    land
    lreturn
.end method
