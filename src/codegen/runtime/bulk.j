; Filling and copying stretches of cells, which the JVM does a vector at a time from the first call.
.class public Self
.super java/lang/Object

.method private static $fill([IIII)V
    aload_0
    iload_1
    iload_2
    iload_3
    invokestatic java/util/Arrays/fill([IIII)V
    return
.end method

.method private static $copy([II[III)V
    aload_0
    iload_1
    aload_2
    iload_3
    iload 4
    invokestatic java/lang/System/arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V
    return
.end method

.method private static $fill([BIII)V
    aload_0
    iload_1
    iload_2
    iload_3
    i2b
    invokestatic java/util/Arrays/fill([BIIB)V
    return
.end method

.method private static $copy([BI[BII)V
    aload_0
    iload_1
    aload_2
    iload_3
    iload 4
    invokestatic java/lang/System/arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V
    return
.end method

.method private static $fill([CIII)V
    aload_0
    iload_1
    iload_2
    iload_3
    i2c
    invokestatic java/util/Arrays/fill([CIIC)V
    return
.end method

.method private static $copy([CI[CII)V
    aload_0
    iload_1
    aload_2
    iload_3
    iload 4
    invokestatic java/lang/System/arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V
    return
.end method
