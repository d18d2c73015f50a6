; `jsr` has no frames, so this is version 49.
.class public Subroutines
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    iconst_1
    istore_1
    jsr Double
    ldc "kept"
    astore_2
    jsr_w Double
    aload_2
    invokestatic Show/a(Ljava/lang/Object;)V ;> kept
    iload_1
    invokestatic Show/i(I)V ;> 4
    jsr Push
    invokestatic Show/i(I)V ;> 9
    return
Double:
    astore_3
    iload_1
    iconst_2
    imul
    istore_1
    ret 3
Push:
    astore 400
    bipush 9
    ret 400
.end method
