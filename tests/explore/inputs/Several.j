; A mistake in each method.
.class public Several
.super java/lang/Object

.method public static larger(II)I
    .limit stack 2
    .limit locals 3
    iload 0
    iload 1
    if_icmple Done
    iload 0
    istore 2
Done:
    iload 2
    ireturn
.end method

.method public static twice(I)I
    .limit stack 2
    .limit locals 1
    iload 0
    iadd
    ireturn
.end method

.method public static main([Ljava/lang/String;)V
    .limit stack 1
    .limit locals 1
    ldc 21
    invokestatic Several/twise(I)I
    pop
    return
.end method
