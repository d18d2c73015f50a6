; Constants, operators, conversions and comparisons of each type.
.class public Arithmetic
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    nop
    iconst_m1
    iconst_2
    iadd
    iconst_3
    imul
    iconst_5
    isub
    ineg
    iconst_4
    ishl
    invokestatic Show/i(I)V ;> 32
    bipush -100
    bipush 7
    idiv
    iconst_4
    irem
    iconst_1
    ishr
    bipush 28
    iushr
    invokestatic Show/i(I)V ;> 15
    sipush -300
    ldc 0xffff
    iand
    ldc_w 65536
    ior
    iconst_0
    ixor
    invokestatic Show/i(I)V ;> 130772
    lconst_1
    ldc2_w 5000000000
    ladd
    ldc2_w 3
    lmul
    lconst_0
    lsub
    lneg
    invokestatic Show/l(J)V ;> -15000000003
    ldc2_w 100
    ldc2_w 7
    ldiv
    ldc2_w 5
    lrem
    bipush 40
    lshl
    iconst_2
    lshr
    invokestatic Show/l(J)V ;> 1099511627776
    ldc2_w -1
    bipush 60
    lushr
    ldc2_w 12
    land
    lconst_1
    lor
    ldc2_w 0x10
    lxor
    invokestatic Show/l(J)V ;> 29
    fconst_1
    fconst_2
    fadd
    ldc 2.5
    fmul
    fconst_0
    fsub
    fconst_2
    fdiv
    fconst_2
    frem
    fneg
    invokestatic Show/f(F)V ;> -1.75
    dconst_1
    ldc2_w 2.5e1
    dadd
    ldc2_w 0.5d
    dmul
    dconst_0
    dsub
    ldc2_w 4.0
    ddiv
    ldc2_w 2.0
    drem
    dneg
    invokestatic Show/d(D)V ;> -1.25
    ldc2_w 0.1
    invokestatic Show/d(D)V ;> 0.1
    iconst_3
    i2l
    l2f
    f2d
    d2l
    l2d
    d2f
    f2l
    l2i
    i2f
    f2i
    i2d
    d2i
    invokestatic Show/i(I)V ;> 3
    sipush 200
    i2b
    i2c
    i2s
    invokestatic Show/i(I)V ;> -56
    sipush 200
    int2byte
    int2char
    dup
    invokestatic Show/i(I)V ;> 65480
    int2short
    invokestatic Show/i(I)V ;> -56
    lconst_0
    lconst_1
    lcmp
    invokestatic Show/i(I)V ;> -1
    ldc NaN
    fconst_0
    fcmpl
    invokestatic Show/i(I)V ;> -1
    ldc NaN
    fconst_0
    fcmpg
    invokestatic Show/i(I)V ;> 1
    ldc2_w -Infinity
    dconst_0
    dcmpl
    invokestatic Show/i(I)V ;> -1
    dconst_1
    dconst_1
    dcmpg
    invokestatic Show/i(I)V ;> 0
    ldc "tab\t; \"q\" \101\u0042\\"
    invokestatic Show/a(Ljava/lang/Object;)V ;> tab	; "q" AB\
    ldc java/lang/String
    invokestatic Show/a(Ljava/lang/Object;)V ;> class java.lang.String
    aconst_null
    invokestatic Show/a(Ljava/lang/Object;)V ;> null
    return
.end method
