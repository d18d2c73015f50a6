; The program runs in a thread of its own, whose stack can be chosen. The caller's thread writes
; out whatever is new 50 times a second, so a line shows even while the program computes.
.class public Self
.super java/lang/Thread

.method public static main([Ljava/lang/String;)V
    invokestatic Self/$$reset()V
    invokestatic Self/$$start()V
Wait:
    aload_0
    bipush 20
    i2l
    invokevirtual java/lang/Thread/join(J)V
    aload_0
    invokevirtual java/lang/Thread/isAlive()Z
    istore_1
    ldc "error: cannot write the output"
    invokestatic Self/$flush()Z
    ifne Report
    pop
    iload_1
    ifne Wait
    getstatic Self/$error Ljava/lang/String;
Report:
    invokestatic Self/$$report()V
    return
.end method

; After a failure to write, the program may still be running.
.method static $$awaitEnd()V
    aload_0
    lconst_0
    invokevirtual java/lang/Thread/join(J)V
    return
.end method

.method public run()V
    invokestatic Self/$$run()V
    return
.end method
