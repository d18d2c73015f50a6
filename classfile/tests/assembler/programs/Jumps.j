; Every jump, and every way to name its target.
.class public Jumps
.super java/lang/Object

.method static failed(I)I
    ; One bit for each comparison with zero that does not hold.
    iconst_0
    istore_1
    iload_0
    ifeq Zero_eq
    iinc 1 1
Zero_eq:
    iload_0
    iconst_0
    if_icmpeq If-end_0
    iinc 1 64
If-end_0:
    iload_0
    ifne Zero_ne
    iinc 1 2
Zero_ne:
    iload_0
    iconst_0
    if_icmpne If-end_1
    iinc 1 128
If-end_1:
    iload_0
    iflt Zero_lt
    iinc 1 4
Zero_lt:
    iload_0
    iconst_0
    if_icmplt If-end_2
    iinc 1 256
If-end_2:
    iload_0
    ifge Zero_ge
    iinc 1 8
Zero_ge:
    iload_0
    iconst_0
    if_icmpge If-end_3
    iinc 1 512
If-end_3:
    iload_0
    ifgt Zero_gt
    iinc 1 16
Zero_gt:
    iload_0
    iconst_0
    if_icmpgt If-end_4
    iinc 1 1024
If-end_4:
    iload_0
    ifle Zero_le
    iinc 1 32
Zero_le:
    iload_0
    iconst_0
    if_icmple If-end_5
    iinc 1 2048
If-end_5:
    iload_1
    ireturn
.end method

.method static choose(I)I
    iload_0
    tableswitch -1 1
    Minus
    Other
    Plus
    default : Other
Minus:
    bipush 10
    ireturn
Plus:
    bipush 11
    ireturn
Other:
    iload_0
    lookupswitch
    1000000 : Plus
    -70: Minus
    default: None
    None: iconst_0
    ireturn
.end method

.method static offsets()I
    0: iconst_3
    1: istore_0
    2: iconst_0
    iconst_5
    iadd
    iinc 0 -1
    iload_0
    ifne $-6
    goto_w $+6
    ineg
    goto 22
    ineg
    goto +4
    ineg
    ireturn
.end method

.method public static main([Ljava/lang/String;)V
    iconst_m1
    invokestatic Jumps/failed(I)I
    invokestatic Show/i(I)V ;> 1625
    iconst_0
    invokestatic Jumps/failed(I)I
    invokestatic Show/i(I)V ;> 1430
    iconst_1
    invokestatic Jumps/failed(I)I
    invokestatic Show/i(I)V ;> 2405
    ldc -1
    invokestatic Jumps/choose(I)I
    invokestatic Show/i(I)V ;> 10
    ldc 1
    invokestatic Jumps/choose(I)I
    invokestatic Show/i(I)V ;> 11
    ldc 0
    invokestatic Jumps/choose(I)I
    invokestatic Show/i(I)V ;> 0
    ldc 1000000
    invokestatic Jumps/choose(I)I
    invokestatic Show/i(I)V ;> 11
    ldc -70
    invokestatic Jumps/choose(I)I
    invokestatic Show/i(I)V ;> 10
    invokestatic Jumps/offsets()I
    invokestatic Show/i(I)V ;> 15
    aload_0
    ifnull Wrong
    aconst_null
    ifnonnull Wrong
    aload_0
    dup
    if_acmpne Wrong
    aload_0
    aconst_null
    if_acmpeq Wrong
    ldc "done"
    invokestatic Show/a(Ljava/lang/Object;)V ;> done
Wrong:
    return
.end method
