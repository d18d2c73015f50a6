; Starts the program's thread on a large stack, and leaves it in local 0.
.class public Self
.super java/lang/Thread

.method private <init>(J)V
    aload_0
    aconst_null
    aconst_null
    ldc "main"
    lload_1
    invokespecial java/lang/Thread/<init>(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V
    return
.end method

; If the system refuses the stack, a smaller one may well be enough. Size 0 means the usual one.
.method static $$start()V
    .catch all from Start to Refused using Refused
    invokestatic Self/$$stackBytes()V
    lstore_1
    invokestatic Self/$$fitStack()V
Start:
    new Self
    dup
    lload_1
    invokespecial Self/<init>(J)V
    dup
    astore_0
    invokevirtual java/lang/Thread/start()V
    return
Refused:
    lload_1
    dup2
    iconst_2
    lshr
    lstore_1
    lconst_0
    lcmp
    ifeq Hopeless
    pop
    goto Start
Hopeless:
    athrow
.end method
