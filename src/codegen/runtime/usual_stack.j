; Starts the program's thread, and leaves it in local 0.
.class public Self
.super java/lang/Thread

.method private <init>()V
    aload_0
    invokespecial java/lang/Thread/<init>()V
    return
.end method

.method static $$start()V
    new Self
    dup
    invokespecial Self/<init>()V
    dup
    astore_0
    invokevirtual java/lang/Thread/start()V
    return
.end method
