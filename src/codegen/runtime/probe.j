; For a program that may write when its stack is nearly full. If the stack ran out inside the JDK,
; nobody would know which bytes had been written. So it runs out here, or has room for the JDK too.
.class public Self
.super java/lang/Object

.method static $$beforeFlush()V
    sipush 500
    invokestatic Self/$descend(I)V
    return
.end method

.method private static $descend(I)V
    iload_0
    ifeq Done
    iload_0
    iconst_1
    isub
    invokestatic Self/$descend(I)V
Done:
    return
.end method
