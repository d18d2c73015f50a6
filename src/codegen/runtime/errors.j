; Reporting run-time errors.
.class public Self
.super java/lang/Object

; The line to print, once the program has failed.
.field private static $error Ljava/lang/String;

.method static $$reset()V
    aconst_null
    putstatic Self/$error Ljava/lang/String;
    return
.end method

; Takes a message, or null if all is well. If `main` is the only frame, `java` has called it and the
; process is ours to end. Any other caller, such as a test harness, gets an exception.
.method static $$report()V
    dup
    astore_1
    ifnull Done
    invokestatic Self/$$say()V
    new java/lang/RuntimeException
    dup
    aload_1
    invokespecial java/lang/RuntimeException/<init>(Ljava/lang/String;)V
    dup
    invokevirtual java/lang/RuntimeException/getStackTrace()[Ljava/lang/StackTraceElement;
    arraylength
    iconst_1
    if_icmpne Throw
    iconst_1
    invokestatic java/lang/System/exit(I)V
Throw:
    invokestatic Self/$$awaitEnd()V
    athrow
Done:
    return
.end method

; Prints the message in local 1.
.method static $$say()V
    getstatic java/lang/System/err Ljava/io/PrintStream;
    aload_1
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    return
.end method

; Each of the next two makes what compiled code throws.
.method private static $noCase()Ljava/lang/Throwable;
    new java/lang/IllegalStateException
    dup
    invokespecial java/lang/IllegalStateException/<init>()V
    areturn
.end method

.method private static $outOfStack()Ljava/lang/Throwable;
    new java/lang/StackOverflowError
    dup
    invokespecial java/lang/StackOverflowError/<init>()V
    areturn
.end method
