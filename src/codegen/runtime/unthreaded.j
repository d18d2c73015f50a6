; A program that needs neither a buffer nor a large stack runs in the caller's thread.
.class public Self
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    invokestatic Self/$$reset()V
    invokestatic Self/$$run()V
    ldc "error: cannot write the output"
    invokestatic Self/$flush()Z
    ifne Report
    pop
    getstatic Self/$error Ljava/lang/String;
Report:
    invokestatic Self/$$report()V
    return
.end method
