; Counts the levels of recursion, in a program whose stack is very large. Most frames are far
; smaller than the room that is kept for them, so a recursion that never ends would otherwise go
; tens of millions deep, and HotSpot would take gigabytes to report that.
.class public Self
.super java/lang/Object

.field private static $callsLeft I

.method static $$reset()V
    invokestatic Self/$$mostCalls()V
    putstatic Self/$callsLeft I
    return
.end method

.method private static $enter()V
    getstatic Self/$callsLeft I
    iconst_1
    isub
    dup
    putstatic Self/$callsLeft I
    ifge Done
    invokestatic Self/$outOfStack()Ljava/lang/Throwable;
    athrow
Done:
    return
.end method

.method private static $leave()V
    getstatic Self/$callsLeft I
    iconst_1
    iadd
    putstatic Self/$callsLeft I
    return
.end method
