; Every form of load, store and return. Longs and doubles take two slots.
.class public Locals
.super java/lang/Object

.method static of_i()I
    bipush 10
    istore_0
    bipush 22
    istore_2
    iload_0
    invokestatic Show/i(I)V ;> 10
    iload_2
    invokestatic Show/i(I)V ;> 22
    bipush 11
    istore_1
    bipush 23
    istore_3
    iload_1
    invokestatic Show/i(I)V ;> 11
    iload_3
    invokestatic Show/i(I)V ;> 23
    bipush 14
    istore 4
    bipush 20
    istore 300
    iload 4
    invokestatic Show/i(I)V ;> 14
    iload 300
    invokestatic Show/i(I)V ;> 20
    bipush 7
    ireturn ;> 7
.end method

.method static of_l()J
    ldc2_w 10
    lstore_0
    ldc2_w 22
    lstore_2
    lload_0
    invokestatic Show/l(J)V ;> 10
    lload_2
    invokestatic Show/l(J)V ;> 22
    ldc2_w 11
    lstore_1
    ldc2_w 23
    lstore_3
    lload_1
    invokestatic Show/l(J)V ;> 11
    lload_3
    invokestatic Show/l(J)V ;> 23
    ldc2_w 14
    lstore 4
    ldc2_w 20
    lstore 300
    lload 4
    invokestatic Show/l(J)V ;> 14
    lload 300
    invokestatic Show/l(J)V ;> 20
    ldc2_w 7
    lreturn ;> 7
.end method

.method static of_f()F
    ldc 10.5
    fstore_0
    ldc 22.5
    fstore_2
    fload_0
    invokestatic Show/f(F)V ;> 10.5
    fload_2
    invokestatic Show/f(F)V ;> 22.5
    ldc 11.5
    fstore_1
    ldc 23.5
    fstore_3
    fload_1
    invokestatic Show/f(F)V ;> 11.5
    fload_3
    invokestatic Show/f(F)V ;> 23.5
    ldc 14.5
    fstore 4
    ldc 20.5
    fstore 300
    fload 4
    invokestatic Show/f(F)V ;> 14.5
    fload 300
    invokestatic Show/f(F)V ;> 20.5
    ldc 7.5
    freturn ;> 7.5
.end method

.method static of_d()D
    ldc2_w 10.5
    dstore_0
    ldc2_w 22.5
    dstore_2
    dload_0
    invokestatic Show/d(D)V ;> 10.5
    dload_2
    invokestatic Show/d(D)V ;> 22.5
    ldc2_w 11.5
    dstore_1
    ldc2_w 23.5
    dstore_3
    dload_1
    invokestatic Show/d(D)V ;> 11.5
    dload_3
    invokestatic Show/d(D)V ;> 23.5
    ldc2_w 14.5
    dstore 4
    ldc2_w 20.5
    dstore 300
    dload 4
    invokestatic Show/d(D)V ;> 14.5
    dload 300
    invokestatic Show/d(D)V ;> 20.5
    ldc2_w 7.5
    dreturn ;> 7.5
.end method

.method static of_a()Ljava/lang/Object;
    ldc "10"
    astore_0
    ldc "22"
    astore_2
    aload_0
    invokestatic Show/a(Ljava/lang/Object;)V ;> 10
    aload_2
    invokestatic Show/a(Ljava/lang/Object;)V ;> 22
    ldc "11"
    astore_1
    ldc "23"
    astore_3
    aload_1
    invokestatic Show/a(Ljava/lang/Object;)V ;> 11
    aload_3
    invokestatic Show/a(Ljava/lang/Object;)V ;> 23
    ldc "14"
    astore 4
    ldc "20"
    astore 300
    aload 4
    invokestatic Show/a(Ljava/lang/Object;)V ;> 14
    aload 300
    invokestatic Show/a(Ljava/lang/Object;)V ;> 20
    ldc "7"
    areturn ;> 7
.end method

.method public static main([Ljava/lang/String;)V
    .limit stack 200
    .limit locals 1
    invokestatic Locals/of_i()I
    invokestatic Show/i(I)V
    invokestatic Locals/of_l()J
    invokestatic Show/l(J)V
    invokestatic Locals/of_f()F
    invokestatic Show/f(F)V
    invokestatic Locals/of_d()D
    invokestatic Show/d(D)V
    invokestatic Locals/of_a()Ljava/lang/Object;
    invokestatic Show/a(Ljava/lang/Object;)V
    iconst_0
    istore_1
    iinc 1 -128
    iinc 1 1000
    iload_1
    wide
    istore 999
    iinc_w 999 1
    iload_w 999
    invokestatic Show/i(I)V ;> 873
    ldc2_w 5
    lstore_1
    dconst_1
    dstore_3
Again:
    lload_1
    lconst_1
    lsub
    dup2
    lstore_1
    dload_3
    dup2
    dadd
    dstore_3
    l2i
    ifne Again
    dload_3
    invokestatic Show/d(D)V ;> 32.0
    return
.end method
