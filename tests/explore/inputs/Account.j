; Objects, longs and a caught exception: it prints 5000000007, "refused" and 7.
.class public Account
.super java/lang/Object

.field private balance J

.method public <init>(J)V
    .limit stack 3
    .limit locals 3
    aload_0
    invokespecial java/lang/Object/<init>()V
    aload_0
    lload_1
    putfield Account/balance J
    return
.end method

.method public share(J)J
    .limit stack 4
    .limit locals 3
    aload_0
    getfield Account/balance J
    lload_1
    ldiv
    lreturn
.end method

.method public static main([Ljava/lang/String;)V
    .limit stack 6
    .limit locals 3
    .catch java/lang/ArithmeticException from Try to Tried using Refused
    new Account
    dup
    ldc2_w 5000000007
    invokespecial Account/<init>(J)V
    astore_1
    iconst_3
    newarray long
    astore_2
    aload_2
    ldc2_w 7
    invokestatic java/util/Arrays/fill([JJ)V
    aload_2
    iconst_1
    aload_1
    lconst_1
    invokevirtual Account/share(J)J
    dup2_x2
    lastore
    getstatic java/lang/System/out Ljava/io/PrintStream;
    dup_x2
    pop
    invokevirtual java/io/PrintStream/println(J)V
Try:
    aload_1
    lconst_0
    invokevirtual Account/share(J)J
    pop2
Tried:
    return
Refused:
    pop
    getstatic java/lang/System/out Ljava/io/PrintStream;
    ldc "refused"
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    getstatic java/lang/System/out Ljava/io/PrintStream;
    aload_2
    iconst_0
    laload
    invokevirtual java/io/PrintStream/println(J)V
    return
.end method
