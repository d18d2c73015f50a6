.bytecode 61.0
.source "odd name"
.class super abstract Sealed
.super java/lang/Object
.verbatim
.nesthost Host
.permits Circle
.permits Square

.method static choose(Z)V
    .limit stack 1
    .limit locals 1
    .line 1
    .line 2
    iload_0
    ifeq L8
    aconst_null
    goto L9
L8:
    aconst_null
L9:
    pop
    return
L11:
    .stack
        locals Integer
        stack Object java/lang/Throwable
    .end stack
    athrow
.end method
