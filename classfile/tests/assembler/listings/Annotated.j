.bytecode 50.0
.source Annotated.java
.class public abstract pkg/Annotated$1Local
.super java/lang/Object
.implements java/lang/Runnable
.signature "<T:Ljava/lang/Object;>Ljava/lang/Object;Ljava/lang/Runnable;"
.enclosing method pkg/Annotated/make(I)V
.deprecated
.annotation visible Lpkg/All;
    z Z = 1
    b B = -128
    c C = 65535
    s S = -2
    i I = 7
    j J = -9223372036854775808
    f F = 1.5
    d D = 0.1d
    'from' s = "a\n\ud800"
    type c = [Ljava/lang/String;
    unit e Ljava/util/concurrent/TimeUnit; = DAYS
    units [e Ljava/util/concurrent/TimeUnit; = DAYS HOURS
    numbers [I = 1 2 3
    one @ Lpkg/Inner; = .annotation
        value s = ""
    .end annotation
    many [@ Lpkg/Inner; = .annotation
        value s = "first"
    .end annotation
    .annotation
    .end annotation
    last Z = 0
.end annotation
.annotation invisible Lpkg/Hidden;
.end annotation
.debug "SMAP\n"
.debug "Annotated.kt\n"
.inner class abstract Local inner pkg/Annotated$1Local
.inner class inner pkg/Annotated$2
.inner interface public static abstract Entry inner java/util/Map$Entry outer java/util/Map

.field public static final 'method' J = 5000000000
.field private names Ljava/util/List; signature "Ljava/util/List<TT;>;"
.field volatile transient old Ljava/lang/Object;
    .signature "TT;"
    .deprecated
    .annotation visible Lpkg/Hidden;
    .end annotation
.end field

.method public abstract level()I
    .annotation default
        I = 3
    .end annotation
.end method

.method static varargs pick(I[I)I
    .annotation visibleparam 2 Lpkg/Hidden;
    .end annotation
    .throws java/io/IOException
    .limit stack 2
    .limit locals 2
    .catch java/lang/RuntimeException from L0 to L3 using L4
    .var 0 is 'to' I from L0 to L4
L0:
    .line 12
    aload_1
    iload_0
    iaload
L3:
    ireturn
L4:
    athrow
.end method
