; Arrays of each type, and the instructions that rearrange the stack.
.class public Arrays
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    iconst_2
    newarray int
    iconst_1
    dup2
    ldc 100000
    iastore
    iaload
    invokestatic Show/i(I)V ;> 100000
    iconst_2
    newarray long
    iconst_1
    dup2
    lconst_1
    lastore
    laload
    invokestatic Show/l(J)V ;> 1
    iconst_2
    newarray float
    iconst_1
    dup2
    fconst_2
    fastore
    faload
    invokestatic Show/f(F)V ;> 2.0
    iconst_2
    newarray double
    iconst_1
    dup2
    dconst_1
    dastore
    daload
    invokestatic Show/d(D)V ;> 1.0
    iconst_2
    newarray byte
    iconst_1
    dup2
    sipush 255
    bastore
    baload
    invokestatic Show/i(I)V ;> -1
    iconst_2
    newarray boolean
    iconst_1
    dup2
    iconst_1
    bastore
    baload
    invokestatic Show/i(I)V ;> 1
    iconst_2
    newarray char
    iconst_1
    dup2
    iconst_m1
    castore
    caload
    invokestatic Show/i(I)V ;> 65535
    iconst_2
    newarray short
    iconst_1
    dup2
    ldc 65535
    sastore
    saload
    invokestatic Show/i(I)V ;> -1
    iconst_1
    anewarray java/lang/String
    iconst_0
    dup2
    ldc "four"
    aastore
    aaload
    invokevirtual java/lang/String/length()I
    invokestatic Show/i(I)V ;> 4
    iconst_2
    iconst_3
    multianewarray [[[I 2
    dup
    iconst_1
    aaload
    arraylength
    invokestatic Show/i(I)V ;> 3
    instanceof [[[I
    invokestatic Show/i(I)V ;> 1
    iconst_1
    iconst_2
    dup_x1
    invokestatic Show/i(I)V ;> 2
    swap
    invokestatic Show/i(I)V ;> 2
    invokestatic Show/i(I)V ;> 1
    lconst_1
    iconst_2
    dup_x2
    pop
    pop2
    invokestatic Show/i(I)V ;> 2
    iconst_3
    lconst_1
    dup2_x1
    pop2
    invokestatic Show/i(I)V ;> 3
    invokestatic Show/l(J)V ;> 1
    dconst_0
    lconst_1
    dup2_x2
    pop2
    invokestatic Show/d(D)V ;> 0.0
    invokestatic Show/l(J)V ;> 1
    return
.end method
