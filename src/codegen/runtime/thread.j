; The program runs in a thread of its own, whose stack can be chosen. The main thread writes out
; whatever is new 50 times a second, so a line shows even while the program computes.
.class public Self
.super java/lang/Thread

.method public static main([Ljava/lang/String;)V
    .catch all from Start to Started using Alone
    new Self
    dup
    invokespecial Self/<init>()V
    astore_0
Start:
    aload_0
    invokevirtual java/lang/Thread/start()V
Started:
    aload_0
    bipush 20
    i2l
    invokevirtual java/lang/Thread/join(J)V
    aload_0
    invokevirtual java/lang/Thread/isAlive()Z
    invokestatic Self/$flush()V
    ifne Started
    return
Alone:              ; the system has refused the stack, and the main thread's may well be enough
    pop
    aload_0
    invokevirtual java/lang/Thread/run()V
    goto Started
.end method
