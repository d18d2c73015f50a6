; The program runs in a thread of its own, whose stack can be chosen. The main thread writes out
; whatever is new 50 times a second, so a line shows even while the program computes.
.class public Self
.super java/lang/Thread

.method public static main([Ljava/lang/String;)V
    new Self
    dup
    invokespecial Self/<init>()V
    dup
    invokevirtual java/lang/Thread/start()V
Wait:
    dup
    bipush 20
    i2l
    invokevirtual java/lang/Thread/join(J)V
    dup
    invokevirtual java/lang/Thread/isAlive()Z
    invokestatic Self/$flush()V
    ifne Wait
    return
.end method
