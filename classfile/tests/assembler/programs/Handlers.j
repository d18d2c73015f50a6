; Exceptions, monitors and debugging information.
.class public Handlers
.super java/lang/Object
.source Original.src

.method static fail()V
    .throws java/io/IOException
    .line 77
    new java/io/IOException
    dup
    ldc "thrown"
    invokespecial java/io/IOException/<init>(Ljava/lang/String;)V
    athrow
.end method

.method public static main([Ljava/lang/String;)V
    .catch java/lang/ArithmeticException from Try to End using Wrong
    .catch java.io.IOException from Try to End using Caught
    .catch all from Caught to Finally using Finally
    .var 0 is arguments [Ljava/lang/String;
    .var 1 is step I from Try to End
    aload_0
    monitorenter
    iconst_1
    istore_1
Try:
    iinc 1 1
    invokestatic Handlers/fail()V
End:
    return
Wrong:
    athrow
Caught:
    dup
    invokestatic Show/a(Ljava/lang/Object;)V ;> java.io.IOException: thrown
    invokevirtual java/lang/Throwable/getStackTrace()[Ljava/lang/StackTraceElement;
    iconst_0
    aaload
    invokestatic Show/a(Ljava/lang/Object;)V ;> Handlers.fail(Original.src:77)
    iload_1
    iconst_0
    idiv
    return
Finally:
    pop
    aload_0
    monitorexit
    iload_1
    invokestatic Show/i(I)V ;> 2
    return
.end method
